/* The module: checks each argument, then calls a loop. It keeps no state. */
#include "kernel.h"

static int has_count(Py_ssize_t count, Py_ssize_t wanted) {
    if (count != wanted) PyErr_Format(PyExc_TypeError, "expected %zd arguments, not %zd", wanted, count);
    return count == wanted;
}

static int is_a(PyObject *object, PyTypeObject *type) {
    if (PyObject_TypeCheck(object, type)) return 1;
    PyErr_Format(PyExc_TypeError, "expected %s, not %s", type->tp_name, Py_TYPE(object)->tp_name);
    return 0;
}

static int is_text(PyObject *object) {
#if PY_VERSION_HEX < 0x030C0000
    return is_a(object, &PyUnicode_Type) && PyUnicode_READY(object) == 0;
#else
    return is_a(object, &PyUnicode_Type);
#endif
}

static int open_lookup(PyObject *object, Py_buffer *view, Py_ssize_t entries, int may_be_empty) {
    if (PyObject_GetBuffer(object, view, PyBUF_SIMPLE) < 0) return 0;
    if (view->len ? view->len == 2 * entries && (uintptr_t)view->buf % 2 == 0 : may_be_empty) return 1;
    PyBuffer_Release(view);
    PyErr_Format(PyExc_ValueError, "expected a lookup of %zd 16-bit entries", entries);
    return 0;
}

static PyObject *out_of_range(const char *what) {
    return PyErr_Occurred() ? NULL : PyErr_Format(PyExc_ValueError, "%s is out of range", what);
}

static PyObject *py_encode(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t count) {
    Py_buffer codes;
    if (!has_count(count, 3) || !is_a(args[1], &PyBytes_Type) || !is_text(args[2])) return NULL;
    if (PyBytes_GET_SIZE(args[1]) > 2) return out_of_range("the default");
    if (!open_lookup(args[0], &codes, WORD_ENTRIES, 0)) return NULL;
    PyObject *data = encode_text(codes.buf, args[1], args[2]);
    PyBuffer_Release(&codes);
    return data;
}

static PyObject *py_find_unmapped(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t count) {
    Py_buffer codes;
    if (!has_count(count, 3) || !is_text(args[1])) return NULL;
    Py_ssize_t start = PyLong_AsSsize_t(args[2]);
    if (start < 0) return out_of_range("the start");
    if (!open_lookup(args[0], &codes, WORD_ENTRIES, 0)) return NULL;
    Py_ssize_t index = find_unmapped(codes.buf, args[1], start);
    PyBuffer_Release(&codes);
    return index < 0 ? NULL : PyLong_FromSsize_t(index);
}

static PyObject *text_and_count(PyObject *text, Py_ssize_t used) {
    PyObject *count = text ? PyLong_FromSsize_t(used) : NULL;
    PyObject *pair = count ? PyTuple_Pack(2, text, count) : NULL;
    Py_XDECREF(text);
    Py_XDECREF(count);
    return pair;
}

static PyObject *py_decode(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t count) {
    Py_buffer singles, pairs;
    if (!has_count(count, 4) || !is_a(args[3], &PyBytes_Type)) return NULL;
    long default_unit = PyLong_AsLong(args[2]);
    if (default_unit < 0 || default_unit > UNMAPPED) return out_of_range("the default");
    if (!open_lookup(args[0], &singles, BYTE_ENTRIES, 0)) return NULL;
    PyObject *text = NULL;
    Py_ssize_t used = 0;
    if (open_lookup(args[1], &pairs, WORD_ENTRIES, 1)) {
        Decoding page = {singles.buf, pairs.len ? pairs.buf : NULL, (uint16_t)default_unit};
        const uint8_t *data = (const uint8_t *)PyBytes_AS_STRING(args[3]);
        text = decode_bytes(&page, data, PyBytes_GET_SIZE(args[3]), &used);
        PyBuffer_Release(&pairs);
    }
    PyBuffer_Release(&singles);
    return text_and_count(text, used);
}

typedef PyObject *Replay(const Memo *memo, PyObject *input, Place *place);

/* The arguments are the entries, an input of `length`, the start and the node. */
static PyObject *replayed(Replay *replay, PyObject *const *args, Py_ssize_t length) {
    Py_ssize_t start = PyLong_AsSsize_t(args[2]);
    if (start < 0 || start > length) return out_of_range("the start");
    Py_ssize_t node = PyLong_AsSsize_t(args[3]);
    if (node < 0) return out_of_range("the node");
    Py_buffer entries;
    if (PyObject_GetBuffer(args[0], &entries, PyBUF_SIMPLE) < 0) return NULL;
    Memo memo = {entries.buf, (size_t)entries.len / (BYTE_ENTRIES * sizeof(uint64_t))};
    Place place = {start, (size_t)node};
    int is_sound = place.node < memo.nodes && (uintptr_t)entries.buf % sizeof(uint64_t) == 0;
    PyObject *output = is_sound ? replay(&memo, args[1], &place) : out_of_range("the node");
    PyBuffer_Release(&entries);
    return output ? Py_BuildValue("Nnn", output, place.index, (Py_ssize_t)place.node) : NULL;
}

static PyObject *py_replay_writing(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t count) {
    if (!has_count(count, 4) || !is_text(args[1])) return NULL;
    return replayed(replay_writing, args, PyUnicode_GET_LENGTH(args[1]));
}

static PyObject *py_replay_reading(PyObject *Py_UNUSED(module), PyObject *const *args, Py_ssize_t count) {
    if (!has_count(count, 4) || !is_a(args[1], &PyBytes_Type)) return NULL;
    return replayed(replay_reading, args, PyBytes_GET_SIZE(args[1]));
}

#define FAST_METHOD(name) {#name, METHOD(py_##name), METH_FASTCALL, NULL}

static PyMethodDef methods[] = {
    FAST_METHOD(encode),         FAST_METHOD(find_unmapped),  FAST_METHOD(decode),
    FAST_METHOD(replay_writing), FAST_METHOD(replay_reading), {NULL, NULL, 0, NULL},
};

static PyModuleDef_Slot slots[] = {
    LAST_MODULE_SLOTS,
};

static PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "nlscore.codepages._kernel",
    .m_doc = "The inner loops of the code pages, in C.",
    .m_methods = methods,
    .m_slots = slots,
};

PyMODINIT_FUNC PyInit__kernel(void) {
    return PyModuleDef_Init(&definition);
}
