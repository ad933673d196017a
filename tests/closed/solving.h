/* Solves equations given as text, and judges the answers in ball arithmetic, with none of the
 * algebra that found them. */
#ifndef FROBGEN_TESTS_CLOSED_SOLVING_H
#define FROBGEN_TESTS_CLOSED_SOLVING_H

#include "base/flint_poly.h"
#include "explain/solved.h"
#include "support/check.h"

#if __FLINT_RELEASE >= 30000
#include <flint/acb_hypgeom.h>
#else
#include <acb_hypgeom.h>
#endif

enum { BITS = 768, TOLERANCE_BITS = 100 };

typedef struct {
    pool memory;
    diag log;
    const solved *answer; /* NULL after a failure */
} trial;

static inline void trial_begin(trial *t, const char *source, const char *known) {
    pool_init(&t->memory);
    diag_init(&t->log);
    t->answer = solved_read(&t->memory, &t->log, &(question){.equation = source, .known = known},
                            NOTATION_PLAIN);
}

static inline void trial_end(trial *t) {
    pool_clear(&t->memory);
    diag_clear(&t->log);
}

/* Parameters take fixed values. */
static inline acb_ptr number_value(field *K, const number *a) {
    const char *const *names = NULL;
    for (slong i = number_parameters(&names, K, a) - 1; i >= 0; i--) {
        a = number_substitute(K, a, names[i], number_ratio(K, names[i][0], 71));
    }
    acb_ptr out = pool_acb(field_pool(K), 1);
    number_enclose(out, K, a, BITS);
    return out;
}

static inline void kummer_half(acb_ptr out, acb_srcptr u, slong prec) {
    acb_ptr indices = _acb_vec_init(2);
    acb_set_d(indices, 0.5);
    acb_set_d(indices + 1, 1.5);
    acb_hypgeom_m(out, indices, indices + 1, u, 0, prec);
    _acb_vec_clear(indices, 2);
}

/* Every integral has one and the same value at x, as its constant allows. */
static inline acb_ptr tree_value(field *K, const expr *e, const acb_t x) {
    static void (*const UNARY[])(acb_ptr, acb_srcptr,
                                 slong) = {[FUNCTION_EXP] = acb_exp,
                                           [FUNCTION_LOG] = acb_log,
                                           [FUNCTION_SIN] = acb_sin,
                                           [FUNCTION_COS] = acb_cos,
                                           [FUNCTION_TAN] = acb_tan,
                                           [FUNCTION_COT] = acb_cot,
                                           [FUNCTION_SEC] = acb_sec,
                                           [FUNCTION_CSC] = acb_csc,
                                           [FUNCTION_SINH] = acb_sinh,
                                           [FUNCTION_COSH] = acb_cosh,
                                           [FUNCTION_TANH] = acb_tanh,
                                           [FUNCTION_ASIN] = acb_asin,
                                           [FUNCTION_ATAN] = acb_atan,
                                           [FUNCTION_ASINH] = acb_asinh,
                                           [FUNCTION_COTH] = acb_coth,
                                           [FUNCTION_ERF] = acb_hypgeom_erf,
                                           [FUNCTION_KUMMER_HALF] = kummer_half};
    static void (*const BINARY[])(acb_ptr, acb_srcptr, acb_srcptr, slong) = {[EXPR_ADD] = acb_add,
                                                                             [EXPR_SUB] = acb_sub,
                                                                             [EXPR_MUL] = acb_mul,
                                                                             [EXPR_DIV] = acb_div,
                                                                             [EXPR_POW] = acb_pow};
    if (e->kind == EXPR_NUMBER) {
        return number_value(K, e->value);
    }
    acb_ptr out = pool_acb(field_pool(K), 1);
    if (e->kind == EXPR_VARIABLE) {
        acb_set(out, x);
    } else if (e->kind == EXPR_INTEGRAL) {
        acb_set_si(out, 3);
    } else if (e->kind == EXPR_NEG) {
        acb_neg(out, tree_value(K, e->left, x));
    } else if (e->kind == EXPR_CALL) {
        UNARY[e->function](out, tree_value(K, e->left, x), BITS);
    } else {
        BINARY[e->kind](out, tree_value(K, e->left, x), tree_value(K, e->right, x), BITS);
    }
    return out;
}

static inline acb_ptr sample_point(field *K) {
    return number_value(K, number_ratio(K, 31, 113));
}

static inline bool is_negligible(field *K, const acb_t a) {
    mag_ptr size = pool_mag(field_pool(K), 1);
    acb_get_mag(size, a);
    return mag_cmp_2exp_si(size, -TOLERANCE_BITS) < 0;
}

/* Whether y, y', ... at the sample point solve the equation, with or without its right side. */
static inline bool jet_solves(const equation *ode, acb_srcptr jet, bool forced) {
    field *K = ode->K;
    acb_srcptr x = sample_point(K);
    acb_ptr residual = tree_value(K, forced ? ode->right : expr_si(K, 0), x);
    for (slong k = 0; k <= ode->order; k++) {
        acb_submul(residual, tree_value(K, ode->coefficients[k], x), jet + k, BITS);
    }
    return is_negligible(K, residual);
}

static inline acb_ptr jet_of(const equation *ode, const expr *y) {
    field *K = ode->K;
    acb_ptr jet = pool_acb(field_pool(K), ode->order + 1);
    for (slong k = 0; k <= ode->order; k++) {
        y = k > 0 ? expr_derivative(K, y) : y;
        acb_set(jet + k, tree_value(K, y, sample_point(K)));
    }
    return jet;
}

/* Whether these are the jets of independent solutions. */
static inline bool jets_are_basis(const equation *ode, const acb_ptr *jets) {
    acb_mat_t wronskian;
    acb_mat_init(wronskian, ode->order, ode->order);
    bool good = true;
    for (slong i = 0; i < ode->order; i++) {
        good = good && jet_solves(ode, jets[i], false);
        for (slong k = 0; k < ode->order; k++) {
            acb_set(acb_mat_entry(wronskian, i, k), jets[i] + k);
        }
    }
    acb_ptr determinant = pool_acb(field_pool(ode->K), 1);
    acb_mat_det(determinant, wronskian, BITS);
    acb_mat_clear(wronskian);
    return good && !acb_contains_zero(determinant);
}

static inline bool trees_solve(const closed_forms *found) {
    const equation *ode = found->ode;
    acb_ptr jets[EQUATION_ORDER_LIMIT];
    for (slong i = 0; found->basis != NULL && i < ode->order; i++) {
        jets[i] = jet_of(ode, found->basis[i]);
    }
    return found->basis != NULL && jets_are_basis(ode, jets) &&
           (equation_is_homogeneous(ode) || jet_solves(ode, jet_of(ode, found->particular), true));
}

/* y, y' and y'' by central differences. */
static inline acb_ptr jet_by_differences(const solved *answer, slong index,
                                         acb_ptr (*y)(const solved *, slong, const acb_t)) {
    enum { STEP_BITS = 90 };
    acb_ptr jet = pool_acb(field_pool(answer->K), 3), values[3];
    for (slong k = 0; k < 3; k++) {
        acb_set_si(jet, k - 1);
        acb_mul_2exp_si(jet, jet, -STEP_BITS);
        acb_add(jet, jet, sample_point(answer->K), BITS);
        values[k] = y(answer, index, jet);
    }
    acb_set(jet, values[1]);
    acb_sub(jet + 1, values[2], values[0], BITS);
    acb_mul_2exp_si(jet + 1, jet + 1, STEP_BITS - 1);
    acb_add(jet + 2, values[2], values[0], BITS);
    acb_submul_ui(jet + 2, values[1], 2, BITS);
    acb_mul_2exp_si(jet + 2, jet + 2, 2 * (slong)STEP_BITS);
    return jet;
}

static inline bool differences_solve(const solved *answer,
                                     acb_ptr (*y)(const solved *, slong, const acb_t)) {
    const acb_ptr jets[] = {jet_by_differences(answer, 0, y), jet_by_differences(answer, 1, y)};
    return answer->found.ode->order == 2 && jets_are_basis(answer->found.ode, jets);
}

static inline acb_ptr named_value(const solved *answer, slong index, const acb_t x) {
    static void (*const BESSEL[])(acb_ptr, acb_srcptr, acb_srcptr, slong) = {
        acb_hypgeom_bessel_j, acb_hypgeom_bessel_y, acb_hypgeom_bessel_i, acb_hypgeom_bessel_k};
    field *K = answer->K;
    const named_solution *y = &answer->found.named.solutions[index];
    acb_srcptr t = tree_value(K, form_write(K, y->argument), x);
    acb_ptr out = pool_acb(field_pool(K), 4), a = out + 1;
    for (slong i = 0; i < y->index_count; i++) {
        acb_set(a + i, number_value(K, y->indices[i]));
    }
    if (y->index_count == 0) {
        acb_hypgeom_airy(y->function == SPECIAL_AIRY_AI ? out : NULL, NULL,
                         y->function == SPECIAL_AIRY_BI ? out : NULL, NULL, t, BITS);
    } else if (y->index_count == 1) {
        BESSEL[y->function](out, a, t, BITS);
    } else if (y->function == SPECIAL_KUMMER_M) {
        acb_hypgeom_m(out, a, a + 1, t, 0, BITS);
    } else if (y->function == SPECIAL_KUMMER_U) {
        acb_hypgeom_u(out, a, a + 1, t, BITS);
    } else {
        const number *gap =
            number_sub(K, number_add(K, y->indices[0], y->indices[1]), y->indices[2]);
        const int flags = number_is_plainly_integer(gap) ? ACB_HYPGEOM_2F1_ABC : 0;
        acb_hypgeom_2f1(out, a, a + 1, a + 2, t, flags, BITS);
    }
    acb_mul(out, out, tree_value(K, form_write(K, y->factor), x), BITS);
    return out;
}

static inline const char *all_written(const solved *answer) {
    text out = text_new(field_pool(answer->K));
    for (slong i = 0; i < solved_count(answer); i++) {
        text_format(&out, "%s%s", i > 0 ? "; " : "", solved_solution(answer, i, NULL));
    }
    if (answer->found.particular != NULL) {
        text_format(&out, "; %s", solved_particular(answer, "y_1"));
    }
    return out.data;
}

static inline void report_on(bool passed, const trial *t, const char *source) {
    if (!passed) {
        fprintf(stderr, "    in %s\n", source);
        diag_print(stderr, &t->log);
    }
}

#endif
