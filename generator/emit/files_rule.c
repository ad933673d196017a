/* The rule that --depfile writes. */
#include <string.h>

#include "base/text.h"
#include "emit/files.h"

/* Escapes as GCC's -MD does, which Make, Ninja and CMake all read. */
static void add_escaped(text *rule, diag *log, const char *path) {
    size_t backslashes = 0; /* in a row, just before this character */
    for (const char *at = path; *at != '\0'; at++) {
        if (*at == ' ') {
            text_append(rule, at - backslashes, backslashes);
        }
        text_add(rule, *at == '$' ? "$" : strchr(" #:", *at) != NULL ? "\\" : "");
        text_append(rule, at, 1);
        backslashes = *at == '\\' ? backslashes + 1 : 0;
    }
    /* After a semicolon, Make would take the rest of the name for a command. */
    if (backslashes > 0 || strpbrk(path, "\t\n\v\f\r;|") != NULL) {
        log->where = (place){.file = path, .field = "--depfile"};
        diag_fail(
            log, STATUS_BAD_INPUT,
            "a depfile cannot name a path with a tab, a line break, ; or |, or a final backslash");
        diag_remedy(log, "rename the file or its folder");
    }
}

status files_dependency_rule(const char **rule, pool *memory, diag *log, const output_file *outputs,
                             size_t output_count, const char *const *inputs, size_t input_count) {
    text out = text_new(memory);
    for (size_t i = 0; i < output_count; i++) {
        add_escaped(&out, log, outputs[i].path);
        text_add(&out, i + 1 < output_count ? " " : ":");
    }
    for (size_t i = 0; i < input_count; i++) {
        text_add(&out, " \\\n  ");
        add_escaped(&out, log, inputs[i]);
    }
    text_add(&out, "\n");
    *rule = out.data;
    return log->status;
}
