#include "matcher.h"

#include <structmember.h>

static PyObject *matcher_call(PyObject *self, PyObject *const *given, size_t flagged_count, PyObject *keywords) {
    static const char *const names[] = {"text"};
    Matcher *matcher = (Matcher *)self;
    const Rules *rules = &matcher->kernel->rules;
    PyObject *object;
    if (!bind_arguments("matcher(text)", names, 1, given, PyVectorcall_NARGS(flagged_count), keywords, &object))
        return NULL;
    Workspace workspace;
    workspace_init(&workspace);
    Watch watch = {0};
    Text text;
    bool readable = text_of_string(rules, object, &workspace.units, &text);
    int answer =
        readable ? matcher->kind->test(rules, matcher->pattern, text, &workspace.levels, &watch) : NEEDS_REFERENCE;
    workspace_free(&workspace);
    if (watch.is_stopped) return NULL;
    return answer == NEEDS_REFERENCE ? PyObject_CallOneArg(matcher->reference, object)
                                     : Py_NewRef(answer ? Py_True : Py_False);
}

static PyObject *matcher_locate(PyObject *self, PyObject *object) {
    Matcher *matcher = (Matcher *)self;
    const Rules *rules = &matcher->kernel->rules;
    Workspace workspace;
    workspace_init(&workspace);
    Watch watch = {0};
    Text text;
    size_t start = 0;
    int answer = NEEDS_REFERENCE;
    if (matcher->kind->locate && text_of_string(rules, object, &workspace.units, &text))
        answer = matcher->kind->locate(rules, matcher->pattern, text, &workspace.levels, &watch, &start);
    workspace_free(&workspace);
    if (watch.is_stopped) return NULL;
    if (answer == NEEDS_REFERENCE) return PyObject_CallMethod(matcher->reference, "locate", "(O)", object);
    return answer ? PyLong_FromSize_t(start) : Py_NewRef(Py_None);
}

PyObject *matcher_new(Kernel *kernel, PyObject *reference, const MatcherKind *kind, void *pattern) {
    PyTypeObject *type = (PyTypeObject *)((ModuleState *)PyType_GetModuleState(Py_TYPE(kernel)))->matcher_type;
    Matcher *matcher = (Matcher *)type->tp_alloc(type, 0);
    if (!matcher) return kind->free(pattern), NULL;
    matcher->call = matcher_call;
    matcher->kernel = (Kernel *)Py_NewRef((PyObject *)kernel);
    matcher->reference = Py_NewRef(reference);
    matcher->kind = kind;
    matcher->pattern = pattern;
    return (PyObject *)matcher;
}

static int matcher_traverse(PyObject *self, visitproc visit, void *arg) {
    Py_VISIT(Py_TYPE(self));
    Py_VISIT(((Matcher *)self)->kernel);
    Py_VISIT(((Matcher *)self)->reference);
    return 0;
}

static void matcher_dealloc(PyObject *self) {
    Matcher *matcher = (Matcher *)self;
    PyTypeObject *type = Py_TYPE(self);
    PyObject_GC_UnTrack(self);
    matcher->kind->free(matcher->pattern);
    Py_DECREF(matcher->kernel);
    Py_DECREF(matcher->reference);
    type->tp_free(self);
    Py_DECREF(type);
}

static PyMethodDef matcher_methods[] = {
    {"locate", matcher_locate, METH_O, NULL},
    {"fill_mask", matcher_fill_mask, METH_VARARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyMemberDef matcher_members[] = {
    {"__vectorcalloffset__", T_PYSSIZET, offsetof(Matcher, call), READONLY, NULL},
    {NULL, 0, 0, 0, NULL},
};

static PyType_Slot matcher_slots[] = {
    {Py_tp_call, PyVectorcall_Call},  {Py_tp_traverse, matcher_traverse}, {Py_tp_dealloc, matcher_dealloc},
    {Py_tp_methods, matcher_methods}, {Py_tp_members, matcher_members},   {0, NULL},
};

PyType_Spec matcher_spec = {
    .name = "nlscore.collation._kernel.Matcher",
    .basicsize = sizeof(Matcher),
    .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_IMMUTABLETYPE | Py_TPFLAGS_HAVE_VECTORCALL
           | Py_TPFLAGS_DISALLOW_INSTANTIATION,
    .slots = matcher_slots,
};
