#include "matching.h"

enum { COMMON_SECONDARY = 0x20, COMMON_TERTIARY = 0x02 };
enum { STEPS_A_CHARACTER = 4 };

/* The text, less the non-starters that discontiguous contractions have taken out of it.
   The arrays are indexed by class, and are set only where the text has marks. */
typedef struct {
    const Nfd *nfd;
    size_t taken_up_to[CLASS_MASK + 1], class_ends[CLASS_MASK + 1];
} Remainder;

/* The rows of the contractions that start with the `depth` characters read so far. */
typedef struct {
    size_t first, end, depth;
} Candidates;

static inline size_t first_from(const Remainder *rest, size_t index) {
    uint32_t class;
    while ((class = class_of(rest->nfd->at[index])) && index < rest->taken_up_to[class])
        index = rest->taken_up_to[class];
    return index;
}

/* The index after all that the non-starter at `index` blocks (D34). */
static size_t end_of_class(Remainder *rest, size_t index) {
    uint32_t class = class_of(rest->nfd->at[index]);
    size_t end = Py_MAX(index, rest->class_ends[class]);
    while (class_of(rest->nfd->at[end]) == class) end++;
    return rest->class_ends[class] = end;
}

static inline const uint32_t *row_at(const Tables *tables, size_t row) {
    return tables->contractions.at + row * (tables->longest + 1);
}

static size_t first_at_least(const Tables *tables, Candidates rows, uint32_t cell) {
    while (rows.first < rows.end) {
        size_t middle = rows.first + (rows.end - rows.first) / 2;
        if (row_at(tables, middle)[rows.depth] < cell) rows.first = middle + 1;
        else rows.end = middle;
    }
    return rows.first;
}

static Candidates narrowed(const Tables *tables, Candidates rows, uint32_t item) {
    if (rows.depth == tables->longest) return (Candidates){0, 0, rows.depth};
    uint32_t cell = code_point_of(item) + 1;
    return (Candidates){first_at_least(tables, rows, cell), first_at_least(tables, rows, cell + 1), rows.depth + 1};
}

/* The mapping of exactly the characters read, or zero. Its row sorts before the longer ones. */
static uint32_t exact_mapping(const Tables *tables, Candidates rows) {
    if (rows.first >= rows.end) return 0;
    const uint32_t *row = row_at(tables, rows.first);
    return rows.depth == tables->longest || !row[rows.depth] ? row[tables->longest] : 0;
}

/* S2.1 to S2.1.3. Moves `*last` to the end of the contiguous part. Returns zero for no contraction. */
static uint32_t match_contraction(Remainder *rest, const Tables *tables, size_t *last) {
    const uint32_t *text = rest->nfd->at;
    Candidates all = {0, tables->contractions.length / (tables->longest + 1), 0};
    Candidates matched = narrowed(tables, all, text[*last]), rows = matched;
    uint32_t mapping = 0;
    size_t index = *last;
    while (rows.first < rows.end && (index = first_from(rest, index + 1)) < rest->nfd->length) {
        rows = narrowed(tables, rows, text[index]);
        if (exact_mapping(tables, rows)) {
            matched = rows;
            mapping = exact_mapping(tables, rows);
            *last = index;
        }
    }
    for (index = first_from(rest, *last + 1); class_of(text[index]); index = first_from(rest, index)) {
        rows = narrowed(tables, matched, text[index]);
        if (exact_mapping(tables, rows)) {
            matched = rows;
            mapping = exact_mapping(tables, rows);
            rest->taken_up_to[class_of(text[index])] = index + 1;
        } else {
            index = end_of_class(rest, index);
        }
    }
    return mapping;
}

static inline bool may_continue(const Tables *tables, uint32_t item) {
    return class_of(item) || trie_get(&tables->mappings, item) & CONTINUES_CONTRACTION;
}

static inline bool add_primary(Levels *levels, uint16_t primary) {
    return levels_add(levels, (Element){primary, 0, 0, false});
}

static inline bool add_opening(Levels *levels, uint16_t primary) {
    return levels_add(levels, (Element){primary, COMMON_SECONDARY, COMMON_TERTIARY, false});
}

/* S2.2, and section 10.1.3 for a character without an entry. */
static inline bool add_mapping(Levels *levels, const Tables *tables, uint32_t mapping, uint32_t code_point) {
    size_t first = mapping >> INDEX_SHIFT, count = mapping & COUNT_MASK;
    if (!count) {
        const uint32_t *rule = tables->implicit_rules.at + 2 * first;
        return add_opening(levels, high_weight(code_point - rule[1], rule[0]))
            && add_primary(levels, low_weight(code_point - rule[1]));
    }
    for (size_t i = first; i < first + count; i++)
        if (!levels_add(levels, tables->elements[i])) return false;
    return true;
}

/* A digit's value plus one, or zero. */
static inline uint16_t digit_weight(const Tables *tables, const Nfd *nfd, size_t index) {
    if (index == nfd->length) return 0;
    return trie_get(&tables->properties, code_point_of(nfd->at[index])) >> DIGIT_SHIFT & DIGIT_MASK;
}

/* Moves `*last` from the first digit of a number to its last. */
static bool add_number(Levels *levels, const Tables *tables, const Nfd *nfd, size_t *last) {
    size_t start = *last, end;
    while (digit_weight(tables, nfd, start) == 1) start++;
    for (end = start; digit_weight(tables, nfd, end); end++) continue;
    *last = end - 1;
    bool added = add_opening(levels, levels->settings->number_primary) && add_primary(levels, 0xFFFF)
              && add_primary(levels, high_weight(end - start, 1)) && add_primary(levels, low_weight(end - start));
    for (size_t i = start; added && i < end; i++) added = add_primary(levels, digit_weight(tables, nfd, i));
    return added;
}

bool add_elements_of_text(Levels *levels, const Tables *tables, const Nfd *nfd) {
    Remainder rest;
    if (nfd->has_marks) memset(&rest, 0, sizeof rest);
    rest.nfd = nfd;
    Watch watch = {0};
    for (size_t index = 0; index < nfd->length; index = first_from(&rest, index + 1)) {
        if (must_stop(&watch, STEPS_A_CHARACTER)) return false;
        if (levels->settings->number_primary && digit_weight(tables, nfd, index)) {
            if (!add_number(levels, tables, nfd, &index)) return false;
            continue;
        }
        uint32_t code_point = code_point_of(nfd->at[index]), contraction = 0;
        uint32_t mapping = trie_get(&tables->mappings, code_point);
        if (mapping & STARTS_CONTRACTION && may_continue(tables, nfd->at[index + 1]))
            contraction = match_contraction(&rest, tables, &index);
        if (!add_mapping(levels, tables, contraction ? contraction : mapping, code_point)) return false;
    }
    return true;
}
