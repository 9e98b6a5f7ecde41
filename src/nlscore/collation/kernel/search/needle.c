#include "needle.h"

/* How much of a text's end is searched first for the last match. */
enum { FIRST_WINDOW = 256 };

/* How much of the first `length` tokens is matched after one more. */
static inline size_t advance(const NeedleToken *tokens, size_t length, size_t matched, Weights next) {
    while (matched && (matched == length || !is_same(tokens[matched].weights, next)))
        matched = tokens[matched - 1].border;
    return matched + (matched < length && is_same(tokens[matched].weights, next));
}

static bool grow(Needle *needle) {
    if (needle->capacity > SIZE_MAX / 2 / sizeof(NeedleToken)) return false;
    NeedleToken *tokens = PyMem_RawMalloc(2 * needle->capacity * sizeof(NeedleToken));
    if (!tokens) return false;
    memcpy(tokens, needle->tokens, needle->count * sizeof(NeedleToken));
    needle_free(needle);
    needle->tokens = tokens;
    needle->capacity *= 2;
    return true;
}

static inline bool needs_converting(const Rules *rules, Text text) {
    return rules->layout->searches_as_is && !rules->layout->searches_as_is(rules, text);
}

bool needle_prepare(Needle *needle, const Rules *rules, Text text, Watch *watch) {
    if (rules->layout->search == SEARCH_BY_REFERENCE || needs_converting(rules, text)) return false;
    bool by_units = rules->layout->search == SEARCH_BY_UNITS;
    Reader reader;
    Token token;
    reader_start(&reader, rules, text, 0, false, 0);
    needle->count = 0;
    for (int status; (status = by_units ? read_unit(&reader, text, &token) : read_token(&reader, text, &token));) {
        size_t count = needle->count;
        if (status == NEEDS_REFERENCE || must_stop(watch, 1) || (count == needle->capacity && !grow(needle)))
            return false;
        if (!count && token.start == NOWHERE && !reader.literal) {
            /* It starts with a mark, so its marks must stand for themselves. */
            reader_start(&reader, rules, text, 0, true, 0);
            continue;
        }
        size_t border = count ? advance(needle->tokens, count, needle->tokens[count - 1].border, token.weights) : 0;
        needle->tokens[needle->count++] = (NeedleToken){token.weights, border};
    }
    needle->literal = reader.literal;
    return true;
}

/* Passes the units before `stop` that cannot open a match. Gives a place where a token starts. */
ALWAYS_INLINE size_t skip(const Rules *rules, Text text, size_t start, size_t stop, uint16_t wanted, bool by_units) {
    for (size_t index = start; index < stop; index++) {
        uint16_t lead = by_units ? upper_at(rules, text, index) : 0;
        /* What is not solid may be a mark, which belongs to the unit before. */
        if (!by_units && !is_solid(rules, text, index, &lead)) return index - (index > start);
        if (lead == wanted) return index;
    }
    return stop;
}

typedef struct {
    const Needle *needle;
    const Rules *rules;
    Text text;
    Question question;
    size_t *starts; /* of the latest tokens, in a ring */
    size_t ring_mask;
    Watch *watch;
} Search;

/* Looks at the matches that start from `start` to `stop`, and perhaps at later ones. */
ALWAYS_INLINE int search_as(const Search *search, size_t start, size_t stop, Span *span, bool wide, bool by_units) {
    const Rules *rules = search->rules;
    const NeedleToken *tokens = search->needle->tokens;
    Text text = {search->text.data, search->text.length, wide};
    /* The last token is matched apart, since a match may end before marks that stand apart from it. */
    size_t head = search->needle->count - 1;
    Weights last = tokens[head].weights;
    uint16_t lead = lead_of(tokens[0].weights);
    Reader reader;
    reader_start(&reader, rules, text, start, search->needle->literal, (uint8_t)last.low);
    bool found = false;
    for (size_t seen = 0, matched = 0;; seen++) {
        if (search->question == FIND_PREFIX) {
            if (matched != seen) return 0;
        } else if (!matched && !reader.is_ahead) {
            reader.scanner.index = skip(rules, text, reader.scanner.index, stop, lead, by_units);
            if (reader.scanner.index >= stop) return found;
        }
        Token token;
        int status = by_units ? read_unit(&reader, text, &token) : read_token(&reader, text, &token);
        if (status != 1) return status ? status : found;
        if (must_stop(search->watch, 1)) return NEEDS_REFERENCE;
        search->starts[seen & search->ring_mask] = token.start;
        if (matched == head && (token.weights.low ^ last.low) <= DIACRITIC_BYTE && token.weights.high == last.high) {
            Span candidate = {search->starts[(seen - head) & search->ring_mask], token.end};
            bool is_suffix = !reader.is_ahead && reader.scanner.index == text.length && token.weights.low == last.low;
            if (candidate.start != NOWHERE && candidate.end != NOWHERE
                && (is_suffix || search->question != FIND_SUFFIX)) {
                *span = candidate;
                found = true;
                if (search->question != FIND_LAST) return 1;
            }
        }
        matched = advance(tokens, head, matched, token.weights);
    }
}

static int search_between(const Search *search, size_t start, size_t stop, Span *span) {
    if (search->rules->layout->search == SEARCH_BY_UNITS)
        return search_as(search, start, stop, span, search->text.wide, true);
    return search->text.wide ? search_as(search, start, stop, span, true, false)
                             : search_as(search, start, stop, span, false, false);
}

/* A place from which reading can start, with at least `count` tokens before `end`, or else 0. */
static size_t step_back(const Rules *rules, Text text, size_t end, size_t count) {
    if (rules->layout->search == SEARCH_BY_UNITS) return end > count ? end - count : 0;
    while (end && count) count -= is_fresh_start(rules, text, --end);
    return end;
}

/* Windows that double from the end keep the time linear, though a search may run on past its own. */
static int search_last(const Search *search, Span *span) {
    for (size_t stop = search->text.length, window = FIRST_WINDOW;; window *= 2) {
        size_t start = stop > window ? step_back(search->rules, search->text, stop - window, 1) : 0;
        int status = search_between(search, start, stop, span);
        if (status || !start) return status;
        stop = start;
    }
}

int needle_find(const Needle *needle, const Rules *rules, Text text, Question question, Scratch *scratch, Watch *watch,
                Span *span) {
    if (needs_converting(rules, text)) return NEEDS_REFERENCE;
    if (!needle->count) {
        span->start = span->end = question == FIND_LAST || question == FIND_SUFFIX ? text.length : 0;
        return 1;
    }
    size_t *starts = scratch_take(scratch, needle->capacity * sizeof(size_t));
    Search search = {needle, rules, text, question, starts, needle->capacity - 1, watch};
    if (!search.starts) return NEEDS_REFERENCE;
    if (question == FIND_LAST) return search_last(&search, span);
    size_t start = question == FIND_SUFFIX ? step_back(rules, text, text.length, needle->count) : 0;
    return search_between(&search, start, text.length, span);
}
