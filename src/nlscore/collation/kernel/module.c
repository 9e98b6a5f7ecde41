/* The extension module. It keeps nothing in static memory, and its objects never change once built. */
#include "casing.h"
#include "search/matcher.h"

/* Gives a new reference to the type, or NULL. */
static PyObject *add_type(PyObject *module, PyType_Spec *spec) {
    PyObject *type = PyType_FromModuleAndSpec(module, spec, NULL);
    if (type && PyModule_AddType(module, (PyTypeObject *)type) < 0) Py_CLEAR(type);
    return type;
}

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
#if PY_VERSION_HEX >= 0x030C0000
    {Py_mod_multiple_interpreters, Py_MOD_PER_INTERPRETER_GIL_SUPPORTED},
#endif
#if PY_VERSION_HEX >= 0x030D0000
    {Py_mod_gil, Py_MOD_GIL_NOT_USED},
#endif
    {0, NULL},
};

static PyModuleDef module_definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "nlscore.collation._kernel",
    .m_doc = "The C accelerator of the rules in nlscore.collation.",
    .m_size = sizeof(ModuleState),
    .m_slots = module_slots,
    .m_traverse = module_traverse,
    .m_clear = module_clear,
    .m_free = module_free,
};

PyMODINIT_FUNC PyInit__kernel(void) {
    return PyModuleDef_Init(&module_definition);
}
