/* Every index is checked where it is used, since another thread may change an array meanwhile. */
#include "indexes.h"

enum { MOST_BANDS = 64, MOST_MARKS = 16 };
#define NO_PLACE UINT32_MAX

typedef struct {
    Py_buffer view;
    uint32_t *at;
    size_t count;
} Indexes;

static bool misfit(void) {
    PyErr_SetString(PyExc_ValueError, "the arrays of indexes do not fit each other");
    return false;
}

/* Checks a view that has just been parsed. */
static bool is_sound(Indexes *indexes) {
    indexes->at = indexes->view.buf;
    indexes->count = (size_t)indexes->view.len / sizeof(uint32_t);
    return (indexes->count < NO_PLACE && holds_indexes(&indexes->view, indexes->count)) || misfit();
}

typedef bool Loop(const Indexes *first, const Indexes *second, Indexes *out);

/* The arguments are two arrays to read, and one to write that is as long as the second. */
static PyObject *run_loop(Loop *loop, PyObject *arguments) {
    Indexes first, second, out;
    if (!PyArg_ParseTuple(arguments, "y*y*w*", &first.view, &second.view, &out.view)) return NULL;
    bool done = is_sound(&first) && is_sound(&second) && is_sound(&out) && (out.count == second.count || misfit())
             && loop(&first, &second, &out);
    PyBuffer_Release(&first.view);
    PyBuffer_Release(&second.view);
    PyBuffer_Release(&out.view);
    return done ? Py_NewRef(Py_None) : NULL;
}

static bool gather_into(const Indexes *values, const Indexes *places, Indexes *out) {
    Watch watch = {0};
    for (size_t i = 0; i < places->count; i++) {
        uint32_t place = places->at[i];
        if (place >= values->count) return misfit();
        if (must_stop(&watch, STEPS_A_ROW)) return false;
        out->at[i] = values->at[place];
    }
    return true;
}

PyObject *gather(PyObject *Py_UNUSED(module), PyObject *arguments) {
    return run_loop(gather_into, arguments);
}

static bool place_into(const Indexes *ranks, const Indexes *rows, Indexes *out) {
    uint32_t *taken = allocate(out->count + 1, sizeof(uint32_t));
    Watch watch = {0};
    bool fine = taken != NULL;
    for (size_t i = 0; fine && i < rows->count; i++) {
        uint32_t row = rows->at[i];
        size_t rank = row < ranks->count ? ranks->at[row] : NO_PLACE;
        fine = ((rank < out->count && taken[rank] < out->count - rank) || misfit()) && !must_stop(&watch, STEPS_A_ROW);
        if (fine) out->at[rank + taken[rank]++] = row;
    }
    PyMem_RawFree(taken);
    return fine;
}

PyObject *place_by_rank(PyObject *Py_UNUSED(module), PyObject *arguments) {
    return run_loop(place_into, arguments);
}

/* Patience sorting. It links each place to the one before it in its best run, and gives where the longest ends. */
static uint32_t link_rising_runs(const uint32_t *ranks, size_t count, uint32_t *previous, uint32_t *tails,
                                 uint32_t *ends, Watch *watch) {
    size_t longest = 0;
    ends[0] = NO_PLACE;
    for (size_t place = 0; place < count && !must_stop(watch, STEPS_A_ROW); place++) {
        size_t length = longest;
        if (longest && ranks[place] < tails[longest - 1]) {
            length = 0;
            for (size_t span = longest; span > 1; span -= span / 2)
                length += tails[length + span / 2 - 1] <= ranks[place] ? span / 2 : 0;
        }
        previous[place] = ends[length];
        tails[length] = ranks[place];
        ends[length + 1] = (uint32_t)place;
        longest += length == longest;
    }
    return ends[longest];
}

static bool mark_off_run(const Indexes *order, const Indexes *ranks, Py_buffer *moves, Indexes *passed) {
    size_t count = order->count;
    uint32_t *memory = allocate(count + 1, 4 * sizeof(uint32_t));
    if (!memory) return false;
    Indexes in_order = {.at = memory, .count = count};
    uint32_t *previous = memory + count;
    Watch watch = {0};
    bool fine = gather_into(ranks, order, &in_order);
    size_t left =
        fine ? link_rising_runs(memory, count, previous, previous + count, previous + 2 * count, &watch) : NO_PLACE;
    fine = fine && !watch.is_stopped;
    /* Backwards, between the nearest places of the run to the left and to the right. */
    for (size_t place = count, right = count; fine && place--;) {
        if (place == left) {
            right = left;
            left = previous[left];
            continue;
        }
        size_t row = order->at[place], other = left != NO_PLACE && memory[place] < memory[left] ? left : right;
        fine = ((row < ranks->count && other < count) || misfit()) && !must_stop(&watch, STEPS_A_ROW);
        if (fine) ((uint8_t *)moves->buf)[row] = 1, passed->at[row] = order->at[other];
    }
    PyMem_RawFree(memory);
    return fine;
}

PyObject *mark_displaced(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Indexes order, ranks, passed;
    Py_buffer moves;
    if (!PyArg_ParseTuple(arguments, "y*y*w*w*:mark_displaced", &order.view, &ranks.view, &moves, &passed.view))
        return NULL;
    bool done = is_sound(&order) && is_sound(&ranks) && is_sound(&passed)
             && (((size_t)moves.len == ranks.count && passed.count == ranks.count) || misfit())
             && mark_off_run(&order, &ranks, &moves, &passed);
    PyBuffer_Release(&order.view);
    PyBuffer_Release(&ranks.view);
    PyBuffer_Release(&moves);
    PyBuffer_Release(&passed.view);
    return done ? Py_NewRef(Py_None) : NULL;
}

static inline size_t band_edge(size_t band, size_t bands, size_t count) {
    return (size_t)((uint64_t)band * count / bands);
}

/* Adds the ribbons that end in one band, in the order of their first rows. */
static bool add_ribbons(PyObject *ribbons, const Indexes *after, const uint8_t *sources, const uint8_t *marks,
                        size_t band, size_t bands, Watch *watch) {
    uint32_t sizes[MOST_BANDS * MOST_MARKS] = {0};
    uint16_t kinds[MOST_BANDS * MOST_MARKS];
    size_t kind_count = 0;
    for (size_t place = band_edge(band, bands, after->count), end = band_edge(band + 1, bands, after->count);
         place < end; place++) {
        uint32_t row = after->at[place];
        unsigned mark = row < after->count ? marks[row] : MOST_MARKS;
        if (mark >= MOST_MARKS) return misfit();
        if (must_stop(watch, STEPS_A_ROW)) return false;
        uint16_t kind = (uint16_t)(sources[row] * MOST_MARKS + mark);
        if (!sizes[kind]++) kinds[kind_count++] = kind;
    }
    for (size_t i = 0; i < kind_count; i++) {
        PyObject *ribbon =
            Py_BuildValue("iiiI", kinds[i] / MOST_MARKS, (int)band, kinds[i] % MOST_MARKS, (unsigned)sizes[kinds[i]]);
        int status = ribbon ? PyList_Append(ribbons, ribbon) : -1;
        Py_XDECREF(ribbon);
        if (status < 0) return false;
    }
    return true;
}

static PyObject *ribbons_between(const Indexes *before, const Indexes *after, const uint8_t *marks, size_t bands) {
    uint8_t *sources = allocate(before->count + 1, 1);
    PyObject *ribbons = sources ? PyList_New(0) : NULL;
    Watch watch = {0};
    bool fine = ribbons != NULL;
    for (size_t band = 0, place = 0; band < bands; band++) {
        for (size_t end = band_edge(band + 1, bands, before->count); fine && place < end; place++) {
            uint32_t row = before->at[place];
            fine = (row < before->count || misfit()) && !must_stop(&watch, STEPS_A_ROW);
            if (fine) sources[row] = (uint8_t)band;
        }
    }
    for (size_t band = 0; fine && band < bands; band++)
        fine = add_ribbons(ribbons, after, sources, marks, band, bands, &watch);
    PyMem_RawFree(sources);
    if (!fine) Py_CLEAR(ribbons);
    return ribbons;
}

PyObject *traffic(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Indexes before, after;
    Py_buffer marks;
    int bands;
    if (!PyArg_ParseTuple(arguments, "y*y*y*i:traffic", &before.view, &after.view, &marks, &bands)) return NULL;
    bool fits = is_sound(&before) && is_sound(&after)
             && ((after.count == before.count && (size_t)marks.len == before.count && bands > 0 && bands <= MOST_BANDS)
                 || misfit());
    PyObject *ribbons = fits ? ribbons_between(&before, &after, marks.buf, (size_t)bands) : NULL;
    PyBuffer_Release(&before.view);
    PyBuffer_Release(&after.view);
    PyBuffer_Release(&marks);
    return ribbons;
}
