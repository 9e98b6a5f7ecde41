/* The extension module. */
#include "casing.h"
#include "search/matcher.h"

static PyObject *first_marked(PyObject *Py_UNUSED(module), PyObject *arguments) {
    Py_buffer table;
    PyObject *texts;
    Py_ssize_t index;
    if (!PyArg_ParseTuple(arguments, "y*On:first_marked", &table, &texts, &index)) return NULL;
    if (table.len != UNIT_COUNT || index < 0 || !(PyList_Check(texts) || PyTuple_Check(texts))) {
        PyBuffer_Release(&table);
        return PyErr_Format(PyExc_ValueError, "expected a byte for each unit, a list or tuple, and a start within it");
    }
    Marks marks = marks_of(table.buf);
    Watch watch = {0};
    /* Another thread, or a signal's handler, may change a list, so each item is taken with a reference of its own. */
    for (; index < PySequence_Size(texts); index++) {
        PyObject *text = PySequence_GetItem(texts, index);
        if (!text) break;
        Py_ssize_t length = PyUnicode_Check(text) ? PyUnicode_GetLength(text) : -1;
        bool is_found = length < 0 ? text != Py_None : is_marked(&marks, text);
        Py_DECREF(text);
        if (is_found || must_stop(&watch, (size_t)(length + 2))) break;
    }
    PyBuffer_Release(&table);
    return PyErr_Occurred() ? NULL : PyLong_FromSsize_t(Py_MIN(index, PySequence_Size(texts)));
}

static PyMethodDef module_methods[] = {
    {"rank_keys", rank_keys, METH_VARARGS, NULL},
    {"first_marked", first_marked, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static int module_exec(PyObject *module) {
    ModuleState *state = PyModule_GetState(module);
    PyObject *kernel_type = add_type(module, &kernel_spec);
    if (!kernel_type) return -1;
    Py_DECREF(kernel_type);
    return (state->matcher_type = add_type(module, &matcher_spec)) ? add_case_function(module) : -1;
}

static int module_traverse(PyObject *module, visitproc visit, void *arg) {
    Py_VISIT(((ModuleState *)PyModule_GetState(module))->matcher_type);
    return 0;
}

static int module_clear(PyObject *module) {
    Py_CLEAR(((ModuleState *)PyModule_GetState(module))->matcher_type);
    return 0;
}

static void module_free(void *module) {
    module_clear(module);
}

static PyModuleDef_Slot module_slots[] = {
    {Py_mod_exec, module_exec},
    LAST_MODULE_SLOTS,
};

static PyModuleDef module_definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "nlscore.collation._kernel",
    .m_doc = "The C accelerator of the rules in nlscore.collation.",
    .m_size = sizeof(ModuleState),
    .m_methods = module_methods,
    .m_slots = module_slots,
    .m_traverse = module_traverse,
    .m_clear = module_clear,
    .m_free = module_free,
};

PyMODINIT_FUNC PyInit__kernel(void) {
    return PyModuleDef_Init(&module_definition);
}
