/* Prints trees, and holds the printers' entry points. */
#include "expr/piece.h"

#include <string.h>

enum { MOST_PRIMES = 4 };

/* Printing works even after a failure, for the message, and leaves no numbers behind. */
typedef struct {
    printer P;
    field_attempt trial;
    size_t mark;
} session;

static printer *begin(session *own, field *K, notation style, const char *variable) {
    own->P = (printer){.K = K, .style = style, .variable = variable};
    pool_init(&own->P.memory);
    own->mark = field_mark(K);
    attempt_begin(&own->trial, K);
    return &own->P;
}

static const char *end(session *own, piece result, position where) {
    field *K = own->P.K;
    const char *printed = piece_text(&own->P, result, where);
    printed = pool_string(K->memory, printed, strlen(printed));
    if (!attempt_end(&own->trial, K)) {
        diag_fail(K->log, STATUS_CANNOT, "a number is past the limits of what can be printed");
    }
    field_release(K, own->mark, NULL, 0);
    pool_clear(&own->P.memory);
    return printed;
}

const char *print_number(field *K, const number *a, notation style, position where) {
    session own;
    return end(&own, piece_number(begin(&own, K, style, "z"), a), where);
}

const char *print_name(field *K, const char *name, notation style) {
    session own;
    return end(&own, piece_name(begin(&own, K, style, "z"), name), POSITION_ALONE);
}

const char *print_poly(field *K, poly p, const char *variable, notation style, position where) {
    session own;
    return end(&own, piece_poly(begin(&own, K, style, variable), p, variable), where);
}

const char *print_poly_factored(field *K, poly p, const char *variable, notation style,
                                position where) {
    session own;
    printer *P = begin(&own, K, style, variable);
    product all = {0};
    product_add_number(P, &all, poly_as_number(K, p), FACTOR_IF_SMALL, false);
    return end(&own, piece_product(P, all), where);
}

static piece piece_expr(printer *P, const expr *e);

static void add_factors(printer *P, product *all, const expr *e, bool divides) {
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
        const piece t = piece_name(P, P->variable);
        product_add(P, all, piece_number_power(P, t, number_si(P->K, e->order)), !divides);
    } else if (e->kind == EXPR_POW && e->right->kind == EXPR_NUMBER) {
        const number *exponent = e->right->value;
        const bool inverted = exponent->is_rational && fmpq_sgn(&exponent->rational) < 0;
        exponent = inverted ? number_neg(P->K, exponent) : exponent;
        product_add(P, all, piece_number_power(P, piece_expr(P, e->left), exponent),
                    divides != inverted);
    } else {
        product_add(P, all, piece_expr(P, e), divides);
    }
}

static void add_terms(printer *P, piece_list *terms, const expr *e) {
    if (e->kind == EXPR_ADD) {
        add_terms(P, terms, e->left);
        add_terms(P, terms, e->right);
    } else if (e->kind == EXPR_SUB) {
        add_terms(P, terms, e->left);
        piece_append(P, terms, piece_negated(piece_expr(P, e->right)));
    } else {
        piece_append(P, terms, piece_expr(P, e));
    }
}

static piece piece_unknown(printer *P, slong order) {
    const char *name = piece_name(P, P->unknown).text;
    const bool latex = P->style == NOTATION_LATEX;
    if (order > MOST_PRIMES) {
        return (piece){pool_format(&P->memory, latex ? "%s^{(%ld)}" : "%s^(%ld)", name, order),
                       BINDS_AS_POWER, false};
    }
    return (piece){pool_format(&P->memory, "%s%.*s", name, (int)order, "''''"),
                   order > 0 ? BINDS_AS_POWER : BINDS_AS_ATOM, false};
}

static piece piece_integral(printer *P, piece integrand) {
    if (P->style == NOTATION_PLAIN) {
        return piece_operator(P, "integral", piece_text(P, integrand, POSITION_ALONE));
    }
    return (piece){pool_format(&P->memory, "\\int %s\\,d%s",
                               piece_text(P, integrand, POSITION_FACTOR),
                               piece_name(P, P->variable).text),
                   BINDS_AS_PRODUCT, false};
}

static piece piece_expr(printer *P, const expr *e) {
    piece_list terms = {0};
    product all = {0};
    switch (e->kind) {
    case EXPR_NUMBER:
        return piece_number(P, e->value);
    case EXPR_VARIABLE:
        return piece_name(P, P->variable);
    case EXPR_UNKNOWN:
        return piece_unknown(P, e->order);
    case EXPR_ADD:
    case EXPR_SUB:
        add_terms(P, &terms, e);
        return piece_sum(P, terms, false);
    case EXPR_CALL:
        return piece_call(P, e->function, piece_expr(P, e->left));
    case EXPR_INTEGRAL:
        return piece_integral(P, piece_expr(P, e->left));
    default:
        if (e->kind == EXPR_POW && e->right->kind != EXPR_NUMBER) {
            return piece_power(P, piece_expr(P, e->left), piece_expr(P, e->right));
        }
        add_factors(P, &all, e, false);
        return piece_product(P, all);
    }
}

const char *print_expr(field *K, const expr *e, const char *variable, const char *unknown,
                       notation style, position where) {
    session own;
    printer *P = begin(&own, K, style, variable);
    P->unknown = unknown != NULL ? unknown : "y";
    return end(&own, piece_expr(P, e), where);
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
