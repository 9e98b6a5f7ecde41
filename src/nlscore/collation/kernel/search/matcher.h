/* A pattern that is prepared once, and then tests one text from Python or a whole Arrow array. */
#ifndef NLS_MATCHER_H
#define NLS_MATCHER_H

#include "../kernel.h"

typedef struct {
    /* 0, 1 or NEEDS_REFERENCE, which it also gives if the watch stops it. It may run in several threads at once. */
    int (*test)(const Rules *rules, const void *pattern, Text text, Scratch *scratch, Watch *watch);
    /* Optional. As `test`, and with 1 it gives the unit at which the match starts. */
    int (*locate)(const Rules *rules, const void *pattern, Text text, Scratch *scratch, Watch *watch, size_t *start);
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
