/* Compiles emitted C and calls it, whatever its type, on values held as doubles. */
#ifndef FROBGEN_TESTS_EMIT_COMPILED_H
#define FROBGEN_TESTS_EMIT_COMPILED_H

#include <dlfcn.h>
#include <sys/wait.h>
#include <unistd.h>

#include "program/format.h"
#include "support/check.h"

#define STRICT_WARNINGS                                                                            \
    "-Wall -Wextra -Wpedantic -Wconversion -Wdouble-promotion -Wshadow -Wcast-qual -Wundef "       \
    "-Werror"

/* Whether the command succeeds in `folder`. */
static inline bool shell(const char *folder, const char *command) {
    fflush(NULL);
    const pid_t child = fork();
    if (child == 0) {
        if (chdir(folder) == 0) {
            execl("/bin/sh", "sh", "-c", command, (char *)NULL);
        }
        _exit(127);
    }
    int ending = 1;
    return child > 0 && waitpid(child, &ending, 0) == child && ending == 0;
}

/* Builds STEM.c, which is in `folder`, into NAME.o and NAME.so, and loads it; or gives NULL. */
static inline void *compile(pool *memory, const char *folder, const char *stem, const char *name,
                            const char *compiler, const char *flags) {
    const char *command =
        pool_format(memory, "%s %s %s -fPIC -c %s.c -o %s.o && %s -shared %s.o -o %s.so", compiler,
                    flags, STRICT_WARNINGS, stem, name, compiler, name, name);
    void *library = shell(folder, command)
                        ? dlopen(pool_format(memory, "%s/%s.so", folder, name), RTLD_NOW)
                        : NULL;
    check_that(library != NULL, command, __FILE__, __LINE__);
    return library;
}

typedef void (*any_function)(void);

typedef struct {
    const format *type;
    any_function value, batch, derivatives;
} compiled;

static inline any_function find_function(void *library, const char *name, const char *suffix) {
    char symbol[100];
    snprintf(symbol, sizeof symbol, "%s%s", name, suffix);
    const void *address = dlsym(library, symbol);
    any_function found = NULL;
    memcpy(&found, &address, sizeof found);
    return found;
}

static inline compiled compiled_find(void *library, const char *name, const format *type) {
    return (compiled){type, find_function(library, name, ""),
                      find_function(library, name, "_batch"),
                      find_function(library, name, "_derivatives")};
}

static inline double compiled_value(const compiled *f, double x) {
    return f->type->type == TYPE_DOUBLE ? ((double (*)(double))f->value)(x)
                                        : (double)((float (*)(float))f->value)((float)x);
}

static inline double compiled_derivative(const compiled *f, double x, slong order) {
    enum { MOST = 8 };
    double wide[MOST];
    float narrow[MOST];
    if (f->type->type == TYPE_DOUBLE) {
        ((void (*)(double, double *))f->derivatives)(x, wide);
        return wide[order];
    }
    ((void (*)(float, float *))f->derivatives)((float)x, narrow);
    return (double)narrow[order];
}

/* x and y are arrays of the function's own type. */
static inline void compiled_raw_batch(const compiled *f, size_t n, const void *x, void *y) {
    if (f->type->type == TYPE_DOUBLE) {
        ((void (*)(size_t, const double *, double *))f->batch)(n, x, y);
    } else {
        ((void (*)(size_t, const float *, float *))f->batch)(n, x, y);
    }
}

static inline void values_put(const format *type, void *array, size_t n, const double *values) {
    for (size_t i = 0; i < n; i++) {
        if (type->type == TYPE_DOUBLE) {
            ((double *)array)[i] = values[i];
        } else {
            ((float *)array)[i] = (float)values[i];
        }
    }
}

static inline double value_at(const format *type, const void *array, size_t i) {
    return type->type == TYPE_DOUBLE ? ((const double *)array)[i]
                                     : (double)((const float *)array)[i];
}

static inline double *compiled_batch(pool *memory, const compiled *f, size_t n, const double *x) {
    void *inputs = pool_alloc(memory, n, (size_t)f->type->bytes);
    void *outputs = pool_alloc(memory, n, (size_t)f->type->bytes);
    double *y = POOL_NEW(memory, double, n);
    values_put(f->type, inputs, n, x);
    compiled_raw_batch(f, n, inputs, outputs);
    for (size_t i = 0; i < n; i++) {
        y[i] = value_at(f->type, outputs, i);
    }
    return y;
}

#endif
