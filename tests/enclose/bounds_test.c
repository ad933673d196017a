/* The bounds themselves, with so few terms that no guard bits can hide a fault: each must be at
 * least the norm of the true later terms, which a far longer expansion shows. */
#include "enclose/cells.h"
#include "enclose/fixture.h"
#include "enclose/frame.h"
#include "enclose/function.h"

/* A lower bound on the sum of |c[n]| * radius^n for first <= n < length. */
static void add_norm_below(mag_t sum, acb_srcptr c, slong first, slong length, const mag_t radius) {
    mag_t size, power;
    mag_init(size);
    mag_init(power);
    for (slong n = first; n < length; n++) {
        acb_get_mag_lower(size, c + n);
        mag_pow_ui_lower(power, radius, (ulong)n);
        mag_mul_lower(size, size, power);
        mag_add_lower(sum, sum, size);
    }
    mag_clear(power);
    mag_clear(size);
}

static bool overlap(acb_srcptr a, acb_srcptr b, slong length) {
    bool all = true;
    for (slong n = 0; n < length; n++) {
        all = all && acb_is_finite(a + n) && acb_is_finite(b + n) && acb_overlaps(a + n, b + n);
    }
    return all;
}

static const char *random_tree(pool *memory, uint64_t *seed, int depth) {
    static const char *const calls[] = {"exp(%s)",  "sin(%s)",     "cos(%s)",       "sinh(%s)",
                                        "cosh(%s)", "atan(%s)",    "log(3 + %s)",   "1/(3 + %s)",
                                        "(%s)^3",   "exp(I*(%s))", "(3 + %s)^(1/3)"};
    static const char operations[] = "+-*";
    if (depth == 0) {
        return pool_format(memory, "(%ld*x/2 + %ld*x^3/3)", (long)check_random(seed, 3) + 1,
                           (long)check_random(seed, 5) - 2);
    }
    const char *left = random_tree(memory, seed, depth - 1);
    if (check_random(seed, 4) == 0) {
        const char *right = random_tree(memory, seed, depth - 1);
        return pool_format(memory, "(%s %c %s)", left, operations[check_random(seed, 3)], right);
    }
    const char *call = calls[check_random(seed, sizeof calls / sizeof *calls)];
    const char *hole = strstr(call, "%s");
    return pool_format(memory, "(%.*s%s%s)", (int)(hole - call), call, left, hole + 2);
}

static const example ANY = {"y' = y", NULL, "1", {0}, "0", "1"};

static void test_models(void) {
    uint64_t seed = 1;
    slong bounded = 0;
    for (int round = 0; round < 300; round++) {
        fixture f;
        fixture_open(&f, &ANY);
        const char *written = random_tree(&f.memory, &seed, 1 + round % 3);
        const analytic g = {.tree = expr_lower(f.K, parse_expression(f.names, written, "x"))};
        arb_ptr centre = pool_arb(&f.memory, 1);
        mag_ptr radius = pool_mag(&f.memory, 2);
        mag_ptr later = radius + 1;
        arb_set_d(centre, (double)(check_random(&seed, 9) - 4) / 8);
        mag_set_ui_2exp_si(radius, (ulong)check_random(&seed, 12) + 1, -4);
        model_space few = {&f.memory, radius, 2 + check_random(&seed, 14), 64, MODEL_FINE, 0};
        model_space many = {&f.memory, radius, 60, 256, MODEL_FINE, 0};
        const model rough = function_model(&few, f.K, &g, centre);
        const model fine = function_model(&many, f.K, &g, centre);
        if (few.trouble == MODEL_FINE && CHECK(many.trouble == MODEL_FINE)) {
            add_norm_below(later, fine.c, rough.length, fine.length, radius);
            if (!CHECK(mag_is_finite(rough.rest) && mag_cmp(later, rough.rest) <= 0 &&
                       overlap(rough.c, fine.c, rough.length))) {
                fprintf(stderr, "    in: %s\n", written);
            }
            bounded++;
        }
        fixture_close(&f);
    }
    CHECK(bounded > 150);
}

static void test_no_model_across_a_singular_point(void) {
    static const char *const sources[] = {"1/(1 - x)", "log(1 - x)",      "sqrt(1 + x)",
                                          "atan(x)",   "sqrt((x - 1)^2)", "tan(pi*x/2)",
                                          "asin(x)"};
    fixture f;
    fixture_open(&f, &ANY);
    mag_ptr radius = pool_mag(&f.memory, 1);
    for (size_t i = 0; i < sizeof sources / sizeof *sources; i++) {
        const analytic g = {.tree = expr_lower(f.K, parse_expression(f.names, sources[i], "x"))};
        for (ulong sixteenths = 15; sixteenths <= 17; sixteenths++) {
            mag_set_ui_2exp_si(radius, sixteenths, -4);
            model_space space = {&f.memory, radius, 256, 1024, MODEL_FINE, 0};
            function_model(&space, f.K, &g, pool_arb(&f.memory, 1));
            CHECK((space.trouble == MODEL_FINE) == (sixteenths == 15));
        }
    }
    fixture_close(&f);
}

static bool covers(series_ball rough, series_ball fine) {
    mag_t later;
    mag_init(later);
    bool holds = rough.logs == fine.logs;
    for (slong k = 0; holds && k < fine.logs; k++) {
        add_norm_below(later, fine.c[k], rough.length, fine.length, rough.radius);
        holds = overlap(rough.c[k], fine.c[k], FLINT_MIN(rough.length, fine.length));
    }
    holds = holds && mag_is_finite(rough.tail) && mag_cmp(later, rough.tail) <= 0;
    mag_clear(later);
    return holds;
}

static void check_derived_bounds(fixture *f, series_ball rough, series_ball fine,
                                 bool is_analytic) {
    const local_variable variable = {1, false};
    CHECK(covers(series_ball_derivative(&f->memory, rough, variable, 200),
                 series_ball_derivative(&f->memory, fine, variable, 200)));
    if (is_analytic) {
        arb_ptr offset = pool_arb(&f->memory, 1);
        mag_ptr radius = pool_mag(&f->memory, 1);
        mag_mul_2exp_si(radius, rough.radius, -2);
        arf_set_mag(arb_midref(offset), radius);
        arb_mul_si(offset, offset, -2, 64);
        const series_ball moved = series_ball_recentre(&f->memory, fine, offset, radius, 100, 200);
        CHECK(covers(series_ball_recentre(&f->memory, rough, offset, radius, 30, 40), moved));
        CHECK(covers(series_ball_recentre(&f->memory, fine, offset, radius, 4, 200), moved));
    }
}

static void check_frame(fixture *f, const frame *at, const mag_t radius, slong bits,
                        const char *label) {
    problem eq;
    problem_init(&eq, &f->ode);
    germ rough[5], fine[5];
    frame_columns(rough, &f->memory, &eq, at, radius, bits, 0);
    frame_columns(fine, &f->memory, &eq, at, radius, 60, 0);
    for (slong j = 0; j <= at->count && fixture_is_sound(f, label); j++) {
        for (slong i = 0; i < rough[j].count; i++) {
            if (!CHECK(covers(rough[j].members[i].balls, fine[j].members[i].balls))) {
                fprintf(stderr, "    in: %s\n", label);
            }
            check_derived_bounds(f, rough[j].members[i].balls, fine[j].members[i].balls,
                                 at->op == NULL);
        }
    }
}

/* An equation with a regular singular point at 0, and no other within 1 of it. */
static const char *random_equation(pool *memory, uint64_t *seed) {
    static const char *const leads[] = {"1", "(1 - x)", "(1 + x)^2", "(1 + x^2)", "cos(x)"};
    static const char *const wobbles[] = {"x", "x^2", "sin(x)", "x*exp(x)", "x^3"};
    static const char *const rights[] = {"0", "0", "x", "log(x)", "sqrt(x)*exp(x)", "1/(1 - x)"};
    /* Exponents: one, a double one, an integer gap, complex ones, and a triple one. */
    static const int euler[][4] = {
        {-1, 2, 0, 0}, {0, 1, 1, 0}, {-4, 1, 1, 0}, {3, 1, 1, 0}, {0, 1, 3, 1}};
    static const char *const terms[] = {"y", "x*y'", "x^2*y''", "x^3*y'''"};
    const int *c = euler[check_random(seed, 5)];
    const int order = c[3] != 0 ? 3 : 1 + (c[2] != 0);
    const char *sum =
        pool_format(memory, "%d*%s*%s", c[order], leads[check_random(seed, 5)], terms[order]);
    for (int i = 0; i < order; i++) {
        const long size = (long)check_random(seed, 13) - 6;
        sum = pool_format(memory, "%s + (%d + (%ld)*%s)*%s", sum, c[i], size,
                          wobbles[check_random(seed, 5)], terms[i]);
    }
    return pool_format(memory, "%s = %s", sum, rights[check_random(seed, 6)]);
}

static void test_tails(void) {
    uint64_t seed = 2;
    for (int round = 0; round < 60; round++) {
        fixture f;
        fixture_open(&f, &ANY);
        const char *written = random_equation(&f.memory, &seed);
        const slong bits = 1 + check_random(&seed, 12);
        mag_ptr radius = pool_mag(&f.memory, 1);
        local_basis basis;
        equation_read(&f.ode, f.K, f.names, written, "y", "x");
        basis_at(&basis, &f.ode, number_si(f.K, 0), 1);
        if (fixture_is_sound(&f, written)) {
            const frame singular = frame_singular(&basis, false);
            mag_set_ui_2exp_si(radius, (ulong)check_random(&seed, 10) + 1, -4);
            check_frame(&f, &singular, radius, bits, written);
            const problem eq = {.order = f.ode.order};
            const frame ordinary = frame_ordinary(&eq, (spot){NULL, dyadic(&f, 0.5)});
            mag_mul_2exp_si(radius, radius, -1);
            check_frame(&f, &ordinary, radius, bits, written);
        }
        fixture_close(&f);
    }
}

/* Exponents that lie far apart, on either side, with radii at which the terms first grow. */
static void test_tails_with_far_exponents(void) {
    uint64_t seed = 4;
    for (int round = 0; round < 60; round++) {
        fixture f;
        fixture_open(&f, &ANY);
        const long b = (long)check_random(&seed, 400) - 100;
        const long slope = (long)check_random(&seed, 13) - 6;
        const long a = (long)check_random(&seed, 81) - 40;
        const char *written = pool_format(&f.memory, "x*y'' + (%ld/%d + (%ld)*x)*y' + (%ld)*y = 0",
                                          b, 1 + round % 3, slope, a);
        mag_ptr radius = pool_mag(&f.memory, 1);
        mag_set_ui(radius, (ulong)check_random(&seed, 30) + 1);
        local_basis basis;
        equation_read(&f.ode, f.K, f.names, written, "y", "x");
        basis_at(&basis, &f.ode, number_si(f.K, 0), 1);
        if (fixture_is_sound(&f, written)) {
            const frame singular = frame_singular(&basis, false);
            check_frame(&f, &singular, radius, 1 + check_random(&seed, 12), written);
        }
        fixture_close(&f);
    }
}

/* Against Arb's Taylor shift, at precisions so low that every error counts. */
static void test_recentring(void) {
    uint64_t seed = 5;
    for (int round = 0; round < 400; round++) {
        pool memory;
        pool_init(&memory);
        const slong length = 1 + check_random(&seed, 60);
        mag_ptr radius = pool_mag(&memory, 2);
        acb_ptr offset = pool_acb(&memory, 2);
        mag_set_ui(radius + 1, 8);
        mag_set_ui_2exp_si(radius, (ulong)check_random(&seed, 60) + 1, -4);
        acb_set_si(offset, check_random(&seed, 61) - 30);
        acb_div_si(offset, offset, round % 2 == 0 ? 8 : 9, 2000);
        acb_mul_2exp_si(offset, offset, round % 5 == 0 ? -check_random(&seed, 50) : 0);
        series_ball s = series_ball_new(&memory, offset + 1, 1, length, radius + 1);
        s.real = round % 3 != 0;
        for (slong n = 0; n < length; n++) {
            const slong real = check_random(&seed, 2001) - 1000;
            acb_set_si_si(s.c[0] + n, real, s.real ? 0 : check_random(&seed, 2001) - 1000);
            acb_mul_2exp_si(s.c[0] + n, s.c[0] + n, -n * (round % 4));
        }
        const slong bits = 1 + check_random(&seed, 40);
        const slong prec = 4 + check_random(&seed, 40);
        const series_ball moved =
            series_ball_recentre(&memory, s, acb_realref(offset), radius, bits, prec);
        _acb_poly_taylor_shift(s.c[0], offset, length, 2000);
        CHECK(covers(moved, s));
        pool_clear(&memory);
    }
}

/* (u - root)^degree times a line, whose coefficients cancel by hundreds of bits near the root. */
static poly random_long_polynomial(field *K, uint64_t *seed) {
    const number *const factor[] = {number_div_si(K, number_si(K, check_random(seed, 9) - 4), 3),
                                    number_si(K, 1)};
    const number *const line[] = {number_si(K, check_random(seed, 7) + 1), number_si(K, -5)};
    poly product = poly_new(K, line, 2);
    for (slong n = 70 + check_random(seed, 60); n > 0; n--) {
        product = poly_mul(K, product, poly_new(K, factor, 2));
    }
    return product;
}

/* Many requests share one tree, in any order, with and without a least norm. */
static void test_cells(void) {
    uint64_t seed = 6;
    for (int round = 0; round < 8; round++) {
        fixture f;
        fixture_open(&f, &ANY);
        problem eq;
        problem_init(&eq, &f.ode);
        const poly p = random_long_polynomial(f.K, &seed);
        cell_tree *tree = cell_tree_new(&eq, p.c, p.length);
        for (int request = 0; request < 16; request++) {
            acb_ptr centre = pool_acb(&f.memory, 2);
            mag_ptr radius = pool_mag(&f.memory, 2);
            mag_ptr least_norm = radius + 1;
            const int direction = request % 2 == 0 ? 1 : -1;
            acb_set_si(centre, check_random(&seed, 401) - 200);
            acb_div_si(centre, centre, request % 3 == 0 ? 128 : 129, 4000);
            mag_set_ui_2exp_si(radius, 3, -2 - check_random(&seed, 10));
            mag_set_ui_2exp_si(least_norm, 1, -check_random(&seed, 200));
            const series_ball near =
                cell_tree_expand(&f.memory, tree, acb_realref(centre), direction, radius,
                                 4 + check_random(&seed, 30), round % 2 == 0 ? least_norm : NULL);
            const series_ball exact = series_ball_new(&f.memory, centre + 1, 1, p.length, radius);
            for (slong n = 0; n < p.length; n++) {
                number_enclose(exact.c[0] + n, f.K, p.c[n], 4000);
            }
            _acb_poly_taylor_shift(exact.c[0], centre, p.length, 4000);
            for (slong n = 1; n < p.length && direction < 0; n += 2) {
                acb_neg(exact.c[0] + n, exact.c[0] + n);
            }
            CHECK(fixture_is_sound(&f, "cells") && covers(near, exact));
        }
        fixture_close(&f);
    }
}

/* Beside a zero of high order, whether the series ends or not, and on both sides of the least norm.
 */
static void check_high_power(slong power) {
    pool memory;
    pool_init(&memory);
    const char *written = pool_format(&memory, "(1 + x)*y' = %ld*y", (long)power);
    fixture f;
    fixture_open(&f, &(example){written, NULL, NULL, {"1"}, "-1", "0"});
    mag_ptr least_norm = pool_mag(&memory, 1);
    arb_ptr t = pool_arb(&memory, 3);
    arb_ptr got = t + 1;
    arb_ptr wanted = t + 2;
    mag_set_ui_2exp_si(least_norm, 1, -power / 2);
    for (int sixteenths = 1; sixteenths < 16; sixteenths += 2) {
        const double centre = -sixteenths / 16.0;
        const expansion_request asked = {centre_at(&f, centre), dyadic(&f, 0x1p-9), 0, 8};
        expansion e;
        if (!CHECK(enclosure_expand_short(&e, &memory, f.y, &asked, least_norm) == EXPAND_DONE)) {
            break;
        }
        for (int side = -1; side <= 1; side++) {
            arb_set_d(t, side * 0x1p-9);
            expansion_value(got, &f, &e, t, 500);
            arb_set_d(wanted, 1 + centre + side * 0x1p-9);
            arb_pow_ui(wanted, wanted, (ulong)power, 500);
            CHECK(arb_is_finite(got) && arb_overlaps(got, wanted));
        }
    }
    fixture_close(&f);
    pool_clear(&memory);
}

/* The series at the point, and a path from there, must find the same values and derivatives. */
static void test_routes_agree(void) {
    uint64_t seed = 3;
    for (int round = 0; round < 24; round++) {
        pool memory;
        pool_init(&memory);
        const char *written = random_equation(&memory, &seed);
        const bool third = strstr(written, "y'''") != NULL;
        const example given = {
            written, "1/2", NULL, {"1", strstr(written, "y''") ? "-2" : NULL, third ? "3" : NULL},
            "0",     "7/8"};
        fixture f;
        if (fixture_open(&f, &given)) {
            arb_ptr t = pool_arb(&f.memory, 3);
            expansion near, far;
            expand(&near, &f, (site){SITE_POINT, NULL}, 0.25, round % 3, 100);
            expand(&far, &f, (site){SITE_LOW_END, NULL}, 0.25, round % 3, 100);
            if (fixture_is_sound(&f, written)) {
                arb_set_d(t, -0.25);
                expansion_value(t + 1, &f, &near, t, 200);
                arb_neg(t, t);
                expansion_value(t + 2, &f, &far, t, 200);
                CHECK(is_tight(&f, &near, 100) && is_tight(&f, &far, 100));
                CHECK(arb_is_finite(t + 1) && arb_overlaps(t + 1, t + 2) &&
                      arb_rel_accuracy_bits(t + 2) > 60);
            }
        }
        fixture_close(&f);
        pool_clear(&memory);
    }
}

int main(void) {
    test_models();
    test_no_model_across_a_singular_point();
    test_tails();
    test_tails_with_far_exponents();
    test_recentring();
    test_cells();
    check_high_power(600);
    check_high_power(4001);
    test_routes_agree();
    return check_summary();
}
