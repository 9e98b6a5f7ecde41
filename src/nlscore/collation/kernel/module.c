/* The extension module. */
#include "casing.h"
#include "search/matcher.h"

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
    .m_slots = module_slots,
    .m_traverse = module_traverse,
    .m_clear = module_clear,
    .m_free = module_free,
};

PyMODINIT_FUNC PyInit__kernel(void) {
    return PyModuleDef_Init(&module_definition);
}
