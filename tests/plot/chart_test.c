/* Ticks say what they mark at any scale, and text stays text. */
#include "plot/chart.h"

#include <math.h>
#include <stdlib.h>

#include "plot/markup.h"
#include "support/check.h"

static pool memory;

static double label_value(const char *label) {
    text plain = text_new(&memory);
    for (; *label != '\0'; label++) {
        const bool is_minus = strncmp(label, "\u2212", 3) == 0;
        text_append(&plain, is_minus ? "-" : label, 1);
        label += is_minus ? 2 : 0;
    }
    return strtod(plain.data, NULL);
}

static void check_axis(axis a) {
    tick *ticks = NULL;
    const size_t count = axis_ticks(&ticks, &memory, &a, 8);
    CHECK(count >= 2 && count <= 9);
    for (size_t i = 0; i < count; i++) {
        const double share = axis_share(&a, ticks[i].value);
        CHECK(share > -1e-3 && share < 1.001);
        CHECK(fabs(axis_share(&a, label_value(ticks[i].label)) - share) < 1e-3);
    }
    chart c = {.memory = &memory, .title = "", .x = a, .y = a, .is_isometric = !a.is_log};
    chart_layer *line = chart_add_layer(&c, MARK_LINE, INK_FIRST, "line");
    const double heights[] = {a.low, INFINITY, NAN, -INFINITY, 0, a.high};
    for (int i = 0; i < 6; i++) {
        chart_add_point(&c, line, axis_value(&a, i / 5.0), heights[i]);
    }
    const char *file = chart_file(&memory, &c, 1);
    CHECK(strstr(file, "nan") == NULL && strstr(file, "inf") == NULL);
}

static void test_axes(void) {
    uint64_t seed = 1;
    for (int i = 0; i < 200; i++) {
        const double unit =
            pow(10, (double)check_random(&seed, i % 2 == 0 ? 12 : 600) - (i % 2 == 0 ? 6 : 300));
        const double low = (double)(check_random(&seed, 2001) - 1000) * unit;
        const double width = (double)(1 + check_random(&seed, 1000)) * unit;
        check_axis((axis){"x", low, low + width * pow(10, -(double)check_random(&seed, 7)), false});
        check_axis((axis){"x", width, width * pow(10, 2.5 + (double)check_random(&seed, 3)), true});
    }
    check_axis((axis){"x", -1.7e308, 1.7e308, false});
    check_axis((axis){"x", 5e-324, 1.7e308, true});
}

static void test_ranges(void) {
    double values[101];
    for (int i = 0; i <= 100; i++) {
        values[i] = i == 0 ? -INFINITY : 1 - 1e4 / pow(i, 6);
    }
    axis a = axis_around(&memory, "y", values, 101);
    CHECK(!a.is_log && a.low > -100 && a.low < -13 && a.high > 1);
    for (int i = 0; i <= 100; i++) {
        values[i] = exp(-i);
    }
    a = axis_around(&memory, "y", values, 101);
    CHECK(a.is_log && a.low == exp(-100) && a.high == 1);
    a = axis_around(&memory, "y", (const double[]){3, 3, NAN}, 3);
    CHECK(a.low < 3 && a.high > 3);
    a = axis_around(&memory, "y", NULL, 0);
    CHECK(a.low < a.high);
}

static void test_text(void) {
    CHECK_TEXT(markup_text(&memory, "a<b>&\"'\n\033\xff\u03bd"),
               "a&#60;b&#62;&#38;&#34;&#39; \ufffd\ufffd\u03bd");
    CHECK_TEXT(markup_shortened(&memory, "\u03bd\u03bd\u03bd\u03bd", 3), "\u03bd\u03bd\u2026");
    const char *hostile = "\"><script>";
    chart c = {&memory, hostile, {hostile, 0, 1, false}, {hostile, 0, 1, false}};
    chart_add_point(&c, chart_add_layer(&c, MARK_DOTS, INK_FIRST, hostile), 0, 0);
    text page = text_new(&memory);
    chart_write(&page, &c);
    text_add(&page, chart_file(&memory, &c, 1));
    CHECK(strstr(page.data, "<script") == NULL);
    CHECK_HOLDS(page.data, "aria-label=\"&#34;&#62;&#60;script&#62;\"");
}

int main(void) {
    pool_init(&memory);
    test_axes();
    test_ranges();
    test_text();
    pool_clear(&memory);
    return check_summary();
}
