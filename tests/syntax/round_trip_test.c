/* A random equation is written in every dialect, and in frobgen's own plain text and LaTeX. All of
 * them must read as the same equation. */
#include "base/text.h"
#include "number/fixture.h"

/* Patterns, in which # stands for each operand in turn. */
typedef struct {
    const char *letter, *subscripted, *pi;
    const char *bracket, *difference, *product, *quotient, *square, *root, *exp, *sin;
    const char *derivatives[4];
    const char *derivative_of, *equation;
} dialect;

/* clang-format off */
static const dialect DIALECTS[] = {
    {"nu", "a_1", "pi", "(#)", "# - #", "#*#", "(#/#)", "#^2", "sqrt(#)", "exp(#)", "sin(#)",
     {"y", "y'", "y''", "y^(3)"}, "(#)'", "# = #"},
    {"ν", "a₁", "π", "[#]", "# − #", "#·#", "(#÷#)", "#²", "√(#)", "e^(#)", "sin(#)",
     {"y", "y′", "y″", "y⁽³⁾"}, "(#)′", "# = #."},
    {"nu", "a_1", "pi", "(#)", "# - #", "#*#", "(#/#)", "#^2", "sqrt(#)", "e^{#}", "sin(#)",
     {"y", "dy/dx", "d^2y/dx^2", "(d^3/dx^3 y)"}, "d/dx(#)", "# = #"},
    {"nu", "a_1", "sp.pi", "(#)", "# - #", "#*#", "(#/#)", "#**2", "sqrt(#)", "sp.exp(#)", "sin(#)",
     {"y(x)", "y(x).diff(x)", "Derivative(y(x), (x, 2))", "diff(y(x), x, 3)"}, "(#).diff(x)",
     "Eq(#, #)"},
    {"nu", "a[1]", "Pi", "(#)", "# - #", "#*#", "(#/#)", "#^2", "sqrt(#)", "exp(#)", "sin(#)",
     {"y(x)", "D(y)(x)", "diff(y(x), x$2)", "(D@@3)(y)(x)"}, "diff(#, x)", "ode := # = #;"},
    {"nu", "a_1", "%pi", "(#)", "#-#", "#*#", "(#/#)", "#^2", "sqrt(#)", "%e^(#)", "sin(#)",
     {"y", "'diff(y,x)", "'diff(y,x,2)", "'diff(y,x,3)"}, "'diff(#,x,1)", "#=#$"},
    {"\\[Nu]", "Subscript[a, 1]", "Pi", "(#)", "# - #", "#*#", "(#/#)", "#^2", "Sqrt[#]", "Exp[#]",
     "Sin[#]", {"y[x]", "y'[x]", "D[y[x], {x, 2}]", "Derivative[3][y][x]"}, "D[#, x]", "# == #"},
    {"\\nu ", "a_{1}", "\\pi ", "\\left(#\\right)", "#-#", "#\\cdot #", "\\frac{#}{#}", "{#}^{2}",
     "\\sqrt{#}", "\\mathrm{e}^{#}", "\\sin\\left(#\\right)",
     {"y", "\\frac{dy}{dx}", "y^{\\prime\\prime}", "{\\mathrm{d}^3y\\over\\mathrm{d}x^3}"},
     "\\frac{d}{dx}\\left[#\\right]", "$#=#$"}};
/* clang-format on */

typedef struct {
    const dialect *style;
    pool *memory;
    uint64_t seed;
} writer;

static const char *fill(writer *W, const char *pattern, const char *first, const char *second) {
    text out = text_new(W->memory);
    for (; *pattern != '\0'; pattern++) {
        if (*pattern == '#') {
            text_add(&out, first);
            first = second;
        } else {
            text_append(&out, pattern, 1);
        }
    }
    return out.data;
}

/* A factor that is positive for x > 0, or at least not identically zero. */
static const char *write_factor(writer *W, slong depth) {
    const dialect *D = W->style;
    const char *const leaves[] = {"x", "x", "3", D->letter, D->subscripted, D->pi};
    const char *leaf = leaves[check_random(&W->seed, COUNT(leaves))];
    if (depth == 0) {
        return leaf;
    }
    const char *inner = write_factor(W, depth - 1);
    const char *sum = fill(W, D->bracket, fill(W, "# + #", inner, leaf), NULL);
    const char *const choices[] = {sum,
                                   fill(W, D->bracket, fill(W, D->difference, "7", inner), NULL),
                                   fill(W, D->quotient, inner, sum),
                                   fill(W, D->square, sum, NULL),
                                   fill(W, D->root, fill(W, "x + #", inner, NULL), NULL),
                                   fill(W, D->exp, fill(W, D->product, inner, "x"), NULL),
                                   fill(W, D->sin, fill(W, D->product, inner, "x"), NULL)};
    return choices[check_random(&W->seed, COUNT(choices))];
}

static const char *write_term(writer *W, slong order) {
    const char *factor = write_factor(W, check_random(&W->seed, 3));
    const char *term = fill(W, W->style->product, factor, W->style->derivatives[order]);
    return check_random(&W->seed, 4) == 0 ? fill(W, W->style->derivative_of, term, NULL) : term;
}

static const char *write_equation(writer *W) {
    const char *highest = write_term(W, 2 + check_random(&W->seed, 2));
    const char *left = fill(W, W->style->difference, highest, write_term(W, 1));
    return fill(W, W->style->equation, left, write_term(W, 0));
}

static const char *printed(fixture *own, const parsed_equation *read, notation style) {
    const char *left = print_expr(own->K, read->left, "x", "y", style, POSITION_ALONE);
    return pool_format(&own->memory, "%s = %s", left,
                       print_expr(own->K, read->right, "x", "y", style, POSITION_ALONE));
}

/* The value of a side where x is 1/4, the parameters have values, and y^(k) is 1/(k + 2). */
static const expr *with_values(field *K, const expr *e) {
    if (e->kind == EXPR_UNKNOWN || e->kind == EXPR_VARIABLE) {
        return expr_number(K, number_ratio(K, 1, e->kind == EXPR_VARIABLE ? 4 : e->order + 2));
    }
    if (e->left == NULL) {
        return e;
    }
    const expr *left = with_values(K, e->left);
    return expr_rebuild(K, e, left, e->right != NULL ? with_values(K, e->right) : NULL);
}

static void enclose_equation(acb_t out, const char *source) {
    fixture own;
    field *K = fixture_open(&own);
    scope_add_text(own.names, "nu", "2");
    scope_add_text(own.names, "a_1", "5");
    parsed_equation read;
    parse_equation(&read, own.names, source, NULL, NULL);
    number_enclose(out, K, with_values(K, expr_sub(K, read.left, read.right))->value, TEST_PREC);
    CHECK_CASE(&own, true, source);
    fixture_close(&own);
}

static void test_equation(uint64_t seed) {
    fixture own;
    fixture_open(&own);
    parsed_equation clean, other;
    const char *source = write_equation(&(writer){DIALECTS, &own.memory, seed});
    parse_equation(&clean, own.names, source, NULL, NULL);
    for (size_t i = 1; i < COUNT(DIALECTS); i++) {
        const char *typed = write_equation(&(writer){DIALECTS + i, &own.memory, seed});
        parse_equation(&other, own.names, typed, NULL, NULL);
        CHECK_CASE(&own,
                   expr_same(own.K, other.left, clean.left) &&
                       expr_same(own.K, other.right, clean.right),
                   typed);
    }
    /* Printing reorders factors, so these are compared by value. */
    acb_ptr values = pool_acb(&own.memory, 2);
    enclose_equation(values, source);
    for (notation style = NOTATION_PLAIN; style <= NOTATION_LATEX; style++) {
        const char *again = printed(&own, &clean, style);
        enclose_equation(values + 1, again);
        CHECK_CASE(&own, agrees(values + 1, values), again);
    }
    fixture_close(&own);
}

int main(void) {
    for (uint64_t seed = 0; seed < 150; seed++) {
        test_equation(seed);
    }
    return check_summary();
}
