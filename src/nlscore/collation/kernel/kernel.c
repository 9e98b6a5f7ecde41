/* The type `Kernel`, and its methods for a single text or pair. */
#include "kernel.h"

#include "../../sqlserver/kernel/like.h"

bool bind_by_name(const char *method, const char *const *names, Py_ssize_t count, PyObject *const *given,
                  Py_ssize_t positional, PyObject *keywords, PyObject **bound) {
    Py_ssize_t named = keywords ? PyTuple_GET_SIZE(keywords) : 0;
    bool complete = positional + named == count;
    for (Py_ssize_t i = 0; complete && i < count; i++) {
        bound[i] = i < positional ? given[i] : NULL;
        for (Py_ssize_t k = 0; !bound[i] && k < named; k++) {
            if (PyUnicode_CompareWithASCIIString(PyTuple_GET_ITEM(keywords, k), names[i]) == 0)
                bound[i] = given[positional + k];
        }
        complete = bound[i] != NULL;
    }
    if (!complete) PyErr_Format(PyExc_TypeError, "%s takes just those arguments", method);
    return complete;
}

static PyObject *key_by_reference(Kernel *kernel, PyObject *object) {
    PyObject *key = PyObject_CallOneArg(kernel->reference_key, object);
    if (key && !PyBytes_Check(key)) {
        Py_CLEAR(key);
        PyErr_SetString(PyExc_TypeError, "a sort key must be bytes");
    }
    return key;
}

/* A path object is weighed as its string. */
static PyObject *key_of_path(Kernel *kernel, PyObject *object) {
    PyObject *path = PyOS_FSPath(object);
    if (!path) return NULL;
    PyObject *key = PyUnicode_Check(path) ? key_object(kernel, path) : key_by_reference(kernel, path);
    Py_DECREF(path);
    return key;
}

PyObject *key_object(Kernel *kernel, PyObject *object) {
    const Rules *rules = &kernel->rules;
    if (rules->layout == &PATHS_LAYOUT && !PyUnicode_Check(object)) return key_of_path(kernel, object);
    Workspace workspace;
    Scratch room;
    workspace_init(&workspace);
    scratch_init(&room);
    Text text;
    uint8_t *start = NULL, *end = NULL;
    if (text_of_string(rules, object, &workspace.units, &text))
        start = scratch_take(&room, key_bound(rules, text.length));
    if (start) end = write_key(rules, text, start, &workspace.levels);
    PyObject *key = end ? PyBytes_FromStringAndSize((char *)start, end - start) : NULL;
    workspace_free(&workspace);
    scratch_free(&room);
    return end ? key : key_by_reference(kernel, object);
}

static PyObject *kernel_sort_key(PyObject *self, PyObject *const *given, Py_ssize_t positional, PyObject *keywords) {
    static const char *const names[] = {"text"};
    PyObject *text;
    if (!bind_arguments("sort_key(text)", names, 1, given, positional, keywords, &text)) return NULL;
    return key_object((Kernel *)self, text);
}

static PyObject *kernel_compare(PyObject *self, PyObject *const *given, Py_ssize_t positional, PyObject *keywords) {
    static const char *const names[] = {"a", "b"};
    Kernel *kernel = (Kernel *)self;
    PyObject *pair[2];
    if (!bind_arguments("compare(a, b)", names, 2, given, positional, keywords, pair)) return NULL;
    Workspace workspace;
    Scratch b_units;
    workspace_init(&workspace);
    scratch_init(&b_units);
    Text a, b;
    bool readable = text_of_string(&kernel->rules, pair[0], &workspace.units, &a)
                 && text_of_string(&kernel->rules, pair[1], &b_units, &b);
    int order = readable ? compare_texts(&kernel->rules, a, b, &workspace.levels) : NEEDS_REFERENCE;
    workspace_free(&workspace);
    scratch_free(&b_units);
    if (order == NEEDS_REFERENCE) return PyObject_Vectorcall(kernel->reference_compare, pair, 2, NULL);
    return PyLong_FromLong(order);
}

/* A kernel unpickles as its collator, which has the same methods. That lets `collator.sort_key` be pickled. */
static PyObject *kernel_reduce(PyObject *self, PyObject *Py_UNUSED(ignored)) {
    return Py_NewRef(((Kernel *)self)->recipe);
}

static bool find_reference_search(Kernel *kernel, PyObject *engine) {
    PyObject *module = PyImport_ImportModule("nlscore.collation.reference.searcher");
    bool found = module && (kernel->reference_search = PyObject_CallMethod(module, "Searcher", "(O)", engine))
              && (kernel->match_type = PyObject_GetAttrString(module, "Match"));
    Py_XDECREF(module);
    if (!found) return false;
    if (PyType_Check(kernel->match_type) && PyType_IsSubtype((PyTypeObject *)kernel->match_type, &PyTuple_Type))
        return true;
    PyErr_SetString(PyExc_TypeError, "Match must be a kind of tuple");
    return false;
}

static PyObject *kernel_new(PyTypeObject *type, PyObject *arguments, PyObject *options) {
    PyObject *engine, *recipe;
    Py_ssize_t longest_text;
    if (!PyArg_ParseTuple(arguments, "OOn:Kernel", &engine, &recipe, &longest_text)) return NULL;
    Kernel *kernel = (Kernel *)type->tp_alloc(type, 0);
    if (!kernel) return NULL;
    kernel->recipe = Py_NewRef(recipe);
    /* The cap keeps every size computed from a length far from overflow, on 32-bit machines too. */
    Py_ssize_t cap = PY_SSIZE_T_MAX / 2048;
    kernel->rules.longest_text = longest_text < 0 ? 0 : longest_text < cap ? longest_text : cap;
    bool built = (kernel->reference_key = PyObject_GetAttrString(engine, "sort_key"))
              && (kernel->reference_compare = PyObject_GetAttrString(engine, "compare"))
              && find_reference_search(kernel, engine) && rules_init(&kernel->rules, options);
    if (!built) Py_CLEAR(kernel);
    return (PyObject *)kernel;
}

static int kernel_traverse(PyObject *self, visitproc visit, void *arg) {
    Py_VISIT(Py_TYPE(self));
    Py_VISIT(((Kernel *)self)->reference_key);
    Py_VISIT(((Kernel *)self)->reference_compare);
    Py_VISIT(((Kernel *)self)->reference_search);
    Py_VISIT(((Kernel *)self)->match_type);
    Py_VISIT(((Kernel *)self)->recipe);
    return 0;
}

static void kernel_dealloc(PyObject *self) {
    Kernel *kernel = (Kernel *)self;
    PyTypeObject *type = Py_TYPE(self);
    PyObject_GC_UnTrack(self);
    Py_XDECREF(kernel->reference_key);
    Py_XDECREF(kernel->reference_compare);
    Py_XDECREF(kernel->reference_search);
    Py_XDECREF(kernel->match_type);
    Py_XDECREF(kernel->recipe);
    rules_free(&kernel->rules);
    type->tp_free(self);
    Py_DECREF(type);
}

static PyMethodDef kernel_methods[] = {
    {"sort_key", METHOD(kernel_sort_key), METH_FASTCALL | METH_KEYWORDS,
     "sort_key($self, text)\n--\n\nBytes that order as the text does."},
    {"compare", METHOD(kernel_compare), METH_FASTCALL | METH_KEYWORDS,
     "compare($self, a, b)\n--\n\n-1, 0 or 1 as `a` sorts before, with or after `b`."},
    {"sort_keys", METHOD(kernel_sort_keys), METH_VARARGS | METH_KEYWORDS,
     "sort_keys($self, texts)\n--\n\nThe key of each text."},
    {"find", METHOD(kernel_find), METH_FASTCALL | METH_KEYWORDS,
     "find($self, text, needle)\n--\n\nThe first span of `text` that equals `needle`."},
    {"rfind", METHOD(kernel_rfind), METH_FASTCALL | METH_KEYWORDS,
     "rfind($self, text, needle)\n--\n\nThe last span of `text` that equals `needle`."},
    {"startswith", METHOD(kernel_startswith), METH_FASTCALL | METH_KEYWORDS,
     "startswith($self, text, prefix)\n--\n\nWhether some start of `text` equals `prefix`."},
    {"endswith", METHOD(kernel_endswith), METH_FASTCALL | METH_KEYWORDS,
     "endswith($self, text, suffix)\n--\n\nWhether some end of `text` equals `suffix`."},
    {"matcher", kernel_matcher, METH_VARARGS, NULL},
    {"sorted", kernel_sorted, METH_VARARGS, NULL},
    {"fill_keys", kernel_fill_keys, METH_VARARGS, NULL},
    {"like_matcher", kernel_like_matcher, METH_VARARGS, NULL},
    {"__reduce__", kernel_reduce, METH_NOARGS, NULL},
    {NULL, NULL, 0, NULL},
};

static PyType_Slot kernel_slots[] = {
    {Py_tp_new, kernel_new},
    {Py_tp_traverse, kernel_traverse},
    {Py_tp_dealloc, kernel_dealloc},
    {Py_tp_methods, kernel_methods},
    {0, NULL},
};

PyType_Spec kernel_spec = {
    .name = "nlscore.collation._kernel.Kernel",
    .basicsize = sizeof(Kernel),
    .flags = Py_TPFLAGS_DEFAULT | Py_TPFLAGS_HAVE_GC | Py_TPFLAGS_IMMUTABLETYPE,
    .slots = kernel_slots,
};
