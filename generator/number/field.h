/* The representation of the coefficient field; only this folder and the printers in syntax/ include
 * it.
 *
 * A number is a rational, or a fraction of integer polynomials in the field's generators. A
 * generator is free, or algebraic: a root of a monic square-free polynomial over earlier ones.
 * Numerators are reduced by those polynomials, and denominators hold only free generators.
 *
 * Every relation that is used is true, but not every true relation is known: a polynomial may not
 * be minimal, and free constants may depend on each other. So a number written as 0 is zero, but
 * one written in another way may be zero too, and only zero.c can tell.
 *
 * The sections below are layers, and each calls only those before it. The files of one section
 * call each other where the mathematics is recursive. */
#ifndef FROBGEN_NUMBER_FIELD_H
#define FROBGEN_NUMBER_FIELD_H

#include <stdint.h>

#include "base/flint_mpoly.h"
#include "number/poly.h"
#include "number/ranges.h"

enum {
    GENERATOR_LIMIT = 256,
    NUMBER_BITS_LIMIT = 1 << 22,       /* of a rational, or of a coefficient */
    NUMBER_POWER_BITS_LIMIT = 1 << 20, /* of a literal, or a power of a rational */
    NUMBER_SIZE_LIMIT = 1 << 27,       /* a polynomial's terms, times the bits of each */
    NUMBER_DEGREE_LIMIT = 20000,       /* in the generators */
    NUMBER_PRODUCT_LIMIT = 1 << 27,    /* pairs of terms in one product */
    POLY_WORK_LIMIT = 1 << 22,         /* pairs of coefficients in one symbolic operation */
    TOWER_DEGREE_LIMIT = 512,          /* of the extension in which a zero is sought */
    NORM_DEGREE_LIMIT = 96,            /* of a norm that is factored */
    PRECISION_LIMIT = 1 << 13,         /* of a decision, beyond what the number's own size needs */
    FIRST_PRECISION = 64,
    QUICK_PRECISION = 256, /* of the enclosures that are tried before any exact method */
    INDETERMINATE = 0      /* the generator that stands for a polynomial's variable */
};

typedef struct {
    uint64_t words[GENERATOR_LIMIT / 64];
} generator_set;

struct number {
    bool is_rational;
    bool kept;   /* scratch, for field_release */
    size_t slot; /* in the field's list */
    generator_set uses;
    union {
        fmpq rational;
        fmpz_mpoly_q_struct fraction;
    };
};

typedef enum {
    GENERATOR_PARAMETER,
    GENERATOR_PI,
    GENERATOR_EULER,
    GENERATOR_I,
    GENERATOR_EXP,      /* exp(argument/index) */
    GENERATOR_POWER,    /* argument^(1/index) */
    GENERATOR_CALL,     /* function(argument): log, cos, sin, atan, or one from gamma to arg */
    GENERATOR_ALIAS,    /* the argument itself, as a divisor that is too costly to rationalise */
    GENERATOR_COMPUTED, /* what `computed` encloses */
    GENERATOR_ROOT /* the root of `minimal` in balls[0]; its roots are consecutive generators */
} generator_kind;

/* Parameters are given values at two sample points: all positive, and all negative. */
enum { SAMPLE_COUNT = 2 };

typedef struct {
    generator_kind kind;
    const char *name;
    function function;
    const number *argument;
    slong index;
    const computed_constant *computed;
    poly minimal; /* zero for a free generator */
    bool is_real; /* known to be; a real EXP or POWER is positive too */

    /* Filled in by field_adjoin. */
    const number *value;
    const number *relation; /* `minimal` at this generator, unreduced and without denominators */
    generator_set support;  /* itself, and all that its definition uses */
    acb_struct balls[SAMPLE_COUNT];
    slong ball_precs[SAMPLE_COUNT];
} generator;

struct field {
    pool *memory;
    diag *log;
    const field_printer *print;
    fmpz_mpoly_ctx_t ring; /* replaced by a wider one as generators come: do not keep an fmpz_mpoly
                              across a call that may add one */
    generator generators[GENERATOR_LIMIT];
    slong generator_count;
    number **numbers;
    size_t count;
    size_t capacity;
    const number *zero;
    const number *one;
    slong work;       /* see work.h */
    acb_srcptr range; /* of the parameter, or NULL; see binding.h */
    range_sign *sign; /* or NULL; see ranges.h */
    const void *sign_context;
    bool is_serving;
};

static inline bool set_has(const generator_set *set, slong g) {
    return ((set->words[g / 64] >> (uint64_t)(g % 64)) & 1U) != 0;
}

static inline void set_add(generator_set *set, slong g) {
    set->words[g / 64] |= UINT64_C(1) << (uint64_t)(g % 64);
}

static inline void set_join(generator_set *set, const generator_set *other) {
    for (slong i = 0; i < GENERATOR_LIMIT / 64; i++) {
        set->words[i] |= other->words[i];
    }
}

/* work.c, with work.h */

slong number_term_count(const number *a);

/* support.c */

/* The generator that `a` is, or NULL. */
const generator *number_get_generator(const field *K, const number *a);
generator_set field_support(const field *K, const generator_set *uses);
/* The last algebraic generator in the set, or -1. */
slong field_last_algebraic(const field *K, const generator_set *uses);
/* The algebraic generators in the set, and those in their polynomials; returns the product of their
 * degrees, or something over TOWER_DEGREE_LIMIT. */
slong field_tower(generator_set *tower, const field *K, const generator_set *uses);
/* Whether the set holds only parameters and pi, which are known to be independent. */
bool field_independent(const field *K, const generator_set *uses);
bool number_is_plainly_real(const field *K, const number *a);
generator_set poly_uses(poly p);

/* failure.c */

/* Records a division by zero, and returns 1. */
const number *field_divide_by_zero(field *K);

/* field.c */

/* Frees all that was made since the mark but `result`, and returns that. */
const number *field_keep(field *K, size_t mark, const number *result);

/* These two clear their argument. The fraction is canonical and reduced. */
const number *number_take_fmpq(field *K, fmpq_t value);
const number *number_take_fraction(field *K, fmpz_mpoly_q_t value);
const number *number_from_mpoly(field *K, const fmpz_mpoly_t value);

/* The generator with this definition, or NULL. */
const number *field_find(const field *K, const generator *definition);
/* The same, but it is added when it is absent. */
const number *field_adjoin(field *K, const generator *definition);

/* number.c */

/* `a` as a polynomial in generator g, which its denominator does not hold. No zero is tested, so
 * the last coefficient may be zero though it is not written as 0. */
poly number_collect(field *K, const number *a, slong g);
/* 1/a, for a rational that is not zero. */
const number *number_inv_rational(field *K, const number *a);
/* Reduces the numerator, then as number_take_fraction. */
const number *number_take_unreduced(field *K, fmpz_mpoly_q_t value);

/* factor.c */

/* The rational c, with the sign of the leading term, for which a/c has primitive parts. */
const number *number_content(field *K, const number *a);
typedef enum { FACTOR_NEVER, FACTOR_IF_SMALL, FACTOR_ALWAYS } factoring;
/* As number_factor; a part that is not factored still loses its content and common monomial. */
number_factors number_factor_parts(field *K, const number *a, factoring numerator,
                                   factoring denominator);
/* The terms of a's numerator, each over its denominator; returns their count. */
slong number_terms(const number ***terms, field *K, const number *a);

/* ball.c */

/* `a`, from the enclosures that `enclose` gives of its generators. */
typedef void (*generator_encloser)(acb_t out, field *K, slong g, slong sample, slong prec);
void number_enclose_by(acb_t out, field *K, const number *a, generator_encloser enclose,
                       slong sample, slong prec);
/* `a` with its parameters at a sample point. */
void number_sample(acb_t out, field *K, const number *a, slong sample, slong prec);
/* binding.c: number_enclose, for a number with the parameter that is bound. */
void number_enclose_bound(acb_t out, field *K, const number *a, slong prec);
/* The precision at which a decision about `a` is given up. */
slong number_precision_limit(const number *a);
/* Orders balls by real part, then imaginary part; parts that overlap count as equal. */
int ball_order(const acb_t a, const acb_t b);

/* zero.c, inverse.c, poly.c and poly_product.c. A number is tested for zero and inverted by
 * Euclid's algorithm on polynomials, whose coefficients are numbers in the earlier generators. */

/* Records that it could not be decided whether `a` is `question`, such as "zero". */
void number_fail_undecided(field *K, const number *a, const char *question);
/* As poly_new, without copying. */
poly poly_trimmed(field *K, const number *const *c, slong length);
/* The coefficient of z^k in p*q; their last coefficients may be zero. */
const number *poly_convolve(field *K, poly p, poly q, slong k);
/* p at the indeterminate, and back from a number whose denominator does not hold it. */
const number *poly_as_number(field *K, poly p);
poly number_as_poly(field *K, const number *a);
/* The monic gcd, with a zero test at each step. If `cofactor` is not NULL, cofactor*p = gcd mod q.
 */
poly poly_euclid(poly *cofactor, field *K, poly p, poly q);

/* power.c, circular.c, function.c, special.c, roots.c, substitute.c and sign.c. The normal form of
 * a power or log needs signs and roots. A sign needs the conjugate, which applies each generator's
 * function to a conjugate argument. */

/* The roots of a monic square-free p with no parameters, as generators: p.length - 1 of them. */
const number **poly_adjoin_roots(field *K, poly p);
/* number_apply, for exp, log, sin, cos, sinh, cosh, atan, and the functions from gamma on. */
const number *number_apply_basic(field *K, function f, const number *a);
/* The same, for those after gamma. */
const number *number_special(field *K, function f, const number *a);
const number *number_exp(field *K, const number *a);
const number *number_log(field *K, const number *a);
/* The imaginary part of the log of a number off the real axis. */
const number *number_angle(field *K, const number *a);
const number *number_sqrt(field *K, const number *a);
/* exp(I*c*m), for a rational c and an m of content 1. */
const number *number_cis(field *K, const number *c, const number *m);
const number *number_atan(field *K, const number *a);

typedef struct {
    slong numerator; /* between 0 and the denominator */
    slong prime;
    slong denominator; /* a power of the prime */
} partial_fraction;

/* A rational, as an integer plus its parts. */
typedef struct {
    partial_fraction parts[FLINT_MAX_FACTORS_IN_LIMB];
    slong count;
    const number *whole;
} partial_fractions;
/* False when the denominator of the rational c is over `limit`. */
bool partial_fractions_of(partial_fractions *out, field *K, const number *c, slong limit);

#endif
