/* Expands the determinant of T by minors. Row k is multiplied by s^(k*D), which makes each entry a
 * polynomial. */
#include "enclose/gauge.h"

#include "base/flint_poly.h"
#include "enclose/model.h"

enum { ENTRY_BITS = 20 }; /* to which T is summed, beyond those that its large terms cancel */

typedef struct {
    acb_ptr c;
    slong length;
} ball_polynomial;

typedef struct {
    pool *scratch;
    irregular_point *at;
    mag_srcptr radius;
    slong order;
    slong valuation; /* of the determinant */
    slong prec;
    slong *lengths;           /* of the columns, each in its own variable */
    ball_polynomial *entries; /* row by row */
} matrix_work;

static void polynomial_size(mag_t out, acb_srcptr c, slong length, const mag_t radius) {
    mag_t none;
    mag_init(none);
    model_norm(out, (model){c, length, length, none, false}, radius);
    mag_clear(none);
}

/* Enough terms to leave the determinant's first term as it is, and to make the coupling bounded. */
static bool cut_columns(matrix_work *work, slong response_order, slong bits) {
    irregular_point *at = work->at;
    bool fine = true;
    for (slong first = 0; first < work->order && fine;) {
        const irregular_block *block = at->series[first].block;
        cut_range range = {block, first, first + block->basis->count, WORD_MIN, WORD_MAX / 2};
        const slong least =
            FLINT_MAX(work->valuation, block->stride * block->valuation - response_order);
        for (slong j = range.first; j < range.last; j++) {
            const irregular_series *f = &at->series[j];
            const slong length = FLINT_MAX(least / block->stride + 1, f->exact.start.length);
            range.least = FLINT_MAX(range.least, f->whole + length);
        }
        slong gain = 0;
        const slong cut = irregular_choose_cut(&gain, at, range, work->radius, bits);
        for (; first < range.last && fine; first++) {
            work->lengths[first] = cut - at->series[first].whole + irregular_window(block);
            fine = gain > 0 &&
                   irregular_extend(at, &at->series[first], work->lengths[first], work->prec);
        }
    }
    return fine;
}

/* By how many bits, summed over the columns, the terms outgrow the first. So many may cancel in the
 * determinant. */
static slong cancelled_bits(const matrix_work *work) {
    mag_ptr sum = pool_mag(work->scratch, 2);
    mag_ptr step = sum + 1;
    slong bits = 0;
    for (slong j = 0; j < work->order; j++) {
        const irregular_series *f = &work->at->series[j];
        mag_pow_ui(step, work->radius, (ulong)f->block->stride);
        mag_zero(sum);
        for (slong n = work->lengths[j] - 1; n >= 0; n--) {
            mag_mul(sum, sum, step);
            mag_add(sum, sum, f->sizes + n);
        }
        bits += ball_bits_below(f->sizes, sum);
    }
    return bits;
}

static void fill_column(gauge_transformation *out, matrix_work *work, slong j) {
    const irregular_point *at = work->at;
    const irregular_series *f = &at->series[j];
    mag_ptr power = pool_mag(work->scratch, 1);
    factored_series row =
        irregular_spread(work->scratch, at->eq->K, f, work->lengths[j], work->radius, work->prec);
    for (slong k = 0; k < work->order; k++) {
        row = k > 0 ? factored_theta(work->scratch, at->eq->K, row, work->prec) : row;
        const slong shift = k * (at->degree - f->block->degree);
        ball_polynomial *entry = &work->entries[k * work->order + j];
        entry->length = shift + row.balls.length;
        entry->c = pool_acb(work->scratch, entry->length);
        _acb_vec_set(entry->c + shift, row.balls.c[0], row.balls.length);
        mag_ptr size = out->entries + k * work->order + j;
        polynomial_size(size, entry->c, entry->length, work->radius);
        ball_power(power, work->radius, -k * at->degree);
        mag_mul(size, size, power);
    }
}

/* The determinant of the first rows and of a set of columns, from the smaller ones. */
static ball_polynomial expand_minor(const matrix_work *work, const ball_polynomial *minors,
                                    ulong columns) {
    slong row = -1;
    for (slong j = 0; j < work->order; j++) {
        row += (slong)((columns >> (ulong)j) & 1U);
    }
    acb_poly_t sum, product;
    acb_poly_init(sum);
    acb_poly_init(product);
    for (slong j = 0; j < work->order; j++) {
        const ulong bit = UWORD(1) << (ulong)j;
        if ((columns & bit) != 0) {
            const ball_polynomial a = work->entries[row * work->order + j];
            const ball_polynomial b = minors[columns ^ bit];
            const acb_poly_struct factors[] = {{.coeffs = a.c, .length = a.length, .alloc = 0},
                                               {.coeffs = b.c, .length = b.length, .alloc = 0}};
            acb_poly_mul(product, &factors[0], &factors[1], work->prec);
            acb_poly_sub(sum, product, sum, work->prec);
            problem_charge(work->at->eq, a.length * b.length / 4, work->prec);
        }
    }
    ball_polynomial minor = {.length = FLINT_MAX(sum->length, 1)};
    minor.c = pool_acb(work->scratch, minor.length);
    _acb_vec_set(minor.c, sum->coeffs, sum->length);
    acb_poly_clear(product);
    acb_poly_clear(sum);
    return minor;
}

/* Cramer's rule. The determinant's terms below its valuation are known to be 0. */
static bool bound_response(gauge_transformation *out, const matrix_work *work) {
    const ulong all = (UWORD(1) << (ulong)work->order) - 1;
    ball_polynomial *minors = POOL_NEW(work->scratch, ball_polynomial, all + 1);
    minors[0] = (ball_polynomial){pool_acb(work->scratch, 1), 1};
    acb_one(minors[0].c);
    for (ulong columns = 1; columns <= all && field_ok(work->at->eq->K); columns++) {
        minors[columns] = expand_minor(work, minors, columns);
    }
    const ball_polynomial whole = minors[all];
    if (whole.length <= work->valuation) {
        return false;
    }
    mag_ptr least = pool_mag(work->scratch, 2);
    mag_ptr other = least + 1;
    acb_get_mag_lower(least, whole.c + work->valuation);
    polynomial_size(other, whole.c + work->valuation + 1, whole.length - work->valuation - 1,
                    work->radius);
    mag_mul(other, other, work->radius);
    mag_sub_lower(least, least, other);
    ball_power(other, work->radius, out->response_order);
    mag_div(other, other, least);
    for (slong i = 0; i < work->order; i++) {
        const ball_polynomial cofactor = minors[all ^ (UWORD(1) << (ulong)i)];
        polynomial_size(out->response + i, cofactor.c, cofactor.length, work->radius);
        mag_mul(out->response + i, out->response + i, other);
    }
    return !mag_is_zero(least);
}

/* The derivative of column j by log(s) is a combination of the columns of its class. */
static void couple_logs(gauge_transformation *out, const matrix_work *work, slong first, slong j) {
    const irregular_series *f = &work->at->series[j];
    const monomial *monomials = f->block->basis->monomials;
    const monomial *own = &monomials[j - first];
    mag_ptr size = pool_mag(work->scratch, 2);
    for (slong i = 0; i < f->block->basis->count; i++) {
        const slong n = monomials[i].offset - own->offset;
        const slong k = monomials[i].log_power + 1;
        if (monomials[i].class_index == own->class_index && n >= 0 && k < f->terms.logs) {
            acb_get_mag(size, f->terms.c[k] + n);
            mag_mul_ui(size, size, (ulong)(k * f->block->stride));
            ball_power(size + 1, work->radius, n * f->block->stride);
            mag_addmul(out->coupling + (first + i) * work->order + j, size, size + 1);
        }
    }
}

static bool bound_coupling(gauge_transformation *out, const matrix_work *work) {
    irregular_point *at = work->at;
    for (slong j = 0, first = 0; j < work->order; j++) {
        const residual_request wanted = {&at->series[j], work->lengths[j], work->radius, 0, false};
        residual_bound left;
        if (!irregular_residual(&left, work->scratch, at, &wanted)) {
            return false;
        }
        for (slong i = 0; i < work->order && !wanted.f->exact.ends; i++) {
            mag_mul(out->coupling + i * work->order + j, out->response + i, left.size);
        }
        first = at->series[j].block == at->series[first].block ? first : j;
        couple_logs(out, work, first, j);
    }
    return true;
}

bool gauge_transformation_bound(gauge_transformation *out, pool *memory, irregular_point *at,
                                const mag_t radius) {
    const slong order = at->eq->order;
    pool scratch;
    pool_init(&scratch);
    matrix_work work = {.scratch = &scratch,
                        .at = at,
                        .radius = radius,
                        .order = order,
                        .valuation = at->degree * order * (order - 1) / 2 - at->separation,
                        .prec = 96,
                        .lengths = POOL_NEW(&scratch, slong, order),
                        .entries = POOL_NEW(&scratch, ball_polynomial, order * order)};
    *out = (gauge_transformation){.entries = pool_mag(memory, order * order),
                                  .response = pool_mag(memory, order),
                                  .response_order = at->degree * (order - 1) - work.valuation,
                                  .coupling = pool_mag(memory, order * order)};
    bool fine =
        order <= IRREGULAR_ORDER_LIMIT && cut_columns(&work, out->response_order, ENTRY_BITS);
    const slong cancelled = fine ? cancelled_bits(&work) : 0;
    work.prec += 2 * cancelled;
    fine = fine && cut_columns(&work, out->response_order, ENTRY_BITS + cancelled);
    for (slong j = 0; j < order && fine; j++) {
        fill_column(out, &work, j);
    }
    fine = fine && bound_response(out, &work) && bound_coupling(out, &work);
    pool_clear(&scratch);
    return fine;
}
