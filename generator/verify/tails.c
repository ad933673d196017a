/* Evaluates the terms of enclose/asymptotic.h on power series in u, where x = centre + radius*u.
 * The error of the first n terms of the series is at most its term n, with x anywhere in the block
 * in place of the centre (Lagrange's form), plus the expansion's own remainders. */
#include "verify/tails.h"

#include <math.h>

#include "base/flint_poly.h"
#include "plan/settle.h"

enum {
    PRECISION = 192,
    NEAREST_BITS = 4, /* until t is below 2^-this, a Taylor series is quicker */
    ACCURATE_BITS = 48,
    NEGLIGIBLE_BITS = 256, /* a value below 2^-this needs no accuracy in a 32-bit type */
    HUGE_BITS = 500,
    HUGE_GROWTH = 400 /* exp of this is above 2^HUGE_BITS */
};

/* A rough expansion reaches farther in than a fine one. */
typedef enum { TAIL_ROUGH, TAIL_FINE, TAIL_GRADES } tail_grade;

typedef struct {
    asymptotic_expansion expansion;
    arf_ptr reach; /* NULL until it is sought, and 0 if there is no expansion */
    bool is_expanded;
} cached_tail;

struct tail_cache {
    pool *memory;
    cached_tail (*tails)[2][TAIL_GRADES]; /* for each derivative and end */
    /* The last amplitude, since each claim asks for the same one. */
    double x;
    slong derivative;
    bound amplitude;
};

/* The local variables as series in u, to this many terms. */
typedef struct {
    pool *memory;
    field *K;
    const asymptotic_expansion *expansion;
    slong length;
    acb_ptr log_t;
    acb_ptr s;
    acb_ptr inverse_s;
} tail_point;

tail_cache *tails_new(pool *memory, slong derivatives) {
    tail_cache *cache = POOL_NEW(memory, tail_cache, 1);
    *cache = (tail_cache){.memory = memory, .x = NAN};
    cache->tails = pool_alloc(memory, (size_t)derivatives + 1, sizeof *cache->tails);
    return cache;
}

/* t, or 1/t toward infinity, is linear in x: this sets out[0] to it, and out[1] to its slope. */
static void distance_at(acb_ptr out, pool *memory, const reference *exact, int end, const arb_t x) {
    const slong outward = end == 0 ? -1 : 1;
    const domain_end *limit = &exact->ends[end];
    acb_set_arb(out, x);
    acb_set_si(out + 1, limit->irregular ? -outward : outward);
    if (limit->irregular) {
        acb_sub_arb(out, out, settle_number(memory, exact->wanted.K, limit->position), PRECISION);
    }
    acb_mul(out, out, out + 1, PRECISION);
}

/* The expansion at this end, if it holds over the ball x; else NULL. */
static const asymptotic_expansion *tail_over(pool *memory, const reference *exact, const arb_t x,
                                             asymptotic_request wanted, tail_grade grade) {
    cached_tail *own = &exact->tails->tails[wanted.derivative][wanted.end][grade];
    acb_ptr distance = pool_acb(memory, 2);
    distance_at(distance, memory, exact, wanted.end, x);
    arb_ptr t = acb_realref(distance);
    if (!arb_is_positive(t)) {
        return NULL;
    }
    if (!exact->ends[wanted.end].irregular) {
        arb_inv(t, t, PRECISION);
    }
    if (own->reach == NULL) {
        own->reach = pool_arf(exact->tails->memory, 1);
        enclosure_asymptotic_reach(own->reach, exact->y, wanted.end, wanted.bits);
    }
    bool holds = bound_less(ball_most(t), bound_of(own->reach, ARF_RND_DOWN)) &&
                 (grade == TAIL_ROUGH || bound_exponent(ball_most(t)) <= -NEAREST_BITS);
    if (holds && !own->is_expanded) {
        wanted.radius = arf_is_finite(own->reach) ? own->reach : bound_keep(memory, bound_si(1));
        enclosure_renew_budget(exact->y);
        holds = own->is_expanded = enclosure_asymptotic(&own->expansion, exact->tails->memory,
                                                        exact->y, &wanted) == EXPAND_DONE;
        if (!holds) {
            arf_zero(own->reach);
        }
    }
    diag_forgive(field_log(exact->wanted.K));
    return holds ? &own->expansion : NULL;
}

static asymptotic_request request_for(int end, slong derivative, tail_grade grade) {
    const slong bits = grade == TAIL_FINE ? 64 : 4;
    return (asymptotic_request){
        .end = end, .derivative = derivative, .bits = bits, .weight_bits = bits + 32};
}

static tail_point point_at(pool *memory, const reference *exact, const asymptotic_expansion *e,
                           int end, const arb_t x, double radius, slong length) {
    const tail_point p = {memory,
                          exact->wanted.K,
                          e,
                          length,
                          pool_acb(memory, length),
                          pool_acb(memory, length),
                          pool_acb(memory, length)};
    acb_ptr work = pool_acb(memory, length + 2);
    distance_at(work, memory, exact, end, x);
    acb_set_d(work + 2, radius);
    acb_mul(work + 1, work + 1, work + 2, PRECISION);
    _acb_poly_log_series(p.log_t, work, FLINT_MIN(length, 2), length, PRECISION);
    if (e->centre == NULL) {
        _acb_vec_neg(p.log_t, p.log_t, length);
    }
    _acb_vec_scalar_div_ui(work, p.log_t, length, (ulong)e->ramification, PRECISION);
    _acb_poly_exp_series(p.s, work, length, length, PRECISION);
    _acb_vec_neg(work, work, length);
    _acb_poly_exp_series(p.inverse_s, work, length, length, PRECISION);
    return p;
}

/* a becomes a*b. */
static void multiply(acb_ptr a, const tail_point *p, acb_srcptr b) {
    acb_ptr product = pool_acb(p->memory, p->length);
    _acb_poly_mullow(product, a, p->length, b, p->length, p->length, PRECISION);
    _acb_vec_set(a, product, p->length);
}

static void complex_of(acb_t out, const tail_point *p, const number *real,
                       const number *imaginary) {
    acb_zero(out);
    if (real != NULL) {
        number_enclose_real(acb_realref(out), p->K, real, PRECISION);
    }
    if (imaginary != NULL) {
        number_enclose_real(acb_imagref(out), p->K, imaginary, PRECISION);
    }
}

/* growth + i*phase, where NULL stands for 0. */
static acb_ptr exponent_of(const tail_point *p, const number *const *growth,
                           const number *const *phase) {
    acb_ptr sum = pool_acb(p->memory, p->length + 1);
    for (slong k = p->expansion->degree - 1; k >= 0; k--) {
        complex_of(sum + p->length, p, growth != NULL ? growth[k] : NULL,
                   phase != NULL ? phase[k] : NULL);
        acb_add(sum, sum, sum + p->length, PRECISION);
        multiply(sum, p, p->inverse_s);
    }
    return sum;
}

/* What multiplies the term's series, over exp(divisor). Without `turns`, its modulus up to sign. */
static acb_ptr factor_of(const tail_point *p, const asymptotic_term *term,
                         const number *const *divisor, bool turns) {
    const bool cancels = divisor == term->growth;
    acb_ptr power = exponent_of(p, cancels ? NULL : term->growth, turns ? term->phase : NULL);
    _acb_vec_sub(power, power, exponent_of(p, cancels ? NULL : divisor, NULL), p->length,
                 PRECISION);
    acb_ptr factor = pool_acb(p->memory, p->length);
    complex_of(factor, p, term->exponent, turns ? term->frequency : NULL);
    _acb_vec_scalar_addmul(power, p->log_t, p->length, factor, PRECISION);
    _acb_poly_exp_series(factor, power, p->length, p->length, PRECISION);
    for (slong k = 0; k < term->log_power; k++) {
        multiply(factor, p, p->log_t);
    }
    return factor;
}

/* With `has_remainder`, the point must have one term. */
static acb_ptr series_of(const tail_point *p, const asymptotic_term *term, bool has_remainder) {
    acb_ptr sum = pool_acb(p->memory, p->length);
    if (has_remainder) {
        acb_add_error_mag(sum, term->remainder);
    }
    for (slong n = term->length - 1; n >= 0; n--) {
        multiply(sum, p, p->s);
        acb_add(sum, sum, term->coefficients + n, PRECISION);
    }
    return sum;
}

/* The real parts are the sum of the terms, over exp(divisor). */
static acb_ptr sum_of(const tail_point *p, const number *const *divisor, bool has_remainders) {
    acb_ptr sum = pool_acb(p->memory, p->length);
    for (slong i = 0; i < p->expansion->term_count; i++) {
        const asymptotic_term *term = &p->expansion->terms[i];
        acb_ptr value = series_of(p, term, has_remainders);
        multiply(value, p, factor_of(p, term, divisor, true));
        _acb_vec_add(sum, sum, value, p->length, PRECISION);
    }
    return sum;
}

static bound amplitude_at(const tail_point *p) {
    bound sum = bound_si(0);
    arb_ptr size = pool_arb(p->memory, 1);
    for (slong i = 0; i < p->expansion->term_count; i++) {
        const asymptotic_term *term = &p->expansion->terms[i];
        if (term_oscillates(term)) {
            acb_ptr value = series_of(p, term, true);
            multiply(value, p, factor_of(p, term, NULL, false));
            acb_abs(size, value, PRECISION);
            sum = up_add(sum, ball_most(size));
        }
    }
    return sum;
}

bound tails_amplitude(const reference *exact, double x, slong derivative) {
    tail_cache *last = exact->tails;
    if (last->x == x && last->derivative == derivative) {
        return last->amplitude;
    }
    pool scratch;
    pool_init(&scratch);
    arb_ptr at = pool_arb(&scratch, 1);
    arb_set_d(at, x);
    bound most = bound_si(0);
    for (int end = 0; end < 2; end++) {
        const asymptotic_expansion *e =
            tail_over(&scratch, exact, at, request_for(end, derivative, TAIL_ROUGH), TAIL_ROUGH);
        if (e != NULL) {
            const tail_point p = point_at(&scratch, exact, e, end, at, 0, 1);
            most = bound_max(most, amplitude_at(&p));
        }
    }
    pool_clear(&scratch);
    last->x = x;
    last->derivative = derivative;
    last->amplitude = most;
    return most;
}

/* The exponential of a wide ball holds 0, so the first term's is taken out. */
static bool is_huge(tail_polynomial *out, const tail_point *block) {
    const asymptotic_expansion *e = block->expansion;
    const number *const *growth = e->term_count > 0 ? e->terms->growth : NULL;
    const bound least = interval_of_ball(acb_realref(exponent_of(block, growth, NULL))).low;
    if (!bound_less(bound_si(HUGE_GROWTH), least)) {
        return false;
    }
    arb_srcptr rest = acb_realref(sum_of(block, growth, true));
    const slong bits = bound_integer(bound_min(least, bound_2exp(24)), ARF_RND_FLOOR); /* e > 2 */
    if (!bound_less(bound_2exp(HUGE_BITS - bits), interval_least(interval_of_ball(rest)))) {
        return false;
    }
    out->length = 1;
    arb_set_d(out->coefficients, ldexp(arf_sgn(arb_midref(rest)), HUGE_BITS + 1));
    return true;
}

static void add_remainders(mag_t error, const tail_point *block) {
    acb_ptr value = pool_acb(block->memory, 1);
    mag_ptr size = pool_mag(block->memory, 1);
    for (slong i = 0; i < block->expansion->term_count; i++) {
        const asymptotic_term *term = &block->expansion->terms[i];
        acb_pow_si(value, block->s, term->length, PRECISION);
        multiply(value, block, factor_of(block, term, NULL, false));
        acb_get_mag(size, value);
        mag_addmul(error, size, term->remainder);
    }
}

static bool fit(tail_polynomial *out, pool *memory, const reference *exact,
                asymptotic_request wanted, double centre, double radius) {
    arb_ptr middle = pool_arb(memory, 2);
    arb_ptr all = middle + 1;
    arb_set_d(middle, centre);
    arb_set_d(all, centre);
    mag_set_d(arb_radref(all), radius);
    const asymptotic_expansion *e = tail_over(memory, exact, all, wanted, TAIL_FINE);
    if (e == NULL) {
        return false;
    }
    const tail_point block = point_at(memory, exact, e, wanted.end, all, radius, 1);
    if (is_huge(out, &block)) {
        return true;
    }
    const slong n = out->length;
    const tail_point near = point_at(memory, exact, e, wanted.end, middle, radius, n);
    const tail_point wide = point_at(memory, exact, e, wanted.end, all, radius, n + 1);
    acb_srcptr series = sum_of(&near, NULL, false);
    for (slong k = 0; k < n; k++) {
        arb_set(out->coefficients + k, acb_realref(series + k));
    }
    arb_get_mag(out->error, acb_realref(sum_of(&wide, NULL, false) + n));
    add_remainders(out->error, &block);
    return arb_rel_accuracy_bits(out->coefficients) >= ACCURATE_BITS ||
           bound_exponent(ball_most(out->coefficients)) < -NEGLIGIBLE_BITS;
}

bool tails_polynomial(tail_polynomial *out, const reference *exact, slong derivative, double centre,
                      double radius) {
    pool scratch;
    pool_init(&scratch);
    bool is_found = false;
    for (int end = 0; end < 2 && !is_found; end++) {
        is_found =
            fit(out, &scratch, exact, request_for(end, derivative, TAIL_FINE), centre, radius);
    }
    pool_clear(&scratch);
    return is_found;
}
