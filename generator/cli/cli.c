/* The table of commands, and the help that is written from it. */
#include "cli/cli.h"

#include <string.h>

#include "cli/commands.h"

typedef struct {
    syntax syntax;
    command_function *run;
    const char *summary;
    const char *example; /* the words after the command's name */
} command;

static const command COMMANDS[] = {
    {.syntax = {.name = "generate",
                .operands = {"SPEC"},
                .takes = {[OPTION_OUTPUT] = true,
                          [OPTION_DEFINE] = true,
                          [OPTION_DEPFILE] = true,
                          [OPTION_TEMPLATES] = true,
                          [OPTION_SIMD] = true,
                          [OPTION_HEADER_ONLY] = true,
                          [OPTION_BINDINGS] = true,
                          [OPTION_DUMP] = true,
                          [OPTION_CHECK] = true,
                          [OPTION_JOBS] = true}},
     .run = command_generate,
     .summary = "Write the solutions of STEM.lua as STEM.c and STEM.h",
     .example = "bessel.lua -o generated"},
    {.syntax = {.name = "analyze",
                .operands = {"EQUATION"},
                .takes = {[OPTION_UNKNOWN] = true, [OPTION_DEFINE] = true},
                .writes_latex = true},
     .run = command_analyze,
     .summary = "List the singular points, with their kinds and exponents",
     .example = "\"(1 - x^2)*y'' - 2*x*y' + p*(p + 1)*y = 0\""},
    {.syntax = {.name = "series",
                .operands = {"EQUATION"},
                .takes = {[OPTION_UNKNOWN] = true,
                          [OPTION_POINT] = true,
                          [OPTION_TERMS] = true,
                          [OPTION_PLOT] = true,
                          [OPTION_DEFINE] = true},
                .writes_latex = true},
     .run = command_series,
     .summary = "Work out the recurrence and a basis of exact series solutions",
     .example = "\"x^2*y'' + x*y' + (x^2 - nu^2)*y = 0\" -D nu=1 --terms 6"},
    {.syntax = {.name = "solve",
                .operands = {"EQUATION"},
                .takes = {[OPTION_UNKNOWN] = true, [OPTION_KNOWN] = true, [OPTION_DEFINE] = true},
                .writes_latex = true},
     .run = command_solve,
     .summary = "Find closed-form solutions, or prove that there are none",
     .example = "\"x^2*y'' + x*y' + (x^2 - 1/4)*y = 0\""},
    {.syntax = {.name = "eval",
                .operands = {"SPEC", "NAME", "X..."},
                .takes = {[OPTION_DIGITS] = true, [OPTION_DEFINE] = true}},
     .run = command_eval,
     .summary = "Print values of a solution, with every digit proved",
     .example = "bessel.lua bessel_j0 2.5 pi --digits 50"},
    {.syntax = {.name = "verify",
                .operands = {"SPEC"},
                .takes = {[OPTION_PLOT] = true,
                          [OPTION_GENERATED] = true,
                          [OPTION_REPORT] = true,
                          [OPTION_EXHAUSTIVE] = true,
                          [OPTION_SOLUTION] = true,
                          [OPTION_SAMPLES] = true,
                          [OPTION_SEED] = true,
                          [OPTION_CC] = true,
                          [OPTION_CFLAGS] = true,
                          [OPTION_LDFLAGS] = true,
                          [OPTION_EMULATOR] = true,
                          [OPTION_DEFINE] = true,
                          [OPTION_TEMPLATES] = true,
                          [OPTION_JOBS] = true}},
     .run = command_verify,
     .summary = "Compile the output, and measure its error and speed",
     .example = "bessel.lua --report bessel.html"},
    {.syntax = {.name = "catalog"},
     .run = command_catalog,
     .summary = "List the standard functions, with their arguments and domains",
     .example = "--format json"},
};

enum { COMMAND_COUNT = sizeof COMMANDS / sizeof *COMMANDS };

static void write_overview(text *out) {
    text_add(out, "frobgen turns a linear differential equation into C with a proved error bound.\n"
                  "\nUsage: frobgen COMMAND [ARGUMENT]...\n\nCommands:\n");
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        text_format(out, "  %-10s %s\n", COMMANDS[i].syntax.name, COMMANDS[i].summary);
    }
    text_add(
        out,
        "\nA spec is a Lua file. `frobgen generate wave.lua` makes `double wave(double x)` of:\n"
        "\n"
        "  solution \"wave\" {\n"
        "    equation = \"y'' + y'/5 + y = 0\",\n"
        "    initial  = { 1, 0 },   -- y(0) and y'(0)\n"
        "    domain   = { 0, 20 },\n"
        "  }\n"
        "\nOptions:\n"
        "  -h, --help     show this help; after a command, show that command's\n"
        "      --version  show the version\n"
        "\nExit status:\n"
        "  0  done\n"
        "  1  a check found a difference\n"
        "  2  wrong usage, spec or equation, or a file that cannot be read or written\n"
        "  3  well formed, but it cannot be done\n");
}

static void write_help(text *out, const command *chosen) {
    text_format(out, "%s.\n\nUsage: ", chosen->summary);
    options_write_usage(out, &chosen->syntax);
    text_add(out, "\n\nOptions:\n");
    options_write_help(out, &chosen->syntax);
    text_format(out, "\nExample:\n  frobgen %s %s\n", chosen->syntax.name, chosen->example);
}

/* NULL, with a failure in the log, when there is none of that name. */
static const command *find_command(diag *log, const char *name) {
    const char *names[COMMAND_COUNT + 2] = {[COMMAND_COUNT] = "--help", "--version"};
    for (size_t i = 0; i < COMMAND_COUNT; i++) {
        names[i] = COMMANDS[i].syntax.name;
        if (strcmp(name, names[i]) == 0) {
            return &COMMANDS[i];
        }
    }
    const char *nearest = text_nearest(name, names, COMMAND_COUNT + 2);
    diag_fail(log, STATUS_BAD_INPUT, "there is no command \"%s\"", name);
    if (strstr(name, ".lua") != NULL) {
        diag_remedy(log, "did you mean `frobgen generate %s`?", name);
    } else if (nearest != NULL) {
        diag_remedy(log, "did you mean `frobgen %s`?", nearest);
    } else {
        diag_remedy(log, "the command comes first; `frobgen --help` lists them");
    }
    return NULL;
}

static bool asks_for_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
}

status cli_run(text *out, diag *log, const char *const *words, size_t count) {
    if (count == 0) {
        diag_fail(log, STATUS_BAD_INPUT, "no command was given");
        return diag_remedy(log, "the usage is `frobgen COMMAND ...`; `frobgen --help` lists them");
    }
    if (strcmp(words[0], "--version") == 0) {
        text_add(out, "frobgen " FROBGEN_VERSION "\n");
        return STATUS_OK;
    }
    const bool helps = asks_for_help(words[0]);
    if (helps && count == 1) {
        write_overview(out);
        return STATUS_OK;
    }
    const command *chosen = find_command(log, words[helps ? 1 : 0]);
    arguments given;
    if (chosen == NULL || (!helps && options_parse(&given, out->memory, log, &chosen->syntax,
                                                   words + 1, count - 1) != STATUS_OK)) {
        return log->status;
    }
    if (helps || given.values[OPTION_HELP] != NULL) {
        write_help(out, chosen);
        return STATUS_OK;
    }
    return chosen->run(out, &given, log);
}
