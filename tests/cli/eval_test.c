/* frobgen eval, and its rounding to decimal digits. */
#include <stdlib.h>
#include <unistd.h>

#include "cli/commands.h"
#include "spec/digits.h"
#include "support/check.h"

static const char SPEC[] =
    "solution 'growth' { equation = \"y' = y\", initial = { defines.start or 1 },\n"
    "                 domain = { -1000, 10 } }\n"
    "solution 'line' { equation = \"y' = 1\", initial = { 0 }, domain = { -1e9, 1e9 } }\n"
    "solution 'sine' { equation = \"y'' + y = 0\", leading = 'x', domain = { 0, 7 } }\n"
    "solution 'inverse' { equation = \"(1 + x)*y' + y = 0\", leading = '1', domain = { 0, 7 } }\n"
    "solution 'far' { from = frobgen.catalog.erf(), type = defines.type,\n"
    "                 domain = { defines.low or '-infinity', 'infinity' } }\n"
    "solution 'wave' { equation = \"y'' + y = 0\", leading = 'x', domain = { 0, 'infinity' } }\n"
    "solution 'rise' { equation = \"y' = y\", leading = '1', domain = { '-inf', 'inf' } }\n"
    "solution 'turn' { equation = \"y' = -I*y\", initial = { 1 }, type = 'complex float',\n"
    "                  domain = { 0, 'infinity' } }\n"
    "solution 'secant' { equation = \"y' = tan(x)*y\", leading = '1',\n"
    "                    domain = { 0, 1.5707963267948966 } }\n"
    "solution 'root' { equation = \"2*(x - 1)*y' = y\", leading = '1', type = 'float',\n"
    "                  domain = { 0, defines.high or 0.99999999 } }\n"
    "solution 'state' { equation = \"y'' = (x^2 - 3)*y\", domain = { '-inf', 'inf' },\n"
    "                   conditions = { 'y(0) = 0', \"y'(0) = 1\", 'y(infinity) = 0' } }\n"
    "solution 'well' { equation = \"y'' = (x^4 - E)*y\", domain = { '-inf', 'inf' },\n"
    "                  conditions = { 'y(0) = 1', \"y'(0) = 0\", 'y(infinity) = 0' },\n"
    "                  eigenvalue = { name = 'E', near = 1 } }\n"
    "local function family(name, fields)\n"
    "  fields.domain, fields.parameters = { 0, 1 }, { { 'a', -1, 1 }, { 'b', -1, 1 } }\n"
    "  solution(name)(fields)\n"
    "end\n"
    "family('chord', { equation = \"y' = 0\", initial = { '(exp(a) - exp(b))/(a - b)' } })\n"
    "family('ray', { equation = \"y' = 0\", initial = { 'sin(a)/(a + b)' } })\n"
    "family('tilt', { equation = \"y'' = 0\", leading = '(1 - cos(a))/a + 2*a/(exp(a) - 1)*b*x' "
    "})\n"
    "family('scaled', { equation = \"y' = c\", initial = { 'b' },\n"
    "                   constants = { c = 'gamma(a)*sin(pi*a)' } })\n";

static const syntax EVAL = {.name = "eval",
                            .operands = {"SPEC", "NAME", "X..."},
                            .takes = {[OPTION_DIGITS] = true, [OPTION_DEFINE] = true}};

static pool memory;
static char path[] = "eval_test_XXXXXX";

/* The output, then any warning or failure, for words that are joined by spaces. */
static const char *run(const char *joined) {
    const char **words = NULL;
    size_t count = 0;
    *POOL_APPEND(&memory, words, count) = path;
    for (const char *word = joined; word != NULL; word = strchr(word, ' ')) {
        word += *word == ' ';
        *POOL_APPEND(&memory, words, count) = pool_string(&memory, word, strcspn(word, " "));
    }
    diag *log = POOL_NEW(&memory, diag, 1);
    diag_init(log);
    arguments given;
    text out = text_new(&memory);
    if (options_parse(&given, &memory, log, &EVAL, words, count) == STATUS_OK) {
        command_eval(&out, &given, log);
    }
    if (log->warning_count > 0) {
        text_format(&out, "warning: %s", log->warnings->cause);
    }
    if (log->status != STATUS_OK) {
        text_format(&out, "%d: %s", (int)log->status, log->failure.cause);
    }
    diag_clear(log);
    return out.data;
}

static void test_command(void) {
    CHECK_TEXT(run("growth 1 0 -1000"),
               "2.7182818284590452354\n1.0000000000000000000\n5.0759588975494567653e-435\n");
    CHECK_TEXT(run("growth log(2) -D start=-3 --digits 3"), "-6.00\n");
    CHECK_HOLDS(run("growth 1 --digits 3 --format json"), "{\"x\": \"1\", \"value\": \"2.72\"}");
    CHECK_TEXT(run("line 0.25 0.35 -0.95 995 1e-5 0.00012 0 --digits 1"),
               "0.2\n0.4\n-1\n1e3\n1e-5\n0.0001\n0\n");
    CHECK_TEXT(run("line 0.9995 0.99949999 1.0005 100 --digits 3"), "1.00\n0.999\n1.00\n100\n");
    CHECK_TEXT(run("secant pi/3 pi/2 1.5707963267948966 --digits 2"), "2.0\ninf\n5.2e16\n");
    CHECK_TEXT(run("root 0.99999999 1 --digits 3"), "0.000100\n0\n");
    CHECK_TEXT(run("root 1.00000001 -D high=1.00000001"), "0\n");
    CHECK_TEXT(run("sine 0 pi"), "0\n0\nwarning: the value at pi cannot be told from 0");
    CHECK_TEXT(run("inverse 3 --digits 1"),
               "0.2\nwarning: the value at 3 cannot be told from a tie");
    CHECK_TEXT(run("inverse 3-1e-100 --digits 1"), "0.3\n");
    CHECK_TEXT(run("sine 1 8"), "2: 8 is outside the domain, which is from 0 to 7");
    CHECK_TEXT(run("turn 0 1 1e-30 infinity --digits 4"),
               "1.000 + 0*I\n0.5403 - 0.8415*I\n1.000 - 1.000e-30*I\nnan + nan*I\n");
    CHECK_TEXT(run("turn pi --digits 2"),
               "-1.0 + 0*I\nwarning: the imaginary part at pi cannot be told from 0");
    CHECK_TEXT(run("state -2 2 -infinity --digits 5"),
               "-0.27067\n0.27067\n0\n"); /* x*exp(-x^2/2) */
    CHECK_TEXT(run("well -70"), run("well 70"));
    CHECK_HOLDS(run("well -70"), "e-4965"); /* exp(-x^3/3), to within a few decades */
    CHECK_TEXT(run("sine I"), "2: I is not a real number");
    CHECK_HOLDS(run("sin 1"), "2: ");
    CHECK_HOLDS(run("sine 1 --digits 10001"), "3: ");

    arb_ptr sine = pool_arb(&memory, 1);
    arb_set_si(sine, 7);
    arb_sin(sine, sine, 4000);
    char *wanted = arb_get_str(sine, 1000, ARB_STR_NO_RADIUS);
    CHECK_TEXT(run("sine 7 --digits 1000"), pool_format(&memory, "%s\n", wanted));
    flint_free(wanted);
}

/* `ray` has a different limit along each line, and so none. */
static void test_removable_points(void) {
    CHECK_TEXT(run("chord 1 -D a=1 -D b=1 --digits 5"), "2.7183\n");
    CHECK_TEXT(run("tilt 1 -D a=0 -D b=1/4 --digits 2"), "0.50\n");
    CHECK_TEXT(run("scaled 1 -D a=-1 -D b=1 --digits 5"), "4.1416\n");
    CHECK_TEXT(run("ray 1 -D a=0 -D b=0"), "2: division by zero");
}

static void test_far_inputs(void) {
    CHECK_TEXT(run("far -infinity 1e300 infinity --digits 3"), "-1.00\n1.00\n1.00\n");
    CHECK_TEXT(run("rise -oo inf 1e20 --digits 3"), "0\ninf\n1.30e43429448190325182765\n");
    CHECK_HOLDS(run("wave inf --format json"), "{\"x\": \"infinity\", \"value\": \"nan\"}");
    CHECK_TEXT(run("far -infinity -D low=0"),
               "2: -infinity is outside the domain, which is from 0 to infinity");
    CHECK_TEXT(run("far infinity -D low=0 -D type=q4.28"),
               "2: infinity is outside the domain, which is from 0 to the end of q4.28");

    arb_ptr sine = pool_arb(&memory, 1);
    arb_ui_pow_ui(sine, 10, 300, 2000);
    arb_sin(sine, sine, 2000);
    char *wanted = arb_get_str(sine, 20, ARB_STR_NO_RADIUS);
    CHECK_TEXT(run("wave 1e300"), pool_format(&memory, "%s\n", wanted));
    flint_free(wanted);
}

/* The C library prints a double correctly rounded too. */
static void test_digits(void) {
    uint64_t seed = 1;
    arb_ptr x = pool_arb(&memory, 1);
    for (int round = 0; round < 2000; round++) {
        const slong digits = 1 + check_random(&seed, 8);
        arb_set_si(x, 2 * check_random(&seed, 1000000) - 999999);
        arb_mul_2exp_si(x, x, check_random(&seed, 80) - 50);
        const double value = arf_get_d(arb_midref(x), ARF_RND_NEAR);
        const char *wanted = pool_format(&memory, "%.*e", (int)digits - 1, value);
        const char *got = NULL;
        digits_of_ball(&got, &memory, x, digits);
        CHECK(strtod(got, NULL) == strtod(wanted, NULL));
    }
}

int main(void) {
    pool_init(&memory);
    const int file = mkstemp(path);
    if (CHECK(file >= 0 && write(file, SPEC, strlen(SPEC)) == (ssize_t)strlen(SPEC))) {
        test_command();
        test_removable_points();
        test_far_inputs();
    }
    close(file);
    unlink(path);
    test_digits();
    pool_clear(&memory);
    return check_summary();
}
