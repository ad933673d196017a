/* The chart of the complex plane: singular points, the disc of convergence, and the domain. */
#include <math.h>

#include "frobenius/solution.h"
#include "ode/radius.h"
#include "ode/singular.h"
#include "ode/wording.h"
#include "verify/figures.h"
#include "verify/inputs.h"
#include "verify/summary.h"

enum {
    MOST_NAMED = 8, /* singular points in the caption */
    VIEW_RATIO = 8  /* the view is no more than this many times the disc, or else the domain */
};

typedef struct {
    chart c;
    text caption;
    const local_operator *op;
    chart_point centre; /* of the disc; 0 for a series at infinity */
    double view;        /* nothing farther from there widens the chart */
} plane;

static chart_point point_of(field *K, const number *z) {
    acb_ptr ball = pool_acb(field_pool(K), 1);
    number_enclose(ball, K, z, 128);
    return (chart_point){value_of(arb_midref(acb_realref(ball))),
                         value_of(arb_midref(acb_imagref(ball)))};
}

static void include(plane *p, double x, double y) {
    if (hypot(x - p->centre.x, y) <= p->view) {
        p->c.x.low = fmin(p->c.x.low, x);
        p->c.x.high = fmax(p->c.x.high, x);
        p->c.y.high = fmax(p->c.y.high, fabs(y));
    }
}

/* False, with nothing added, unless the series converges within a finite radius that is known. */
static bool add_disc(plane *p) {
    field *K = p->op->ode->K;
    const char *where = wording_place(p->op, NOTATION_PLAIN);
    const convergence disc = radius_of(p->op);
    const bool is_far = p->op->point == NULL;
    if (p->op->kind == POINT_IRREGULAR || !disc.known || disc.count == 0) {
        return false;
    }
    chart_layer *layer =
        chart_add_layer(&p->c, is_far ? MARK_HOLE : MARK_DISC, INK_FIRST, "the series converges");
    const number *distance = disc.obstacles->distance;
    const number *exact = is_far ? number_inv(K, distance) : distance;
    const double radius = fmin(point_of(K, exact).x, 1e300);
    chart_add_point(&p->c, layer, p->centre.x, 0);
    chart_add_point(&p->c, layer, p->centre.x + radius, 0);
    text_format(&p->caption, "The series at %s converges at least %s a radius of %s.", where,
                is_far ? "outside" : "within", number_text(K, exact));
    p->view = VIEW_RATIO * radius;
    include(p, p->centre.x - radius, radius);
    include(p, p->centre.x + radius, radius);
    return true;
}

static void add_singular_points(plane *p, const singular_list *list, const char *whose) {
    field *K = p->op->ode->K;
    chart_layer *regular = chart_add_layer(&p->c, MARK_CROSSES, INK_TEXT, whose);
    chart_layer *irregular = chart_add_layer(&p->c, MARK_CROSSES, INK_ALARM, "irregular");
    for (slong i = 0; i < list->count; i++) {
        const local_operator *op = &list->points[i];
        if (i < MOST_NAMED) {
            text_format(&p->caption, "%s%s",
                        i > 0 ? ", " : pool_format(p->c.memory, " The %s: ", whose),
                        wording_point(op, NOTATION_PLAIN));
            if (op->kind != POINT_ORDINARY) {
                text_format(&p->caption, " (%s)", wording_kind(op->kind));
            }
        }
        if (op->point != NULL) {
            const chart_point z = point_of(K, op->point);
            chart_add_point(&p->c, op->kind == POINT_IRREGULAR ? irregular : regular, z.x, z.y);
            include(p, z.x, z.y);
        }
    }
    if (list->count > 0) {
        text_add(&p->caption, list->count > MOST_NAMED || !list->complete ? ", and more." : ".");
    }
}

static void add_equation(plane *p, value_range domain, value_range core) {
    const equation *ode = p->op->ode;
    p->centre = p->op->point != NULL ? point_of(ode->K, p->op->point) : (chart_point){0, 0};
    p->c.x.low = p->c.x.high = p->centre.x;
    p->view = VIEW_RATIO * fmax(fabs(core.low - p->centre.x), fabs(core.high - p->centre.x));
    if (!add_disc(p)) {
        return;
    }
    p->view = fmin(p->view, 1e300);
    chart_layer *inputs = chart_add_layer(&p->c, MARK_BAND, chart_curve_ink(1), "domain");
    for (int end = 0; end < 2; end++) {
        const double x = end == 0 ? core.low : core.high;
        chart_add_point(&p->c, inputs, end == 0 ? domain.low : domain.high, 0);
        include(p, fmax(fmin(x, p->centre.x + 0.99 * p->view), p->centre.x - 0.99 * p->view), 0);
    }
    singular_list list = {0};
    if (singular_points(&list, ode) == STATUS_OK) {
        add_singular_points(p, &list, "singular points");
    }
    if (singular_points_of_right_side(&list, ode) == STATUS_OK) {
        add_singular_points(p, &list, "singular points of the right-hand side");
    }
    if (p->op->point != NULL) {
        chart_add_point(&p->c, chart_add_layer(&p->c, MARK_RINGS, INK_FIRST, "centre"), p->centre.x,
                        0);
    }
}

figure figure_of_plane(pool *memory, const subject *s) {
    const char *variable = s->wanted->variable;
    plane p = {.c = {.memory = memory,
                     .title = "Singular points, and the disc of convergence",
                     .x.label = pool_format(memory, "Re %s", variable),
                     .y.label = pool_format(memory, "Im %s", variable),
                     .is_isometric = true},
               .caption = text_new(memory)};
    double parameters[SPEC_PARAMETER_LIMIT];
    inputs_parameters(parameters, s, 1, 0);
    reference exact;
    if (s->plan->family != NULL) {
        text_format(&p.caption, "For %s. ", summary_parameters(memory, s, parameters));
    }
    if (reference_open(&exact, memory, diag_new(memory), s, parameters) == STATUS_OK &&
        exact.wanted.solution != NULL) {
        p.op = &exact.wanted.solution->basis.op;
        add_equation(&p, s->domain, s->core);
    }
    const double margin = fmax(p.c.x.high / 12 - p.c.x.low / 12, 1e-12 * fabs(p.centre.x) + 1e-300);
    p.c.x.low -= margin;
    p.c.x.high += margin;
    p.c.y.high += margin;
    p.c.y.low = -p.c.y.high;
    return (figure){p.c, p.c.layer_count > 0 ? p.caption.data : NULL};
}
