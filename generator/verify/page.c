/* Writes the report. Every string that is not a literal goes through markup_text. */
#include "verify/page.h"

#include <string.h>

#include "base/embedded.h"
#include "frobenius/solution.h"
#include "plan/ends.h"
#include "plot/markup.h"
#include "verify/figures.h"
#include "verify/summary.h"

static const char METHOD[] =
    "<h2>Method</h2>\n<p>The generated C was compiled as shown above, once for each SIMD level "
    "that "
    "the machine runs. Each result was compared with the exact solution, which was computed from "
    "the equation in Arb's ball arithmetic, and not from the generated tables. The inputs are "
    "random ones, the ends of the domain, the borders of the pieces, the values around zeros, and "
    "values outside the domain.</p>\n<p>A <em>proved</em> bound holds at every input, and these "
    "measurements are a check of the proof, the compiler and the machine. A solution with run-time "
    "parameters may give NaN where even twice the precision cannot meet its bound, and such "
    "results are counted. An ulp is that of the exact result. Times are for one core, on "
    "inputs spread evenly over the domain.</p>\n";

static void add_element(text *out, const char *tag, const char *style, const char *words) {
    text_format(out, "<%s%s%s%s>%s</%s>", tag, *style != '\0' ? " class=\"" : "", style,
                *style != '\0' ? "\"" : "", markup_text(out->memory, words), tag);
}

/* Left out when there are no words. */
static void add_fact(text *out, const char *name, const char *tag, const char *words) {
    if (words != NULL && *words != '\0') {
        text_format(out, "<dt>%s</dt><dd>", name);
        add_element(out, tag, "", words);
        text_add(out, "</dd>\n");
    }
}

static const char *end_text(pool *memory, const subject *s, bound end) {
    const char *infinity = bound_is_negative(end) ? "\u2212\u221e" : "\u221e";
    return bound_is_finite(end) ? format_decimal(memory, s->wanted->type, AS_ARF(end)) : infinity;
}

static const char *range_text(pool *memory, const subject *s, const char *name, interval ends) {
    return pool_format(memory, "%s \u2264 %s \u2264 %s", end_text(memory, s, ends.low), name,
                       end_text(memory, s, ends.high));
}

static void add_facts(text *out, const subject *s) {
    pool *memory = out->memory;
    const request *wanted = s->wanted;
    const char *variable = wanted->variable;
    text ranges = text_new(memory);
    text_add(&ranges, range_text(memory, s, variable, ends_inputs(wanted)));
    for (const parameter *p = wanted->parameters; p < wanted->parameters + wanted->parameter_count;
         p++) {
        text_format(&ranges, ", %s",
                    range_text(memory, s, p->name, interval_between(p->rounded_ends)));
    }
    text_add(out, "<dl>\n");
    add_fact(out, "Formula", "code", wanted->formula_text);
    add_fact(out, "Equation", "code", wanted->equation_text);
    add_fact(out, "Constants", "code", wanted->constants_text);
    add_fact(out, "Conditions", "code", wanted->conditions_text);
    add_fact(out, "Eigenvalue", "code", wanted->eigenvalue_text);
    add_fact(out, "Value", "code", wanted->value_text);
    add_fact(out, "Solves", "code", wanted->derived_text);
    if (wanted->solution != NULL) {
        add_fact(out, "Indicial roots", "code", solution_roots_text(wanted->solution));
        add_fact(out, "Recurrence", "code", solution_recurrence_text(wanted->solution));
    }
    add_fact(out, "Domain", "span", ranges.data);
    if (s->plan->proved.floor != NULL) {
        add_fact(out, "Floor", "span",
                 pool_format(
                     memory,
                     "from |%s| = %s on, errors are held against at least %s times the amplitude",
                     variable, s->plan->proved.floor_from, s->plan->proved.floor));
    }
    add_fact(
        out, "Type", "code",
        wanted->type == wanted->output
            ? pool_format(memory, "%s%s", wanted->is_complex ? "complex " : "", wanted->type->name)
            : pool_format(memory, "%s to %s", wanted->type->name, wanted->output->name));
    add_fact(out, "Size", "span",
             pool_format(memory, "%s: %s piece%s of degree up to %ld, and %s bytes of tables",
                         spec_method_name(s->plan->method),
                         summary_count(memory, (ulong)s->plan->pieces),
                         s->plan->pieces == 1 ? "" : "s", (long)s->plan->degree,
                         summary_count(memory, (ulong)s->plan->table_bytes)));
    if (s->parameter_sets > 0) {
        add_fact(out, "Parameters tried", "span",
                 pool_format(memory, "%s set%s", summary_count(memory, s->parameter_sets),
                             s->parameter_sets == 1 ? "" : "s"));
    }
    text_add(out, "</dl>\n");
}

/* `c` is NULL for the heading. With `link`, the first cell leads to that solution. */
static void add_row(text *out, const subject *s, const claim *c, bool link) {
    const summary_row row = c != NULL ? summary_row_of(out->memory, s, c) : summary_heading();
    text_add(out, "<tr>");
    if (link) {
        text_format(out, "<td><a href=\"#s%zu\">%s</a></td>", s->index,
                    markup_text(out->memory, row.cells[COLUMN_FUNCTION]));
    }
    for (summary_column k = link ? COLUMN_INPUTS : COLUMN_FUNCTION; k < COLUMN_COUNT; k++) {
        const char *style = summary_is_figure(k) ? "figure" : "";
        if (c != NULL && k == COLUMN_RESULT) {
            style = c->found.violations > 0 ? "bad" : "good";
        }
        add_element(out, c != NULL ? "td" : "th", style, row.cells[k]);
    }
    text_add(out, "</tr>\n");
}

static void open_table(text *out) {
    text_add(out, "<div class=\"scroll\" tabindex=\"0\"><table>\n");
    add_row(out, NULL, NULL, false);
}

static void add_violation(text *out, const subject *s, const claim *c) {
    text_add(out, "<pre class=\"verdict bad\">");
    for (const char *at = summary_violation(out->memory, s, c); *at != '\0';) {
        const size_t length = strcspn(at, "\n");
        text_format(out, "%s\n", markup_text(out->memory, pool_string(out->memory, at, length)));
        at += length + (at[length] != '\0');
    }
    text_add(out, "</pre>\n");
}

static void add_subject(text *out, const subject *s) {
    static figure (*const FIGURES[])(pool *, const subject *) = {
        figure_of_function, figure_of_errors, figure_of_pieces, figure_of_plane};
    text_format(out, "<section id=\"s%zu\">\n", s->index);
    add_element(out, "h2", "", s->wanted->name);
    if (subject_worst_claim(s)->found.violations > 0) {
        add_violation(out, s, subject_worst_claim(s));
    }
    add_facts(out, s);
    open_table(out);
    for (size_t i = 0; i < s->claim_count; i++) {
        add_row(out, s, &s->claims[i], false);
    }
    text_add(out, "</table></div>\n<div class=\"plots\">\n");
    for (size_t i = 0; i < sizeof FIGURES / sizeof *FIGURES; i++) {
        const figure drawn = FIGURES[i](out->memory, s);
        if (drawn.caption == NULL) {
            continue;
        }
        text_add(out, "<figure>\n");
        chart_write(out, &drawn.chart);
        add_element(out, "figcaption", "", drawn.caption);
        text_add(out, "</figure>\n");
    }
    text_add(out, "</div>\n</section>\n");
}

static void add_overview(text *out, const verification *v) {
    pool *memory = out->memory;
    add_element(out, "p", summary_totals(v).violations > 0 ? "verdict bad" : "verdict good",
                summary_verdict(v));
    text_add(out, "\n<dl>\n");
    add_fact(out, "Generator", "span", "frobgen " FROBGEN_VERSION);
    add_fact(out, "Defines", "code", words_text(memory, v->defines));
    add_fact(out, "Source", "code", v->is_on_disk ? v->code->files[EMITTED_SOURCE].path : NULL);
    add_fact(out, "Compiled with", "code", summary_compiler(v));
    add_fact(out, "Compiler", "span", v->compiler_version);
    add_fact(out, "Emulator", "code", words_text(memory, v->tools.emulator));
    add_fact(out, "Inputs", "span",
             pool_format(memory, "%s%s random ones for each solution, from seed %lu",
                         v->is_exhaustive ? "every one in the domain, and " : "",
                         summary_count(memory, v->samples), (unsigned long)v->seed));
    text_add(out, "</dl>\n");
    if (v->subject_count > 1) {
        text_add(out, "<p>For each solution, the function that comes nearest to its bound:</p>\n");
        open_table(out);
        for (const subject *s = v->subjects; s < v->subjects + v->subject_count; s++) {
            add_row(out, s, subject_worst_claim(s), true);
        }
        text_add(out, "</table></div>\n");
    }
}

const char *page_html(const verification *v) {
    const char *slash = strrchr(v->spec_path, '/');
    const char *name = markup_text(v->memory, slash != NULL ? slash + 1 : v->spec_path);
    text out = text_new(v->memory);
    text_format(&out,
                "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\"/>\n"
                "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\"/>\n"
                "<title>Verification of %s</title>\n<style>\n%s%s</style>\n</head>\n<body>\n"
                "<h1>Verification of %s</h1>\n",
                name, embedded_find("templates/verify/report.css")->data, chart_style(), name);
    add_overview(&out, v);
    for (const subject *s = v->subjects; s < v->subjects + v->subject_count; s++) {
        text section = text_new(pool_child(v->memory));
        add_subject(&section, s);
        text_add(&out, section.data);
        pool_clear(section.memory);
    }
    text_format(&out, "%s</body>\n</html>\n", METHOD);
    return out.data;
}

const char *page_svg(const verification *v) {
    chart *charts = POOL_NEW(v->memory, chart, 2 * v->subject_count);
    for (size_t i = 0; i < v->subject_count; i++) {
        charts[2 * i] = figure_of_function(v->memory, &v->subjects[i]).chart;
        charts[2 * i + 1] = figure_of_errors(v->memory, &v->subjects[i]).chart;
    }
    return chart_file(v->memory, charts, 2 * v->subject_count);
}
