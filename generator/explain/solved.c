/* Solves the equation, and prints the formulas and reasons of the answer. */
#include "explain/solved.h"

#include <string.h>

#include "ode/wording.h"

const char *solved_plain_name(const solved *answer, const char *choices) {
    return wording_fresh_name(&(local_operator){.ode = &answer->posed->ode}, choices);
}

const solved *solved_read(pool *memory, diag *log, const question *asked, notation style) {
    solved *answer = POOL_NEW(memory, solved, 1);
    answer->posed = question_read(memory, log, asked);
    if (answer->posed == NULL ||
        solve_equation(&answer->found, &answer->posed->ode, answer->posed->known) != STATUS_OK) {
        return NULL;
    }
    answer->K = answer->posed->ode.K;
    answer->style = style;
    answer->w = solved_plain_name(answer, "wvs");
    return answer;
}

const char *solved_name(const solved *answer, const char *choices) {
    return print_name(answer->K, solved_plain_name(answer, choices), answer->style);
}

const char *solved_numbered(const solved *answer, const char *name, slong index) {
    return pool_format(field_pool(answer->K),
                       answer->style == NOTATION_LATEX ? "{%s}_{%ld}" : "%s_%ld", name,
                       (long)index);
}

const char *solved_tree(const solved *answer, const expr *e, position where) {
    const parsed_equation *written = &answer->posed->ode.written;
    return print_expr(answer->K, e, written->variable, written->unknown, answer->style, where);
}

const char *solved_ratfun(const solved *answer, ratfun a) {
    return solved_tree(answer, form_write_ratfun(answer->K, a), POSITION_ALONE);
}

const char *solved_multiple(const solved *answer, const expr *factor, const char *name,
                            slong power) {
    field *K = answer->K;
    const expr *product = expr_mul(K, factor, expr_pow_si(K, expr_unknown(K, 0), power));
    return print_expr(K, product, answer->found.ode->written.variable, name, answer->style,
                      POSITION_ALONE);
}

const char *solved_riccati(const solved *answer, const char *w, bool derivative,
                           const char *separator) {
    field *K = answer->K;
    const riccati *F = &answer->found.minimal;
    text sum = text_new(field_pool(K));
    for (slong i = F->degree; i >= (derivative ? 1 : 0); i--) {
        const expr *c = form_write_ratfun(K, ratfun_times(K, F->c[i], derivative ? i : 1, 1));
        if (!expr_is_plainly_zero(c)) {
            text_add(&sum, sum.length > 0 ? separator : "");
            wording_add_term(&sum, solved_multiple(answer, c, w, derivative ? i - 1 : i), "",
                             answer->style);
        }
    }
    return sum.data;
}

slong solved_count(const solved *answer) {
    const closed_forms *found = &answer->found;
    return found->liouvillian == TRUTH_YES || found->named.family != NAMED_NONE ? found->ode->order
                                                                                : 0;
}

static const char *times(const solved *answer, const expr *factor, const char *rest) {
    text product = text_new(field_pool(answer->K));
    wording_add_term(&product, solved_tree(answer, factor, POSITION_FACTOR), rest, answer->style);
    return product.data;
}

static const char *named_text(const solved *answer, const named_solution *y) {
    static const char *const NAMES[][2] = {[SPECIAL_BESSEL_J] = {"BesselJ", "J"},
                                           [SPECIAL_BESSEL_Y] = {"BesselY", "Y"},
                                           [SPECIAL_BESSEL_I] = {"BesselI", "I"},
                                           [SPECIAL_BESSEL_K] = {"BesselK", "K"},
                                           [SPECIAL_AIRY_AI] = {"AiryAi", "\\operatorname{Ai}"},
                                           [SPECIAL_AIRY_BI] = {"AiryBi", "\\operatorname{Bi}"},
                                           [SPECIAL_KUMMER_M] = {"KummerM", "M"},
                                           [SPECIAL_KUMMER_U] = {"KummerU", "U"},
                                           [SPECIAL_GAUSS_F] = {"Hypergeometric2F1", "{}_2F_1"}};
    field *K = answer->K;
    const bool latex = answer->style == NOTATION_LATEX, subscript = latex && y->index_count == 1;
    text call = text_new(field_pool(K));
    text_add(&call, NAMES[y->function][latex ? 1 : 0]);
    if (subscript) {
        text_format(&call, "_{%s}", print_number(K, y->indices[0], answer->style, POSITION_ALONE));
    }
    text_add(&call, latex ? "\\left(" : "(");
    for (slong i = 0; !subscript && i < y->index_count; i++) {
        text_format(&call, "%s%s ", print_number(K, y->indices[i], answer->style, POSITION_ALONE),
                    latex && y->index_count == 3 && i > 0 ? ";" : ",");
    }
    text_add(&call, solved_tree(answer, form_write(K, y->argument), POSITION_ALONE));
    text_add(&call, latex ? "\\right)" : ")");
    return times(answer, form_write(K, y->factor), call.data);
}

static const char *bracketed(const solved *answer, const char *formula) {
    return pool_format(field_pool(answer->K),
                       answer->style == NOTATION_LATEX ? "\\left(%s\\right)" : "(%s)", formula);
}

const char *solved_solution(const solved *answer, slong index, const char *slope) {
    const closed_forms *found = &answer->found;
    if (found->basis != NULL) {
        return solved_tree(answer, found->basis[index], POSITION_ALONE);
    }
    if (found->root_factor == NULL) {
        return named_text(answer, &found->named.solutions[index]);
    }
    if (slope == NULL) {
        const char *root = solved_numbered(answer, answer->w, index + 1);
        slope = bracketed(answer, solved_riccati(answer, root, true, ""));
    }
    return times(answer, found->root_factor,
                 pool_format(field_pool(answer->K),
                             answer->style == NOTATION_LATEX ? "%s^{-1/%ld}" : "%s^(-1/%ld)", slope,
                             (long)found->minimal.degree - 2));
}

const char *solved_particular(const solved *answer, const char *first) {
    const closed_forms *found = &answer->found;
    pool *memory = field_pool(answer->K);
    const char *closed = solved_tree(answer, found->particular, POSITION_ALONE);
    if (found->source == NULL) {
        return closed;
    }
    const char *x = print_name(answer->K, found->ode->written.variable, answer->style);
    const char *inner = times(answer, found->source, first);
    const char *rest =
        answer->style == NOTATION_LATEX
            ? pool_format(memory, "%s\\int \\frac{%s}{%s^2}\\left(\\int %s\\,d%s\\right)d%s", first,
                          solved_tree(answer, found->wronskian, POSITION_ALONE), first, inner, x, x)
            : pool_format(memory, "%s*integral(%s/%s^2*integral(%s))", first,
                          solved_tree(answer, found->wronskian, POSITION_FACTOR), first, inner);
    return found->matched ? pool_format(memory, "%s + %s", closed, rest) : rest;
}

const char *solved_group(const solved *answer) {
    static const char *const NAMES[KOVACIC_MOST_DEGREE + 1] = {[1] = "reducible",
                                                               [2] = "dihedral",
                                                               [4] = "tetrahedral",
                                                               [6] = "octahedral",
                                                               [12] = "icosahedral"};
    return answer->found.liouvillian == TRUTH_NO ? "SL2" : NAMES[answer->found.minimal.degree];
}

const char *solved_family(const solved *answer) {
    static const char *const NAMES[] = {[NAMED_BESSEL] = "Bessel",
                                        [NAMED_AIRY] = "Airy",
                                        [NAMED_KUMMER] = "Kummer",
                                        [NAMED_GAUSS] = "Gauss"};
    return NAMES[answer->found.named.family];
}

const char *solved_pole(const solved *answer, const pole *at) {
    field *K = answer->K;
    const equation *ode = answer->found.ode;
    if (at->base.length == 0) {
        return "infinity";
    }
    if (at->base.length == 2) {
        const local_operator point = {.ode = ode, .point = number_neg(K, at->base.c[0])};
        return wording_inline(K, wording_place(&point, answer->style), answer->style);
    }
    const char *base = solved_ratfun(answer, ratfun_poly(K, scalar_primitive(K, at->base)));
    return pool_format(field_pool(K), "the roots of %s", wording_inline(K, base, answer->style));
}

static const char *order_clause(const solved *answer, const pole *at) {
    return pool_format(field_pool(answer->K), "%s has %sorder %ld at %s",
                       wording_inline(answer->K, solved_name(answer, "rR"), answer->style),
                       at->base.length > 0 ? "a pole of " : "", (long)at->order,
                       solved_pole(answer, at));
}

static const char *obstacle_text(const solved *answer, const kovacic_case *tried) {
    field *K = answer->K;
    pool *memory = field_pool(K);
    const pole *at = tried->blamed;
    if (tried->ruled_out_by == OBSTACLE_NO_BRANCH) {
        return "It needs a pole of order 2, or of an odd order over 2, and there is none.";
    }
    if (tried->ruled_out_by == OBSTACLE_ODD_ORDER) {
        return pool_format(memory, "It needs %s, but %s.",
                           at->base.length > 0 ? "each pole to be simple or of even order"
                                               : "the order at infinity to be even or over 2",
                           order_clause(answer, at));
    }
    if (tried->ruled_out_by == OBSTACLE_IRREGULAR) {
        return pool_format(memory, "It needs %s, but %s.",
                           at->base.length > 0 ? "each pole to have order 1 or 2"
                                               : "the order at infinity to be at least 2",
                           order_clause(answer, at));
    }
    const char *gap =
        at->difference == NULL
            ? "an irrational number"
            : wording_inline(K, print_number(K, at->difference, answer->style, POSITION_ALONE),
                             answer->style);
    return pool_format(memory,
                       "It needs the exponents at each point to differ by a fraction with a "
                       "denominator of at most 5, but at %s they differ by %s.",
                       solved_pole(answer, at), gap);
}

static void add_search_failure(text *out, const solved *answer, const family_search *search) {
    const char *d = wording_inline(answer->K, solved_name(answer, "dm"), answer->style);
    const char *P = wording_inline(answer->K, solved_name(answer, "PQ"), answer->style);
    if (search->family_count == 0) {
        text_add(out, "there is no family.");
    } else if (search->viable_count == 0 && search->family_count == 1) {
        text_format(out, "the only family does not make %s a natural number.", d);
    } else if (search->viable_count == 0) {
        text_format(out, "none of the %ld families makes %s a natural number.",
                    (long)search->family_count, d);
    } else if (search->family_count == 1) {
        text_format(out, "no polynomial %s fits the only family.", P);
    } else {
        text_format(out,
                    "%s is a natural number in %ld of the %ld families, but no polynomial %s fits.",
                    d, (long)search->viable_count, (long)search->family_count, P);
    }
}

/* Whether conjugate poles may have different exponents under this choice. */
static bool is_mean(field *K, const pole *at, const pole_choice *picked) {
    if (at->base.length <= 2) {
        return false;
    }
    const ratfun even = ratfun_log_derivative(K, ratfun_poly(K, at->base));
    return !ratfun_equal(K, picked->part, ratfun_scale(K, even, picked->exponent));
}

const char *solved_exponents(const solved *answer, const family_search *search) {
    field *K = answer->K;
    const pole_list *at = &answer->found.verdict.at;
    text out = text_new(field_pool(K));
    for (slong i = 0; i < at->count; i++) {
        const pole_choice *options = search->found ? &search->picked[i] : search->choices[i].items;
        const slong count = search->found ? 1 : search->choices[i].count;
        text_add(&out, i == 0 ? "" : i == at->count - 1 ? ", and " : ", ");
        for (slong k = 0; k < count; k++) {
            const char *value = print_number(K, options[k].exponent, answer->style, POSITION_ALONE);
            text_format(&out, "%s%s", k > 0 ? " or " : "", wording_inline(K, value, answer->style));
        }
        text_format(&out, "%s at %s",
                    count == 0                           ? "none"
                    : is_mean(K, &at->items[i], options) ? " on average"
                                                         : "",
                    solved_pole(answer, &at->items[i]));
    }
    return out.data;
}

const char *solved_reason(const solved *answer, slong index) {
    const kovacic_case *tried = &answer->found.verdict.cases[index];
    if (tried->ruled_out_by != OBSTACLE_NONE) {
        return obstacle_text(answer, tried);
    }
    text out = text_new(field_pool(answer->K));
    for (slong i = 0; i < tried->search_count && !tried->searches[i].found; i++) {
        const family_search *search = &tried->searches[i];
        text_add(&out, i > 0 ? " " : "");
        if (search->covers_conjugates) {
            text_format(&out,
                        "If conjugate poles had different exponents, some product of %ld solutions "
                        "would be rational; but there, ",
                        (long)search->n);
        } else {
            text_format(&out, "For degree %ld, the exponents are %s; ", (long)search->n,
                        solved_exponents(answer, search));
        }
        add_search_failure(&out, answer, search);
    }
    return out.data;
}
