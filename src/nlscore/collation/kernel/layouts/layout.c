#include "layout.h"

#include "../../../sqlserver/kernel/layouts.h"

static const Layout *const LAYOUTS[] = {&LINGUISTIC_LAYOUT, &PATHS_LAYOUT, &ORDINAL_LAYOUT, &PADDED_LAYOUT,
                                        &RANKED_LAYOUT};

const Layout *layout_named(const char *name) {
    for (size_t i = 0; i < sizeof LAYOUTS / sizeof *LAYOUTS; i++) {
        if (strcmp(name, LAYOUTS[i]->name) == 0) return LAYOUTS[i];
    }
    PyErr_Format(PyExc_ValueError, "unknown layout %s", name);
    return NULL;
}

int compare_by_keys(const Rules *rules, Text a, Text b, Scratch *levels) {
    Scratch room;
    scratch_init(&room);
    uint8_t *a_key = scratch_take(&room, key_bound(rules, a.length) + key_bound(rules, b.length));
    uint8_t *b_key = a_key ? rules->layout->write_key(rules, a, a_key, levels) : NULL;
    uint8_t *end = b_key ? rules->layout->write_key(rules, b, b_key, levels) : NULL;
    int order = end ? compare_bytes(a_key, (size_t)(b_key - a_key), b_key, (size_t)(end - b_key)) : NEEDS_REFERENCE;
    scratch_free(&room);
    return order;
}
