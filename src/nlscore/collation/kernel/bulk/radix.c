#include "radix.h"

/* A window is seven bytes of key, padded with zeros, then the count of bytes left, or 8 for more than seven. */
enum { WINDOW_BYTES = 7, GOES_ON = 8 };
enum { FEW = 24, LOOK_AHEAD = 16 };

static void load_windows(const Sorter *sorter, Entry *entries, size_t count, size_t depth) {
    uint64_t inversion = sorter->reverse ? UINT64_MAX : 0;
    for (size_t i = 0; i < count; i++) {
        /* This may look past the run, at those whose turn comes next. */
        if (sorter->end - (entries + i) > LOOK_AHEAD) {
            PREFETCH(sorter->arena + (size_t)entries[i + LOOK_AHEAD].record * RECORD_ALIGNMENT + depth);
        }
        size_t size;
        const uint8_t *key = record_key(sorter->arena, entries[i].record, &size);
        size_t left = size - depth, kept = left < WINDOW_BYTES ? left : WINDOW_BYTES;
        uint64_t bytes = big_endian(key + depth) & ~(UINT64_MAX >> 8 * kept);
        entries[i].window = (bytes | (left < GOES_ON ? left : GOES_ON)) ^ inversion;
    }
}

static inline bool goes_on(const Sorter *sorter, uint64_t window) {
    return (uint8_t)(sorter->reverse ? ~window : window) == GOES_ON;
}

/* Counting ranks costs more comparisons than insertion, but no branch that the processor could guess wrong. */
static void sort_few_windows(Entry *entries, Entry *spare, size_t count) {
    for (size_t i = 0; i < count; i++) {
        size_t rank = 0;
        for (size_t j = 0; j < i; j++) rank += entries[j].window <= entries[i].window;
        for (size_t j = i + 1; j < count; j++) rank += entries[j].window < entries[i].window;
        spare[rank] = entries[i];
    }
    memcpy(entries, spare, count * sizeof *entries);
}

/* One byte of the windows, which takes only the `range` values from `lowest`. */
typedef struct {
    int shift;
    unsigned lowest, range;
} Digit;

/* The first byte below `shift` that varies, or else the last. Every other byte of most keys is a shared script. */
static Digit varying_digit(uint64_t any, uint64_t all, int shift) {
    do shift -= 8;
    while (shift && !(uint8_t)((any ^ all) >> shift));
    return (Digit){shift, (uint8_t)(all >> shift), (uint8_t)(any >> shift) - (uint8_t)(all >> shift) + 1u};
}

ALWAYS_INLINE unsigned bucket_of(Entry entry, Digit major, Digit minor) {
    unsigned bucket = (uint8_t)(entry.window >> major.shift) - major.lowest;
    return minor.range == 1 ? bucket : bucket * minor.range + (uint8_t)(entry.window >> minor.shift) - minor.lowest;
}

ALWAYS_INLINE void distribute(Sorter *sorter, Entry *entries, size_t count, Digit major, Digit minor) {
    uint32_t *places = sorter->places, buckets = major.range * minor.range;
    Entry *spare = sorter->spare;
    memset(places, 0, buckets * sizeof *places);
    for (size_t i = 0; i < count; i++) places[bucket_of(entries[i], major, minor)]++;
    for (uint32_t bucket = 0, start = 0; bucket < buckets; bucket++) {
        uint32_t size = places[bucket];
        places[bucket] = start;
        start += size;
    }
    for (size_t i = 0; i < count; i++) spare[places[bucket_of(entries[i], major, minor)]++] = entries[i];
    memcpy(entries, spare, count * sizeof *entries);
}

/* Sorts by the top of the windows, and gives the count of low bits that it left unsorted. */
static int sort_by_windows(Sorter *sorter, Entry *entries, size_t count, uint64_t any, uint64_t all) {
    if (count <= FEW) {
        sort_few_windows(entries, sorter->spare, count);
        return 0;
    }
    Digit major = varying_digit(any, all, 64), none = {.range = 1};
    Digit minor = major.shift ? varying_digit(any, all, major.shift) : none;
    /* Two bytes in one pass, where there are enough entries to pay for the buckets. */
    if (minor.range > 1 && major.range * minor.range <= 2 * count) {
        distribute(sorter, entries, count, major, minor);
        return minor.shift;
    }
    distribute(sorter, entries, count, major, none);
    return major.shift;
}

/* All these keys agree before `depth`, and their windows start there. */
static void sort_from(Sorter *sorter, Entry *entries, size_t count, size_t depth) {
    while (count > 1 && !must_stop(&sorter->watch, count)) {
        uint64_t any = 0, all = UINT64_MAX;
        for (size_t i = 0; i < count; i++) {
            any |= entries[i].window;
            all &= entries[i].window;
        }
        if (any == all) {
            if (!goes_on(sorter, any)) return;
            load_windows(sorter, entries, count, depth += WINDOW_BYTES);
            continue;
        }
        int shift = sort_by_windows(sorter, entries, count, any, all);
        /* Each run that still ties is sorted in turn. Looping on a majority keeps the recursion shallow. */
        size_t majority_start = 0, majority_size = 0;
        for (size_t start = 0, end; start < count; start = end) {
            uint64_t sorted_bits = entries[start].window >> shift;
            for (end = start + 1; end < count && entries[end].window >> shift == sorted_bits;) end++;
            if (end - start > count / 2) majority_start = start, majority_size = end - start;
            else if (end - start > 1) sort_from(sorter, entries + start, end - start, depth);
        }
        entries += majority_start;
        count = majority_size;
    }
}

void sort_entries(Sorter *sorter, Entry *entries, size_t count) {
    sorter->end = entries + count;
    load_windows(sorter, entries, count, 0);
    sort_from(sorter, entries, count, 0);
}
