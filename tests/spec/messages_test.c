/* What a user sees of a slip in a spec: the line, the caret under it, and the remedy. */
#include "support/specs.h"

#define EXP "equation = \"y' = y\", initial = { 1 }, domain = { 0, 1 },"

static spec_bench bench;

/* The fields start on line 2. */
static const char *with(const char *fields) {
    return bench_resolve(&bench, pool_format(&bench.memory, EXP "\n%s\n", fields));
}

static void test_whole_messages(void) {
    CHECK_TEXT(with("\tdomian = { 0,\n 1 }"),
               "2 spec.lua:2: error: solution \"f\": \"domian\" is not a known field\n"
               "    2 |  domian = { 0,\n"
               "      |  ^~~~~~\n"
               "  help: did you mean \"domain\"?\n");
    CHECK_HOLDS(with("equation = [[\n y' + x*y\n + mu*y = 0]]"),
                "spec.lua:4: error: solution \"f\", equation: mu has no value\n"
                "    4 |  + mu*y = 0]]\n"
                "      |    ^~\n"
                "  help: ");
    CHECK_HOLDS(with("equation = \"y' = \" .. 'mu*y', type = 'float'"),
                "    2 | equation = \"y' = \" .. 'mu*y', type = 'float'\n"
                "      | ^~~~~~~~~~~~~~~~~~~~~~~~~~~~\n"
                "    y' = mu*y\n"
                "         ^~\n");
    CHECK_HOLDS(with("--[[ν 関数]] type = 1"), "\n      |              ^~~~~~~~\n");
    CHECK_HOLDS(with("--[[\033[2J\xC2\x9B\xE9]] type = 1"), "| --[[?[2J??]] type = 1\n"
                                                            "      |              ^~~~~~~~\n");
}

/* The text above the caret of the first message, then its remedy. */
static const char *marked_and_remedy(void) {
    const diag_message *message =
        bench.log.warning_count > 0 ? bench.log.warnings : &bench.log.failure;
    const span written = message->where.written;
    return written.source == NULL || message->remedy == NULL
               ? NULL
               : pool_format(&bench.memory, "<%.*s> %s", (int)written.length,
                             written.source + written.start, message->remedy);
}

static void test_slips_in_fields(void) {
    static const char *const CASES[][2] = {
        {"type = 'flaot'", "<'flaot'> did you mean \"float\"?"},
        {"type = flaot", "<flaot> did you mean \"float\", in quotes?"},
        {"method = series", "<series> did you mean \"series\", in quotes?"},
        {"tolerance = { rel = 1, abss = 2 }", "<abss> did you mean \"abs\"?"},
        {"domain = { 1, 0 }, type = 'float'", "<domain = { 1, 0 }> swap them"},
        {"domain = [0, 1]", "<[> a list goes in braces"},
        {"domain: { 0, 1 }", "name = value"},
        {"type = 'float' method = 'auto'", "<method> write each field as name = value, with a"},
        {"type = “float”", "<“> outside strings and comments, type only plain ASCII"},
        {"equation = 'y'' + y = 0'", "<' + y = 0'> text with primes goes in \"double quotes\""},
        {"equation = \"y' = \\left(y\\right)\"", "between [[ and ]]"},
        {"equation = \"y' = \\nu y\"", "<\\nu> put LaTeX between [[ and ]]"},
        {"equation = \"y' = x\xB2*y\"", "save the spec as UTF-8"},
        {"point = math.sqr(2)", "<sqr> did you mean sqrt?"},
        {"type = ('x'):uper()", "<uper> did you mean upper?"},
        {"from = frobgen.catalogue.erf()", "<catalogue> did you mean catalog?"},
        {"from = frobgen.catalog.besselj(0)", "<besselj> did you mean bessel_j?"},
        {"// a comment", "<//> a comment starts with --"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        with(CASES[i][0]);
        CHECK_HOLDS(marked_and_remedy(), CASES[i][1]);
    }
}

static void test_slips_in_lua(void) {
    static const char *const CASES[][2] = {
        {"soluton 'f' {}", "<soluton> did you mean solution?"},
        {"local order = 1 return ordre + 1", "<ordre> did you mean order?"},
        {"local tight = {} solution 'f' { tolerance = tihgt }", "<tihgt> did you mean tight?"},
        {"solution 'a' { " EXP " }\nsolution 'sin' {}", "<'sin'> give it a prefix"},
        {"solution 'a' { " EXP " type = nil } solution 'b' { type = 1 }", "<type = 1> "},
        {"frobgen.series('y = y', { term = 3 })", "<term> use constants, unknown, point or terms"},
        {"x = io.read()", "<io> keep data in a module"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        bench_load(&bench, CASES[i][0]);
        CHECK_HOLDS(marked_and_remedy(), CASES[i][1]);
    }
    /* Testing a global that has no value is no slip, and a script's own error is left alone. */
    CHECK_TEXT(bench_load(&bench, "solution 'f' { " EXP " point = start or 0 }"), "");
    bench_load(&bench, "error('stack overflow')");
    CHECK(bench.log.status == STATUS_BAD_INPUT && bench.log.failure.remedy == NULL);
    CHECK_TEXT(bench_load(&bench, "error('spec.lua:99: far', 0)"), "2 spec.lua:99: error: far\n");
    CHECK(strlen(bench_load(&bench, "error(('x'):rep(1e6))")) < 3000);
}

int main(void) {
    bench_init(&bench);
    test_whole_messages();
    test_slips_in_fields();
    test_slips_in_lua();
    bench_clear(&bench);
    return check_summary();
}
