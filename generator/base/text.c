/* Growing strings, and the edit distance behind "did you mean". */
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

enum { FIRST_CAPACITY = 64, LONGEST_NAME = 64 };

text text_new(pool *memory) {
    return (text){memory, POOL_NEW(memory, char, FIRST_CAPACITY), 0, FIRST_CAPACITY};
}

void text_append(text *out, const char *start, size_t length) {
    if (out->length + length >= out->capacity) {
        out->capacity = 2 * (out->length + length);
        out->data = memcpy(POOL_NEW(out->memory, char, out->capacity), out->data, out->length);
    }
    memcpy(out->data + out->length, start, length);
    out->length += length;
    out->data[out->length] = '\0';
}

void text_add(text *out, const char *string) {
    text_append(out, string, strlen(string));
}

void text_format(text *out, const char *format, ...) {
    pool scratch;
    pool_init(&scratch);
    va_list arguments;
    va_start(arguments, format);
    text_add(out, pool_vformat(&scratch, format, arguments));
    va_end(arguments);
    pool_clear(&scratch);
}

static int compare_strings(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

void text_sort(const char **strings, size_t count) {
    if (count > 1) {
        qsort(strings, count, sizeof *strings, compare_strings);
    }
}

/* Insertions, deletions, replacements and swaps of neighbours each count as one edit. */
static size_t edit_distance(const char *a, size_t m, const char *b, size_t n) {
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1] = {{0}};
    for (size_t i = 0; i <= m; i++) {
        for (size_t j = 0; j <= n; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0) {
                best = FLINT_MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
                best = FLINT_MIN(best, cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                best = FLINT_MIN(best, cost[i - 2][j - 2] + 1);
            }
            cost[i][j] = best;
        }
    }
    return cost[m][n];
}

const char *text_nearest(const char *name, const char *const *candidates, size_t count) {
    const size_t length = strlen(name);
    const char *nearest = NULL;
    size_t least = length / 3 + 2;
    for (size_t i = 0; i < count && length <= LONGEST_NAME; i++) {
        const size_t other = strlen(candidates[i]);
        if (other > LONGEST_NAME) {
            continue;
        }
        const size_t distance = edit_distance(name, length, candidates[i], other);
        if (distance < least && distance < FLINT_MAX(length, other)) {
            least = distance;
            nearest = candidates[i];
        }
    }
    return nearest;
}
