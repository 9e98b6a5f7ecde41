/* Cuts the plain rows of CSV into cells. Any other row is left to the csv module, which is the reference. */
#include "../../_support/extension.h"

typedef struct {
    Py_ssize_t start, end; /* within the quotes, if there are any */
    bool is_quoted, has_doubled_quotes;
} Cell;

typedef struct {
    PyObject *text;
    const void *data;
    Py_ssize_t length;
    Py_UCS4 delimiter;
    bool quotes;
    Py_ssize_t width;
    Cell *cells; /* of the latest row */
} Reader;

/* Python 3.10's csv module refuses NUL, so no row with one is plain. */
static inline bool ends_line(Py_UCS4 character) {
    return character <= '\r' && (character == '\n' || character == '\r' || character == 0);
}

/* Gives the place after the cell, or -1. `kind` is a constant wherever this is inlined. */
static inline Py_ssize_t scan_cell(const Reader *reader, int kind, Py_ssize_t at, Cell *cell) {
    const void *data = reader->data;
    const Py_ssize_t length = reader->length;
    if (!reader->quotes || at == length || PyUnicode_READ(kind, data, at) != '"') {
        const Py_UCS4 delimiter = reader->delimiter;
        Py_ssize_t start = at;
        for (; at < length; at++) {
            Py_UCS4 character = PyUnicode_READ(kind, data, at);
            if (character == delimiter || ends_line(character)) break;
        }
        *cell = (Cell){start, at, false, false};
        return at;
    }
    *cell = (Cell){++at, 0, true, false};
    for (; at < length; at++) {
        Py_UCS4 character = PyUnicode_READ(kind, data, at);
        if (ends_line(character)) break;
        if (character != '"') continue;
        if (at + 1 == length || PyUnicode_READ(kind, data, at + 1) != '"') {
            cell->end = at;
            return at + 1;
        }
        cell->has_doubled_quotes = true;
        at++;
    }
    return -1;
}

/* Gives the start of the next row, or -1 unless this one has `width` cells and ends in LF or CRLF. */
static inline Py_ssize_t scan_row_of(const Reader *reader, int kind, Py_ssize_t at) {
    for (Py_ssize_t index = 0; index < reader->width; index++) {
        if (index && PyUnicode_READ(kind, reader->data, at++) != reader->delimiter) return -1;
        at = scan_cell(reader, kind, at, &reader->cells[index]);
        if (at < 0 || at == reader->length) return -1;
    }
    if (PyUnicode_READ(kind, reader->data, at) == '\r' && at + 1 < reader->length) at++;
    return PyUnicode_READ(kind, reader->data, at) == '\n' ? at + 1 : -1;
}

static Py_ssize_t scan_row(const Reader *reader, Py_ssize_t at) {
    switch (PyUnicode_KIND(reader->text)) {
    case PyUnicode_1BYTE_KIND: return scan_row_of(reader, PyUnicode_1BYTE_KIND, at);
    case PyUnicode_2BYTE_KIND: return scan_row_of(reader, PyUnicode_2BYTE_KIND, at);
    default: return scan_row_of(reader, PyUnicode_4BYTE_KIND, at);
    }
}

/* Whether the cell's text is `word`, which may be None. */
static bool spells(const Reader *reader, const Cell *cell, PyObject *word) {
    if (word == Py_None) return false;
    Py_ssize_t at = cell->start, index = 0, length = PyUnicode_GET_LENGTH(word);
    for (; at < cell->end && index < length; index++) {
        Py_UCS4 character = PyUnicode_READ_CHAR(reader->text, at);
        if (character != PyUnicode_READ_CHAR(word, index)) return false;
        at += cell->is_quoted && character == '"' ? 2 : 1;
    }
    return at == cell->end && index == length;
}

/* A note below a table is one cell, to which a spreadsheet may have added empty ones. */
static bool may_be_note(const Reader *reader) {
    const Cell *first = reader->cells;
    for (Py_ssize_t index = 1; index < reader->width; index++) {
        if (reader->cells[index].end > reader->cells[index].start) return false;
    }
    if (first->start == first->end) return true;
    enum { FULL_WIDTH_BRACKET = 0xFF08 };
    Py_UCS4 opening = PyUnicode_READ_CHAR(reader->text, first->start);
    return opening == '(' || opening == FULL_WIDTH_BRACKET;
}

static bool is_plain(const Reader *reader, PyObject *first_heading, PyObject *null) {
    for (Py_ssize_t index = 0; null != Py_None && index < reader->width; index++) {
        if (reader->cells[index].is_quoted && spells(reader, &reader->cells[index], null)) return false;
    }
    return !may_be_note(reader) && !spells(reader, reader->cells, first_heading);
}

static PyObject *cell_value(const Reader *reader, const Cell *cell, PyObject *null) {
    if (spells(reader, cell, null)) return Py_NewRef(Py_None);
    PyObject *text = PyUnicode_Substring(reader->text, cell->start, cell->end);
    if (!text || !cell->has_doubled_quotes) return text;
    PyObject *value = PyObject_CallMethod(text, "replace", "ss", "\"\"", "\"");
    Py_DECREF(text);
    return value;
}

/* Takes over the reference to `item`, which may be NULL after an error. */
static bool append(PyObject *list, PyObject *item) {
    bool done = item && PyList_Append(list, item) == 0;
    Py_XDECREF(item);
    return done;
}

/* An empty list for each index, after checking it. */
static PyObject *new_columns(PyObject *indices, Py_ssize_t width) {
    PyObject *columns = PyList_New(0);
    for (Py_ssize_t i = 0; columns && i < PyTuple_GET_SIZE(indices); i++) {
        Py_ssize_t index = PyLong_AsSsize_t(PyTuple_GET_ITEM(indices, i));
        if ((index < 0 || index >= width) && !PyErr_Occurred()) PyErr_SetString(PyExc_ValueError, "no such column");
        if (PyErr_Occurred() || !append(columns, PyList_New(0))) Py_CLEAR(columns);
    }
    return columns;
}

static bool is_text_or_none(PyObject *word) {
    return word == Py_None || (PyUnicode_Check(word) && PyUnicode_GetLength(word) >= 0);
}

static PyObject *plain_rows(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *text, *indices, *first_heading, *null;
    Py_ssize_t at, width;
    int delimiter, quotes, with_records;
    if (!PyArg_ParseTuple(arguments, "UnCpnO!OOp:plain_rows", &text, &at, &delimiter, &quotes, &width, &PyTuple_Type,
                          &indices, &first_heading, &null, &with_records)) {
        return NULL;
    }
    Py_ssize_t length = PyUnicode_GET_LENGTH(text);
    if (at < 0 || at > length || width < 1 || !is_text_or_none(first_heading) || !is_text_or_none(null)) {
        PyErr_SetString(PyExc_ValueError, "expected a start within the text, a width, and words that are str or None");
        return NULL;
    }
    Reader reader = {text, PyUnicode_DATA(text), length, (Py_UCS4)delimiter, quotes, width, PyMem_New(Cell, width)};
    if (!reader.cells) return PyErr_NoMemory();
    PyObject *columns = new_columns(indices, width), *records = columns ? PyList_New(0) : NULL;
    bool fine = records != NULL;
    Watch watch = {0};
    for (Py_ssize_t next; fine && (next = scan_row(&reader, at)) >= 0 && is_plain(&reader, first_heading, null);
         at = next) {
        const Cell *last = &reader.cells[width - 1];
        fine = !must_stop(&watch, (size_t)(next - at))
            && (!with_records || append(records, PyUnicode_Substring(text, at, last->end + last->is_quoted)));
        for (Py_ssize_t i = 0; fine && i < PyTuple_GET_SIZE(indices); i++) {
            const Cell *cell = &reader.cells[PyLong_AsSsize_t(PyTuple_GET_ITEM(indices, i))];
            fine = append(PyList_GET_ITEM(columns, i), cell_value(&reader, cell, null));
        }
    }
    PyObject *result = fine ? Py_BuildValue("nOO", at, records, columns) : NULL;
    Py_XDECREF(records);
    Py_XDECREF(columns);
    PyMem_Free(reader.cells);
    return result;
}

/* Without a branch, so that the compiler takes many characters at a time. */
static inline Py_ssize_t line_ends_of(int kind, const void *data, Py_ssize_t length) {
    enum { STRETCH = 240 }; /* few enough to be counted in a byte */
    Py_ssize_t count = 0;
    for (Py_ssize_t start = 0; start < length; start += STRETCH) {
        Py_ssize_t stop = length - start < STRETCH ? length : start + STRETCH;
        unsigned char found = 0;
        for (Py_ssize_t at = start; at < stop; at++) {
            /* A NUL follows the last character of every string. */
            Py_UCS4 character = PyUnicode_READ(kind, data, at), next = PyUnicode_READ(kind, data, at + 1);
            found += (character == '\n') | ((character == '\r') & (next != '\n'));
        }
        count += found;
    }
    return count;
}

static PyObject *count_line_ends(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *text;
    if (!PyArg_ParseTuple(arguments, "U:count_line_ends", &text)) return NULL;
    const void *data = PyUnicode_DATA(text);
    Py_ssize_t length = PyUnicode_GET_LENGTH(text);
    switch (PyUnicode_KIND(text)) {
    case PyUnicode_1BYTE_KIND: return PyLong_FromSsize_t(line_ends_of(PyUnicode_1BYTE_KIND, data, length));
    case PyUnicode_2BYTE_KIND: return PyLong_FromSsize_t(line_ends_of(PyUnicode_2BYTE_KIND, data, length));
    default: return PyLong_FromSsize_t(line_ends_of(PyUnicode_4BYTE_KIND, data, length));
    }
}

static PyMethodDef module_methods[] = {
    {"plain_rows", plain_rows, METH_VARARGS, NULL},
    {"count_line_ends", count_line_ends, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef_Slot module_slots[] = {
    LAST_MODULE_SLOTS,
};

static PyModuleDef module_definition = {
    PyModuleDef_HEAD_INIT,       .m_name = "nlscore.files._kernel", .m_doc = "The C accelerator of reading text files.",
    .m_methods = module_methods, .m_slots = module_slots,
};

PyMODINIT_FUNC PyInit__kernel(void) {
    return PyModuleDef_Init(&module_definition);
}
