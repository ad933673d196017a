/* What reads each field of a solution, and the state of that reading. */
#ifndef FROBGEN_SPEC_READER_H
#define FROBGEN_SPEC_READER_H

#include "spec/spec.h"
#include "spec/value.h"

enum { FROM_DEPTH_LIMIT = 32 };

typedef struct {
    value_reader in;
    spec_solution *out;
    place table;                         /* as it is written in the call, if it is */
    const void *bases[FROM_DEPTH_LIMIT]; /* the tables that `from` has led through */
    int depth;                           /* of `from` */
    size_t fixed_count;     /* the first constants, which are a catalog entry's arguments */
    bool is_own[KEY_COUNT]; /* the field's value is not a catalog entry's */
    bool is_given[KEY_COUNT];
    const char *catalog_point;
} spec_reader;

typedef struct {
    void (*read)(spec_reader *r); /* NULL for `from`, which fields.c follows */
    const char *example;
} field_reader;

extern const char *const KEY_NAMES[KEY_COUNT];
extern const field_reader FIELDS[KEY_COUNT];

#endif
