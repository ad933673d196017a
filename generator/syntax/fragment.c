/* Brackets, signs and operators, in plain text and in LaTeX. */
#include "syntax/fragment.h"

#include <string.h>

#include "base/text.h"
#include "syntax/names.h"

static bool is_latex(const expr_printer *P) {
    return P->style == NOTATION_LATEX;
}

static const char *bracketed(expr_printer *P, const char *inside) {
    return pool_format(&P->memory, is_latex(P) ? "\\left(%s\\right)" : "(%s)", inside);
}

/* Without its sign. */
static const char *bound(expr_printer *P, fragment a, binding_strength least) {
    return a.binds < least ? bracketed(P, a.text) : a.text;
}

const char *fragment_text(expr_printer *P, fragment a, position where) {
    if (a.negative) {
        const char *signed_text = pool_format(&P->memory, "-%s", bound(P, a, BINDS_AS_PRODUCT));
        return where == POSITION_ATOM ? bracketed(P, signed_text) : signed_text;
    }
    if (where == POSITION_ALONE) {
        return a.text;
    }
    return bound(P, a, where == POSITION_FACTOR ? BINDS_AS_PRODUCT : BINDS_AS_ATOM);
}

fragment fragment_negated(fragment a) {
    a.negative = !a.negative;
    return a;
}

static const char *latex_word(expr_printer *P, const char *word) {
    if (name_is_greek(word)) {
        return pool_format(&P->memory, "\\%s", word);
    }
    if (word[strspn(word, "0123456789")] == '\0' || (word[1] == '\0' && word[0] != '_')) {
        return word;
    }
    text out = text_new(&P->memory);
    text_add(&out, "\\mathit{");
    for (; *word != '\0'; word++) {
        text_add(&out, *word == '_' ? "\\" : "");
        text_append(&out, word, 1);
    }
    text_add(&out, "}");
    return out.data;
}

fragment fragment_name(expr_printer *P, const char *name) {
    const size_t stem = strcspn(name, "_0123456789");
    const char *subscript = name + stem + (name[stem] == '_' ? 1 : 0);
    if (is_latex(P) && name_is_valid(name)) {
        name = stem == 0 || *subscript == '\0'
                   ? latex_word(P, name)
                   : pool_format(&P->memory, "%s_{%s}",
                                 latex_word(P, pool_string(&P->memory, name, stem)),
                                 latex_word(P, subscript));
    }
    /* A caller may pass an expression, such as "x - 1", for a polynomial's variable. */
    const bool is_sum = name[0] != '(' && name[0] != '\\' && strpbrk(name, "+-") != NULL;
    return (fragment){is_sum ? bracketed(P, name) : name, BINDS_AS_ATOM, false};
}

fragment fragment_integer(expr_printer *P, const fmpz_t n) {
    char *digits = pool_alloc(&P->memory, fmpz_sizeinbase(n, 10) + 2, 1);
    fmpz_get_str(digits, 10, n);
    const bool negative = fmpz_sgn(n) < 0;
    return (fragment){digits + (negative ? 1 : 0), BINDS_AS_ATOM, negative};
}

fragment fragment_power(expr_printer *P, fragment base, fragment exponent) {
    const char *low = fragment_text(P, base, POSITION_ATOM);
    const char *high = fragment_text(P, exponent, is_latex(P) ? POSITION_ALONE : POSITION_ATOM);
    return (fragment){pool_format(&P->memory, is_latex(P) ? "%s^{%s}" : "%s^%s", low, high),
                      BINDS_AS_POWER, false};
}

fragment fragment_operator(expr_printer *P, const char *name, const char *arguments) {
    return (fragment){pool_format(&P->memory, is_latex(P) ? "\\mathrm{%s}%s" : "%s%s", name,
                                  bracketed(P, arguments)),
                      BINDS_AS_ATOM, false};
}

fragment fragment_call(expr_printer *P, function f, fragment argument) {
    const char *inside = fragment_text(P, argument, POSITION_ALONE);
    const char *name = function_name(f);
    if (f == FUNCTION_KUMMER_HALF) {
        return fragment_operator(P, is_latex(P) ? "M" : name,
                                 pool_format(&P->memory, "1/2, 3/2, %s", inside));
    }
    if (!is_latex(P)) {
        return fragment_operator(P, name, inside);
    }
    if (f == FUNCTION_EXP) {
        const fragment e = {"e", BINDS_AS_ATOM, false};
        return strcmp(inside, "1") == 0 ? e : fragment_power(P, e, argument);
    }
    if (f == FUNCTION_SQRT) {
        return (fragment){pool_format(&P->memory, "\\sqrt{%s}", inside), BINDS_AS_ATOM, false};
    }
    if (f >= FUNCTION_ASINH && f <= FUNCTION_ATANH) {
        return fragment_operator(P, pool_format(&P->memory, "ar%s", name + 1), inside);
    }
    if (f == FUNCTION_ABS) {
        return (fragment){pool_format(&P->memory, "\\left|%s\\right|", inside), BINDS_AS_ATOM,
                          false};
    }
    if (f == FUNCTION_DIGAMMA || f == FUNCTION_LGAMMA || f == FUNCTION_ERF) {
        return fragment_operator(P, name, inside);
    }
    if (f >= FUNCTION_ASIN && f <= FUNCTION_GAMMA) {
        name = f == FUNCTION_GAMMA ? "Gamma" : pool_format(&P->memory, "arc%s", name + 1);
    }
    return (fragment){pool_format(&P->memory, "\\%s%s", name, bracketed(P, inside)), BINDS_AS_ATOM,
                      false};
}

void fragment_append(expr_printer *P, fragment_list *list, fragment a) {
    *POOL_APPEND(&P->memory, list->items, list->count) = a;
}

fragment fragment_sum(expr_printer *P, fragment_list terms, bool negated) {
    if (terms.count <= 1) {
        const fragment only =
            terms.count == 1 ? terms.items[0] : (fragment){"0", BINDS_AS_ATOM, false};
        return negated ? fragment_negated(only) : only;
    }
    text out = text_new(&P->memory);
    for (slong i = 0; i < terms.count; i++) {
        const fragment term = terms.items[i];
        const bool minus = term.negative != negated;
        const char *body = minus ? bound(P, term, BINDS_AS_PRODUCT) : term.text;
        const bool own_minus = body[0] == '-'; /* a sum that is spliced in */
        if (i > 0) {
            text_add(&out, minus || own_minus ? " - " : " + ");
        } else if (minus || own_minus) {
            text_add(&out, "-");
        }
        text_add(&out, body + (own_minus ? 1 : 0));
    }
    return (fragment){out.data, BINDS_AS_SUM, false};
}

void product_add(expr_printer *P, printed_product *all, fragment factor, bool divides) {
    all->negative = all->negative != factor.negative;
    factor.negative = false;
    if (strcmp(factor.text, "1") != 0) {
        fragment_append(P, divides ? &all->bottom : &all->top, factor);
    }
}

static fragment joined(expr_printer *P, fragment_list factors) {
    if (factors.count <= 1) {
        return factors.count == 1 ? factors.items[0] : (fragment){"1", BINDS_AS_ATOM, false};
    }
    text out = text_new(&P->memory);
    for (slong i = 0; i < factors.count; i++) {
        const char *factor = bound(P, factors.items[i], BINDS_AS_PRODUCT);
        const bool numeral =
            (factor[0] >= '0' && factor[0] <= '9') || strncmp(factor, "\\frac", 5) == 0;
        if (i > 0 && is_latex(P)) {
            text_add(&out, numeral ? " \\cdot " : " ");
        } else if (i > 0) {
            text_add(&out, "*");
        }
        text_add(&out, factor);
    }
    return (fragment){out.data, BINDS_AS_PRODUCT, false};
}

fragment fragment_product(expr_printer *P, printed_product all) {
    fragment result = joined(P, all.top);
    if (all.bottom.count > 0) {
        const fragment bottom = joined(P, all.bottom);
        result.text = is_latex(P)
                          ? pool_format(&P->memory, "\\frac{%s}{%s}", result.text, bottom.text)
                          : pool_format(&P->memory, "%s/%s", bound(P, result, BINDS_AS_PRODUCT),
                                        bound(P, bottom, BINDS_AS_POWER));
        result.binds = BINDS_AS_PRODUCT;
    }
    result.negative = all.negative;
    return result;
}
