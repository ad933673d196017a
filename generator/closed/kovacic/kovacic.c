/* The three cases in turn, so that the first degree found is the least. */
#include "closed/kovacic/kovacic.h"

static void fail_check(field *K) {
    diag_fail(field_log(K), STATUS_CANNOT, "the Riccati polynomial that was found fails its check");
    diag_remedy(field_log(K), "this is a fault in frobgen; please report the equation");
}

/* The roots of F solve w' = r - w^2 when F_x + (r - w^2)*F_w = -(n*w + phi)*F. Each power of w but
 * the lowest fixes one coefficient of F, and the lowest is the check. */
riccati kovacic_riccati(field *K, ratfun r, ratfun phi, slong n) {
    riccati F = {.degree = n};
    F.c[n] = ratfun_si(K, 1);
    for (slong i = n; i >= 0; i--) {
        ratfun sum = ratfun_add(K, ratfun_mul(K, phi, F.c[i]), ratfun_derivative(K, F.c[i]));
        if (i < n) {
            sum = ratfun_add(K, sum, ratfun_times(K, ratfun_mul(K, r, F.c[i + 1]), i + 1, 1));
        }
        if (i > 0) {
            F.c[i - 1] = ratfun_times(K, sum, -1, n - i + 1);
        } else if (!ratfun_is_zero(sum)) {
            fail_check(K);
        }
    }
    return F;
}

/* A monic p is odd*half^2, with `odd` square-free. */
static void split_square(poly *odd, poly *half, field *K, poly p) {
    *odd = *half = poly_constant(K, number_si(K, 1));
    if (p.length > 1 && field_ok(K)) {
        const poly repeated = poly_gcd(K, p, poly_derivative(K, p));
        split_square(odd, half, K, repeated);
        *half = poly_mul(K, *half, *odd);
        *odd = poly_quotient(K, poly_quotient(K, p, repeated), *odd);
    }
}

riccati_roots kovacic_quadratic_roots(field *K, const riccati *quadratic) {
    riccati_roots roots = {.mean = ratfun_times(K, quadratic->c[1], -1, 2)};
    const ratfun square = ratfun_sub(K, ratfun_mul(K, roots.mean, roots.mean), quadratic->c[0]);
    poly odd_top, half_top, odd_bottom, half_bottom;
    split_square(&odd_top, &half_top, K, poly_monic(K, square.top));
    split_square(&odd_bottom, &half_bottom, K, square.bottom);
    roots.radicand = scalar_positive(K, poly_mul(K, odd_top, odd_bottom));
    roots.scale = number_div(K, poly_lead(K, square.top), poly_lead(K, roots.radicand));
    roots.spread = ratfun_new(K, half_top, poly_mul(K, half_bottom, odd_bottom));
    return roots;
}

/* Takes u'/u for a product u of n solutions. Two of them may each have a rational w. */
static void accept(kovacic_verdict *verdict, field *K, ratfun phi, slong n) {
    verdict->minimal = kovacic_riccati(K, verdict->at.r, phi, n);
    if (n == 2) {
        const riccati_roots roots = kovacic_quadratic_roots(K, &verdict->minimal);
        if (roots.radicand.length == 1) {
            const ratfun offset = ratfun_scale(K, roots.spread, scalar_sqrt(K, roots.scale));
            accept(verdict, K, ratfun_add(K, roots.mean, offset), 1);
        }
    }
}

/* A product of n solutions that is itself rational. */
static ratfun invariant_of(field *K, const pole_list *at, const family_search *search) {
    ratfun u = ratfun_poly(K, search->P);
    for (slong i = 0; i < at->count - 1; i++) {
        slong power = 0;
        number_get_si(&power, search->picked[i].exponent);
        u = ratfun_mul(K, u, ratfun_pow(K, ratfun_poly(K, at->items[i].base), power));
    }
    return u;
}

/* The Hessian of u, as a binary form of degree n in two solutions. */
static ratfun hessian_of(field *K, ratfun r, ratfun u, slong n) {
    const ratfun slope = ratfun_derivative(K, u);
    const ratfun second =
        ratfun_sub(K, ratfun_derivative(K, slope), ratfun_times(K, ratfun_mul(K, r, u), n, 1));
    return ratfun_sub(K, ratfun_times(K, ratfun_mul(K, u, second), n, 1),
                      ratfun_times(K, ratfun_pow(K, slope, 2), n - 1, 1));
}

static const number *constant_of(field *K, ratfun a) {
    const number *value = ratfun_constant(K, a);
    if (value == NULL) {
        fail_check(K);
    }
    return value != NULL ? value : number_si(K, 1);
}

/* A quartic form F with Hessian g*F has 3*F*g'^2 + g^3 = a*g + b for constants a and b, and
 * F*(g - t) is the square of a quadratic form u when t^3 = a*t + b. Gives u'/u. */
static ratfun from_quartic(field *K, ratfun r, ratfun F) {
    const ratfun g = ratfun_div(K, hessian_of(K, r, F, 4), F), slope = ratfun_derivative(K, g);
    const ratfun left = ratfun_add(
        K, ratfun_times(K, ratfun_mul(K, F, ratfun_pow(K, slope, 2)), 3, 1), ratfun_pow(K, g, 3));
    const number *a = constant_of(K, ratfun_div(K, ratfun_derivative(K, left), slope));
    const number *b = constant_of(K, ratfun_sub(K, left, ratfun_scale(K, g, a)));
    const number *cubic[] = {number_neg(K, b), number_neg(K, a), number_si(K, 0), number_si(K, 1)};
    poly_power *factors = NULL;
    if (poly_factor(&factors, K, poly_new(K, cubic, 4)) == 0) {
        return g;
    }
    const number **roots = scalar_roots(K, factors[0].base);
    const number *t = roots[0];
    for (slong i = poly_degree(factors[0].base) - 1; i >= 0; i--) {
        t = number_test_real(K, roots[i]) == TRUTH_YES ? roots[i] : t;
    }
    const ratfun square = ratfun_mul(K, F, ratfun_sub(K, g, ratfun_number(K, t)));
    return ratfun_times(K, ratfun_log_derivative(K, square), 1, 2);
}

/* The tetrahedral sextic t, its Hessian H and their Jacobian J have J^2 + 64/5*H^3 = b*t^4 for a
 * constant b, and J + sqrt(b)*t^2 is the cube of a quartic form u. Gives u'/u. */
static ratfun from_sextic(field *K, ratfun r, ratfun t) {
    const ratfun H = hessian_of(K, r, t, 6);
    const ratfun J = ratfun_sub(K, ratfun_times(K, ratfun_mul(K, t, ratfun_derivative(K, H)), 6, 1),
                                ratfun_times(K, ratfun_mul(K, H, ratfun_derivative(K, t)), 8, 1));
    const ratfun left =
        ratfun_add(K, ratfun_pow(K, J, 2), ratfun_times(K, ratfun_pow(K, H, 3), 64, 5));
    const number *b = constant_of(K, ratfun_div(K, left, ratfun_pow(K, t, 4)));
    const ratfun cube = ratfun_add(K, J, ratfun_scale(K, ratfun_pow(K, t, 2), scalar_sqrt(K, b)));
    return ratfun_times(K, ratfun_log_derivative(K, cube), 1, 3);
}

/* Makes one search of the present case, unless a solution has been found. A search with index 1 and
 * n below 12 replaces the families that differ at conjugate poles. */
static void look_for(kovacic_verdict *verdict, field *K, slong n, slong index) {
    const pole_list *at = &verdict->at;
    const bool covers_conjugates = index == 1 && n < KOVACIC_MOST_DEGREE;
    if (verdict->minimal.degree > 0 || !field_ok(K) || (covers_conjugates && !at->has_conjugates)) {
        return;
    }
    kovacic_case *present = &verdict->cases[verdict->case_count - 1];
    family_search *search = &present->searches[present->search_count++];
    *search = search_families(K, at, n, index);
    search->covers_conjugates = covers_conjugates;
    if (!search->found) {
        return;
    }
    if (covers_conjugates && n > 2) {
        const ratfun u = invariant_of(K, at, search);
        accept(verdict, K, n == 4 ? from_quartic(K, at->r, u) : from_sextic(K, at->r, u), n - 2);
    } else {
        const ratfun rest = ratfun_log_derivative(K, ratfun_poly(K, search->P));
        accept(verdict, K, ratfun_add(K, search->theta, rest), n);
    }
}

static bool is_irregular(const pole *at) {
    return at->base.length > 0 ? at->order > 2 : at->order < 2;
}

static const pole *first_irregular(const pole_list *at, bool of_odd_order) {
    for (slong i = 0; i < at->count; i++) {
        if (is_irregular(&at->items[i]) && (!of_odd_order || at->items[i].order % 2 != 0)) {
            return &at->items[i];
        }
    }
    return NULL;
}

static bool has_branch(const pole_list *at) {
    bool found = false;
    for (slong i = 0; i < at->count - 1; i++) {
        const slong order = at->items[i].order;
        found = found || order == 2 || (order > 2 && order % 2 != 0);
    }
    return found;
}

/* A rotation of the tetrahedron, octahedron or icosahedron has order at most 5. */
static const pole *first_without_rotation(field *K, const pole_list *at) {
    for (slong i = 0; i < at->count; i++) {
        const number *difference = at->items[i].difference;
        bool has_finite_order = false;
        for (slong order = 3; difference != NULL && order <= 5; order++) {
            has_finite_order =
                has_finite_order || number_is_integer(NULL, K, number_mul_si(K, difference, order));
        }
        if (!has_finite_order) {
            return &at->items[i];
        }
    }
    return NULL;
}

/* Starts the next case, and returns whether its necessary conditions hold. */
static bool open_case(kovacic_verdict *verdict, field *K) {
    if (verdict->minimal.degree > 0 || !field_ok(K)) {
        return false;
    }
    const pole_list *at = &verdict->at;
    kovacic_case *next = &verdict->cases[verdict->case_count++];
    if (verdict->case_count == 2) {
        next->ruled_out_by = has_branch(at) ? OBSTACLE_NONE : OBSTACLE_NO_BRANCH;
        return next->ruled_out_by == OBSTACLE_NONE;
    }
    const bool first = verdict->case_count == 1;
    next->blamed = first_irregular(at, first);
    if (next->blamed != NULL) {
        next->ruled_out_by = first ? OBSTACLE_ODD_ORDER : OBSTACLE_IRREGULAR;
    } else if (!first) {
        next->blamed = first_without_rotation(K, at);
        next->ruled_out_by = next->blamed != NULL ? OBSTACLE_DIFFERENCE : OBSTACLE_NONE;
    }
    return next->ruled_out_by == OBSTACLE_NONE;
}

status kovacic_decide(kovacic_verdict *out, field *K, ratfun r, ratfun hint) {
    *out = (kovacic_verdict){.at = poles_of(K, r, hint)};
    if (open_case(out, K)) {
        look_for(out, K, 1, 0);
        look_for(out, K, 2, 1);
    }
    if (open_case(out, K)) {
        look_for(out, K, 2, 2);
        if (first_irregular(&out->at, false) == NULL) {
            look_for(out, K, 4, 1);
        }
    }
    if (open_case(out, K)) {
        look_for(out, K, 4, 3);
        look_for(out, K, 6, 1);
        look_for(out, K, 6, 2);
        look_for(out, K, 12, 1);
    }
    return field_status(K);
}

/* True when the orders of the poles rule out every case, and no parameter can change an order. */
bool kovacic_holds_for_all(field *K, const kovacic_verdict *verdict) {
    const ratfun r = verdict->at.r;
    bool holds = verdict->case_count == KOVACIC_CASE_COUNT &&
                 verdict->cases[0].ruled_out_by == OBSTACLE_ODD_ORDER &&
                 verdict->cases[1].ruled_out_by == OBSTACLE_NO_BRANCH &&
                 !poly_has_parameters(K, r.bottom) &&
                 !number_has_parameters(K, poly_lead(K, r.top));
    for (slong i = 0; holds && i < verdict->at.count - 1; i++) {
        holds = !poly_has_parameters(K, poly_remainder(K, r.top, verdict->at.items[i].base));
    }
    return holds;
}
