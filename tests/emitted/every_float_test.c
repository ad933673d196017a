/* Float functions stay within their reported bound at every float of their domain.
 *
 * The reference for each short run of floats is a Taylor polynomial from Arb, evaluated in double.
 * Its own error, the remainder and the roundings, is bounded and counted against the function. */
#include <float.h>
#include <math.h>

#include "emitted/generated.h"
#include "emitted/references.h"

enum { TERMS = 8, LONGEST_RUN = 1 << 14, PRECISION = 256 };

typedef void (*series_reference)(arb_poly_t y, const arb_poly_t x, slong length, slong prec);

typedef struct {
    const char *name;
    float first, last; /* of one sign, with |first| < |last| */
    const char *fields;
    series_reference exact;
} subject;

static void airy_ai_series(arb_poly_t y, const arb_poly_t x, slong length, slong prec) {
    arb_hypgeom_airy_series(y, NULL, NULL, NULL, x, length, prec);
}

/* Ci(x - 1). With its log at 0, a billion floats would take the costly kernel. */
static void shifted_ci_series(arb_poly_t y, const arb_poly_t x, slong length, slong prec) {
    arb_poly_add_si(y, x, -1, prec);
    arb_hypgeom_ci_series(y, y, length, prec);
}

/* The accuracy test checks ends such as the two that are left out here. */
static const subject subjects[] = {
    /* Subnormal inputs. */
    {"error_function", FLT_TRUE_MIN, 4,
     "equation = [[y'' + 2*x*y' = 0]], initial = { 0, '2/sqrt(pi)' }, domain = { 0, 4 }",
     arb_hypgeom_erf_series},
    /* A singular end, and zeros. */
    {"ci", 1 + FLT_EPSILON, 20,
     "equation = [[(x - 1)*y''' + 2*y'' + (x - 1)*y' = 0]], point = 1, "
     "leading = 'log(x - 1) + euler', domain = { 1, 20 }",
     shifted_ci_series},
    {"ai", -0x1p-10f, -30,
     "equation = [[y'' = x*y]], initial = { '3^(-2/3)/gamma(2/3)', '-3^(-1/3)/gamma(1/3)' }, "
     "domain = { -30, '-1/1024' }, tolerance = { ulp = 1 }",
     airy_ai_series},
    /* Subnormal results. */
    {"tail", 0.25f, 10.5f,
     "equation = [[y'' + 2*x*y' = 0]], initial = { 1, '-2/sqrt(pi)' }, domain = { 0.25, 10.5 }, "
     "tolerance = { ulp = 2 }",
     arb_hypgeom_erfc_series}};

/* y(centre + t/scale) is within `error` of the polynomial in t, as Horner's rule computes it. */
typedef struct {
    double centre, scale, coefficients[TERMS], error;
} taylor;

static taylor expand(series_reference exact, double first, double last) {
    /* A power of two, so that t is exact, and |t| <= 1. */
    const int exponent = first == last ? ilogb(first) - 60 : ilogb(last - first);
    taylor out = {.centre = (first + last) / 2, .scale = ldexp(1, -exponent)};
    arb_poly_t x, y;
    arb_t term;
    arb_poly_init(x);
    arb_poly_init(y);
    arb_init(term);
    arb_set_d(term, 1 / out.scale);
    arb_poly_set_coeff_arb(x, 1, term);
    arb_set_d(term, out.centre);
    arb_poly_set_coeff_arb(x, 0, term);
    exact(y, x, TERMS, PRECISION);
    for (slong k = 0; k < TERMS; k++) {
        arb_poly_get_coeff_arb(term, y, k);
        out.coefficients[k] = arf_get_d(arb_midref(term), ARF_RND_NEAR);
        /* Term k meets at most 2*k + 2 roundings, its own among them. */
        out.error +=
            mag_get_d(arb_radref(term)) + fabs(out.coefficients[k]) * (double)(k + 2) * DBL_EPSILON;
    }
    /* Lagrange's remainder: the next coefficient, somewhere in the run. */
    mag_set_d(arb_radref(arb_poly_get_coeff_ptr(x, 0)), fabs(last - first) / 2);
    exact(y, x, TERMS + 1, PRECISION);
    arb_poly_get_coeff_arb(term, y, TERMS);
    out.error += fabs(arf_get_d(arb_midref(term), ARF_RND_UP)) + mag_get_d(arb_radref(term));
    arb_poly_clear(x);
    arb_poly_clear(y);
    arb_clear(term);
    return out;
}

static uint32_t bits_of(float x) {
    uint32_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    return bits;
}

/* The float ulp of the least magnitude that a value within `error` of y can have. */
static double least_ulp(double y, double error) {
    double size = fabs(y) - error > (double)FLT_MIN ? fabs(y) - error : (double)FLT_MIN;
    uint64_t bits = 0;
    memcpy(&bits, &size, sizeof bits);
    bits &= UINT64_C(0x7ff) << 52U;
    memcpy(&size, &bits, sizeof size);
    return size * (double)FLT_EPSILON;
}

/* The largest share of the allowed error that is used, by the function or its batch; or NaN. */
static double worst_in_run(const subject *about, const compiled *f, double ulps, uint32_t start,
                           uint32_t count) {
    static float x[LONGEST_RUN];
    static float batch[LONGEST_RUN];
    for (uint32_t i = 0; i < count; i++) {
        memcpy(&x[i], &(uint32_t){start + i}, sizeof *x);
    }
    compiled_raw_batch(f, count, x, batch);
    const taylor near = expand(about->exact, (double)x[0], (double)x[count - 1]);
    double worst = 0;
    for (uint32_t i = 0; i < count; i++) {
        const double t = ((double)x[i] - near.centre) * near.scale;
        double y = near.coefficients[TERMS - 1];
        for (int k = TERMS - 2; k >= 0; k--) {
            y = y * t + near.coefficients[k];
        }
        const double scalar_error = fabs(compiled_value(f, (double)x[i]) - y);
        const double batch_error = fabs((double)batch[i] - y);
        const double bound = ulps * least_ulp(y, near.error);
        const double allowed = bound > (double)FLT_TRUE_MIN ? bound : (double)FLT_TRUE_MIN;
        const double share =
            ((scalar_error > batch_error ? scalar_error : batch_error) + near.error) / allowed;
        if (isnan(share + scalar_error)) {
            return NAN;
        }
        worst = share > worst ? share : worst;
    }
    return worst;
}

static void check_subject(pool *memory, const subject *about) {
    const char *folder = scratch_folder(memory);
    const char *report = generate(
        memory, folder, "f",
        pool_format(memory, "solution '%s' { type = 'float', %s }", about->name, about->fields));
    void *library = report != NULL ? compile(memory, folder, "f", "f", TEST_COMPILER, "-O2") : NULL;
    if (library == NULL) {
        return;
    }
    const compiled f = compiled_find(library, about->name, format_of(TYPE_FLOAT));
    const double ulps = reported(memory, report, about->name).ulp;
    const uint32_t end = bits_of(about->last) + 1;
    for (uint32_t start = bits_of(about->first), count = 0; start < end; start += count) {
        /* A run is short beside its distance from the first end, which may be singular. */
        count = FLINT_MIN(FLINT_MIN(LONGEST_RUN, end - start),
                          (start - bits_of(about->first)) / 512 + 1);
        double share = worst_in_run(about, &f, ulps, start, count);
        /* Next to a zero the reference's own error may be to blame; a shorter run has less. */
        while (!(share <= 1) && count > 1) {
            count /= 2;
            share = worst_in_run(about, &f, ulps, start, count);
        }
        if (!CHECK(share <= 1)) {
            fprintf(stderr, "%s: %g times its bound at float 0x%x\n", about->name, share, start);
            return;
        }
    }
    printf("%s: %u floats are within %g ulp\n", about->name, end - bits_of(about->first), ulps);
}

int main(void) {
    pool memory;
    pool_init(&memory);
    for (size_t i = 0; i < sizeof subjects / sizeof *subjects; i++) {
        check_subject(&memory, &subjects[i]);
    }
    pool_clear(&memory);
    return check_summary();
}
