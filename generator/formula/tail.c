/* A formula's asymptotic expansion: its transseries toward an infinite or irregular end. */
#include "enclose/ball.h"
#include "formula/composed.h"
#include "formula/search.h"

enum {
    SPARE_BITS = 4,
    CONVERGENT_BITS = 24, /* for which the reach of series that converge is found */
    /* A term that is only bounded, and is not small beside a known one, has to be this many times
     * the bits below 1: that is below the least value of a type with those bits. */
    UNDERFLOW_FACTOR = 19,
    /* A planner asks for weights with more than these bits when it cannot tell a term from 0. In a
     * formula that is usually a bound, which shrinks with more terms and not with precision. */
    USUAL_WEIGHT_BITS = 1024,
    UNRESOLVED_BITS = 40,
    MOST_EXPONENT = 12,
    REFINED_BITS = 3,
    MOST_TRIES = 4
};

static view *view_toward(composed *y, int end) {
    return y->ends[end].irregular ? composed_view(y, y->domain.ends[end]) : &y->domain.far[end];
}

/* The largest monomial whose coefficient is known not to be 0; false if there is none. */
static bool find_unit(trans_scale *scale, mag_t size, viewed *found) {
    field *K = found->space.K;
    for (slong i = 0; i < found->sum.count; i++) {
        const trans_term *term = &found->sum.terms[i];
        for (slong n = 0; n < term->amplitude.length; n++) {
            acb_get_mag_lower(size, term->amplitude.c + n);
            if (!mag_is_zero(size)) {
                *scale = term->scale;
                scale->exponent =
                    number_add(K, scale->exponent, number_ratio(K, n, found->space.ramification));
                return true;
            }
        }
    }
    return false;
}

/* Whether all that the terms leave out is below 2^-bits of that monomial. */
static bool is_accurate(viewed *found, slong bits) {
    trans_space *X = &found->space;
    field *K = X->K;
    mag_ptr allowed = pool_mag(X->space.memory, 3);
    mag_ptr error = allowed + 1, share = allowed + 2;
    trans_scale unit = scale_power(number_si(K, 0));
    const bool has_unit = find_unit(&unit, allowed, found);
    mag_mul_2exp_si(allowed, allowed, -bits);
    bool holds = true;
    for (slong i = 0; i < found->sum.count && holds; i++) {
        const trans_term *term = &found->sum.terms[i];
        if (mag_is_zero(term->amplitude.rest)) {
            continue;
        }
        const slong order = term->is_bound ? 0 : term->amplitude.known - 1;
        trans_scale scale = term->scale;
        scale.exponent = number_add(K, scale.exponent, number_ratio(K, order, X->ramification));
        mag_pow_ui_lower(error, X->space.radius, (ulong)order);
        mag_div(error, term->amplitude.rest, error);
        mag_mul(share, error, scale_bound(X, scale_quotient(K, scale, unit)));
        mag_mul(error, error, scale_bound(X, scale));
        holds = (has_unit && mag_cmp(share, allowed) <= 0) ||
                mag_cmp_2exp_si(error, -UNDERFLOW_FACTOR * bits) <= 0;
    }
    return holds && field_ok(K);
}

/* view_expand for a form that asymptotic.h can hold. That has no negative power of a log, so a
 * bound with one is widened, and any other such term is trouble. */
static trans_outcome expand_toward(viewed *out, pool *memory, view *side, const graph_node *n,
                                   const mag_t radius, effort how, slong depth) {
    const trans_outcome outcome = view_expand(out, memory, side, n, radius, how, depth);
    trans_space *X = &out->space;
    transseries sum = {0};
    for (slong i = 0; outcome == TRANS_DONE && i < out->sum.count; i++) {
        transseries own = {&out->sum.terms[i], 1};
        trans_scale plain = own.terms->scale;
        if (plain.log_power < 0) {
            plain.log_power = 0;
            own = own.terms->is_bound
                      ? trans_bound(X, plain, trans_size(X, own, plain), !X->has_waves)
                      : trans_give_up(X, TRANS_NONE);
        }
        sum = trans_add(X, sum, own);
    }
    out->sum = sum;
    return outcome == TRANS_DONE ? X->trouble : outcome;
}

typedef struct {
    composed *y;
    int end;
    slong bits;
    bool diverges;
} probe;

static effort effort_for(slong bits, slong prec) {
    return (effort){bits / 2 + SPARE_BITS, prec, bits + 2 * (slong)SPARE_BITS};
}

static radius_verdict expansion_holds(void *context, const mag_t radius) {
    probe *own = context;
    pool scratch;
    pool_init(&scratch);
    viewed found;
    const trans_outcome outcome =
        expand_toward(&found, &scratch, view_toward(own->y, own->end), own->y->domain.root, radius,
                      effort_for(own->bits, 2 * own->bits + FLINT_BITS), 0);
    const bool holds = outcome == TRANS_DONE && is_accurate(&found, own->bits + SPARE_BITS);
    own->diverges = own->diverges || (outcome == TRANS_DONE && found.space.is_asymptotic);
    pool_clear(&scratch);
    return outcome == TRANS_NONE ? RADIUS_HOPELESS : holds ? RADIUS_HOLDS : RADIUS_TOO_WIDE;
}

static const known_tail *tail_for(composed *y, int end, slong bits) {
    slong first = -2;
    for (slong i = 0; i < y->tail_count; i++) {
        const known_tail *old = &y->tails[i];
        if (old->end == end && (old->bits == bits || !old->diverges)) {
            return old;
        }
        first = old->end == end && !mag_is_zero(old->radius) ? MAG_EXP(old->radius) - 1 : first;
    }
    pool *memory = field_pool(y->K);
    probe own = {y, end, bits, false};
    mag_ptr radius = pool_mag(memory, 1);
    search_radius(radius,
                  (radius_search){expansion_holds, &own, first, VIEW_LEAST_EXPONENT,
                                  y->ends[end].irregular ? -1 : MOST_EXPONENT, REFINED_BITS});
    known_tail *added = POOL_APPEND(memory, y->tails, y->tail_count);
    *added = (known_tail){end, bits, radius, own.diverges};
    return added;
}

status composed_asymptotic_reach(arf_t out, enclosure *self, int end, slong bits) {
    composed *y = composed_of(self);
    arf_zero(out);
    if (composed_prepare(y) == STATUS_OK) {
        tail_for(y, end, CONVERGENT_BITS);
        arf_set_mag(out, tail_for(y, end, bits)->radius);
    }
    return field_status(y->K);
}

/* The sign of the fastest part of a scale's oscillation. */
static int turning_of(field *K, trans_scale scale) {
    int sign = 0;
    for (slong k = scale.growth.length - 1; k > 0 && sign == 0; k--) {
        sign = number_sign(K, number_im(K, scale.growth.c[k]));
    }
    return sign != 0 ? sign : number_sign(K, number_im(K, scale.exponent));
}

/* A sum with the same real part, in which no two terms are conjugates. */
static transseries without_conjugates(trans_space *X, transseries a) {
    transseries sum = {0};
    for (slong i = 0; i < a.count && X->has_waves; i++) {
        const transseries own = {&a.terms[i], 1};
        sum = trans_add(X, sum, turning_of(X->K, own.terms->scale) < 0 ? trans_conj(X, own) : own);
    }
    return X->has_waves ? sum : a;
}

/* The real or imaginary part of a growth, as asymptotic.h has it: the array of an earlier term if
 * that is equal. */
static const number *const *part_of_growth(const asymptotic_expansion *e, field *K, poly growth,
                                           bool is_phase) {
    const number **c = number_vector(K, e->degree + 1);
    bool is_zero = true;
    for (slong k = 0; k < e->degree; k++) {
        c[k] = (is_phase ? number_im : number_re)(K, poly_coefficient(K, growth, k + 1));
        c[k] = number_is_zero(K, c[k]) ? number_si(K, 0) : c[k];
        is_zero = is_zero && number_is_plainly_zero(c[k]);
    }
    for (slong i = 0; i < e->term_count; i++) {
        const number *const *old = is_phase ? e->terms[i].phase : e->terms[i].growth;
        bool is_equal = old != NULL;
        for (slong k = 0; k < e->degree && is_equal; k++) {
            is_equal = number_equal(K, old[k], c[k]);
        }
        if (is_equal) {
            return old;
        }
    }
    return is_phase && is_zero ? NULL : c;
}

static asymptotic_term term_of(const asymptotic_expansion *e, pool *memory, const trans_space *X,
                               const trans_term *source) {
    field *K = X->K;
    const model f = source->amplitude;
    const number *frequency = number_im(K, source->scale.exponent);
    asymptotic_term out = {.growth = part_of_growth(e, K, source->scale.growth, false),
                           .frequency = number_is_zero(K, frequency) ? NULL : frequency,
                           .log_power = source->scale.log_power,
                           .length = mag_is_zero(f.rest) ? f.length : f.known,
                           .remainder = pool_mag(memory, 1)};
    out.phase = part_of_growth(e, K, source->scale.growth, true);
    out.exponent = number_re(K, source->scale.exponent);
    out.coefficients = pool_acb(memory, out.length);
    _acb_vec_set(out.coefficients, f.c, f.length);
    for (slong n = 0; n < f.length && !term_oscillates(&out); n++) {
        arb_zero(acb_imagref(out.coefficients + n));
    }
    mag_pow_ui_lower(out.remainder, X->space.radius, (ulong)out.length);
    mag_div(out.remainder, f.rest, out.remainder);
    return out;
}

/* Rule "folded bound": the greatest n >= 1 for which a bound is shown to be at most `size` times
 * s^n times the scale of `lead`; or 0. */
static slong order_beside(mag_t size, trans_space *X, const trans_term *bound_term,
                          const trans_term *lead) {
    field *K = X->K;
    const trans_scale ratio = scale_quotient(K, bound_term->scale, lead->scale);
    arb_ptr most = pool_arb(X->space.memory, 1);
    number_enclose_real(most, K, number_mul_si(K, ratio.exponent, X->ramification), FLINT_BITS);
    for (slong n = FLINT_MIN(ball_whole_part(most), X->space.terms - 1);
         n >= 1 && ratio.growth.length == 0; n--) {
        trans_scale unit = lead->scale;
        unit.exponent = number_add(K, unit.exponent, number_ratio(K, n, X->ramification));
        mag_set(size, trans_size(X, (transseries){bound_term, 1}, unit));
        if (mag_is_finite(size)) {
            return n;
        }
    }
    return 0;
}

/* A planner takes a term whose first ball holds 0 for one that more bits would resolve. So a bound
 * that grows as the first term does becomes the radius of one of that term's coefficients. */
static transseries with_bounds_folded(trans_space *X, transseries a) {
    trans_term *terms = POOL_NEW(X->space.memory, trans_term, a.count + 1);
    slong count = 0;
    for (slong i = 0; i < a.count; i++) {
        mag_ptr size = pool_mag(X->space.memory, 1);
        const slong n =
            i > 0 && a.terms[i].is_bound ? order_beside(size, X, &a.terms[i], a.terms) : 0;
        if (n == 0) {
            terms[count++] = a.terms[i];
            continue;
        }
        acb_ptr c = pool_acb(X->space.memory, n + 1);
        acb_add_error_mag(c + n, size);
        terms->amplitude =
            model_add(&X->space, terms->amplitude, model_polynomial(&X->space, c, n + 1));
    }
    return (transseries){terms, count};
}

static void export_terms(asymptotic_expansion *out, pool *memory, viewed *found) {
    trans_space *X = &found->space;
    const transseries sum = with_bounds_folded(X, without_conjugates(X, found->sum));
    out->ramification = X->ramification;
    for (slong i = 0; i < sum.count; i++) {
        out->degree = FLINT_MAX(out->degree, sum.terms[i].scale.growth.length - 1);
    }
    out->terms = POOL_NEW(memory, asymptotic_term, sum.count + 1);
    for (; out->term_count < sum.count; out->term_count++) {
        out->terms[out->term_count] = term_of(out, memory, X, &sum.terms[out->term_count]);
    }
}

expand_outcome composed_asymptotic(asymptotic_expansion *out, pool *memory, enclosure *self,
                                   const asymptotic_request *wanted) {
    composed *y = composed_of(self);
    if (composed_prepare(y) != STATUS_OK) {
        return EXPAND_FAILED;
    }
    view *side = view_toward(y, wanted->end);
    const graph_node *n = graph_derivative(y->domain.g, y->domain.root, wanted->derivative);
    arf_ptr radius = pool_arf(memory, 1);
    arf_set(radius, wanted->radius);
    *out = (asymptotic_expansion){
        .centre = side->centre, .direction = side->direction, .radius = radius};
    pool scratch;
    pool_init(&scratch);
    mag_ptr above = pool_mag(&scratch, 1);
    arf_get_mag(above, radius);
    const slong bits =
        wanted->bits + (wanted->weight_bits > USUAL_WEIGHT_BITS ? UNRESOLVED_BITS : 0);
    effort how = effort_for(bits, FLINT_MAX(wanted->weight_bits, bits) + FLINT_BITS);
    viewed found;
    bool is_found = false;
    for (slong turn = 0; turn < MOST_TRIES; turn++) {
        viewed next;
        if (expand_toward(&next, &scratch, side, n, above, how, turn * (turn + 1) / 2) !=
            TRANS_DONE) {
            break;
        }
        found = next;
        is_found = true;
        if (is_accurate(&found, bits + SPARE_BITS)) {
            break;
        }
        how.terms += how.terms;
        how.series_bits += 4 * (slong)SPARE_BITS;
    }
    if (is_found) {
        export_terms(out, memory, &found);
    }
    if (!is_found || !trans_going(&found.space)) {
        survey_refuse_end(&y->domain, side->centre, wanted->end);
    }
    pool_clear(&scratch);
    return field_ok(y->K) ? EXPAND_DONE : EXPAND_FAILED;
}
