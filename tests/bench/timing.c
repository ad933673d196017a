/* The clock counts this thread's own time, so that other programs disturb it less. */
#include "timing.h"

#include <math.h>
#include <time.h>

enum { ROUNDS = 9 };

/* A turn is made of laps, and a lap of enough passes to hide the cost of reading the clock. */
static const double turn_seconds = 4e-3, lap_seconds = 2e-4;

static double thread_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

/* The seconds that a pass takes in the turn's fastest lap. */
static double take_turn(pass_function *pass, const void *context, size_t contestant) {
    double fastest = INFINITY, spent = 0;
    int passes = 1;
    while (spent < turn_seconds) {
        const double start = thread_seconds();
        for (int i = 0; i < passes; i++) {
            pass(context, contestant);
        }
        const double seconds = thread_seconds() - start;
        spent += seconds;
        if (seconds < lap_seconds) {
            passes *= 2;
        } else {
            fastest = fmin(fastest, seconds / passes);
        }
    }
    return fastest;
}

void time_in_turns(double *nanoseconds, size_t contestants, pass_function *pass,
                   const void *context, size_t values) {
    for (size_t i = 0; i < contestants; i++) {
        nanoseconds[i] = INFINITY;
    }
    for (size_t turn = 0; turn < ROUNDS * contestants; turn++) {
        const size_t i = turn % contestants;
        nanoseconds[i] = fmin(nanoseconds[i], 1e9 * take_turn(pass, context, i) / (double)values);
    }
}
