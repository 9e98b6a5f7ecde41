/* From a scanner's levels to a key or an order: what the layouts that weigh have in common. */
#ifndef NLS_LEVELS_H
#define NLS_LEVELS_H

#include "../weighing/scanner.h"
#include "layout.h"

enum { SEPARATOR = 1, TERMINATOR = 0 };

static inline size_t linguistic_key_bound(const Rules *rules, size_t units) {
    enum { FRAME = 5 + KANA_GROUPS };
    return primaries_bound(rules, units) + lower_levels_bound(rules, units) + FRAME;
}

static inline void trim(Run *level, uint8_t *matters_to) {
    level->end = matters_to;
    while (level->end > level->start && level->end[-1] <= MIN_WEIGHT) level->end--;
}

static inline void reverse(Run level) {
    while (run_size(level) > 1) {
        uint8_t first = *level.start;
        *level.start++ = *--level.end;
        *level.end = first;
    }
}

/* Leaves the diacritic and case levels as a key has them. */
ALWAYS_INLINE void finish_levels(Scanner *scanner) {
    const Rules *rules = scanner->rules;
    if (rules->reverse_diacritics && scanner->diacritics_matter_to > scanner->diacritics.start) {
        reverse(scanner->diacritics);
        scanner->diacritics_matter_to = scanner->diacritics.end;
    }
    trim(&scanner->diacritics, rules->has_diacritics ? scanner->diacritics_matter_to : scanner->diacritics.start);
    trim(&scanner->cases, rules->has_cases ? scanner->cases_matter_to : scanner->cases.start);
}

/* Levels are short and often empty, where a call to memcpy costs more than it saves. */
static inline uint8_t *append(uint8_t *out, Run level, uint8_t closer) {
    if (run_size(level) > 1) memcpy(out, level.start, run_size(level));
    else if (run_size(level)) *out = *level.start;
    out += run_size(level);
    *out = closer;
    return out + 1;
}

static inline uint8_t *append_kana(uint8_t *out, Run entries) {
    static const uint8_t defaults[KANA_GROUPS] = {0xC6, 0x03, 0xE4, 0xC5};
    static const uint8_t closers[KANA_GROUPS] = {0xFF, 0x02, 0xFF, 0xFF};
    for (size_t group = 0; run_size(entries) && group < KANA_GROUPS; group++) {
        uint8_t *next = out;
        for (size_t at = group; at < run_size(entries); at += KANA_GROUPS) {
            uint8_t entry = *next++ = entries.start[at];
            out = entry != defaults[group] ? next : out;
        }
        *out++ = closers[group];
    }
    return out;
}

ALWAYS_INLINE uint8_t *write_linguistic(const Rules *rules, Text text, bool comparing, uint8_t *out, uint8_t *lower) {
    Scanner scanner;
    scanner_start(&scanner, rules, text, comparing, out, lower);
    if (!scan(&scanner, text.length)) return NULL;
    finish_levels(&scanner);
    out = scanner.primaries.end;
    *out++ = SEPARATOR;
    out = append(out, scanner.diacritics, SEPARATOR);
    out = append(out, scanner.cases, SEPARATOR);
    if (run_size(scanner.kana)) out = append_kana(out, scanner.kana);
    *out++ = SEPARATOR;
    return append(out, scanner.punctuation, TERMINATOR);
}

static inline int compare_runs(Run a, Run b) {
    return compare_bytes(a.start, run_size(a), b.start, run_size(b));
}

/* The length of a start that both texts share, and whose primaries therefore cannot decide. */
static inline size_t shared_start(const Rules *rules, Text a, Text b, size_t shorter) {
    size_t shared = 0;
    /* A Jamo rule, a plugin's above all, may read any distance ahead. */
    while (shared < shorter && unit_at(a, shared) == unit_at(b, shared)
           && rules->weights[unit_at(a, shared)].script != JAMO_SPECIAL) {
        shared++;
    }
    if (shared == shorter) return shared;
    while (shared && (can_follow(rules, unit_at(a, shared)) || can_follow(rules, unit_at(b, shared)))) shared--;
    return shared;
}

/* Most pairs part at units whose cells hold their primaries. Gives 0 if this pair does not. */
static inline int compare_by_cells(const Rules *rules, Text a, Text b) {
    size_t shorter = a.length < b.length ? a.length : b.length;
    for (size_t i = shared_start(rules, a, b, shorter); i < shorter; i++) {
        Weight x = rules->cells[unit_at(a, i)], y = rules->cells[unit_at(b, i)];
        if (!x.script || !y.script || may_contract(rules, a, i, x) || may_contract(rules, b, i, y)) break;
        int difference = (x.script << 8 | x.primary) - (y.script << 8 | y.primary);
        if (!difference && x.script != rules->kana_script && x.case_bits & y.case_bits & CELL_SPECIAL) {
            difference = x.diacritic - y.diacritic;
        }
        if (difference) return (difference > 0) - (difference < 0);
    }
    return 0;
}

/* Compares by the rules of CompareStringEx: -1, 0, 1 or NEEDS_REFERENCE. */
int compare_linguistic(const Rules *rules, Text a, Text b, Scratch *levels);

#endif
