/* Prints the field's generators. */
#include "syntax/fragment.h"

#include <string.h>

/* An approximation has this many places more than it takes to tell the root from the others. */
enum { FIRST_PLACES = 10, SPARE_PLACES = 6 };

/* The nearest integer to x*10^places. The threshold is moved from 1/2 by a third of 2^-20, so that
 * no simple number lies on it. */
static bool round_part(fmpz_t out, const arb_t x, slong places, slong prec) {
    arb_t scaled, threshold;
    arb_init(scaled);
    arb_init(threshold);
    arb_ui_pow_ui(scaled, 10, (ulong)places, prec);
    arb_mul(scaled, scaled, x, prec);
    arb_set_ui(threshold, 3 * (UWORD(1) << 19U) + 1);
    arb_div_ui(threshold, threshold, 3 * (UWORD(1) << 20U), prec);
    arb_add(scaled, scaled, threshold, prec);
    arf_get_fmpz(out, arb_midref(scaled), ARF_RND_FLOOR);
    arb_floor(scaled, scaled, prec);
    const bool certain = arb_is_exact(scaled);
    arb_clear(scaled);
    arb_clear(threshold);
    return certain;
}

/* The real and imaginary parts, in units of 10^-places. */
static fmpz *round_root(expr_printer *P, const number *root, slong places) {
    fmpz *parts = pool_fmpz(&P->memory, 2);
    acb_ptr ball = pool_acb(&P->memory, 1);
    for (slong prec = 128 + 4 * places; prec <= 16 * (slong)PRECISION_LIMIT; prec *= 2) {
        number_sample(ball, P->K, root, 0, prec);
        const bool real_known = round_part(parts, acb_realref(ball), places, prec);
        if (round_part(parts + 1, acb_imagref(ball), places, prec) && real_known) {
            break;
        }
    }
    return parts;
}

static bool stands_apart(expr_printer *P, const generator *own, slong places) {
    const fmpz *parts = round_root(P, own->value, places);
    fmpz *gaps = pool_fmpz(&P->memory, 2);
    const generator *first = own - own->index;
    for (const generator *other = first; other < first + poly_degree(own->minimal); other++) {
        _fmpz_vec_sub(gaps, parts, round_root(P, other->value, places), 2);
        if (other != own && FLINT_ABS(_fmpz_vec_max_bits(gaps, 2)) < 10 * SPARE_PLACES / 3) {
            return false;
        }
    }
    return true;
}

static fragment fragment_decimal(expr_printer *P, const fmpz_t units, slong places) {
    fragment digits = fragment_integer(P, units);
    const size_t length = strlen(digits.text);
    const size_t width = FLINT_MAX(length, (size_t)places + 1);
    char *padded = pool_alloc(&P->memory, width + 1, 1);
    memset(padded, '0', width - length);
    memcpy(padded + width - length, digits.text, length + 1);
    const size_t whole = width - (size_t)places;
    digits.text = pool_format(&P->memory, "%.*s.%s", (int)whole, padded, padded + whole);
    return digits;
}

static fragment fragment_unit(const expr_printer *P) {
    return (fragment){P->style == NOTATION_LATEX ? "i" : "I", BINDS_AS_ATOM, false};
}

static fragment fragment_root(expr_printer *P, const generator *own) {
    field *K = P->K;
    slong places = FIRST_PLACES;
    while (places < PRECISION_LIMIT && !stands_apart(P, own, places)) {
        places *= 2;
    }
    const fmpz *parts = round_root(P, own->value, places);
    fragment_list terms = {0};
    if (!fmpz_is_zero(parts)) {
        fragment_append(P, &terms, fragment_decimal(P, parts, places));
    }
    if (!fmpz_is_zero(parts + 1)) {
        printed_product imaginary = {0};
        product_add(P, &imaginary, fragment_decimal(P, parts + 1, places), false);
        product_add(P, &imaginary, fragment_unit(P), false);
        fragment_append(P, &terms, fragment_product(P, imaginary));
    }
    const poly cleared =
        poly_scale(K, own->minimal, number_denominator(K, poly_as_number(K, own->minimal)));
    return fragment_operator(
        P, "rootof",
        pool_format(&P->memory, "%s, %s",
                    fragment_text(P, fragment_poly(P, cleared, "z"), POSITION_ALONE),
                    fragment_text(P, fragment_sum(P, terms, false), POSITION_ALONE)));
}

fragment fragment_exp(expr_printer *P, const number *m, const number *c, bool *divides) {
    field *K = P->K;
    const number *argument = number_mul(K, m, c);
    *divides = false;
    for (slong g = 0; g < K->generator_count; g++) {
        const generator *log = &K->generators[g];
        if (!set_has(&m->uses, g) || set_has(&number_denominator(K, m)->uses, g) ||
            log->kind != GENERATOR_CALL || log->function != FUNCTION_LOG) {
            continue;
        }
        const poly in_log = number_collect(K, argument, g);
        if (in_log.length == 2 && in_log.c[0] == K->zero) {
            *divides = fmpq_sgn(&c->rational) < 0;
            return fragment_power(
                P, fragment_number(P, log->argument),
                fragment_number(P, number_mul_si(K, in_log.c[1], *divides ? -1 : 1)));
        }
    }
    return fragment_call(P, FUNCTION_EXP, fragment_number(P, argument));
}

static fragment describe(expr_printer *P, const generator *own) {
    const bool latex = P->style == NOTATION_LATEX;
    bool divides = false;
    switch (own->kind) {
    case GENERATOR_PARAMETER:
        return fragment_name(P, own->name[0] != '\0' ? own->name : P->variable);
    case GENERATOR_PI:
        return fragment_name(P, "pi");
    case GENERATOR_EULER:
        return (fragment){latex ? "\\gamma_{\\mathrm{E}}" : "euler", BINDS_AS_ATOM, false};
    case GENERATOR_I:
        return fragment_unit(P);
    case GENERATOR_EXP:
        return fragment_exp(P, own->argument, number_ratio(P->K, 1, own->index), &divides);
    case GENERATOR_ALIAS:
    case GENERATOR_POWER:
        return fragment_number_power(P, fragment_number(P, own->argument),
                                     number_ratio(P->K, 1, own->index));
    case GENERATOR_COMPUTED:
        return (fragment){own->computed->text, BINDS_AS_ATOM, false};
    case GENERATOR_CALL:
        return fragment_call(P, own->function, fragment_number(P, own->argument));
    default:
        return fragment_root(P, own);
    }
}

fragment fragment_generator(expr_printer *P, slong g) {
    if (P->generators[g].text == NULL) {
        P->generators[g] = describe(P, &P->K->generators[g]);
    }
    return P->generators[g];
}
