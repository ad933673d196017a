/* Derives the series of a solution, and checks that they exist all over the declared ranges. */
#include "plan/family/symbolic.h"

#include "frobenius/solution.h"
#include "number/shape.h"
#include "plan/family/analytic/convolution.h"
#include "plan/family/analytic/formula.h"
#include "plan/family/conditions/multiples.h"
#include "plan/family/end/find.h"
#include "plan/family/end/start.h"
#include "plan/family/far/start.h"

/* Terms up to this index are searched for poles; beyond it, the tail bound rules them out. */
enum { POLE_SEARCH_TERMS = 256 };

static const term_ratio *find_ratios(const request *wanted, const recipe *how, slong log_count) {
    field *K = wanted->K;
    const slong reach = how->op->reach;
    const number *index = lower_symbol(wanted, INPUT_X);
    const number *power = number_add(K, index, how->exponent);
    const poly *Q = operator_recurrence(how->op, reach + 1);
    const poly indicial = poly_shift(K, Q[0], power);
    term_ratio *ratios = POOL_NEW(field_pool(K), term_ratio, reach * log_count);
    for (slong j = 1; j <= reach; j++) {
        const poly shifted = poly_neg(K, poly_shift(K, Q[j], number_add_si(K, power, -j)));
        const poly series = poly_div_series(K, shifted, indicial, log_count);
        for (slong i = 0; i < log_count; i++) {
            const number *below = number_pow_si(K, poly_coefficient(K, indicial, 0), i + 1);
            const number *above = number_mul(K, poly_coefficient(K, series, i), below);
            ratios[(j - 1) * log_count + i] = ratio_factor(K, above, below, index);
        }
    }
    return ratios;
}

slong symbolic_least_seed_count(const recipe *how) {
    slong count = FLINT_MAX(how->last_resonance, 0) + 1;
    for (slong i = 0; i < how->source_count; i++) {
        const recipe_source *at = &how->sources[i];
        const analytic *factor = &at->term->factor;
        const slong length = factor->is_polynomial ? factor->polynomial.length : 1;
        count = FLINT_MAX(count, at->offset + length);
    }
    return count;
}

static void set_seeds(symbolic_series *out, const recipe *how, slong count) {
    field *K = how->op->ode->K;
    if (count > FAMILY_SEED_LIMIT) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "%ld terms must be derived exactly, and the limit with run-time parameters is %d",
                  (long)count, FAMILY_SEED_LIMIT);
        diag_remedy(field_log(K), "pin the solution down with `initial` at an ordinary point");
        count = 1;
    }
    const log_series exact = series_terms(how, count);
    const number ***seeds = POOL_NEW(field_pool(K), const number **, exact.log_count);
    const number *factorial = number_si(K, 1);
    for (slong k = 0; k < exact.log_count; k++) {
        seeds[k] = number_vector(K, count);
        for (slong n = 0; n < exact.length; n++) {
            seeds[k][n] = number_div(K, number_mul(K, exact.c[k][n], factorial), out->weight);
        }
        factorial = number_mul_si(K, factorial, k + 1);
    }
    out->seeds = (const number *const *const *)seeds;
    out->seed_count = count;
    out->log_count = exact.log_count;
}

static symbolic_series symbolic_series_new(const request *wanted, const recipe *how) {
    symbolic_series out = {
        .weight = number_si(wanted->K, 1), .exponent = how->exponent, .reach = how->op->reach};
    set_seeds(&out, how, symbolic_least_seed_count(how));
    if (convolution_is_needed(how->op)) {
        out.reach = 0;
        out.convolved = convolution_at_point(wanted, how);
    } else {
        out.ratios = find_ratios(wanted, how, out.log_count);
    }
    return out;
}

/* The coefficient of the term that dominates as t tends to 0. */
static const number *first_seed(const symbolic_series *series) {
    slong k = series->log_count - 1;
    while (k > 0 && number_is_plainly_zero(series->seeds[k][0])) {
        k--;
    }
    return series->seeds[k][0];
}

/* The factors of `value` that are powers, such as 2^n. */
static const number *powers_in(field *K, const number *value) {
    const number_factors all = number_factor(K, value);
    const number *product = number_si(K, 1);
    for (slong i = 0; i < all.count; i++) {
        const number_power *at = &all.factors[i];
        if (number_has_parameters(K, at->base) && shape_of(K, at->base).kind == SHAPE_POWER) {
            product = number_mul(K, product, number_pow_si(K, at->base, at->power));
        }
    }
    return product;
}

static bool can_divide_seeds(const symbolic_series *series, const request *wanted,
                             const number *divisor) {
    bool can = true;
    for (slong i = 0; can && i < series->log_count * series->seed_count; i++) {
        const number *seed = series->seeds[i / series->seed_count][i % series->seed_count];
        can = !lower_verify(wanted, number_div(wanted->K, seed, divisor)).hit.found;
    }
    return can;
}

/* Takes the first seed out of all, or its powers if that would give them poles. Its error, which
 * may be libm's, then stays relative to the sum, and not to terms that cancel. */
static void take_weight(symbolic_series *series, const request *wanted, const recipe *how) {
    const number *first = first_seed(series);
    if (!number_has_parameters(wanted->K, first) ||
        (series->convolved != NULL && how->source_count > 0)) {
        return;
    }
    const number *weight =
        can_divide_seeds(series, wanted, first) ? first : powers_in(wanted->K, first);
    if (weight == first || can_divide_seeds(series, wanted, weight)) {
        series->weight = weight;
        set_seeds(series, how, series->seed_count);
    }
}

status symbolic_verify(const request *wanted, const number *value, const char *role) {
    diag *log = field_log(wanted->K);
    const flaw found = log->status == STATUS_OK ? lower_verify(wanted, value) : (flaw){0};
    if (found.hit.found) {
        box_report_limit(wanted, found.hit, found.reason);
        diag_fail(log, STATUS_CANNOT, "%s is not %s at %s, where %s", role,
                  found.is_pole ? "finite" : "real and finite", found.hit.where, found.reason);
        diag_remedy(log, "keep the ranges away from there%s",
                    found.is_pole ? ": it is a pole, or a 0/0 whose limit frobgen cannot derive"
                                  : "");
    }
    return log->status;
}

static void verify_seeds(const request *wanted, const symbolic_series *series, slong first) {
    for (slong n = first; n < series->seed_count; n++) {
        const char *role = pool_format(field_pool(wanted->K), "term %ld of the series", (long)n);
        for (slong k = 0; k < series->log_count; k++) {
            symbolic_verify(wanted, series->seeds[k][n], role);
        }
    }
}

/* A place where the denominator of the ratio is 0 at this n. */
static witness find_pole(const request *wanted, const term_ratio *r, slong n) {
    field *K = wanted->K;
    witness hit = {0};
    for (slong i = 0; i < r->count && !hit.found; i++) {
        const poly_power *at = &r->factors[i];
        if (at->power < 0 && poly_has_parameters(K, at->base)) {
            hit = lower_find_zero(wanted, poly_evaluate(K, at->base, number_si(K, n)));
        }
    }
    return hit;
}

/* A zero of a denominator may cancel against one of an earlier term. So the terms up to it become
 * seeds, and only a pole that their exact values keep is refused. */
static void clear_poles(symbolic_series *series, const request *wanted, const recipe *how) {
    diag *log = field_log(wanted->K);
    for (slong n = series->seed_count; n < POLE_SEARCH_TERMS && log->status == STATUS_OK; n++) {
        witness hit = convolution_find_pole(wanted, series, n);
        for (slong i = 0; i < series->reach * series->log_count && !hit.found; i++) {
            hit = find_pole(wanted, &series->ratios[i], n);
        }
        if (hit.found && n >= FAMILY_SEED_LIMIT) {
            box_report_limit(wanted, hit, "the recurrence divides by 0");
            diag_fail(log, STATUS_CANNOT, "the recurrence divides by 0 in term %ld at %s", (long)n,
                      hit.where);
            diag_remedy(log, "keep the ranges away from there");
        } else if (hit.found) {
            const slong known = series->seed_count;
            set_seeds(series, how, n + 1);
            verify_seeds(wanted, series, known);
        }
    }
}

static symbolic_series series_at_point(const request *wanted, const recipe *how) {
    symbolic_series series = symbolic_series_new(wanted, how);
    symbolic_verify(wanted, series.exponent, "the exponent");
    take_weight(&series, wanted, how);
    symbolic_verify(wanted, series.weight, "the first coefficient");
    verify_seeds(wanted, &series, 0);
    clear_poles(&series, wanted, how);
    for (slong i = 0; i < series.reach * series.log_count; i++) {
        symbolic_verify(wanted, series.ratios[i].common, "the recurrence");
    }
    return series;
}

static bool can_diverge(const request *wanted, const symbolic_series *series) {
    return bound_less(lower_range(wanted, series->exponent).low, bound_si(wanted->derivatives)) ||
           series->log_count > 1;
}

/* The limit at the point is read off the first terms, in a fixed order. That needs the same term
 * to dominate all over the ranges. */
static witness find_change_of_lead(const symbolic_solution *all) {
    const request *wanted = all->wanted;
    witness hit = {0};
    for (slong i = 0; i < all->count && !hit.found; i++) {
        const symbolic_series *a = &all->series[i];
        if (can_diverge(wanted, a)) {
            hit = lower_find_zero(wanted, first_seed(a));
            for (const symbolic_series *b = all->series; b < a && !hit.found; b++) {
                const number *gap = number_sub(wanted->K, a->exponent, b->exponent);
                hit = can_diverge(wanted, b) ? lower_find_zero(wanted, gap) : hit;
            }
        }
    }
    return hit;
}

static void check_singular_end(const symbolic_solution *all) {
    const request *wanted = all->wanted;
    field *K = wanted->K;
    diag *log = field_log(K);
    const int end = all->direction > 0 ? 0 : 1;
    const bool is_input = number_equal(K, all->centre, number_arf(K, wanted->rounded_ends[end]));
    if (wanted->solution->analytic ||
        !(is_input || number_equal(K, wanted->ends[end], all->centre))) {
        return;
    }
    log->where = wanted->domain_place;
    if (!is_input) {
        diag_fail(log, STATUS_CANNOT, "with run-time parameters, the singular end %s must be a %s",
                  number_text(K, all->centre), wanted->type->name);
        diag_remedy(log,
                    "shift the variable to put that end at 0, or keep the domain away from it");
    }
    const witness hit = find_change_of_lead(all);
    if (hit.found) {
        box_report_limit(wanted, hit, "another term decides the limit at the singular end");
        diag_fail(log, STATUS_CANNOT, "at %s another term decides the limit at the singular end",
                  hit.where);
        diag_remedy(log, "keep the ranges away from there, or the domain away from that end");
    }
}

/* Only an expansion at infinity serves an infinite end. */
static status check_infinite_ends(const symbolic_solution *all) {
    const request *wanted = all->wanted;
    diag *log = field_log(wanted->K);
    for (int side = 0; side < 2; side++) {
        if (wanted->ends[side] == NULL && !far_serves_end(all->far, side)) {
            log->where = wanted->domain_place;
            diag_fail(log, STATUS_CANNOT,
                      "with run-time parameters, the domain can reach %sinfinity only if the "
                      "solution is pinned down there",
                      side == 0 ? "-" : "");
            diag_remedy(log, "make that end finite%s",
                        wanted->formula_text != NULL
                            ? ""
                            : "; or say how the solution behaves there, with `point` and `leading` "
                              "or with `conditions`");
        }
    }
    return log->status;
}

static slong state_size_of(const equation *ode) {
    return ode->order + (equation_is_homogeneous(ode) ? 0 : 1);
}

static status parts_at_point(symbolic_solution *out, const request *wanted) {
    const local_solution *y = wanted->solution;
    diag *log = field_log(wanted->K);
    symbolic_series *series = POOL_NEW(field_pool(wanted->K), symbolic_series, y->part_count);
    *out = (symbolic_solution){.wanted = wanted,
                               .series = series,
                               .count = y->part_count,
                               .centre = y->basis.op.point,
                               .direction = y->basis.op.direction,
                               .state_size = state_size_of(y->basis.op.ode)};
    log->where = wanted->parameters_place;
    if (out->centre == NULL) {
        out->count = 0;
        out->far = far_open(wanted);
    }
    if (log->status != STATUS_OK || check_infinite_ends(out) != STATUS_OK || out->far != NULL) {
        return log->status;
    }
    for (slong i = 0; i < y->part_count && log->status == STATUS_OK; i++) {
        series[i] = series_at_point(wanted, &y->parts[i]);
    }
    if (log->status == STATUS_OK) {
        check_singular_end(out);
    } else if (wanted->open_conditions == NULL &&
               (out->regular = regular_start_find(wanted)) != NULL) {
        out->count = 0;
        diag_forgive(log);
    }
    return log->status;
}

status symbolic_at_point(symbolic_solution *out, const request *wanted) {
    if (wanted->solution == NULL) {
        return family_formula_start(out, wanted);
    }
    if (parts_at_point(out, wanted) == STATUS_OK && wanted->open_conditions != NULL) {
        out->multiples = multiples_open(wanted);
    }
    return field_status(wanted->K);
}

interval symbolic_origin(const request *wanted) {
    enum { FAR_BITS = 16 };
    const local_operator *op = &wanted->solution->basis.op;
    if (op->point != NULL) {
        return lower_range(wanted, op->point);
    }
    const bound near = bound_of(wanted->rounded_ends[op->direction < 0], ARF_RND_NEAR);
    const bound far = bound_max(bound_scale(bound_abs(near), 1), bound_2exp(FAR_BITS));
    return interval_point(op->direction > 0 ? far : bound_neg(far));
}

/* Of the highest derivative, less its zeros at the point and at singular ends, for x from the
 * point over the domain. */
static witness find_singular_point(const symbolic_solution *steps) {
    const request *wanted = steps->wanted;
    field *K = wanted->K;
    const local_operator *op = &wanted->solution->basis.op;
    const number *point = op->point != NULL ? op->point : number_si(K, 0);
    const poly shifted = poly_shift(K, ends_leading_without(steps), point);
    const number *t = number_sub(K, lower_symbol(wanted, INPUT_CENTRE), point);
    const poly unit =
        poly_mul_power(K, shifted, op->point != NULL ? -poly_valuation(K, shifted) : 0);
    algebra *code = algebra_new(field_pool(K), wanted, 0);
    const step_id id = lower_number(code, number_numerator(K, poly_evaluate(K, unit, t)));
    interval *box = box_declared(code);
    if (op->point == NULL) {
        box[INPUT_CENTRE] =
            interval_point(op->direction > 0 ? box[INPUT_CENTRE].low : box[INPUT_CENTRE].high);
    }
    box[INPUT_CENTRE] = interval_hull(box[INPUT_CENTRE], symbolic_origin(wanted));
    return box_search(code, id, AVOID_ZERO, box);
}

static status check_way(const symbolic_solution *steps) {
    const request *wanted = steps->wanted;
    field *K = wanted->K;
    diag *log = field_log(K);
    const witness hit = find_singular_point(steps);
    log->where = wanted->domain_place;
    if (hit.found) {
        box_report_limit(wanted, hit, "the equation is singular");
        diag_fail(log, STATUS_CANNOT, "the equation is singular at %s", hit.where);
        diag_remedy(log, "with run-time parameters, only `point` and the domain's ends may be "
                         "singular: keep the domain, and the way to it, clear of the others");
    }
    return log->status;
}

/* Seeds that are linear in the state: what the right-hand side adds gets its last entry. */
static void weigh_sources(symbolic_series *series, const request *wanted,
                          const local_basis *basis) {
    field *K = wanted->K;
    const recipe *alone = NULL;
    if (basis_recipes(&alone, basis, NULL, true) == 0) {
        return;
    }
    const slong order = basis->op.ode->order;
    const number *factor = lower_symbol(wanted, INPUT_PARAMETERS + wanted->parameter_count + order);
    const log_series added = series_terms(alone, series->seed_count - order);
    const number ***seeds = POOL_NEW(field_pool(K), const number **, 1);
    *seeds = number_vector(K, series->seed_count);
    for (slong n = 0; n < series->seed_count; n++) {
        const number *own = n >= order ? added.c[0][n - order] : number_si(K, 0);
        (*seeds)[n] =
            number_add(K, series->seeds[0][n], number_mul(K, own, number_add_si(K, factor, -1)));
    }
    series->seeds = (const number *const *const *)seeds;
}

status symbolic_at_centre(symbolic_solution *out, const request *wanted) {
    if (wanted->solution == NULL) {
        return family_formula_step(out, wanted);
    }
    field *K = wanted->K;
    const equation *ode = wanted->solution->basis.op.ode;
    symbolic_series *series = POOL_NEW(field_pool(K), symbolic_series, 1);
    local_basis *basis = POOL_NEW(field_pool(K), local_basis, 1);
    *out = (symbolic_solution){.wanted = wanted,
                               .series = series,
                               .count = 1,
                               .centre = lower_symbol(wanted, INPUT_CENTRE),
                               .direction = 1,
                               .state_size = state_size_of(ode),
                               .is_step = true};
    if (ends_find(out) != STATUS_OK) {
        return field_status(K);
    }
    if (convolution_is_needed_for_steps(ode)) {
        return convolution_at_centre(series, ends_short_of(out), ode);
    }
    if (check_way(out) != STATUS_OK || basis_at(basis, ode, out->centre, 1) != STATUS_OK) {
        return field_status(K);
    }
    const number **weights = number_vector(K, ode->order);
    const number *factorial = number_si(K, 1);
    for (slong k = 0; k < ode->order; k++) {
        const step_id input = INPUT_PARAMETERS + wanted->parameter_count + k;
        weights[k] = number_div(K, lower_symbol(wanted, input), factorial);
        factorial = number_mul_si(K, factorial, k + 1);
    }
    const recipe *how = NULL;
    if (basis_recipes(&how, basis, weights, true) == 1) {
        *series = symbolic_series_new(wanted, how);
    }
    if (field_status(K) == STATUS_OK) {
        weigh_sources(series, wanted, basis);
    }
    return field_status(K);
}
