/* A fresh field for each case, and random expressions whose values come from Arb alone. */
#ifndef FROBGEN_TESTS_NUMBER_FIXTURE_H
#define FROBGEN_TESTS_NUMBER_FIXTURE_H

#include "support/check.h"
#include "syntax/parse.h"
#include "syntax/print.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

enum { TEST_PREC = 256 };

typedef struct {
    pool memory;
    diag log;
    field *K;
    scope *names;
} fixture;

static inline field *fixture_open(fixture *own) {
    pool_init(&own->memory);
    diag_init(&own->log);
    own->K = field_new(&own->memory, &own->log, &PLAIN_PRINTER);
    own->names = scope_new(own->K, SCOPE_OPEN);
    return own->K;
}

static inline void fixture_close(fixture *own) {
    pool_clear(&own->memory);
    diag_clear(&own->log);
}

/* A check in a table of cases, which names the case when it fails. */
#define CHECK_CASE(own, condition, source)                                                         \
    fixture_check((own), (condition), (source), __FILE__, __LINE__)

static inline void fixture_check(const fixture *own, bool holds, const char *source,
                                 const char *file, int line) {
    if (!check_that(holds && own->log.status == STATUS_OK, source, file, line)) {
        diag_print(stderr, &own->log);
    }
}

/* Its status, cause, [marked text] and remedy. */
static inline const char *fixture_failure(fixture *own) {
    const diag_message *failure = &own->log.failure;
    if (own->log.status == STATUS_OK) {
        return "accepted";
    }
    const span marked = failure->marked;
    return pool_format(&own->memory, "%d: %s [%.*s] %s", (int)own->log.status, failure->cause,
                       (int)marked.length,
                       marked.source != NULL ? marked.source + marked.start : "",
                       failure->remedy != NULL ? failure->remedy : "");
}

static inline const char *fixture_text(fixture *own, const expr *e) {
    return print_expr(own->K, e, "x", "y", NOTATION_PLAIN, POSITION_ALONE);
}

/* Whether the two overlap, the first is tight and the second finite. */
static inline bool agrees(const acb_t got, const acb_t wanted) {
    return acb_is_finite(wanted) && acb_overlaps(got, wanted) &&
           mag_cmp_2exp_si(arb_radref(acb_realref(got)), -80) < 0 &&
           mag_cmp_2exp_si(arb_radref(acb_imagref(got)), -80) < 0;
}

static inline const char *random_leaf(acb_t value, pool *memory, uint64_t *seed, bool symbolic) {
    const slong choice = check_random(seed, symbolic ? 9 : 7);
    if (choice >= 7) { /* the values that the parameters will be given */
        acb_set_si(value, choice == 7 ? 3 : -5);
        acb_div_ui(value, value, 7, TEST_PREC);
        return choice == 7 ? "a" : "nu";
    }
    if (choice == 0) {
        acb_const_pi(value, TEST_PREC);
        return "pi";
    }
    if (choice == 1) {
        acb_onei(value);
        return "I";
    }
    const slong top = check_random(seed, 13) - 4;
    const slong bottom = 1 + check_random(seed, 4);
    acb_set_si(value, top);
    acb_div_si(value, value, bottom, TEST_PREC);
    return pool_format(memory, "(%ld/%ld)", top, bottom);
}

static inline const char *random_call(acb_t value, uint64_t *seed) {
    static const struct {
        const char *name;
        void (*apply)(acb_t, const acb_t, slong);
    } calls[] = {{"exp", acb_exp},     {"log", acb_log},     {"sqrt", acb_sqrt},
                 {"sqrt", acb_sqrt},   {"sin", acb_sin},     {"cos", acb_cos},
                 {"tan", acb_tan},     {"cot", acb_cot},     {"sec", acb_sec},
                 {"csc", acb_csc},     {"sinh", acb_sinh},   {"cosh", acb_cosh},
                 {"tanh", acb_tanh},   {"coth", acb_coth},   {"asin", acb_asin},
                 {"acos", acb_acos},   {"atan", acb_atan},   {"asinh", acb_asinh},
                 {"acosh", acb_acosh}, {"atanh", acb_atanh}, {"gamma", acb_gamma}};
    const slong choice = check_random(seed, COUNT(calls));
    acb_t argument;
    acb_init(argument);
    acb_swap(argument, value);
    calls[choice].apply(value, argument, TEST_PREC);
    acb_clear(argument);
    return calls[choice].name;
}

/* The value is not finite when that of some part is large, or not tight, as at a pole or a cut. */
static inline const char *random_constant(acb_t value, pool *memory, uint64_t *seed, slong depth,
                                          bool symbolic) {
    if (depth == 0) {
        return random_leaf(value, memory, seed, symbolic);
    }
    const char *left = random_constant(value, memory, seed, depth - 1, symbolic);
    const slong choice = check_random(seed, 8);
    const bool usable = acb_is_finite(value) && !(choice == 4 && acb_contains_zero(value));
    const char *source = NULL;
    if (choice >= 5) {
        source = pool_format(memory, "%s(%s)", random_call(value, seed), left);
    } else {
        static void (*const operations[])(acb_t, const acb_t, const acb_t,
                                          slong) = {acb_add, acb_sub, acb_mul, acb_div, acb_pow};
        acb_ptr other = pool_acb(memory, 1);
        const slong other_depth = choice == 4 ? 0 : check_random(seed, depth);
        const char *right = random_constant(other, memory, seed, other_depth, symbolic);
        operations[choice](value, value, other, TEST_PREC);
        source = pool_format(memory, "(%s %c %s)", left, "+-*/^"[choice], right);
    }
    if (!usable || !agrees(value, value) ||
        arf_cmpabs_2exp_si(arb_midref(acb_realref(value)), 6) > 0 ||
        arf_cmpabs_2exp_si(arb_midref(acb_imagref(value)), 6) > 0) {
        acb_indeterminate(value);
    }
    return source;
}

#endif
