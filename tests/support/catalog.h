/* The functions of the catalog, from Arb's special functions, and how a test calls an entry. */
#ifndef FROBGEN_TESTS_SUPPORT_CATALOG_H
#define FROBGEN_TESTS_SUPPORT_CATALOG_H

#include <string.h>

#include "base/flint_poly.h"
#include "base/text.h"
#include "syntax/parse.h"
#include "syntax/print.h"

#if __FLINT_RELEASE >= 30000
#include <flint/acb_elliptic.h>
#include <flint/acb_hypgeom.h>
#else
#include <acb_elliptic.h>
#include <acb_hypgeom.h>
#endif

enum { CATALOG_MOST_ARGUMENTS = 3, CATALOG_MOST_PRECISION = 1 << 13 };

/* They last for one call of catalog_enclose. */
static struct {
    pool memory;
    slong prec;
} references;

/* A function of x and of the entry's arguments a[0], a[1], ... */
typedef void catalog_reference(arb_t y, const arb_t x, arb_srcptr a);

#define REFERENCE(name, ...)                                                                       \
    static inline void name(arb_t y, const arb_t x, arb_srcptr a) {                                \
        (void)a;                                                                                   \
        __VA_ARGS__;                                                                               \
    }

static inline arb_ptr ratio(slong p, slong q) {
    arb_ptr value = pool_arb(&references.memory, 1);
    arb_set_si(value, p);
    arb_div_si(value, value, q, references.prec);
    return value;
}

static inline arb_ptr sum(const arb_t a, const arb_t b) {
    arb_ptr value = ratio(0, 1);
    arb_add(value, a, b, references.prec);
    return value;
}

static inline arb_ptr product(const arb_t a, const arb_t b) {
    arb_ptr value = ratio(0, 1);
    arb_mul(value, a, b, references.prec);
    return value;
}

static inline arb_ptr difference(const arb_t a, const arb_t b) {
    return sum(a, product(b, ratio(-1, 1)));
}

static inline void times_exp(arb_t y, const arb_t exponent) {
    arb_ptr factor = ratio(0, 1);
    arb_exp(factor, exponent, references.prec);
    arb_mul(y, y, factor, references.prec);
}

static inline void times_power(arb_t y, const arb_t base, const arb_t exponent) {
    arb_ptr factor = ratio(0, 1);
    arb_pow(factor, base, exponent, references.prec);
    arb_mul(y, y, factor, references.prec);
}

/* The principal branches make the product right for a negative x too. */
static inline void spherical(arb_t y, const arb_t x, const arb_t n,
                             void (*cylindrical)(acb_t, const acb_t, const acb_t, slong)) {
    acb_ptr z = pool_acb(&references.memory, 3), order = z + 1, value = z + 2;
    acb_set_arb(z, x);
    acb_set_arb(order, sum(n, ratio(1, 2)));
    cylindrical(value, order, z, references.prec);
    acb_mul_2exp_si(z, z, 1);
    acb_sqrt(z, z, references.prec);
    acb_div(value, value, z, references.prec);
    arb_const_sqrt_pi(y, references.prec);
    arb_mul(y, y, acb_realref(value), references.prec);
}

/* (x/2)^(nu + 1) times the regularised 1F2(1; 3/2, nu + 3/2; sign*x^2/4). */
static inline void struve_series(arb_t y, const arb_t x, const arb_t nu, slong sign) {
    arb_ptr lower = pool_arb(&references.memory, 2);
    arb_ptr z = ratio(0, 1);
    arb_set(lower, ratio(3, 2));
    arb_add(lower + 1, lower, nu, references.prec);
    arb_sqr(z, x, references.prec);
    arb_div_si(z, z, 4 * sign, references.prec);
    arb_hypgeom_pfq(y, ratio(1, 1), 1, lower, 2, z, true, references.prec);
    arb_mul_2exp_si(z, x, -1);
    arb_pow(z, z, sum(nu, ratio(1, 1)), references.prec);
    arb_mul(y, y, z, references.prec);
}

/* H - Y for large x > 0. Its asymptotic series errs by less than the first term that is left out.
 */
static inline void struve_rest(arb_t y, const arb_t x, const arb_t nu) {
    const slong prec = references.prec;
    arb_ptr term = ratio(0, 1), factor = ratio(0, 1), half = product(x, ratio(1, 2));
    arb_pow(term, half, sum(nu, ratio(-1, 1)), prec);
    arb_rgamma(factor, sum(nu, ratio(1, 2)), prec);
    arb_mul(term, term, factor, prec);
    arb_const_sqrt_pi(factor, prec);
    arb_div(term, term, factor, prec);
    arb_zero(y);
    for (slong k = 0; k < 24; k++) {
        arb_add(y, y, term, prec);
        arb_mul(term, term, product(ratio(2 * k + 1, 2), sum(nu, ratio(-2 * k - 1, 2))), prec);
        arb_div(term, term, product(half, half), prec);
    }
    arb_add_error(y, term);
}

/* Far out, L differs from I by a power of x, which is below any precision that is used here. */
static inline void struve(arb_t y, const arb_t x, const arb_t nu, slong sign) {
    arb_ptr size = ratio(0, 1), rest = ratio(0, 1);
    arb_abs(size, x);
    if (arb_lt(size, ratio(500, 1))) {
        struve_series(y, x, nu, sign);
        return;
    }
    if (sign < 0) {
        struve_rest(rest, size, nu);
    }
    (sign < 0 ? arb_hypgeom_bessel_y : arb_hypgeom_bessel_i)(y, nu, size, references.prec);
    arb_add(y, y, rest, references.prec);
    if (arb_is_negative(x)) {
        arb_cos_pi(rest, sum(nu, ratio(1, 1)), references.prec);
        arb_mul(y, y, rest, references.prec);
    }
}

static inline void real_part(arb_t y, const arb_t x, void (*f)(acb_t, const acb_t, slong)) {
    acb_ptr z = pool_acb(&references.memory, 2);
    acb_set_arb(z, x);
    f(z + 1, z, references.prec);
    arb_set(y, acb_realref(z + 1));
}

static inline void dawson(arb_t y, const arb_t x, arb_srcptr a) {
    (void)a;
    arb_ptr factor = ratio(0, 1);
    arb_hypgeom_erfi(y, x, references.prec);
    arb_const_sqrt_pi(factor, references.prec);
    arb_mul(y, y, factor, references.prec);
    arb_sqr(factor, x, references.prec);
    arb_exp(factor, factor, references.prec);
    arb_div(y, y, sum(factor, factor), references.prec);
}

/* Near the ends Arb's own needs an exact degree, so the others come from P(x) and P(-x). */
static inline void legendre_q(arb_t y, const arb_t x, arb_srcptr a) {
    if (arb_is_exact(a)) {
        arb_hypgeom_legendre_q(y, a, a + 1, x, 0, references.prec);
        return;
    }
    arb_ptr t = pool_arb(&references.memory, 4);
    arb_sin_cos_pi(t, t + 1, a, references.prec);
    arb_neg(t + 2, x);
    arb_hypgeom_legendre_p(t + 3, a, a + 1, t + 2, 0, references.prec);
    arb_hypgeom_legendre_p(y, a, a + 1, x, 0, references.prec);
    arb_submul(t + 3, y, t + 1, references.prec);
    arb_const_pi(y, references.prec);
    arb_mul(y, y, t + 3, references.prec);
    arb_div(y, y, t, references.prec);
    arb_div_si(y, y, -2, references.prec);
}

/* Arb's own is indeterminate where n or alpha is a negative integer. */
static inline void laguerre(arb_t y, const arb_t x, arb_srcptr a) {
    if (arb_is_negative(a) && arb_is_zero(a + 1)) {
        arb_neg(y, a);
        arb_hypgeom_1f1(y, sum(y, a + 1), ratio(1, 1), x, false, references.prec);
        return;
    }
    if (!arb_is_int(a) || !arb_is_negative(a + 1)) {
        arb_hypgeom_laguerre_l(y, a, a + 1, x, references.prec);
        return;
    }
    const slong n = arf_get_si(arb_midref(a), ARF_RND_NEAR);
    arb_ptr term = ratio(0, 1);
    arb_zero(y);
    for (slong k = n; k >= 0; k--) {
        arb_mul(y, y, x, references.prec);
        arb_div_si(y, y, -(k + 1), references.prec);
        arb_bin_ui(term, sum(a, a + 1), (ulong)(n - k), references.prec);
        arb_add(y, y, term, references.prec);
    }
}

/* Arb may apply Kummer's transformation, which does not hold where a and b are both negative
 * integers. There it is given 2F2(a, 1; b, 1; x), which it sums as it stands. */
static inline void hyp1f1(arb_t y, const arb_t x, arb_srcptr a) {
    if (!arb_is_int(a + 1) || !arb_is_negative(a + 1)) {
        arb_hypgeom_1f1(y, a, a + 1, x, false, references.prec);
        return;
    }
    arb_ptr both = pool_arb(&references.memory, 4);
    for (slong i = 0; i < 4; i++) {
        arb_set(both + i, i % 2 == 0 ? a + i / 2 : ratio(1, 1));
    }
    arb_hypgeom_pfq(y, both, 2, both + 2, 2, x, false, references.prec);
}

/* exp(-x/2)*x^(mu + 1/2) times 1F1 or U of (mu - kappa + 1/2, 2*mu + 1). */
static inline void whittaker(arb_t y, const arb_t x, arb_srcptr a, catalog_reference *kummer) {
    arb_ptr both = pool_arb(&references.memory, 2), power = sum(a + 1, ratio(1, 2));
    arb_set(both, difference(power, a));
    arb_set(both + 1, sum(power, power));
    kummer(y, x, both);
    times_exp(y, product(x, ratio(-1, 2)));
    times_power(y, x, power);
}

/* 2^(-nu/2)*exp(-x^2/4)*H(nu, x/sqrt(2)) */
static inline void parabolic_d(arb_t y, const arb_t x, arb_srcptr a) {
    arb_ptr scaled = ratio(0, 1);
    arb_set(scaled, x);
    times_power(scaled, ratio(2, 1), ratio(-1, 2));
    arb_hypgeom_hermite_h(y, a, scaled, references.prec);
    times_exp(y, product(product(x, x), ratio(-1, 4)));
    times_power(y, ratio(2, 1), product(a, ratio(-1, 2)));
}

REFERENCE(tricomi_u, arb_hypgeom_u(y, a, a + 1, x, references.prec))
REFERENCE(whittaker_m, whittaker(y, x, a, hyp1f1))
REFERENCE(whittaker_w, whittaker(y, x, a, tricomi_u))
REFERENCE(coulomb_f, arb_hypgeom_coulomb(y, NULL, a, a + 1, x, references.prec))
REFERENCE(coulomb_g, arb_hypgeom_coulomb(NULL, y, a, a + 1, x, references.prec))
REFERENCE(erfcx, arb_hypgeom_erfc(y, x, references.prec), times_exp(y, product(x, x)))
REFERENCE(expint_e, arb_hypgeom_expint(y, a, x, references.prec))
REFERENCE(bessel_j, arb_hypgeom_bessel_j(y, a, x, references.prec))
REFERENCE(bessel_y, arb_hypgeom_bessel_y(y, a, x, references.prec))
REFERENCE(bessel_i, arb_hypgeom_bessel_i(y, a, x, references.prec))
REFERENCE(bessel_k, arb_hypgeom_bessel_k(y, a, x, references.prec))
REFERENCE(spherical_j, spherical(y, x, a, acb_hypgeom_bessel_j))
REFERENCE(spherical_y, spherical(y, x, a, acb_hypgeom_bessel_y))
REFERENCE(spherical_i, spherical(y, x, a, acb_hypgeom_bessel_i))
REFERENCE(spherical_k, spherical(y, x, a, acb_hypgeom_bessel_k))
REFERENCE(decaying_airy, arb_hypgeom_airy(y, NULL, NULL, NULL, x, references.prec))
REFERENCE(airy_bi, arb_hypgeom_airy(NULL, NULL, y, NULL, x, references.prec))
REFERENCE(struve_h, struve(y, x, a, -1))
REFERENCE(struve_l, struve(y, x, a, 1))
REFERENCE(legendre_p, arb_hypgeom_legendre_p(y, a, a + 1, x, 0, references.prec))
REFERENCE(chebyshev_t, arb_hypgeom_chebyshev_t(y, a, x, references.prec))
REFERENCE(chebyshev_u, arb_hypgeom_chebyshev_u(y, a, x, references.prec))
REFERENCE(hermite, arb_hypgeom_hermite_h(y, a, x, references.prec))
REFERENCE(binomial, arb_pow(y, sum(x, ratio(1, 1)), a, references.prec))
REFERENCE(hyp0f1, arb_hypgeom_0f1(y, a, x, false, references.prec))
REFERENCE(hyp2f1, arb_hypgeom_2f1(y, a, a + 1, a + 2, x, false, references.prec))
REFERENCE(complete_k, real_part(y, x, acb_elliptic_k))
REFERENCE(elliptic_e, real_part(y, x, acb_elliptic_e))
REFERENCE(dilog, arb_hypgeom_dilog(y, x, references.prec))
REFERENCE(error_function, arb_hypgeom_erf(y, x, references.prec))
REFERENCE(complement, arb_hypgeom_erfc(y, x, references.prec))
REFERENCE(si, arb_hypgeom_si(y, x, references.prec))
REFERENCE(ci, arb_hypgeom_ci(y, x, references.prec))
REFERENCE(ei, arb_hypgeom_ei(y, x, references.prec))
REFERENCE(fresnel_s, arb_hypgeom_fresnel(y, NULL, x, true, references.prec))
REFERENCE(fresnel_c, arb_hypgeom_fresnel(NULL, y, x, true, references.prec))

/* erfc(sign*x/sqrt(2))/2 */
static inline void normal_tail(arb_t y, const arb_t x, slong sign) {
    arb_ptr scaled = product(x, ratio(sign, 1));
    times_power(scaled, ratio(2, 1), ratio(-1, 2));
    arb_hypgeom_erfc(y, scaled, references.prec);
    arb_mul_2exp_si(y, y, -1);
}

REFERENCE(normal_cdf, normal_tail(y, x, -1))
REFERENCE(normal_sf, normal_tail(y, x, 1))
REFERENCE(normal_pdf, arb_const_pi(y, references.prec), arb_rsqrt(y, sum(y, y), references.prec),
          times_exp(y, product(product(x, x), ratio(-1, 2))))
REFERENCE(gamma_p, arb_hypgeom_gamma_lower(y, a, x, true, references.prec))
REFERENCE(gamma_q, arb_hypgeom_gamma_upper(y, a, x, true, references.prec))
REFERENCE(beta_i, arb_hypgeom_beta_lower(y, a, a + 1, x, true, references.prec))

/* A part of J at x*exp(3*pi*I/4), or of exp(-nu*pi*I/2) times K at x*exp(pi*I/4). */
static inline void kelvin(arb_t y, const arb_t x, const arb_t nu, bool is_second, bool is_real) {
    acb_ptr z = pool_acb(&references.memory, 3), order = z + 1, value = z + 2;
    acb_set_arb(z, ratio(is_second ? 1 : 3, 4));
    acb_exp_pi_i(z, z, references.prec);
    acb_mul_arb(z, z, x, references.prec);
    acb_set_arb(order, nu);
    (is_second ? acb_hypgeom_bessel_k : acb_hypgeom_bessel_j)(value, order, z, references.prec);
    acb_set_arb(z, product(nu, ratio(is_second ? -1 : 0, 2)));
    acb_exp_pi_i(z, z, references.prec);
    acb_mul(value, value, z, references.prec);
    arb_set(y, is_real ? acb_realref(value) : acb_imagref(value));
}

REFERENCE(kelvin_ber, kelvin(y, x, a, false, true))
REFERENCE(kelvin_bei, kelvin(y, x, a, false, false))
REFERENCE(kelvin_ker, kelvin(y, x, a, true, true))
REFERENCE(kelvin_kei, kelvin(y, x, a, true, false))

typedef struct {
    const char *from; /* the field, with a comma after it */
    catalog_reference *wanted;
    arb_ptr arguments;
} catalog_call;

/* `arguments` has spaces between them. */
static inline catalog_call catalog_call_of(pool *memory, const char *name,
                                           catalog_reference *wanted, const char *arguments) {
    arb_ptr values = pool_arb(memory, CATALOG_MOST_ARGUMENTS);
    field *K = field_new(memory, diag_new(memory), &PLAIN_PRINTER);
    text from = text_new(memory);
    text_format(&from, "from = frobgen.catalog.%s(", name);
    for (size_t i = 0; *arguments != '\0'; i++) {
        const char *one = pool_string(memory, arguments, strcspn(arguments, " "));
        number_enclose_real(values + i, K, parse_constant(scope_new(K, SCOPE_CLOSED), one),
                            CATALOG_MOST_PRECISION);
        text_format(&from, "%s'%s'", i > 0 ? ", " : "", one);
        arguments += strlen(one);
        arguments += *arguments == ' ';
    }
    text_add(&from, "), ");
    return (catalog_call){from.data, wanted, values};
}

static inline void catalog_enclose(arb_t y, const catalog_call *call, const arb_t x, slong prec) {
    references.prec = prec;
    pool_init(&references.memory);
    call->wanted(y, x, call->arguments);
    pool_clear(&references.memory);
}

/* The value to `bits` bits, or as near to that as Arb comes. */
static inline void catalog_value(arb_t y, const catalog_call *call, const arb_t x, slong bits) {
    for (slong prec = 128; prec <= CATALOG_MOST_PRECISION; prec *= 2) {
        catalog_enclose(y, call, x, prec);
        if (arb_rel_accuracy_bits(y) >= bits) {
            break;
        }
    }
}

#endif
