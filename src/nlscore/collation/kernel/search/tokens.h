/* Text as tokens: an element that weighs something, with the marks after it added in. It follows search.py. */
#ifndef NLS_TOKENS_H
#define NLS_TOKENS_H

#include "../layouts/layout.h"
#include "../weighing/scanner.h"

#define NOWHERE SIZE_MAX

/* From the low byte up: the diacritic weight, the case weight plus one or else 0, a kind, then the primaries. */
typedef struct {
    uint64_t low, high;
} Weights;

enum { DIACRITIC_BYTE = 0xFF, CASE_SHIFT = 8, KIND_SHIFT = 16, PRIMARIES_SHIFT = 24 };

static inline bool is_same(Weights a, Weights b) {
    return a.low == b.low && a.high == b.high;
}

/* Those of a cell that is not special. */
ALWAYS_INLINE Weights plain_weights(const Rules *rules, Weight cell) {
    uint64_t diacritic = rules->has_diacritics ? cell.diacritic : 0;
    uint64_t case_weight = rules->has_cases ? (cell.case_bits & CELL_CASE_BITS) + 1u : 0;
    uint64_t primaries = cell.script | (uint64_t)cell.primary << 8;
    return (Weights){diacritic | case_weight << CASE_SHIFT | 2 << KIND_SHIFT | primaries << PRIMARIES_SHIFT, 0};
}

typedef struct {
    Weights weights;
    size_t start; /* NOWHERE if a match may not start here */
    size_t end;   /* the first place where a match may end with the wanted diacritic weight, or NOWHERE */
} Token;

typedef struct {
    Weights weights;
    size_t start, end;
    bool counts, is_mark, repeats, contracts, ends_rule;
} Element;

typedef struct {
    Scanner scanner;
    bool literal; /* whether marks of both kinds stand for themselves */
    uint8_t wanted_diacritic;
    size_t counted_start;
    /* The element that showed the last token to be complete. */
    bool is_ahead;
    Element ahead;
    /* The rule in hand, and its members if it is an expansion. */
    size_t members_left, member_count, rule_start;
    Weight members[LONGEST_EXPANSION];
    /* What the scanner writes for one element. */
    uint8_t primaries[16], diacritic, case_bits, kana[KANA_GROUPS], punctuation[PUNCTUATION_ENTRY];
} Reader;

/* `start` is 0 or a place where `is_fresh_start` holds. */
ALWAYS_INLINE void reader_start(Reader *reader, const Rules *rules, Text text, size_t start, bool literal,
                                uint8_t wanted_diacritic) {
    scanner_aim(&reader->scanner, rules, text, true);
    reader->scanner.index = start;
    reader->literal = literal;
    reader->wanted_diacritic = wanted_diacritic;
    reader->counted_start = NOWHERE;
    reader->is_ahead = false;
    reader->members_left = 0;
}

/* Whether a rule that starts at this unit takes it alone, and opens a token. If so, `*lead` is its `lead_of`. */
ALWAYS_INLINE bool is_solid(const Rules *rules, Text text, size_t index, uint16_t *lead) {
    uint16_t unit = unit_at(text, index);
    Weight cell = rules->cells[unit];
    *lead = (uint16_t)(cell.script | cell.primary << 8);
    if (cell.case_bits <= CELL_CASE_BITS) return true;
    if (may_contract(rules, text, index, cell)) return false;
    if (cell.script) return true;
    Weight raw = rules->weights[unit];
    *lead = (uint16_t)(raw.primary | masked(rules, raw).diacritic << 8);
    return raw.script == EXTENSION_A && !(rules->digits && rules->digits[unit]);
}

/* Two bytes that tell most tokens apart: the first two primaries, or those after the prefix of script 5. */
static inline uint16_t lead_of(Weights weights) {
    return (uint16_t)(weights.low >> (PRIMARIES_SHIFT + ((uint8_t)(weights.low >> KIND_SHIFT) == 4 ? 16 : 0)));
}

/* Whether a token starts here, whatever stands before. */
ALWAYS_INLINE bool is_fresh_start(const Rules *rules, Text text, size_t index) {
    uint16_t lead;
    /* A plugin's rule for Jamo may read any distance ahead. */
    return rules->jamo && is_solid(rules, text, index, &lead) && !can_follow(rules, unit_at(text, index));
}

/* The next element, of a rule or of an expansion in hand. False if only the reference knows the rule. */
bool read_element(Reader *reader, Element *element);

/* 1 for a token, 0 at the end, or NEEDS_REFERENCE. */
int read_any_token(Reader *reader, Token *token);

/* Those of the solid unit at the scanner's index. */
Weights solid_weights(Reader *reader);

/* As `read_any_token`, but quick for a solid unit that no mark follows. `text` is the reader's, with a constant width.
 */
ALWAYS_INLINE int read_token(Reader *reader, Text text, Token *token) {
    const Rules *rules = reader->scanner.rules;
    size_t index = reader->scanner.index;
    if (reader->is_ahead) return read_any_token(reader, token);
    if (index == text.length) return 0;
    uint16_t lead;
    if (!is_solid(rules, text, index, &lead) || (index + 1 < text.length && !is_solid(rules, text, index + 1, &lead))) {
        return read_any_token(reader, token);
    }
    Weight cell = rules->cells[unit_at(text, index)];
    token->weights = cell.case_bits & CELL_SPECIAL ? solid_weights(reader) : plain_weights(rules, cell);
    token->start = index;
    token->end = (uint8_t)token->weights.low == reader->wanted_diacritic ? index + 1 : NOWHERE;
    reader->scanner.index = index + 1;
    return 1;
}

/* In an order of units, each is a token. */
ALWAYS_INLINE int read_unit(Reader *reader, Text text, Token *token) {
    size_t index = reader->scanner.index;
    if (index == text.length) return 0;
    *token = (Token){{(uint64_t)upper_at(reader->scanner.rules, text, index) << PRIMARIES_SHIFT, 0}, index, index + 1};
    reader->scanner.index = index + 1;
    return 1;
}

#endif
