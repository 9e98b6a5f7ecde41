#include "varchar.h"

const uint8_t *table_option(PyObject *options, const char *name, size_t size) {
    PyObject *table = PyDict_GetItemString(options, name);
    bool fits = table && PyBytes_Check(table) && (size_t)PyBytes_GET_SIZE(table) == size;
    return fits ? (const uint8_t *)PyBytes_AS_STRING(table) : NULL;
}

bool varchar_init(Varchar *varchar, PyObject *options) {
    if (!options || !PyDict_Check(options))
        return PyErr_SetString(PyExc_TypeError, "layout_options must be a dict"), false;
    if (!PyDict_GetItemString(options, "stored")) return true;
    const uint8_t *stored = table_option(options, "stored", 2 * UNIT_COUNT);
    if (!stored) return PyErr_SetString(PyExc_ValueError, "`stored` must have two bytes for each unit"), false;
    if (!(varchar->stored = allocate(UNIT_COUNT, sizeof(uint16_t)))) return false;
    for (size_t unit = 0; unit < UNIT_COUNT; unit++)
        varchar->stored[unit] = (uint16_t)(stored[2 * unit] | stored[2 * unit + 1] << 8);
    varchar->keeps_pairs = PyDict_GetItemString(options, "keeps_pairs") == Py_True;
    return true;
}

void free_with_varchar(void *extra) {
    PyMem_RawFree(((Varchar *)extra)->stored);
    PyMem_RawFree(extra);
}

static inline uint16_t stored_at(const Varchar *varchar, Text text, size_t index) {
    uint16_t unit = unit_at(text, index);
    bool kept = is_surrogate(unit) && varchar->keeps_pairs
             && (ends_pair(text, index) || (index + 1 < text.length && ends_pair(text, index + 1)));
    return kept ? unit : varchar->stored[unit];
}

bool keeps(const Varchar *varchar, Text text, size_t start) {
    if (!varchar->stored) return true;
    while (start < text.length && stored_at(varchar, text, start) == unit_at(text, start)) start++;
    return start == text.length;
}

bool store(const Varchar *varchar, Text *text, size_t start, Scratch *scratch) {
    if (keeps(varchar, *text, start)) return true;
    uint16_t *units = scratch_take(scratch, text->length * sizeof(uint16_t));
    if (!units) return false;
    for (size_t i = 0; i < text->length; i++) units[i] = stored_at(varchar, *text, i);
    *text = (Text){units, text->length, true};
    return true;
}
