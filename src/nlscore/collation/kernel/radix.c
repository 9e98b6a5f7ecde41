#include "radix.h"

#include "keys.h"

/* A window is seven bytes of key, padded with zeros, then the count of bytes left, or 8 for more than seven. */
enum { WINDOW_BYTES = 7, GOES_ON = 8 };
enum { FEW = 24, LOOK_AHEAD = 16, WORK_BETWEEN_POLLS = 1 << 23 };

static inline uint64_t big_endian(const uint8_t *b) {
    return (uint64_t)b[0] << 56 | (uint64_t)b[1] << 48 | (uint64_t)b[2] << 40 | (uint64_t)b[3] << 32
         | (uint64_t)b[4] << 24 | (uint64_t)b[5] << 16 | (uint64_t)b[6] << 8 | b[7];
}

static void load_windows(const Sorter *sorter, Entry *entries, size_t count, size_t depth) {
    uint64_t inversion = sorter->reverse ? UINT64_MAX : 0;
    for (size_t i = 0; i < count; i++) {
        if (i + LOOK_AHEAD < count) {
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

static inline bool precedes(const Sorter *sorter, Entry a, Entry b, size_t depth) {
    if (a.window != b.window || !goes_on(sorter, a.window)) return a.window < b.window;
    size_t a_size, b_size;
    const uint8_t *a_key = record_key(sorter->arena, a.record, &a_size);
    const uint8_t *b_key = record_key(sorter->arena, b.record, &b_size);
    int order = compare_bytes(a_key + depth, a_size - depth, b_key + depth, b_size - depth);
    return sorter->reverse ? order > 0 : order < 0;
}

static void insertion_sort(const Sorter *sorter, Entry *entries, size_t count, size_t depth) {
    for (size_t i = 1; i < count; i++) {
        Entry entry = entries[i];
        size_t at = i;
        for (; at && precedes(sorter, entry, entries[at - 1], depth); at--) entries[at] = entries[at - 1];
        entries[at] = entry;
    }
}

static bool must_stop(Sorter *sorter, size_t work) {
    if (!sorter->stopped && (sorter->work_done += work) > WORK_BETWEEN_POLLS) {
        sorter->work_done = 0;
        sorter->stopped = sorter->should_stop(sorter->context);
    }
    return sorter->stopped;
}

/* All these keys agree before `depth`, and their windows start there. */
static void sort_from(Sorter *sorter, Entry *entries, Entry *spare, size_t count, size_t depth) {
    while (count > FEW && !must_stop(sorter, count)) {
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
        /* Every other byte of most keys is a script that they all share, so go straight to one that varies. */
        int shift = 56;
        while (!((any ^ all) >> shift)) shift -= 8;
        unsigned lowest = (uint8_t)(all >> shift), highest = (uint8_t)(any >> shift);

        uint32_t places[256];
        memset(places + lowest, 0, (highest - lowest + 1) * sizeof *places);
        for (size_t i = 0; i < count; i++) places[(uint8_t)(entries[i].window >> shift)]++;
        uint32_t largest_start = 0, largest_size = 0;
        for (uint32_t byte = lowest, start = 0; byte <= highest; byte++) {
            uint32_t size = places[byte];
            if (size > largest_size) largest_start = start, largest_size = size;
            places[byte] = start;
            start += size;
        }
        for (size_t i = 0; i < count; i++) spare[places[(uint8_t)(entries[i].window >> shift)]++] = entries[i];
        memcpy(entries, spare, count * sizeof *entries);

        /* Looping on the largest bucket keeps the recursion's depth logarithmic. */
        for (uint32_t byte = lowest, start = 0; byte <= highest; start = places[byte++]) {
            uint32_t size = places[byte] - start;
            if (size > 1 && start != largest_start) sort_from(sorter, entries + start, spare, size, depth);
        }
        entries += largest_start;
        count = largest_size;
    }
    if (!sorter->stopped) insertion_sort(sorter, entries, count, depth);
}

void sort_entries(Sorter *sorter, Entry *entries, Entry *spare, size_t count) {
    load_windows(sorter, entries, count, 0);
    sort_from(sorter, entries, spare, count, 0);
}
