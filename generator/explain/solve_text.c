/* The answer of `frobgen solve` as a worked solution: the result first, then the steps. */
#include "explain/document.h"
#include "explain/solved.h"

typedef struct {
    document page;
    const solved *answer;
    const closed_forms *found;
    bool latex;
    const char *x, *y, *z, *r; /* names, ready to print */
} solve_writer;

static const char *math(const solve_writer *to, const char *formula) {
    return wording_inline(to->page.K, formula, to->page.style);
}

static const char *solution_name(const solve_writer *to, slong index) {
    return solved_numbered(to->answer, to->y, index + 1);
}

/* A product, and exp of an integral, in either notation. */
static const char *product_of(const solve_writer *to, const char *a, const char *b) {
    return pool_format(field_pool(to->page.K), to->latex ? "%s\\,%s" : "%s*%s", a, b);
}

static const char *exp_integral(const solve_writer *to, const char *f) {
    pool *memory = field_pool(to->page.K);
    return to->latex ? pool_format(memory, "\\exp\\int %s\\,d%s", f, to->x)
                     : pool_format(memory, "exp(integral(%s))", f);
}

static void write_summary(solve_writer *to) {
    const closed_forms *found = to->found;
    const char *family = solved_family(to->answer);
    const char *subject = found->particular != NULL ? "The homogeneous equation" : "The equation";
    if (found->liouvillian == TRUTH_YES) {
        document_paragraph(&to->page, "%s has %s", subject,
                           found->ode->order == 1       ? "the solution"
                           : found->root_factor != NULL ? "the independent algebraic solutions"
                                                        : "the independent solutions");
        return;
    }
    const char *verdict =
        found->liouvillian == TRUTH_NO
            ? "has no Liouvillian solution: none can be built from exponentials, integrals and "
              "algebraic functions."
            : "may have a Liouvillian solution at special values of the parameters; give them with "
              "-D to decide.";
    if (family != NULL) {
        document_paragraph(&to->page, "%s %s It reduces to %s's, and has the solutions", subject,
                           verdict, family);
    } else {
        document_paragraph(&to->page, "%s %s Use %s for its solutions as series.", subject, verdict,
                           to->latex ? "\\texttt{frobgen series}" : "`frobgen series`");
    }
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

static void write_particular(solve_writer *to) {
    const closed_forms *found = to->found;
    const char *first = solution_name(to, 0);
    document_paragraph(&to->page, "A particular solution, by %s%s%s%s, is",
                       found->matched ? "undetermined coefficients" : "",
                       found->matched && found->varied ? " and " : "",
                       found->varied || !found->matched ? "variation of parameters" : "",
                       solved_count(to->answer) == 0 && found->source != NULL
                           ? pool_format(field_pool(to->page.K),
                                         " from any homogeneous solution %s", math(to, first))
                           : "");
    document_formula(&to->page, to->latex ? "{%s}_p = %s" : "%s_p = %s", to->y,
                     solved_particular(to->answer, first));
}

static void write_result(solve_writer *to) {
    write_summary(to);
    if (to->found->root_factor != NULL) {
        write_through_roots(to);
    }
    for (slong i = 0; to->found->root_factor == NULL && i < solved_count(to->answer); i++) {
        document_formula(&to->page, "%s = %s", solution_name(to, i),
                         solved_solution(to->answer, i, NULL));
    }
    if (to->found->particular != NULL) {
        write_particular(to);
    }
    if (to->answer->posed->parameter_count > 0 && solved_count(to->answer) > 0) {
        document_paragraph(&to->page, "This is for generic values of the parameters. At special "
                                      "ones, solutions may coincide or divide by zero.");
    }
}

static void write_characteristic(solve_writer *to) {
    field *K = to->page.K;
    const constant_equation *found = &to->found->constant;
    const char *plain = wording_fresh_name(&(local_operator){.ode = to->found->ode}, "mks");
    const char *m = print_name(K, plain, to->page.style), *trial = NULL;
    if (found->centre == NULL) {
        trial = document_inline(&to->page, to->latex ? "%s = e^{%s}" : "%s = exp(%s)", to->y,
                                product_of(to, m, to->x));
    } else {
        const expr *base = expr_sub(K, expr_variable(K), expr_number(K, found->centre));
        trial = document_inline(&to->page, to->latex ? "%s = {%s}^{%s}" : "%s = %s^%s", to->y,
                                solved_tree(to->answer, base, POSITION_ATOM), m);
    }
    document_paragraph(
        &to->page, "%s, so %s solves the homogeneous equation when",
        found->centre == NULL ? "The coefficients are constant" : "It is an Euler equation", trial);
    document_formula(
        &to->page, "%s = 0",
        print_poly_factored(K, found->characteristic, plain, to->page.style, POSITION_ALONE));
    text roots = text_new(field_pool(K));
    bool repeated = false, paired = false;
    for (slong i = 0; i < found->root_count; i++) {
        const characteristic_root *root = &found->roots[i];
        for (slong sign = 1; sign >= (root->im != NULL ? -1 : 1); sign -= 2) {
            text_format(&roots, "%s%s", roots.length > 0 ? ", " : "",
                        document_number(&to->page, constant_root(K, root, sign)));
            if (root->multiplicity > 1) {
                text_format(&roots, " (%ld times)", (long)root->multiplicity);
            }
        }
        repeated = repeated || root->multiplicity > 1;
        paired = paired || root->im != NULL;
    }
    document_paragraph(&to->page, "Its roots are %s.%s%s", roots.data,
                       paired ? " A conjugate pair gives a cosine and a sine." : "",
                       !repeated ? ""
                       : found->centre == NULL
                           ? " Each repeat of a root brings one more power of the variable."
                           : " Each repeat of a root brings one more logarithm.");
}

static void write_reduction(solve_writer *to) {
    const char *first = solution_name(to, 0), *W = solved_name(to->answer, "WV");
    const char *formula =
        to->latex ? document_inline(&to->page, "%s\\int %s/%s^2\\,d%s", first, W, first, to->x)
                  : document_inline(&to->page, "%s*integral(%s/%s^2)", first, W, first);
    document_paragraph(&to->page,
                       "The second solution comes by reduction of order, as %s, where %s is the "
                       "Wronskian by Abel's formula.",
                       formula, math(to, W));
}

static void write_normal_form(solve_writer *to) {
    const closed_forms *found = to->found;
    const pole_list *at = &found->verdict.at;
    text poles = text_new(field_pool(to->page.K));
    const char *change =
        solved_multiple(to->answer, found->gauge, solved_plain_name(to->answer, "zu"), 1);
    document_paragraph(
        &to->page, "Setting %s gives the normal form %s, with",
        document_inline(&to->page, "%s = %s", to->y, change),
        document_inline(&to->page, "%s'' = %s", to->z, product_of(to, to->r, to->z)));
    document_formula(&to->page, "%s = %s", to->r, solved_ratfun(to->answer, found->r));
    for (slong i = 0; i < at->count - 1; i++) {
        text_format(&poles, "%s order %ld at %s",
                    i == 0               ? ""
                    : i == at->count - 2 ? ", and"
                                         : ",",
                    (long)at->items[i].order, solved_pole(to->answer, &at->items[i]));
    }
    if (at->count > 0 && !ratfun_is_zero(found->r)) {
        const bool single = at->count == 2 && at->items[0].base.length == 2;
        const char *lead = at->count == 1 ? "It has no poles"
                           : single       ? "It has a pole of"
                                          : "It has poles of";
        document_paragraph(
            &to->page,
            "%s%s. Its order at infinity, the degree of its denominator less that of "
            "its numerator, is %ld.",
            lead, poles.data, (long)at->items[at->count - 1].order);
    }
}

static void write_plan(solve_writer *to) {
    const solved *answer = to->answer;
    const char *P = solved_name(answer, "PQ"), *w = answer->w;
    document_paragraph(
        &to->page,
        "There is a Liouvillian solution just when %s, which solves %s, can be algebraic. Its "
        "degree is then 1 (case 1), 2 (case 2), or 4, 6 or 12 (case 3), and a product of that many "
        "solutions is %s for a polynomial %s. A family is a choice of exponent at each pole and at "
        "infinity, and fixes %s. The exponent at infinity, less those at the poles, is the degree "
        "%s of %s.",
        document_inline(&to->page, "%s = %s'/%s", w, to->z, to->z),
        document_inline(&to->page, "%s' + %s^2 = %s", w, w, to->r),
        math(to, product_of(to, P, exp_integral(to, to->latex ? "\\theta" : "theta"))), math(to, P),
        math(to, to->latex ? "\\theta" : "theta"), math(to, solved_name(answer, "dm")),
        math(to, P));
}

static void write_family(solve_writer *to, const family_search *search) {
    const solved *answer = to->answer;
    const char *exponents = solved_exponents(answer, search);
    if (search->covers_conjugates) {
        document_paragraph(&to->page,
                           "Conjugate poles must have different exponents. That solution follows "
                           "from a rational product of %ld solutions, whose exponents are %s:",
                           (long)search->n, exponents);
    } else {
        document_paragraph(&to->page,
                           "For degree %ld, the family that works has the exponent%s %s:",
                           (long)search->n, to->found->verdict.at.count > 1 ? "s" : "", exponents);
    }
    document_formula(&to->page, "%s = %s", to->latex ? "\\theta" : "theta",
                     solved_ratfun(answer, search->theta));
    document_formula(&to->page, "%s = %s", solved_name(answer, "PQ"),
                     solved_ratfun(answer, ratfun_poly(answer->K, search->P)));
}

static void write_cases(solve_writer *to) {
    const kovacic_verdict *verdict = &to->found->verdict;
    write_plan(to);
    for (slong i = 0; i < verdict->case_count; i++) {
        const kovacic_case *tried = &verdict->cases[i];
        const bool holds = i == verdict->case_count - 1 && verdict->minimal.degree > 0;
        const char *reason = solved_reason(to->answer, i);
        document_paragraph(&to->page, "Case %ld %s.%s%s", (long)i + 1,
                           holds ? "holds" : "is ruled out", reason[0] != '\0' ? " " : "", reason);
        if (holds) {
            write_family(to, &tried->searches[tried->search_count - 1]);
        }
    }
}

static void write_kovacic(solve_writer *to) {
    const closed_forms *found = to->found;
    write_normal_form(to);
    if (found->liouvillian == TRUTH_UNKNOWN) {
        return;
    }
    write_cases(to);
    if (found->minimal.degree == 1 || found->minimal.degree == 2) {
        document_paragraph(&to->page, "So %s is a root of", math(to, to->answer->w));
        document_formula(&to->page, "%s", solved_riccati(to->answer, to->answer->w, false, "\n"));
    } else if (found->minimal.degree > 2) {
        document_paragraph(&to->page, "That gives the polynomial above, of degree %ld.",
                           (long)found->minimal.degree);
    }
    if (found->minimal.degree == 1 && !found->reduced) {
        document_paragraph(&to->page, "That gives a complex solution. The two above come from its "
                                      "real and imaginary parts.");
    }
    const char *all = to->latex ? "all of $SL_2$" : "all of SL2";
    document_paragraph(&to->page, "The differential Galois group of the normal form is %s.",
                       found->liouvillian == TRUTH_NO ? all : solved_group(to->answer));
}

status explain_solve_text(text *out, diag *log, const question *asked, notation style) {
    const solved *answer = solved_read(out->memory, log, asked, style);
    if (answer == NULL) {
        return log->status;
    }
    const equation *ode = answer->found.ode;
    solve_writer to = {.page = document_new(ode, style),
                       .answer = answer,
                       .found = &answer->found,
                       .latex = style == NOTATION_LATEX,
                       .x = print_name(answer->K, ode->written.variable, style),
                       .y = print_name(answer->K, ode->written.unknown, style),
                       .z = solved_name(answer, "zu"),
                       .r = solved_name(answer, "rR")};
    write_result(&to);
    document_heading(&to.page, "Steps");
    const solve_method method = answer->found.method;
    if (method == SOLVED_KOVACIC) {
        write_kovacic(&to);
    } else if (method == SOLVED_FIRST_ORDER) {
        const char *p = solved_name(answer, "pq");
        document_paragraph(&to.page, "The equation has order 1, and %s is solved by %s.",
                           document_inline(&to.page, "%s' = %s", to.y, product_of(&to, p, to.y)),
                           math(&to, exp_integral(&to, p)));
    } else if (method != SOLVED_FROM_KNOWN) {
        write_characteristic(&to);
    }
    if (answer->found.reduced) {
        write_reduction(&to);
    }
    if (solved_count(answer) > 0) {
        document_paragraph(&to.page,
                           answer->found.source != NULL
                               ? "The homogeneous solutions were checked by exact substitution."
                               : "Each solution was checked by exact substitution.");
    }
    return document_finish(out, &to.page);
}
