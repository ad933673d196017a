/* The Taylor model of a named function at a function: "Named functions" in
 * docs/proof/series-tail.md. */
#include "base/flint_poly.h"
#include "enclose/function.h"
#include "enclose/named_state.h"
#include "enclose/series_ball.h"
#include "ode/singular.h"

enum {
    STRETCH_BITS = 4, /* stretches end at the powers of 2^STRETCH_BITS */
    GUARD_BITS = 16
};

/* A series in v that is the function at centre + v; what it leaves out starts at v^tail_start, and
 * has a norm of at most `tail` at this radius. */
typedef struct {
    acb_ptr c;
    slong length;
    slong tail_start;
    mag_ptr tail;
    mag_ptr radius;
} outer_series;

/* Whether x is in the stretch, other than at its high end. */
static bool stretch_holds(const stretch *own, const arf_t x) {
    field *K = own->K;
    const size_t mark = field_mark(K);
    const number *at = number_arf(K, x);
    const bool holds = (own->ends[0] == NULL || number_compare(K, own->ends[0], at) <= 0) &&
                       (own->ends[1] == NULL || number_compare(K, at, own->ends[1]) < 0);
    field_release(K, mark, NULL, 0);
    return holds;
}

/* The range about x that one enclosure serves: from 0 to 16, and then on to infinity, or with
 * analytic coefficients to each next power of 16; but never past a singular point. */
static void choose_ends(const number *ends[2], const named_state *f, const arf_t x) {
    field *K = f->home;
    const equation *ode = f->first->basis.op.ode;
    const number *at = number_arf(K, x);
    const int far = arf_sgn(x) >= 0;
    const number *edge = number_si(K, (2 * (slong)far - 1) * (WORD(1) << STRETCH_BITS));
    ends[1 - far] = number_si(K, 0);
    ends[far] = edge;
    while (ends[far] != NULL && field_ok(K) && (number_compare(K, at, ends[far]) >= 0) == far) {
        ends[1 - far] = ends[far];
        ends[far] =
            ode->polynomials != NULL ? NULL : number_mul_si(K, ends[far], WORD(1) << STRETCH_BITS);
    }
    singular_list list = {0};
    singular_points_between(&list, ode, ends[0], ends[1]);
    for (slong i = 0; i < list.count; i++) {
        const number *point = list.points[i].point;
        if (number_compare(K, point, at) > 0) {
            ends[1] = point;
            break;
        }
        ends[0] = point;
    }
    diag_forgive(field_log(K));
}

static const stretch *stretch_about(named_state *f, const arf_t x) {
    for (slong i = 0; i < f->stretch_count; i++) {
        if (f->has_domain || stretch_holds(f->stretches[i], x)) {
            return f->stretches[i];
        }
    }
    const number *ends[2] = {f->domain[0], f->domain[1]};
    if (!f->has_domain) {
        choose_ends(ends, f, x);
    }
    stretch *added = stretch_open(f, f->home, ends);
    *POOL_APPEND(field_pool(f->home), f->stretches, f->stretch_count) = added;
    return added;
}

/* Sets the radius of the expansion, and returns the bits that it needs. A tiny disc gets a wider
 * one, since its model may be asked for terms that are too small to count in its own norm. */
static slong choose_radius(mag_t out, const model_space *space, const mag_t needed,
                           const mag_t reach, const arf_t centre) {
    mag_t least;
    mag_init(least);
    arf_get_mag(least, centre);
    mag_add_ui(least, least, 1);
    mag_inv_lower(least, least);
    mag_min(least, least, reach);
    mag_mul_2exp_si(least, least, -STRETCH_BITS);
    mag_mul_ui(out, needed, 65);
    mag_mul_2exp_si(out, out, -6);
    mag_max(out, out, least);
    mag_clear(least);
    const bool is_formal = mag_cmp_2exp_si(space->radius, -MODEL_FORMAL_BITS) <= 0;
    const slong per_term = STRETCH_BITS + (slong)FLINT_BIT_COUNT((ulong)space->terms);
    return space->prec + GUARD_BITS + (is_formal ? space->terms * per_term : 0);
}

static model_trouble expand_within(expansion *out, model_space *space, const stretch *own,
                                   expansion_request wanted, const mag_t needed,
                                   const arf_t centre) {
    arf_ptr radius = pool_arf(space->memory, 1);
    mag_ptr reach = pool_mag(space->memory, 2);
    mag_ptr chosen = reach + 1;
    if (own->balls == NULL) {
        return MODEL_VAGUE;
    }
    enclosure_renew_budget(own->balls);
    expand_outcome outcome = EXPAND_FAILED;
    if (enclosure_reach(radius, own->balls, wanted.where) == STATUS_OK && !arf_is_zero(radius)) {
        arf_get_mag_lower(reach, radius);
        wanted.bits = choose_radius(chosen, space, needed, reach, centre);
        arf_set_mag(radius, chosen);
        wanted.radius = radius;
        outcome = mag_cmp(chosen, reach) >= 0
                      ? EXPAND_DIVERGES
                      : enclosure_expand_short(out, space->memory, own->balls, &wanted, NULL);
    }
    diag_forgive(field_log(own->K));
    if (outcome == EXPAND_DONE) {
        return MODEL_FINE;
    }
    return outcome == EXPAND_FAILED ? MODEL_VAGUE : MODEL_UNBOUNDED;
}

/* The row times v^offset; `row` is NULL for zero. */
static outer_series series_of_row(model_space *space, const series_part *row, slong offset,
                                  const arf_t radius) {
    const slong length = row != NULL ? FLINT_MAX(offset + row->length, 1) : 1;
    mag_ptr bounds = pool_mag(space->memory, 2);
    const outer_series out = {pool_acb(space->memory, length), length, length, bounds, bounds + 1};
    arf_get_mag(out.radius, radius);
    if (row != NULL) {
        for (slong n = 0; n < row->length; n++) {
            acb_set_arb(out.c + offset + n, row->coefficients + n);
        }
        mag_pow_ui(out.tail, out.radius, (ulong)offset);
        mag_mul(out.tail, out.tail, row->tail);
    }
    arf_get_mag_lower(out.radius, radius);
    return out;
}

/* On a disc that is smaller by the ratio q, n*q^(n - 1) is at most 1/(1 - q). */
static void differentiate(outer_series *f, const mag_t needed, slong prec) {
    mag_t smaller, gap;
    mag_init(smaller);
    mag_init(gap);
    mag_add_lower(smaller, f->radius, needed);
    mag_mul_2exp_si(smaller, smaller, -1);
    mag_sub_lower(gap, f->radius, smaller);
    mag_div(f->tail, f->tail, gap);
    mag_set(f->radius, smaller);
    _acb_poly_derivative(f->c, f->c, f->length, prec);
    acb_zero(f->c + f->length - 1);
    f->tail_start--;
    mag_clear(smaller);
    mag_clear(gap);
}

static bool find_outer(outer_series *out, model_space *space, const named_function *f, slong order,
                       const arf_t centre, const mag_t needed) {
    const named_part *part = named_part_of(f);
    const stretch *own = part != NULL ? part->whole : stretch_about(named_state_of(f), centre);
    const expansion_request wanted = {.where = {part != NULL ? SITE_POINT : SITE_CENTRE, centre},
                                      .derivative = part != NULL ? 0 : order};
    expansion e = {0};
    model_complain(space, expand_within(&e, space, own, wanted, needed, centre));
    if (space->trouble == MODEL_FINE && part == NULL && !e.analytic) {
        model_complain(space, MODEL_VAGUE);
    }
    if (space->trouble != MODEL_FINE) {
        return false;
    }
    slong offset = 0;
    const size_t mark = field_mark(own->K);
    const series_part *row = named_find_row(
        &offset, own->K, &e, part != NULL ? part->how->exponent : number_si(own->K, 0),
        part != NULL ? part->log_power : 0);
    field_release(own->K, mark, NULL, 0);
    *out = series_of_row(space, row, offset, e.radius);
    for (slong k = 0; part != NULL && k < order; k++) {
        differentiate(out, needed, space->prec);
    }
    space->products += 8 * out->length;
    return true;
}

/* The sum of c[n]*(slope*t)^n for n < length. */
static model polynomial_on_line(model_space *space, acb_ptr c, slong length, const acb_t slope) {
    acb_ptr power = pool_acb(space->memory, 1);
    acb_one(power);
    for (slong n = 1; n < length; n++) {
        acb_mul(power, power, slope, space->prec);
        acb_mul(c + n, c + n, power, space->prec);
    }
    return model_polynomial(space, c, length);
}

/* f(v), where v(0) = 0 and `size` bounds the norm of v. */
static model compose(model_space *space, outer_series f, model v, const mag_t size) {
    const slong known = FLINT_MIN(v.known, space->terms);
    acb_ptr c = pool_acb(space->memory, known);
    mag_ptr rest = pool_mag(space->memory, 3);
    mag_ptr error = rest + 1;
    mag_ptr term = rest + 2;
    _acb_vec_set(c, f.c, FLINT_MIN(known, f.length));
    const bool is_real = _acb_vec_is_real(f.c, f.length) && v.real;
    mag_set(error, f.tail);
    for (slong n = 0; n < known; n++) {
        if (n >= f.tail_start) {
            series_ball_widen(c + n, error, is_real);
        }
        mag_div(error, error, f.radius);
    }
    for (slong n = f.length - 1; n >= known; n--) {
        acb_get_mag(term, f.c + n);
        mag_mul(rest, rest, size);
        mag_add(rest, rest, term);
    }
    mag_add(rest, rest, error);
    mag_pow_ui(term, size, (ulong)known);
    mag_mul(rest, rest, term);
    const slong length = mag_is_zero(f.tail) ? FLINT_MIN(known, f.length) : known;
    const bool is_line = v.length == 2 && mag_is_zero(v.rest);
    const model start = is_line ? polynomial_on_line(space, c, length, v.c + 1)
                                : function_polynomial_at(space, c, length, v);
    return model_add(space, start, (model){pool_acb(space->memory, 1), 1, known, rest, is_real});
}

model named_model(model_space *space, const named_function *f, slong order, model argument) {
    if (!acb_is_finite(argument.c)) {
        model_complain(space, MODEL_VAGUE);
    } else if (!argument.real && !f->is_entire && named_part_of(f) == NULL) {
        model_complain(space, MODEL_NOT_REAL);
    }
    arf_ptr centre = pool_arf(space->memory, 1);
    if (named_part_of(f) == NULL && !arb_contains_zero(acb_realref(argument.c))) {
        arf_set(centre, arb_midref(acb_realref(argument.c)));
    }
    acb_ptr change = pool_acb(space->memory, argument.length + 1);
    acb_ptr offset = change + argument.length;
    _acb_vec_set(change, argument.c, argument.length);
    acb_swap(offset, change);
    arb_sub_arf(acb_realref(offset), acb_realref(offset), centre, space->prec);
    argument.c = change;

    mag_ptr size = pool_mag(space->memory, 3);
    mag_ptr distance = size + 1;
    mag_ptr needed = size + 2;
    model_norm(size, argument, space->radius);
    acb_get_mag(distance, offset);
    mag_add(needed, size, distance);
    outer_series outer;
    if (space->trouble != MODEL_FINE || !find_outer(&outer, space, f, order, centre, needed)) {
        return argument;
    }
    if (!acb_is_zero(offset)) {
        _acb_poly_taylor_shift(outer.c, offset, outer.length, space->prec);
        space->products += outer.length * FLINT_MIN(outer.length, 256) / 2;
        outer.tail_start = 0;
        mag_sub_lower(outer.radius, outer.radius, distance);
    }
    if (mag_is_zero(outer.radius) || mag_cmp(size, outer.radius) > 0) {
        model_complain(space, MODEL_UNBOUNDED);
        return argument;
    }
    return compose(space, outer, argument, size);
}
