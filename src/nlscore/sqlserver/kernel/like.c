/* LIKE. It follows ../like.py: each item carries forward every place that the pattern can have reached. */
#include "like.h"

#include "../../collation/kernel/search/matcher.h"
#include "characters.h"

/* Tokens to look for, and for each start of them the length of its longest border (Knuth, Morris and Pratt). */
typedef struct {
    Weights *tokens;
    uint32_t *borders;
    size_t count;
} Needle;

typedef struct {
    uint8_t *key;
    size_t size;
} Limit;

enum { LATIN1_COUNT = 256 };

typedef enum { ANY_NUMBER, ANY_ONE, LITERAL, CLASS } ItemKind;

typedef struct {
    ItemKind kind;
    Needle whole, apart;
    Limit *limits; /* the low and the high one of each range */
    size_t limit_count;
    bool negated;
    uint8_t *latin1; /* what `holds` gives for each of the first units by itself */
} Item;

typedef struct {
    Item *items;
    size_t count;
    int joins_pairs, spare_spaces;
} Pattern;

/* The bounds from `first` to `last` whose byte in `at` is set. There are none if `first` is above `last`. */
typedef struct {
    uint8_t *at;
    size_t first, last;
} Places;

static inline void reach(Places *places, size_t bound) {
    places->at[bound] = 1;
    if (bound < places->first) places->first = bound;
    if (bound > places->last) places->last = bound;
}

static inline size_t advance(const Needle *needle, size_t matched, Weights token) {
    while (matched && (matched == needle->count || !is_same(needle->tokens[matched], token)))
        matched = needle->borders[matched - 1];
    return matched + is_same(needle->tokens[matched], token);
}

/* With `shown`, only the runs that the whole reading could not give. */
static inline void take_runs(const Reading *reading, const Needle *needle, const uint8_t *shown, const Places *from,
                             Places *to) {
    if (!needle->count) return;
    size_t token = 0, stop = reading->count;
    if (!reading->starts) {
        token = from->first;
        if (from->last + needle->count < stop) stop = from->last + needle->count;
    }
    for (size_t matched = 0; token < stop;) {
        matched = advance(needle, matched, reading->tokens[token++]);
        if (matched < needle->count) continue;
        size_t start = token - matched, end = token;
        if (reading->starts) {
            start = reading->starts[start], end = reading->ends[end];
            if (start == NO_CHARACTER || end == NO_CHARACTER) continue;
        }
        if (start < from->first || start > from->last || !from->at[start]) continue;
        /* Only a doubled contraction has a bound at which a match may start, and not end. */
        if (!shown || (shown[end] != STARTS_WHOLE && !(shown[start] & STARTS_WHOLE && shown[end]))) reach(to, end);
    }
}

/* 0, 1 or NEEDS_REFERENCE. */
static int holds(const Rules *rules, const Item *item, Text character) {
    Scratch room, levels;
    scratch_init(&room);
    scratch_init(&levels);
    uint8_t *key = scratch_take(&room, key_bound(rules, character.length)), *end = NULL;
    if (key)
        end = rules->layout->weighs ? write_unpadded_key(rules, character, key, &levels)
                                    : write_ranks(rules->extra, character, key);
    bool within = false;
    for (size_t i = 0; end && !within && i < item->limit_count; i += 2) {
        const Limit *low = &item->limits[i], *high = low + 1;
        size_t size = (size_t)(end - key);
        within =
            compare_bytes(low->key, low->size, key, size) <= 0 && compare_bytes(key, size, high->key, high->size) <= 0;
    }
    scratch_free(&room);
    scratch_free(&levels);
    return end ? within != item->negated : NEEDS_REFERENCE;
}

static inline int takes(const Rules *rules, const Item *item, Text character, Watch *watch) {
    if (item->kind == ANY_ONE) return 1;
    uint16_t unit = unit_at(character, 0);
    if (character.length == 1 && unit < LATIN1_COUNT) return item->latin1[unit];
    return must_stop(watch, character.length + item->limit_count) ? NEEDS_REFERENCE : holds(rules, item, character);
}

/* With `earliest_will_do` it stops at the first place that it reaches. False if it gives up. */
static bool take_one(const Rules *rules, const Item *item, const Characters *text, const Places *from, Places *to,
                     bool earliest_will_do, Watch *watch) {
    for (size_t at = from->first; at <= from->last && at < text->count; at++) {
        if (!from->at[at]) continue;
        int taken = takes(rules, item, slice(text->text, bound_of(text, at), bound_of(text, at + 1)), watch);
        if (taken == NEEDS_REFERENCE) return false;
        if (taken) reach(to, at + 1);
        if (taken && earliest_will_do) break;
    }
    return true;
}

/* Whether the items from `item` on match the rest of the text from some bound up to `last_start`. */
static int run(const Rules *rules, const Pattern *pattern, const Item *item, const Characters *text, size_t last_start,
               Watch *watch) {
    memset(text->spare, 0, 2 * (text->count + 1));
    Places from = {text->spare, 0, last_start}, to = {text->spare + text->count + 1, 0, 0};
    from.at[0] = 1;
    if (last_start) memset(from.at, 1, last_start + 1);
    for (const Item *end = pattern->items + pattern->count; item < end; item++) {
        if (must_stop(watch, text->count + 1)) return NEEDS_REFERENCE;
        if (item->kind == ANY_NUMBER) {
            if (item + 1 == end) return 1;
            from.last = text->count;
            memset(from.at + from.first, 1, from.last + 1 - from.first);
            continue;
        }
        to.first = SIZE_MAX, to.last = 0;
        if (item->kind == LITERAL) {
            take_runs(&text->whole, &item->whole, NULL, &from, &to);
            if (text->apart.tokens) take_runs(&text->apart, &item->apart, text->shown, &from, &to);
        } else if (!take_one(rules, item, text, &from, &to, item + 1 < end && item[1].kind == ANY_NUMBER, watch)) {
            return NEEDS_REFERENCE;
        }
        if (to.first > to.last) return 0;
        memset(from.at + from.first, 0, from.last + 1 - from.first);
        Places cleared = from;
        from = to;
        to = cleared;
    }
    if (from.last == text->count) return 1;
    size_t unit = bound_of(text, from.last);
    while (pattern->spare_spaces && unit < text->text.length && unit_at(text->text, unit) == ' ') unit++;
    return unit == text->text.length;
}

/* The first bound from which what follows the leading `%` matches, found by halving. */
static int find_start(const Rules *rules, const Pattern *pattern, const Characters *text, Watch *watch, size_t *start) {
    const Item *rest = pattern->items, *end = rest + pattern->count;
    while (rest < end && rest->kind == ANY_NUMBER) rest++;
    size_t low = 0, high = rest == pattern->items || rest == end ? 0 : text->count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        int answer = run(rules, pattern, rest, text, middle, watch);
        if (answer == NEEDS_REFERENCE) return answer;
        if (answer) high = middle;
        else low = middle + 1;
    }
    *start = bound_of(text, low);
    return 1;
}

/* `start` may be NULL. */
static int locate_like(const Rules *rules, const void *memory, Text text, Scratch *scratch, Watch *watch,
                       size_t *start) {
    const Pattern *pattern = memory;
    Scratch units;
    scratch_init(&units);
    Characters characters;
    bool read = read_characters(rules, text, pattern->joins_pairs, &units, scratch, &characters);
    int answer = read ? run(rules, pattern, pattern->items, &characters, 0, watch) : NEEDS_REFERENCE;
    if (answer == 1 && start) answer = find_start(rules, pattern, &characters, watch, start);
    scratch_free(&units);
    return answer;
}

static int test_like(const Rules *rules, const void *pattern, Text text, Scratch *scratch, Watch *watch) {
    return locate_like(rules, pattern, text, scratch, watch, NULL);
}

static void free_like(void *memory) {
    Pattern *pattern = memory;
    for (Item *item = pattern->items; item && item < pattern->items + pattern->count; item++) {
        PyMem_RawFree(item->whole.tokens);
        PyMem_RawFree(item->apart.tokens);
        for (size_t i = 0; i < item->limit_count; i++) PyMem_RawFree(item->limits[i].key);
        PyMem_RawFree(item->limits);
        PyMem_RawFree(item->latin1);
    }
    PyMem_RawFree(pattern->items);
    PyMem_RawFree(pattern);
}

/* The functions that prepare a pattern give false with an exception, or without one if the reference must match it. */

static bool prepare_needle(Needle *needle, const Reading *reading) {
    if (!(needle->tokens = allocate(reading->count + 1, sizeof(Weights) + sizeof(uint32_t)))) return false;
    needle->count = reading->count;
    needle->borders = (uint32_t *)(needle->tokens + needle->count);
    memcpy(needle->tokens, reading->tokens, needle->count * sizeof(Weights));
    for (size_t i = 1; i < needle->count; i++)
        needle->borders[i] = (uint32_t)advance(needle, needle->borders[i - 1], needle->tokens[i]);
    return true;
}

static bool prepare_literal(const Rules *rules, bool joins_pairs, PyObject *literal, Item *item) {
    Workspace workspace;
    Scratch stored;
    workspace_init(&workspace);
    scratch_init(&stored);
    Text text;
    Characters characters;
    item->kind = LITERAL;
    bool prepared = text_of_string(rules, literal, &workspace.units, &text)
                 && read_characters(rules, text, joins_pairs, &stored, &workspace.levels, &characters)
                 && prepare_needle(&item->whole, &characters.whole)
                 && prepare_needle(&item->apart, characters.apart.tokens ? &characters.apart : &characters.whole);
    workspace_free(&workspace);
    scratch_free(&stored);
    return prepared;
}

static bool prepare_limit(Limit *limit, const char *key, Py_ssize_t size) {
    if (!(limit->key = allocate((size_t)size + 1, 1))) return false;
    memcpy(limit->key, key, limit->size = (size_t)size);
    return true;
}

static bool prepare_class(const Rules *rules, PyObject *given, Item *item) {
    PyObject *ranges;
    int negated;
    if (!PyArg_ParseTuple(given, "O!p:class", &PyTuple_Type, &ranges, &negated)) return false;
    size_t count = (size_t)PyTuple_GET_SIZE(ranges);
    if (!(item->limits = allocate(2 * count + 1, sizeof(Limit)))) return false;
    item->kind = CLASS;
    item->negated = negated;
    item->limit_count = 2 * count;
    for (size_t i = 0; i < count; i++) {
        const char *low, *high;
        Py_ssize_t low_size, high_size;
        bool prepared =
            PyArg_Parse(PyTuple_GET_ITEM(ranges, (Py_ssize_t)i), "(y#y#):range", &low, &low_size, &high, &high_size)
            && prepare_limit(&item->limits[2 * i], low, low_size)
            && prepare_limit(&item->limits[2 * i + 1], high, high_size);
        if (!prepared) return false;
    }
    if (!(item->latin1 = allocate(LATIN1_COUNT, 1))) return false;
    for (uint16_t unit = 0; unit < LATIN1_COUNT; unit++) {
        if (PyErr_CheckSignals() < 0) return false;
        item->latin1[unit] = (uint8_t)holds(rules, item, (Text){&unit, 1, true});
    }
    return true;
}

/* A str is a literal, a tuple is a class, `...` is any number of characters and None any one. */
static bool prepare_item(const Rules *rules, bool joins_pairs, PyObject *given, Item *item) {
    if (PyUnicode_Check(given)) return prepare_literal(rules, joins_pairs, given, item);
    if (PyTuple_Check(given)) return prepare_class(rules, given, item);
    if (given != Py_Ellipsis && given != Py_None)
        return PyErr_SetString(PyExc_TypeError, "not an item of a pattern"), false;
    item->kind = given == Py_None ? ANY_ONE : ANY_NUMBER;
    return true;
}

PyObject *kernel_like_matcher(PyObject *self, PyObject *arguments) {
    static const MatcherKind kind = {.test = test_like, .locate = locate_like, .free = free_like};
    const Rules *rules = &((Kernel *)self)->rules;
    PyObject *reference, *items;
    Pattern given;
    if (!PyArg_ParseTuple(arguments, "OO!pp:like_matcher", &reference, &PyTuple_Type, &items, &given.joins_pairs,
                          &given.spare_spaces))
        return NULL;
    if (rules->layout != &PADDED_LAYOUT && rules->layout != &RANKED_LAYOUT) {
        return PyErr_Format(PyExc_ValueError, "the layout %s has no LIKE", rules->layout->name);
    }
    Pattern *pattern = allocate(1, sizeof(Pattern));
    if (!pattern) return NULL;
    given.count = (size_t)PyTuple_GET_SIZE(items);
    given.items = allocate(given.count + 1, sizeof(Item));
    *pattern = given;
    bool prepared = pattern->items != NULL;
    for (size_t i = 0; prepared && i < pattern->count; i++) {
        prepared =
            PyErr_CheckSignals() == 0
            && prepare_item(rules, pattern->joins_pairs, PyTuple_GET_ITEM(items, (Py_ssize_t)i), &pattern->items[i]);
    }
    if (prepared) return matcher_new((Kernel *)self, reference, &kind, pattern);
    free_like(pattern);
    return PyErr_Occurred() ? NULL : Py_NewRef(reference);
}
