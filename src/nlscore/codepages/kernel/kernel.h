/* The loops of ../schemes/lookups.py and ../stateful/replay.py, which are the reference. */
#ifndef NLSCORE_CODEPAGES_KERNEL_H
#define NLSCORE_CODEPAGES_KERNEL_H

#include "../../_support/extension.h"

enum { UNMAPPED = 0xFFFE, LEAD = 0xFFFF };

/* A lookup has an entry for every byte or for every 16-bit value, so no index can miss it. */
enum { BYTE_ENTRIES = 0x100, WORD_ENTRIES = 0x10000 };

/* So many characters or bytes are converted before a loop asks its watch again. */
enum { STRETCH = 1 << 16 };

typedef struct {
    const uint16_t *singles;
    const uint16_t *pairs; /* NULL in a single-byte page */
    uint16_t default_unit;
} Decoding;

typedef struct {
    const uint64_t *entries;
    size_t nodes;
} Memo;

typedef struct {
    Py_ssize_t index;
    size_t node;
} Place;

/* These two go on from `place`, which lies within the input, and move it to where they stop. */
PyObject *replay_writing(const Memo *memo, PyObject *text, Place *place);
PyObject *replay_reading(const Memo *memo, PyObject *bytes, Place *place);

PyObject *encode_text(const uint16_t *codes, PyObject *default_bytes, PyObject *text);
/* Gives -1 with the exception of a signal's handler. */
Py_ssize_t find_unmapped(const uint16_t *codes, PyObject *text, Py_ssize_t start);
PyObject *decode_bytes(const Decoding *page, const uint8_t *data, Py_ssize_t size, Py_ssize_t *used);

/* Other threads may run during a loop that is long enough to repay the switch. */
static inline Watch release_gil_for(Py_ssize_t length) {
    return (Watch){.thread = release_gil_if(length >= STRETCH)};
}

/* Where the stretch that begins at `start` ends. */
static inline Py_ssize_t stretch_end(Py_ssize_t start, Py_ssize_t length) {
    return start + Py_MIN(length - start, STRETCH);
}

#endif
