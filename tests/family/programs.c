/* Runs the programs of each kind of family in the generator, and holds them bit for bit against the
 * compiled C: f, f_derivatives, and the radius that f_e gives. */
#include <math.h>

#include "emitted/generated.h"
#include "plan/family/patch_table.h"
#include "plan/family/samples.h"
#include "support/specs.h"

enum { SETS = 12 };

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

static arf_srcptr results_at(pool *memory, const family *f, bound x, const bound *parameters,
                             bool on_balls) {
    family_sample *at = POOL_NEW(memory, family_sample, 1);
    *at = family_sample_at(f, x);
    const sample_list inputs = {at, 1};
    return family_run(on_balls ? family_runner_on_balls(memory, f, inputs)
                               : family_runner_new(memory, f, inputs, RUN_UNFUSED),
                      parameters);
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
    interpreter *choice = interpreter_new(memory, patches->patch_number, RUN_UNFUSED, 0);
    interpreter_set(choice, 0, given);
    interpreter_set(choice, 1, column->density);
    choice->values[2].integer = column->patch_count - 1;
    interpreter_run(choice);
    const table_patch *patch = &column->patches[interpreter_result(choice, 0).integer];

    program *row = program_new(memory, patches->polynomial->type);
    for (slong i = 0; i < patch_size(patches->blocks); i++) {
        step_list_add(memory, &row->results, program_float(row, patch->coefficients[i]));
    }
    interpreter *sum = interpreter_new(memory, patches->polynomial, RUN_UNFUSED, 0);
    sum->row = interpreter_new(memory, row, RUN_UNFUSED, 0);
    const bound inputs[] = {x,
                            given,
                            column->x.middle,
                            patch->parameter.middle,
                            column->x.stretch,
                            patch->parameter.stretch};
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
    arf_srcptr unrolled = results_at(memory, f, x, parameters, false);
    CHECK(got.derivatives[0] == as_double(type, unrolled));
    CHECK(got.derivatives[1] == as_double(type, unrolled + 1));

    const family *single = f->looped != NULL ? f->looped : f;
    const bool is_nested = single->start.functions.programs[SERIES_NESTED] != NULL;
    const double patched =
        f->patch_table != NULL ? by_patches(memory, f->patch_table, x, *parameters) : NAN;
    arf_srcptr summed = results_at(memory, single, x, parameters, false) + (is_nested ? 2 : 0);
    CHECK(got.value == (isnan(patched) ? as_double(type, summed) : patched));

    /* Where f is the ball's own midpoint, f_e only raises the radius past its roundings. A first
     * loop that gives only y may stop sooner than the one on balls, which gives the state. */
    const double radius = as_double(type, results_at(memory, single, x, parameters, true));
    const bool may_stop_sooner = f->looped != NULL && interval_holds(single->served, x);
    const bool is_midpoint =
        type->type == TYPE_DOUBLE && !may_stop_sooner && !is_nested && isnan(patched);
    CHECK(is_midpoint && radius > 0 ? got.error == radius * (1 + 0x1p-49) : got.error >= radius);
}

static void check_family_code(pool *memory, void *library, const family *f) {
    const sample_list inputs = samples_of_inputs(memory, f);
    const bound *sets = samples_of_parameters(memory, f->wanted, SETS);
    for (slong i = 0; i < 2 * inputs.count; i++) {
        pool scratch;
        pool_init(&scratch);
        check_point(&scratch, library, f, inputs.samples[i / 2].x,
                    sets + i % SETS * f->wanted->parameter_count);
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
