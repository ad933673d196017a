/* Walks a graph in the arithmetic of Taylor models, with the exponential growth kept apart. */
#include "formula/disc.h"

#include "enclose/function.h"
#include "enclose/named.h"
#include "formula/far.h"

enum {
    SPREAD_TERMS = 4, /* an exponential takes about so many terms for each unit of its spread */
    MINOR_BITS = 8,   /* a term of a sum that is this much smaller may be merely bounded */
    NEAREST_FAR = 4,  /* no asymptotic series is sought for a smaller argument */
};

static bool grows(scaled_model f) {
    return f.growth.c != NULL;
}

static scaled_model unscaled(model f) {
    return (scaled_model){.factor = f};
}

static model model_sub(model_space *space, model f, model g) {
    return model_add(space, f, model_neg(space, g));
}

/* The norm of f - f(0). */
static mag_ptr spread_of(model_space *space, model f) {
    mag_ptr suffix = pool_mag(space->memory, f.length + 1);
    model_suffix_norms(suffix, f, space->radius);
    return suffix + 1;
}

/* Rule "bounded exponential": the norm of exp(f) is at most exp(f(0) + |f - f(0)|). */
static mag_ptr exponential_bound(model_space *space, model f) {
    arb_ptr range = pool_arb(space->memory, 1);
    mag_ptr size = pool_mag(space->memory, 1);
    arb_set(range, acb_realref(f.c));
    arb_add_error_mag(range, spread_of(space, f));
    exp_bound(size, range);
    return size;
}

static bool can_expand(model_space *space, model growth) {
    mag_ptr size = pool_mag(space->memory, 1);
    mag_mul_ui(size, spread_of(space, growth), SPREAD_TERMS);
    const bool is_short = mag_get_d(size) <= (double)growth.known;
    acb_get_mag(size, growth.c);
    return is_short && mag_cmp_2exp_si(arb_radref(acb_realref(growth.c)), 0) < 0 &&
           mag_cmp_2exp_si(size, space->prec) < 0;
}

/* exp(growth) * factor; or a bound on it, if that is at most `negligible`. */
static model multiplied_out(model_space *space, model growth, model factor,
                            const mag_t negligible) {
    if (space->trouble != MODEL_FINE) {
        return factor;
    }
    if (can_expand(space, growth)) {
        return model_mul(space, model_exp(space, growth), factor);
    }
    mag_ptr size = pool_mag(space->memory, 1);
    model_norm(size, factor, space->radius);
    mag_mul(size, size, exponential_bound(space, growth));
    if (mag_cmp(size, negligible) > 0) {
        const bool is_wide = mag_cmp_2exp_si(spread_of(space, growth), -2) > 0;
        model_complain(space, is_wide ? MODEL_UNBOUNDED : MODEL_VAGUE);
        return factor;
    }
    /* Each coefficient is bounded, so that the model keeps as many as the others. */
    const slong length = mag_is_zero(space->radius) ? 1 : space->terms;
    acb_ptr c = pool_acb(space->memory, length);
    mag_set(arb_radref(acb_realref(c)), size);
    for (slong n = 1; n < length; n++) {
        mag_div(arb_radref(acb_realref(c + n)), arb_radref(acb_realref(c + n - 1)), space->radius);
    }
    if (mag_is_zero(space->radius)) {
        mag_zero(size);
    }
    return (model){c, length, space->terms, size, true};
}

/* The growth of f less that of g; at least one has some. */
static model growth_gap(model_space *space, scaled_model f, scaled_model g) {
    if (!grows(g)) {
        return f.growth;
    }
    return grows(f) ? model_sub(space, f.growth, g.growth) : model_neg(space, g.growth);
}

/* The larger term gives the sum its growth. Any choice would be right. */
static scaled_model scaled_sum(model_space *space, scaled_model f, scaled_model g) {
    if (f.growth.c == g.growth.c) {
        return (scaled_model){f.growth, model_add(space, f.factor, g.factor)};
    }
    model gap = growth_gap(space, g, f);
    mag_ptr sizes = pool_mag(space->memory, 3);
    model_norm(sizes, f.factor, space->radius);
    model_norm(sizes + 1, g.factor, space->radius);
    acb_ptr middle = pool_acb(space->memory, 1);
    acb_get_mid(middle, gap.c);
    mag_mul(sizes + 2, sizes + 1, exponential_bound(space, model_constant(space, middle)));
    const bool swaps = mag_cmp(sizes + 2, sizes) > 0;
    const scaled_model larger = swaps ? g : f;
    gap = swaps ? model_neg(space, gap) : gap;
    mag_mul_2exp_si(sizes, sizes + swaps, -MINOR_BITS);
    const model smaller = multiplied_out(space, gap, swaps ? f.factor : g.factor, sizes);
    return (scaled_model){larger.growth, model_add(space, larger.factor, smaller)};
}

static scaled_model scaled_product(model_space *space, scaled_model f, scaled_model g) {
    const model either = grows(f) ? f.growth : g.growth;
    return (scaled_model){grows(f) && grows(g) ? model_add(space, f.growth, g.growth) : either,
                          model_mul(space, f.factor, g.factor)};
}

/* f^exponent, given that power of its factor. */
static scaled_model scaled_power(model_space *space, scaled_model f, model exponent, model power) {
    return (scaled_model){grows(f) ? model_mul(space, f.growth, exponent) : f.growth, power};
}

/* One term of an asymptotic expansion, where t and s = t^(1/ramification) are models. */
static scaled_model far_term(disc *d, const asymptotic_expansion *e, const asymptotic_term *term,
                             model t, model s, model inverse_s) {
    model_space *space = &d->space;
    field *K = d->g->K;
    scaled_model out = {.factor =
                            function_polynomial_at(space, term->coefficients, term->length, s)};
    mag_ptr error = pool_mag(space->memory, 1);
    acb_ptr around = pool_acb(space->memory, 1);
    model_norm(error, s, space->radius);
    mag_pow_ui(error, error, (ulong)term->length);
    mag_mul(arb_radref(acb_realref(around)), error, term->remainder);
    out.factor = model_add(space, out.factor, model_constant(space, around));
    out.factor = model_mul(space, out.factor, function_power(space, K, t, term->exponent));
    if (term->log_power > 0) {
        const model logs = model_pow_si(space, model_log(space, t), term->log_power);
        out.factor = model_mul(space, out.factor, logs);
    }
    for (slong k = e->degree - 1; k >= 0; k--) {
        if (grows(out) || !number_is_plainly_zero(term->growth[k])) {
            const model c =
                function_polynomial(space, K, term->growth + k, 1, pool_arb(space->memory, 1), 1);
            out.growth =
                model_mul(space, grows(out) ? model_add(space, out.growth, c) : c, inverse_s);
        }
    }
    return out;
}

static bool is_worth_using(const asymptotic_expansion *e) {
    bool holds = e != NULL && e->degree > 0 && e->term_count > 0;
    for (slong i = 0; holds && i < e->term_count; i++) {
        holds = !term_oscillates(&e->terms[i]);
    }
    return holds;
}

/* The expansion that holds, with the disc's bits, at every real value of u; or NULL. */
static const asymptotic_expansion *far_expansion_over(disc *d, const graph_node *call, model u) {
    mag_ptr t = pool_mag(d->space.memory, 2);
    mag_ptr reach = t + 1;
    mag_srcptr spread = spread_of(&d->space, u);
    arb_get_mag_lower(t, acb_realref(u.c));
    mag_sub_lower(t, t, spread);
    if (d->series_bits == 0 || mag_get_d(t) < NEAREST_FAR) {
        return NULL;
    }
    mag_inv(t, t);
    const int direction = arf_sgn(arb_midref(acb_realref(u.c)));
    far_reach(reach, d->g, call, direction, d->series_bits);
    if (mag_cmp(t, reach) > 0) {
        return NULL;
    }
    const effort how = {d->space.terms, d->space.prec, d->series_bits};
    const asymptotic_expansion *e = far_expansion(d->g, call, direction, t, how);
    return is_worth_using(e) ? e : NULL;
}

static scaled_model named_at(disc *d, const graph_node *call, model u) {
    model_space *space = &d->space;
    const asymptotic_expansion *e = far_expansion_over(d, call, u);
    if (e == NULL) {
        return unscaled(named_model(space, call->named, call->order, u));
    }
    field *K = d->g->K;
    const model size = e->direction > 0 ? u : model_neg(space, u);
    const model t = model_inverse(space, size);
    const bool is_whole = e->ramification == 1;
    const model inverse_s =
        is_whole ? size : function_power(space, K, size, number_ratio(K, 1, e->ramification));
    const model s = is_whole ? t : model_inverse(space, inverse_s);
    scaled_model sum = unscaled(u);
    for (slong i = 0; i < e->term_count && space->trouble == MODEL_FINE; i++) {
        const scaled_model term = far_term(d, e, &e->terms[i], t, s, inverse_s);
        sum = i == 0 ? term : scaled_sum(space, sum, term);
    }
    return sum;
}

static scaled_model operation_on(disc *d, const graph_node *n, scaled_model u) {
    model_space *space = &d->space;
    switch (n->kind) {
    case NODE_ADD:
    case NODE_MUL: {
        const scaled_model v = disc_scaled(d, n->right);
        return space->trouble != MODEL_FINE ? u
               : n->kind == NODE_ADD        ? scaled_sum(space, u, v)
                                            : scaled_product(space, u, v);
    }
    case NODE_NATURAL_POWER:
        return scaled_power(space, u, model_si(space, n->order),
                            model_pow_si(space, u.factor, n->order));
    case NODE_INVERSE:
        return scaled_power(space, u, model_si(space, -1), model_inverse(space, u.factor));
    case NODE_POWER: {
        const model exponent = graph_value(space, d->g, n);
        return scaled_power(space, u, exponent, node_apply(space, n->kind, u.factor, exponent.c));
    }
    case NODE_LOG: {
        const model logarithm = node_apply(space, n->kind, u.factor, NULL);
        return unscaled(grows(u) ? model_add(space, u.growth, logarithm) : logarithm);
    }
    default:
        break;
    }
    const model operand = disc_model(d, n->left, -MINOR_BITS);
    if (n->kind == NODE_EXP || space->trouble != MODEL_FINE) {
        return (scaled_model){operand, model_si(space, 1)};
    }
    return n->kind == NODE_NAMED ? named_at(d, n, operand)
                                 : unscaled(node_apply(space, n->kind, operand, NULL));
}

scaled_model disc_scaled(disc *d, const graph_node *n) {
    if (n->kind == NODE_VARIABLE || d->space.trouble != MODEL_FINE) {
        return unscaled(d->variable);
    }
    if (d->scaled[n->index].factor.c == NULL && n->kind == NODE_NUMBER) {
        d->scaled[n->index] = unscaled(graph_value(&d->space, d->g, n));
    } else if (d->scaled[n->index].factor.c == NULL) {
        const scaled_model u = disc_scaled(d, n->left);
        d->scaled[n->index] = d->space.trouble == MODEL_FINE ? operation_on(d, n, u) : u;
    }
    if (!acb_is_finite(d->scaled[n->index].factor.c)) {
        model_complain(&d->space, MODEL_VAGUE);
    }
    return d->scaled[n->index];
}

model disc_model(disc *d, const graph_node *n, slong negligible) {
    const scaled_model f = disc_scaled(d, n);
    if (grows(f) && d->plain[n->index].c == NULL) {
        mag_ptr limit = pool_mag(d->space.memory, 1);
        mag_set_ui_2exp_si(limit, 1, negligible);
        d->plain[n->index] = multiplied_out(&d->space, f.growth, f.factor, limit);
    }
    return grows(f) ? d->plain[n->index] : f.factor;
}

void disc_open(disc *out, pool *memory, graph *g, const arb_t centre, const mag_t radius,
               effort how) {
    const bool is_point = mag_is_zero(radius);
    *out = (disc){.g = g,
                  .space = {memory, radius, is_point ? 1 : how.terms, how.prec, MODEL_FINE, 0},
                  .series_bits = how.series_bits,
                  .scaled = POOL_NEW(memory, scaled_model, g->count),
                  .plain = POOL_NEW(memory, model, g->count)};
    acb_ptr line = pool_acb(memory, 2);
    acb_set_arb(line, centre);
    acb_one(line + 1);
    out->variable = model_polynomial(&out->space, line, is_point ? 1 : 2);
}

bool disc_close(disc *d) {
    d->g->work += (d->space.products + d->g->count) * (1 + d->space.prec / 256);
    return d->space.trouble == MODEL_FINE && field_ok(d->g->K);
}

int disc_sign(disc *d, const graph_node *n) {
    const model f = disc_scaled(d, n).factor;
    arb_ptr range = pool_arb(d->space.memory, 1);
    arb_set(range, acb_realref(f.c));
    arb_add_error_mag(range, spread_of(&d->space, f));
    return d->space.trouble == MODEL_FINE ? arb_is_positive(range) - arb_is_negative(range) : 0;
}

slong disc_precision(graph *g, const graph_node *n, const arf_t centre, bool needs_sign,
                     slong least, slong most) {
    slong found = 0;
    for (slong prec = least; prec <= most && found == 0 && field_ok(g->K); prec *= 2) {
        pool scratch;
        pool_init(&scratch);
        arb_ptr x = pool_arb(&scratch, 1);
        arb_set_arf(x, centre);
        disc d;
        disc_open(&d, &scratch, g, x, pool_mag(&scratch, 1), (effort){1, prec, prec / 2});
        const int sign = disc_sign(&d, n);
        found = disc_close(&d) && (sign != 0 || !needs_sign) ? prec : 0;
        prec = d.space.trouble == MODEL_NOT_REAL ? most : prec;
        pool_clear(&scratch);
    }
    return found;
}
