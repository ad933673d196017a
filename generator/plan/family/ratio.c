/* Factors the multipliers of a recurrence, and writes them as steps. */
#include "plan/family/ratio.h"

#include "number/shape.h"

/* The power of `base` in r, which gains that factor if it lacks it. */
static slong *power_of(term_ratio *r, field *K, poly base) {
    for (slong i = 0; i < r->count; i++) {
        if (poly_sub(K, r->factors[i].base, base).length == 0) {
            return &r->factors[i].power;
        }
    }
    *POOL_APPEND(field_pool(K), r->factors, r->count) = (poly_power){base, 0};
    return &r->factors[r->count - 1].power;
}

static void add_factors(term_ratio *r, field *K, const number *value, slong sign,
                        const number *index) {
    const number_factors all = number_factor(K, value);
    r->common = number_mul(K, r->common, number_pow_si(K, all.unit, sign));
    for (slong i = 0; i < all.count; i++) {
        const number_power *at = &all.factors[i];
        const poly base = shape_collect(K, at->base, index);
        if (poly_degree(base) > 0) {
            *power_of(r, K, base) += sign * at->power;
        } else {
            r->common = number_mul(K, r->common, number_pow_si(K, at->base, sign * at->power));
        }
    }
}

/* The two are factored apart: in their quotient, clearing a root from the denominator would bring
 * in the poles of its conjugate. */
term_ratio ratio_factor(field *K, const number *above, const number *below, const number *index) {
    if (number_is_zero(K, above)) {
        return (term_ratio){.common = number_si(K, 0)};
    }
    term_ratio r = {.common = number_si(K, 1)};
    add_factors(&r, K, above, 1, index);
    add_factors(&r, K, below, -1, index);
    return r;
}

ratio_writer ratio_open(algebra *code, const term_ratio *r, const number *scale) {
    field *K = code->wanted->K;
    const number *common = number_mul(K, r->common, scale);
    ratio_writer writer = {.code = code,
                           .source = r,
                           .constant = common,
                           .common = code->one,
                           .coefficients = POOL_NEW(code->memory, step_id *, r->count)};
    if (number_has_parameters(K, common)) {
        writer.constant = number_factor(K, common).unit;
        writer.common = lower_number(code, number_div(K, common, writer.constant));
    }
    for (slong i = 0; i < r->count; i++) {
        const poly base = r->factors[i].base;
        if (poly_has_parameters(K, base)) {
            writer.coefficients[i] = POOL_NEW(code->memory, step_id, base.length);
            for (slong k = 0; k < base.length; k++) {
                writer.coefficients[i][k] = lower_number(code, base.c[k]);
            }
        }
    }
    return writer;
}

/* Where only the constant term has parameters, the integers are added up first: (a - 1) + n would
 * lose the digits of a small a at n = 1. A rational factor that comes out goes to `unit`. */
static step_id factor_at(const number **unit, const ratio_writer *writer, slong i, slong n) {
    algebra *code = writer->code;
    field *K = code->wanted->K;
    const poly base = writer->source->factors[i].base;
    if (!poly_has_parameters(K, poly_mul_power(K, base, -1))) {
        const number *value = poly_evaluate(K, base, number_si(K, n));
        *unit = number_factor(K, value).unit;
        return lower_number(code, number_div(K, value, *unit));
    }
    const step_id index = algebra_integer(code, n);
    step_id sum = code->zero;
    for (slong k = base.length - 1; k >= 0; k--) {
        sum = algebra_muladd(code, index, sum, writer->coefficients[i][k]);
    }
    return sum;
}

ratio_steps ratio_at(const ratio_writer *writer, slong n) {
    algebra *code = writer->code;
    field *K = code->wanted->K;
    algebra_role(code, "factor_%ld", (long)n);
    ratio_steps out = {writer->constant, writer->common, code->one, code->one};
    for (slong i = 0; i < writer->source->count; i++) {
        const poly_power factor = writer->source->factors[i];
        if (factor.power == 0) {
            continue;
        }
        if (writer->coefficients[i] == NULL) {
            const number *value = poly_evaluate(K, factor.base, number_si(K, n));
            out.constant = number_mul(K, out.constant, number_pow_si(K, value, factor.power));
        } else {
            step_id *side = factor.power > 0 ? &out.above : &out.below;
            const number *unit = number_si(K, 1);
            const step_id value = factor_at(&unit, writer, i, n);
            out.constant = number_mul(K, out.constant, number_pow_si(K, unit, factor.power));
            *side = algebra_mul(code, *side, algebra_power(code, value, FLINT_ABS(factor.power)));
        }
    }
    return out;
}

term_ratio ratio_common_denominator(field *K, const term_ratio *all, slong count) {
    term_ratio out = {.common = number_si(K, 1)};
    for (slong r_index = 0; r_index < count; r_index++) {
        const term_ratio *r = &all[r_index];
        for (slong i = 0; i < r->count; i++) {
            slong *power = power_of(&out, K, r->factors[i].base);
            *power = FLINT_MAX(*power, -r->factors[i].power);
        }
    }
    return out;
}

term_ratio ratio_product(field *K, const term_ratio *a, const term_ratio *b) {
    term_ratio out = {.common = number_mul(K, a->common, b->common)};
    for (slong i = 0; i < a->count + b->count; i++) {
        const poly_power factor = i < a->count ? a->factors[i] : b->factors[i - a->count];
        *power_of(&out, K, factor.base) += factor.power;
    }
    return out;
}

/* The term of a sum that no parameter is in. */
static const number *constant_part(field *K, const number *value) {
    if (!number_has_parameters(K, value)) {
        return value;
    }
    const number_factors all = number_factor(K, value);
    if (all.count != 1 || all.factors->power != 1) {
        return number_si(K, 0);
    }
    const shape outer = shape_of(K, all.factors->base);
    return outer.kind == SHAPE_SUM ? number_mul(K, all.unit, constant_part(K, outer.right))
                                   : number_si(K, 0);
}

/* As factor_at. A factor that comes out goes to `unit`. */
static step_id factor_in_loop(const number **unit, algebra *code, poly base) {
    field *K = code->wanted->K;
    if (poly_degree(base) == 1 && !number_has_parameters(K, base.c[1])) {
        const number *rest = number_div(K, base.c[0], base.c[1]);
        const number *plain = constant_part(K, rest);
        *unit = base.c[1];
        const step_id shift = lower_number(code, number_sub(K, rest, plain));
        return algebra_add(code, algebra_index(code, RUNS_EACH_TERM, plain), shift);
    }
    const step_id index = algebra_index(code, RUNS_EACH_TERM, number_si(K, 0));
    step_id sum = code->zero;
    for (slong k = base.length - 1; k >= 0; k--) {
        sum = algebra_muladd(code, index, sum, lower_number(code, base.c[k]));
    }
    return sum;
}

step_id ratio_in_loop(algebra *code, const term_ratio *r, step_id t, slong j) {
    field *K = code->wanted->K;
    const number *common = r->common;
    step_id product = code->one;
    for (slong i = 0; i < r->count; i++) {
        const poly_power factor = r->factors[i];
        if (factor.power > 0) {
            const number *unit = number_si(K, 1);
            const step_id value = factor_in_loop(&unit, code, factor.base);
            common = number_mul(K, common, number_pow_si(K, unit, factor.power));
            product = algebra_mul(code, product, algebra_power(code, value, factor.power));
        }
    }
    const step_id power = algebra_power(code, t, j);
    const step_id front = algebra_mul(code, lower_number(code, common), power);
    return algebra_mul(code, front, product);
}

step_id ratio_far_out(algebra *code, const term_ratio *r, step_id w) {
    step_id product = lower_number(code, r->common);
    slong degree = 0;
    for (slong i = 0; i < r->count; i++) {
        const poly_power *at = &r->factors[i];
        step_id reversed = code->zero;
        for (slong k = 0; k < at->base.length; k++) {
            reversed = algebra_muladd(code, reversed, w, lower_number(code, at->base.c[k]));
        }
        const step_id power = algebra_power(code, reversed, FLINT_ABS(at->power));
        product = (at->power > 0 ? algebra_mul : algebra_div)(code, product, power);
        degree += at->power * poly_degree(at->base);
    }
    /* At an ordinary or regular point no Q_j has a higher degree than Q_0. */
    return algebra_mul(code, product, algebra_power(code, w, -degree));
}
