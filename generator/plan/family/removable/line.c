/* Searches the range for a zero of a divisor, covers it with a polynomial, and goes on with what is
 * left on each side. */
#include "plan/family/removable/line.h"

#include "number/shape.h"
#include "plan/family/removable/germ.h"

enum {
    REMOVABLE_POINT_LIMIT = 64,
    SIMPLEST_DENOMINATOR = 1000,
    NARROWEST_MARGIN_BITS = 38, /* below the size of the range */
    MARGIN_STEP_BITS = 8,
    TIGHTENING_DEPTH = 8 /* halvings that only serve to tighten the enclosure */
};

typedef struct {
    const number *at;
    slong order;
    germ_polynomial near;
} removable_point;

typedef struct {
    const request *wanted;
    const number *value;
    const char *symbol;
    slong most_scale;
    removable_point *points;
    slong count;
    bool is_enclosed;
    interval enclosure; /* of the value, on all that is covered so far */
    bound typical;      /* its largest size at the places that were tried */
    flaw *left;
} line_cover;

/* A request whose one parameter is the symbol. */
static const request *request_on(const line_cover *s, interval range) {
    pool *memory = field_pool(s->wanted->K);
    parameter *own = POOL_NEW(memory, parameter, 1);
    request *out = POOL_NEW(memory, request, 1);
    *own = (parameter){
        .name = s->symbol,
        .rounded_ends = {bound_keep(memory, range.low), bound_keep(memory, range.high)}};
    *out = *s->wanted;
    out->parameters = own;
    out->parameter_count = 1;
    return out;
}

static void include(line_cover *s, interval range) {
    s->enclosure = s->is_enclosed ? interval_hull(s->enclosure, range) : range;
    s->is_enclosed = true;
}

static interval range_on(const algebra *code, step_id id, interval side) {
    interval *box = box_declared(code);
    box[INPUT_PARAMETERS] = side;
    return box_range(code, id, box);
}

/* It halves as the search did that found no flaw, so it comes to finite ranges. If it does
 * not, the first that is left infinite ends the work. */
static void include_halves(line_cover *s, const algebra *code, step_id id, interval side,
                           slong depth) {
    if (s->is_enclosed && !interval_is_finite(s->enclosure)) {
        return;
    }
    const bound middle = box_middle(side);
    const interval range = range_on(code, id, side);
    s->typical = bound_max(s->typical, interval_least(range_on(code, id, interval_point(middle))));
    const bool is_loose = bound_less(bound_scale(s->typical, 1), interval_most(range));
    if (interval_is_finite(range) ? is_loose && depth < TIGHTENING_DEPTH : depth < BOUND_BITS) {
        include_halves(s, code, id, (interval){side.low, middle}, depth + 1);
        include_halves(s, code, id, (interval){middle, side.high}, depth + 1);
    } else {
        include(s, range);
    }
}

/* The point's polynomial, for t = symbol - point. Sets `test` to what is negative near it. */
static step_id near_point(step_id *test, algebra *code, const removable_point *own, step_id t) {
    const step_id unit = germ_steps(test, code, own->near, t);
    return algebra_mul(code, unit, algebra_power(code, t, own->order));
}

static void include_point(line_cover *s, const removable_point *own) {
    const interval near = interval_widen(interval_point(bound_si(0)), bound_2exp(own->near.scale));
    algebra *code = algebra_new(field_pool(s->wanted->K), request_on(s, near), 0);
    step_id test = 0;
    include(s, range_on(code, near_point(&test, code, own, INPUT_PARAMETERS), near));
}

/* The simplest multiple of `unit` that is within `side`; NULL if it is not simple. */
static const number *simple_multiple(const line_cover *s, interval side, const number *unit) {
    field *K = s->wanted->K;
    fmpq *ends = pool_fmpq(field_pool(K), 3);
    side = interval_mul(side, lower_range(s->wanted, number_inv(K, unit)));
    arf_get_fmpq(ends, AS_ARF(side.low));
    arf_get_fmpq(ends + 1, AS_ARF(side.high));
    if (!bound_is_zero(interval_least(side))) {
        fmpq_simplest_between(ends + 2, ends, ends + 1);
    }
    return fmpz_cmp_si(fmpq_denref(ends + 2), SIMPLEST_DENOMINATOR) <= 0
               ? number_mul(K, number_fmpq(K, ends + 2), unit)
               : NULL;
}

/* Whether the divisor is exactly 0 there, or has a pole of its own. */
static bool vanishes_at(field *K, const number *divisor, const number *at) {
    const germ own = at != NULL ? germ_at(K, divisor, at) : (germ){0};
    return own.unit != NULL && own.order != 0;
}

/* The exact zero that the search came upon; or NULL. */
static const number *exact_zero(const line_cover *s, const flaw *found) {
    field *K = s->wanted->K;
    const interval side = found->hit.box[INPUT_PARAMETERS];
    const number *symbol = number_parameter(K, s->symbol);
    const poly p = shape_collect(K, found->subject, symbol);
    if (!poly_has_parameters(K, p) && poly_degree(p) <= 2) {
        return poly_root_near(K, p, number_arf(K, AS_ARF(side.low)));
    }
    /* A search gives up short of a multiple zero, so the margin widens. */
    const number *const units[] = {number_si(K, 1), number_pi(K)};
    for (slong bits = NARROWEST_MARGIN_BITS; bits > 0 && field_ok(K); bits -= MARGIN_STEP_BITS) {
        const interval near = interval_widen(side, bound_2exp(s->most_scale - bits));
        for (size_t i = 0; i < sizeof units / sizeof(const number *); i++) {
            const number *at = simple_multiple(s, near, units[i]);
            if (vanishes_at(K, found->subject, at)) {
                return at;
            }
        }
    }
    return NULL;
}

/* Its polynomial has no terms unless the point is removable. */
static removable_point point_for(const line_cover *s, const flaw *found) {
    field *K = s->wanted->K;
    field_attempt trial;
    attempt_begin(&trial, K);
    removable_point out = {.at = exact_zero(s, found)};
    const germ own = out.at != NULL && field_ok(K) && number_is_real(K, out.at)
                         ? germ_at(K, s->value, out.at)
                         : (germ){0};
    if (own.unit != NULL && own.order >= 0 && field_ok(K)) {
        out.order = own.order;
        out.near = germ_approximate(K, own.unit, s->wanted->type, s->most_scale);
    }
    return attempt_end(&trial, K) ? out : (removable_point){0};
}

/* Whether the point is what the search came upon, so that covering it makes progress. */
static bool explains(const line_cover *s, const removable_point *own, witness hit) {
    const interval near =
        interval_widen(lower_range(s->wanted, own->at), bound_2exp(own->near.scale));
    return interval_holds(near, box_middle(hit.box[INPUT_PARAMETERS]));
}

static bool cover(line_cover *s, interval range) {
    field *K = s->wanted->K;
    if (bound_less(range.high, range.low)) {
        return true;
    }
    algebra *code = algebra_new(field_pool(K), request_on(s, range), 0);
    flaw found = {0};
    const step_id id = lower_as_written(code, s->value, &found);
    if (!found.hit.found) {
        include_halves(s, code, id, range, 0);
        return field_ok(K);
    }
    const removable_point own = found.is_pole ? point_for(s, &found) : (removable_point){0};
    if (own.near.count == 0 || !explains(s, &own, found.hit)) {
        *s->left = found;
        return false;
    }
    if (s->count == REMOVABLE_POINT_LIMIT) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "the ranges hold more removable points than the limit of %d",
                  REMOVABLE_POINT_LIMIT);
        diag_remedy(field_log(K), "narrow the ranges");
        return false;
    }
    *POOL_APPEND(field_pool(K), s->points, s->count) = own;
    include_point(s, &own);
    const interval at = lower_range(s->wanted, own.at);
    const bound radius = bound_2exp(own.near.scale);
    return cover(s, (interval){range.low, bound_min(up_sub(at.high, radius), range.high)}) &&
           cover(s, (interval){bound_max(down_add(at.low, radius), range.low), range.high});
}

/* box.h reads it. A step that serves several ranges keeps an enclosure for them all. */
static void note_enclosure(algebra *code, step_id id, interval range) {
    constant *note = &code->form.steps[id].constant;
    if (note->ideal != NULL) {
        range = interval_hull(range, interval_of_ball(note->ideal));
    }
    arb_ptr ball = pool_arb(code->memory, 1);
    arb_set_interval_arf(ball, AS_ARF(range.low), AS_ARF(range.high), BOUND_BITS);
    note->ideal = interval_is_finite(range) ? ball : NULL;
}

/* The other inputs have no declared ranges. */
static bool is_of_parameters(const request *wanted, const number *value) {
    const char *const *names = NULL;
    slong count = number_parameters(&names, wanted->K, value);
    for (slong i = 0; i < wanted->parameter_count; i++) {
        count -= number_has_parameter(wanted->K, value, wanted->parameters[i].name);
    }
    return count == 0;
}

step_id line_lower(algebra *code, const number *value, line_variable z, flaw *left) {
    field *K = code->wanted->K;
    if (!is_of_parameters(code->wanted, z.meaning)) {
        return STEP_NONE;
    }
    const interval range = lower_range(code->wanted, z.meaning);
    const bound reach = bound_max(interval_most(range), bound_si(1));
    line_cover s = {.wanted = code->wanted,
                    .value = value,
                    .symbol = z.symbol,
                    .most_scale = bound_exponent(reach) + 1,
                    .left = left};
    if (!interval_is_finite(range) || !cover(&s, range)) {
        return STEP_NONE;
    }
    flaw expected = {0};
    step_id id =
        lower_as_written(code, number_substitute(K, value, z.symbol, z.meaning), &expected);
    for (slong i = 0; i < s.count; i++) {
        const step_id t = lower_number(code, number_sub(K, z.meaning, s.points[i].at));
        step_id test = 0;
        const step_id near = near_point(&test, code, &s.points[i], t);
        id = algebra_choose(code, test, near, id);
    }
    if (code->form.steps[id].op == OP_CHOOSE && s.count > 0) {
        note_enclosure(code, id, s.enclosure);
    }
    return id;
}
