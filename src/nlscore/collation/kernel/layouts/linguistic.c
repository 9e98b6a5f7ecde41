/* The keys of LCMapStringEx, and the order of CompareStringEx. */
#include "levels.h"

static uint8_t *write_linguistic_key(const Rules *rules, Text text, uint8_t *out, Scratch *levels) {
    uint8_t *lower = scratch_take(levels, lower_levels_bound(rules, text.length));
    return lower ? write_linguistic(rules, text, false, out, lower) : NULL;
}

enum { NUMBER_MEETS_DIGIT = NEEDS_REFERENCE + 1 };

/* Weighs whichever text is behind, until the primaries differ or one has run out. The steps grow,
   but where there may be numbers they are single rules, so that two numbers start in the same step. */
static int compare_primaries(Scanner *a, Scanner *b) {
    size_t growth = a->rules->digits ? 1 : 2;
    for (size_t equal = 0;; equal++) {
        for (int side = 0; side < 2; side++) {
            Scanner *scanner = side ? b : a;
            while (run_size(scanner->primaries) == equal && scanner->index < scanner->text.length) {
                size_t stop = growth * scanner->index + 1;
                if (!scan(scanner, stop < scanner->text.length ? stop : scanner->text.length)) return NEEDS_REFERENCE;
            }
        }
        int x = equal < run_size(a->primaries) ? a->primaries.start[equal] : -1;
        int y = equal < run_size(b->primaries) ? b->primaries.start[equal] : -1;
        if (x != y || x < 0) return (x > y) - (x < y);
        if (a->numbers_left != b->numbers_left) return NUMBER_MEETS_DIGIT;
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

int compare_linguistic(const Rules *rules, Text a, Text b, Scratch *levels) {
    int order = compare_by_cells(rules, a, b);
    if (order) return order;

    size_t a_room = linguistic_key_bound(rules, a.length), b_room = linguistic_key_bound(rules, b.length);
    uint8_t *a_out = scratch_take(levels, a_room + b_room + lower_levels_bound(rules, a.length + b.length));
    if (!a_out) return NEEDS_REFERENCE;
    uint8_t *b_out = a_out + a_room, *a_lower = b_out + b_room,
            *b_lower = a_lower + lower_levels_bound(rules, a.length);
    Scanner x, y;
    size_t most_numbers = SIZE_MAX;
    /* Recorded on Windows: once a number meets a digit that makes none, no more are read. */
    do {
        scanner_start(&x, rules, a, true, a_out, a_lower);
        scanner_start(&y, rules, b, true, b_out, b_lower);
        x.numbers_left = y.numbers_left = most_numbers;
        order = compare_primaries(&x, &y);
        most_numbers -= x.numbers_left > y.numbers_left ? x.numbers_left : y.numbers_left;
    } while (order == NUMBER_MEETS_DIGIT);
    return order ? order : compare_lower_levels(&x, &y);
}

const Layout LINGUISTIC_LAYOUT = {
    .name = "linguistic",
    .weighs = true,
    .search = SEARCH_BY_WEIGHTS,
    .key_bound = linguistic_key_bound,
    .write_key = write_linguistic_key,
    .compare = compare_linguistic,
};
