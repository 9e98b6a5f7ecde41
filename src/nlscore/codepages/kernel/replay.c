/* Replaying the steps of a page with a shift state. ../stateful/memo.py describes the entries.
 *
 * A call does a bounded amount of work, so a caller that stops at every step stays linear.
 */
#include "kernel.h"

enum { NODE_BITS = 13, KIND_BITS = 3, PAYLOAD_SHIFT = NODE_BITS + KIND_BITS };
enum { UNKNOWN = 0, ONWARD = 1, SILENT = 2, SPOKEN = 3, SPOKEN_EARLIER = 4 };
enum { STEPS = 4096, LONGEST_SPELLING = 6 };

static inline size_t node_of(uint64_t entry) {
    return (size_t)(entry % (1 << NODE_BITS));
}
static inline unsigned kind_of(uint64_t entry) {
    return (unsigned)(entry >> NODE_BITS) % (1 << KIND_BITS);
}

static inline uint64_t entry_at(const Memo *memo, size_t node, size_t byte) {
    return node < memo->nodes ? memo->entries[node * BYTE_ENTRIES + byte] : 0;
}

PyObject *replay_writing(const Memo *memo, PyObject *text, Place *place) {
    uint8_t out[STEPS * LONGEST_SPELLING];
    int form = PyUnicode_KIND(text);
    const void *characters = PyUnicode_DATA(text);
    Py_ssize_t i = place->index, length = 0;
    Py_ssize_t end = i + Py_MIN(PyUnicode_GET_LENGTH(text) - i, STEPS);
    size_t node = place->node;
    for (; i < end; i++) {
        Py_UCS4 point = PyUnicode_READ(form, characters, i);
        uint64_t row = point > 0xFFFF ? 0 : entry_at(memo, node, point >> 8);
        uint64_t entry = row ? entry_at(memo, node_of(row), point & 0xFF) : 0;
        unsigned size = kind_of(entry);
        if (size == UNKNOWN || size > LONGEST_SPELLING) break;
        /* All six bytes, since a branch on their count would be hard to predict. */
        for (int k = 0; k < LONGEST_SPELLING; k++) out[length + k] = (uint8_t)(entry >> (PAYLOAD_SHIFT + 8 * k));
        length += size;
        node = node_of(entry);
    }
    *place = (Place){i, node};
    return PyBytes_FromStringAndSize((const char *)out, length);
}

PyObject *replay_reading(const Memo *memo, PyObject *bytes, Place *place) {
    Py_UCS2 out[STEPS];
    const uint8_t *data = (const uint8_t *)PyBytes_AS_STRING(bytes);
    Py_ssize_t size = PyBytes_GET_SIZE(bytes), length = 0;
    Place at = *place, settled = at;
    for (int steps = 0; steps < STEPS && at.index < size; steps++) {
        uint64_t entry = entry_at(memo, at.node, data[at.index++]);
        unsigned kind = kind_of(entry);
        if (kind == UNKNOWN || kind > SPOKEN) {
            if (kind != SPOKEN_EARLIER) break;
            at.index--;
        }
        out[length] = (Py_UCS2)(entry >> PAYLOAD_SHIFT);
        length += kind >= SPOKEN;
        at.node = node_of(entry);
        settled.index = kind == ONWARD ? settled.index : at.index;
        settled.node = kind == ONWARD ? settled.node : at.node;
    }
    *place = settled;
    return PyUnicode_FromKindAndData(PyUnicode_2BYTE_KIND, out, length);
}
