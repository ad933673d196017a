/* Settles the terms of an expansion, and bounds them on boxes of t. */
#include "plan/tail/form.h"

#include "plan/settle.h"

enum {
    GRID_BITS = 24,  /* that the coefficients keep beyond those of the remainder */
    SHORT_BITS = 12, /* of a bound that a ball gives */
    UNRESOLVED_STEP = 32,
    BOX_BITS = 6,       /* the narrowest box is 2^-BOX_BITS of its t wide */
    HUGE_LOG_BITS = 20, /* exp of more than 2 to this power is far outside every format */
};

const char *site_name(tail_site where) {
    return where.centre != NULL ? "its irregular point" : where.end == 0 ? "-infinity" : "infinity";
}

interval site_distances(tail_site where, interval inputs) {
    if (where.centre == NULL) {
        return interval_inverse(interval_abs(inputs));
    }
    return interval_abs(interval_add(inputs, interval_neg(interval_of_ball(where.centre))));
}

bound site_input(tail_site where, const format *type, bound t) {
    const arf_rnd_t outward = where.end == 0 ? ARF_RND_FLOOR : ARF_RND_CEIL;
    if (where.centre == NULL) {
        const bound size = up_div(bound_si(1), t);
        return bound_round(type, where.end == 0 ? bound_neg(size) : size, outward);
    }
    const interval centre = interval_of_ball(where.centre);
    return bound_round(type, where.end == 0 ? down_add(centre.low, t) : up_sub(centre.high, t),
                       outward);
}

static interval root_of(interval t, slong index) {
    if (index == 1) {
        return t;
    }
    const interval power = interval_inverse(interval_point(bound_si(index)));
    return interval_exp(interval_mul(interval_log(t), power));
}

static bound complex_size(const acb_t z) {
    return up_add(ball_most(acb_realref(z)), ball_most(acb_imagref(z)));
}

static bool is_resolved(const tail_form *form, const acb_t z) {
    return !acb_contains_zero(z) &&
           acb_rel_accuracy_bits(z) >= form->bits + GRID_BITS + SETTLE_GUARD;
}

/* A power of two. The radius of a ball about 0 depends on FLINT, so it is rounded up a long way;
 * but in a term that grows more slowly than another, it comes from that one's remainder. */
static bound unresolved_size(const tail_term *term, const acb_t z) {
    const slong exponent = bound_exponent(complex_size(z));
    const slong grain = acb_contains_zero(z) && term->growth_rank == 0 ? UNRESOLVED_STEP : 1;
    return acb_is_zero(z) ? bound_si(0) : bound_2exp(exponent + (grain - exponent % grain) % grain);
}

static void settle_coefficients(tail_term *out, pool *memory, const tail_form *form,
                                acb_srcptr scaled, slong grid) {
    for (int k = 0; k < 2; k++) {
        out->parts[k] = pool_arb(memory, out->length);
        for (slong n = 0; n < out->length; n++) {
            arb_ptr part = out->parts[k] + n;
            settle(part, k == 0 ? acb_realref(scaled + n) : acb_imagref(scaled + n), grid);
            out->sizes[n] = up_add(out->sizes[n], ball_most(part));
            out->error = up_add(out->error, bound_of_mag(arb_radref(part)));
            mag_zero(arb_radref(part));
            if (form->where.centre == NULL && out->source->log_power % 2 != 0) {
                arb_neg(part, part);
            }
        }
    }
}

/* Adds the coefficients from `first` to before `last` as a term of their own. */
static void add_term(tail_form *form, pool *memory, field *K, tail_term made, slong first,
                     slong last) {
    const asymptotic_term *source = made.source;
    made.exponent = number_add(K, source->exponent, number_ratio(K, first, form->ramification));
    made.exponent_range = interval_of_ball(settle_number(memory, K, made.exponent));
    made.length = last - first;
    made.sizes = POOL_NEW(memory, bound, made.length + 1);
    acb_ptr scaled = pool_acb(memory, made.length);
    arb_ptr power = pool_arb(memory, 1);
    arb_one(power);
    const slong prec = 2 * (form->bits + GRID_BITS + SETTLE_GUARD);
    for (slong n = 0; n < made.length; n++) {
        acb_mul_arb(scaled + n, source->coefficients + first + n, power, prec);
        arb_mul_arf(power, power, AS_ARF(form->unit), prec);
        made.sizes[n] = made.is_unresolved ? unresolved_size(&made, scaled + n) : bound_si(0);
    }
    const bound size = bound_shorten(complex_size(scaled), SHORT_BITS, ARF_RND_NEAR);
    if (!made.is_unresolved) {
        settle_coefficients(&made, memory, form, scaled,
                            bound_exponent(size) - form->bits - GRID_BITS);
    }
    if (last == source->length && !mag_is_zero(source->remainder)) {
        const bound remainder = up_mul(bound_of_mag(source->remainder), ball_most(power));
        made.sizes[made.length] =
            bound_is_finite(remainder)
                ? bound_2exp(FLINT_MAX(bound_exponent(remainder),
                                       bound_exponent(made.sizes[0]) - form->bits))
                : remainder;
        made.error = up_add(made.error, made.sizes[made.length]);
    }
    *POOL_APPEND(memory, form->terms, form->term_count) = made;
}

static arb_srcptr settle_growth(pool *memory, field *K, const tail_form *form,
                                const asymptotic_term *source) {
    arb_ptr growth = pool_arb(memory, form->degree + 1);
    for (slong k = 0; k < form->degree; k++) {
        arb_set(growth + k, settle_number(memory, K, source->growth[k]));
    }
    return growth;
}

/* The leading coefficients that are not resolved are split off, since they may be 0. */
static void add_terms(tail_form *form, pool *memory, field *K, const asymptotic_expansion *whole) {
    tail_term shared = {.growth_rank = -1};
    for (const asymptotic_term *source = whole->terms; source < whole->terms + whole->term_count;
         source++) {
        if (shared.source == NULL || source->growth != shared.source->growth) {
            shared.growth = settle_growth(memory, K, form, source);
            shared.growth_rank++;
        }
        shared.source = source;
        slong first = 0;
        while (first < source->length && !is_resolved(form, source->coefficients + first)) {
            first++;
        }
        shared.is_unresolved = true;
        if (first > 0) {
            add_term(form, memory, K, shared, 0, first);
        }
        shared.is_unresolved = false;
        if (first < source->length) {
            add_term(form, memory, K, shared, first, source->length);
        }
    }
}

/* Positive when `a` outgrows `b`. */
static slong compare_orders(field *K, const tail_term *a, const tail_term *b) {
    if (a->growth_rank != b->growth_rank) {
        return b->growth_rank - a->growth_rank;
    }
    const int order = number_compare(K, b->exponent, a->exponent);
    return order != 0 ? order : a->source->log_power - b->source->log_power;
}

bool term_is_level(const tail_form *form, field *K, const tail_term *term) {
    return !term->is_unresolved && compare_orders(K, term, form->lead) == 0;
}

bound term_first_size(const tail_term *term) {
    const bound larger = bound_max(interval_least(interval_of_ball(term->parts[0])),
                                   interval_least(interval_of_ball(term->parts[1])));
    return down_sub(larger, term->error);
}

static bool grows_steadily(const tail_form *form) {
    const tail_term *lead = form->lead;
    if (lead == NULL || term_oscillates(lead->source)) {
        return false;
    }
    for (slong k = form->degree - 1; k >= 0; k--) {
        if (!arb_is_zero(lead->growth + k)) {
            return arb_is_positive(lead->growth + k);
        }
    }
    return bound_sign(lead->exponent_range.low) < 0;
}

expand_outcome form_open(tail_form *out, pool *memory, const job *work, tail_site where,
                         bound radius, slong bits, slong weight_bits) {
    field *K = work->wanted->K;
    const asymptotic_request asked = {where.end, AS_ARF(radius), work->derivative,
                                      bits,      weight_bits,    work->is_complex};
    asymptotic_expansion whole;
    const expand_outcome outcome = enclosure_asymptotic(&whole, memory, work->y, &asked);
    if (outcome != EXPAND_DONE) {
        return outcome;
    }
    *out =
        (tail_form){.where = where,
                    .is_complex = work->is_complex,
                    .ramification = whole.ramification,
                    .degree = whole.degree,
                    .radius = radius,
                    .unit = bound_shorten(root_of(interval_point(radius), whole.ramification).high,
                                          SHORT_BITS, ARF_RND_UP),
                    .bits = bits};
    if (whole.term_count > 0) {
        add_terms(out, memory, K, &whole);
    }
    for (slong i = 0; i < out->term_count; i++) {
        const tail_term *term = &out->terms[i];
        const slong order = out->lead != NULL ? compare_orders(K, term, out->lead) : 1;
        if (!term->is_unresolved &&
            (order > 0 ||
             (order == 0 && bound_less(term_first_size(out->lead), term_first_size(term))))) {
            out->lead = term;
        }
    }
    if (out->is_complex && grows_steadily(out)) {
        tail_form *components = POOL_NEW(memory, tail_form, MOST_COMPONENTS);
        out->components = components;
        for (slong k = 0; k < MOST_COMPONENTS && work->log->status == STATUS_OK; k++) {
            const job real = job_component(work, k);
            form_open(components + k, memory, &real, where, radius, bits, weight_bits);
        }
    }
    return work->log->status == STATUS_OK ? EXPAND_DONE : EXPAND_FAILED;
}

static interval growth_over(const tail_form *form, const tail_term *term, const tail_term *unit,
                            interval t) {
    interval sum = interval_point(bound_si(0));
    if (unit != NULL && unit->growth == term->growth) {
        return sum;
    }
    const interval inverse = interval_inverse(root_of(t, form->ramification));
    for (slong k = form->degree - 1; k >= 0; k--) {
        const number *own = term->source->growth[k];
        if (unit == NULL || own != unit->source->growth[k]) {
            sum = interval_add(sum, interval_of_ball(term->growth + k));
            sum = unit != NULL ? interval_add(sum, interval_neg(interval_of_ball(unit->growth + k)))
                               : sum;
        }
        sum = interval_mul(sum, inverse);
    }
    return sum;
}

static interval exp_of(interval a) {
    const bound huge = bound_2exp(HUGE_LOG_BITS);
    const interval held =
        interval_exp((interval){bound_min(bound_max(a.low, bound_neg(huge)), huge),
                                bound_max(bound_min(a.high, huge), bound_neg(huge))});
    return (interval){bound_less(a.low, bound_neg(huge)) ? bound_si(0) : held.low,
                      bound_less(huge, a.high) ? bound_infinity() : held.high};
}

interval term_scale(const tail_form *form, const tail_term *term, const tail_term *unit,
                    interval t) {
    const interval log_t = interval_log(t);
    const interval exponent =
        unit != NULL ? interval_add(term->exponent_range, interval_neg(unit->exponent_range))
                     : term->exponent_range;
    interval size =
        exp_of(interval_add(growth_over(form, term, unit, t), interval_mul(exponent, log_t)));
    const slong logs = term->source->log_power - (unit != NULL ? unit->source->log_power : 0);
    const interval each = interval_abs(log_t);
    for (slong k = 0; k < FLINT_ABS(logs); k++) {
        size = logs > 0 ? (interval){down_mul(size.low, each.low), up_mul(size.high, each.high)}
                        : (interval){down_div(size.low, each.high), up_div(size.high, each.low)};
    }
    return size;
}

static bound size_of_number(field *K, const number *a) {
    pool scratch;
    pool_init(&scratch);
    const bound size = ball_most(settle_number(&scratch, K, a));
    pool_clear(&scratch);
    return size;
}

bound polynomial_size_at(field *K, const tail_form *form, const number *const *coefficients,
                         bound t) {
    const bound inverse = up_div(bound_si(1), root_of(interval_point(t), form->ramification).low);
    bound power = bound_si(1);
    bound size = bound_si(0);
    for (slong k = 0; coefficients != NULL && k < form->degree; k++) {
        power = up_mul(power, inverse);
        size = bound_max(size, up_mul(size_of_number(K, coefficients[k]), power));
    }
    return size;
}

bound polynomial_radius(field *K, const tail_form *form, const number *const *coefficients,
                        bound size) {
    bound s = bound_si(0);
    for (slong k = 0; coefficients != NULL && k < form->degree; k++) {
        const bound ratio = up_div(size_of_number(K, coefficients[k]), size);
        s = bound_is_zero(ratio) ? s : bound_max(s, root_of(interval_point(ratio), k + 1).high);
    }
    bound t = s;
    for (slong k = 1; k < form->ramification; k++) {
        t = up_mul(t, s);
    }
    return bound_is_zero(t) ? bound_infinity() : t;
}

bound form_largest_w(const tail_form *form, interval t) {
    return up_div(root_of(interval_point(t.high), form->ramification).high, form->unit);
}

bound term_series_size(const tail_form *form, const tail_term *term, slong first, interval t) {
    const bound w = form_largest_w(form, t);
    bound sum = bound_si(0);
    for (slong n = term->length; n >= 0; n--) {
        sum = up_add(up_mul(sum, w), n >= first ? term->sizes[n] : bound_si(0));
    }
    return sum;
}

bound claim_reach(box_claim *holds, const void *context, interval t) {
    if (holds(context, t)) {
        return t.high;
    }
    if (!bound_less(up_add(t.low, bound_scale(t.low, -BOX_BITS)), t.high)) {
        return bound_si(0);
    }
    const slong low = bound_exponent(t.low);
    const slong high = bound_exponent(t.high);
    const bound middle = high - low > 2 ? bound_2exp(low + (high - low) / 2)
                                        : bound_shorten(bound_scale(up_add(t.low, t.high), -1),
                                                        BOX_BITS + 3, ARF_RND_NEAR);
    const bound first = claim_reach(holds, context, (interval){t.low, middle});
    return bound_equal(first, middle)
               ? bound_max(middle, claim_reach(holds, context, (interval){middle, t.high}))
               : first;
}

typedef struct {
    const tail_form *form;
    const tail_term *term;
} term_of_form;

static bool is_negligible(const void *context, interval t) {
    const term_of_form *at = context;
    const tail_form *form = at->form;
    const bound size = up_mul(term_scale(form, at->term, form->lead, t).high,
                              term_series_size(form, at->term, 0, t));
    return bound_less(size, bound_scale(term_first_size(form->lead), -form->bits));
}

bound term_negligible_reach(const tail_form *form, const tail_term *term, interval t) {
    return claim_reach(is_negligible, &(term_of_form){form, term}, t);
}
