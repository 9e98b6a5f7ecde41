/* Text to bytes (section 3.1.5.1.1.2). */
#include "kernel.h"

enum { BLOCK = 256 };

/* Writes a block as if each character had a one-byte code, and tells whether that was so. */
static inline int write_singles(const uint16_t *codes, int kind, const void *text, Py_ssize_t start, Py_ssize_t end,
                                uint8_t *out) {
    uint32_t seen = 0;
    for (Py_ssize_t i = start; i < end; i++) {
        Py_UCS4 point = PyUnicode_READ(kind, text, i);
        uint16_t code = codes[point & 0xFFFF];
        seen |= code | (point & ~0xFFFFu);
        *out++ = (uint8_t)code;
    }
    return seen <= 0xFF;
}

static inline uint8_t *write_any(const uint16_t *codes, PyObject *default_bytes, int kind, const void *text,
                                 Py_ssize_t start, Py_ssize_t end, uint8_t *out) {
    for (Py_ssize_t i = start; i < end; i++) {
        Py_UCS4 point = PyUnicode_READ(kind, text, i);
        uint16_t code = point > 0xFFFF ? UNMAPPED : codes[point];
        if (code != UNMAPPED) {
            /* No branch on the width, which real text makes hard to predict. */
            int wide = code > 0xFF;
            out[0] = (uint8_t)(code >> 8);
            out[wide] = (uint8_t)code;
            out += 1 + wide;
            continue;
        }
        for (int units = point > 0xFFFF ? 2 : 1; units; units--)
            for (Py_ssize_t k = 0; k < PyBytes_GET_SIZE(default_bytes); k++)
                *out++ = (uint8_t)PyBytes_AS_STRING(default_bytes)[k];
    }
    return out;
}

/* Called with a constant `kind`, so that the compiler makes a loop for each. */
static inline uint8_t *write_all(const uint16_t *codes, PyObject *default_bytes, int kind, const void *text,
                                 Py_ssize_t length, uint8_t *out, Watch *watch) {
    int expect_singles = 1;
    for (Py_ssize_t start = 0; start < length && !must_stop(watch, BLOCK); start += BLOCK) {
        Py_ssize_t end = Py_MIN(start + BLOCK, length);
        uint8_t *after = out + (end - start);
        if (!expect_singles || !write_singles(codes, kind, text, start, end, out))
            after = write_any(codes, default_bytes, kind, text, start, end, out);
        expect_singles = after - out == end - start;
        out = after;
    }
    return out;
}

/* `default_bytes` has at most two bytes. */
PyObject *encode_text(const uint16_t *codes, PyObject *default_bytes, PyObject *text) {
    int kind = PyUnicode_KIND(text);
    const void *characters = PyUnicode_DATA(text);
    Py_ssize_t length = PyUnicode_GET_LENGTH(text);
    Py_ssize_t widest = kind == PyUnicode_4BYTE_KIND ? 4 : 2;
    if (length > PY_SSIZE_T_MAX / widest) return PyErr_NoMemory();
    PyObject *result = PyBytes_FromStringAndSize(NULL, length * widest);
    if (!result || !length) return result;

    uint8_t *first = (uint8_t *)PyBytes_AS_STRING(result), *end;
    Watch watch = release_gil_for(length);
    if (kind == PyUnicode_1BYTE_KIND)
        end = write_all(codes, default_bytes, PyUnicode_1BYTE_KIND, characters, length, first, &watch);
    else if (kind == PyUnicode_2BYTE_KIND)
        end = write_all(codes, default_bytes, PyUnicode_2BYTE_KIND, characters, length, first, &watch);
    else end = write_all(codes, default_bytes, PyUnicode_4BYTE_KIND, characters, length, first, &watch);
    take_gil_back(watch.thread);
    if (watch.is_stopped) {
        Py_DECREF(result);
        return NULL;
    }
    return _PyBytes_Resize(&result, end - first) < 0 ? NULL : result;
}

Py_ssize_t find_unmapped(const uint16_t *codes, PyObject *text, Py_ssize_t start) {
    int kind = PyUnicode_KIND(text);
    const void *characters = PyUnicode_DATA(text);
    Py_ssize_t length = PyUnicode_GET_LENGTH(text);
    Watch watch = {0};
    for (Py_ssize_t i = start; i < length;) {
        if (must_stop(&watch, STRETCH)) return -1;
        for (Py_ssize_t end = stretch_end(i, length); i < end; i++) {
            Py_UCS4 point = PyUnicode_READ(kind, characters, i);
            if (point > 0xFFFF || codes[point] == UNMAPPED) return i;
        }
    }
    return length;
}
