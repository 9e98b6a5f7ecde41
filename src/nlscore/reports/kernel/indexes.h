/* Loops over arrays of 32-bit row indexes. ../rows/indexes.py is the reference, and says what each one does. */
#ifndef NLS_INDEXES_H
#define NLS_INDEXES_H

#include "../../_support/extension.h"

/* What a watch counts for a visit to a random place in memory. */
enum { STEPS_A_ROW = 4 };

PyObject *gather(PyObject *module, PyObject *arguments);
PyObject *place_by_rank(PyObject *module, PyObject *arguments);
PyObject *mark_displaced(PyObject *module, PyObject *arguments);
PyObject *traffic(PyObject *module, PyObject *arguments);

#endif
