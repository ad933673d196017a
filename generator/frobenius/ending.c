/* Shows that a series ends.
 *
 * When all is polynomial, the last term c_N meets Q_J(exponent + N + D) c_N = f_(N + J), with J the
 * reach of the recurrence. So exponent + N is a root of Q_J, or N + J is within the right-hand
 * side: that bounds N, and J zeros after it settle the matter. Otherwise a run of zeros suggests a
 * finite sum, which is put into the equation. */
#include "frobenius/series.h"

#include "number/local.h"
#include "number/poly_flint.h"

enum { SCAN_BITS = 128, TRIAL_TERMS = 16, TRIAL_ZEROS = 6 };

/* `p` with a fixed value for each parameter. It keeps every root that does not depend on them. */
static poly without_parameters(field *K, poly p) {
    const number **c = number_vector(K, p.length);
    for (slong i = 0; i < p.length; i++) {
        c[i] = p.c[i];
    }
    for (slong i = 0, fixed = 0; i < p.length; i++) {
        const char *const *names = NULL;
        for (slong k = number_parameters(&names, K, c[i]) - 1; k >= 0; k--) {
            const number *value = number_ratio(K, 10007 + 97 * fixed * fixed, 7919);
            fixed++;
            for (slong j = i; j < p.length; j++) {
                c[j] = number_substitute(K, c[j], names[k], value);
            }
        }
    }
    return (poly){c, p.length};
}

/* The largest root of `p` among 0, 1, ..., `most`, or -1. Balls only spare most exact tests. */
static slong largest_whole_root(field *K, poly p, slong most) {
    acb_poly_t balls;
    acb_t value;
    mag_t bound;
    acb_poly_init(balls);
    acb_init(value);
    mag_init(bound);
    poly_enclose(balls, K, without_parameters(K, p), SCAN_BITS);
    acb_poly_root_bound_fujiwara(bound, balls);
    slong n = most;
    if (acb_poly_length(balls) == p.length && mag_cmp_2exp_si(bound, 30) < 0) {
        n = FLINT_MIN(n, (slong)mag_get_d(bound) + 1);
    }
    for (; n >= 0 && field_status(K) == STATUS_OK; n--) {
        acb_set_si(value, n);
        acb_poly_evaluate(value, balls, value, SCAN_BITS);
        if (acb_contains_zero(value) &&
            number_test_zero(K, poly_evaluate(K, p, number_si(K, n))) == TRUTH_YES) {
            break;
        }
    }
    acb_poly_clear(balls);
    acb_clear(value);
    mag_clear(bound);
    return n;
}

/* The number of terms up to the last that is not shown to be zero. */
static slong used_length(field *K, const log_series *series) {
    for (slong n = series->length; n > 0; n--) {
        for (slong k = 0; k < series->log_count; k++) {
            if (number_test_zero(K, series->c[k][n - 1]) != TRUTH_YES) {
                return n;
            }
        }
    }
    return 0;
}

static bool has_weight_past(const recipe *how, slong last) {
    for (slong i = 0; i < how->resonance_count; i++) {
        const resonance *root = &how->resonances[i];
        for (slong k = 0; root->offset > last && k < root->multiplicity; k++) {
            if (!number_is_plainly_zero(root->weights[k])) {
                return true;
            }
        }
    }
    return false;
}

static slong length_by_degrees(const recipe *how) {
    field *K = how->op->ode->K;
    const slong reach = how->op->reach;
    const poly top = poly_shift(K, operator_recurrence(how->op, reach + 1)[reach], how->exponent);
    slong last = largest_whole_root(K, top, SERIES_POLYNOMIAL_TERM_LIMIT - 1);
    for (slong i = 0; i < how->source_count; i++) {
        const recipe_source *f = &how->sources[i];
        last = FLINT_MAX(last, f->offset + poly_degree(f->term->factor.polynomial) - reach);
    }
    if (last < 0 || last >= SERIES_POLYNOMIAL_TERM_LIMIT || has_weight_past(how, last)) {
        return 0;
    }
    const log_series series = series_terms(how, last + reach + 1);
    const slong length = used_length(K, &series);
    return length <= last + 1 ? length : 0;
}

/* Applies theta to t^exponent times the sum of rows[k]*log(t)^k. */
static void apply_theta(poly *rows, slong count, field *K, const number *exponent) {
    for (slong k = 0; k < count; k++) {
        const poly own = poly_add(K, poly_scale(K, rows[k], exponent),
                                  poly_mul_power(K, poly_derivative(K, rows[k]), 1));
        const poly above = k + 1 < count ? rows[k + 1] : (poly){0};
        rows[k] = poly_add(K, own, poly_scale(K, above, number_si(K, k + 1)));
    }
}

static bool solves_exactly(const recipe *how, const log_series *series) {
    field *K = how->op->ode->K;
    const slong count = series->log_count;
    poly *rows = POOL_NEW(field_pool(K), poly, count);
    const expr **residuals = POOL_NEW(field_pool(K), const expr *, count);
    for (slong k = 0; k < count; k++) {
        rows[k] = poly_new(K, series->c[k], series->length);
        residuals[k] = expr_si(K, 0);
    }
    for (slong i = 0; i <= how->op->ode->order; i++) {
        for (slong k = 0; k < count; k++) {
            const expr *term = expr_mul(K, how->op->p[i].tree, expr_from_poly(K, rows[k]));
            residuals[k] = expr_add(K, residuals[k], term);
        }
        apply_theta(rows, count, K, how->exponent);
    }
    for (slong i = 0; i < how->source_count; i++) {
        const forcing_term *f = how->sources[i].term;
        const expr *power = expr_pow_si(K, expr_variable(K), how->sources[i].offset);
        residuals[f->log_power] =
            expr_sub(K, residuals[f->log_power], expr_mul(K, power, f->factor.tree));
    }
    bool solves = true;
    for (slong k = 0; solves && k < count; k++) {
        local_form form;
        solves = local_form_of(&form, K, residuals[k]) == LOCAL_FOUND && form.count == 0;
    }
    return solves;
}

static slong length_by_substitution(const recipe *how) {
    slong settled = FLINT_MAX(how->last_resonance, 0);
    for (slong i = 0; i < how->source_count; i++) {
        settled = FLINT_MAX(settled, how->sources[i].offset);
    }
    const log_series series = series_terms(how, settled + TRIAL_TERMS);
    const slong length = used_length(how->op->ode->K, &series);
    const bool suggested =
        field_status(how->op->ode->K) == STATUS_OK && length + TRIAL_ZEROS <= series.length;
    return suggested && solves_exactly(how, &series) ? length : 0;
}

slong series_finite_length(const recipe *how) {
    field *K = how->op->ode->K;
    if (field_status(K) != STATUS_OK) {
        return 0;
    }
    const size_t mark = field_mark(K);
    slong length =
        series_has_polynomial_data(how) ? length_by_degrees(how) : length_by_substitution(how);
    if (field_status(K) != STATUS_OK) {
        diag_forgive(field_log(K));
        length = 0;
    }
    field_release(K, mark, NULL, 0);
    return length;
}
