/* The parser of a command's arguments. */
#include "cli/options.h"
#include "support/check.h"

static const syntax ACCEPTED = {.name = "try",
                                .operands = {"SPEC", "X..."},
                                .takes = {[OPTION_OUTPUT] = true,
                                          [OPTION_TERMS] = true,
                                          [OPTION_DEFINE] = true,
                                          [OPTION_CHECK] = true}};
static const syntax SINGLE = {.name = "one", .operands = {"EQUATION"}, .writes_latex = true};

static pool memory;
static diag log_;
static arguments given;

/* Parses words that are joined by '|', and gives the cause and remedy of a failure, or "". */
static const char *parse(const syntax *accepted, const char *joined) {
    const char **words = NULL;
    size_t count = 0;
    for (const char *word = joined; word != NULL; word = strchr(word, '|')) {
        word += *word == '|';
        *POOL_APPEND(&memory, words, count) = pool_string(&memory, word, strcspn(word, "|"));
    }
    diag_forgive(&log_);
    if (options_parse(&given, &memory, &log_, accepted, words, count) == STATUS_OK) {
        return "";
    }
    CHECK(log_.status == STATUS_BAD_INPUT);
    return pool_format(&memory, "%s; %s", log_.failure.cause,
                       log_.failure.remedy != NULL ? log_.failure.remedy : "");
}

static status count_terms(slong *terms, const char *value) {
    parse(&ACCEPTED, pool_format(&memory, "a|b|--terms|%s", value));
    return options_count(terms, &log_, &given, OPTION_TERMS, 100);
}

int main(void) {
    pool_init(&memory);
    diag_init(&log_);
    CHECK_TEXT(parse(&ACCEPTED, "-oa|s|-Dn=1|-1.5|--define|m = x=y|--output=b|-D|n=2|--check|"
                                "--format|json|-pi|--|--check"),
               "");
    CHECK(given.operand_count == 4 && given.definition_count == 2 && given.format == OUTPUT_JSON);
    CHECK_TEXT(given.operands[1], "-1.5");
    CHECK_TEXT(given.operands[3], "--check");
    CHECK_TEXT(given.values[OPTION_OUTPUT], "b");
    CHECK_TEXT(given.definitions[0].value, "2");
    CHECK_TEXT(given.definitions[1].name, "m");
    CHECK_TEXT(given.definitions[1].value, "x=y");
    CHECK(given.values[OPTION_CHECK] != NULL && given.values[OPTION_TERMS] == NULL);

    CHECK_TEXT(parse(&SINGLE, "-omega^2*y = y''|--format=latex"), "");
    CHECK_TEXT(parse(&SINGLE, "-h*y = y'"), "");
    CHECK(given.values[OPTION_HELP] == NULL);
    CHECK_TEXT(parse(&ACCEPTED, "-h"), "");

    CHECK_HOLDS(parse(&ACCEPTED, "s"), "X... is missing; the usage is `frobgen try SPEC X...");
    CHECK_TEXT(parse(&ACCEPTED, "--chek"), "try has no option --chek; did you mean --check?");
    CHECK_HOLDS(parse(&ACCEPTED, "--check=yes"), "--check takes no value");
    CHECK_HOLDS(parse(&ACCEPTED, "s|1|-o"), "-o needs a value");
    CHECK_HOLDS(parse(&ACCEPTED, "s|1|-o|--check"), "-o needs a value");
    CHECK_HOLDS(parse(&ACCEPTED, "-D|nu"), "-D needs NAME=VALUE");
    CHECK_HOLDS(parse(&ACCEPTED, "-D=1"), "-D needs NAME=VALUE");
    CHECK_HOLDS(parse(&ACCEPTED, "--format|latex"), "--format takes text or json");
    CHECK_HOLDS(parse(&SINGLE, "y'|=|y"), "put quotes");
    CHECK_HOLDS(parse(&SINGLE, "y'=y|-o|out"), "one has no option -o");

    slong terms = 0;
    CHECK(count_terms(&terms, "100") == STATUS_OK && terms == 100);
    CHECK(count_terms(&terms, "101") == STATUS_CANNOT);
    CHECK(count_terms(&terms, "99999999999999999999999") == STATUS_CANNOT);
    CHECK(count_terms(&terms, "0") == STATUS_BAD_INPUT);
    CHECK(count_terms(&terms, "-3") == STATUS_BAD_INPUT);
    CHECK(count_terms(&terms, "1e2") == STATUS_BAD_INPUT);
    diag_clear(&log_);
    pool_clear(&memory);
    return check_summary();
}
