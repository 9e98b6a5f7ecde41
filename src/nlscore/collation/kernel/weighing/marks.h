/* Finding the texts that hold one of a set of UTF-16 units. None of this takes the GIL. */
#ifndef NLS_MARKS_H
#define NLS_MARKS_H

#include "../../../_support/extension.h"

enum { MARKED_ANYWHERE = 1, MARKED_AT_START = 2 };

typedef struct {
    const uint8_t *units; /* those bits for each unit */
    bool in_ascii, in_latin1;
} Marks;

static inline Marks marks_of(const uint8_t *units) {
    uint8_t ascii = 0, above = 0;
    for (int unit = 0; unit < 0x80; unit++) ascii |= units[unit], above |= units[0x80 + unit];
    return (Marks){units, ascii != 0, (ascii | above) != 0};
}

/* `width` is the size of a unit, and a constant wherever these two are inlined. */
ALWAYS_INLINE unsigned marks_of_four(const uint8_t *units, int width, const void *data, size_t at) {
    return units[PyUnicode_READ(width, data, at)] | units[PyUnicode_READ(width, data, at + 1)]
         | units[PyUnicode_READ(width, data, at + 2)] | units[PyUnicode_READ(width, data, at + 3)];
}

ALWAYS_INLINE bool has_marked_unit(const Marks *marks, int width, const void *data, size_t length) {
    const uint8_t *units = marks->units;
    if (!length) return false;
    unsigned seen = 0;
    if (length < 5) {
        for (size_t at = 1; at < length; at++) seen |= units[PyUnicode_READ(width, data, at)];
    } else {
        /* Overlapping windows cover most words without a loop, whose end the processor would guess wrong. */
        size_t last = length - 4;
        seen = marks_of_four(units, width, data, 1) | marks_of_four(units, width, data, Py_MIN(5, last))
             | marks_of_four(units, width, data, last);
        for (size_t at = 9; at < last; at += 4) seen |= marks_of_four(units, width, data, at);
    }
    return (seen & MARKED_ANYWHERE) | units[PyUnicode_READ(width, data, 0)];
}

/* A character above U+FFFF counts by its two surrogates. */
static inline bool has_marked_character(const Marks *marks, const Py_UCS4 *characters, size_t length) {
    for (size_t at = 0; at < length; at++) {
        Py_UCS4 first = characters[at];
        if (first > 0xFFFF) {
            if (marks->units[Py_UNICODE_LOW_SURROGATE(first)] & MARKED_ANYWHERE) return true;
            first = Py_UNICODE_HIGH_SURROGATE(first);
        }
        if (marks->units[first] & (at ? MARKED_ANYWHERE : MARKED_ANYWHERE | MARKED_AT_START)) return true;
    }
    return false;
}

ALWAYS_INLINE bool is_marked(const Marks *marks, PyObject *string) {
    size_t length = (size_t)PyUnicode_GET_LENGTH(string);
    if (PyUnicode_KIND(string) == PyUnicode_1BYTE_KIND) {
        bool may_be = marks->in_latin1 && (marks->in_ascii || !PyUnicode_IS_ASCII(string));
        return may_be && has_marked_unit(marks, 1, PyUnicode_DATA(string), length);
    }
    if (PyUnicode_KIND(string) == PyUnicode_2BYTE_KIND)
        return has_marked_unit(marks, 2, PyUnicode_DATA(string), length);
    return has_marked_character(marks, PyUnicode_4BYTE_DATA(string), length);
}

#endif
