/* The compiled tables, as characters.py, table.py and trie.py describe them. */
#ifndef NLSCORE_UCA_TABLES_H
#define NLSCORE_UCA_TABLES_H

#include "../../_support/extension.h"

enum {
    MAX_CODE_POINT = 0x10FFFF,
    TRIE_SHIFT = 7,
    TRIE_BLOCK = 1 << TRIE_SHIFT,
    LONGEST_CONTRACTION = 32,

    /* A character's properties. */
    CLASS_MASK = 0xFF,
    DIGIT_SHIFT = 8,
    DIGIT_MASK = 0xF,
    LENGTH_SHIFT = 13,
    LENGTH_MASK = 7,
    OFFSET_SHIFT = 16,

    /* A mapping. */
    COUNT_MASK = 0xFF,
    STARTS_CONTRACTION = 1 << 8,
    CONTINUES_CONTRACTION = 1 << 9,
    INDEX_SHIFT = 10,
};

typedef struct {
    uint32_t *at;
    size_t length;
} Integers;

typedef struct {
    Integers index, values;
} Trie;

typedef struct {
    uint16_t primary, secondary, tertiary, variable;
} Element;

/* Private copies. After `tables_are_sound`, every offset in them is in bounds. */
typedef struct {
    Trie properties, mappings;
    Integers decompositions, implicit_rules, contractions;
    Element *elements;
    size_t element_count;
    size_t longest;
} Tables;

static inline uint32_t trie_get(const Trie *trie, uint32_t code_point) {
    return trie->values.at[trie->index.at[code_point >> TRIE_SHIFT] + code_point % TRIE_BLOCK];
}

/* These two return false with an exception set. */
bool tables_load(Tables *tables, PyObject *characters, PyObject *table);
bool tables_are_sound(const Tables *tables);
void tables_free(Tables *tables);

#endif
