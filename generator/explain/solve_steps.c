/* How `frobgen solve` found its answer, in sentences. */
#include "explain/solve_writer.h"

static void write_change(solve_writer *to) {
    const solved *working = to->answer->working;
    const parsed_equation *written = &working->found.ode->written;
    const char *t = print_name(to->page.K, written->variable, to->page.style);
    document_paragraph(
        &to->page, "Change the variable to %s. With derivatives in %s, the equation becomes",
        document_inline(&to->page, "%s = %s", t, solved_change(to->answer)), math(to, t));
    document_formula(&to->page, "%s = 0", solved_tree(working, written->left, POSITION_ALONE));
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
    document_paragraph(
        &to->page,
        "The second solution follows from the first by reduction of order. It is %s, "
        "where %s is the Wronskian, which the coefficients give by Abel's formula.",
        formula, math(to, W));
}

static void write_normal_form(solve_writer *to) {
    const closed_forms *found = to->found;
    const char *normal =
        document_inline(&to->page, "%s'' = %s", to->z, product_of(to, to->r, to->z));
    if (found->gauge->has_variable) {
        const char *change =
            solved_multiple(to->answer, found->gauge, solved_plain_name(to->answer, "zu"), 1);
        document_paragraph(&to->page, "Put %s to remove the first derivative. That leaves %s, with",
                           document_inline(&to->page, "%s = %s", to->y, change), normal);
    } else {
        document_paragraph(&to->page, "Write the equation as %s, with %s and", normal,
                           document_inline(&to->page, "%s = %s", to->z, to->y));
    }
    document_formula(&to->page, "%s = %s", to->r, solved_ratfun(to->answer, found->r));
}

static void write_poles(solve_writer *to) {
    const pole_list *at = &to->found->verdict.at;
    text poles = text_new(field_pool(to->page.K));
    for (slong i = 0; i < at->count - 1; i++) {
        text_format(&poles, "%s order %ld at %s",
                    i == 0               ? ""
                    : i == at->count - 2 ? ", and"
                                         : ",",
                    (long)at->items[i].order, solved_pole(to->answer, &at->items[i]));
    }
    if (at->count > 0 && !ratfun_is_zero(to->found->r)) {
        const bool single = at->count == 2 && at->items[0].base.length == 2;
        document_paragraph(&to->page, "It has %s%s. At infinity it behaves like %s.",
                           at->count == 1 ? "no poles"
                           : single       ? "a pole of"
                                          : "poles of",
                           poles.data, solved_growth(to->answer));
    }
}

static void write_plan(solve_writer *to) {
    const kovacic_verdict *verdict = &to->found->verdict;
    document_paragraph(
        &to->page,
        "Kovacic's algorithm finds a closed form whenever there is one. For some solution, %s must "
        "then be a rational function (case 1), a root of a quadratic (case 2), or a root of a "
        "polynomial of degree 4, 6 or 12 (case 3).",
        document_inline(&to->page, "%s = %s'/%s", to->answer->w, to->z, to->z));
    bool searched = false;
    for (slong i = 0; i < verdict->case_count; i++) {
        searched = searched || verdict->cases[i].search_count > 0;
    }
    if (searched) {
        const char *P = solved_name(to->answer, "PQ"), *theta = to->latex ? "\\theta" : "theta";
        document_paragraph(&to->page,
                           "Each case looks for a solution, or a product of solutions, of the form "
                           "%s, where %s is a polynomial. Near each pole and at infinity, only a "
                           "few powers (the exponents) are "
                           "possible. Choosing one at each place fixes %s and the degree of %s.",
                           math(to, product_of(to, P, exp_integral(to, theta))), math(to, P),
                           math(to, theta), math(to, P));
    }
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
                           "There is %s with the exponent%s %s:", solved_sought(answer, search),
                           to->found->verdict.at.count > 1 ? "s" : "", exponents);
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
        document_paragraph(&to->page, "Case %ld %s.%s%s", (long)i + 1, holds ? "works" : "fails",
                           reason[0] != '\0' ? " " : "", reason);
        if (holds) {
            write_family(to, &tried->searches[tried->search_count - 1]);
        }
    }
}

static void write_kovacic(solve_writer *to) {
    const closed_forms *found = to->found;
    write_normal_form(to);
    if (found->liouvillian != TRUTH_UNKNOWN) {
        write_poles(to);
        write_cases(to);
    }
    if (found->minimal.degree == 1) {
        const ratfun w = ratfun_times(to->page.K, found->minimal.c[0], -1, 1);
        document_paragraph(&to->page, "So");
        document_formula(&to->page, "%s = %s", to->answer->w, solved_ratfun(to->answer, w));
    } else if (found->minimal.degree == 2) {
        document_paragraph(&to->page, "So %s is a root of", math(to, to->answer->w));
        document_formula(&to->page, "%s", solved_riccati(to->answer, to->answer->w, false, "\n"));
        document_paragraph(&to->page, "The two roots give two solutions.");
    } else if (found->minimal.degree > 2) {
        document_paragraph(&to->page,
                           "That gives the polynomial above, of degree %ld. So the solutions are "
                           "algebraic in %s, and their symmetry group is %s.",
                           (long)found->minimal.degree, math(to, to->x), solved_group(to->answer));
    }
    if (found->minimal.degree == 1 && !found->reduced) {
        document_paragraph(&to->page, "That solution is complex. Its real and imaginary parts are "
                                      "two real ones.");
    }
    if (solved_family(to->answer) != NULL) {
        document_paragraph(
            &to->page,
            "The equation is %s's in disguise: it has the same kinds of singular "
            "point. Matching how the solutions behave at each gives the functions above.",
            solved_family(to->answer));
    }
}

static void write_method(solve_writer *to) {
    const solve_method method = to->found->method;
    if (method == SOLVED_KOVACIC) {
        write_kovacic(to);
    } else if (method == SOLVED_FIRST_ORDER) {
        const char *p = solved_name(to->answer, "pq");
        document_paragraph(&to->page, "The equation has order 1, and %s is solved by %s.",
                           document_inline(&to->page, "%s' = %s", to->y, product_of(to, p, to->y)),
                           math(to, exp_integral(to, p)));
    } else if (method != SOLVED_FROM_KNOWN) {
        write_characteristic(to);
    }
    if (to->found->reduced) {
        write_reduction(to);
    }
}

static void write_last_steps(solve_writer *to) {
    const closed_forms *found = to->found;
    if (found->change != NULL && found->liouvillian == TRUTH_NO) {
        document_paragraph(
            &to->page,
            "A closed form in %s would be one in the new variable too, so there is none.",
            math(to, to->x));
    }
    if (found->particular != NULL) {
        document_paragraph(
            &to->page, "For the right-hand side, %s comes %s%s%s.", math(to, particular_name(to)),
            found->matched ? "from trying terms of the same shape (undetermined coefficients)" : "",
            found->matched && found->varied ? ", and " : "",
            found->varied || !found->matched
                ? "from letting the constants vary (variation of parameters)"
                : "");
    }
    if (solved_count(to->answer) > 0) {
        document_paragraph(
            &to->page, "Each %ssolution was checked by putting it back into the equation, exactly.",
            found->source != NULL ? "homogeneous " : "");
    }
}

void solve_write_steps(solve_writer *to) {
    const solved *answer = to->answer;
    document_heading(&to->page, "Steps");
    if (answer->found.particular != NULL) {
        document_paragraph(
            &to->page,
            "First leave out the right-hand side, which gives the homogeneous equation.");
    }
    if (answer->found.change != NULL) {
        write_change(to);
    }
    turn_to(to, answer->working);
    write_method(to);
    turn_to(to, answer);
    write_last_steps(to);
}
