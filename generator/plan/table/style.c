/* The list of styles. */
#include "plan/table/style.h"

/* clang-format off */
#define SCHEMES(scaling)                                                                           \
    {{0, 0, false}, .scales = (scaling)}, {{1, 0, false}, .scales = (scaling)},                    \
    {{2, 0, false}, .scales = (scaling)}, {{3, 0, false}, .scales = (scaling)},                    \
    {{ALL_SERIAL, 0, false}, .scales = (scaling)},                                                 \
    {{2, 0, true},  .scales = (scaling)}, {{3, 0, true},  .scales = (scaling)},                    \
    {{2, 1, false}, .scales = (scaling)}, {{3, 1, true},  .scales = (scaling)},                    \
    {{3, 2, false}, .scales = (scaling)}, {{4, 3, false}, .scales = (scaling)},                    \
    {{5, 4, false}, .scales = (scaling)}, {{8, 7, false}, .scales = (scaling)}

#define EXACT_LINE(serial, scaling) {{serial, 1, true}, .scales = (scaling), .has_exact_line = true}

static const row_shape STYLES[] = {
    /* On a grid. */
    {.order = {0, 0, false}}, {.order = {1, 0, false}}, {.order = {2, 0, false}},
    EXACT_LINE(2, SCALES_NOTHING), EXACT_LINE(2, SCALES_RESULT),
    /* With a centre in each row. */
    SCHEMES(SCALES_NOTHING),
    EXACT_LINE(2, SCALES_NOTHING), EXACT_LINE(3, SCALES_NOTHING), EXACT_LINE(3, SCALES_RESULT),
    SCHEMES(SCALES_BOTH),
};
/* clang-format on */

_Static_assert(sizeof STYLES / sizeof *STYLES == STYLE_COUNT, "STYLE_COUNT counts them");

slong style_least_degree(slong style) {
    return shape_least_degree(STYLES[style].order);
}

row_shape style_shape(const job *work, slong style, slong degree, bound grid_shift) {
    row_shape form = STYLES[style];
    form.order.serial = work->wanted->optimize == OPTIMIZE_SIZE ? ALL_SERIAL : form.order.serial;
    form.grid_shift = style < GRID_STYLES ? grid_shift : bound_si(0);
    form.degree = degree;
    form.components = job_components(work);
    return form;
}
