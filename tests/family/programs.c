/* Runs the programs of each kind of family in the generator, and holds them bit for bit against the
 * compiled C: f, f_derivatives, and the radius that f_e gives. */
#include <math.h>

#include "emitted/generated.h"
#include "plan/family/evaluate.h"
#include "plan/family/patch/table.h"
#include "plan/family/witness.h"
#include "support/specs.h"

#define KUMMER                                                                                     \
    "equation = \"x*y'' + (b - x)*y' - a*y = 0\", leading = '1 + O(x)', "                          \
    "parameters = { { 'a', -2, 2 }, { 'b', 0.5, 4 } }, "
#define WAVE                                                                                       \
    "equation = \"y'' + (a + x/8)*y = b\", initial = { 'sin(a)', '2^b' }, "                        \
    "parameters = { { 'a', 1, 2 }, { 'b', 0, 1 } }, "
#define LOOSE "tolerance = { rel = 1e-5, abs = 1e-5 }, "

static const struct {
    const char *fields;
    bool is_nested, has_steps, in_pairs, has_loops, has_patches;
} CASES[] = {
    {KUMMER LOOSE "domain = { -1, 1 }", .is_nested = true},
    {WAVE LOOSE "domain = { -0.5, 0.5 }", .has_steps = false},
    {WAVE LOOSE "domain = { -9, 12 }, method = 'piecewise'", .has_steps = true, .has_loops = true},
    {KUMMER "domain = { -1, 1 }, type = 'float', tolerance = { rel = 1e-7, abs = 1e-8 }",
     .in_pairs = true},
    {KUMMER "domain = { 0, 3 }, type = 'float', tolerance = { rel = 1e-7, abs = 1e-8 }, method = "
            "'piecewise'",
     .has_steps = true, .in_pairs = true},
    {"equation = \"x*y'' + y' + a^2*x*y = 0\", leading = 'b*log(x) + O(x)', domain = { 0.125, 1 }, "
     "type = 'float', method = 'series', parameters = { { 'a', 0.5, 1 }, { 'b', -1, 1 } }",
     .has_steps = false},
    {"equation = \"(1 + x)*y' = a*y\", initial = { 1 }, domain = { 0, 3 }, " LOOSE
     "parameters = { { 'a', -1, 1 } }",
     .has_steps = true, .has_loops = true, .has_patches = true},
};

typedef struct {
    double value, error, derivatives[2];
} compiled_results;

/* A function of one parameter is in double. */
static compiled_results call(void *library, const request *wanted, double x, const double *p) {
    const any_function bounded = find_function(library, "f", "_e");
    const any_function derivatives = find_function(library, "f", "_derivatives");
    compiled_results got = {0};
    if (wanted->parameter_count == 1) {
        got.value = ((double (*)(double, double, double *))bounded)(x, p[0], &got.error);
        ((void (*)(double, double, double *))derivatives)(x, p[0], got.derivatives);
    } else if (wanted->type->type == TYPE_DOUBLE) {
        got.value =
            ((double (*)(double, double, double, double *))bounded)(x, p[0], p[1], &got.error);
        ((void (*)(double, double, double, double *))derivatives)(x, p[0], p[1], got.derivatives);
    } else {
        float out[3];
        got.value = ((float (*)(float, float, float, float *))bounded)((float)x, (float)p[0],
                                                                       (float)p[1], out);
        ((void (*)(float, float, float, float *))derivatives)((float)x, (float)p[0], (float)p[1],
                                                              out + 1);
        got = (compiled_results){got.value, out[0], {out[1], out[2]}};
    }
    return got;
}

static double as_double(const format *type, const arf_t x) {
    return datum_of(type, bound_nearest(type, x)).hi;
}

static arf_srcptr results_at(pool *memory, const family *f, bound x, const bound *parameters) {
    family_sample *at = POOL_NEW(memory, family_sample, 1);
    *at = family_sample_at(f, x);
    const sample_list inputs = {at, 1};
    return family_run(family_runner_new(memory, f, inputs, RUN_UNFUSED), parameters);
}

/* y and its derivative on a careful route, or balls that say nothing for no route. */
static const followed_ball *balls_at(pool *memory, const family *route, bound x,
                                     const bound *parameters) {
    followed_ball *balls = POOL_NEW(memory, followed_ball, 2);
    balls[0] = balls[1] = (followed_ball){bound_nan(), bound_infinity()};
    if (route != NULL) {
        follower_run(balls, follower_new(memory, route, &x, 1), parameters);
    }
    return balls;
}

static bool is_mid(const format *type, double got, followed_ball y) {
    return got == as_double(type, AS_ARF(y.mid));
}

/* Whether `error` is the distance from the value to the ball's far side, but for its roundings. */
static bool is_distance(compiled_results got, followed_ball y) {
    const bound gap = bound_abs(up_sub(bound_of_double(got.value), y.mid));
    const double distance = arf_get_d(AS_ARF(up_add(gap, y.radius)), ARF_RND_NEAR);
    return fabs(got.error - distance) <= 1e-4 * distance + 0x1p-62 * fabs(got.value) + 1e-40;
}

/* NaN where the table leaves x to the series. */
static double by_patches(pool *memory, const patch_table *patches, bound x, bound given) {
    const patch_column *column = patches->columns;
    while (bound_less(column->inputs.high, x)) {
        column++;
    }
    if (column->patch_count == 0) {
        return NAN;
    }
    interpreter *choice = interpreter_new(memory, patches->cell_number, RUN_UNFUSED, 0);
    interpreter_set(choice, 0, given);
    interpreter_set(choice, 1, patches->density);
    choice->values[2].integer = CELLS - 1;
    interpreter_run(choice);
    const table_patch *patch = column->patches;
    while (patch->part.first + patch->part.count <= interpreter_result(choice, 0).integer) {
        patch++;
    }
    const patch_polynomial *own = &patch->polynomial;

    program *row = program_new(memory, patches->programs.whole->type);
    for (slong i = 0; i < patch_size(patches->programs.blocks); i++) {
        step_list_add(memory, &row->results, program_float(row, own->coefficients[i]));
    }
    interpreter *sum = interpreter_new(memory, patches->programs.whole, RUN_UNFUSED, 0);
    sum->row = interpreter_new(memory, row, RUN_UNFUSED, 0);
    const patch_axis u = own->variables.axes[SIDE_X], v = own->variables.axes[SIDE_PARAMETER];
    const bound inputs[] = {x, given, u.middle, v.middle, u.stretch, v.stretch};
    for (step_id i = 0; i < sum->code->input_count; i++) {
        interpreter_set(sum, i, inputs[i]);
    }
    interpreter_run(sum);
    return interpreter_result(sum, 0).hi;
}

static void check_point(pool *memory, void *library, const family *f, bound x,
                        const bound *parameters) {
    const format *type = f->wanted->type;
    const double given[] = {datum_of(type, parameters[0]).hi,
                            datum_of(type, parameters[f->wanted->parameter_count - 1]).hi};
    const compiled_results got = call(library, f->wanted, datum_of(type, x).hi, given);
    const followed_ball *first = balls_at(memory, f->on_balls, x, parameters);
    const followed_ball *second = balls_at(memory, f->on_scaled, x, parameters);
    arf_srcptr unrolled = results_at(memory, f, x, parameters);
    for (slong d = 0; d < 2; d++) {
        CHECK(got.derivatives[d] == as_double(type, unrolled + d) ||
              is_mid(type, got.derivatives[d], first[d]) ||
              is_mid(type, got.derivatives[d], second[d]));
    }

    const family *single = f->looped != NULL ? f->looped : f;
    const bool is_nested = single->start.functions.programs[SERIES_NESTED] != NULL;
    const double patched =
        f->patch_table != NULL ? by_patches(memory, f->patch_table, x, *parameters) : NAN;
    arf_srcptr summed = results_at(memory, single, x, parameters) + (is_nested ? 2 : 0);
    CHECK(got.value == patched || got.value == as_double(type, unrolled) ||
          got.value == as_double(type, summed) || is_mid(type, got.value, *first) ||
          is_mid(type, got.value, *second));
    /* A scaled ball is narrowed first, which adds its low part to the radius. */
    const bound high = bound_round(type, second->mid, ARF_RND_NEAR);
    const bound radius = up_add(second->radius, bound_abs(up_sub(second->mid, high)));
    CHECK(is_distance(got, *first) || is_distance(got, (followed_ball){high, radius}));
}

static void check_family_code(pool *memory, void *library, const family *f) {
    const witness_grid grid = witness_grid_of(memory, f->wanted);
    for (slong i = 0; i < 3 * grid.input_count; i++) {
        pool scratch;
        pool_init(&scratch);
        check_point(&scratch, library, f, grid.inputs[i / 3],
                    grid.sets + i % grid.set_count * f->wanted->parameter_count);
        pool_clear(&scratch);
    }
}

static void check_case(spec_bench *bench, pool *memory, const char *folder, size_t index) {
    const char *fields = pool_format(memory, "%s, derivatives = 1", CASES[index].fields);
    plan made = {0};
    bench_resolve(bench, fields);
    if (bench->log.status == STATUS_OK) {
        family_plan(&made, &bench->resolved, NULL);
    }
    const family *f = made.family;
    if (!CHECK_TEXT(bench_messages(bench), "") || f == NULL) {
        return;
    }
    CHECK((f->start.functions.programs[SERIES_NESTED] != NULL) == CASES[index].is_nested);
    CHECK((f->segment_count > 0) == CASES[index].has_steps && f->in_pairs == CASES[index].in_pairs);
    CHECK((f->looped != NULL) == CASES[index].has_loops);
    CHECK((f->patch_table != NULL) == CASES[index].has_patches);
    const char *stem = pool_format(memory, "case%zu", index);
    generate(memory, folder, stem, pool_format(memory, "solution 'f' { %s }", fields));
    void *library = compile(memory, folder, stem, stem, TEST_COMPILER,
                            "-std=c99 -O0 -ffp-contract=off -DFROBGEN_SIMD=0");
    if (library != NULL) {
        check_family_code(memory, library, f);
        CHECK(dlclose(library) == 0);
    }
}

/* The first case has one series, with a nested fraction. */
static void check_dumps(pool *memory, const char *folder) {
    static const char *const shown[][2] = {{"plan", "series of [0-9]* terms, or a nested fraction"},
                                           {"program", "ball = BALL_WIDEN"}};
    for (size_t i = 0; i < sizeof shown / sizeof *shown; i++) {
        CHECK(shell(folder,
                    pool_format(memory,
                                "'%s' generate case0.lua --dump %s > dump && grep -q '%s' dump",
                                TEST_FROBGEN, shown[i][0], shown[i][1])));
    }
}

int main(void) {
    pool memory;
    spec_bench bench;
    pool_init(&memory);
    bench_init(&bench);
    const char *folder = scratch_folder(&memory);
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        check_case(&bench, &memory, folder, i);
    }
    check_dumps(&memory, folder);
    bench_clear(&bench);
    pool_clear(&memory);
    return check_summary();
}
