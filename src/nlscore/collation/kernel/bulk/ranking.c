/* `rank_keys`: the order of millions of keys, without an object for each. reports/rows/ranking.py is the reference.

   Each key is copied into the bucket between two cuts. A bucket is small enough to be sorted in the cache. */
#include "../kernel.h"
#include "radix.h"

/* An arena in which the row's number follows each key. */
typedef struct {
    uint8_t *arena;
    size_t used, capacity, count;
} Bucket;

typedef struct {
    const uint8_t *bytes;
    size_t size;
} Key;

typedef struct {
    Bucket cut_keys;
    Key *cuts;
    Bucket *buckets; /* one more than the cuts */
    size_t rows;
    Scratch joined;
    Watch watch;
} Ranker;

static inline size_t record_size(size_t key_size) {
    return (RECORD_HEADER + key_size + sizeof(uint32_t) + RECORD_ALIGNMENT - 1) / RECORD_ALIGNMENT * RECORD_ALIGNMENT;
}

static inline Key key_at(const Bucket *bucket, size_t record) {
    Key key;
    key.bytes = record_key(bucket->arena, (uint32_t)record, &key.size);
    return key;
}

static inline int compare_keys(Key a, Key b) {
    return compare_bytes(a.bytes, a.size, b.bytes, b.size);
}

static inline bool add_record(Bucket *bucket, Key key, uint32_t row) {
    size_t needed = bucket->used + record_size(key.size) + ARENA_SLACK;
    if (needed > bucket->capacity) {
        size_t capacity = needed + bucket->used / 4 + 4096;
        bool fits = key.size <= UINT32_MAX && capacity / RECORD_ALIGNMENT < UINT32_MAX;
        uint8_t *arena = fits ? PyMem_RawRealloc(bucket->arena, capacity) : NULL;
        if (!arena) return PyErr_NoMemory();
        bucket->arena = arena;
        bucket->capacity = capacity;
    }
    uint8_t *record = bucket->arena + bucket->used;
    uint32_t size = (uint32_t)key.size;
    memcpy(record, &size, RECORD_HEADER);
    memcpy(record + RECORD_HEADER, key.bytes, key.size);
    memcpy(record + RECORD_HEADER + key.size, &row, sizeof row);
    bucket->used += record_size(key.size);
    bucket->count++;
    return true;
}

static bool wrong_key(void) {
    PyErr_SetString(PyExc_TypeError, "a sort key must be bytes");
    return false;
}

/* Bytes that order as the tuple does: each part ends in 00 00, and its own zeros become 00 FF. */
static bool join_parts(PyObject *parts, Scratch *scratch, Key *key) {
    size_t bound = 0;
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(parts); i++) {
        if (!PyBytes_Check(PyTuple_GET_ITEM(parts, i))) return wrong_key();
        size_t size = (size_t)PyBytes_GET_SIZE(PyTuple_GET_ITEM(parts, i));
        if (size >= (PY_SSIZE_T_MAX - bound) / 2) return PyErr_NoMemory();
        bound += 2 * size + 2;
    }
    uint8_t *start = scratch_take(scratch, bound), *out = start;
    if (!start) return PyErr_NoMemory();
    for (Py_ssize_t i = 0; i < PyTuple_GET_SIZE(parts); i++) {
        PyObject *part = PyTuple_GET_ITEM(parts, i);
        for (const char *byte = PyBytes_AS_STRING(part), *end = byte + PyBytes_GET_SIZE(part); byte < end; byte++) {
            *out++ = (uint8_t)*byte;
            if (!*byte) *out++ = 0xFF;
        }
        out = put_unit(out, 0, true);
    }
    *key = (Key){start, (size_t)(out - start)};
    return true;
}

static inline bool read_key(PyObject *object, Scratch *scratch, Key *key) {
    if (PyTuple_Check(object)) return join_parts(object, scratch, key);
    if (!PyBytes_Check(object)) return wrong_key();
    *key = (Key){(const uint8_t *)PyBytes_AS_STRING(object), (size_t)PyBytes_GET_SIZE(object)};
    return true;
}

static bool load_cuts(Ranker *ranker, PyObject *cuts) {
    size_t count = (size_t)PyTuple_GET_SIZE(cuts);
    for (size_t i = 0; i < count; i++) {
        Key key;
        if (!read_key(PyTuple_GET_ITEM(cuts, i), &ranker->joined, &key) || !add_record(&ranker->cut_keys, key, 0))
            return false;
    }
    if (!(ranker->cuts = allocate(count + 1, sizeof(Key)))) return false;
    for (size_t i = 0, at = 0; i < count; at += record_size(ranker->cuts[i++].size))
        ranker->cuts[i] = key_at(&ranker->cut_keys, at / RECORD_ALIGNMENT);
    return (ranker->buckets = allocate(count + 1, sizeof(Bucket))) != NULL;
}

static inline Bucket *bucket_for(const Ranker *ranker, Key key) {
    size_t low = 0;
    for (size_t high = ranker->cut_keys.count; low < high;) {
        size_t middle = low + (high - low) / 2;
        if (compare_keys(key, ranker->cuts[middle]) < 0) high = middle;
        else low = middle + 1;
    }
    return &ranker->buckets[low];
}

static bool deal_block(Ranker *ranker, PyObject *block) {
    PyObject *keys = PySequence_Tuple(block);
    bool dealt = keys != NULL;
    for (Py_ssize_t i = 0; dealt && i < PyTuple_GET_SIZE(keys); i++) {
        Key key;
        dealt = read_key(PyTuple_GET_ITEM(keys, i), &ranker->joined, &key)
             && add_record(bucket_for(ranker, key), key, (uint32_t)ranker->rows++)
             && !must_stop(&ranker->watch, key.size + 1);
    }
    Py_XDECREF(keys);
    return dealt;
}

static bool deal(Ranker *ranker, PyObject *blocks) {
    PyObject *each = PyObject_GetIter(blocks);
    for (PyObject *block; each && !PyErr_Occurred() && (block = PyIter_Next(each)); Py_DECREF(block))
        deal_block(ranker, block);
    Py_XDECREF(each);
    return !PyErr_Occurred();
}

/* Sorts the bucket, whose rows take the places from `done` on. */
static void place_rows(const Bucket *bucket, Sorter *sorter, Entry *entries, size_t done, uint32_t *order,
                       uint32_t *ranks) {
    for (size_t i = 0, at = 0; i < bucket->count; i++) {
        Key key = key_at(bucket, at / RECORD_ALIGNMENT);
        entries[i].record = (uint32_t)(at / RECORD_ALIGNMENT);
        memcpy(&entries[i].item, key.bytes + key.size, sizeof(uint32_t));
        at += record_size(key.size);
    }
    sorter->arena = bucket->arena;
    sort_entries(sorter, entries, bucket->count);
    for (size_t i = 0, rank = done; i < bucket->count; i++) {
        if (i && compare_keys(key_at(bucket, entries[i - 1].record), key_at(bucket, entries[i].record)))
            rank = done + i;
        order[done + i] = entries[i].item;
        ranks[entries[i].item] = (uint32_t)rank;
    }
}

static bool place_all(Ranker *ranker, Py_buffer *order, Py_buffer *ranks) {
    if (ranker->rows >= UINT32_MAX || !holds_indexes(order, ranker->rows) || !holds_indexes(ranks, ranker->rows)) {
        PyErr_SetString(PyExc_ValueError, "expected two arrays with a 32-bit integer for each key");
        return false;
    }
    size_t most = 0, count = ranker->cut_keys.count + 1;
    for (size_t i = 0; i < count; i++) most = Py_MAX(most, ranker->buckets[i].count);
    Entry *entries = allocate(2 * most + MOST_BUCKETS * sizeof(uint32_t) / sizeof(Entry), sizeof(Entry));
    if (!entries) return false;
    Sorter sorter = {.spare = entries + most, .places = (uint32_t *)(entries + 2 * most)};
    sorter.watch.thread = release_gil_if(ranker->rows >= STRETCH_TEXTS);
    for (size_t i = 0, done = 0; i < count && !sorter.watch.is_stopped; done += ranker->buckets[i++].count)
        place_rows(&ranker->buckets[i], &sorter, entries, done, order->buf, ranks->buf);
    take_gil_back(sorter.watch.thread);
    PyMem_RawFree(entries);
    return !sorter.watch.is_stopped;
}

PyObject *rank_keys(PyObject *Py_UNUSED(module), PyObject *arguments) {
    PyObject *blocks, *cuts;
    Py_buffer order, ranks;
    if (!PyArg_ParseTuple(arguments, "OO!w*w*:rank_keys", &blocks, &PyTuple_Type, &cuts, &order, &ranks)) return NULL;
    Ranker ranker = {0};
    bool done = load_cuts(&ranker, cuts) && deal(&ranker, blocks) && place_all(&ranker, &order, &ranks);
    for (size_t i = 0; ranker.buckets && i <= ranker.cut_keys.count; i++) PyMem_RawFree(ranker.buckets[i].arena);
    PyMem_RawFree(ranker.buckets);
    PyMem_RawFree(ranker.cuts);
    PyMem_RawFree(ranker.cut_keys.arena);
    scratch_free(&ranker.joined);
    PyBuffer_Release(&order);
    PyBuffer_Release(&ranks);
    return done ? Py_NewRef(Py_None) : NULL;
}
