/* nlscore.uca._kernel: sort keys, the same as those of keys.KeyMaker. */
#include "matching.h"

typedef struct {
    PyObject_HEAD
    Tables tables;
    Settings settings;
    Py_ssize_t longest_value;
    PyObject *check_value; /* raises the error for a value that is too long or is no str */
} KeyMaker;

static int to_weights(PyObject *source, void *target) {
    if (!PyBytes_Check(source) || PyBytes_GET_SIZE(source) != TERTIARY_COUNT) {
        PyErr_SetString(PyExc_ValueError, "expected one byte for each tertiary weight");
        return 0;
    }
    memcpy(target, PyBytes_AS_STRING(source), TERTIARY_COUNT);
    return 1;
}

static bool configure(KeyMaker *self, PyObject *args, PyObject *kwargs) {
    static char *names[] = {"characters", "table", "levels", "options", "weights", "limit", NULL};
    Settings *settings = &self->settings;
    int *has = settings->has_level;
    PyObject *characters, *table, *check_value;
    if (!PyArg_ParseTupleAndKeywords(args, kwargs, "O!O!(pppppp)(ppH)(O&O&)(nO)", names, &PyTuple_Type, &characters,
                                     &PyTuple_Type, &table, &has[PRIMARY], &has[SECONDARY], &has[CASE], &has[TERTIARY],
                                     &has[QUATERNARY], &settings->identical, &settings->shifts, &settings->backwards,
                                     &settings->number_primary, to_weights, settings->case_weights, to_weights,
                                     settings->tertiary_weights, &self->longest_value, &check_value))
        return false;
    self->check_value = Py_NewRef(check_value);
    return tables_load(&self->tables, characters, table) && tables_are_sound(&self->tables);
}

static PyObject *key_maker_new(PyTypeObject *type, PyObject *args, PyObject *kwargs) {
    PyObject *self = type->tp_alloc(type, 0);
    if (self && !configure((KeyMaker *)self, args, kwargs)) Py_CLEAR(self);
    return self;
}

static void key_maker_dealloc(PyObject *self) {
    PyTypeObject *type = Py_TYPE(self);
    tables_free(&((KeyMaker *)self)->tables);
    Py_XDECREF(((KeyMaker *)self)->check_value);
    type->tp_free(self);
    Py_DECREF(type);
}

static bool accepts(const KeyMaker *self, PyObject *text) {
    /* PyUnicode_GetLength also readies a legacy string, before Python 3.12. */
    if (PyUnicode_Check(text) && (size_t)PyUnicode_GetLength(text) <= (size_t)self->longest_value) return true;
    if (!PyErr_Occurred()) Py_XDECREF(PyObject_CallOneArg(self->check_value, text));
    if (!PyErr_Occurred()) PyErr_SetString(PyExc_TypeError, "expected a str within the limit");
    return false;
}

static PyObject *key_maker_sort_key(PyObject *object, PyObject *text) {
    const KeyMaker *self = (KeyMaker *)object;
    if (!accepts(self, text) || PyErr_CheckSignals() < 0) return NULL;
    Nfd nfd;
    Levels levels;
    levels_init(&levels, &self->settings);
    bool weighed = nfd_normalize(&nfd, &self->tables, text) && add_elements_of_text(&levels, &self->tables, &nfd);
    PyObject *key = weighed ? levels_key(&levels, &nfd) : NULL;
    if (!key && !PyErr_Occurred()) PyErr_NoMemory();
    levels_free(&levels);
    nfd_free(&nfd);
    return key;
}

static PyMethodDef key_maker_methods[] = {
    {"sort_key", key_maker_sort_key, METH_O, "Bytes that order as the text does."},
    {NULL, NULL, 0, NULL},
};

static PyType_Slot key_maker_slots[] = {
    {Py_tp_new, key_maker_new},
    {Py_tp_dealloc, key_maker_dealloc},
    {Py_tp_methods, key_maker_methods},
    {0, NULL},
};

static PyType_Spec key_maker_spec = {
    .name = "nlscore.uca._kernel.KeyMaker",
    .basicsize = sizeof(KeyMaker),
    .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_IMMUTABLETYPE,
    .slots = key_maker_slots,
};

static int fill_module(PyObject *module) {
    PyObject *type = add_type(module, &key_maker_spec);
    if (!type) return -1;
    Py_DECREF(type);
    return 0;
}

static PyModuleDef_Slot module_slots[] = {
    {Py_mod_exec, fill_module},
    LAST_MODULE_SLOTS,
};

static struct PyModuleDef definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "nlscore.uca._kernel",
    .m_slots = module_slots,
};

PyMODINIT_FUNC PyInit__kernel(void) {
    return PyModuleDef_Init(&definition);
}
