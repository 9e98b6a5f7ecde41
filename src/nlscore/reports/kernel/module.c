/* The module, and finding the hashes that occur more than once. In Python, each look-up in so large a table waits for
 * memory. */

#include "indexes.h"

enum { LOOKAHEAD = 16 };

static PyObject *hashes(PyObject *Py_UNUSED(module), PyObject *keys) {
    PyObject *items = PySequence_Tuple(keys);
    if (!items) return NULL;
    Py_ssize_t count = PyTuple_GET_SIZE(items);
    PyObject *result = count <= PY_SSIZE_T_MAX / 8 ? PyBytes_FromStringAndSize(NULL, 8 * count) : PyErr_NoMemory();
    for (Py_ssize_t at = 0; result && at < count; at++) {
        int64_t hash = PyObject_Hash(PyTuple_GET_ITEM(items, at));
        if (hash == -1) {
            Py_CLEAR(result);
        } else {
            memcpy(PyBytes_AS_STRING(result) + 8 * at, &hash, 8);
        }
    }
    Py_DECREF(items);
    return result;
}

static uint64_t hash_at(const char *hashes, size_t row) {
    uint64_t hash;
    memcpy(&hash, hashes + 8 * row, 8);
    return hash;
}

/* Fibonacci hashing, since the hash of a tuple, or any hash on a 32-bit system, is not random in every bit. */
static size_t slot_of(uint64_t hash, int bits) {
    return (size_t)(hash * UINT64_C(0x9E3779B97F4A7C15) >> (64 - bits));
}

/* A slot holds the number of the first row with some hash, from 1. At least a third of them stay empty. */
static bool mark_recurring(const char *hashes, size_t count, uint32_t *slots, int bits, char *marks) {
    size_t mask = ((size_t)1 << bits) - 1;
    Watch watch = {0};
    for (size_t row = 0; row < count; row++) {
        if (must_stop(&watch, STEPS_A_ROW)) return false;
        if (row + LOOKAHEAD < count) PREFETCH(slots + slot_of(hash_at(hashes, row + LOOKAHEAD), bits));
        uint64_t hash = hash_at(hashes, row);
        size_t slot = slot_of(hash, bits);
        while (slots[slot] && hash_at(hashes, slots[slot] - 1) != hash) slot = (slot + 1) & mask;
        marks[row] = slots[slot] != 0;
        if (slots[slot]) {
            marks[slots[slot] - 1] = 1;
        } else {
            slots[slot] = (uint32_t)row + 1;
        }
    }
    return true;
}

static PyObject *recurring(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer view;
    if (!PyArg_ParseTuple(arguments, "y*:recurring", &view)) return NULL;
    size_t count = (size_t)view.len / 8;
    PyObject *marks = NULL;
    if (view.len % 8 || count >= UINT32_MAX) {
        PyErr_SetString(PyExc_ValueError, "expected eight bytes for each of fewer than 2**32 hashes");
    } else {
        int bits = 1;
        while (((size_t)1 << bits) <= count + count / 2) bits++;
        uint32_t *slots = PyMem_Calloc((size_t)1 << bits, sizeof *slots);
        marks = slots ? PyBytes_FromStringAndSize(NULL, (Py_ssize_t)count) : PyErr_NoMemory();
        if (marks && !mark_recurring(view.buf, count, slots, bits, PyBytes_AS_STRING(marks))) Py_CLEAR(marks);
        PyMem_Free(slots);
    }
    PyBuffer_Release(&view);
    return marks;
}

static PyMethodDef module_methods[] = {
    {"hashes", hashes, METH_O, NULL},
    {"recurring", recurring, METH_VARARGS, NULL},
    {"gather", gather, METH_VARARGS, NULL},
    {"place_by_rank", place_by_rank, METH_VARARGS, NULL},
    {"mark_displaced", mark_displaced, METH_VARARGS, NULL},
    {"traffic", traffic, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef_Slot module_slots[] = {
    LAST_MODULE_SLOTS,
};

static PyModuleDef module_definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "nlscore.reports._kernel",
    .m_doc = "The C accelerator of finding equal rows and comparing their orders.",
    .m_methods = module_methods,
    .m_slots = module_slots,
};

PyMODINIT_FUNC PyInit__kernel(void) {
    return PyModuleDef_Init(&module_definition);
}
