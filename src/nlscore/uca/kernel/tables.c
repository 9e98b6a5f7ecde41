/* Copying the tables from Python, and checking them once so that look-ups need no checks. */
#include "tables.h"

static void *copy_items(PyObject *source, size_t item_size, size_t *count) {
    Py_buffer view;
    if (PyObject_GetBuffer(source, &view, PyBUF_SIMPLE) < 0) return NULL;
    *count = (size_t)view.len / item_size;
    void *copy = PyMem_Malloc(*count * item_size);
    if (!copy) PyErr_NoMemory();
    else if (*count) memcpy(copy, view.buf, *count * item_size);
    PyBuffer_Release(&view);
    return copy;
}

static int to_integers(PyObject *source, void *target) {
    Integers *integers = target;
    integers->at = copy_items(source, sizeof(uint32_t), &integers->length);
    return integers->at != NULL;
}

static int to_elements(PyObject *source, void *target) {
    Tables *tables = target;
    tables->elements = copy_items(source, sizeof(Element), &tables->element_count);
    return tables->elements != NULL;
}

bool tables_load(Tables *tables, PyObject *characters, PyObject *table) {
    Py_ssize_t longest = 0;
    bool loaded = PyArg_ParseTuple(characters, "O&O&O&", to_integers, &tables->properties.index, to_integers,
                                   &tables->properties.values, to_integers, &tables->decompositions)
               && PyArg_ParseTuple(table, "O&O&O&O&O&n", to_integers, &tables->mappings.index, to_integers,
                                   &tables->mappings.values, to_elements, tables, to_integers, &tables->implicit_rules,
                                   to_integers, &tables->contractions, &longest);
    tables->longest = (size_t)longest;
    return loaded;
}

void tables_free(Tables *tables) {
    PyMem_Free(tables->properties.index.at);
    PyMem_Free(tables->properties.values.at);
    PyMem_Free(tables->mappings.index.at);
    PyMem_Free(tables->mappings.values.at);
    PyMem_Free(tables->decompositions.at);
    PyMem_Free(tables->implicit_rules.at);
    PyMem_Free(tables->contractions.at);
    PyMem_Free(tables->elements);
}

static bool all_at_most(const Integers *integers, size_t most) {
    for (size_t i = 0; i < integers->length; i++)
        if (integers->at[i] > most) return false;
    return true;
}

static bool trie_is_sound(const Trie *trie) {
    return trie->index.length == (MAX_CODE_POINT + 1) / TRIE_BLOCK && trie->values.length >= TRIE_BLOCK
        && all_at_most(&trie->index, trie->values.length - TRIE_BLOCK);
}

static bool properties_are_sound(const Tables *tables) {
    const Integers *values = &tables->properties.values;
    for (size_t i = 0; i < values->length; i++) {
        size_t end = (values->at[i] >> OFFSET_SHIFT) + (values->at[i] >> LENGTH_SHIFT & LENGTH_MASK);
        if (end > tables->decompositions.length) return false;
    }
    return trie_is_sound(&tables->properties) && all_at_most(&tables->decompositions, MAX_CODE_POINT);
}

static bool mapping_is_sound(const Tables *tables, uint32_t mapping) {
    size_t index = mapping >> INDEX_SHIFT, count = mapping & COUNT_MASK;
    return count ? index + count <= tables->element_count : index < tables->implicit_rules.length / 2;
}

static bool mappings_are_sound(const Tables *tables) {
    const Integers *values = &tables->mappings.values, *rows = &tables->contractions;
    size_t width = tables->longest + 1;
    if (tables->longest < 1 || tables->longest > LONGEST_CONTRACTION || rows->length % width) return false;
    for (size_t i = tables->longest; i < rows->length; i += width)
        if (!mapping_is_sound(tables, rows->at[i])) return false;
    for (size_t i = 0; i < values->length; i++)
        if (!mapping_is_sound(tables, values->at[i])) return false;
    return trie_is_sound(&tables->mappings);
}

bool tables_are_sound(const Tables *tables) {
    if (properties_are_sound(tables) && mappings_are_sound(tables)) return true;
    PyErr_SetString(PyExc_ValueError, "an offset points outside the table");
    return false;
}
