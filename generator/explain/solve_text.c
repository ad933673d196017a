/* The page of `frobgen solve`: the answer first, then what limits it, and then the steps. */
#include "explain/solve_writer.h"

static void write_general_solution(solve_writer *to) {
    pool *memory = field_pool(to->page.K);
    const slong count = solved_count(to->answer);
    const char *C = solved_name(to->answer, "CK");
    text sum = text_new(memory);
    for (slong i = 0; i < count; i++) {
        if (count > 3 && i > 0 && i < count - 1) {
            text_add(&sum, i > 1 ? "" : to->latex ? " + \\cdots" : " + ...");
        } else {
            text_format(
                &sum, "%s%s", i > 0 ? " + " : "",
                product_of(to, solved_numbered(to->answer, C, i + 1), solution_name(to, i)));
        }
    }
    if (to->found->particular != NULL) {
        text_format(&sum, " + %s", particular_name(to));
    }
    document_paragraph(&to->page, "The general solution is %s, with",
                       document_inline(&to->page, "%s = %s", to->y, sum.data));
}

static void write_through_roots(solve_writer *to) {
    const solved *answer = to->answer;
    pool *memory = field_pool(answer->K);
    const char *F = solved_name(answer, "FG"), *w = answer->w;
    for (slong i = 0; i < 2; i++) {
        const char *slope = pool_format(memory, "%s'(%s)", F, solved_numbered(answer, w, i + 1));
        document_formula(&to->page, "%s = %s", solution_name(to, i),
                         solved_solution(answer, i, slope));
    }
    document_paragraph(&to->page,
                       "where %s and %s are any two roots of the polynomial below, and %s is its "
                       "derivative in %s.",
                       math(to, solved_numbered(answer, w, 1)),
                       math(to, solved_numbered(answer, w, 2)),
                       document_inline(&to->page, "%s'", F), math(to, w));
    document_formula(&to->page, "%s(%s) = %s", F, w, solved_riccati(answer, w, false, "\n"));
}

static void write_verdict(solve_writer *to) {
    const closed_forms *found = to->found;
    const char *subject =
        found->particular != NULL ? "Without its right-hand side, the equation" : "The equation";
    const char *series = to->latex ? "\\texttt{frobgen series}" : "`frobgen series`";
    if (found->liouvillian == TRUTH_UNKNOWN) {
        document_paragraph(&to->page, "Special values of the parameters may have simpler "
                                      "solutions. Give values with -D to find out.");
    } else if (found->liouvillian == TRUTH_NO && solved_count(to->answer) > 0) {
        document_paragraph(&to->page,
                           "These special functions cannot be avoided: no solution%s is "
                           "built from exponentials, integrals and algebraic functions alone.",
                           found->particular != NULL ? " of the homogeneous equation" : "");
    } else if (found->liouvillian == TRUTH_NO) {
        document_paragraph(&to->page,
                           "%s has no closed form: no solution but 0 is built from exponentials, "
                           "integrals and algebraic functions. %s gives the solutions as series.",
                           subject, series);
    }
}

static void write_result(solve_writer *to) {
    const closed_forms *found = to->found;
    const slong count = solved_count(to->answer);
    const char *first = solution_name(to, 0);
    if (count > 0) {
        write_general_solution(to);
    } else {
        write_verdict(to);
    }
    if (found->root_factor != NULL) {
        write_through_roots(to);
    }
    for (slong i = 0; found->root_factor == NULL && i < count; i++) {
        document_formula(&to->page, "%s = %s", solution_name(to, i),
                         solved_solution(to->answer, i, NULL));
    }
    if (found->particular != NULL && (count == 0 || found->root_factor != NULL)) {
        document_paragraph(
            &to->page, "%s solution with the right-hand side is",
            count == 0 && found->source != NULL
                ? pool_format(field_pool(to->page.K), "If %s is one of those, a", math(to, first))
                : "A");
    }
    if (found->particular != NULL) {
        document_formula(&to->page, "%s = %s", particular_name(to),
                         solved_particular(to->answer, first));
    }
}

/* What a user must know before using the solutions. */
static void write_caveats(solve_writer *to) {
    if (to->found->change != NULL && solved_interval(to->answer) != NULL) {
        document_paragraph(&to->page, "This holds for %s.", math(to, solved_interval(to->answer)));
    }
    if (to->answer->posed->parameter_count > 0) {
        document_paragraph(
            &to->page,
            "At some values of the parameters, these formulas may coincide or divide by zero.");
    }
    write_verdict(to);
}

status explain_solve_text(text *out, diag *log, const question *asked, notation style) {
    const solved *answer = solved_read(out->memory, log, asked, style);
    if (answer == NULL) {
        return log->status;
    }
    const equation *ode = answer->found.ode;
    solve_writer to = {.page = document_new(ode, style),
                       .latex = style == NOTATION_LATEX,
                       .y = print_name(answer->K, ode->written.unknown, style),
                       .z = solved_name(answer, "zu"),
                       .r = solved_name(answer, "rR")};
    turn_to(&to, answer);
    write_result(&to);
    if (solved_count(answer) > 0) {
        write_caveats(&to);
    }
    solve_write_steps(&to);
    return document_finish(out, &to.page);
}
