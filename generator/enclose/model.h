/* Taylor models in the norm |f| = sum of |f[n]| * radius^n: enclosures of the first coefficients
 * of a function that is analytic on the closed disc, and a bound on the norm of the others.
 * docs/proof/series-tail.md derives each rule. */
#ifndef FROBGEN_ENCLOSE_MODEL_H
#define FROBGEN_ENCLOSE_MODEL_H

#include <stdbool.h>

#include "base/pool.h"

typedef enum {
    MODEL_FINE,
    MODEL_UNBOUNDED, /* a singular point may be in the disc, or there are too few terms to tell */
    MODEL_VAGUE,     /* the centre may be singular, or there are too few bits to tell */
    MODEL_NOT_REAL   /* an argument that is not known to be real may be on a branch cut */
} model_trouble;

/* A term that is small on the disc is computed with fewer bits. A radius of 2^-MODEL_FORMAL_BITS
 * stands for a formal series instead, in which every term keeps them all. */
enum { MODEL_FORMAL_BITS = 8192 };

/* What the models of one computation share. After the first trouble, results mean nothing. */
typedef struct {
    pool *memory;
    mag_srcptr radius;
    slong terms;
    slong prec;
    model_trouble trouble;
    slong products; /* about how many products of balls were made */
} model_space;

/* Models are immutable. Coefficients from `length` up to `known` are 0. */
typedef struct {
    acb_srcptr c;
    slong length; /* at least 1 */
    slong known;
    mag_srcptr rest; /* the norm of the terms from t^known on is at most this */
    bool real;       /* on the real axis */
} model;

model model_polynomial(model_space *space, acb_srcptr coefficients, slong length);
model model_constant(model_space *space, const acb_t value);
model model_si(model_space *space, slong value);

/* The same function with the space's number of terms, or as many as are known. */
model model_fit(model_space *space, model f);

void model_norm(mag_t out, model f, const mag_t radius);

/* out[n] bounds the norm of the terms from t^n on, for n <= f.length. */
void model_suffix_norms(mag_ptr out, model f, const mag_t radius);

model model_add(model_space *space, model f, model g);
model model_neg(model_space *space, model f);
model model_mul(model_space *space, model f, model g);
model model_inverse(model_space *space, model f);
model model_pow_si(model_space *space, model f, slong n);

/* f * t^n. For n < 0, the caller knows exactly that the first -n coefficients are 0. */
model model_shift(model_space *space, model f, slong n);

/* The sum of f[order*n] * t^(stride*n). The space that f is from has a radius whose power `order`
 * is at least this space's to the power `stride`. */
model model_section(model_space *space, model f, slong order, slong stride);

model model_exp(model_space *space, model f);
void model_sin_cos(model *sine, model *cosine, model_space *space, model f);
void model_sinh_cosh(model *sine, model *cosine, model_space *space, model f);

/* F(f), for a real f, given F(f(0)) and a model of F'(f). */
model model_primitive(model_space *space, model f, const acb_t value, model slope);

/* The principal value at the centre, continued over the disc. It is the principal one all along the
 * real diameter. */
model model_log(model_space *space, model f);
model model_power(model_space *space, model f, const acb_t exponent);

/* Notes trouble, unless there is some already. */
void model_complain(model_space *space, model_trouble trouble);

#endif
