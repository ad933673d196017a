/* Each whole part of the gap has its own exact weights, which need only be finite on its own part
 * of the ranges. */
#include "plan/family/end/start.h"

#include <string.h>

#include "frobenius/solution.h"
#include "number/shape.h"
#include "plan/family/end/value.h"

typedef struct {
    const request *part; /* its ranges hold all parameters that give this whole part */
    const number *of_g, *of_h;
} whole_part;

struct regular_start {
    regular_basis basis;
    whole_part *parts; /* from the least whole part up */
};

/* It is narrower than the request only where the gap is linear in one parameter. */
static const request *part_of(const regular_basis *basis, slong whole) {
    const request *wanted = basis->wanted;
    field *K = wanted->K;
    pool *memory = field_pool(K);
    parameter *ranges = POOL_NEW(memory, parameter, wanted->parameter_count);
    memcpy(ranges, wanted->parameters, (size_t)wanted->parameter_count * sizeof *ranges);
    for (slong i = 0; i < wanted->parameter_count; i++) {
        const number *symbol = number_parameter(K, ranges[i].name);
        const poly gap = shape_collect(K, basis->gap, symbol);
        if (poly_degree(gap) != 1 || poly_has_parameters(K, gap)) {
            continue;
        }
        const bound cut = regular_basis_cut();
        interval side = {down_add(bound_si(whole - 1), cut), up_add(bound_si(whole), cut)};
        side = interval_add(side, lower_range(wanted, number_neg(K, gap.c[0])));
        side = interval_mul(side, lower_range(wanted, number_inv(K, gap.c[1])));
        side = interval_clamp(side, interval_between(ranges[i].rounded_ends));
        ranges[i].rounded_ends[0] = bound_keep(memory, side.low);
        ranges[i].rounded_ends[1] = bound_keep(memory, side.high);
    }
    request *out = POOL_NEW(memory, request, 1);
    *out = *wanted;
    out->parameters = ranges;
    return out;
}

/* The series of the higher exponent is H. That of the lower is H - e*G if m is 0, and else G plus H
 * times its own term m. */
static whole_part weights_for(const regular_basis *basis, slong whole) {
    field *K = basis->wanted->K;
    const slong lower = whole >= 0 ? basis->first : 1 - basis->first;
    const number *low = basis->wanted->solution->weights[lower];
    const number *high = basis->wanted->solution->weights[1 - lower];
    const request *part = part_of(basis, whole);
    if (whole == 0) {
        return (whole_part){part, number_neg(K, number_mul(K, basis->gap, low)),
                            number_add(K, low, high)};
    }
    const slong m = FLINT_ABS(whole);
    const recipe how = basis_recipe(basis->generic, lower);
    const log_series terms = series_terms(&how, m + 1);
    const number *own = field_ok(K) ? terms.c[0][m] : low;
    return (whole_part){part, low, number_add(K, high, number_mul(K, low, own))};
}

static bool may_serve(const request *wanted) {
    const local_solution *y = wanted->solution;
    const local_operator *op = &y->basis.op;
    if (y->formal != NULL || y->analytic || op->point == NULL || op->reach < 0 ||
        op->ode->polynomials == NULL || op->ode->order != 2 || y->basis.class_count != 2 ||
        !equation_is_homogeneous(op->ode)) {
        return false;
    }
    /* A singular end must be a value of the type. */
    field *K = wanted->K;
    const int end = op->direction > 0 ? 0 : 1;
    return !number_equal(K, wanted->ends[end], op->point) ||
           number_equal(K, number_arf(K, wanted->rounded_ends[end]), op->point);
}

const regular_start *regular_start_find(const request *wanted) {
    field *K = wanted->K;
    regular_start *out = POOL_NEW(field_pool(K), regular_start, 1);
    field_attempt trial;
    attempt_begin(&trial, K);
    bool serves = may_serve(wanted) &&
                  regular_basis_of(&out->basis, wanted, &wanted->solution->basis) == STATUS_OK;
    const slong *wholes = out->basis.wholes;
    out->parts = POOL_NEW(field_pool(K), whole_part, wholes[1] - wholes[0] + 1);
    for (slong k = wholes[0]; serves && k <= wholes[1]; k++) {
        const whole_part own = weights_for(&out->basis, k);
        serves = field_ok(K) && !lower_verify(own.part, own.of_g).hit.found &&
                 !lower_verify(own.part, own.of_h).hit.found;
        out->parts[k - wholes[0]] = own;
    }
    return attempt_end(&trial, K) && serves ? out : NULL;
}

bool regular_start_reach(bound *end, const regular_start *start, bound goal, bound growth) {
    const regular_basis *basis = &start->basis;
    const format *type = basis->wanted->type;
    const interval point = lower_range(basis->wanted, basis->generic->op.point);
    const bound length = interval_most(interval_add(interval_point(goal), interval_neg(point)));
    const bound radius = regular_basis_radius(basis, growth, bound_scale(length, 1));
    if (basis->generic->op.direction > 0) {
        *end = bound_min(bound_round(type, down_add(point.low, radius), ARF_RND_FLOOR), goal);
        return bound_less(point.high, *end);
    }
    *end = bound_max(bound_round(type, up_sub(point.high, radius), ARF_RND_CEIL), goal);
    return bound_less(*end, point.low);
}

static basis_weights weights_of(algebra *code, const regular_start *start, step_id whole) {
    const request *wanted = code->wanted;
    const slong *wholes = start->basis.wholes;
    basis_weights out = {0};
    algebra_role(code, "weight_part");
    for (slong k = wholes[1]; k >= wholes[0]; k--) {
        const whole_part *own = &start->parts[k - wholes[0]];
        code->wanted = own->part;
        const step_id of_g = lower_number(code, own->of_g);
        const step_id of_h = lower_number(code, own->of_h);
        code->wanted = wanted;
        const step_id next = algebra_constant(code, number_ratio(wanted->K, 2 * k + 1, 2));
        const step_id is_own = algebra_sub(code, whole, next);
        out.of_g = k == wholes[1] ? of_g : algebra_choose(code, is_own, of_g, out.of_g);
        out.of_h = k == wholes[1] ? of_h : algebra_choose(code, is_own, of_h, out.of_h);
    }
    algebra_name(code, out.of_g, "weight_g");
    algebra_name(code, out.of_h, "weight_h");
    return out;
}

/* The loop takes t itself for its radius, so its term m of v is 1 in place of t^m. */
family_series regular_start_sum(pool *memory, const regular_start *start, sum_shape form) {
    const regular_basis *basis = &start->basis;
    const request *wanted = basis->wanted;
    const local_operator *op = &basis->generic->op;
    algebra *code = algebra_new(memory, wanted, basis->order);
    const exponent_steps exponents = regular_basis_exponents(code, basis);
    const basis_weights weights = weights_of(code, start, exponents.whole);
    algebra_role(code, "x_offset");
    const step_id direction = algebra_integer(code, op->direction);
    const step_id offset = algebra_sub(code, INPUT_X, algebra_constant(code, op->point));
    const step_id t = algebra_name(code, algebra_mul(code, direction, offset), "t");
    const step_id is_inside = algebra_neg(code, t);
    const step_id positive = algebra_choose(code, is_inside, t, code->one);

    const basis_rows at_t = {code, basis, exponents, t};
    const basis_rows at_one = {code, basis, exponents, code->one};
    const row_sums sums = rows_sum(&at_t, code->one, form.loop.tail);
    const basis_weights scaled = {weights.of_g,
                                  algebra_term(code, weights.of_h, positive, exponents.m, 0)};
    series_results results = {
        .nested = STEP_NONE, .passes_on = form.passes_on, .careful = form.careful};
    for (slong d = 0; d <= regular_basis_derivative(basis); d++) {
        const step_id sign = d % 2 == 0 ? code->one : direction;
        const step_id inside = basis_value(&at_t, &sums, scaled, positive, d);
        if (d < (form.passes_on ? basis->order : 1)) {
            step_list_add(memory, &results.state, algebra_mul(code, sign, inside));
        }
        if (d <= wanted->derivatives) {
            const step_id limit = basis_limit(&at_one, weights, code->one, d);
            const step_id in_t = algebra_choose(code, is_inside, inside, limit);
            step_list_add(memory, &results.derivatives, algebra_mul(code, sign, in_t));
        }
    }
    return (family_series){.code = code,
                           .shape = form,
                           .state_size = results.state.count,
                           .functions = series_functions_of(code, results)};
}
