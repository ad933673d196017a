/* Reads the value of --simd, and hands it to the templates. */
#include "emit/simd.h"

#include <string.h>

#include "emit/choices.h"

/* As templates/paths.lua names them. */
static const char *const NAMES[SIMD_PATH_COUNT] = {
    [SIMD_NEON] = "neon", [SIMD_AVX2] = "avx2", [SIMD_AVX512] = "avx512"};

status simd_parse(simd_paths *out, pool *memory, diag *log, const char *list) {
    *out = (simd_paths){0};
    const char *unknown = choices_read(out->is_wanted, memory, NAMES, SIMD_PATH_COUNT,
                                       strcmp(list, "none") == 0 ? NULL : list);
    if (unknown == NULL) {
        return STATUS_OK;
    }
    log->where = (place){.field = "--simd"};
    diag_fail(log, STATUS_BAD_INPUT, "\"%s\" is not a vector path", unknown);
    return diag_remedy(log, "give some of neon,avx2,avx512 with commas between them, or only none");
}

void simd_describe(json *spec, pool *memory, const simd_paths *chosen) {
    if (chosen == NULL) {
        return;
    }
    json *set = json_object(memory);
    const char *list = choices_text(memory, chosen->is_wanted, NAMES, SIMD_PATH_COUNT);
    for (simd_path path = 0; path < SIMD_PATH_COUNT; path++) {
        if (chosen->is_wanted[path]) {
            json_set_boolean(set, NAMES[path], true);
        }
    }
    if (set->count < SIMD_PATH_COUNT) {
        json_set(spec, "simd", set);
        json_set_string(spec, "simd_option", *list != '\0' ? list : "none");
    }
}
