/* Below, v is |x|, or the distance from an irregular point; t is 1/v or v. A steady term with no
 * growth is a sum of c * v^p * log(t)^k, whose series in j is that of a binomial and a log. */
#include "plan/rounded/far.h"

#include "base/flint_poly.h"

enum {
    WIDTH_BITS = 3, /* a block's radius is at most 2^-this of v, so 1/4 of Cauchy's disc */
    CALM_BITS = 13,
    GUARD_BITS = 32,
    WEIGHT_BITS = 160
};

typedef struct {
    bool is_sought;
    bool is_expanded;
    arf_ptr reach; /* 0 if there is no expansion */
    asymptotic_expansion terms;
} far_side;

struct far_source {
    enclosure *y;
    field *K;
    slong derivative;
    slong bits;
    far_side sides[2];
};

/* One block, as the expansion sees it. */
typedef struct {
    pool *memory;
    field *K;
    const asymptotic_expansion *terms;
    slong prec;
    slong length;      /* of the polynomials */
    slong sign;        /* t = v^sign */
    arb_ptr rate;      /* v is its value at the centre, times 1 + rate*j */
    arb_ptr log_t;     /* at the centre */
    arb_ptr log_range; /* holds log(t) at every input */
} far_view;

far_source *far_source_new(enclosure *y, field *K, slong derivative, slong bits) {
    far_source *self = POOL_NEW(field_pool(K), far_source, 1);
    *self = (far_source){.y = y, .K = K, .derivative = derivative, .bits = bits};
    return self;
}

/* The expansion past this end, if it holds up to t = `most`; else NULL. */
static const asymptotic_expansion *expansion_to(far_source *self, int end, bound most) {
    far_side *side = &self->sides[end];
    pool *memory = field_pool(self->K);
    if (!side->is_sought) {
        side->is_sought = true;
        side->reach = pool_arf(memory, 1);
        if (enclosure_asymptotic_reach(side->reach, self->y, end, self->bits) != STATUS_OK) {
            arf_zero(side->reach);
        } else if (arf_cmp_si(side->reach, 1) > 0) {
            arf_one(side->reach);
        }
    }
    if (!side->is_expanded && bound_less(most, bound_of(side->reach, ARF_RND_DOWN))) {
        const asymptotic_request asked = {.end = end,
                                          .radius = side->reach,
                                          .derivative = self->derivative,
                                          .bits = self->bits,
                                          .weight_bits = 2 * self->bits + WEIGHT_BITS};
        enclosure_renew_budget(self->y);
        side->is_expanded =
            enclosure_asymptotic(&side->terms, memory, self->y, &asked) == EXPAND_DONE;
        if (!side->is_expanded) {
            arf_zero(side->reach);
        }
    }
    diag_forgive(field_log(self->K));
    return bound_less(most, bound_of(side->reach, ARF_RND_DOWN)) ? &side->terms : NULL;
}

/* False if the expansion at this end does not hold on the block. */
static bool view_open(far_view *view, far_source *from, int end, input_block inputs) {
    domain_end ends[2];
    if (enclosure_check_domain(ends, from->y, NULL) != STATUS_OK) {
        diag_forgive(field_log(from->K));
        return false;
    }
    const bool is_finite = ends[end].irregular;
    const slong slope = (end == 0) == is_finite ? 1 : -1; /* of v in x */
    const slong prec = view->prec;
    arb_ptr v = pool_arb(view->memory, 2);
    arb_ptr all = v + 1;
    if (is_finite) {
        number_enclose_real(v, from->K, ends[end].position, 2 * prec);
    }
    arb_sub_arf(v, v, AS_ARF(float_at(block_centre(inputs))), prec);
    arb_mul_si(v, v, -slope, prec);
    arb_set(all, v);
    arb_add_error_arf(all, AS_ARF(up_mul(block_spacing(inputs), bound_si(inputs.count / 2))));
    if (!arb_is_positive(all)) {
        return false;
    }
    const interval range = interval_of_ball(all);
    view->terms = expansion_to(from, end, is_finite ? range.high : up_div(bound_si(1), range.low));
    view->sign = is_finite ? 1 : -1;
    arb_set_arf(view->rate, AS_ARF(block_spacing(inputs)));
    arb_mul_si(view->rate, view->rate, slope, prec);
    arb_div(view->rate, view->rate, v, prec);
    arb_log(view->log_t, v, prec);
    arb_mul_si(view->log_t, view->log_t, view->sign, prec);
    arb_log(view->log_range, all, prec);
    arb_mul_si(view->log_range, view->log_range, view->sign, prec);
    return view->terms != NULL;
}

/* The power of t that coefficient n of the term multiplies. */
static arb_ptr power_of(const far_view *view, const asymptotic_term *term, slong n) {
    arb_ptr power = pool_arb(view->memory, 2);
    number_enclose_real(power + 1, view->K, term->exponent, view->prec);
    arb_set_si(power, n);
    arb_div_si(power, power, view->terms->ramification, view->prec);
    arb_add(power, power, power + 1, view->prec);
    return power;
}

/* Adds at least size * |exp(growth) * t^power * log(t)^k|, for every log(t) in the ball `log`. */
static void add_size(mag_t sum, const far_view *view, mag_srcptr size, arb_srcptr growth,
                     arb_srcptr power, slong k, arb_srcptr log) {
    arb_ptr exponent = pool_arb(view->memory, 1);
    mag_ptr factor = pool_mag(view->memory, 1);
    if (growth != NULL) {
        arb_set(exponent, growth);
    }
    arb_addmul(exponent, power, log, view->prec);
    /* A negligible term needs no exponential of a vast number. */
    const bound most = bound_max(interval_of_ball(exponent).high, bound_si(-64 * view->prec));
    arb_set_arf(exponent, AS_ARF(most));
    arb_exp(exponent, exponent, MAG_BITS);
    for (slong i = 0; i < k; i++) {
        arb_mul(exponent, exponent, log, MAG_BITS);
    }
    arb_get_abs_ubound_arf(arb_midref(exponent), exponent, MAG_BITS);
    arf_get_mag(factor, arb_midref(exponent));
    mag_addmul(sum, size, factor);
}

/* A growth or a phase at every input; NULL stands for 0. */
static arb_ptr exponential_part_at(const far_view *view, const number *const *coefficients) {
    arb_ptr sum = pool_arb(view->memory, 3);
    arb_ptr inverse_s = sum + 1;
    arb_div_si(inverse_s, view->log_range, -view->terms->ramification, view->prec);
    arb_exp(inverse_s, inverse_s, view->prec);
    for (slong k = view->terms->degree - 1; k >= 0 && coefficients != NULL; k--) {
        number_enclose_real(sum + 2, view->K, coefficients[k], view->prec);
        arb_add(sum, sum, sum + 2, view->prec);
        arb_mul(sum, sum, inverse_s, view->prec);
    }
    return sum;
}

/* Adds c * t^power to the series in w = rate*j. */
static void add_binomial(arb_ptr series, const far_view *view, arb_srcptr c, arb_srcptr power) {
    arb_ptr term = pool_arb(view->memory, 2);
    arb_ptr factor = term + 1;
    arb_mul(term, power, view->log_t, view->prec);
    arb_exp(term, term, view->prec);
    arb_mul(term, term, c, view->prec);
    arb_mul_si(factor, power, view->sign, view->prec);
    for (slong n = 0; n < view->length && !arb_is_zero(term); n++) {
        arb_add(series + n, series + n, term, view->prec);
        arb_mul(term, term, factor, view->prec);
        arb_div_si(term, term, n + 1, view->prec);
        arb_sub_ui(factor, factor, 1, view->prec);
    }
}

static void times_logs(arb_ptr series, const far_view *view, slong count) {
    const slong length = view->length;
    arb_ptr log = pool_arb(view->memory, 2 * length);
    arb_set(log, view->log_t);
    for (slong n = 1; n < length && count > 0; n++) {
        arb_set_si(log + n, n % 2 != 0 ? view->sign : -view->sign);
        arb_div_si(log + n, log + n, n, view->prec);
    }
    for (slong k = 0; k < count; k++) {
        _arb_poly_mullow_classical(log + length, series, length, log, length, length, view->prec);
        _arb_vec_set(series, log + length, length);
    }
}

/* Adds a steady term with no growth to the series in w. For complex |w| <= 1/2, log(t) is within 1
 * of its value at the centre. So Cauchy's estimate bounds what the series leaves out, for
 * |w| <= 1/8, by twice 4^-length times the term's size there. */
static void add_steady(arb_ptr sum, mag_t error, const far_view *view,
                       const asymptotic_term *term) {
    arb_ptr series = pool_arb(view->memory, view->length);
    arb_ptr on_disc = pool_arb(view->memory, 1);
    mag_ptr size = pool_mag(view->memory, 3);
    mag_ptr own = size + 1;
    mag_ptr all = size + 2;
    arb_set(on_disc, view->log_t);
    arb_add_error_2exp_si(on_disc, 0);
    for (slong n = 0; n < term->length; n++) {
        arb_srcptr c = acb_realref(term->coefficients + n);
        if (arb_is_zero(c)) {
            continue;
        }
        arb_srcptr power = power_of(view, term, n);
        arb_get_mag(size, c);
        mag_zero(own);
        add_size(own, view, size, NULL, power, term->log_power, on_disc);
        mag_mul_2exp_si(size, own, view->prec);
        if (mag_cmp(size, all) < 0) {
            mag_add(error, error, own);
        } else {
            mag_add(all, all, own);
            add_binomial(series, view, c, power);
        }
    }
    times_logs(series, view, term->log_power);
    _arb_vec_add(sum, sum, series, view->length, view->prec);
    mag_mul_2exp_si(all, all, 1 - 2 * view->length);
    mag_add(error, error, all);
}

/* Returns whether the term is calm. */
static bool add_term(arb_ptr sum, mag_t error, const far_view *view, const asymptotic_term *term) {
    arb_srcptr growth = exponential_part_at(view, term->growth);
    arb_srcptr phase = exponential_part_at(view, term->phase);
    const bool is_followed = arb_is_zero(growth) && !term_oscillates(term);
    mag_ptr size = pool_mag(view->memory, 1);
    if (is_followed) {
        add_steady(sum, error, view, term);
    }
    for (slong n = is_followed ? term->length : 0; n <= term->length; n++) {
        n < term->length ? acb_get_mag(size, term->coefficients + n)
                         : mag_set(size, term->remainder);
        add_size(error, view, size, growth, power_of(view, term, n), term->log_power,
                 view->log_range);
    }
    return arf_cmpabs_2exp_si(arb_midref(growth), CALM_BITS) < 0 &&
           arf_cmpabs_2exp_si(arb_midref(phase), CALM_BITS) < 0;
}

far_block far_proxy(proxy *out, pool *memory, far_source *from, input_block inputs) {
    arb_ptr values = pool_arb(memory, 4);
    far_view view = {.memory = memory,
                     .K = from->K,
                     .prec = from->bits + GUARD_BITS,
                     .length = (from->bits + GUARD_BITS) / 2,
                     .rate = values,
                     .log_t = values + 1,
                     .log_range = values + 2};
    if (!view_open(&view, from, 0, inputs) && !view_open(&view, from, 1, inputs)) {
        return FAR_BLOCK_UNREACHED;
    }
    const bound width =
        up_mul(interval_most(interval_of_ball(view.rate)), bound_si(inputs.count / 2));
    if (!bound_less(width, bound_2exp(-WIDTH_BITS))) {
        return FAR_BLOCK_TOO_WIDE;
    }
    *out = (proxy){inputs, pool_arb(memory, view.length), view.length, from->bits};
    mag_ptr error = pool_mag(memory, 1);
    bool is_calm = true;
    for (slong i = 0; i < view.terms->term_count; i++) {
        is_calm &= add_term(out->c, error, &view, &view.terms->terms[i]);
    }
    arb_ptr power = values + 3;
    arb_one(power);
    for (slong n = 1; n < view.length; n++) {
        arb_mul(power, power, view.rate, view.prec);
        arb_mul(out->c + n, out->c + n, power, view.prec);
    }
    arb_add_error_mag(out->c, error);
    proxy_trim(out);
    return is_calm ? FAR_BLOCK_CALM : FAR_BLOCK_REMOTE;
}
