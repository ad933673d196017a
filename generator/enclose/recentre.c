/* Moves a Taylor series to a nearby centre: docs/proof/continuation.md, "Re-centring". */
#include "enclose/strand.h"

typedef struct {
    mag_ptr span;    /* |offset| + radius */
    mag_ptr weights; /* |c[n]| * span^n */
    slong length;    /* of the polynomial that is moved */
    mag_ptr dropped; /* the norm at `span` of all later terms */
} source_terms;

/* Leaves out the terms that the precision would not see. */
static source_terms choose_terms(pool *scratch, strand s, const arb_t offset, const mag_t radius,
                                 slong prec) {
    mag_ptr work = pool_mag(scratch, 5);
    source_terms kept = {work, pool_mag(scratch, s.length), s.length, work + 1};
    mag_ptr power = work + 2;
    mag_ptr allowed = work + 3;
    mag_ptr more = work + 4;
    arb_get_mag(kept.span, offset);
    mag_add(kept.span, kept.span, radius);
    mag_one(power);
    for (slong n = 0; n < s.length; n++) {
        acb_get_mag(kept.weights + n, s.c[0] + n);
        mag_mul(kept.weights + n, kept.weights + n, power);
        mag_add(allowed, allowed, kept.weights + n);
        mag_mul(power, power, kept.span);
    }
    mag_mul_2exp_si(allowed, allowed, -prec);
    strand_tail_within(kept.dropped, s, kept.span);
    while (kept.length > 1) {
        mag_add(more, kept.dropped, kept.weights + kept.length - 1);
        if (mag_cmp(more, allowed) > 0) {
            break;
        }
        mag_swap(kept.dropped, more);
        kept.length--;
    }
    return kept;
}

/* The moved polynomial's terms from t^m on have a norm of at most
 * (radius/span)^m * sum of binomial(n, m) * weights[n]. */
static void bound_remainder(mag_t out, const source_terms *kept, const mag_t radius, slong m) {
    mag_t factor;
    mag_init(factor);
    mag_div(factor, radius, kept->span);
    mag_pow_ui(factor, factor, (ulong)m);
    mag_zero(out);
    for (slong n = m; n < kept->length; n++) {
        mag_addmul(out, factor, kept->weights + n);
        mag_mul_ui(factor, factor, (ulong)(n + 1));
        mag_div_ui(factor, factor, (ulong)(n + 1 - m));
    }
    mag_clear(factor);
}

/* m! times the new coefficient m is the dot product of c[m + j]*(m + j)! with offset^j/j!. */
static void prepare_products(acb_ptr scaled, acb_ptr powers, strand s, const arb_t offset,
                             slong length, slong prec) {
    arb_t factorial;
    arb_init(factorial);
    arb_one(factorial);
    acb_one(powers);
    acb_set(scaled, s.c[0]);
    for (slong n = 1; n < length; n++) {
        arb_mul_si(factorial, factorial, n, prec);
        acb_mul_arb(scaled + n, s.c[0] + n, factorial, prec);
        arb_mul(acb_realref(powers + n), acb_realref(powers + n - 1), offset, prec);
        arb_div_si(acb_realref(powers + n), acb_realref(powers + n), n, prec);
    }
    arb_clear(factorial);
}

strand strand_recentre(pool *memory, strand s, const arb_t offset, const mag_t radius, slong bits,
                       slong prec) {
    pool scratch;
    pool_init(&scratch);
    const source_terms kept = choose_terms(&scratch, s, offset, radius, prec);
    acb_ptr scaled = pool_acb(&scratch, 2 * kept.length);
    acb_ptr powers = scaled + kept.length;
    prepare_products(scaled, powers, s, offset, kept.length, prec);

    strand moved = strand_new(memory, s.lambda, 1, kept.length, radius);
    moved.real = s.real;
    arb_ptr factorial = pool_arb(&scratch, 1);
    mag_ptr power = pool_mag(&scratch, 4);
    mag_ptr error = power + 1;
    mag_ptr size = power + 2;
    mag_ptr allowed = power + 3;
    arb_one(factorial);
    mag_one(power);
    mag_set(error, kept.dropped);
    for (slong m = 0; m < kept.length; m++) {
        acb_ptr c = moved.c[0] + m;
        acb_dot(c, NULL, 0, scaled + m, 1, powers, 1, kept.length - m, prec);
        acb_div_arb(c, c, factorial, prec);
        acb_get_mag(size, c);
        mag_mul(size, size, power);
        strand_widen(c, error, s.real);
        moved.length = m + 1;
        if (mag_cmp(size, allowed) <= 0) {
            bound_remainder(moved.tail, &kept, radius, m + 1);
            if (mag_cmp(moved.tail, allowed) <= 0) {
                break;
            }
            mag_zero(moved.tail);
        }
        mag_mul_2exp_si(size, size, -bits);
        mag_add(allowed, allowed, size);
        arb_mul_si(factorial, factorial, m + 1, prec);
        mag_mul(power, power, radius);
        mag_div(error, error, radius);
    }
    mag_add(moved.tail, moved.tail, kept.dropped);
    pool_clear(&scratch);
    return moved;
}
