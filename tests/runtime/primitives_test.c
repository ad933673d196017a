/* Each lane's primitives against C's own operators, at every length of tail. */
#include <math.h>

#include "harness.h"
#include "support/check.h"

enum { LONGEST = 49 };

static bool same(double a, double b) {
    return isnan(a) ? isnan(b) != 0 : a == b && !signbit(a) == !signbit(b);
}

static void check_primitives(const compiled_lane *lane, size_t n, const double *in) {
    double signs[2 * LONGEST] = {0}, order[2 * LONGEST] = {0};
    double within[2 * LONGEST] = {0}, muladd[2 * LONGEST] = {0}, root[2 * LONGEST] = {0};
    run_lane(signs, lane, CALL_SIGNS, n, in);
    run_lane(order, lane, CALL_ORDER, n, in);
    run_lane(within, lane, CALL_WITHIN, n, in);
    run_lane(muladd, lane, CALL_MULADD, n, in);
    run_lane(root, lane, CALL_SQRT, n, in);
    for (size_t i = 0; i < n; i++) {
        const double a = in[i], b = in[2 * n + i], c = in[4 * n + i];
        CHECK(same(signs[i], fabs(a)) && same(signs[n + i], signbit(b) ? -a : a));
        CHECK(same(order[i], a < b ? a : c) && same(order[n + i], a == b ? INFINITY : NAN));
        CHECK(isnan(b) || isnan(c) || within[i] == (b <= a && a <= c));
        CHECK(same(muladd[i], a * b + c));
        CHECK(same(root[i], lane->bytes == sizeof(float) ? (float)sqrt(a) : sqrt(a)));
    }
}

/* Vector lanes carry garbage beside real operands, which must not change their results. */
static void check_neighbours(const compiled_lane *lane, size_t n, double *in) {
    static const double operands[LANE_OPERANDS] = {0.3125, 0, 7.5, 0, -1.25, 0};
    const size_t place = n / 2;
    for (size_t row = 0; row < LANE_OPERANDS; row++) {
        in[row * n + place] = operands[row];
    }
    for (lane_call call = CALL_EXACT_SUM; call <= CALL_SIN; call++) {
        double alone[2] = {0}, among[2 * LONGEST] = {0};
        run_lane(alone, lane, call, 1, operands);
        run_lane(among, lane, call, n, in);
        CHECK(alone[0] == among[place] && alone[1] == among[n + place]);
    }
}

static void check_lane(const compiled_lane *lane) {
    static const double values[] = {0, -0.0, 1, -1, 2.5, -3, 1024, INFINITY, -INFINITY, NAN};
    uint64_t seed = 1;
    for (size_t n = 1; n <= LONGEST; n++) {
        double in[LANE_OPERANDS * LONGEST];
        for (size_t i = 0; i < LANE_OPERANDS * n; i++) {
            in[i] = values[check_random(&seed, sizeof values / sizeof *values)];
        }
        check_primitives(lane, n, in);
        check_neighbours(lane, n, in);
    }
}

int main(void) {
    for (size_t bytes = sizeof(float); bytes <= sizeof(double); bytes *= 2) {
        build builds[LANE_COUNT];
        const size_t count = list_builds(builds, bytes);
        for (size_t i = 0; i < count; i++) {
            check_lane(builds[i].lane);
        }
    }
    return check_summary();
}
