/* Recomputes the constants of runtime/ with Arb, and what docs/proof/runtime.md assumes of them. */
#include <math.h>
#include <stdlib.h>

#include "base/embedded.h"
#include "base/flint_poly.h"
#include "program/runtime_bounds.h"
#include "support/check.h"

enum { PRECISION = 256, GAMMA_COMPUTED = 80 };

/* The text that follows `marker` in runtime/TYPE`ending`. */
static const char *text_after(pool *memory, const format *type, const char *ending,
                              const char *marker) {
    const embedded_file *file =
        embedded_find(pool_format(memory, "runtime/%s%s", type->name, ending));
    const char *found = file != NULL ? strstr(file->data, marker) : NULL;
    return CHECK(found != NULL) ? found + strlen(marker) : "";
}

static const char *definition(pool *memory, const format *type, const char *name) {
    return text_after(memory, type, ".h", pool_format(memory, "#define %s ", name));
}

static double value(pool *memory, const format *type, const char *name) {
    return strtod(definition(memory, type, name), NULL);
}

static uint64_t word(pool *memory, const format *type, const char *name) {
    return strtoull(definition(memory, type, name), NULL, 16);
}

static double nearest(pool *memory, const format *type, const arb_t x) {
    arf_ptr rounded = pool_arf(memory, 1);
    CHECK(format_round_ball(rounded, type, x));
    return arf_get_d(rounded, ARF_RND_NEAR);
}

static uint64_t bits_of(pool *memory, const format *type, double x) {
    arf_ptr exact = pool_arf(memory, 1);
    arf_set_d(exact, x);
    return (uint64_t)format_rank(type, exact);
}

static void check_layout(pool *memory, const format *type) {
    const int p = (int)type->precision, grid = (p - 2) / 2, low = (p + 1) / 2;
    const uint64_t sign = UINT64_C(1) << (8 * type->bytes - 1), unit = UINT64_C(1) << (p - 1);
    CHECK(value(memory, type, "DIGITS") == p && value(memory, type, "FRACTION_BITS") == p - 1);
    CHECK(value(memory, type, "SIGN_BIT") == (double)(8 * type->bytes - 1));
    CHECK(value(memory, type, "BIAS") == (double)(type->max_exponent - 1));
    CHECK(word(memory, type, "SIGN_MASK") == sign);
    CHECK(word(memory, type, "EXPONENT_MASK") == sign - unit);
    CHECK(word(memory, type, "NAN_BITS") == sign - unit / 2);
    CHECK(word(memory, type, "ONE_BITS") == bits_of(memory, type, 1));
    CHECK(value(memory, type, "HALF_DIGITS") == p - low);
    CHECK(word(memory, type, "LOW_HALF_MASK") == (UINT64_C(1) << low) - 1);
    CHECK(value(memory, type, "SCALE_UP") == ldexp(1, p));
    CHECK(value(memory, type, "SCALE_DOWN") == ldexp(1, -p));
    CHECK(value(memory, type, "ROUNDER") == ldexp(3, p - 2));
    CHECK(value(memory, type, "GRID_BITS") == grid);
    CHECK(value(memory, type, "GRID_ROUNDER") == ldexp(3, p - 2 - grid));
    CHECK(value(memory, type, "BYTES") == (double)type->bytes);
    CHECK(value(memory, type, "TRIG_LIMIT") == (double)runtime_limit(type, OP_SIN));
}

/* NAME_HI + NAME_LO is x, NAME_LO is at most `small`, and n*NAME_HI is exact for |n| <= most. */
static void check_split(pool *memory, const format *type, const char *name, const arb_t x,
                        double most, double small) {
    arb_ptr rest = pool_arb(memory, 1);
    arb_set_d(rest, value(memory, type, pool_format(memory, "%s_HI", name)));
    CHECK(arb_bits(rest) + ilogb(most) + 1 <= type->precision);
    arb_sub(rest, x, rest, PRECISION);
    const double lo = value(memory, type, pool_format(memory, "%s_LO", name));
    CHECK(lo == nearest(memory, type, rest) && fabs(lo) <= small);
}

static void check_constants(pool *memory, const format *type) {
    const double limit = value(memory, type, "EXPONENT_LIMIT");
    const double multiples = ceil(limit * value(memory, type, "LOG2_E"));
    const slong span = type->max_exponent - format_step_exponent(type);
    CHECK(multiples > (double)span + 4 && limit / 2 < (double)(-type->min_exponent - 2));
    CHECK(limit > (double)(4 - format_step_exponent(type)));

    arb_ptr x = pool_arb(memory, 1);
    arb_const_log2(x, PRECISION);
    check_split(memory, type, "LN2", x, multiples, fmin(1.43e-6, 0.000497 / multiples));
    arb_inv(x, x, PRECISION);
    CHECK(value(memory, type, "LOG2_E") == nearest(memory, type, x));

    const double turns = ceil(ldexp(0.63663, (int)runtime_limit(type, OP_SIN)));
    arb_const_pi(x, PRECISION);
    arb_mul_2exp_si(x, x, -1);
    check_split(memory, type, "HALF_PI", x, turns, 0.01165 / turns);
    arb_inv(x, x, PRECISION);
    CHECK(value(memory, type, "TWO_OVER_PI") == nearest(memory, type, x));

    arb_set_ui(x, 2);
    arb_div_ui(x, x, 3, PRECISION);
    CHECK(value(memory, type, "TWO_THIRDS") == nearest(memory, type, x));
    arb_rsqrt_ui(x, 2, PRECISION);
    CHECK(word(memory, type, "SQRT_HALF_BITS") == bits_of(memory, type, nearest(memory, type, x)));
}

static double table_constant(pool *memory, const format *type, const char *name) {
    return strtod(text_after(memory, type, "_tables.h", pool_format(memory, "#define %s ", name)),
                  NULL);
}

static bool is_multiple(double x, int exponent) {
    return ldexp(x, -exponent) == round(ldexp(x, -exponent));
}

/* Whether lo is the value nearest to x - hi, and at most `small`. */
static bool completes(pool *memory, const format *type, const arb_t x, double hi, double lo,
                      double small) {
    arb_ptr rest = pool_arb(memory, 1);
    arb_set_d(rest, hi);
    arb_sub(rest, x, rest, PRECISION);
    return lo == nearest(memory, type, rest) && fabs(lo) <= small;
}

/* Reads the next row of a table, and gives the text after it. */
static const char *read_row(double *row, int columns, const char *text) {
    text += strcspn(text, "{");
    for (int i = 0; i < columns; i++) {
        row[i] = strtod(text + (*text != '\0'), NULL);
        text += strcspn(text + 1, ",") + 1;
    }
    return text;
}

static void check_rows(pool *memory, const format *type) {
    const int half = (int)value(memory, type, "HALF_DIGITS");
    const char *logs = text_after(memory, type, "_tables.h", "rows[32][3] FROBGEN_TABLE = {");
    const char *powers = text_after(memory, type, "_tables.h", "rows[32][2] FROBGEN_TABLE = {");
    arb_ptr x = pool_arb(memory, 1);
    for (int j = 0; j < 32 && *logs != '\0' && *powers != '\0'; j++) {
        double row[3];
        logs = read_row(row, 3, logs);
        CHECK(is_multiple(row[0], -8) && is_multiple(row[1], -16));
        CHECK(row[0] * (32 + j) / 32 >= 1 - 0.01685 && row[0] * (33 + j) / 32 <= 1 + 0.01685);
        arb_set_d(x, row[0]);
        arb_log(x, x, PRECISION);
        CHECK(completes(memory, type, x, -row[1], -row[2], 0x1p-17));

        powers = read_row(row, 2, powers);
        arb_set_ui(x, UWORD(1) << j);
        arb_root_ui(x, x, 32, PRECISION);
        CHECK(is_multiple(row[0], 1 - half));
        CHECK(j == 0 ? row[0] == 1 && row[1] == 0
                     : completes(memory, type, x, row[0], row[1], ldexp(1, -half)));
    }
}

static void check_table_constants(pool *memory, const format *type) {
    CHECK(table_constant(memory, type, "LOG_GRID_ROUNDER") == ldexp(3, (int)type->precision - 18));
    arb_ptr x = pool_arb(memory, 2), part = x + 1;
    arb_const_log2(x, PRECISION);
    const double on_grid = table_constant(memory, type, "LN2_GRID_HI");
    CHECK(is_multiple(on_grid, -16));
    CHECK(
        completes(memory, type, x, on_grid, table_constant(memory, type, "LN2_GRID_LO"), 1.43e-6));

    const double steps = 32 * (value(memory, type, "EXPONENT_LIMIT") + 2) / log(2);
    const double moderate = (table_constant(memory, type, "MODERATE_EXPONENT") + 0.2) / log(2) +
                            log2(table_constant(memory, type, "MODERATE_FACTOR"));
    CHECK(moderate + 4 < (double)(type->max_exponent - 2));
    const double hi = table_constant(memory, type, "STEP_HI"),
                 mid = table_constant(memory, type, "STEP_MID");
    arb_set_d(part, mid);
    CHECK(arb_bits(part) + ilogb(steps) + 1 <= type->precision && fabs(mid) <= hi / 1024);
    arb_set_d(part, hi);
    CHECK(arb_bits(part) + ilogb(steps) + 1 <= type->precision);
    arb_mul_2exp_si(x, x, -5);
    arb_sub(x, x, part, PRECISION);
    CHECK(completes(memory, type, x, mid, table_constant(memory, type, "STEP_LO"), 1e-4 / steps));
}

/* Whether the sum of |c[k]|*radius^k, for k >= first, is below 2^exponent. Cauchy's estimate of the
 * terms past the last is below 2^-180. */
static bool leaves_out_less(pool *memory, arb_srcptr c, slong first, double radius,
                            slong exponent) {
    arb_ptr sum = pool_arb(memory, 3), r = sum + 1, size = sum + 2;
    arb_set_d(r, radius);
    for (slong k = GAMMA_COMPUTED - 1; k >= 0; k--) {
        arb_abs(size, c + k);
        arb_mul(sum, sum, r, PRECISION);
        arb_addmul_ui(sum, size, k >= first, PRECISION);
    }
    arb_add_error_2exp_si(sum, -180);
    arb_one(size);
    arb_mul_2exp_si(size, size, exponent);
    return arb_lt(sum, size);
}

/* For docs/proof/functions.md. */
static void check_gamma(pool *memory, const format *type) {
    arb_ptr line = pool_arb(memory, 2), c = pool_arb(memory, GAMMA_COMPUTED);
    arb_set_d(line, 1.5);
    arb_one(line + 1);
    _arb_poly_rgamma_series(c, line, 2, GAMMA_COMPUTED, PRECISION);
    const long terms = strtol(text_after(memory, type, "_gamma.h", "GAMMA_TERMS "), NULL, 10);
    const long pairs = strtol(text_after(memory, type, "_gamma.h", "PAIR_TERMS "), NULL, 10);
    CHECK(leaves_out_less(memory, c, terms, 0.5, -type->precision - 2));
    CHECK(leaves_out_less(memory, c, pairs, 0.54, -2 * type->precision));
    const char *rows = text_after(memory, type, "_gamma.h", "FROBGEN_TABLE = {");
    double weighed = 0;
    for (int k = 0; k < pairs && CHECK(*rows != '\0'); k++) {
        double row[2];
        rows = read_row(row, 2, rows);
        CHECK(row[0] == nearest(memory, type, c + k));
        CHECK(completes(memory, type, c + k, row[0], row[1], 1));
        weighed += ldexp((2 * k + 2) * fabs(row[0]), -k);
    }
    CHECK(weighed < 3.39);

    arb_const_pi(line, PRECISION);
    arb_mul_2exp_si(line, line, -2);
    const double eighth = value(memory, type, "EIGHTH_TURN");
    CHECK(eighth == nearest(memory, type, line));
    CHECK(completes(memory, type, line, eighth, value(memory, type, "EIGHTH_TURN_REST"), 1));
}

int main(void) {
    pool memory;
    pool_init(&memory);
    for (value_type type = TYPE_DOUBLE; type <= TYPE_FLOAT; type++) {
        check_layout(&memory, format_of(type));
        check_constants(&memory, format_of(type));
        check_table_constants(&memory, format_of(type));
        check_rows(&memory, format_of(type));
        check_gamma(&memory, format_of(type));
    }
    pool_clear(&memory);
    return check_summary();
}
