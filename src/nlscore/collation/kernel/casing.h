/* `to_upper`, `to_lower`, `compare_ordinal` and `map_text`, each as a callable that stands before its reference. */
#ifndef NLS_CASING_H
#define NLS_CASING_H

#include "../../_support/extension.h"

/* Adds the type `CaseFunction` to the module. Gives 0, or -1 with an exception. */
int add_case_function(PyObject *module);

#endif
