/* `find`, `rfind`, `startswith` and `endswith`, and a needle as a matcher. */
#include "matcher.h"
#include "needle.h"

static const struct {
    const char *name, *signature, *parameters[2];
} METHODS[] = {
    [FIND_FIRST] = {"find", "find(text, needle)", {"text", "needle"}},
    [FIND_LAST] = {"rfind", "rfind(text, needle)", {"text", "needle"}},
    [FIND_PREFIX] = {"startswith", "startswith(text, prefix)", {"text", "prefix"}},
    [FIND_SUFFIX] = {"endswith", "endswith(text, suffix)", {"text", "suffix"}},
};

/* A span of units as indices of the string, widened to whole characters. */
static Span python_span(PyObject *string, Span units) {
    if (PyUnicode_KIND(string) != PyUnicode_4BYTE_KIND) return units;
    const Py_UCS4 *characters = PyUnicode_4BYTE_DATA(string);
    Span span = {0, 0};
    for (size_t unit = 0; unit < units.end;) {
        unit += characters[span.end++] < UNIT_COUNT ? 1 : 2;
        if (unit <= units.start) span.start = span.end;
    }
    return span;
}

static PyObject *new_match(const Kernel *kernel, Span span) {
    PyObject *arguments = Py_BuildValue("((nn))", (Py_ssize_t)span.start, (Py_ssize_t)span.end);
    PyObject *match = arguments ? PyTuple_Type.tp_new((PyTypeObject *)kernel->match_type, arguments, NULL) : NULL;
    Py_XDECREF(arguments);
    return match;
}

ALWAYS_INLINE PyObject *ask(PyObject *self, Question question, PyObject *const *given, Py_ssize_t positional,
                            PyObject *keywords) {
    Kernel *kernel = (Kernel *)self;
    const Rules *rules = &kernel->rules;
    PyObject *pair[2];
    if (!bind_arguments(METHODS[question].signature, METHODS[question].parameters, 2, given, positional, keywords,
                        pair))
        return NULL;
    Workspace workspace;
    Needle needle;
    workspace_init(&workspace);
    needle_init(&needle);
    Watch watch = {0};
    Text text;
    Span span;
    bool is_ready = text_of_string(rules, pair[1], &workspace.units, &text)
                 && needle_prepare(&needle, rules, text, &watch)
                 && text_of_string(rules, pair[0], &workspace.units, &text);
    int found =
        is_ready ? needle_find(&needle, rules, text, question, &workspace.levels, &watch, &span) : NEEDS_REFERENCE;
    needle_free(&needle);
    workspace_free(&workspace);
    if (watch.is_stopped) return NULL;
    if (found == NEEDS_REFERENCE)
        return PyObject_CallMethod(kernel->reference_search, METHODS[question].name, "OO", pair[0], pair[1]);
    if (question == FIND_PREFIX || question == FIND_SUFFIX) return Py_NewRef(found ? Py_True : Py_False);
    return found ? new_match(kernel, python_span(pair[0], span)) : Py_NewRef(Py_None);
}

PyObject *kernel_find(PyObject *self, PyObject *const *given, Py_ssize_t positional, PyObject *keywords) {
    return ask(self, FIND_FIRST, given, positional, keywords);
}

PyObject *kernel_rfind(PyObject *self, PyObject *const *given, Py_ssize_t positional, PyObject *keywords) {
    return ask(self, FIND_LAST, given, positional, keywords);
}

PyObject *kernel_startswith(PyObject *self, PyObject *const *given, Py_ssize_t positional, PyObject *keywords) {
    return ask(self, FIND_PREFIX, given, positional, keywords);
}

PyObject *kernel_endswith(PyObject *self, PyObject *const *given, Py_ssize_t positional, PyObject *keywords) {
    return ask(self, FIND_SUFFIX, given, positional, keywords);
}

typedef struct {
    Question question;
    Needle needle;
} Pattern;

static int test_pattern(const Rules *rules, const void *memory, Text text, Scratch *scratch, Watch *watch) {
    const Pattern *pattern = memory;
    Span span;
    return needle_find(&pattern->needle, rules, text, pattern->question, scratch, watch, &span);
}

static void free_pattern(void *pattern) {
    needle_free(&((Pattern *)pattern)->needle);
    PyMem_RawFree(pattern);
}

PyObject *kernel_matcher(PyObject *self, PyObject *arguments) {
    static const MatcherKind kind = {.test = test_pattern, .free = free_pattern};
    Kernel *kernel = (Kernel *)self;
    const char *method;
    PyObject *needle, *reference;
    if (!PyArg_ParseTuple(arguments, "sOO:matcher", &method, &needle, &reference)) return NULL;
    Question question = FIND_FIRST;
    while (strcmp(method, METHODS[question].name) != 0) {
        if (question++ == FIND_SUFFIX) return PyErr_Format(PyExc_ValueError, "unknown method %s", method);
    }
    Pattern *pattern = allocate(1, sizeof(Pattern));
    if (!pattern) return NULL;
    pattern->question = question;
    needle_init(&pattern->needle);
    Watch watch = {0};
    Scratch units;
    scratch_init(&units);
    Text text;
    bool is_ready = text_of_string(&kernel->rules, needle, &units, &text)
                 && needle_prepare(&pattern->needle, &kernel->rules, text, &watch);
    scratch_free(&units);
    if (is_ready) return matcher_new(kernel, reference, &kind, pattern);
    free_pattern(pattern);
    return watch.is_stopped ? NULL : Py_NewRef(reference);
}
