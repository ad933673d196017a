/* The vector paths that --simd asks for. */
#ifndef FROBGEN_EMIT_SIMD_H
#define FROBGEN_EMIT_SIMD_H

#include "base/diag.h"
#include "base/json.h"

typedef enum { SIMD_NEON, SIMD_AVX2, SIMD_AVX512, SIMD_PATH_COUNT } simd_path;

typedef struct {
    bool is_wanted[SIMD_PATH_COUNT];
} simd_paths;

/* Reads "none", or names with commas between them. Fails with STATUS_BAD_INPUT on anything else. */
status simd_parse(simd_paths *out, pool *memory, diag *log, const char *list);

/* Sets `simd` and `simd_option` in the templates' data, unless `chosen` is NULL or has every path.
 */
void simd_describe(json *spec, pool *memory, const simd_paths *chosen);

#endif
