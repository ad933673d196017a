/* Reads and writes lists of choices. */
#include "emit/choices.h"

#include <string.h>

const char *choices_read(bool *is_chosen, pool *memory, const char *const *names, size_t count,
                         const char *list) {
    while (list != NULL) {
        const size_t length = strcspn(list, ",");
        const char *word = pool_string(memory, list, length);
        size_t i = 0;
        while (i < count && strcmp(names[i], word) != 0) {
            i++;
        }
        if (i == count) {
            return word;
        }
        is_chosen[i] = true;
        list = list[length] == ',' ? list + length + 1 : NULL;
    }
    return NULL;
}

const char *choices_text(pool *memory, const bool *is_chosen, const char *const *names,
                         size_t count) {
    text list = text_new(memory);
    for (size_t i = 0; i < count; i++) {
        if (is_chosen[i]) {
            text_format(&list, "%s%s", list.length > 0 ? "," : "", names[i]);
        }
    }
    return list.length > 0 ? list.data : "";
}
