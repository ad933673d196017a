/* Runs the frobgen program on a spec, as a user would, and reads the bounds that it reports. */
#ifndef FROBGEN_TESTS_EMITTED_GENERATED_H
#define FROBGEN_TESTS_EMITTED_GENERATED_H

#include "emit/compiled.h"
#include "support/scratch.h"

/* A key that the report leaves out is 0. */
typedef struct {
    double ulp, rel, abs, floor, floor_from;
} reported_bound;

/* Generates STEM.c and STEM.h in `folder` from `spec`, and gives the report as JSON; or NULL. */
static inline const char *generate(pool *memory, const char *folder, const char *stem,
                                   const char *spec) {
    enum { LONGEST_REPORT = 1 << 16 };
    scratch_write(folder, pool_format(memory, "%s.lua", stem), spec);
    if (!CHECK(shell(folder, pool_format(memory, "'%s' generate %s.lua -o . --format json > report",
                                         TEST_FROBGEN, stem)))) {
        return NULL;
    }
    char *report = POOL_NEW(memory, char, LONGEST_REPORT + 1);
    FILE *stream = fopen(pool_format(memory, "%s/report", folder), "rb");
    if (stream != NULL) {
        CHECK(fread(report, 1, LONGEST_REPORT, stream) > 0);
        fclose(stream);
    }
    return report;
}

static inline double reported_number(const char *object, const char *key) {
    const char *found = strstr(object, key);
    return found != NULL && found < strchr(object, '}') ? strtod(found + strlen(key), NULL) : 0;
}

static inline reported_bound reported(pool *memory, const char *report, const char *name) {
    const char *entry = strstr(report, pool_format(memory, "\"name\": \"%s\"", name));
    const char *proved = entry != NULL ? strstr(entry, "\"proved\"") : NULL;
    if (proved == NULL) {
        check_that(false, name, __FILE__, __LINE__);
        return (reported_bound){0};
    }
    return (reported_bound){
        reported_number(proved, "\"ulp\":"), reported_number(proved, "\"rel\":"),
        reported_number(proved, "\"abs\":"), reported_number(proved, "\"floor\":"),
        reported_number(proved, "\"floor_from\":")};
}

#endif
