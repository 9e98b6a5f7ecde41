#include "kernel.h"

static PyMethodDef module_methods[] = {
    {"marks", mark_rows, METH_VARARGS, NULL},
    {"number", number_cells, METH_VARARGS, NULL},
    {"split", split_table, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyModuleDef_Slot module_slots[] = {LAST_MODULE_SLOTS};

static PyModuleDef module_definition = {
    PyModuleDef_HEAD_INIT,
    .m_name = "nlscore.databases._kernel",
    .m_doc = "The C accelerator of reading tables.",
    .m_methods = module_methods,
    .m_slots = module_slots,
};

PyMODINIT_FUNC PyInit__kernel(void) {
    return PyModuleDef_Init(&module_definition);
}
