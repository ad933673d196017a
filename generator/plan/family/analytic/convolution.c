/* Writes a convolved series' coefficients, and the bound on its tail, as steps. */
#include "plan/family/analytic/convolution.h"

#include "plan/family/analytic/jet.h"

/* A dense series costs the square of its length, so it is kept short by a wide circle. */
enum { DENSE_CIRCLE_BITS = 3, SPARSE_CIRCLE_BITS = 2, SPARE_BITS = 16 };

typedef struct {
    algebra *code;
    field *K;
    const symbolic_series *series;
    const convolution *own;
    slong count;
    const step_id *p[EQUATION_ORDER_LIMIT + 1];
    /* E_i(theta) y, laid out as the coefficients are; NULL where p_i is a constant. */
    step_id *images[EQUATION_ORDER_LIMIT + 1];
    step_id *right; /* the sources, in the same way */
    step_id *c;
} convolver;

static step_id *zero_rows(const convolver *v) {
    step_id *rows = POOL_NEW(v->code->memory, step_id, v->series->log_count * v->count);
    for (slong i = 0; i < v->series->log_count * v->count; i++) {
        rows[i] = v->code->zero;
    }
    return rows;
}

static void add_sources(convolver *v, step_id scale) {
    algebra *code = v->code;
    v->right = zero_rows(v);
    for (slong i = 0; i < v->own->source_count; i++) {
        const convolved_source *at = &v->own->sources[i];
        if (at->offset >= v->count) {
            continue;
        }
        algebra_role(code, "right_side");
        const step_id *f = jet_coefficients(code, at->factor, scale, v->count - at->offset);
        const number *factorial = falling_factorial(v->K, at->log_power, at->log_power);
        const step_id weight =
            lower_number(code, number_mul(v->K, factorial, v->own->source_weight));
        const step_id front = algebra_mul(code, weight, algebra_power(code, scale, at->offset));
        step_id *row = v->right + at->log_power * v->count;
        for (slong n = at->offset; n < v->count; n++) {
            row[n] = algebra_muladd(code, front, f[n - at->offset], row[n]);
        }
    }
}

/* Row k of P(D) applied to one column of rows, where D moves each row to the one before it. */
static step_id applied(const convolver *v, poly P, const step_id *column, slong k) {
    step_id sum = v->code->zero;
    for (slong l = 0; k + l < v->series->log_count; l++) {
        const step_id entry = column[(k + l) * v->count];
        if (entry != v->code->zero) {
            const step_id factor = lower_number(v->code, poly_coefficient(v->K, P, l));
            sum = algebra_muladd(v->code, factor, entry, sum);
        }
    }
    return sum;
}

/* The right side less all that earlier terms add to the left. The latest term comes last, so that
 * the rest of the sum does not wait for it. */
static step_id balance(const convolver *v, slong k, slong n) {
    step_id sum = v->code->zero;
    for (slong j = n; j >= 1; j--) {
        for (slong i = 0; i <= v->own->order; i++) {
            if (v->images[i] != NULL) {
                sum = algebra_muladd(v->code, v->p[i][j], v->images[i][k * v->count + n - j], sum);
            }
        }
    }
    return algebra_sub(v->code, v->right[k * v->count + n], sum);
}

static void solve_term(const convolver *v, slong n, const number *power) {
    algebra *code = v->code;
    const slong rows = v->series->log_count;
    const step_id over_lead = algebra_div(code, code->one, v->p[v->own->order][0]);
    algebra_role(code, "convolution_%ld", (long)n);
    for (slong k = 0; k < rows; k++) {
        v->right[k * v->count + n] = algebra_mul(code, balance(v, k, n), over_lead);
    }
    const poly inverse = poly_div_series(v->K, poly_constant(v->K, number_si(v->K, 1)),
                                         poly_shift(v->K, v->own->indicial, power), rows);
    for (slong k = 0; k < rows; k++) {
        v->c[k * v->count + n] = applied(v, inverse, v->right + n, k);
    }
}

static void add_term(const convolver *v, slong n, const number *scale) {
    field *K = v->K;
    const symbolic_series *series = v->series;
    const number *power = number_add_si(K, series->exponent, n);
    algebra_role(v->code, "seed_%ld", (long)n);
    for (slong k = 0; n < series->seed_count && k < series->log_count; k++) {
        const number *seed = number_mul(K, series->seeds[k][n], number_pow_si(K, scale, n));
        v->c[k * v->count + n] = lower_number(v->code, seed);
    }
    if (n >= series->seed_count) {
        solve_term(v, n, power);
    }
    algebra_role(v->code, "derived_%ld", (long)n);
    for (slong i = 0; i <= v->own->order; i++) {
        for (slong k = 0; v->images[i] != NULL && k < series->log_count; k++) {
            v->images[i][k * v->count + n] =
                applied(v, poly_shift(K, v->own->E[i], power), v->c + n, k);
        }
    }
}

step_id *convolution_coefficients(algebra *code, const symbolic_series *series, const number *scale,
                                  slong count) {
    convolver v = {code, code->wanted->K, series, series->convolved, .count = count};
    const step_id scale_step = lower_number(code, scale);
    for (slong i = 0; i <= v.own->order; i++) {
        algebra_role(code, "equation_p%ld", (long)i);
        v.p[i] = jet_coefficients(code, v.own->p[i], scale_step, count);
        v.images[i] = v.own->p[i]->has_variable ? zero_rows(&v) : NULL;
    }
    add_sources(&v, scale_step);
    v.c = zero_rows(&v);
    for (slong n = 0; n < count && field_ok(v.K); n++) {
        add_term(&v, n, scale);
    }
    return v.c;
}

slong convolution_circle_bits(const convolution *own) {
    return own->is_dense ? DENSE_CIRCLE_BITS : SPARSE_CIRCLE_BITS;
}

/* The 1 is the norm of D. */
static slong lag_of(const symbolic_series *series) {
    return series->convolved->lag + (series->log_count > 1);
}

slong convolution_least_terms(const symbolic_series *series) {
    return FLINT_MAX(series->seed_count, lag_of(series) + 1);
}

slong convolution_term_limit(const symbolic_solution *all, bound tail, slong usual) {
    if (!symbolic_is_convolved(all)) {
        return usual;
    }
    const slong bits = SPARE_BITS + FLINT_MAX(-bound_exponent(tail), 0);
    return bits / convolution_circle_bits(all->series->convolved);
}

/* W_i, over |p_order(0)|. */
static step_id weight_of(algebra *code, const symbolic_series *series, slong terms, slong i) {
    field *K = code->wanted->K;
    const convolution *own = series->convolved;
    const number *above = number_si(K, terms + own->lead + (series->log_count > 1));
    const number *below = number_si(K, terms - lag_of(series));
    const number *power = number_pow_si(K, above, i);
    const step_id W =
        algebra_constant(code, number_div(K, power, number_pow_si(K, below, own->order)));
    return algebra_div(code, W, algebra_abs(code, jet_value(code, own->p[own->order])));
}

/* The sum over j >= 1 of M_j * radius^j. */
static step_id multipliers(algebra *code, const symbolic_series *series, slong terms,
                           step_id radius) {
    step_id sum = code->zero;
    for (slong i = 0; i <= series->convolved->order; i++) {
        const step_id spread = jet_spread(code, series->convolved->p[i], radius);
        sum = algebra_muladd(code, weight_of(code, series, terms, i), spread, sum);
    }
    return sum;
}

static step_id sources_left_out(algebra *code, const symbolic_series *series, convolved_sum sum,
                                const number *circle) {
    field *K = code->wanted->K;
    const step_id radius = algebra_mul(code, algebra_constant(code, circle), sum.scale);
    step_id total = code->zero;
    for (slong i = 0; i < series->convolved->source_count; i++) {
        const convolved_source *at = &series->convolved->sources[i];
        const step_id norm = jet_norm(code, at->factor, radius);
        const step_id size = algebra_mul(code, norm, algebra_power(code, sum.scale, at->offset));
        const number *decay = number_pow_si(K, circle, at->offset - sum.terms);
        decay = number_mul(K, decay, falling_factorial(K, at->log_power, at->log_power));
        total = algebra_muladd(code, algebra_constant(code, decay), size, total);
    }
    return algebra_mul(code, weight_of(code, series, sum.terms, 0), total);
}

convolved_bound convolution_bound(algebra *code, const symbolic_series *series, convolved_sum sum) {
    field *K = code->wanted->K;
    const number *circle = number_si(K, WORD(1) << convolution_circle_bits(series->convolved));
    const step_id size = algebra_abs(code, sum.s);
    const step_id theta =
        algebra_constant(code, number_ratio(K, sum.terms + 1, sum.terms + 1 - sum.derivative));
    /* Any larger sigma will do, and a spread may divide by it. */
    const step_id sigma =
        algebra_muladd(code, theta, size, algebra_constant(code, number_ratio(K, 1, 16)));
    const step_id q = multipliers(code, series, sum.terms, algebra_mul(code, sigma, sum.scale));
    const step_id share = algebra_mul(code, sigma, algebra_constant(code, number_inv(K, circle)));
    const step_id inside = elementary_positive_inverse(code, algebra_sub(code, code->one, share));
    const step_id room = elementary_positive_inverse(code, algebra_sub(code, code->one, q));
    const step_id gain = algebra_mul(code, inside, room);
    const step_id radius = algebra_mul(code, algebra_constant(code, circle), sum.scale);
    const step_id kernel = algebra_mul(code, gain, multipliers(code, series, sum.terms, radius));
    return (convolved_bound){kernel,
                             algebra_mul(code, gain, sources_left_out(code, series, sum, circle))};
}

step_id convolution_tail(algebra *code, const symbolic_series *series, const step_id *c,
                         convolved_sum sum) {
    const convolved_bound parts = convolution_bound(code, series, sum);
    const slong circle = WORD(1) << convolution_circle_bits(series->convolved);
    const step_id decay = algebra_constant(code, number_ratio(code->wanted->K, 1, circle));
    step_id terms = code->zero;
    for (slong n = 0; parts.kernel != code->zero && n < sum.terms; n++) {
        for (slong k = 0; k < series->log_count; k++) {
            terms = algebra_widen(code, terms, c[k * sum.terms + n]);
        }
        terms = algebra_mul(code, terms, decay);
    }
    const step_id own = algebra_mul(code, terms, parts.kernel);
    const step_id weight = lower_number(code, series->convolved->source_weight);
    return algebra_widen(code, own, algebra_mul(code, weight, parts.forcing));
}
