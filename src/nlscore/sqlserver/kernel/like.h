#ifndef NLS_LIKE_H
#define NLS_LIKE_H

#include "../../collation/kernel/kernel.h"

/* `Kernel.like_matcher(reference, items, joins_pairs, spare_spaces)` */
PyObject *kernel_like_matcher(PyObject *self, PyObject *arguments);

#endif
