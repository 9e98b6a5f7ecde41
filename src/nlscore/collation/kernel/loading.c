/* Building `Rules`. Every size and index is checked here, so that weighing need check none. */
#include "kernel.h"
#include "weighing/jamo.h"

enum { MOST_CONTRACTIONS = 1 << 24 };

static bool copy_units(uint16_t *target, PyObject *source, Py_ssize_t count) {
    for (Py_ssize_t i = 0; i < count; i++) {
        Py_UCS4 unit = PyUnicode_READ_CHAR(source, i);
        if (unit >= UNIT_COUNT) return corrupt("a code unit is above U+FFFF");
        target[i] = (uint16_t)unit;
    }
    return true;
}

static bool check_expansion(Rules *rules, Weight weight) {
    Weight members[LONGEST_EXPANSION];
    size_t count = weight.script == EXPANSION ? expand(rules, weight, members) : 1;
    if (count > rules->widest) rules->widest = count;
    return count || corrupt("an expansion is missing or has no end");
}

static bool load_expansions(Rules *rules, PyObject *pairs) {
    Py_ssize_t length = pairs ? PyUnicode_GET_LENGTH(pairs) : 0;
    rules->expansion_count = (size_t)length / 2;
    rules->expansions = allocate((size_t)length + 1, sizeof(uint16_t));
    return rules->expansions && copy_units(rules->expansions, pairs, length);
}

static bool load_digits(Rules *rules, PyObject *zeros) {
    if (!zeros || !PyUnicode_GET_LENGTH(zeros)) return true;
    if (!(rules->digits = allocate(UNIT_COUNT, 1))) return false;
    for (Py_ssize_t i = 0; i < PyUnicode_GET_LENGTH(zeros); i++) {
        Py_UCS4 zero = PyUnicode_READ_CHAR(zeros, i);
        if (zero + 10 > UNIT_COUNT) return corrupt("a digit is above U+FFFF");
        for (uint8_t value = 0; value < 10; value++) rules->digits[zero + value] = value + 1;
    }
    return true;
}

/* Whether a script's weights go into the first three levels whatever stands around them. */
static bool is_plain(const Rules *rules, uint8_t script) {
    if (script < PUNCTUATION) return false;
    if (script > rules->last_symbol_script) return true;
    return !rules->ignore_symbols && (script != PUNCTUATION || rules->string_sort);
}

static Weight cell_of(const Rules *rules, size_t unit) {
    Weight raw = rules->weights[unit], cell = masked(rules, raw), general = {.case_bits = CELL_SPECIAL};
    cell.script = rules->script_map[raw.script];
    if (rules->digits && rules->digits[unit]) return general;
    if (raw.script == KANA_SPECIAL && !is_repeating(raw)) {
        return (Weight){rules->kana_script, raw.primary, cell.diacritic,
                        (raw.case_bits & rules->case_mask) | CELL_SPECIAL};
    }
    if (!is_plain(rules, raw.script)) return general;
    if (!(rules->script_traits[raw.script] & THREE_BYTES)) return cell;
    cell.case_bits |= CELL_SPECIAL;
    return cell.script == rules->kana_script ? general : cell;
}

static bool bake_cells(Rules *rules) {
    rules->kana_script = rules->script_map[KANA];
    if (!(rules->cells = allocate(UNIT_COUNT, sizeof(Weight)))) return false;
    for (size_t unit = 0; unit < UNIT_COUNT; unit++) {
        if (rules->weights[unit].script == EXPANSION && !check_expansion(rules, rules->weights[unit])) return false;
        rules->cells[unit] = cell_of(rules, unit);
        /* Any unit may turn out to double the contraction after it. */
        if (rules->double_contractions) rules->cells[unit].case_bits |= CELL_MAY_CONTRACT;
    }
    return true;
}

static bool add_contraction(Rules *rules, PyObject *key, PyObject *row) {
    uint16_t units[LONGEST_CONTRACTION];
    Py_ssize_t length = PyUnicode_GET_LENGTH(key);
    Weight weight = {0};
    if (!copy_units(units, key, length) || !copy_bytes(&weight, sizeof weight, row)) return false;
    Node *node = NULL;
    for (Py_ssize_t i = 0; i < length; i++) {
        uint32_t parent = node ? node_id(rules, node) : 0;
        node = find_node(rules, parent, units[i]);
        node->parent = parent;
        node->unit = units[i];
        node->used = true;
        if (i || rules->double_contractions) allow_to_follow(rules, units[i]);
    }
    node->is_complete = true;
    node->weight = weight;
    rules->cells[units[0]].case_bits |= CELL_MAY_CONTRACT;
    return check_expansion(rules, weight);
}

/* `lengths` has a bit for each length of contraction that the release looks for. */
static bool load_contractions(Rules *rules, PyObject *rows, unsigned lengths) {
    PyObject *key, *row;
    size_t most_nodes = 0, slots = 2;
    if (rows && PyDict_GET_SIZE(rows) > MOST_CONTRACTIONS) return corrupt("there are too many contractions");
    for (Py_ssize_t at = 0; rows && PyDict_Next(rows, &at, &key, &row);) {
        Py_ssize_t length = PyUnicode_Check(key) && PyBytes_Check(row) ? PyUnicode_GetLength(key) : 0;
        if (length < 2 || length > LONGEST_CONTRACTION) return corrupt("a contraction is malformed");
        most_nodes += (size_t)length;
    }
    while (slots <= most_nodes + most_nodes / 4) slots *= 2;
    rules->node_mask = (uint32_t)(slots - 1);
    if (!(rules->nodes = allocate(slots, sizeof(Node)))) return false;
    for (Py_ssize_t at = 0; rows && PyDict_Next(rows, &at, &key, &row);) {
        if (lengths >> PyUnicode_GET_LENGTH(key) & 1 && !add_contraction(rules, key, row)) return false;
    }
    return true;
}

static bool load_upper_case(Rules *rules, PyObject *pairs) {
    PyObject *lower, *upper;
    if (!(rules->upper_case = allocate(UNIT_COUNT, sizeof(uint16_t)))) return false;
    for (size_t unit = 0; unit < UNIT_COUNT; unit++) rules->upper_case[unit] = (uint16_t)unit;
    for (Py_ssize_t at = 0; PyDict_Next(pairs, &at, &lower, &upper);) {
        size_t from = PyLong_AsSize_t(lower), to = PyErr_Occurred() ? 0 : PyLong_AsSize_t(upper);
        if (PyErr_Occurred()) return false;
        if (from >= UNIT_COUNT || to >= UNIT_COUNT) return corrupt("a code unit is above U+FFFF");
        rules->upper_case[from] = (uint16_t)to;
    }
    return true;
}

static bool load_refused(Rules *rules, PyObject *given) {
    uint8_t *units = allocate(UNIT_COUNT, 1);
    if (!(rules->refused.units = units) || !copy_bytes(units, UNIT_COUNT, given)) return false;
    rules->refused = marks_of(units);
    return true;
}

bool rules_init(Rules *rules, PyObject *options) {
    /* clang-format off */
    static char *names[] = {
        "layout", "upper_case", "weights", "expansions", "contractions", "contraction_lengths",
        "script_traits", "script_map", "script5_prefix", "last_symbol_script", "case_mask", "has_diacritics",
        "has_cases", "ignore_symbols", "string_sort", "reverse_diacritics", "double_contractions", "zeros",
        "punctuation", "layout_options", "jamo_form", "jamo", "refused", NULL,
    };
    /* clang-format on */
    const char *layout = "linguistic";
    unsigned lengths = 0;
    int jamo_form = JAMO_BY_REFERENCE;
    PyObject *upper_case = NULL, *weights = NULL, *expansions = NULL, *contractions = NULL, *jamo = NULL;
    PyObject *traits = NULL, *script_map = NULL, *prefix = NULL, *zeros = NULL, *layout_options = NULL, *refused = NULL;
    PyObject *no_arguments = PyTuple_New(0);
    bool parsed =
        no_arguments
        && PyArg_ParseTupleAndKeywords(
            no_arguments, options, "|$sO!SUO!ISSSbbppppppUbOiO!S:Kernel", names, &layout, &PyDict_Type, &upper_case,
            &weights, &expansions, &PyDict_Type, &contractions, &lengths, &traits, &script_map, &prefix,
            &rules->last_symbol_script, &rules->case_mask, &rules->has_diacritics, &rules->has_cases,
            &rules->ignore_symbols, &rules->string_sort, &rules->reverse_diacritics, &rules->double_contractions,
            &zeros, &rules->punctuation, &layout_options, &jamo_form, &PyDict_Type, &jamo, &refused);
    Py_XDECREF(no_arguments);
    if (!parsed || !(rules->layout = layout_named(layout))) return false;
    rules->widest = 1;
    rules->case_mask &= CELL_CASE_BITS;
    if (refused && !load_refused(rules, refused)) return false;
    if (upper_case && !load_upper_case(rules, upper_case)) return false;
    bool loaded = !rules->layout->weighs
               || ((rules->weights = allocate(UNIT_COUNT, sizeof(Weight)))
                   && copy_bytes(rules->weights, UNIT_COUNT * sizeof(Weight), weights)
                   && copy_bytes(rules->script_traits, sizeof rules->script_traits, traits)
                   && copy_bytes(rules->script_map, sizeof rules->script_map, script_map)
                   && copy_bytes(rules->script5_prefix, sizeof rules->script5_prefix, prefix)
                   && load_expansions(rules, expansions) && load_digits(rules, zeros) && bake_cells(rules)
                   && load_contractions(rules, contractions, lengths) && load_jamo(rules, jamo_form, jamo));
    if (!loaded || (rules->layout->init && !rules->layout->init(rules, layout_options))) return false;
    rules->empty_key_bound = rules->layout->key_bound(rules, 0);
    rules->key_bound_per_unit = rules->layout->key_bound(rules, 1) - rules->empty_key_bound;
    return true;
}

void rules_free(Rules *rules) {
    if (rules->extra && rules->layout->free) rules->layout->free(rules->extra);
    PyMem_RawFree(rules->weights);
    PyMem_RawFree(rules->cells);
    PyMem_RawFree(rules->expansions);
    PyMem_RawFree(rules->nodes);
    PyMem_RawFree(rules->digits);
    PyMem_RawFree(rules->jamo);
    PyMem_RawFree(rules->upper_case);
    PyMem_RawFree((void *)rules->refused.units);
}
