/* A rational function is evaluated in FLINT's rationals, since it may have countless ties. Anything
 * else goes through the exact field. */
#include "plan/rounded/exact.h"

#include "base/flint_poly.h"
#include "frobenius/solution.h"

enum { FIRST_BITS = 128, NEGLIGIBLE_BITS = 200, ROUGH_BITS = 32 };

struct quotient {
    fmpq_poly_t parts[2]; /* the numerator and the denominator */
};

static void quotient_clear(void *element) {
    quotient *self = element;
    fmpq_poly_clear(self->parts[0]);
    fmpq_poly_clear(self->parts[1]);
}

static const quotient *quotient_of(field *K, const expr *tree) {
    poly parts[2];
    if (!expr_get_rational(&parts[0], &parts[1], K, tree) || !field_ok(K) ||
        !poly_is_rational(parts[0]) || !poly_is_rational(parts[1])) {
        return NULL;
    }
    quotient *made = pool_own(field_pool(K), 1, sizeof *made, quotient_clear);
    fmpq *c = pool_fmpq(field_pool(K), 1);
    for (int i = 0; i < 2; i++) {
        fmpq_poly_init(made->parts[i]);
        for (slong n = 0; n < parts[i].length; n++) {
            number_get_fmpq(c, parts[i].c[n]);
            fmpq_poly_set_coeff_fmpq(made->parts[i], n, c);
        }
    }
    return made;
}

/* The solution as a tree, if its series ends and has only whole powers; else NULL. With polynomial
 * data, it then solves the equation everywhere. */
static const expr *polynomial_tree(field *K, const local_solution *y) {
    if (!y->ends || !y->analytic || y->basis.op.point == NULL) {
        return NULL;
    }
    const expr *offset = expr_sub(K, expr_variable(K), expr_number(K, y->basis.op.point));
    const expr *t = expr_mul(K, expr_si(K, y->basis.op.direction), offset);
    const expr *sum = expr_si(K, 0);
    for (slong i = 0; i < y->part_count; i++) {
        const log_series terms = series_terms(&y->parts[i], y->finite_lengths[i]);
        slong lowest = 0;
        if (!series_has_polynomial_data(&y->parts[i]) || terms.log_count != 1 ||
            !number_get_si(&lowest, terms.exponent)) {
            return NULL;
        }
        const expr *part = expr_from_poly(K, poly_new(K, terms.c[0], terms.length));
        sum = expr_add(K, sum, expr_mul(K, expr_substitute(K, part, t), expr_pow_si(K, t, lowest)));
    }
    return sum;
}

known_function known_function_of(const request *wanted, enclosure *y, slong derivative) {
    field *K = wanted->K;
    known_function made = {.K = K, .y = y, .derivative = derivative};
    field_attempt trial;
    attempt_begin(&trial, K);
    const expr *tree = wanted->solution != NULL ? polynomial_tree(K, wanted->solution) : NULL;
    if (tree == NULL && wanted->formula != NULL && !wanted->formula->has_named &&
        !wanted->formula->has_unknown) {
        tree = wanted->formula;
    }
    for (slong k = 0; k < derivative && tree != NULL; k++) {
        tree = expr_derivative(K, tree);
    }
    const quotient *rational = tree != NULL ? quotient_of(K, tree) : NULL;
    if (attempt_end(&trial, K)) {
        made.tree = tree;
        made.rational = rational;
    }
    return made;
}

bool known_function_is_line(const known_function *f) {
    return f->rational != NULL && fmpq_poly_degree(f->rational->parts[0]) <= 1 &&
           fmpq_poly_degree(f->rational->parts[1]) == 0;
}

static bool quotient_value(fmpq_t out, const quotient *f, bound x) {
    fmpq_t at, below;
    fmpq_init(at);
    fmpq_init(below);
    arf_get_fmpq(at, AS_ARF(x));
    fmpq_poly_evaluate_fmpq(out, f->parts[0], at);
    fmpq_poly_evaluate_fmpq(below, f->parts[1], at);
    const bool is_defined = !fmpq_is_zero(below);
    if (is_defined) {
        fmpq_div(out, out, below);
    }
    fmpq_clear(at);
    fmpq_clear(below);
    return is_defined;
}

static bool tree_value(fmpq_t out, const known_function *f, bound x) {
    const size_t mark = field_mark(f->K);
    field_attempt trial;
    attempt_begin(&trial, f->K);
    const bool is_rational =
        number_get_fmpq(out, expr_evaluate(f->K, f->tree, number_arf(f->K, AS_ARF(x))));
    const bool is_found = attempt_end(&trial, f->K) && is_rational;
    field_release(f->K, mark, NULL, 0);
    return is_found;
}

static bool enclosed_value(fmpq_t out, const known_function *f, bound x) {
    arb_t ball;
    arb_init(ball);
    const number *exact = NULL;
    enclosure_renew_budget(f->y);
    const bool is_found = enclosure_value(ball, &exact, f->y, number_arf(f->K, AS_ARF(x)),
                                          f->derivative, ROUGH_BITS) == STATUS_OK &&
                          exact != NULL && number_get_fmpq(out, exact);
    diag_forgive(field_log(f->K));
    arb_clear(ball);
    return is_found;
}

bool known_function_rational_value(fmpq_t out, const known_function *f, bound x) {
    return (f->rational != NULL && quotient_value(out, f->rational, x)) ||
           (f->tree != NULL && tree_value(out, f, x)) || enclosed_value(out, f, x);
}

tie_verdict known_function_ties_at(const known_function *f, bound x) {
    pool scratch;
    pool_init(&scratch);
    arb_ptr value = pool_arb(&scratch, 1);
    fmpq *exact = pool_fmpq(&scratch, 1);
    const number *input = number_arf(f->K, AS_ARF(x));
    tie_verdict verdict = TIES_OPEN;
    for (slong bits = FIRST_BITS; bits <= KNOWN_BITS_LIMIT && verdict == TIES_OPEN; bits *= 4) {
        enclosure_renew_budget(f->y);
        if (enclosure_value_within(value, f->y, input, f->derivative, bits, -NEGLIGIBLE_BITS) !=
            STATUS_OK) {
            break;
        }
        verdict = ties_at_ball(value);
        if (verdict == TIES_OPEN && bits == FIRST_BITS &&
            known_function_rational_value(exact, f, x)) {
            verdict = ties_at_rational(exact);
        }
    }
    pool_clear(&scratch);
    return verdict;
}

status known_function_refuse(const request *wanted, slong derivative, bound x) {
    pool *memory = field_pool(wanted->K);
    diag *log = field_log(wanted->K);
    log->where = wanted->tolerance_place;
    diag_fail(log, STATUS_CANNOT,
              "at x = %s, %s cannot be told from a tie between two floats, within the limit of %d "
              "bits",
              format_decimal(memory, format_of(TYPE_FLOAT), AS_ARF(x)),
              derivative > 0 ? pool_format(memory, "derivative %ld", derivative) : "the solution",
              KNOWN_BITS_LIMIT);
    return diag_remedy(log, "if it is an algebraic function, give it as a `formula`; or else allow "
                            "tolerance = { ulp = 1 }");
}
