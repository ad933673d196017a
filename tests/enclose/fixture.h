/* Opens the enclosure of a solution that is given as text, and judges expansions. */
#ifndef FROBGEN_TESTS_ENCLOSE_FIXTURE_H
#define FROBGEN_TESTS_ENCLOSE_FIXTURE_H

#include "base/flint_poly.h"
#include "enclose/enclosure.h"
#include "frobenius/solution.h"
#include "support/check.h"
#include "syntax/print.h"

typedef struct {
    const char *equation;
    const char *point; /* NULL for 0 */
    const char *leading;
    const char *initial[4]; /* when there is no `leading` */
    const char *low;
    const char *high;
} example;

typedef struct {
    pool memory;
    diag log;
    field *K;
    scope *names;
    equation ode;
    const local_solution *solution;
    enclosure *y;
} fixture;

static inline void fixture_close(fixture *f) {
    pool_clear(&f->memory);
    diag_clear(&f->log);
}

static inline bool fixture_is_sound(fixture *f, const char *label) {
    if (!CHECK(f->log.status == STATUS_OK)) {
        fprintf(stderr, "    in: %s\n", label);
        diag_print(stderr, &f->log);
    }
    return f->log.status == STATUS_OK;
}

/* NULL for either infinity. */
static inline const number *fixture_position(fixture *f, const char *text) {
    return strstr(text, "infinity") != NULL ? NULL : parse_constant(f->names, text);
}

/* The fixture needs closing even when this fails. */
static inline bool fixture_open(fixture *f, const example *given) {
    pool_init(&f->memory);
    diag_init(&f->log);
    f->K = field_new(&f->memory, &f->log, &PLAIN_PRINTER);
    f->names = scope_new(f->K, SCOPE_CLOSED);
    const char *point = given->point != NULL ? given->point : "0";
    const number **initial = POOL_NEW(&f->memory, const number *, 4);
    conditions pins = {.point = fixture_position(f, point),
                       .at_minus_infinity = strcmp(point, "-infinity") == 0,
                       .ends = {fixture_position(f, given->low), fixture_position(f, given->high)}};
    if (given->leading != NULL) {
        pins.leading = parse_expression(f->names, given->leading, "x");
    }
    for (; pins.initial_count < 4 && given->initial[pins.initial_count]; pins.initial_count++) {
        initial[pins.initial_count] = parse_constant(f->names, given->initial[pins.initial_count]);
        pins.initial = initial;
    }
    if (equation_read(&f->ode, f->K, f->names, given->equation, "y", "x") == STATUS_OK) {
        f->solution = solution_pin(&f->ode, &pins);
        f->y = enclosure_open(f->K, f->solution, pins.ends);
    }
    return fixture_is_sound(f, given->equation);
}

static inline arf_srcptr dyadic(fixture *f, double value) {
    arf_ptr result = pool_arf(&f->memory, 1);
    arf_set_d(result, value);
    return result;
}

static inline site centre_at(fixture *f, double centre) {
    return (site){SITE_CENTRE, dyadic(f, centre)};
}

static inline expand_outcome expand(expansion *out, fixture *f, site where, double radius,
                                    slong derivative, slong bits) {
    const expansion_request wanted = {where, dyadic(f, radius), derivative, bits};
    return enclosure_expand(out, &f->memory, f->y, &wanted);
}

/* The x at which the local variable is t. */
static inline void expansion_place(arb_t x, fixture *f, const expansion *e, const arb_t t,
                                   slong prec) {
    arb_ptr centre = pool_arb(&f->memory, 1);
    arb_mul_si(x, t, e->direction, prec);
    if (e->centre == NULL) {
        arb_inv(x, x, prec);
    } else {
        number_enclose_real(centre, f->K, e->centre, prec);
        arb_add(x, x, centre, prec);
    }
}

static inline void expansion_value(arb_t out, fixture *f, const expansion *e, const arb_t t,
                                   slong prec) {
    arb_ptr term = pool_arb(&f->memory, 3);
    arb_ptr factor = term + 1;
    arb_ptr logarithm = term + 2;
    arb_log(logarithm, t, prec);
    arb_zero(out);
    for (const series_part *part = e->parts; part < e->parts + e->part_count; part++) {
        _arb_poly_evaluate(term, part->coefficients, part->length, t, prec);
        arb_add_error_mag(term, part->tail);
        number_enclose_real(factor, f->K, part->exponent, prec);
        arb_pow(factor, t, factor, prec);
        arb_mul(term, term, factor, prec);
        for (slong k = 0; k < part->log_power; k++) {
            arb_mul(term, term, logarithm, prec);
        }
        if (part->wave != WAVE_NONE) {
            number_enclose_real(factor, f->K, part->frequency, prec);
            arb_mul(factor, factor, logarithm, prec);
            (part->wave == WAVE_COS ? arb_cos : arb_sin)(factor, factor, prec);
            arb_mul(term, term, factor, prec);
        }
        arb_add(out, out, term, prec);
    }
}

/* The accuracy that enclosure.h promises, in each part that is not all balls about 0. */
static inline bool is_tight(fixture *f, const expansion *e, slong bits) {
    arb_ptr norm = pool_arb(&f->memory, 3);
    arb_ptr error = norm + 1;
    arb_ptr size = norm + 2;
    bool tight = true;
    for (const series_part *part = e->parts; part < e->parts + e->part_count; part++) {
        arb_zero(norm);
        arb_zero(error);
        bool decided = false;
        for (slong n = part->length - 1; n >= 0; n--) {
            decided = decided || !arb_contains_zero(part->coefficients + n);
            arb_mul_arf(norm, norm, e->radius, 64);
            arb_abs(size, part->coefficients + n);
            arb_add(norm, norm, size, 64);
            arb_mul_arf(error, error, e->radius, 64);
            arb_get_rad_arb(size, part->coefficients + n);
            arb_add(error, error, size, 64);
        }
        arb_zero(size);
        arf_set_mag(arb_midref(size), part->tail);
        arb_add(error, error, size, 64);
        arb_mul_2exp_si(error, error, bits);
        tight = tight && (!decided || arb_le(error, norm));
    }
    return tight;
}

#endif
