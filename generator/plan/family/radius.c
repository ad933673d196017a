/* The radii that runtime/scalar/ would give, near enough to judge how large the running bound is.
 * Nothing is proved by them. */
#include "plan/family/machine.h"

static bound size_of(const machine *m, node_id id) {
    return bound_magnitude(m->values + id);
}

static bound product_radius(const machine *m, node_id a, node_id b) {
    const bound left = size_of(m, a), right = size_of(m, b);
    const bound rounding = bound_scale(up_mul(left, right), -m->precision);
    const bound spread = up_mul(m->radii[a], up_add(right, m->radii[b]));
    return up_add(up_add(up_mul(left, m->radii[b]), spread), rounding);
}

static bound relative_radius(const machine *m, node_id id) {
    return up_div(m->radii[id], down_sub(size_of(m, id), m->radii[id]));
}

/* The log of a value of the type is at most its exponent. */
static bound term_radius(const machine *m, const node *at, bound size) {
    const node_id a = at->operands[0], base = at->operands[1], c = at->operands[2];
    if (arf_is_zero(m->values + base)) {
        const bool is_certain =
            bound_is_zero(m->radii[c]) || bound_less(m->radii[c], size_of(m, c));
        return is_certain ? (bound_is_zero(size) ? size : m->radii[a]) : bound_infinity();
    }
    const bound log = bound_si(FLINT_ABS(bound_exponent(size_of(m, base))) + 1);
    bound share = up_add(up_mul(size_of(m, c), relative_radius(m, base)), up_mul(m->radii[c], log));
    share = up_add(share, bound_scale(bound_si(8 + 3 * at->log_power), -m->type->precision));
    return up_mul(size, up_add(share, up_div(m->radii[a], size_of(m, a))));
}

bound machine_radius(const machine *m, node_id id) {
    const node *at = &m->sum->code->nodes[id];
    const node_id a = at->operands[0], b = at->operands[1];
    const bound size = size_of(m, id);
    const bound rounding =
        bound_scale(size, at->op < DO_TERM ? -m->precision : -m->type->precision);
    const bound libm = up_mul(rounding, bound_si(2 * (slong)FAMILY_LIBM_ULP));
    switch (at->op) {
    case DO_INDEX:
    case DO_NEG:
    case DO_ABS:
        return m->radii[a];
    case DO_MUL:
        return product_radius(m, a, b);
    case DO_MULADD:
        return up_add(up_add(product_radius(m, a, b), m->radii[at->operands[2]]), rounding);
    case DO_DIV:
        return up_add(up_div(up_add(m->radii[a], up_mul(size, m->radii[b])),
                             down_sub(size_of(m, b), m->radii[b])),
                      rounding);
    case DO_WIDEN:
        return up_add(m->radii[a], up_add(size_of(m, b), m->radii[b]));
    case DO_TERM:
        return term_radius(m, at, size);
    case DO_SIN:
    case DO_COS:
        return up_add(m->radii[a], bound_2exp(1 - m->type->precision));
    case DO_ATAN:
        return up_add(m->radii[a], libm);
    case DO_GAMMA:
        return up_add(up_mul(size, up_mul(m->radii[a], bound_si(8))), libm);
    default:
        return up_add(up_add(m->radii[a], m->radii[b]), rounding);
    }
}
