/* The charts over the domain: the function, its errors and its pieces. */
#include "verify/figures.h"

#include <math.h>
#include <string.h>

#include "frobenius/solution.h"
#include "verify/inputs.h"
#include "verify/summary.h"

enum {
    LEAST_CURVE_POINTS = 400,
    MOST_CURVE_POINTS = 4000,
    MOST_MEMBERS = 5,
    MOST_ZEROS = 40, /* that are marked */
    MOST_DOTS = 150, /* across the domain; narrower pieces share one */
    UNEVEN_RATIO = 3 /* of widths, from which pieces are worth a chart */
};

static const char *function_label(const request *wanted) {
    if (wanted->unknown != NULL) {
        return wanted->unknown;
    }
    return wanted->solution != NULL ? wanted->solution->basis.op.ode->written.unknown
                                    : wanted->name;
}

static chart chart_over_domain(pool *memory, const subject *s, const char *title) {
    return (chart){.memory = memory,
                   .title = title,
                   .x = {s->wanted->variable, s->core.low, s->core.high, s->is_wide}};
}

/* Adds the values to `all` too. */
static void add_curve(chart *c, value_list *all, const reference *exact, const char *label,
                      size_t ink_index) {
    const subject *s = exact->about;
    chart_layer *curve = chart_add_layer(c, MARK_LINE, chart_curve_ink(ink_index), label);
    const size_t count =
        FLINT_MIN(FLINT_MAX(16 * s->zeros.count, LEAST_CURVE_POINTS), MOST_CURVE_POINTS);
    arb_ptr y = pool_arb(c->memory, 1);
    for (size_t i = 0; i <= count; i++) {
        const double along = axis_value(&c->x, (double)i / (double)count);
        const double x = value_nearest(s->wanted->type, s->domain, along);
        const bool is_known = reference_value(y, exact, x, 0) == STATUS_OK;
        const double value = is_known ? value_of(arb_midref(y)) : NAN;
        chart_add_point(c, curve, x, value);
        values_add(all, c->memory, value);
    }
}

static void add_member(chart *c, value_list *all, const subject *s, ulong index) {
    pool scratch;
    pool_init(&scratch);
    double parameters[SPEC_PARAMETER_LIMIT];
    inputs_parameters(parameters, s, 1, index);
    reference exact;
    if (reference_open(&exact, &scratch, diag_new(&scratch), s, parameters) == STATUS_OK) {
        const char *label = s->plan->family != NULL ? summary_parameters(c->memory, s, parameters)
                                                    : "exact solution";
        add_curve(c, all, &exact, s->wanted->is_complex ? "real part" : label, index);
        if (s->wanted->is_complex) {
            const reference imaginary = reference_imaginary_part(&exact);
            add_curve(c, all, &imaginary, "imaginary part", 1);
        }
    }
    pool_clear(&scratch);
}

static void note_wild_ends(text *caption, const subject *s, const chart_layer *curve,
                           const char *name) {
    for (int end = 0; end < 2; end++) {
        const chart_point p = curve->points[end == 0 ? 0 : curve->count - 1];
        if (!isfinite(p.y)) {
            const char *infinite = p.y > 0 ? "is +\u221e" : "is \u2212\u221e";
            text_format(caption, " At %s = %s %s %s.", s->wanted->variable,
                        value_text(caption->memory, s->wanted->type, p.x), name,
                        isnan(p.y) ? "has no limit" : infinite);
        }
    }
}

figure figure_of_function(pool *memory, const subject *s) {
    chart c = chart_over_domain(memory, s, s->wanted->name);
    const slong parameters = s->wanted->parameter_count;
    const ulong members = parameters == 0 ? 1 : FLINT_MIN(1 + 2 * (ulong)parameters, MOST_MEMBERS);
    value_list all = {0};
    for (ulong i = 0; i < members; i++) {
        add_member(&c, &all, s, i);
    }
    c.y = axis_around(memory, function_label(s->wanted), all.items, all.count);
    text caption = text_new(memory);
    text_add(&caption, parameters > 0
                           ? "Members of the family at the middle and the corners of the "
                             "ranges, from the equation in ball arithmetic."
                           : "From the equation, in ball arithmetic.");
    if (parameters == 0 && c.layer_count > 0) {
        note_wild_ends(&caption, s, c.layers[0], s->wanted->is_complex ? "the real part" : "it");
    }
    if (s->wanted->is_complex && c.layer_count > 1) {
        note_wild_ends(&caption, s, c.layers[1], "the imaginary part");
    }
    text_add(&caption, subject_is_unbounded(s) ? " The domain goes on past the chart." : "");
    chart_layer *zeros = chart_add_layer(&c, MARK_RINGS, INK_TEXT, "zeros, tried closely");
    for (size_t i = 0; i < s->zeros.count && s->zeros.count <= MOST_ZEROS; i++) {
        chart_add_point(&c, zeros, s->zeros.items[i], 0);
    }
    return (figure){c, caption.data};
}

/* The bound in the unit of the error chart. Where that has no one unit, it is the bound itself. */
static double bound_height(const subject *s, const claim *c) {
    const bool is_mixed = c->stated.rel != NULL && c->stated.abs != NULL;
    const double height = c->allowed.ulp + c->allowed.rel + c->allowed.abs;
    return s->plan->family != NULL || is_mixed || height < 1e-300 ? 1 : height;
}

static const char *error_unit(const subject *s) {
    const proved_bound stated = s->claims->stated;
    if (bound_height(s, s->claims) == 1) {
        return "error / bound";
    }
    if (stated.ulp != NULL) {
        return "error in ulp";
    }
    return stated.rel != NULL ? "relative error" : "absolute error";
}

/* Up to a little above the bound; or on a log scale, where some error is far above it. */
static axis error_axis(const subject *s) {
    double highest = 0;
    double worst = 0;
    for (const claim *c = s->claims; c < s->claims + s->claim_count; c++) {
        highest = fmax(highest, bound_height(s, c));
        for (const error_dot *dot = c->found.bins; dot < c->found.bins + TALLY_BINS; dot++) {
            const double height = dot->share * bound_height(s, c);
            worst = height < 1e300 ? fmax(worst, height) : worst;
        }
    }
    return worst > 5 * highest ? (axis){error_unit(s), highest / 100, 3 * worst, true}
                               : (axis){error_unit(s), 0, 1.1 * fmax(highest, worst), false};
}

static void add_bounds(chart *c, const subject *s) {
    chart_layer *lines = chart_add_layer(c, MARK_DASHES, INK_TEXT,
                                         plan_is_proved(s->plan) ? "proved bound" : "bound");
    for (size_t i = 0; i < s->claim_count; i++) {
        const double height = bound_height(s, &s->claims[i]);
        chart_add_point(c, lines, s->core.low, height);
        chart_add_point(c, lines, s->core.high, height);
        chart_add_point(c, lines, s->core.high, NAN);
    }
}

static bool have_same_dots(const subject *s, const claim *a, const claim *b) {
    bool are_same = bound_height(s, a) == bound_height(s, b);
    for (size_t i = 0; i < TALLY_BINS && are_same; i++) {
        are_same = a->found.bins[i].x == b->found.bins[i].x &&
                   a->found.bins[i].share == b->found.bins[i].share;
    }
    return are_same;
}

/* Of a claim and those with the same dots; NULL unless it is the first of them. The solution's name
 * is left out. */
static const char *shared_label(pool *memory, const subject *s, const claim *own) {
    text names = text_new(memory);
    for (const claim *c = s->claims; c < s->claims + s->claim_count; c++) {
        if (!have_same_dots(s, c, own)) {
            continue;
        }
        if (c < own) {
            return NULL;
        }
        const char *suffix = subject_claim_label(memory, s, c) + strlen(s->wanted->name);
        text_format(&names, "%s%s", c > own ? ", " : "", *suffix != '\0' ? suffix + 1 : "scalar");
    }
    return names.data;
}

figure figure_of_errors(pool *memory, const subject *s) {
    chart c = chart_over_domain(memory, s, "Measured error, against its bound");
    c.y = error_axis(s);
    chart_layer over = {0};
    for (const claim *own = s->claims; own < s->claims + s->claim_count; own++) {
        const char *label = shared_label(memory, s, own);
        if (label == NULL) {
            continue;
        }
        chart_layer *dots = chart_add_layer(&c, MARK_DOTS, chart_curve_ink(c.layer_count), label);
        for (const error_dot *dot = own->found.bins; dot < own->found.bins + TALLY_BINS; dot++) {
            const double height = fmax(fmin(dot->share * bound_height(s, own), c.y.high), c.y.low);
            if (dot->is_set) {
                chart_add_point(&c, dot->share > 1 ? &over : dots,
                                fmax(fmin(dot->x, s->core.high), s->core.low), height);
            }
        }
    }
    add_bounds(&c, s);
    chart_layer *crosses = chart_add_layer(&c, MARK_CROSSES, INK_ALARM, "over the bound");
    crosses->points = over.points;
    crosses->count = over.count;
    return (figure){
        c, pool_format(
               memory,
               "Each dot is the worst error in one of %d stretches of the "
               "domain%s. Where functions agree, one dot hides another.%s",
               TALLY_BINS, s->plan->family != NULL ? ", over all parameters tried" : "",
               subject_is_unbounded(s)
                   ? " The worst of all the inputs past an edge of the chart is drawn on that edge."
                   : "")};
}

static double width_of(const subject_piece *piece) {
    return fmin(piece->inputs.high - piece->inputs.low, 1e307);
}

static value_range width_range(const subject_piece *pieces, size_t count) {
    value_range widths = {INFINITY, 0};
    for (size_t i = 0; i < count; i++) {
        if (width_of(&pieces[i]) > 0) {
            widths.low = fmin(widths.low, width_of(&pieces[i]));
            widths.high = fmax(widths.high, width_of(&pieces[i]));
        }
    }
    return widths;
}

static size_t pieces_in_core(subject_piece **out, pool *memory, const subject *s) {
    const size_t count = subject_pieces(out, memory, s, 0);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        subject_piece own = (*out)[i];
        own.inputs =
            (value_range){fmax(own.inputs.low, s->core.low), fmin(own.inputs.high, s->core.high)};
        if (own.inputs.low <= own.inputs.high) {
            (*out)[kept++] = own;
        }
    }
    return kept;
}

figure figure_of_pieces(pool *memory, const subject *s) {
    chart c = chart_over_domain(memory, s, "Widths of the pieces");
    subject_piece *pieces = NULL;
    const size_t count = pieces_in_core(&pieces, memory, s);
    /* The ends of the domain may cut the outer two short. */
    const value_range inner = count > 2 ? width_range(pieces + 1, count - 2) : (value_range){1, 1};
    if (!(inner.high >= UNEVEN_RATIO * inner.low)) {
        return (figure){c, NULL};
    }
    const value_range widths = width_range(pieces, count);
    c.y = (axis){"width", fmax(widths.low / 2, 1e-307), 2 * widths.high, true};
    const char *others = s->plan->family != NULL ? "step" : "row of a table";
    chart_layer *layers[] = {chart_add_layer(&c, MARK_DOTS, chart_curve_ink(0), others),
                             chart_add_layer(&c, MARK_RINGS, chart_curve_ink(1), "series")};
    double last_x = -1, last_y = -1;
    for (const subject_piece *p = pieces; p < pieces + count - subject_is_unbounded(s); p++) {
        const double middle = p->inputs.low / 2 + p->inputs.high / 2;
        const double width = fmax(width_of(p), c.y.low);
        const double x = axis_share(&c.x, middle), y = axis_share(&c.y, width);
        if (hypot(x - last_x, y - last_y) * MOST_DOTS >= 1 || p->is_series) {
            chart_add_point(&c, layers[p->is_series], middle, width);
            last_x = x;
            last_y = y;
        }
    }
    const bool is_mirrored =
        s->plan->family == NULL && plan_of_kernels(s->plan)->evaluators->symmetry != SYMMETRY_NONE;
    return (figure){
        c, pool_format(memory, "Pieces are narrow where the solution is hard to follow.%s",
                       is_mirrored ? " By symmetry, the pieces on the right serve the left too."
                                   : "")};
}
