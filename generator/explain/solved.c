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
    answer->working = answer;
    if (answer->found.change != NULL) {
        parsed_question *posed = POOL_NEW(memory, parsed_question, 1);
        solved *working = POOL_NEW(memory, solved, 1);
        *posed = *answer->posed;
        posed->ode = answer->found.change->ode;
        *working = (solved){posed, answer->K, style, *answer->found.changed, answer->w, working};
        answer->working = working;
    }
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

static const expr *new_variable(const solved *answer) {
    const variable_change *change = answer->found.change;
    return form_write(answer->K, change_value(answer->K, change->kind, change->angle));
}

const char *solved_change(const solved *answer) {
    return solved_tree(answer, new_variable(answer), POSITION_ALONE);
}

const char *solved_interval(const solved *answer) {
    const change_interval range = change_interval_of(answer->found.change);
    if (range.low == NULL) {
        return NULL;
    }
    pool *memory = field_pool(answer->K);
    const char *low = solved_tree(answer, range.low, POSITION_ALONE);
    const char *inside = solved_tree(answer, range.inside, POSITION_ALONE);
    return range.high == NULL ? pool_format(memory, "%s > %s", inside, low)
                              : pool_format(memory, "%s < %s < %s", low, inside,
                                            solved_tree(answer, range.high, POSITION_ALONE));
}

const char *solved_riccati(const solved *answer, const char *w, bool derivative,
                           const char *separator) {
    field *K = answer->K;
    const riccati *F = &answer->working->found.minimal;
    text sum = text_new(field_pool(K));
    for (slong i = F->degree; i >= (derivative ? 1 : 0); i--) {
        const expr *c = form_write_ratfun(K, ratfun_times(K, F->c[i], derivative ? i : 1, 1));
        c = answer->found.change != NULL ? expr_substitute(K, c, new_variable(answer)) : c;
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
                             (long)answer->working->found.minimal.degree - 2));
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

const char *solved_growth(const solved *answer) {
    field *K = answer->K;
    const ratfun r = answer->found.r;
    const ratfun power = ratfun_pow(K, ratfun_variable(K), r.top.length - r.bottom.length);
    return r.top.length == r.bottom.length
               ? "a constant"
               : wording_inline(K, solved_ratfun(answer, power), answer->style);
}

/* What r does at the point that rules a case out. */
static const char *order_clause(const solved *answer, const pole *at) {
    pool *memory = field_pool(answer->K);
    return at->base.length == 0 ? pool_format(memory, "it behaves like %s", solved_growth(answer))
                                : pool_format(memory, "there is a pole of order %ld at %s",
                                              (long)at->order, solved_pole(answer, at));
}

static const char *obstacle_text(const solved *answer, const kovacic_case *tried) {
    field *K = answer->K;
    pool *memory = field_pool(K);
    const pole *at = tried->blamed;
    if (tried->ruled_out_by == OBSTACLE_NO_BRANCH) {
        return "It needs a pole of order 2, or of an odd order over 2, and there is none.";
    }
    const bool odd = tried->ruled_out_by == OBSTACLE_ODD_ORDER;
    if ((odd || tried->ruled_out_by == OBSTACLE_IRREGULAR) && at->base.length > 0) {
        return pool_format(memory, "It needs each pole to have order 1 or %s, but %s.",
                           odd ? "an even order" : "2", order_clause(answer, at));
    }
    if (odd || tried->ruled_out_by == OBSTACLE_IRREGULAR) {
        const char *square = solved_ratfun(answer, ratfun_pow(K, ratfun_variable(K), -2));
        return pool_format(memory,
                           "At infinity it needs %s to %sfall at least as fast as %s, but %s.",
                           wording_inline(K, solved_name(answer, "rR"), answer->style),
                           odd ? "behave like an even power, or to " : "",
                           wording_inline(K, square, answer->style), order_clause(answer, at));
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
    const char *P = wording_inline(answer->K, solved_name(answer, "PQ"), answer->style);
    if (search->family_count == 0) {
        text_add(out, "that leaves nothing to try.");
    } else if (search->viable_count == 0) {
        text_format(out, "%s would give %s a degree that is not one of 0, 1, 2 and so on.",
                    search->family_count == 1 ? "the only choice" : "every choice", P);
    } else if (search->family_count == 1) {
        text_format(out, "no polynomial %s fits the only choice.", P);
    } else {
        text_format(out,
                    "%ld of the %ld choices give%s %s a possible degree, but no polynomial fits.",
                    (long)search->viable_count, (long)search->family_count,
                    search->viable_count == 1 ? "s" : "", P);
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

const char *solved_sought(const solved *answer, const family_search *search) {
    return search->n == 1
               ? "one solution"
               : pool_format(field_pool(answer->K), "a product of %ld solutions", (long)search->n);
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
            text_format(&out, "For %s, the possible exponents are %s; ",
                        solved_sought(answer, search), solved_exponents(answer, search));
        }
        add_search_failure(&out, answer, search);
    }
    return out.data;
}
