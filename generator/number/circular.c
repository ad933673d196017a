/* Points on the unit circle, and their angles. All of trigonometry comes from exp(I*angle), so the
 * addition formulas hold in the normal form. cos(angle) is a free generator, and sin(angle) is
 * algebraic over it. */
#include "number/field.h"

#include "number/poly_flint.h"

enum {
    MULTIPLE_ANGLE_LIMIT = 12, /* cos(n*a) is written in cos(a) up to this n */
    EXACT_PART_LIMIT = 16,     /* cos(pi/d) is algebraic when no prime power in d is over this */
    EXACT_ANGLE_LIMIT = 720,   /* and d is at most this */
    STANDARD_ANGLES = 240      /* atan knows the multiples of pi over this */
};

typedef struct {
    const number *cos;
    const number *sin;
} circle_point;

static const number *cis_of_multiple(field *K, circle_point step, slong n) {
    const number *sin = number_mul_si(K, step.sin, n < 0 ? -1 : 1);
    const number *first = number_add(K, step.cos, number_mul(K, number_i(K), sin));
    return number_pow_si(K, first, FLINT_ABS(n));
}

static const number *sin_squared(field *K, const number *cos) {
    return number_sub(K, K->one, number_mul(K, cos, cos));
}

/* The point at pi/d, for a prime power d. */
static circle_point at_part_of_pi(field *K, slong d) {
    if (d == 2) {
        return (circle_point){K->zero, K->one};
    }
    if (d % 2 == 0) {
        const circle_point twice = at_part_of_pi(K, d / 2);
        const number *cos = number_sqrt(K, number_div_si(K, number_add_si(K, twice.cos, 1), 2));
        return (circle_point){cos, number_div(K, twice.sin, number_mul_si(K, cos, 2))};
    }
    fmpz_poly_t integral; /* 2*cos(pi/d) is its largest root */
    fmpq_poly_t minimal;
    fmpz_poly_init(integral);
    fmpq_poly_init(minimal);
    fmpz_poly_cos_minpoly(integral, 2 * (ulong)d);
    fmpq_poly_set_fmpz_poly(minimal, integral);
    poly_root *roots = NULL;
    const slong count = poly_roots(&roots, K, poly_from_fmpq_poly(K, minimal));
    fmpz_poly_clear(integral);
    fmpq_poly_clear(minimal);
    const number *cos = count > 0 ? number_div_si(K, roots[0].value, 2) : K->one;
    return (circle_point){cos, number_sqrt(K, sin_squared(K, cos))};
}

static generator call_of(const field *K, function f, const number *a) {
    return (generator){.kind = GENERATOR_CALL,
                       .function = f,
                       .argument = a,
                       .is_real = number_is_plainly_real(K, a)};
}

static poly square_root_of(field *K, const number *square) {
    return poly_new(K, (const number *[]){number_neg(K, square), K->zero, K->one}, 3);
}

/* If the cosine of twice the angle is a generator, this cosine is algebraic over it. */
static circle_point at_angle(field *K, const number *angle) {
    generator cos = call_of(K, FUNCTION_COS, angle);
    const generator twice = call_of(K, FUNCTION_COS, number_mul_si(K, angle, 2));
    const number *twice_cos = field_find(K, &twice);
    if (twice_cos != NULL) {
        cos.minimal = square_root_of(K, number_div_si(K, number_add_si(K, twice_cos, 1), 2));
    }
    circle_point at = {field_adjoin(K, &cos), K->zero};
    const generator *own = number_get_generator(K, at.cos);
    if (own != NULL && own->relation != NULL) {
        at.sin = number_div(K, at_angle(K, twice.argument).sin, number_mul_si(K, at.cos, 2));
    } else if (own != NULL) {
        generator sin = call_of(K, FUNCTION_SIN, angle);
        sin.minimal = square_root_of(K, sin_squared(K, at.cos));
        at.sin = field_adjoin(K, &sin);
    }
    return at;
}

/* exp(I*c*m), from the earliest cosine generator whose angle divides c*m a small number of times,
 * or else from a new one. */
static const number *cis_by_generators(field *K, const number *c, const number *m) {
    for (slong g = 0; g < K->generator_count; g++) {
        const generator *own = &K->generators[g];
        if (own->kind == GENERATOR_CALL && own->function == FUNCTION_COS) {
            const number *content = number_content(K, own->argument);
            slong n = 0;
            if (number_get_si(&n, number_div(K, c, content)) &&
                FLINT_ABS(n) <= MULTIPLE_ANGLE_LIMIT &&
                number_same(K, own->argument, number_mul(K, content, m))) {
                return cis_of_multiple(K, at_angle(K, own->argument), n);
            }
        }
    }
    const slong sign = fmpq_sgn(&c->rational);
    return cis_of_multiple(K, at_angle(K, number_mul_si(K, number_mul(K, c, m), sign)), sign);
}

static const number *cis_of_pi_times(field *K, const number *c) {
    partial_fractions angle;
    bool exact = partial_fractions_of(&angle, K, c, EXACT_ANGLE_LIMIT);
    for (slong i = 0; exact && i < angle.count; i++) {
        exact = angle.parts[i].denominator <= EXACT_PART_LIMIT;
    }
    if (exact) {
        const number *cis = number_pow(K, number_si(K, -1), angle.whole);
        for (slong i = 0; i < angle.count; i++) {
            const circle_point step = at_part_of_pi(K, angle.parts[i].denominator);
            cis = number_mul(K, cis, cis_of_multiple(K, step, angle.parts[i].numerator));
        }
        return cis;
    }
    /* Take out the nearest number of quarter turns, floor(2*c + 1/2). */
    const number *raised = number_add(K, number_mul_si(K, c, 2), number_ratio(K, 1, 2));
    fmpz_t quarters;
    fmpz_init(quarters);
    fmpz_fdiv_q(quarters, fmpq_numref(&raised->rational), fmpq_denref(&raised->rational));
    const number *taken = number_div_si(K, number_fmpz(K, quarters), 2);
    fmpz_clear(quarters);
    const number *cis = cis_of_pi_times(K, taken);
    return number_mul(K, cis, cis_by_generators(K, number_sub(K, c, taken), number_pi(K)));
}

const number *number_cis(field *K, const number *c, const number *m) {
    const generator *own = number_get_generator(K, m);
    if (own != NULL && own->kind == GENERATOR_PI) {
        return cis_of_pi_times(K, c);
    }
    slong n = 0;
    if (own != NULL && own->kind == GENERATOR_CALL && own->function == FUNCTION_ATAN &&
        own->is_real && number_get_si(&n, c) && FLINT_ABS(n) <= MULTIPLE_ANGLE_LIMIT) {
        const number *slope = own->argument;
        const number *norm = number_add_si(K, number_mul(K, slope, slope), 1);
        const number *cis = cis_of_multiple(K, (circle_point){K->one, slope}, n);
        return number_mul(K, cis, number_pow(K, norm, number_ratio(K, -FLINT_ABS(n), 2)));
    }
    return cis_by_generators(K, c, m);
}

/* atan(a) as a standard angle, or NULL: an enclosure proposes one, and the zero test confirms it.
 */
static const number *standard_angle(field *K, const number *a) {
    enum { PREC = 128 };
    arb_t angle, pi;
    fmpz_t multiple;
    arb_init(angle);
    arb_init(pi);
    fmpz_init(multiple);
    number_enclose_real(angle, K, a, PREC);
    arb_atan(angle, angle, PREC);
    arb_const_pi(pi, PREC);
    arb_div(angle, angle, pi, PREC);
    arb_mul_ui(angle, angle, STANDARD_ANGLES, PREC);
    const number *found = NULL;
    if (arb_get_unique_fmpz(multiple, angle)) {
        found = number_mul(K, number_div_si(K, number_fmpz(K, multiple), STANDARD_ANGLES),
                           number_pi(K));
        const number *sin = number_apply_basic(K, FUNCTION_SIN, found);
        const number *miss =
            number_sub(K, sin, number_mul(K, a, number_apply_basic(K, FUNCTION_COS, found)));
        found = number_test_zero(K, miss) == TRUTH_YES ? found : NULL;
    }
    arb_clear(angle);
    arb_clear(pi);
    fmpz_clear(multiple);
    return found;
}

const number *number_atan(field *K, const number *a) {
    generator atan = call_of(K, FUNCTION_ATAN, a);
    if (number_has_parameters(K, a)) {
        return field_adjoin(K, &atan);
    }
    if (!number_is_real(K, a)) {
        const number *rotated = number_mul(K, number_i(K), a);
        const number *below = number_log(K, number_sub(K, K->one, rotated));
        const number *logs = number_sub(K, below, number_log(K, number_add_si(K, rotated, 1)));
        return number_div_si(K, number_mul(K, number_i(K), logs), 2);
    }
    const int sign = number_sign(K, a);
    if (sign <= 0) {
        return sign == 0 ? K->zero : number_neg(K, number_atan(K, number_neg(K, a)));
    }
    const number *standard = standard_angle(K, a);
    if (standard != NULL) {
        return standard;
    }
    atan.is_real = true;
    const generator complement = call_of(K, FUNCTION_ATAN, number_inv(K, a));
    const number *known = field_find(K, &complement);
    return known != NULL ? number_sub(K, number_div_si(K, number_pi(K), 2), known)
                         : field_adjoin(K, &atan);
}
