/* The program: runs the command line, prints what came of it, and is the only place that exits. */
#include <errno.h>
#include <fenv.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "cli/cli.h"

/* Safe in a signal handler, and with no memory left. */
static _Noreturn void give_up(const char *message) {
    const ssize_t written = write(STDERR_FILENO, message, strlen(message));
    (void)written;
    _exit(STATUS_CANNOT);
}

static void *checked(void *block, bool is_empty) {
    if (block == NULL && !is_empty) {
        give_up("frobgen: error: out of memory\n"
                "  help: ask for less, or raise the limit on this process's memory\n");
    }
    return block;
}

static void *allocate(size_t size) {
    return checked(malloc(size), size == 0);
}

static void *allocate_zeros(size_t count, size_t size) {
    return checked(calloc(count, size), count == 0 || size == 0);
}

static void *resize(void *block, size_t size) {
    return checked(realloc(block, size), size == 0);
}

static void *resize_for_gmp(void *block, size_t old_size, size_t size) {
    (void)old_size;
    return resize(block, size);
}

/* FLINT, GMP and MPFR call abort() on what they cannot compute, or raise SIGFPE. */
static void on_abort(int number) {
    (void)number;
    give_up("frobgen: error: the computation went past a limit of the arithmetic libraries\n"
            "  help: use smaller constants or a simpler equation, and please report this input\n");
}

static void guard_libraries(void) {
    __flint_set_memory_functions(allocate, allocate_zeros, resize, free);
    mp_set_memory_functions(allocate, resize_for_gmp, NULL);
    signal(SIGABRT, on_abort);
    signal(SIGFPE, on_abort);
    /* A limit on file size is then a failed write, which is reported and undone. */
    signal(SIGXFSZ, SIG_IGN);
}

static void print_result(const text *result, diag *log) {
    if (fwrite(result->data, 1, result->length, stdout) != result->length || fflush(stdout) != 0) {
        log->where = (place){0};
        diag_fail(log, STATUS_BAD_INPUT, "cannot write to standard output: %s", strerror(errno));
    }
}

int main(int argc, char **argv) {
    /* Linking with -ffast-math would flush subnormals to 0. Threads inherit this. */
    fesetenv(FE_DFL_ENV);
    guard_libraries();
    pool memory;
    diag log;
    pool_init(&memory);
    diag_init(&log);

    text result = text_new(&memory);
    cli_run(&result, &log, (const char *const *)argv + 1, argc > 0 ? (size_t)argc - 1 : 0);
    print_result(&result, &log);
    diag_print(stderr, &log);

    const status outcome = log.status;
    pool_clear(&memory);
    diag_clear(&log);
    flint_cleanup_master();
    return (int)outcome;
}
