#include "jamo.h"

#include <stdlib.h>

enum { LEADING, VOWEL, TRAILING, CLASS_COUNT, NO_CLASS = CLASS_COUNT };
enum { FIRST_JAMO = 0x1100, LEADING_FILLER = 0x115F, VOWEL_FILLER = 0x1160, FIRST_SYLLABLE = 0xAC00 };
enum { VOWEL_COUNT = 21, TRAILING_COUNT = 28, FILLER_BIT = 0x80, EXTRA_SCRIPT = 0xFF, SYLLABLE_SIZE = 8 };
enum { LONGEST_SEQUENCE = 8 };

/* Jamo lie in three blocks, which take these places in `singles`. The last place stands for every other unit. */
enum { BLOCK_SIZE = 0x100, EXTENDED_A = 0xA960, A_SIZE = 0x20, EXTENDED_B = 0xD7B0, B_SIZE = 0x50 };
enum { ELSEWHERE = BLOCK_SIZE + A_SIZE + B_SIZE };

typedef struct {
    uint8_t is_old, leading, vowel, trailing, extra_weight;
} Row;

typedef struct {
    Row row; /* zeros if it is not listed */
    bool is_listed;
    uint8_t jamo_class;
} Single;

/* Several Jamo of one class, which only the state machine reads: a count, then each one's low byte. */
typedef struct {
    uint8_t key[1 + LONGEST_SEQUENCE];
    Row row;
} Sequence;

/* Nearly all Jamo are modern, and weigh alone but for a vowel with its trailing Jamo in the flat table. */
enum { FIRST_VOWEL = 0x1161, FIRST_TRAILING = 0x11A8, MODERN_TRAILING = TRAILING_COUNT - 1 };
/* So far past a leading Jamo can another unit still change its weights. */
enum { REACH = 3 };

typedef struct {
    uint8_t jamo_class; /* NO_CLASS unless it is modern */
    uint8_t joins;      /* 1 if it takes the place of a vowel before it */
    uint16_t pair;      /* a vowel's and a trailing Jamo's add up to their place in `baked` */
} Modern;

struct JamoTable {
    int form;
    Modern modern[BLOCK_SIZE];
    uint8_t baked[BLOCK_SIZE + VOWEL_COUNT * MODERN_TRAILING][SYLLABLE_SIZE]; /* each alone, then the pairs */
    Single singles[ELSEWHERE + 1];
    size_t sequence_count;
    Sequence sequences[]; /* in the order of their keys */
};

static inline size_t place_of(unsigned unit) {
    if (unit - FIRST_JAMO < BLOCK_SIZE) return unit - FIRST_JAMO;
    if (unit - EXTENDED_A < A_SIZE) return BLOCK_SIZE + unit - EXTENDED_A;
    return unit - EXTENDED_B < B_SIZE ? BLOCK_SIZE + A_SIZE + unit - EXTENDED_B : ELSEWHERE;
}

static inline const Single *single_at(const JamoTable *table, Text text, size_t index) {
    return &table->singles[index < text.length ? place_of(unit_at(text, index)) : ELSEWHERE];
}

static inline uint8_t larger(uint8_t a, uint8_t b) {
    return a > b ? a : b;
}

static int compare_sequences(const void *a, const void *b) {
    return memcmp(((const Sequence *)a)->key, ((const Sequence *)b)->key, 1 + LONGEST_SEQUENCE);
}

static void set_classes(Rules *rules, JamoTable *table) {
    static const struct {
        uint16_t start, end;
        uint8_t jamo_class;
        bool is_flat_only;
    } ranges[] = {
        {0x1100, 0x1160, LEADING, false}, {0x1160, 0x11A8, VOWEL, false}, {0x11A8, 0x11FA, TRAILING, false},
        {0xA960, 0xA97D, LEADING, true},  {0xD7B0, 0xD7C7, VOWEL, true},  {0x11FA, 0x1200, TRAILING, true},
        {0xD7CB, 0xD7FC, TRAILING, true},
    };
    for (size_t place = 0; place <= ELSEWHERE; place++) table->singles[place].jamo_class = NO_CLASS;
    for (size_t i = 0; i < sizeof ranges / sizeof *ranges; i++) {
        if (ranges[i].is_flat_only && table->form != JAMO_FLAT_TABLE) continue;
        for (uint16_t unit = ranges[i].start; unit < ranges[i].end; unit++) {
            table->singles[place_of(unit)].jamo_class = ranges[i].jamo_class;
            /* A syllable takes it in whatever its own weight. */
            if (rules->weights[unit].script != JAMO_SPECIAL) allow_to_follow(rules, unit);
        }
    }
}

/* A row that no rule could reach is left out. */
static void add_row(JamoTable *table, PyObject *units, Row row) {
    Py_ssize_t length = PyUnicode_GET_LENGTH(units);
    if (length == 1 && place_of(PyUnicode_READ_CHAR(units, 0)) != ELSEWHERE) {
        Single *single = &table->singles[place_of(PyUnicode_READ_CHAR(units, 0))];
        single->row = row;
        single->is_listed = true;
    } else if (length > 1) {
        Sequence sequence = {{(uint8_t)length}, row};
        for (Py_ssize_t i = 0; i < length; i++) {
            if (place_of(PyUnicode_READ_CHAR(units, i)) >= BLOCK_SIZE) return;
            sequence.key[1 + i] = (uint8_t)PyUnicode_READ_CHAR(units, i);
        }
        table->sequences[table->sequence_count++] = sequence;
    }
}

static bool is_modern(const Rules *rules, const JamoTable *table, uint16_t unit) {
    const Single *single = &table->singles[place_of(unit)];
    bool is_in_syllables = single->jamo_class == LEADING ? unit < LEADING_FILLER
                         : single->jamo_class == VOWEL   ? (unsigned)(unit - FIRST_VOWEL) < VOWEL_COUNT
                                                         : (unsigned)(unit - FIRST_TRAILING) < MODERN_TRAILING;
    return is_in_syllables && single->is_listed && !single->row.is_old && rules->weights[unit].script == JAMO_SPECIAL
        && !(rules->cells[unit].case_bits & CELL_MAY_CONTRACT);
}

/* Asks the general rules once for what `weigh_modern_jamo` copies. */
static void bake_modern(const Rules *rules, JamoTable *table) {
    bool is_flat = table->form == JAMO_FLAT_TABLE;
    for (uint16_t unit = FIRST_JAMO; unit < FIRST_JAMO + BLOCK_SIZE; unit++) {
        Modern *modern = &table->modern[unit - FIRST_JAMO];
        modern->jamo_class = is_modern(rules, table, unit) ? table->singles[place_of(unit)].jamo_class : NO_CLASS;
        weigh_jamo(rules, (Text){&unit, 1, true}, 0, table->baked[unit - FIRST_JAMO]);
        modern->joins = is_flat && modern->jamo_class == TRAILING;
        if (modern->jamo_class == TRAILING) modern->pair = unit - FIRST_TRAILING;
        if (modern->jamo_class != VOWEL) continue;
        modern->pair = (uint16_t)(BLOCK_SIZE + (unit - FIRST_VOWEL) * MODERN_TRAILING);
        for (uint16_t trailing = 0; trailing < MODERN_TRAILING; trailing++) {
            uint16_t pair[] = {unit, FIRST_TRAILING + trailing};
            weigh_jamo(rules, (Text){pair, 2, true}, 0, table->baked[modern->pair + trailing]);
        }
    }
}

bool load_jamo(Rules *rules, int form, PyObject *rows) {
    if (form == JAMO_BY_REFERENCE || !rows) return true;
    JamoTable *table = rules->jamo = allocate(1, sizeof(JamoTable) + (size_t)PyDict_GET_SIZE(rows) * sizeof(Sequence));
    if (!table) return false;
    table->form = form;
    set_classes(rules, table);
    PyObject *units, *packed;
    for (Py_ssize_t at = 0; PyDict_Next(rows, &at, &units, &packed);) {
        Row row = {0};
        if (!PyUnicode_Check(units) || PyUnicode_GetLength(units) > LONGEST_SEQUENCE)
            return corrupt("a Jamo row is malformed");
        if (!copy_bytes(&row, sizeof row, packed)) return false;
        add_row(table, units, row);
    }
    qsort(table->sequences, table->sequence_count, sizeof(Sequence), compare_sequences);
    bake_modern(rules, table);
    return true;
}

/* The table keeps a Jamo's real script and primary weight in the two middle fields. */
static inline JamoWeights lone(const Rules *rules, Text text, size_t start, uint8_t *out) {
    Weight weight = rules->weights[unit_at(text, start)];
    bool is_reversed = rules->jamo->form == JAMO_STATE_MACHINE;
    out[0] = rules->script_map[is_reversed ? weight.diacritic : weight.primary];
    out[1] = is_reversed ? weight.primary : weight.diacritic;
    return (JamoWeights){start + 1, 2, true};
}

static inline void put_syllable(const Rules *rules, Row nearest, const uint8_t extras[CLASS_COUNT], bool has_filler,
                                uint16_t before_first, uint8_t *out) {
    int offset = (nearest.leading * VOWEL_COUNT + nearest.vowel) * TRAILING_COUNT + nearest.trailing - has_filler;
    Weight weight = rules->weights[offset < 0 ? before_first : (uint16_t)(FIRST_SYLLABLE + offset)];
    out[0] = rules->script_map[weight.script];
    out[1] = weight.primary;
    out[2] = out[4] = out[6] = EXTRA_SCRIPT;
    out[3] = (uint8_t)(extras[LEADING] + FILLER_BIT * has_filler);
    out[5] = extras[VOWEL];
    out[7] = extras[TRAILING];
}

/* At most one Jamo of each class, with fillers for a missing leading or vowel. */
static inline JamoWeights flat_syllable(const Rules *rules, Text text, size_t start, uint8_t *out) {
    const JamoTable *table = rules->jamo;
    const Single *no_leading = &table->singles[place_of(LEADING_FILLER)],
                 *no_vowel = &table->singles[place_of(VOWEL_FILLER)];
    const Single *no_trailing = &table->singles[ELSEWHERE];
    const Single *first = single_at(table, text, start), *next = first;
    if (!first->is_listed || first->jamo_class == NO_CLASS) return lone(rules, text, start, out);
    const Single *leading = no_leading, *vowel = no_vowel, *trailing = no_trailing;
    size_t end = start;
    if (next->jamo_class == LEADING) leading = next, next = single_at(table, text, ++end);
    if (next->jamo_class == VOWEL) vowel = next, next = single_at(table, text, ++end);
    if (next->jamo_class == TRAILING) trailing = next, end++;
    if (first == leading && !(leading->row.is_old | vowel->row.is_old | trailing->row.is_old)) {
        /* A modern syllable is not composed: its leading Jamo stands alone. */
        end = start + 1, vowel = no_vowel, trailing = no_trailing;
    }
    Row nearest = {
        .leading = larger(leading->row.leading, vowel->row.leading),
        .vowel = larger(leading->row.vowel, vowel->row.vowel),
        .trailing = larger(larger(leading->row.trailing, vowel->row.trailing), trailing->row.trailing),
    };
    uint8_t extras[] = {
        leading->row.extra_weight,
        vowel->row.extra_weight,
        trailing == no_trailing ? MIN_WEIGHT : trailing->row.extra_weight,
    };
    put_syllable(rules, nearest, extras, leading == no_leading || vowel == no_vowel, 0x3260, out);
    return (JamoWeights){end, SYLLABLE_SIZE, true};
}

/* The row of the units from `first` to `last`, or NULL. */
static inline const Row *row_of(const JamoTable *table, Text text, size_t first, size_t last) {
    if (first == last) return single_at(table, text, first)->is_listed ? &single_at(table, text, first)->row : NULL;
    size_t length = last - first + 1;
    if (length > LONGEST_SEQUENCE) return NULL;
    Sequence wanted = {.key = {(uint8_t)length}};
    for (size_t i = 0; i < LONGEST_SEQUENCE; i++)
        wanted.key[1 + i] = i < length ? (uint8_t)unit_at(text, first + i) : 0;
    const Sequence *found = bsearch(&wanted, table->sequences, table->sequence_count, sizeof wanted, compare_sequences);
    return found ? &found->row : NULL;
}

/* Each class in turn reads the longest sequence that it knows. */
static inline JamoWeights machine_syllable(const Rules *rules, Text text, size_t start, uint8_t *out) {
    const JamoTable *table = rules->jamo;
    Row overall = {0};
    uint8_t extras[CLASS_COUNT] = {0};
    size_t end = start;
    for (int jamo_class = LEADING; jamo_class < CLASS_COUNT && (jamo_class == LEADING || end > start); jamo_class++) {
        const Row *row;
        for (size_t first = end;
             single_at(table, text, end)->jamo_class == jamo_class && (row = row_of(table, text, first, end)); end++) {
            overall.is_old |= row->is_old;
            overall.leading = larger(overall.leading, row->leading);
            overall.vowel = larger(overall.vowel, row->vowel);
            overall.trailing = larger(overall.trailing, row->trailing);
            extras[jamo_class] = larger(extras[jamo_class], row->extra_weight);
        }
    }
    if (!overall.is_old) return lone(rules, text, start, out);
    /* A filler is noted on sight, even the one at which the machine stops. */
    bool has_filler = false;
    for (size_t at = start; at <= end && at < text.length; at++) has_filler |= unit_at(text, at) == VOWEL_FILLER;
    put_syllable(rules, overall, extras, has_filler, 0x326E, out);
    return (JamoWeights){end, SYLLABLE_SIZE, false};
}

JamoWeights weigh_jamo(const Rules *rules, Text text, size_t start, uint8_t *primaries) {
    if (rules->jamo->form == JAMO_FLAT_TABLE) return flat_syllable(rules, text, start, primaries);
    return machine_syllable(rules, text, start, primaries);
}

/* Where a run of modern Jamo ends that nothing after it can change. */
static inline size_t modern_run_end(const JamoTable *table, Text text, size_t start, size_t limit) {
    /* Two of one class may be an old sequence, and a syllable without a vowel takes a filler. */
    static const uint8_t MAY_FOLLOW[] = {
        [LEADING] = 1 << VOWEL,
        [VOWEL] = 1 << LEADING | 1 << TRAILING,
        [TRAILING] = 1 << LEADING | 1 << VOWEL,
        [NO_CLASS] = 1 << LEADING | 1 << VOWEL | 1 << TRAILING,
    };
    const uint16_t *units = text.data;
    size_t end = start;
    for (uint8_t before = NO_CLASS; end < limit && (unsigned)(units[end] - FIRST_JAMO) < BLOCK_SIZE; end++) {
        uint8_t jamo_class = table->modern[units[end] - FIRST_JAMO].jamo_class;
        if (!(MAY_FOLLOW[before] >> jamo_class & 1)) break;
        before = jamo_class;
    }
    if (single_at(table, text, end)->jamo_class == NO_CLASS) return end;
    if (end - start <= REACH) return start;
    return end - REACH - table->modern[units[end - REACH] - FIRST_JAMO].joins;
}

ModernRun weigh_modern_jamo(const Rules *rules, Text text, size_t start, size_t stop, uint8_t *primaries) {
    const JamoTable *table = rules->jamo;
    size_t end = modern_run_end(table, text, start, text.length - stop > REACH ? stop + REACH : text.length);
    size_t size = table->form == JAMO_FLAT_TABLE ? SYLLABLE_SIZE : 2, count = 0, vowel_pair = 0;
    /* Without branches, since nothing foretells which syllables have a trailing Jamo. */
    for (size_t index = start; index < end; index++) {
        size_t place = ((const uint16_t *)text.data)[index] - (size_t)FIRST_JAMO;
        Modern modern = table->modern[place];
        size_t joins = modern.joins & (vowel_pair >= BLOCK_SIZE);
        count -= joins;
        memcpy(primaries + size * count++, table->baked[place + ((vowel_pair + modern.pair - place) & -joins)],
               SYLLABLE_SIZE);
        vowel_pair = modern.pair;
    }
    return (ModernRun){end, count, count * size};
}
