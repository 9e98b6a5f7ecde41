#include "casing.h"

#include <structmember.h>

enum { TABLE_BYTES = 2 * 0x10000, HIGH_SURROGATES = 0x400, MOST_PARAMETERS = 5 };
enum { UPPER_TABLE, LOWER_TABLE, CASED_BLOCKS, MAPPERS };          /* their places in `CaseTables` */
enum { MAPPER_STEPS = 1, MAPPER_SPECIALS, SPECIAL_STEP = 0x8000 }; /* see `mapping/baking.py` */

/* Nothing here changes once built. Whatever is unusual goes to the reference, which also raises the errors. */
typedef struct {
    PyObject_HEAD
    vectorcallfunc call;
    PyObject *dict, *weak_references;
    PyObject *reference;
    PyObject *parameters; /* the names of the reference's, in order */
    PyObject *by_release; /* the tables under each name of a release that the reference has met */
    PyObject *attribute;  /* where a profile keeps its tables */
    int table;
} CaseFunction;

typedef struct {
    const void *data;
    Py_ssize_t length;
    int kind;
} String;

static inline bool string_of(PyObject *object, String *string) {
    if (!object || !PyUnicode_Check(object)) return false;
#if PY_VERSION_HEX < 0x030C0000
    if (!PyUnicode_IS_READY(object)) return false;
#endif
    *string = (String){PyUnicode_DATA(object), PyUnicode_GET_LENGTH(object), (int)PyUnicode_KIND(object)};
    return true;
}

/* Leaves NULL for a parameter that is not given. Names from source code are interned, so identity will do. */
static inline bool bind(CaseFunction *self, PyObject *const *given, size_t flagged, PyObject *keywords,
                        PyObject **bound) {
    Py_ssize_t positional = PyVectorcall_NARGS(flagged), count = PyTuple_GET_SIZE(self->parameters);
    if (positional > count) return false;
    for (Py_ssize_t i = 0; i < MOST_PARAMETERS; i++) bound[i] = i < positional ? given[i] : NULL;
    for (Py_ssize_t k = 0; keywords && k < PyTuple_GET_SIZE(keywords); k++) {
        Py_ssize_t i = positional;
        while (i < count && PyTuple_GET_ITEM(self->parameters, i) != PyTuple_GET_ITEM(keywords, k)) i++;
        if (i == count) return false;
        bound[i] = given[positional + k];
    }
    return true;
}

static inline bool is_table(PyObject *table, Py_ssize_t size) {
    return PyBytes_CheckExact(table) && PyBytes_GET_SIZE(table) == size;
}

/* A new reference to the profile's `CaseTables` and, in `steps`, the one wanted; or NULL with no exception. */
static inline PyObject *tables_of(CaseFunction *self, PyObject *profile, const uint16_t **steps) {
    if (!profile) return NULL;
    PyObject *tables = PyUnicode_CheckExact(profile) ? PyObject_GetItem(self->by_release, profile)
                                                     : PyObject_GetAttr(profile, self->attribute);
    if (tables && PyTuple_Check(tables) && PyTuple_GET_SIZE(tables) > MAPPERS) {
        PyObject *table = PyTuple_GET_ITEM(tables, self->table);
        if (is_table(table, TABLE_BYTES) && is_table(PyTuple_GET_ITEM(tables, CASED_BLOCKS), HIGH_SURROGATES)) {
            *steps = (const uint16_t *)PyBytes_AS_STRING(table);
            return tables;
        }
    }
    if (tables) Py_DECREF(tables);
    else PyErr_Clear();
    return NULL;
}

static inline Py_UCS4 cased(const uint16_t *steps, Py_UCS4 point) {
    return point > 0xFFFF ? point : (uint16_t)(point + steps[point]);
}

/* Whether a character above U+FFFF, whole or as two surrogates, may have case. Those are for the reference. */
static inline bool has_cased_block(PyObject *tables, String text) {
    if (text.kind == PyUnicode_1BYTE_KIND) return false;
    const char *blocks = PyBytes_AS_STRING(PyTuple_GET_ITEM(tables, CASED_BLOCKS));
    for (Py_ssize_t i = 0; i < text.length; i++) {
        Py_UCS4 point = PyUnicode_READ(text.kind, text.data, i);
        Py_UCS4 block = (point > 0xFFFF ? (Py_UCS4)Py_UNICODE_HIGH_SURROGATE(point) : point) - 0xD800;
        if (block < HIGH_SURROGATES && blocks[block]) return true;
    }
    return false;
}

/* With `kind` constant, each call compiles to loops for that width. */
static inline PyObject *cased_string(const uint16_t *steps, String text, int kind) {
    Py_UCS4 all_bits = 0;
    for (Py_ssize_t i = 0; i < text.length; i++) all_bits |= cased(steps, PyUnicode_READ(kind, text.data, i));
    PyObject *result = PyUnicode_New(text.length, all_bits > 0xFFFF ? 0x10FFFF : all_bits);
    if (!result) return NULL;
    void *out = PyUnicode_DATA(result);
    if (all_bits <= 0xFF) {
        for (Py_ssize_t i = 0; i < text.length; i++)
            ((Py_UCS1 *)out)[i] = (Py_UCS1)cased(steps, PyUnicode_READ(kind, text.data, i));
    } else if (all_bits <= 0xFFFF) {
        for (Py_ssize_t i = 0; i < text.length; i++)
            ((Py_UCS2 *)out)[i] = (Py_UCS2)cased(steps, PyUnicode_READ(kind, text.data, i));
    } else {
        for (Py_ssize_t i = 0; i < text.length; i++)
            ((Py_UCS4 *)out)[i] = cased(steps, PyUnicode_READ(kind, text.data, i));
    }
    return result;
}

/* (text, profile, locale) */
static PyObject *change_case(PyObject *object, PyObject *const *given, size_t flagged, PyObject *keywords) {
    CaseFunction *self = (CaseFunction *)object;
    PyObject *bound[MOST_PARAMETERS], *tables;
    const uint16_t *steps;
    String text;
    if (!bind(self, given, flagged, keywords, bound) || (bound[2] && bound[2] != Py_None) || !string_of(bound[0], &text)
        || !(tables = tables_of(self, bound[1], &steps))) {
        return PyObject_Vectorcall(self->reference, given, flagged, keywords);
    }
    if (has_cased_block(tables, text)) {
        Py_DECREF(tables);
        return PyObject_Vectorcall(self->reference, given, flagged, keywords);
    }
    PyObject *result = text.kind == PyUnicode_1BYTE_KIND ? cased_string(steps, text, PyUnicode_1BYTE_KIND)
                     : text.kind == PyUnicode_2BYTE_KIND ? cased_string(steps, text, PyUnicode_2BYTE_KIND)
                                                         : cased_string(steps, text, PyUnicode_4BYTE_KIND);
    Py_DECREF(tables);
    return result;
}

typedef struct {
    String text;
    Py_ssize_t index;
    int low_surrogate;
} Cursor;

/* The next UTF-16 unit, or -1 at the end. */
static inline int next_unit(Cursor *cursor, const uint16_t *steps) {
    int waiting = cursor->low_surrogate;
    cursor->low_surrogate = 0;
    if (waiting) return waiting;
    if (cursor->index == cursor->text.length) return -1;
    Py_UCS4 point = PyUnicode_READ(cursor->text.kind, cursor->text.data, cursor->index);
    cursor->index++;
    if (point <= 0xFFFF) return (int)(steps ? cased(steps, point) : point);
    cursor->low_surrogate = (int)Py_UNICODE_LOW_SURROGATE(point);
    return (int)Py_UNICODE_HIGH_SURROGATE(point);
}

/* (a, b, profile, ignore_case) */
static PyObject *compare_units(PyObject *object, PyObject *const *given, size_t flagged, PyObject *keywords) {
    CaseFunction *self = (CaseFunction *)object;
    PyObject *bound[MOST_PARAMETERS], *tables;
    const uint16_t *steps;
    Cursor a = {0}, b = {0};
    if (!bind(self, given, flagged, keywords, bound) || (bound[3] && !PyBool_Check(bound[3]))
        || !string_of(bound[0], &a.text) || !string_of(bound[1], &b.text)
        || !(tables = tables_of(self, bound[2], &steps))) {
        return PyObject_Vectorcall(self->reference, given, flagged, keywords);
    }
    if (bound[3] != Py_True) steps = NULL;
    int x, y;
    do {
        x = next_unit(&a, steps);
        y = next_unit(&b, steps);
    } while (x == y && x >= 0);
    Py_DECREF(tables);
    return PyLong_FromLong((x > y) - (x < y));
}

/* What the mapper's dictionary has for one or two units, or 0. */
static inline uint32_t special(PyObject *specials, uint32_t units) {
    PyObject *key = PyLong_FromUnsignedLong(units);
    PyObject *found = key ? PyDict_GetItemWithError(specials, key) : NULL;
    Py_XDECREF(key);
    return found ? (uint32_t)PyLong_AsUnsignedLongMask(found) : 0;
}

/* Writes at most two characters for each of the text's, and gives their count; or -1 to hand the text back. */
static Py_ssize_t map_into(Py_UCS4 *out, String text, const uint16_t *steps, PyObject *specials) {
    Py_ssize_t count = 0;
    Py_UCS4 previous = 0;
    for (Py_ssize_t i = 0; i < text.length; i++) {
        Py_UCS4 point = PyUnicode_READ(text.kind, text.data, i);
        Py_UCS4 unit = point > 0xFFFF ? (Py_UCS4)Py_UNICODE_HIGH_SURROGATE(point) : point;
        uint32_t units;
        if (steps[unit] != SPECIAL_STEP) {
            out[count++] = cased(steps, point);
        } else if (previous && (units = special(specials, previous << 16 | unit))) {
            out[count - 1] = units & 0xFFFF;
        } else if ((units = special(specials, unit))) {
            if (units >> 16) out[count++] = units >> 16;
            out[count++] = units & 0xFFFF;
        } else {
            return -1;
        }
        previous = unit;
    }
    return count;
}

/* The mapped text; or NULL, which with no exception hands the text back. */
static PyObject *mapped_string(PyObject *mapper, String text) {
    if (!PyTuple_Check(mapper) || PyTuple_GET_SIZE(mapper) <= MAPPER_SPECIALS) return NULL;
    PyObject *steps = PyTuple_GET_ITEM(mapper, MAPPER_STEPS), *specials = PyTuple_GET_ITEM(mapper, MAPPER_SPECIALS);
    if (!is_table(steps, TABLE_BYTES) || !PyDict_CheckExact(specials)) return NULL;
    Py_UCS4 *out = PyMem_New(Py_UCS4, 2 * (size_t)text.length + 1);
    Py_ssize_t count = out ? map_into(out, text, (const uint16_t *)PyBytes_AS_STRING(steps), specials) : -1;
    PyObject *result =
        count < 0 || PyErr_Occurred() ? NULL : PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, out, count);
    PyMem_Free(out);
    return result;
}

/* (text, profile, flags, locale, code_page) */
static PyObject *map_units(PyObject *object, PyObject *const *given, size_t flagged, PyObject *keywords) {
    CaseFunction *self = (CaseFunction *)object;
    PyObject *bound[MOST_PARAMETERS], *tables, *result = NULL;
    const uint16_t *unused;
    String text;
    if (bind(self, given, flagged, keywords, bound) && string_of(bound[0], &text) && bound[2] && PyLong_Check(bound[2])
        && (!bound[4] || bound[4] == Py_None) && (tables = tables_of(self, bound[1], &unused))) {
        PyObject *request = PyTuple_Pack(3, bound[2], bound[3] ? bound[3] : Py_None, Py_None);
        PyObject *mapper = request ? PyObject_GetItem(PyTuple_GET_ITEM(tables, MAPPERS), request) : NULL;
        if (mapper) result = mapped_string(mapper, text);
        Py_XDECREF(mapper);
        Py_XDECREF(request);
        Py_DECREF(tables);
        if (!result && PyErr_Occurred() && !PyErr_ExceptionMatches(PyExc_KeyError)) return NULL;
        if (!result) PyErr_Clear();
    }
    return result ? result : PyObject_Vectorcall(self->reference, given, flagged, keywords);
}

static const struct Mode {
    const char *name;
    vectorcallfunc call;
    int table, parameter_count;
} MODES[] = {
    {"upper", change_case, UPPER_TABLE, 3},
    {"lower", change_case, LOWER_TABLE, 3},
    {"compare", compare_units, UPPER_TABLE, 4},
    {"map", map_units, UPPER_TABLE, 5},
    {NULL, NULL, 0, 0},
};

static PyObject *function_new(PyTypeObject *type, PyObject *arguments, PyObject *options) {
    static char *names[] = {"reference", "by_release", "mode", NULL};
    PyObject *reference, *by_release;
    const char *mode_name;
    if (!PyArg_ParseTupleAndKeywords(arguments, options, "O!O!s:CaseFunction", names, &PyFunction_Type, &reference,
                                     &PyDict_Type, &by_release, &mode_name)) {
        return NULL;
    }
    const struct Mode *mode = MODES;
    while (mode->name && strcmp(mode->name, mode_name) != 0) mode++;
    if (!mode->name) return PyErr_Format(PyExc_ValueError, "unknown mode '%s'", mode_name);
    CaseFunction *self = (CaseFunction *)type->tp_alloc(type, 0);
    if (!self) return NULL;
    self->call = mode->call;
    self->table = mode->table;
    self->reference = Py_NewRef(reference);
    self->by_release = Py_NewRef(by_release);
    PyObject *variables = PyObject_GetAttrString(PyFunction_GET_CODE(reference), "co_varnames");
    bool built = variables && (self->parameters = PyTuple_GetSlice(variables, 0, mode->parameter_count))
              && (self->attribute = PyUnicode_InternFromString("_case_tables"));
    Py_XDECREF(variables);
    if (!built) Py_CLEAR(self);
    return (PyObject *)self;
}

static int function_traverse(PyObject *object, visitproc visit, void *arg) {
    CaseFunction *self = (CaseFunction *)object;
    Py_VISIT(Py_TYPE(object));
    Py_VISIT(self->dict);
    Py_VISIT(self->reference);
    Py_VISIT(self->by_release);
    return 0;
}

static void function_dealloc(PyObject *object) {
    CaseFunction *self = (CaseFunction *)object;
    PyTypeObject *type = Py_TYPE(object);
    PyObject_GC_UnTrack(object);
    if (self->weak_references) PyObject_ClearWeakRefs(object);
    Py_XDECREF(self->dict);
    Py_XDECREF(self->reference);
    Py_XDECREF(self->parameters);
    Py_XDECREF(self->by_release);
    Py_XDECREF(self->attribute);
    type->tp_free(object);
    Py_DECREF(type);
}

/* It is shown, bound and pickled as the function that it stands for. */
static PyObject *function_repr(PyObject *object) {
    return PyObject_Repr(((CaseFunction *)object)->reference);
}

static PyObject *function_bind(PyObject *object, PyObject *instance, PyObject *Py_UNUSED(owner)) {
    return instance && instance != Py_None ? PyMethod_New(object, instance) : Py_NewRef(object);
}

static PyObject *function_reduce(PyObject *object, PyObject *Py_UNUSED(ignored)) {
    return PyObject_GetAttrString(((CaseFunction *)object)->reference, "__qualname__");
}

static PyMethodDef methods[] = {{"__reduce__", function_reduce, METH_NOARGS, NULL}, {NULL, NULL, 0, NULL}};

static PyGetSetDef properties[] = {
    {"__dict__", PyObject_GenericGetDict, PyObject_GenericSetDict, NULL, NULL},
    {NULL, NULL, NULL, NULL, NULL},
};

static PyMemberDef members[] = {
    {"__vectorcalloffset__", T_PYSSIZET, offsetof(CaseFunction, call), READONLY, NULL},
    {"__dictoffset__", T_PYSSIZET, offsetof(CaseFunction, dict), READONLY, NULL},
    {"__weaklistoffset__", T_PYSSIZET, offsetof(CaseFunction, weak_references), READONLY, NULL},
    {NULL, 0, 0, 0, NULL},
};

static PyType_Slot slots[] = {
    {Py_tp_new, function_new},
    {Py_tp_call, PyVectorcall_Call},
    {Py_tp_traverse, function_traverse},
    {Py_tp_dealloc, function_dealloc},
    {Py_tp_repr, function_repr},
    {Py_tp_descr_get, function_bind},
    {Py_tp_methods, methods},
    {Py_tp_getset, properties},
    {Py_tp_members, members},
    {0, NULL},
};

static PyType_Spec spec = {
    .name = "nlscore.collation._kernel.CaseFunction",
    .basicsize = sizeof(CaseFunction),
    .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_IMMUTABLETYPE | Py_TPFLAGS_HAVE_VECTORCALL,
    .slots = slots,
};

int add_case_function(PyObject *module) {
    PyObject *type = add_type(module, &spec);
    if (!type) return -1;
    Py_DECREF(type);
    return 0;
}
