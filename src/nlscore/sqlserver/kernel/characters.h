/* Text as LIKE sees it. It follows ../characters.py. */
#ifndef NLS_CHARACTERS_H
#define NLS_CHARACTERS_H

#include "../../collation/kernel/search/tokens.h"
#include "layouts.h"

#define NO_CHARACTER UINT32_MAX

typedef struct {
    Weights *tokens; /* each element that weighs, with its marks added in */
    size_t count;
    /* By token, and one more: the character at which a match may start or end there. NULL if each is its own. */
    uint32_t *starts, *ends;
} Reading;

enum { STARTS_WHOLE = 1, ENDS_WHOLE = 2 };

typedef struct {
    Text text; /* as the column holds it */
    size_t count;
    uint32_t *bounds; /* NULL if each unit is a character */
    Reading whole;
    Reading apart;  /* one character at a time; its `tokens` are NULL unless `whole` hides some bound */
    uint8_t *shown; /* with `apart`: for each bound, how `whole` lists it */
    uint8_t *spare; /* two bytes for each bound, for the caller */
} Characters;

/* Cuts and weighs a text, in the memory of the two scratches. False if the reference must. */
bool read_characters(const Rules *rules, Text text, bool joins_pairs, Scratch *units, Scratch *room, Characters *out);

static inline size_t bound_of(const Characters *characters, size_t number) {
    return characters->bounds ? characters->bounds[number] : number;
}

#endif
