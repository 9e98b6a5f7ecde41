/* What every kernel needs of Python and of the compiler. Include it before any standard header. */
#ifndef NLS_EXTENSION_H
#define NLS_EXTENSION_H

#define PY_SSIZE_T_CLEAN
#include <Python.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__GNUC__)
#define ALWAYS_INLINE static inline __attribute__((always_inline))
#define PREFETCH(address) __builtin_prefetch(address)
#elif defined(_MSC_VER)
#define ALWAYS_INLINE static __forceinline
#define PREFETCH(address) ((void)(address))
#else
#define ALWAYS_INLINE static inline
#define PREFETCH(address) ((void)(address))
#endif

/* For a `PyMethodDef` whose function has another signature than `PyCFunction`. */
#define METHOD(function) ((PyCFunction)(void (*)(void))(function))

/* These end a module's slots. No kernel keeps anything in static memory, and its objects never change once built,
   so it can load in isolated sub-interpreters and needs no GIL. */
/* clang-format off */
#if PY_VERSION_HEX >= 0x030D0000
#define LAST_MODULE_SLOTS \
    {Py_mod_multiple_interpreters, Py_MOD_PER_INTERPRETER_GIL_SUPPORTED}, {Py_mod_gil, Py_MOD_GIL_NOT_USED}, {0, NULL}
#elif PY_VERSION_HEX >= 0x030C0000
#define LAST_MODULE_SLOTS {Py_mod_multiple_interpreters, Py_MOD_PER_INTERPRETER_GIL_SUPPORTED}, {0, NULL}
#else
#define LAST_MODULE_SLOTS {0, NULL}
#endif
/* clang-format on */

/* Gives a new reference to the type, or NULL. */
static inline PyObject *add_type(PyObject *module, PyType_Spec *spec) {
    PyObject *type = PyType_FromModuleAndSpec(module, spec, NULL);
    if (type && PyModule_AddType(module, (PyTypeObject *)type) < 0) Py_CLEAR(type);
    return type;
}

/* Zeroed memory for `PyMem_RawFree`, or NULL with an exception. */
static inline void *allocate(size_t count, size_t size) {
    void *memory = PyMem_RawCalloc(count, size);
    return memory ? memory : PyErr_NoMemory();
}

/* Whether the buffer is an array of so many 32-bit integers. An empty one may point anywhere. */
static inline bool holds_indexes(const Py_buffer *view, size_t count) {
    return (size_t)view->len == count * sizeof(uint32_t) && (!count || (uintptr_t)view->buf % sizeof(uint32_t) == 0);
}

/* Lets other threads run until `take_gil_back`, if the work is long enough to repay the switch. */
static inline PyThreadState *release_gil_if(bool is_long) {
    return is_long ? PyEval_SaveThread() : NULL;
}

static inline void take_gil_back(PyThreadState *thread) {
    if (thread) PyEval_RestoreThread(thread);
}

/* How a long loop heeds Ctrl-C. It starts as zeros, or with the state of a thread that has released the GIL. */
typedef struct {
    PyThreadState *thread;
    size_t work;
    bool is_stopped; /* a signal's handler has raised an exception */
} Watch;

/* Counts `work` steps of a few nanoseconds each, and now and then runs the handlers of signals. */
static inline bool must_stop(Watch *watch, size_t work) {
    /* Winning the GIL back from a busy thread takes milliseconds, so a loop without it looks less often. */
    enum { WITH_GIL = 1 << 20, WITHOUT_GIL = 1 << 23 };
    if ((watch->work += work) < WITH_GIL) return false;
    if (watch->is_stopped || (watch->thread && watch->work < WITHOUT_GIL)) return watch->is_stopped;
    take_gil_back(watch->thread);
    watch->is_stopped = PyErr_CheckSignals() < 0;
    release_gil_if(watch->thread != NULL);
    if (!watch->is_stopped) watch->work = 0;
    return watch->is_stopped;
}

#endif
