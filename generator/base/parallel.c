/* Each thread, the caller's among them, takes the next task from one counter. */
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier): for sched_getaffinity
#include "base/parallel.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <sys/resource.h>
#include <unistd.h>

#include "base/flint.h"

/* What a main thread usually has. The default is as little as 128 KB in some C libraries, and the
 * limits on the depth of expressions assume more. */
enum { STACK_BYTES = 8 << 20 };

/* Without thread-local storage, FLINT's threads would share its caches with no lock. */
#if defined(FLINT_USES_TLS) && FLINT_USES_TLS && defined(FLINT_USES_PTHREAD) && FLINT_USES_PTHREAD
enum { MOST_THREADS = PARALLEL_JOB_LIMIT };
#else
enum { MOST_THREADS = 1 };
#endif

typedef struct {
    parallel_task *task;
    void *context;
    size_t count;
    atomic_size_t next;
} queue;

size_t parallel_cores(void) {
    long cores = sysconf(_SC_NPROCESSORS_ONLN);
#ifdef CPU_COUNT
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        cores = CPU_COUNT(&allowed);
    }
#endif
    return cores < 1 ? 1 : FLINT_MIN((size_t)cores, (size_t)PARALLEL_JOB_LIMIT);
}

static void *work_through(void *shared) {
    queue *tasks = shared;
    for (;;) {
        flint_cleanup();
        const size_t index = atomic_fetch_add(&tasks->next, 1);
        if (index >= tasks->count) {
            return NULL;
        }
        if (!tasks->task(tasks->context, index)) {
            atomic_store(&tasks->next, tasks->count);
        }
    }
}

/* A thread reserves addresses for a stack and a heap, which count against `ulimit -v`. */
static size_t affordable_threads(void) {
    enum { BYTES_A_THREAD = 256 << 20 };
    struct rlimit addresses;
    if (getrlimit(RLIMIT_AS, &addresses) != 0 || addresses.rlim_cur == RLIM_INFINITY) {
        return MOST_THREADS;
    }
    return (size_t)FLINT_MIN(addresses.rlim_cur / BYTES_A_THREAD, (rlim_t)MOST_THREADS);
}

/* How many of them the system allowed. */
static size_t start_threads(pthread_t *threads, size_t wanted, queue *tasks) {
    pthread_attr_t attributes;
    if (pthread_attr_init(&attributes) != 0) {
        return 0;
    }
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    size_t started = 0;
    while (started < wanted &&
           pthread_create(&threads[started], &attributes, work_through, tasks) == 0) {
        started++;
    }
    pthread_attr_destroy(&attributes);
    return started;
}

void parallel_run(size_t count, size_t jobs, parallel_task *task, void *context) {
    queue tasks = {.task = task, .context = context, .count = count};
    const size_t most = affordable_threads();
    const size_t width = FLINT_MIN(FLINT_MIN(jobs, count), most);
    pthread_t threads[MOST_THREADS];
    const size_t started = width > 1 ? start_threads(threads, width - 1, &tasks) : 0;
    work_through(&tasks);
    for (size_t i = 0; i < started; i++) {
        pthread_join(threads[i], NULL);
    }
}
