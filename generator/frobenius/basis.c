/* The indicial roots, their classes, and the series that make up a solution. */
#include "frobenius/basis.h"

#include "ode/wording.h"

enum { SUGGESTIONS_TRIED = 12 };

bool basis_gap(slong *out, field *K, const number *a, const number *b) {
    const size_t mark = field_mark(K);
    fmpz_t gap;
    fmpz_init(gap);
    bool whole = number_is_integer(gap, K, number_sub(K, a, b));
    field_release(K, mark, NULL, 0);
    if (whole &&
        (fmpz_cmp_si(gap, BASIS_GAP_LIMIT) > 0 || fmpz_cmp_si(gap, -BASIS_GAP_LIMIT) < 0)) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "the exponents %s and %s differ by an integer above the limit of %d",
                  number_text(K, a), number_text(K, b), BASIS_GAP_LIMIT);
        diag_remedy(field_log(K), "expand at an ordinary point");
        whole = false;
    }
    *out = whole ? fmpz_get_si(gap) : 0;
    fmpz_clear(gap);
    return whole;
}

/* The first of 0, 1, -1, 2, ... at which a series is sure to exist, or NULL. */
static const char *point_that_works(const equation *ode) {
    for (slong i = 0; i < SUGGESTIONS_TRIED; i++) {
        local_operator op;
        operator_at(&op, ode, number_si(ode->K, i % 2 == 1 ? (i + 1) / 2 : -i / 2), 1);
        const bool works = field_status(ode->K) == STATUS_OK && operator_is_smooth(&op);
        diag_forgive(field_log(ode->K));
        if (works) {
            return wording_place(&op, NOTATION_PLAIN);
        }
    }
    return NULL;
}

static status refuse_point(const local_operator *op, const char *cause) {
    diag *log = field_log(op->ode->K);
    if (log->status != STATUS_OK) {
        return log->status;
    }
    const char *other = point_that_works(op->ode);
    diag_fail(log, STATUS_CANNOT, "%s", cause);
    if (other == NULL) {
        return diag_remedy(log, "choose another point; `frobgen analyze` lists the singular ones");
    }
    return diag_remedy(log, "choose another point, such as %s, which is ordinary", other);
}

static status refuse_kind(const local_operator *op) {
    pool *memory = field_pool(op->ode->K);
    const char *at = wording_place(op, NOTATION_PLAIN), *fault = wording_fault(op, NOTATION_PLAIN);
    if (op->kind == POINT_UNDECIDED) {
        return refuse_point(
            op, pool_format(memory, "the kind of the point %s cannot be decided: %s", at, fault));
    }
    return refuse_point(
        op, pool_format(memory, "%s is an irregular singular point: %s; %s", at, fault,
                        op->ode->polynomials != NULL
                            ? "its series are only asymptotic, and this needs ones that converge"
                            : "formal solutions need rational coefficients"));
}

status basis_refuse_right_side(const local_operator *op) {
    return refuse_point(op, pool_format(field_pool(op->ode->K),
                                        "the right-hand side is no sum of %spowers and logs, times "
                                        "analytic functions, at %s",
                                        op->ode->polynomials != NULL ? "exponentials, " : "",
                                        wording_place(op, NOTATION_PLAIN)));
}

static void sort_into_classes(local_basis *basis, monomial *monomials) {
    field *K = basis->op.ode->K;
    slong first[EQUATION_ORDER_LIMIT] = {0}, lowest[EQUATION_ORDER_LIMIT] = {0};
    for (slong i = 0; i < basis->count; i++) {
        monomial *m = &monomials[i];
        while (m->class_index < basis->class_count &&
               !basis_gap(&m->offset, K, m->exponent, monomials[first[m->class_index]].exponent)) {
            m->class_index++;
        }
        if (m->class_index == basis->class_count) {
            first[basis->class_count++] = i;
        }
        lowest[m->class_index] = FLINT_MIN(lowest[m->class_index], m->offset);
    }
    for (slong i = 0; i < basis->count; i++) {
        monomials[i].offset -= lowest[monomials[i].class_index];
    }
}

status basis_of(local_basis *out, const local_operator *op) {
    field *K = op->ode->K;
    pool *memory = field_pool(K);
    *out = (local_basis){.op = *op};
    if (op->p == NULL) {
        return refuse_kind(op);
    }
    out->indicial = poly_monic(K, operator_recurrence(op, 1)[0]);
    monomial *monomials = POOL_NEW(memory, monomial, op->ode->order);
    for (slong k = 0; op->kind == POINT_ORDINARY && k < op->ode->order; k++) {
        monomials[k] = (monomial){.exponent = number_si(K, k), .multiplicity = 1};
    }
    poly_root *roots = NULL;
    const bool has_roots = op->kind != POINT_ORDINARY && out->indicial.length > 1;
    const slong root_count = has_roots ? poly_roots(&roots, K, out->indicial) : 0;
    if (field_status(K) != STATUS_OK) {
        return field_status(K);
    }
    for (slong i = 0, count = 0; i < root_count; i++) {
        for (slong k = 0; k < roots[i].multiplicity; k++) {
            monomials[count++] = (monomial){
                .exponent = roots[i].value, .log_power = k, .multiplicity = roots[i].multiplicity};
        }
    }
    out->count = poly_degree(out->indicial);
    sort_into_classes(out, monomials);
    out->monomials = monomials;
    return field_status(K);
}

status basis_at(local_basis *out, const equation *ode, const number *point, int direction) {
    local_operator op;
    if (operator_at(&op, ode, point, direction) != STATUS_OK) {
        *out = (local_basis){.op = op};
        return field_status(ode->K);
    }
    return basis_of(out, &op);
}

static void add_resonances(recipe *how, const local_basis *basis, const number *const *weights) {
    field *K = basis->op.ode->K;
    resonance *list = POOL_NEW(field_pool(K), resonance, basis->count);
    for (slong i = 0; i < basis->count; i += basis->monomials[i].multiplicity) {
        const monomial *m = &basis->monomials[i];
        slong offset = 0;
        if (!basis_gap(&offset, K, m->exponent, how->exponent) || offset < 0) {
            continue;
        }
        slong at = how->resonance_count++;
        for (; at > 0 && list[at - 1].offset > offset; at--) {
            list[at] = list[at - 1];
        }
        list[at] = (resonance){offset, m->multiplicity, weights + i};
        how->last_resonance = FLINT_MAX(how->last_resonance, offset);
    }
    how->resonances = list;
}

static void add_sources(recipe *how) {
    const local_operator *op = how->op;
    recipe_source *list = POOL_NEW(field_pool(op->ode->K), recipe_source, op->right_count);
    for (slong i = 0; i < op->right_count; i++) {
        slong offset = 0;
        if (basis_gap(&offset, op->ode->K, op->right[i].exponent, how->exponent)) {
            list[how->source_count++] = (recipe_source){offset, &op->right[i]};
        }
    }
    how->sources = list;
}

recipe basis_recipe(const local_basis *basis, slong index) {
    field *K = basis->op.ode->K;
    const number **weights = number_vector(K, basis->count);
    weights[index] = number_si(K, 1);
    recipe how = {
        .op = &basis->op, .exponent = basis->monomials[index].exponent, .last_resonance = -1};
    add_resonances(&how, basis, weights);
    return how;
}

/* Lowers the start of the series in this exponent's class, or begins a new one; returns the count.
 */
static slong add_start(recipe *parts, slong count, const local_operator *op,
                       const number *exponent) {
    for (slong i = 0; i < count; i++) {
        slong offset = 0;
        if (basis_gap(&offset, op->ode->K, exponent, parts[i].exponent)) {
            parts[i].exponent = offset < 0 ? exponent : parts[i].exponent;
            return count;
        }
    }
    parts[count] = (recipe){.op = op, .exponent = exponent, .last_resonance = -1};
    return count + 1;
}

slong basis_recipes(const recipe **out, const local_basis *basis, const number *const *weights,
                    bool forced) {
    const local_operator *op = &basis->op;
    field *K = op->ode->K;
    recipe *parts = POOL_NEW(field_pool(K), recipe, basis->count + op->right_count);
    *out = parts;
    if (forced && !op->right_expands) {
        basis_refuse_right_side(op);
        return 0;
    }
    const number **own_weights = number_vector(K, basis->count);
    slong count = 0;
    for (slong i = 0; weights != NULL && i < basis->count; i++) {
        /* A weight that starts no series may be 0 with no proof of it, as a computed one can be. */
        const bool starts_none = count > 0 && op->kind == POINT_ORDINARY;
        if (starts_none ? number_test_zero(K, weights[i]) != TRUTH_YES
                        : !number_is_zero(K, weights[i])) {
            own_weights[i] = weights[i];
            count = add_start(parts, count, op, basis->monomials[i].exponent);
        }
    }
    for (slong i = 0; forced && i < op->right_count; i++) {
        count = add_start(parts, count, op, op->right[i].exponent);
    }
    for (slong i = 0; i < count; i++) {
        add_resonances(&parts[i], basis, own_weights);
        if (forced) {
            add_sources(&parts[i]);
        }
    }
    return count;
}
