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

static cost run_series(const tools *with, const char *equation, const char *terms) {
    const char *arguments[] = {with->frobgen, "series",   equation, "--terms",
                               terms,         "--format", "json",   NULL};
    cost best = run_program(arguments);
    for (int i = 1; i < RUNS && best.succeeded; i++) {
        const cost next = run_program(arguments);
        best = next.seconds >= best.seconds ? best : next;
    }
    return best;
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

int main(int count, char **arguments) {
    if (count != 4) {
        fputs("usage: bench_generator FROBGEN COMPILER SPECS\n", stderr);
        return 2;
    }
    const tools with = {arguments[1], arguments[2], arguments[3]};
    bool ran = bench_one_series(&with);
    ran &= bench_pieces(&with);
    ran &= bench_long_series(&with, bessel);
    ran &= bench_long_series(&with, three_terms);
    ran &= bench_symbols(&with);
    return !ran;
}
