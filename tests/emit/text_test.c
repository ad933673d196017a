/* The text around the arithmetic: users' words, names, compile-time checks and own templates. */
#include "emit/compiled.h"
#include "emit/emit.h"
#include "emit/made_up.h"
#include "support/scratch.h"

static pool memory;
static diag log_;
static const char *folder;

/* The constant 3, on [0, 1]. */
static plan three(const char *name) {
    const maker from = {&memory, format_of(TYPE_DOUBLE), 0};
    region *part = POOL_NEW(&memory, region, 1);
    *part = constant_region(&from, made_value(&from, 0), made_value(&from, 1), 3);
    return made_plan(&from, name, 0, 1, part, 1);
}

static status emit(emitted *out, emit_job job) {
    const plan usual = three("f");
    diag_clear(&log_);
    diag_init(&log_);
    if (job.plans == NULL) {
        job.plans = &usual;
        job.plan_count = 1;
    }
    job.spec_path = job.spec_path != NULL ? job.spec_path : "some/where/f.lua";
    return emit_spec(out, &memory, &log_, &job, folder) == STATUS_OK
               ? files_write(&log_, out->files, EMITTED_FILE_COUNT)
               : log_.status;
}

static bool compiles(const char *file, const char *flags) {
    return shell(folder, pool_format(&memory, "%s -std=c99 -DFROBGEN_SIMD=0 %s -fsyntax-only %s %s",
                                     TEST_COMPILER, STRICT_WARNINGS, file, flags));
}

static void test_users_text_stays_text(void) {
    static const char awkward[] = "a */ b /* c ?\?/\n*\\\n/ ?\?\?= 'q' \xe2\x80\x8f \xff\t$x %1 \\";
    plan made = three("f");
    request wanted = *made.request;
    wanted.equation_text = wanted.constants_text = awkward;
    wanted.conditions_text = "x²y″ ~ \\frac{1}{2} REAL rt_log";
    made.request = &wanted;
    const char *const defines[] = {"n=1/3", pool_format(&memory, "v=%s", awkward)};
    emitted out;
    const emit_job job = {"a/2 f's-1.x.lua", defines, 2, .plans = &made, .plan_count = 1};
    if (!CHECK(emit(&out, job) == STATUS_OK)) {
        return;
    }
    CHECK(compiles("\"2 f's-1.x.c\"", ""));
    for (int i = 0; i < EMITTED_FILE_COUNT; i++) {
        const char *content = out.files[i].content;
        CHECK_HOLDS(content, "x²y″ ~ \\frac{1}{2} REAL rt_log\n");
        CHECK_HOLDS(content, "frobgen generate '2 f'\\''s-1.x.lua' -D n=1/3 -D 'v=a *''/ b");
        CHECK(strstr(content, "\\\n") == NULL && strstr(content, "??") == NULL);
        CHECK(strstr(content, "\xe2\x80\x8f") == NULL && strchr(content, '\xff') == NULL);
    }
    /* The banner's command hands frobgen the very bytes that it was given. */
    scratch_write(folder, "wanted", defines[1]);
    CHECK(shell(folder, "{ echo 'frobgen() { printf %s \"$6\"; }';"
                        "  LC_ALL=C sed -n 's/^ \\* *frobgen generate/frobgen generate/p' 2*.h; }"
                        "| bash | cmp - wanted"));
}

static void test_names_do_not_collide(void) {
    static const char *const names[] = {"x",      "y",       "n",       "i",        "out", "REAL",
                                        "rt_nan", "nan_f64", "x_value", "x_kernel", "low", "count"};
    enum { COUNT = sizeof names / sizeof *names };
    plan plans[COUNT];
    for (size_t i = 0; i < COUNT; i++) {
        plans[i] = three(names[i]);
    }
    emitted out;
    CHECK(emit(&out, (emit_job){.plans = plans, .plan_count = COUNT}) == STATUS_OK);
    void *library = compile(&memory, folder, "f", "names", TEST_COMPILER, "-std=c99");
    for (size_t i = 0; library != NULL && i < COUNT; i++) {
        const compiled f = compiled_find(library, names[i], format_of(TYPE_DOUBLE));
        CHECK(compiled_value(&f, 1) == 3 && compiled_batch(&memory, &f, 1, &(double){0})[0] == 3);
    }
    plans[0] = three("FROBGEN_SIMD");
    CHECK(emit(&out, (emit_job){.plans = plans, .plan_count = 1}) == STATUS_BAD_INPUT);
    CHECK(emit(&out, (emit_job){.spec_path = "a\"b.lua"}) == STATUS_BAD_INPUT);
    CHECK(emit(&out, (emit_job){.spec_path = "f.c"}) == STATUS_BAD_INPUT);
    CHECK(emit(&out, (emit_job){.spec_path = "stdlib.lua"}) == STATUS_OK);
    CHECK(log_.warning_count == 1 && shell(folder, "rm stdlib.h"));
}

static void test_what_the_compiler_must_promise(void) {
    static const char *const refused[] = {"-ffast-math", "-ffinite-math-only",
                                          "-D__ASSOCIATIVE_MATH__", "-D__RECIPROCAL_MATH__",
                                          "-Ieval -DMETHOD=2"};
    emitted out;
    if (!CHECK(emit(&out, (emit_job){0}) == STATUS_OK)) {
        return;
    }
    CHECK(shell(folder, "mkdir eval"));
    scratch_write(folder, "eval/float.h",
                  "#define FLT_EVAL_METHOD METHOD\n#define DBL_MANT_DIG 53\n");
    for (size_t i = 0; i < sizeof refused / sizeof *refused; i++) {
        CHECK(compiles("f.c",
                       pool_format(&memory, "%s 2>&1 | grep -q 'error.*UNSAFE_MATH'", refused[i])));
        CHECK(compiles("f.c", pool_format(&memory, "%s -DFROBGEN_ALLOW_UNSAFE_MATH", refused[i])));
    }
    CHECK(compiles("f.c", "-Ieval -DMETHOD=16"));
    CHECK(compiles("f.c", "-UFROBGEN_SIMD -ffreestanding -nostdinc -isystem \"$(" TEST_COMPILER
                          " -print-file-name=include)\""));
    const char *source = out.files[EMITTED_SOURCE].content;
    CHECK(strstr(source, "pair") == NULL && strstr(source, "some/where") == NULL);
}

static void check_template_fault(const char *content, status kind, const char *cause, int line) {
    emitted out;
    scratch_write(folder, "header.lua", content);
    CHECK(emit(&out, (emit_job){.template_folder = folder}) == kind);
    CHECK_HOLDS(log_.failure.cause, cause);
    CHECK_TEXT(log_.failure.where.file, pool_format(&memory, "%s/header.lua", folder));
    CHECK(log_.failure.where.line == line);
}

static void test_own_templates(void) {
    emitted out;
    scratch_write(folder, "banner.lua",
                  "return function(spec) return '/* ' .. spec.solutions[1].name .. '! */' end");
    if (CHECK(emit(&out, (emit_job){.template_folder = folder}) == STATUS_OK)) {
        CHECK_HOLDS(out.files[EMITTED_SOURCE].content, "/* f! */\n#include \"f.h\"");
        CHECK_HOLDS(out.files[EMITTED_HEADER].content, "double f(double x);");
        CHECK(out.template_count == 1);
        CHECK_TEXT(out.templates_read[0], pool_format(&memory, "%s/banner.lua", folder));
    }
    check_template_fault("return function(spec)\n return spec.no.field\nend", STATUS_BAD_INPUT,
                         "'no'", 2);
    check_template_fault("\n\nreturn (", STATUS_BAD_INPUT, "unexpected", 3);
    check_template_fault("return 'text'", STATUS_BAD_INPUT, "does not return a function", 0);
    check_template_fault("return function() end", STATUS_BAD_INPUT, "does not return text", 0);
    check_template_fault("return io.open", STATUS_BAD_INPUT, "io", 1);
    CHECK(emit(&out, (emit_job){.template_folder = "no such folder"}) == STATUS_BAD_INPUT);
}

static void test_infinite_ends_and_floors(void) {
    static const struct {
        double low, high;
        const char *domain, *inputs;
    } cases[] = {{64, INFINITY, "y(x) for x >= 64, and NaN for any other x.", "for x >= 64, from"},
                 {-INFINITY, -1, "y(x) for x <= -1, and NaN for any other x.", "for x <= -1, from"},
                 {-INFINITY, INFINITY, "y(x) for all x, and NaN for NaN.", "for all x, from"},
                 {0, DBL_MAX, "y(x) for 0 <= x <= 1.7976931348623157e308,", "for x >= 0, from"}};
    const maker from = {&memory, format_of(TYPE_DOUBLE), 0};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        region part = constant_region(&from, made_end(&from, cases[i].low),
                                      made_end(&from, cases[i].high), 3);
        plan made = made_plan(&from, "f", cases[i].low, cases[i].high, &part, 1);
        part.proved = made.proved = made.evaluators->proved =
            (proved_bound){.ulp = "2.5", .floor = "9.1e-13", .floor_from = "64"};
        emitted out;
        if (CHECK(emit(&out, (emit_job){.plans = &made, .plan_count = 1}) == STATUS_OK)) {
            CHECK_HOLDS(out.files[EMITTED_HEADER].content, cases[i].domain);
            CHECK_HOLDS(out.files[EMITTED_HEADER].content, "at least 9.1e-13 times the amplitude");
            CHECK_HOLDS(out.files[EMITTED_SOURCE].content, cases[i].inputs);
        }
    }
}

int main(void) {
    pool_init(&memory);
    diag_init(&log_);
    folder = scratch_folder(&memory);
    test_users_text_stays_text();
    test_infinite_ends_and_floors();
    test_names_do_not_collide();
    test_what_the_compiler_must_promise();
    test_own_templates();
    diag_clear(&log_);
    pool_clear(&memory);
    return check_summary();
}
