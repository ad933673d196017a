/* Makes, shifts and bounds the polynomials of blocks. */
#include "plan/rounded/proxy.h"

enum {
    REACH_BITS = 2,        /* a block's radius is at most 2^-this of the radius of convergence */
    NEGLIGIBLE_BITS = 200, /* values below 2^-this need no relative accuracy */
    GUARD_BITS = 30
};

static void term_size(mag_t out, const proxy *self, mag_srcptr size, slong n) {
    mag_set_ui(out, (ulong)self->inputs.count / 2);
    mag_pow_ui(out, out, (ulong)n);
    mag_mul(out, out, size);
}

static void sum_sizes(mag_t out, const proxy *self, slong from, bool of_radii) {
    mag_t size, half;
    mag_init(size);
    mag_init(half);
    mag_set_ui(half, (ulong)self->inputs.count / 2);
    mag_zero(out);
    for (slong n = self->length - 1; n >= from; n--) {
        of_radii ? mag_set(size, arb_radref(self->c + n)) : arb_get_mag(size, self->c + n);
        mag_addmul(size, out, half);
        mag_swap(out, size);
    }
    mag_pow_ui(half, half, (ulong)from);
    mag_mul(out, out, half);
    mag_clear(size);
    mag_clear(half);
}

void proxy_norm(mag_t out, const proxy *self, slong from) {
    sum_sizes(out, self, from, false);
}

void proxy_noise(mag_t out, const proxy *self) {
    sum_sizes(out, self, 0, true);
}

bool proxy_is_tight(const proxy *self, slong bits) {
    mag_t noise, norm;
    mag_init(noise);
    mag_init(norm);
    proxy_noise(noise, self);
    proxy_norm(norm, self, 0);
    mag_mul_2exp_si(norm, norm, -bits);
    const bool is_tight = mag_is_finite(norm) && (mag_cmp(noise, norm) <= 0 ||
                                                  mag_cmp_2exp_si(noise, -NEGLIGIBLE_BITS) < 0);
    mag_clear(noise);
    mag_clear(norm);
    return is_tight;
}

void proxy_trim(proxy *self) {
    mag_t small, size, term;
    mag_init(small);
    mag_init(size);
    mag_init(term);
    proxy_norm(small, self, 0);
    mag_mul_2exp_si(small, small, -self->bits);
    for (; self->length > 1; self->length--) {
        arb_get_mag(size, self->c + self->length - 1);
        term_size(term, self, size, self->length - 1);
        if (mag_cmp(term, small) > 0) {
            break;
        }
        arb_add_error_mag(self->c, term);
    }
    mag_clear(small);
    mag_clear(size);
    mag_clear(term);
}

/* The expansion is in x less the centre, and starts with some whole power of that. */
static bool take_series(proxy *out, pool *memory, const expansion *series) {
    const series_part *part = series->parts;
    slong lowest = 0;
    if (series->part_count == 0) {
        out->c = pool_arb(memory, out->length = 1);
        return true;
    }
    if (!series->analytic || !number_get_si(&lowest, part->exponent)) {
        return false;
    }
    const slong scale = bound_exponent(block_spacing(out->inputs)) - 1;
    out->length = FLINT_MAX(lowest + part->length, 1);
    out->c = pool_arb(memory, out->length);
    for (slong n = 0; n < part->length; n++) {
        arb_mul_2exp_si(out->c + lowest + n, part->coefficients + n, (lowest + n) * scale);
    }
    mag_ptr tail = pool_mag(memory, 1);
    arf_get_mag(tail, series->radius);
    mag_pow_ui(tail, tail, (ulong)lowest);
    mag_mul(tail, tail, part->tail);
    arb_add_error_mag(out->c, tail);
    proxy_trim(out);
    return true;
}

bool proxy_from_series(proxy *out, pool *memory, enclosure *y, field *K, slong derivative,
                       input_block inputs, slong bits) {
    const bound radius = up_mul(block_spacing(inputs), bound_si(inputs.count / 2));
    const expansion_request asked = {
        {SITE_CENTRE, bound_keep(memory, float_at(block_centre(inputs)))},
        bound_keep(memory, radius),
        derivative,
        bits};
    arf_ptr reach = pool_arf(memory, 1);
    mag_ptr least_norm = pool_mag(memory, 1);
    mag_set_ui_2exp_si(least_norm, 1, -NEGLIGIBLE_BITS);
    expansion series;
    enclosure_renew_budget(y);
    const bool is_expanded =
        enclosure_reach(reach, y, asked.where) == STATUS_OK &&
        !bound_less(bound_of(reach, ARF_RND_DOWN), bound_scale(radius, REACH_BITS)) &&
        enclosure_expand_short(&series, memory, y, &asked, least_norm) == EXPAND_DONE;
    diag_forgive(field_log(K));
    *out = (proxy){.inputs = inputs, .bits = bits};
    return is_expanded && take_series(out, memory, &series) && out->length <= 2 * bits / 3 &&
           proxy_is_tight(out, 2 * bits / 3);
}

proxy proxy_restrict(pool *memory, const proxy *whole, input_block inputs) {
    proxy part = {inputs, pool_arb(memory, whole->length), whole->length, whole->bits};
    const slong shift = block_centre(inputs) - block_centre(whole->inputs);
    _arb_vec_set(part.c, whole->c, whole->length);
    for (slong done = 0; done + 1 < part.length && shift != 0; done++) {
        for (slong n = part.length - 2; n >= done; n--) {
            arb_addmul_si(part.c + n, part.c + n + 1, shift, part.bits + GUARD_BITS);
        }
    }
    proxy_trim(&part);
    return part;
}

void proxy_value(arb_t out, const proxy *self, slong rank) {
    arb_zero(out);
    for (slong n = self->length - 1; n >= 0; n--) {
        arb_mul_si(out, out, rank - block_centre(self->inputs), self->bits + GUARD_BITS);
        arb_add(out, out, self->c + n, self->bits + GUARD_BITS);
    }
}

void proxy_range(arb_t out, const proxy *self) {
    mag_t swing;
    mag_init(swing);
    proxy_norm(swing, self, 1);
    arb_set(out, self->c);
    arb_add_error_mag(out, swing);
    mag_clear(swing);
}

bool proxy_is_flat(const proxy *self) {
    arb_t values;
    arb_init(values);
    proxy_range(values, self);
    const bool is_flat = ties_are_absent(values);
    arb_clear(values);
    return is_flat;
}
