/* With c[n] = R(n)*c[n - j], the terms fall into j chains. One ends if its last seed is 0, or if a
 * linear factor of R is 0 at one of its later terms. */
#include "plan/family/end/finite.h"

#include "plan/family/end/basis.h"

enum { LONGEST_CHAIN = 1 << 16 };

static step_id unless_zero(algebra *code, step_id a) {
    return algebra_choose(code, algebra_neg(code, algebra_abs(code, a)), code->one, code->zero);
}

/* 0 only where `value` is a positive integer. */
static step_id unless_whole(algebra *code, const number *value) {
    if (lower_verify(code->wanted, value).hit.found) {
        return code->one;
    }
    const bound most = lower_range(code->wanted, value).high;
    if (bound_less(most, bound_si(1))) {
        return code->one;
    }
    const slong wholes[] = {1,
                            bound_integer(bound_min(most, bound_si(LONGEST_CHAIN)), ARF_RND_FLOOR)};
    const step_id own = lower_number(code, value);
    return unless_zero(code, algebra_sub(code, own, whole_part_of(code, own, wholes)));
}

/* For the chain whose last seed is term `last`. */
static step_id unless_chain_ends(algebra *code, const symbolic_series *series, slong j,
                                 slong last) {
    field *K = code->wanted->K;
    const term_ratio *ratio = &series->ratios[j - 1];
    step_id goes_on = unless_zero(code, lower_number(code, series->seeds[0][last]));
    for (slong i = 0; i < ratio->count; i++) {
        const poly base = ratio->factors[i].base;
        if (ratio->factors[i].power > 0 && poly_degree(base) == 1) {
            const number *root = number_neg(K, number_div(K, base.c[0], base.c[1]));
            const number *links = number_div_si(K, number_add_si(K, root, -last), j);
            goes_on = algebra_mul(code, goes_on, unless_whole(code, links));
        }
    }
    return goes_on;
}

step_id finite_unless(algebra *code, const symbolic_solution *start) {
    const symbolic_series *series = start->series;
    if (start->count != 1 || series->log_count != 1 || series->reach == 0) {
        return code->one;
    }
    const slong j = series->reach;
    for (slong i = 0; i < j - 1; i++) {
        if (!number_is_plainly_zero(series->ratios[i].common)) {
            return code->one;
        }
    }
    algebra_role(code, "degree_test");
    step_id chains = code->zero;
    for (slong last = FLINT_MAX(series->seed_count - j, 0); last < series->seed_count; last++) {
        chains = algebra_add(code, chains, unless_chain_ends(code, series, j, last));
    }
    return algebra_name(code, unless_zero(code, chains), "may_diverge");
}
