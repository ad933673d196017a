/* The maps that send each generator to a number: substitution, conjugation, and the copy to
 * another field. */
#include "number/field.h"

/* images[g] is NULL where generator g stays. */
typedef struct {
    const number *images[GENERATOR_LIMIT];
} mapping;

static const number *map_polynomial(field *K, const mapping *map, const number *a) {
    slong g = K->generator_count - 1;
    while (g >= 0 && !(set_has(&a->uses, g) && map->images[g] != NULL)) {
        g--;
    }
    if (g < 0) {
        return a;
    }
    const size_t mark = field_mark(K);
    const poly p = number_collect(K, a, g);
    const number *sum = K->zero;
    for (slong k = p.length - 1; k >= 0; k--) {
        sum = number_add(K, number_mul(K, sum, map->images[g]), map_polynomial(K, map, p.c[k]));
    }
    return field_keep(K, mark, sum);
}

static const number *map_number(field *K, const mapping *map, const number *a) {
    return number_div(K, map_polynomial(K, map, number_numerator(K, a)),
                      map_polynomial(K, map, number_denominator(K, a)));
}

static const number *with_argument(field *K, const generator *own, const number *argument) {
    if (own->kind == GENERATOR_ALIAS) {
        return argument;
    }
    if (own->kind == GENERATOR_EXP) {
        return number_exp(K, number_div_si(K, argument, own->index));
    }
    if (own->kind == GENERATOR_POWER) {
        return number_pow(K, argument, number_ratio(K, 1, own->index));
    }
    return number_apply_basic(K, own->function, argument);
}

const number *number_substitute(field *K, const number *a, const char *name, const number *value) {
    if (!number_has_parameter(K, a, name)) {
        return a;
    }
    const size_t mark = field_mark(K);
    mapping map = {{NULL}};
    for (slong g = 0; g < K->generator_count; g++) {
        const generator *own = &K->generators[g];
        if (set_has(&a->uses, g) && number_has_parameter(K, own->value, name)) {
            map.images[g] =
                own->kind == GENERATOR_PARAMETER
                    ? value
                    : with_argument(K, own, number_substitute(K, own->argument, name, value));
        }
    }
    return field_keep(K, mark, map_number(K, &map, a));
}

/* The root of p in a ball that holds just one. */
static const number *root_within(field *K, poly p, const acb_t isolating) {
    const number **roots = poly_adjoin_roots(K, p);
    const number *found = K->one;
    slong overlaps = 0;
    acb_t ball;
    acb_init(ball);
    for (slong prec = FIRST_PRECISION; overlaps != 1 && field_ok(K); prec *= 2) {
        overlaps = 0;
        for (slong i = 0; i < poly_degree(p); i++) {
            number_sample(ball, K, roots[i], 0, prec);
            if (acb_overlaps(ball, isolating)) {
                found = roots[i];
                overlaps++;
            }
        }
        if (prec > PRECISION_LIMIT) {
            field_over_limit(K, "the precision that tells two roots apart", PRECISION_LIMIT);
        }
    }
    acb_clear(ball);
    return found;
}

/* The conjugate is a root of the conjugate polynomial. */
static const number *conjugate_root(field *K, const generator *own) {
    const number **c = number_vector(K, own->minimal.length);
    for (slong k = 0; k < own->minimal.length; k++) {
        c[k] = number_conj(K, own->minimal.c[k]);
    }
    acb_t conjugate;
    acb_init(conjugate);
    acb_conj(conjugate, own->balls);
    const number *found = root_within(K, (poly){c, own->minimal.length}, conjugate);
    acb_clear(conjugate);
    return found;
}

static const number *conjugate_generator(field *K, const generator *own) {
    if (own->kind == GENERATOR_I) {
        return number_neg(K, own->value);
    }
    if (own->kind == GENERATOR_ROOT) {
        return conjugate_root(K, own);
    }
    /* Only a parameter can put an argument on a branch cut. */
    const bool has_cut = own->kind == GENERATOR_POWER || own->function == FUNCTION_LOG ||
                         own->function == FUNCTION_ATAN;
    if (has_cut && number_has_parameters(K, own->argument)) {
        if (K->sign != NULL && number_test_real(K, own->argument) == TRUTH_YES &&
            ((own->kind == GENERATOR_CALL && own->function == FUNCTION_ATAN) ||
             number_sign(K, own->argument) > 0)) {
            return own->value;
        }
        diag_fail(K->log, STATUS_CANNOT, "whether %s is real depends on its parameters",
                  number_text(K, own->value));
        diag_remedy(K->log, "give them values");
        return own->value;
    }
    return with_argument(K, own, number_conj(K, own->argument));
}

const number *number_conj(field *K, const number *a) {
    if (number_is_plainly_real(K, a)) {
        return a;
    }
    const size_t mark = field_mark(K);
    mapping map = {{NULL}};
    for (slong g = 0; g < K->generator_count; g++) {
        if (set_has(&a->uses, g) && !K->generators[g].is_real) {
            map.images[g] = conjugate_generator(K, &K->generators[g]);
        }
    }
    return field_keep(K, mark, map_number(K, &map, a));
}

const number *number_re(field *K, const number *a) {
    if (number_is_plainly_real(K, a)) {
        return a;
    }
    return number_div_si(K, number_add(K, a, number_conj(K, a)), 2);
}

const number *number_im(field *K, const number *a) {
    if (number_is_plainly_real(K, a)) {
        return K->zero;
    }
    const number *difference = number_sub(K, number_conj(K, a), a);
    return number_div_si(K, number_mul(K, difference, number_i(K)), 2);
}

poly poly_import(field *K, const field *from, poly p) {
    const number **c = number_vector(K, p.length);
    for (slong k = 0; k < p.length; k++) {
        c[k] = number_import(K, from, p.c[k]);
    }
    return (poly){c, p.length};
}

static const number *import_generator(field *K, const field *from, const generator *own) {
    switch (own->kind) {
    case GENERATOR_PARAMETER:
        return number_parameter(K, own->name);
    case GENERATOR_PI:
        return number_pi(K);
    case GENERATOR_EULER:
        return number_euler(K);
    case GENERATOR_I:
        return number_i(K);
    case GENERATOR_COMPUTED:
        return number_computed(K, own->computed);
    case GENERATOR_ROOT:
        return root_within(K, poly_import(K, from, own->minimal), own->balls);
    default:
        return with_argument(K, own, number_import(K, from, own->argument));
    }
}

static const number *import_polynomial(field *K, const field *from, const mapping *map,
                                       const fmpz_mpoly_t p) {
    slong exponents[GENERATOR_LIMIT];
    const size_t mark = field_mark(K);
    const number *sum = K->zero;
    for (slong i = 0; i < p->length && field_ok(K); i++) {
        fmpz_mpoly_get_term_exp_si(exponents, p, i, from->ring);
        const number *term = number_fmpz(K, p->coeffs + i);
        for (slong g = 0; g < from->generator_count; g++) {
            if (exponents[g] != 0) {
                term = number_mul(K, term, number_pow_si(K, map->images[g], exponents[g]));
            }
        }
        sum = field_keep(K, mark, number_add(K, sum, term));
    }
    return sum;
}

const number *number_import(field *K, const field *from, const number *a) {
    if (a->is_rational) {
        return number_fmpq(K, &a->rational);
    }
    mapping map = {{NULL}};
    for (slong g = 0; g < from->generator_count; g++) {
        if (set_has(&a->uses, g)) {
            map.images[g] = import_generator(K, from, &from->generators[g]);
        }
    }
    const number *top = import_polynomial(K, from, &map, &a->fraction.num);
    return number_div(K, top, import_polynomial(K, from, &map, &a->fraction.den));
}
