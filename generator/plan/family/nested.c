/* With ratios g*A_m/B_m times constants whose products are k_m, and z = g*s^j, the sum from term m
 * on is p_m/q_m, where  q_m = q_(m+1)*B_(m+1)  and  p_m = k_m*q_m + A_(m+1)*z*p_(m+1). */
#include "plan/family/nested.h"

slong nested_stride(const symbolic_series *series) {
    if (series->log_count > 1 || series->seed_count > series->reach) {
        return 0;
    }
    for (slong i = 1; i < series->reach; i++) {
        if (!number_is_plainly_zero(series->ratios[i - 1].common) ||
            (i < series->seed_count && !number_is_plainly_zero(series->seeds[0][i]))) {
            return 0;
        }
    }
    return series->reach;
}

typedef struct {
    ratio_writer writer;
    slong stride;
    const number **k;
    step_id z;
    step_id p, q;
} nest;

/* Each p, and each q, takes the variable of the last. With a constant for each, GCC computes every
 * q before the first p and spills them, which takes half as long again. */
static step_id in_variable(algebra *code, step_id id, const char *variable) {
    code->form.steps[id].variable = variable;
    return id;
}

static void extend_q(nest *sum, step_id below, slong m) {
    algebra *code = sum->writer.code;
    const step_id q = algebra_mul(code, sum->q, below);
    sum->q = q == below ? q : in_variable(code, algebra_name(code, q, "q%ld", (long)m), "below");
}

/* Goes back `count` terms, to m. Two at once halve the chain from p to p, which sets the speed. */
static void go_back(nest *sum, slong m, slong count) {
    algebra *code = sum->writer.code;
    const ratio_steps near = ratio_at(&sum->writer, (m + 1) * sum->stride);
    step_id above = algebra_mul(code, near.above, sum->z);
    step_id own = algebra_mul(code, algebra_constant(code, sum->k[m]), near.below);
    if (count == 2) {
        const ratio_steps far = ratio_at(&sum->writer, (m + 2) * sum->stride);
        own = algebra_muladd(code, algebra_constant(code, sum->k[m + 1]), above, own);
        above = algebra_mul(code, above, algebra_mul(code, far.above, sum->z));
        extend_q(sum, far.below, m + 1);
    }
    algebra_role(code, "fraction_%ld", (long)m);
    own = algebra_mul(code, own, sum->q);
    own = sum->q == code->one ? own : algebra_name(code, own, "fraction_%ld", (long)m);
    const step_id p = algebra_muladd(code, above, sum->p, own);
    sum->p = in_variable(code, algebra_name(code, p, "p%ld", (long)m), "above");
    extend_q(sum, near.below, m);
}

step_id nested_sum(algebra *code, const symbolic_series *series, const number *scale, step_id power,
                   slong terms) {
    field *K = code->wanted->K;
    const slong j = series->reach;
    const slong last = (terms - 1) / j;
    const term_ratio *r = &series->ratios[j - 1];
    const number *scale_power = number_pow_si(K, scale, j);
    nest sum = {.writer = ratio_open(code, r, scale_power),
                .stride = j,
                .k = number_vector(K, last + 1),
                .q = code->one};
    /* Only the constants are wanted yet: steps are printed in the order that they are made. */
    const ratio_writer aside =
        ratio_open(algebra_new(code->memory, code->wanted, 0), r, scale_power);
    sum.k[0] = number_si(K, 1);
    for (slong m = 1; m <= last; m++) {
        sum.k[m] = number_mul(K, sum.k[m - 1], ratio_at(&aside, m * j).constant);
    }
    sum.z = algebra_name(code, algebra_mul(code, sum.writer.common, power), "z");
    sum.p = algebra_constant(code, sum.k[last]);
    if (last % 2 == 1) {
        go_back(&sum, last - 1, 1);
    }
    for (slong m = last - last % 2 - 2; m >= 0; m -= 2) {
        go_back(&sum, m, 2);
    }
    return algebra_div(code, sum.p, sum.q);
}
