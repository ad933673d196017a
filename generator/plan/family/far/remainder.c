/* Varies the constants of functions psi = exp(Q)*s^exponent, one for each formal solution. What
 * the equation leaves of them couples those constants weakly, so the integral equation contracts.
 */
#include "plan/family/far/remainder.h"

#include "ode/wording.h"

enum { SPACING_LIMIT = 4096 };

/* One of the psi. Each Laurent polynomial is over psi itself. */
typedef struct {
    laurent Q;
    const number *exponent;    /* of the formal solution: psi's own may be lower */
    enclosed_laurent *slopes;  /* T: its derivatives below the order */
    enclosed_laurent residual; /* sigma, times the highest coefficient */
    enclosed_laurent response; /* v, times the Wronskian */
} comparison;

typedef struct {
    enclosed_laurent *recurrence;
    enclosed_laurent **slopes;
    enclosed_laurent *gains; /* for each psi: theta Re(the part's Q less its Q) */
    const rectangle **gaps;  /* and the part's exponent less its exponent */
} part_bounds;

struct far_remainder {
    const far_expansion *all;
    const cell_list *cells;
    comparison *functions;
    enclosed_laurent wronskian;
    /* The coefficients of derivative m of the equation, by m and then by the unknown's derivative.
     * The last of each is the highest coefficient. */
    enclosed_laurent **equations;
    part_bounds *parts;
};

static const number *lowered_exponent(const far_expansion *all, const local_basis *block, slong i,
                                      slong spacing) {
    const number *own = far_exponent(all, &block->op, block->monomials[i].exponent);
    return number_add_si(all->wanted->K, own, -i * spacing);
}

static bool are_apart(const far_remainder *of, const local_basis *block, slong spacing) {
    bool apart = true;
    for (slong i = 0; i < block->count; i++) {
        for (slong k = 0; apart && k < i; k++) {
            const rectangle *gaps =
                cells_enclose(of->cells, number_sub(of->all->wanted->K,
                                                    lowered_exponent(of->all, block, i, spacing),
                                                    lowered_exponent(of->all, block, k, spacing)));
            for (slong cell = 0; cell < of->cells->count; cell++) {
                apart = apart && bound_less(bound_2exp(-2), rectangle_least(gaps[cell]));
            }
        }
    }
    return apart;
}

/* Exponents of one block that can meet are moved apart, so that the Wronskian keeps clear of 0. */
static slong spacing_of(const far_remainder *of, const local_basis *block) {
    slong spacing = 0;
    while (spacing < SPACING_LIMIT && !are_apart(of, block, spacing)) {
        spacing = FLINT_MAX(2 * spacing, 1);
    }
    return spacing;
}

/* Of all the psi but `omitted`, by Bareiss's elimination. Each pivot is a Wronskian, and so not 0.
 */
static laurent wronskian(field *K, const laurent *const *const *slopes, slong count,
                         slong omitted) {
    laurent m[FAR_ORDER_LIMIT][FAR_ORDER_LIMIT];
    slong size = 0;
    for (slong j = 0; j < count; j++) {
        for (slong d = 0; j != omitted && d < count; d++) {
            m[size][d] = slopes[j][d][0];
        }
        size += j != omitted;
    }
    laurent pivot = laurent_monomial(K, number_si(K, 1), 0);
    for (slong k = 0; k < size && field_ok(K); k++) {
        for (slong i = k + 1; i < size; i++) {
            for (slong d = k + 1; d < size; d++) {
                const laurent kept = laurent_mul(K, m[i][d], m[k][k]);
                const laurent rest = laurent_sub(K, kept, laurent_mul(K, m[i][k], m[k][d]));
                m[i][d] = laurent_quotient(K, rest, pivot);
            }
        }
        pivot = m[k][k];
    }
    return pivot;
}

/* The equation's coefficients, where that of the highest derivative starts with 1. */
static laurent *coefficients_in_s(const far_expansion *all) {
    field *K = all->wanted->K;
    laurent *p = POOL_NEW(field_pool(K), laurent, all->derivative + 1);
    for (slong k = 0; k <= all->ode->order; k++) {
        p[k] = laurent_of_inverse(K, all->ode->polynomials[k], number_si(K, all->direction),
                                  all->root);
    }
    for (slong k = 0; k <= all->ode->order; k++) {
        p[k] = laurent_relative(K, p[k], p[all->ode->order]);
    }
    return p;
}

static enclosed_laurent *enclose_each(const far_remainder *of, const laurent *list, slong count) {
    enclosed_laurent *out = POOL_NEW(field_pool(of->all->wanted->K), enclosed_laurent, count);
    for (slong k = 0; k < count; k++) {
        out[k] = laurent_enclose(of->cells, list[k]);
    }
    return out;
}

static void add_equations(far_remainder *of) {
    const far_expansion *all = of->all;
    field *K = all->wanted->K;
    laurent *p = coefficients_in_s(all);
    of->equations = POOL_NEW(field_pool(K), enclosed_laurent *, all->derivative + 1);
    for (slong top = all->ode->order; top <= all->derivative; top++) {
        for (slong k = top; top > all->ode->order && k >= 0; k--) {
            p[k] = laurent_add(K, far_derivative(all, p[k]), k > 0 ? p[k - 1] : (laurent){0});
        }
        of->equations[top - all->ode->order] = enclose_each(of, p, top + 1);
    }
}

static void add_comparisons(far_remainder *of) {
    const far_expansion *all = of->all;
    field *K = all->wanted->K;
    const slong order = all->ode->order;
    const laurent *const *slopes[FAR_ORDER_LIMIT] = {NULL};
    for (slong j = 0; j < order; j++) {
        const formal_block *block = formal_block_holding(all->formal, j);
        const number *exponent =
            lowered_exponent(all, &block->basis, j - block->first, spacing_of(of, &block->basis));
        slopes[j] = far_slopes(all, of->functions[j].Q, exponent);
    }
    const laurent *p = coefficients_in_s(all);
    const laurent whole = wronskian(K, slopes, order, -1);
    const laurent to_theta = laurent_monomial(K, number_si(K, all->root), -all->root);
    of->wronskian = laurent_enclose(of->cells, laurent_relative(K, whole, whole));
    for (slong j = 0; j < order && field_ok(K); j++) {
        laurent residual = {0}, own[FAR_ORDER_LIMIT + 1];
        for (slong d = 0; d <= order; d++) {
            own[d] = slopes[j][d][0];
            residual = laurent_add(K, residual, laurent_mul(K, p[d], own[d]));
        }
        const laurent minor = laurent_mul(K, to_theta, wronskian(K, slopes, order, j));
        of->functions[j].slopes = enclose_each(of, own, order);
        of->functions[j].residual = laurent_enclose(of->cells, residual);
        of->functions[j].response = laurent_enclose(of->cells, laurent_relative(K, minor, whole));
    }
}

/* How much faster psi grows than the part does. */
static laurent gain_of(const far_remainder *of, const far_part *part, slong j) {
    field *K = of->all->wanted->K;
    const laurent gain = laurent_re(K, laurent_sub(K, part->Q, of->functions[j].Q));
    if (part->length == 0 && gain.p.length > 0 && number_sign(K, gain.p.c[0]) > 0) {
        diag_fail(field_log(K), STATUS_BAD_INPUT,
                  "over these ranges, the expansion does not fix one solution: another is "
                  "exponentially smaller at %s",
                  wording_place(part->how->op, NOTATION_PLAIN));
        diag_remedy(field_log(K), "pin the solution down with `initial` at an ordinary point");
    }
    return laurent_theta(K, gain);
}

static part_bounds bounds_of(const far_remainder *of, const far_part *part) {
    const far_expansion *all = of->all;
    field *K = all->wanted->K;
    pool *memory = field_pool(K);
    part_bounds out = {POOL_NEW(memory, enclosed_laurent, part->reach + 1),
                       POOL_NEW(memory, enclosed_laurent *, all->derivative + 1),
                       POOL_NEW(memory, enclosed_laurent, all->ode->order),
                       POOL_NEW(memory, const rectangle *, all->ode->order)};
    for (slong j = 0; j < all->ode->order; j++) {
        out.gains[j] = laurent_enclose(of->cells, gain_of(of, part, j));
        out.gaps[j] =
            cells_enclose(of->cells, number_sub(K, part->exponent, of->functions[j].exponent));
    }
    for (slong j = 1; j <= part->reach && part->length == 0; j++) {
        out.recurrence[j] = laurent_enclose(of->cells, laurent_of(K, part->recurrence[j], 0));
    }
    for (slong d = 0; d <= all->derivative - all->ode->order; d++) {
        out.slopes[d] = enclose_each(of, part->slopes[d], d + 1);
    }
    return out;
}

const far_remainder *remainder_open(const far_expansion *all, const cell_list *cells) {
    field *K = all->wanted->K;
    far_remainder *of = POOL_NEW(field_pool(K), far_remainder, 1);
    *of = (far_remainder){.all = all,
                          .cells = cells,
                          .functions = POOL_NEW(field_pool(K), comparison, all->ode->order),
                          .parts = POOL_NEW(field_pool(K), part_bounds, all->count)};
    for (slong j = 0; j < all->ode->order; j++) {
        const local_operator *op = &formal_block_holding(all->formal, j)->basis.op;
        of->functions[j].Q = far_exponential(all, op);
        of->functions[j].exponent =
            far_exponent(all, op, formal_monomial(all->formal, j)->exponent);
    }
    bool goes_on = false;
    for (slong i = 0; i < all->count && field_ok(K); i++) {
        of->parts[i] = bounds_of(of, &all->parts[i]);
        goes_on = goes_on || all->parts[i].length == 0;
    }
    if (goes_on && all->ode->order > FAR_ORDER_LIMIT) {
        field_over_limit(K, "the order of a family's equation at infinity", FAR_ORDER_LIMIT);
    }
    if (goes_on && field_ok(K)) {
        add_equations(of);
        add_comparisons(of);
    }
    return of;
}

/* A bound that is being found. */
typedef struct {
    const far_remainder *of;
    const far_part *part;
    const part_bounds *own;
    series_cut cut;
    slong cell;
    const enclosed_laurent *highest; /* coefficient of the equation */
    slong order;                     /* of the residual */
} remainder_job;

static bound most(const remainder_job *job, const enclosed_laurent *a) {
    return laurent_most(a, job->cell, job->cut.R);
}

static bound over_highest(const remainder_job *job, bound size) {
    return up_div(size, laurent_least(job->highest, job->cell, job->cut.R));
}

/* F_i: what term N - i adds to the size of the residual, times the highest coefficient. */
static bound residual_size(const remainder_job *job, slong i) {
    const bound R = job->cut.R;
    bound sum = bound_si(0);
    for (slong j = i; j <= job->part->reach; j++) {
        const bound size = laurent_most_at(&job->own->recurrence[j], job->cell, job->cut.terms - i);
        sum = up_add(sum, up_mul(size, up_power(R, j * job->part->stride)));
    }
    return up_mul(sum, up_power(R, job->part->residual_order + job->highest->order));
}

static slong response_order(const far_remainder *of, slong j) {
    return of->functions[j].response.order - of->wronskian.order;
}

/* Sets each V_j/nu_j, and returns 1 - q; or 0 if there is no contraction. */
static bound find_responses(bound *responses, const remainder_job *job, slong kappa) {
    const far_remainder *of = job->of;
    const bound wronskian = laurent_least(&of->wronskian, job->cell, job->cut.R);
    bound q = bound_si(0);
    for (slong j = 0; j < of->all->ode->order; j++) {
        const comparison *psi = &of->functions[j];
        const interval gap = job->own->gaps[j][job->cell].re;
        const bound gain = laurent_floor(&job->own->gains[j], job->cell, job->cut.R);
        if (!bound_is_finite(gain) || !interval_is_finite(gap)) {
            return bound_si(0);
        }
        /* A part that is level with psi at some parameters has a gain of 0 on their cell. */
        const bound rate = down_add(down_add(bound_si(kappa), gap.low), gain);
        const slong coupling = psi->residual.order - job->highest->order + response_order(of, j);
        if (bound_sign(rate) <= 0 || (psi->residual.length > 0 && coupling < 0)) {
            return bound_si(0);
        }
        responses[j] = up_div(most(job, &psi->response), down_mul(wronskian, rate));
        q = up_add(q, up_mul(over_highest(job, most(job, &psi->residual)), responses[j]));
    }
    return bound_is_finite(q) ? down_sub(bound_si(1), q) : bound_si(0);
}

static bool bound_state(remainder_bound out, const remainder_job *job) {
    const far_remainder *of = job->of;
    const slong order = of->all->ode->order, reach = job->part->reach;
    slong kappa = job->part->stride * job->cut.terms;
    for (slong j = 0; j < order; j++) {
        kappa = FLINT_MIN(kappa, job->order + response_order(of, j));
    }
    bound responses[FAR_ORDER_LIMIT];
    const bound room = find_responses(responses, job, kappa);
    for (slong d = 0; d < order && d <= job->cut.derivative && !bound_is_zero(room); d++) {
        bound sum = bound_si(0);
        out.orders[d] = kappa + of->all->root * d;
        for (slong j = 0; j < order; j++) {
            const enclosed_laurent *T = &of->functions[j].slopes[d];
            const slong own = job->order + response_order(of, j) + T->order;
            sum = up_add(sum, up_mul(most(job, T), responses[j]));
            out.orders[d] = T->length > 0 ? FLINT_MIN(out.orders[d], own) : out.orders[d];
        }
        for (slong i = 1; i <= reach; i++) {
            const bound size = over_highest(job, residual_size(job, i));
            out.factors[d * reach + i - 1] = up_div(up_mul(sum, size), room);
        }
    }
    return !bound_is_zero(room);
}

/* Derivative d of the remainder follows from the lower ones, by a derivative of its equation. */
static void bound_higher(remainder_bound out, const remainder_job *job, slong d) {
    const slong m = d - job->of->all->ode->order, reach = job->part->reach;
    const enclosed_laurent *p = job->of->equations[m];
    const slong first = job->order + job->highest->order, last = first + job->part->stride * reach;
    const bound power = bound_si(FLINT_MAX(FLINT_ABS(first), FLINT_ABS(last)));
    bound growth = bound_si(0);
    out.orders[d] = job->order + job->of->all->root * m;
    for (slong k = 0; k <= m; k++) {
        const enclosed_laurent *B = &job->own->slopes[m][k];
        growth = up_add(growth, up_mul(most(job, B), up_power(power, k)));
        out.orders[d] = FLINT_MIN(out.orders[d], job->order + B->order);
    }
    for (slong k = 0; k < d; k++) {
        const slong own = out.orders[k] + p[k].order - job->highest->order;
        out.orders[d] = p[k].length > 0 ? FLINT_MIN(out.orders[d], own) : out.orders[d];
    }
    for (slong i = 0; i < reach; i++) {
        bound sum = up_mul(growth, residual_size(job, i + 1));
        for (slong k = 0; k < d; k++) {
            sum = up_add(sum, up_mul(most(job, &p[k]), out.factors[k * reach + i]));
        }
        out.factors[d * reach + i] = over_highest(job, sum);
    }
}

bool remainder_on(remainder_bound out, const far_remainder *of, series_cut cut, slong cell) {
    const far_part *part = &of->all->parts[cut.part];
    const slong order = of->all->ode->order;
    const remainder_job job = {.of = of,
                               .part = part,
                               .own = &of->parts[cut.part],
                               .cut = cut,
                               .cell = cell,
                               .highest = &of->equations[0][order],
                               .order = part->residual_order + part->stride * cut.terms};
    bool holds = bound_state(out, &job);
    for (slong d = order; holds && d <= cut.derivative; d++) {
        bound_higher(out, &job, d);
    }
    for (slong i = 0; holds && i < (cut.derivative + 1) * part->reach; i++) {
        holds = bound_is_finite(out.factors[i]);
    }
    return holds;
}
