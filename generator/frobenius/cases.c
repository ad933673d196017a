/* Gaps between exponents, and special values of the parameters. */
#include "frobenius/cases.h"

#include <string.h>

#include "frobenius/closed.h"
#include "number/shape.h"

enum { SCANNED_REACH = 8 }; /* of a recurrence that has no end, for poles in the parameters */

slong cases_integer_gaps(const integer_gap **out, const local_basis *basis) {
    field *K = basis->op.ode->K;
    integer_gap *gaps = NULL;
    slong count = 0;
    for (slong i = 0; i < basis->count; i += basis->monomials[i].multiplicity) {
        const recipe how = basis_recipe(basis, i);
        if (field_status(K) != STATUS_OK) {
            break;
        }
        const log_series series = series_terms(&how, how.last_resonance + 1);
        const bool reachable = field_status(K) == STATUS_OK;
        diag_forgive(field_log(K));
        for (slong k = 1; k < how.resonance_count; k++) {
            const resonance *root = &how.resonances[k];
            integer_gap *gap = POOL_APPEND(field_pool(K), gaps, count);
            *gap = (integer_gap){.lower = how.exponent,
                                 .upper = number_add_si(K, how.exponent, root->offset),
                                 .gap = root->offset,
                                 .log_power = root->multiplicity};
            if (reachable) {
                gap->obstruction = gap->log_power < series.log_count
                                       ? series.c[gap->log_power][gap->gap]
                                       : number_si(K, 0);
            }
        }
    }
    *out = gaps;
    return count;
}

typedef struct {
    field *K;
    exception *list;
    slong count;
} exception_set;

static void add_exception(exception_set *set, exception_kind kind, const number *value) {
    if (!number_has_parameters(set->K, value)) {
        return;
    }
    for (slong i = 0; i < set->count; i++) {
        if ((set->list[i].kind == EXCEPTION_DEGENERATE) == (kind == EXCEPTION_DEGENERATE) &&
            number_same(set->K, set->list[i].value, value)) {
            return;
        }
    }
    *POOL_APPEND(field_pool(set->K), set->list, set->count) = (exception){kind, value};
}

/* Of the numbers +-a + n for small n, which are integers together, the one with the shortest text.
 */
static const number *simplest_translate(field *K, const number *a) {
    enum { FARTHEST = 4, CANDIDATES = 2 * (2 * FARTHEST + 1), LONGEST_TIDIED = 60 };
    const number *best = a;
    size_t best_length = strlen(number_text(K, a));
    for (slong i = 0; i < CANDIDATES && best_length <= LONGEST_TIDIED; i++) {
        const number *other = number_add_si(K, i % 2 == 0 ? a : number_neg(K, a), i / 2 - FARTHEST);
        const size_t length = strlen(number_text(K, other));
        if (length < best_length) {
            best = other;
            best_length = length;
        }
    }
    return best;
}

static void add_difference(exception_set *set, exception_kind kind, const number *a,
                           const number *b) {
    field *K = set->K;
    if (number_has_parameters(K, a) || number_has_parameters(K, b)) {
        add_exception(set, kind, simplest_translate(K, number_sub(K, a, b)));
    }
}

static void add_factors(exception_set *set, const number *a) {
    if (number_has_parameters(set->K, a)) {
        const number_factors factored = number_factor(set->K, a);
        for (slong i = 0; i < factored.count; i++) {
            const number *base = factored.factors[i].base;
            const shape outer =
                number_has_parameters(set->K, base) ? shape_of(set->K, base) : (shape){0};
            if (outer.kind == SHAPE_POWER && number_get_fmpq(NULL, outer.right)) {
                add_factors(set, outer.left); /* a root is 0 where its radicand is */
            } else {
                add_exception(set, EXCEPTION_DEGENERATE, base);
            }
        }
    }
}

static void add_poles(exception_set *set, poly p) {
    for (slong i = 0; i < p.length; i++) {
        add_factors(set, number_denominator(set->K, p.c[i]));
    }
}

static void add_block(exception_set *set, const local_basis *basis) {
    const local_operator *op = &basis->op;
    const slong order = basis->count;
    for (slong i = 0; i < order; i++) {
        const number *exponent = basis->monomials[i].exponent;
        for (slong j = i + 1; j < order; j++) {
            add_difference(set, EXCEPTION_EXPONENTS, exponent, basis->monomials[j].exponent);
        }
    }
    for (slong j = 0; j < op->right_count; j++) {
        for (slong i = 0; i < order; i++) {
            add_difference(set, EXCEPTION_RESONANCE, op->right[j].exponent,
                           basis->monomials[i].exponent);
        }
        add_poles(set, analytic_taylor(set->K, &op->right[j].factor, SCANNED_REACH));
    }
    const slong count = (op->reach >= 0 ? op->reach : SCANNED_REACH) + 1;
    const poly *Q = operator_recurrence(op, count);
    add_factors(set, poly_coefficient(set->K, Q[0], order));
    for (slong j = 0; j < count; j++) {
        add_poles(set, Q[j]);
    }
    add_poles(set, op->exponential);
}

/* Two exponential parts become alike where the first term of their difference vanishes. */
slong cases_exceptions(const exception **out, const formal_basis *formal) {
    field *K = formal->op.ode->K;
    exception_set set = {.K = K};
    for (slong i = 0; i < formal->block_count; i++) {
        const local_basis *basis = &formal->blocks[i].basis;
        add_block(&set, basis);
        const exponential_part negated =
            exponential_scale(K, operator_exponential(&basis->op), number_si(K, -1));
        for (slong j = 0; j < i; j++) {
            const exponential_part other = operator_exponential(&formal->blocks[j].basis.op);
            add_factors(&set, poly_lead(K, exponential_add(K, other, negated).Q));
        }
    }
    *out = set.list;
    return set.count;
}

/* Solves zero = 0 for the first parameter, other than `skipped`, that is in it just as a rational
 * multiple. */
static parameter_value isolate(field *K, const number *zero, const char *skipped) {
    const char *const *names = NULL;
    const slong count = number_parameters(&names, K, zero);
    for (slong i = 0; i < count; i++) {
        const number *p = number_parameter(K, names[i]);
        const number *slope =
            number_sub(K, number_substitute(K, zero, names[i], number_add_si(K, p, 1)), zero);
        if (strcmp(names[i], skipped) == 0 || !number_get_fmpq(NULL, slope) ||
            number_is_plainly_zero(slope)) {
            continue;
        }
        const number *value = number_sub(K, p, number_div(K, zero, slope));
        if (!number_has_parameter(K, value, names[i])) {
            return (parameter_value){names[i], value};
        }
    }
    return (parameter_value){.value = zero};
}

slong cases_endings(const parameter_value **out, const recipe *how, const char *count_name) {
    field *K = how->op->ode->K;
    const slong step = closed_step(how->op);
    *out = NULL;
    if (step == 0 || how->source_count > 0) {
        return 0;
    }
    const number *last =
        number_add(K, how->exponent, number_mul_si(K, number_parameter(K, count_name), step));
    const poly top = operator_recurrence(how->op, step + 1)[step];
    const number_factors factored = number_factor(K, poly_evaluate(K, top, last));
    parameter_value *list = POOL_NEW(field_pool(K), parameter_value, factored.count);
    slong count = 0;
    for (slong i = 0; i < factored.count; i++) {
        const number *zero = factored.factors[i].base;
        const char *const *names = NULL;
        if (factored.factors[i].power > 0 && number_has_parameter(K, zero, count_name) &&
            number_parameters(&names, K, zero) > 1) {
            list[count++] = isolate(K, zero, count_name);
        }
    }
    *out = list;
    return count;
}
