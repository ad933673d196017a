/* A term that is 2^-k of an earlier one on the disc needs k fewer bits. That saves most of the work
 * of a product or an inverse, which are nearly always real. Any precision gives an enclosure. */
#include "enclose/coefficients.h"

#include "base/flint_poly.h"

enum {
    PRECISE_TERMS = 8, /* these keep every bit, for the sake of derivatives */
    LEAST_BITS = 64,
    LONG_TERMS = 384, /* with so many that count, Arb's fast multiplication is better */
    SLOPE_UNIT = 256
};

static const slong MOST_WEIGHT = WORD(1) << 40;

/* The weight of a term is about log2 of its size at the radius. */
typedef struct {
    pool memory;
    slong prec;
    slong slope;   /* log2 of the radius, in units of 1/SLOPE_UNIT */
    slong largest; /* weight so far, past the precise terms */
    slong precise_terms;
} weigher;

static slong exponent_of(const arf_t x) {
    return FLINT_MAX(FLINT_MIN(arf_abs_bound_lt_2exp_si(x), MOST_WEIGHT), -MOST_WEIGHT);
}

static void weigher_init(weigher *out, const model_space *space) {
    *out = (weigher){.prec = space->prec, .largest = -2 * MOST_WEIGHT};
    pool_init(&out->memory);
    mag_ptr power = pool_mag(&out->memory, 1);
    arf_ptr value = pool_arf(&out->memory, 1);
    mag_pow_ui(power, space->radius, SLOPE_UNIT);
    arf_set_mag(value, power);
    out->slope = exponent_of(value);
    const bool is_formal = mag_cmp_2exp_si(space->radius, -MODEL_FORMAL_BITS) <= 0;
    out->precise_terms = is_formal ? WORD_MAX : PRECISE_TERMS;
}

static slong weight_of(const weigher *scale, acb_srcptr c, slong n) {
    return exponent_of(arb_midref(acb_realref(c + n))) + n * scale->slope / SLOPE_UNIT;
}

static const slong *weights_of(weigher *scale, model f) {
    slong *weights = POOL_NEW(&scale->memory, slong, f.length);
    for (slong n = 0; n < f.length; n++) {
        weights[n] = weight_of(scale, f.c, n);
    }
    return weights;
}

typedef struct {
    acb_srcptr c;
    const slong *weights;
} weighed;

/* Whether its terms still count after LONG_TERMS, or are too many to go through. */
static bool is_long(model f, const model_space *space) {
    if (f.length <= LONG_TERMS) {
        return false;
    }
    pool scratch;
    pool_init(&scratch);
    mag_ptr suffix = pool_mag(&scratch, f.length + 1);
    model_suffix_norms(suffix, f, space->radius);
    mag_mul_2exp_si(suffix, suffix, -space->prec);
    const bool counts = f.length > WORD(8) * LONG_TERMS || mag_cmp(suffix + LONG_TERMS, suffix) > 0;
    pool_clear(&scratch);
    return counts;
}

/* The sum of f[k] * g[n - k] for first <= k <= last. Returns the precision that it took. */
static slong convolve(arb_t out, weigher *scale, weighed f, weighed g, slong n, slong first,
                      slong last) {
    slong prec = scale->prec;
    if (n >= scale->precise_terms) {
        slong weight = -2 * MOST_WEIGHT;
        for (slong k = first; k <= last; k++) {
            weight = FLINT_MAX(weight, f.weights[k] + g.weights[n - k]);
        }
        scale->largest = FLINT_MAX(scale->largest, weight);
        prec = FLINT_MAX(prec - (scale->largest - weight), LEAST_BITS);
    }
    /* The real parts of complex balls are two real balls apart. */
    arb_dot(out, NULL, 0, acb_realref(f.c + first), 2, acb_realref(g.c + n - first), -2,
            last - first + 1, prec);
    return prec;
}

void coefficients_of_product(acb_ptr out, model f, model g, slong length,
                             const model_space *space) {
    f.length = FLINT_MIN(f.length, length);
    g.length = FLINT_MIN(g.length, length);
    if (!f.real || !g.real || g.length == 1 || (is_long(f, space) && is_long(g, space))) {
        _acb_poly_mullow(out, f.c, f.length, g.c, g.length, length, space->prec);
        return;
    }
    weigher scale;
    weigher_init(&scale, space);
    const weighed left = {f.c, weights_of(&scale, f)};
    const weighed right = {g.c, weights_of(&scale, g)};
    for (slong n = 0; n < length; n++) {
        convolve(acb_realref(out + n), &scale, left, right, n, FLINT_MAX(n - g.length + 1, 0),
                 FLINT_MIN(n, f.length - 1));
    }
    pool_clear(&scale.memory);
}

/* If not, the radii grow with each term of a recurrence, and Newton's method keeps them smaller. */
static bool first_term_dominates(model f, const mag_t radius) {
    mag_t norm, first;
    mag_init(norm);
    mag_init(first);
    model_norm(norm, f, radius);
    acb_get_mag(first, f.c);
    mag_mul_2exp_si(first, first, 1);
    const bool dominates = mag_cmp(norm, first) <= 0;
    mag_clear(first);
    mag_clear(norm);
    return dominates;
}

void coefficients_of_inverse(acb_ptr out, model f, slong length, const model_space *space) {
    if (!f.real || f.length == 1 || is_long(f, space) || !first_term_dominates(f, space->radius)) {
        _acb_poly_inv_series(out, f.c, f.length, length, space->prec);
        return;
    }
    weigher scale;
    weigher_init(&scale, space);
    const weighed divisor = {f.c, weights_of(&scale, f)};
    slong *weights = POOL_NEW(&scale.memory, slong, length);
    arb_inv(acb_realref(out), acb_realref(f.c), space->prec);
    for (slong n = 1; n < length; n++) {
        arb_ptr term = acb_realref(out + n);
        weights[n - 1] = weight_of(&scale, out, n - 1);
        const slong prec = convolve(term, &scale, divisor, (weighed){out, weights}, n, 1,
                                    FLINT_MIN(n, f.length - 1));
        arb_mul(term, term, acb_realref(out), prec);
        arb_neg(term, term);
    }
    pool_clear(&scale.memory);
}

/* For g = f^a, f * theta g = a * g * theta f. So n*g[n] is the sum over k >= 1 of
 * (a*k + k - n) * f[k]/f[0] * g[n - k]. */
void coefficients_of_power(acb_ptr out, model f, const acb_t exponent, const acb_t log_value,
                           slong length, const model_space *space) {
    const slong prec = space->prec;
    pool scratch;
    pool_init(&scratch);
    acb_ptr ratios = pool_acb(&scratch, f.length);
    acb_ptr weights = pool_acb(&scratch, f.length);
    for (slong k = 1; k < f.length; k++) {
        acb_div(ratios + k, f.c + k, f.c, prec);
    }
    acb_exp(out, log_value, prec);
    for (slong n = 1; n < length; n++) {
        const slong count = FLINT_MIN(n, f.length - 1);
        for (slong k = 1; k <= count; k++) {
            acb_mul_si(weights + k, exponent, k, prec);
            acb_sub_ui(weights + k, weights + k, (ulong)(n - k), prec);
            acb_mul(weights + k, weights + k, ratios + k, prec);
        }
        acb_dot(out + n, NULL, 0, weights + 1, 1, out + n - 1, -1, count, prec);
        acb_div_si(out + n, out + n, n, prec);
    }
    pool_clear(&scratch);
}
