/* A formula's tree, evaluated by Arb's own functions. */
#ifndef FROBGEN_TESTS_FORMULA_REFERENCE_H
#define FROBGEN_TESTS_FORMULA_REFERENCE_H

#include "base/flint_poly.h"
#include "number/named.h"
#include "support/specs.h"
#include "syntax/parse.h"

typedef void arb_function(arb_t y, const arb_t x, slong prec);

static inline void normal_cdf(arb_t y, const arb_t x, slong prec) {
    arb_t root;
    arb_init(root);
    arb_sqrt_ui(root, 2, prec);
    arb_div(y, x, root, prec);
    arb_neg(y, y);
    arb_hypgeom_erfc(y, y, prec);
    arb_mul_2exp_si(y, y, -1);
    arb_clear(root);
}

static inline void airy_ai(arb_t y, const arb_t x, slong prec) {
    arb_hypgeom_airy(y, NULL, NULL, NULL, x, prec);
}

/* Not finite for a function that is not listed. */
static inline void named_by_arb(arb_t y, spec_bench *bench, const named_function *f, const arb_t u,
                                slong prec) {
    static const struct {
        const char *name;
        arb_function *plain;
        void (*with_order)(arb_t, const arb_t, const arb_t, slong);
    } KNOWN[] = {{"erf", arb_hypgeom_erf, NULL},
                 {"erfc", arb_hypgeom_erfc, NULL},
                 {"normal_cdf", normal_cdf, NULL},
                 {"airy_ai", airy_ai, NULL},
                 {"ei", arb_hypgeom_ei, NULL},
                 {"bessel_j", NULL, arb_hypgeom_bessel_j},
                 {"bessel_i", NULL, arb_hypgeom_bessel_i},
                 {"bessel_k", NULL, arb_hypgeom_bessel_k}};
    arb_indeterminate(y);
    for (size_t i = 0; i < sizeof KNOWN / sizeof *KNOWN; i++) {
        if (strcmp(f->name, KNOWN[i].name) == 0 && KNOWN[i].plain != NULL) {
            KNOWN[i].plain(y, u, prec);
        } else if (strcmp(f->name, KNOWN[i].name) == 0 && KNOWN[i].with_order != NULL) {
            arb_t order;
            arb_init(order);
            number_enclose_real(order, bench->resolved.K,
                                parse_constant(bench->names, f->arguments), prec);
            KNOWN[i].with_order(y, order, u, prec);
            arb_clear(order);
        }
    }
}

/* The tree is one of the solution that the bench has resolved. */
static inline void formula_by_arb(arb_t y, spec_bench *bench, const expr *e, const arb_t x,
                                  slong prec) {
    static arb_function *const CALLS[] = {
        [FUNCTION_EXP] = arb_exp,     [FUNCTION_LOG] = arb_log,     [FUNCTION_SIN] = arb_sin,
        [FUNCTION_COS] = arb_cos,     [FUNCTION_TAN] = arb_tan,     [FUNCTION_SINH] = arb_sinh,
        [FUNCTION_COSH] = arb_cosh,   [FUNCTION_TANH] = arb_tanh,   [FUNCTION_COTH] = arb_coth,
        [FUNCTION_ASIN] = arb_asin,   [FUNCTION_ACOS] = arb_acos,   [FUNCTION_ATAN] = arb_atan,
        [FUNCTION_ASINH] = arb_asinh, [FUNCTION_ACOSH] = arb_acosh, [FUNCTION_ATANH] = arb_atanh};
    static void (*const OPERATIONS[])(arb_t, const arb_t, const arb_t,
                                      slong) = {[EXPR_ADD] = arb_add,
                                                [EXPR_SUB] = arb_sub,
                                                [EXPR_MUL] = arb_mul,
                                                [EXPR_DIV] = arb_div,
                                                [EXPR_POW] = arb_pow};
    arb_ptr operands = _arb_vec_init(2);
    for (int i = 0; i < 2; i++) {
        const expr *operand = i == 0 ? e->left : e->right;
        if (operand != NULL) {
            formula_by_arb(operands + i, bench, operand, x, prec);
        }
    }
    if (e->kind == EXPR_NUMBER) {
        number_enclose_real(y, bench->resolved.K, e->value, prec);
    } else if (e->kind == EXPR_VARIABLE) {
        arb_set(y, x);
    } else if (e->kind == EXPR_NEG) {
        arb_neg(y, operands);
    } else if (e->kind == EXPR_CALL) {
        CALLS[e->function](y, operands, prec);
    } else if (e->kind == EXPR_NAMED) {
        named_by_arb(y, bench, e->named, operands, prec);
    } else {
        OPERATIONS[e->kind](y, operands, operands + 1, prec);
    }
    _arb_vec_clear(operands, 2);
}

#endif
