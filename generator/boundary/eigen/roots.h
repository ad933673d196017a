/* The real zeros of the determinant of a square shooting matrix. "Zeros on a segment" in
 * docs/proof/eigenvalue.md shows that none is missed. Nothing here logs a failure. */
#ifndef FROBGEN_BOUNDARY_EIGEN_ROOTS_H
#define FROBGEN_BOUNDARY_EIGEN_ROOTS_H

#include "boundary/eigen/shooting.h"

enum { DETERMINANT_BITS_LIMIT = 2048 }; /* that may cancel in one value */

/* The determinant for one mesh. */
typedef struct {
    shooting *s;
    const mesh *route;
    slong loss; /* about the bits that cancel, as learnt from earlier values */
} determinant;

/* Its value on a complex ball, with little precision. False if it is not finite. */
bool determinant_bound(mag_t out, determinant *D, const acb_t range);

/* Its value at a real x, with `bits` of relative accuracy, or else a radius of at most `floor`,
 * which may be NULL. */
bool determinant_value(arb_t out, determinant *D, const arb_t x, slong bits, mag_srcptr floor);

/* An interval that holds just one zero, where the sign changes. */
typedef struct {
    determinant *D;
    arf_ptr ends;   /* rising; neither is a zero */
    arb_ptr values; /* at those ends, or 0 until they are needed */
    slong gain;     /* the bits that the next secant is hoped to gain */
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
    slong work;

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
 * `error` of the polynomial in u, and its derivative by u is within `slope_error` of that one's. */
typedef struct {
    determinant *D;
    arf_srcptr centre;
    arf_srcptr half; /* of either sign */
    arb_ptr c;
    slong length;
    mag_ptr error;
    mag_ptr slope_error;
} interpolant;

/* Fills in the polynomial from `length` values. `error` is given as the bound of interpolation. */
bool interpolant_fit(interpolant *P, pool *memory);

/* Lists the zeros from u = -1 on, as far as they can be told apart, and stores where that is.
 * Returns whether it is the other end. */
bool interpolant_sweep(arf_t reached, bracket_list *found, const interpolant *P);

#endif
