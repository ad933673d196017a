/* Parses a command's arguments against its syntax, and describes that syntax. */
#include "cli/options.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *name;
    const char *letter; /* the short form, or NULL */
    const char *value;  /* its name, or NULL for a flag */
    const char *help;
} option_row;

static const option_row OPTIONS[OPTION_COUNT] = {
    [OPTION_OUTPUT] = {"--output", "-o", "DIR", "write here, making it if need be (default: .)"},
    [OPTION_UNKNOWN] = {"--unknown", NULL, "NAME",
                        "of a system, take this one (default: the first)"},
    [OPTION_POINT] = {"--point", NULL, "P", "expand about P, infinity or -infinity (default: 0)"},
    [OPTION_TERMS] = {"--terms", NULL, "N", "how many terms of each series"},
    [OPTION_PLOT] = {"--plot", NULL, "FILE", "also draw the result, as SVG"},
    [OPTION_KNOWN] = {"--known", NULL, "EXPR", "reduce the order with this homogeneous solution"},
    [OPTION_DIGITS] = {"--digits", NULL, "N", "how many significant digits"},
    [OPTION_GENERATED] = {"--generated", NULL, "DIR", "measure the STEM.c and STEM.h in DIR"},
    [OPTION_REPORT] = {"--report", NULL, "FILE", "also write a page with plots, as HTML"},
    [OPTION_EXHAUSTIVE] = {"--exhaustive", NULL, NULL, "measure at every input in the domain"},
    [OPTION_SOLUTION] = {"--solution", NULL, "NAME", "measure only this solution"},
    [OPTION_SAMPLES] = {"--samples", NULL, "N", "how many random inputs for each solution"},
    [OPTION_SEED] = {"--seed", NULL, "N", "draw other random inputs (default: 1)"},
    [OPTION_CC] = {"--cc", NULL, "COMMAND", "the C compiler (default: $CC, or cc)"},
    [OPTION_CFLAGS] = {"--cflags", NULL, "FLAGS", "its flags (default: $CFLAGS, or -O2)"},
    [OPTION_LDFLAGS] = {"--ldflags", NULL, "FLAGS", "more flags for linking (default: $LDFLAGS)"},
    [OPTION_EMULATOR] = {"--emulator", NULL, "COMMAND", "run the compiled code under this"},
    [OPTION_DEFINE] = {"--define", "-D", "NAME=VALUE",
                       "set a spec's defines.NAME, or an equation's parameter"},
    [OPTION_DEPFILE] = {"--depfile", NULL, "FILE", "list the files that were read, for Make"},
    [OPTION_TEMPLATES] = {"--templates", NULL, "DIR", "prefer templates here to the built-in ones"},
    [OPTION_SIMD] = {"--simd", NULL, "LIST", "vector paths: none, or some of neon,avx2,avx512"},
    [OPTION_HEADER_ONLY] = {"--header-only", NULL, NULL, "write only STEM.h, for C, C++ or CUDA"},
    [OPTION_BINDINGS] = {"--bindings", NULL, "LIST", "also write modules: some of fortran,python"},
    [OPTION_DUMP] = {"--dump", NULL, "PASS",
                     "write nothing; print the recurrence, plan or program"},
    [OPTION_CHECK] = {"--check", NULL, NULL, "write nothing; exit 1 if the output is stale"},
    [OPTION_JOBS] = {"--jobs", "-j", "N", "use at most N cores (default: all)"},
    [OPTION_FORMAT] = {"--format", NULL, "FORMAT", NULL},
    [OPTION_HELP] = {"--help", "-h", NULL, "show this help"},
};

static const char *const FORMAT_NAMES[] = {
    [OUTPUT_TEXT] = "text", [OUTPUT_JSON] = "json", [OUTPUT_LATEX] = "latex"};

typedef struct {
    arguments *out;
    pool *memory;
    diag *log;
    const syntax *accepted;
} option_parser;

static bool is_taken(const syntax *accepted, option which) {
    return accepted->takes[which] || which == OPTION_FORMAT || which == OPTION_HELP;
}

static const char *format_choices(const syntax *accepted) {
    return accepted->writes_latex ? "text, json or latex" : "text or json";
}

static status point_to_help(const option_parser *p) {
    text usage = text_new(p->memory);
    options_write_usage(&usage, p->accepted);
    return diag_remedy(p->log, "the usage is `%s`; see `frobgen %s --help`", usage.data,
                       p->accepted->name);
}

static status refuse_option(const option_parser *p, const char *word) {
    const char *name = pool_string(p->memory, word, strcspn(word, "="));
    const char *names[OPTION_COUNT];
    size_t count = 0;
    for (option which = 0; which < OPTION_COUNT; which++) {
        if (is_taken(p->accepted, which)) {
            names[count++] = OPTIONS[which].name;
        }
    }
    diag_fail(p->log, STATUS_BAD_INPUT, "%s has no option %s", p->accepted->name, name);
    const char *nearest = text_nearest(name, names, count);
    return nearest != NULL ? diag_remedy(p->log, "did you mean %s?", nearest) : point_to_help(p);
}

/* The option that `word` names, or OPTION_COUNT. `attached` is the value in --terms=8 or -Dn=3. */
static option find_option(const char **attached, const syntax *accepted, const char *word) {
    for (option which = 0; which < OPTION_COUNT; which++) {
        const option_row *row = &OPTIONS[which];
        const size_t length = strlen(row->name);
        if (!is_taken(accepted, which)) {
            continue;
        }
        if (strncmp(word, row->name, length) == 0 && strchr("=", word[length]) != NULL) {
            *attached = word[length] == '=' ? word + length + 1 : NULL;
            return which;
        }
        if (row->letter != NULL && strncmp(word, row->letter, 2) == 0 &&
            (word[2] == '\0' || row->value != NULL)) {
            *attached = word[2] != '\0' ? word + 2 : NULL;
            return which;
        }
    }
    return OPTION_COUNT;
}

static const char *trimmed(pool *memory, const char *start, size_t length) {
    for (; length > 0 && *start == ' '; length--) {
        start++;
    }
    while (length > 0 && start[length - 1] == ' ') {
        length--;
    }
    return pool_string(memory, start, length);
}

static status add_definition(const option_parser *p, const char *word) {
    const size_t length = strcspn(word, "=");
    const char *name = trimmed(p->memory, word, length);
    if (word[length] != '=' || *name == '\0') {
        diag_fail(p->log, STATUS_BAD_INPUT, "-D needs NAME=VALUE, not \"%s\"", word);
        return diag_remedy(p->log, "write it as in -D nu=1/3");
    }
    arguments *out = p->out;
    size_t i = 0;
    while (i < out->definition_count && strcmp(out->definitions[i].name, name) != 0) {
        i++;
    }
    definition *slot = i < out->definition_count
                           ? &out->definitions[i]
                           : POOL_APPEND(p->memory, out->definitions, out->definition_count);
    *slot = (definition){name, trimmed(p->memory, word + length + 1, strlen(word + length + 1))};
    return STATUS_OK;
}

static status choose_format(const option_parser *p, const char *name) {
    const output_format last = p->accepted->writes_latex ? OUTPUT_LATEX : OUTPUT_JSON;
    for (output_format choice = OUTPUT_TEXT; choice <= last; choice++) {
        if (strcmp(name, FORMAT_NAMES[choice]) == 0) {
            p->out->format = choice;
            return STATUS_OK;
        }
    }
    diag_fail(p->log, STATUS_BAD_INPUT, "%s has no format \"%s\"", p->accepted->name, name);
    return diag_remedy(p->log, "--format takes %s", format_choices(p->accepted));
}

/* Such a value may be empty, as a build tool's list of words may. */
static bool holds_words(option which) {
    return which == OPTION_CC || which == OPTION_CFLAGS || which == OPTION_LDFLAGS ||
           which == OPTION_EMULATOR;
}

static status set_option(const option_parser *p, option which, const char *value) {
    const option_row *row = &OPTIONS[which];
    if (row->value == NULL && value != NULL) {
        return diag_fail(p->log, STATUS_BAD_INPUT, "%s takes no value", row->name);
    }
    if (row->value != NULL && (value == NULL || (*value == '\0' && !holds_words(which)))) {
        const char *name = row->letter != NULL ? row->letter : row->name;
        diag_fail(p->log, STATUS_BAD_INPUT, "%s needs a value", name);
        return diag_remedy(p->log, "write %s %s", name, row->value);
    }
    if ((which == OPTION_CFLAGS || which == OPTION_LDFLAGS) && p->out->values[which] != NULL) {
        value = pool_format(p->memory, "%s %s", p->out->values[which], value);
    }
    p->out->values[which] = value != NULL ? value : "";
    if (which == OPTION_DEFINE) {
        return add_definition(p, value);
    }
    return which == OPTION_FORMAT ? choose_format(p, value) : STATUS_OK;
}

static bool is_long_option(const char *word) {
    return strncmp(word, "--", 2) == 0 && isalpha((unsigned char)word[2]);
}

static status check_operands(const option_parser *p) {
    const char *const *names = p->accepted->operands;
    const arguments *out = p->out;
    size_t wanted = 0;
    while (wanted < MOST_OPERAND_NAMES && names[wanted] != NULL) {
        wanted++;
    }
    if (out->operand_count < wanted) {
        diag_fail(p->log, STATUS_BAD_INPUT, "%s is missing", names[out->operand_count]);
        return point_to_help(p);
    }
    if (out->operand_count == wanted || (wanted > 0 && strstr(names[wanted - 1], "...") != NULL)) {
        return STATUS_OK;
    }
    for (size_t i = 0; i < out->operand_count; i++) {
        if (out->operands[i][0] == '-' && isalpha((unsigned char)out->operands[i][1])) {
            return refuse_option(p, out->operands[i]);
        }
    }
    if (wanted == 0) {
        diag_fail(p->log, STATUS_BAD_INPUT, "%s takes only options, and not \"%s\"",
                  p->accepted->name, out->operands[0]);
        return point_to_help(p);
    }
    diag_fail(p->log, STATUS_BAD_INPUT, "%s takes one %s, but \"%s\" follows it", p->accepted->name,
              names[wanted - 1], out->operands[wanted]);
    return diag_remedy(p->log, "%sput quotes around an argument that holds spaces",
                       strcmp(names[wanted - 1], "SPEC") == 0 ? "run it once for each spec, or "
                                                              : "");
}

status options_parse(arguments *out, pool *memory, diag *log, const syntax *accepted,
                     const char *const *words, size_t count) {
    *out = (arguments){.operands = POOL_NEW(memory, const char *, count)};
    const option_parser p = {out, memory, log, accepted};
    bool options_ended = false;
    for (size_t i = 0; i < count && log->status == STATUS_OK; i++) {
        const char *value = NULL;
        const option which = options_ended ? OPTION_COUNT : find_option(&value, accepted, words[i]);
        if (which != OPTION_COUNT) {
            if (OPTIONS[which].value != NULL && value == NULL && i + 1 < count &&
                !is_long_option(words[i + 1])) {
                value = words[++i];
            }
            set_option(&p, which, value);
        } else if (!options_ended && strcmp(words[i], "--") == 0) {
            options_ended = true;
        } else if (!options_ended && is_long_option(words[i])) {
            refuse_option(&p, words[i]);
        } else {
            out->operands[out->operand_count++] = words[i];
        }
    }
    if (log->status != STATUS_OK || out->values[OPTION_HELP] != NULL) {
        return log->status;
    }
    return check_operands(&p);
}

status options_count(slong *out, diag *log, const arguments *given, option which, slong most) {
    const char *value = given->values[which];
    if (value == NULL) {
        return STATUS_OK;
    }
    const long long count = strtoll(value, NULL, 10);
    if (value[strspn(value, "0123456789")] != '\0' || count < 1) {
        return diag_fail(log, STATUS_BAD_INPUT, "%s needs a whole number of at least 1, not \"%s\"",
                         OPTIONS[which].name, value);
    }
    if (count > most) {
        diag_fail(log, STATUS_CANNOT, "%s %s is over the limit", OPTIONS[which].name, value);
        return diag_remedy(log, "ask for at most %lld", (long long)most);
    }
    *out = (slong)count;
    return STATUS_OK;
}

const char *options_name(option which) {
    return OPTIONS[which].name;
}

void options_write_usage(text *out, const syntax *accepted) {
    text_format(out, "frobgen %s", accepted->name);
    for (size_t i = 0; i < MOST_OPERAND_NAMES && accepted->operands[i] != NULL; i++) {
        text_format(out, " %s", accepted->operands[i]);
    }
    text_add(out, " [OPTION]...");
}

void options_write_help(text *out, const syntax *accepted) {
    for (option which = 0; which < OPTION_COUNT; which++) {
        const option_row *row = &OPTIONS[which];
        if (is_taken(accepted, which)) {
            const char *form =
                pool_format(out->memory, "%s %s", row->name, row->value != NULL ? row->value : "");
            text_format(out, "  %s %-20s %s\n",
                        row->letter != NULL ? pool_format(out->memory, "%s,", row->letter) : "   ",
                        form, which == OPTION_FORMAT ? format_choices(accepted) : row->help);
        }
    }
}
