#include "rules.h"

bool corrupt(const char *what) {
    PyObject *errors = PyImport_ImportModule("nlscore.errors");
    PyObject *table_error = errors ? PyObject_GetAttrString(errors, "TableError") : NULL;
    if (table_error) PyErr_Format(table_error, "the table is corrupt: %s", what);
    Py_XDECREF(table_error);
    Py_XDECREF(errors);
    return false;
}

bool copy_bytes(void *target, size_t size, PyObject *source) {
    if (!source || !PyBytes_Check(source) || (size_t)PyBytes_GET_SIZE(source) != size)
        return corrupt("a block has the wrong size");
    memcpy(target, PyBytes_AS_STRING(source), size);
    return true;
}

size_t expand(const Rules *rules, Weight expansion, Weight members[LONGEST_EXPANSION]) {
    Weight pending[2 * LONGEST_EXPANSION + 1];
    size_t waiting = 0, done = 0;
    pending[waiting++] = expansion;
    for (int step = 0; step < 2 * LONGEST_EXPANSION && done < LONGEST_EXPANSION; step++) {
        Weight weight = pending[--waiting];
        size_t index = weight.diacritic | (size_t)weight.case_bits << 8;
        if (weight.script != EXPANSION) {
            members[done++] = weight;
        } else if (index < rules->expansion_count) {
            pending[waiting++] = rules->weights[rules->expansions[2 * index + 1]];
            pending[waiting++] = rules->weights[rules->expansions[2 * index]];
        } else {
            return 0;
        }
        if (!waiting) return done;
    }
    return 0;
}
