/* The weights of each level, and the key that they make, as in weighting.py and keys.py. */
#ifndef NLSCORE_UCA_LEVELS_H
#define NLSCORE_UCA_LEVELS_H

#include "nfd.h"

enum { PRIMARY, SECONDARY, CASE, TERTIARY, QUATERNARY, LEVEL_COUNT };
enum { LEVELS_INLINE = 256, TERTIARY_COUNT = 0x20, NOT_VARIABLE = 0xFFFF };

typedef struct {
    int has_level[LEVEL_COUNT], identical, shifts, backwards;
    uint16_t number_primary; /* zero without numeric order */
    uint8_t case_weights[TERTIARY_COUNT], tertiary_weights[TERTIARY_COUNT];
} Settings;

/* Each level has room for `capacity` weights in `weights`, and none is longer than `elements`. */
typedef struct {
    const Settings *settings;
    uint16_t *weights;
    size_t lengths[LEVEL_COUNT], elements, capacity;
    bool after_variable;
    uint16_t inline_weights[LEVEL_COUNT * LEVELS_INLINE];
} Levels;

void levels_init(Levels *levels, const Settings *settings);
bool levels_grow(Levels *levels);
PyObject *levels_key(const Levels *levels, const Nfd *nfd);
void levels_free(Levels *levels);

/* Section 9.2. */
static inline uint16_t high_weight(size_t value, uint32_t base) {
    return (uint16_t)(base + (value >> 15));
}
static inline uint16_t low_weight(size_t value) {
    return (uint16_t)(value | 0x8000);
}

static inline void add_weight(Levels *levels, int level, uint16_t weight) {
    levels->weights[level * levels->capacity + levels->lengths[level]] = weight;
    levels->lengths[level] += weight != 0;
}

/* Section 4, table 11. Returns false when memory runs out. */
static inline bool levels_add(Levels *levels, Element element) {
    const Settings *settings = levels->settings;
    if (levels->elements == levels->capacity && !levels_grow(levels)) return false;
    levels->elements++;
    if (element.primary) levels->after_variable = settings->shifts && element.variable;
    if (levels->after_variable) {
        add_weight(levels, QUATERNARY, element.primary);
        return true;
    }
    bool known = element.tertiary < TERTIARY_COUNT;
    add_weight(levels, PRIMARY, element.primary);
    add_weight(levels, SECONDARY, element.secondary);
    add_weight(levels, TERTIARY, known ? settings->tertiary_weights[element.tertiary] : element.tertiary);
    if (settings->has_level[CASE] && element.tertiary && (element.primary || settings->has_level[SECONDARY]))
        add_weight(levels, CASE, settings->case_weights[known ? element.tertiary : 0]);
    if (settings->has_level[QUATERNARY] && element.tertiary) add_weight(levels, QUATERNARY, NOT_VARIABLE);
    return true;
}

#endif
