/* One collator's tables and options, checked and laid out for speed. Nothing changes once built. */
#ifndef NLS_RULES_H
#define NLS_RULES_H

#include "marks.h"

enum { UNIT_COUNT = 0x10000, MIN_WEIGHT = 2, LONGEST_CONTRACTION = 8, LONGEST_EXPANSION = 32 };

/* Script members with a meaning of their own. */
enum { UNSORTABLE, NONSPACE_MARK, EXPANSION, KANA_SPECIAL, JAMO_SPECIAL, EXTENSION_A, PUNCTUATION, KANA = 34 };

enum { LONG_VOWEL = 1 }; /* the primary weight of that mark; a repeat mark's is 0 */

/* The next two enums match kernel_setup.py. */
enum { THREE_BYTES = 1, FLAT_CASE = 2, FLAT_DIACRITIC = 4 };
enum { PUNCTUATION_BY_REFERENCE, PUNCTUATION_OLD, PUNCTUATION_NEW, PUNCTUATION_NEW_KEEPING_WIDTH };

typedef struct Layout Layout;
typedef struct JamoTable JamoTable;

typedef struct {
    uint8_t script, primary, diacritic, case_bits;
} Weight;

/* The top bits of the case weight in `Rules.cells`. A cell with neither is emitted as it stands.
   A special cell is kana if it has `kana_script`, is for `scan_element` if its script is 0, and else has three bytes.
 */
enum { CELL_MAY_CONTRACT = 0x40, CELL_SPECIAL = 0x80, CELL_CASE_BITS = 0x3F };

/* A node of the contraction trie, which is kept in a hash table. A node's id is its slot plus one. */
typedef struct {
    uint32_t parent;
    uint16_t unit;
    bool used, is_complete;
    Weight weight;
} Node;

typedef struct {
    const Layout *layout;
    void *extra; /* the layout's own tables */
    size_t empty_key_bound, key_bound_per_unit;
    Py_ssize_t longest_text;
    Marks refused; /* a text with one of these goes to the reference; `units` is NULL if there are none */

    Weight *weights; /* as the table has them */
    Weight *cells;   /* masked and remapped, with the bits above */
    uint16_t *expansions;
    size_t expansion_count;
    size_t widest; /* the most members that any expansion has */
    Node *nodes;
    uint32_t node_mask;
    uint8_t
        follows[UNIT_COUNT / 8]; /* the units that can continue a contraction or a doubling, or a Jamo and are none */
    uint8_t *digits;             /* for DIGITS_AS_NUMBERS: each digit's value plus one; else NULL */
    JamoTable *jamo;             /* NULL where a plugin weighs Jamo */
    uint16_t *upper_case;        /* or NULL */

    uint8_t script_traits[256], script_map[256], script5_prefix[2];
    uint8_t kana_script, last_symbol_script, case_mask, punctuation;
    int has_diacritics, has_cases, ignore_symbols, string_sort, reverse_diacritics, double_contractions;
} Rules;

/* For building tables. Both raise TableError. */
bool corrupt(const char *what);
bool copy_bytes(void *target, size_t size, PyObject *source);

/* The count of members written, or 0 if the expansion is unsound. */
size_t expand(const Rules *rules, Weight expansion, Weight members[LONGEST_EXPANSION]);

static inline Weight masked(const Rules *rules, Weight weight) {
    uint8_t traits = rules->script_traits[weight.script];
    weight.diacritic = traits & FLAT_DIACRITIC ? MIN_WEIGHT : weight.diacritic;
    weight.case_bits = traits & FLAT_CASE ? MIN_WEIGHT : weight.case_bits & rules->case_mask;
    return weight;
}

static inline bool is_repeating(Weight weight) {
    return weight.script == KANA_SPECIAL && weight.primary <= LONG_VOWEL;
}

static inline bool can_follow(const Rules *rules, uint16_t unit) {
    return rules->follows[unit >> 3] >> (unit & 7) & 1;
}

static inline void allow_to_follow(Rules *rules, uint16_t unit) {
    rules->follows[unit >> 3] |= (uint8_t)(1 << (unit & 7));
}

/* The node below `parent` for `unit`, or the free slot where it would be. The root's id is 0. */
static inline Node *find_node(const Rules *rules, uint32_t parent, uint16_t unit) {
    uint32_t slot = (uint32_t)(((uint64_t)parent << 16 | unit) * 0x9E3779B97F4A7C15u >> 32);
    for (;; slot++) {
        Node *node = &rules->nodes[slot & rules->node_mask];
        if (!node->used || (node->parent == parent && node->unit == unit)) return node;
    }
}

static inline uint32_t node_id(const Rules *rules, const Node *node) {
    return (uint32_t)(node - rules->nodes) + 1;
}

#endif
