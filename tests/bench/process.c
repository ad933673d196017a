/* Child processes, with their time and peak memory. */
#include "process.h"

#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static bool is_among(const char *name, const char *const *names, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (strcmp(name, names[i]) == 0) {
            return true;
        }
    }
    return false;
}

bool tools_read(tools *out, int count, char **arguments, const char *const *names, size_t rows) {
    enum { FIRST_ROW = 4 };
    if (count < FIRST_ROW) {
        fprintf(stderr, "usage: %s FROBGEN COMPILER SOURCES [ROW...]\n", arguments[0]);
        return false;
    }
    *out = (tools){arguments[1], arguments[2], arguments[3], .rows = arguments + FIRST_ROW};
    snprintf(out->specs, sizeof out->specs, "%s/specs", out->sources);
    for (char **row = out->rows; *row != NULL; row++) {
        if (!is_among(*row, names, rows)) {
            fprintf(stderr, "there is no row %s; the rows are:", *row);
            for (size_t i = 0; i < rows; i++) {
                fprintf(stderr, " %s", names[i]);
            }
            fputc('\n', stderr);
            return false;
        }
    }
    return true;
}

bool tools_wants(const tools *with, const char *name) {
    bool is_wanted = with->rows[0] == NULL;
    for (char **row = with->rows; *row != NULL; row++) {
        is_wanted |= strcmp(*row, name) == 0;
    }
    return is_wanted;
}

static double seconds_of(struct timeval time) {
    return (double)time.tv_sec + 1e-6 * (double)time.tv_usec;
}

static double seconds_now(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

cost run_program(const char *const *arguments) {
    const cost failure = {false, NAN, NAN, NAN, NAN};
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
    return (cost){true, seconds, seconds_of(usage.ru_utime) + seconds_of(usage.ru_stime),
                  (double)usage.ru_maxrss * memory_unit / 1e6, (double)written.st_size};
}

double reported_number(const char *key) {
    char text[4096] = "", quoted[64];
    FILE *file = fopen(OUTPUT_FILE, "r");
    if (file != NULL) {
        text[fread(text, 1, sizeof text - 1, file)] = '\0';
        fclose(file);
    }
    snprintf(quoted, sizeof quoted, "\"%s\":", key);
    const char *found = strstr(text, quoted);
    return found != NULL ? strtod(found + strlen(quoted), NULL) : NAN;
}

cost run_generate(const tools *with, const char *folder, const char *stem) {
    char spec[2 * PATH_SIZE];
    snprintf(spec, sizeof spec, "%s/%s.lua", folder, stem);
    return run_program(
        (const char *[]){with->frobgen, "generate", spec, "-o", ".", "--format", "json", NULL});
}

static cost run_compiler(const tools *with, const char *stem, const char *mode,
                         const char *ending) {
    char command[PATH_SIZE];
    snprintf(command, sizeof command, "%s -O2 %s %s.c -o %s.%s", with->compiler, mode, stem, stem,
             ending);
    return run_program((const char *[]){"sh", "-c", command, NULL});
}

cost run_compile(const tools *with, const char *stem) {
    return run_compiler(with, stem, "-c", "o");
}

cost run_compile_shared(const tools *with, const char *stem) {
    return run_compiler(with, stem, "-fPIC -shared", "so");
}
