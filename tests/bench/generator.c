/* The benchmark of frobgen's own time and memory, beside their targets.
 * It links nothing large, because a child's peak memory starts at its parent's. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "process.h"
#include "table.h"

enum { RUNS = 3 };

#define NO_TARGET NAN

static const char bessel[] = "x^2*y'' + x*y' + (x^2 - 1)*y = 0";
static const char three_terms[] = "x^2*(1 - x)*y'' + x*(1 + x)*y' + (x^2 - 1/9)*y = 0";
static const char heun[] =
    "y'' + (gamma/x + delta/(x - 1) + (alpha + beta - gamma - delta + 1)/(x - a))*y'"
    " + (alpha*beta*x - q)/(x*(x - 1)*(x - a))*y = 0";

/* Seven of degree 1, two of degree 2, one each of degrees 4 and 6, and four with no closed form. */
static const char *const to_solve[] = {
    "x^2*y'' + x*y' + (x^2 - 25/4)*y = 0",
    "(1 - x^2)*y'' - 2*x*y' + 20*y = 0",
    "y'' - 2*x*y' + 10*y = 0",
    "x*y'' + (1 - x)*y' + 4*y = 0",
    "(x^2 + 1)^2*y'' + 8*y = 0",
    "x^3*y'' + x*y' - y = 0",
    "(x^3 + 1)*y'' - 6*x*y = 0",
    "(1 - x^2)*y'' - x*y' + 3*y = 0",
    "4*x*y'' + 2*y' + y = 0",
    "144*x*(1 - x)*y'' + (72 - 168*x)*y' + 3*y = 0",
    "576*x*(1 - x)*y'' + (288 - 672*x)*y' + 5*y = 0",
    "y'' = (x + 1)*y",
    "x^2*y'' + x*y' + (x^2 - 4)*y = 0",
    "x*(1 - x)*y'' + (1 - 2*x)*y' - y/4 = 0",
    "y'' = (x^4 + 1)*y",
};
/* Gauss's equation of Schwarz's type (1/2, 1/3, 1/5), with x^2 + 2 for its variable. */
static const char icosahedral[] = "900*x*(x^2 + 1)*(x^2 + 2)*y'' + (1200*x^4 + 600*x^2 - 1800)*y'"
                                  " - 11*x^3*y = 0";

/* Prints one row; false when the run behind it failed. */
static bool report(const char *command, const char *measure, double value, double most) {
    cell_text(command);
    cell_text(measure);
    if (isnan(value)) {
        cell_text("failed");
    } else {
        cell_at_most(value, most);
    }
    row_end();
    return !isnan(value);
}

static bool report_cost(const char *command, cost made, double seconds, double megabytes) {
    return report(command, "seconds", made.seconds, seconds) &&
           report("", "megabytes", made.megabytes, megabytes);
}

/* The faster of two runs, unless one failed. */
static cost better(cost a, cost b) {
    return !a.succeeded || a.seconds <= b.seconds ? a : b;
}

/* A run of a second or more is steady enough not to be repeated. */
static cost best_run(const char *const *arguments) {
    cost best = run_program(arguments);
    for (int i = 1; i < RUNS && best.succeeded && best.seconds < 1; i++) {
        best = better(best, run_program(arguments));
    }
    return best;
}

static cost best_on_spec(const tools *with, const char *command, const char *stem) {
    char spec[2 * PATH_SIZE];
    snprintf(spec, sizeof spec, "%s/%s.lua", with->specs, stem);
    return best_run((const char *const[]){with->frobgen, command, spec, "--format", "json", NULL});
}

static bool bench_one_series(const tools *with) {
    return report_cost("`generate`, J0 on [0, 2]", best_on_spec(with, "generate", "j0_series"), 0.5,
                       100);
}

static bool bench_pieces(const tools *with) {
    const cost made = best_on_spec(with, "generate", "j0");
    if (!report_cost("`generate`, J0 on [0, 50]", made, NO_TARGET, 200)) {
        return false;
    }
    bool ran = report("", "kilobytes of table", reported_number("table_bytes") / 1024, 32);
    const cost compiled = better(run_compile(with, "j0"), run_compile(with, "j0"));
    ran &= report("", "time, over that of `cc -O2 -c` on the result",
                  made.seconds / compiled.seconds, 1.5);
    const cost wide = best_on_spec(with, "generate", "j0_wide");
    ran &= report("`generate`, J0 on [0, 500]", "time, over that on [0, 50]",
                  wide.seconds / made.seconds, 15);
    return ran;
}

/* Each case is a name that STEM.lua defines, and a title. */
static bool beside_compiler(const tools *with, const char *stem, const char *const cases[][2],
                            size_t count, double most) {
    char spec[2 * PATH_SIZE];
    snprintf(spec, sizeof spec, "%s/%s.lua", with->specs, stem);
    bool ran = true;
    for (size_t i = 0; i < count; i++) {
        char choice[40];
        char command[100];
        snprintf(choice, sizeof choice, "case=%s", cases[i][0]);
        snprintf(command, sizeof command, "`generate`, %s", cases[i][1]);
        const cost made = best_run(
            (const char *const[]){with->frobgen, "generate", spec, "-D", choice, "--jobs=1", NULL});
        const cost compiled = better(run_compile(with, stem), run_compile(with, stem));
        ran &= report(command, "time, over that of `cc -O2 -c`", made.seconds / compiled.seconds,
                      most);
    }
    return ran;
}

/* Equations that are hard to enclose or to fit. */
static bool bench_hard(const tools *with) {
    static const char *const cases[][2] = {
        {"j3", "J3 on [0, 10]"},
        {"j_third", "J of order 1/3 on [0, 10]"},
        {"near_pole", "an end 1e-20 short of a pole"},
        {"near_root", "an end 1e-9 short of a branch point, in `float`"},
        {"near_root_fixed", "the same at 1e-15, in `q2.30`"},
        {"sine", "sin on [0, 100] with `abs = 1e-16`"},
        {"polynomial", "2F1(10, -900; 10.5) on [0, 1]"},
        {"upper_gamma", "the upper incomplete gamma of shape 1,001"},
        {"large_order", "Y of order 1185.4"},
        {"stiff", "`y'' + 1001*y' + 1000*y = 0`"},
        {"clausen", "Clausen's function over one period"},
        {"arccosine", "`y' = acos(x)` on [-1, 1]"},
    };
    return beside_compiler(with, "hard", cases, sizeof cases / sizeof *cases, 1.5);
}

static bool bench_whole(const tools *with) {
    static const char *const cases[][2] = {
        {"j0", "J0 for all x"},
        {"y_third", "Y of order 1/3 for x >= 0"},
        {"k1", "K1 for x >= 0"},
        {"ai", "Ai for x >= -1e6"},
        {"struve", "Struve's H of order 1/3 for x >= 0"},
        {"erfc", "erfc for all x"},
        {"ci", "Ci for x >= 0"},
        {"fresnel", "Fresnel's S for all x"},
        {"dilog", "the dilogarithm for x <= 1"},
        {"kummer", "1F1(0.3; 1.7) for all x"},
        {"coulomb", "Coulomb's G for x >= 0"},
    };
    return beside_compiler(with, "whole", cases, sizeof cases / sizeof *cases, 5);
}

static bool bench_families(const tools *with) {
    bool ran = report_cost("`generate`, the family 1F1", best_on_spec(with, "generate", "kummer"),
                           10, 200);
    ran &=
        report_cost("`generate`, the family 2F1", best_on_spec(with, "generate", "gauss"), 10, 200);
    ran &=
        report_cost("`generate`, the family J", best_on_spec(with, "generate", "j_any"), 10, 200);
    ran &=
        report_cost("`generate`, the family K", best_on_spec(with, "generate", "k_any"), 15, 300);
    return ran;
}

/* With a NULL `option`, on all cores. */
static cost generate_many(const tools *with, const char *definition, const char *option) {
    char spec[2 * PATH_SIZE];
    snprintf(spec, sizeof spec, "%s/many.lua", with->specs);
    return run_program(
        (const char *const[]){with->frobgen, "generate", spec, "-D", definition, option, NULL});
}

/* Linear time would give a ratio of 5; each target leaves a fifth for noise and serial work. */
static bool bench_many(const tools *with) {
    const cost alone = generate_many(with, "count=20", "--jobs=1");
    const cost few = generate_many(with, "count=20", NULL);
    const cost many = generate_many(with, "count=100", NULL);
    const double cores = (double)sysconf(_SC_NPROCESSORS_ONLN);
    const double idle = 1 - many.processor_seconds / many.seconds / cores;
    return report("`generate`, 20 solutions", "time, over that on one core",
                  few.seconds / alone.seconds, NO_TARGET) &&
           report_cost("`generate`, 100 solutions", many, NO_TARGET, NO_TARGET) &&
           report("", "time, over that for 20", many.seconds / few.seconds, 6) &&
           report("", "share of all cores left idle", idle, 0.2);
}

static bool bench_verify(const tools *with) {
    return report("`verify`, J0 on [0, 50]", "seconds", best_on_spec(with, "verify", "j0").seconds,
                  10);
}

static cost run_series(const tools *with, const char *equation, const char *terms) {
    return best_run((const char *const[]){with->frobgen, "series", equation, "--terms", terms,
                                          "--format", "json", NULL});
}

static bool bench_long_series(const tools *with, const char *command, const char *equation) {
    const cost thousand = run_series(with, equation, "1000");
    const cost few = run_series(with, equation, "300"), many = run_series(with, equation, "3000");

    /* A gcd of n digits costs about n*log(n)^2, so the target allows two factors of log. */
    const double growth = many.output_bytes / few.output_bytes;
    const double logs = pow(log(many.output_bytes) / log(few.output_bytes), 2);
    return report(command, "seconds for 1,000 terms", thousand.seconds, 1) &&
           report("", "time for 3,000 terms, over that for 300", many.seconds / few.seconds,
                  growth * logs);
}

static bool bench_series(const tools *with) {
    bool ran = bench_long_series(with, "`series`, Bessel's of order 1", bessel);
    ran &= bench_long_series(with, "`series`, a longer recurrence", three_terms);
    ran &= report("`series`, Heun's with six symbols", "seconds for 10 terms",
                  run_series(with, heun, "10").seconds, 2);
    return ran;
}

static cost run_solve(const tools *with, const char *equation) {
    return best_run(
        (const char *const[]){with->frobgen, "solve", equation, "--format", "json", NULL});
}

static int compare_times(const void *a, const void *b) {
    const double *x = a, *y = b;
    return (*x > *y) - (*x < *y);
}

static bool bench_solve(const tools *with) {
    enum { COUNT = sizeof to_solve / sizeof *to_solve };
    double milliseconds[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        milliseconds[i] = 1000 * run_solve(with, to_solve[i]).seconds;
        if (isnan(milliseconds[i])) {
            return report("`solve`", to_solve[i], NAN, NO_TARGET);
        }
    }
    qsort(milliseconds, COUNT, sizeof *milliseconds, compare_times);
    report("`solve`, 15 equations of order 2", "median milliseconds", milliseconds[COUNT / 2], 20);
    report("", "most milliseconds", milliseconds[COUNT - 1], NO_TARGET);
    return report_cost("`solve`, an icosahedral equation", run_solve(with, icosahedral), 2, 200);
}

static const struct {
    const char *name;
    bool (*run)(const tools *with);
} rows[] = {
    {"one_series", bench_one_series}, {"pieces", bench_pieces},
    {"families", bench_families},     {"many", bench_many},
    {"verify", bench_verify},         {"series", bench_series},
    {"solve", bench_solve},           {"hard", bench_hard},
    {"whole", bench_whole},
};

int main(int count, char **arguments) {
    enum { ROWS = sizeof rows / sizeof *rows };
    const char *names[ROWS];
    for (size_t i = 0; i < ROWS; i++) {
        names[i] = rows[i].name;
    }
    tools with;
    if (!tools_read(&with, count, arguments, names, ROWS)) {
        return 2;
    }
    table_start("The generator", "command | measure | figure");
    bool ran = true;
    for (size_t i = 0; i < ROWS; i++) {
        ran &= !tools_wants(&with, names[i]) || rows[i].run(&with);
    }
    return !ran;
}
