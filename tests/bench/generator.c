/* bench_generator FROBGEN COMPILER SPECS: frobgen's own time and memory, beside their targets.
 * It links nothing large, because a child's peak memory starts at its parent's. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "process.h"

enum { RUNS = 3 };

#define NO_TARGET INFINITY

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

/* Prints one measure; false when the run behind it failed. */
static bool report(const char *measure, double value, const char *unit, double most) {
    if (isnan(value)) {
        printf("  %-44s %10s\n", measure, "failed");
    } else if (isinf(most)) {
        printf("  %-44s %10.3f %s\n", measure, value, unit);
    } else {
        printf("  %-44s %10.3f %-2s   at most %-5.4g %s\n", measure, value, unit, most,
               value <= most ? "met" : "MISSED");
    }
    return !isnan(value);
}

static cost best_of(cost (*run)(const tools *with, const char *what), const tools *with,
                    const char *what) {
    cost best = run(with, what);
    for (int i = 1; i < RUNS && best.succeeded; i++) {
        const cost next = run(with, what);
        if (!next.succeeded || next.seconds < best.seconds) {
            best = next;
        }
    }
    return best;
}

/* From the report of the latest `generate`. */
static double table_kilobytes(void) {
    char text[4096] = "";
    FILE *file = fopen(OUTPUT_FILE, "r");
    if (file != NULL) {
        text[fread(text, 1, sizeof text - 1, file)] = '\0';
        fclose(file);
    }
    const char *key = strstr(text, "\"table_bytes\"");
    const char *colon = key != NULL ? strchr(key, ':') : NULL;
    return colon != NULL ? strtod(colon + 1, NULL) / 1024 : NAN;
}

static bool bench_one_series(const tools *with) {
    puts("\ngenerate: J0 on [0, 2], one series");
    const cost made = best_of(run_generate, with, "j0_series");
    return report("time", made.seconds, "s", 0.5) &&
           report("peak memory", made.megabytes, "MB", 100);
}

static bool bench_pieces(const tools *with) {
    puts("\ngenerate: J0 on [0, 50]");
    const cost made = best_of(run_generate, with, "j0");
    if (!report("time", made.seconds, "s", NO_TARGET)) {
        return false;
    }
    bool ran = report("peak memory", made.megabytes, "MB", 200);
    ran &= report("table", table_kilobytes(), "KB", 32);
    const cost compiled = best_of(run_compile, with, "j0");
    ran &=
        report("time, over that of compiling it with -O2", made.seconds / compiled.seconds, "x", 4);
    const cost wide = best_of(run_generate, with, "j0_wide");
    ran &= report("time on [0, 500], over that on [0, 50]", wide.seconds / made.seconds, "x", 15);
    return ran;
}

static bool bench_family(const tools *with, const char *stem, const char *title) {
    printf("\ngenerate: %s, with run-time parameters\n", title);
    const cost made = best_of(run_generate, with, stem);
    return report("time", made.seconds, "s", 10) &&
           report("peak memory", made.megabytes, "MB", 200);
}

static cost best_run(const char *const *arguments) {
    cost best = run_program(arguments);
    for (int i = 1; i < RUNS && best.succeeded; i++) {
        const cost next = run_program(arguments);
        best = next.seconds >= best.seconds ? best : next;
    }
    return best;
}

static cost run_series(const tools *with, const char *equation, const char *terms) {
    return best_run((const char *const[]){with->frobgen, "series", equation, "--terms", terms,
                                          "--format", "json", NULL});
}

static bool bench_long_series(const tools *with, const char *equation) {
    printf("\nseries: %s\n", equation);
    const cost thousand = run_series(with, equation, "1000");
    bool ran = report("time for 1,000 terms", thousand.seconds, "s", 1);
    ran &= report("peak memory", thousand.megabytes, "MB", NO_TARGET);

    /* A gcd of n digits costs about n*log(n)^2, so the target allows two factors of log. */
    const cost few = run_series(with, equation, "300"), many = run_series(with, equation, "3000");
    const double growth = many.output_bytes / few.output_bytes;
    const double logs = pow(log(many.output_bytes) / log(few.output_bytes), 2);
    ran &= report("output for 3,000 terms, over that for 300", growth, "x", NO_TARGET);
    ran &= report("time for 3,000 terms, over that for 300", many.seconds / few.seconds, "x",
                  growth * logs);
    return ran;
}

static bool bench_symbols(const tools *with) {
    puts("\nseries: Heun's equation, with six symbols");
    const cost made = run_series(with, heun, "10");
    return report("time for 10 terms", made.seconds, "s", 2) &&
           report("peak memory", made.megabytes, "MB", NO_TARGET);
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
    printf("\nsolve: %d equations of order 2\n", COUNT);
    double milliseconds[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        milliseconds[i] = 1000 * run_solve(with, to_solve[i]).seconds;
        if (isnan(milliseconds[i])) {
            return report(to_solve[i], NAN, "ms", NO_TARGET);
        }
    }
    qsort(milliseconds, COUNT, sizeof *milliseconds, compare_times);
    report("median time", milliseconds[COUNT / 2], "ms", 20);
    report("longest time", milliseconds[COUNT - 1], "ms", NO_TARGET);

    puts("\nsolve: an icosahedral equation");
    const cost made = run_solve(with, icosahedral);
    return report("time", made.seconds, "s", 2) && report("peak memory", made.megabytes, "MB", 200);
}

int main(int count, char **arguments) {
    if (count != 4) {
        fputs("usage: bench_generator FROBGEN COMPILER SPECS\n", stderr);
        return 2;
    }
    const tools with = {arguments[1], arguments[2], arguments[3]};
    bool ran = bench_one_series(&with);
    ran &= bench_pieces(&with);
    ran &= bench_family(&with, "kummer", "1F1");
    ran &= bench_family(&with, "gauss", "2F1");
    ran &= bench_family(&with, "j_any", "J of any order");
    ran &= bench_long_series(&with, bessel);
    ran &= bench_long_series(&with, three_terms);
    ran &= bench_symbols(&with);
    ran &= bench_solve(&with);
    return !ran;
}
