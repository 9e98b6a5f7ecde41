/* The binary orders and the byte orders of varchar. It follows ../ranked.py, whose tables have the page built in. */
#include "layouts.h"

enum { BEFORE_LOWER, AT_END, BEFORE_HIGHER };
enum { LIGATURE_VARIANT = 0xFF };

/* Searches go by units after upper-casing, so that table gets one number for all the units that are equal. */
static bool fold_equal_units(Rules *rules, const Ranked *ranked) {
    if (!rules->upper_case && !(rules->upper_case = allocate(UNIT_COUNT, sizeof(uint16_t)))) return false;
    for (size_t unit = 0; unit < UNIT_COUNT; unit++) {
        Ranks ranks = ranked->units[unit];
        rules->upper_case[unit] = (uint16_t)(ranks.rank | ranks.variant << 8 | (ranks.second_rank != 0) << 14);
    }
    return true;
}

static bool init_ranked(Rules *rules, PyObject *options) {
    Ranked *ranked = rules->extra = allocate(1, sizeof(Ranked));
    if (!ranked || !varchar_init(&ranked->varchar, options)) return false;
    const uint8_t *narrow = table_option(options, "ranks", UNIT_COUNT),
                  *wide = table_option(options, "ranks", 2 * UNIT_COUNT);
    const uint8_t *variants = table_option(options, "variants", UNIT_COUNT);
    const uint8_t *second_ranks = table_option(options, "second_ranks", UNIT_COUNT);
    if (!narrow && !wide)
        return PyErr_SetString(PyExc_ValueError, "`ranks` must have one or two bytes for each unit"), false;
    ranked->wide = wide != NULL;
    ranked->first_by_value = wide && PyDict_GetItemString(options, "first_by_value") == Py_True;
    for (size_t unit = 0; unit < UNIT_COUNT; unit++) {
        Ranks *ranks = &ranked->units[unit];
        if (wide) {
            ranks->rank = (uint16_t)(wide[2 * unit] | wide[2 * unit + 1] << 8);
            ranks->second_rank = ranked->varchar.keeps_pairs && is_surrogate((uint16_t)unit);
        } else {
            *ranks = (Ranks){narrow[unit], variants ? variants[unit] : 0, second_ranks ? second_ranks[unit] : 0};
        }
    }
    return !variants || fold_equal_units(rules, ranked);
}

/* A space has two wide ranks and a ligature two narrow ones with their variants. `_BIN` pads an empty text twice. */
static size_t ranked_key_bound(const Rules *Py_UNUSED(rules), size_t units) {
    return 4 * units + 6;
}

ALWAYS_INLINE uint8_t *put_rank(uint8_t *out, unsigned rank, bool wide) {
    if (wide) *out++ = (uint8_t)(rank >> 8);
    *out = (uint8_t)rank;
    return out + 1;
}

static uint8_t *write_variants(const Ranks *units, Text text, uint8_t *out) {
    uint8_t *end = out;
    for (size_t at = 0; at < text.length; at++) {
        Ranks ranks = units[unit_at(text, at)];
        *out++ = ranks.variant;
        if (ranks.second_rank) *out++ = LIGATURE_VARIANT;
        end = out[-1] ? out : end;
    }
    return end;
}

/* `wide` is a constant, so that each width gets its own loop. `unusual` tells of a variant or a second rank. */
ALWAYS_INLINE uint8_t *write_first_level(const Ranks *units, Text text, uint8_t *out, bool wide, bool *unusual) {
    unsigned space = units[' '].rank, seen = 0;
    for (size_t at = 0; at < text.length;) {
        Ranks ranks = units[unit_at(text, at)];
        if (ranks.rank == space) {
            size_t start = at;
            while (at < text.length && units[unit_at(text, at)].rank == space) at++;
            if (at == text.length) break;
            unsigned mark = units[unit_at(text, at)].rank < space ? BEFORE_LOWER : BEFORE_HIGHER;
            for (; start < at; start++) out = put_rank(put_rank(out, space, wide), mark, wide);
            continue;
        }
        out = put_rank(out, ranks.rank, wide);
        if (!wide && ranks.second_rank) *out++ = ranks.second_rank;
        seen |= ranks.variant | ranks.second_rank;
        at++;
    }
    *unusual = seen;
    return put_rank(put_rank(out, space, wide), AT_END, wide);
}

ALWAYS_INLINE uint8_t *write_levels(const Ranked *ranked, Text text, uint8_t *out, bool *has_surrogates) {
    if (!ranked->wide) {
        bool has_variants;
        out = write_first_level(ranked->units, text, out, false, &has_variants);
        return has_variants ? write_variants(ranked->units, text, out) : out;
    }
    if (ranked->first_by_value) {
        out = put_rank(out, text.length ? unit_at(text, 0) : ' ', true);
        if (text.length) text = slice(text, 1, text.length);
    }
    return write_first_level(ranked->units, text, out, true, has_surrogates);
}

uint8_t *write_ranks(const Ranked *ranked, Text text, uint8_t *out) {
    bool has_surrogates;
    return write_levels(ranked, text, out, &has_surrogates);
}

static uint8_t *write_ranked_key(const Rules *rules, Text text, uint8_t *out, Scratch *scratch) {
    const Ranked *ranked = rules->extra;
    bool has_surrogates = false;
    uint8_t *end = write_levels(ranked, text, out, &has_surrogates);
    if (!has_surrogates) return end;
    /* UTF-8 holds a surrogate only in a pair, which no table by unit can tell. */
    return store(&ranked->varchar, &text, 0, scratch) ? write_ranks(ranked, text, out) : NULL;
}

static int compare_ranked(const Rules *rules, Text a, Text b, Scratch *scratch) {
    const Ranked *ranked = rules->extra;
    size_t shorter = a.length < b.length ? a.length : b.length;
    for (size_t i = 0; i < shorter; i++) {
        Ranks x = ranked->units[unit_at(a, i)], y = ranked->units[unit_at(b, i)];
        if (x.second_rank | y.second_rank) break;
        if (x.rank == y.rank) continue;
        bool is_greater = ranked->first_by_value && !i ? unit_at(a, 0) > unit_at(b, 0) : x.rank > y.rank;
        return 2 * is_greater - 1;
    }
    return compare_by_keys(rules, a, b, scratch);
}

const Layout RANKED_LAYOUT = {
    .name = "ranked",
    .weighs = false,
    .search = SEARCH_BY_UNITS,
    .searches_as_is = is_stored,
    .init = init_ranked,
    .free = free_with_varchar,
    .key_bound = ranked_key_bound,
    .write_key = write_ranked_key,
    .compare = compare_ranked,
};
