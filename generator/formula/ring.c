/* Arithmetic on sums of products of atoms, and the reading of a tree as one. */
#include "formula/ring.h"

#include "enclose/named.h"

enum {
    MOST_TERMS_IN_SUM = 48,
    HIGHEST_DEGREE = 200, /* of a coefficient */
    HIGHEST_ROOT = 4      /* that is taken out of a divisor which is a sum */
};

static const ring_element ZERO = {0};

static ring_element product(ring *R, ring_element a, ring_element b);

static ring_element give_up(const ring *R, const char *cause) {
    ring_give_up(R->K, cause);
    return ZERO;
}

bool ring_terms_alike(const ring *R, const ring_term *a, const ring_term *b) {
    for (slong i = 0; i < R->atom_count; i++) {
        const number *p = a->powers[i], *q = b->powers[i];
        if (p != q && (p == NULL || q == NULL || !number_same(R->K, p, q))) {
            return false;
        }
    }
    return true;
}

/* `sum` is not shared yet. */
static void add_term(const ring *R, ring_element *sum, ring_term added) {
    slong i = 0;
    while (i < sum->count && !ring_terms_alike(R, &sum->terms[i], &added)) {
        i++;
    }
    if (i < sum->count) {
        added.coefficient = ratfun_add(R->K, sum->terms[i].coefficient, added.coefficient);
        sum->terms[i] = sum->terms[--sum->count];
    }
    const ratfun c = added.coefficient;
    if (sum->count == MOST_TERMS_IN_SUM ||
        FLINT_MAX(poly_degree(c.top), poly_degree(c.bottom)) > HIGHEST_DEGREE) {
        give_up(R, "it is too large");
    } else if (!ratfun_is_zero(c)) {
        *POOL_APPEND(field_pool(R->K), sum->terms, sum->count) = added;
    }
}

static void add_multiple(const ring *R, ring_element *sum, ring_element a, const number *c) {
    for (slong i = 0; i < a.count && field_ok(R->K); i++) {
        ring_term own = a.terms[i];
        own.coefficient = ratfun_scale(R->K, own.coefficient, c);
        add_term(R, sum, own);
    }
}

static ring_element scaled(const ring *R, ring_element a, const number *c) {
    ring_element result = ZERO;
    add_multiple(R, &result, a, c);
    return result;
}

/* a + c*b */
static ring_element combined(const ring *R, ring_element a, ring_element b, const number *c) {
    ring_element sum = scaled(R, a, number_si(R->K, 1));
    add_multiple(R, &sum, b, c);
    return sum;
}

static ring_element single(const ring *R, ring_term own) {
    ring_element result = ZERO;
    add_term(R, &result, own);
    return result;
}

static ring_element natural_power(ring *R, ring_element a, slong n) {
    if (n <= 1) {
        return n == 1 ? a : single(R, (ring_term){.coefficient = ratfun_si(R->K, 1)});
    }
    const ring_element half = natural_power(R, a, n / 2);
    const ring_element square = product(R, half, half);
    return n % 2 == 0 ? square : product(R, square, a);
}

static void shift_power(const ring *R, ring_term *own, slong atom, const number *by) {
    const number *sum = own->powers[atom] != NULL ? number_add(R->K, own->powers[atom], by) : by;
    own->powers[atom] = number_is_plainly_zero(sum) ? NULL : sum;
}

/* The floor of a rational power, or else 0. */
static slong whole_part(const ring *R, const number *power) {
    fmpq *value = pool_fmpq(field_pool(R->K), 1);
    if (!number_get_fmpq(value, power)) {
        return 0;
    }
    fmpz *whole = pool_fmpz(field_pool(R->K), 1);
    fmpz_fdiv_q(whole, fmpq_numref(value), fmpq_denref(value));
    if (fmpz_cmp_si(whole, HIGHEST_DEGREE) > 0 || fmpz_cmp_si(whole, -HIGHEST_DEGREE) < 0) {
        give_up(R, "it is too large");
        return 0;
    }
    return fmpz_get_si(whole);
}

/* Takes the whole part out of each rational power of an ATOM_POWER. */
static ring_element reduced(ring *R, ring_term own) {
    for (slong i = R->atom_count - 1; i >= 0 && field_ok(R->K); i--) {
        const ring_atom *atom = &R->atoms[i];
        const slong whole =
            atom->kind == ATOM_POWER && own.powers[i] != NULL ? whole_part(R, own.powers[i]) : 0;
        if (whole != 0) {
            shift_power(R, &own, i, number_si(R->K, -whole));
            const ring_element factor =
                natural_power(R, whole > 0 ? atom->argument : atom->reciprocal, FLINT_ABS(whole));
            return product(R, single(R, own), factor);
        }
    }
    return single(R, own);
}

static ring_element product(ring *R, ring_element a, ring_element b) {
    ring_element sum = ZERO;
    for (slong k = 0; k < a.count * b.count && field_ok(R->K); k++) {
        ring_term own = a.terms[k / b.count];
        const ring_term *other = &b.terms[k % b.count];
        own.coefficient = ratfun_mul(R->K, own.coefficient, other->coefficient);
        for (slong i = 0; i < R->atom_count; i++) {
            if (other->powers[i] != NULL) {
                shift_power(R, &own, i, other->powers[i]);
            }
        }
        add_multiple(R, &sum, reduced(R, own), number_si(R->K, 1));
    }
    return sum;
}

static ring_element atom_power(ring *R, slong atom, const number *power) {
    ring_term own = {.coefficient = ratfun_si(R->K, 1)};
    shift_power(R, &own, atom, power);
    return field_ok(R->K) ? reduced(R, own) : ZERO;
}

ring_element ring_derivative(ring *R, ring_element a) {
    field *K = R->K;
    ring_element sum = ZERO;
    for (slong k = 0; k < a.count && field_ok(K); k++) {
        ring_term own = a.terms[k];
        own.coefficient = ratfun_derivative(K, own.coefficient);
        add_term(R, &sum, own);
        for (slong i = 0; i < R->atom_count; i++) {
            own = a.terms[k];
            const number *power = own.powers[i];
            if (power != NULL) {
                shift_power(R, &own, i, number_si(K, R->atoms[i].kind == ATOM_CALL ? -1 : 0));
                add_multiple(R, &sum, product(R, single(R, own), R->atoms[i].slope), power);
            }
        }
    }
    return sum;
}

static void note_divisor(ring *R, poly p) {
    if (p.length > 1) {
        *POOL_APPEND(field_pool(R->K), R->divisors, R->divisor_count) = p;
    }
}

static ring_element term_reciprocal(ring *R, ring_term own) {
    note_divisor(R, own.coefficient.top);
    own.coefficient = ratfun_pow(R->K, own.coefficient, -1);
    for (slong i = 0; i < R->atom_count; i++) {
        if (own.powers[i] != NULL && R->atoms[i].kind == ATOM_CALL) {
            return give_up(R, "it divides by a function");
        }
        own.powers[i] = own.powers[i] != NULL ? number_neg(R->K, own.powers[i]) : NULL;
    }
    return reduced(R, own);
}

/* The last atom in `a`, or -1. */
static slong last_atom(const ring *R, ring_element a) {
    for (slong i = R->atom_count - 1; i >= 0; i--) {
        for (slong k = 0; k < a.count; k++) {
            if (a.terms[k].powers[i] != NULL) {
                return i;
            }
        }
    }
    return -1;
}

/* The least q for which `a` is a polynomial in the q-th root of that atom, or 0. */
static slong root_index(const ring *R, ring_element a, slong atom) {
    for (slong q = 2; R->atoms[atom].kind == ATOM_POWER && q <= HIGHEST_ROOT; q++) {
        bool fits = true;
        for (slong k = 0; k < a.count && fits; k++) {
            const number *power = a.terms[k].powers[atom];
            fits = power == NULL || number_is_plainly_integer(number_mul_si(R->K, power, q));
        }
        if (fits) {
            return q;
        }
    }
    return 0;
}

/* `a` with the root on the branch that is reached by going round 0 so many times. */
static ring_element conjugate(const ring *R, ring_element a, slong atom, slong turns) {
    field *K = R->K;
    const number *angle = number_mul_si(K, number_pi(K), 2 * turns);
    angle = number_mul(K, angle, number_i(K));
    ring_element result = ZERO;
    for (slong k = 0; k < a.count; k++) {
        ring_term own = a.terms[k];
        if (own.powers[atom] != NULL) {
            const number *phase = number_mul(K, angle, own.powers[atom]);
            own.coefficient =
                ratfun_scale(K, own.coefficient, number_apply(K, FUNCTION_EXP, phase));
        }
        add_term(R, &result, own);
    }
    return result;
}

/* A sum times its conjugates is free of its last root. */
static ring_element reciprocal(ring *R, ring_element a) {
    if (a.count == 1) {
        return term_reciprocal(R, a.terms[0]);
    }
    const slong atom = last_atom(R, a), q = atom >= 0 ? root_index(R, a, atom) : 0;
    ring_element cofactor = natural_power(R, a, 0);
    for (slong turns = 1; turns < q; turns++) {
        cofactor = product(R, cofactor, conjugate(R, a, atom, turns));
    }
    const ring_element norm = product(R, a, cofactor);
    if (!field_ok(R->K) || last_atom(R, norm) >= atom) {
        return give_up(R, "it divides by a sum that is not algebraic");
    }
    return product(R, cofactor, reciprocal(R, norm));
}

/* The constant c for which a = c*b, or NULL. */
static const number *ratio_of(const ring *R, ring_element a, ring_element b) {
    field *K = R->K;
    for (slong k = 0; k < a.count && a.count == b.count; k++) {
        if (ring_terms_alike(R, &a.terms[k], b.terms)) {
            const number *c =
                ratfun_constant(K, ratfun_div(K, a.terms[k].coefficient, b.terms->coefficient));
            return c != NULL && combined(R, a, b, number_neg(K, c)).count == 0 ? c : NULL;
        }
    }
    return NULL;
}

/* The index of the atom that is the same power or call, or -1. */
static slong find_atom(const ring *R, atom_kind kind, const expr *e, ring_element argument) {
    for (slong i = 0; i < R->atom_count; i++) {
        const ring_atom *atom = &R->atoms[i];
        const expr *other = atom->tree;
        if (atom->kind == kind &&
            (kind == ATOM_POWER || (other->named == e->named && other->order == e->order &&
                                    other->function == e->function)) &&
            combined(R, argument, atom->argument, number_si(R->K, -1)).count == 0) {
            return i;
        }
    }
    return -1;
}

static slong add_atom(ring *R, ring_atom atom) {
    if (R->atom_count == RING_MOST_ATOMS) {
        give_up(R, "it has too many parts");
        return 0;
    }
    R->atoms[R->atom_count] = atom;
    return R->atom_count++;
}

static ring_element exponential(ring *R, ring_element u) {
    if (u.count == 0) {
        return natural_power(R, u, 0);
    }
    for (slong i = 0; i < R->atom_count; i++) {
        const number *c =
            R->atoms[i].kind == ATOM_EXP ? ratio_of(R, u, R->atoms[i].argument) : NULL;
        if (c != NULL) {
            return atom_power(R, i, c);
        }
    }
    const ring_atom atom = {.kind = ATOM_EXP, .argument = u, .slope = ring_derivative(R, u)};
    return atom_power(R, add_atom(R, atom), number_si(R->K, 1));
}

/* sin, cos, sinh or cosh, from two exponentials. */
static ring_element from_exponentials(ring *R, function f, ring_element u) {
    field *K = R->K;
    const number *unit = f == FUNCTION_SIN || f == FUNCTION_COS ? number_i(K) : number_si(K, 1);
    const bool is_odd = f == FUNCTION_SIN || f == FUNCTION_SINH;
    ring_element sum = ZERO;
    for (slong sign = 1; sign >= -1; sign -= 2) {
        const number *turn = number_mul_si(K, unit, sign);
        const number *weight = number_div_si(K, is_odd ? number_inv(K, turn) : number_si(K, 1), 2);
        add_multiple(R, &sum, exponential(R, scaled(R, u, turn)), weight);
    }
    return sum;
}

static ring_element read_power(ring *R, const expr *e, ring_element base, const number *power) {
    if (number_is_plainly_integer(power)) {
        const slong n = whole_part(R, power);
        return natural_power(R, n < 0 ? reciprocal(R, base) : base, FLINT_ABS(n));
    }
    slong index = find_atom(R, ATOM_POWER, e, base);
    if (index < 0) {
        ring_atom atom = {.kind = ATOM_POWER, .tree = e, .argument = base};
        atom.reciprocal = reciprocal(R, base);
        atom.slope = product(R, ring_derivative(R, base), atom.reciprocal);
        index = add_atom(R, atom);
    }
    return atom_power(R, index, power);
}

/* A derivative of at least the equation's order, in lower ones; NULL for any other call. */
static const expr *by_equation(field *K, const expr *call) {
    const equation *ode = call->kind == EXPR_NAMED ? named_equation(K, call->named) : NULL;
    if (ode == NULL || call->order < ode->order) {
        return NULL;
    }
    const expr *e = ode->right;
    for (slong i = 0; i < ode->order; i++) {
        const expr *lower = expr_named(K, call->named, i, expr_variable(K));
        e = expr_sub(K, e, expr_mul(K, ode->coefficients[i], lower));
    }
    e = expr_div(K, e, ode->coefficients[ode->order]);
    for (slong i = ode->order; i < call->order && field_ok(K); i++) {
        e = expr_derivative(K, e);
    }
    return expr_substitute(K, e, call->left);
}

static ring_element read_call(ring *R, const expr *e, ring_element argument) {
    const expr *lower = by_equation(R->K, e);
    if (lower != NULL) {
        return ring_read(R, lower);
    }
    slong index = find_atom(R, ATOM_CALL, e, argument);
    if (index < 0) {
        index = add_atom(R, (ring_atom){.kind = ATOM_CALL, .tree = e, .argument = argument});
        const ring_element slope = ring_read(R, expr_derivative(R->K, e));
        R->atoms[index].slope = slope;
    }
    return atom_power(R, index, number_si(R->K, 1));
}

static ring_element read_function(ring *R, const expr *e, ring_element u) {
    switch (e->function) {
    case FUNCTION_EXP:
        return exponential(R, u);
    case FUNCTION_SIN:
    case FUNCTION_COS:
    case FUNCTION_SINH:
    case FUNCTION_COSH:
        return from_exponentials(R, e->function, u);
    case FUNCTION_LOG:
    case FUNCTION_ATAN:
        return read_call(R, e, u);
    default:
        return give_up(R, "it has a function with no linear equation");
    }
}

/* `e` is lowered. */
static ring_element read_tree(ring *R, const expr *e) {
    field *K = R->K;
    ratfun value;
    if (e->is_rational && expr_get_rational(&value.top, &value.bottom, K, e)) {
        note_divisor(R, value.bottom);
        return single(R, (ring_term){.coefficient = value});
    }
    const ring_element left = e->left != NULL && field_ok(K) ? read_tree(R, e->left) : ZERO;
    const ring_element right = e->right != NULL && field_ok(K) ? read_tree(R, e->right) : ZERO;
    switch (field_ok(K) ? e->kind : EXPR_UNKNOWN) {
    case EXPR_NEG:
        return scaled(R, left, number_si(K, -1));
    case EXPR_ADD:
    case EXPR_SUB:
        return combined(R, left, right, number_si(K, e->kind == EXPR_ADD ? 1 : -1));
    case EXPR_MUL:
        return product(R, left, right);
    case EXPR_DIV:
        return product(R, left, reciprocal(R, right));
    case EXPR_POW:
        return e->right != NULL ? read_power(R, e, left, e->right->value) : left;
    case EXPR_CALL:
        return read_function(R, e, left);
    case EXPR_NAMED:
        return read_call(R, e, left);
    default:
        return give_up(R, "it has a part with no linear equation");
    }
}

ring_element ring_read(ring *R, const expr *e) {
    return field_ok(R->K) ? read_tree(R, expr_lower(R->K, e)) : ZERO;
}
