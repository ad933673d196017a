/* Keeps the parameters' names apart from every other name in a family's functions. */
#include "plan/family/arguments.h"

#include <ctype.h>
#include <string.h>

/* Whether emitted code may use the name for something else: one of these words, a letter or word of
 * a program's steps before digits, or a name in capitals or with an underscore. */
static bool is_taken(const char *name) {
    static const char *const words[] = {
        "x",         "y",     "n",       "i",         "t",     "s",     "z",
        "I",         "error", "out",     "centre",    "scale", "state", "coefficient",
        "tail",      "leg",   "segment", "direction", "way",   "table", "start",
        "value",     "count", "drift",   "radii",     "spare", "next",  "unit",
        "responses", "to",    "done",    "entry",     "above", "below", "multiple"};
    static const char *const stems[] = {"c", "k", "p", "q", "s", "v", "tail", "weight"};
    const size_t letters = strcspn(name, "0123456789");
    bool taken = strchr(name, '_') != NULL ||
                 (isupper((unsigned char)name[0]) && isupper((unsigned char)name[1]));
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        taken = taken || strcmp(name, words[i]) == 0;
    }
    for (size_t i = 0; name[letters] != '\0' && i < sizeof stems / sizeof *stems; i++) {
        taken = taken || (strlen(stems[i]) == letters && strncmp(name, stems[i], letters) == 0);
    }
    return taken;
}

const char *argument_name(pool *memory, const request *wanted, slong index) {
    const parameter *own = &wanted->parameters[index];
    if (own->is_c_name && !is_taken(own->name) && strcmp(own->name, wanted->name) != 0) {
        return own->name;
    }
    bool is_plain = true;
    for (const char *at = own->name; *at != '\0'; at++) {
        is_plain = is_plain && isalnum((unsigned char)*at);
    }
    return is_plain ? pool_format(memory, "%s_", own->name)
                    : pool_format(memory, "parameter_%ld", (long)index + 1);
}
