/* Values of the determinant, and the narrowing of a zero by interval secants. */
#include "boundary/eigen/roots.h"

enum { BOUND_BITS = 12, SPARE_BITS = 16, SIZE_BITS = 4 };

static bool evaluate(acb_t out, determinant *D, const acb_t value, slong bits) {
    const slong size = D->s->equation_count;
    acb_mat_t matrix;
    acb_mat_init(matrix, size, size);
    const bool fine = shooting_matrix(matrix, D->s, D->route, value, bits);
    if (acb_mat_is_real(matrix)) {
        arb_mat_t real;
        arb_mat_init(real, size, size);
        for (slong i = 0; i < size; i++) {
            for (slong j = 0; j < size; j++) {
                arb_swap(arb_mat_entry(real, i, j), acb_realref(acb_mat_entry(matrix, i, j)));
            }
        }
        arb_mat_det(acb_realref(out), real, bits + 64);
        arb_zero(acb_imagref(out));
        arb_mat_clear(real);
    } else {
        acb_mat_det(out, matrix, bits + 64);
    }
    acb_mat_clear(matrix);
    return fine;
}

bool determinant_bound(mag_t out, determinant *D, const acb_t range) {
    acb_t value;
    acb_init(value);
    const bool fine = evaluate(value, D, range, BOUND_BITS) && acb_is_finite(value);
    acb_get_mag(out, value);
    acb_clear(value);
    return fine;
}

/* With no `error`, the value is to have `bits` of relative accuracy. */
static bool find_value(arb_t out, determinant *D, const arb_t x, mag_srcptr error, slong bits) {
    acb_t at, value;
    acb_init(at);
    acb_init(value);
    acb_set_arb(at, x);
    arb_srcptr real = acb_realref(value);
    bool is_found = false;
    for (slong loss = D->loss; !is_found && loss <= DETERMINANT_BITS_LIMIT &&
                               evaluate(value, D, at, bits + loss + SPARE_BITS) &&
                               (acb_is_real(value) || !acb_is_finite(value));) {
        const bool is_finite = acb_is_finite(value);
        is_found = is_finite && (error != NULL ? mag_cmp(arb_radref(real), error) <= 0
                                               : arb_rel_accuracy_bits(real) >= bits);
        D->loss = is_found ? loss : D->loss;
        loss += is_finite && error != NULL ? ball_bits_below(error, arb_radref(real)) + SPARE_BITS
                                           : loss + 64;
    }
    arb_set(out, real);
    acb_clear(value);
    acb_clear(at);
    return is_found;
}

bool determinant_value(arb_t out, determinant *D, const arb_t x, const mag_t error, slong bits) {
    return find_value(out, D, x, error, bits);
}

void determinant_size(mag_t out, determinant *D, const arb_t x) {
    arb_t value;
    arb_init(value);
    find_value(value, D, x, NULL, SIZE_BITS) ? arb_get_mag_lower(out, value) : mag_zero(out);
    arb_clear(value);
}

bool determinant_is_complex(determinant *D, const arf_t x) {
    acb_t at, value;
    acb_init(at);
    acb_init(value);
    arb_set_arf(acb_realref(at), x);
    const bool is_complex =
        evaluate(value, D, at, 64 + D->loss) && arb_is_nonzero(acb_imagref(value));
    acb_clear(value);
    acb_clear(at);
    return is_complex;
}

void bracket_ball(arb_t out, const bracket *zero) {
    arb_set_interval_arf(out, zero->ends, zero->ends + 1, ARF_PREC_EXACT);
}

/* The chord from the latest value is the derivative somewhere between the two points. */
static void improve_slope(bracket *zero, pool *scratch, const arb_t x, const arb_t value,
                          const mag_t radius, slong prec) {
    arb_ptr run = pool_arb(scratch, 2);
    arb_ptr chord = run + 1;
    mag_ptr change = pool_mag(scratch, 1);
    arb_sub(run, x, zero->latest, prec);
    arb_sub(chord, value, zero->latest + 1, prec);
    arb_div(chord, chord, run, prec);
    arb_get_mag(change, run);
    mag_add(change, change, radius);
    mag_mul(change, change, zero->curvature);
    arb_add_error_mag(chord, change);
    if (arb_is_finite(chord) && !arb_contains_zero(chord) &&
        mag_cmp(arb_radref(chord), arb_radref(zero->slope)) < 0) {
        arb_swap(zero->slope, chord);
    }
    arb_set(zero->latest, x);
    arb_set(zero->latest + 1, value);
}

/* The zero is x - D(x)/D'(some point of the bracket). */
static void cut(bracket *zero, pool *scratch, const arb_t x, const arb_t value, slong prec) {
    arb_ptr next = pool_arb(scratch, 1);
    arf_ptr end = pool_arf(scratch, 1);
    arb_div(next, value, zero->slope, prec);
    const int side = arb_sgn_nonzero(value) * arb_sgn_nonzero(zero->slope);
    if (side != 0) {
        arf_set(zero->ends + (side > 0), arb_midref(x));
    }
    arb_sub(next, x, next, prec);
    arb_get_lbound_arf(end, next, prec);
    arf_max(zero->ends, zero->ends, end);
    arb_get_ubound_arf(end, next, prec);
    arf_min(zero->ends + 1, zero->ends + 1, end);
}

/* One value, at the middle, with the accuracy that the next chord can use or `width` needs. */
static bool narrow_once(bracket *zero, const mag_t width) {
    pool scratch;
    pool_init(&scratch);
    arb_ptr x = pool_arb(&scratch, 2);
    arb_ptr value = x + 1;
    mag_ptr radius = pool_mag(&scratch, 3);
    mag_ptr goal = radius + 1;
    mag_ptr size = radius + 2;
    bracket_ball(x, zero);
    mag_swap(radius, arb_radref(x));
    mag_div(goal, radius, zero->scale);
    mag_mul(goal, goal, radius);
    mag_max(goal, goal, width);
    mag_min(goal, goal, radius);
    mag_mul_2exp_si(goal, goal, -4);
    const slong bits = ball_bits_below(goal, zero->scale);
    arb_get_mag(size, x);
    const slong prec = FLINT_MAX(bits, ball_bits_below(goal, size)) + 32;
    arb_get_mag_lower(size, zero->slope);
    mag_mul(goal, goal, size);
    zero->D->s->eq.work = 0;
    const bool fine = determinant_value(value, zero->D, x, goal, prec - 24);
    if (fine) {
        improve_slope(zero, &scratch, x, value, radius, prec);
        cut(zero, &scratch, x, value, prec);
    }
    pool_clear(&scratch);
    return fine;
}

bool bracket_narrow(bracket *zero, const mag_t width) {
    arb_t ball;
    arb_init(ball);
    bool fine = true;
    for (bool is_wide = true; fine && is_wide;) {
        bracket_ball(ball, zero);
        mag_mul_2exp_si(arb_radref(ball), arb_radref(ball), 1);
        is_wide = mag_cmp(arb_radref(ball), width) > 0;
        fine = !is_wide || narrow_once(zero, width);
    }
    arb_clear(ball);
    return fine;
}

bool bracket_narrow_by(bracket *zero, slong bits) {
    arb_t ball;
    arb_init(ball);
    bracket_ball(ball, zero);
    mag_mul_2exp_si(arb_radref(ball), arb_radref(ball), 1 - bits);
    const bool fine = bracket_narrow(zero, arb_radref(ball));
    arb_clear(ball);
    return fine;
}
