/* The curves of a plot, read back against its own ticks, are the functions that they should be. */
#include "plot/sums.h"

#include <math.h>
#include <stdlib.h>

#include "support/check.h"

static pool memory;

/* value = origin + slope*pixel */
typedef struct {
    double origin, slope;
} scale;

/* From the first two ticks with this style. A grid line stands just before each one's label. */
static scale read_scale(const char *chart, const char *style, int coordinate) {
    double pixels[2], values[2];
    const char *at = chart;
    for (int i = 0; i < 2; i++) {
        at = strstr(at + 1, style);
        const char *line = at;
        while (*line != 'M') {
            line--;
        }
        char *rest = NULL;
        pixels[i] = strtod(line + 1, &rest);
        pixels[i] = coordinate == 0 ? pixels[i] : strtod(rest, NULL);
        const char *label = strchr(at, '>') + 1;
        values[i] =
            strncmp(label, "\u2212", 3) == 0 ? -strtod(label + 3, NULL) : strtod(label, NULL);
    }
    const double slope = (values[1] - values[0]) / (pixels[1] - pixels[0]);
    return (scale){values[0] - slope * pixels[0], slope};
}

/* Each visible point is within a pixel or so of f. Returns the greatest x. */
static double check_curve(const char *chart, const char *style, double (*f)(double)) {
    if (!CHECK(chart != NULL && strstr(chart, style) != NULL)) {
        return NAN;
    }
    const scale x = read_scale(chart, "tick middle", 0), y = read_scale(chart, "tick end", 1);
    char *at = strstr(strstr(chart, style), "d=\"") + 3;
    double greatest = -INFINITY;
    int seen = 0, near = 0;
    while (*at != '"') {
        const double u = x.origin + x.slope * strtod(at + 1, &at);
        const double pixel = strtod(at, &at), v = y.origin + y.slope * pixel;
        const double left = f(u - x.slope), right = f(u + x.slope), room = fabs(y.slope);
        greatest = fmax(greatest, u);
        if (pixel > 30 && pixel < 250 && isfinite(left + right)) {
            seen++;
            near += v > fmin(left, right) - room && v < fmax(left, right) + room;
        }
    }
    CHECK(seen > 100 && near == seen);
    return greatest;
}

static const char *chart_of(const char *equation, const char *point, const char *title) {
    const char *file =
        sums_plot(&memory, diag_new(&memory), &(question){.equation = equation, .point = point});
    return CHECK_HOLDS(file, title) ? strstr(file, title) : NULL;
}

static double arctangent_sum(double x) {
    return x - pow(x, 3) / 3 + pow(x, 5) / 5 - pow(x, 7) / 7;
}

static double sine_of_log(double x) {
    return x * sin(log(x));
}

static double versine(double x) {
    return 1 - cos(x);
}

static double arccotangent(double x) {
    return atan(1 / x);
}

int main(void) {
    static const char SOLUTION[] = "line band", LONGEST_SUM[] = "line ink0";
    pool_init(&memory);
    const char *chart = chart_of("(1 + x^2)*y'' + 2*x*y' = 0", NULL, "starts as x<");
    CHECK(check_curve(chart, SOLUTION, atan) > 1.2);
    check_curve(chart, LONGEST_SUM, arctangent_sum);
    CHECK_HOLDS(chart, "past the radius of convergence");

    chart = chart_of("(1 - x^2)*y'' - 2*x*y' = 0", NULL, "starts as x<");
    CHECK(fabs(check_curve(chart, SOLUTION, atanh) - 1) < 0.01);

    check_curve(chart_of("(1 + x^2)*y'' + 2*x*y' = 0", "infinity", "starts as 1/x<"), SOLUTION,
                arccotangent);
    check_curve(chart_of("x*y'' + y' = 0", NULL, "starts as log(x)<"), SOLUTION, log);
    check_curve(chart_of("x^2*y'' - x*y' + 2*y = 0", NULL, "x*sin(log(x))<"), SOLUTION,
                sine_of_log);
    check_curve(chart_of("y'' + y = 1", NULL, "starts as x<"), SOLUTION, sin);
    check_curve(chart_of("y'' + y = 1", NULL, "particular"), SOLUTION, versine);
    pool_clear(&memory);
    return check_summary();
}
