/* What is printed is what the plan says: compiled code agrees, bit for bit, with an interpreter of
 * plan.h and kernel.h that works in exact arithmetic. */
#include <fcntl.h>
#include <math.h>
#include <sys/mman.h>

#include "emit/compiled.h"
#include "emit/emit.h"
#include "emit/made_up.h"
#include "plan/table/row_number.h"
#include "support/scratch.h"

enum { INPUTS = 700, LONGEST_TAIL = 35 };

static pool memory;

static slong term_count(const format *type, const index_term *term, const arf_t x) {
    arf_ptr d = pool_arf(&memory, 1);
    arf_sub(d, x, AS_ARF(term->origin), ARF_PREC_EXACT, ARF_RND_NEAR);
    arf_mul_si(d, d, term->direction, ARF_PREC_EXACT, ARF_RND_NEAR);
    format_round(d, type, d, ARF_RND_NEAR);
    arf_max(d, d, AS_ARF(term->clamp.low));
    arf_min(d, d, AS_ARF(term->clamp.high));
    if (term->kind == INDEX_GRADED) {
        return format_rank(type, d) >> (type->precision - 1 - term->shift);
    }
    arf_mul_2exp_si(d, d, term->shift);
    return arf_get_si(d, ARF_RND_DOWN);
}

/* A region's table is the first member of one of these. */
typedef struct {
    table whole;
    row_index index;
} indexed_table;

static index_term term_of(const maker *from, index_kind kind, double origin, int direction,
                          double least, double most, slong shift) {
    const interval clamp =
        interval_between((const arf_srcptr[]){made_value(from, least), made_value(from, most)});
    return (index_term){kind, bound_of_double(origin), direction, clamp, shift};
}

static slong row_of(const format *type, const row_index *rows, const arf_t x) {
    slong row = rows->offset;
    for (slong k = 0; k < rows->term_count; k++) {
        row += rows->terms[k].direction * term_count(type, &rows->terms[k], x);
    }
    return row;
}

static void operate(arf_t out, const format *type, const step *at, arf_srcptr values, bool fuses) {
    arf_srcptr a = values + at->operands[0];
    arf_srcptr b = step_arity(at) > 1 ? values + at->operands[1] : a;
    if (at->op == OP_ABS || at->op == OP_NEG || at->op == OP_FLIP) {
        const bool negates = at->op == OP_NEG || arf_sgn(b) < 0;
        (negates ? arf_neg : arf_set)(out, a);
    } else if (at->op == OP_ADD || at->op == OP_SUB) {
        (at->op == OP_ADD ? arf_add : arf_sub)(out, a, b, ARF_PREC_EXACT, ARF_RND_NEAR);
    } else if (at->op == OP_DIV) {
        arf_div(out, a, b, 4 * type->precision, ARF_RND_NEAR);
    } else {
        arf_mul(out, a, b, ARF_PREC_EXACT, ARF_RND_NEAR);
    }
    if (at->op == OP_MULADD) {
        if (!fuses) {
            format_round(out, type, out, ARF_RND_NEAR);
        }
        arf_add(out, out, values + at->operands[2], ARF_PREC_EXACT, ARF_RND_NEAR);
    }
    format_round(out, type, out, ARF_RND_NEAR);
}

static double run_kernel(const region *part, const arf_t x, bool fuses) {
    const program *code = part->kernel;
    pool scratch;
    pool_init(&scratch);
    arf_ptr values = pool_arf(&scratch, code->count);
    for (step_id i = 0; i < code->count; i++) {
        const step *at = &code->steps[i];
        if (at->op == OP_LOAD) {
            const row_index *index = &((const indexed_table *)part->table)->index;
            const table_row *row = &part->table->rows[row_of(code->type, index, x)];
            arf_set(values + i, row->entries[at->integer].hi);
        } else if (step_arity(at) == 0) {
            arf_set(values + i, at->op == OP_INPUT ? x : at->constant.hi);
        } else {
            operate(values + i, code->type, at, values, fuses);
        }
    }
    const double result = arf_get_d(values + code->count - 1, ARF_RND_NEAR);
    pool_clear(&scratch);
    return result;
}

static bool is_between(double x, const arf_t low, const arf_t high) {
    return x >= arf_get_d(low, ARF_RND_NEAR) && x <= arf_get_d(high, ARF_RND_NEAR);
}

static double interpret(const plan *made, double x, bool fuses) {
    const evaluator *source = made->evaluators;
    const bool is_infinite_end = isinf(x) && made->request->ends[x > 0] == NULL;
    if (!is_infinite_end &&
        !is_between(x, made->request->rounded_ends[0], made->request->rounded_ends[1])) {
        return NAN;
    }
    const double sign = source->symmetry == SYMMETRY_ODD && signbit(x) ? -1 : 1;
    x = source->symmetry == SYMMETRY_NONE ? x : fabs(x);
    for (slong i = 0; i < source->special_count; i++) {
        if (is_between(x, source->specials[i].x, source->specials[i].x)) {
            return sign * arf_get_d(source->specials[i].value, ARF_RND_NEAR);
        }
    }
    const region *part = source->regions;
    while (!is_between(x, part->low, part->high)) {
        part++;
    }
    arf_ptr input = pool_arf(&memory, 1);
    arf_set_d(input, x);
    return sign * run_kernel(part, input, fuses);
}

static region table_region(maker *from, arf_srcptr low, arf_srcptr high, const index_term *terms,
                           slong count, slong loaded) {
    indexed_table *both = POOL_NEW(&memory, indexed_table, 1);
    row_index *index = &both->index;
    *index = (row_index){.type = from->type,
                         .inputs = interval_between((const arf_srcptr[]){low, high}),
                         .term_count = count};
    for (slong k = 0; k < count; k++) {
        index->terms[k] = terms[k];
    }
    index->offset = -row_of(from->type, index, low);
    index->row_count = row_of(from->type, index, high) + 1;
    table *made = &both->whole;
    *made = (table){.row_count = index->row_count, .column_count = loaded + (loaded == 7)};
    table_row *rows = POOL_NEW(&memory, table_row, made->row_count);
    for (slong i = 0; i < made->row_count; i++) {
        constant *entries = POOL_NEW(&memory, constant, made->column_count);
        for (slong k = 0; k < made->column_count; k++) {
            entries[k] = random_constant(from);
        }
        rows[i] = (table_row){low, high, entries};
    }
    made->rows = rows;
    return (region){.low = low,
                    .high = high,
                    .kernel = random_kernel(from, loaded),
                    .table = made,
                    .row_number = row_number_new(&memory, index),
                    .proved = {.ulp = "2.5"}};
}

static arf_srcptr beside(const maker *from, double x, slong steps) {
    arf_ptr out = pool_arf(&memory, 1);
    format_advance(out, from->type, made_value(from, x), steps);
    format_round(out, from->type, out, ARF_RND_NEAR);
    return out;
}

static const char *name_of(const maker *from, const char *shape) {
    return pool_format(&memory, "%s_%s", shape, from->type->name);
}

static void refine(plan *made, symmetry kind, const special_input *specials, slong count) {
    evaluator *changed = POOL_NEW(&memory, evaluator, 1);
    *changed = *made->evaluators;
    changed->symmetry = kind;
    changed->specials = specials;
    changed->special_count = count;
    changed->function = choice_new(&memory, made->request, changed);
    made->evaluators = changed;
}

/* A kernel at each singular end, and between them a table that is graded toward both. */
static plan two_ends(maker *from) {
    const index_term terms[] = {term_of(from, INDEX_GRADED, 0, 1, -INFINITY, 1, 2),
                                term_of(from, INDEX_UNIFORM, 1, 1, 0, 6, 2),
                                term_of(from, INDEX_GRADED, 8, -1, -INFINITY, 1, 1)};
    region *parts = POOL_NEW(&memory, region, 3);
    parts[0] = plain_region(from, beside(from, 0, 1), beside(from, 0.125, -1));
    parts[1] = table_region(from, made_value(from, 0.125), made_value(from, 7.5), terms, 3, 13);
    parts[2] = plain_region(from, beside(from, 7.5, 1), beside(from, 8, -1));
    special_input *ends = POOL_NEW(&memory, special_input, 2);
    ends[0] = (special_input){made_value(from, 0), made_value(from, -INFINITY), NULL};
    ends[1] = (special_input){made_value(from, 8), made_value(from, NAN), NULL};
    plan made = made_plan(from, name_of(from, "ends"), 0, 8, parts, 3);
    refine(&made, SYMMETRY_NONE, ends, 2);
    return made;
}

/* Odd on a lopsided domain, with a table that fits in registers and a special input inside it. */
static plan odd_and_small(maker *from) {
    const index_term term = term_of(from, INDEX_UNIFORM, 0, 1, -INFINITY, INFINITY, 1);
    region *part = POOL_NEW(&memory, region, 1);
    const double high = from->type->type == TYPE_DOUBLE ? 7 : 15.5;
    *part = table_region(from, made_value(from, 0), made_value(from, high), &term, 1, 7);
    special_input *inside = POOL_NEW(&memory, special_input, 1);
    *inside = (special_input){made_value(from, 0.5), made_value(from, 3), NULL};
    plan made = made_plan(from, name_of(from, "odd"), -high, 2, part, 1);
    refine(&made, SYMMETRY_ODD, inside, 1);
    return made;
}

/* Tables of one row, of two columns, and with a graded term that -0 reaches. */
static plan odd_tables(maker *from) {
    const index_term terms[] = {term_of(from, INDEX_UNIFORM, -1, -1, -INFINITY, INFINITY, 3),
                                term_of(from, INDEX_GRADED, 0, 1, -INFINITY,
                                        arf_get_d(beside(from, 0, WORD(1) << 22), ARF_RND_NEAR),
                                        1)};
    region *parts = POOL_NEW(&memory, region, 3);
    parts[0] = table_region(from, made_value(from, -4), made_value(from, -1), terms, 1, 2);
    parts[1] = table_region(from, beside(from, -1, 1), beside(from, 0, -1), NULL, 0, 4);
    parts[2] = table_region(from, made_value(from, 0), made_value(from, 1), terms + 1, 1, 5);
    return made_plan(from, name_of(from, "tables"), -4, 1, parts, 3);
}

/* So wide that the uniform count would overflow, were its distance not clamped first. */
static plan wide(maker *from) {
    const index_term terms[] = {term_of(from, INDEX_UNIFORM, 0, 1, -INFINITY, 2, 2),
                                term_of(from, INDEX_GRADED, 0, 1, 2, INFINITY, 0)};
    region *part = POOL_NEW(&memory, region, 1);
    *part = table_region(from, made_value(from, 0), made_value(from, 1e10), terms, 2, 4);
    program *code = program_new(&memory, from->type);
    program_finish(code, program_load(code, 3, false));
    part->kernel = code;
    return made_plan(from, name_of(from, "wide"), 0, 1e10, part, 1);
}

static plan even_series(maker *from) {
    region *part = POOL_NEW(&memory, region, 1);
    *part = plain_region(from, made_value(from, 0), made_value(from, 2));
    plan made = made_plan(from, name_of(from, "even"), -2, 2, part, 1);
    refine(&made, SYMMETRY_EVEN, NULL, 0);
    return made;
}

/* A constant from 2 on, and another at infinity. */
static plan unbounded(maker *from, const char *shape, symmetry kind, double high) {
    region *parts = POOL_NEW(&memory, region, 2);
    parts[0] = plain_region(from, made_value(from, 0), made_value(from, 2));
    parts[1] = constant_region(from, beside(from, 2, 1), made_end(from, INFINITY), 5);
    special_input *limit = POOL_NEW(&memory, special_input, 1);
    *limit = (special_input){made_value(from, INFINITY), made_value(from, 7), NULL};
    plan made = made_plan(from, name_of(from, shape), kind == SYMMETRY_NONE ? 0 : -INFINITY, high,
                          parts, 2);
    bound worst;
    refine(&made, kind, NULL, 0);
    CHECK(!choice_prove(&worst, made.request, made.evaluators));
    refine(&made, kind, limit, 1);
    CHECK(choice_prove(&worst, made.request, made.evaluators));
    return made;
}

static plan whole_line(maker *from) {
    return unbounded(from, "line", SYMMETRY_ODD, INFINITY);
}

static plan to_the_left(maker *from) {
    return unbounded(from, "left", SYMMETRY_EVEN, 1);
}

static plan to_the_right(maker *from) {
    return unbounded(from, "right", SYMMETRY_NONE, INFINITY);
}

/* The ends of the regions and their neighbours, then random inputs, some outside the domain. */
static double *choose_inputs(maker *from, const plan *made) {
    static const double fixed[] = {0.0, -0.0, 0.5, -0.5, NAN, INFINITY, -INFINITY, 1e30, -1e30};
    double *x = POOL_NEW(&memory, double, INPUTS);
    size_t count = sizeof fixed / sizeof *fixed;
    memcpy(x, fixed, sizeof fixed);
    for (slong i = 0; i < 12 * made->evaluators->region_count; i++) {
        const region *part = &made->evaluators->regions[i / 12];
        const double end = arf_get_d(i % 2 == 0 ? part->low : part->high, ARF_RND_NEAR);
        x[count++] = arf_get_d(beside(from, i % 4 < 2 ? end : -end, i % 3 - 1), ARF_RND_NEAR);
    }
    const request *wanted = made->request;
    const double low =
        wanted->ends[0] != NULL ? arf_get_d(wanted->rounded_ends[0], ARF_RND_NEAR) : -4;
    const double width =
        (wanted->ends[1] != NULL ? arf_get_d(wanted->rounded_ends[1], ARF_RND_NEAR) : 4) - low;
    while (count < INPUTS) {
        const double share = (double)check_random(&from->seed, 1020000) / 1e6 - 0.01;
        x[count++] = arf_get_d(made_value(from, low + share * width), ARF_RND_NEAR);
    }
    return x;
}

static bool is_same(double a, double b) {
    return a == b || (isnan(a) && isnan(b));
}

/* Every short length, in place, against the pages on either side, which cannot be touched. */
static void check_tails(const compiled *f, const double *x, const double *wanted) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const int zeros = open("/dev/zero", O_RDONLY);
    char *pages = mmap(NULL, 3 * page, PROT_NONE, MAP_PRIVATE, zeros, 0);
    close(zeros);
    CHECK(pages != MAP_FAILED && mprotect(pages + page, page, PROT_READ | PROT_WRITE) == 0);
    compiled_raw_batch(f, 0, NULL, NULL);
    bool agrees = true;
    for (size_t turn = 0; turn < (size_t)2 * LONGEST_TAIL; turn++) {
        const size_t n = turn / 2;
        char *array = turn % 2 == 0 ? pages + page : pages + 2 * page - n * (size_t)f->type->bytes;
        values_put(f->type, array, n, x + turn);
        compiled_raw_batch(f, n, array, array);
        for (size_t i = 0; i < n; i++) {
            agrees = agrees && is_same(value_at(f->type, array, i), wanted[turn + i]);
        }
    }
    CHECK(agrees);
    munmap(pages, 3 * page);
}

static bool has_vector_path(int level) {
#if defined(__x86_64__)
    return level > 0 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
#else
    return level < 0;
#endif
}

static void check_plan(void *library, const plan *made, int level) {
    maker from = {&memory, made->request->type, (uint64_t)level};
    const compiled f = compiled_find(library, made->request->name, from.type);
    const double *x = choose_inputs(&from, made);
    const double *batch = compiled_batch(&memory, &f, INPUTS, x);
    int wrong = 0;
    int finite = 0;
    for (size_t i = 0; i < INPUTS; i++) {
        const double wanted = interpret(made, x[i], false);
        finite += isfinite(wanted) != 0;
        wrong += !is_same(compiled_value(&f, x[i]), wanted);
        wrong += !is_same(batch[i], interpret(made, x[i], has_vector_path(level)));
    }
    if (!CHECK(wrong == 0 && finite > INPUTS / 2)) {
        fprintf(stderr, "    %s at level %d: %d wrong\n", made->request->name, level, wrong);
    }
    check_tails(&f, x, batch);
}

int main(void) {
    static plan (*const shapes[])(maker *) = {two_ends,    odd_and_small, odd_tables,
                                              wide,        even_series,   whole_line,
                                              to_the_left, to_the_right};
    enum { SHAPES = sizeof shapes / sizeof *shapes, PLANS = 2 * SHAPES };
    diag log;
    diag_init(&log);
    pool_init(&memory);
    const char *folder = scratch_folder(&memory);
    plan plans[PLANS];
    for (size_t i = 0; i < PLANS; i++) {
        maker from = {&memory, format_of(i < SHAPES ? TYPE_DOUBLE : TYPE_FLOAT), i};
        plans[i] = shapes[i % SHAPES](&from);
    }
    const emit_job job = {.spec_path = "made.lua", .plans = plans, .plan_count = PLANS};
    emitted out;
    if (CHECK(emit_spec(&out, &memory, &log, &job, folder) == STATUS_OK) &&
        CHECK(files_write(&log, out.files, EMITTED_FILE_COUNT) == STATUS_OK)) {
        for (int level = 0; level <= 2; level++) {
            void *library = compile(
                &memory, folder, "made", pool_format(&memory, "level%d", level), TEST_COMPILER,
                pool_format(&memory, "-std=c99 -O2 -ffp-contract=off -DFROBGEN_SIMD=%d", level));
            for (size_t i = 0; library != NULL && i < PLANS; i++) {
                check_plan(library, &plans[i], level);
            }
        }
    }
    diag_print(stderr, &log);
    diag_clear(&log);
    pool_clear(&memory);
    return check_summary();
}
