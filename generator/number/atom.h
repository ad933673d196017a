/* What the two halves of differential.h share: atom.c reads trees, and differential.c computes. */
#ifndef FROBGEN_NUMBER_ATOM_H
#define FROBGEN_NUMBER_ATOM_H

#include "number/differential.h"

enum { ATOM_LIMIT = 64 };

typedef struct {
    const expr *tree;    /* in K */
    const number *value; /* a parameter of F */
    slong generator;     /* its index there */
    const number *inner; /* the base of a power, or the argument of an exponential or a wave */
    const number *slope; /* its derivative; NULL until that is needed */
    slong degree;        /* 0, or value^degree = image. With 1, a later atom has taken its place */
    const number *image;
} atom;

struct differential_field {
    field *K;
    field *F;
    const char *variable;
    atom atoms[ATOM_LIMIT]; /* x comes first, and each sine or sinh follows its cosine or cosh */
    slong count;
};

/* A new atom. At the limit that is a failure, and the last atom is returned. */
atom *atom_add(differential_field *D, const expr *tree, const number *inner);
/* Whether `a` is written without x and the other atoms. */
bool atom_is_absent(const differential_field *D, const number *a);

#endif
