/* Each chart shows one real solution. Its partial sums come from the exact series, and the
 * solution itself from an enclosure, which continues past the radius of convergence. */
#include "plot/sums.h"

#include <math.h>

#include "enclose/enclosure.h"
#include "explain/question.h"
#include "frobenius/notation.h"
#include "ode/radius.h"
#include "ode/singular.h"
#include "plot/chart.h"
#include "plot/partial.h"

enum {
    SIDE_POINTS = 192, /* on each side of the point */
    MOST_SUMS = 5,
    FAR_RATIO = 5 /* at infinity, of the greatest x to the least */
};

typedef struct {
    field *K;
    pool *memory;
    const local_solution *y;
    const number *point; /* NULL for infinity */
    slong terms;
    partial_sums sums;
    double radius; /* in t; infinite also when it is not known */
    double window; /* the greatest t that is shown */
} panel;

static double real_part(field *K, const number *a) {
    arb_ptr ball = pool_arb(field_pool(K), 1);
    number_enclose_real(ball, K, a, 128);
    return arf_get_d(arb_midref(ball), ARF_RND_NEAR);
}

/* A little past the radius of convergence, unless the sums fail long before it. It has few bits, so
 * that the points of the grid are simple numbers. */
static void choose_window(panel *p) {
    const convergence disc = radius_of(&p->y->basis.op);
    const bool has_radius = disc.known && disc.count > 0;
    const double radius = has_radius ? real_part(p->K, disc.obstacles->distance) : INFINITY;
    const double failing = p->y->ends ? INFINITY : partial_departure(&p->sums, p->terms);
    const double edge = failing < radius / 3 ? failing : radius;
    int exponent = 0;
    const double fraction = frexp(isfinite(edge) ? 1.25 * edge : 2, &exponent);
    p->window = ldexp(ceil(64 * fraction), exponent - 6);
    p->radius = p->y->ends ? INFINITY : radius;
}

/* The grid on one side of the point, by rising distance from it. */
typedef struct {
    double t[SIDE_POINTS];
    double x[SIDE_POINTS];
    const number *exact[SIDE_POINTS];
    double y[SIDE_POINTS]; /* NaN past a singular point */
} half_line;

static void lay_grid(half_line *out, const panel *p, int direction) {
    arf_ptr offset = pool_arf(p->memory, 1);
    for (int i = 0; i < SIDE_POINTS; i++) {
        /* A singular solution changes fastest next to the point. */
        const double even = (double)i / (SIDE_POINTS - 1);
        const double share = p->y->analytic || p->point == NULL ? even : pow(even, 1.5) + 1e-4;
        const double length = p->point != NULL ? direction * p->window * share
                                               : (FAR_RATIO - (FAR_RATIO - 1) * share) / p->window;
        arf_set_d(offset, length);
        arf_set_round(offset, offset, 20, ARF_RND_NEAR);
        const double rounded = arf_get_d(offset, ARF_RND_NEAR);
        const number *x = number_arf(p->K, offset);
        out->exact[i] = p->point != NULL ? number_add(p->K, p->point, x) : x;
        out->x[i] = real_part(p->K, out->exact[i]);
        out->t[i] = p->point != NULL ? rounded : 1 / rounded;
        out->y[i] = NAN;
    }
}

/* How many points of the grid come before the first singular point. */
static int points_in_reach(const panel *p, const half_line *s) {
    const bool rises = s->x[0] < s->x[SIDE_POINTS - 1];
    const number *near = s->exact[0];
    const number *far = s->exact[SIDE_POINTS - 1];
    singular_list met = {0};
    singular_points_between(&met, p->y->basis.op.ode, rises ? near : far, rises ? far : near);
    int count = SIDE_POINTS;
    for (slong k = 0; k < met.count; k++) {
        const number *x = met.points[k].point;
        while (count > 1 && !number_equal(p->K, x, near) &&
               number_compare(p->K, s->exact[count - 1], x) * (rises ? 1 : -1) >= 0) {
            count--;
        }
    }
    diag_forgive(field_log(p->K));
    return count;
}

/* NULL, with a failure in the log, when the solution cannot be continued over `count` points. */
static enclosure *continue_over(const panel *p, const half_line *s, int count) {
    const bool rises = s->x[0] < s->x[SIDE_POINTS - 1];
    const number *const ends[] = {s->exact[rises ? 0 : count - 1], s->exact[rises ? count - 1 : 0]};
    enclosure *y = enclosure_open(p->K, p->y, ends);
    domain_end found[2];
    return enclosure_check_domain(found, y, NULL) == STATUS_OK ? y : NULL;
}

static void follow_solution(half_line *s, const panel *p) {
    if (p->y->ends) {
        for (int i = 0; i < SIDE_POINTS; i++) {
            s->y[i] = partial_value(&p->sums, p->sums.length, s->t[i]);
        }
        return;
    }
    int count = points_in_reach(p, s);
    enclosure *y = continue_over(p, s, count);
    while (y == NULL && count > SIDE_POINTS / 4) { /* not all singular points can be listed */
        diag_forgive(field_log(p->K));
        count = count * 3 / 4;
        y = continue_over(p, s, count);
    }
    arb_ptr value = pool_arb(p->memory, 1);
    for (int i = 0; y != NULL && i < count; i++) {
        if (enclosure_value(value, NULL, y, s->exact[i], 0, 24) == STATUS_OK) {
            s->y[i] = arf_get_d(arb_midref(value), ARF_RND_NEAR);
        }
    }
}

/* Rising from the left side's far end; the sums are of `terms` terms, or the solution for 0. */
static void add_curve(chart *c, chart_layer *layer, const panel *p, const half_line *sides,
                      slong terms) {
    const int first = p->y->analytic && p->point != NULL ? -SIDE_POINTS : 0;
    for (int j = first; j < SIDE_POINTS; j++) {
        const half_line *s = &sides[j < 0];
        const int i = j < 0 ? -j - 1 : j;
        chart_add_point(c, layer, s->x[i],
                        terms > 0 ? partial_value(&p->sums, terms, s->t[i]) : s->y[i]);
    }
}

/* A few sums that differ, spread from the shortest to the longest. */
static void add_sums(chart *c, const panel *p, const half_line *sides) {
    slong *lengths = NULL;
    size_t count = 0;
    for (slong n = 0; n < p->terms; n++) {
        if (partial_has_term(&p->sums, n)) {
            *POOL_APPEND(p->memory, lengths, count) = n + 1;
        }
    }
    const size_t shown = FLINT_MIN(count, MOST_SUMS);
    for (size_t i = 0; i < shown; i++) {
        const slong terms = lengths[shown > 1 ? i * (count - 1) / (shown - 1) : 0];
        const char *label = pool_format(p->memory, "%ld term%s", (long)terms, terms > 1 ? "s" : "");
        add_curve(c, chart_add_layer(c, MARK_LINE, chart_curve_ink(shown - 1 - i), label), p, sides,
                  terms);
    }
}

static void shade_beyond_radius(chart *c, const panel *p) {
    chart_layer *beyond =
        chart_add_layer(c, MARK_SHADE, INK_FAINT, "past the radius of convergence");
    const double centre = p->point != NULL ? real_part(p->K, p->point) : 0;
    for (int direction = -1; direction <= 1 && p->radius < p->window; direction += 2) {
        const double edge = p->point != NULL ? centre + direction * p->radius : 1 / p->radius;
        if (p->point != NULL || direction < 0) {
            chart_add_point(c, beyond, edge, -INFINITY);
            chart_add_point(c, beyond, copysign(INFINITY, direction), INFINITY);
        }
    }
}

/* The range of y is the solution's, with room to see the sums leave it. A singular solution's
 * values next to the point are left out. */
static void fit_axes(chart *c, const chart_layer *solution, const panel *p) {
    const parsed_equation *names = &p->y->basis.op.ode->written;
    const bool is_one_sided = !p->y->analytic && p->point != NULL;
    const size_t skipped = is_one_sided ? SIDE_POINTS / 32 : 0;
    double *values = POOL_NEW(c->memory, double, solution->count);
    for (size_t i = 0; i < solution->count; i++) {
        values[i] = solution->points[i].y;
    }
    const double first = is_one_sided ? real_part(p->K, p->point) : solution->points[0].x;
    const double last = solution->points[solution->count - 1].x;
    c->x = (axis){names->variable, fmin(first, last), fmax(first, last), false};
    c->y = axis_around(c->memory, names->unknown, values + skipped, solution->count - skipped);
    const double room = c->y.is_log ? 0 : (c->y.high - c->y.low) / 6;
    if (isfinite(c->y.low - room) && isfinite(c->y.high + room)) {
        c->y.low -= room;
        c->y.high += room;
    }
}

static void draw_panel(chart *c, panel *p) {
    p->sums = partial_prepare(p->y, p->terms);
    if (field_status(p->K) != STATUS_OK) {
        return;
    }
    choose_window(p);
    half_line *sides = POOL_NEW(p->memory, half_line, 2);
    for (int i = 0; i < (p->y->analytic && p->point != NULL ? 2 : 1); i++) {
        lay_grid(&sides[i], p, 1 - 2 * i);
        if (!(fabs(sides[i].x[SIDE_POINTS - 1] - sides[i].x[0]) > 1e-12 * fabs(sides[i].x[0]))) {
            diag_fail(field_log(p->K), STATUS_CANNOT, "the range to plot is too narrow or too far");
            diag_remedy(field_log(p->K), "shift or scale the variable");
        }
        if (field_status(p->K) == STATUS_OK) {
            follow_solution(&sides[i], p);
        }
    }
    chart_layer *solution = chart_add_layer(c, MARK_BAND, INK_FAINT, "solution");
    add_curve(c, solution, p, sides, 0);
    add_sums(c, p, sides);
    shade_beyond_radius(c, p);
    fit_axes(c, solution, p);
}

/* t^r*log(t)^k; of two conjugate powers, one gives the cosine and the other the sine. */
static const expr *real_monomial(const local_basis *basis, const monomial *m) {
    field *K = basis->op.ode->K;
    const expr *t = wording_local_variable(&basis->op);
    const expr *power = notation_monomial(K, t, number_re(K, m->exponent), m->log_power);
    const number *frequency = number_im(K, m->exponent);
    const int sign = number_sign(K, frequency);
    if (sign == 0) {
        return power;
    }
    const expr *angle = expr_mul(K, expr_number(K, number_mul_si(K, frequency, sign)),
                                 expr_call(K, FUNCTION_LOG, t));
    return expr_mul(K, power, expr_call(K, sign > 0 ? FUNCTION_COS : FUNCTION_SIN, angle));
}

static void draw_solution(chart *c, const equation *ode, const number *point, const expr *leading,
                          slong terms) {
    field *K = ode->K;
    const number *start = point != NULL ? point : number_si(K, 1);
    const place where = field_log(K)->where;
    const conditions given = {.point = point,
                              .ends = {start, number_add_si(K, start, 1)},
                              .leading = leading,
                              .equation_place = where,
                              .point_place = where,
                              .start_place = where,
                              .domain_place = where};
    panel p = {.K = K, .memory = c->memory, .point = point, .terms = terms};
    p.y = solution_pin(ode, &given);
    if (p.y != NULL) {
        draw_panel(c, &p);
    }
}

static status check_plottable(const parsed_question *posed, slong terms) {
    field *K = posed->ode.K;
    diag *log = field_log(K);
    const char *const *open = posed->parameters;
    if (posed->parameter_count > 0 ||
        (posed->point != NULL && number_parameters(&open, K, posed->point) > 0)) {
        diag_fail(log, STATUS_BAD_INPUT, "a plot needs a value for %s", *open);
        return diag_remedy(log, "give it one, as in -D %s=1/3", *open);
    }
    if (posed->direction < 0) {
        diag_fail(log, STATUS_CANNOT, "a plot at infinity shows positive x only");
        return diag_remedy(log, "use --point infinity; for the other side, put -x for x");
    }
    if (terms > SUMS_TERM_LIMIT) {
        diag_fail(log, STATUS_CANNOT, "%ld terms are over the limit for a plot", (long)terms);
        return diag_remedy(log, "ask for at most %d", SUMS_TERM_LIMIT);
    }
    return log->status;
}

const char *sums_plot(pool *memory, diag *log, const question *asked) {
    const parsed_question *posed = question_read(memory, log, asked);
    const slong terms = asked->terms > 0 ? asked->terms : EXPLAIN_DEFAULT_TERMS;
    local_basis basis;
    log->where = (place){.field = "--plot"};
    if (posed == NULL || check_plottable(posed, terms) != STATUS_OK ||
        basis_at(&basis, &posed->ode, posed->point, 1) != STATUS_OK) {
        return NULL;
    }
    const equation *ode = &posed->ode;
    equation *unforced = POOL_NEW(memory, equation, 1);
    *unforced = *ode;
    unforced->right = expr_si(ode->K, 0);
    const slong count = ode->order + (equation_is_homogeneous(ode) ? 0 : 1);
    chart *charts = POOL_NEW(memory, chart, count);
    for (slong i = 0; i < count && log->status == STATUS_OK; i++) {
        const bool is_particular = i == ode->order;
        const expr *leading =
            is_particular ? unforced->right : real_monomial(&basis, &basis.monomials[i]);
        const char *start = wording_expr(ode, leading, NOTATION_PLAIN);
        charts[i].memory = memory;
        charts[i].title = is_particular
                              ? "The particular solution"
                              : pool_format(memory, "The solution that starts as %s", start);
        draw_solution(&charts[i], is_particular ? ode : unforced, posed->point, leading, terms);
    }
    return log->status == STATUS_OK ? chart_file(memory, charts, (size_t)count) : NULL;
}
