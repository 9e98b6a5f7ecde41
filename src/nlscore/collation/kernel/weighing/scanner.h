/* Weighing text into the five levels. It follows scanner.py, rule for rule. */
#ifndef NLS_SCANNER_H
#define NLS_SCANNER_H

#include "text.h"

enum { KANA_GROUPS = 4, PUNCTUATION_ENTRY = 4, LONGEST_PRIMARY_PER_UNIT = 8 /* a Jamo's */ };
enum { WIDTH_BIT = 0x01, SIZE_BIT = 0x02, KANA_TYPE_BIT = 0x20, KANA_BASE = 0xC4 };
enum { PLAIN_KANA = 3, REPEAT_MARK = 4, LONG_VOWEL_MARK = 5 };

/* The bytes from `start` to `end`. */
typedef struct {
    uint8_t *start, *end;
} Run;

typedef struct {
    const Rules *rules;
    Text text;
    size_t index;
    bool comparing;
    bool doubled; /* whether the last `scan_element` weighed a unit as the contraction after it */
    Run primaries, diacritics, cases, kana, punctuation;
    /* Past these, the two levels hold nothing above the minimum, so trimming need not look there. */
    uint8_t *diacritics_matter_to, *cases_matter_to;
    /* The last repeat mark and what it repeated, so that a run of them is not searched again and again. */
    size_t last_repeat;
    Weight repeated;
    size_t numbers_left; /* after so many more, digits weigh one by one */
} Scanner;

static inline size_t run_size(Run run) {
    return (size_t)(run.end - run.start);
}

static inline size_t primaries_bound(const Rules *rules, size_t units) {
    return units * (3 * rules->widest > LONGEST_PRIMARY_PER_UNIT ? 3 * rules->widest : LONGEST_PRIMARY_PER_UNIT);
}

static inline size_t lower_levels_bound(const Rules *rules, size_t units) {
    return units * (2 * rules->widest + KANA_GROUPS + PUNCTUATION_ENTRY);
}

/* Sets all but the levels. */
ALWAYS_INLINE void scanner_aim(Scanner *scanner, const Rules *rules, Text text, bool comparing) {
    /* Field by field: a compound literal is first cleared whole, which took a tenth of a key's time. */
    scanner->rules = rules;
    scanner->text = text;
    scanner->comparing = comparing;
    scanner->index = scanner->last_repeat = 0;
    scanner->numbers_left = SIZE_MAX;
    scanner->repeated = (Weight){UNSORTABLE, 0, 0, 0};
}

/* `primaries` and `lower` have room for the two bounds above. */
ALWAYS_INLINE void scanner_start(Scanner *scanner, const Rules *rules, Text text, bool comparing, uint8_t *primaries,
                                 uint8_t *lower) {
    uint8_t *cases = lower + text.length * rules->widest;
    uint8_t *kana = cases + text.length * rules->widest;
    uint8_t *punctuation = kana + text.length * KANA_GROUPS;
    scanner_aim(scanner, rules, text, comparing);
    scanner->primaries = (Run){primaries, primaries};
    scanner->diacritics = (Run){lower, scanner->diacritics_matter_to = lower};
    scanner->cases = (Run){cases, scanner->cases_matter_to = cases};
    scanner->kana = (Run){kana, kana};
    scanner->punctuation = (Run){punctuation, punctuation};
}

/* Applies whichever rule holds at the scanner's index. False if only the reference knows it. */
bool scan_element(Scanner *scanner);

/* As `scan_element`, but it takes a whole run of modern Jamo, up to about `stop`. */
bool scan_special(Scanner *scanner, size_t stop);

/* The two halves of `scan_element`, for a caller that wants an expansion member by member. */
typedef struct {
    size_t end;    /* of the contraction at the scanner's index, or 0 if there is none */
    Weight weight; /* the contraction's, or else the unit's */
} Lookup;

Lookup look_up(Scanner *scanner);
bool weigh_found(Scanner *scanner, Lookup found);
/* Weighs one member of an expansion, which is already masked. */
void weigh_member(Scanner *scanner, Weight member);

ALWAYS_INLINE bool may_contract(const Rules *rules, Text text, size_t index, Weight cell) {
    return cell.case_bits & CELL_MAY_CONTRACT && index + 1 < text.length && can_follow(rules, unit_at(text, index + 1));
}

/* One kana's entries for size, mark, type and width. The first two count as diacritics. */
ALWAYS_INLINE void put_kana_entries(Scanner *scanner, uint8_t case_bits, uint8_t mark) {
    bool counts = scanner->rules->has_diacritics;
    uint8_t entries[KANA_GROUPS] = {
        KANA_BASE | (counts ? case_bits & SIZE_BIT : SIZE_BIT),
        counts ? mark : PLAIN_KANA,
        KANA_BASE | (case_bits & KANA_TYPE_BIT),
        KANA_BASE | (case_bits & WIDTH_BIT),
    };
    memcpy(scanner->kana.end, entries, KANA_GROUPS);
    scanner->kana.end += KANA_GROUPS;
}

/* The hot loop: units that are one cell each. `wide` is a constant, so that each width gets its own. */
ALWAYS_INLINE void scan_plain(Scanner *scanner, size_t stop, bool wide) {
    const Rules *rules = scanner->rules;
    const Weight *cells = rules->cells;
    Text text = {scanner->text.data, scanner->text.length, wide};
    uint8_t *primaries = scanner->primaries.end, *diacritics = scanner->diacritics.end, *cases = scanner->cases.end;
    uint8_t *last_diacritic = scanner->diacritics_matter_to, *last_case = scanner->cases_matter_to;
    size_t index = scanner->index;
    for (; index < stop; index++) {
        const Weight *cell = &cells[unit_at(text, index)];
        uint8_t diacritic = cell->diacritic, case_bits = cell->case_bits;
        bool is_special = false;
        if (case_bits > CELL_CASE_BITS) {
            is_special = case_bits & CELL_SPECIAL;
            if ((is_special && !cell->script) || may_contract(rules, text, index, *cell)) break;
            case_bits &= CELL_CASE_BITS;
        }
        memcpy(primaries, cell, 2);
        primaries += 2;
        if (is_special && cell->script != rules->kana_script) {
            *primaries++ = diacritic;
        } else {
            if (is_special) put_kana_entries(scanner, case_bits, PLAIN_KANA), case_bits = MIN_WEIGHT;
            *diacritics++ = diacritic;
            last_diacritic = diacritic > MIN_WEIGHT ? diacritics : last_diacritic;
        }
        *cases++ = case_bits;
        last_case = case_bits > MIN_WEIGHT ? cases : last_case;
    }
    scanner->index = index;
    scanner->primaries.end = primaries;
    scanner->diacritics.end = diacritics;
    scanner->cases.end = cases;
    scanner->diacritics_matter_to = last_diacritic;
    scanner->cases_matter_to = last_case;
}

/* Weighs up to the unit at `stop`, or just past it. False if the text needs the reference. */
ALWAYS_INLINE bool scan(Scanner *scanner, size_t stop) {
    while (scanner->index < stop) {
        if (scanner->text.wide) scan_plain(scanner, stop, true);
        else scan_plain(scanner, stop, false);
        if (scanner->index < stop && !scan_special(scanner, stop)) return false;
    }
    return true;
}

#endif
