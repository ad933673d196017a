/* Reading specs: the fields, numbers, names, `from`, -D, and what each fault is called. */
#include <math.h>

#include "spec/numeral.h"
#include "support/specs.h"

#define EXP "equation = \"y' = y\", initial = { 1 }, domain = { 0, 1 }"

static spec_bench bench;

static const char *load(const char *lua) {
    return bench_load(&bench, lua);
}

static const char *load_with(const char *fields) {
    return load(pool_format(&bench.memory, "solution 'f' { " EXP ", %s }", fields));
}

static const spec_solution *first(void) {
    static const spec_solution NONE = {0};
    return bench.log.status == STATUS_OK ? bench.loaded.solutions : &NONE;
}

static void test_defaults_and_fields(void) {
    CHECK_TEXT(load_with(""), "");
    CHECK_TEXT(first()->point, "0");
    CHECK_TEXT(first()->ulp, "4");
    CHECK(first()->type == format_of(TYPE_DOUBLE) && first()->method == METHOD_AUTO);
    CHECK(first()->optimize == OPTIMIZE_SPEED && first()->derivatives == 0);

    CHECK_TEXT(load_with("type = 'float', method = 'piecewise', optimize = 'size', point = "
                         "'infinity', derivatives = 2.0, unknown = 'u', variable = 's', tolerance "
                         "= { abs = 1e-9 }, constants = { b = 'pi', a = -1/3 }"),
               "");
    CHECK(first()->type == format_of(TYPE_FLOAT) && first()->method == METHOD_PIECEWISE);
    CHECK(first()->optimize == OPTIMIZE_SIZE && first()->derivatives == 2);
    CHECK_TEXT(first()->point, "infinity");
    CHECK(first()->ulp == NULL && first()->rel == NULL);
    CHECK_TEXT(first()->abs, "1e-9");
    CHECK_TEXT(first()->unknown, "u");
    CHECK_TEXT(first()->variable, "s");
    if (CHECK(first()->constant_count == 2)) {
        CHECK_TEXT(first()->constants[0].value, "-1/3");
        CHECK_TEXT(first()->constants[1].name, "b");
    }
    CHECK_TEXT(load("solution('a', { " EXP " }) solution('beta') { " EXP " }"), "");
    CHECK(spec_find(&bench.loaded, &bench.log, "beta") == bench.loaded.solutions + 1);
    CHECK(spec_find(&bench.loaded, &bench.log, "betta") == NULL);
    CHECK_TEXT(bench.log.failure.remedy, "did you mean \"beta\"?");
}

static void test_numerals(void) {
    static const struct {
        double value;
        const char *text;
        bool is_rounded;
    } CASES[] = {{0.1, "1/10", false},
                 {-0.0, "0", false},
                 {3.0, "3", false},
                 {-2.0 / 3, "-2/3", false},
                 {1e-6, "1/1000000", false},
                 {1e-7, "1e-7", false},
                 {0.1234567, "0.1234567", false},
                 {1e23, "1e23", false},
                 {0x1p70, "1180591620717411303424", false},
                 {0x1p-1074, "5e-324", false},
                 {M_PI, "3.141592653589793", true},
                 {0.1 + 0.2, "0.30000000000000004", true}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        const numeral read = numeral_of_float(&bench.memory, CASES[i].value);
        CHECK_TEXT(read.text, CASES[i].text);
        CHECK(read.is_rounded == CASES[i].is_rounded);
    }
    uint64_t seed = 1;
    fmpq *wanted = pool_fmpq(&bench.memory, 2);
    for (int i = 0; i < 300; i++) {
        const slong p = check_random(&seed, 2000000) - 1000000;
        const slong q = check_random(&seed, 1000000) + 1;
        const numeral read = numeral_of_float(&bench.memory, (double)p / (double)q);
        fmpq_set_si(wanted, p, (ulong)q);
        CHECK(fmpq_set_str(wanted + 1, read.text, 10) == 0 && fmpq_equal(wanted, wanted + 1));
        CHECK(!read.is_rounded);
    }
    CHECK_HOLDS(load_with("point = math.pi"),
                "warning: solution \"f\", point: a rounded float is taken to be exactly 3.14159");
    CHECK_TEXT(load_with("domain = { 0, math.pi }, tolerance = { rel = 2^-40 }"), "");
}

static void test_faults_in_fields(void) {
    static const char *const CASES[][2] = {
        {"domian = {}", "2 spec.lua:1: error: solution \"f\": \"domian\" is not a known field"},
        {"zzz = 1", "use \"equation\", \"from\", "},
        {"5", "a value has no field name"},
        {"equation = 1", "equation: expected a string, not 1"},
        {"equation = 'y\\0'", "not a string that holds a NUL"},
        {"equation = nil", "`equation` is missing"},
        {"domain = nil", "`domain` is missing"},
        {"initial = nil", "nothing says which solution"},
        {"leading = '1'", "leading: `initial` is given too"},
        {"initial = nil, leading = {}", "leading: expected a string, not a table"},
        {"initial = 1", "help: write it as in initial = { 1, 0 }"},
        {"initial = {}", "the list is empty"},
        {"initial = { 1, nil, 3 }", "item 2 is missing"},
        {"initial = { 0/0 }", "not NaN"},
        {"domain = { 0, 1, 2 }", "expected two ends, not 3"},
        {"domain = { low = 0, high = 1 }", "expected a list"},
        {"domain = { 0, 0/0 }", "expected a number, \"infinity\" or \"-infinity\", not NaN"},
        {"initial = { math.huge }", "expected a finite number, or a string that holds one"},
        {"initial = { '-infinity' }", "expected a finite number"},
        {"point = math.huge", "point = \"infinity\""},
        {"constants = 3", "expected a table, not 3"},
        {"constants = { 3 }", "a constant has no name"},
        {"constants = { a = true }", "not true"},
        {"type = float", "2 spec.lua:1: error: there is no variable `float`"},
        {"type = os.getenv 'TYPE'", "`os` is not available"},
        {"type = 'flaot'", "did you mean \"float\"?"},
        {"type = 'long double'", "is not a known type"},
        {"type = 'q1.7'", "2 spec.lua:1: error: solution \"f\", type: \"q1.7\" is not a fixed"},
        {"type = 'q12'", "as in \"q4.12\""},
        {"type = 'q24'", "as in \"q8.24\""},
        {"type = 'q15', saturate = 1", "true or false"},
        {"saturate = true", "saturate: only fixed point saturates, and the type is double"},
        {"type = 'q99999999999999999999.1'", "as in \"q32.0\""},
        {"type = { input = 'q8.24' }", "`output` is missing"},
        {"type = { 'q8.24', 'q2.30' }", "not named"},
        {"type = { input = 'q8.24', output = 'float' }", "only when both are fixed point"},
        {"parameters = { 'a', 0, 1 }", "2 spec.lua:1: error: solution \"f\", parameters: each"},
        {"tolerance = 1e-9", "expected a table"},
        {"tolerance = { 1e-9 }", "a bound has no name"},
        {"tolerance = {}", "the table is empty"},
        {"tolerance = { ulps = 1 }", "did you mean \"ulp\"?"},
        {"tolerance = { ulp = 1, abs = 1 }", "ulp cannot be mixed"},
        {"method = false", "help: use \"auto\", \"series\" or"},
        {"optimize = 'small'", "is not a known goal"},
        {"derivatives = 1.5", "expected a whole number"},
        {"derivatives = -1", "expected a whole number"},
        {"derivatives = 17", "3 spec.lua:1: error: solution \"f\", derivatives: 17 is over the"},
        {"from = 'bessel_j'", "expected a table of fields"},
        {"from = { domian = 1 }", "from: \"domian\" is not a known field"},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        CHECK_HOLDS(load_with(CASES[i][0]), CASES[i][1]);
    }
    CHECK_HOLDS(load("pcall(solution 'f', { domian = 1 })"), "domian");
}

static void test_names(void) {
    static const char *const CASES[][2] = {{"my func", "not a C identifier"},
                                           {"", "not a C identifier"},
                                           {"2f", "not a C identifier"},
                                           {"ν", "not a C identifier"},
                                           {"int", "keyword"},
                                           {"class", "keyword"},
                                           {"_f", "reserved"},
                                           {"a__b", "reserved"},
                                           {"main", "reserved"},
                                           {"frobgen_f", "reserved"},
                                           {"j0", "libm"},
                                           {"erff", "libm"},
                                           {"lgammaf_r", "libm"},
                                           {"gamma", "libm"},
                                           {"index", "C library"},
                                           {"uint32_t", "C library"},
                                           {"INT8_MAX", "C library"},
                                           {"M_PI", "libm"},
                                           {"LONG_MAX", "C library"},
                                           {"float32x4_t", "C library"},
                                           {"NULL", "C library"}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        CHECK_HOLDS(load(pool_format(&bench.memory, "solution '%s'", CASES[i][0])), CASES[i][1]);
    }
    CHECK_TEXT(load("for n in ('f y j2 erfcx sinc chebyshev_t Ai in M_0 voigt_f32 Y_MAX "
                    "f_e'):gmatch '%S+' do "
                    "solution(n) { " EXP " } end"),
               "");
    CHECK_HOLDS(load("solution(('f'):rep(129))"), "limit of 128");
    CHECK_HOLDS(load("solution { " EXP " }"), "a solution needs a name");
    CHECK_HOLDS(load("solution 'f' { " EXP " }\nsolution 'f'"),
                "spec.lua:2: error: the name f is taken by solution \"f\" at spec.lua:1");
    CHECK_HOLDS(load("solution 'f' { " EXP " } solution 'f_batch'"), "f_batch is taken");
    CHECK_HOLDS(load("solution 'f_derivatives' { " EXP " } solution 'f'"), "f_derivatives is");
    CHECK_HOLDS(
        load("solution 'f_e' { " EXP " } solution 'f' { " EXP ", parameters = { { 'a', 0, 1 } } }"),
        "f_e is taken");
    CHECK_HOLDS(load("solution 'f' { " EXP ", type = 'q16.16' } solution 'f_TO_FLOAT'"),
                "f_TO_FLOAT is taken");
    CHECK_HOLDS(load("\nsolution 'f'"), "spec.lua:2: error: solution \"f\": no table of fields");
    CHECK_HOLDS(load("solution 'f' 'g'"), "expected one table");
    CHECK_HOLDS(load("local f = solution 'f' f { " EXP " } f { " EXP " }"), "expected one table");
    CHECK_HOLDS(load("-- nothing"), "2 spec.lua: error: the spec declares no solution");
    CHECK_HOLDS(load("for i = 1, 5000 do solution('f' .. i) end"), "limit of 4096 solutions");
}

static void test_lines(void) {
    static const char *const BREAKS[] = {"\n", "\r\n", "\r"};
    for (size_t i = 0; i < 3; i++) {
        text lua = text_new(&bench.memory);
        for (const char *c = "-- type = 1\n"
                             "solution('f' .. (1))\n"
                             "{ equation = [==[ ]] type = }\n"
                             "]==], constants = { type = 1, a = '\\', type = }' },\n"
                             "  --[[ ,type =\n"
                             "  ]] ['initial'] = { 1 }; domain = { 0, 1 },\n"
                             "  type = 'float' }";
             *c != '\0'; c++) {
            text_append(&lua, *c == '\n' ? BREAKS[i] : c, *c == '\n' ? strlen(BREAKS[i]) : 1);
        }
        CHECK_TEXT(load(lua.data), "");
        const place *places = first()->places;
        CHECK(places[KEY_EQUATION].line == 3 && places[KEY_CONSTANTS].line == 4);
        CHECK(places[KEY_INITIAL].line == 6 && places[KEY_TYPE].line == 7);
        CHECK(places[KEY_TOLERANCE].line == 2);
    }
    CHECK_HOLDS(load("solution('f', {\n\n domian = 1 })"), "spec.lua:3: ");
    CHECK_HOLDS(load("local t = {\ntype = 1 }\nsolution 'f' (t)\nt = { type = 2 }"), "spec.lua:3:");
    CHECK_HOLDS(load("solution 'f' {\n\nfrom = { type = 1 },\ntype = 'float' }"), "spec.lua:3: ");
    scratch_write(".", "module.lua", "return function()\n solution 'f' {\n type = 1 } end");
    CHECK_HOLDS(load("require 'module' ()"), "2 module.lua:3: ");
}

static void test_from(void) {
    CHECK_TEXT(load("local a = { " EXP ", constants = { p = 1, q = 2 }, type = 'float' }\n"
                    "local b = { from = a, tolerance = { rel = 1, abs = 1 } }\n"
                    "solution 'f' { from = b, leading = 'x', constants = { q = 3, r = 4 }, "
                    "tolerance = { abs = 2 } }"),
               "");
    CHECK(first()->type == format_of(TYPE_FLOAT) && first()->initial == NULL &&
          first()->rel == NULL);
    CHECK_TEXT(first()->leading, "x");
    if (CHECK(first()->constant_count == 3)) {
        CHECK(first()->constants[0].inherited && !first()->constants[1].inherited);
        CHECK_TEXT(first()->constants[1].value, "3");
    }
    CHECK_HOLDS(load("local t = {} t.from = t solution 'f' (t)"), "starts from itself");
}

static void test_defines(void) {
    static const definition DEFINITIONS[] = {
        {"a", "3"},     {"b", "-0.5"}, {"c", "1e-9"}, {"d", "1/3"},   {"e", "float"},
        {"f", "false"}, {"g", "007"},  {"h", "0x10"}, {"i", "1e999"}, {"j", "0.12345678901234567"},
        {"k", ""}};
    bench.definitions = DEFINITIONS;
    bench.definition_count = sizeof DEFINITIONS / sizeof *DEFINITIONS;
    CHECK_HOLDS(load("local s = '' for _, v in pairs(defines) do "
                     "s = s .. (math.type(v) or type(v)):sub(1, 1) end error(s .. defines.d)"),
                "error: iffssbsssss1/3");
    CHECK_HOLDS(load_with(""), "warning: -D a has no effect");
    bench.definition_count = 0;
}

int main(void) {
    bench_init(&bench);
    test_defaults_and_fields();
    test_numerals();
    test_faults_in_fields();
    test_names();
    test_lines();
    test_from();
    test_defines();
    bench_clear(&bench);
    return check_summary();
}
