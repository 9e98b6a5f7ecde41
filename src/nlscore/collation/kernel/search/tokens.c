#include "tokens.h"

/* A token's kind is the count of its primary bytes, plus one of these. */
enum { WITH_KANA = 0x10, OF_PUNCTUATION = 0x20, OF_REPEAT_MARK = 0x40 };
enum { BYTES_IN_LOW = 5, MOST_BYTES = BYTES_IN_LOW + 8 };

ALWAYS_INLINE Weights packed(unsigned kind, const uint8_t *bytes, size_t size) {
    Weights weights = {(kind + size) << KIND_SHIFT, 0};
    /* Only the longest numbers have more, and all numbers start alike. */
    if (size > MOST_BYTES) bytes += size - MOST_BYTES, size = MOST_BYTES;
    for (size_t i = 0; i < size && i < BYTES_IN_LOW; i++)
        weights.low |= (uint64_t)bytes[i] << (PRIMARIES_SHIFT + 8 * i);
    for (size_t i = BYTES_IN_LOW; i < size; i++) weights.high |= (uint64_t)bytes[i] << 8 * (i - BYTES_IN_LOW);
    return weights;
}

static inline void empty_levels(Reader *reader) {
    Scanner *scanner = &reader->scanner;
    scanner->primaries = (Run){reader->primaries, reader->primaries};
    scanner->diacritics = (Run){&reader->diacritic, scanner->diacritics_matter_to = &reader->diacritic};
    scanner->cases = (Run){&reader->case_bits, scanner->cases_matter_to = &reader->case_bits};
    scanner->kana = (Run){reader->kana, reader->kana};
    scanner->punctuation = (Run){reader->punctuation, reader->punctuation};
}

/* Takes the element's weights from what the scanner has just written. */
ALWAYS_INLINE void collect(Reader *reader, Element *element) {
    const Scanner *scanner = &reader->scanner;
    size_t size = run_size(scanner->primaries);
    bool has_diacritic = scanner->rules->has_diacritics && run_size(scanner->diacritics);
    if (run_size(scanner->punctuation)) {
        element->weights = packed(OF_PUNCTUATION, reader->punctuation, PUNCTUATION_ENTRY);
    } else if (run_size(scanner->kana)) {
        memcpy(reader->primaries + 2, reader->kana, KANA_GROUPS);
        element->weights = packed(WITH_KANA, reader->primaries, 2 + KANA_GROUPS);
    } else {
        element->weights = packed(0, reader->primaries, size);
    }
    if (has_diacritic) element->weights.low |= reader->diacritic;
    if (scanner->rules->has_cases && run_size(scanner->cases))
        element->weights.low |= (reader->case_bits + 1u) << CASE_SHIFT;
    element->is_mark = has_diacritic && !size;
    element->counts = size || has_diacritic || run_size(scanner->punctuation);
}

Weights solid_weights(Reader *reader) {
    Element element;
    empty_levels(reader);
    scan(&reader->scanner, reader->scanner.index + 1);
    collect(reader, &element);
    return element.weights;
}

bool read_element(Reader *reader, Element *element) {
    Scanner *scanner = &reader->scanner;
    const Rules *rules = scanner->rules;
    Lookup found = {0};
    empty_levels(reader);
    if (!reader->members_left) {
        reader->rule_start = scanner->index;
        found = look_up(scanner);
        if (found.weight.script == EXPANSION) {
            reader->members_left = reader->member_count = expand(rules, found.weight, reader->members);
            scanner->index = found.end ? found.end : scanner->index + 1;
        } else if (!weigh_found(scanner, found)) {
            return false;
        }
    }
    if (reader->members_left)
        weigh_member(scanner, masked(rules, reader->members[reader->member_count - reader->members_left--]));
    collect(reader, element);
    element->start = reader->rule_start;
    element->end = scanner->index;
    element->ends_rule = !reader->members_left && !scanner->doubled;
    element->contracts = found.end != 0;
    element->repeats = !found.end && is_repeating(found.weight);
    if (element->repeats && reader->literal) {
        Weight mark = masked(rules, found.weight);
        element->weights = packed(OF_REPEAT_MARK, (const uint8_t *)&mark, sizeof mark);
    }
    return true;
}

static inline void note_end(const Reader *reader, Token *token, size_t end) {
    if (token->end == NOWHERE && (uint8_t)token->weights.low == reader->wanted_diacritic) token->end = end;
}

int read_any_token(Reader *reader, Token *token) {
    const Scanner *scanner = &reader->scanner;
    Element *element = &reader->ahead;
    bool is_open = false;
    /* Where a match may end, unless a mark comes next. */
    for (size_t end = NOWHERE;; reader->is_ahead = false) {
        if (!reader->is_ahead) {
            uint16_t lead;
            bool is_complete = !reader->members_left
                            && (scanner->index == scanner->text.length
                                || (is_open && is_solid(scanner->rules, scanner->text, scanner->index, &lead)));
            if (is_complete && is_open) note_end(reader, token, end);
            if (is_complete) return is_open;
            if (!read_element(reader, element)) return NEEDS_REFERENCE;
        }
        if (is_open && !element->is_mark) note_end(reader, token, end);
        if (is_open && element->is_mark && !reader->literal) {
            uint8_t sum = (uint8_t)(token->weights.low + element->weights.low);
            token->weights.low = (token->weights.low & ~(uint64_t)DIACRITIC_BYTE) | sum;
        } else if (element->counts) {
            if ((reader->is_ahead = is_open)) return 1;
            bool leans_back = !reader->literal && (element->repeats || element->is_mark);
            bool may_start = element->start != reader->counted_start && !leans_back;
            *token = (Token){element->weights, may_start ? element->start : NOWHERE, NOWHERE};
            is_open = true;
        }
        if (element->counts) reader->counted_start = element->start;
        end = element->ends_rule && reader->counted_start == element->start ? element->end : NOWHERE;
    }
}
