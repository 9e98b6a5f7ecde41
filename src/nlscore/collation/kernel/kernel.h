/* The Python object, and the methods that other files give it. */
#ifndef NLS_KERNEL_H
#define NLS_KERNEL_H

#include "layouts/layout.h"

typedef struct {
    PyObject_HEAD
    PyObject *reference_key, *reference_compare, *reference_search; /* for the texts that the kernel does not weigh */
    PyObject *match_type;
    PyObject *recipe; /* what pickle needs to build the collator again */
    Rules rules;
} Kernel;

/* Each interpreter has its own. */
typedef struct {
    PyObject *matcher_type;
} ModuleState;

extern PyType_Spec kernel_spec;

/* Fills zeroed `rules` from keyword options, or sets an exception. Either way, call `rules_free` later. */
bool rules_init(Rules *rules, PyObject *options);
void rules_free(Rules *rules);

bool bind_by_name(const char *method, const char *const *names, Py_ssize_t count, PyObject *const *given,
                  Py_ssize_t positional, PyObject *keywords, PyObject **bound);

/* Matches a fast call's arguments, given by position or by name, to `names`. */
ALWAYS_INLINE bool bind_arguments(const char *method, const char *const *names, Py_ssize_t count,
                                  PyObject *const *given, Py_ssize_t positional, PyObject *keywords, PyObject **bound) {
    if (keywords || positional != count) return bind_by_name(method, names, count, given, positional, keywords, bound);
    for (Py_ssize_t i = 0; i < count; i++) bound[i] = given[i];
    return true;
}

/* The key of one object as bytes: by the kernel if it can, else by the reference. */
PyObject *key_object(Kernel *kernel, PyObject *object);

PyObject *kernel_find(PyObject *self, PyObject *const *given, Py_ssize_t positional, PyObject *keywords);
PyObject *kernel_rfind(PyObject *self, PyObject *const *given, Py_ssize_t positional, PyObject *keywords);
PyObject *kernel_startswith(PyObject *self, PyObject *const *given, Py_ssize_t positional, PyObject *keywords);
PyObject *kernel_endswith(PyObject *self, PyObject *const *given, Py_ssize_t positional, PyObject *keywords);
PyObject *kernel_matcher(PyObject *self, PyObject *arguments);
PyObject *kernel_sort_keys(PyObject *self, PyObject *arguments, PyObject *keywords);
PyObject *kernel_sorted(PyObject *self, PyObject *arguments);
PyObject *kernel_fill_keys(PyObject *self, PyObject *arguments);
PyObject *rank_keys(PyObject *module, PyObject *arguments);

/* How much is weighed between two looks at Ctrl-C. */
enum { STRETCH_TEXTS = 1 << 15, STRETCH_UNITS = 1 << 23 };

#endif
