/* A pattern that is prepared once, and then tests one text from Python or a whole Arrow array. */
#ifndef NLS_MATCHER_H
#define NLS_MATCHER_H

#include "../kernel.h"

typedef struct {
    /* 0, 1 or NEEDS_REFERENCE. It may run without the GIL, in several threads at once. */
    int (*test)(const Rules *rules, const void *pattern, Text text, Scratch *scratch);
    void (*free)(void *pattern);
} MatcherKind;

typedef struct {
    PyObject_HEAD
    vectorcallfunc call;
    Kernel *kernel;
    PyObject *reference; /* the same test in Python */
    const MatcherKind *kind;
    void *pattern;
} Matcher;

extern PyType_Spec matcher_spec;

/* Takes over `pattern`, even if it fails. */
PyObject *matcher_new(Kernel *kernel, PyObject *reference, const MatcherKind *kind, void *pattern);

PyObject *matcher_fill_mask(PyObject *self, PyObject *arguments);

#endif
