/* Whether a number is zero, or an integer. Each answer is proved, or unknown. */
#include "number/field.h"
#include "number/work.h"

/* The enclosure must exclude zero at both sample points, since sqrt(a^2) - a, for example, is zero
 * for every positive a and for no negative one.
 */
static bool shown_nonzero(field *K, const number *a, slong from, slong to) {
    const slong samples = number_has_parameters(K, a) ? SAMPLE_COUNT : 1;
    if (!work_allows(K, samples * work_of_sample(K, a))) {
        return false;
    }
    acb_t ball;
    acb_init(ball);
    slong shown = 0;
    for (slong prec = from; prec <= to && shown < samples;) {
        number_sample(ball, K, a, shown, prec);
        if (acb_contains_zero(ball)) {
            prec *= 2;
        } else {
            shown++;
        }
    }
    acb_clear(ball);
    return shown == samples;
}

/* Let a = p(g), and h = gcd(p, m) for g's polynomial m. If h = 1, a is not zero. Otherwise
 * h(g)*(m/h)(g) = 0, and when the second factor is not zero, h(g) is, and so is a. */
static truth decide_algebraic(field *K, const number *a, slong g) {
    const generator *root = &K->generators[g];
    const poly written = number_collect(K, a, g);
    const poly common = poly_euclid(NULL, K, poly_new(K, written.c, written.length), root->minimal);
    if (common.length == 1 || common.length == root->minimal.length) {
        return common.length == 1 ? TRUTH_NO : TRUTH_YES;
    }
    if (number_has_parameters(K, a) || !field_ok(K)) {
        return TRUTH_UNKNOWN;
    }
    const number *other = poly_evaluate(K, poly_quotient(K, root->minimal, common), root->value);
    return shown_nonzero(K, other, FIRST_PRECISION, number_precision_limit(other)) ? TRUTH_YES
                                                                                   : TRUTH_UNKNOWN;
}

/* Whether the numerator is a product of generators that cannot vanish. */
static bool plainly_nonzero(const field *K, const number *a) {
    bool nonzero = number_term_count(a) == 1;
    for (slong g = 0; nonzero && g < K->generator_count; g++) {
        const generator_kind kind = K->generators[g].kind;
        nonzero = !set_has(&a->uses, g) ||
                  (kind != GENERATOR_CALL && kind != GENERATOR_COMPUTED && kind != GENERATOR_ROOT);
    }
    return nonzero;
}

static truth decide_exactly(field *K, const number *a) {
    const number *top = number_numerator(K, a);
    for (slong g = K->generator_count - 1; g >= 0; g--) {
        const generator *own = &K->generators[g];
        if (own->kind == GENERATOR_ALIAS && set_has(&top->uses, g)) {
            return number_test_zero(K, poly_evaluate(K, number_collect(K, top, g), own->argument));
        }
    }
    generator_set tower;
    const slong degree = field_tower(&tower, K, &top->uses);
    return degree > 1 && degree <= TOWER_DEGREE_LIMIT
               ? decide_algebraic(K, top, field_last_algebraic(K, &top->uses))
               : TRUTH_UNKNOWN;
}

/* A computed constant costs far more for each bit, and is often 0 or rational in disguise. */
static slong zero_test_limit(const field *K, const number *a) {
    const bool is_computed = number_has_computed(K, a);
    return number_precision_limit(a) - (is_computed ? PRECISION_LIMIT - PRECISION_LIMIT / 8 : 0);
}

truth number_test_zero(field *K, const number *a) {
    if (a->is_rational) {
        return fmpq_is_zero(&a->rational) ? TRUTH_YES : TRUTH_NO;
    }
    if (field_independent(K, &a->uses) || plainly_nonzero(K, a) ||
        shown_nonzero(K, a, FIRST_PRECISION, QUICK_PRECISION)) {
        return TRUTH_NO;
    }
    const size_t mark = field_mark(K);
    field_attempt trial;
    attempt_begin(&trial, K);
    const truth answer = decide_exactly(K, a);
    const bool ok = attempt_end(&trial, K);
    field_release(K, mark, NULL, 0);
    if (ok && answer != TRUTH_UNKNOWN) {
        return answer;
    }
    return shown_nonzero(K, a, 2 * (slong)QUICK_PRECISION, zero_test_limit(K, a)) ? TRUTH_NO
                                                                                  : TRUTH_UNKNOWN;
}

void number_fail_undecided(field *K, const number *a, const char *question) {
    if (field_ok(K)) {
        diag_fail(K->log, STATUS_CANNOT, "cannot decide whether %s is %s", number_text(K, a),
                  question);
        diag_remedy(K->log,
                    number_has_parameters(K, a)
                        ? "give its parameters values, or write its constants so that they cancel"
                        : "write the constants in a simpler form, so that they cancel");
    }
}

bool number_is_zero(field *K, const number *a) {
    const truth answer = number_test_zero(K, a);
    if (answer == TRUTH_UNKNOWN) {
        number_fail_undecided(K, a, "zero");
    }
    return answer == TRUTH_YES;
}

bool number_equal(field *K, const number *a, const number *b) {
    if (number_same(K, a, b) || (a->is_rational && b->is_rational)) {
        return number_same(K, a, b);
    }
    const size_t mark = field_mark(K);
    const bool equal = number_is_zero(K, number_sub(K, a, b));
    field_release(K, mark, NULL, 0);
    return equal;
}

/* TRUTH_YES when `candidate` is the only integer that `a` can be. */
static truth find_integer_candidate(fmpz_t candidate, field *K, const number *a) {
    acb_t ball;
    acb_init(ball);
    truth found = TRUTH_UNKNOWN;
    for (slong prec = QUICK_PRECISION; found == TRUTH_UNKNOWN && prec <= number_precision_limit(a);
         prec *= 2) {
        number_sample(ball, K, a, 0, prec);
        if (!acb_contains_int(ball)) {
            found = TRUTH_NO;
        } else if (arb_get_unique_fmpz(candidate, acb_realref(ball))) {
            found = TRUTH_YES;
        }
    }
    acb_clear(ball);
    return found;
}

bool number_is_integer(fmpz_t out, field *K, const number *a) {
    fmpz_t candidate;
    fmpz_init(candidate);
    bool whole = false;
    if (a->is_rational) {
        whole = number_is_plainly_integer(a);
        fmpz_set(candidate, fmpq_numref(&a->rational));
    } else if (!field_independent(K, &a->uses)) {
        const truth found = find_integer_candidate(candidate, K, a);
        if (found == TRUTH_UNKNOWN) {
            number_fail_undecided(K, a, "an integer");
        }
        whole = found == TRUTH_YES && number_equal(K, a, number_fmpz(K, candidate));
    }
    if (whole && out != NULL) {
        fmpz_swap(out, candidate);
    }
    fmpz_clear(candidate);
    return whole;
}
