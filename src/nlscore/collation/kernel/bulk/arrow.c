/* Keys and masks straight from the buffers of an Arrow string array. Every offset is checked before it is used. */
#include "../search/matcher.h"

enum { VIEW_SIZE = 16, LONGEST_INLINE_VIEW = 12 };

typedef struct {
    int width; /* of an index entry: 4 or 8 for offsets, VIEW_SIZE for views */
    Py_ssize_t first_row;
    Py_buffer validity, index, *data;
    Py_ssize_t data_count;
} Column;

static int64_t integer_at(const void *buffer, size_t place, int width) {
    int32_t narrow;
    int64_t wide;
    const uint8_t *address = (const uint8_t *)buffer + place * (size_t)width;
    if (width == sizeof narrow) return memcpy(&narrow, address, sizeof narrow), narrow;
    return memcpy(&wide, address, sizeof wide), wide;
}

static bool is_null(const Column *column, size_t row) {
    const uint8_t *bits = column->validity.buf;
    return row / 8 < (size_t)column->validity.len && !(bits[row / 8] >> row % 8 & 1);
}

/* The bytes of a row, or NULL if the buffers do not hold them. */
static const uint8_t *row_bytes(const Column *column, size_t row, size_t *size) {
    size_t entries = (size_t)column->index.len / (size_t)column->width;
    int64_t buffer = 0, start, length;
    if (column->width == VIEW_SIZE) {
        if (row >= entries) return NULL;
        const uint8_t *view = (const uint8_t *)column->index.buf + row * VIEW_SIZE;
        length = integer_at(view, 0, 4);
        *size = (size_t)length;
        if (*size <= LONGEST_INLINE_VIEW) return view + 4;
        buffer = integer_at(view, 2, 4);
        start = integer_at(view, 3, 4);
    } else {
        if (row + 1 >= entries) return NULL;
        int64_t end = integer_at(column->index.buf, row + 1, column->width);
        start = integer_at(column->index.buf, row, column->width);
        if (start < 0 || end < start) return NULL;
        length = end - start;
    }
    if (buffer < 0 || buffer >= column->data_count || start < 0 || length < 0) return NULL;
    if (start > column->data[buffer].len || length > column->data[buffer].len - start) return NULL;
    *size = (size_t)length;
    return length ? (const uint8_t *)column->data[buffer].buf + start : (const uint8_t *)"";
}

/* Gives the first row that it did not do: for want of room, because the reference must, or to take a breath. */
static Py_ssize_t fill(const Rules *rules, const Column *column, Py_ssize_t row, Py_buffer *ends, Py_buffer *keys) {
    Py_ssize_t stop = ends->len / (Py_ssize_t)sizeof(int64_t) - 1;
    int64_t used = row < stop ? integer_at(ends->buf, (size_t)row, sizeof used) : -1;
    if (used < 0 || used > keys->len) return row;
    Workspace workspace;
    workspace_init(&workspace);
    for (size_t work = 0; row < stop && work < STRETCH_UNITS; row++, work++) {
        size_t size, place = (size_t)column->first_row + (size_t)row;
        if (!is_null(column, place)) {
            Text text;
            const uint8_t *bytes = row_bytes(column, place, &size);
            if (!bytes || !text_of_utf8(rules, bytes, size, &workspace.units, &text)) break;
            if (key_bound(rules, text.length) > (size_t)(keys->len - used)) break;
            uint8_t *end = write_key(rules, text, (uint8_t *)keys->buf + used, &workspace.levels);
            if (!end) break;
            used = end - (uint8_t *)keys->buf;
            work += size;
        }
        memcpy((uint8_t *)ends->buf + (size_t)(row + 1) * sizeof used, &used, sizeof used);
    }
    workspace_free(&workspace);
    return row;
}

/* Sets the bit of each row that matches. Gives the first row that it did not do. */
static Py_ssize_t mark(const Matcher *matcher, const Column *column, Py_ssize_t row, Py_ssize_t stop, Py_buffer *mask,
                       Watch *watch) {
    const Rules *rules = &matcher->kernel->rules;
    Workspace workspace;
    workspace_init(&workspace);
    for (size_t work = 0; row < stop && row / 8 < mask->len && work < STRETCH_UNITS; row++, work++) {
        size_t size, place = (size_t)column->first_row + (size_t)row;
        if (is_null(column, place)) continue;
        Text text;
        const uint8_t *bytes = row_bytes(column, place, &size);
        if (!bytes || !text_of_utf8(rules, bytes, size, &workspace.units, &text)) break;
        int answer = matcher->kind->test(rules, matcher->pattern, text, &workspace.levels, watch);
        if (answer == NEEDS_REFERENCE) break;
        ((uint8_t *)mask->buf)[row / 8] |= (uint8_t)(answer << row % 8);
        work += size;
    }
    workspace_free(&workspace);
    return row;
}

/* Checks what was parsed into `column`, and opens its data. Call `close_column` whatever the result. */
static bool open_column(Column *column, PyObject *buffers, Py_ssize_t row) {
    if ((column->width != 4 && column->width != 8 && column->width != VIEW_SIZE) || column->first_row < 0 || row < 0) {
        PyErr_SetString(PyExc_ValueError, "not the layout of an Arrow string array");
        return false;
    }
    if (!(column->data = PyMem_Calloc((size_t)PyTuple_GET_SIZE(buffers) + 1, sizeof(Py_buffer))))
        return PyErr_NoMemory();
    for (; column->data_count < PyTuple_GET_SIZE(buffers); column->data_count++) {
        PyObject *buffer = PyTuple_GET_ITEM(buffers, column->data_count);
        if (PyObject_GetBuffer(buffer, &column->data[column->data_count], PyBUF_SIMPLE) < 0) return false;
    }
    return true;
}

static void close_column(Column *column) {
    while (column->data_count) PyBuffer_Release(&column->data[--column->data_count]);
    PyMem_Free(column->data);
    PyBuffer_Release(&column->validity);
    PyBuffer_Release(&column->index);
}

PyObject *kernel_fill_keys(PyObject *self, PyObject *arguments) {
    Column column = {0};
    PyObject *buffers, *reached = NULL;
    Py_ssize_t row;
    Py_buffer ends, keys;
    if (!PyArg_ParseTuple(arguments, "iny*y*O!nw*w*:fill_keys", &column.width, &column.first_row, &column.validity,
                          &column.index, &PyTuple_Type, &buffers, &row, &ends, &keys)) {
        return NULL;
    }
    if (open_column(&column, buffers, row)) {
        Py_BEGIN_ALLOW_THREADS
        row = fill(&((Kernel *)self)->rules, &column, row, &ends, &keys);
        Py_END_ALLOW_THREADS
        reached = PyLong_FromSsize_t(row);
    }
    close_column(&column);
    PyBuffer_Release(&ends);
    PyBuffer_Release(&keys);
    return reached;
}

PyObject *matcher_fill_mask(PyObject *self, PyObject *arguments) {
    Column column = {0};
    PyObject *buffers, *reached = NULL;
    Py_ssize_t row, stop;
    Py_buffer mask;
    if (!PyArg_ParseTuple(arguments, "iny*y*O!nnw*:fill_mask", &column.width, &column.first_row, &column.validity,
                          &column.index, &PyTuple_Type, &buffers, &row, &stop, &mask)) {
        return NULL;
    }
    if (open_column(&column, buffers, row)) {
        Watch watch = {.thread = PyEval_SaveThread()};
        row = mark((Matcher *)self, &column, row, stop, &mask, &watch);
        take_gil_back(watch.thread);
        if (!watch.is_stopped) reached = PyLong_FromSsize_t(row);
    }
    close_column(&column);
    PyBuffer_Release(&mask);
    return reached;
}
