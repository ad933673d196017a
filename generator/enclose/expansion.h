/* An enclosure of a real function near one point, as a finite sum of parts
 *
 *     t^exponent * log(t)^log_power * wave(frequency * log(t)) * (c[0] + c[1]*t + c[2]*t^2 + ...)
 *
 * for 0 < t <= radius. One that is analytic has at most one part, with a whole exponent >= 0 and
 * no log or wave, and holds for |t| <= radius. The zero function has no parts.
 *
 * A formula's balls may stand for numbers that depend on t, except on a disc that holds an exact
 * zero at SITE_POINT. They then enclose only its values at real points. */
#ifndef FROBGEN_ENCLOSE_EXPANSION_H
#define FROBGEN_ENCLOSE_EXPANSION_H

#include "number/number.h"

typedef enum { WAVE_NONE, WAVE_COS, WAVE_SIN } wave;

typedef struct {
    const number *exponent; /* real; coefficients that are exactly 0 are stripped from the front */
    slong log_power;
    wave wave;
    const number *frequency; /* real and positive; NULL without a wave */
    arb_ptr coefficients;    /* those known to be 0 (every other one, say) are exact zeros */
    slong length;
    mag_ptr tail;               /* the sum of |c[n]| * radius^n over n >= length is at most this */
    const number *const *exact; /* the first exact_count coefficients, where that is cheap */
    slong exact_count;
    /* In a component of a complex function: a lower bound on the sum of |c[n]| * radius^n for the
     * complex series of which this is the real or imaginary part. Otherwise NULL. */
    mag_srcptr modulus;
} series_part;

typedef struct {
    const number *centre; /* NULL for infinity */
    int direction;        /* t = direction*(x - centre), or direction/x; +1 when analytic */
    bool analytic;
    arf_srcptr radius;
    series_part *parts; /* by rising exponent, then falling log_power; no two could be merged */
    slong part_count;
} expansion;

#endif
