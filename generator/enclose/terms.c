/* Turns a factored sum into an asymptotic expansion. A member has the same real part as its
 * conjugate, so each is taken with a positive phase or frequency, and then like ones are added. */
#include "enclose/factored.h"

typedef struct {
    const factored_series *member;
    slong offset; /* its exponent less that of the term */
    bool conjugate;
} term_share;

typedef struct {
    asymptotic_term term; /* until it is summed, its exponent and frequency are those of s */
    term_share *shares;
    slong count;
} term_group;

typedef struct {
    pool *memory;
    pool scratch;
    field *K;
    slong root;
    slong degree;
    mag_ptr radius; /* of s */
    slong bits;
    bool is_complex; /* the sum itself is wanted, so no member is conjugated */
    term_group *groups;
    slong group_count;
} term_sorter;

static bool same_polynomial(const term_sorter *work, const number *const *a,
                            const number *const *b) {
    bool same = (a == NULL) == (b == NULL);
    for (slong d = 0; same && a != b && d < work->degree; d++) {
        same = number_equal(work->K, a[d], b[d]);
    }
    return same;
}

/* Splits `a` into its real part and `sign` times its imaginary part, which is NULL for 0. A sign of
 * 0 becomes the one that makes that part positive. */
static const number *split(const number **real, int *sign, field *K, const number *a) {
    *real = a;
    if (number_is_real(K, a)) {
        return NULL;
    }
    const number *imaginary = number_im(K, a);
    *real = number_re(K, a);
    *sign = *sign != 0 ? *sign : number_sign(K, imaginary);
    return number_mul_si(K, imaginary, *sign);
}

static asymptotic_term key_of(int *sign, const term_sorter *work, const factored_series *member) {
    field *K = work->K;
    const number **growth = number_vector(K, work->degree + 1);
    const number **phase = number_vector(K, work->degree + 1);
    asymptotic_term key = {.growth = growth};
    for (slong d = poly_degree(member->Q); d > 0; d--) {
        const number *imaginary = split(&growth[d - 1], sign, K, member->Q.c[d]);
        if (imaginary != NULL) {
            phase[d - 1] = imaginary;
            key.phase = phase;
        }
    }
    key.frequency = split(&key.exponent, sign, K, member->exponent);
    for (slong i = 0; i < work->group_count; i++) {
        const asymptotic_term *other = &work->groups[i].term;
        key.growth = same_polynomial(work, key.growth, other->growth) ? other->growth : key.growth;
        key.phase = same_polynomial(work, key.phase, other->phase) ? other->phase : key.phase;
    }
    return key;
}

static bool joins(slong *offset, field *K, const asymptotic_term *a, const asymptotic_term *b) {
    return a->growth == b->growth && a->phase == b->phase && a->log_power == b->log_power &&
           (a->frequency == NULL) == (b->frequency == NULL) &&
           (a->frequency == NULL || number_equal(K, a->frequency, b->frequency)) &&
           germ_gap(offset, K, number_sub(K, b->exponent, a->exponent));
}

static void add_share(term_sorter *work, asymptotic_term key, term_share added) {
    slong at = 0;
    while (at < work->group_count && !joins(&added.offset, work->K, &work->groups[at].term, &key)) {
        at++;
    }
    if (at == work->group_count) {
        POOL_APPEND(&work->scratch, work->groups, work->group_count)->term = key;
    }
    term_group *group = &work->groups[at];
    if (added.offset < 0) {
        for (slong i = 0; i < group->count; i++) {
            group->shares[i].offset -= added.offset;
        }
        group->term.exponent = key.exponent;
        added.offset = 0;
    }
    *POOL_APPEND(&work->scratch, group->shares, group->count) = added;
}

/* A series that converges or ends can be padded. Any other has no coefficients past `known`. */
static slong common_length(const term_group *group) {
    slong longest = 1;
    slong known = WORD_MAX;
    for (const term_share *share = group->shares; share < group->shares + group->count; share++) {
        const factored_series *f = share->member;
        longest = FLINT_MAX(longest, share->offset + f->balls.length);
        if (!f->converges && !mag_is_zero(f->balls.tail)) {
            known = FLINT_MIN(known, share->offset + f->known);
        }
    }
    return FLINT_MIN(longest, known);
}

static void add_to_term(asymptotic_term *term, term_sorter *work, const term_share *share) {
    factored_series f = *share->member;
    const slong length = term->length - share->offset;
    if (f.converges && f.known < length) {
        f.balls = series_ball_pad(&work->scratch, f.balls, length);
        f.known = length;
    }
    acb_ptr c = pool_acb(&work->scratch, 1);
    mag_ptr size = pool_mag(&work->scratch, 2);
    mag_ptr power = size + 1;
    for (slong n = 0; n < f.balls.length; n++) {
        (share->conjugate ? acb_conj : acb_set)(c, f.balls.c[term->log_power] + n);
        if (n < length) {
            acb_ptr sum = term->coefficients + share->offset + n;
            acb_add(sum, sum, c, FLINT_MAX(acb_bits(sum), acb_bits(c)) + work->bits + 64);
        } else {
            acb_get_mag(size, c);
            ball_power(power, work->radius, n - length);
            mag_addmul(term->remainder, size, power);
        }
    }
    if (!mag_is_zero(f.balls.tail)) {
        ball_power(size, f.balls.radius, -f.known);
        mag_mul(size, size, f.balls.tail);
        ball_power(power, work->radius, f.known - length);
        mag_addmul(term->remainder, size, power);
    }
}

/* False when the term is 0. One that is all remainder keeps a coefficient, as a ball about 0. */
static bool strip_zeros(asymptotic_term *term, const term_sorter *work) {
    slong zeros = 0;
    while (zeros + 1 < term->length && acb_is_zero(term->coefficients + zeros)) {
        zeros++;
    }
    term->coefficients += zeros;
    term->length -= zeros;
    term->exponent = number_add_si(work->K, term->exponent, zeros);
    if (acb_is_zero(term->coefficients)) {
        mag_mul(arb_radref(acb_realref(term->coefficients)), term->remainder, work->radius);
        if (work->is_complex) {
            arb_set(acb_imagref(term->coefficients), acb_realref(term->coefficients));
        }
    }
    return !acb_is_zero(term->coefficients);
}

/* Measures against the first coefficient that is not 0. A series that ends stays exact. */
static void trim(asymptotic_term *term, term_sorter *work) {
    mag_ptr allowed = pool_mag(&work->scratch, 3);
    mag_ptr wider = allowed + 1;
    mag_ptr size = allowed + 2;
    slong first = 0;
    while (first < term->length && acb_contains_zero(term->coefficients + first)) {
        first++;
    }
    first = first < term->length ? first : 0;
    if (!mag_is_zero(term->remainder)) {
        acb_get_mag(allowed, term->coefficients + first);
        mag_mul_2exp_si(allowed, allowed, -work->bits);
    }
    for (; term->length > first + 1; term->length--) {
        acb_get_mag(wider, term->coefficients + term->length - 1);
        mag_addmul(wider, term->remainder, work->radius);
        ball_power(size, work->radius, term->length - 1 - first);
        mag_mul(size, size, wider);
        if (mag_cmp(size, allowed) > 0) {
            break;
        }
        mag_set(term->remainder, wider);
    }
}

static bool sum_group(asymptotic_term *term, term_sorter *work, const term_group *group) {
    *term = group->term;
    term->length = common_length(group);
    term->coefficients = pool_acb(work->memory, term->length);
    term->remainder = pool_mag(work->memory, 1);
    for (slong i = 0; i < group->count; i++) {
        add_to_term(term, work, &group->shares[i]);
    }
    for (slong n = 0; n < term->length && !work->is_complex && !term_oscillates(term); n++) {
        arb_zero(acb_imagref(term->coefficients + n));
    }
    for (slong k = 0; k < term->log_power && work->root > 1; k++) {
        for (acb_ptr c = term->coefficients; c < term->coefficients + term->length; c++) {
            acb_div_si(c, c, work->root, acb_bits(c) + work->bits + 64);
        }
        mag_div_ui(term->remainder, term->remainder, (ulong)work->root);
    }
    if (!strip_zeros(term, work)) {
        return false;
    }
    trim(term, work);
    term->exponent = number_div_si(work->K, term->exponent, work->root);
    if (term->frequency != NULL) {
        term->frequency = number_div_si(work->K, term->frequency, work->root);
    }
    return true;
}

static bool comes_before(const term_sorter *work, const asymptotic_term *a,
                         const asymptotic_term *b) {
    int order = 0;
    for (slong d = work->degree - 1; d >= 0 && order == 0 && a->growth != b->growth; d--) {
        order = number_compare(work->K, b->growth[d], a->growth[d]);
    }
    order = order != 0 ? order : number_compare(work->K, a->exponent, b->exponent);
    if (order != 0 || a->log_power != b->log_power) {
        return order != 0 ? order < 0 : a->log_power > b->log_power;
    }
    return !term_oscillates(a) && term_oscillates(b);
}

static void gather(term_sorter *work, factored_sum f) {
    for (slong i = 0; i < f.count; i++) {
        work->degree = FLINT_MAX(work->degree, poly_degree(f.members[i].Q));
    }
    for (slong i = 0; i < f.count && field_ok(work->K); i++) {
        int sign = work->is_complex ? 1 : 0;
        asymptotic_term key = key_of(&sign, work, &f.members[i]);
        for (; key.log_power < f.members[i].balls.logs; key.log_power++) {
            add_share(work, key, (term_share){&f.members[i], 0, sign < 0});
        }
    }
}

static status sort_terms(asymptotic_expansion *out, pool *memory, const ray *along, factored_sum f,
                         const arf_t radius, slong bits, bool is_complex) {
    term_sorter work = {.memory = memory,
                        .K = along->K,
                        .root = along->root,
                        .bits = bits,
                        .is_complex = is_complex};
    pool_init(&work.scratch);
    work.radius = pool_mag(&work.scratch, 1);
    arf_get_mag(work.radius, radius);
    mag_root(work.radius, work.radius, (ulong)along->root);
    gather(&work, f);
    arf_ptr own_radius = pool_arf(memory, 1);
    arf_set(own_radius, radius);
    *out = (asymptotic_expansion){.centre = along->centre,
                                  .direction = along->direction,
                                  .ramification = along->root,
                                  .degree = work.degree,
                                  .radius = own_radius,
                                  .terms = POOL_NEW(memory, asymptotic_term, work.group_count)};
    for (slong i = 0; i < work.group_count && field_ok(work.K); i++) {
        asymptotic_term term;
        if (sum_group(&term, &work, &work.groups[i])) {
            slong at = out->term_count++;
            for (; at > 0 && comes_before(&work, &term, &out->terms[at - 1]); at--) {
                out->terms[at] = out->terms[at - 1];
            }
            out->terms[at] = term;
        }
    }
    pool_clear(&work.scratch);
    return field_status(work.K);
}

status factored_real_form(asymptotic_expansion *out, pool *memory, const ray *along, factored_sum f,
                          const arf_t radius, slong bits) {
    return sort_terms(out, memory, along, f, radius, bits, false);
}

status factored_complex_form(asymptotic_expansion *out, pool *memory, const ray *along,
                             factored_sum f, const arf_t radius, slong bits) {
    return sort_terms(out, memory, along, f, radius, bits, true);
}
