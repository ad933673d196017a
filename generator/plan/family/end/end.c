/* Matches the state at the centre by Cramer's rule. There s = t/radius is 1, so every power is 1
 * and L is 0. */
#include "plan/family/end/end.h"

#include <string.h>

#include "frobenius/solution.h"
#include "plan/family/analytic/elementary.h"
#include "plan/family/end/finite.h"
#include "plan/family/end/value.h"

static bool has_ends(const path_request *way) {
    return end_of_way(way, 0) != NULL || end_of_way(way, 1) != NULL;
}

bool end_suits(const path_request *way) {
    if (way->careful == KIND_NONE && has_ends(way)) {
        return false;
    }
    return way->start->regular == NULL || (way->careful != KIND_NONE && way->in_loops);
}

static bool place_centre(bound *centre, const regular_basis *end, bound from, bound growth) {
    const request *wanted = end->wanted;
    const bool is_low = end->generic->op.direction > 0;
    const bound at = bound_of(wanted->rounded_ends[is_low ? 0 : 1], ARF_RND_NEAR);
    const bound room = is_low ? down_sub(from, at) : down_sub(at, from);
    const bound radius = regular_basis_radius(end, growth, bound_scale(room, -1));
    *centre = is_low ? bound_round(wanted->type, down_add(at, radius), ARF_RND_FLOOR)
                     : bound_round(wanted->type, up_sub(at, radius), ARF_RND_CEIL);
    return !bound_equal(*centre, at);
}

bool end_goals(bound goals[2], const path_request *way, interval point) {
    bool found = true;
    for (int side = 0; side < 2 && found; side++) {
        const regular_basis *end = end_of_way(way, side);
        goals[side] = bound_of(way->start->wanted->rounded_ends[side], ARF_RND_NEAR);
        found = end == NULL || place_centre(goals + side, end, side == 0 ? point.low : point.high,
                                            way->far_growth[side]);
    }
    return found;
}

/* a*b - c*d */
static step_id cross(algebra *code, step_id a, step_id b, step_id c, step_id d) {
    const step_id first = algebra_mul(code, a, b);
    return algebra_sub(code, first, algebra_mul(code, c, d));
}

/* y' at the centre. An equation of order 1 gives it from y and the right-hand side's factor. */
static step_id slope_at(algebra *code, bound centre) {
    field *K = code->wanted->K;
    const equation *ode = code->wanted->solution->basis.op.ode;
    const step_id second = algebra_state_input(code, 1);
    if (ode->order == 2) {
        return second;
    }
    algebra_role(code, "centre_slope");
    const number *x = number_arf(K, AS_ARF(centre));
    const step_id right =
        elementary_value(code, expr_lower(K, ode->right), algebra_constant(code, x), NULL);
    const step_id last = lower_number(code, poly_evaluate(K, ode->polynomials[0], x));
    const step_id above = cross(code, right, second, last, algebra_state_input(code, 0));
    return algebra_div(code, above, lower_number(code, poly_evaluate(K, ode->polynomials[1], x)));
}

/* `stretch` is dx/ds. With theta = s*d/ds, the second row of the system is (theta - r)*y. */
static basis_weights weights_of(const basis_rows *self, const row_sums *sums, step_id stretch,
                                bound centre) {
    algebra *code = self->code;
    algebra_role(code, "weight_part");
    const step_id *g = sums->at_radius[ROW_G], *v = sums->at_radius[ROW_V];
    const step_id y = algebra_state_input(code, 0);
    if (self->basis->order == 1) {
        return (basis_weights){algebra_name(code, algebra_div(code, y, g[0]), "weight_g"),
                               code->zero};
    }
    const step_id slope = cross(code, stretch, slope_at(code, centre), self->of.r, y);
    const step_id g_slope = algebra_muladd(code, sums->kappa, v[0], g[1]);
    const step_id h_slope = algebra_muladd(code, self->of.e, v[0], v[1]);
    const step_id wronskian = cross(code, g[0], h_slope, v[0], g_slope);
    const step_id of_g = algebra_div(code, cross(code, y, h_slope, v[0], slope), wronskian);
    const step_id of_h = algebra_div(code, cross(code, g[0], slope, y, g_slope), wronskian);
    algebra_name(code, of_g, "weight_g");
    return (basis_weights){of_g, algebra_name(code, of_h, "weight_h")};
}

/* It has the inputs and results of a careful step. No step follows, so its state is left 0. */
static const family_series *end_sum(pool *memory, const symbolic_solution *start,
                                    const regular_basis *end, bound centre, sum_shape shape) {
    const request *wanted = end->wanted;
    field *K = wanted->K;
    const local_operator *op = &end->generic->op;
    const number *stretch = number_sub(K, number_arf(K, AS_ARF(centre)), op->point);
    algebra *code = algebra_new(memory, wanted, end->order);
    const exponent_steps exponents = regular_basis_exponents(code, end);
    const basis_rows rows = {code, end, exponents,
                             algebra_constant(code, number_mul_si(K, stretch, op->direction))};
    algebra_role(code, "x_offset");
    const step_id offset = algebra_sub(code, INPUT_X, algebra_constant(code, op->point));
    const step_id inverse = algebra_constant(code, number_inv(K, stretch));
    const step_id s = algebra_name(code, algebra_mul(code, offset, inverse), "s");
    const row_sums sums = rows_sum(&rows, s, shape.loop.tail);
    const basis_weights weights = weights_of(&rows, &sums, algebra_constant(code, stretch), centre);

    const bool may_be_analytic = end->order == 2 && op->ode == wanted->solution->basis.op.ode &&
                                 number_is_plainly_zero(end->exponent);
    const step_id may_diverge = may_be_analytic ? finite_unless(code, start) : code->one;
    /* Whether s > 0, by a test that cannot underflow. */
    const step_id is_inside = op->direction > 0 ? algebra_neg(code, offset) : offset;
    const step_id positive = algebra_choose(code, is_inside, s, code->one);
    series_results results = {.nested = STEP_NONE, .passes_on = true, .careful = shape.careful};
    for (slong d = 0; d <= wanted->derivatives; d++) {
        const step_id inside = basis_value(&rows, &sums, weights, positive, d);
        const step_id in_s =
            algebra_choose(code, is_inside, inside, basis_limit(&rows, weights, may_diverge, d));
        const step_id factor = algebra_power(code, inverse, d);
        step_list_add(memory, &results.derivatives, algebra_mul(code, in_s, factor));
    }
    for (slong k = 0; k < end->order; k++) {
        step_list_add(memory, &results.state, code->zero);
    }
    family_series *out = POOL_NEW(memory, family_series, 1);
    *out = (family_series){.code = code,
                           .shape = shape,
                           .state_size = end->order,
                           .functions = series_functions_of(code, results)};
    return out;
}

void end_add_segments(family *route, pool *memory, const path_request *way, const bound goals[2]) {
    for (int side = 0; side < 2; side++) {
        const regular_basis *end = end_of_way(way, side);
        if (end == NULL) {
            continue;
        }
        segment *all = POOL_NEW(memory, segment, route->segment_count + 1);
        memcpy(all + 1 - side, route->segments, (size_t)route->segment_count * sizeof *all);
        const bound at = bound_of(route->wanted->rounded_ends[side], ARF_RND_NEAR);
        all[side * route->segment_count] = (segment){goals[side], at, bound_si(1)};
        route->segments = all;
        route->segment_count++;
        route->left_count += 1 - side;
        const sum_shape shape = {
            .in_loop = true, .careful = way->careful, .loop.tail = way->most.tail};
        route->ends[side] = end_sum(memory, way->start, end, goals[side], shape);
    }
}

const request *end_stretch(const family *route) {
    field *K = route->wanted->K;
    request *out = POOL_NEW(field_pool(K), request, 1);
    *out = *route->wanted;
    for (int side = 0; side < 2; side++) {
        if (route->ends[side] != NULL) {
            const bound centre = route->segments[side * (route->segment_count - 1)].centre;
            out->rounded_ends[side] = bound_keep(field_pool(K), centre);
            out->ends[side] = number_arf(K, out->rounded_ends[side]);
        }
    }
    const bool is_cut = route->ends[0] != NULL || route->ends[1] != NULL;
    return is_cut && arf_cmp(out->rounded_ends[0], out->rounded_ends[1]) < 0 ? out : NULL;
}

const step_id *end_finite_results(algebra *code, const path_request *way, const step_id *results,
                                  slong count) {
    /* On other balls, such a limit overflows and says nothing. */
    if (way->careful != KIND_SCALED || (way->start->regular == NULL && !has_ends(way))) {
        return results;
    }
    step_id *finite = POOL_NEW(code->memory, step_id, count);
    for (slong k = 0; k < count; k++) {
        finite[k] = basis_unless_vast(code, results[k]);
    }
    return finite;
}
