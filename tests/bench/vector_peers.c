/* Their functions are looked up by name, since which of them exist depends on the processor and on
 * the library's version. */
#include "vector_peers.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char *title;
    const char *in_libmvec, *in_sleef; /* how their symbols spell it */
    size_t bytes;
} instruction_set;

static instruction_set chosen_set(const tools *with) {
    const bool is_plain = strstr(with->compiler, "FROBGEN_SIMD=0") != NULL;
#if defined(__x86_64__)
    const bool is_capped = strstr(with->compiler, "FROBGEN_SIMD=1") != NULL;
    if (!is_plain && !is_capped && __builtin_cpu_supports("avx512f")) {
        return (instruction_set){"AVX-512", "e", "avx512f", 64};
    }
    if (!is_plain && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
        return (instruction_set){"AVX2", "d", "avx2", 32};
    }
#elif defined(__aarch64__)
    if (!is_plain) {
        return (instruction_set){"NEON", "n", "advsimd", 16};
    }
#endif
    (void)is_plain;
    return (instruction_set){.title = "no vectors"};
}

const char *vector_peers_width(const tools *with) {
    return chosen_set(with).title;
}

evaluator vector_peer(vector_library which, const tools *with, const row *function,
                      value_type type) {
    const instruction_set set = chosen_set(with);
    evaluator found = {.how = VECTORS, .vector_bytes = set.bytes};
    if (function->vector_name == NULL || set.bytes == 0) {
        return found;
    }
    const bool is_float = type == TYPE_FLOAT;
    const size_t width = set.bytes / (size_t)format_of(type)->bytes;
    char symbol[PATH_SIZE];
    if (which == LIBMVEC) {
        snprintf(symbol, sizeof symbol, "_ZGV%sN%zuv_%s%s", set.in_libmvec, width,
                 function->vector_name, is_float ? "f" : "");
    } else {
        snprintf(symbol, sizeof symbol, "Sleef_%s%s%zu_%s%s", function->vector_name,
                 is_float ? "f" : "d", width, function->sleef_accuracy, set.in_sleef);
    }
    /* It stays open until the program ends. */
    void *opened = dlopen(which == LIBMVEC ? "libmvec.so.1" : "libsleef.so", RTLD_NOW);
    const void *address = opened != NULL ? dlsym(opened, symbol) : NULL;
    if (address == NULL) {
        fprintf(stderr, "a peer is left out: %s\n", dlerror());
    }
    memcpy(&found.f, &address, sizeof found.f);
    return found;
}
