/* Sort keys and comparison. Neither takes the GIL. */
#ifndef NLS_KEYS_H
#define NLS_KEYS_H

#include "scanner.h"

enum { NEEDS_REFERENCE = 2 };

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

/* The most bytes that a key of so many units has. In a path, each unit may also end a name. */
static inline size_t key_bound(const Rules *rules, size_t units) {
    enum { FRAME = 5 + KANA_GROUPS, BETWEEN_NAMES = 2 };
    size_t frames = rules->layout == LAYOUT_PATHS ? (units + 1) * (FRAME + BETWEEN_NAMES) : FRAME;
    return primaries_bound(rules, units) + lower_levels_bound(rules, units) + frames;
}

/* Writes the key at `out`, which has room for `key_bound`. Gives its end, or NULL if the reference must. */
uint8_t *write_key(const Rules *rules, Text text, uint8_t *out, Scratch *levels);

/* -1, 0, 1 or NEEDS_REFERENCE. */
int compare_texts(const Rules *rules, Text a, Text b, Scratch *levels);

static inline int compare_bytes(const uint8_t *a, size_t a_size, const uint8_t *b, size_t b_size) {
    int order = memcmp(a, b, a_size < b_size ? a_size : b_size);
    return order ? (order > 0) - (order < 0) : (a_size > b_size) - (a_size < b_size);
}

#endif
