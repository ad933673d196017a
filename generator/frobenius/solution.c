/* Pins one solution down, and finds what holds for it exactly. */
#include "frobenius/solution.h"

#include "frobenius/notation.h"

static const char *parameter_in(field *K, const expr *e) {
    const char *const *names = NULL;
    if (e == NULL || !expr_has_parameters(K, e)) {
        return NULL;
    }
    if (e->kind == EXPR_NUMBER) {
        return number_parameters(&names, K, e->value) > 0 ? names[0] : NULL;
    }
    return expr_has_parameters(K, e->left) ? parameter_in(K, e->left) : parameter_in(K, e->right);
}

static void refuse_parameters(field *K, const expr *e, place where) {
    const char *name = parameter_in(K, e);
    if (name != NULL) {
        field_log(K)->where = where;
        diag_fail(field_log(K), STATUS_BAD_INPUT, "%s has no value", name);
        diag_remedy(field_log(K), "give it one, as in `constants = { %s = 1 }`", name);
    }
}

static void check_closed(const equation *ode, const conditions *given) {
    field *K = ode->K;
    for (slong i = 0; i <= ode->order; i++) {
        refuse_parameters(K, ode->coefficients[i], given->equation_place);
    }
    refuse_parameters(K, ode->right, given->equation_place);
    refuse_parameters(K, given->leading, given->start_place);
    for (slong i = 0; given->leading == NULL && i < given->initial_count; i++) {
        refuse_parameters(K, expr_number(K, given->initial[i]), given->start_place);
    }
}

static status check_numbers(const equation *ode, const conditions *given) {
    field *K = ode->K;
    if (!given->keeps_parameters) {
        check_closed(ode, given);
    }
    if (given->point != NULL) {
        refuse_parameters(K, expr_number(K, given->point), given->point_place);
        field_log(K)->where = given->point_place;
        if (!number_is_real(K, given->point)) {
            diag_fail(field_log(K), STATUS_BAD_INPUT, "the point %s is not real",
                      number_text(K, given->point));
            diag_remedy(field_log(K), "give a real number, or \"infinity\"");
        }
    }
    return field_status(K);
}

/* The sign of an end of the domain minus x. */
static int compare_end(field *K, const conditions *given, int end, const number *x) {
    return given->ends[end] != NULL ? number_compare(K, given->ends[end], x) : 2 * end - 1;
}

static int direction_to_domain(field *K, const conditions *given) {
    const number *divide = given->point != NULL ? given->point : number_si(K, 0);
    const bool to_the_left =
        compare_end(K, given, 1, divide) <= 0 && compare_end(K, given, 0, divide) < 0;
    return to_the_left ? -1 : 1;
}

static bool domain_surrounds_point(field *K, const conditions *given) {
    return given->point != NULL && compare_end(K, given, 0, given->point) < 0 &&
           compare_end(K, given, 1, given->point) > 0;
}

static status open_side(formal_basis *formal, const equation *ode, const conditions *given) {
    diag *log = field_log(ode->K);
    log->where = given->domain_place;
    const int direction = given->weights != NULL     ? given->direction
                          : given->at_minus_infinity ? -1
                                                     : direction_to_domain(ode->K, given);
    log->where = given->point_place;
    if (formal_at(formal, ode, given->point, direction) != STATUS_OK ||
        !formal_is_asymptotic(formal)) {
        return log->status;
    }
    if (given->keeps_parameters && given->point != NULL) {
        diag_fail(log, STATUS_CANNOT,
                  "a solution with run-time parameters cannot be pinned down at %s, where its "
                  "expansion is only asymptotic",
                  wording_place(&formal->op, NOTATION_PLAIN));
        return diag_remedy(log, "give each parameter a value in `constants`, or pin it down at an "
                                "ordinary or regular singular point");
    }
    const bool turns = given->weights == NULL && given->point == NULL && direction < 0 &&
                       !given->at_minus_infinity;
    return turns ? formal_at(formal, ode, NULL, 1) : STATUS_OK;
}

/* The start of a remedy for a solution that should be real. */
static const char *complex_remedy(field *K, const conditions *given) {
    return given->complex_type == NULL
               ? ""
               : pool_format(field_pool(K), "for a complex solution, give type = \"%s\"; or else ",
                             given->complex_type);
}

static bool has_named(const equation *ode) {
    bool found = ode->right->has_named;
    for (slong i = 0; i <= ode->order; i++) {
        found = found || ode->coefficients[i]->has_named;
    }
    return found;
}

static status open_basis(formal_basis *formal, const equation *ode, const conditions *given) {
    diag *log = field_log(ode->K);
    if (open_side(formal, ode, given) != STATUS_OK) {
        return log->status;
    }
    const int direction = formal->op.direction;
    log->where = given->equation_place;
    if (!given->is_complex && !operator_is_real(&formal->op)) {
        diag_fail(log, STATUS_BAD_INPUT, "the equation is not real %s %s",
                  given->point == NULL ? "near"
                                       : (direction > 0 ? "to the right of" : "to the left of"),
                  wording_place(&formal->op, NOTATION_PLAIN));
        diag_remedy(
            log, "%swrite it without I, and with roots and logs of positive values only%s",
            complex_remedy(ode->K, given),
            given->keeps_parameters
                ? "; for a root or log of a run-time parameter, make that itself the parameter"
            : has_named(ode) ? "; keep each catalog function within its domain"
                             : "");
    }
    return log->status;
}

/* The derivatives below the order have limits when the right-hand side is integrable. */
static bool takes_initial_values(const local_operator *op) {
    field *K = op->ode->K;
    bool takes = op->point != NULL && op->kind == POINT_ORDINARY;
    for (slong i = 0; takes && i < op->right_count; i++) {
        takes = number_sign(K, number_add_si(K, op->right[i].exponent, 1 - op->ode->order)) > 0;
    }
    return takes;
}

static const number *const *initial_weights(const formal_basis *formal, const conditions *given) {
    const bool is_asymptotic = formal_is_asymptotic(formal);
    const local_basis *basis = &formal->blocks->basis;
    const local_operator *op = &basis->op;
    field *K = op->ode->K;
    diag *log = field_log(K);
    const slong order = op->ode->order;
    const number **weights = number_vector(K, order);
    if (is_asymptotic || !takes_initial_values(op)) {
        diag_fail(log, STATUS_BAD_INPUT, "`initial` needs a finite ordinary point, and %s is %s",
                  wording_place(op, NOTATION_PLAIN),
                  op->point == NULL ? "not finite" : "a singular point");
        diag_remedy(log, "say with `leading` how the solution starts; %s%s",
                    is_asymptotic ? "" : "the exponents there are ",
                    is_asymptotic ? notation_choices(formal)
                                  : notation_exponents(basis, NOTATION_PLAIN));
        return weights;
    }
    if (given->initial_count != order) {
        diag_fail(log, STATUS_BAD_INPUT,
                  "an equation of order %ld needs %ld initial value%s, and there %s %ld",
                  (long)order, (long)order, order == 1 ? "" : "s",
                  given->initial_count == 1 ? "is" : "are", (long)given->initial_count);
        text list = text_new(field_pool(K));
        for (slong k = 0; k < order; k++) {
            text_format(&list, "%s%s", k > 0 ? ", " : "",
                        wording_expr(op->ode, expr_unknown(K, k), NOTATION_PLAIN));
        }
        diag_remedy(log, "give { %s } at %s", list.data, wording_place(op, NOTATION_PLAIN));
        return weights;
    }
    const number *scale = number_si(K, 1);
    for (slong k = 0; k < order; k++) {
        weights[k] = number_mul(K, given->initial[k], scale);
        scale = number_div_si(K, scale, op->direction * (k + 1));
    }
    return weights;
}

/* The real part of a monomial, but for a constant factor. */
static const char *real_form_text(const local_operator *op, const monomial *m) {
    field *K = op->ode->K;
    const expr *t = wording_local_variable(op);
    const number *exponent = number_div_si(K, m->exponent, op->root);
    const exponential_part part = operator_exponential(op);
    const number *minus_i = number_neg(K, number_i(K));
    exponential_part phase = exponential_re(K, exponential_scale(K, part, minus_i));
    const number *rate = number_im(K, exponent);
    const number *first = phase.Q.length > 0 ? poly_lead(K, phase.Q) : rate;
    const number *sign = number_si(K, number_order(K, first, number_si(K, 0)) < 0 ? -1 : 1);
    phase = exponential_scale(K, phase, sign);
    const expr *angle = expr_number(K, number_mul(K, rate, sign));
    angle = expr_mul(K, angle, expr_call(K, FUNCTION_LOG, t));
    angle = expr_add(K, wording_part(op, phase), angle);
    const exponential_part growth = exponential_re(K, part);
    const expr *size = notation_size(op, growth, number_re(K, exponent));
    size = expr_mul(K, size, notation_monomial(K, t, number_si(K, 0), m->log_power));
    return wording_expr(op->ode, expr_mul(K, size, expr_call(K, FUNCTION_COS, angle)),
                        NOTATION_PLAIN);
}

/* With a real equation, the solution is real when conjugate monomials have conjugate weights. */
static void check_real(const formal_basis *formal, const number *const *weights,
                       const conditions *given) {
    field *K = formal->op.ode->K;
    for (slong i = 0; i < formal->op.ode->order && field_status(K) == STATUS_OK; i++) {
        if (number_test_zero(K, weights[i]) == TRUTH_YES) {
            continue;
        }
        const slong twin = formal_conjugate(formal, i);
        if (twin >= 0 && number_equal(K, weights[twin], number_conj(K, weights[i]))) {
            continue;
        }
        const local_operator *op = &formal_block_holding(formal, i)->basis.op;
        const monomial *m = formal_monomial(formal, i);
        const char *base = wording_expr(op->ode, wording_local_variable(op), NOTATION_PLAIN);
        const char *real_form = twin != i ? real_form_text(op, m) : NULL;
        diag_fail(field_log(K), STATUS_BAD_INPUT,
                  "the solution is not real on the domain: its coefficient on %s is %s",
                  notation_monomial_text(op, m->exponent, m->log_power),
                  number_text(K, weights[i]));
        if (twin != i) {
            diag_remedy(field_log(K), "%swrite complex powers in real form, as %s",
                        complex_remedy(K, given), real_form);
        } else {
            diag_remedy(field_log(K),
                        "%sgive real values, with powers and logs of %s, which is positive there",
                        complex_remedy(K, given), base);
        }
    }
}

/* Whether the solution times `factor` is shown to be real. Nothing is logged. */
static bool is_real_times(const number *factor, const formal_basis *formal,
                          const number *const *weights, const conditions *given) {
    const equation *ode = formal->op.ode;
    field_attempt trial;
    attempt_begin(&trial, ode->K);
    const number **scaled = number_vector(ode->K, ode->order);
    for (slong i = 0; i < ode->order; i++) {
        scaled[i] = number_mul(ode->K, weights[i], factor);
    }
    const bool is_real = operator_is_real(&formal->op);
    if (is_real) {
        check_real(formal, scaled, given);
    }
    return attempt_end(&trial, ode->K) && is_real;
}

static void find_lacking_part(local_solution *y, const formal_basis *formal,
                              const conditions *given) {
    const equation *ode = formal->op.ode;
    y->lacks[1] = is_real_times(number_si(ode->K, 1), formal, y->weights, given);
    y->lacks[0] =
        equation_is_homogeneous(ode) && is_real_times(number_i(ode->K), formal, y->weights, given);
}

/* Moves an analytic solution from t = point - x to t = x - point. */
static void turn_around(local_solution *y) {
    const local_operator old = y->basis.op;
    if (basis_at(&y->basis, old.ode, old.point, 1) != STATUS_OK) {
        return;
    }
    y->weights = known_turned(&y->basis, y->weights);
    y->part_count = basis_recipes(&y->parts, &y->basis, y->weights, true);
}

static void find_lengths(local_solution *y) {
    slong *lengths = POOL_NEW(field_pool(y->basis.op.ode->K), slong, y->part_count);
    y->ends = y->formal == NULL;
    for (slong i = 0; i < y->part_count; i++) {
        lengths[i] = series_finite_length(&y->parts[i]);
        y->ends = y->ends && lengths[i] > 0;
    }
    y->finite_lengths = lengths;
}

static parity parity_of_power(slong power) {
    return power % 2 == 0 ? PARITY_EVEN : PARITY_ODD;
}

/* Of a solution that is a polynomial, t^lowest times its series. */
static parity polynomial_symmetry(const local_solution *y, slong lowest) {
    field *K = y->basis.op.ode->K;
    const log_series series = series_terms(y->parts, y->finite_lengths[0]);
    const poly in_t = poly_mul_power(K, poly_new(K, series.c[0], series.length), lowest);
    const poly in_x = poly_shift(K, in_t, number_neg(K, y->basis.op.point));
    for (slong k = poly_degree(in_x) - 1; k >= 0; k -= 2) {
        if (number_test_zero(K, in_x.c[k]) != TRUTH_YES) {
            return PARITY_NONE;
        }
    }
    return parity_of_power(poly_degree(in_x));
}

/* Of an analytic solution at 0 that starts with x^lowest. If y(-x) solves the same equation, up to
 * that power's sign, and has the same weights, then it is the same solution. */
static parity series_symmetry(const local_solution *y, slong lowest) {
    const equation *ode = y->basis.op.ode;
    const parity own = parity_of_power(lowest), left = equation_parity(ode);
    const parity right = own == left ? PARITY_EVEN : PARITY_ODD;
    if (left == PARITY_NONE ||
        (!equation_is_homogeneous(ode) && expr_parity(ode->K, ode->right) != right)) {
        return PARITY_NONE;
    }
    for (slong i = 0; i < y->parts->resonance_count; i++) {
        const resonance *root = &y->parts->resonances[i];
        if (root->offset % 2 == 1 && !number_is_plainly_zero(root->weights[0])) {
            return PARITY_NONE;
        }
    }
    return own;
}

static parity find_symmetry(const local_solution *y) {
    field *K = y->basis.op.ode->K;
    const number *point = y->basis.op.point;
    slong lowest = 0;
    if (!y->analytic || point == NULL || !number_get_si(&lowest, y->parts->exponent)) {
        return PARITY_NONE;
    }
    if (y->ends && lowest + y->finite_lengths[0] <= POLY_DEGREE_LIMIT) {
        return polynomial_symmetry(y, lowest);
    }
    return number_test_zero(K, point) == TRUTH_YES ? series_symmetry(y, lowest) : PARITY_NONE;
}

static status choose_weights(local_solution *y, const formal_basis *formal,
                             const conditions *given) {
    diag *log = field_log(formal->op.ode->K);
    y->formal = formal_is_asymptotic(formal) ? formal : NULL;
    y->basis = y->formal != NULL ? (local_basis){.op = formal->op} : formal->blocks->basis;
    log->where = given->start_place;
    y->known = given->known;
    y->weights = given->weights != NULL ? given->weights
                 : given->leading != NULL
                     ? leading_weights(formal, given->leading, &given->leading_context)
                     : initial_weights(formal, given);
    y->is_complex = given->is_complex;
    if (!y->is_complex && !given->keeps_parameters) { /* with them, that depends on their ranges */
        check_real(formal, y->weights, given);
    }
    if (y->is_complex && log->status == STATUS_OK) {
        find_lacking_part(y, formal, given);
    }
    y->part_count = formal_recipes(&y->parts, formal, y->weights, true);
    if (y->part_count == 0) {
        diag_fail(log, STATUS_BAD_INPUT, "these conditions give the solution that is 0 everywhere");
        diag_remedy(log, "%s; %s",
                    given->leading == NULL ? "give a value that is not 0"
                    : y->formal != NULL    ? "give a term that is not 0"
                                           : "start with a power whose exponent is a root",
                    notation_choices(formal));
    }
    return log->status;
}

static status settle_side(local_solution *y, const conditions *given) {
    const local_operator *op = &y->basis.op;
    field *K = op->ode->K;
    diag *log = field_log(K);
    y->analytic = y->formal == NULL && series_are_analytic(y->parts, y->part_count) &&
                  operator_is_single_valued(op);
    log->where = given->domain_place;
    if (!y->analytic && domain_surrounds_point(K, given)) {
        const char *point = wording_point(op, NOTATION_PLAIN);
        diag_fail(log, STATUS_CANNOT,
                  "the singular point %s is inside the domain, and the solution is not analytic "
                  "there",
                  wording_place(op, NOTATION_PLAIN));
        diag_remedy(log, "split the domain at %s, with a solution for each side", point);
    }
    if (y->analytic && op->point != NULL && op->direction < 0) {
        turn_around(y);
    }
    return log->status;
}

const local_solution *solution_knowing(const local_solution *y, known_weights more) {
    pool *memory = field_pool(y->basis.op.ode->K);
    known_weights *places = POOL_NEW(memory, known_weights, y->known.count + 1);
    places[0] = more;
    for (slong i = 0; i < y->known.count; i++) {
        places[i + 1] = y->known.places[i];
    }
    local_solution *copy = POOL_NEW(memory, local_solution, 1);
    *copy = *y;
    copy->known = (known_list){places, y->known.count + 1};
    return copy;
}

const local_solution *solution_pin(const equation *ode, const conditions *given) {
    diag *log = field_log(ode->K);
    const place outer = log->where;
    local_solution *y = POOL_NEW(field_pool(ode->K), local_solution, 1);
    formal_basis *formal = POOL_NEW(field_pool(ode->K), formal_basis, 1);
    if (check_numbers(ode, given) == STATUS_OK && open_basis(formal, ode, given) == STATUS_OK &&
        choose_weights(y, formal, given) == STATUS_OK && settle_side(y, given) == STATUS_OK) {
        find_lengths(y);
        const size_t mark = field_mark(ode->K);
        y->symmetry = find_symmetry(y);
        field_release(ode->K, mark, NULL, 0);
    }
    if (!given->keeps_parameters) { /* a family is evaluated by its program, outside the field */
        field_start_serving(ode->K);
    }
    const bool pinned = field_status(ode->K) == STATUS_OK;
    log->where = outer;
    return pinned ? y : NULL;
}
