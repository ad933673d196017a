/* Reads the value of --simd, and hands it to the templates. */
#include "emit/simd.h"

#include <string.h>

#include "base/text.h"

/* As templates/paths.lua names them. */
static const char *const NAMES[SIMD_PATH_COUNT] = {
    [SIMD_NEON] = "neon", [SIMD_AVX2] = "avx2", [SIMD_AVX512] = "avx512"};

static bool add_path(simd_paths *out, const char *name, size_t length) {
    for (simd_path path = 0; path < SIMD_PATH_COUNT; path++) {
        if (strlen(NAMES[path]) == length && strncmp(name, NAMES[path], length) == 0) {
            out->is_wanted[path] = true;
            return true;
        }
    }
    return false;
}

status simd_parse(simd_paths *out, diag *log, const char *list) {
    *out = (simd_paths){0};
    const char *name = strcmp(list, "none") == 0 ? NULL : list;
    while (name != NULL) {
        const size_t length = strcspn(name, ",");
        if (!add_path(out, name, length)) {
            log->where = (place){.field = "--simd"};
            diag_fail(log, STATUS_BAD_INPUT, "\"%.*s\" is not a vector path", (int)length, name);
            diag_remedy(log,
                        "give some of neon,avx2,avx512 with commas between them, or only none");
            return log->status;
        }
        name = name[length] == ',' ? name + length + 1 : NULL;
    }
    return STATUS_OK;
}

void simd_describe(json *spec, pool *memory, const simd_paths *chosen) {
    if (chosen == NULL) {
        return;
    }
    json *set = json_object(memory);
    text list = text_new(memory);
    for (simd_path path = 0; path < SIMD_PATH_COUNT; path++) {
        if (chosen->is_wanted[path]) {
            json_set_boolean(set, NAMES[path], true);
            text_format(&list, "%s%s", list.length > 0 ? "," : "", NAMES[path]);
        }
    }
    if (set->count < SIMD_PATH_COUNT) {
        json_set(spec, "simd", set);
        json_set_string(spec, "simd_option", list.length > 0 ? list.data : "none");
    }
}
