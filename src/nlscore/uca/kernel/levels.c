#include "levels.h"

void levels_init(Levels *levels, const Settings *settings) {
    levels->settings = settings;
    levels->weights = levels->inline_weights;
    levels->capacity = LEVELS_INLINE;
    levels->elements = 0;
    levels->after_variable = false;
    memset(levels->lengths, 0, sizeof levels->lengths);
}

void levels_free(Levels *levels) {
    if (levels->weights != levels->inline_weights) PyMem_Free(levels->weights);
}

bool levels_grow(Levels *levels) {
    size_t capacity = 2 * levels->capacity;
    uint16_t *weights = PyMem_New(uint16_t, LEVEL_COUNT *capacity);
    if (!weights) return false;
    for (size_t level = 0; level < LEVEL_COUNT; level++)
        memcpy(weights + level * capacity, levels->weights + level * levels->capacity,
               levels->lengths[level] * sizeof *weights);
    levels_free(levels);
    levels->weights = weights;
    levels->capacity = capacity;
    return true;
}

static inline uint8_t *write_weight(uint8_t *out, uint16_t weight) {
    out[0] = (uint8_t)(weight >> 8);
    out[1] = (uint8_t)weight;
    return out + 2;
}

/* S3.3 to S3.9. */
static uint8_t *write_level(uint8_t *out, const Levels *levels, size_t level) {
    const uint16_t *weights = levels->weights + level * levels->capacity;
    size_t length = levels->lengths[level];
    bool backwards = level == SECONDARY && levels->settings->backwards;
    for (size_t i = 0; i < length; i++) out = write_weight(out, weights[backwards ? length - 1 - i : i]);
    return write_weight(out, 0);
}

/* S3.10. */
static void write_identical(uint8_t *out, const Nfd *nfd) {
    for (size_t i = 0; i < nfd->length; i++) {
        out = write_weight(out, high_weight(code_point_of(nfd->at[i]), 1));
        out = write_weight(out, low_weight(code_point_of(nfd->at[i])));
    }
    write_weight(out, 0);
}

PyObject *levels_key(const Levels *levels, const Nfd *nfd) {
    const Settings *settings = levels->settings;
    uint64_t count = settings->identical ? 2 * (uint64_t)nfd->length + 1 : 0;
    for (size_t level = 0; level < LEVEL_COUNT; level++)
        count += settings->has_level[level] ? levels->lengths[level] + 1 : 0;
    if (count > PY_SSIZE_T_MAX / 2) return PyErr_NoMemory();
    PyObject *key = PyBytes_FromStringAndSize(NULL, (Py_ssize_t)(2 * count));
    if (!key) return NULL;
    uint8_t *out = (uint8_t *)PyBytes_AS_STRING(key);
    for (size_t level = 0; level < LEVEL_COUNT; level++)
        if (settings->has_level[level]) out = write_level(out, levels, level);
    if (settings->identical) write_identical(out, nfd);
    return key;
}
