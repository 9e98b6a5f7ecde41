#include "nfd.h"

enum {
    LONGEST_DECOMPOSITION = LENGTH_MASK,
    SHORT_RUN = 16,
    LONG_TEXT = 1024,
    FIRST_SYLLABLE = 0xAC00,
    SYLLABLE_COUNT = 11172,
};

/* Unicode, section 3.12. */
static size_t write_jamo(uint32_t *out, uint32_t syllable) {
    out[0] = 0x1100 + syllable / (21 * 28);
    out[1] = 0x1161 + syllable / 28 % 21;
    out[2] = 0x11A7 + syllable % 28;
    return syllable % 28 ? 3 : 2;
}

static inline size_t decompose(uint32_t *out, const Tables *tables, uint32_t code_point) {
    if (code_point - FIRST_SYLLABLE < SYLLABLE_COUNT) return write_jamo(out, code_point - FIRST_SYLLABLE);
    uint32_t properties = trie_get(&tables->properties, code_point);
    size_t length = properties >> LENGTH_SHIFT & LENGTH_MASK;
    out[0] = code_point | (properties & CLASS_MASK) << CLASS_SHIFT;
    for (size_t i = 0; i < length; i++) {
        uint32_t part = tables->decompositions.at[(properties >> OFFSET_SHIFT) + i];
        out[i] = part | (trie_get(&tables->properties, part) & CLASS_MASK) << CLASS_SHIFT;
    }
    return length ? length : 1;
}

static void insertion_sort(uint32_t *run, size_t length) {
    for (size_t i = 1; i < length; i++) {
        uint32_t item = run[i];
        size_t place = i;
        for (; place && class_of(run[place - 1]) > class_of(item); place--) run[place] = run[place - 1];
        run[place] = item;
    }
}

static bool counting_sort(uint32_t *run, size_t length) {
    size_t places[CLASS_MASK + 2] = {0};
    uint32_t *copy = PyMem_New(uint32_t, length);
    if (!copy) return false;
    memcpy(copy, run, length * sizeof *run);
    for (size_t i = 0; i < length; i++) places[class_of(copy[i]) + 1]++;
    for (size_t i = 1; i <= CLASS_MASK; i++) places[i] += places[i - 1];
    for (size_t i = 0; i < length; i++) run[places[class_of(copy[i])]++] = copy[i];
    PyMem_Free(copy);
    return true;
}

/* Unicode, section 3.11. */
static bool order_marks(Nfd *nfd) {
    for (size_t start = 0, end; start < nfd->length; start = end + 1) {
        for (end = start; class_of(nfd->at[end]); end++) nfd->has_marks = true;
        if (end - start <= SHORT_RUN) insertion_sort(nfd->at + start, end - start);
        else if (!counting_sort(nfd->at + start, end - start)) return false;
    }
    return true;
}

/* Make room for a text that may outgrow the inline items. Only a long one is worth measuring. */
static bool reserve(Nfd *nfd, const Tables *tables, int kind, const void *data, size_t count) {
    uint32_t scratch[LONGEST_DECOMPOSITION];
    size_t needed = LONGEST_DECOMPOSITION;
    if (count < LONG_TEXT) needed += count * LONGEST_DECOMPOSITION;
    else
        for (size_t i = 0; i < count; i++) needed += decompose(scratch, tables, PyUnicode_READ(kind, data, i));
    nfd->at = PyMem_New(uint32_t, needed);
    return nfd->at != NULL;
}

bool nfd_normalize(Nfd *nfd, const Tables *tables, PyObject *text) {
    int kind = PyUnicode_KIND(text);
    const void *data = PyUnicode_DATA(text);
    size_t count = (size_t)PyUnicode_GET_LENGTH(text), length = 0;
    nfd->at = nfd->inline_items;
    nfd->has_marks = false;
    if (count >= NFD_INLINE / LONGEST_DECOMPOSITION && !reserve(nfd, tables, kind, data, count)) return false;
    for (size_t i = 0; i < count; i++) length += decompose(nfd->at + length, tables, PyUnicode_READ(kind, data, i));
    nfd->at[length] = 0;
    nfd->length = length;
    return order_marks(nfd);
}

void nfd_free(Nfd *nfd) {
    if (nfd->at != nfd->inline_items) PyMem_Free(nfd->at);
}
