#include "keys.h"

enum { SEPARATOR = 1, TERMINATOR = 0 };

static inline Text without_trailing_spaces(const Rules *rules, Text text) {
    while (rules->trim_spaces && text.length && unit_at(text, text.length - 1) == ' ') text.length--;
    return text;
}

static inline void trim(Run *level, uint8_t *matters_to) {
    level->end = matters_to;
    while (level->end > level->start && level->end[-1] <= MIN_WEIGHT) level->end--;
}

static void reverse(Run level) {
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

static uint8_t *append_kana(uint8_t *out, Run entries) {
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

static inline uint8_t *put_unit(uint8_t *out, uint16_t unit, bool big_endian) {
    out[!big_endian] = (uint8_t)(unit >> 8);
    out[big_endian] = (uint8_t)unit;
    return out + 2;
}

static uint8_t *write_ordinal(Text text, bool legacy, uint8_t *out) {
    for (size_t i = 0; i < text.length; i++) out = put_unit(out, unit_at(text, i), !legacy || i == 0);
    return out;
}

/* For each name of a path: its key by the rules of comparison, then its upper-cased units to break ties. */
static uint8_t *write_path(const Rules *rules, Text path, uint8_t *out, uint8_t *lower) {
    for (size_t start = 0, end = 0;; start = ++end) {
        while (end < path.length && unit_at(path, end) != '/' && unit_at(path, end) != '\\') end++;
        if (!(out = write_linguistic(rules, slice(path, start, end), true, out, lower))) return NULL;
        for (size_t i = start; i < end; i++) out = put_unit(out, rules->upper_case[unit_at(path, i)], true);
        if (end == path.length) return out;
        out = put_unit(out, 0, true);
    }
}

static uint8_t *write_any(const Rules *rules, Text text, uint8_t *out, uint8_t *lower) {
    switch (rules->layout) {
    case LAYOUT_LINGUISTIC: return write_linguistic(rules, text, false, out, lower);
    case LAYOUT_PATHS: return write_path(rules, text, out, lower);
    default: return write_ordinal(text, rules->layout == LAYOUT_LEGACY_BINARY, out);
    }
}

uint8_t *write_key(const Rules *rules, Text text, uint8_t *out, Scratch *levels) {
    uint8_t *lower = scratch_take(levels, lower_levels_bound(rules, text.length));
    return lower ? write_any(rules, without_trailing_spaces(rules, text), out, lower) : NULL;
}

static int compare_runs(Run a, Run b) {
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

/* Weighs whichever text is behind, in growing steps, until the primaries differ or one has run out. */
static int compare_primaries(Scanner *a, Scanner *b) {
    for (size_t equal = 0;; equal++) {
        for (int side = 0; side < 2; side++) {
            Scanner *scanner = side ? b : a;
            while (run_size(scanner->primaries) == equal && scanner->index < scanner->text.length) {
                size_t stop = 2 * scanner->index + 1;
                if (!scan(scanner, stop < scanner->text.length ? stop : scanner->text.length)) return NEEDS_REFERENCE;
            }
        }
        int x = equal < run_size(a->primaries) ? a->primaries.start[equal] : -1;
        int y = equal < run_size(b->primaries) ? b->primaries.start[equal] : -1;
        if (x != y || x < 0) return (x > y) - (x < y);
    }
}

/* The primaries are spent by now, so their room holds the kana levels. */
static int compare_lower_levels(Scanner *a, Scanner *b) {
    finish_levels(a);
    finish_levels(b);
    int order = compare_runs(a->diacritics, b->diacritics);
    if (!order) order = compare_runs(a->cases, b->cases);
    if (order) return order;
    a->primaries.end = append_kana(a->primaries.start, a->kana);
    b->primaries.end = append_kana(b->primaries.start, b->kana);
    order = compare_runs(a->primaries, b->primaries);
    return order ? order : compare_runs(a->punctuation, b->punctuation);
}

int compare_texts(const Rules *rules, Text a, Text b, Scratch *levels) {
    a = without_trailing_spaces(rules, a);
    b = without_trailing_spaces(rules, b);
    int order = rules->layout == LAYOUT_LINGUISTIC ? compare_by_cells(rules, a, b) : 0;
    if (order) return order;

    size_t a_room = key_bound(rules, a.length), b_room = key_bound(rules, b.length);
    uint8_t *a_out = scratch_take(levels, a_room + b_room + lower_levels_bound(rules, a.length + b.length));
    if (!a_out) return NEEDS_REFERENCE;
    uint8_t *b_out = a_out + a_room, *a_lower = b_out + b_room, *b_lower = a_lower + lower_levels_bound(rules, a.length);
    if (rules->layout != LAYOUT_LINGUISTIC) {
        /* These orders are defined by their keys. */
        Run a_key = {a_out, write_any(rules, a, a_out, a_lower)}, b_key = {b_out, write_any(rules, b, b_out, b_lower)};
        return a_key.end && b_key.end ? compare_runs(a_key, b_key) : NEEDS_REFERENCE;
    }
    Scanner x, y;
    scanner_start(&x, rules, a, true, a_out, a_lower);
    scanner_start(&y, rules, b, true, b_out, b_lower);
    order = compare_primaries(&x, &y);
    return order ? order : compare_lower_levels(&x, &y);
}
