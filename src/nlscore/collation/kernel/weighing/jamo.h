/* Hangul Jamo. It follows jamo.py, rule for rule. */
#ifndef NLS_JAMO_H
#define NLS_JAMO_H

#include "text.h"

/* This matches kernel_setup.py. */
enum { JAMO_BY_REFERENCE, JAMO_STATE_MACHINE, JAMO_STATE_MACHINE_SWAPPED, JAMO_FLAT_TABLE };

typedef struct {
    size_t end;
    uint8_t size;           /* of the primaries */
    bool has_lower_weights; /* the least diacritic and case weight, or else none */
} JamoWeights;

/* Sets `rules->jamo` from a dict of packed rows, unless the form is JAMO_BY_REFERENCE. The contractions are loaded. */
bool load_jamo(Rules *rules, int form, PyObject *rows);

/* Reads the syllable or lone Jamo at `start`, and writes at most 8 primary bytes. */
JamoWeights weigh_jamo(const Rules *rules, Text text, size_t start, uint8_t *primaries);

typedef struct {
    size_t end, elements, size;
} ModernRun;

/* The same result, but fast, for as many modern Jamo as start here, up to about `stop`. There may be none.
   Each element has the least lower weights. The text is wide, and `primaries` has 8 bytes for each unit. */
ModernRun weigh_modern_jamo(const Rules *rules, Text text, size_t start, size_t stop, uint8_t *primaries);

#endif
