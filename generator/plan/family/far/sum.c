/* Each part is an envelope, which is its real exponential and power, times a bracket that holds
 * the series and any wave. */
#include "plan/family/far/sum.h"

#include "plan/family/conditions/multiples.h"
#include "plan/family/far/terms.h"

enum { FACTOR_BITS = 4, SHORT_POWER = 8 };

typedef struct {
    algebra *code;
    field *K;
    const far_start *start;
    const far_part *part;
    far_cut cut;
    slong count; /* of derivatives, with y itself */
    step_id w;   /* direction*x */
    step_id multiple;
    bool passes_on;

    bound R;
    slong terms;
    slong scale; /* the series is in s^stride/2^scale */
    const complex_step *c;
    remainder_bound remainder; /* the worst over the cells; none if the series ends */
} part_builder;

static step_id constant_of(const part_builder *b, bound value) {
    return algebra_constant(b->code, number_arf(b->K, AS_ARF(value)));
}

/* a * w^exponent */
static step_id times_power(const part_builder *b, step_id a, const number *exponent) {
    algebra *code = b->code;
    slong n = 0;
    if (!number_get_si(&n, exponent) || FLINT_ABS(n) > SHORT_POWER) {
        return algebra_term(code, a, b->w, lower_exponent(code, exponent), 0);
    }
    return algebra_mul(
        code, a,
        algebra_power(code, n < 0 ? algebra_div(code, code->one, b->w) : b->w, FLINT_ABS(n)));
}

static step_id power_of_s(const part_builder *b, slong n) {
    algebra *code = b->code;
    const slong root = b->start->all.root;
    const step_id base = n > 0 ? algebra_div(code, code->one, b->w) : b->w;
    return times_power(b, algebra_power(code, base, FLINT_ABS(n) / root),
                       number_ratio(b->K, -(n % root), root));
}

static complex_step value_of(const part_builder *b, laurent a) {
    complex_step sum = {b->code->zero, b->code->zero};
    for (slong k = a.p.length - 1; k >= 0; k--) {
        const complex_step power = {power_of_s(b, a.order + k), b->code->zero};
        sum = complex_muladd(b->code, lower_complex(b->code, a.p.c[k]), power, sum);
    }
    return sum;
}

/* theta^k of the series. */
static complex_step series_sum(const part_builder *b, slong k) {
    algebra *code = b->code;
    const step_id v =
        algebra_mul(code, power_of_s(b, b->part->stride), constant_of(b, bound_2exp(-b->scale)));
    complex_step sum = {code->zero, code->zero};
    for (slong n = b->terms - 1; n >= 0; n--) {
        algebra_role(code, "horner_%ld", (long)n);
        const number *power = number_si(b->K, k == 0 ? 1 : n * b->part->stride);
        const step_id times = algebra_constant(code, number_pow_si(b->K, power, FLINT_MAX(k, 1)));
        sum.re = algebra_muladd(code, sum.re, v, algebra_mul(code, times, b->c[n].re));
        sum.im = algebra_muladd(code, sum.im, v, algebra_mul(code, times, b->c[n].im));
    }
    return sum;
}

static void bound_remainder(part_builder *b, slong index) {
    pool *memory = b->code->memory;
    const slong size = b->count * b->part->reach;
    const remainder_bound own = {POOL_NEW(memory, bound, size), POOL_NEW(memory, slong, b->count)};
    const series_cut cut = {index, b->terms, b->R, b->count - 1};
    b->remainder = (remainder_bound){POOL_NEW(memory, bound, size), own.orders};
    for (slong cell = 0; cell < b->start->cells.count; cell++) {
        if (!remainder_on(own, b->start->remainder, cut, cell)) {
            diag_fail(field_log(b->K), STATUS_CANNOT, "the series at infinity has no bound");
        }
        for (slong i = 0; i < size; i++) {
            b->remainder.factors[i] = bound_max(b->remainder.factors[i], own.factors[i]);
        }
    }
}

/* A ball around 0 that holds the remainder of derivative d, over the envelope and the weight. */
static step_id left_out(const part_builder *b, slong d) {
    algebra *code = b->code;
    const slong reach = b->remainder.factors != NULL ? b->part->reach : 0;
    const bound ratio = bound_scale(up_power(b->R, b->part->stride), -b->scale);
    algebra_role(code, "tail_bound");
    step_id sum = code->zero;
    for (slong i = 1; i <= FLINT_MIN(reach, b->terms); i++) {
        const bound factor =
            up_mul(b->remainder.factors[d * reach + i - 1], up_power(ratio, b->terms - i));
        const step_id rounded = constant_of(b, bound_shorten(factor, FACTOR_BITS, ARF_RND_CEIL));
        sum = algebra_widen(code, sum, algebra_mul(code, rounded, b->c[b->terms - i].re));
        sum = algebra_widen(code, sum, algebra_mul(code, rounded, b->c[b->terms - i].im));
    }
    if (sum == code->zero) {
        return sum;
    }
    const step_id share =
        algebra_mul(code, power_of_s(b, 1), constant_of(b, up_div(bound_si(1), b->R)));
    return algebra_mul(code, sum, algebra_power(code, share, b->remainder.orders[d]));
}

/* The weight times exp(I*phase), for a wave. */
static complex_step wave_of(const part_builder *b) {
    algebra *code = b->code;
    algebra_role(code, "wave_phase");
    const number *rate =
        number_div_si(b->K, number_im(b->K, b->part->exponent), -b->start->all.root);
    const step_id turns = algebra_term(code, lower_number(code, rate), b->w, code->zero, 1);
    const step_id phase = algebra_add(code, value_of(b, laurent_im(b->K, b->part->Q)).re, turns);
    complex_step wave = {algebra_call(code, OP_COS, phase), code->zero};
    wave.im = algebra_call(code, OP_SIN, phase);
    return complex_muladd(code, lower_complex(code, b->part->weight), wave,
                          (complex_step){code->zero, code->zero});
}

static step_id bracket_of(const part_builder *b, slong d) {
    algebra *code = b->code;
    complex_step sum = {code->zero, code->zero};
    for (slong k = d; k >= 0; k--) {
        const complex_step series = series_sum(b, k);
        algebra_role(code, "series_d%ld", (long)d);
        sum = complex_muladd(code, value_of(b, b->part->slopes[d][k]), series, sum);
    }
    const step_id tail = left_out(b, d);
    algebra_role(code, "series_d%ld", (long)d);
    sum.re = algebra_widen(code, sum.re, tail);
    if (!b->part->is_wave) {
        return sum.re;
    }
    sum.im = algebra_widen(code, sum.im, tail);
    const complex_step wave = wave_of(b);
    return complex_muladd(code, wave, sum, (complex_step){code->zero, code->zero}).re;
}

/* The hull of a step's values over the cells, where direction*x is in `ws`. */
static interval range_over(const part_builder *b, step_id id, interval ws) {
    interval *box = box_declared(b->code);
    box[INPUT_X] = b->start->all.direction > 0 ? ws : interval_neg(ws);
    interval hull = {0};
    for (slong cell = 0; cell < b->start->cells.count; cell++) {
        for (step_id input = INPUT_PARAMETERS; input < algebra_state_input(b->code, 0); input++) {
            box[input] = b->start->cells.boxes[cell][input];
        }
        const interval own = box_range(b->code, id, box);
        if (!interval_is_finite(own)) {
            return own;
        }
        hull = cell == 0 ? own : interval_hull(hull, own);
    }
    return hull;
}

/* A value of -Q beyond which exp(Q) times `rest` is below the square of the type's least step, for
 * every x that is served; or infinity if Q never gets there. The state at the cut stays short of
 * it. */
static bound underflow_point(const part_builder *b, step_id Q, step_id rest) {
    const request *wanted = b->code->wanted;
    const bound far =
        bound_abs(bound_of(wanted->rounded_ends[b->start->all.direction > 0], ARF_RND_NEAR));
    const interval served = {b->cut.from, bound_max(far, b->cut.from)};
    const bound deepest = bound_neg(range_over(b, Q, served).low);
    const bound steps = bound_si(-2 * format_step_exponent(wanted->type));
    if (!bound_less(steps, deepest)) {
        return bound_infinity();
    }
    const bound size = interval_most(range_over(b, rest, served));
    bound point = up_add(bound_si(FLINT_MAX(bound_exponent(size), 0)), steps);
    if (b->passes_on) {
        const interval at_cut = range_over(b, Q, interval_point(b->cut.from));
        point = bound_max(point, bound_whole(bound_scale(interval_most(at_cut), 1), ARF_RND_CEIL));
    }
    return bound_is_finite(size) && bound_less(point, deepest) ? point : bound_infinity();
}

static void add_part(step_id *sums, const part_builder *b) {
    algebra *code = b->code;
    field *K = b->K;
    algebra_role(code, "far_envelope");
    const step_id weight = b->part->is_wave ? code->one : lower_number(code, b->part->weight);
    const step_id power = times_power(
        b, weight, number_div_si(K, number_re(K, b->part->exponent), -b->start->all.root));
    const step_id Q = value_of(b, laurent_re(K, b->part->Q)).re;
    const step_id base =
        algebra_constant(code, number_apply(K, FUNCTION_EXP, number_si(K, FAR_EXP_BASE)));
    const step_id exponent =
        algebra_mul(code, Q, algebra_constant(code, number_ratio(K, 1, FAR_EXP_BASE)));
    const step_id envelope = algebra_term(code, power, base, exponent, 0);
    for (slong d = 0; d < b->count; d++) {
        const step_id bracket = bracket_of(b, d);
        algebra_role(code, "y_term");
        step_id value = algebra_mul(code, algebra_mul(code, envelope, b->multiple), bracket);
        const bound point = underflow_point(b, Q, algebra_mul(code, power, bracket));
        if (bound_is_finite(point)) {
            const step_id least = constant_of(b, bound_2exp(format_step_exponent(code->form.type)));
            const step_id room = algebra_add(code, Q, constant_of(b, point));
            const step_id most = algebra_mul(code, least, algebra_mul(code, least, b->multiple));
            value = algebra_choose(code, room, algebra_widen(code, code->zero, most), value);
        }
        sums[d] = algebra_add(code, value, sums[d]);
    }
}

/* y and its derivatives below `count`. */
static step_id *derivatives_of(algebra *code, const symbolic_solution *all, far_cut cut,
                               slong count, sum_shape shape) {
    const far_start *start = all->far;
    const step_id *multiples =
        all->multiples != NULL ? multiples_write(code, all->multiples, shape.tail) : NULL;
    step_id *sums = POOL_NEW(code->memory, step_id, count);
    for (slong d = 0; d < count; d++) {
        sums[d] = code->zero;
    }
    for (slong i = 0; i < start->all.count; i++) {
        const far_part *part = &start->all.parts[i];
        algebra_role(code, "x_offset");
        part_builder b = {.code = code,
                          .K = code->wanted->K,
                          .start = start,
                          .part = part,
                          .cut = cut,
                          .count = count,
                          .w = start->all.direction > 0 ? INPUT_X : algebra_neg(code, INPUT_X),
                          .multiple = multiples != NULL
                                          ? multiples[part->how - all->wanted->solution->parts]
                                          : code->one,
                          .passes_on = shape.passes_on,
                          .R = start->is_entire ? bound_si(1) : far_radius(start, cut.from),
                          .terms = part->length > 0 ? part->length : cut.terms};
        if (part->length == 0) {
            /* The power of two nearest to R^stride keeps terms and powers in the type's range. */
            const bound top = up_mul(up_power(b.R, part->stride), bound_scale(bound_si(181), -7));
            b.scale = bound_exponent(top) - 1;
            bound_remainder(&b, i);
        }
        b.c = far_terms(code, part, b.scale, b.terms);
        add_part(sums, &b);
    }
    return sums;
}

family_series far_sum(pool *memory, const symbolic_solution *all, far_cut cut, sum_shape shape) {
    const request *wanted = all->wanted;
    algebra *code = algebra_new(memory, wanted, all->state_size);
    code->in_pairs = shape.in_pairs;
    shape.terms = cut.terms;
    shape.in_loop = false;
    const slong state_count = shape.passes_on ? all->far->all.ode->order : 1;
    step_id *sums =
        derivatives_of(code, all, cut, FLINT_MAX(state_count, wanted->derivatives + 1), shape);
    series_results results = {.derivatives = {sums, wanted->derivatives + 1},
                              .nested = STEP_NONE,
                              .passes_on = shape.passes_on,
                              .careful = shape.careful};
    for (slong k = 0; k < (shape.passes_on ? all->state_size : 1); k++) {
        step_list_add(memory, &results.state, k < state_count ? sums[k] : code->one);
    }
    return (family_series){code, shape, results.state.count, series_functions_of(code, results)};
}
