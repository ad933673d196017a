/* test_family_hunt COUNT SEED FLAGS: draws families, and hunts for each one's worst argument
 * against Arb. Errors are worst where the result dips, since the tolerance falls there and the
 * rounding errors do not. So the hunt goes down into the dips, and climbs from the worst so far. */
#include <math.h>

#include "base/text.h"
#include "emitted/generated.h"
#include "family/members.h"
#include "program/bound.h"

enum { DRAWS = 120, DESCENTS = 12, CLIMBS = 120, LINE_POINTS = 16, NARROWINGS = 24, LANES = 5 };
enum { FIRST_PREC = 192, LAST_PREC = 6144, STEP_BITS = 140 };

typedef struct {
    double at[3]; /* x, a and b */
} point;

typedef struct {
    const kind *own;
    const char *name;
    const format *type;
    int dimension;
    slong c, k; /* in hundredths */
    double ranges[3][2];
    double rel, abs, ulp;
    bool has_derivative;
    any_function bounded, batch, derivatives;
    uint64_t seed;
    arb_ptr scratch;
    point worst;
    double worst_share, largest; /* the second is the largest |y| that was met */
} quarry;

static double fraction(uint64_t *seed) {
    return ldexp((double)check_random(seed, WORD(1) << 53), -53);
}

/* The first two are in double, as are half of the rest. */
static quarry draw_family(pool *memory, uint64_t *seed, int index) {
    const bool is_float = index >= 2 && check_random(seed, 2) == 0;
    quarry q = {.own = &KINDS[index % KIND_COUNT],
                .name = pool_format(memory, "f%d", index),
                .type = format_of(is_float ? TYPE_FLOAT : TYPE_DOUBLE),
                .scratch = pool_arb(memory, AT_COUNT + 4)};
    q.dimension = q.own->ranges[AT_B][1] > q.own->ranges[AT_B][0] ? 3 : 2;
    q.c = check_random(seed, 200) - 100;
    q.k = 75 + check_random(seed, 50);
    q.has_derivative = check_random(seed, 3) == 0 && !q.own->needs_no_abs;
    memcpy(q.ranges, q.own->ranges, sizeof q.ranges);
    const double share = (is_float ? q.own->float_share : 1) * (double)(12 + check_random(seed, 5));
    q.ranges[AT_X][0] *= share / 16;
    q.ranges[AT_X][1] *= share / 16;
    const double size = ldexp(1, -(int)(q.type->precision - 6 - check_random(seed, 10)));
    if (q.own->needs_no_abs && check_random(seed, 3) == 0) {
        q.ulp = (double)(1 + check_random(seed, 4));
    } else {
        q.rel = size;
        q.abs = q.own->needs_no_abs ? 0 : size;
    }
    q.seed = (uint64_t)check_random(seed, WORD(1) << 40);
    return q;
}

static void add_spec(text *spec, const quarry *q) {
    text_format(spec, "solution '%s' { %s, constants = { k = '%ld/100'", q->name, q->own->fields,
                (long)q->k);
    if (strstr(q->own->fields, "- c") != NULL) {
        text_format(spec, ", c = '%ld/100'", (long)q->c);
    }
    text_format(spec, " }, type = '%s', derivatives = %d, domain = { %a, %a }, parameters = { ",
                q->type->name, q->has_derivative, q->ranges[AT_X][0], q->ranges[AT_X][1]);
    for (int i = AT_A; i < q->dimension; i++) {
        text_format(spec, "{ '%s', %a, %a }, ", i == AT_A ? "a" : "b", q->ranges[i][0],
                    q->ranges[i][1]);
    }
    text_format(spec, "}, tolerance = { %s = %a", q->ulp > 0 ? "ulp" : "rel", q->ulp + q->rel);
    if (q->abs > 0) {
        text_format(spec, ", abs = %a", q->abs);
    }
    text_add(spec, " } }\n");
}

typedef enum { GOT_VALUE, GOT_BATCH, GOT_FIRST, GOT_SLOPE, GOT_BOUND, GOT_COUNT } got_index;

/* The batch has x among other inputs, which need not take the same way. */
#define DEFINE_CALL(name, REAL)                                                                    \
    static void name(double *got, const quarry *q, point p, bool is_whole) {                       \
        const REAL x = (REAL)p.at[AT_X], a = (REAL)p.at[AT_A], b = (REAL)p.at[AT_B];               \
        const bool has_b = q->dimension > AT_B;                                                    \
        REAL error = 0, out[2] = {0}, y[LANES] = {0};                                              \
        got[GOT_VALUE] = has_b ? ((REAL(*)(REAL, REAL, REAL, void *))q->bounded)(x, a, b, &error)  \
                               : ((REAL(*)(REAL, REAL, void *))q->bounded)(x, a, &error);          \
        got[GOT_BOUND] = error;                                                                    \
        y[0] = y[3] = (REAL)q->ranges[AT_X][1];                                                    \
        y[1] = x;                                                                                  \
        if (is_whole && has_b) {                                                                   \
            ((void (*)(size_t, const void *, void *, REAL, REAL))q->batch)(LANES, y, y, a, b);     \
        } else if (is_whole) {                                                                     \
            ((void (*)(size_t, const void *, void *, REAL))q->batch)(LANES, y, y, a);              \
        }                                                                                          \
        if (is_whole && q->has_derivative && has_b) {                                              \
            ((void (*)(REAL, REAL, REAL, void *))q->derivatives)(x, a, b, out);                    \
        } else if (is_whole && q->has_derivative) {                                                \
            ((void (*)(REAL, REAL, void *))q->derivatives)(x, a, out);                             \
        }                                                                                          \
        got[GOT_BATCH] = y[1];                                                                     \
        got[GOT_FIRST] = out[0];                                                                   \
        got[GOT_SLOPE] = out[1];                                                                   \
    }

DEFINE_CALL(call_double, double)
DEFINE_CALL(call_float, float)

static void call(double *got, const quarry *q, point p, bool is_whole) {
    (q->type->type == TYPE_FLOAT ? call_float : call_double)(got, q, p, is_whole);
}

static point moved(const quarry *q, point p, int axis, double to) {
    to = fmin(fmax(to, q->ranges[axis][0]), q->ranges[axis][1]);
    p.at[axis] = q->type->type == TYPE_FLOAT ? (float)to : to;
    return p;
}

/* y, or its slope as a difference over x*2^-STEP_BITS. */
static arb_srcptr exact_at(const quarry *q, point p, bool is_slope, slong prec) {
    arb_ptr at = q->scratch, y = at + AT_COUNT, other = y + 1, spare = y + 2;
    for (int i = AT_X; i <= AT_B; i++) {
        arb_set_d(at + i, p.at[i]);
    }
    arb_set_si(at + AT_C, q->c);
    arb_set_si(at + AT_K, q->k);
    arb_div_si(at + AT_C, at + AT_C, 100, prec);
    arb_div_si(at + AT_K, at + AT_K, 100, prec);
    q->own->exact(y, at, spare, prec);
    if (is_slope) {
        arb_mul_2exp_si(other, at + AT_X, -STEP_BITS);
        arb_add(at + AT_X, at + AT_X, other, ARF_PREC_EXACT);
        q->own->exact(other, at, spare, prec);
        arb_sub(y, other, y, prec);
        arb_set_d(other, p.at[AT_X]);
        arb_div(y, y, other, prec);
        arb_mul_2exp_si(y, y, STEP_BITS);
    }
    return y;
}

static bound allowed_at(const quarry *q, bound size) {
    const bound ulp = bound_2exp(bound_ulp_exponent(q->type, size));
    const bound mixed = up_add(bound_of_double(q->abs), up_mul(bound_of_double(q->rel), size));
    return bound_max(up_add(mixed, up_mul(bound_of_double(q->ulp), ulp)),
                     bound_2exp(format_step_exponent(q->type)));
}

typedef struct {
    arb_srcptr y;
    bound size, allowed;
} truth;

static truth truth_at(const quarry *q, point p, bool is_slope) {
    truth out = {0};
    bool is_sharp = false;
    for (slong prec = FIRST_PREC; !is_sharp && prec <= LAST_PREC; prec *= 2) {
        out.y = exact_at(q, p, is_slope, prec);
        out.size = bound_abs(bound_of(arb_midref(out.y), ARF_RND_NEAR));
        const bound whole = bound_is_finite(out.size) ? out.size : bound_si(1);
        out.allowed = allowed_at(q, whole);
        is_sharp = !arf_is_nan(arb_midref(out.y)) &&
                   bound_less(bound_of_mag(arb_radref(out.y)), bound_scale(out.allowed, -64));
    }
    CHECK(is_sharp);
    return out;
}

/* Rounded down. */
static bound error_of(const quarry *q, double got, truth exact) {
    arb_ptr gap = q->scratch + AT_COUNT + 1;
    arb_set_d(gap, got);
    arb_sub(gap, gap, exact.y, FIRST_PREC);
    return down_sub(bound_abs(bound_of(arb_midref(gap), ARF_RND_DOWN)),
                    bound_of_mag(arb_radref(gap)));
}

/* NaN is in order only where the tolerance is near the rounding errors of twice the precision. */
static double share_of_result(const quarry *q, double got, truth exact) {
    if (isnan(got)) {
        const bound reach = bound_scale(bound_of_double(q->largest), 16 - 2 * q->type->precision);
        return q->own->cancels && bound_less(exact.allowed, reach) ? 0 : INFINITY;
    }
    if (isinf(got)) {
        const bound most = bound_round(q->type, up_add(exact.size, exact.allowed), ARF_RND_NEAR);
        return !bound_is_finite(most) && (got > 0) == (arf_sgn(arb_midref(exact.y)) > 0) ? 0
                                                                                         : INFINITY;
    }
    return bound_is_finite(exact.size)
               ? arf_get_d(AS_ARF(up_div(error_of(q, got, exact), exact.allowed)), ARF_RND_UP)
               : INFINITY;
}

static void expect(bool holds, const quarry *q, point p, const char *what) {
    if (!check_that(holds, what, __FILE__, __LINE__)) {
        fprintf(stderr, "    %s(%a, %a, %a)\n", q->name, p.at[AT_X], p.at[AT_A], p.at[AT_B]);
    }
}

static void try_point(quarry *q, point p) {
    static const char *const NAMES[] = {"f", "f_batch", "f_derivatives[0]", "f_derivatives[1]"};
    double got[GOT_COUNT];
    call(got, q, p, true);
    truth exact = truth_at(q, p, false);
    if (isfinite(got[GOT_VALUE]) && bound_is_finite(exact.size)) {
        const bound stated = bound_of_double(got[GOT_BOUND]);
        expect(got[GOT_BOUND] >= 0 && !bound_less(stated, error_of(q, got[GOT_VALUE], exact)), q, p,
               "*error does not understate");
        expect(bound_less(stated, up_mul(exact.allowed, bound_si(1000))), q, p,
               "*error is within 1000 tolerances");
    }
    const int count = !q->has_derivative ? GOT_FIRST : p.at[AT_X] == 0 ? GOT_SLOPE : GOT_BOUND;
    for (int i = 0; i < count; i++) {
        exact = i == GOT_SLOPE ? truth_at(q, p, true) : exact;
        const double share = share_of_result(q, got[i], exact);
        expect(share <= 1, q, p, NAMES[i]);
        if (share > q->worst_share) {
            q->worst_share = share;
            q->worst = p;
        }
    }
}

/* An end, an integer, one beside an integer, a tiny value, or any other. */
static point draw_point(quarry *q) {
    point p = {{0}};
    for (int i = 0; i < q->dimension; i++) {
        const double *range = q->ranges[i];
        const double any = range[0] + (range[1] - range[0]) * fraction(&q->seed);
        const double near = ldexp(any, -(int)check_random(&q->seed, q->type->precision));
        const double tiny =
            ldexp(any, (int)-check_random(&q->seed, -format_step_exponent(q->type)));
        const double choices[] = {range[0], range[1], round(any), round(any) + near,
                                  tiny,     any,      any,        any};
        p = moved(q, p, i, choices[check_random(&q->seed, sizeof choices / sizeof *choices)]);
    }
    return p;
}

/* NaN counts as the bottom of a dip. */
static double size_at(quarry *q, point p) {
    double got[GOT_COUNT];
    call(got, q, p, false);
    const double size = isnan(got[GOT_VALUE]) ? 0 : fabs(got[GOT_VALUE]);
    q->largest = isfinite(size) ? fmax(q->largest, size) : q->largest;
    return size;
}

/* Narrows a line through p to where |f| is least, and tries the floor of each dip on the way. */
static void descend(quarry *q, point p, int axis) {
    double low = q->ranges[axis][0], high = q->ranges[axis][1];
    for (int turn = 0; turn < NARROWINGS && low < high; turn++) {
        const double gap = (high - low) / LINE_POINTS;
        double least = INFINITY;
        for (int i = 0; i <= LINE_POINTS; i++) {
            const point next = moved(q, p, axis, low + gap * i);
            const double size = size_at(q, next);
            p = size < least ? next : p;
            least = fmin(size, least);
        }
        try_point(q, p);
        low = p.at[axis] - gap;
        high = p.at[axis] + gap;
    }
}

static void hunt(quarry *q) {
    for (int corner = 0; corner < 1 << q->dimension; corner++) {
        for (int i = 0; i < q->dimension; i++) {
            q->worst = moved(q, q->worst, i, q->ranges[i][(corner >> i) % 2]);
        }
        size_at(q, q->worst);
    }
    for (int i = 0; i < DRAWS; i++) {
        try_point(q, draw_point(q));
    }
    for (int i = 0; i < DESCENTS; i++) {
        const point p = draw_point(q);
        const int axis = (i + 1) % q->dimension;
        descend(q, i < DESCENTS / 2 ? moved(q, p, AT_X, q->ranges[AT_X][1]) : p, axis);
    }
    for (int i = 0; i < CLIMBS; i++) {
        const int axis = i % q->dimension;
        const double whole = (q->ranges[axis][1] - q->ranges[axis][0]) * (fraction(&q->seed) - 0.5);
        const double move = ldexp(whole, -(int)check_random(&q->seed, q->type->precision));
        try_point(q, moved(q, q->worst, axis, q->worst.at[axis] + move));
    }
}

int main(int count, char **arguments) {
    enum { DECIMAL = 10 };
    if (!CHECK(count == 4)) {
        return check_summary();
    }
    pool memory;
    pool_init(&memory);
    const int family_count = (int)strtol(arguments[1], NULL, DECIMAL);
    uint64_t seed = (uint64_t)strtol(arguments[2], NULL, DECIMAL);
    quarry *all = POOL_NEW(&memory, quarry, family_count);
    text spec = text_new(&memory);
    for (int i = 0; i < family_count; i++) {
        all[i] = draw_family(&memory, &seed, i);
        add_spec(&spec, &all[i]);
    }
    const char *folder = scratch_folder(&memory);
    void *library = generate(&memory, folder, "drawn", spec.data) == NULL
                        ? NULL
                        : compile(&memory, folder, "drawn", "drawn", TEST_COMPILER, arguments[3]);
    for (quarry *q = all; library != NULL && q < all + family_count; q++) {
        q->bounded = find_function(library, q->name, "_e");
        q->batch = find_function(library, q->name, "_batch");
        q->derivatives = find_function(library, q->name, "_derivatives");
        hunt(q);
        printf("%s takes up to %.3g of its tolerance\n", q->name, q->worst_share);
    }
    CHECK(library != NULL && dlclose(library) == 0);
    if (check_failures > 0) {
        fputs(spec.data, stderr);
    }
    pool_clear(&memory);
    return check_summary();
}
