/* Emulates programs node by node. */
#include "plan/family/machine.h"

enum {
    PAIR_LOST_BITS = 3, /* a pair holds twice the type's bits, less these */
    EXACT_EXTRA_BITS = 74,
    CALL_EXTRA_BITS = 32
};

static void round_result(const machine *m, arf_t value, slong precision) {
    if (m->kind != RUN_EXACT && arf_is_normal(value) &&
        (arf_cmpabs_2exp_si(value, m->type->min_exponent) < 0 ||
         arf_cmpabs_2exp_si(value, m->type->max_exponent) >= 0)) {
        format_round(value, m->type, value, ARF_RND_NEAR);
    } else {
        arf_set_round(value, value, precision, ARF_RND_NEAR);
    }
}

static void set_constants(machine *m) {
    const graph *code = m->sum->code;
    for (node_id id = 0; id < code->count; id++) {
        const node *at = &code->nodes[id];
        m->radii[id] = bound_si(0);
        if (at->op == DO_CONSTANT) {
            arf_set(m->values + id, arb_midref(at->constant.ideal));
            round_result(m, m->values + id, m->precision);
            if (!arb_is_exact(at->constant.ideal) || arb_bits(at->constant.ideal) > m->precision) {
                arf_abs(m->scratch, m->values + id);
                m->radii[id] = bound_scale(bound_of(m->scratch, ARF_RND_CEIL), -m->precision);
            }
        }
    }
}

machine machine_new(pool *memory, const family *f, const series_sum *sum, arithmetic kind) {
    const graph *code = sum->code;
    const format *type = f->wanted->type;
    machine m = {.sum = sum,
                 .type = type,
                 .kind = kind,
                 .precision = f->in_pairs ? 2 * type->precision - PAIR_LOST_BITS : type->precision,
                 .values = pool_arf(memory, code->count),
                 .radii = POOL_NEW(memory, bound, code->count),
                 .scratch = pool_arf(memory, 1),
                 .results = {[WANT_DERIVATIVES] = sum->derivatives, [WANT_STATE] = sum->state}};
    m.precision += kind == RUN_EXACT ? EXACT_EXTRA_BITS : 0;
    if (sum->nested != NODE_NONE) {
        node_list *nested = &m.results[WANT_NESTED];
        node_list_add(memory, nested, sum->nested);
    }
    bool *is_fixed = POOL_NEW(memory, bool, code->count);
    for (wish what = 0; what < WANT_COUNT; what++) {
        stages *own = &m.varying[what];
        *own = slice_stages(code, m.results[what], (node_list){0},
                            kind == RUN_BALLS ? WITH_TAILS : WITHOUT_TAILS);
        const node_list before = own->before;
        own->before = (node_list){0};
        for (slong i = 0; i < before.count; i++) {
            const node *at = &code->nodes[before.ids[i]];
            if (action_arity(at->op) > 0 && at->varies) {
                node_list_add(memory, &own->before, before.ids[i]);
            }
            is_fixed[before.ids[i]] = action_arity(at->op) > 0 && !at->varies;
        }
    }
    for (node_id id = 0; id < code->count; id++) {
        if (is_fixed[id]) {
            node_list_add(memory, &m.fixed, id);
        }
    }
    set_constants(&m);
    return m;
}

static void limit_of_term(arf_t out, const arf_t a, const arf_t exponent, slong log_power) {
    if (arf_is_zero(a) || arf_sgn(exponent) > 0) {
        arf_zero(out);
    } else if (arf_is_zero(exponent) && log_power == 0) {
        arf_set(out, a);
    } else {
        ((arf_sgn(a) > 0) == (log_power % 2 == 0) ? arf_pos_inf : arf_neg_inf)(out);
    }
}

static void exact_call(arb_t out, const machine *m, const node *at, slong prec) {
    static void (*const functions[])(arb_t, const arb_t, slong) = {
        [DO_SIN] = arb_sin, [DO_COS] = arb_cos, [DO_ATAN] = arb_atan, [DO_GAMMA] = arb_gamma};
    arb_set_arf(out, m->values + at->operands[0]);
    if (at->op != DO_TERM) {
        functions[at->op](out, out, prec);
        return;
    }
    arb_t log;
    arb_init(log);
    arb_log_arf(log, m->values + at->operands[1], prec);
    for (slong k = 0; k < at->log_power; k++) {
        arb_mul(out, out, log, prec);
    }
    arb_mul_arf(log, log, m->values + at->operands[2], prec);
    arb_exp(log, log, prec);
    arb_mul(out, out, log, prec);
    arb_clear(log);
}

static void run_call(machine *m, node_id id) {
    const node *at = &m->sum->code->nodes[id];
    const slong precision = m->kind == RUN_EXACT ? m->precision : m->type->precision;
    arf_ptr out = m->values + id;
    arf_srcptr a = m->values + at->operands[0];
    arf_srcptr b = m->values + at->operands[1];
    if (at->op == DO_PREVAIL) {
        arf_set_round(m->scratch, arf_is_inf(a) ? a : b, precision, ARF_RND_NEAR);
        arf_set_round(out, a, precision, ARF_RND_NEAR);
        arf_add(out, out, m->scratch, precision, ARF_RND_NEAR);
    } else if (at->op == DO_TERM && arf_is_zero(b)) {
        limit_of_term(out, a, m->values + at->operands[2], at->log_power);
    } else {
        arb_t exact;
        arb_init(exact);
        exact_call(exact, m, at, precision + CALL_EXTRA_BITS);
        arf_set(out, arb_midref(exact));
        arb_clear(exact);
    }
    round_result(m, out, precision);
    if (m->kind == RUN_FUSED && at->op >= DO_ATAN && arf_is_normal(out)) {
        format_advance(out, m->type, out, (id % 2 == 0 ? FAMILY_LIBM_ULP : -FAMILY_LIBM_ULP) / 8);
    }
}

static void run_arithmetic(machine *m, node_id id) {
    const node *at = &m->sum->code->nodes[id];
    arf_ptr out = m->values + id;
    arf_srcptr a = m->values + at->operands[0];
    arf_srcptr b = m->values + at->operands[1];
    /* Where the result is subnormal, only the exact one may be rounded. */
    const slong wide = 2 * m->precision + 2;
    switch (at->op) {
    case DO_NEG:
        arf_neg(out, a);
        break;
    case DO_ABS:
        arf_abs(out, a);
        break;
    case DO_INDEX:
        arf_add_si(out, a, m->index, m->precision, ARF_RND_NEAR);
        break;
    case DO_ADD:
        arf_add(out, a, b, m->precision, ARF_RND_NEAR);
        break;
    case DO_SUB:
        arf_sub(out, a, b, m->precision, ARF_RND_NEAR);
        break;
    case DO_DIV:
        arf_div(out, a, b, wide, ARF_RND_NEAR);
        break;
    case DO_MUL:
        arf_mul(out, a, b, wide, ARF_RND_NEAR);
        break;
    case DO_MULADD:
        arf_mul(m->scratch, a, b, wide, ARF_RND_NEAR);
        if (m->kind != RUN_FUSED || m->precision > m->type->precision) {
            round_result(m, m->scratch, m->precision);
        }
        arf_add(out, m->scratch, m->values + at->operands[2], m->precision, ARF_RND_NEAR);
        break;
    default:
        arf_set(out, a);
    }
    round_result(m, out, m->precision);
}

static void run(machine *m, node_list nodes) {
    for (slong i = 0; i < nodes.count; i++) {
        const node_id id = nodes.ids[i];
        (m->sum->code->nodes[id].op >= DO_TERM ? run_call : run_arithmetic)(m, id);
        if (m->kind == RUN_BALLS) {
            m->radii[id] = machine_radius(m, id);
        }
    }
}

void machine_expand(machine *m) {
    run(m, m->fixed);
}

static void assign(machine *m, node_id to, node_id from) {
    arf_set(m->values + to, m->values + from);
    m->radii[to] = m->radii[from];
}

static bool goes_on(machine *m, const stages *own) {
    run(m, own->test);
    bool is_large = false;
    for (slong i = 0; i < own->rule_count; i++) {
        const stop_rule *rule = &own->rules[i];
        is_large = is_large || arf_cmp(m->values + rule->rest, m->values + rule->small) > 0;
    }
    /* The reference goes on, so that a loop which the limit cuts short shows as an error. */
    const slong limit = (slong)LOOP_INDEX_LIMIT * (m->kind == RUN_EXACT ? 2 : 1);
    return m->index < limit &&
           (is_large || arf_cmp_si(m->values + m->sum->code->loop.least, m->index) > 0);
}

static void find_ratios(machine *m, const stages *own) {
    const graph *code = m->sum->code;
    const slong first = m->index;
    for (slong position = 0; position < LOOP_TURN_TERMS; position++) {
        m->index = first + position * code->loop.stride;
        run(m, own->each);
        for (slong i = 0; i < own->ratios.count; i++) {
            const node *at = &code->nodes[own->ratios.ids[i]];
            if (at->position == position) {
                assign(m, own->ratios.ids[i], at->operands[0]);
            }
        }
    }
    m->index = first;
}

static void run_loop(machine *m, const stages *own) {
    const graph_loop *loop = &m->sum->code->loop;
    for (slong i = 0; i < own->value_count; i++) {
        assign(m, own->values[i].self, own->values[i].first);
    }
    for (m->index = loop->first_index; goes_on(m, own);
         m->index += LOOP_TURN_TERMS * loop->stride) {
        find_ratios(m, own);
        run(m, own->body);
        for (slong i = 0; i < own->value_count; i++) {
            assign(m, own->values[i].self, own->values[i].next);
        }
    }
}

void machine_sum(machine *m, const arf_t x, wish what) {
    arf_set(m->values + INPUT_X, x);
    const stages *own = &m->varying[what];
    run(m, own->before);
    if (own->rule_count > 0) {
        run_loop(m, own);
    }
    run(m, own->after);
}
