/* The field `eigenvalue`, as plain data. */
#ifndef FROBGEN_SPEC_EIGENVALUE_H
#define FROBGEN_SPEC_EIGENVALUE_H

#include "spec/value.h"

enum { SPEC_EIGENVALUE_INDEX_LIMIT = 1000 };

typedef struct spec_eigenvalue {
    const char *name;
    const char *near; /* either this is set, or `above` */
    const char *above;
    slong index;                 /* the number of eigenvalues between `above` and this one */
    const char *square_integral; /* or NULL */
} spec_eigenvalue;

const spec_eigenvalue *eigenvalue_read(const value_reader *in);

#endif
