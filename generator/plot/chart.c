/* Lays out a chart's title, frame, ticks and legend, and draws its layers. Lengths are in pixels.
 */
#include "plot/chart.h"

#include <math.h>

#include "base/embedded.h"
#include "plot/markup.h"

enum {
    WIDTH = 460,
    TOP = 32,
    FRAME_HEIGHT = 220,
    RIGHT = 18,
    INSET = 5, /* from the frame to the ends of the axes, so that a mark there is whole */
    LEGEND_TOP = TOP + FRAME_HEIGHT + 58,
    LINE = 18,
    LETTER = 7, /* about how wide one is */
    SWATCH = 26,
    Y_TICKS = 8, /* at most */
    FAR = 20     /* frames away; a point is drawn no farther off */
};

/* Maps a chart's values to pixels. */
typedef struct {
    text *out;
    axis x;
    axis y;
    double left;
    double top;
    double width;
    double height;
} canvas;

chart_ink chart_curve_ink(size_t index) {
    return (chart_ink)(index % INK_CURVES);
}

chart_layer *chart_add_layer(chart *c, chart_mark mark, chart_ink ink, const char *label) {
    chart_layer *layer = POOL_NEW(c->memory, chart_layer, 1);
    *layer = (chart_layer){.mark = mark, .ink = ink, .label = label};
    *POOL_APPEND(c->memory, c->layers, c->layer_count) = layer;
    return layer;
}

void chart_add_point(const chart *c, chart_layer *layer, double x, double y) {
    *POOL_APPEND(c->memory, layer->points, layer->count) = (chart_point){x, y};
}

const char *chart_style(void) {
    return embedded_find("templates/plot/chart.css")->data;
}

/* On a log scale, a value that is not positive is placed far below the frame. */
static double near_share(const axis *a, double value) {
    return fmin(fmax(axis_share(a, value), -FAR), FAR);
}

static chart_point locate(const canvas *on, chart_point p) {
    return (chart_point){on->left + on->width * near_share(&on->x, p.x),
                         on->top + on->height * (1 - near_share(&on->y, p.y))};
}

static void trace_line(const canvas *on, const chart_layer *layer) {
    bool is_joined = false;
    for (size_t i = 0; i < layer->count; i++) {
        const chart_point *p = &layer->points[i];
        const chart_point at = locate(on, *p);
        if (!isnan(p->y)) {
            text_format(on->out, "%c%.1f %.1f", is_joined ? 'L' : 'M', at.x, at.y);
        }
        is_joined = !isnan(p->y);
    }
}

static void trace_circle(const canvas *on, chart_point centre, double radius) {
    text_format(on->out, "M%.1f %.1fa%.1f %.1f 0 1 0 %.1f 0a%.1f %.1f 0 1 0 %.1f 0z",
                centre.x - radius, centre.y, radius, radius, 2 * radius, radius, radius,
                -2 * radius);
}

static void trace_marks(const canvas *on, const chart_layer *layer) {
    for (size_t i = 0; i < layer->count; i++) {
        const chart_point *p = &layer->points[i];
        const chart_point at = locate(on, *p);
        if (layer->mark == MARK_DOTS) {
            text_format(on->out, "M%.1f %.1fh.01", at.x, at.y);
        } else if (layer->mark == MARK_RINGS) {
            trace_circle(on, at, 3.5);
        } else {
            text_format(on->out, "M%.1f %.1fl8 8m0-8l-8 8", at.x - 4, at.y - 4);
        }
    }
}

static void trace_areas(const canvas *on, const chart_layer *layer) {
    for (size_t i = 0; i + 1 < layer->count; i += 2) {
        const chart_point a = locate(on, layer->points[i]);
        const chart_point b = locate(on, layer->points[i + 1]);
        if (layer->mark == MARK_SHADE) {
            text_format(on->out, "M%.1f %.1fH%.1fV%.1fH%.1fz", a.x, a.y, b.x, b.y, a.x);
            continue;
        }
        if (layer->mark == MARK_HOLE) {
            text_format(on->out, "M0 0H%dV%dH0z", WIDTH, WIDTH);
        }
        trace_circle(on, a, b.x - a.x);
    }
}

static void draw_layer(const canvas *on, const chart_layer *layer) {
    static const struct {
        const char *style;
        void (*trace)(const canvas *on, const chart_layer *layer);
    } MARKS[] = {
        [MARK_LINE] = {"line", trace_line},      [MARK_DASHES] = {"line dashes", trace_line},
        [MARK_BAND] = {"line band", trace_line}, [MARK_DOTS] = {"line dots", trace_marks},
        [MARK_RINGS] = {"line", trace_marks},    [MARK_CROSSES] = {"line", trace_marks},
        [MARK_SHADE] = {"shade", trace_areas},   [MARK_DISC] = {"shade rim", trace_areas},
        [MARK_HOLE] = {"shade rim", trace_areas}};
    text_format(on->out, "<path class=\"%s ink%d\" d=\"", MARKS[layer->mark].style,
                (int)layer->ink);
    MARKS[layer->mark].trace(on, layer);
    text_add(on->out, "\"/>\n");
}

static void draw_text(text *out, const char *style, double x, double y, const char *words) {
    text_format(out, "<text class=\"%s\" x=\"%.1f\" y=\"%.1f\">%s</text>\n", style, x, y,
                markup_text(out->memory, words));
}

static size_t longest_label(const tick *ticks, size_t count) {
    size_t longest = 1;
    for (size_t i = 0; i < count; i++) {
        longest = FLINT_MAX(longest, markup_length(ticks[i].label));
    }
    return longest;
}

static void stretch(axis *a, double factor) {
    const double middle = a->low / 2 + a->high / 2;
    const double half = (a->high / 2 - a->low / 2) * factor;
    if (factor > 1 && isfinite(fabs(middle) + half)) {
        a->low = middle - half;
        a->high = middle + half;
    }
}

/* The frame starts to the right of the longest label of the y axis. */
static canvas lay_out(text *out, const chart *c) {
    tick *ticks = NULL;
    const size_t count = axis_ticks(&ticks, out->memory, &c->y, Y_TICKS);
    const size_t letters = FLINT_MAX(longest_label(ticks, count) + c->is_isometric, 4);
    canvas on = {out, c->x, c->y, 32 + INSET + LETTER * (double)letters, TOP + INSET, 0, 0};
    on.width = WIDTH - RIGHT - INSET - on.left;
    on.height = FRAME_HEIGHT - 2 * INSET;
    if (c->is_isometric) {
        const double ratio = (c->y.high / 2 - c->y.low / 2) / (c->x.high / 2 - c->x.low / 2) *
                             (on.width / on.height);
        stretch(&on.x, ratio);
        stretch(&on.y, 1 / ratio);
    }
    return on;
}

static void draw_x_axis(const canvas *on) {
    pool *memory = on->out->memory;
    const int bottom = TOP + FRAME_HEIGHT;
    tick *ticks = NULL;
    size_t count = 0;
    for (size_t wanted = 8; wanted > 1; wanted--) {
        count = axis_ticks(&ticks, memory, &on->x, wanted);
        if ((double)(count * (longest_label(ticks, count) + 2) * LETTER) <= on->width) {
            break;
        }
    }
    for (size_t i = 0; i < count; i++) {
        const double x = locate(on, (chart_point){ticks[i].value, on->y.low}).x;
        const double half = (double)markup_length(ticks[i].label) * LETTER / 2;
        text_format(on->out, "<path class=\"grid\" d=\"M%.1f %dV%d\"/>", x, TOP, bottom + 4);
        draw_text(on->out, "tick middle", fmin(x, WIDTH - half - 2), bottom + LINE, ticks[i].label);
    }
    draw_text(on->out, "middle", on->left + on->width / 2, bottom + 2 * LINE,
              markup_shortened(memory, on->x.label, 48));
}

static void draw_y_axis(const canvas *on) {
    pool *memory = on->out->memory;
    const double edge = on->left - INSET;
    tick *ticks = NULL;
    const size_t count = axis_ticks(&ticks, memory, &on->y, Y_TICKS);
    for (size_t i = 0; i < count; i++) {
        const double y = locate(on, (chart_point){on->x.low, ticks[i].value}).y;
        text_format(on->out, "<path class=\"grid\" d=\"M%.1f %.1fH%d\"/>", edge - 4, y,
                    WIDTH - RIGHT);
        draw_text(on->out, "tick end", edge - 7, y + 4, ticks[i].label);
    }
    text_add(on->out, "<g transform=\"rotate(-90)\">");
    draw_text(on->out, "middle", -TOP - FRAME_HEIGHT / 2.0, 16,
              markup_shortened(memory, on->y.label, 36));
    text_add(on->out, "</g>\n");
}

/* An inner <svg> clips the layers to the frame, and needs no id. */
static void draw_frame(const canvas *on, const chart *c) {
    const int left = (int)on->left - INSET;
    const int width = WIDTH - RIGHT - left;
    const char *box = pool_format(c->memory, "x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"", left,
                                  TOP, width, FRAME_HEIGHT);
    text_format(on->out, "<svg %s viewBox=\"%d %d %d %d\">\n", box, left, TOP, width, FRAME_HEIGHT);
    for (size_t i = 0; i < c->layer_count; i++) {
        if (c->layers[i]->count > 0) {
            draw_layer(on, c->layers[i]);
        }
    }
    text_format(on->out, "</svg>\n<rect class=\"frame\" %s/>\n", box);
}

/* The layer's own mark, drawn on a small canvas. */
static void draw_swatch(text *out, const chart_layer *layer, double x, double y) {
    const canvas on = {out, {.high = 1}, {.high = 1}, x, y - 9, SWATCH - 8, 10};
    const bool is_area = layer->mark >= MARK_SHADE;
    const bool is_point = !is_area && layer->mark >= MARK_DOTS;
    chart_point points[] = {{is_point ? 0.5 : 0, is_area ? 0 : 0.5}, {1, is_area ? 1 : 0.5}};
    draw_layer(&on, &(chart_layer){.mark = layer->mark > MARK_SHADE ? MARK_SHADE : layer->mark,
                                   .ink = layer->ink,
                                   .points = points,
                                   .count = is_point ? 1 : 2});
}

/* Returns the height of the whole chart. */
static int draw_legend(text *out, const chart *c) {
    enum { MARGIN = 12, LONGEST = (WIDTH - 2 * MARGIN - SWATCH) / LETTER };
    double x = MARGIN;
    int y = LEGEND_TOP;
    for (size_t i = 0; i < c->layer_count; i++) {
        const chart_layer *layer = c->layers[i];
        if (layer->label == NULL || layer->count == 0) {
            continue;
        }
        const char *label = markup_shortened(c->memory, layer->label, LONGEST);
        const double width = SWATCH + (double)markup_length(label) * LETTER;
        if (x + width > WIDTH - MARGIN) {
            x = MARGIN;
            y += LINE;
        }
        draw_swatch(out, layer, x, y);
        draw_text(out, "tick", x + SWATCH - 2, y, label);
        x += width + MARGIN;
    }
    return y + MARGIN;
}

static int draw(text *out, const chart *c) {
    const canvas on = lay_out(out, c);
    draw_text(out, "heading", 12, 20, markup_shortened(c->memory, c->title, 52));
    draw_x_axis(&on);
    draw_y_axis(&on);
    draw_frame(&on, c);
    return draw_legend(out, c);
}

void chart_write(text *out, const chart *c) {
    text body = text_new(out->memory);
    const int height = draw(&body, c);
    text_format(out, "<svg class=\"chart\" viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s\">\n",
                WIDTH, height, markup_text(out->memory, c->title));
    text_format(out, "%s</svg>\n", body.data);
}

const char *chart_file(pool *memory, const chart *charts, size_t count) {
    text body = text_new(memory);
    int top = 0;
    int bottom = 0;
    for (size_t i = 0; i < count; i++) {
        top = i % 2 == 0 ? bottom : top;
        text_format(&body, "<g transform=\"translate(%d %d)\">\n", i % 2 == 0 ? 0 : WIDTH, top);
        const int height = draw(&body, &charts[i]);
        bottom = FLINT_MAX(bottom, top + height);
        text_add(&body, "</g>\n");
    }
    const int width = count > 1 ? 2 * WIDTH : WIDTH;
    return pool_format(
        memory,
        "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"chart\" width=\"%d\" "
        "height=\"%d\" viewBox=\"0 0 %d %d\" role=\"img\">\n<title>%s</title>\n"
        "<style>\n%s</style>\n"
        "<rect class=\"paper\" width=\"100%%\" height=\"100%%\" rx=\"6\"/>\n%s</svg>\n",
        width, bottom, width, bottom, markup_text(memory, charts->title), chart_style(), body.data);
}
