/* Expansions of a formula about a centre or an exact point. Terms and precision rise until they are
 * as accurate as asked. */
#include "base/flint_poly.h"
#include "enclose/accuracy.h"
#include "enclose/ball.h"
#include "formula/composed.h"
#include "formula/disc.h"

enum {
    GUARD_BITS = 24,
    MOST_EXTRA_BITS = 4096,
    SHORT_TERMS = 160, /* and a quarter of the bits, for a disc that can shrink */
    LONG_TERMS = 2000,
    EXTRA_TERMS = 3
};

typedef struct {
    composed *y;
    const expansion_request *wanted;
    const graph_node *n;
    mag_srcptr radius;
    mag_srcptr least_norm;
    special_point *point; /* the site, or the point whose series is moved to it; or NULL */
    slong most_terms;
    effort how;
} expansion_job;

/* Every stride-th coefficient of f from `first` on, as a part. */
static series_part part_of(pool *memory, model f, slong first, slong stride, const mag_t radius) {
    const slong count = mag_is_zero(f.rest) ? f.length : f.known;
    series_part out = {.length = FLINT_MAX((count - first + stride - 1) / stride, 1),
                       .tail = pool_mag(memory, 1)};
    out.coefficients = pool_arb(memory, out.length);
    for (slong n = 0; first + n * stride < f.length; n++) {
        arb_set(out.coefficients + n, acb_realref(f.c + first + n * stride));
    }
    mag_pow_ui_lower(out.tail, radius, (ulong)first);
    mag_div(out.tail, f.rest, out.tail);
    if (first >= count) {
        arb_add_error_mag(out.coefficients, out.tail);
    }
    return out;
}

static void set_one_part(expansion *out, pool *memory, const expansion_job *job, model f) {
    out->parts = POOL_NEW(memory, series_part, 1);
    out->parts[0] = part_of(memory, f, 0, 1, job->radius);
    out->parts[0].exponent = number_si(job->y->K, 0);
    out->part_count = 1;
}

/* The proof for the piece about an exact zero needs a model of an analytic function. */
static bool must_be_analytic(const expansion_job *job, pool *scratch) {
    if (!job->y->vanishes_at_point) {
        return false;
    }
    arb_ptr gap = pool_arb(scratch, 1);
    spot_offset(gap, job->y->K, (spot){NULL, job->wanted->where.centre}, spot_of(job->y->point->x),
                MAG_BITS);
    arb_add_error_mag(gap, job->radius);
    return arb_contains_zero(gap);
}

static model_trouble try_disc(expansion *out, pool *memory, pool *scratch,
                              const expansion_job *job) {
    arb_ptr centre = pool_arb(scratch, 1);
    arf_ptr least = pool_arf(scratch, 1);
    arb_set_arf(centre, job->wanted->where.centre);
    effort how = job->how;
    how.series_bits = must_be_analytic(job, scratch) ? 0 : how.series_bits;
    slong negligible = NO_FLOOR;
    if (job->least_norm != NULL) {
        arf_set_mag(least, job->least_norm);
        negligible = arf_abs_bound_lt_2exp_si(least) - job->wanted->bits - GUARD_BITS;
    }
    disc d;
    disc_open(&d, scratch, job->y->domain.g, centre, job->radius, how);
    const model f = disc_model(&d, job->n, negligible);
    if (disc_close(&d)) {
        set_one_part(out, memory, job, f);
    }
    return d.space.trouble;
}

/* Turns a series in -t into one in t. */
static model mirrored(pool *memory, model f, slong order) {
    acb_ptr c = pool_acb(memory, f.length);
    for (slong n = 0; n < f.length; n++) {
        ((n + order) % 2 == 0 ? acb_set : acb_neg)(c + n, f.c + n);
    }
    f.c = c;
    return f;
}

/* Rule "moved series": s^order * f(s), on a disc that lies within f's, about s = offset. */
static model moved(model_space *space, model f, slong order, const arb_t offset) {
    const slong length = order + f.length;
    acb_ptr c = pool_acb(space->memory, length + 1);
    mag_ptr error = pool_mag(space->memory, 2);
    mag_ptr rest = error + 1;
    _acb_vec_set(c + order, f.c, f.length);
    acb_set_arb(c + length, offset);
    _acb_poly_taylor_shift(c, c + length, length, space->prec);
    arb_get_mag(rest, offset);
    mag_add(rest, rest, space->radius);
    mag_pow_ui(rest, rest, (ulong)order);
    mag_mul(rest, rest, f.rest);
    mag_set(error, rest);
    for (slong n = 0; n < length; n++) {
        arb_add_error_mag(acb_realref(c + n), error);
        mag_div(error, error, space->radius);
    }
    return (model){c, length, length, rest, true};
}

static model_trouble trouble_of(trans_outcome outcome) {
    return outcome == TRANS_DONE       ? MODEL_FINE
           : outcome == TRANS_TOO_WIDE ? MODEL_UNBOUNDED
                                       : MODEL_NOT_REAL;
}

static model_trouble try_moved(expansion *out, pool *memory, pool *scratch,
                               const expansion_job *job) {
    composed *y = job->y;
    view *side = composed_view(y, job->point);
    arb_ptr offset = pool_arb(scratch, 1);
    mag_ptr extent = pool_mag(scratch, 1);
    spot_offset(offset, y->K, (spot){NULL, job->wanted->where.centre}, spot_of(job->point->x),
                job->how.prec);
    arb_get_mag(extent, offset);
    mag_add(extent, extent, job->radius);
    viewed found;
    const trans_outcome outcome = view_expand(&found, scratch, side, job->n, extent, job->how, 0);
    if (outcome != TRANS_DONE || !viewed_is_analytic(&found)) {
        return outcome == TRANS_DONE ? MODEL_NOT_REAL : trouble_of(outcome);
    }
    out->part_count = 0;
    if (found.sum.count > 0) {
        slong order = 0;
        number_get_si(&order, found.sum.terms->scale.exponent);
        model f = found.sum.terms->amplitude;
        f = side->direction < 0 ? mirrored(scratch, f, order) : f;
        model_space space = {scratch, job->radius, 0, job->how.prec, MODEL_FINE, 0};
        set_one_part(out, memory, job, moved(&space, f, order, offset));
    }
    return MODEL_FINE;
}

/* Takes exact zeros off the front; false if that leaves nothing. */
static bool strip_part(series_part *part, field *K, const mag_t radius) {
    while (part->length > 1 && arb_is_zero(part->coefficients)) {
        part->coefficients++;
        part->length--;
        part->exponent = number_add_si(K, part->exponent, 1);
        part->exact += part->exact_count > 0;
        part->exact_count -= part->exact_count > 0;
        mag_div(part->tail, part->tail, radius);
    }
    return !arb_is_zero(part->coefficients) || !mag_is_zero(part->tail);
}

static void insert_part(expansion *out, field *K, series_part added) {
    series_part *slot = &out->parts[out->part_count++];
    for (; slot > out->parts; slot--) {
        const int order = number_compare(K, slot[-1].exponent, added.exponent);
        if (order < 0 || (order == 0 && slot[-1].log_power > added.log_power)) {
            break;
        }
        *slot = slot[-1];
    }
    *slot = added;
}

/* An amplitude in s gives a part for each remainder of its powers by the ramification. */
static void add_parts(expansion *out, pool *memory, const viewed *found, const trans_term *term,
                      bool is_mirrored) {
    field *K = found->space.K;
    const slong q = found->space.ramification;
    slong order = 0;
    number_get_si(&order, term->scale.exponent);
    const model f = is_mirrored ? mirrored(memory, term->amplitude, order) : term->amplitude;
    for (slong first = 0; first < q; first++) {
        series_part part = part_of(memory, f, first, q, found->space.space.radius);
        part.exponent = number_add(K, term->scale.exponent, number_ratio(K, first, q));
        part.log_power = term->scale.log_power;
        const number **exact = POOL_NEW(memory, const number *, term->exact_count + 1);
        for (slong k = first; k < term->exact_count && part.exact_count < part.length; k += q) {
            const number *c = poly_coefficient(K, term->exact, k);
            if (number_is_plainly_zero(c)) {
                arb_zero(part.coefficients + part.exact_count);
            }
            exact[part.exact_count++] = is_mirrored && (k + order) % 2 != 0 ? number_neg(K, c) : c;
        }
        part.exact = exact;
        if (strip_part(&part, K, found->space.radius)) {
            insert_part(out, K, part);
        }
    }
}

/* About 0, the series of an even or odd function has every other term. */
static void clear_by_symmetry(const expansion *e, const expansion_job *job) {
    composed *y = job->y;
    if (e->analytic && e->part_count == 1 && job->point->is_two_sided &&
        number_is_plainly_zero(e->centre) && expr_parity(y->K, y->tree) != PARITY_NONE) {
        slong order = 0;
        number_get_si(&order, e->parts->exponent);
        order += job->wanted->derivative + (expr_parity(y->K, y->tree) == PARITY_ODD);
        for (slong n = 1 - order % 2; n < e->parts->length; n += 2) {
            arb_zero(e->parts->coefficients + n);
        }
    }
}

static model_trouble try_point(expansion *out, pool *memory, pool *scratch,
                               const expansion_job *job) {
    composed *y = job->y;
    view *side = composed_view(y, job->point);
    viewed found;
    const trans_outcome outcome =
        view_expand(&found, scratch, side, job->n, job->radius, job->how, 0);
    if (outcome != TRANS_DONE || !viewed_is_regular(&found)) {
        return outcome == TRANS_DONE ? MODEL_NOT_REAL : trouble_of(outcome);
    }
    out->analytic = composed_is_analytic_at(y, job->point);
    if (out->analytic && !viewed_is_analytic(&found)) {
        return MODEL_NOT_REAL;
    }
    out->direction = out->analytic ? 1 : side->direction;
    out->parts = POOL_NEW(memory, series_part, found.sum.count * found.space.ramification + 1);
    out->part_count = 0;
    for (slong i = 0; i < found.sum.count; i++) {
        add_parts(out, memory, &found, &found.sum.terms[i], out->direction != side->direction);
    }
    clear_by_symmetry(out, job);
    return MODEL_FINE;
}

/* The bits by which the worst part's radii and tail are too large. Radii that a moved or bounded
 * series has from its tail count as tail. */
typedef struct {
    slong radii;
    slong tail;
} shortfall;

static slong bits_over(const mag_t found, const mag_t limit) {
    return mag_cmp(found, limit) <= 0 ? 0 : ball_bits_below(limit, found) + 1;
}

static shortfall shortfall_of(const expansion *e, const expansion_job *job, pool *scratch) {
    shortfall worst = {0, 0};
    for (const series_part *part = e->parts; part < e->parts + e->part_count; part++) {
        mag_ptr norm = pool_mag(scratch, 3);
        mag_ptr radii = norm + 1, size = norm + 2;
        for (slong n = part->length - 1; n >= 0; n--) {
            arb_get_mag_lower(size, part->coefficients + n);
            mag_mul_lower(norm, norm, job->radius);
            mag_add_lower(norm, norm, size);
            mag_mul(radii, radii, job->radius);
            mag_add(radii, radii, arb_radref(part->coefficients + n));
        }
        const bool is_hidden = mag_is_zero(norm);
        mag_mul_ui(size, part->tail, 2 * (ulong)part->length);
        const bool is_from_tail = mag_cmp(radii, size) <= 0;
        if (job->least_norm != NULL) {
            mag_max(norm, norm, job->least_norm);
        }
        mag_mul_2exp_si(norm, norm, -job->wanted->bits - 2);
        if (is_from_tail) {
            worst.tail = FLINT_MAX(worst.tail, bits_over(radii, norm));
        } else if (is_hidden) {
            worst.radii = FLINT_MAX(worst.radii, job->how.prec);
            mag_mul_2exp_si(norm, radii, -GUARD_BITS);
        } else {
            worst.radii = FLINT_MAX(worst.radii, bits_over(radii, norm));
        }
        worst.tail = FLINT_MAX(worst.tail, bits_over(part->tail, norm));
    }
    return worst;
}

/* False when the limits are reached. */
static bool try_harder(expansion_job *job, shortfall missing) {
    effort *how = &job->how;
    const slong bits = job->wanted->bits;
    if (missing.tail > 0 && how->terms >= job->most_terms) {
        return false;
    }
    if (missing.tail > 0) {
        const slong more = missing.tail < bits / 2
                               ? how->terms * missing.tail / FLINT_MAX(bits - missing.tail, 1)
                               : how->terms;
        how->terms = FLINT_MIN(how->terms + more + EXTRA_TERMS, job->most_terms);
    }
    if (missing.radii > 0 || missing.tail == 0) {
        const slong more = FLINT_MIN(missing.radii, 2 * how->prec) + GUARD_BITS;
        how->series_bits += how->prec > bits + 4 * (slong)GUARD_BITS + job->y->lost_bits
                                ? more
                                : FLINT_MIN(more, 2 * (slong)GUARD_BITS);
        how->prec += more;
    }
    return how->prec <= 2 * bits + MOST_EXTRA_BITS;
}

static expand_outcome refuse_series(const expansion_job *job, const expansion *e, const mag_t reach,
                                    model_trouble trouble) {
    field *K = job->y->K;
    const char *centre = spot_text(K, spot_of(e->centre));
    if (trouble == MODEL_UNBOUNDED && mag_cmp(job->radius, reach) >= 0) {
        diag_fail(field_log(K), STATUS_CANNOT,
                  "the formula's series about %s is not shown to converge over the domain", centre);
        diag_remedy(field_log(K), "shorten the domain, or leave `method` out to use pieces");
        return EXPAND_DIVERGES;
    }
    diag_fail(field_log(K), STATUS_CANNOT,
              "the formula has no series about %s within the limits on terms and precision",
              centre);
    return EXPAND_TOO_LONG;
}

/* A series gains about log2(reach/radius) bits with each term. */
static slong first_terms(const expansion_job *job, const mag_t reach) {
    mag_t power, wide;
    mag_init(power);
    mag_init(wide);
    mag_pow_ui(power, job->radius, 4);
    mag_pow_ui_lower(wide, reach, 4);
    const slong quarters = FLINT_MAX(ball_bits_below(power, wide), 4);
    mag_clear(power);
    mag_clear(wide);
    return FLINT_MIN(4 * (job->wanted->bits + GUARD_BITS / 2) / quarters + EXTRA_TERMS,
                     job->most_terms / 2);
}

static expand_outcome run(expansion *out, pool *memory, expansion_job *job, const mag_t reach) {
    const bool is_centre = job->wanted->where.kind == SITE_CENTRE;
    model_trouble trouble = MODEL_FINE;
    accuracy found = ACCURACY_SHORT;
    for (bool goes_on = true; goes_on && field_ok(job->y->K);) {
        pool scratch;
        pool_init(&scratch);
        trouble = (!is_centre           ? try_point
                   : job->point != NULL ? try_moved
                                        : try_disc)(out, memory, &scratch, job);
        shortfall missing = {trouble == MODEL_VAGUE ? job->how.prec : 0,
                             trouble == MODEL_UNBOUNDED ? job->wanted->bits : 0};
        found = ACCURACY_SHORT;
        if (trouble == MODEL_FINE) {
            found = expansion_accuracy(out, job->wanted->bits, job->least_norm);
            missing = found != ACCURACY_MET ? shortfall_of(out, job, &scratch) : missing;
        }
        pool_clear(&scratch);
        goes_on = found != ACCURACY_MET && trouble != MODEL_NOT_REAL && try_harder(job, missing);
    }
    if (!field_ok(job->y->K)) {
        return EXPAND_FAILED;
    }
    return found != ACCURACY_SHORT ? EXPAND_DONE : refuse_series(job, out, reach, trouble);
}

static expand_outcome expand(expansion *out, pool *memory, expansion_job job) {
    composed *y = job.y;
    const expansion_request *wanted = job.wanted;
    const bool is_centre = wanted->where.kind == SITE_CENTRE;
    arf_ptr radius = pool_arf(memory, 2);
    mag_ptr sizes = pool_mag(memory, 2);
    mag_ptr reach = sizes + 1;
    if (composed_reach(radius + 1, &y->base, wanted->where) != STATUS_OK) {
        return EXPAND_FAILED;
    }
    arf_set(radius, wanted->radius);
    arf_get_mag(sizes, radius);
    arf_get_mag_lower(reach, radius + 1);
    job.radius = sizes;
    job.n = graph_derivative(y->domain.g, y->domain.root, wanted->derivative);
    job.point = is_centre ? composed_point_near(pool_arb(memory, 1), y, wanted->where.centre, sizes,
                                                MAG_BITS)
                          : composed_site(y, wanted->where);
    const slong least_prec = wanted->bits + GUARD_BITS;
    job.how =
        (effort){first_terms(&job, reach), least_prec + (is_centre ? y->lost_bits : 0), least_prec};
    *out = (expansion){.centre = is_centre ? number_arf(y->K, wanted->where.centre) : job.point->x,
                       .direction = 1,
                       .analytic = true,
                       .radius = radius};
    const expand_outcome outcome = run(out, memory, &job, reach);
    if (outcome == EXPAND_DONE && is_centre) {
        y->lost_bits = (job.how.prec - least_prec) * 15 / 16;
    } else if (outcome == EXPAND_DONE && job.point == y->point && out->part_count > 0) {
        y->vanishes_at_point = y->vanishes_at_point || number_sign(y->K, out->parts->exponent) > 0;
    }
    return outcome;
}

expand_outcome composed_expand(expansion *out, pool *memory, enclosure *self,
                               const expansion_request *wanted) {
    return expand(out, memory,
                  (expansion_job){composed_of(self), wanted, .most_terms = LONG_TERMS});
}

expand_outcome composed_expand_short(expansion *out, pool *memory, enclosure *self,
                                     const expansion_request *wanted, mag_srcptr least_norm) {
    return expand(out, memory,
                  (expansion_job){composed_of(self), wanted, .least_norm = least_norm,
                                  .most_terms = SHORT_TERMS + wanted->bits / 4});
}
