/* Reads a tree as a rational function of atoms. Atoms that are related share one: exp(-x) and
 * exp(2*x + 1) are written with exp(x), cos(2*x) with cos(x), and x^(3/2) with sqrt(x). */
#include "number/atom.h"

#include "number/field.h"
#include "number/lower.h"

/* Of the numerator and denominator of a ratio between arguments. Past it, a shared atom would make
 * the polynomials too long. */
enum { RATIO_LIMIT = 12 };

/* The even and the odd function of one argument: cos and sin, or cosh and sinh. */
typedef struct {
    const number *even;
    const number *odd;
} wave;

atom *atom_add(differential_field *D, const expr *tree, const number *inner) {
    field *F = D->F;
    if (D->count == ATOM_LIMIT) {
        field_over_limit(F, "the number of unlike functions in the coefficients", ATOM_LIMIT);
        return &D->atoms[ATOM_LIMIT - 1];
    }
    const number *value = number_parameter(F, pool_format(F->memory, "#%ld", (long)D->count));
    const generator *own = number_get_generator(F, value);
    D->atoms[D->count] = (atom){.tree = tree,
                                .value = value,
                                .generator = own != NULL ? own - F->generators : INDETERMINATE,
                                .inner = inner};
    return &D->atoms[D->count++];
}

bool atom_is_absent(const differential_field *D, const number *a) {
    const generator_set support = field_support(D->F, &a->uses);
    for (slong i = 0; i < D->count; i++) {
        if (set_has(&support, D->atoms[i].generator)) {
            return false;
        }
    }
    return true;
}

static void relate(atom *own, slong degree, const number *image) {
    own->degree = degree;
    own->image = image;
}

static bool get_small_ratio(slong *top, slong *bottom, field *F, const number *ratio) {
    return ratio->is_rational && number_get_si(top, number_numerator(F, ratio)) &&
           number_get_si(bottom, number_denominator(F, ratio)) && *top != 0 &&
           FLINT_ABS(*top) <= RATIO_LIMIT && *bottom <= RATIO_LIMIT;
}

/* u = top/bottom * (the argument of `known`) + offset */
typedef struct {
    atom *known;
    slong top;
    slong bottom;
    const number *offset;
} kinship;

/* Looks for an atom f(v) whose argument is akin to u. */
static bool find_kin(kinship *out, differential_field *D, function f, const number *u) {
    field *F = D->F;
    const number *slope = differential_derivative(D, u);
    for (slong i = 1; i < D->count && field_ok(F); i++) {
        atom *own = &D->atoms[i];
        if (own->tree->kind != EXPR_CALL || own->tree->function != f || own->degree == 1) {
            continue;
        }
        const number *known = differential_derivative(D, own->inner);
        const number *ratio = known == F->zero ? F->zero : number_div(F, slope, known);
        if (get_small_ratio(&out->top, &out->bottom, F, ratio)) {
            out->known = own;
            out->offset =
                differential_reduce(D, number_sub(F, u, number_mul(F, ratio, own->inner)));
            if (atom_is_absent(D, out->offset)) {
                return true;
            }
        }
    }
    return false;
}

static atom *add_call(differential_field *D, function f, const number *u) {
    return atom_add(D, expr_call_node(D->K, f, differential_write(D, u)), u);
}

static const number *read_exponential(differential_field *D, const number *u) {
    field *F = D->F;
    kinship kin;
    if (!find_kin(&kin, D, FUNCTION_EXP, u)) {
        return add_call(D, FUNCTION_EXP, u)->value;
    }
    const atom *base = kin.known;
    if (kin.bottom > 1) {
        base = add_call(D, FUNCTION_EXP, number_div_si(F, kin.known->inner, kin.bottom));
        relate(kin.known, 1, number_pow_si(F, base->value, kin.bottom));
    }
    const number *scale = number_exp(F, kin.offset);
    return number_mul(F, scale, number_pow_si(F, base->value, kin.top));
}

/* By the addition formulas; `even` is FUNCTION_COS or FUNCTION_COSH. */
static wave wave_of_sum(field *F, function even, wave a, wave b) {
    const number *odds =
        number_mul_si(F, number_mul(F, a.odd, b.odd), even == FUNCTION_COS ? -1 : 1);
    return (wave){number_add(F, number_mul(F, a.even, b.even), odds),
                  number_add(F, number_mul(F, a.odd, b.even), number_mul(F, a.even, b.odd))};
}

static wave wave_of_multiple(field *F, function even, wave a, slong n) {
    a.odd = n < 0 ? number_neg(F, a.odd) : a.odd;
    wave sum = a;
    for (slong k = 1; k < FLINT_ABS(n); k++) {
        sum = wave_of_sum(F, even, sum, a);
    }
    return sum;
}

static function odd_partner(function even) {
    return even == FUNCTION_COS ? FUNCTION_SIN : FUNCTION_SINH;
}

static wave add_wave(differential_field *D, function even, const number *u) {
    field *F = D->F;
    const number *c = add_call(D, even, u)->value;
    atom *s = add_call(D, odd_partner(even), u);
    const number *square = number_add_si(F, number_mul(F, c, c), -1);
    relate(s, 2, even == FUNCTION_COS ? number_neg(F, square) : square);
    return (wave){c, s->value};
}

static wave read_wave(differential_field *D, function even, const number *u) {
    field *F = D->F;
    kinship kin;
    if (!find_kin(&kin, D, even, u)) {
        return add_wave(D, even, u);
    }
    wave base = {kin.known[0].value, kin.known[1].value};
    if (kin.bottom > 1) {
        base = add_wave(D, even, number_div_si(F, kin.known->inner, kin.bottom));
        const wave old = wave_of_multiple(F, even, base, kin.bottom);
        relate(&kin.known[0], 1, old.even);
        relate(&kin.known[1], 1, old.odd);
    }
    wave offset;
    offset.even = number_apply(F, even, kin.offset);
    offset.odd = number_apply(F, odd_partner(even), kin.offset);
    return wave_of_sum(F, even, wave_of_multiple(F, even, base, kin.top), offset);
}

static atom *add_power(differential_field *D, const expr *base, const number *u, const number *p) {
    field *K = D->K;
    atom *own = atom_add(D, expr_pow(K, base, expr_number(K, p)), u);
    slong index = 0;
    if (number_get_si(&index, number_inv(K, p)) && index > 1) {
        relate(own, index, u);
    }
    return own;
}

static bool is_power_of(differential_field *D, const atom *own, const number *u) {
    return own->tree->kind == EXPR_POW && own->degree != 1 &&
           differential_reduce(D, number_sub(D->F, own->inner, u)) == D->F->zero;
}

/* base^(top/bottom), where u is the base as an element. */
static const number *read_root(differential_field *D, const expr *base, const number *u, slong top,
                               slong bottom) {
    atom *known = NULL;
    for (slong i = 1; i < D->count; i++) {
        known = D->atoms[i].degree > 1 && is_power_of(D, &D->atoms[i], u) ? &D->atoms[i] : known;
    }
    const slong old = known != NULL ? known->degree : 1;
    const slong index = old / (slong)n_gcd((ulong)old, (ulong)bottom) * bottom;
    const atom *root =
        known != NULL && index == old ? known : add_power(D, base, u, number_ratio(D->K, 1, index));
    if (known != NULL && root != known) {
        relate(known, 1, number_pow_si(D->F, root->value, index / old));
    }
    const slong part = (top % bottom + bottom) % bottom;
    return number_mul(D->F, number_pow_si(D->F, u, (top - part) / bottom),
                      number_pow_si(D->F, root->value, part * (index / bottom)));
}

static const number *read_power(differential_field *D, const expr *base, const number *p) {
    field *K = D->K, *F = D->F;
    const number *u = differential_read(D, base);
    slong top = 0, bottom = 0;
    if (p->is_rational && number_get_si(&top, number_numerator(K, p)) &&
        number_get_si(&bottom, number_denominator(K, p)) && bottom <= RATIO_LIMIT) {
        return bottom == 1 ? number_pow_si(F, u, top) : read_root(D, base, u, top, bottom);
    }
    for (slong i = 1; i < D->count; i++) {
        const atom *own = &D->atoms[i];
        for (slong k = -2; k <= 2 && is_power_of(D, own, u); k++) {
            const number *rest = number_sub(K, p, number_mul_si(K, own->tree->right->value, k));
            if (number_get_si(&top, rest)) {
                return number_mul(F, number_pow_si(F, own->value, k), number_pow_si(F, u, top));
            }
        }
    }
    return add_power(D, base, u, p)->value;
}

/* A function of which nothing is known but its derivative. */
static const number *read_other(differential_field *D, const expr *e) {
    for (slong i = 1; i < D->count; i++) {
        if (expr_same(D->K, D->atoms[i].tree, e)) {
            return D->atoms[i].value;
        }
    }
    return atom_add(D, e, NULL)->value;
}

static const number *read_call(differential_field *D, const expr *e) {
    const function f = e->function;
    if (f >= FUNCTION_TAN && f <= FUNCTION_COTH && f != FUNCTION_SINH && f != FUNCTION_COSH) {
        return differential_read(D, lower_call(D->K, f, e->left));
    }
    const number *u = differential_reduce(D, differential_read(D, e->left));
    if (atom_is_absent(D, u)) {
        return number_apply(D->F, f, u);
    }
    switch (f) {
    case FUNCTION_EXP:
        return read_exponential(D, u);
    case FUNCTION_COS:
    case FUNCTION_COSH:
        return read_wave(D, f, u).even;
    case FUNCTION_SIN:
    case FUNCTION_SINH:
        return read_wave(D, f == FUNCTION_SIN ? FUNCTION_COS : FUNCTION_COSH, u).odd;
    default:
        return read_other(D, expr_call_node(D->K, f, differential_write(D, u)));
    }
}

static const number *read_operation(differential_field *D, const expr *e) {
    field *F = D->F;
    const number *a = differential_read(D, e->left);
    const number *b = differential_read(D, e->right);
    switch (e->kind) {
    case EXPR_ADD:
        return number_add(F, a, b);
    case EXPR_SUB:
        return number_sub(F, a, b);
    case EXPR_MUL:
        return number_mul(F, a, b);
    default:
        return number_div(F, a, differential_reduce(D, b));
    }
}

const number *differential_read(differential_field *D, const expr *e) {
    if (!field_ok(D->F)) {
        return D->F->one;
    }
    switch (e->kind) {
    case EXPR_NUMBER:
        return number_import(D->F, D->K, e->value);
    case EXPR_VARIABLE:
        return D->atoms[0].value;
    case EXPR_NEG:
        return number_neg(D->F, differential_read(D, e->left));
    case EXPR_ADD:
    case EXPR_SUB:
    case EXPR_MUL:
    case EXPR_DIV:
        return read_operation(D, e);
    case EXPR_POW:
        return e->right->kind == EXPR_NUMBER ? read_power(D, e->left, e->right->value)
                                             : differential_read(D, expr_lower(D->K, e));
    case EXPR_CALL:
        return read_call(D, e);
    default:
        return read_other(D, e);
    }
}
