/* f_batch on AArch64, under an emulator, against Arb: within its tolerance, NaN outside its domain,
 * and the same at every length. Each kind of region is there in both types. */
#include <math.h>

#include "base/text.h"
#include "emitted/generated.h"
#include "emitted/references.h"
#include "emulator.h"

enum { INPUTS = 700, LONGEST_TAIL = 9, PRECISION = 256, TOLERANCE_ULP = 4 };

typedef struct {
    const char *fields;
    double low, high;
    reference exact;
    const char *arguments; /* after y, for a family */
    bool is_mixed;         /* whether its tolerance is a multiple of 1 + |y|, rather than in ulp */
} subject;

#define FROM(entry) "from = frobgen.catalog." entry ", "
#define J_FAMILY FROM("bessel_j 'nu'") "parameters = { { 'nu', 0, 1.5 } }, "

static const subject subjects[] = {
    {FROM("si()") "method = 'series', ", -1, 1, arb_hypgeom_si, "", false},
    {FROM("bessel_j(1)"), -5, 4, bessel_j1, "", false},
    {FROM("bessel_y(0)") "optimize = 'size', ", 0, 3, bessel_y0, "", false},
    {FROM("bessel_j '1/3'"), 0, 2, bessel_j_third, "", false},
    {"equation = [[x^2*y'' + x*y' + 4*y = 0]], leading = 'cos(2*log(x))', ", 0, 3, cos_2_log, "",
     true},
    {J_FAMILY, 0, 10, bessel_j1, ", 1", true},
};

/* Subject i/2 is number i, in the type i % 2. */
enum { COUNT = 2 * sizeof subjects / sizeof *subjects };

static const double mixed_tolerances[] = {[TYPE_DOUBLE] = 1e-12, [TYPE_FLOAT] = 1e-5};

static pool memory;

/* Generates subjects.c, and writes calls.c, which defines guest_batch.c's run_subject. */
static bool write_sources(const char *folder) {
    text spec = text_new(&memory), calls = text_new(&memory);
    text_add(&calls, "#include <stdint.h>\n#include \"subjects.h\"\n"
                     "void run_subject(uint32_t subject, size_t n, const void *x, void *y) {\n");
    for (int i = 0; i < COUNT; i++) {
        const subject *about = &subjects[i / 2];
        const double mixed = mixed_tolerances[i % 2];
        text_format(&spec, "solution 'f%d' { %s type = '%s', domain = { %g, %g }, ", i,
                    about->fields, format_of((value_type)(i % 2))->name, about->low, about->high);
        if (about->is_mixed) {
            text_format(&spec, "tolerance = { rel = %g, abs = %g }", mixed, mixed);
        }
        text_add(&spec, " }\n");
        text_format(&calls, "if (subject == %d) f%d_batch(n, x, y%s);\n", i, i, about->arguments);
    }
    text_add(&calls, "}\n");
    scratch_write(folder, "calls.c", calls.data);
    return generate(&memory, folder, "subjects", spec.data) != NULL;
}

/* A third are near the low end, so that many are set aside; some are outside the domain. */
static void *choose_inputs(const subject *about, const format *type) {
    double x[INPUTS] = {NAN, INFINITY, -INFINITY, about->high};
    uint64_t seed = 1;
    for (int i = 4; i < INPUTS; i++) {
        const double share = (double)(1 + check_random(&seed, 1000000)) / 1e6;
        const double scaled =
            i % 3 == 0 ? ldexp(share, -(int)check_random(&seed, 20)) : share * 1.04 - 0.02;
        x[i] = about->low + (about->high - about->low) * scaled;
    }
    void *values = pool_alloc(&memory, INPUTS, (size_t)type->bytes);
    values_put(type, values, INPUTS, x);
    return values;
}

static bool is_right(const subject *about, const format *type, double x, double y) {
    if (!(about->low <= x && x <= about->high)) {
        return isnan(y);
    }
    arb_ptr exact = pool_arb(&memory, 2), error = exact + 1;
    arb_set_d(error, x);
    about->exact(exact, error, PRECISION);
    arb_set_d(error, y);
    arb_sub(error, error, exact, PRECISION);
    const double size = fabs(arf_get_d(arb_midref(exact), ARF_RND_NEAR));
    const double allowed =
        about->is_mixed ? mixed_tolerances[type->type] * (1 + size)
                        : ldexp(TOLERANCE_ULP, (int)format_ulp_exponent(type, arb_midref(exact)));
    return arb_is_finite(error) && fabs(arf_get_d(arb_midref(error), ARF_RND_UP)) <= allowed;
}

/* The results, once they are seen to be the same in place. */
static const char *ask(const guest *program, int number, size_t n, const char *x) {
    const size_t size = (size_t)format_of((value_type)(number % 2))->bytes;
    const uint32_t request[] = {(uint32_t)number, (uint32_t)size, (uint32_t)n};
    char *y = pool_alloc(&memory, 2 * n, size);
    guest_send(program, request, sizeof request);
    guest_send(program, x, n * size);
    guest_receive(program, y, 2 * n * size);
    CHECK(memcmp(y, y + n * size, n * size) == 0);
    return y;
}

static void check_subject(const guest *program, int number) {
    const subject *about = &subjects[number / 2];
    const format *type = format_of((value_type)(number % 2));
    const char *x = choose_inputs(about, type), *y = ask(program, number, INPUTS, x);
    for (size_t i = 0; i < INPUTS; i++) {
        if (!CHECK(is_right(about, type, value_at(type, x, i), value_at(type, y, i)))) {
            fprintf(stderr, "    f%d(%a) gave %a\n", number, value_at(type, x, i),
                    value_at(type, y, i));
            break;
        }
    }
    for (size_t n = 0; n <= LONGEST_TAIL; n++) {
        CHECK(memcmp(ask(program, number, n, x), y, n * (size_t)type->bytes) == 0);
    }
}

static void check_build(const char *folder, const char *compiler) {
    const char *command =
        pool_format(&memory,
                    "%s " STRICT_WARNINGS " -S subjects.c && "
                    "'%s' -static -O1 subjects.s calls.c '%s/guest_batch.c' -o guest -lm",
                    compiler, TEST_CROSS_COMPILER, TEST_SOURCES);
    if (!check_that(shell(folder, command), command, __FILE__, __LINE__)) {
        return;
    }
    CHECK(shell(folder, "grep -q 'fmla.*[.]2d' subjects.s && grep -q 'fmla.*[.]4s' subjects.s"));
    const guest program = guest_start(pool_format(&memory, "%s/guest", folder));
    for (int number = 0; number < COUNT; number++) {
        check_subject(&program, number);
    }
    CHECK(guest_stop(&program));
}

int main(void) {
    pool_init(&memory);
    const char *folder = scratch_folder(&memory);
    if (write_sources(folder)) {
        check_build(folder, "'" TEST_CROSS_COMPILER "' -O2");
        CHECK(shell(folder, "'" TEST_CROSS_COMPILER "' -std=c99 -DFROBGEN_SIMD=0 " STRICT_WARNINGS
                            " -S subjects.c && ! grep -q -e _f64x2 -e _f32x4 subjects.s"));
        if (*TEST_CLANG != '\0') {
            check_build(folder, "'" TEST_CLANG "' --target=aarch64-linux-gnu -fno-integrated-as "
                                "-nostdinc++ -x c++ -std=c++17 -O1");
        }
    }
    pool_clear(&memory);
    return check_summary();
}
