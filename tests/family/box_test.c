/* The box proof against runs in far more bits, at seeded points of seeded cells. */
#include <float.h>

#include "plan/family/evaluate.h"
#include "plan/family/path.h"
#include "plan/family/proof/reading.h"
#include "plan/family/proof/thresholds.h"
#include "program/specialise.h"
#include "support/specs.h"

enum { MOST_AXES = 4, EXACT_BITS = 400, POINTS = 6 };

typedef struct {
    extent sides[MOST_AXES]; /* x, and then the parameters */
    slong count;
} test_cell;

/* How near errors came to their bounds, and how many results had a finite one. */
typedef struct {
    double nearest;
    slong bounded, count;
} tally;

static double in_type(const format *type, double v) {
    return type->type == TYPE_FLOAT ? (double)(float)v : v;
}

/* Now and then it is an end. */
static double random_in(uint64_t *seed, const format *type, extent range) {
    const slong kind = check_random(seed, 8);
    const double part =
        kind < 2 ? (double)kind : (double)check_random(seed, WORD(1) << 52) * 0x1p-52;
    const double v = in_type(type, range.low * (1 - part) + range.high * part);
    return size_min(size_max(v, range.low), range.high);
}

/* It is as wide as the range times 2^-shrink, or less at an end. */
static extent random_part(uint64_t *seed, const format *type, extent range, slong shrink) {
    const double middle = random_in(seed, type, range);
    const double reach = ldexp(range.high - range.low, (int)-shrink - 1);
    return (extent){size_max(in_type(type, middle - reach), range.low),
                    size_min(in_type(type, middle + reach), range.high)};
}

/* The form's distance from `exact` at a point of the cell. */
static double form_miss(const affine *form, const test_cell *cell, const double *point,
                        double exact) {
    double value = form->mid;
    for (slong i = 0; i < cell->count; i++) {
        const affine axis = affine_coordinate(cell->sides[i], (int)i);
        value += axis.spread > 0 ? form->slopes[i] * ((point[i] - axis.mid) / axis.spread) : 0;
    }
    return fabs(value - exact) - 0x1p-49 * (fabs(form->mid) + form->spread);
}

static void check_result(tally *seen, const tracked *claim, const test_cell *cell,
                         const double *point, const arf_t computed, const arf_t exact) {
    const double y = arf_get_d(exact, ARF_RND_NEAR);
    seen->count++;
    if (!arf_is_finite(computed) || !arf_is_finite(exact)) {
        CHECK(claim->may_overflow);
        return;
    }
    arf_t off;
    arf_init(off);
    arf_sub(off, computed, exact, DBL_MANT_DIG, ARF_RND_DOWN);
    const double error = fabs(arf_get_d(off, ARF_RND_DOWN));
    arf_clear(off);
    const double by_parts = size_up(size_times(claim->relative, fabs(y)) + claim->absolute);
    CHECK(claim->exact.range.low <= y && y <= claim->exact.range.high);
    CHECK(isinf(y) || form_miss(&claim->exact, cell, point, y) <= claim->exact.rest);
    if (!CHECK(error <= claim->error && error <= by_parts)) {
        fprintf(stderr, "    at x = %a: %g is over %g or %g\n", point[0], error, claim->error,
                by_parts);
    }
    seen->bounded += isfinite(claim->error) != 0;
    seen->nearest = size_max(error / size_min(claim->error, by_parts), seen->nearest);
}

static step_id random_step(algebra *code, uint64_t *seed, const step_id *earlier, slong count) {
    const step_id a = earlier[count - 1 - check_random(seed, 2)];
    const step_id b = earlier[check_random(seed, count)], c = earlier[check_random(seed, count)];
    static const opcode calls[] = {OP_SIN, OP_COS, OP_ATAN};
    switch (check_random(seed, 12)) {
    case 0:
        return algebra_add(code, a, b);
    case 1:
        return algebra_add(code, a, algebra_neg(code, b));
    case 2:
    case 3:
        return algebra_mul(code, a, b);
    case 4:
        return algebra_div(code, a, b);
    case 5:
        return algebra_muladd(code, a, b, c);
    case 6:
        return algebra_call(code, calls[check_random(seed, 3)], a);
    case 7:
        return algebra_call(code, OP_GAMMA, algebra_muladd(code, a, a, code->one));
    case 8:
        return algebra_term(code, b, INPUT_X, a, check_random(seed, 2));
    case 9:
        return algebra_term(code, b, algebra_abs(code, a), c, check_random(seed, 2));
    case 10:
        return algebra_choose(code, a, b, c);
    default:
        return algebra_power(code, a, 2 + check_random(seed, 40));
    }
}

static void check_program(tally *seen, pool *memory, const request *wanted, value_kind kind,
                          uint64_t *seed) {
    enum { GIVEN = 5, STEPS = 10 };
    algebra *code = algebra_new(memory, wanted, 0);
    const number *third = number_inv(wanted->K, number_si(wanted->K, 3));
    step_id ids[GIVEN + STEPS] = {algebra_constant(code, third), algebra_integer(code, 2), INPUT_X,
                                  INPUT_PARAMETERS, INPUT_PARAMETERS + 1};
    for (slong i = GIVEN; i < GIVEN + STEPS; i++) {
        ids[i] = random_step(code, seed, ids, i);
    }
    const step_list results = {ids + GIVEN, STEPS};
    const program *plain =
        program_specialise(&code->form, (specialisation){kind, results, kind, {0}});
    const program *real =
        program_specialise(&code->form, (specialisation){KIND_SINGLE, results, KIND_SINGLE, {0}});
    slong work = 0;
    cell_reading *reading = reading_new(memory, plain, &work);
    interpreter *runs[] = {interpreter_new(memory, plain, RUN_UNFUSED, 0),
                           interpreter_new(memory, plain, RUN_FUSED, 0),
                           interpreter_new(memory, real, RUN_EXACT, EXACT_BITS)};
    test_cell cell = {.count = 3};
    const slong shrink = check_random(seed, 3) == 0 ? 60 : check_random(seed, 12);
    for (slong i = 0; i < cell.count; i++) {
        cell.sides[i] = random_part(seed, wanted->type, (extent){i == 0 ? 0 : -3, 3}, shrink);
        reading_set(reading, ids[2 + i], tracked_input(affine_coordinate(cell.sides[i], (int)i)));
    }
    const tracked *claims = reading_run(reading);
    arf_ptr values = pool_arf(memory, 2);
    for (slong k = 0; k < POINTS; k++) {
        double point[MOST_AXES] = {0};
        for (slong i = 0; i < cell.count; i++) {
            point[i] = random_in(seed, wanted->type, cell.sides[i]);
            interpreter_set(runs[k % 2], ids[2 + i], bound_of_double(point[i]));
            interpreter_set(runs[2], ids[2 + i], bound_of_double(point[i]));
        }
        interpreter_run(runs[k % 2]);
        interpreter_run(runs[2]);
        for (slong i = 0; i < STEPS; i++) {
            interpreter_unrounded(values, runs[k % 2], i);
            interpreter_unrounded(values + 1, runs[2], i);
            check_result(seen, &claims[i], &cell, point, values, values + 1);
        }
    }
}

static void test_operations(spec_bench *bench) {
    uint64_t seed = 1;
    for (int kind = 0; kind < 4; kind++) {
        const char *fields = pool_format(
            &bench->memory,
            "equation = \"y' = a*b*y\", initial = { 1 }, domain = { 0, 3 }, type = '%s', "
            "parameters = { { 'a', -3, 3 }, { 'b', -3, 3 } }",
            kind % 2 == 0 ? "double" : "float");
        CHECK_TEXT(bench_resolve(bench, fields), "");
        tally seen = {0};
        for (slong i = 0; i < 300; i++) {
            pool memory;
            pool_init(&memory);
            check_program(&seen, &memory, &bench->resolved, kind < 2 ? KIND_SINGLE : KIND_PAIR,
                          &seed);
            pool_clear(&memory);
        }
        CHECK(seen.nearest > 0.9 && 3 * seen.bounded > 2 * seen.count);
    }
}

typedef struct {
    const char *fields;
    series_function which;
    bool has_steps, in_pairs, in_loops;
    slong tail_bits;
    double nearest; /* some error is at least this part of its bound */
} route_case;

typedef struct {
    family route, reference;
    const route_case *asked;
    pool *memory;
} route_pair;

static bool build_routes(route_pair *out, spec_bench *bench, const route_case *asked) {
    pool *memory = &bench->memory;
    symbolic_solution *series = POOL_NEW(memory, symbolic_solution, 2);
    if (!CHECK_TEXT(bench_resolve(bench, asked->fields), "") ||
        !CHECK(symbolic_at_point(series, &bench->resolved) == STATUS_OK) ||
        (asked->has_steps &&
         !CHECK(symbolic_at_centre(series + 1, &bench->resolved) == STATUS_OK))) {
        return false;
    }
    const bound growth = asked->has_steps ? bound_2exp(5) : bound_infinity();
    const bound q = asked->in_loops ? bound_of_double(0.625) : bound_si(1);
    path_request way = {.start = series,
                        .step = asked->has_steps ? series + 1 : NULL,
                        .start_term_limit = 60,
                        .term_limit = 40,
                        .most = {bound_2exp(-asked->tail_bits), growth, q},
                        .near_growth = {growth, growth},
                        .far_growth = {growth, growth},
                        .in_pairs = asked->in_pairs,
                        .may_nest = asked->which == SERIES_NESTED,
                        .in_loops = asked->in_loops};
    const path_request longer = {.start = way.start,
                                 .step = way.step,
                                 .start_term_limit = 120,
                                 .term_limit = 100,
                                 .most = {bound_2exp(-90), bound_2exp(20), bound_si(1)}};
    bound reached;
    *out = (route_pair){.asked = asked, .memory = memory};
    return CHECK(path_build(&out->route, &reached, memory, &way)) &&
           CHECK(path_build(&out->reference, &reached, memory, &longer));
}

static arf_srcptr run_at(pool *memory, const family *f, run_mode mode, const double *point) {
    family_sample *at = POOL_NEW(memory, family_sample, 1);
    *at = family_sample_at(f, bound_of_double(point[0]));
    bound parameters[MOST_AXES];
    for (slong i = 0; i < f->wanted->parameter_count; i++) {
        parameters[i] = bound_of_double(point[i + 1]);
    }
    return family_run(family_runner_new(memory, f, (sample_list){at, 1}, mode), parameters);
}

static void check_route_cell(tally *seen, const route_pair *both, route_reader *reader,
                             route_stretch where, uint64_t *seed) {
    const request *wanted = both->route.wanted;
    const box_axis *axes = axes_of(both->memory, &both->route);
    test_cell cell = {.count = wanted->parameter_count + 1};
    const slong shrink = check_random(seed, 2) == 0 ? 60 : 2 + check_random(seed, 8);
    for (slong i = 0; i < cell.count; i++) {
        cell.sides[i] = random_part(seed, wanted->type, i == 0 ? where.x : axes[i].range, shrink);
    }
    route_set_parameters(reader, cell.sides + 1);
    const tracked *claims = route_read(reader, (route_stretch){cell.sides[0], where.segment});
    pool memory;
    pool_init(&memory);
    for (slong k = 0; k < 2; k++) {
        double point[MOST_AXES] = {0};
        for (slong i = 0; i < cell.count; i++) {
            point[i] = random_in(seed, wanted->type, cell.sides[i]);
        }
        if (family_sample_at(&both->route, bound_of_double(point[0])).segment != where.segment) {
            continue;
        }
        arf_srcptr computed =
            run_at(&memory, &both->route, k == 0 ? RUN_UNFUSED : RUN_FUSED, point);
        arf_srcptr exact = run_at(&memory, &both->reference, RUN_EXACT, point);
        computed += both->asked->which == SERIES_NESTED ? wanted->derivatives + 1 : 0;
        for (slong d = 0; d < route_result_count(reader); d++) {
            arf_ptr rounded = pool_arf(&memory, 1);
            format_round(rounded, wanted->type, computed + d, ARF_RND_NEAR);
            check_result(seen, &claims[d], &cell, point, rounded, exact + d);
        }
    }
    pool_clear(&memory);
}

#define KUMMER                                                                                     \
    "equation = \"x*y'' + (b - x)*y' - a*y = 0\", leading = '1 + O(x)', domain = { -2, 2 }, "      \
    "parameters = { { 'a', -5, 5 }, { 'b', 0.5, 10 } }"
#define BESSEL                                                                                     \
    "equation = \"x^2*y'' + x*y' + (x^2 - nu^2)*y = 0\", domain = { 0, 12 }, "                     \
    "leading = 'x^nu/(2^nu*gamma(nu + 1))', parameters = { { 'nu', 0, 3 } }"
/* Every step errs the same way, and how fast that grows depends on k. */
#define GROWING                                                                                    \
    "equation = \"y' = k*y\", initial = { 1 }, domain = { 0, 40 }, "                               \
    "parameters = { { 'k', 1, 2 } }"
#define FORCED                                                                                     \
    "equation = \"y'' + w^2*y = x\", initial = { 1, 'w' }, domain = { -12, 30 }, "                 \
    "parameters = { { 'w', 1, 2 } }"

/* With a short tail the error is mostly that, and with a long one it is mostly rounding. */
static void test_routes(spec_bench *bench) {
    static const route_case cases[] = {
        {KUMMER, SERIES_NESTED, .tail_bits = 60, .nearest = 0.02},
        {KUMMER, SERIES_NESTED, .tail_bits = 10, .nearest = 0.5},
        {KUMMER ", type = 'float', derivatives = 2", SERIES_DERIVATIVES, .tail_bits = 30,
         .nearest = 0.1},
        {KUMMER ", type = 'float'", SERIES_VALUE, .in_pairs = true, .tail_bits = 50,
         .nearest = 0.5},
        {KUMMER, SERIES_VALUE, .in_loops = true, .tail_bits = 20, .nearest = 0.01},
        {BESSEL, SERIES_VALUE, .has_steps = true, .in_loops = true, .tail_bits = 56,
         .nearest = 0.02},
        {BESSEL, SERIES_VALUE, .has_steps = true, .tail_bits = 16, .nearest = 0.1},
        {GROWING, SERIES_VALUE, .has_steps = true, .tail_bits = 16, .nearest = 0.5},
        {FORCED ", derivatives = 1", SERIES_DERIVATIVES, .has_steps = true, .tail_bits = 56,
         .nearest = 0.02},
        {FORCED ", type = 'float'", SERIES_VALUE, .has_steps = true, .in_pairs = true,
         .tail_bits = 50, .nearest = 0.5},
    };
    uint64_t seed = 2;
    for (const route_case *asked = cases; asked < cases + sizeof cases / sizeof *cases; asked++) {
        route_pair both;
        if (!build_routes(&both, bench, asked)) {
            continue;
        }
        slong work = 0;
        route_stretch *stretches = NULL;
        const slong count = route_stretches(&stretches, both.memory, &both.route);
        route_reader *reader = route_reader_new(both.memory, &both.route, asked->which, &work);
        tally seen = {0};
        for (slong i = 0; i < 60; i++) {
            check_route_cell(&seen, &both, reader, stretches[i % count], &seed);
        }
        if (!CHECK(seen.nearest >= asked->nearest && 10 * seen.bounded > 9 * seen.count)) {
            fprintf(stderr, "    case %d: %g; %ld of %ld\n", (int)(asked - cases), seen.nearest,
                    (long)seen.bounded, (long)seen.count);
        }
    }
}

static bool holds(extent range, double v) {
    return range.low <= v && v <= range.high;
}

/* Every point is in a cell, and its entry in the table is at least that cell's threshold. */
static void check_table(const request *wanted, cell_list proof, const threshold_table *grid) {
    uint64_t seed = 3;
    for (slong i = 0; i < 2000; i++) {
        const proved_cell *near = &proof.cells[check_random(&seed, proof.count)];
        const extent x_range = i % 2 == 0 ? near->where.x : proof.axes[0].range;
        const extent a_range = i % 2 == 0 ? near->parameters[0] : proof.axes[1].range;
        const double x = in_type(wanted->type, random_in(&seed, wanted->type, x_range));
        const double a = in_type(wanted->type, random_in(&seed, wanted->type, a_range));
        const slong entry = axis_cell(proof.axes, grid->counts[0], x) +
                            axis_cell(proof.axes + 1, grid->counts[1], a) * grid->counts[0];
        slong found = 0;
        for (const proved_cell *at = proof.cells; at < proof.cells + proof.count; at++) {
            if (holds(at->where.x, x) && holds(at->parameters[0], a) &&
                CHECK(entry < grid->entry_count)) {
                found++;
                CHECK(threshold_value(wanted->type, grid->entries[entry]) >= at->threshold);
            }
        }
        CHECK(found > 0);
    }
}

/* It decays for a = -1 alone, and errors there grow as exp(x) does. */
static void test_table(spec_bench *bench) {
    static const route_case dip = {
        "equation = \"y'' = y\", initial = { 1, 'a' }, domain = { 0, 9 }, type = 'float', "
        "parameters = { { 'a', -2, 1 } }, tolerance = { rel = 1e-4 }",
        SERIES_VALUE, .tail_bits = 30};
    route_pair both;
    if (build_routes(&both, bench, &dip)) {
        const cell_list proof = cells_prove(both.memory, &both.route, SERIES_VALUE, 300000);
        const threshold_table grid = thresholds_of(both.memory, both.route.wanted, proof, 50);
        CHECK(!grid.is_outright && grid.entry_count > 1 && grid.share < 0.1);
        check_table(both.route.wanted, proof, &grid);
    }
}

/* Halves leave no double out, whatever the range, until at most two are left. */
static void test_splits(void) {
    static const extent ranges[] = {{-3, 5}, {0.1, DBL_MAX}, {-DBL_MAX, 0}, {-DBL_MAX, DBL_MAX}};
    uint64_t seed = 4;
    for (slong i = 0; i < 16; i++) {
        const box_axis own = axis_over(format_of(i < 8 ? TYPE_DOUBLE : TYPE_FLOAT), ranges[0]);
        extent whole = ranges[i % 4], halves[2];
        while (axis_split(halves, &own, whole)) {
            CHECK(halves[0].low == whole.low && halves[1].high == whole.high &&
                  nextafter(halves[0].high, INFINITY) == halves[1].low);
            whole = halves[check_random(&seed, 2)];
        }
        CHECK(nextafter(whole.low, INFINITY) >= whole.high);
    }
}

static void test_thresholds(spec_bench *bench) {
    CHECK_TEXT(bench_resolve(bench, KUMMER ", tolerance = { rel = '1/1024', abs = '1/1024' }"), "");
    tracked result = tracked_input(affine_within((extent){-8, 8}));
    tracked_add_error(&result, 0x1p-11);
    CHECK(cells_threshold(&bench->resolved, &result) < 0);
    result.may_overflow = true;
    CHECK(cells_threshold(&bench->resolved, &result) == 0);

    /* An error of 4/1024 is allowed from |y| = 3 on. */
    result = tracked_input(affine_within((extent){2, 8}));
    result.error = result.absolute = 0x1p-8;
    const double threshold = cells_threshold(&bench->resolved, &result);
    CHECK(threshold >= 3 + 0x1p-8 && threshold < 3.01);
    result.exact = affine_within((extent){3.01, 8});
    CHECK(cells_threshold(&bench->resolved, &result) < 0);
    result = tracked_unknown();
    CHECK(isinf(cells_threshold(&bench->resolved, &result)));
}

int main(void) {
    spec_bench bench;
    bench_init(&bench);
    test_operations(&bench);
    test_routes(&bench);
    test_table(&bench);
    test_splits();
    test_thresholds(&bench);
    bench_clear(&bench);
    return check_summary();
}
