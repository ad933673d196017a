/* Poses the equation as convolution.h has it, at the solution's point or at any centre, and refuses
 * what that cannot serve. */
#include "frobenius/solution.h"
#include "number/named.h"
#include "plan/family/analytic/convolution.h"
#include "plan/family/analytic/elementary.h"
#include "syntax/print.h"

/* The search for singular points leaves out this share of the way, next to a singular `point`. */
enum { UNSEARCHED_BITS = 8, CONVOLVED_EXPONENT_LIMIT = 64 };

bool convolution_is_needed(const local_operator *op) {
    bool is_needed = op->reach < 0;
    for (slong i = 0; i < op->right_count; i++) {
        is_needed = is_needed || !op->right[i].factor.is_polynomial;
    }
    return is_needed;
}

bool convolution_is_needed_for_steps(const equation *ode) {
    poly above;
    poly below;
    return ode->polynomials == NULL || !expr_get_rational(&above, &below, ode->K, ode->right) ||
           poly_degree(below) > 0;
}

static void check_elementary(const request *wanted, const expr *e) {
    diag *log = field_log(wanted->K);
    const expr *part = elementary_exception(e);
    if (part != NULL && part->kind == EXPR_NAMED) {
        diag_fail(
            log, STATUS_CANNOT,
            "with run-time parameters, the equation cannot hold a catalog function such as %s",
            part->named->name);
        diag_remedy(log, "fix the parameters with `constants`");
    } else if (part != NULL) {
        diag_fail(log, STATUS_CANNOT,
                  "with run-time parameters, the equation cannot hold a function of a root that is "
                  "0 at `point`");
        diag_remedy(log, "make that root the variable, or fix the parameters with `constants`");
    }
}

static void report(const request *wanted, flaw found) {
    diag *log = field_log(wanted->K);
    if (found.hit.found) {
        box_report_limit(wanted, found.hit, found.reason);
        diag_fail(log, STATUS_CANNOT, "the equation is %s at %s, where %s",
                  found.is_pole ? "singular" : "singular or not real", found.hit.where,
                  found.reason);
        diag_remedy(log,
                    "keep the ranges, the domain and the way to it from `point` clear of there");
    }
}

/* Whether each part of an analytic tree is so for all parameters, as it is for generic ones. */
static void check_at_point(const request *wanted, const expr *e) {
    field *K = wanted->K;
    if (e == NULL || !field_ok(K)) {
        return;
    }
    check_at_point(wanted, e->left);
    check_at_point(wanted, e->right);
    if (field_ok(K) && expr_has_parameters(K, e)) {
        const analytic part = {.tree =
                                   e->kind == EXPR_DIV ? expr_div(K, expr_si(K, 1), e->right) : e};
        report(wanted, lower_verify(wanted, poly_coefficient(K, analytic_taylor(K, &part, 1), 0)));
    }
}

/* A whole number, no less than 0 and than the real part of `value` anywhere in the ranges. */
static slong ceiling_of(const request *wanted, const number *value) {
    field *K = wanted->K;
    value = number_has_parameters(K, value) ? value : number_re(K, value);
    report(wanted, lower_verify(wanted, value));
    const bound high = lower_range(wanted, value).high;
    if (field_ok(K) && !bound_less(high, bound_si(CONVOLVED_EXPONENT_LIMIT))) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "where the equation is not rational, the exponents and their differences must "
                  "stay below the limit of %d",
                  CONVOLVED_EXPONENT_LIMIT);
        diag_remedy(field_log(K), "narrow the ranges");
    }
    return field_ok(K) ? bound_integer(bound_max(high, bound_si(0)), ARF_RND_CEIL) : 0;
}

static void bound_exponents(convolution *own, const request *wanted, const recipe *how) {
    field *K = wanted->K;
    local_basis basis;
    if (basis_of(&basis, how->op) != STATUS_OK) {
        return;
    }
    own->indicial = basis.indicial;
    own->lead = ceiling_of(wanted, how->exponent);
    const slong depth = ceiling_of(wanted, number_neg(K, how->exponent));
    own->lead = FLINT_MAX(own->lead, depth);
    for (slong i = 0; i < basis.count; i++) {
        const number *gap = number_sub(K, basis.monomials[i].exponent, how->exponent);
        const slong lag = ceiling_of(wanted, gap);
        own->lag = FLINT_MAX(own->lag, lag);
    }
}

const convolution *convolution_at_point(const request *wanted, const recipe *how) {
    field *K = wanted->K;
    convolution *own = POOL_NEW(field_pool(K), convolution, 1);
    own->order = how->op->ode->order;
    own->is_dense = how->op->reach < 0;
    own->source_weight = number_si(K, 1);
    for (slong i = 0; i <= own->order; i++) {
        own->p[i] = how->op->p[i].tree;
        own->E[i] = poly_monomial(K, number_si(K, 1), i);
        check_elementary(wanted, own->p[i]);
        check_at_point(wanted, own->p[i]);
    }
    check_at_point(wanted, expr_div(K, expr_si(K, 1), own->p[own->order]));
    for (slong i = 0; i < how->source_count; i++) {
        const forcing_term *term = how->sources[i].term;
        *POOL_APPEND(field_pool(K), own->sources, own->source_count) =
            (convolved_source){term->factor.tree, how->sources[i].offset, term->log_power};
        check_elementary(wanted, term->factor.tree);
        check_at_point(wanted, term->factor.tree);
    }
    bound_exponents(own, wanted, how);
    return field_ok(K) ? own : NULL;
}

witness convolution_find_pole(const request *wanted, const symbolic_series *series, slong n) {
    const convolution *own = series->convolved;
    if (own == NULL || n > own->lag) {
        return (witness){0};
    }
    const number *power = number_add_si(wanted->K, series->exponent, n);
    return lower_find_zero(wanted, poly_evaluate(wanted->K, own->indicial, power));
}

/* It only serves to name a singular point, so the search may give up: a step that came too near one
 * would say nothing. */
static void check_way(const request *wanted, const expr *e) {
    const local_operator *op = &wanted->solution->basis.op;
    const interval point = symbolic_origin(wanted);
    for (int side = 0; side < 2; side++) {
        if (op->point == NULL && op->direction == 2 * side - 1) {
            continue;
        }
        const bound goal = bound_of(wanted->rounded_ends[side], ARF_RND_NEAR);
        const bound near =
            op->point == NULL
                ? point.low
                : up_add(point.low, bound_scale(up_sub(goal, point.low), -UNSEARCHED_BITS));
        if (side == 0 ? bound_less(goal, point.low) : bound_less(point.high, goal)) {
            const interval way = interval_hull(interval_point(near), interval_point(goal));
            const flaw found = elementary_verify(wanted, e, way);
            report(wanted, found.hit.gave_up ? (flaw){0} : found);
        }
    }
}

/* `e` at centre + t. */
static const expr *about_centre(const request *wanted, const expr *e) {
    e = expr_lower(wanted->K, e);
    check_elementary(wanted, e);
    check_way(wanted, e);
    return expr_localize(wanted->K, e, lower_symbol(wanted, INPUT_CENTRE), 1);
}

/* Derivative i is t^-i * theta*(theta - 1)*...*(theta - i + 1). */
static convolution *step_convolution(const request *wanted, const equation *ode) {
    field *K = wanted->K;
    convolution *own = POOL_NEW(field_pool(K), convolution, 1);
    const slong order = own->order = ode->order;
    own->lag = order - 1;
    own->is_dense = ode->polynomials == NULL;
    for (slong i = 0; i <= order; i++) {
        const expr *lift = expr_pow_si(K, expr_variable(K), order - i);
        own->p[i] = expr_mul(K, lift, about_centre(wanted, ode->coefficients[i]));
        const poly last = poly_linear(K, number_si(K, 1 - i), number_si(K, 1));
        own->E[i] = i > 0 ? poly_mul(K, own->E[i - 1], last) : poly_constant(K, number_si(K, 1));
    }
    own->indicial = own->E[order];
    about_centre(wanted, expr_div(K, expr_si(K, 1), ode->coefficients[order]));
    own->source_weight = number_si(K, 0);
    if (!equation_is_homogeneous(ode)) {
        *POOL_APPEND(field_pool(K), own->sources, own->source_count) =
            (convolved_source){about_centre(wanted, ode->right), order, 0};
        own->source_weight =
            lower_symbol(wanted, INPUT_PARAMETERS + wanted->parameter_count + order);
    }
    return own;
}

status convolution_at_centre(symbolic_series *out, const request *wanted, const equation *ode) {
    field *K = wanted->K;
    field_log(K)->where = wanted->domain_place;
    const number ***seeds = POOL_NEW(field_pool(K), const number **, 1);
    *seeds = number_vector(K, ode->order);
    for (slong k = 0; k < ode->order; k++) {
        const number *entry = lower_symbol(wanted, INPUT_PARAMETERS + wanted->parameter_count + k);
        (*seeds)[k] = number_div(K, entry, falling_factorial(K, k, k));
    }
    *out = (symbolic_series){.weight = number_si(K, 1),
                             .exponent = number_si(K, 0),
                             .seeds = (const number *const *const *)seeds,
                             .seed_count = ode->order,
                             .log_count = 1,
                             .convolved = step_convolution(wanted, ode)};
    return field_status(K);
}
