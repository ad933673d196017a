/* The real zeros of the determinant of a square shooting matrix. "Zeros on a segment" in
 * docs/proof/eigenvalue.md shows that none is missed. Nothing here logs a failure. */
#ifndef FROBGEN_BOUNDARY_EIGEN_ROOTS_H
#define FROBGEN_BOUNDARY_EIGEN_ROOTS_H

#include "boundary/eigen/shooting.h"

enum {
    DETERMINANT_BITS_LIMIT = 2048, /* that may cancel in one value */
    FRONT_WORK_LIMIT = 1 << 25,    /* as problem.h counts it */
    MESH_WORK_LIMIT = FRONT_WORK_LIMIT / 16
};

/* The determinant for one mesh. */
typedef struct {
    shooting *s;
    const mesh *route;
    slong loss; /* about the bits that cancel, as learnt from earlier values */
} determinant;

/* Its value on a complex ball, with little precision. False if it is not finite. */
bool determinant_bound(mag_t out, determinant *D, const acb_t range);

/* Its value at a real x, with a radius of at most `error`. A first try has `bits`, and the loss. */
bool determinant_value(arb_t out, determinant *D, const arb_t x, const mag_t error, slong bits);

/* A lower bound on its size there, of about the right order; 0 if it cannot be told from 0. */
void determinant_size(mag_t out, determinant *D, const arb_t x);

/* Whether its value there is proved not to be real. */
bool determinant_is_complex(determinant *D, const arf_t x);

/* A closed interval that holds just one zero. */
typedef struct {
    determinant *D;
    arf_ptr ends;      /* rising */
    arb_ptr slope;     /* holds the derivative all over it, and not 0 */
    mag_ptr curvature; /* bounds the second derivative, on the first such interval */
    mag_ptr scale;     /* a distance from the zero at which nothing cancels */
    arb_ptr latest;    /* the latest x that was tried, and the value there; at first not finite */
} bracket;

/* Narrows it to at most this width. */
bool bracket_narrow(bracket *zero, const mag_t width);
/* The same, by this many bits. */
bool bracket_narrow_by(bracket *zero, slong bits);
void bracket_ball(arb_t out, const bracket *zero);

typedef struct {
    bracket *brackets;
    slong count;
} bracket_list;

/* It moves in one direction, and lists every zero that it passes. */
typedef struct {
    shooting *s;
    int direction;
    arf_ptr position;
    const char *obstacle; /* why it cannot go on, as a clause; or NULL */
    bool is_at_multiple;  /* that is a zero which cannot be shown to be simple */
    slong work_left;

    mag_ptr length; /* half that of the next segment */
    mag_ptr scale;  /* of the first */
    arf_ptr origin;
    /* The latest disc, on which the determinant is holomorphic and at most `bound`. */
    determinant *D;
    arf_ptr centre;
    mag_ptr radius;
    mag_ptr bound;
} front;

front front_new(shooting *s, const arf_t origin, int direction, const mag_t scale);

/* Covers one more segment, of at most about `most` if that is not NULL, or meets an obstacle. */
void front_advance(front *f, bracket_list *found, mag_srcptr most);

/* sweep.c. The determinant on a segment: at centre + half*u, for u from -1 to 1, it is within
 * `error` of the polynomial in u. Each of two derivatives by u costs a factor of length^2 + 1. */
typedef struct {
    determinant *D;
    arf_srcptr centre;
    arf_srcptr half; /* of either sign */
    arb_ptr c;
    slong length;
    mag_ptr error;
    slong bits; /* about how far that is below the largest value */
} interpolant;

/* Fills in the polynomial from `length` values. `error` is given as the bound of interpolation. */
bool interpolant_fit(interpolant *P, pool *memory);

/* Lists the zeros from u = -1 on, as far as they can be told apart, and stores where that is.
 * Returns whether it is the other end. */
bool interpolant_sweep(arf_t reached, bracket_list *found, const interpolant *P);

#endif
