/* Prints trees, and holds the printers' entry points. */
#include "syntax/fragment.h"

#include <string.h>

#include "number/named.h"

enum { MOST_PRIMES = 4 };

/* Printing works even after a failure, for the message, and leaves no numbers behind. */
typedef struct {
    expr_printer P;
    field_attempt trial;
    size_t mark;
} print_call;

static expr_printer *begin(print_call *own, field *K, notation style, const char *variable) {
    own->P = (expr_printer){.K = K, .style = style, .variable = variable};
    pool_init(&own->P.memory);
    own->mark = field_mark(K);
    attempt_begin(&own->trial, K);
    return &own->P;
}

static const char *end(print_call *own, fragment result, position where) {
    field *K = own->P.K;
    const char *printed = fragment_text(&own->P, result, where);
    printed = pool_string(K->memory, printed, strlen(printed));
    if (!attempt_end(&own->trial, K)) {
        diag_fail(K->log, STATUS_CANNOT, "a number is past the limits of what can be printed");
    }
    field_release(K, own->mark, NULL, 0);
    pool_clear(&own->P.memory);
    return printed;
}

const char *print_number(field *K, const number *a, notation style, position where) {
    print_call own;
    return end(&own, fragment_number(begin(&own, K, style, "z"), a), where);
}

const char *print_name(field *K, const char *name, notation style) {
    print_call own;
    return end(&own, fragment_name(begin(&own, K, style, "z"), name), POSITION_ALONE);
}

const char *print_poly(field *K, poly p, const char *variable, notation style, position where) {
    print_call own;
    return end(&own, fragment_poly(begin(&own, K, style, variable), p, variable), where);
}

const char *print_poly_factored(field *K, poly p, const char *variable, notation style,
                                position where) {
    print_call own;
    expr_printer *P = begin(&own, K, style, variable);
    printed_product all = {0};
    product_add_number(P, &all, poly_as_number(K, p), FACTOR_IF_SMALL, false);
    return end(&own, fragment_product(P, all), where);
}

static fragment fragment_expr(expr_printer *P, const expr *e);

static void add_factors(expr_printer *P, printed_product *all, const expr *e, bool divides) {
    if (e->kind == EXPR_NUMBER) {
        product_add_number(P, all, e->value, FACTOR_NEVER, divides);
    } else if (e->kind == EXPR_NEG) {
        all->negative = !all->negative;
        add_factors(P, all, e->left, divides);
    } else if (e->kind == EXPR_MUL || e->kind == EXPR_DIV) {
        add_factors(P, all, e->left, divides);
        add_factors(P, all, e->right, divides != (e->kind == EXPR_DIV));
    } else if (e->kind == EXPR_SHIFT) {
        add_factors(P, all, e->left, divides);
        const fragment t = fragment_name(P, P->variable);
        product_add(P, all, fragment_number_power(P, t, number_si(P->K, e->order)), !divides);
    } else if (e->kind == EXPR_POW && e->right->kind == EXPR_NUMBER) {
        const number *exponent = e->right->value;
        const bool inverted = exponent->is_rational && fmpq_sgn(&exponent->rational) < 0;
        exponent = inverted ? number_neg(P->K, exponent) : exponent;
        product_add(P, all, fragment_number_power(P, fragment_expr(P, e->left), exponent),
                    divides != inverted);
    } else {
        product_add(P, all, fragment_expr(P, e), divides);
    }
}

static void add_terms(expr_printer *P, fragment_list *terms, const expr *e) {
    if (e->kind == EXPR_ADD) {
        add_terms(P, terms, e->left);
        add_terms(P, terms, e->right);
    } else if (e->kind == EXPR_SUB) {
        add_terms(P, terms, e->left);
        fragment_append(P, terms, fragment_negated(fragment_expr(P, e->right)));
    } else {
        fragment_append(P, terms, fragment_expr(P, e));
    }
}

static fragment fragment_derivative(expr_printer *P, const char *name, slong order) {
    const bool latex = P->style == NOTATION_LATEX;
    if (order > MOST_PRIMES) {
        return (fragment){pool_format(&P->memory, latex ? "%s^{(%ld)}" : "%s^(%ld)", name, order),
                          BINDS_AS_POWER, false};
    }
    return (fragment){pool_format(&P->memory, "%s%.*s", name, (int)order, "''''"),
                      order > 0 ? BINDS_AS_POWER : BINDS_AS_ATOM, false};
}

static fragment fragment_named(expr_printer *P, const expr *e) {
    const named_function *f = e->named;
    const bool latex = P->style == NOTATION_LATEX;
    const char *inside = fragment_text(P, fragment_expr(P, e->left), POSITION_ALONE);
    if (f->arguments != NULL) {
        inside = pool_format(&P->memory, "%s, %s", f->arguments, inside);
    }
    const char *name = fragment_derivative(P, fragment_name(P, f->name).text, e->order).text;
    return (fragment){
        pool_format(&P->memory, latex ? "%s\\left(%s\\right)" : "%s(%s)", name, inside),
        BINDS_AS_ATOM, false};
}

static fragment fragment_integral(expr_printer *P, fragment integrand) {
    if (P->style == NOTATION_PLAIN) {
        return fragment_operator(P, "integral", fragment_text(P, integrand, POSITION_ALONE));
    }
    return (fragment){pool_format(&P->memory, "\\int %s\\,d%s",
                                  fragment_text(P, integrand, POSITION_FACTOR),
                                  fragment_name(P, P->variable).text),
                      BINDS_AS_PRODUCT, false};
}

static fragment fragment_expr(expr_printer *P, const expr *e) {
    fragment_list terms = {0};
    printed_product all = {0};
    switch (e->kind) {
    case EXPR_NUMBER:
        return fragment_number(P, e->value);
    case EXPR_VARIABLE:
        return fragment_name(P, P->variable);
    case EXPR_UNKNOWN:
        return fragment_derivative(
            P, fragment_name(P, e->unknown != NULL ? e->unknown : P->unknown).text, e->order);
    case EXPR_NAMED:
        return fragment_named(P, e);
    case EXPR_ADD:
    case EXPR_SUB:
        add_terms(P, &terms, e);
        return fragment_sum(P, terms, false);
    case EXPR_CALL:
        return fragment_call(P, e->function, fragment_expr(P, e->left));
    case EXPR_SECTION:
        return fragment_expr(P, expr_section_as_mean(P->K, e));
    case EXPR_INTEGRAL:
        return fragment_integral(P, fragment_expr(P, e->left));
    default:
        if (e->kind == EXPR_POW && e->right->kind != EXPR_NUMBER) {
            return fragment_power(P, fragment_expr(P, e->left), fragment_expr(P, e->right));
        }
        add_factors(P, &all, e, false);
        return fragment_product(P, all);
    }
}

const char *print_expr(field *K, const expr *e, const char *variable, const char *unknown,
                       notation style, position where) {
    print_call own;
    expr_printer *P = begin(&own, K, style, variable);
    P->unknown = unknown != NULL ? unknown : "y";
    return end(&own, fragment_expr(P, e), where);
}

static const char *plain_number(field *K, const number *a) {
    return print_number(K, a, NOTATION_PLAIN, POSITION_ALONE);
}

static const char *plain_poly(field *K, const poly *p, const char *variable) {
    return print_poly(K, *p, variable, NOTATION_PLAIN, POSITION_ALONE);
}

static const char *plain_expr(field *K, const expr *e, const char *variable) {
    return print_expr(K, e, variable, NULL, NOTATION_PLAIN, POSITION_ALONE);
}

const field_printer PLAIN_PRINTER = {plain_number, plain_poly, plain_expr};
