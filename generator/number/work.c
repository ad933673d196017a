/* The sizes of numbers, and estimates of the cost of exact arithmetic. The constants of the latter
 * were fitted to FLINT's running times. */
#include "number/work.h"

#include "number/ration.h"

enum { WORK_BILLION_LIMIT = 4, FREE_STEPS = 1500, FREE_SERVING_STEPS = 20000000 };
enum { TERM_STEPS = 30, GCD_STEPS = 150, LOOP_STEPS = 150, HEAP_STEPS = 15, WORD_BITS = 64 };

static const slong BILLION = 1000000000;
/* Estimates saturate here, far above the limit and far below overflow. */
static const slong SATURATED = WORD(1) << 50;

static slong times(slong a, slong b) {
    return b > 0 && a > SATURATED / b ? SATURATED : a * b;
}

void field_start_serving(field *K) {
    K->is_serving = true;
}

void work_check(const field *K) {
    if (K->work > WORK_BILLION_LIMIT * BILLION) {
        diag_fail(K->log, STATUS_CANNOT,
                  "the work in exact arithmetic is over the limit of %d billion steps",
                  WORK_BILLION_LIMIT);
        diag_remedy(K->log, "use fewer terms or smaller powers, or give the parameters values");
    }
}

bool work_allows(field *K, slong steps) {
    if (steps <= (K->is_serving ? FREE_SERVING_STEPS : FREE_STEPS)) {
        return true;
    }
    K->work = FLINT_MIN(K->work + steps, SATURATED);
    work_check(K);
    return K->work <= WORK_BILLION_LIMIT * BILLION;
}

void ration_begin(field_ration *ration, field *K, slong steps) {
    ration->work_before = K->work;
    ration->was_serving = K->is_serving;
    attempt_begin(&ration->trial, K);
    K->work = FLINT_MAX(K->work, WORK_BILLION_LIMIT * BILLION - steps);
    K->is_serving = false;
}

bool ration_end(field_ration *ration, field *K) {
    K->work = ration->work_before;
    K->is_serving = K->is_serving || ration->was_serving;
    return attempt_end(&ration->trial, K);
}

slong number_size(const number *a) {
    enum { TERM_OVERHEAD = 256 };
    if (a->is_rational) {
        return TERM_OVERHEAD +
               (slong)(fmpz_bits(fmpq_numref(&a->rational)) + fmpz_bits(fmpq_denref(&a->rational)));
    }
    const slong top = FLINT_ABS(fmpz_mpoly_max_bits(&a->fraction.num));
    const slong bottom = FLINT_ABS(fmpz_mpoly_max_bits(&a->fraction.den));
    return a->fraction.num.length * (TERM_OVERHEAD + top) +
           a->fraction.den.length * (TERM_OVERHEAD + bottom);
}

slong number_term_count(const number *a) {
    if (a->is_rational) {
        return fmpq_is_zero(&a->rational) ? 0 : 1;
    }
    return a->fraction.num.length;
}

static slong words_in(slong bits) {
    return FLINT_ABS(bits) / WORD_BITS + 1;
}

static slong words_of_fmpz(const fmpz_t n) {
    return words_in((slong)fmpz_bits(n));
}

/* Of each coefficient. */
static slong words_of(const fmpz_mpoly_t p) {
    return words_in(fmpz_mpoly_max_bits(p));
}

/* GMP multiplies long integers in far fewer steps than the school method's a*b. */
static slong integer_product(slong a, slong b) {
    const slong shorter = FLINT_MIN(a, b);
    return FLINT_MAX(a, b) * FLINT_MIN(shorter, 2 * (slong)n_sqrt((ulong)shorter));
}

static slong integer_gcd(slong a, slong b) {
    const slong shorter = FLINT_MIN(a, b);
    return integer_product(a, b) + 10 * integer_product(shorter, shorter);
}

/* The terms of a dense polynomial with these degrees. */
static slong dense_length(const field *K, const slong *degrees) {
    slong length = 1;
    for (slong g = 0; g < K->generator_count; g++) {
        length = times(length, FLINT_MAX(degrees[g], 0) + 1);
    }
    return length;
}

static slong highest_degree(const field *K, const fmpz_mpoly_t p) {
    slong degrees[GENERATOR_LIMIT], highest = 0;
    fmpz_mpoly_degrees_si(degrees, p, K->ring);
    for (slong g = 0; g < K->generator_count; g++) {
        highest = FLINT_MAX(highest, degrees[g]);
    }
    return highest;
}

/* Term by term through a heap, or as one long integer where the result is dense. */
slong work_of_mpoly_product(const field *K, const fmpz_mpoly_t p, const fmpz_mpoly_t q) {
    const slong a = words_of(p), b = words_of(q);
    const slong sparse = times(times(p->length, q->length), integer_product(a, b) + HEAP_STEPS);
    if (sparse <= FREE_STEPS) {
        return sparse;
    }
    slong of_p[GENERATOR_LIMIT], of_q[GENERATOR_LIMIT];
    fmpz_mpoly_degrees_si(of_p, p, K->ring);
    fmpz_mpoly_degrees_si(of_q, q, K->ring);
    for (slong g = 0; g < K->generator_count; g++) {
        of_p[g] += of_q[g];
    }
    const slong dense = times(dense_length(K, of_p), 2 * (a + b) * GCD_STEPS);
    return FLINT_MIN(sparse, dense);
}

/* Where the gcd is not 1, it is lifted word by word, and checked by two divisions. */
static slong gcd_of_fractions(const fmpz_mpoly_t p, const fmpz_mpoly_t q) {
    const slong a = words_of(p), b = words_of(q);
    if (p->length == 1 || q->length == 1) {
        return integer_gcd(a, b) + (p->length + q->length) * (TERM_STEPS + integer_product(a, b));
    }
    return GCD_STEPS * (p->length * a + q->length * b + 10) +
           times(FLINT_MIN(p->length, q->length), integer_gcd(a, b));
}

/* Each generator is interpolated in turn, at as many points as its degree. */
slong work_of_mpoly_gcd(const field *K, const fmpz_mpoly_t p, const fmpz_mpoly_t q) {
    slong of_p[GENERATOR_LIMIT], of_q[GENERATOR_LIMIT], points = 0;
    fmpz_mpoly_degrees_si(of_p, p, K->ring);
    fmpz_mpoly_degrees_si(of_q, q, K->ring);
    for (slong g = 0; g < K->generator_count; g++) {
        points += FLINT_MAX(FLINT_MIN(of_p[g], of_q[g]), 0);
    }
    return times(gcd_of_fractions(p, q), 1 + points / 32);
}

slong work_of_mpoly_factors(const field *K, const fmpz_mpoly_t p) {
    slong degrees[GENERATOR_LIMIT];
    fmpz_mpoly_degrees_si(degrees, p, K->ring);
    const slong highest = highest_degree(K, p), dense = dense_length(K, degrees);
    const slong terms = FLINT_MIN(dense, times(p->length, highest + 1));
    const slong width = fmpz_mpoly_ctx_nvars(K->ring);
    const slong lifting = times(highest * highest, 2 * words_of(p) * GCD_STEPS);
    return lifting + times(times(terms, words_of(p) + 1), 6 * (highest + 10)) +
           times(p->length + width, 20 * width * width);
}

/* The result has m times the degrees and bits of q, and n times those of p. */
slong work_of_resultant(const field *K, const fmpz_mpoly_t p, const fmpz_mpoly_t q, slong g) {
    slong of_p[GENERATOR_LIMIT], of_q[GENERATOR_LIMIT];
    fmpz_mpoly_degrees_si(of_p, p, K->ring);
    fmpz_mpoly_degrees_si(of_q, q, K->ring);
    const slong m = of_p[g], n = FLINT_MAX(of_q[g], 0);
    slong dense = 1, sparse = 1;
    for (slong h = 0; h < K->generator_count; h++) {
        dense = h == g ? dense : times(dense, m * FLINT_MAX(of_q[h], 0) + n * of_p[h] + 1);
    }
    for (slong k = 0; k < m; k++) {
        sparse = times(sparse, q->length + k) / (k + 1);
    }
    const slong terms = FLINT_MIN(dense, times(sparse, p->length));
    const slong words =
        words_in(m * FLINT_ABS(fmpz_mpoly_max_bits(q)) + n * FLINT_ABS(fmpz_mpoly_max_bits(p)));
    return times(times(times(terms, (slong)n_sqrt((ulong)terms)), m * n / 16 + 1),
                 integer_product(words, words));
}

slong work_of_rational_poly(slong length, slong bits, slong denominator_bits) {
    const slong words = words_in(bits);
    return times(length, LOOP_STEPS + GCD_STEPS * words +
                             integer_gcd(words, words_in(denominator_bits)) / 4);
}

slong work_of_isolation(slong degree, slong prec) {
    return times(3 * degree * degree * prec, LOOP_STEPS + prec / 2);
}

slong work_of_loop(slong count) {
    return times(count, LOOP_STEPS);
}

slong work_of_reading(const number *a) {
    return number_size(a) / 8;
}

slong work_of_sample(const field *K, const number *a) {
    slong used = 1;
    for (slong g = 0; g < K->generator_count; g++) {
        used += set_has(&a->uses, g) ? 1 : 0;
    }
    const slong degree = a->is_rational ? 0 : highest_degree(K, &a->fraction.num);
    const slong power = 400 * (1 + (slong)FLINT_BIT_COUNT((ulong)degree));
    return work_of_reading(a) + number_term_count(a) * FLINT_MIN(used, 8) * power;
}

static slong scaling(const fmpz_mpoly_q_struct *a, const fmpq *c) {
    const slong words = words_of_fmpz(fmpq_numref(c)) + words_of_fmpz(fmpq_denref(c));
    const slong top = words_of(&a->num), bottom = words_of(&a->den);
    return a->num.length * (TERM_STEPS + 2 * integer_product(top, words)) +
           a->den.length * (TERM_STEPS + 2 * integer_product(bottom, words)) +
           integer_gcd(FLINT_MAX(top, bottom), words);
}

slong work_of_product(const field *K, const number *a, const number *b) {
    if (a->is_rational != b->is_rational) {
        return a->is_rational ? scaling(&b->fraction, &a->rational)
                              : scaling(&a->fraction, &b->rational);
    }
    if (a->is_rational) {
        const slong p = words_of_fmpz(&a->rational.num), q = words_of_fmpz(&a->rational.den);
        const slong r = words_of_fmpz(&b->rational.num), s = words_of_fmpz(&b->rational.den);
        return integer_product(p, r) + integer_product(q, s) + integer_gcd(p, s) +
               integer_gcd(r, q);
    }
    const fmpz_mpoly_q_struct *p = &a->fraction, *q = &b->fraction;
    return work_of_mpoly_product(K, &p->num, &q->num) + work_of_mpoly_product(K, &p->den, &q->den) +
           gcd_of_fractions(&p->num, &q->den) + gcd_of_fractions(&q->num, &p->den);
}

/* Denominators in one sum mostly share their factors, so only a part of each is multiplied. */
slong work_of_sum(const field *K, const number *a, const number *b) {
    if (a->is_rational != b->is_rational) {
        return work_of_product(K, a, b);
    }
    if (a->is_rational) {
        const slong p = words_of_fmpz(&a->rational.num), q = words_of_fmpz(&a->rational.den);
        const slong r = words_of_fmpz(&b->rational.num), s = words_of_fmpz(&b->rational.den);
        return integer_product(p, s) + integer_product(r, q) + integer_gcd(q, s);
    }
    const fmpz_mpoly_q_struct *p = &a->fraction, *q = &b->fraction;
    return (work_of_mpoly_product(K, &p->num, &q->den) +
            work_of_mpoly_product(K, &q->num, &p->den)) /
               4 +
           gcd_of_fractions(&p->num, &q->den) + gcd_of_fractions(&q->num, &p->den);
}
