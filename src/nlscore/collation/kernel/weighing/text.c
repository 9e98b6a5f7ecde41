#include "text.h"

static uint16_t *put_code_point(uint16_t *out, uint32_t code_point) {
    if (code_point >= UNIT_COUNT) {
        *out++ = (uint16_t)(0xD800 + ((code_point - UNIT_COUNT) >> 10));
        code_point = 0xDC00 + (code_point & 0x3FF);
    }
    *out++ = (uint16_t)code_point;
    return out;
}

bool text_of_wide_string(PyObject *string, Scratch *scratch, Text *text) {
    size_t length = (size_t)PyUnicode_GET_LENGTH(string);
    const Py_UCS4 *code_points = PyUnicode_4BYTE_DATA(string);
    uint16_t *units = scratch_take(scratch, 2 * length * sizeof(uint16_t)), *out = units;
    if (!units) return false;
    for (size_t i = 0; i < length; i++) out = put_code_point(out, code_points[i]);
    *text = (Text){units, (size_t)(out - units), true};
    return true;
}

/* Reads one character of several bytes. Gives its size, or 0 if it is ill-formed. */
static size_t read_sequence(const uint8_t *bytes, size_t available, uint32_t *code_point) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t size = bytes[0] >= 0xF8 ? 0 : bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : bytes[0] >= 0xC0 ? 2 : 0;
    if (!size || size > available) return 0;
    uint32_t value = bytes[0] & 0x7Fu >> size;
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xC0) != 0x80) return 0;
        value = value << 6 | (bytes[i] & 0x3F);
    }
    *code_point = value;
    return value >= least[size] && value <= 0x10FFFF && (value < 0xD800 || value > 0xDFFF) ? size : 0;
}

static inline bool is_ascii(const uint8_t *bytes, size_t size) {
    uint64_t all = 0, word;
    if (size < sizeof word) {
        while (size) all |= bytes[--size];
    } else {
        for (size_t at = 0; at + sizeof word < size; at += sizeof word)
            memcpy(&word, bytes + at, sizeof word), all |= word;
        memcpy(&word, bytes + size - sizeof word, sizeof word), all |= word;
    }
    return !(all & 0x8080808080808080u);
}

bool text_of_utf8(const Rules *rules, const uint8_t *bytes, size_t size, Scratch *scratch, Text *text) {
    if (size > (size_t)rules->longest_text) return false;
    if (is_ascii(bytes, size)) {
        *text = (Text){bytes, size, false};
        return !rules->refused.in_ascii || !has_marked_unit(&rules->refused, 1, bytes, size);
    }
    uint16_t *units = scratch_take(scratch, size * sizeof(uint16_t)), *out = units;
    if (!units) return false;
    for (size_t at = 0, step; at < size; at += step) {
        uint32_t code_point = bytes[at];
        step = code_point < 0x80 ? 1 : read_sequence(bytes + at, size - at, &code_point);
        if (!step) return false;
        out = put_code_point(out, code_point);
    }
    *text = (Text){units, (size_t)(out - units), true};
    return !rules->refused.units || !has_marked_unit(&rules->refused, 2, units, text->length);
}
