/* A layout is one way to make keys and to compare. Only its `init` takes the GIL. */
#ifndef NLS_LAYOUT_H
#define NLS_LAYOUT_H

#include "../weighing/text.h"

enum { NEEDS_REFERENCE = 2 };

typedef enum { SEARCH_BY_REFERENCE, SEARCH_BY_WEIGHTS, SEARCH_BY_UNITS } SearchKind;

struct Layout {
    const char *name;
    bool weighs; /* whether it needs a release's weights, and so the scanner */
    SearchKind search;
    /* Optional. Whether a text is searched as it stands; if not, the reference must convert it first. */
    bool (*searches_as_is)(const Rules *rules, Text text);
    /* Optional. Runs last, with the `layout_options` or NULL. It may fill `rules->extra`, and mark cells as special. */
    bool (*init)(Rules *rules, PyObject *options);
    /* Optional. Frees an `extra` that is not NULL. */
    void (*free)(void *extra);
    /* The most bytes that a key of so many units has. It must be linear in them. */
    size_t (*key_bound)(const Rules *rules, size_t units);
    /* Writes the key at `out`, which has room for `key_bound`. Gives its end, or NULL if the reference must. */
    uint8_t *(*write_key)(const Rules *rules, Text text, uint8_t *out, Scratch *levels);
    /* -1, 0, 1 or NEEDS_REFERENCE. */
    int (*compare)(const Rules *rules, Text a, Text b, Scratch *levels);
};

extern const Layout LINGUISTIC_LAYOUT, PATHS_LAYOUT, ORDINAL_LAYOUT;

/* Or NULL, with an exception. */
const Layout *layout_named(const char *name);

/* The `compare` of an order that is defined by its keys. */
int compare_by_keys(const Rules *rules, Text a, Text b, Scratch *levels);

typedef struct {
    Scratch units, levels;
} Workspace;

static inline void workspace_init(Workspace *workspace) {
    scratch_init(&workspace->units);
    scratch_init(&workspace->levels);
}

static inline void workspace_free(Workspace *workspace) {
    scratch_free(&workspace->units);
    scratch_free(&workspace->levels);
}

static inline size_t key_bound(const Rules *rules, size_t units) {
    return rules->empty_key_bound + units * rules->key_bound_per_unit;
}

static inline uint8_t *write_key(const Rules *rules, Text text, uint8_t *out, Scratch *levels) {
    return rules->layout->write_key(rules, text, out, levels);
}

static inline int compare_texts(const Rules *rules, Text a, Text b, Scratch *levels) {
    return rules->layout->compare(rules, a, b, levels);
}

static inline int compare_bytes(const uint8_t *a, size_t a_size, const uint8_t *b, size_t b_size) {
    int order = memcmp(a, b, a_size < b_size ? a_size : b_size);
    return order ? (order > 0) - (order < 0) : (a_size > b_size) - (a_size < b_size);
}

static inline uint8_t *put_unit(uint8_t *out, uint16_t unit, bool big_endian) {
    out[!big_endian] = (uint8_t)(unit >> 8);
    out[big_endian] = (uint8_t)unit;
    return out + 2;
}

#endif
