/* Derives a formula's equation, pins the solution down, and walks outward from there. The formula's
 * parts are analytic between its breakpoints; at each that the domain passes, the expansions on the
 * two sides must be those of one analytic function. */
#include "formula/derived.h"

#include "formula/ring.h"
#include "formula/weights.h"
#include "frobenius/solution.h"
#include "number/local.h"
#include "number/named.h"
#include "number/ration.h"
#include "ode/eliminate.h"

/* Past these, enclosing the formula from its parts is quicker. */
enum { MOST_PRODUCTS = 6, HIGHEST_LEADING_DEGREE = 24, MOST_BREAKPOINTS = 16 };
/* Steps of exact arithmetic. The parts serve any real formula on a finite domain. */
enum { SHORT_RATION = 300000000, LONG_RATION = 1500000000 };

typedef struct {
    field *K;
    const formula_request *wanted;
    ring R;
    const equation *ode;
    const number **breakpoints; /* real, in no order */
    slong breakpoint_count;
    poly solved;            /* they are its real roots */
    const number *reach[2]; /* where the walk stopped, leftward and rightward; NULL for infinity */
    known_weights *known;
    slong known_count;
} deriver;

/* The products of atoms that are the unknowns of the first-order system. */
typedef struct {
    ring_term items[MOST_PRODUCTS];
    slong count;
    bool holds_one; /* 1 is among them, so that there is no right-hand side */
} product_list;

/* `a` in terms of the products, to which it adds those that are new. */
static combination combination_of(product_list *products, const ring *R, ring_element a) {
    field *K = R->K;
    const ring_term one = {.coefficient = ratfun_si(K, 1)};
    const expr **u = POOL_NEW(field_pool(K), const expr *, MOST_PRODUCTS);
    combination out = {.u = u};
    for (slong k = 0; k < a.count; k++) {
        const ring_term *own = &a.terms[k];
        const expr *top = expr_from_poly(K, own->coefficient.top);
        const expr *coefficient = expr_div(K, top, expr_from_poly(K, own->coefficient.bottom));
        slong i = 0;
        while (i < products->count && !ring_terms_alike(R, &products->items[i], own)) {
            i++;
        }
        if (!products->holds_one && ring_terms_alike(R, own, &one)) {
            out.v = coefficient;
        } else if (i == MOST_PRODUCTS) {
            ring_give_up(K, "its derivatives have too many terms");
        } else {
            products->items[i] = *own;
            products->items[i].coefficient = one.coefficient;
            products->count = FLINT_MAX(products->count, i + 1);
            u[i] = coefficient;
        }
    }
    return out;
}

static bool find_equation(deriver *d, bool is_homogeneous) {
    field *K = d->K;
    product_list products = {.holds_one = is_homogeneous};
    const combination whole = combination_of(&products, &d->R, ring_read(&d->R, d->wanted->tree));
    combination slopes[MOST_PRODUCTS];
    for (slong i = 0; i < products.count && field_ok(K); i++) {
        const ring_element slope = ring_derivative(&d->R, (ring_element){&products.items[i], 1});
        slopes[i] = combination_of(&products, &d->R, slope);
    }
    const first_order_system system = {slopes, products.count, d->wanted->variable};
    elimination *found = POOL_NEW(field_pool(K), elimination, 1);
    if (!field_ok(K) || eliminate(found, K, &system, whole, d->wanted->unknown) != STATUS_OK) {
        return false;
    }
    const equation *ode = d->ode = &found->ode;
    return (ode->polynomials != NULL &&
            poly_degree(ode->polynomials[ode->order]) <= HIGHEST_LEADING_DEGREE) ||
           ring_give_up(K, "its equation is too large");
}

static bool is_breakpoint(const deriver *d, const number *x) {
    for (slong i = 0; i < d->breakpoint_count; i++) {
        if (number_equal(d->K, d->breakpoints[i], x)) {
            return true;
        }
    }
    return false;
}

static bool is_power_or_log(const expr *e) {
    return e->kind == EXPR_POW || (e->kind == EXPR_CALL && e->function == FUNCTION_LOG);
}

static poly conjugate_of(field *K, poly p) {
    const number **c = number_vector(K, p.length);
    for (slong k = 0; k < p.length; k++) {
        c[k] = number_conj(K, p.c[k]);
    }
    return poly_new(K, c, p.length);
}

/* For a power or log of a rational function that is not real: a polynomial that is 0 wherever that
 * function is real, and so wherever it meets the branch cut. For any other tree, zero. */
static poly crossings_of(field *K, const expr *e) {
    poly top = {0}, bottom = {0};
    if (e == NULL || !is_power_or_log(e) || !expr_get_rational(&top, &bottom, K, e->left)) {
        return (poly){0};
    }
    const poly product = poly_mul(K, top, conjugate_of(K, bottom));
    return poly_sub(K, product, conjugate_of(K, product));
}

static void add_real_roots(deriver *d, poly p) {
    field *K = d->K;
    const poly fresh = p.length > 1 ? poly_coprime_part(K, p, d->solved) : p;
    poly_root *roots = NULL;
    if (fresh.length <= 1 || !field_ok(K)) {
        return;
    }
    d->solved = poly_mul(K, d->solved, fresh);
    const slong count = poly_roots(&roots, K, fresh);
    for (slong k = 0; k < count && field_ok(K); k++) {
        if (number_is_real(K, roots[k].value)) {
            *POOL_APPEND(field_pool(K), d->breakpoints, d->breakpoint_count) = roots[k].value;
        }
    }
}

static bool find_breakpoints(deriver *d) {
    field *K = d->K;
    d->solved = poly_constant(K, number_si(K, 1));
    for (slong i = 0; i < d->R.divisor_count; i++) {
        add_real_roots(d, d->R.divisors[i]);
    }
    for (slong i = 0; i < d->R.atom_count; i++) {
        add_real_roots(d, crossings_of(K, d->R.atoms[i].tree));
    }
    return field_ok(K) && d->breakpoint_count <= MOST_BREAKPOINTS;
}

/* NULL if there is none. */
static const number *next_breakpoint(const deriver *d, const number *from, int direction) {
    const number *next = NULL;
    for (slong i = 0; i < d->breakpoint_count; i++) {
        const number *x = d->breakpoints[i];
        if (number_compare(d->K, x, from) == direction &&
            (next == NULL || number_compare(d->K, next, x) == direction)) {
            next = x;
        }
    }
    return next;
}

bool derived_has_real_numbers(field *K, const expr *e) {
    return e == NULL ||
           ((e->kind != EXPR_NUMBER || number_is_real(K, e->value)) &&
            derived_has_real_numbers(K, e->left) && derived_has_real_numbers(K, e->right));
}

/* Whether each part that has a branch cut is off it at x, and so as far as the breakpoints on
 * either side: its argument does not meet the cut there, or pass a singular point. */
static bool is_off_cuts(const deriver *d, const number *x) {
    field *K = d->K;
    for (slong i = 0; i < d->R.atom_count && field_ok(K); i++) {
        const expr *e = d->R.atoms[i].tree;
        if (e == NULL || crossings_of(K, e).length > 0) {
            continue;
        }
        if (!derived_has_real_numbers(K, e->left) ||
            (is_power_or_log(e) && number_sign(K, expr_evaluate(K, e->left, x)) <= 0)) {
            ring_give_up(K, "a part of it is not real");
        } else if (e->kind == EXPR_NAMED && !e->named->is_entire) {
            expr_evaluate(K, e, x);
        }
    }
    return field_ok(K);
}

/* A number short of the next breakpoint; NULL, after a failure, if the parts are not real there. */
static const number *step_from(const deriver *d, const number *from, int direction) {
    field *K = d->K;
    const number *next = next_breakpoint(d, from, direction);
    const number *x = next != NULL ? number_div_si(K, number_add(K, from, next), 2)
                                   : number_add_si(K, from, direction);
    return field_ok(K) && is_off_cuts(d, x) ? x : NULL;
}

/* The formula's expansion at a place, from one side. */
typedef struct {
    formal_basis *formal;
    known_weights at;
} side_view;

/* `inside` is from step_from. The weights are NULL after a failure. */
static side_view view_of(const deriver *d, const number *point, int direction,
                         const number *inside) {
    side_view view = {POOL_NEW(field_pool(d->K), formal_basis, 1), {point, direction, NULL}};
    if (inside != NULL && formal_at(view.formal, d->ode, point, direction) == STATUS_OK) {
        const number *const *weights = formula_weights(view.formal, d->wanted->tree, inside);
        view.at.weights = field_ok(d->K) ? weights : NULL;
    }
    return view;
}

/* Whether the weights fix the solution, by series that converge. */
static bool is_complete(const deriver *d, side_view view) {
    bool is_all_known = view.at.weights != NULL && !formal_is_asymptotic(view.formal);
    for (slong i = 0; is_all_known && i < d->ode->order; i++) {
        is_all_known = view.at.weights[i] != NULL;
    }
    return is_all_known || ring_give_up(d->K, "its expansion does not fix a solution");
}

/* Whether the formula on the far side of a breakpoint continues what it is on the near side. */
static bool continues(const deriver *d, side_view near) {
    field *K = d->K;
    if (!is_complete(d, near) || !known_is_analytic(&near.formal->blocks->basis, near.at.weights)) {
        return ring_give_up(K, "it is not analytic");
    }
    const int direction = -near.at.direction;
    const side_view far =
        view_of(d, near.at.point, direction, step_from(d, near.at.point, direction));
    const number *const *turned = known_turned(&near.formal->blocks->basis, near.at.weights);
    bool is_same = far.at.weights != NULL && is_complete(d, far);
    for (slong i = 0; is_same && i < d->ode->order; i++) {
        is_same = number_equal(K, far.at.weights[i], turned[i]);
    }
    return (is_same && field_ok(K)) || ring_give_up(K, "its two sides differ");
}

/* Whether the domain goes on past x. An end that rounds as a breakpoint does stands for it. */
static bool domain_passes(const deriver *d, const number *x, int direction) {
    const formula_request *wanted = d->wanted;
    const int end = direction > 0;
    return wanted->ends[end] == NULL ||
           (number_compare(d->K, wanted->ends[end], x) == direction &&
            (!is_breakpoint(d, x) ||
             end_relation_to(d->K, x, wanted->ends, wanted->rounded, end) == END_APART));
}

/* Whether an end lies past x, as it is written or as it is rounded to an input. */
static bool input_passes(const deriver *d, const number *x, int direction) {
    const rounded_end *rounded = d->wanted->rounded;
    const number *end = d->wanted->ends[direction > 0];
    return end == NULL || number_compare(d->K, end, x) == direction ||
           (rounded != NULL && number_compare(d->K, rounded[direction > 0].input, x) == direction);
}

/* The planner may serve the mirror image of the domain, if the function is even or odd. */
static bool is_worth_passing(const deriver *d, const number *x, int direction) {
    return input_passes(d, x, direction) || domain_passes(d, number_neg(d->K, x), -direction);
}

/* Notes the weights at each breakpoint and at infinity, as far as the formula is one analytic
 * function. Returns whether that takes in the domain on this side. */
static bool walk(deriver *d, side_view start, int direction) {
    field *K = d->K;
    const number *from = start.at.point;
    field_attempt trial;
    attempt_begin(&trial, K);
    bool goes_on = direction == start.at.direction || !is_breakpoint(d, from) ||
                   (is_worth_passing(d, from, direction) && continues(d, start));
    while (goes_on) {
        const number *inside = step_from(d, from, direction);
        if (inside == NULL) {
            break;
        }
        from = next_breakpoint(d, from, direction);
        const side_view near = view_of(d, from, from != NULL ? -direction : direction, inside);
        if (near.at.weights != NULL) {
            *POOL_APPEND(field_pool(K), d->known, d->known_count) = near.at;
        }
        goes_on = from != NULL && is_worth_passing(d, from, direction) && continues(d, near);
    }
    attempt_end(&trial, K);
    d->reach[direction > 0] = from;
    const bool is_cut_short = from != NULL && domain_passes(d, from, direction);
    if (is_cut_short && d->wanted->obstacle != NULL && domain_passes(d, from, -direction) &&
        is_breakpoint(d, from)) {
        *d->wanted->obstacle = from;
    }
    return !is_cut_short;
}

/* An input that passes a singular point gives the limit there. But one that passes a point where
 * the solution is analytic gives its own value, which must then be the formula's. */
static bool serves_domain(const deriver *d, const local_solution *y) {
    domain_end ends[2];
    enclosure *opened = enclosure_open(d->K, y, d->wanted->ends);
    bool serves = enclosure_check_domain(ends, opened, d->wanted->rounded) == STATUS_OK;
    for (int end = 0; end < 2 && serves; end++) {
        serves = !ends[end].analytic || d->reach[end] == NULL ||
                 !input_passes(d, d->reach[end], 2 * end - 1);
    }
    return serves;
}

static const local_solution *pin_at(deriver *d, const number *point) {
    const formula_request *wanted = d->wanted;
    const int direction = domain_passes(d, point, 1) ? 1 : -1;
    const side_view start = view_of(d, point, direction, step_from(d, point, direction));
    d->known = NULL;
    d->known_count = 0;
    if (!is_complete(d, start) || !walk(d, start, direction) || !walk(d, start, -direction)) {
        return NULL;
    }
    const conditions given = {.point = point,
                              .ends = {wanted->ends[0], wanted->ends[1]},
                              .weights = start.at.weights,
                              .known = {d->known, d->known_count},
                              .direction = direction,
                              .is_complex = wanted->is_complex};
    const local_solution *y = solution_pin(d->ode, &given);
    return y != NULL && serves_domain(d, y) ? y : NULL;
}

/* The points to try, best first; returns their count. Series are simplest at 0, so that is taken
 * even if it is a little outside the domain, unless the middle would let one series reach farther.
 */
static slong list_points(const number *points[3], const deriver *d) {
    field *K = d->K;
    const number *const *ends = d->wanted->ends;
    const bool is_above = ends[0] != NULL && number_sign(K, ends[0]) > 0;
    const bool is_below = ends[1] != NULL && number_sign(K, ends[1]) < 0;
    const number *nearest = is_above ? ends[0] : is_below ? ends[1] : number_si(K, 0);
    const int direction = is_below || (ends[1] != NULL && number_sign(K, ends[1]) == 0) ? -1 : 1;
    slong count = 0;
    if (d->wanted->is_one_series && (is_above || is_below) && ends[0] != NULL && ends[1] != NULL) {
        const int end = is_breakpoint(d, ends[1]);
        points[count++] = is_breakpoint(d, ends[end])
                              ? ends[end]
                              : number_div_si(K, number_add(K, ends[0], ends[1]), 2);
    } else if (number_compare(K, number_mul_si(K, nearest, direction), number_si(K, 1)) <= 0) {
        points[count++] = number_si(K, 0);
    }
    if (is_above || is_below) {
        points[count++] = nearest;
    }
    const number *inner = number_add_si(K, nearest, direction), *far = ends[direction > 0];
    const bool is_inside = far == NULL || number_compare(K, far, inner) == direction;
    points[count++] = is_inside ? inner : number_div_si(K, number_add(K, nearest, far), 2);
    return count;
}

const local_solution *derived_solution(field *K, const formula_request *wanted) {
    deriver d = {.K = K, .wanted = wanted, .R = {.K = K}};
    const number *points[3] = {NULL};
    const bool has_other_route =
        wanted->ends[0] != NULL && wanted->ends[1] != NULL && !wanted->is_complex;
    field_ration ration;
    ration_begin(&ration, K, has_other_route ? SHORT_RATION : LONG_RATION);
    const slong count =
        find_equation(&d, false) && find_breakpoints(&d) ? list_points(points, &d) : 0;
    const local_solution *y = NULL;
    for (slong i = 0; y == NULL && i < count && field_ok(K); i++) {
        field_attempt trial;
        attempt_begin(&trial, K);
        y = pin_at(&d, points[i]);
        y = attempt_end(&trial, K) ? y : NULL;
    }
    return ration_end(&ration, K) ? y : NULL;
}

/* Whether `e` has at most poles in the domain, apart from powers of x at an end at 0. */
static bool is_meromorphic(field *K, const expr *e, const number *low) {
    if (e == NULL || e->is_rational) {
        return true;
    }
    if (e->kind == EXPR_CALL) {
        poly argument = {0};
        return (e->function == FUNCTION_EXP || e->function == FUNCTION_SIN ||
                e->function == FUNCTION_COS) &&
               local_get_polynomial(&argument, K, e->left);
    }
    if (e->kind == EXPR_POW && !number_is_plainly_integer(e->right->value)) {
        return e->left->kind == EXPR_VARIABLE && low != NULL && number_sign(K, low) >= 0;
    }
    return e->kind != EXPR_NAMED && is_meromorphic(K, e->left, low) &&
           is_meromorphic(K, e->right, low);
}

/* formula_weights takes no exponent with parameters, and `leading` no sum of unlike exponentials.
 */
static const local_solution *pin_at_infinity(const deriver *d) {
    const number *const *ends = d->wanted->ends;
    const int direction = ends[1] == NULL ? 1 : -1;
    field_attempt trial;
    attempt_begin(&trial, d->K);
    const side_view far = view_of(d, NULL, direction, number_si(d->K, direction));
    bool is_known = attempt_end(&trial, d->K) && far.at.weights != NULL;
    for (slong i = 0; is_known && i < d->ode->order; i++) {
        is_known = far.at.weights[i] != NULL;
    }
    const conditions given = {.ends = {ends[0], ends[1]},
                              .weights = is_known ? far.at.weights : NULL,
                              .leading = is_known ? NULL : d->wanted->tree,
                              .leading_context.is_complete = true,
                              .at_minus_infinity = direction < 0,
                              .direction = direction,
                              .keeps_parameters = true};
    return solution_pin(d->ode, &given);
}

const local_solution *derived_at_infinity(field *K, const formula_request *wanted) {
    deriver d = {.K = K, .wanted = wanted, .R = {.K = K}};
    field_ration ration;
    ration_begin(&ration, K, SHORT_RATION);
    const bool has_equation = derived_has_real_numbers(K, wanted->tree) &&
                              is_meromorphic(K, expr_lower(K, wanted->tree), wanted->ends[0]) &&
                              find_equation(&d, true);
    const local_solution *y = has_equation ? pin_at_infinity(&d) : NULL;
    return ration_end(&ration, K) ? y : NULL;
}
