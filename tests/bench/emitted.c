/* Each spec becomes a shared library of its own, so that no call to it can be inlined. */
#include "emitted.h"

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

static any_function find(void *library, const char *name) {
    const void *address = dlsym(library, name);
    any_function function = NULL;
    memcpy(&function, &address, sizeof function);
    return function;
}

bool emitted_open(emitted *out, const tools *with, const char *folder, const char *stem) {
    fprintf(stderr, "measuring %s\n", stem);
    if (!run_generate(with, folder, stem).succeeded) {
        return false;
    }
    out->pieces = reported_number("pieces");
    out->degree = reported_number("degree");
    out->table_bytes = reported_number("table_bytes");
    if (!run_compile_shared(with, stem).succeeded) {
        return false;
    }
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "./%s.so", stem);
    out->library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
    if (out->library == NULL) {
        fprintf(stderr, "%s\n", dlerror());
        return false;
    }
    out->f = find(out->library, "f");
    out->f_batch = find(out->library, "f_batch");
    if (out->f == NULL || out->f_batch == NULL) {
        fprintf(stderr, "%s.lua must name its solution f\n", stem);
        emitted_close(out);
        return false;
    }
    return true;
}

void emitted_close(const emitted *code) {
    dlclose(code->library);
}
