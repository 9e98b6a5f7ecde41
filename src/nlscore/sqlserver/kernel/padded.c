/* The Unicode rules, with the shorter value padded with spaces. It follows ../padding.py. */
#include "../../collation/kernel/layouts/levels.h"
#include "layouts.h"

enum { ESCAPED_WEIGHT = 3 };

typedef struct {
    Varchar varchar;
    uint8_t space[2]; /* its primary bytes */
} Padded;

static bool init_padded(Rules *rules, PyObject *options) {
    Padded *padded = rules->extra = allocate(1, sizeof(Padded));
    if (!padded || !varchar_init(&padded->varchar, options)) return false;
    Weight space = rules->cells[' '];
    /* Only a user's table can make the space anything but a plain symbol. Then the reference weighs every text. */
    if (!(space.case_bits & CELL_SPECIAL)) memcpy(padded->space, &space, 2);
    for (size_t unit = 0; unit < UNIT_COUNT; unit++) {
        Weight *cell = &rules->cells[unit];
        bool changes = padded->varchar.stored && padded->varchar.stored[unit] != unit;
        bool is_low = (cell->script << 8 | cell->primary) < (space.script << 8 | space.primary);
        /* The hot loops stop at these cells, so text that the page holds costs no more than on nvarchar. */
        if (changes || (cell->script && is_low) || !padded->space[0]) {
            *cell = (Weight){.case_bits = CELL_SPECIAL | (cell->case_bits & CELL_MAY_CONTRACT)};
        }
        if (changes) rules->follows[unit >> 3] |= (uint8_t)(1 << (unit & 7));
    }
    return true;
}

static size_t padded_key_bound(const Rules *rules, size_t units) {
    return linguistic_key_bound(rules, units) + units * 2 * rules->widest * (ESCAPED_WEIGHT - 1);
}

static inline Text trimmed(Text text) {
    while (text.length && unit_at(text, text.length - 1) == ' ') text.length--;
    return text;
}

static inline bool ends_in_space(const Padded *padded, const uint8_t *start, const uint8_t *end) {
    return end - start >= 2 && memcmp(end - 2, padded->space, 2) == 0;
}

/* The units at the end that weigh as a space, with nothing between them that has a primary weight. */
static size_t spaces_at_end(const Rules *rules, const Padded *padded, Text text) {
    size_t spaces = 0;
    for (size_t at = text.length; at-- && !can_follow(rules, unit_at(text, at));) {
        uint16_t unit = unit_at(text, at);
        uint8_t script = rules->weights[unit].script;
        if (script <= NONSPACE_MARK || (script == PUNCTUATION && !rules->string_sort)) continue;
        if (rules->cells[unit].case_bits & CELL_SPECIAL || memcmp(&rules->cells[unit], padded->space, 2) != 0) break;
        spaces++;
    }
    return spaces;
}

/* False if an expansion or a repeat mark may have given one of the spaces. */
static bool drop_spaces(Scanner *scanner, const Padded *padded) {
    const Rules *rules = scanner->rules;
    size_t spaces = spaces_at_end(rules, padded, scanner->text);
    if (2 * spaces > run_size(scanner->primaries)) return false;
    if (ends_in_space(padded, scanner->primaries.start, scanner->primaries.end - 2 * spaces)) return false;
    if (rules->reverse_diacritics && rules->has_diacritics) {
        Run *level = &scanner->diacritics;
        size_t unmarked = 0;
        for (; unmarked < spaces && run_size(*level) && level->end[-1] <= MIN_WEIGHT; level->end--) unmarked++;
        if (scanner->diacritics_matter_to > level->end) scanner->diacritics_matter_to = level->end;
        spaces = unmarked;
    }
    scanner->primaries.end -= 2 * spaces;
    return true;
}

static inline uint8_t *append_escaped(uint8_t *out, Run level) {
    for (const uint8_t *weight = level.start; weight < level.end; weight++) {
        if (*weight > SEPARATOR) {
            *out++ = *weight;
        } else {
            *out++ = SEPARATOR;
            *out++ = 0xFF;
            *out++ = (uint8_t)(0xFE + *weight);
        }
    }
    *out = SEPARATOR;
    return out + 1;
}

/* Weighs what the scanner has left, and puts the key together. */
ALWAYS_INLINE uint8_t *finish_key(Scanner *scanner, bool pads) {
    const Padded *padded = scanner->rules->extra;
    if (!padded->space[0] || !scan(scanner, scanner->text.length)) return NULL;
    if (pads && ends_in_space(padded, scanner->primaries.start, scanner->primaries.end)
        && !drop_spaces(scanner, padded)) {
        return NULL;
    }
    finish_levels(scanner);
    uint8_t *out = scanner->primaries.end;
    *out++ = SEPARATOR;
    out = append_escaped(append_escaped(out, scanner->diacritics), scanner->cases);
    if (run_size(scanner->kana)) out = append_kana(out, scanner->kana);
    *out++ = SEPARATOR;
    return append(out, scanner->punctuation, TERMINATOR);
}

uint8_t *write_unpadded_key(const Rules *rules, Text text, uint8_t *out, Scratch *levels) {
    Scanner scanner;
    uint8_t *lower = scratch_take(levels, lower_levels_bound(rules, text.length));
    if (!lower) return NULL;
    scanner_start(&scanner, rules, text, true, out, lower);
    return finish_key(&scanner, false);
}

/* For varchar whose scan has stopped: starts again if the page changes what is left. */
static uint8_t *finish_stored_key(Scanner *scanner) {
    Scratch units;
    scratch_init(&units);
    Text text = scanner->text;
    bool stored = store(varchar_of(scanner->rules), &text, scanner->index, &units);
    if (text.data != scanner->text.data) {
        scanner_start(scanner, scanner->rules, trimmed(text), true, scanner->primaries.start,
                      scanner->diacritics.start);
    }
    uint8_t *end = stored ? finish_key(scanner, true) : NULL;
    scratch_free(&units);
    return end;
}

static uint8_t *write_padded_key(const Rules *rules, Text text, uint8_t *out, Scratch *levels) {
    Scanner scanner;
    text = trimmed(text);
    uint8_t *lower = scratch_take(levels, lower_levels_bound(rules, text.length));
    if (!lower) return NULL;
    scanner_start(&scanner, rules, text, true, out, lower);
    if (text.wide) scan_plain(&scanner, text.length, true);
    else scan_plain(&scanner, text.length, false);
    if (scanner.index < text.length && varchar_of(rules)->stored) return finish_stored_key(&scanner);
    return finish_key(&scanner, true);
}

static int compare_padded(const Rules *rules, Text a, Text b, Scratch *levels) {
    int order = compare_by_cells(rules, trimmed(a), trimmed(b));
    return order ? order : compare_by_keys(rules, a, b, levels);
}

const Layout PADDED_LAYOUT = {
    .name = "padded",
    .weighs = true,
    .search = SEARCH_BY_WEIGHTS,
    .searches_as_is = is_stored,
    .init = init_padded,
    .free = free_with_varchar,
    .key_bound = padded_key_bound,
    .write_key = write_padded_key,
    .compare = compare_padded,
};
