/* What is proved is what is printed: the program of each kind of solution, run by
 * the generator, gives the bits that its compiled C gives. */
#include <math.h>

#include "emit/compiled.h"
#include "emit/emit.h"
#include "emitted/fields.h"
#include "plan/choice.h"
#include "program/interval.h"
#include "program/run.h"
#include "support/specs.h"

enum { RANDOM_INPUTS = 2000 };

/* Between them they use every operation, and every kind of row number and branch. */
static const char *const CASES[] = {
    J0 "domain = { -3, 9 }, derivatives = 1",
    J_THIRD "domain = { 0, 4 }",
    Y1 "domain = { 0, 3 }, type = 'float', " ULP("1"),
    ELLIPTIC_K "domain = { 0, 1 }, optimize = 'size'",
    ERFC "domain = { 26, 27.5 }",
    SIN "domain = { -3.14, 3.14 }, method = 'series'",
    COS_2_LOG "domain = { 0, 3 }, method = 'series', " MIXED("1e-13"),
    X_SIN_LOG "domain = { 0, 2 }, type = 'float', " MIXED("1e-5"),
    EXP_OF_INVERSE "domain = { 2, 1e300 }, method = 'series'",
    J0 "domain = { -12, 20 }, type = { input = 'q8.24', output = 'q2.30' }, derivatives = 1",
    J_THIRD "domain = { 0, 4 }, type = 'q16.16', optimize = 'size', " ULP("1"),
    SIN "domain = { -1, 1 - 2^-31 }, type = 'q1.31', " ULP("1"),
    SIN "domain = { -2, 1 }, type = 'q4.28', method = 'series'",
    SIN "domain = { -40, 90 }, type = { input = 'q32.0', output = 'q2.30' }",
    "equation = [[2*(1 - x)*y' = -y]], initial = { 1 }, domain = { -127, 1 }, type = 'q8.24'",
};

enum { CASE_COUNT = sizeof CASES / sizeof *CASES };

static spec_bench bench;
static uint64_t seed = 1;

static bool is_same(double a, double b) {
    return (a == b && signbit(a) == signbit(b)) || (isnan(a) && isnan(b));
}

/* Returns whether the result is finite. */
static bool check_input(const compiled *f, const plan *made, slong order, bound x) {
    const datum input = datum_of(f->type, x);
    const double run = run_program(made->evaluators[order].function, input).hi;
    const double got =
        order == 0 ? compiled_value(f, input.hi) : compiled_derivative(f, input.hi, order);
    if (!CHECK(is_same(run, got))) {
        fprintf(stderr, "    %s at %a: %a, but compiled %a\n", made->request->name, input.hi, run,
                got);
    }
    return isfinite(run);
}

/* Half are spread by value and half by rank, which reaches the regions at singular ends. */
static bound random_input(const format *type, interval domain) {
    const bound share = bound_scale(bound_si(check_random(&seed, WORD(1) << 53)), -53);
    if (check_random(&seed, 2) == 0) {
        const bound x = up_add(domain.low, up_mul(share, up_sub(domain.high, domain.low)));
        return bound_round(type, x, ARF_RND_NEAR);
    }
    const bound low = bound_si(bound_rank(type, domain.low));
    const bound span = up_sub(bound_si(bound_rank(type, domain.high)), low);
    return bound_unrank(type, bound_integer(up_add(low, up_mul(share, span)), ARF_RND_DOWN));
}

static void check_evaluator(const compiled *f, const plan *made, slong order) {
    const evaluator *source = &made->evaluators[order];
    slong finite = 0;
    for (int i = 0; i < RANDOM_INPUTS; i++) {
        finite += check_input(f, made, order,
                              random_input(f->type, interval_between(made->request->rounded_ends)));
    }
    CHECK(finite > RANDOM_INPUTS / 2);
    for (slong i = 0; i < 12 * source->region_count; i++) {
        const region *part = &source->regions[i / 12];
        const bound end = bound_of(i % 2 == 0 ? part->low : part->high, ARF_RND_NEAR);
        check_input(f, made, order,
                    bound_advance(f->type, i % 4 < 2 ? end : bound_neg(end), i % 3 - 1));
    }
    check_input(f, made, order, bound_nan());
    check_input(f, made, order, bound_infinity());
}

static void check_fixed_input(const compiled *f, const plan *made, slong order, slong given) {
    const int32_t x = (int32_t)FLINT_MAX(FLINT_MIN(given, INT32_MAX), INT32_MIN);
    int32_t got[2] = {((int32_t(*)(int32_t))f->value)(x), 0};
    if (order > 0) {
        ((void (*)(int32_t, int32_t *))f->derivatives)(x, got);
    }
    const datum run = run_program(made->evaluators[order].function, (datum){.integer = x});
    if (!CHECK(run.integer == got[order])) {
        fprintf(stderr, "    %s at %d\n", made->request->name, x);
    }
}

/* At random inputs, beyond the domain, and around the ends of every row and their mirror images. */
static void check_fixed_evaluator(const compiled *f, const plan *made, slong order) {
    const evaluator *source = &made->evaluators[order];
    for (int i = 0; i < RANDOM_INPUTS; i++) {
        const bound x = random_input(f->type, interval_between(made->request->rounded_ends));
        check_fixed_input(f, made, order, bound_rank(f->type, x));
    }
    for (const region *part = source->regions; part < source->regions + source->region_count;
         part++) {
        for (slong i = 0; i < 20 * part->table->row_count; i++) {
            const table_row *row = &part->table->rows[i / 20];
            const slong end = format_rank(f->type, i % 2 == 0 ? row->low : row->high);
            check_fixed_input(f, made, order, (i % 4 < 2 ? end : -end) + i % 5 - 2);
        }
    }
    check_fixed_input(f, made, order, INT32_MIN);
    check_fixed_input(f, made, order, INT32_MAX);
}

int main(void) {
    bench_init(&bench);
    static request requests[CASE_COUNT];
    static plan plans[CASE_COUNT];
    bool are_planned = true;
    for (size_t i = 0; i < CASE_COUNT && are_planned; i++) {
        bench_resolve(&bench, CASES[i]);
        requests[i] = bench.resolved;
        requests[i].name = pool_format(&bench.memory, "f%zu", i);
        are_planned = CHECK(bench.log.status == STATUS_OK &&
                            plan_solution(&plans[i], &requests[i], NULL) == STATUS_OK &&
                            plan_link(&plans[i]) == STATUS_OK);
    }
    const emit_job wanted = {.spec_path = "all.lua", .plans = plans, .plan_count = CASE_COUNT};
    emitted out;
    if (are_planned &&
        CHECK(emit_spec(&out, &bench.memory, &bench.log, &wanted, ".") == STATUS_OK) &&
        CHECK(files_write(&bench.log, out.files, EMITTED_FILE_COUNT) == STATUS_OK)) {
        void *library = compile(&bench.memory, ".", "all", "all", TEST_COMPILER,
                                "-std=c99 -O2 -ffp-contract=off -DFROBGEN_SIMD=0");
        for (size_t i = 0; library != NULL && i < CASE_COUNT; i++) {
            const compiled f = compiled_find(library, requests[i].name, requests[i].type);
            for (slong order = 0; order <= requests[i].derivatives; order++) {
                (f.type->type == TYPE_FIXED ? check_fixed_evaluator
                                            : check_evaluator)(&f, &plans[i], order);
            }
        }
    }
    bench_clear(&bench);
    return check_summary();
}
