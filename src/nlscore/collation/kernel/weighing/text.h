/* Text as UTF-16 units, and the scratch memory that weighing needs. None of this takes the GIL. */
#ifndef NLS_TEXT_H
#define NLS_TEXT_H

#include "rules.h"

/* Units of one byte (Latin-1) or, if `wide`, of two. */
typedef struct {
    const void *data;
    size_t length;
    bool wide;
} Text;

ALWAYS_INLINE uint16_t unit_at(Text text, size_t index) {
    return text.wide ? ((const uint16_t *)text.data)[index] : ((const uint8_t *)text.data)[index];
}

ALWAYS_INLINE uint16_t upper_at(const Rules *rules, Text text, size_t index) {
    return rules->upper_case ? rules->upper_case[unit_at(text, index)] : unit_at(text, index);
}

static inline Text slice(Text text, size_t start, size_t end) {
    return (Text){(const uint8_t *)text.data + (start << text.wide), end - start, text.wide};
}

/* Memory that lies on the stack while the need is small. */
typedef struct {
    uint8_t *heap;
    size_t heap_size;
    uint64_t local[512]; /* aligned for any use */
} Scratch;

static inline void scratch_init(Scratch *scratch) {
    scratch->heap = NULL;
    scratch->heap_size = 0;
}

static inline void scratch_free(Scratch *scratch) {
    if (scratch->heap) PyMem_RawFree(scratch->heap);
}

/* At least `size` bytes, with no earlier content, or NULL. */
static inline void *scratch_take(Scratch *scratch, size_t size) {
    if (size <= sizeof scratch->local) return scratch->local;
    if (size > scratch->heap_size) {
        scratch_free(scratch);
        scratch->heap = PyMem_RawMalloc(size);
        scratch->heap_size = scratch->heap ? size : 0;
    }
    return scratch->heap;
}

/* These give false where the reference should take over, be it to weigh the text or to raise the error. */
bool text_of_wide_string(PyObject *string, Scratch *scratch, Text *text);
bool text_of_utf8(const Rules *rules, const uint8_t *bytes, size_t size, Scratch *scratch, Text *text);

ALWAYS_INLINE bool text_of_string(const Rules *rules, PyObject *string, Scratch *scratch, Text *text) {
    if (!PyUnicode_Check(string)) return false;
#if PY_VERSION_HEX < 0x030C0000
    if (!PyUnicode_IS_READY(string)) return false;
#endif
    if (PyUnicode_GET_LENGTH(string) > rules->longest_text) return false;
    if (rules->refused.units && is_marked(&rules->refused, string)) return false;
    int kind = PyUnicode_KIND(string);
    if (kind == PyUnicode_4BYTE_KIND) return text_of_wide_string(string, scratch, text);
    *text = (Text){PyUnicode_DATA(string), (size_t)PyUnicode_GET_LENGTH(string), kind == PyUnicode_2BYTE_KIND};
    return true;
}

#endif
