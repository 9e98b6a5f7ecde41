/* Bytes to text (section 3.1.5.1.1.3).
 *
 * A str must have the narrowest form that fits it. Text is written straight into the form that it
 * is likely to need, and copied only if that was too wide.
 */
#include "kernel.h"

enum { WORD = 8, BLOCK = 256 };

/* The first `length` characters of `text`, in their proper form. `seen` is the OR of them all. */
static PyObject *finished(PyObject *text, Py_ssize_t length, uint32_t seen, const Watch *watch) {
    if (watch->is_stopped) {
        Py_DECREF(text);
        return NULL;
    }
    int kind = PyUnicode_KIND(text);
    if (seen > (kind == PyUnicode_1BYTE_KIND ? 0x7Fu : 0xFFu)) {
        if (PyUnicode_Resize(&text, length) < 0) Py_CLEAR(text);
        return text;
    }
    PyObject *narrower = PyUnicode_FromKindAndData(kind, PyUnicode_DATA(text), length);
    Py_DECREF(text);
    return narrower;
}

static int is_plain_ascii(const uint16_t *singles, const uint8_t *data, Py_ssize_t size) {
    if (size < BLOCK) return 0;
    for (int byte = 0; byte < 0x80; byte++)
        if (singles[byte] != byte) return 0;
    for (Py_ssize_t start = 0; start < size; start += BLOCK) {
        uint8_t seen = 0;
        for (Py_ssize_t i = start, end = Py_MIN(start + BLOCK, size); i < end; i++) seen |= data[i];
        if (seen > 0x7F) return 0;
    }
    return 1;
}

static PyObject *copy_ascii(const uint8_t *data, Py_ssize_t size, Py_ssize_t *used) {
    PyObject *text = PyUnicode_New(size, 0x7F);
    if (text) memcpy(PyUnicode_DATA(text), data, (size_t)size);
    *used = size;
    return text;
}

/* The OR of the units. It gives up, soon, once that is past Latin-1. */
static uint32_t read_latin1(const uint16_t *singles, const uint8_t *data, Py_ssize_t size, Py_UCS1 *out) {
    uint32_t seen = 0;
    Py_ssize_t i = 0;
    for (; i + WORD <= size && seen <= 0xFF; i += WORD)
        for (int k = 0; k < WORD; k++) {
            uint16_t unit = singles[data[i + k]];
            seen |= unit;
            out[i + k] = (Py_UCS1)unit;
        }
    for (; i < size && seen <= 0xFF; i++) {
        seen |= singles[data[i]];
        out[i] = (Py_UCS1)singles[data[i]];
    }
    return seen;
}

/* As read_latin1, for a whole block. An entry of UNMAPPED or LEAD shows as a bit above the sixteenth. */
static uint32_t read_block(const uint16_t *singles, const uint8_t *data, Py_UCS2 *out) {
    uint16_t seen = 0, invalid = 0;
    for (int i = 0; i < BLOCK; i += WORD)
        for (int k = 0; k < WORD; k++) out[i + k] = singles[data[i + k]];
    for (int i = 0; i < BLOCK; i++) {
        seen |= out[i];
        invalid |= out[i] >= UNMAPPED;
    }
    return (uint32_t)invalid << 16 | seen;
}

static Py_ssize_t read_singles(const Decoding *page, const uint8_t *data, Py_ssize_t size, Py_UCS2 *out,
                               uint32_t *seen) {
    Py_ssize_t i = 0;
    for (uint32_t block; i + BLOCK <= size; i += BLOCK) {
        if ((block = read_block(page->singles, data + i, out + i)) > 0xFFFF) break;
        *seen |= block;
    }
    for (; i < size; i++) {
        uint16_t unit = page->singles[data[i]];
        if (unit >= UNMAPPED && (unit = page->default_unit) == UNMAPPED) break;
        *seen |= out[i] = unit;
    }
    return i;
}

static PyObject *decode_singles(const Decoding *page, const uint8_t *data, Py_ssize_t size, Py_ssize_t *used) {
    PyObject *text = PyUnicode_New(size, 0xFF);
    if (!text) return NULL;
    Watch watch = release_gil_for(size);
    uint32_t seen = 0;
    for (Py_ssize_t at = 0, end; at < size && seen <= 0xFF && !must_stop(&watch, STRETCH); at = end) {
        end = stretch_end(at, size);
        seen |= read_latin1(page->singles, data + at, end - at, PyUnicode_1BYTE_DATA(text) + at);
    }
    take_gil_back(watch.thread);
    *used = size;
    if (seen > 0xFF) {
        Py_DECREF(text);
        if (!(text = PyUnicode_New(size, 0xFFFF))) return NULL;
        seen = 0;
        watch = release_gil_for(size);
        Py_ssize_t at = 0;
        for (Py_ssize_t end = 0; at == end && at < size && !must_stop(&watch, STRETCH);) {
            end = stretch_end(at, size);
            at += read_singles(page, data + at, end - at, PyUnicode_2BYTE_DATA(text) + at, &seen);
        }
        take_gil_back(watch.thread);
        *used = at;
    }
    return finished(text, *used, seen, &watch);
}

static PyObject *decode_pairs(const Decoding *page, const uint8_t *data, Py_ssize_t size, Py_ssize_t *used) {
    PyObject *text = PyUnicode_New(size, 0xFFFF);
    if (!text) return NULL;
    Py_UCS2 *out = PyUnicode_DATA(text);
    const uint16_t *singles = page->singles, *pairs = page->pairs;
    Py_ssize_t i = 0, length = 0;
    uint32_t seen = 0;
    Watch watch = release_gil_for(size);
    for (Py_ssize_t end = 0; i >= end && i < size && !must_stop(&watch, STRETCH);) {
        for (end = stretch_end(i, size); i < end;) {
            uint16_t unit = singles[data[i]];
            Py_ssize_t next = i + 1;
            if (unit == LEAD) {
                if (next == size || !data[next]) break;
                unit = pairs[data[i] << 8 | data[next++]];
            }
            if (unit >= UNMAPPED && (unit = page->default_unit) == UNMAPPED) break;
            seen |= out[length++] = unit;
            i = next;
        }
    }
    take_gil_back(watch.thread);
    *used = i;
    return finished(text, length, seen, &watch);
}

PyObject *decode_bytes(const Decoding *page, const uint8_t *data, Py_ssize_t size, Py_ssize_t *used) {
    if (is_plain_ascii(page->singles, data, size)) return copy_ascii(data, size, used);
    return (page->pairs ? decode_pairs : decode_singles)(page, data, size, used);
}
