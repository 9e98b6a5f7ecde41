/* Finding a needle's tokens among a text's, in time linear in both.  */
#ifndef NLS_NEEDLE_H
#define NLS_NEEDLE_H

#include "tokens.h"

typedef enum { FIND_FIRST, FIND_LAST, FIND_PREFIX, FIND_SUFFIX } Question;

typedef struct {
    size_t start, end;
} Span;

typedef struct {
    Weights weights;
    size_t border; /* the longest proper prefix that also ends here (Knuth, Morris and Pratt) */
} NeedleToken;

/* Most needles fit in `local`, and are prepared faster than a cache could be searched. */
typedef struct {
    NeedleToken *tokens;
    size_t count, capacity;
    bool literal;

    NeedleToken local[32];
} Needle;

static inline void needle_init(Needle *needle) {

    needle->tokens = needle->local;
    needle->capacity = sizeof needle->local / sizeof *needle->local;
}

static inline void needle_free(Needle *needle) {
    if (needle->tokens != needle->local) PyMem_RawFree(needle->tokens);
}

/* Where the watch stops them, these two give up as for the reference, but with an exception. */

/* False if the reference must search. */
bool needle_prepare(Needle *needle, const Rules *rules, Text text, Watch *watch);

/* 1 with the span in units, 0 or NEEDS_REFERENCE. */
int needle_find(const Needle *needle, const Rules *rules, Text text, Question question, Scratch *scratch, Watch *watch,
                Span *span);

#endif
