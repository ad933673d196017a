/* With ratios g*A_m/B_m times constants whose products are k_m, and z = g*s^j, the sum from term m
 * on is p_m/q_m, where  q_m = q_(m+1)*B_(m+1)  and  p_m = k_m*q_m + A_(m+1)*z*p_(m+1). */
#include "plan/family/nested.h"

slong nested_stride(const strand *series) {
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
    node_id z;
    node_id p, q;
} nest;

static void extend_q(nest *sum, node_id below, slong m) {
    graph *code = sum->writer.code;
    const node_id q = graph_mul(code, sum->q, below);
    sum->q = q == below ? q : graph_name(code, q, "q%ld", (long)m);
}

/* Goes back `count` terms, to m. Two at once halve the chain from p to p, which sets the pace. */
static void go_back(nest *sum, slong m, slong count) {
    graph *code = sum->writer.code;
    const ratio_nodes near = ratio_at(&sum->writer, (m + 1) * sum->stride);
    node_id above = graph_mul(code, near.above, sum->z);
    node_id own = graph_mul(code, graph_constant(code, sum->k[m]), near.below);
    if (count == 2) {
        const ratio_nodes far = ratio_at(&sum->writer, (m + 2) * sum->stride);
        own = graph_muladd(code, graph_constant(code, sum->k[m + 1]), above, own);
        above = graph_mul(code, above, graph_mul(code, far.above, sum->z));
        extend_q(sum, far.below, m + 1);
    }
    const node_id p = graph_muladd(code, above, sum->p, graph_mul(code, own, sum->q));
    sum->p = graph_name(code, p, "p%ld", (long)m);
    extend_q(sum, near.below, m);
}

node_id nested_sum(graph *code, const strand *series, const number *scale, node_id power,
                   slong terms) {
    field *K = code->wanted->K;
    const slong j = series->reach;
    const slong last = (terms - 1) / j;
    const ratio *r = &series->ratios[j - 1];
    const number *scale_power = number_pow_si(K, scale, j);
    nest sum = {.writer = ratio_open(code, r, scale_power),
                .stride = j,
                .k = number_vector(K, last + 1),
                .q = code->one};
    /* Only the constants are wanted yet: nodes are printed in the order that they are made. */
    const ratio_writer aside = ratio_open(graph_new(code->memory, code->wanted, 0), r, scale_power);
    sum.k[0] = number_si(K, 1);
    for (slong m = 1; m <= last; m++) {
        sum.k[m] = number_mul(K, sum.k[m - 1], ratio_at(&aside, m * j).constant);
    }
    sum.z = graph_name(code, graph_mul(code, sum.writer.common, power), "z");
    sum.p = graph_constant(code, sum.k[last]);
    if (last % 2 == 1) {
        go_back(&sum, last - 1, 1);
    }
    for (slong m = last - last % 2 - 2; m >= 0; m -= 2) {
        go_back(&sum, m, 2);
    }
    return graph_div(code, sum.p, sum.q);
}
