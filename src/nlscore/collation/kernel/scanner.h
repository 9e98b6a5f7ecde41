/* Weighing text into the five levels. It follows scanner.py, rule for rule. */
#ifndef NLS_SCANNER_H
#define NLS_SCANNER_H

#include "text.h"

enum { KANA_GROUPS = 4, PUNCTUATION_ENTRY = 4, LONGEST_NUMBER_PER_UNIT = 5 };

/* The bytes from `start` to `end`. */
typedef struct {
    uint8_t *start, *end;
} Run;

typedef struct {
    const Rules *rules;
    Text text;
    size_t index;
    bool comparing;
    Run primaries, diacritics, cases, kana, punctuation;
    /* Past these, the two levels hold nothing above the minimum, so trimming need not look there. */
    uint8_t *diacritics_matter_to, *cases_matter_to;
    /* The last repeat mark and what it repeated, so that a run of them is not searched again and again. */
    size_t last_repeat;
    Weight repeated;
} Scanner;

static inline size_t run_size(Run run) {
    return (size_t)(run.end - run.start);
}

static inline size_t primaries_bound(const Rules *rules, size_t units) {
    return units * (3 * rules->widest > LONGEST_NUMBER_PER_UNIT ? 3 * rules->widest : LONGEST_NUMBER_PER_UNIT);
}

static inline size_t lower_levels_bound(const Rules *rules, size_t units) {
    return units * (2 * rules->widest + KANA_GROUPS + PUNCTUATION_ENTRY);
}

/* `primaries` and `lower` have room for the two bounds above. */
ALWAYS_INLINE void scanner_start(
    Scanner *scanner, const Rules *rules, Text text, bool comparing, uint8_t *primaries, uint8_t *lower
) {
    uint8_t *cases = lower + text.length * rules->widest;
    uint8_t *kana = cases + text.length * rules->widest;
    uint8_t *punctuation = kana + text.length * KANA_GROUPS;
    *scanner = (Scanner){
        .rules = rules, .text = text, .comparing = comparing,
        .primaries = {primaries, primaries}, .diacritics = {lower, lower}, .cases = {cases, cases},
        .kana = {kana, kana}, .punctuation = {punctuation, punctuation},
        .diacritics_matter_to = lower, .cases_matter_to = cases,
    };
}

/* Applies whichever rule holds at the scanner's index. False if only the reference knows it. */
bool scan_element(Scanner *scanner);

ALWAYS_INLINE bool may_contract(const Rules *rules, Text text, size_t index, Weight cell) {
    return cell.case_bits & CELL_MAY_CONTRACT && index + 1 < text.length && can_follow(rules, unit_at(text, index + 1));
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
        if (case_bits > CELL_CASE_BITS) {
            if (case_bits & CELL_SPECIAL || may_contract(rules, text, index, *cell)) break;
            case_bits &= CELL_CASE_BITS;
        }
        memcpy(primaries, cell, 2);
        primaries += 2;
        *diacritics++ = diacritic;
        *cases++ = case_bits;
        last_diacritic = diacritic > MIN_WEIGHT ? diacritics : last_diacritic;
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
        if (scanner->index < stop && !scan_element(scanner)) return false;
    }
    return true;
}

#endif
