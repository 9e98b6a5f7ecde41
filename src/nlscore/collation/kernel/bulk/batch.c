/* `sort_keys` and `sorted`: many keys in one arena, made without the GIL. */
#include "../kernel.h"
#include "radix.h"

#ifdef __linux__
#include <sys/mman.h>
#endif

/* Below this, giving up the GIL would cost more than it frees. */
enum { WORTH_RELEASING = 256 };
enum { LOOK_AHEAD = 8, CACHE_LINE = 64, LIKELY_RECORD_BYTES = 48 };

typedef struct {
    Kernel *kernel;
    PyObject *texts; /* a list that nothing else can reach */
    Entry *entries;
    uint8_t *arena;
    size_t used, capacity;
    Workspace workspace;
} Batch;

/* A large sort visits its memory at random, and with small pages spends much of its time finding them. */
static void *in_huge_pages(void *memory, size_t size) {
#ifdef MADV_HUGEPAGE
    enum { PAGE = 4096, WORTH_ASKING = 4 << 20 };
    size_t lead = (uintptr_t)memory % PAGE;
    if (memory && size >= WORTH_ASKING) madvise((void *)((uintptr_t)memory - lead), lead + size, MADV_HUGEPAGE);
#else
    (void)size;
#endif
    return memory;
}

static Entry *allocate_entries(size_t count) {
    size_t size = (count + 1) * sizeof(Entry);
    return count < UINT32_MAX && count < SIZE_MAX / sizeof(Entry) ? in_huge_pages(PyMem_RawMalloc(size), size) : NULL;
}

static bool resize_arena(Batch *batch, size_t capacity) {
    uint8_t *arena = capacity / RECORD_ALIGNMENT < UINT32_MAX ? PyMem_RawRealloc(batch->arena, capacity) : NULL;
    if (arena) batch->arena = in_huge_pages(arena, capacity), batch->capacity = capacity;
    return arena != NULL;
}

/* Takes over the reference to `texts`. Call `batch_free` whatever the result. */
static bool batch_init(Batch *batch, PyObject *self, PyObject *texts, Py_ssize_t entry_count) {
    batch->kernel = (Kernel *)self;
    batch->texts = texts;
    batch->arena = NULL;
    batch->used = batch->capacity = 0;
    workspace_init(&batch->workspace);
    batch->entries = allocate_entries((size_t)entry_count);
    /* Growing would move the arena and split its huge pages. If this guess is refused, it grows all the same. */
    if (batch->entries) resize_arena(batch, (size_t)entry_count * LIKELY_RECORD_BYTES + ARENA_SLACK);
    return batch->entries || PyErr_NoMemory();
}

static void batch_free(Batch *batch) {
    Py_DECREF(batch->texts);
    PyMem_RawFree(batch->entries);
    PyMem_RawFree(batch->arena);
    workspace_free(&batch->workspace);
}

/* Room for a key of at most `size` bytes, or NULL. */
static inline uint8_t *open_record(Batch *batch, size_t size) {
    size_t needed = batch->used + RECORD_HEADER + size + RECORD_ALIGNMENT + ARENA_SLACK;
    if (size > UINT32_MAX || (needed > batch->capacity && !resize_arena(batch, needed + batch->used / 4 + 4096))) {
        return NULL;
    }
    return batch->arena + batch->used + RECORD_HEADER;
}

static inline void close_record(Batch *batch, size_t size, Entry *entry, Py_ssize_t item) {
    uint32_t stored = (uint32_t)size;
    memcpy(batch->arena + batch->used, &stored, sizeof stored);
    *entry = (Entry){0, (uint32_t)(batch->used / RECORD_ALIGNMENT), (uint32_t)item};
    batch->used += (RECORD_HEADER + size + RECORD_ALIGNMENT - 1) / RECORD_ALIGNMENT * RECORD_ALIGNMENT;
}

/* A short string's characters often lie in the cache line after its header. */
static inline void prefetch_string(const PyObject *string) {
    PREFETCH(string);
    PREFETCH((const void *)((uintptr_t)string + CACHE_LINE));
}

/* Weighs a stretch of texts without the GIL. Gives the index of the first that it did not. */
static Py_ssize_t weigh_stretch(Batch *batch, Py_ssize_t index, Py_ssize_t stop, Entry *entry) {
    const Rules *rules = &batch->kernel->rules;
    Py_ssize_t last = stop - index < STRETCH_TEXTS ? stop : index + STRETCH_TEXTS;
    for (size_t units = 0; index < last && units < STRETCH_UNITS; index++) {
        if (index + LOOK_AHEAD < stop) prefetch_string(PyList_GET_ITEM(batch->texts, index + LOOK_AHEAD));
        Text text;
        if (!text_of_string(rules, PyList_GET_ITEM(batch->texts, index), &batch->workspace.units, &text)) break;
        uint8_t *key = open_record(batch, key_bound(rules, text.length));
        uint8_t *end = key ? write_key(rules, text, key, &batch->workspace.levels) : NULL;
        if (!end) break;
        close_record(batch, (size_t)(end - key), entry++, index);
        units += text.length;
    }
    return index;
}

static bool weigh_one(Batch *batch, Py_ssize_t index, Entry *entry) {
    PyObject *key = key_object(batch->kernel, PyList_GET_ITEM(batch->texts, index));
    if (!key) return false;
    size_t size = (size_t)PyBytes_GET_SIZE(key);
    uint8_t *room = open_record(batch, size);
    if (room) {
        memcpy(room, PyBytes_AS_STRING(key), size);
        close_record(batch, size, entry, index);
    }
    Py_DECREF(key);
    return room || PyErr_NoMemory();
}

/* Puts the keys of the texts from `start` to `stop` in the arena, with their entries from 0. */
static bool weigh(Batch *batch, Py_ssize_t start, Py_ssize_t stop) {
    bool release = stop - start >= WORTH_RELEASING;
    for (Py_ssize_t index = start; index < stop;) {
        PyThreadState *thread = release_gil_if(release);
        Py_ssize_t reached = weigh_stretch(batch, index, stop, batch->entries + (index - start));
        take_gil_back(thread);
        /* Where texts keep needing the GIL, winning it back from a busy thread each time would take far longer. */
        release = reached - index >= WORTH_RELEASING;
        index = reached;
        if (PyErr_CheckSignals() < 0) return false;
        if (index < stop && !weigh_one(batch, index, batch->entries + (index - start))) return false;
        index++;
    }
    return true;
}

/* Replaces each text of the list with its key. */
static bool replace_with_keys(Batch *batch) {
    Py_ssize_t count = PyList_GET_SIZE(batch->texts);
    for (Py_ssize_t start = 0; start < count; start += STRETCH_TEXTS) {
        Py_ssize_t stop = count - start < STRETCH_TEXTS ? count : start + STRETCH_TEXTS;
        batch->used = 0;
        if (!weigh(batch, start, stop)) return false;
        for (Py_ssize_t index = start; index < stop; index++) {
            if (index + LOOK_AHEAD < stop) PREFETCH(PyList_GET_ITEM(batch->texts, index + LOOK_AHEAD));
            size_t size;
            const uint8_t *bytes = record_key(batch->arena, batch->entries[index - start].record, &size);
            PyObject *key = PyBytes_FromStringAndSize((const char *)bytes, (Py_ssize_t)size);
            if (!key || PyList_SetItem(batch->texts, index, key) < 0) return false;
        }
    }
    return true;
}

PyObject *kernel_sort_keys(PyObject *self, PyObject *arguments, PyObject *keywords) {
    static char *names[] = {"texts", NULL};
    PyObject *texts;
    if (!PyArg_ParseTupleAndKeywords(arguments, keywords, "O:sort_keys", names, &texts)) return NULL;
    if (!(texts = PySequence_List(texts))) return NULL;
    Batch batch;
    Py_ssize_t entry_count = PyList_GET_SIZE(texts) < STRETCH_TEXTS ? PyList_GET_SIZE(texts) : STRETCH_TEXTS;
    PyObject *keys =
        batch_init(&batch, self, texts, entry_count) && replace_with_keys(&batch) ? Py_NewRef(texts) : NULL;
    batch_free(&batch);
    return keys;
}

/* Sorts the entries, and puts `items` in their order. No reference count changes. */
static bool arrange(Batch *batch, PyObject *items, bool reverse) {
    size_t count = (size_t)PyList_GET_SIZE(items);
    resize_arena(batch, batch->used + ARENA_SLACK);
    Entry *spare = allocate_entries(count + MOST_BUCKETS * sizeof(uint32_t) / sizeof(Entry));
    if (!spare) return PyErr_NoMemory();
    PyThreadState *thread = release_gil_if(count >= WORTH_RELEASING);
    Sorter sorter = {
        .arena = batch->arena,
        .reverse = reverse,
        .spare = spare,
        .places = (uint32_t *)(spare + count),
        .watch = {.thread = thread},
    };
    sort_entries(&sorter, batch->entries, count);
    PyObject **arranged = (PyObject **)spare;
    for (size_t i = 0; i < count; i++) arranged[i] = PyList_GET_ITEM(items, batch->entries[i].item);
    take_gil_back(thread);
    for (size_t i = 0; i < count; i++) PyList_SET_ITEM(items, (Py_ssize_t)i, arranged[i]);
    PyMem_RawFree(spare);
    return !sorter.watch.is_stopped;
}

static PyObject *texts_of(PyObject *items, PyObject *key) {
    if (key == Py_None) return Py_NewRef(items);
    PyObject *each = PyObject_CallFunctionObjArgs((PyObject *)&PyMap_Type, key, items, NULL);
    PyObject *texts = each ? PySequence_List(each) : NULL;
    Py_XDECREF(each);
    return texts;
}

PyObject *kernel_sorted(PyObject *self, PyObject *arguments) {
    PyObject *items, *key;
    int reverse;
    if (!PyArg_ParseTuple(arguments, "OOp:sorted", &items, &key, &reverse)) return NULL;
    if (!(items = PySequence_List(items))) return NULL;
    PyObject *texts = texts_of(items, key);
    if (texts && PyList_GET_SIZE(texts) != PyList_GET_SIZE(items)) {
        /* `map` takes a StopIteration from the key function for the end of the items. */
        PyErr_SetString(PyExc_RuntimeError, "the key function raised StopIteration");
        Py_CLEAR(texts);
    }
    bool done = false;
    if (texts) {
        Batch batch;
        Py_ssize_t count = PyList_GET_SIZE(texts);
        done = batch_init(&batch, self, texts, count) && weigh(&batch, 0, count) && arrange(&batch, items, reverse);
        batch_free(&batch);
    }
    if (!done) Py_CLEAR(items);
    return items;
}
