/* Arithmetic on Taylor models. Series arithmetic in balls encloses the coefficients; the work here
 * is the bound on the rest. Rule names refer to docs/proof/series-tail.md. */
#include "enclose/model.h"

#include "base/flint_poly.h"
#include "enclose/coefficients.h"

enum { SHORT_BASE_TERMS = 6 }; /* a power of no more terms is found by a recurrence */

/* A model whose coefficients and rest can still be written. */
typedef struct {
    acb_ptr c;
    mag_ptr rest;
    model view;
} open_model;

static open_model open_model_new(model_space *space, slong length, slong known) {
    acb_ptr c = pool_acb(space->memory, length);
    mag_ptr rest = pool_mag(space->memory, 1);
    return (open_model){c, rest, {c, length, known, rest, true}};
}

static model inherit(open_model result, model f, model g) {
    result.view.real = f.real && g.real;
    return result.view;
}

static bool is_constant(model f) {
    return f.length == 1 && mag_is_zero(f.rest);
}

static model polynomial_part(model_space *space, model f) {
    f.rest = pool_mag(space->memory, 1);
    return f;
}

static void count_series_product(model_space *space, slong length, slong other_length) {
    space->products += length * FLINT_MIN(other_length, 32);
}

void model_complain(model_space *space, model_trouble trouble) {
    if (space->trouble == MODEL_FINE) {
        space->trouble = trouble;
    }
}

static model give_up(model_space *space, model_trouble trouble) {
    model_complain(space, trouble);
    return model_si(space, 1);
}

void model_suffix_norms(mag_ptr out, model f, const mag_t radius) {
    mag_t power;
    mag_init(power);
    mag_one(power);
    for (slong n = 0; n < f.length; n++) {
        acb_get_mag(out + n, f.c + n);
        mag_mul(out + n, out + n, power);
        mag_mul(power, power, radius);
    }
    mag_set(out + f.length, f.rest);
    for (slong n = f.length - 1; n >= 0; n--) {
        mag_add(out + n, out + n, out + n + 1);
    }
    mag_clear(power);
}

void model_norm(mag_t out, model f, const mag_t radius) {
    mag_t size;
    mag_init(size);
    mag_zero(out);
    for (slong n = f.length - 1; n >= 0; n--) {
        acb_get_mag(size, f.c + n);
        mag_mul(out, out, radius);
        mag_add(out, out, size);
    }
    mag_add(out, out, f.rest);
    mag_clear(size);
}

static model truncated(model_space *space, model f, slong known) {
    if (f.length > known) {
        mag_ptr suffix = pool_mag(space->memory, f.length + 1);
        model_suffix_norms(suffix, f, space->radius);
        f.rest = suffix + known;
        f.length = known;
    }
    f.known = FLINT_MIN(f.known, known);
    return f;
}

model model_fit(model_space *space, model f) {
    if (mag_is_zero(f.rest)) {
        f.known = FLINT_MAX(f.known, space->terms);
    }
    return truncated(space, f, space->terms);
}

model model_polynomial(model_space *space, acb_srcptr coefficients, slong length) {
    open_model result =
        open_model_new(space, FLINT_MAX(length, 1), FLINT_MAX(length, space->terms));
    _acb_vec_set(result.c, coefficients, length);
    result.view.real = _acb_vec_is_real(coefficients, length);
    return model_fit(space, result.view);
}

model model_constant(model_space *space, const acb_t value) {
    return model_polynomial(space, value, 1);
}

model model_si(model_space *space, slong value) {
    open_model result = open_model_new(space, 1, space->terms);
    acb_set_si(result.c, value);
    return result.view;
}

model model_add(model_space *space, model f, model g) {
    const slong known = FLINT_MIN(f.known, g.known);
    f = truncated(space, f, known);
    g = truncated(space, g, known);
    open_model sum = open_model_new(space, FLINT_MAX(f.length, g.length), known);
    _acb_poly_add(sum.c, f.c, f.length, g.c, g.length, space->prec);
    mag_add(sum.rest, f.rest, g.rest);
    return inherit(sum, f, g);
}

model model_neg(model_space *space, model f) {
    acb_ptr c = pool_acb(space->memory, f.length);
    _acb_vec_neg(c, f.c, f.length);
    f.c = c;
    return f;
}

/* Rule "product": the norm of the terms of f*g from t^known on, where known <= g.known. */
static void product_rest(mag_t out, model_space *space, model f, model g, slong known) {
    mag_ptr suffix = pool_mag(space->memory, g.length + 3);
    mag_ptr power = suffix + g.length + 1;
    mag_ptr size = power + 1;
    model_suffix_norms(suffix, g, space->radius);
    mag_mul(out, f.rest, suffix);
    mag_one(power);
    for (slong n = 0; n < f.length; n++) {
        acb_get_mag(size, f.c + n);
        mag_mul(size, size, power);
        mag_addmul(out, size, suffix + FLINT_MIN(FLINT_MAX(known - n, 0), g.length));
        mag_mul(power, power, space->radius);
    }
}

model model_mul(model_space *space, model f, model g) {
    if (f.length < g.length) {
        return model_mul(space, g, f);
    }
    const slong known = FLINT_MIN(f.known, g.known);
    const slong length = FLINT_MIN(f.length + g.length - 1, known);
    open_model product = open_model_new(space, length, known);
    coefficients_of_product(product.c, f, g, length, space);
    product_rest(product.rest, space, f, g, known);
    count_series_product(space, length, g.length);
    return inherit(product, f, g);
}

/* Room for F(f), which is real if f is. */
static open_model open_image(model_space *space, model f) {
    open_model image = open_model_new(space, is_constant(f) ? 1 : f.known, f.known);
    image.view = inherit(image, f, f);
    count_series_product(space, 2 * image.view.length, f.length);
    return image;
}

/* Rule "inverse": with G the first terms of 1/f and delta = |1 - f*G| < 1, the rest of 1/f is at
 * most |G| * delta/(1 - delta). */
model model_inverse(model_space *space, model f) {
    if (space->trouble != MODEL_FINE || acb_contains_zero(f.c)) {
        return give_up(space, MODEL_VAGUE);
    }
    open_model inverse = open_image(space, f);
    coefficients_of_inverse(inverse.c, f, inverse.view.length, space);
    mag_ptr delta = pool_mag(space->memory, 2);
    mag_ptr size = delta + 1;
    product_rest(delta, space, f, inverse.view, f.known);
    if (mag_cmp_2exp_si(delta, -1) > 0) {
        return give_up(space, MODEL_UNBOUNDED);
    }
    model_norm(size, inverse.view, space->radius);
    mag_geom_series(delta, delta, 1);
    mag_mul(inverse.rest, size, delta);
    return inverse.view;
}

model model_pow_si(model_space *space, model f, slong n) {
    if (n < 0) {
        return model_pow_si(space, model_inverse(space, f), -n);
    }
    if (n <= 1) {
        return n == 0 ? model_si(space, 1) : f;
    }
    const model root = model_pow_si(space, f, n / 2);
    const model square = model_mul(space, root, root);
    return n % 2 == 0 ? square : model_mul(space, square, f);
}

model model_shift(model_space *space, model f, slong n) {
    const slong known = mag_is_zero(f.rest) ? FLINT_MAX(f.known + n, 1) : f.known + n;
    if (known < 1) {
        return give_up(space, MODEL_UNBOUNDED);
    }
    open_model shifted = open_model_new(space, FLINT_MAX(f.length + n, 1), known);
    for (slong i = FLINT_MAX(-n, 0); i < f.length; i++) {
        acb_set(shifted.c + i + n, f.c + i);
    }
    if (n >= 0) {
        mag_pow_ui(shifted.rest, space->radius, (ulong)n);
        mag_mul(shifted.rest, f.rest, shifted.rest);
    } else {
        mag_pow_ui_lower(shifted.rest, space->radius, (ulong)-n);
        mag_div(shifted.rest, f.rest, shifted.rest);
    }
    return model_fit(space, inherit(shifted, f, f));
}

/* Rule "section". */
model model_section(model_space *space, model f, slong order, slong stride) {
    const slong last = (f.length - 1) / order;
    open_model section =
        open_model_new(space, last * stride + 1, (f.known + order - 1) / order * stride);
    for (slong n = 0; n <= last; n++) {
        acb_set(section.c + n * stride, f.c + n * order);
    }
    mag_set(section.rest, f.rest);
    return model_fit(space, inherit(section, f, f));
}

/* t times the derivative of the polynomial part. */
static model theta_polynomial(model_space *space, model f) {
    open_model theta = open_model_new(space, f.length, f.known);
    for (slong n = 1; n < f.length; n++) {
        acb_mul_si(theta.c + n, f.c + n, n, space->prec);
    }
    return inherit(theta, f, f);
}

/* Rule "exponential": the rest of exp(u*f) for any |u| = 1, where the coefficients of `majorant`
 * are at least as large as the first ones of exp(u*f). */
static void exponential_rest(mag_t out, model_space *space, model f, model majorant) {
    mag_ptr slack = pool_mag(space->memory, 3);
    mag_ptr size = slack + 1;
    mag_ptr growth = slack + 2;
    const model theta = theta_polynomial(space, f);
    majorant = polynomial_part(space, majorant);
    model_norm(size, theta, space->radius);
    mag_set_ui_lower(slack, (ulong)f.known);
    mag_sub_lower(slack, slack, size);
    if (mag_is_zero(slack) || mag_cmp_2exp_si(f.rest, 4) > 0) {
        model_complain(space, MODEL_UNBOUNDED);
        return;
    }
    product_rest(growth, space, theta, majorant, f.known);
    model_norm(size, majorant, space->radius);
    mag_div(out, growth, slack);
    mag_add(size, size, out);
    mag_expm1(growth, f.rest);
    mag_addmul(out, size, growth);
}

/* Arb gives no useful ball for the exponential of a huge number. */
static bool exponentiable(model_space *space, model f) {
    mag_ptr size = pool_mag(space->memory, 1);
    acb_get_mag(size, f.c);
    if (mag_cmp_2exp_si(size, 2048) > 0) {
        model_complain(space, MODEL_VAGUE);
    }
    return space->trouble == MODEL_FINE;
}

model model_exp(model_space *space, model f) {
    if (!exponentiable(space, f)) {
        return f;
    }
    open_model image = open_image(space, f);
    _acb_poly_exp_series(image.c, f.c, f.length, image.view.length, space->prec);
    exponential_rest(image.rest, space, f, image.view);
    return image.view;
}

/* From theta s = c * theta f and theta c = -+s * theta f. FLINT 3.1's _acb_poly_sin_cos_series
 * gives only about 53 bits, whatever precision it is asked for. */
static void pair_series(acb_ptr s, acb_ptr c, model_space *space, model f, slong length,
                        bool circular) {
    const model theta = theta_polynomial(space, f);
    const slong prec = space->prec;
    circular ? acb_sin_cos(s, c, f.c, prec) : acb_sinh_cosh(s, c, f.c, prec);
    for (slong n = 1; n < length; n++) {
        const slong count = FLINT_MIN(n, f.length - 1);
        acb_dot(s + n, NULL, 0, theta.c + 1, 1, c + n - 1, -1, count, prec);
        acb_dot(c + n, NULL, circular, theta.c + 1, 1, s + n - 1, -1, count, prec);
        acb_div_si(s + n, s + n, n, prec);
        acb_div_si(c + n, c + n, n, prec);
        space->products += count > 32 ? 2 * count : 0;
    }
}

/* Each of the pair is half a sum of two exponentials, whose coefficients are at most |s| + |c|. */
static void exponential_pair(model *sine, model *cosine, model_space *space, model f,
                             bool circular) {
    if (!exponentiable(space, f)) {
        *sine = *cosine = f;
        return;
    }
    open_model s = open_image(space, f);
    open_model c = open_image(space, f);
    const slong length = s.view.length;
    open_model majorant = open_model_new(space, length, f.known);
    pair_series(s.c, c.c, space, f, length, circular);
    mag_ptr size = pool_mag(space->memory, 1);
    for (slong n = 0; n < length; n++) {
        mag_ptr bound = arb_radref(acb_realref(majorant.c + n));
        acb_get_mag(bound, s.c + n);
        acb_get_mag(size, c.c + n);
        mag_add(bound, bound, size);
    }
    exponential_rest(s.rest, space, f, majorant.view);
    mag_set(c.rest, s.rest);
    *sine = s.view;
    *cosine = c.view;
}

void model_sin_cos(model *sine, model *cosine, model_space *space, model f) {
    exponential_pair(sine, cosine, space, f, true);
}

void model_sinh_cosh(model *sine, model *cosine, model_space *space, model f) {
    exponential_pair(sine, cosine, space, f, false);
}

/* Rule "primitive": theta F(f) = F'(f) * theta f. */
static model continue_primitive(model_space *space, model f, const acb_t value, model slope) {
    if (!acb_is_finite(value)) {
        return give_up(space, MODEL_VAGUE);
    }
    f = truncated(space, f, slope.known);
    const model theta = model_mul(space, theta_polynomial(space, f), slope);
    open_model image = open_model_new(space, is_constant(f) ? 1 : theta.length, theta.known);
    acb_set(image.c, value);
    for (slong n = 1; n < image.view.length; n++) {
        acb_div_si(image.c + n, theta.c + n, n, space->prec);
    }
    mag_ptr size = pool_mag(space->memory, 1);
    model_norm(size, slope, space->radius);
    mag_div_ui(image.rest, theta.rest, (ulong)theta.known);
    mag_addmul(image.rest, size, f.rest);
    image.view = inherit(image, f, slope);
    image.view.real = image.view.real && acb_is_real(value);
    return image.view;
}

model model_primitive(model_space *space, model f, const acb_t value, model slope) {
    return f.real || is_constant(f) ? continue_primitive(space, f, value, slope)
                                    : give_up(space, MODEL_NOT_REAL);
}

/* Rule "branches": over the disc, f must move by less than its distance from the log's cut. */
static void keep_off_cut(model_space *space, model f) {
    mag_ptr suffix = pool_mag(space->memory, f.length + 2);
    mag_ptr distance = suffix + f.length + 1;
    model_suffix_norms(suffix, f, space->radius);
    arb_is_nonnegative(acb_realref(f.c)) ? acb_get_mag_lower(distance, f.c)
                                         : arb_get_mag_lower(distance, acb_imagref(f.c));
    if (mag_is_zero(distance)) {
        model_complain(space, acb_contains_zero(f.c) ? MODEL_VAGUE : MODEL_NOT_REAL);
    } else if (mag_cmp(suffix + 1, distance) >= 0) {
        model_complain(space, MODEL_UNBOUNDED);
    }
}

model model_log(model_space *space, model f) {
    if (!f.real && !is_constant(f)) {
        keep_off_cut(space, f);
    }
    acb_ptr value = pool_acb(space->memory, 1);
    acb_log(value, f.c, space->prec);
    return continue_primitive(space, f, value, model_inverse(space, f));
}

model model_power(model_space *space, model f, const acb_t exponent) {
    const model logarithm = model_log(space, f);
    const model scaled = model_mul(space, logarithm, model_constant(space, exponent));
    if (f.length > SHORT_BASE_TERMS || !exponentiable(space, scaled)) {
        return model_exp(space, scaled);
    }
    open_model image = open_image(space, scaled);
    coefficients_of_power(image.c, f, exponent, scaled.c, image.view.length, space);
    exponential_rest(image.rest, space, scaled, image.view);
    return image.view;
}
