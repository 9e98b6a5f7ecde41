/* Paths, weighed name by name as Explorer lists them. */
#include "levels.h"

/* Each unit may also end a name. */
static size_t path_key_bound(const Rules *rules, size_t units) {
    enum { BETWEEN_NAMES = 2 };
    return linguistic_key_bound(rules, units) + units * (linguistic_key_bound(rules, 0) + BETWEEN_NAMES);
}

static size_t name_end(Text path, size_t start) {
    while (start < path.length && unit_at(path, start) != '/' && unit_at(path, start) != '\\') start++;
    return start;
}

/* For each name of a path: its key by the rules of comparison, then its upper-cased units to break ties. */
static uint8_t *write_path(const Rules *rules, Text path, uint8_t *out, Scratch *levels) {
    uint8_t *lower = scratch_take(levels, lower_levels_bound(rules, path.length));
    if (!lower) return NULL;
    for (size_t start = 0, end = 0;; start = ++end) {
        end = name_end(path, start);
        if (!(out = write_linguistic(rules, slice(path, start, end), true, out, lower))) return NULL;
        for (size_t i = start; i < end; i++) out = put_unit(out, upper_at(rules, path, i), true);
        if (end == path.length) return out;
        out = put_unit(out, 0, true);
    }
}

static int compare_paths(const Rules *rules, Text a, Text b, Scratch *levels) {
    for (;;) {
        Text x = slice(a, 0, name_end(a, 0)), y = slice(b, 0, name_end(b, 0));
        int order = compare_linguistic(rules, x, y, levels);
        if (order || (order = ORDINAL_LAYOUT.compare(rules, x, y, levels))) return order;
        if (x.length == a.length || y.length == b.length) return (x.length < a.length) - (y.length < b.length);
        a = slice(a, x.length + 1, a.length);
        b = slice(b, y.length + 1, b.length);
    }
}

const Layout PATHS_LAYOUT = {
    .name = "paths",
    .weighs = true,
    .search = SEARCH_BY_WEIGHTS,
    .key_bound = path_key_bound,
    .write_key = write_path,
    .compare = compare_paths,
};
