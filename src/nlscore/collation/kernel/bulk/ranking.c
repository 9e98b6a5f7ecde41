/* `rank_keys`: the order of millions of keys, without an object for each. reports/rows/ranking.py is the reference.

   Each key is copied into the bucket between two cuts. A bucket is small enough to be sorted in the cache. */
#include "../kernel.h"
#include "radix.h"

enum { CHUNK_BYTES = 1 << 15 };

/* A piece of an arena, in which the row's number follows each key. Chunks never move, as a growing arena would. */
typedef struct Chunk {
    struct Chunk *next;
    size_t used, capacity;
    uint8_t records[];
} Chunk;

typedef struct {
    Chunk *first, *last;
    size_t size, count;
} Bucket;

typedef struct {
    const uint8_t *bytes;
    size_t size;
} Key;

typedef struct {
    size_t cut_count;
    Bucket cut_keys;
    Key *cuts;
    uint64_t *cut_heads;
    Bucket *buckets; /* one more than the cuts */
    size_t rows;
    Scratch joined;
    Watch watch;
} Ranker;

static inline size_t record_size(size_t key_size) {
    return (RECORD_HEADER + key_size + sizeof(uint32_t) + RECORD_ALIGNMENT - 1) / RECORD_ALIGNMENT * RECORD_ALIGNMENT;
}

static inline Key key_at(const uint8_t *arena, size_t record) {
    Key key;
    key.bytes = record_key(arena, (uint32_t)record, &key.size);
    return key;
}

/* The first eight bytes as a number, which decides most comparisons. */
static inline uint64_t head_of(Key key) {
    uint8_t bytes[8] = {0};
    if (key.size >= sizeof bytes) return big_endian(key.bytes);
    return big_endian(memcpy(bytes, key.bytes, key.size));
}

static inline int compare_keys(Key a, Key b) {
    return compare_bytes(a.bytes, a.size, b.bytes, b.size);
}

static bool add_chunk(Bucket *bucket, size_t capacity) {
    Chunk *chunk = PyMem_RawMalloc(sizeof(Chunk) + capacity);
    if (!chunk) return PyErr_NoMemory();
    chunk->next = NULL;
    chunk->used = 0;
    chunk->capacity = capacity;
    *(bucket->last ? &bucket->last->next : &bucket->first) = chunk;
    bucket->last = chunk;
    return true;
}

static void free_chunks(Bucket *bucket) {
    for (Chunk *next; bucket->first; bucket->first = next) {
        next = bucket->first->next;
        PyMem_RawFree(bucket->first);
    }
}

/* Gives the copy of the key, or NULL with an exception. */
static inline const uint8_t *add_record(Bucket *bucket, Key key, uint32_t row) {
    size_t needed = record_size(key.size);
    if (key.size > UINT32_MAX || (bucket->size + needed) / RECORD_ALIGNMENT >= UINT32_MAX)
        return PyErr_NoMemory(), NULL;
    bool has_room = bucket->last && bucket->last->capacity - bucket->last->used >= needed;
    if (!has_room && !add_chunk(bucket, Py_MAX(needed, CHUNK_BYTES))) return NULL;
    uint8_t *record = bucket->last->records + bucket->last->used;
    uint32_t size = (uint32_t)key.size;
    memcpy(record, &size, RECORD_HEADER);
    memcpy(record + RECORD_HEADER, key.bytes, key.size);
    memcpy(record + RECORD_HEADER + key.size, &row, sizeof row);
    bucket->last->used += needed;
    bucket->size += needed;
    bucket->count++;
    return record + RECORD_HEADER;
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
    size_t count = ranker->cut_count = (size_t)PyTuple_GET_SIZE(cuts);
    bool loaded = (ranker->cuts = allocate(count + 1, sizeof(Key)))
               && (ranker->cut_heads = allocate(count + 1, sizeof(uint64_t)))
               && (ranker->buckets = allocate(count + 1, sizeof(Bucket)));
    for (size_t i = 0; loaded && i < count; i++) {
        Key *cut = &ranker->cuts[i];
        loaded = read_key(PyTuple_GET_ITEM(cuts, i), &ranker->joined, cut)
              && (cut->bytes = add_record(&ranker->cut_keys, *cut, 0));
        if (loaded) ranker->cut_heads[i] = head_of(*cut);
    }
    return loaded;
}

static inline Bucket *bucket_for(const Ranker *ranker, Key key) {
    uint64_t head = head_of(key);
    size_t low = 0;
    for (size_t span = ranker->cut_count + 1; span > 1; span -= span / 2) {
        size_t cut = low + span / 2 - 1;
        bool is_past = head > ranker->cut_heads[cut];
        if (head == ranker->cut_heads[cut]) is_past = compare_keys(key, ranker->cuts[cut]) >= 0;
        low += is_past * (span / 2);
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

/* Joins the bucket's chunks in the arena and sorts it. Its rows take the places from `done` on. */
static void place_rows(Bucket *bucket, uint8_t *arena, Sorter *sorter, Entry *entries, size_t done, uint32_t *order,
                       uint32_t *ranks) {
    uint8_t *end = arena;
    for (const Chunk *chunk = bucket->first; chunk; end += chunk->used, chunk = chunk->next)
        memcpy(end, chunk->records, chunk->used);
    free_chunks(bucket);
    for (size_t i = 0, at = 0; i < bucket->count; i++) {
        Key key = key_at(arena, at / RECORD_ALIGNMENT);
        entries[i].record = (uint32_t)(at / RECORD_ALIGNMENT);
        memcpy(&entries[i].item, key.bytes + key.size, sizeof(uint32_t));
        at += record_size(key.size);
    }

    sort_entries(sorter, entries, bucket->count);
    for (size_t i = 0, rank = done; i < bucket->count; i++) {
        if (i && compare_keys(key_at(arena, entries[i - 1].record), key_at(arena, entries[i].record))) rank = done + i;
        order[done + i] = entries[i].item;
        ranks[entries[i].item] = (uint32_t)rank;
    }
}

static bool place_all(Ranker *ranker, Py_buffer *order, Py_buffer *ranks) {
    if (ranker->rows >= UINT32_MAX || !holds_indexes(order, ranker->rows) || !holds_indexes(ranks, ranker->rows)) {
        PyErr_SetString(PyExc_ValueError, "expected two arrays with a 32-bit integer for each key");
        return false;
    }
    size_t most = 0, largest = 0, count = ranker->cut_count + 1;
    for (size_t i = 0; i < count; i++) {
        most = Py_MAX(most, ranker->buckets[i].count);
        largest = Py_MAX(largest, ranker->buckets[i].size);
    }
    size_t other_bytes = MOST_BUCKETS * sizeof(uint32_t) + largest + ARENA_SLACK;
    Entry *entries = allocate(2 * most + other_bytes / sizeof(Entry) + 1, sizeof(Entry));
    if (!entries) return false;
    uint32_t *places = (uint32_t *)(entries + 2 * most);
    uint8_t *arena = (uint8_t *)(places + MOST_BUCKETS);
    Sorter sorter = {.arena = arena, .spare = entries + most, .places = places};
    sorter.watch.thread = release_gil_if(ranker->rows >= STRETCH_TEXTS);
    for (size_t i = 0, done = 0; i < count && !sorter.watch.is_stopped; done += ranker->buckets[i++].count)
        place_rows(&ranker->buckets[i], arena, &sorter, entries, done, order->buf, ranks->buf);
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
    for (size_t i = 0; ranker.buckets && i <= ranker.cut_count; i++) free_chunks(&ranker.buckets[i]);
    PyMem_RawFree(ranker.buckets);
    PyMem_RawFree(ranker.cuts);
    PyMem_RawFree(ranker.cut_heads);
    free_chunks(&ranker.cut_keys);
    scratch_free(&ranker.joined);
    PyBuffer_Release(&order);
    PyBuffer_Release(&ranks);
    return done ? Py_NewRef(Py_None) : NULL;
}
