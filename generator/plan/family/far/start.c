/* Opens the expansion, and searches for the place from which it is accurate enough. */
#include "plan/family/far/start.h"

#include "plan/family/far/terms.h"
#include "program/runtime_bounds.h"

enum {
    RADIUS_BITS = 8,
    PLACES_IN_BINADE = 8,
    BINADE_LIMIT = 40, /* either way from 1 */
    SHOWN_DIGITS = 6
};

/* A value of direction*x: the least in the domain, or with `is_far` the greatest. */
static bound domain_end(const far_start *start, bool is_far) {
    const bool is_high = is_far == (start->all.direction > 0);
    const bound end = bound_of(start->all.wanted->rounded_ends[is_high], ARF_RND_NEAR);
    return start->all.direction > 0 ? end : bound_neg(end);
}

bound far_radius(const far_start *start, bound from) {
    bound R = up_div(bound_si(1), from);
    if (start->all.root > 1) {
        const interval share = interval_inverse(interval_point(bound_si(start->all.root)));
        R = interval_exp(interval_mul(interval_log(interval_point(R)), share)).high;
    }
    return bound_shorten(R, RADIUS_BITS, ARF_RND_CEIL);
}

/* The cell's corner that is farthest from the middle of the ranges. */
static const interval *corner_of(const algebra *code, const interval *cell) {
    interval *box = box_declared(code);
    for (step_id id = INPUT_PARAMETERS; id < algebra_state_input(code, 0); id++) {
        const bool is_low = bound_less(box_middle(cell[id]), box_middle(box[id]));
        box[id] = interval_point(is_low ? cell[id].low : cell[id].high);
    }
    return box;
}

static const bound *estimate_sizes(const far_start *start, const far_part *part) {
    const request *wanted = start->all.wanted;
    bound *sizes = POOL_NEW(field_pool(wanted->K), bound, start->cells.count * FAR_TERM_LIMIT);
    pool scratch;
    pool_init(&scratch);
    algebra *code = algebra_new(&scratch, wanted, 0);
    const slong count = part->length > 0 ? part->length : FAR_TERM_LIMIT;
    const complex_step *c = far_terms(code, part, 0, count);
    step_list all = {0};
    for (slong n = 0; n < count; n++) {
        step_list_add(&scratch, &all, c[n].re);
        step_list_add(&scratch, &all, c[n].im);
    }
    all = program_slice(&code->form, all, (step_list){0}, WITH_TAILS);
    interval *ranges = POOL_NEW(&scratch, interval, code->form.count);
    for (slong cell = 0; cell < start->cells.count; cell++) {
        box_enclose(ranges, code, all, corner_of(code, start->cells.boxes[cell]));
        for (slong n = 0; n < count; n++) {
            sizes[cell * FAR_TERM_LIMIT + n] =
                rectangle_most((rectangle){ranges[c[n].re], ranges[c[n].im]});
        }
    }
    pool_clear(&scratch);
    return sizes;
}

/* The size of a part's Q at |x| = w, in its real part and in its imaginary part. */
typedef struct {
    enclosed_laurent decay; /* the real part, negated */
    enclosed_laurent phase;
} exponent_bounds;

static exponent_bounds exponent_bounds_of(const far_start *start, const far_part *part) {
    field *K = start->all.wanted->K;
    const laurent decay = laurent_sub(K, (laurent){0}, laurent_re(K, part->Q));
    return (exponent_bounds){laurent_enclose(&start->cells, decay),
                             laurent_enclose(&start->cells, laurent_im(K, part->Q))};
}

/* Whether sin and cos take the phase there, wherever the part has not long underflowed. */
static bool takes_phase(const far_start *start, const exponent_bounds *Q, bound w) {
    const format *type = start->all.wanted->type;
    const bound R = far_radius(start, w);
    bool takes = true;
    for (slong cell = 0; takes && cell < start->cells.count; cell++) {
        takes =
            bound_less(laurent_most(&Q->phase, cell, R), bound_2exp(runtime_limit(type, OP_SIN))) ||
            bound_less(bound_si(-format_step_exponent(type)), laurent_floor(&Q->decay, cell, R));
    }
    return takes;
}

static void check_phase(const far_start *start, const far_part *part) {
    const request *wanted = start->all.wanted;
    const exponent_bounds Q = exponent_bounds_of(start, part);
    const bound end =
        bound_max(bound_abs(domain_end(start, true)),
                  start->is_entire ? bound_abs(domain_end(start, false)) : bound_si(0));
    bound w = bound_2exp(-BINADE_LIMIT);
    while (bound_less(w, end) && takes_phase(start, &Q, bound_min(bound_scale(w, 1), end))) {
        w = bound_scale(w, 1);
    }
    if (bound_less(w, end)) {
        diag *log = field_log(wanted->K);
        log->where = wanted->domain_place;
        diag_fail(log, STATUS_CANNOT,
                  "with run-time parameters, the phase of a wave must stay below 2^%ld in a %s",
                  (long)runtime_limit(wanted->type, OP_SIN), wanted->type->name);
        diag_remedy(log, "keep |%s| within %s", wanted->variable,
                    format_decimal(field_pool(wanted->K), wanted->type, AS_ARF(w)));
    }
}

const far_start *far_open(const request *wanted) {
    field *K = wanted->K;
    far_start *start = POOL_NEW(field_pool(K), far_start, 1);
    if (far_expand(&start->all, wanted) != STATUS_OK) {
        return NULL;
    }
    start->cells = cells_of(wanted);
    start->remainder = remainder_open(&start->all, &start->cells);
    start->sizes = POOL_NEW(field_pool(K), const bound *, start->all.count);
    start->is_entire = start->all.root == 1;
    for (slong i = 0; i < start->all.count && field_ok(K); i++) {
        const far_part *part = &start->all.parts[i];
        start->sizes[i] = estimate_sizes(start, part);
        start->is_entire =
            start->is_entire && part->length == 1 && number_is_zero(K, part->exponent);
    }
    for (slong i = 0; i < start->all.count && field_ok(K); i++) {
        check_phase(start, &start->all.parts[i]);
    }
    far_cut cut;
    const truncation_limits loosest = {bound_2exp(-2 * wanted->type->precision), bound_infinity(),
                                       bound_si(1)};
    if (field_ok(K) && !far_place(&cut, start, FAR_TERM_LIMIT, start->all.derivative, loosest)) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "over these ranges, the series at infinity is not shown to be accurate at any "
                  "place that steps could start from");
        diag_remedy(field_log(K), "narrow the ranges");
    }
    return field_ok(K) ? start : NULL;
}

typedef struct {
    const far_start *start;
    slong term_limit;
    slong derivative;
    truncation_limits most;
    remainder_bound *bounds; /* scratch, for each part */
} place_search;

/* A derivative's remainder may be larger by what its factors are, but must fall off no slower. */
static bool remainder_is_small(const place_search *s, series_cut cut, slong cell, bound allowed) {
    const far_part *part = &s->start->all.parts[cut.part];
    const bound *sizes = s->start->sizes[cut.part] + cell * FAR_TERM_LIMIT;
    const remainder_bound own = s->bounds[cut.part];
    if (!remainder_on(own, s->start->remainder, cut, cell)) {
        return false;
    }
    bound tail = bound_si(0);
    for (slong i = 1; i <= FLINT_MIN(part->reach, cut.terms); i++) {
        const bound term =
            up_mul(sizes[cut.terms - i], up_power(cut.R, part->stride * (cut.terms - i)));
        tail = up_add(tail, up_mul(own.factors[i - 1], term));
    }
    bool is_small = !bound_less(allowed, bound_scale(tail, cut.derivative));
    for (slong d = 0; d <= cut.derivative; d++) {
        is_small = is_small && own.orders[d] > s->start->all.root * d + (d > 0 ? part->stride : 0);
    }
    return is_small;
}

typedef enum { CUT_SERVES, CUT_IS_EARLY, CUT_GROWS } cut_verdict;

static cut_verdict judge_cell(const place_search *s, series_cut cut, slong cell) {
    const far_part *part = &s->start->all.parts[cut.part];
    const bound *sizes = s->start->sizes[cut.part] + cell * FAR_TERM_LIMIT;
    const bound ratio = up_power(cut.R, part->stride);
    bound power = bound_si(1), first = bound_si(0), largest = bound_si(0);
    for (slong n = 0; n < (part->length > 0 ? part->length : cut.terms); n++) {
        largest = bound_max(largest, up_mul(sizes[n], power));
        first = bound_is_zero(first) && n < part->seed_count ? largest : first;
        power = up_mul(power, ratio);
    }
    if (!bound_is_finite(largest) || bound_less(up_mul(s->most.growth, first), largest)) {
        return CUT_GROWS;
    }
    return part->length > 0 || (cut.terms >= part->seed_count &&
                                remainder_is_small(s, cut, cell, up_mul(s->most.tail, first)))
               ? CUT_SERVES
               : CUT_IS_EARLY;
}

/* The fewest terms that serve from there on, or 0. */
static slong terms_from(const place_search *s, bound from) {
    const far_start *start = s->start;
    series_cut cut = {.R = far_radius(start, from), .derivative = s->derivative};
    cut_verdict verdict = CUT_IS_EARLY;
    while (verdict == CUT_IS_EARLY && ++cut.terms <= s->term_limit) {
        verdict = CUT_SERVES;
        for (slong i = start->all.count * start->cells.count - 1; i >= 0 && verdict == CUT_SERVES;
             i--) {
            cut.part = i / start->cells.count;
            verdict = judge_cell(s, cut, i % start->cells.count);
        }
    }
    return verdict == CUT_SERVES ? cut.terms : 0;
}

/* Short values of every type, rising with the index, and 1 at 0. */
static bound place_at(slong index) {
    const slong shifted = index + (slong)BINADE_LIMIT * PLACES_IN_BINADE;
    const bound mantissa =
        up_div(bound_si(PLACES_IN_BINADE + shifted % PLACES_IN_BINADE), bound_si(PLACES_IN_BINADE));
    return bound_scale(mantissa, shifted / PLACES_IN_BINADE - BINADE_LIMIT);
}

static far_cut nearest_cut(const place_search *s) {
    const bound near = domain_end(s->start, false);
    if (bound_sign(near) > 0 && terms_from(s, near) > 0) {
        return (far_cut){near, terms_from(s, near)};
    }
    /* A series that ends may serve at any place, but is a poor start for steps next to 0. */
    bool all_end = true;
    for (slong i = 0; i < s->start->all.count; i++) {
        all_end = all_end && s->start->all.parts[i].length > 0;
    }
    slong serves = (slong)BINADE_LIMIT * PLACES_IN_BINADE;
    slong fails = all_end ? -1 : -serves;
    while (serves - fails > 1) {
        const slong middle = (serves + fails) / 2;
        const bound from = place_at(middle);
        *(bound_less(near, from) && terms_from(s, from) > 0 ? &serves : &fails) = middle;
    }
    return (far_cut){place_at(serves), terms_from(s, place_at(serves))};
}

/* Whether exp(Q) can be computed there, for the steps to start from. */
static bool takes_exponential(const far_start *start, bound from) {
    bool takes = true;
    for (slong i = 0; i < start->all.count; i++) {
        const exponent_bounds Q = exponent_bounds_of(start, &start->all.parts[i]);
        takes = takes && takes_phase(start, &Q, from);
        for (slong cell = 0; takes && cell < start->cells.count; cell++) {
            const bound size = laurent_most(&Q.decay, cell, far_radius(start, from));
            takes = bound_less(size, bound_si(FAR_EXP_LIMIT / 2));
        }
    }
    return takes;
}

bool far_place(far_cut *out, const far_start *start, slong term_limit, slong derivative,
               truncation_limits most) {
    const bound near = domain_end(start, false);
    if (start->is_entire) {
        *out = (far_cut){near, 1};
        return true;
    }
    pool scratch;
    pool_init(&scratch);
    const place_search s = {start, FLINT_MIN(term_limit, FAR_TERM_LIMIT), derivative, most,
                            POOL_NEW(&scratch, remainder_bound, start->all.count)};
    for (slong i = 0; i < start->all.count; i++) {
        s.bounds[i].factors =
            POOL_NEW(&scratch, bound, (derivative + 1) * start->all.parts[i].reach);
        s.bounds[i].orders = POOL_NEW(&scratch, slong, derivative + 1);
    }
    *out = nearest_cut(&s);
    pool_clear(&scratch);
    return out->terms > 0 && !bound_less(out->from, near) &&
           (bound_equal(out->from, near) || takes_exponential(start, out->from));
}
