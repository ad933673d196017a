/* The error of approximation is the distance from the models of a survey, and that of rounding
 * comes from reading the programs. "A patch" in docs/proof/patches.md derives both. */
#include "plan/family/patch/proof.h"

#include "program/share.h"

/* The range of a step's exact value, and how far the computed one can be from that. */
typedef struct {
    interval exact;
    bound error;
} rounded_range;

static rounded_range after_rounding(const format *type, interval exact, bound error) {
    const bound size = up_add(interval_most(exact), error);
    const bound lost =
        bound_scale(bound_max(size, bound_2exp(type->min_exponent)), -type->precision);
    const bool is_finite =
        bound_is_finite(size) && bound_exponent(up_add(size, lost)) < type->max_exponent;
    return (rounded_range){exact, is_finite ? up_add(error, lost) : bound_infinity()};
}

static rounded_range rounded_sum(const format *type, rounded_range a, rounded_range b) {
    return after_rounding(type, interval_add(a.exact, b.exact), up_add(a.error, b.error));
}

static rounded_range rounded_product(const format *type, rounded_range a, rounded_range b) {
    const bound error = up_add(up_mul(interval_most(a.exact), b.error),
                               up_mul(a.error, up_add(interval_most(b.exact), b.error)));
    const bool is_finite = bound_is_finite(a.error) && bound_is_finite(b.error);
    return after_rounding(type, interval_mul(a.exact, b.exact),
                          is_finite ? error : bound_infinity());
}

/* Sets what the step has for the term at `position`. */
static void bound_step(rounded_range *ranges, const program *code, step_id id,
                       const rounded_range *loads, slong position) {
    const step *at = &code->steps[id];
    const rounded_range a = ranges[step_arity(at) > 0 ? at->operands[0] : id];
    const rounded_range b = ranges[step_arity(at) > 1 ? at->operands[1] : id];
    switch (at->op) {
    case OP_LOAD:
        ranges[id] = loads[at->integer + (at->runs == RUNS_EACH_TERM ? position : 0)];
        break;
    case OP_OF_TERM:
        ranges[id] = at->integer == position ? a : ranges[id];
        break;
    case OP_SUB:
        ranges[id] = rounded_sum(code->type, a, (rounded_range){interval_neg(b.exact), b.error});
        break;
    case OP_MUL:
        ranges[id] = rounded_product(code->type, a, b);
        break;
    case OP_MULADD:
        ranges[id] =
            rounded_sum(code->type, rounded_product(code->type, a, b), ranges[at->operands[2]]);
        break;
    default:
        ranges[id].error = bound_infinity();
    }
}

/* The step that the result is made from by the form's squarings and sign; STEP_NONE if none is. */
static step_id polynomial_of(const program *code, patch_form form) {
    step_id id = code->results.ids[0];
    if (form.sign < 0) {
        id = code->steps[id].op == OP_NEG ? code->steps[id].operands[0] : STEP_NONE;
    }
    for (slong k = 0; k < form.squarings && id != STEP_NONE; k++) {
        const step *at = &code->steps[id];
        id = at->op == OP_MUL && at->operands[0] == at->operands[1] ? at->operands[0] : STEP_NONE;
    }
    return id;
}

/* The program's steps, for exact inputs in these ranges. */
static const rounded_range *read_rounding(pool *scratch, const program *code,
                                          const interval *inputs, const rounded_range *loads) {
    rounded_range *ranges = POOL_NEW(scratch, rounded_range, code->count);
    for (step_id id = 0; id < code->input_count; id++) {
        ranges[id].exact = inputs[id];
    }
    /* The steps after the terms are right in the last pass, when every term has been through. */
    for (slong position = 0; position < PATCH_BLOCK; position++) {
        for (step_id id = code->input_count; id < code->count; id++) {
            bound_step(ranges, code, id, loads, position);
        }
    }
    return ranges;
}

/* The most by which either way misses the exact polynomial, before any squarings. */
static bound rounding_error(pool *scratch, const patch_programs *all, const patch_polynomial *own,
                            rectangle area) {
    rounded_range *loads = POOL_NEW(scratch, rounded_range, patch_size(all->blocks));
    for (slong i = 0; i < patch_size(all->blocks); i++) {
        loads[i].exact = interval_point(own->coefficients[i]);
    }
    const step_id by_whole = polynomial_of(all->whole, all->form);
    const step_id by_row = polynomial_of(all->row, all->form);
    if (by_whole == STEP_NONE || by_row == STEP_NONE) {
        return bound_infinity();
    }
    const patch_axis u = own->variables.axes[SIDE_X], v = own->variables.axes[SIDE_PARAMETER];
    const interval x[] = {area.sides[SIDE_X], interval_point(u.middle), interval_point(u.stretch)};
    const interval p[] = {area.sides[SIDE_PARAMETER], interval_point(v.middle),
                          interval_point(v.stretch)};
    const interval both[] = {x[0], p[0], x[1], p[1], x[2], p[2]};
    const rounded_range *collapsed = read_rounding(scratch, all->collapse, p, loads);
    rounded_range *row = POOL_NEW(scratch, rounded_range, all->collapse->results.count);
    for (slong i = 0; i < all->collapse->results.count; i++) {
        row[i] = collapsed[all->collapse->results.ids[i]];
    }
    return bound_max(read_rounding(scratch, all->whole, both, loads)[by_whole].error,
                     read_rounding(scratch, all->row, x, row)[by_row].error);
}

/* The exact polynomial, as a model of itself. */
static const bimodel *patch_model(pool *scratch, const patch_programs *all,
                                  const patch_polynomial *own, slong order) {
    bimodel *out = bimodels_new(scratch, 1, order);
    bimodel_open(out, all->blocks * PATCH_BLOCK - 1, all->blocks * PATCH_BLOCK - 1);
    for (slong i = 0; i < patch_size(all->blocks); i++) {
        slong powers[SIDES];
        patch_powers(powers, all->blocks, i);
        if (powers[SIDE_X] + powers[SIDE_PARAMETER] > order) {
            bimodel_set_unknown(out);
            return out;
        }
        arb_set_arf(bimodel_at(out, powers[SIDE_X], powers[SIDE_PARAMETER]),
                    AS_ARF(own->coefficients[i]));
    }
    bimodel_close(out);
    return out;
}

static interval range_of(const bimodel *a) {
    mag_t spread;
    mag_init(spread);
    bimodel_spread(spread, a);
    const interval range = interval_widen(interval_of_ball(a->coefficients), bound_of_mag(spread));
    mag_clear(spread);
    return range;
}

/* The share that this error takes, where y lies in the range. */
static bound share_of_value(const request *wanted, bound error, interval range) {
    const allowance allowed = allowance_of(wanted->tolerance);
    const bound least = interval_least(range);
    const bound ulps = bound_scale(allowed.ulp, bound_ulp_exponent(wanted->type, least));
    if (!bound_is_finite(error) || !interval_is_finite(range)) {
        return bound_infinity();
    }
    return up_div(error, bound_max(down_add(allowed.abs, down_mul(allowed.rel, least)), ulps));
}

/* The same for the error of a root, which the squarings then raise. They must stay among the normal
 * values. An ulp of y is more than u|y|, and e^z - 1 <= z*(1 + z) for 0 <= z <= 1. */
static bound share_of_root(const request *wanted, bound error, interval range, slong squarings) {
    const format *type = wanted->type;
    const allowance allowed = allowance_of(wanted->tolerance);
    const bound unit = bound_2exp(-type->precision);
    const bound z = bound_scale(up_add(up_div(error, range.low), unit), squarings);
    interval y = range;
    for (slong k = 0; k < squarings; k++) {
        y = interval_mul(y, y);
    }
    if (bound_sign(range.low) <= 0 || !bound_less(z, bound_2exp(-1)) ||
        !bound_less(bound_2exp(type->min_exponent + 2), y.low) ||
        !bound_less(y.high, bound_2exp(type->max_exponent - 2))) {
        return bound_infinity();
    }
    const bound mixed = down_add(allowed.rel, down_div(allowed.abs, y.high));
    return up_div(up_mul(z, up_add(bound_si(1), z)), bound_max(mixed, down_mul(allowed.ulp, unit)));
}

/* Adds the exact area, or takes it away. */
static void count_area(arf_t total, rectangle area, bool subtracts) {
    arf_t widths[SIDES];
    for (int side = 0; side < SIDES; side++) {
        arf_init(widths[side]);
        arf_sub(widths[side], AS_ARF(area.sides[side].high), AS_ARF(area.sides[side].low),
                ARF_PREC_EXACT, ARF_RND_NEAR);
    }
    (subtracts ? arf_submul : arf_addmul)(total, widths[0], widths[1], ARF_PREC_EXACT,
                                          ARF_RND_NEAR);
    arf_clear(widths[0]);
    arf_clear(widths[1]);
}

bound patch_prove(const request *wanted, const survey *models, const patch_programs *all,
                  const patch_polynomial *own, rectangle area) {
    const slong squarings = all->form.squarings;
    if (models->tile_count == 0 || models->form.squarings != squarings ||
        models->form.sign != all->form.sign) {
        return bound_infinity();
    }
    pool scratch;
    pool_init(&scratch);
    const slong order = models->tiles->value->order;
    const bound rounding = rounding_error(&scratch, all, own, area);
    const bimodel *polynomial = patch_model(&scratch, all, own, order);
    bimodel *exact = bimodels_new(&scratch, 3, order), *fitted = exact + 1, *miss = exact + 2;
    mag_ptr most = pool_mag(&scratch, 1);
    arf_ptr uncovered = pool_arf(&scratch, 1);
    count_area(uncovered, area, false);
    bound share = bound_si(0);
    for (const tile *at = models->tiles; at < models->tiles + models->tile_count; at++) {
        rectangle common;
        if (bound_less(share, bound_si(1)) && rectangle_meet(&common, area, at->area)) {
            bimodel_chebyshev(exact, at->value, frame_over(at->area), frame_over(common));
            bimodel_chebyshev(fitted, polynomial, own->variables, frame_over(common));
            bimodel_sub(miss, exact, fitted);
            bimodel_most(most, miss);
            const bound error = up_add(bound_of_mag(most), rounding);
            share = bound_max(
                share, squarings == 0 ? share_of_value(wanted, error, range_of(exact))
                                      : share_of_root(wanted, error, range_of(exact), squarings));
            count_area(uncovered, common, true);
        }
    }
    const bool is_covered = arf_is_zero(uncovered) != 0;
    pool_clear(&scratch);
    return is_covered ? share : bound_infinity();
}
