/* Gives each different cell a number, as numbering.py does. The caller keeps the cells so far and the hash table. */

#include "kernel.h"

enum { LOOKAHEAD = 16, FEWEST_SLOTS = 64, MOST_CELLS = 1 << 30 };

/* `place` counts from 1, and is 0 in an empty slot. At least half of the slots, a power of two, are empty. */
typedef struct {
    uint32_t hash, place;
} Slot;

/* Makes room in the table for so many cells. */
static bool grow(PyObject *table, size_t cells) {
    size_t before = (size_t)PyByteArray_GET_SIZE(table) / sizeof(Slot), after = FEWEST_SLOTS;
    while (after < before || after / 2 < cells) after *= 2;
    if (after == before) return true;
    Slot *slots = allocate(after, sizeof *slots);
    if (!slots) return false;
    const Slot *old = (const Slot *)PyByteArray_AS_STRING(table);
    for (size_t index = 0; index < before; index++) {
        if (!old[index].place) continue;
        size_t at = old[index].hash & (after - 1);
        while (slots[at].place) at = (at + 1) & (after - 1);
        slots[at] = old[index];
    }
    bool grown = PyByteArray_Resize(table, (Py_ssize_t)(after * sizeof *slots)) == 0;
    if (grown) memcpy(PyByteArray_AS_STRING(table), slots, after * sizeof *slots);
    PyMem_RawFree(slots);
    return grown;
}

static bool hash_all(PyObject *cells, uint32_t *hashes) {
    for (Py_ssize_t index = 0; index < PyTuple_GET_SIZE(cells); index++) {
        Py_hash_t hash = PyObject_Hash(PyTuple_GET_ITEM(cells, index));
        if (hash == -1) return false;
        hashes[index] = (uint32_t)((uint64_t)hash * UINT64_C(0x9E3779B97F4A7C15) >> 32);
    }
    return true;
}

/* The cell's place, after adding it if it is new, or 0 with an exception. */
static uint32_t place_of(PyObject *cell, uint32_t hash, PyObject *known, Slot *slots, size_t mask) {
    size_t at = hash & mask;
    for (; slots[at].place; at = (at + 1) & mask) {
        if (slots[at].hash != hash) continue;
        PyObject *other = Py_XNewRef(PyList_GetItem(known, (Py_ssize_t)slots[at].place - 1));
        int is_equal = other ? PyObject_RichCompareBool(cell, other, Py_EQ) : -1;
        Py_XDECREF(other);
        if (is_equal) return is_equal < 0 ? 0 : slots[at].place;
    }
    if (PyList_Append(known, cell) < 0) return 0;
    slots[at] = (Slot){hash, (uint32_t)PyList_GET_SIZE(known)};
    return slots[at].place;
}

/* Each cell's hash gives way to its number. */
static bool number_all(PyObject *cells, uint32_t *hashes, PyObject *known, Py_buffer *table) {
    Slot *slots = table->buf;
    size_t mask = (size_t)table->len / sizeof *slots - 1;
    for (Py_ssize_t index = 0, count = PyTuple_GET_SIZE(cells); index < count; index++) {
        if (index + LOOKAHEAD < count) PREFETCH(slots + (hashes[index + LOOKAHEAD] & mask));
        PyObject *cell = PyTuple_GET_ITEM(cells, index);
        uint32_t place = cell == Py_None ? 0 : place_of(cell, hashes[index], known, slots, mask);
        if (!place && cell != Py_None) return false;
        hashes[index] = place - 1;
    }
    return true;
}

PyObject *number_cells(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *given, *known, *table;
    if (!PyArg_ParseTuple(arguments, "OO!Y:number", &given, &PyList_Type, &known, &table)) return NULL;
    PyObject *cells = PySequence_Tuple(given);
    if (!cells) return NULL;
    Py_ssize_t count = PyTuple_GET_SIZE(cells), most = PyList_GET_SIZE(known) + count;
    uint32_t *numbers = most < MOST_CELLS ? allocate(count + 1, sizeof *numbers) : (void *)PyErr_NoMemory();
    PyObject *result = NULL;
    Py_buffer view;
    /* While the view is held, no comparison can resize the table. */
    if (numbers && hash_all(cells, numbers) && grow(table, most) && !PyObject_GetBuffer(table, &view, PyBUF_WRITABLE)) {
        if (number_all(cells, numbers, known, &view)) {
            result = PyBytes_FromStringAndSize((const char *)numbers, count * sizeof *numbers);
        }
        PyBuffer_Release(&view);
    }
    PyMem_RawFree(numbers);
    Py_DECREF(cells);
    return result;
}

PyObject *mark_rows(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer flags, numbers;
    if (!PyArg_ParseTuple(arguments, "y*y*:marks", &flags, &numbers)) return NULL;
    Py_ssize_t count = numbers.len / (Py_ssize_t)sizeof(int32_t);
    PyObject *marks = PyBytes_FromStringAndSize(NULL, count);
    for (Py_ssize_t row = 0; marks && row < count; row++) {
        int32_t number;
        memcpy(&number, (const char *)numbers.buf + row * sizeof number, sizeof number);
        Py_ssize_t at = number < 0 ? flags.len + number : number;
        if (at >= 0 && at < flags.len) {
            PyBytes_AS_STRING(marks)[row] = ((const char *)flags.buf)[at];
        } else {
            PyErr_SetString(PyExc_IndexError, "index out of range");
            Py_CLEAR(marks);
        }
    }
    PyBuffer_Release(&flags);
    PyBuffer_Release(&numbers);
    return marks;
}
