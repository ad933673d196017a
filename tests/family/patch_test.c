/* Taylor models and patch tables against Arb. */
#include "base/flint_poly.h"
#include "emit/describe_patches.h"
#include "plan/family/box.h"
#include "plan/family/patch/bimodel_functions.h"
#include "plan/family/patch/proof.h"
#include "plan/family/patch/table.h"
#include "program/interpret.h"
#include "program/share.h"
#include "support/specs.h"

enum { PREC = 192, GRID = 5, MOST_INPUTS = 6 };

typedef void (*real_function)(arb_t out, const arb_t a, slong prec);

static void absolute(arb_t out, const arb_t a, slong prec) {
    arb_abs(out, a);
    arb_set_round(out, out, prec);
}

static void square(arb_t out, const arb_t a, slong prec) {
    arb_sqr(out, a, prec);
}

static void square_model(bimodel *out, const bimodel *a) {
    bimodel_mul(out, a, a);
}

static void value_at(arb_t out, pool *memory, const bimodel *a, const arb_t u, const arb_t v) {
    arb_ptr row = pool_arb(memory, 1);
    arb_zero(out);
    for (slong i = a->degrees[SIDE_X]; i >= 0; i--) {
        _arb_poly_evaluate(row, bimodel_at(a, i, 0), bimodel_last(a, i) + 1, v, PREC);
        arb_mul(out, out, u, PREC);
        arb_add(out, out, row, PREC);
    }
}

/* A cubic of one sign or of both, with a remainder in half of the cases. */
static void draw_model(bimodel *out, uint64_t *seed) {
    bimodel_open(out, check_random(seed, 4), check_random(seed, 4));
    const slong scale = -7 - check_random(seed, 4);
    for (slong i = 0; i <= out->degrees[SIDE_X]; i++) {
        for (slong j = 0; j <= bimodel_last(out, i); j++) {
            arb_set_si(bimodel_at(out, i, j), check_random(seed, 97) - 32);
            arb_mul_2exp_si(bimodel_at(out, i, j), bimodel_at(out, i, j), scale - i - j);
        }
    }
    arb_add_si(out->coefficients, out->coefficients, check_random(seed, 4), PREC);
    mag_set_ui_2exp_si(out->remainder, (ulong)check_random(seed, 2), -4 - check_random(seed, 20));
    bimodel_close(out);
}

/* The largest error of `result` on a grid, where the operand is at either end of its remainder. */
static void largest_error(mag_t out, pool *memory, const bimodel *result, const bimodel *operand,
                          real_function exact) {
    arb_ptr u = pool_arb(memory, 5), v = u + 1, a = u + 2, end = u + 3, got = u + 4;
    mag_ptr error = pool_mag(memory, 1);
    mag_zero(out);
    for (slong k = 0; k < (slong)GRID * GRID * 2; k++) {
        arb_set_d(u, (double)(k % GRID) / 2 - 1);
        arb_set_d(v, (double)(slong)(k / GRID % GRID) / 2 - 1);
        value_at(a, memory, operand, u, v);
        arf_set_mag(arb_midref(end), operand->remainder);
        (k < (slong)GRID * GRID ? arb_add : arb_sub)(a, a, end, PREC);
        exact(a, a, PREC);
        value_at(got, memory, result, u, v);
        arb_sub(got, got, a, PREC);
        arb_get_mag_lower(error, got);
        mag_max(out, out, error);
        CHECK(arb_is_finite(a));
    }
}

/* Low orders leave remainders that are large, and often near the true error. */
static void test_functions(pool *memory) {
    static const struct {
        void (*on_models)(bimodel *out, const bimodel *a);
        real_function exact;
    } functions[] = {{square_model, square}, {bimodel_abs, absolute},  {bimodel_inverse, arb_inv},
                     {bimodel_exp, arb_exp}, {bimodel_log, arb_log},   {bimodel_sin, arb_sin},
                     {bimodel_cos, arb_cos}, {bimodel_atan, arb_atan}, {bimodel_gamma, arb_gamma}};
    uint64_t seed = 1;
    mag_ptr error = pool_mag(memory, 1);
    for (size_t f = 0; f < sizeof functions / sizeof *functions; f++) {
        slong tight = 0;
        for (slong trial = 0; trial < 40; trial++) {
            bimodel *operand = bimodels_new(memory, 2, 1 + trial % 6), *result = operand + 1;
            draw_model(operand, &seed);
            functions[f].on_models(result, operand);
            if (bimodel_is_known(result)) {
                largest_error(error, memory, result, operand, functions[f].exact);
                CHECK(mag_cmp(error, result->remainder) <= 0);
                mag_mul_2exp_si(error, error, 4);
                tight += !mag_is_zero(error) && mag_cmp(result->remainder, error) <= 0;
            }
        }
        CHECK(tight >= 5);
    }
}

/* y = x*p on one tile, against patches that are y but for a known amount. */
static void test_proof(spec_bench *bench) {
    pool *memory = &bench->memory;
    bench_resolve(bench, "equation = \"y' = p\", initial = { 0 }, domain = { -1, 1 }, "
                         "parameters = { { 'p', -1, 1 } }, tolerance = { abs = 1/1024 }");
    const interval unit = {bound_si(-1), bound_si(1)};
    const rectangle whole = {{unit, unit}}, wider = {{unit, {bound_si(-1), bound_si(2)}}};
    bimodel *y = bimodels_new(memory, 1, 8);
    bimodel_open(y, 1, 1);
    arb_one(bimodel_at(y, 1, 1));
    mag_set_ui_2exp_si(y->remainder, 1, -13);
    bimodel_close(y);
    const survey models = {.tiles = &(tile){whole, y}, .tile_count = 1, .form = {0, 1}};
    const patch_programs programs =
        patch_programs_new(memory, bench->resolved.type, 1, models.form);
    bound c[PATCH_BLOCK * PATCH_BLOCK] = {[9] = bound_si(1), [3] = bound_2exp(-12)};
    const patch_polynomial own = {frame_over(whole), c};
    const bound share = patch_prove(&bench->resolved, &models, &programs, &own, whole);
    CHECK(bound_less(bound_of_double(0.375), share) && bound_less(share, bound_of_double(0.376)));
    CHECK(!bound_is_finite(patch_prove(&bench->resolved, &models, &programs, &own, wider)));
}

static const interpreter *run(pool *memory, const program *code, const bound inputs[MOST_INPUTS],
                              const interpreter *row, run_mode mode) {
    interpreter *self = interpreter_new(memory, code, mode, 0);
    self->row = row;
    for (step_id id = 0; id < FLINT_MIN(code->input_count, MOST_INPUTS); id++) {
        interpreter_set(self, id, inputs[id]);
    }
    interpreter_run(self);
    return self;
}

/* Sets the results of f and of f_batch. */
static void run_patch(double results[2], pool *memory, const patch_programs *all,
                      const patch_polynomial *own, const bound at[SIDES], run_mode mode) {
    program *constants = program_new(memory, all->whole->type);
    for (slong i = 0; i < patch_size(all->blocks); i++) {
        step_list_add(memory, &constants->results, program_float(constants, own->coefficients[i]));
    }
    const interpreter *c = interpreter_new(memory, constants, mode, 0);
    const patch_axis x = own->variables.axes[SIDE_X], p = own->variables.axes[SIDE_PARAMETER];
    const bound both[] = {at[0], at[1], x.middle, p.middle, x.stretch, p.stretch};
    const bound of_p[MOST_INPUTS] = {at[1], p.middle, p.stretch};
    const bound of_x[MOST_INPUTS] = {at[0], x.middle, x.stretch};
    results[0] = interpreter_result(run(memory, all->whole, both, c, mode), 0).hi;
    const interpreter *row = run(memory, all->collapse, of_p, c, mode);
    results[1] = interpreter_result(run(memory, all->row, of_x, row, mode), 0).hi;
}

static const table_patch *patch_for(pool *memory, const patch_table *patches,
                                    const patch_column *column, bound given) {
    interpreter *choice = interpreter_new(memory, patches->cell_number, RUN_UNFUSED, 0);
    interpreter_set(choice, 0, given);
    interpreter_set(choice, 1, patches->density);
    choice->values[2].integer = CELLS - 1;
    interpreter_run(choice);
    const table_patch *own = column->patches;
    while (own->part.first + own->part.count <= interpreter_result(choice, 0).integer) {
        own++;
    }
    return own;
}

typedef void (*family_function)(arb_t y, const arb_t p, const arb_t x, slong prec);

/* The larger share of the tolerance that the two ways take at one point. */
static bound share_at(const family *f, const patch_column *column, const bound at[SIDES],
                      family_function exact, run_mode mode) {
    pool scratch;
    pool_init(&scratch);
    double results[2];
    run_patch(results, &scratch, &f->patch_table->programs,
              &patch_for(&scratch, f->patch_table, column, at[1])->polynomial, at, mode);
    arb_ptr y = pool_arb(&scratch, 4), x = y + 1, p = y + 2, error = y + 3;
    arb_set_arf(x, AS_ARF(at[0]));
    arb_set_arf(p, AS_ARF(at[1]));
    exact(y, p, x, PREC);
    const allowance allowed = allowance_of(f->wanted->tolerance);
    const bound limit =
        allowance_near(&allowed, f->wanted->type, interval_most(interval_of_ball(y)));
    bound share = bound_si(0);
    for (int way = 0; way < 2; way++) {
        arb_set_d(error, results[way]);
        arb_sub(error, error, y, PREC);
        CHECK(arb_is_finite(error));
        share = bound_max(share, up_div(interval_most(interval_of_ball(error)), limit));
    }
    pool_clear(&scratch);
    return share;
}

/* Point k of `count` + 1 that are spread over the range, as a value of the type. */
static bound spread_over(const format *type, interval range, slong k, slong count) {
    const bound point = k == count ? range.high : box_part(range, k, count).low;
    return bound_round(type, point, ARF_RND_NEAR);
}

/* Patches are worst at their edges, and the parameter's grid is on both sides of those. */
static bound worst_share(const family *f, family_function exact) {
    const format *type = f->wanted->type;
    const interval range = interval_between(f->wanted->parameters->rounded_ends);
    const patch_table *patches = f->patch_table;
    bound worst = bound_si(0);
    for (slong i = 0; i < patches->column_count; i++) {
        const patch_column *column = &patches->columns[i];
        const slong parts = 2 * patch_column_parts(column);
        for (slong k = 0; column->patch_count > 0 && k < 4 * (2 * parts + 2); k++) {
            const bound near = spread_over(type, range, k / 8, parts);
            const slong nudge = k / 4 % 2 == 0 ? -1 : 1; /* Arb's K is vague next to order 0 */
            const bound given = bound_is_zero(near) ? near : bound_advance(type, near, nudge);
            const bound at[] = {spread_over(type, column->inputs, k % 4, 3),
                                interval_clamp(interval_point(given), range).low};
            worst =
                bound_max(worst, share_at(f, column, at, exact, k % 3 ? RUN_UNFUSED : RUN_FUSED));
        }
    }
    return worst;
}

/* -x^-p * e^-x. */
static void falling(arb_t y, const arb_t p, const arb_t x, slong prec) {
    arb_log(y, x, prec);
    arb_mul(y, y, p, prec);
    arb_add(y, y, x, prec);
    arb_neg(y, y);
    arb_exp(y, y, prec);
    arb_neg(y, y);
}

static void wave(arb_t y, const arb_t p, const arb_t x, slong prec) {
    arb_mul(y, p, x, prec);
    arb_sin(y, y, prec);
}

static void test_tables(spec_bench *bench) {
    static const struct {
        const char *fields;
        family_function exact;
        bool is_root;
    } cases[] = {
        {"from = frobgen.catalog.bessel_j('p'), parameters = { { 'p', 0.3, 2 } }, "
         "domain = { 0, 3 }, tolerance = { rel = 1e-9, abs = 1e-9 }",
         arb_hypgeom_bessel_j, false},
        {"equation = \"x*y' + (p + x)*y = 0\", point = 1, initial = { '-exp(-1)' }, "
         "parameters = { { 'p', -1, 4 } }, domain = { 0.3, 16 }, "
         "tolerance = { rel = 1e-6, abs = 1e-300 }",
         falling, true},
        {"from = frobgen.catalog.bessel_k('p'), parameters = { { 'p', 0, 1.5 } }, "
         "domain = { 0, 16 }, tolerance = { rel = 1e-6 }",
         arb_hypgeom_bessel_k, true},
        {"equation = \"y'' + p^2*y = 0\", initial = { 0, 'p' }, parameters = { { 'p', 0.7, 1.1 } "
         "}, "
         "domain = { -9, 12 }, type = 'float'",
         wave, false},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        bench_resolve(bench, cases[i].fields);
        const request *far = bench->resolved.pinned_far;
        family_source source = {.wanted = far != NULL ? far : &bench->resolved};
        family made = {.wanted = source.wanted};
        if (bench->log.status == STATUS_OK &&
            symbolic_at_point(&source.start, source.wanted) == STATUS_OK) {
            made.patch_table = patch_table_plan(&bench->memory, &made, &source);
        }
        const patch_table *patches = made.patch_table;
        CHECK(patches != NULL);
        if (patches != NULL) {
            const bound worst = worst_share(&made, cases[i].exact);
            json *described = json_object(&bench->memory);
            describe_patches(described, &bench->memory, patches);
            CHECK((json_get(described, "chart") == NULL) == cases[i].is_root);
            CHECK((patches->programs.form.squarings > 0) == cases[i].is_root);
            CHECK(bound_less(worst, patches->share) && bound_less(patches->share, bound_si(1)));
            CHECK(bound_less(patches->share, bound_scale(worst, 3)));
        }
    }
}

int main(void) {
    spec_bench bench;
    bench_init(&bench);
    test_functions(&bench.memory);
    test_proof(&bench);
    test_tables(&bench);
    bench_clear(&bench);
    return check_summary();
}
