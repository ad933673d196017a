/* Bundles act strand by strand. */
#include "enclose/bundle.h"

#include "enclose/problem.h"

bundle_member bundle_member_of(pool *memory, field *K, exact_strand terms, const mag_t radius,
                               slong prec) {
    acb_ptr lambda = pool_acb(memory, 1);
    ball_of_number(lambda, K, terms.exponent, prec);
    strand balls = strand_new(memory, lambda, terms.logs, terms.length, radius);
    balls.real = true;
    for (slong k = 0; k < terms.logs; k++) {
        for (slong n = 0; n < terms.length; n++) {
            ball_of_number(balls.c[k] + n, K, terms.c[k * terms.length + n], prec);
        }
        balls.real = balls.real && _acb_vec_is_real(balls.c[k], terms.length);
    }
    balls.real = balls.real && acb_is_real(lambda);
    return (bundle_member){balls, terms};
}

bundle bundle_of_taylor(pool *memory, field *K, strand series) {
    bundle_member *member = POOL_NEW(memory, bundle_member, 1);
    *member = (bundle_member){series, {.exponent = number_si(K, 0)}};
    return (bundle){member, 1, {1, false}};
}

/* The terms of the strand at first, first + root, ...: "Coefficients that branch" in
 * docs/proof/series-tail.md. */
static bundle_member section_of(pool *memory, field *K, const bundle_member *whole, slong first,
                                slong root, const mag_t radius, slong prec) {
    const strand *from = &whole->balls;
    const number *exponent = number_div_si(K, number_add_si(K, whole->exact.exponent, first), root);
    acb_ptr lambda = pool_acb(memory, 2);
    acb_ptr scale = lambda + 1;
    ball_of_number(lambda, K, exponent, prec);
    const slong length = (from->length - first + root - 1) / root;
    strand balls = strand_new(memory, lambda, from->logs, length, radius);
    balls.real = from->real;
    acb_one(scale);
    for (slong k = 0; k < from->logs; k++) {
        for (slong n = 0; n < length; n++) {
            acb_div(balls.c[k] + n, from->c[k] + first + n * root, scale, prec);
        }
        acb_mul_si(scale, scale, root, prec);
    }
    mag_pow_ui_lower(balls.tail, from->radius, (ulong)first);
    mag_div(balls.tail, from->tail, balls.tail);
    return (bundle_member){balls, {.exponent = exponent}};
}

bundle bundle_from_root(pool *memory, field *K, bundle b, slong root, const mag_t radius,
                        slong prec) {
    bundle_member *members = POOL_NEW(memory, bundle_member, b.count * root);
    for (slong i = 0; i < b.count * root; i++) {
        members[i] = section_of(memory, K, &b.members[i / root], i % root, root, radius, prec);
    }
    return (bundle){members, b.count * root, b.variable};
}

bundle bundle_derivative(pool *memory, field *K, bundle b, slong prec) {
    bundle_member *members = POOL_NEW(memory, bundle_member, b.count);
    for (slong i = 0; i < b.count; i++) {
        members[i].balls = strand_derivative(memory, b.members[i].balls, b.variable, prec);
        members[i].exact = exact_strand_derivative(K, b.members[i].exact, b.variable);
    }
    b.members = members;
    return b;
}

void bundle_value(acb_t out, bundle b, const arb_t t, slong prec) {
    acb_zero(out);
    for (slong i = 0; i < b.count; i++) {
        strand_add_value(out, b.members[i].balls, t, prec);
    }
}

void bundle_norm(mag_t out, bundle b) {
    mag_t size;
    mag_init(size);
    mag_zero(out);
    for (slong i = 0; i < b.count; i++) {
        strand_norm(size, b.members[i].balls);
        mag_add(out, out, size);
    }
    mag_clear(size);
}

bundle bundle_combine(pool *memory, const bundle *bundles, acb_srcptr weights, slong count,
                      slong prec) {
    bundle sum = {NULL, 0, bundles[0].variable};
    for (slong i = 0; i < count; i++) {
        for (slong j = 0; j < bundles[i].count; j++) {
            const bundle_member *member = &bundles[i].members[j];
            *POOL_APPEND(memory, sum.members, sum.count) =
                (bundle_member){strand_combine(memory, &member->balls, weights + i, 1, prec),
                                {.exponent = member->exact.exponent}};
        }
    }
    return sum;
}

bool bundle_gap(slong *out, field *K, const number *gap) {
    fmpz_t whole;
    fmpz_init(whole);
    const bool is_integer = number_is_integer(whole, K, gap);
    *out = 0;
    if (fmpz_cmp_si(whole, ENCLOSE_TERM_LIMIT) > 0 || fmpz_cmp_si(whole, -ENCLOSE_TERM_LIMIT) < 0) {
        diag_fail(field_log(K), STATUS_CANNOT, "a series would need more than %d terms",
                  ENCLOSE_TERM_LIMIT);
        diag_remedy(field_log(K), "divide the large power out of the unknown");
    } else if (is_integer) {
        *out = fmpz_get_si(whole);
    }
    fmpz_clear(whole);
    return is_integer;
}

bundle bundle_as_taylor(pool *memory, field *K, bundle b, slong prec) {
    pool scratch;
    pool_init(&scratch);
    strand *strands = POOL_NEW(&scratch, strand, b.count);
    acb_ptr ones = pool_acb(&scratch, b.count);
    for (slong i = 0; i < b.count; i++) {
        slong exponent = 0;
        bundle_gap(&exponent, K, b.members[i].exact.exponent);
        strands[i] = strand_rebase(&scratch, b.members[i].balls, -exponent, prec);
        acb_zero(strands[i].lambda);
        acb_one(ones + i);
    }
    const strand sum = strand_combine(memory, strands, ones, b.count, prec);
    pool_clear(&scratch);
    return bundle_of_taylor(memory, K, sum);
}
