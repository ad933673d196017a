/* The kernel with a centre on a grid and an exact line, on random rows and boxes: what it computes
 * is within the walk's bound of the polynomial, which Arb evaluates. */
#include <math.h>

#include "plan/settle.h"
#include "plan/table/row.h"
#include "program/run.h"
#include "program/walk.h"
#include "support/check.h"

enum { PREC = 4000, TRIALS = 1500, INPUTS = 4, WIDTH = -4, COLUMNS = 6 };

static uint64_t seed = 5;

static double random_share(void) {
    const double high = ldexp((double)check_random(&seed, 1 << 30), -30);
    return high + ldexp((double)check_random(&seed, 1 << 30), -60);
}

static bound random_value(const format *type, slong exponent, slong bits) {
    const bound value = bound_scale(bound_of_double(2 * random_share() - 1), exponent);
    return bound_round(type, bound_shorten(value, bits, ARF_RND_NEAR), ARF_RND_NEAR);
}

static const program *kernel_of(pool *memory, const format *type) {
    const row_shape form = {.order = {2, 1, true},
                            .has_exact_line = true,
                            .grid_shift = bound_scale(bound_si(3), type->precision - 2 + WIDTH),
                            .degree = 3,
                            .components = 1};
    CHECK(shape_columns(form) == COLUMNS);
    return shape_kernel(memory, type, form);
}

/* c0, c0_lo, c1, c1_lo, c2 and c3. In half of the rows c0 is tiny, as it is about a zero. */
static const constant *random_row(pool *memory, const format *type, slong slope_bits) {
    const slong p = type->precision;
    const slong size = check_random(&seed, 2) == 0 ? 0 : -p - check_random(&seed, 2000);
    const slong slope = check_random(&seed, 60) - 40;
    const slong exponents[COLUMNS] = {size, size - p, slope, slope - p / 2, slope, slope};
    constant *row = POOL_NEW(memory, constant, COLUMNS);
    for (slong k = 0; k < COLUMNS; k++) {
        arb_ptr value = pool_arb(memory, 1);
        arb_set_arf(value, AS_ARF(random_value(type, exponents[k], k == 2 ? slope_bits : p)));
        row[k] = constant_new(memory, type, value, false);
    }
    return row;
}

/* Returns whether the error is over a quarter of its bound. */
static bool check_input(pool *memory, const walker *walk, const constant *row, bound centre,
                        bound x) {
    static const ulong powers[COLUMNS] = {0, 0, 1, 1, 2, 3};
    const program *code = walk->code;
    const estimate *claim = &walk->estimates[code->count - 1];
    arb_ptr t = pool_arb(memory, 4), y = t + 1, term = t + 2, unit = t + 3;
    arb_set_arf(t, AS_ARF(x));
    arb_sub_arf(t, t, AS_ARF(centre), PREC);
    for (slong k = 0; k < COLUMNS; k++) {
        arb_pow_ui(term, t, powers[k], PREC);
        arb_addmul(y, term, row[k].ideal, PREC);
    }
    arb_abs(unit, t);
    const bool has_unit = walk->estimates[code->anchor].order == ORDER_ONE;
    arb_pow_ui(unit, unit, has_unit ? (ulong)(claim->order / ORDER_ONE) : 0, PREC);
    arb_div(term, y, unit, PREC);
    CHECK(interval_holds(claim->value, bound_of(arb_midref(term), ARF_RND_NEAR)));

    const datum computed = run_step(code, code->count - 1, datum_of(code->type, x), row);
    arb_sub_arf(y, y, AS_ARF(bound_of_double(computed.hi)), PREC);
    const bound allowed = up_add(up_mul(claim->error, ball_most(unit)), claim->underflow);
    const bound error = bound_abs(bound_of(arb_midref(y), ARF_RND_DOWN));
    CHECK(isfinite(computed.hi) && !bound_less(allowed, error));
    return bound_less(bound_scale(allowed, -2), error);
}

static void test_bounds(pool *memory, const format *type) {
    const program *code = kernel_of(memory, type);
    slong sharp = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        pool *scratch = pool_child(memory);
        const constant *row = random_row(scratch, type, type->precision / 2);
        const bound centre =
            bound_scale(bound_si(trial % 2 * (check_random(&seed, 99) - 49)), WIDTH);
        const slong binades = trial % 2 == 0 ? WIDTH - format_step_exponent(type) : type->precision;
        const bound reach = random_value(type, WIDTH - 2 - check_random(&seed, binades), 60);
        bound xs[INPUTS];
        interval box = interval_point(bound_round(type, up_add(centre, reach), ARF_RND_NEAR));
        for (slong i = 0; i < INPUTS; i++) {
            const bound offset = up_mul(reach, bound_of_double(1 - random_share() / 2));
            xs[i] = bound_round(type, up_add(centre, offset), ARF_RND_NEAR);
            box = interval_hull(box, interval_point(xs[i]));
        }
        walker walk = walker_new(scratch, code, row);
        const estimate claim = walker_run(&walk, box);
        for (slong i = 0; i < INPUTS && estimate_is_known(&claim); i++) {
            sharp += check_input(scratch, &walk, row, centre, xs[i]);
        }
        pool_clear(scratch);
    }
    CHECK(sharp > TRIALS / 4);
}

static bool is_bounded(pool *memory, const format *type, const constant *row, double high) {
    walker walk = walker_new(memory, kernel_of(memory, type), row);
    const estimate claim = walker_run(&walk, (interval){bound_si(1), bound_of_double(high)});
    return estimate_is_known(&claim);
}

/* Nothing is claimed of a box with two centres, or of a slope whose product may be rounded. */
static void test_declines(pool *memory, const format *type) {
    const constant *row = random_row(memory, type, type->precision / 2);
    CHECK(is_bounded(memory, type, row, 1));
    CHECK(!is_bounded(memory, type, row, 1.0625));
    CHECK(!is_bounded(memory, type, random_row(memory, type, type->precision), 1.015625));
}

int main(void) {
    pool memory;
    pool_init(&memory);
    for (int is_float = 0; is_float < 2; is_float++) {
        const format *type = format_of(is_float ? TYPE_FLOAT : TYPE_DOUBLE);
        test_bounds(&memory, type);
        test_declines(&memory, type);
    }
    pool_clear(&memory);
    return check_summary();
}
