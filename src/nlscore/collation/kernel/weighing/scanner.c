#include "scanner.h"

#include "jamo.h"

enum { VOWEL_BITS = 0x87, LONGEST_NUMBER = 19, NUMBER_OFFSET = 2, JAMO_BLOCK = 0x11 };

static inline void put(Run *run, unsigned byte) {
    *run->end++ = (uint8_t)byte;
}

static inline void put_primary(Scanner *scanner, uint8_t script, uint8_t primary) {
    put(&scanner->primaries, scanner->rules->script_map[script]);
    put(&scanner->primaries, primary);
}

static inline void put_diacritic(Scanner *scanner, uint8_t weight) {
    put(&scanner->diacritics, weight);
    if (weight > MIN_WEIGHT) scanner->diacritics_matter_to = scanner->diacritics.end;
}

static inline void put_case(Scanner *scanner, uint8_t weight) {
    put(&scanner->cases, weight);
    if (weight > MIN_WEIGHT) scanner->cases_matter_to = scanner->cases.end;
}

static inline void plain(Scanner *scanner, Weight weight) {
    put_primary(scanner, weight.script, weight.primary);
    if (scanner->rules->script_traits[weight.script] & THREE_BYTES) put(&scanner->primaries, weight.diacritic);
    else put_diacritic(scanner, weight.diacritic);
    put_case(scanner, weight.case_bits);
}

static void combining_mark(Scanner *scanner, Weight mark) {
    uint8_t before = run_size(scanner->diacritics) ? *--scanner->diacritics.end : 0;
    put_diacritic(scanner, (uint8_t)(before + mark.diacritic));
}

void weigh_member(Scanner *scanner, Weight member) {
    if (!scanner->comparing || member.script > NONSPACE_MARK) plain(scanner, member);
    else if (member.script == NONSPACE_MARK) combining_mark(scanner, member);
}

static void expansion(Scanner *scanner, Weight weight) {
    Weight members[LONGEST_EXPANSION];
    size_t count = expand(scanner->rules, weight, members);
    for (size_t i = 0; i < count; i++) weigh_member(scanner, masked(scanner->rules, members[i]));
}

static void script5(Scanner *scanner, Weight weight) {
    put_primary(scanner, scanner->rules->script5_prefix[0], scanner->rules->script5_prefix[1]);
    put(&scanner->primaries, weight.primary);
    put(&scanner->primaries, weight.diacritic);
    put_diacritic(scanner, MIN_WEIGHT);
    put_case(scanner, MIN_WEIGHT);
}

static bool punctuation(Scanner *scanner, Weight raw) {
    const Rules *rules = scanner->rules;
    if (rules->punctuation == PUNCTUATION_BY_REFERENCE) return false;
    Weight weight = masked(rules, raw);
    bool keeps_width = rules->punctuation == PUNCTUATION_NEW_KEEPING_WIDTH && !scanner->comparing;
    if (keeps_width && !(rules->script_traits[raw.script] & FLAT_CASE)) weight.case_bits |= raw.case_bits & WIDTH_BIT;
    bool old = rules->punctuation == PUNCTUATION_OLD;
    size_t pairs = run_size(scanner->primaries) / 2;
    uint16_t position = (uint16_t)(old ? 0x8000 | (4 * pairs + 7) : 0xFFFF - pairs);
    put(&scanner->punctuation, position >> 8);
    put(&scanner->punctuation, position);
    put(&scanner->punctuation, old ? weight.script : weight.primary);
    put(&scanner->punctuation, old ? weight.primary : weight.case_bits | weight.diacritic << 3);
    return true;
}

static inline void kana(Scanner *scanner, uint8_t primary, uint8_t diacritic, uint8_t case_bits, uint8_t mark) {
    put_kana_entries(scanner, case_bits & scanner->rules->case_mask, mark);
    put_primary(scanner, KANA, primary);
    put_diacritic(scanner, diacritic);
    put_case(scanner, MIN_WEIGHT);
}

/* The end of the longest contraction at `index`, or 0 if there is none. */
static size_t contraction(const Scanner *scanner, size_t index, Weight *weight) {
    size_t end = 0;
    for (uint32_t parent = 0; index < scanner->text.length;) {
        const Node *node = find_node(scanner->rules, parent, unit_at(scanner->text, index++));
        if (!node->used) break;
        if (node->is_complete) {
            end = index;
            *weight = node->weight;
        }
        parent = node_id(scanner->rules, node);
    }
    return end;
}

/* Whether the unit at `index` ends a surrogate pair that is a contraction without weight. */
static bool ends_weightless_pair(const Scanner *scanner, size_t index) {
    Weight pair;
    return Py_UNICODE_IS_LOW_SURROGATE(unit_at(scanner->text, index))
        && contraction(scanner, index - 1, &pair) == index + 1 && pair.script == UNSORTABLE;
}

/* What the mark at `index` repeats: an unsortable weight where there is nothing. */
static Weight repeated(Scanner *scanner, size_t index) {
    for (size_t earlier = index; earlier-- > scanner->last_repeat;) {
        if (earlier > scanner->last_repeat && ends_weightless_pair(scanner, earlier)) {
            earlier--;
            continue;
        }
        Weight weight = scanner->rules->weights[unit_at(scanner->text, earlier)];
        if (weight.script > NONSPACE_MARK && !is_repeating(weight)) {
            scanner->repeated = weight;
            break;
        }
    }
    scanner->last_repeat = index;
    return scanner->repeated;
}

static void repeat_mark(Scanner *scanner, size_t index, Weight mark) {
    uint8_t diacritic = masked(scanner->rules, mark).diacritic;
    Weight before = repeated(scanner, index);
    if (before.script == UNSORTABLE || before.script == EXPANSION) {
        put(&scanner->primaries, 0xFF);
        put(&scanner->primaries, 0xFF);
    } else if (before.script != KANA_SPECIAL) {
        put_primary(scanner, before.script, before.primary);
        if (scanner->rules->script_traits[before.script] & THREE_BYTES) put(&scanner->primaries, before.diacritic);
        put_diacritic(scanner, diacritic);
        put_case(scanner, MIN_WEIGHT);
    } else if (mark.primary == LONG_VOWEL) {
        uint8_t case_bits = (uint8_t)((before.case_bits & ~WIDTH_BIT) | (mark.case_bits & WIDTH_BIT));
        kana(scanner, before.primary & VOWEL_BITS, diacritic, case_bits, LONG_VOWEL_MARK);
    } else {
        kana(scanner, before.primary, diacritic, before.case_bits, REPEAT_MARK);
    }
}

/* The value of a unit as a digit of the script whose zero is given, or 10 and above if it is none. */
static inline unsigned digit_at(const Scanner *scanner, size_t index, uint16_t zero) {
    return (unsigned)unit_at(scanner->text, index) - zero;
}

static void number(Scanner *scanner, Weight first) {
    size_t start = scanner->index, end = start, significant = start;
    uint16_t unit = unit_at(scanner->text, start), zero = (uint16_t)(unit + 1 - scanner->rules->digits[unit]);
    while (end < scanner->text.length && end - start < LONGEST_NUMBER && digit_at(scanner, end, zero) < 10) end++;
    while (significant < end && digit_at(scanner, significant, zero) == 0) significant++;
    Run *out = &scanner->primaries;
    put(out, 0x0D);
    put(out, 0x02);
    put(out, NUMBER_OFFSET + (unsigned)(end - significant));
    unsigned high = NUMBER_OFFSET;
    for (size_t at = significant; at < end; at++) {
        unsigned nibble = NUMBER_OFFSET + digit_at(scanner, at, zero);
        if ((end - at) % 2) put(out, high << 4 | nibble);
        high = nibble;
    }
    put(out, 0xFE - (unsigned)(significant - start));
    put_diacritic(scanner, first.diacritic);
    put_case(scanner, first.case_bits);
    scanner->index = end;
    scanner->numbers_left--;
}

static bool jamo(Scanner *scanner) {
    if (!scanner->rules->jamo) return false;
    JamoWeights read = weigh_jamo(scanner->rules, scanner->text, scanner->index, scanner->primaries.end);
    scanner->index = read.end;
    scanner->primaries.end += read.size;
    if (read.has_lower_weights) {
        put(&scanner->diacritics, MIN_WEIGHT);
        put(&scanner->cases, MIN_WEIGHT);
    }
    return true;
}

/* Weighs the units from the scanner's index to `end`, which have the weight `raw`. */
ALWAYS_INLINE bool weigh(Scanner *scanner, size_t end, Weight raw) {
    const Rules *rules = scanner->rules;
    size_t start = scanner->index;
    Weight weight = masked(rules, raw);
    scanner->index = end;
    switch (raw.script) {
    case UNSORTABLE: return true;
    case NONSPACE_MARK: combining_mark(scanner, weight); return true;
    case EXPANSION: expansion(scanner, raw); return true;
    case EXTENSION_A: script5(scanner, weight); return true;
    case KANA_SPECIAL:
        if (is_repeating(raw)) repeat_mark(scanner, start, raw);
        else kana(scanner, raw.primary, weight.diacritic, raw.case_bits, PLAIN_KANA);
        return true;
    }
    if (raw.script >= PUNCTUATION && raw.script <= rules->last_symbol_script) {
        if (rules->ignore_symbols) return true;
        if (raw.script == PUNCTUATION && !rules->string_sort) return punctuation(scanner, raw);
    }
    plain(scanner, weight);
    return true;
}

static bool is_doubled(const Scanner *scanner, Weight raw) {
    const Rules *rules = scanner->rules;
    Weight own = masked(rules, raw), next = masked(rules, rules->weights[unit_at(scanner->text, scanner->index + 1)]);
    return memcmp(&own, &next, sizeof own) == 0;
}

ALWAYS_INLINE Lookup look_up_inline(Scanner *scanner) {
    const Rules *rules = scanner->rules;
    size_t index = scanner->index;
    uint16_t unit = unit_at(scanner->text, index);
    Lookup found = {0, rules->weights[unit]};
    scanner->doubled = false;
    if (may_contract(rules, scanner->text, index, rules->cells[unit])) {
        scanner->doubled = rules->double_contractions && is_doubled(scanner, found.weight)
                        && contraction(scanner, index + 1, &found.weight);
        found.end = scanner->doubled ? index + 1 : contraction(scanner, index, &found.weight);
    }
    return found;
}

Lookup look_up(Scanner *scanner) {
    return look_up_inline(scanner);
}

bool weigh_found(Scanner *scanner, Lookup found) {
    const Rules *rules = scanner->rules;
    if (!found.end && found.weight.script == JAMO_SPECIAL) return jamo(scanner);
    if (!found.end && rules->digits && rules->digits[unit_at(scanner->text, scanner->index)]
        && found.weight.script == rules->last_symbol_script + 1 && scanner->numbers_left) {
        number(scanner, masked(rules, found.weight));
        return true;
    }
    return weigh(scanner, found.end ? found.end : scanner->index + 1, found.weight);
}

bool scan_element(Scanner *scanner) {
    return weigh_found(scanner, look_up_inline(scanner));
}

bool scan_special(Scanner *scanner, size_t stop) {
    if (unit_at(scanner->text, scanner->index) >> 8 == JAMO_BLOCK && scanner->rules->jamo) {
        ModernRun run = weigh_modern_jamo(scanner->rules, scanner->text, scanner->index, stop, scanner->primaries.end);
        scanner->index = run.end;
        scanner->primaries.end += run.size;
        scanner->diacritics.end = (uint8_t *)memset(scanner->diacritics.end, MIN_WEIGHT, run.elements) + run.elements;
        scanner->cases.end = (uint8_t *)memset(scanner->cases.end, MIN_WEIGHT, run.elements) + run.elements;
        if (run.elements) return true;
    }
    return scan_element(scanner);
}
