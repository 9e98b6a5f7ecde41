#include "characters.h"

/* Appends the tokens of a text. With `characters`, whose text it is, it also lists the bounds that it shows. */
static bool weigh(const Rules *rules, Text text, Reading *reading, const Characters *characters) {
    Reader reader;
    Element element;
    reader_start(&reader, rules, text, 0, false, 0);
    size_t first = reading->count, number = 1;
    for (bool follows_doubling = false; reader.scanner.index < text.length; follows_doubling = !element.ends_rule) {
        size_t before = reading->count;
        do {
            if (!read_element(&reader, &element)) return false;
            uint8_t mark = element.is_mark ? (uint8_t)element.weights.low : 0;
            if (mark && reading->count > first) {
                Weights *last = &reading->tokens[reading->count - 1];
                last->low = (last->low & ~(uint64_t)DIACRITIC_BYTE) | (uint8_t)(last->low + mark);
            } else if (element.is_mark ? mark : element.counts) {
                reading->tokens[reading->count++] = element.weights;
            }
        } while (reader.members_left);
        if (!characters || reading->count == before) continue;
        for (size_t token = before; token < reading->count; token++)
            reading->starts[token] = reading->ends[token] = NO_CHARACTER;
        while (number < characters->count && characters->bounds[number] < element.start) number++;
        if (number >= characters->count || characters->bounds[number] != element.start) continue;
        if (!follows_doubling) reading->ends[before] = (uint32_t)number;
        if (!element.repeats) reading->starts[before] = (uint32_t)number;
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

/* Sets the byte of each unit that goes on with a contraction. A surrogate pair has its own rule. */
static bool mark_contracted(const Rules *rules, Text text, uint8_t *is_contracted) {
    memset(is_contracted, 0, text.length);
    size_t at = 0;
    while (at < text.length && !may_contract(rules, text, at, rules->cells[unit_at(text, at)])) at++;
    if (at == text.length) return true;
    Reader reader;
    Element element;
    for (reader_start(&reader, rules, text, 0, false, 0); reader.members_left || reader.scanner.index < text.length;) {
        if (!read_element(&reader, &element)) return false;
        for (at = element.start + 1; element.contracts && at < element.end; at++)
            is_contracted[at] = !ends_pair(text, at);
    }
    return true;
}

static bool cut(const Rules *rules, bool joins_pairs, Characters *out) {
    Text text = out->text;
    size_t count = 0;
    uint8_t *is_contracted = out->spare;
    if (!mark_contracted(rules, text, is_contracted)) return false;
    for (size_t at = 0; at < text.length; at++) {
        if (is_contracted[at] || !is_base(rules, unit_at(text, at)) || (joins_pairs && ends_pair(text, at))) continue;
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
    size_t size = most * (2 * sizeof(Weights) + 3 * sizeof(uint32_t)) + bounds * (sizeof(uint32_t) + 3);
    Weights *tokens = most < NO_CHARACTER ? scratch_take(room, size) : NULL;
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
ALWAYS_INLINE bool read_plain_cells(const Rules *rules, Text text, Weights *tokens) {
    for (size_t at = 0; at < text.length; at++) {
        uint16_t unit = unit_at(text, at);
        Weight cell = rules->cells[unit];
        if (cell.case_bits & CELL_SPECIAL || is_surrogate(unit) || may_contract(rules, text, at, cell)) return false;
        tokens[at] = plain_weights(rules, cell);
    }
    return true;
}

bool read_characters(const Rules *rules, Text text, bool joins_pairs, Scratch *units, Scratch *room, Characters *out) {
    Weights *tokens = scratch_take(room, text.length * sizeof(Weights) + 2 * (text.length + 1));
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
    for (size_t at = 0; at < text.length; at++) tokens[at] = (Weights){upper_at(rules, out->text, at), 0};
    return true;
}
