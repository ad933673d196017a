/* Differentiates, simplifies and writes rational functions of atoms. */
#include "number/atom.h"

#include "number/field.h"
#include "number/work.h"

differential_field *differential_new(pool *memory, field *K, const char *variable) {
    differential_field *D = POOL_NEW(memory, differential_field, 1);
    D->K = K;
    D->F = field_new(memory, K->log, K->print);
    D->variable = variable;
    atom_add(D, expr_variable(K), NULL)->slope = D->F->one;
    return D;
}

field *differential_numbers(const differential_field *D) {
    return D->F;
}

/* False, after a failure, when an atom is inside another generator. The field does that to a
 * divisor that is too costly to rationalise. */
static bool shows_its_atoms(differential_field *D, const number *a) {
    field *F = D->F;
    for (slong g = 0; g < F->generator_count; g++) {
        const generator *own = &F->generators[g];
        if (set_has(&a->uses, g) && own->kind != GENERATOR_PARAMETER &&
            !atom_is_absent(D, own->value)) {
            diag_fail(F->log, STATUS_CANNOT, "the coefficients hold too many roots to divide by");
        }
    }
    return field_ok(F);
}

static const number *slope_of(differential_field *D, atom *own) {
    field *F = D->F;
    if (own->slope != NULL) {
        return own->slope;
    }
    if (own->inner == NULL) {
        own->slope = differential_read(D, expr_derivative(D->K, own->tree));
        return own->slope;
    }
    const number *outer = own->value;
    if (own->tree->kind == EXPR_POW) {
        const number *p = number_import(F, D->K, own->tree->right->value);
        outer = number_div(F, number_mul(F, p, outer), own->inner);
    } else if (own->tree->function == FUNCTION_SIN || own->tree->function == FUNCTION_SINH) {
        outer = own[-1].value;
    } else if (own->tree->function != FUNCTION_EXP) {
        outer = number_mul_si(F, own[1].value, own->tree->function == FUNCTION_COS ? -1 : 1);
    }
    own->slope = number_mul(F, outer, differential_derivative(D, own->inner));
    return own->slope;
}

static const number *derivative_of_polynomial(differential_field *D, const number *p) {
    field *F = D->F;
    const number *sum = F->zero;
    for (slong i = 0; i < D->count && field_ok(F); i++) {
        if (set_has(&p->uses, D->atoms[i].generator)) {
            const number *slope = slope_of(D, &D->atoms[i]);
            fmpz_mpoly_t partial;
            fmpz_mpoly_init(partial, F->ring);
            fmpz_mpoly_derivative(partial, &p->fraction.num, D->atoms[i].generator, F->ring);
            const number *factor = number_from_mpoly(F, partial);
            fmpz_mpoly_clear(partial, F->ring);
            sum = number_add(F, sum, number_mul(F, factor, slope));
        }
    }
    return sum;
}

const number *differential_derivative(differential_field *D, const number *a) {
    field *F = D->F;
    if (atom_is_absent(D, a) || !shows_its_atoms(D, a)) {
        return F->zero;
    }
    const number *bottom = number_denominator(F, a);
    const number *above = derivative_of_polynomial(D, number_numerator(F, a));
    const number *below = derivative_of_polynomial(D, bottom);
    const number *slope = number_div(F, number_sub(F, above, number_mul(F, a, below)), bottom);
    return differential_reduce(D, slope);
}

/* A polynomial with the atom's powers brought below its degree; itself if they are. */
static const number *reduce_by(field *F, const number *p, const atom *own) {
    const poly powers = number_collect(F, p, own->generator);
    if (powers.length <= own->degree) {
        return p;
    }
    const number *sum = F->zero;
    for (slong low = poly_degree(powers) / own->degree * own->degree; low >= 0;
         low -= own->degree) {
        const poly part = {powers.c + low, FLINT_MIN(own->degree, powers.length - low)};
        sum = number_add(F, number_mul(F, sum, own->image), poly_evaluate(F, part, own->value));
    }
    return sum;
}

const number *differential_reduce(differential_field *D, const number *a) {
    field *F = D->F;
    const size_t mark = field_mark(F);
    for (slong i = D->count - 1; i > 0 && field_ok(F); i--) {
        const atom *own = &D->atoms[i];
        if (own->degree == 0 || !set_has(&a->uses, own->generator)) {
            continue;
        }
        const number *top = number_numerator(F, a), *bottom = number_denominator(F, a);
        const number *above = reduce_by(F, top, own), *below = reduce_by(F, bottom, own);
        if (above != top || below != bottom) {
            a = number_div(F, above, below);
            i = D->count; /* the image may hold any other atom */
        }
    }
    return field_keep(F, mark, a);
}

/* exp(u)^k is written exp(k*u). */
static const expr *write_power(differential_field *D, const atom *own, slong k) {
    const bool is_exponential = own->tree->kind == EXPR_CALL && own->tree->function == FUNCTION_EXP;
    if (!is_exponential || k == 0 || k == 1) {
        return expr_pow_si(D->K, own->tree, k);
    }
    return expr_call(D->K, FUNCTION_EXP, differential_write(D, number_mul_si(D->F, own->inner, k)));
}

static const atom *exponential_atom(const differential_field *D, const number *a) {
    for (const atom *own = D->atoms; own < D->atoms + D->count; own++) {
        if (own->tree->kind == EXPR_CALL && own->tree->function == FUNCTION_EXP &&
            number_same(D->F, own->value, a)) {
            return own;
        }
    }
    return NULL;
}

/* `p` is a polynomial in the first `count` atoms. */
static const expr *write_polynomial(differential_field *D, const number *p, slong count) {
    field *K = D->K;
    if (count == 0 || p->is_rational) {
        return expr_number(K, number_import(K, D->F, p));
    }
    const poly powers = number_collect(D->F, p, D->atoms[count - 1].generator);
    if (count == 1) {
        return expr_from_poly(K, poly_import(K, D->F, powers));
    }
    const expr *sum = expr_si(K, 0);
    for (slong k = poly_degree(powers); k >= 0; k--) {
        const expr *factor = write_polynomial(D, powers.c[k], count - 1);
        sum = expr_add(K, sum, expr_mul(K, factor, write_power(D, &D->atoms[count - 1], k)));
    }
    return sum;
}

const expr *differential_write(differential_field *D, const number *a) {
    field *K = D->K, *F = D->F;
    if (atom_is_absent(D, a) || !shows_its_atoms(D, a)) {
        return field_ok(F) ? write_polynomial(D, a, 0) : expr_si(K, 1);
    }
    const number_factors parts = number_factor_parts(F, a, FACTOR_IF_SMALL, FACTOR_IF_SMALL);
    const number *constant = parts.unit;
    const expr *sides[2] = {expr_si(K, 1), expr_si(K, 1)};
    for (slong i = 0; i < parts.count; i++) {
        const number_power factor = parts.factors[i];
        const atom *exponential = exponential_atom(D, factor.base);
        if (exponential != NULL) {
            sides[0] = expr_mul(K, sides[0], write_power(D, exponential, factor.power));
        } else if (atom_is_absent(D, factor.base)) {
            constant = number_mul(F, constant, number_pow_si(F, factor.base, factor.power));
        } else {
            const expr *base = write_polynomial(D, factor.base, D->count);
            const expr **side = &sides[factor.power < 0];
            *side = expr_mul(K, *side, expr_pow_si(K, base, FLINT_ABS(factor.power)));
        }
    }
    return expr_div(K, expr_mul(K, write_polynomial(D, constant, 0), sides[0]), sides[1]);
}

/* Whether the tree is not zero at any of a few points, on both sides of 0, where it has a value. */
static bool is_seen_nonzero(field *K, const expr *e) {
    static const slong THOUSANDTHS[] = {379, -613, 3083, -4357};
    slong seen = 0;
    bool vanishes = false;
    for (size_t i = 0; i < sizeof THOUSANDTHS / sizeof *THOUSANDTHS; i++) {
        const size_t mark = field_mark(K);
        field_attempt trial;
        attempt_begin(&trial, K);
        const number *value = expr_evaluate(K, e, number_ratio(K, THOUSANDTHS[i], 1000));
        const bool is_nonzero = number_test_zero(K, value) == TRUTH_NO;
        if (attempt_end(&trial, K)) {
            seen++;
            vanishes = vanishes || !is_nonzero;
        }
        field_release(K, mark, NULL, 0);
    }
    return seen > 0 && !vanishes;
}

bool differential_is_zero(differential_field *D, const number *a) {
    field *K = D->K, *F = D->F;
    const number *top = number_numerator(F, differential_reduce(D, a));
    bool is_rational = true;
    for (slong i = 1; i < D->count; i++) {
        is_rational = is_rational && !set_has(&top->uses, D->atoms[i].generator);
    }
    if (!shows_its_atoms(D, top) || top->is_rational) {
        return top == F->zero;
    }
    if (is_rational) {
        const poly powers = number_collect(F, top, D->atoms[0].generator);
        return poly_trimmed(F, powers.c, powers.length).length == 0;
    }
    const expr *tree = write_polynomial(D, top, D->count);
    if (!is_seen_nonzero(K, tree) && field_ok(K)) {
        diag_fail(K->log, STATUS_CANNOT, "cannot decide whether %s is zero",
                  K->print->of_expr(K, tree, D->variable));
        diag_remedy(K->log, "write the coefficients with fewer different functions");
    }
    return false;
}

static bool is_polynomial(const field *F, const number *a) {
    return !a->is_rational && fmpz_mpoly_is_one(&a->fraction.den, F->ring);
}

const number *differential_quotient(differential_field *D, const number *a, const number *b) {
    field *F = D->F;
    const number *quotient = NULL;
    if (is_polynomial(F, a) && is_polynomial(F, b) &&
        work_allows(F, work_of_mpoly_product(F, &a->fraction.num, &b->fraction.num))) {
        fmpz_mpoly_t found;
        fmpz_mpoly_init(found, F->ring);
        if (fmpz_mpoly_divides(found, &a->fraction.num, &b->fraction.num, F->ring)) {
            quotient = number_from_mpoly(F, found);
        }
        fmpz_mpoly_clear(found, F->ring);
    }
    return quotient != NULL ? quotient : number_div(F, a, b);
}

/* Of two polynomials with integer coefficients, or 1 if it cannot be found. */
static const number *gcd_of(field *F, const number *a, const number *b) {
    if (a == F->zero || b == F->zero) {
        return a == F->zero ? b : a;
    }
    if (a->is_rational || b->is_rational) {
        fmpq_t common;
        fmpq_init(common);
        fmpq_gcd(common, &number_content(F, a)->rational, &number_content(F, b)->rational);
        return number_take_fmpq(F, common);
    }
    fmpz_mpoly_t found;
    fmpz_mpoly_init(found, F->ring);
    const bool is_found =
        work_allows(F, work_of_mpoly_gcd(F, &a->fraction.num, &b->fraction.num)) &&
        fmpz_mpoly_gcd(found, &a->fraction.num, &b->fraction.num, F->ring);
    const number *common = is_found ? number_from_mpoly(F, found) : F->one;
    fmpz_mpoly_clear(found, F->ring);
    return common;
}

const number *differential_clear(differential_field *D, const number **row, slong count) {
    field *F = D->F;
    const number *multiple = F->one, *common = F->zero;
    for (slong i = 0; i < count; i++) {
        const number *bottom = number_denominator(F, row[i]);
        multiple =
            number_mul(F, multiple, differential_quotient(D, bottom, gcd_of(F, multiple, bottom)));
    }
    for (slong i = 0; i < count; i++) {
        row[i] = number_mul(F, row[i], multiple);
        common = gcd_of(F, common, row[i]);
    }
    common = common == F->zero ? F->one : common;
    for (slong i = 0; i < count; i++) {
        row[i] = differential_quotient(D, row[i], common);
    }
    return number_div(F, multiple, common);
}

const number *differential_unit(differential_field *D, const number *p) {
    field *F = D->F;
    return atom_is_absent(D, p) ? p : number_si(F, fmpq_sgn(&number_content(F, p)->rational));
}
