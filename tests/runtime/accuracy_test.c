/* Every call in every lane against Arb: the worst error is within the bound that the prover is
 * given, and not far within it. An argument sets the number of batches. */
#include "harness.h"
#include "operands.h"

enum { BATCH = 1001, DEFAULT_BATCHES = 20, PRECISION = 256 };

typedef struct {
    const char *name;
    opcode op;
    lane_call call;
    double reached; /* the share of the bound that some build must reach */
} subject;

static const subject subjects[] = {
    {"exact_sum", OP_EXACT_SUM, CALL_EXACT_SUM, 0},
    {"exact_product", OP_EXACT_PRODUCT, CALL_EXACT_PRODUCT, 0.4},
    {"pair_add", OP_PAIR_ADD, CALL_PAIR_ADD, 0.3},
    {"pair_mul", OP_PAIR_MUL, CALL_PAIR_MUL, 0.3},
    {"reciprocal", OP_RECIPROCAL, CALL_RECIPROCAL, 0.3},
    {"log", OP_LOG, CALL_LOG, 0.1},
    {"power", OP_POWER, CALL_POWER, 0.1},
    {"sqrt", OP_SQRT, CALL_SQRT, 0.9},
    {"pair_sqrt", OP_PAIR_SQRT, CALL_PAIR_SQRT, 0.3},
    {"sqrt_rest", OP_SQRT_REST, CALL_SQRT_REST, 0.2},
    {"times_exp", OP_EXP, CALL_EXP, 0.1},
    {"full_times_exp", OP_FULL_EXP, CALL_FULL_EXP, 0},
    {"wrap", OP_WRAP, CALL_WRAP, 0},
    {"sin_pi", OP_SIN_PI, CALL_SIN_PI, 0.3},
    {"pair_sin_pi", OP_PAIR_SIN_PI, CALL_PAIR_SIN_PI, 0.1},
    {"pair_exp", OP_PAIR_EXP, CALL_PAIR_EXP, 0.1},
    {"pair_log", OP_PAIR_LOG, CALL_PAIR_LOG, 0.1},
    {"cos", OP_COS, CALL_COS, 0.6},
    {"sin", OP_SIN, CALL_SIN, 0.6},
};

static void set_sum(arb_t out, double hi, double lo) {
    arf_t low;
    arf_init(low);
    arf_set_d(low, lo);
    arb_set_d(out, hi);
    arb_add_arf(out, out, low, ARF_PREC_EXACT);
    arf_clear(low);
}

static void exact_result(arb_t y, opcode op, arb_srcptr x) {
    if (op == OP_EXACT_SUM || op == OP_PAIR_ADD) {
        arb_add(y, x, x + 1, ARF_PREC_EXACT);
    } else if (op == OP_EXACT_PRODUCT || op == OP_PAIR_MUL) {
        arb_mul(y, x, x + 1, ARF_PREC_EXACT);
    } else if (op == OP_RECIPROCAL) {
        arb_inv(y, x, PRECISION);
    } else if (op == OP_LOG || op == OP_PAIR_LOG) {
        arb_log(y, x, PRECISION);
    } else if (op == OP_SQRT || op == OP_PAIR_SQRT || op == OP_SQRT_REST) {
        arb_sqrt(y, x, PRECISION);
        arb_sub(y, y, x + 1, PRECISION);
    } else if (op == OP_EXP || op == OP_FULL_EXP) {
        arb_exp(y, x + 1, PRECISION);
        arb_mul(y, y, x, PRECISION);
    } else if (op == OP_PAIR_EXP) {
        arb_exp(y, x, PRECISION);
    } else if (op == OP_WRAP) {
        arb_set_d(y, remainder(arf_get_d(arb_midref(x), ARF_RND_NEAR), 2));
    } else if (op == OP_SIN_PI || op == OP_PAIR_SIN_PI) {
        arb_sin_pi(y, x, PRECISION);
    } else if (op == OP_POWER) {
        arb_pow(y, x + 1, x + 2, PRECISION);
        arb_mul(y, y, x, PRECISION);
    } else {
        (op == OP_COS ? arb_cos : arb_sin)(y, x, PRECISION);
    }
}

static void allowed_error(arb_t bound, const format *type, opcode op, arb_srcptr x, const arb_t y) {
    arf_t relative, absolute;
    arf_init(relative);
    arf_init(absolute);
    arb_abs(bound, y);
    if (op == OP_POWER) {
        runtime_power_error(relative, type, arb_midref(x + 2));
    } else {
        runtime_error(relative, absolute, type, op);
    }
    if (op == OP_PAIR_ADD) {
        (arb_is_negative(x) == arb_is_negative(x + 1) ? arb_add : arb_sub)(bound, x, x + 1,
                                                                           PRECISION);
        arb_abs(bound, bound);
    } else if (op == OP_SQRT_REST) {
        arb_sqrt(bound, x, PRECISION);
    }
    arb_mul_arf(bound, bound, relative, PRECISION);
    arb_add_arf(bound, bound, absolute, PRECISION);
    arf_clear(relative);
    arf_clear(absolute);
}

/* |got - y| as a share of `bound`. */
static double share_of_pair(double hi, double lo, const arb_t y, const arb_t bound) {
    arb_t error;
    arb_init(error);
    set_sum(error, hi, lo);
    arb_sub(error, error, y, PRECISION);
    if (!arb_is_zero(error)) {
        arb_div(error, error, bound, PRECISION);
    }
    const double share = arb_is_finite(error) ? arf_get_d(arb_midref(error), ARF_RND_UP) : INFINITY;
    arb_clear(error);
    return isfinite(hi) && isfinite(lo) ? fabs(share) : INFINITY;
}

/* y + share*bound, rounded twice as a power is. */
static double rounded_power(const format *type, const arb_t y, const arb_t bound, double share) {
    arf_t v;
    arf_init(v);
    arf_set_d(v, share);
    arf_mul(v, v, arb_midref(bound), PRECISION, ARF_RND_NEAR);
    arf_add(v, v, arb_midref(y), type->precision, ARF_RND_NEAR);
    format_round(v, type, v, ARF_RND_NEAR);
    const double result = arf_get_d(v, ARF_RND_NEAR);
    arf_clear(v);
    return result;
}

/* The least share of `bound`, in steps of 1/32, by which y must move to round to `got`. */
static double share_of_power(const format *type, double got, const arb_t y, const arb_t bound) {
    for (int steps = 0; steps <= 32; steps++) {
        const double share = steps / 32.0;
        if (rounded_power(type, y, bound, -share) <= got &&
            got <= rounded_power(type, y, bound, share)) {
            return share;
        }
    }
    return INFINITY;
}

static double share_of_call(const format *type, opcode op, double hi, double lo, const arb_t y,
                            const arb_t bound) {
    if (op == OP_SQRT && hi != rounded_power(type, y, bound, 0)) {
        return INFINITY;
    }
    return op == OP_POWER || op == OP_EXP || op == OP_FULL_EXP ? share_of_power(type, hi, y, bound)
                                                               : share_of_pair(hi, lo, y, bound);
}

/* Whether no value of the type is nearer to hi + lo than hi is. */
static bool is_normalised(const format *type, double hi, double lo) {
    const float side = lo > 0 ? INFINITY : -INFINITY;
    const double next =
        type->type == TYPE_FLOAT ? nextafterf((float)hi, side) : nextafter(hi, side);
    return 2 * fabs(lo) <= fabs(next - hi);
}

/* Measures one batch in every build, and gives the worst share of the bound. */
static double measure_batch(source *from, const subject *call) {
    const format *type = from->type;
    pool memory;
    pool_init(&memory);
    double *in = POOL_NEW(&memory, double, (size_t)BATCH *LANE_OPERANDS);
    double *out = POOL_NEW(&memory, double, 2 * BATCH);
    arb_ptr x = pool_arb(&memory, 3), y = pool_arb(&memory, BATCH);
    arb_ptr bound = pool_arb(&memory, BATCH);
    for (size_t i = 0; i < BATCH; i++) {
        double operands[LANE_OPERANDS];
        choose_operands(operands, from, call->op);
        for (size_t row = 0; row < LANE_OPERANDS; row += 2) {
            in[row * BATCH + i] = operands[row];
            in[(row + 1) * BATCH + i] = operands[row + 1];
            set_sum(x + row / 2, operands[row], operands[row + 1]);
        }
        exact_result(y + i, call->op, x);
        allowed_error(bound + i, type, call->op, x, y + i);
    }

    build builds[LANE_COUNT];
    const size_t count = list_builds(builds, (size_t)type->bytes);
    double worst = 0;
    for (const build *each = builds; each < builds + count; each++) {
        run_lane(out, each->lane, call->call, BATCH, in);
        for (size_t i = 0; i < BATCH && check_failures < 20; i++) {
            const double hi = out[i], lo = out[BATCH + i];
            const double share = share_of_call(type, call->op, hi, lo, y + i, bound + i);
            if (!CHECK(share <= 1 && (lo == 0 || is_normalised(type, hi, lo)))) {
                fprintf(stderr, "    %s, %s %s, %s:", call->name, each->lane->instructions,
                        type->name, each->contraction);
                for (size_t row = 0; row < LANE_OPERANDS; row++) {
                    fprintf(stderr, " %a", in[row * BATCH + i]);
                }
                fprintf(stderr, " gave %a %a, %g of the bound\n", hi, lo, share);
            }
            worst = fmax(worst, share);
        }
    }
    pool_clear(&memory);
    return worst;
}

/* The prover must be told nothing where nothing is proved. */
static void check_unknown_bounds(void) {
    const format *type = format_of(TYPE_DOUBLE);
    arf_t a, b;
    arf_init(a);
    arf_init(b);
    runtime_error(a, b, type, OP_POWER);
    CHECK(arf_is_pos_inf(a) && arf_is_pos_inf(b));
    arf_set_si(b, -RUNTIME_MAX_POWER - 1);
    runtime_power_error(a, type, b);
    CHECK(arf_is_pos_inf(a));
    arf_clear(a);
    arf_clear(b);
}

int main(int count, char **arguments) {
    const long batches = count > 1 ? strtol(arguments[1], NULL, 10) : DEFAULT_BATCHES;
    for (value_type type = TYPE_DOUBLE; type <= TYPE_FLOAT; type++) {
        source from = {format_of(type), 1};
        for (size_t i = 0; i < sizeof subjects / sizeof *subjects; i++) {
            double worst = 0;
            for (long batch = 0; batch < batches; batch++) {
                worst = fmax(worst, measure_batch(&from, &subjects[i]));
            }
            printf("%-6s %-13s %.3f of its bound\n", from.type->name, subjects[i].name, worst);
            CHECK(worst >= subjects[i].reached);
        }
    }
    check_unknown_bounds();
    return check_summary();
}
