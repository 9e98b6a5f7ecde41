/* A stable radix sort of keys that lie in an arena. It does not take the GIL. */
#ifndef NLS_RADIX_H
#define NLS_RADIX_H

#include "../weighing/rules.h"

/* An arena is a series of records: a 32-bit size, the key, and padding to this alignment. */
enum { RECORD_ALIGNMENT = 8, RECORD_HEADER = 4 };
/* Sorting reads this far past the last record. */
enum { ARENA_SLACK = 8 };
enum { MOST_BUCKETS = 256 * 256 };

typedef struct {
    uint64_t window; /* a few bytes of the key, kept here so that most steps need not visit the arena */
    uint32_t record; /* its place in the arena, in units of RECORD_ALIGNMENT */
    uint32_t item;
} Entry;

typedef struct {
    const uint8_t *arena;
    bool reverse;
    Entry *spare;     /* room for as many entries again */
    uint32_t *places; /* room for MOST_BUCKETS */
    Watch watch;      /* if that stops the sort, the entries are left in some order */
    const Entry *end;
} Sorter;

static inline const uint8_t *record_key(const uint8_t *arena, uint32_t record, size_t *size) {
    uint32_t stored;
    arena += (size_t)record * RECORD_ALIGNMENT;
    memcpy(&stored, arena, sizeof stored);
    *size = stored;
    return arena + RECORD_HEADER;
}

static inline uint64_t big_endian(const uint8_t *b) {
    return (uint64_t)b[0] << 56 | (uint64_t)b[1] << 48 | (uint64_t)b[2] << 40 | (uint64_t)b[3] << 32
         | (uint64_t)b[4] << 24 | (uint64_t)b[5] << 16 | (uint64_t)b[6] << 8 | b[7];
}

void sort_entries(Sorter *sorter, Entry *entries, size_t count);

#endif
