/* Normalization form D (S1.1), as in characters.py. */
#ifndef NLSCORE_UCA_NFD_H
#define NLSCORE_UCA_NFD_H

#include "tables.h"

enum { NFD_INLINE = 256, CLASS_SHIFT = 24 };

/* Each item is a code point with its combining class above it. A zero follows the last. */
typedef struct {
    uint32_t *at;
    size_t length;
    bool has_marks;
    uint32_t inline_items[NFD_INLINE];
} Nfd;

static inline uint32_t code_point_of(uint32_t item) {
    return item & ((1u << CLASS_SHIFT) - 1);
}
static inline uint32_t class_of(uint32_t item) {
    return item >> CLASS_SHIFT;
}

/* Returns false when memory runs out. `nfd_free` must follow either way. */
bool nfd_normalize(Nfd *nfd, const Tables *tables, PyObject *text);
void nfd_free(Nfd *nfd);

#endif
