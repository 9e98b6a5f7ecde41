/* Cuts the bytes of a .bacpac's table into rows and cells, as bacpac/splitting.py does. */

#include "kernel.h"

enum { NOTHING, TEXT, BYTES, SIGNED, UNSIGNED };
enum { NULL_LENGTH = -1 };

typedef struct {
    int prefix, least, most, unit, form;
    PyObject *cells;
    /* In the row at hand. */
    const uint8_t *content;
    Py_ssize_t length;
} Field;

ALWAYS_INLINE uint64_t little_endian(const uint8_t *bytes, int count) {
    uint64_t number = 0;
    while (count--) number = number << 8 | bytes[count];
    return number;
}

/* Text below U+0100 is the usual kind, and the codec would first take it for ASCII and then widen it. */
static PyObject *text_of(const uint8_t *content, Py_ssize_t length) {
    uint8_t low = 0, high = 0;
    for (Py_ssize_t at = 0; at < length; at += 2) {
        low |= content[at];
        high |= content[at + 1];
    }
    if (high) {
        int order = -1;
        return PyUnicode_DecodeUTF16((const char *)content, length, "surrogatepass", &order);
    }
    PyObject *text = PyUnicode_New(length / 2, low);
    if (!text) return NULL;
    Py_UCS1 *characters = PyUnicode_1BYTE_DATA(text);
    for (Py_ssize_t at = 0; at < length / 2; at++) characters[at] = content[2 * at];
    return text;
}

static PyObject *cell_of(const Field *field) {
    if (field->length == NULL_LENGTH) return Py_NewRef(Py_None);
    if (field->form == TEXT) return text_of(field->content, field->length);
    if (field->form == BYTES) return PyBytes_FromStringAndSize((const char *)field->content, field->length);
    uint64_t number = little_endian(field->content, (int)field->length);
    if (field->form == UNSIGNED) return PyLong_FromUnsignedLongLong(number);
    uint64_t sign = UINT64_C(1) << (8 * field->length - 1);
    return PyLong_FromLongLong((long long)((number ^ sign) - sign));
}

/* Finds each field of the row that starts at `*at`, and moves that to where the row ends, or past `size` if it is
   cut short. Gives the index of a field with an impossible length, or -1. */
static Py_ssize_t measure_row(const uint8_t *data, uint64_t size, uint64_t *at, Field *fields, Py_ssize_t count) {
    for (Field *field = fields; field < fields + count && *at <= size; field++) {
        uint64_t length = (uint64_t)field->most;
        if (field->prefix) {
            if ((*at += field->prefix) > size) break;
            length = little_endian(data + *at - field->prefix, field->prefix);
            if (length == UINT64_MAX >> (64 - 8 * field->prefix)) {
                field->length = NULL_LENGTH;
                continue;
            }
            if (length < (uint64_t)field->least || length > (uint64_t)field->most || length & (field->unit - 1)) {
                return field - fields;
            }
        }
        field->content = data + *at;
        field->length = (Py_ssize_t)length;
        *at += length;
    }
    return -1;
}

static bool add_row(const Field *fields, Py_ssize_t count) {
    for (const Field *field = fields; field < fields + count; field++) {
        if (field->form == NOTHING) continue;
        PyObject *cell = cell_of(field);
        bool added = cell && PyList_Append(field->cells, cell) == 0;
        Py_XDECREF(cell);
        if (!added) return false;
    }
    return true;
}

static bool is_sound(const Field *field) {
    bool is_number = field->form == SIGNED || field->form == UNSIGNED;
    return field->prefix >= 0 && field->prefix <= 8 && field->least >= 0 && field->least <= field->most
        && (field->prefix || field->most) && (field->unit == 1 || field->unit == 2) && field->most % field->unit == 0
        && field->form >= NOTHING && field->form <= UNSIGNED && (field->form != TEXT || field->unit == 2)
        && (!is_number || (field->least >= 1 && field->most <= 8));
}

/* Gives the list that holds each field's list of cells. */
static PyObject *prepare(PyObject *layout, Field *fields) {
    PyObject *columns = PyList_New(PyTuple_GET_SIZE(layout));
    for (Py_ssize_t index = 0; columns && index < PyTuple_GET_SIZE(layout); index++) {
        Field *field = fields + index;
        if (PyArg_Parse(PyTuple_GET_ITEM(layout, index), "(iiiii)", &field->prefix, &field->least, &field->most,
                        &field->unit, &field->form)) {
            field->cells = is_sound(field) ? PyList_New(0) : PyErr_Format(PyExc_TypeError, "an impossible field");
        }
        if (field->cells) PyList_SET_ITEM(columns, index, field->cells);
        else Py_CLEAR(columns);
    }
    return columns;
}

static PyObject *split_rows(const uint8_t *data, uint64_t size, Field *fields, Py_ssize_t count, PyObject *columns) {
    for (uint64_t rows = 0, used = 0, at = 0;; rows++, used = at) {
        Py_ssize_t faulty = measure_row(data, size, &at, fields, count);
        if (faulty >= 0) {
            PyObject *place = Py_BuildValue("Kn", (unsigned long long)rows, faulty);
            if (place) PyErr_SetObject(PyExc_ValueError, place);
            Py_XDECREF(place);
            return NULL;
        }
        if (at > size)
            return Py_BuildValue("nnKO", (Py_ssize_t)rows, (Py_ssize_t)used, (unsigned long long)(at - used), columns);
        if (!add_row(fields, count)) return NULL;
    }
}

PyObject *split_table(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *data, *given;
    if (!PyArg_ParseTuple(arguments, "SO:split", &data, &given)) return NULL;
    PyObject *layout = PySequence_Tuple(given);
    if (!layout) return NULL;
    Py_ssize_t count = PyTuple_GET_SIZE(layout);
    Field *fields = count ? allocate(count, sizeof *fields) : (void *)PyErr_Format(PyExc_TypeError, "no fields");
    PyObject *columns = fields ? prepare(layout, fields) : NULL, *result = NULL;
    if (columns) {
        result = split_rows((const uint8_t *)PyBytes_AS_STRING(data), PyBytes_GET_SIZE(data), fields, count, columns);
    }
    Py_XDECREF(columns);
    PyMem_RawFree(fields);
    Py_DECREF(layout);
    return result;
}
