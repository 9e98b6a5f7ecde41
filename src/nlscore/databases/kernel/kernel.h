#ifndef NLS_DATABASES_KERNEL_H
#define NLS_DATABASES_KERNEL_H

#include "../../_support/extension.h"

PyObject *mark_rows(PyObject *module, PyObject *arguments);
PyObject *number_cells(PyObject *module, PyObject *arguments);
PyObject *split_table(PyObject *module, PyObject *arguments);

#endif
