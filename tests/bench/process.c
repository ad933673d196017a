/* Child processes, with their time and peak memory. */
#include "process.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

cost run_program(const char *const *arguments) {
    const cost failure = {false, NAN, NAN, NAN};
    const int output = open(OUTPUT_FILE, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, 0666);
    if (output < 0) {
        perror(OUTPUT_FILE);
        return failure;
    }
    fflush(stdout);
    const double start = seconds_now();
    const pid_t child = fork();
    if (child == 0) {
        dup2(output, STDOUT_FILENO);
        /* execvp changes no argument; its prototype just cannot say so. */
        char *const *unqualified = NULL;
        memcpy(&unqualified, &arguments, sizeof arguments);
        execvp(arguments[0], unqualified);
        perror(arguments[0]);
        _exit(127);
    }
    int status = 0;
    struct rusage usage;
    struct stat written;
    const bool ended = child > 0 && wait4(child, &status, 0, &usage) == child;
    const double seconds = seconds_now() - start;
    const bool succeeded = ended && status == 0 && fstat(output, &written) == 0;
    close(output);
    if (!succeeded) {
        return failure;
    }
#ifdef __APPLE__
    const double memory_unit = 1;
#else
    const double memory_unit = 1024;
#endif
    return (cost){true, seconds, (double)usage.ru_maxrss * memory_unit / 1e6,
                  (double)written.st_size};
}

cost run_generate(const tools *with, const char *stem) {
    char spec[PATH_SIZE];
    snprintf(spec, sizeof spec, "%s/%s.lua", with->specs, stem);
    return run_program(
        (const char *[]){with->frobgen, "generate", spec, "-o", ".", "--format", "json", NULL});
}

cost run_compile(const tools *with, const char *stem) {
    char source[PATH_SIZE];
    snprintf(source, sizeof source, "%s.c", stem);
    return run_program((const char *[]){with->compiler, "-O2", "-c", source, NULL});
}

cost run_compile_shared(const tools *with, const char *stem) {
    char source[PATH_SIZE], library[PATH_SIZE];
    snprintf(source, sizeof source, "%s.c", stem);
    snprintf(library, sizeof library, "%s.so", stem);
    return run_program(
        (const char *[]){with->compiler, "-O2", "-fPIC", "-shared", source, "-o", library, NULL});
}
