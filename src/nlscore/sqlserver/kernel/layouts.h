/* SQL Server's two layouts, and what LIKE needs of them. Each one's `extra` starts with its `Varchar`. */
#ifndef NLS_SQL_SERVER_LAYOUTS_H
#define NLS_SQL_SERVER_LAYOUTS_H

#include "../../collation/kernel/layouts/layout.h"
#include "varchar.h"

extern const Layout PADDED_LAYOUT, RANKED_LAYOUT;

typedef struct {
    uint16_t rank;
    uint8_t variant;
    uint8_t second_rank; /* of a ligature, else 0; where ranks are wide, it marks the surrogates of UTF-8 */
} Ranks;

typedef struct {
    Varchar varchar;
    bool wide, first_by_value;
    Ranks units[UNIT_COUNT];
} Ranked;

static inline const Varchar *varchar_of(const Rules *rules) {
    return rules->extra;
}

static inline bool is_stored(const Rules *rules, Text text) {
    return keeps(varchar_of(rules), text, 0);
}

/* Keys of text that is already stored. Both need the room of `key_bound`. */
uint8_t *write_unpadded_key(const Rules *rules, Text text, uint8_t *out, Scratch *levels);
uint8_t *write_ranks(const Ranked *ranked, Text text, uint8_t *out);

#endif
