/* Tasks on threads: each runs once, they overlap, and a failure stops the later ones. */
#include "base/parallel.h"

#include <sched.h>
#include <stdatomic.h>
#include <time.h>

#include "support/check.h"

enum { COUNT = 50, PATIENCE_SECONDS = 60 };

typedef struct {
    int runs[COUNT];
    fmpz powers[COUNT];
    size_t failing;
} tally;

static bool count_run(void *context, size_t index) {
    tally *t = context;
    t->runs[index]++;
    fmpz_set_ui(t->powers + index, 3);
    fmpz_pow_ui(t->powers + index, t->powers + index, 100 + index);
    return index != t->failing;
}

static void test_each_runs_once(size_t jobs, size_t failing) {
    tally t = {.failing = failing};
    parallel_run(COUNT, jobs, count_run, &t);
    for (size_t i = 0; i < COUNT; i++) {
        CHECK(i <= failing ? t.runs[i] == 1 : t.runs[i] <= (jobs > 1));
        /* A large integer outlives its thread, and is freed on another. */
        CHECK(t.runs[i] == 0 || fmpz_flog_ui(t.powers + i, 3) == 100 + (slong)i);
        fmpz_clear(t.powers + i);
    }
}

/* Run one after the other, the first would give up, and the second would then not start. */
static bool meet(void *context, size_t index) {
    (void)index;
    atomic_int *arrived = context;
    const time_t start = time(NULL);
    ++*arrived;
    while (*arrived < 2 && time(NULL) - start < PATIENCE_SECONDS) {
        sched_yield();
    }
    return *arrived == 2;
}

int main(void) {
    for (size_t jobs = 1; jobs <= 64; jobs *= 4) {
        test_each_runs_once(jobs, COUNT);
        test_each_runs_once(jobs, 7);
    }
    atomic_int arrived = 0;
    parallel_run(2, 2, meet, &arrived);
    CHECK(arrived == 2 || !FLINT_USES_TLS);
    CHECK(parallel_cores() >= 1);
    return check_summary();
}
