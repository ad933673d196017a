/* Charts as SVG. Colours come from templates/plot/chart.css, which has a light and a dark set. All
 * titles and labels are plain text. */
#ifndef FROBGEN_PLOT_CHART_H
#define FROBGEN_PLOT_CHART_H

#include "base/text.h"
#include "plot/axis.h"

typedef struct {
    double x;
    double y;
} chart_point;

typedef enum {
    MARK_LINE, /* broken at a NaN; toward an infinity it leaves the chart */
    MARK_DASHES,
    MARK_BAND, /* a wide line */
    MARK_DOTS,
    MARK_RINGS,
    MARK_CROSSES,
    MARK_SHADE, /* each two points are opposite corners, which may be infinite */
    MARK_DISC,  /* a centre and a point to its right, on the rim */
    MARK_HOLE   /* likewise, but what lies outside is shaded */
} chart_mark;

/* The first six tell one curve from another. */
typedef enum { INK_FIRST, INK_CURVES = 6, INK_TEXT = INK_CURVES, INK_FAINT, INK_ALARM } chart_ink;

typedef struct {
    chart_mark mark;
    chart_ink ink;
    const char *label; /* in the legend, or NULL */
    chart_point *points;
    size_t count;
} chart_layer;

typedef struct {
    pool *memory;
    const char *title;
    axis x;
    axis y;
    bool is_isometric;    /* one of the ranges grows, until a unit is as long on both axes */
    chart_layer **layers; /* from the back; one with no points is left out */
    size_t layer_count;
} chart;

chart_ink chart_curve_ink(size_t index);

chart_layer *chart_add_layer(chart *c, chart_mark mark, chart_ink ink, const char *label);
void chart_add_point(const chart *c, chart_layer *layer, double x, double y);

/* An <svg> element for a page that holds chart_style(). */
void chart_write(text *out, const chart *c);
const char *chart_style(void);

/* A whole SVG file, with the charts in two columns on an opaque ground. */
const char *chart_file(pool *memory, const chart *charts, size_t count);

#endif
