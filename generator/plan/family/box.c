/* Interval arithmetic on programs, with bisection where that is too coarse. */
#include "plan/family/box.h"

#include <string.h>

#include "base/text.h"
#include "frobenius/solution.h"

enum {
    CELL_LIMIT = 16,
    SEARCH_HALVINGS = 40,     /* of each input's range */
    SEARCH_BOX_LIMIT = 20000, /* boxes that one search looks at */
    GAMMA_BITS = 160
};

interval *box_declared(const algebra *code) {
    const request *wanted = code->wanted;
    interval *box = POOL_NEW(code->memory, interval, code->form.input_count);
    for (step_id id = 0; id < code->form.input_count; id++) {
        box[id] = (interval){bound_si(-1), bound_si(1)};
    }
    box[INPUT_CENTRE] = interval_between(wanted->rounded_ends);
    box[INPUT_SCALE] = interval_point(bound_si(1));
    for (slong i = 0; i < wanted->parameter_count; i++) {
        box[INPUT_PARAMETERS + i] = interval_between(wanted->parameters[i].rounded_ends);
    }
    return box;
}

bound box_middle(interval side) {
    return bound_scale(down_add(side.low, side.high), -1);
}

bound box_width(interval side) {
    return up_sub(side.high, side.low);
}

static bound part_way(interval range, slong part, slong parts) {
    const bound share = up_div(bound_si(part), bound_si(parts));
    return part == parts ? range.high : up_add(range.low, up_mul(share, box_width(range)));
}

interval box_part(interval side, slong index, slong count) {
    return (interval){part_way(side, index, count), part_way(side, index + 1, count)};
}

static interval *copy_of(const algebra *code, const interval *box) {
    interval *copy = POOL_NEW(code->memory, interval, code->form.input_count);
    return memcpy(copy, box, (size_t)code->form.input_count * sizeof *box);
}

slong box_cells(interval ***cells, const algebra *code, const interval *box) {
    interval **list = POOL_NEW(code->memory, interval *, CELL_LIMIT);
    list[0] = copy_of(code, box);
    for (slong count = 1, turn = 0; count < CELL_LIMIT; count *= 2, turn++) {
        const step_id cut = INPUT_PARAMETERS + turn % code->wanted->parameter_count;
        for (slong i = 0; i < count; i++) {
            list[count + i] = copy_of(code, list[i]);
            list[i][cut].high = list[count + i][cut].low = box_middle(list[i][cut]);
        }
    }
    *cells = list;
    return CELL_LIMIT;
}

static interval unbounded(void) {
    return interval_widen(interval_point(bound_si(0)), bound_infinity());
}

static interval range_of_product(const step *at, interval a, interval b) {
    return at->operands[0] == at->operands[1] ? interval_mul(interval_abs(a), interval_abs(a))
                                              : interval_mul(a, b);
}

static interval range_of_term(interval a, interval base, interval exponent, slong log_power) {
    if (bound_sign(base.low) <= 0) {
        if (log_power > 0 || bound_sign(exponent.low) <= 0) {
            return unbounded();
        }
        /* A base below 0 is an overestimate, for lower_verify refuses a true one. */
        const interval top = interval_point(bound_max(base.high, bound_2exp(-GAMMA_BITS)));
        return interval_hull(interval_point(bound_si(0)), range_of_term(a, top, exponent, 0));
    }
    const interval log = interval_log(base);
    for (slong k = 0; k < log_power; k++) {
        a = interval_mul(a, log);
    }
    return interval_mul(a, interval_exp(interval_mul(exponent, log)));
}

/* f(x), rounded outward to so few bits that they do not depend on how Arb computed it. */
static interval value_at(void (*f)(arb_t, const arb_t, slong), bound x) {
    arb_t y;
    arb_init(y);
    arb_set_arf(y, AS_ARF(x));
    f(y, y, GAMMA_BITS);
    interval range = interval_of_ball(y);
    range.low = bound_shorten(range.low, GAMMA_BITS / 4, ARF_RND_FLOOR);
    range.high = bound_shorten(range.high, GAMMA_BITS / 4, ARF_RND_CEIL);
    arb_clear(y);
    return range;
}

/* Gamma is convex on the positive axis, and its least value, above 7/8, lies between 1 and 2. */
static interval range_of_gamma(interval a) {
    if (bound_sign(a.low) <= 0) {
        return unbounded();
    }
    interval range = interval_hull(value_at(arb_gamma, a.low), value_at(arb_gamma, a.high));
    if (bound_less(a.low, bound_si(2)) && bound_less(bound_si(1), a.high)) {
        range.low = bound_scale(bound_si(7), -3);
    }
    return range;
}

static interval range_of(const step *at, const interval *ranges) {
    const interval a = ranges[at->operands[0]], b = ranges[at->operands[1]];
    switch (at->op) {
    case OP_NEG:
        return interval_neg(a);
    case OP_ABS:
        return interval_abs(a);
    case OP_ADD:
    case OP_PREVAIL:
        return interval_add(a, b);
    case OP_SUB:
        return interval_add(a, interval_neg(b));
    case OP_MUL:
        return range_of_product(at, a, b);
    case OP_DIV:
        return bound_is_zero(interval_least(b)) ? unbounded()
                                                : interval_mul(a, interval_inverse(b));
    case OP_MULADD:
        return interval_add(range_of_product(at, a, b), ranges[at->operands[2]]);
    case OP_WIDEN:
        return interval_widen(a, interval_most(b));
    case OP_TERM:
        return range_of_term(a, b, ranges[at->operands[2]], at->integer);
    case OP_SIN:
        return interval_sin(a);
    case OP_COS:
        return interval_cos(a);
    case OP_ATAN:
        return interval_hull(value_at(arb_atan, a.low), value_at(arb_atan, a.high));
    case OP_GAMMA:
        return range_of_gamma(a);
    case OP_CONSTANT:
        return interval_of_ball(at->constant.ideal);
    default:
        return unbounded();
    }
}

/* A choice may come with an enclosure over the declared ranges, as its constant's `ideal`. That
 * serves where a box reaches both a branch and a place at which that branch is undefined. */
static interval range_of_choice(const step *at, const interval *ranges) {
    const interval a = ranges[at->operands[0]];
    const interval b = ranges[at->operands[bound_sign(a.low) < 0 ? 1 : 2]];
    const interval c = ranges[at->operands[bound_sign(a.high) < 0 ? 1 : 2]];
    const bool is_defined = interval_is_finite(a) && interval_is_finite(b) && interval_is_finite(c);
    const interval both = is_defined ? interval_hull(b, c) : unbounded();
    return at->constant.ideal != NULL ? interval_clamp(both, interval_of_ball(at->constant.ideal))
                                      : both;
}

void box_enclose(interval *ranges, const algebra *code, step_list slice, const interval *box) {
    for (slong i = 0; i < slice.count; i++) {
        const step_id id = slice.ids[i];
        const step *at = &code->form.steps[id];
        bool is_defined = true;
        for (slong k = 0; k < step_arity(at); k++) {
            is_defined = is_defined && interval_is_finite(ranges[at->operands[k]]);
        }
        if (at->op == OP_INPUT) {
            ranges[id] = box[id];
        } else if (at->op == OP_CHOOSE) {
            ranges[id] = range_of_choice(at, ranges);
        } else {
            ranges[id] = is_defined ? range_of(at, ranges) : unbounded();
        }
    }
}

static step_list slice_for(const algebra *code, step_id id) {
    return program_slice(&code->form, (step_list){&id, 1}, (step_list){0}, WITH_TAILS);
}

interval box_range(const algebra *code, step_id id, const interval *box) {
    interval *ranges = POOL_NEW(code->memory, interval, code->form.count);
    box_enclose(ranges, code, slice_for(code, id), box);
    return ranges[id];
}

typedef struct {
    const algebra *code;
    step_list slice;
    slong dimension; /* how many inputs the slice starts with */
    avoided values;
    interval *box;
    interval *ranges;
    slong boxes_left;
} box_bisection;

static interval value_in(box_bisection *s, const interval *box) {
    box_enclose(s->ranges, s->code, s->slice, box);
    return s->ranges[s->slice.ids[s->slice.count - 1]];
}

static bool avoids(avoided values, interval range) {
    if (values == AVOID_ZERO) {
        return !bound_is_zero(interval_least(range));
    }
    return bound_sign(range.low) >= (values == AVOID_NEGATIVE ? 0 : 1);
}

/* When it finds a place, the box is left there. */
static bool descend(box_bisection *s, slong depth) {
    if (avoids(s->values, value_in(s, s->box))) {
        return false;
    }
    if (depth == SEARCH_HALVINGS * s->dimension || --s->boxes_left <= 0) {
        return true;
    }
    interval *side = &s->box[s->slice.ids[depth % s->dimension]];
    const interval whole = *side;
    *side = (interval){box_middle(whole), whole.high};
    if (descend(s, depth + 1)) {
        return true;
    }
    *side = (interval){whole.low, box_middle(whole)};
    if (descend(s, depth + 1)) {
        return true;
    }
    *side = whole;
    return false;
}

/* Whether the last box is only too coarse to be clear: its middle is clear, and farther from 0 than
 * moving over the box can make up for. */
static bool is_false_alarm(box_bisection *s) {
    interval *point = copy_of(s->code, s->box);
    for (slong i = 0; i < s->dimension; i++) {
        point[s->slice.ids[i]] = interval_point(box_middle(s->box[s->slice.ids[i]]));
    }
    const interval middle = value_in(s, point);
    bound change = bound_si(0);
    for (slong i = 0; i < 2 * s->dimension; i++) {
        const step_id input = s->slice.ids[i / 2];
        const interval kept = point[input];
        point[input] = interval_point(i % 2 == 0 ? s->box[input].low : s->box[input].high);
        change =
            up_add(change, interval_most(interval_add(value_in(s, point), interval_neg(middle))));
        point[input] = kept;
    }
    return avoids(s->values, middle) && bound_less(bound_scale(change, 4), interval_least(middle));
}

/* The simplest fraction in the interval, or a decimal when that is not simple. */
static const char *simplest_in(const algebra *code, interval side) {
    enum { SIMPLE_DENOMINATOR = 1000, DIGITS = 6 };
    field *K = code->wanted->K;
    fmpq *ends = pool_fmpq(code->memory, 3);
    fmpq *simplest = ends + 2;
    side = interval_widen(side, box_width(side));
    arf_get_fmpq(ends, AS_ARF(side.low));
    arf_get_fmpq(ends + 1, AS_ARF(side.high));
    if (!bound_is_zero(interval_least(side))) {
        fmpq_simplest_between(simplest, ends, ends + 1);
    }
    return fmpz_cmp_si(fmpq_denref(simplest), SIMPLE_DENOMINATOR) <= 0
               ? number_text(K, number_fmpq(K, simplest))
               : format_digits(code->memory, simplest, DIGITS, ARF_RND_NEAR);
}

witness box_search(const algebra *code, step_id id, avoided values, const interval *box) {
    const request *wanted = code->wanted;
    box_bisection s = {.code = code,
                       .slice = slice_for(code, id),
                       .values = values,
                       .box = copy_of(code, box),
                       .ranges = POOL_NEW(code->memory, interval, code->form.count),
                       .boxes_left = SEARCH_BOX_LIMIT};
    while (s.dimension < s.slice.count && s.slice.ids[s.dimension] < code->form.input_count) {
        s.dimension++;
    }
    if (!descend(&s, 0)) {
        return (witness){.found = false};
    }
    text where = text_new(code->memory);
    for (slong i = 0; i < s.dimension; i++) {
        const step_id input = s.slice.ids[i];
        text_format(&where, "%s%s = %s", i > 0 ? ", " : "",
                    input < INPUT_PARAMETERS ? wanted->variable
                                             : wanted->parameters[input - INPUT_PARAMETERS].name,
                    simplest_in(code, s.box[input]));
    }
    return (witness){.found = true,
                     .gave_up = s.boxes_left <= 0 || is_false_alarm(&s),
                     .where = where.data,
                     .box = s.box};
}

void box_report_limit(const request *wanted, witness hit, const char *subject) {
    diag *log = field_log(wanted->K);
    if (hit.gave_up) {
        diag_fail(
            log, STATUS_CANNOT,
            "near %s, it cannot be ruled out within the limits of %d boxes and %d halvings that %s",
            hit.where, SEARCH_BOX_LIMIT, SEARCH_HALVINGS, subject);
        diag_remedy(log, "narrow the ranges, or keep them farther from there");
    }
}
