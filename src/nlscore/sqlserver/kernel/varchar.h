/* Conversion to a column's code page and back, as ../varchar.py does it. It keeps the count of units. */
#ifndef NLS_VARCHAR_H
#define NLS_VARCHAR_H

#include "../../collation/kernel/weighing/text.h"

typedef struct {
    uint16_t *stored; /* what each unit becomes when it stands alone; NULL on nvarchar */
    bool keeps_pairs;
} Varchar;

/* Reads the layout's options, or sets an exception. */
bool varchar_init(Varchar *varchar, PyObject *options);

/* Frees a layout's `extra`, which starts with its `Varchar`. */
void free_with_varchar(void *extra);

/* The option of that name if it is bytes of that size, else NULL. */
const uint8_t *table_option(PyObject *options, const char *name, size_t size);

/* Whether the column holds the text unchanged from `start` on. */
bool keeps(const Varchar *varchar, Text text, size_t start);

/* Replaces `text` by what the column holds, if that differs from `start` on. False if there is no memory. */
bool store(const Varchar *varchar, Text *text, size_t start, Scratch *scratch);

static inline bool is_surrogate(uint16_t unit) {
    return (unit & 0xF800) == 0xD800;
}

/* Whether the unit at `index` is the second of a surrogate pair. */
static inline bool ends_pair(Text text, size_t index) {
    return index && (unit_at(text, index) & 0xFC00) == 0xDC00 && (unit_at(text, index - 1) & 0xFC00) == 0xD800;
}

#endif
