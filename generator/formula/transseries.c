/* Sums and products of transseries. */
#include "formula/transseries.h"

#include "enclose/function.h"

enum {
    STEP_LIMIT = 1 << 19, /* comparisons of terms in one computation */
    TERMS_PER_DEPTH = 6,  /* a longer sum has its last terms bounded */
};

static const slong ALL_EXACT = WORD_MAX / 4;

/* A sum in the making, in order. */
typedef struct {
    trans_space *X;
    trans_term *terms;
    slong count;
} term_list;

slong trans_exact_count(const trans_term *a) {
    const bool is_whole = mag_is_zero(a->amplitude.rest) && a->amplitude.length <= a->exact_count;
    return is_whole ? ALL_EXACT : a->exact_count;
}

static void set_exact(trans_term *a, const trans_space *X, poly exact, slong count) {
    a->exact_count = FLINT_MIN(count, X->exact_terms);
    a->exact = exact.length > a->exact_count ? poly_truncate(X->K, exact, a->exact_count) : exact;
}

trans_term trans_merged(trans_space *X, trans_term a, trans_term b, slong gap) {
    field *K = X->K;
    const slong count = FLINT_MIN(trans_exact_count(&a), trans_exact_count(&b) + gap);
    poly exact = a.exact;
    if (gap < X->exact_terms && b.exact.length > 0) {
        exact = poly_add(K, exact, poly_mul_power(K, b.exact, gap));
    }
    model moved = b.amplitude;
    if (gap >= X->space.terms) {
        mag_ptr rest = pool_mag(X->space.memory, 2);
        model_norm(rest, moved, X->space.radius);
        mag_pow_ui(rest + 1, X->space.radius, (ulong)gap);
        mag_mul(rest, rest, rest + 1);
        moved = (model){pool_acb(X->space.memory, 1), 1, X->space.terms, rest, moved.real};
    } else if (gap > 0) {
        moved = model_shift(&X->space, moved, gap);
    }
    a.amplitude = model_add(&X->space, a.amplitude, moved);
    a.is_bound = a.is_bound || (gap == 0 && b.is_bound);
    set_exact(&a, X, exact, count);
    return a;
}

/* Merging a bound into a larger term would cut that term's series short at the bound's order, which
 * in an asymptotic series may be low. */
static bool stay_apart(const trans_space *X, const trans_term *a, const trans_term *b, slong gap) {
    return X->is_asymptotic && a->is_bound != b->is_bound && (b->is_bound ? gap > 0 : gap < 0);
}

/* Of two terms of one size, a steady one comes first. */
static void insert(term_list *sum, trans_term added) {
    trans_space *X = sum->X;
    slong place_at = sum->count;
    for (slong i = sum->count - 1; i >= 0; i--) {
        const trans_scale ratio = scale_quotient(X->K, added.scale, sum->terms[i].scale);
        slong gap = 0;
        if (++X->steps > STEP_LIMIT) {
            trans_give_up(X, TRANS_NONE);
            return;
        }
        if (ratio.growth.length == 0 && ratio.log_power == 0 &&
            trans_power_of_s(&gap, X, ratio.exponent) &&
            !stay_apart(X, &sum->terms[i], &added, gap)) {
            const trans_term old = sum->terms[i];
            if (gap >= 0) {
                sum->terms[i] = trans_merged(X, old, added, gap);
                return;
            }
            added = trans_merged(X, added, old, -gap);
            for (slong k = i + 1; k < sum->count; k++) {
                sum->terms[k - 1] = sum->terms[k];
            }
            sum->count--;
            place_at = i;
            continue;
        }
        const int trend = scale_trend(X->K, ratio);
        place_at = trend > 0 || (trend == 0 && scale_is_steady(X, added.scale)) ? i : place_at;
    }
    for (slong k = sum->count++; k > place_at; k--) {
        sum->terms[k] = sum->terms[k - 1];
    }
    sum->terms[place_at] = added;
}

static bool is_shown_zero(field *K, const trans_term *a, slong n) {
    if (n >= a->amplitude.length || acb_is_zero(a->amplitude.c + n)) {
        return true;
    }
    return n < a->exact_count && acb_contains_zero(a->amplitude.c + n) &&
           (n >= a->exact.length || number_test_zero(K, a->exact.c[n]) == TRUTH_YES);
}

/* Takes the zeros off the front, and returns how many; -1 if the whole term is 0. */
static slong strip(trans_space *X, trans_term *a) {
    field *K = X->K;
    const model f = a->amplitude;
    const bool ends = mag_is_zero(f.rest);
    const slong most = ends ? f.length : f.known - 1;
    slong n = 0;
    while (n < most && is_shown_zero(K, a, n)) {
        n++;
    }
    if (n == 0 || (ends && n == most)) {
        return n == 0 ? 0 : -1;
    }
    a->amplitude = model_shift(&X->space, f, -n);
    a->exact = poly_mul_power(K, a->exact, -n);
    a->exact_count = FLINT_MAX(a->exact_count - n, 0);
    a->scale.exponent = number_add(K, a->scale.exponent, number_ratio(K, n, X->ramification));
    return n;
}

static trans_term bound_term(trans_space *X, trans_scale scale, const mag_t size, bool is_real) {
    acb_ptr c = pool_acb(X->space.memory, 1);
    mag_ptr rest = pool_mag(X->space.memory, 1);
    mag_set(rest, size);
    mag_set(arb_radref(acb_realref(c)), size);
    if (!is_real) {
        mag_set(arb_radref(acb_imagref(c)), size);
    }
    return (trans_term){scale, {c, 1, 1, rest, is_real}, {0}, 0, true};
}

/* Rule "absorption": the first term that is only a bound takes in the smaller ones. */
static void absorb(term_list *sum) {
    trans_space *X = sum->X;
    slong first = 0;
    while (first < sum->count && first < TERMS_PER_DEPTH * X->depth &&
           !sum->terms[first].is_bound) {
        first++;
    }
    if (first + 1 >= sum->count) {
        return;
    }
    const trans_scale unit = sum->terms[first].scale;
    mag_ptr size = pool_mag(X->space.memory, 1);
    slong kept = first + 1;
    for (slong i = first; i < sum->count; i++) {
        const trans_term own = sum->terms[i];
        mag_srcptr share = trans_size(X, (transseries){&own, 1}, unit);
        if (mag_is_finite(share) || i == first) {
            mag_add(size, size, share);
        } else {
            sum->terms[kept++] = own;
        }
    }
    X->is_asymptotic = X->is_asymptotic || kept < sum->count || !sum->terms[first].is_bound;
    sum->terms[first] = bound_term(X, unit, size, !X->has_waves);
    sum->count = kept;
}

static term_list list_new(trans_space *X, slong room) {
    return (term_list){X, POOL_NEW(X->space.memory, trans_term, room + 1), 0};
}

static transseries finished(term_list sum) {
    trans_space *X = sum.X;
    bool has_moved = false;
    slong kept = 0;
    for (slong i = 0; i < sum.count; i++) {
        const slong stripped = strip(X, &sum.terms[i]);
        has_moved = has_moved || stripped > 0;
        if (stripped >= 0) {
            sum.terms[kept++] = sum.terms[i];
        }
    }
    sum.count = kept;
    if (has_moved && kept > 1) {
        const term_list unsorted = sum;
        sum = list_new(X, kept);
        for (slong i = 0; i < kept; i++) {
            insert(&sum, unsorted.terms[i]);
        }
    }
    absorb(&sum);
    return (transseries){sum.terms, trans_going(X) ? sum.count : 0};
}

transseries trans_of_term(trans_space *X, trans_term term) {
    term_list sum = list_new(X, 1);
    if (term.scale.log_power != 0 && mag_cmp_2exp_si(X->radius, -1) > 0) {
        return trans_give_up(X, TRANS_TOO_WIDE);
    }
    set_exact(&term, X, term.exact, term.exact_count);
    sum.terms[sum.count++] = term;
    return finished(sum);
}

transseries trans_of_poly(trans_space *X, trans_scale scale, poly p) {
    arb_srcptr origin = pool_arb(X->space.memory, 1);
    const model amplitude = function_polynomial(&X->space, X->K, p.c, p.length, origin, 1);
    return trans_of_term(X, (trans_term){scale, amplitude, p, ALL_EXACT, false});
}

transseries trans_number(trans_space *X, const number *value) {
    return trans_of_poly(X, scale_power(number_si(X->K, 0)), poly_constant(X->K, value));
}

transseries trans_constant(trans_space *X, const acb_t value, const number *exact) {
    const poly known = exact != NULL ? poly_constant(X->K, exact) : (poly){0};
    return trans_of_term(X, (trans_term){scale_power(number_si(X->K, 0)),
                                         model_constant(&X->space, value), known, exact != NULL,
                                         false});
}

transseries trans_bound(trans_space *X, trans_scale scale, const mag_t size, bool is_real) {
    return mag_is_finite(size) ? trans_of_term(X, bound_term(X, scale, size, is_real))
                               : trans_give_up(X, TRANS_TOO_WIDE);
}

transseries trans_add(trans_space *X, transseries a, transseries b) {
    if (a.count == 0 || b.count == 0) {
        return a.count == 0 ? b : a;
    }
    term_list sum = list_new(X, a.count + b.count);
    for (; sum.count < a.count; sum.count++) {
        sum.terms[sum.count] = a.terms[sum.count];
    }
    for (slong i = 0; i < b.count && trans_going(X); i++) {
        insert(&sum, b.terms[i]);
    }
    return finished(sum);
}

static trans_term term_product(trans_space *X, const trans_term *a, const trans_term *b) {
    field *K = X->K;
    const poly up = a->scale.growth, other = b->scale.growth;
    trans_term out = {.scale = {.growth = up.length == 0      ? other
                                          : other.length == 0 ? up
                                                              : poly_add(K, up, other)},
                      .amplitude = model_mul(&X->space, a->amplitude, b->amplitude),
                      .is_bound = a->is_bound || b->is_bound};
    out.scale.exponent = number_add(K, a->scale.exponent, b->scale.exponent);
    out.scale.log_power = a->scale.log_power + b->scale.log_power;
    out.exact_count =
        FLINT_MIN(FLINT_MIN(trans_exact_count(a), trans_exact_count(b)), X->exact_terms);
    if (out.exact_count > 0) {
        out.exact = poly_mul_series(K, a->exact, b->exact, out.exact_count);
    }
    return out;
}

transseries trans_mul(trans_space *X, transseries a, transseries b) {
    term_list sum = list_new(X, a.count * b.count);
    for (slong i = 0; i < a.count * b.count && trans_going(X); i++) {
        insert(&sum, term_product(X, &a.terms[i / b.count], &b.terms[i % b.count]));
    }
    return finished(sum);
}

transseries trans_times(trans_space *X, transseries a, const number *factor) {
    return trans_mul(X, a, trans_number(X, factor));
}

static poly conjugated(field *K, poly p) {
    const number **c = number_vector(K, p.length);
    for (slong k = 0; k < p.length; k++) {
        c[k] = number_conj(K, p.c[k]);
    }
    return poly_new(K, c, p.length);
}

transseries trans_conj(trans_space *X, transseries a) {
    trans_term *terms = POOL_NEW(X->space.memory, trans_term, a.count + 1);
    for (slong i = 0; i < a.count; i++) {
        trans_term own = a.terms[i];
        acb_ptr c = pool_acb(X->space.memory, own.amplitude.length);
        for (slong n = 0; n < own.amplitude.length; n++) {
            acb_conj(c + n, own.amplitude.c + n);
        }
        own.amplitude.c = c;
        own.exact = conjugated(X->K, own.exact);
        own.scale.growth = conjugated(X->K, own.scale.growth);
        own.scale.exponent = number_conj(X->K, own.scale.exponent);
        terms[i] = own;
    }
    return (transseries){terms, a.count};
}

transseries trans_tail(transseries a) {
    return a.count > 1 ? (transseries){a.terms + 1, a.count - 1} : (transseries){0};
}
