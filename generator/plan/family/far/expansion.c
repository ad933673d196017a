/* Takes the parts from the formal solution, and checks that they exist all over the ranges. */
#include "plan/family/far/expansion.h"

#include "boundary/open.h"
#include "ode/wording.h"
#include "plan/family/symbolic.h"

/* Indices up to this are searched for poles; beyond it, the remainder's bound rules them out. */
enum { POLE_SEARCH_TERMS = 256 };

laurent far_exponential(const far_expansion *all, const local_operator *op) {
    field *K = all->wanted->K;
    return laurent_of_inverse(K, op->exponential, number_si(K, 1), all->root / op->root);
}

const number *far_exponent(const far_expansion *all, const local_operator *op, const number *own) {
    return number_mul_si(all->wanted->K, own, all->root / op->root);
}

/* d/dx is this times theta. */
static laurent chain_factor(const far_expansion *all) {
    field *K = all->wanted->K;
    return laurent_monomial(K, number_ratio(K, -all->direction, all->root), all->root);
}

laurent far_derivative(const far_expansion *all, laurent a) {
    return laurent_mul(all->wanted->K, chain_factor(all), laurent_theta(all->wanted->K, a));
}

const laurent *const *far_slopes(const far_expansion *all, laurent Q, const number *exponent) {
    field *K = all->wanted->K;
    const laurent rate = laurent_add(K, laurent_theta(K, Q), laurent_monomial(K, exponent, 0));
    laurent **slopes = POOL_NEW(field_pool(K), laurent *, all->derivative + 1);
    for (slong d = 0; d <= all->derivative; d++) {
        slopes[d] = POOL_NEW(field_pool(K), laurent, d + 2);
        slopes[0][0] = laurent_monomial(K, number_si(K, 1), 0);
        for (slong k = 0; d > 0 && k <= d; k++) {
            const laurent own = slopes[d - 1][k];
            laurent sum = laurent_add(K, laurent_mul(K, rate, own), laurent_theta(K, own));
            sum = k > 0 ? laurent_add(K, sum, slopes[d - 1][k - 1]) : sum;
            slopes[d][k] = laurent_mul(K, chain_factor(all), sum);
        }
    }
    return (const laurent *const *)slopes;
}

static void verify(const request *wanted, const number *value, const char *role) {
    symbolic_verify(wanted, number_re(wanted->K, value), role);
    symbolic_verify(wanted, number_im(wanted->K, value), role);
}

static void verify_all(const request *wanted, poly p, const char *role) {
    for (slong k = 0; k < p.length; k++) {
        verify(wanted, p.c[k], role);
    }
}

/* One more than the last index at which Q_0 can be 0 in the ranges. Such a zero may cancel against
 * one of an earlier term, so the terms up to it are derived exactly. */
static slong past_zeros(const request *wanted, const recipe *how, poly indicial) {
    field *K = wanted->K;
    const poly monic = poly_monic(K, indicial);
    slong count = 1;
    for (slong n = 1; n < POLE_SEARCH_TERMS && poly_has_parameters(K, monic) && field_ok(K); n++) {
        const number *value = poly_evaluate(K, monic, number_si(K, n));
        const number *im = number_im(K, value);
        const bool may_vanish = n > how->last_resonance &&
                                lower_find_zero(wanted, number_re(K, value)).found &&
                                (number_is_zero(K, im) || lower_find_zero(wanted, im).found);
        count = may_vanish ? n + 1 : count;
        if (count > FAMILY_SEED_LIMIT) {
            break;
        }
    }
    return count;
}

static log_series exact_terms(const far_expansion *all, const recipe *how, slong count) {
    const request *wanted = all->wanted;
    field *K = wanted->K;
    const log_series exact = series_terms(how, FLINT_MIN(count, FAMILY_SEED_LIMIT));
    for (slong n = 0; n < exact.length && field_ok(K); n++) {
        verify(wanted, exact.c[0][n],
               pool_format(field_pool(K), "term %ld of the series", (long)n));
    }
    if (exact.log_count > 1 || count > FAMILY_SEED_LIMIT) {
        diag_fail(field_log(K), STATUS_CANNOT, "with run-time parameters, the series at %s %s",
                  wording_place(how->op, NOTATION_PLAIN),
                  exact.log_count > 1 ? "cannot have a log" : "has too many terms to derive");
        diag_remedy(field_log(K), "pin the solution down with `initial` at an ordinary point");
    }
    return exact;
}

/* The series has only every so many powers of the operator's own variable. */
static slong common_step(const poly *Q, slong reach, log_series exact) {
    ulong common = 0;
    for (slong j = 1; j <= reach; j++) {
        common = Q[j].length > 0 ? n_gcd((ulong)j, common) : common;
    }
    for (slong n = 1; n < exact.length; n++) {
        common = !number_is_plainly_zero(exact.c[0][n]) ? n_gcd((ulong)n, common) : common;
    }
    return FLINT_MAX((slong)common, 1);
}

/* It is scaled so that the coefficient of the highest derivative starts with 1. */
static void set_recurrence(far_part *out, const far_expansion *all, const poly *Q, slong every) {
    field *K = all->wanted->K;
    const local_operator *op = out->how->op;
    const slong order = all->ode->order;
    const laurent top = laurent_of(K, op->p[order].polynomial, 0);
    const number *scale = number_div(K, number_pow_si(K, number_si(K, op->root), -order),
                                     poly_coefficient(K, top.p, 0));
    const poly power = poly_linear(K, out->how->exponent, number_si(K, every));
    out->reach = op->reach / every;
    poly *recurrence = POOL_NEW(field_pool(K), poly, out->reach + 1);
    for (slong j = 0; j <= out->reach; j++) {
        recurrence[j] = poly_scale(K, poly_compose(K, Q[j * every], power), scale);
    }
    out->recurrence = recurrence;
    out->residual_order = all->root * order - top.order * (all->root / op->root);
    for (slong j = 1; j <= out->reach && out->length == 0; j++) {
        const number *below = number_inv(K, poly_lead(K, recurrence[0]));
        verify_all(all->wanted, poly_scale(K, recurrence[j], below), "the recurrence");
    }
}

static far_part part_of(const far_expansion *all, const recipe *how, slong finite_length) {
    field *K = all->wanted->K;
    far_part out = {.how = how,
                    .Q = far_exponential(all, how->op),
                    .exponent = far_exponent(all, how->op, how->exponent)};
    verify(all->wanted, out.exponent, "the exponent");
    verify_all(all->wanted, out.Q.p, "the exponent");
    const poly *Q = operator_recurrence(how->op, how->op->reach + 1);
    const slong given = symbolic_least_seed_count(how);
    const bool is_short = finite_length > 0 && finite_length <= FAMILY_SEED_LIMIT;
    const slong count =
        is_short ? finite_length : past_zeros(all->wanted, how, poly_shift(K, Q[0], how->exponent));
    const log_series exact = exact_terms(all, how, FLINT_MAX(given, count));
    const slong every = common_step(Q, how->op->reach, exact);
    out.stride = every * (all->root / how->op->root);
    out.seed_count = (exact.length + every - 1) / every;
    out.length = is_short ? (finite_length + every - 1) / every : 0;
    out.weight = exact.length == 1 ? exact.c[0][0] : number_si(K, 1);
    const number **seeds = number_vector(K, out.seed_count);
    for (slong n = 0; n < out.seed_count; n++) {
        seeds[n] = number_div(K, exact.c[0][n * every], out.weight);
    }
    out.seeds = seeds;
    set_recurrence(&out, all, Q, every);
    out.slopes = far_slopes(all, out.Q, out.exponent);
    return out;
}

static bool is_conjugate(field *K, const far_part *a, const far_part *b) {
    const laurent re = laurent_sub(K, laurent_re(K, a->Q), laurent_re(K, b->Q));
    const laurent im = laurent_add(K, laurent_im(K, a->Q), laurent_im(K, b->Q));
    bool is = re.p.length == 0 && im.p.length == 0 && a->stride == b->stride &&
              a->seed_count == b->seed_count &&
              number_equal(K, a->exponent, number_conj(K, b->exponent));
    for (slong n = 0; is && n < a->seed_count; n++) {
        is = number_equal(K, number_mul(K, a->weight, a->seeds[n]),
                          number_conj(K, number_mul(K, b->weight, b->seeds[n])));
    }
    return is;
}

/* Under conditions, parts of different columns have different multiples. */
static bool share_multiple(const request *wanted, slong i, slong k) {
    const open_conditions *open = wanted->open_conditions;
    return open == NULL || open->part_columns[i] == open->part_columns[k];
}

/* Keeps each real part, and the first of each conjugate pair with twice its weight. */
static void pair_up(far_expansion *all, far_part *parts, slong count) {
    field *K = all->wanted->K;
    far_part *kept = POOL_NEW(field_pool(K), far_part, count);
    all->parts = kept;
    for (slong i = 0; i < count && field_ok(K); i++) {
        slong twin = 0;
        while (twin < count && !(share_multiple(all->wanted, i, twin) &&
                                 is_conjugate(K, &parts[i], &parts[twin]))) {
            twin++;
        }
        if (twin == count) {
            diag_fail(field_log(K), STATUS_BAD_INPUT, "the solution is not real on the domain");
            diag_remedy(field_log(K), "give real values, and write waves with cos and sin");
        } else if (twin >= i) {
            far_part *own = &kept[all->count++];
            *own = parts[i];
            own->is_wave = twin > i;
            own->weight = number_mul_si(K, own->weight, own->is_wave ? 2 : 1);
        }
    }
}

static bool has_polynomial_data(const local_solution *y) {
    bool has = y->basis.op.ode->polynomials != NULL;
    for (slong i = 0; i < y->part_count; i++) {
        has = has && series_has_polynomial_data(&y->parts[i]);
    }
    return has;
}

status far_expand(far_expansion *out, const request *wanted) {
    const local_solution *y = wanted->solution;
    field *K = wanted->K;
    const equation *ode = y->basis.op.ode;
    formal_basis *formal = POOL_NEW(field_pool(K), formal_basis, 1);
    *out = (far_expansion){.wanted = wanted,
                           .ode = ode,
                           .formal = formal,
                           .direction = y->basis.op.direction,
                           .derivative = FLINT_MAX(wanted->derivatives, ode->order)};
    if (!has_polynomial_data(y)) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "with run-time parameters, a start at infinity needs rational coefficients, and "
                  "a right-hand side that is a sum of powers times exponentials");
        return diag_remedy(field_log(K),
                           "pin the solution down with `initial` at an ordinary point");
    }
    if (formal_at(formal, ode, NULL, out->direction) != STATUS_OK) {
        return field_status(K);
    }
    out->root = formal->ramification;
    far_part *parts = POOL_NEW(field_pool(K), far_part, y->part_count);
    for (slong i = 0; i < y->part_count && field_ok(K); i++) {
        parts[i] = part_of(out, &y->parts[i], y->finite_lengths[i]);
    }
    pair_up(out, parts, y->part_count);
    return field_status(K);
}
