/* What family_plan chooses, and what it refuses. */
#include "plan/family/family.h"
#include "plan/family/proof/thresholds.h"
#include "support/specs.h"

#define KUMMER "equation = \"x*y'' + (b - x)*y' - a*y = 0\", leading = '1 + O(x)', "
#define BESSEL "equation = \"x^2*y'' + x*y' + (x^2 - nu^2)*y = 0\", "
#define BINOMIAL "equation = \"(1 + x)*y' = p*y\", "
#define LOOSE ", tolerance = { rel = 1e-4, abs = 1e-4 }"

static const char *planned(spec_bench *bench, plan *out, const char *fields) {
    *out = (plan){0};
    bench_resolve(bench, fields);
    if (bench->log.status == STATUS_OK) {
        family_plan(out, &bench->resolved, NULL);
    }
    return bench_messages(bench);
}

static void test_choices(spec_bench *bench) {
    static const struct {
        const char *fields;
        bool has_steps, in_pairs;
    } cases[] = {
        {KUMMER "domain = { -1, 1 }, parameters = { { 'a', -1, 1 }, { 'b', 1, 2 } }" LOOSE, false,
         false},
        {BINOMIAL "initial = { 1 }, domain = { 0, 3 }, parameters = { { 'p', -1, 1 } }" LOOSE, true,
         false},
        {BINOMIAL "initial = { 1 }, domain = { 0, 0.125 }, parameters = { { 'p', -1, 1 } }, "
                  "method = 'piecewise'" LOOSE,
         true, false},
        {BINOMIAL "initial = { 1 }, domain = { 0, 0.125 }, parameters = { { 'p', -1, 1 } }, "
                  "type = 'float', tolerance = { ulp = 1 }",
         false, true},
        /* At nu = -1/2 the exponents are 1 apart, but this solution has no term there. */
        {BESSEL "leading = 'x^nu + O(x)', domain = { 0.5, 1 }, parameters = { { 'nu', -0.75, 0 "
                "} }" LOOSE,
         false, false},
        /* The zero of b = 2*a in the first denominator cancels. */
        {"equation = \"x*y'' + (2*a - x)*y' - a*y = 0\", leading = '1 + x/2 + O(x^2)', "
         "domain = { 0, 1 }, parameters = { { 'a', -0.25, 1 } }" LOOSE,
         false, false},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        plan made;
        if (CHECK_TEXT(planned(bench, &made, cases[i].fields), "") && made.family != NULL) {
            CHECK((made.family->segment_count > 0) == cases[i].has_steps);
            CHECK(made.family->in_pairs == cases[i].in_pairs);
        }
    }
}

/* No plain route can meet a relative tolerance beside a zero, but its guard leaves only that out.
 */
static void test_zeros_keep_plain_code(spec_bench *bench) {
    plan made;
    const char *fields = "equation = [[y' = k]], initial = { -1 }, domain = { 0, 2 }, "
                         "parameters = { { 'k', 1, 2 } }, tolerance = { rel = 1e-10 }";
    if (CHECK_TEXT(planned(bench, &made, fields), "") && made.family != NULL) {
        const threshold_table *guard = made.family->thresholds[SERIES_VALUE];
        CHECK(guard != NULL && !guard->is_outright && guard->share < 0.01);
        CHECK(!made.family->is_never_nan && made.family->parameter_samples == 0);
    }
}

static void test_single_calls(spec_bench *bench) {
#define FAR BINOMIAL "initial = { 1 }, domain = { 0, 3 }, parameters = { { 'p', -1, 1 } }" LOOSE
#define LONG BINOMIAL "initial = { 1 }, domain = { 0, 0.75 }, parameters = { { 'p', -1, 1 } }" LOOSE
    static const struct {
        const char *fields;
        bool has_loops, has_patches;
    } cases[] = {
        {FAR, true, true},
        {FAR ", optimize = 'size'", true, false},
        {LONG ", type = 'float'", true, false},
        {LONG ", type = 'float', method = 'series'", false, false},
        {BINOMIAL "initial = { 1 }, domain = { 0, 0.125 }, parameters = { { 'p', -1, 1 } }" LOOSE,
         false, false},
        /* No polynomial in floats is within an ulp. */
        {BINOMIAL "initial = { 1 }, domain = { 0, 0.125 }, parameters = { { 'p', -1, 1 } }, "
                  "type = 'float', tolerance = { ulp = 1 }",
         false, false},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        plan made;
        if (CHECK_TEXT(planned(bench, &made, cases[i].fields), "") && made.family != NULL) {
            CHECK((made.family->looped != NULL) == cases[i].has_loops);
            CHECK((made.family->patch_table != NULL) == cases[i].has_patches);
        }
    }
}

static void test_refusals(spec_bench *bench) {
    static const char *const cases[][2] = {
        {KUMMER "domain = { 0, 1 }, parameters = { { 'a', 0, 1 }, { 'b', -0.5, 1 } }",
         "not finite at b = 0,"},
        {KUMMER "domain = { 0, 1 }, parameters = { { 'a', 0, 1 }, { 'b', -2.5, -1.5 } }",
         "at b = -2,"},
        {KUMMER "domain = { 0, 1 }, parameters = { { 'a', 0, 1 }, { 'b', -40.5, -39.5 } }",
         "at b = -40"},
        {BESSEL "leading = 'x^(-nu)', domain = { 1, 2 }, parameters = { { 'nu', 0.5, 1.5 } }",
         "at nu = 1,"},
        {BINOMIAL
         "initial = { 'gamma(p)' }, domain = { 0, 0.5 }, parameters = { { 'p', -1.5, -0.5 } }",
         "at p = -1,"},
        {"equation = \"y' = y\", initial = { '1/((p - q)^2 + 10^(-12))' }, domain = { 0, 1 }, "
         "parameters = { { 'p', 0, 1 }, { 'q', 0, 1 } }",
         "cannot be ruled out within the limits of 20000 boxes"},
        {BINOMIAL "initial = { 'sqrt(p)' }, domain = { 0, 0.5 }, parameters = { { 'p', -1, 1 } }",
         "p is negative"},
        {BINOMIAL "initial = { 'sin(p)' }, domain = { 0, 1e-6 }, type = 'float', "
                  "parameters = { { 'p', 0, 5000 } }",
         "the angle p can pass the limit of 4096"},
        {"equation = \"x*y' = p*y\", leading = 'x^p', domain = { 0.9, 1 }, "
         "parameters = { { 'p', 0, 5000 } }",
         "the exponent p can pass the limit of 1024"},
        {BINOMIAL "initial = { 1 }, domain = { -2, 0 }, parameters = { { 'p', 0, 1 } }",
         "singular at x = -1"},
        {"equation = \"(a - x)*y' = y\", initial = { 1 }, domain = { 0, 2 }, parameters = { { 'a', "
         "2, 3 } }",
         "singular at x = 2, a = 2"},
        {BINOMIAL
         "initial = { 1 }, domain = { 0, 3 }, parameters = { { 'p', 0, 1 } }, method = 'series'",
         "one series reaches only"},
        {"equation = \"y' = k*y\", initial = { 1 }, domain = { 0, 0.125 }, parameters = { { 'k', "
         "0, 1 } }, "
         "type = 'float', tolerance = { rel = 1e-9 }",
         "the worst point is x = "},
        {"equation = \"x^2*y'' + x*y' + k^2*y = 0\", leading = 'cos(k*log(x))', domain = { 1, 2 }, "
         "parameters = { { 'k', 1, 2 } }",
         "must be real"},
        {BINOMIAL "initial = { 1 }, domain = { 0, 'p' }, parameters = { { 'p', 0, 1 } }",
         "depends on a run-time parameter"},
        {BINOMIAL "initial = { 1 }, domain = { 0, 1 }, parameters = { { 'p', 1, 0 } }",
         "the range of p does not rise"},
        {BINOMIAL
         "initial = { 1 }, domain = { 0, 1 }, parameters = { { 'p', 0, 1 }, { 'p', 0, 1 } }",
         "parameters: "},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        plan made;
        CHECK_HOLDS(planned(bench, &made, cases[i][0]), cases[i][1]);
        CHECK(bench->log.status != STATUS_OK);
    }
}

/* The refusal of a box that is too wide names fields with which it is accepted. */
static void test_narrower_boxes(spec_bench *bench) {
    static const char *const cases[] = {
        /* The solution decays while errors grow. */
        "equation = \"y'' = a^2*y\", initial = { 1, '-a' }, domain = { -1, 30 }, type = 'float', "
        "parameters = { { 'a', 0.3, 2 } }",
        /* The path is too long, on both sides. */
        "equation = \"y' = a*y\", initial = { 1 }, domain = { -1e4, 1e4 }, type = 'float', "
        "parameters = { { 'a', -1, 1 } }",
        /* It does not even get to the domain. */
        "equation = \"y' = a*y\", initial = { 1 }, domain = { 100, 101 }, type = 'float', "
        "parameters = { { 'a', -100, 100 } }",
    };
    static const char opening[] = "narrow the box to ";
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        plan made;
        const char *named = strstr(planned(bench, &made, cases[i]), opening);
        if (CHECK(bench->log.status == STATUS_CANNOT && named != NULL)) {
            char fields[512];
            named += strlen(opening);
            CHECK(snprintf(fields, sizeof fields, "%s, %.*s", cases[i],
                           (int)(strrchr(named, '}') + 1 - named), named) > 0);
            CHECK_TEXT(planned(bench, &made, fields), "");
        }
    }
}

static void test_fixed_parameters(spec_bench *bench) {
    static const char *const outcomes[][3] = {
        {"p", "1/2", ""}, {"p", "2", "p = 2 is outside its range"}, {"q", "1", "p has no value"}};
    for (size_t i = 0; i < sizeof outcomes / sizeof *outcomes; i++) {
        const definition given = {outcomes[i][0], outcomes[i][1]};
        bench_load(bench, "solution 'f' { " BINOMIAL "initial = { 1 }, domain = { 0, 1 }, "
                          "parameters = { { 'p', 0, 1 } } }");
        if (spec_fix_parameters(bench->loaded.solutions, &bench->log, &given, 1) == STATUS_OK) {
            spec_resolve(&bench->resolved, NULL, &bench->memory, &bench->log,
                         bench->loaded.solutions);
            CHECK(bench->resolved.parameter_count == 0);
        }
        CHECK_HOLDS(bench_messages(bench), outcomes[i][2]);
        CHECK((bench->log.status == STATUS_OK) == (i == 0));
    }
}

int main(void) {
    spec_bench bench;
    bench_init(&bench);
    test_choices(&bench);
    test_zeros_keep_plain_code(&bench);
    test_single_calls(&bench);
    test_refusals(&bench);
    test_narrower_boxes(&bench);
    test_fixed_parameters(&bench);
    bench_clear(&bench);
    return check_summary();
}
