/* The order of UTF-16 units, upper-cased first if the rules have a table for that. */
#include "layout.h"

static size_t ordinal_key_bound(const Rules *Py_UNUSED(rules), size_t units) {
    return 2 * units;
}

static uint8_t *write_ordinal(const Rules *rules, Text text, uint8_t *out, Scratch *Py_UNUSED(levels)) {
    for (size_t i = 0; i < text.length; i++) out = put_unit(out, upper_at(rules, text, i), true);
    return out;
}

static int compare_units(const Rules *rules, Text a, Text b, Scratch *Py_UNUSED(levels)) {
    for (size_t i = 0; i < a.length && i < b.length; i++) {
        uint16_t x = upper_at(rules, a, i), y = upper_at(rules, b, i);
        if (x != y) return x < y ? -1 : 1;
    }
    return (a.length > b.length) - (a.length < b.length);
}

const Layout ORDINAL_LAYOUT = {
    .name = "ordinal",
    .search = SEARCH_BY_UNITS,
    .key_bound = ordinal_key_bound,
    .write_key = write_ordinal,
    .compare = compare_units,
};
