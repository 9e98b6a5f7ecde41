/* The Python object, and the methods that other files give it. */
#ifndef NLS_KERNEL_H
#define NLS_KERNEL_H

#include "layouts/layout.h"

typedef struct {
    PyObject_HEAD
    PyObject *reference_key, *reference_compare; /* for the texts that the kernel does not weigh */
    PyObject *recipe;                            /* what pickle needs to build the collator again */
    Rules rules;
} Kernel;

/* Each interpreter has its own. */
typedef struct {
    PyObject *matcher_type;
} ModuleState;

extern PyType_Spec kernel_spec;

#define METHOD(function) ((PyCFunction)(void (*)(void))(function))

/* Matches a fast call's arguments, given by position or by name, to `names`. */
bool bind_arguments(const char *method, const char *const *names, Py_ssize_t count, PyObject *const *given,
                    Py_ssize_t positional, PyObject *keywords, PyObject **bound);

/* The key of one object as bytes: by the kernel if it can, else by the reference. */
PyObject *key_object(Kernel *kernel, PyObject *object);

PyObject *kernel_sort_keys(PyObject *self, PyObject *arguments, PyObject *keywords);
PyObject *kernel_sorted(PyObject *self, PyObject *arguments);
PyObject *kernel_fill_keys(PyObject *self, PyObject *arguments);

/* How much is weighed between two looks at Ctrl-C. */
enum { STRETCH_TEXTS = 1 << 15, STRETCH_UNITS = 1 << 23 };

#endif
