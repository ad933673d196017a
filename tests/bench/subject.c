/* Writes a row's spec. */
#include "subject.h"

#include <stdio.h>

bool subject_open(emitted *out, const tools *with, const char *name, const row *function,
                  value_type type, double ulp) {
    char path[PATH_SIZE];
    snprintf(path, sizeof path, "%s.lua", name);
    FILE *file = fopen(path, "w");
    if (file == NULL) {
        perror(path);
        return false;
    }
    if (function->formula != NULL) {
        fprintf(file, "solution 'f' {\n  formula = '%s',\n", function->formula);
    } else {
        fprintf(file, "solution 'f' {\n  from = frobgen.catalog.%s,\n", function->entry);
    }
    fprintf(file, "  domain = { %s },\n", function->domain);
    if (ulp > 0) {
        fprintf(file, "  tolerance = { ulp = %g },\n", ulp);
    } else if (function->series_tolerance > 0) {
        fprintf(file, "  method = 'series',\n  tolerance = { rel = %g },\n",
                function->series_tolerance);
    }
    fprintf(file, "  type = '%s',\n}\n", format_of(type)->name);
    return fclose(file) == 0 && emitted_open(out, with, ".", name);
}

bool subject_is_accurate(const char *name, double error, double tolerance) {
    if (error <= tolerance) {
        return true;
    }
    fprintf(stderr, "%s is outside its tolerance, with an error of %g ulp\n", name, error);
    return false;
}
