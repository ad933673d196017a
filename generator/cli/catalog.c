/* frobgen catalog: the standard functions, with their arguments and domains. */
#include "spec/catalog.h"

#include <string.h>

#include "cli/commands.h"

static const char *call_text(pool *memory, const json *entry) {
    const json *names = json_get(entry, "arguments");
    text call = text_new(memory);
    text_add(&call, json_get(entry, "name")->string);
    for (size_t i = 0; i < names->count; i++) {
        text_format(&call, "%s%s", i == 0 ? "(" : ", ", names->members[i].value->string);
    }
    text_add(&call, ")");
    return call.data;
}

static void write_table(text *out, const json *entries) {
    size_t width = 0;
    for (size_t i = 0; i < entries->count; i++) {
        const size_t length = strlen(call_text(out->memory, entries->members[i].value));
        width = FLINT_MAX(width, length);
    }
    for (size_t i = 0; i < entries->count; i++) {
        const json *entry = entries->members[i].value;
        text_format(out, "%-*s  %s\n%*s  domain: %s\n", (int)width, call_text(out->memory, entry),
                    json_get(entry, "description")->string, (int)width, "",
                    json_get(entry, "domain")->string);
    }
    text_add(out, "\nWrite one in any expression, as in bessel_j(0, x). In `from`, leave x out:\n"
                  "from = frobgen.catalog.bessel_j(0).\n");
}

status command_catalog(text *out, const arguments *given, diag *log) {
    const json *entries = catalog_list(out->memory, log);
    if (entries != NULL && given->format == OUTPUT_JSON) {
        json *answer = json_object(out->memory);
        json_set(answer, "entries", entries);
        json_write(out, answer);
        text_add(out, "\n");
    } else if (entries != NULL) {
        write_table(out, entries);
    }
    return log->status;
}
