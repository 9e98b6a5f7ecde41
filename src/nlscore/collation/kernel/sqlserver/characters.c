#include "characters.h"

#include "../weighing/scanner.h"

/* From the lowest byte, a token has the diacritic weight, the case, the kana entries, the kind, and up to four primary bytes.
   The kind is the count of those bytes, or this. A mark that opens a text has none. */
enum { PUNCTUATION_KIND = 5, LONGEST_PRIMARY = 4, HAS_CASE = 0x40 };
/* More than any one rule adds to a level. */
enum { MOST_PER_RULE = 4 * LONGEST_EXPANSION };

static inline Token token_of(const Rules *rules, uint32_t primary, size_t kind, const uint8_t *diacritic, const uint8_t *case_bits) {
    Token token = (Token)primary << 32 | (Token)kind << 24;
    if (diacritic && rules->has_diacritics) token |= *diacritic;
    if (case_bits && rules->has_cases) token |= (Token)(HAS_CASE | (*case_bits & CELL_CASE_BITS)) << 8;
    return token;
}

static inline uint32_t big_endian(const uint8_t *bytes, size_t size) {
    uint32_t value = 0;
    for (size_t i = 0; i < size; i++) value = value << 8 | bytes[i];
    return value;
}

static inline void add_mark(Reading *reading, size_t first, uint8_t mark) {
    if (reading->count == first) reading->tokens[reading->count++] = 0;
    Token *last = &reading->tokens[reading->count - 1];
    *last = (*last & ~(Token)0xFF) | (uint8_t)(*last + mark);
}

/* Adds what the scanner's last rule gave. Its first diacritic weight is the sum of the marks that it opened with. */
static bool add_tokens(const Scanner *scanner, Reading *reading, size_t first) {
    const Rules *rules = scanner->rules;
    const uint8_t *primaries = scanner->primaries.start, *diacritics = scanner->diacritics.start + 1, *kana = scanner->kana.start;
    size_t size = run_size(scanner->primaries), members = run_size(scanner->cases);
    size_t with_diacritic = run_size(scanner->diacritics) - 1;
    uint8_t mark = rules->has_diacritics ? diacritics[-1] : 0;
    if (mark && size && with_diacritic != members) return false;
    if (mark) add_mark(reading, first, mark);
    if (run_size(scanner->punctuation)) {
        reading->tokens[reading->count++] = token_of(rules, big_endian(scanner->punctuation.start + 2, 2), PUNCTUATION_KIND, NULL, NULL);
    } else if (members > 1) {
        if (size != 2 * members || with_diacritic != members) return false;
        for (size_t i = 0; i < members; i++) {
            reading->tokens[reading->count++] = token_of(rules, big_endian(primaries + 2 * i, 2), 2, diacritics + i, scanner->cases.start + i);
        }
    } else if (size) {
        if (size > LONGEST_PRIMARY) return false;
        Token token = token_of(rules, big_endian(primaries, size), size, with_diacritic ? diacritics : NULL, members ? scanner->cases.start : NULL);
        if (run_size(scanner->kana)) {
            token |= (Token)((kana[0] & SIZE_BIT) | kana[1] << 2 | (kana[2] & KANA_TYPE_BIT) | (kana[3] & WIDTH_BIT)) << 16;
        }
        reading->tokens[reading->count++] = token;
    }
    return true;
}

/* Appends the tokens of a text. With `characters`, whose text it is, it also lists the bounds that it shows. */
static bool weigh(const Rules *rules, Text text, Reading *reading, const Characters *characters) {
    uint8_t levels[5][MOST_PER_RULE];
    Scanner scanner;
    scanner_start(&scanner, rules, slice(text, 0, 0), true, levels[0], levels[1]);
    scanner.text = text;
    size_t first = reading->count, number = 1;
    for (bool follows_doubling = false; scanner.index < text.length; follows_doubling = scanner.doubled) {
        size_t start = scanner.index, before = reading->count;
        levels[1][0] = 0;
        scanner.primaries = (Run){levels[0], levels[0]};
        scanner.diacritics = (Run){levels[1], levels[1] + 1};
        scanner.cases = (Run){levels[2], levels[2]};
        scanner.kana = (Run){levels[3], levels[3]};
        scanner.punctuation = (Run){levels[4], levels[4]};
        if (!scan_element(&scanner) || !add_tokens(&scanner, reading, first)) return false;
        if (!characters || reading->count == before) continue;
        for (size_t token = before; token < reading->count; token++) reading->starts[token] = reading->ends[token] = NO_CHARACTER;
        while (number < characters->count && characters->bounds[number] < start) number++;
        if (follows_doubling || number >= characters->count || characters->bounds[number] != start) continue;
        reading->ends[before] = (uint32_t)number;
        bool repeats = scanner.index == start + 1 && !scanner.doubled && is_repeating(rules->weights[unit_at(text, start)]);
        if (!repeats) reading->starts[before] = (uint32_t)number;
    }
    return true;
}

static bool is_base(const Rules *rules, uint16_t unit) {
    Weight members[LONGEST_EXPANSION], weight = rules->weights[unit];
    if (weight.script != EXPANSION) return weight.script > NONSPACE_MARK;
    for (size_t count = expand(rules, weight, members); count--;) {
        if (members[count].script > NONSPACE_MARK) return true;
    }
    return false;
}

static bool cut(const Rules *rules, bool joins_pairs, Characters *out) {
    Text text = out->text;
    size_t count = 0;
    for (size_t at = 0; at < text.length; at++) {
        if (!is_base(rules, unit_at(text, at)) || (joins_pairs && ends_pair(text, at))) continue;
        if (!count && at) {
            /* What stands before the first base is a character if it weighs anything, and else joins the next. */
            if (!weigh(rules, slice(text, 0, at), &out->whole, NULL)) return false;
            count = out->whole.count > 0;
        }
        out->bounds[count++] = (uint32_t)at;
    }
    if (!count) {
        if (!weigh(rules, text, &out->whole, NULL)) return false;
        count = out->whole.count > 0;
    }
    out->bounds[count] = (uint32_t)text.length;
    out->bounds[0] = 0;
    out->count = count;
    out->whole.count = 0;
    return true;
}

static bool read_apart(const Rules *rules, Characters *out) {
    const Reading *whole = &out->whole;
    Reading *apart = &out->apart;
    memset(out->shown, 0, out->count + 1);
    for (size_t token = 0; token <= whole->count; token++) {
        if (whole->starts[token] != NO_CHARACTER) out->shown[whole->starts[token]] |= STARTS_WHOLE;
        if (whole->ends[token] != NO_CHARACTER) out->shown[whole->ends[token]] |= ENDS_WHOLE;
    }
    apart->starts[0] = 0;
    for (size_t number = 0; number < out->count; number++) {
        size_t before = apart->count;
        if (!weigh(rules, slice(out->text, out->bounds[number], out->bounds[number + 1]), apart, NULL)) return false;
        while (++before < apart->count) apart->starts[before] = NO_CHARACTER;
        apart->starts[apart->count] = (uint32_t)number + 1;
    }
    return true;
}

static bool read_marked_units(const Rules *rules, bool joins_pairs, Scratch *room, Characters *out) {
    size_t bounds = out->text.length + 1, most = out->text.length * rules->widest + 2;
    Token *tokens = most < NO_CHARACTER ? scratch_take(room, most * (2 * sizeof(Token) + 3 * sizeof(uint32_t)) + bounds * (sizeof(uint32_t) + 3)) : NULL;
    if (!tokens) return false;
    uint32_t *places = (uint32_t *)(tokens + 2 * most);
    Reading *whole = &out->whole;
    *whole = (Reading){tokens, 0, places, places + most};
    out->bounds = places + 3 * most;
    out->shown = (uint8_t *)(out->bounds + bounds);
    out->spare = out->shown + bounds;
    if (!cut(rules, joins_pairs, out) || !weigh(rules, out->text, whole, out)) return false;
    whole->starts[whole->count] = NO_CHARACTER;
    whole->ends[whole->count] = (uint32_t)out->count;
    whole->starts[0] = 0;
    size_t shown = 0;
    for (size_t token = 0; token <= whole->count; token++) shown += whole->starts[token] != NO_CHARACTER;
    if (shown >= out->count) return true;
    out->apart = (Reading){tokens + most, 0, places + 2 * most, places + 2 * most};
    return read_apart(rules, out);
}

/* Most texts have one token and one character for each unit. False if this one may not. */
ALWAYS_INLINE bool read_plain_cells(const Rules *rules, Text text, Token *tokens) {
    Token mask = ~(Token)0xFFFF | (rules->has_diacritics ? 0xFF : 0) | (rules->has_cases ? 0xFF00 : 0);
    for (size_t at = 0; at < text.length; at++) {
        uint16_t unit = unit_at(text, at);
        Weight cell = rules->cells[unit];
        if (cell.case_bits & CELL_SPECIAL || is_surrogate(unit) || may_contract(rules, text, at, cell)) return false;
        Token lower = (Token)(HAS_CASE | cell.case_bits) << 8 | cell.diacritic;
        tokens[at] = ((Token)(cell.script << 8 | cell.primary) << 32 | (Token)2 << 24 | lower) & mask;
    }
    return true;
}

bool read_characters(const Rules *rules, Text text, bool joins_pairs, Scratch *units, Scratch *room, Characters *out) {
    Token *tokens = scratch_take(room, text.length * sizeof(Token) + 2 * (text.length + 1));
    if (!tokens) return false;
    out->text = text;
    out->count = text.length;
    out->bounds = NULL;
    out->whole = (Reading){tokens, text.length, NULL, NULL};
    out->apart.tokens = NULL;
    out->spare = (uint8_t *)(tokens + text.length);
    bool weighs = rules->layout->weighs;
    if (weighs && read_plain_cells(rules, text, tokens)) return true;
    if (!store(varchar_of(rules), &out->text, 0, units)) return false;
    if (weighs) return read_marked_units(rules, joins_pairs, room, out);
    for (size_t at = 0; at < text.length; at++) {
        Ranks ranks = ((const Ranked *)rules->extra)->units[unit_at(out->text, at)];
        tokens[at] = (Token)ranks.rank << 16 | (Token)ranks.variant << 8 | ranks.second_rank;
    }
    return true;
}
