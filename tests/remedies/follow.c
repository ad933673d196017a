/* test_remedies quick|costly GENERATOR TABLE...: provokes each remedy, and checks that following it
 * works.
 *
 * A case in a table is a paragraph of these lines:
 *
 *     fields TEXT      spec.lua is exp(x) on [0, 1], with these fields replaced
 *     lua TEXT         spec.lua is this; in either, EXP stands for the fields of exp(x)
 *     equation TEXT    the operand that EQUATION stands for
 *     file NAME TEXT   another file
 *     run WORDS        the command line; else `series EQUATION`, or `eval spec.lua f 1/2`
 *     costly           the case takes long, and belongs to the slow test
 *     says REGEX       matches "CAUSE; help: REMEDY" of the error, or else of the first warning
 *     edit OLD => NEW  with this change to one of the above, there is no error and no warning;
 *                      $1 to $9 in NEW are what `says` captured. Each edit starts from the case
 *     then OLD => NEW  a further change, as a part of the edit before it
 *
 * "untested PHRASE" excuses a remedy of the sources that no case provokes; a comment says why. */
#include <regex.h>

#include "cli/cli.h"
#include "remedies/sources.h"
#include "support/check.h"
#include "support/scratch.h"
#include "verify/words.h"

#define EXP "equation = [[y' = y]], initial = { 1 }, domain = { 0, 1 }"

enum { PART_COMMAND, PART_SPEC, PART_EQUATION, PART_FILE, PART_COUNT };
enum { CAPTURE_COUNT = 10 };

typedef struct {
    const char *parts[PART_COUNT];
    bool is_fields;
    bool is_costly;
} attempt;

typedef struct {
    pool memory;
    bool runs_costly;
    const char *table;
    int line;
    attempt original;
    attempt edited;
    bool is_edit_pending;
    bool needs_edit;
    const char *captures[CAPTURE_COUNT];
    text remedies; /* all that were given or excused */
} runner;

/* NULL when `source` does not hold `old`. */
static const char *replaced(pool *memory, const char *source, const char *old, const char *with) {
    const char *at = strstr(source, old);
    return at == NULL ? NULL
                      : pool_format(memory, "%.*s%s%s", (int)(at - source), source, with,
                                    at + strlen(old));
}

static void write_files(pool *memory, const attempt *a) {
    const char *spec = a->parts[PART_SPEC] != NULL ? a->parts[PART_SPEC] : "";
    if (a->is_fields || *spec == '\0') {
        spec = pool_format(memory, "solution 'f' { from = { EXP }, %s\n}", spec);
    }
    for (const char *next = NULL; (next = replaced(memory, spec, "EXP", EXP)) != NULL;) {
        spec = next;
    }
    scratch_write(".", "spec.lua", spec);
    const char *file = a->parts[PART_FILE];
    if (file != NULL) {
        const size_t length = strcspn(file, " ");
        scratch_write(".", pool_string(memory, file, length), file + length);
    }
}

/* The error, or else the first warning; "" when there is neither. */
static const char *message_of(runner *r, const attempt *a) {
    pool scratch;
    pool_init(&scratch);
    diag *log = diag_new(&scratch);
    const char *equation = a->parts[PART_EQUATION];
    const char *usual = equation != NULL ? "series EQUATION --terms 2" : "eval spec.lua f 1/2";
    CHECK(chdir(scratch_folder(&scratch)) == 0);
    write_files(&scratch, a);
    word_list words = {0};
    words_split(&words, &scratch, log,
                a->parts[PART_COMMAND] != NULL ? a->parts[PART_COMMAND] : usual);
    for (size_t i = 0; i < words.count; i++) {
        words.items[i] = strcmp(words.items[i], "EQUATION") == 0 ? equation : words.items[i];
    }
    text out = text_new(&scratch);
    cli_run(&out, log, words.items, words.count);
    const diag_message *first = log->status != STATUS_OK ? &log->failure : log->warnings;
    const char *message = first == NULL ? ""
                                        : pool_format(&r->memory, "%s; help: %s", first->cause,
                                                      first->remedy != NULL ? first->remedy : "");
    CHECK(chdir("/") == 0);
    pool_clear(&scratch);
    return message;
}

static void expect(const runner *r, bool holds, const char *what, const char *got) {
    if (!check_that(holds, what, r->table, r->line)) {
        fprintf(stderr, "    got: %s\n", got);
    }
}

static void provoke(runner *r, const char *pattern) {
    const char *message = message_of(r, &r->original);
    regex_t compiled;
    regmatch_t matches[CAPTURE_COUNT];
    bool matched = false;
    if (regcomp(&compiled, pattern, REG_EXTENDED) == 0) {
        matched = regexec(&compiled, message, CAPTURE_COUNT, matches, 0) == 0;
        regfree(&compiled);
    }
    expect(r, matched, pattern, message);
    for (int i = 0; i < CAPTURE_COUNT; i++) {
        r->captures[i] = !matched || matches[i].rm_so < 0
                             ? ""
                             : pool_string(&r->memory, message + matches[i].rm_so,
                                           (size_t)(matches[i].rm_eo - matches[i].rm_so));
    }
    text_format(&r->remedies, "%s\n", matched ? strstr(message, "; help: ") : "");
    r->needs_edit = true;
}

static void apply_edit(runner *r, const char *edit) {
    const char *arrow = strstr(edit, " =>");
    expect(r, arrow != NULL, "an edit has an arrow", edit);
    if (arrow == NULL) {
        return;
    }
    text with = text_new(&r->memory);
    for (const char *at = arrow + 3 + (arrow[3] == ' '); *at != '\0'; at++) {
        if (*at == '$' && at[1] >= '1' && at[1] <= '9') {
            text_add(&with, r->captures[*++at - '0']);
        } else {
            text_append(&with, at, 1);
        }
    }
    const char *old = pool_string(&r->memory, edit, (size_t)(arrow - edit));
    const char *changed = NULL;
    for (int i = PART_COUNT - 1; changed == NULL && i >= 0; i--) {
        const char *part = r->edited.parts[i];
        changed = part != NULL ? replaced(&r->memory, part, old, with.data) : NULL;
        r->edited.parts[i] = changed != NULL ? changed : part;
    }
    expect(r, changed != NULL, "the case holds what is to be edited", old);
    r->is_edit_pending = true;
    r->needs_edit = false;
}

static void finish_edit(runner *r) {
    if (r->is_edit_pending) {
        const char *message = message_of(r, &r->edited);
        expect(r, *message == '\0', "following the remedy works", message);
    }
    r->is_edit_pending = false;
    r->edited = r->original;
}

/* The words of a remedy that this run does not provoke, without the marks of a pattern. */
static void add_unseen(runner *r, const char *words) {
    for (const char *at = words; *at != '\0'; at++) {
        text_append(&r->remedies, at, strchr("\\()", *at) == NULL);
    }
    text_add(&r->remedies, "\n");
}

static void read_line(runner *r, const char *line) {
    static const char *const PARTS[] = {[PART_COMMAND] = "run",
                                        [PART_SPEC] = "lua",
                                        [PART_EQUATION] = "equation",
                                        [PART_FILE] = "file"};
    const size_t length = strcspn(line, " ");
    const char *word = pool_string(&r->memory, line, length);
    const char *rest = pool_format(&r->memory, "%s", line + length + strspn(line + length, " "));
    if (strcmp(word, "then") != 0) {
        finish_edit(r);
    }
    for (int i = 0; i < PART_COUNT; i++) {
        if (strcmp(word, PARTS[i]) == 0) {
            r->original.parts[i] = rest;
            return;
        }
    }
    if (*line == '\0') {
        expect(r, !r->needs_edit, "the case follows its remedy", "no edit");
        r->original = (attempt){0};
        r->needs_edit = false;
    } else if (strcmp(word, "fields") == 0) {
        r->original.parts[PART_SPEC] = rest;
        r->original.is_fields = true;
    } else if (strcmp(word, "costly") == 0) {
        r->original.is_costly = true;
    } else if (strcmp(word, "untested") == 0 || r->original.is_costly != r->runs_costly) {
        add_unseen(r, rest);
    } else if (strcmp(word, "says") == 0) {
        provoke(r, rest);
    } else if (strcmp(word, "edit") == 0 || strcmp(word, "then") == 0) {
        apply_edit(r, rest);
    } else {
        expect(r, *line == '#', "the line is of a known kind", line);
    }
}

static void read_table(runner *r, const char *path) {
    FILE *table = fopen(path, "r");
    if (!CHECK(table != NULL)) {
        return;
    }
    char *line = NULL;
    size_t room = 0;
    for (int count = 1; getline(&line, &room, table) >= 0; count++) {
        line[strcspn(line, "\r\n")] = '\0';
        r->table = path;
        r->line = count;
        read_line(r, line);
    }
    read_line(r, "");
    free(line);
    fclose(table);
}

static void check_coverage(runner *r, const char *generator) {
    source_remedy *found = NULL;
    const size_t count = sources_find_remedies(&found, &r->memory, generator);
    CHECK(count > 100);
    for (size_t i = 0; i < count; i++) {
        const char *phrase = found[i].phrase + strspn(found[i].phrase, " ");
        size_t length = strlen(phrase);
        while (length > 0 && phrase[length - 1] == ' ') {
            length--;
        }
        if (!check_that(strstr(r->remedies.data, pool_string(&r->memory, phrase, length)) != NULL,
                        "a case in tests/remedies/ follows each remedy", found[i].file, 1)) {
            fprintf(stderr, "    none has: %s\n", phrase);
        }
    }
}

int main(int argc, char **argv) {
    runner r = {.runs_costly = argc > 1 && strcmp(argv[1], "costly") == 0};
    pool_init(&r.memory);
    r.remedies = text_new(&r.memory);
    for (int i = 3; i < argc; i++) {
        read_table(&r, argv[i]);
    }
    if (CHECK(argc > 3) && !r.runs_costly) {
        check_coverage(&r, argv[2]);
    }
    pool_clear(&r.memory);
    return check_summary();
}
