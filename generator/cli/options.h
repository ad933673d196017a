/* The options of every command, and the parser of a command's arguments. */
#ifndef FROBGEN_CLI_OPTIONS_H
#define FROBGEN_CLI_OPTIONS_H

#include "base/definition.h"
#include "base/diag.h"
#include "base/text.h"

/* In the order that --help lists them. Each has a row in options.c. */
typedef enum {
    OPTION_OUTPUT,
    OPTION_UNKNOWN,
    OPTION_POINT,
    OPTION_TERMS,
    OPTION_PLOT,
    OPTION_KNOWN,
    OPTION_DIGITS,
    OPTION_GENERATED,
    OPTION_REPORT,
    OPTION_EXHAUSTIVE,
    OPTION_SOLUTION,
    OPTION_SAMPLES,
    OPTION_SEED,
    OPTION_CC,
    OPTION_CFLAGS,
    OPTION_LDFLAGS,
    OPTION_EMULATOR,
    OPTION_DEFINE,
    OPTION_DEPFILE,
    OPTION_TEMPLATES,
    OPTION_SIMD,
    OPTION_HEADER_ONLY,
    OPTION_BINDINGS,
    OPTION_DUMP,
    OPTION_CHECK,
    OPTION_JOBS,
    OPTION_FORMAT,
    OPTION_HELP,
    OPTION_COUNT
} option;

typedef enum { OUTPUT_TEXT, OUTPUT_JSON, OUTPUT_LATEX } output_format;

enum { MOST_OPERAND_NAMES = 3 };

/* What a command accepts. */
typedef struct {
    const char *name;
    const char *operands[MOST_OPERAND_NAMES]; /* their names; a last "X..." stands for 1 or more */
    bool takes[OPTION_COUNT];                 /* --format and --help go without saying */
    bool writes_latex;
} syntax;

typedef struct {
    const char **operands; /* as many as the syntax asks for, unless --help was given */
    size_t operand_count;
    /* NULL when absent, "" for a flag. The last one wins, but --cflags and --ldflags add up. */
    const char *values[OPTION_COUNT];
    definition *definitions; /* no name occurs twice: the last one wins */
    size_t definition_count;
    output_format format;
} arguments;

/* Reads the words after the command's name. A word such as -1.5 or "-y'' + y" is an operand. */
status options_parse(arguments *out, pool *memory, diag *log, const syntax *accepted,
                     const char *const *words, size_t count);

/* Stores the option's value, a whole number from 1 to `most`; leaves `out` when it is absent. */
status options_count(slong *out, diag *log, const arguments *given, option which, slong most);

/* "--terms" */
const char *options_name(option which);

/* "frobgen eval SPEC NAME X... [OPTION]...", and a line on each option. */
void options_write_usage(text *out, const syntax *accepted);
void options_write_help(text *out, const syntax *accepted);

#endif
