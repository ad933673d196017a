/* Coefficients built from exponentials, sines and cosines of multiples of one angle u are rational
 * in E = exp(u/2) or exp(I*u/2); so are powers of one linear function, whose log is then u. Each
 * candidate for t is rational in E too. It works if the equation in t, computed as one over the
 * rational functions of E, has coefficients that are rational in t. */
#include "closed/change.h"

#include "number/echelon.h"
#include "ode/wording.h"

/* No change is made past this order, or these degrees in E: of a coefficient as it is written, and
 * over the leading one. */
enum { CHANGE_ORDER_LIMIT = 4, WRITTEN_DEGREE_LIMIT = 256, CHANGE_DEGREE_LIMIT = 64 };

typedef struct {
    field *K;
    const number *rate; /* E = exp(rate*x + phase); NULL until an exponential has been seen */
    const number *phase;
    bool circular; /* a sine or cosine has been seen */
} exponential_variable;

static bool get_linear(poly *out, field *K, form f) {
    ratfun a;
    if (!form_get_ratfun(&a, K, f)) {
        return false;
    }
    *out = a.top;
    return a.top.length == 2 && a.bottom.length == 1;
}

/* Takes a root of E, if need be, so that exp(exponent) is a multiple of a whole power of E^2. */
static void refine(exponential_variable *E, form exponent) {
    field *K = E->K;
    poly line;
    if (!get_linear(&line, K, exponent)) {
        return;
    }
    if (E->rate == NULL) {
        E->rate = line.c[1];
        E->phase = line.c[0];
    }
    const number *ratio = number_div(K, line.c[1], number_mul_si(K, E->rate, 2));
    if (number_get_fmpq(NULL, ratio)) {
        E->rate = number_div(K, E->rate, number_denominator(K, ratio));
        E->phase = number_div(K, E->phase, number_denominator(K, ratio));
    }
}

static void survey(exponential_variable *E, form f) {
    for (slong i = 0; i < f.count; i++) {
        refine(E, f.terms[i].exponent);
        for (slong j = 0; j < f.terms[i].atom_count; j++) {
            const form_atom *atom = &f.terms[i].atoms[j];
            if (form_is_sinusoid(atom)) {
                E->circular = true;
                refine(E, form_scale(E->K, atom->inner, number_i(E->K)));
            } else {
                survey(E, atom->inner);
            }
        }
    }
}

static slong degree_of(ratfun a) {
    return FLINT_MAX(a.top.length, a.bottom.length) - 1;
}

/* Multiplies `product` by base^power; false unless that is rational and of a modest degree. */
static bool multiply_power(ratfun *product, field *K, ratfun base, const number *power) {
    slong n = 0;
    if (!number_get_si(&n, power) ||
        FLINT_ABS(n) > WRITTEN_DEGREE_LIMIT / FLINT_MAX(1, degree_of(base))) {
        return false;
    }
    *product = ratfun_mul(K, *product, ratfun_pow(K, base, n));
    return true;
}

static bool multiply_exponential(ratfun *product, const exponential_variable *E, form exponent) {
    field *K = E->K;
    poly line;
    if (!get_linear(&line, K, exponent)) {
        return exponent.count == 0;
    }
    const number *power = number_div(K, line.c[1], E->rate);
    if (!multiply_power(product, K, ratfun_variable(K), power)) {
        return false;
    }
    const number *shift = number_sub(K, line.c[0], number_mul(K, power, E->phase));
    *product = ratfun_scale(K, *product, number_apply(K, FUNCTION_EXP, shift));
    return true;
}

/* Whether f is a rational function of E; if so, it is stored in `out`. */
static bool in_exponential(ratfun *out, const exponential_variable *E, form f) {
    field *K = E->K;
    *out = ratfun_si(K, 0);
    for (slong i = 0; i < f.count && field_ok(K); i++) {
        const form_term *term = &f.terms[i];
        ratfun product = term->factor, base;
        if (degree_of(product) > 0 || !multiply_exponential(&product, E, term->exponent)) {
            return false;
        }
        for (slong j = 0; j < term->atom_count; j++) {
            form_atom atom = term->atoms[j];
            atom.power = number_si(K, 1);
            const form inner =
                form_is_sinusoid(&atom) ? form_exponential(K, form_of_atom(K, atom)) : atom.inner;
            if ((atom.kind != ATOM_BASE && !form_is_sinusoid(&atom)) ||
                !in_exponential(&base, E, inner) ||
                !multiply_power(&product, K, base, term->atoms[j].power)) {
                return false;
            }
        }
        *out = ratfun_add(K, *out, product);
    }
    return field_ok(K) && degree_of(*out) <= WRITTEN_DEGREE_LIMIT;
}

/* The equation with its leading coefficient 1, over the rational functions of E. */
typedef struct {
    const equation *ode;
    exponential_variable E;
    /* Unless this is zero, the variable of E is log(base), and a[i] multiplies base^i times the
     * i-th derivative in base. */
    form base;
    ratfun a[CHANGE_ORDER_LIMIT + 2]; /* then the right-hand side, or 0 if that is not rational */
} exponential_equation;

/* The first linear function that is raised to a power, or zero. */
static form linear_base(field *K, form f) {
    form base = {0};
    for (slong i = 0; i < f.count; i++) {
        for (slong j = 0; base.count == 0 && j < f.terms[i].atom_count; j++) {
            const form_atom *atom = &f.terms[i].atoms[j];
            poly line;
            if (atom->kind == ATOM_BASE) {
                base =
                    get_linear(&line, K, atom->inner) ? atom->inner : linear_base(K, atom->inner);
            }
        }
    }
    return base;
}

/* The coefficient of base^i times the i-th derivative in base, as a function of log(base). */
static form in_logarithm(field *K, form coefficient, form base, slong i) {
    const poly line = base.terms[0].factor.top;
    const form power = form_call(K, FUNCTION_EXP, form_variable(K));
    const form x =
        form_scale(K, form_sub(K, power, form_number(K, line.c[0])), number_inv(K, line.c[1]));
    const form scale = form_pow(K, form_scale(K, base, number_inv(K, line.c[1])), number_si(K, -i));
    const expr *tree = form_write(K, form_mul(K, coefficient, scale));
    return form_read(K, expr_substitute(K, tree, form_write(K, x)));
}

/* Divides the coefficients and the right-hand side by the leading coefficient. */
static void make_monic(ratfun *a, field *K, slong order) {
    const ratfun lead = a[order];
    for (slong i = 0; i <= order + 1; i++) {
        a[i] = ratfun_div(K, a[i], lead);
    }
}

static slong greatest_degree(const exponential_equation *from) {
    slong degree = 0;
    for (slong i = 0; i < from->ode->order; i++) {
        degree = FLINT_MAX(degree, degree_of(from->a[i]));
    }
    return degree;
}

static bool read_equation(exponential_equation *out, const form_equation *L) {
    field *K = L->ode->K;
    const slong order = L->ode->order;
    *out = (exponential_equation){.ode = L->ode, .E = {.K = K}};
    form *a = POOL_NEW(field_pool(K), form, order + 1);
    for (slong i = 0; i <= order && out->base.count == 0; i++) {
        out->base = linear_base(K, L->a[i]);
    }
    for (slong i = 0; i <= order; i++) {
        a[i] = out->base.count > 0 ? in_logarithm(K, L->a[i], out->base, i) : L->a[i];
    }
    if (a[order].count == 0) {
        return false;
    }
    /* A factor that all terms share need not be rational in E. */
    const form_term *first = a[order].terms;
    const form shared = form_of_term(K, (form_term){first->factor, first->exponent, NULL, 0});
    for (slong i = 0; i <= order; i++) {
        a[i] = form_div(K, a[i], shared);
        survey(&out->E, a[i]);
    }
    for (slong i = 0; i <= order; i++) {
        if (out->E.rate == NULL || !in_exponential(&out->a[i], &out->E, a[i])) {
            return false;
        }
    }
    const form right = out->base.count > 0 ? (form){0} : form_div(K, L->right, shared);
    if (!in_exponential(&out->a[order + 1], &out->E, right)) {
        out->a[order + 1] = ratfun_si(K, 0);
    }
    make_monic(out->a, K, order);
    return field_ok(K) && greatest_degree(out) <= CHANGE_DEGREE_LIMIT;
}

/* The same list as `a`, for derivatives in t = T(E). `row` holds the coefficients of one derivative
 * in x, and the chain rule gives the next. */
static ratfun *by_chain_rule(const exponential_equation *from, ratfun T) {
    field *K = from->E.K;
    const slong order = from->ode->order;
    const ratfun flow = ratfun_scale(K, ratfun_variable(K), from->E.rate);
    const ratfun slope = ratfun_mul(K, flow, ratfun_derivative(K, T));
    ratfun *sum = POOL_NEW(field_pool(K), ratfun, order + 2), row[CHANGE_ORDER_LIMIT + 1];
    for (slong j = 0; j <= order; j++) {
        sum[j] = j == 0 ? from->a[0] : ratfun_si(K, 0);
        row[j] = ratfun_si(K, j == 0 ? 1 : 0);
    }
    for (slong i = 1; i <= order && field_ok(K); i++) {
        for (slong j = i; j >= 0; j--) {
            const ratfun own = ratfun_sub(K, ratfun_mul(K, flow, ratfun_derivative(K, row[j])),
                                          ratfun_times(K, row[j], from->base.count * (i - 1), 1));
            row[j] = j > 0 ? ratfun_add(K, own, ratfun_mul(K, slope, row[j - 1])) : own;
            sum[j] = ratfun_add(K, sum[j], ratfun_mul(K, from->a[i], row[j]));
        }
    }
    sum[order + 1] = from->a[order + 1];
    make_monic(sum, K, order);
    return sum;
}

/* Whether f = R(T) for a rational R, which then takes f's place. If T = A/B and R has degree n, the
 * top and bottom of f are combinations of the A^k*B^(n - k). */
static bool decompose(ratfun *f, field *K, ratfun T) {
    if (degree_of(*f) % degree_of(T) != 0) {
        return false;
    }
    const slong n = degree_of(*f) / degree_of(T);
    echelon columns = {.K = K};
    for (slong k = 0; k <= n && field_ok(K); k++) {
        echelon_add(&columns, poly_mul(K, poly_pow(K, T.top, k), poly_pow(K, T.bottom, n - k)));
    }
    poly top, bottom;
    if (!echelon_solve(&top, &columns, f->top) || !echelon_solve(&bottom, &columns, f->bottom)) {
        return false;
    }
    *f = ratfun_new(K, top, bottom);
    return true;
}

static equation equation_in_t(const equation *ode, const ratfun *a) {
    field *K = ode->K;
    poly common = a[0].bottom, *polynomials = POOL_NEW(field_pool(K), poly, ode->order + 1);
    const expr **coefficients = POOL_NEW(field_pool(K), const expr *, ode->order + 1);
    for (slong i = 1; i <= ode->order; i++) {
        common = poly_lcm(K, common, a[i].bottom);
    }
    common = scalar_positive(K, common);
    const expr *zero = expr_si(K, 0), *left = zero;
    for (slong i = ode->order; i >= 0; i--) {
        polynomials[i] = poly_mul(K, a[i].top, poly_quotient(K, common, a[i].bottom));
        coefficients[i] = form_write_ratfun(K, ratfun_poly(K, polynomials[i]));
        left = expr_add(K, left, expr_mul(K, coefficients[i], expr_unknown(K, i)));
    }
    const char *t = wording_fresh_name(&(local_operator){.ode = ode}, "ts");
    return (equation){.K = K,
                      .written = {left, zero, ode->written.unknown, t},
                      .order = ode->order,
                      .coefficients = coefficients,
                      .polynomials = polynomials,
                      .right = zero};
}

typedef struct {
    variable_change *items;
    slong count;
} change_list;

static void insert(change_list *list, field *K, variable_change change) {
    variable_change *slot = POOL_APPEND(field_pool(K), list->items, list->count);
    for (; slot > list->items && slot[-1].rank > change.rank; slot--) {
        *slot = slot[-1];
    }
    *slot = change;
}

static void try_change(change_list *found, const exponential_equation *from, change_kind kind,
                       form angle, bool narrow) {
    field *K = from->E.K;
    ratfun T;
    if (!in_exponential(&T, &from->E, form_read(K, form_write(K, change_value(K, kind, angle))))) {
        return;
    }
    ratfun *a = by_chain_rule(from, T);
    for (slong i = 0; i < from->ode->order; i++) {
        if (!decompose(&a[i], K, T)) {
            return;
        }
    }
    if (from->base.count > 0) {
        angle =
            form_scale(K, form_call(K, FUNCTION_LOG, from->base), angle.terms[0].factor.top.c[1]);
    }
    const equation ode = equation_in_t(from->ode, a);
    const poly lead = ode.polynomials[ode.order];
    const slong points = lead.length - poly_gcd(K, lead, poly_derivative(K, lead)).length;
    ratfun right = a[ode.order + 1];
    right = decompose(&right, K, T) ? ratfun_mul(K, right, ratfun_poly(K, lead)) : ratfun_si(K, 0);
    if (field_ok(K)) {
        insert(found, K, (variable_change){kind, angle, ode, right, 2 * points + (narrow ? 1 : 0)});
    }
}

/* The greatest multiple of u in whose exponential the coefficients are rational. */
static form widest_angle(const exponential_equation *from) {
    field *K = from->E.K;
    ulong multiple = 0;
    for (slong i = 0; i < from->ode->order; i++) {
        multiple = n_gcd(multiple, (ulong)poly_deflation(K, from->a[i].top));
        multiple = n_gcd(multiple, (ulong)poly_deflation(K, from->a[i].bottom));
    }
    poly line = poly_linear(K, from->E.phase, from->E.rate);
    line = poly_scale(K, line, number_si(K, multiple == 0 ? 2 : (slong)multiple));
    line = from->E.circular ? poly_scale(K, line, number_i(K)) : line;
    return form_ratfun(
        K, ratfun_poly(K, scalar_looks_negative(K, line.c[1]) ? poly_neg(K, line) : line));
}

/* Solutions are real just right of t = 0. Where the angle 0 is singular, t = exp(-angle) puts the
 * positive angles on that side of it. */
static bool is_singular_at_zero(const exponential_equation *from) {
    field *K = from->E.K;
    bool singular = false;
    for (slong i = 0; i < from->ode->order; i++) {
        singular =
            singular || number_is_zero(K, poly_evaluate(K, from->a[i].bottom, number_si(K, 1)));
    }
    return singular;
}

/* Above order 2 the new equation must have constant coefficients, or be Euler's. That may take a
 * root of t, up to the order: y''' = y in t = exp(x) is rational in exp(3*x). */
static void try_roots(change_list *found, const exponential_equation *from, form angle) {
    field *K = from->E.K;
    const slong order = from->ode->order;
    for (slong k = 2; order > 2 && k <= order && greatest_degree(from) * k <= CHANGE_DEGREE_LIMIT;
         k++) {
        exponential_equation finer = *from;
        finer.E.rate = number_div_si(K, from->E.rate, k);
        finer.E.phase = number_div_si(K, from->E.phase, k);
        for (slong i = 0; i <= order + 1; i++) {
            finer.a[i] =
                (ratfun){poly_inflate(K, from->a[i].top, k), poly_inflate(K, from->a[i].bottom, k)};
        }
        try_change(found, &finer, CHANGE_EXP, form_scale(K, angle, number_ratio(K, 1, k)), false);
    }
}

static void try_changes(change_list *found, const exponential_equation *from) {
    field *K = from->E.K;
    const form whole = widest_angle(from), half = form_scale(K, whole, number_ratio(K, 1, 2));
    const form falling = form_sub(K, (form){0}, whole);
    const bool is_power = from->base.count > 0;
    if (from->E.circular) {
        if (!is_power) {
            try_change(found, from, CHANGE_COS, half, false);
            try_change(found, from, CHANGE_SIN, half, false);
            try_change(found, from, CHANGE_TAN, half, false);
            try_change(found, from, CHANGE_COS, whole, true);
            try_change(found, from, CHANGE_SIN, whole, true);
            try_change(found, from, CHANGE_SIN_SQUARED, half, true);
        }
        return;
    }
    if (!is_power && number_test_real(K, from->E.rate) == TRUTH_YES) {
        try_change(found, from, CHANGE_TANH, half, false);
        try_change(found, from, CHANGE_SINH, half, false);
        try_change(found, from, CHANGE_SINH, whole, false);
        try_change(found, from, CHANGE_SINH_SQUARED, half, true);
    }
    if (is_power || !is_singular_at_zero(from)) {
        try_change(found, from, CHANGE_EXP, whole, false);
    }
    if (!is_power || from->ode->order > 2) {
        try_change(found, from, CHANGE_EXP, falling, false);
    }
    try_roots(found, from, whole);
    try_roots(found, from, falling);
}

slong change_find(variable_change **changes, const form_equation *L) {
    field *K = L->ode->K;
    const bool was_ok = field_ok(K);
    change_list found = {0};
    exponential_equation from;
    if (L->ode->order <= CHANGE_ORDER_LIMIT && read_equation(&from, L)) {
        try_changes(&found, &from);
    }
    field_recover(K, was_ok);
    *changes = found.items;
    return found.count;
}
