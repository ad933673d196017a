/* The catalog's entries as functions in expressions, against Arb's special functions. */
#include "enclose/enclosure.h"
#include "enclose/function.h"
#include "number/local.h"
#include "spec/catalog.h"
#include "support/catalog.h"
#include "support/specs.h"
#include "syntax/library.h"

enum { BITS = 64, PREC = 192, MODEL_TRIALS = 60 };

static spec_bench bench;

static scope *fresh_scope(field **K, scope_kind kind) {
    bench_reset(&bench);
    *K = field_new(&bench.memory, &bench.log, &PLAIN_PRINTER);
    scope *names = scope_new(*K, kind);
    scope_set_library(names, catalog_open(&bench.memory));
    return names;
}

static arb_ptr reference_at(catalog_reference *wanted, const char *arguments, const arb_t x) {
    const catalog_call call = catalog_call_of(&bench.memory, "", wanted, arguments);
    arb_ptr value = pool_arb(&bench.memory, 1);
    catalog_value(value, &call, x, PREC);
    return value;
}

static bool agree(const arb_t ours, const arb_t theirs) {
    return arb_rel_accuracy_bits(ours) >= BITS - 2 && arb_rel_accuracy_bits(theirs) >= BITS &&
           arb_overlaps(ours, theirs);
}

static void report(bool holds, const char *label) {
    if (!CHECK(holds)) {
        fprintf(stderr, "    %s\n%s", label, bench_messages(&bench));
    }
}

static void test_values(void) {
    static const struct {
        const char *written;
        catalog_reference *wanted;
        const char *arguments, *x;
    } CASES[] = {{"erfc(20)", complement, "", "20"},
                 {"Erfc[1000]", complement, "", "1000"},
                 {"erf(-pi)", error_function, "", "-pi"},
                 {"BesselK[5/3, 2]", bessel_k, "5/3", "2"},
                 {"kv(0, 1e-30)", bessel_k, "0", "1e-30"},
                 {"K_1(2000)", bessel_k, "1", "2000"},
                 {"-bessel_j'(0, -3)", bessel_j, "1", "-3"},
                 {"J_{0}(1e30)", bessel_j, "0", "1e30"},
                 {"airy_ai''(2)/2", decaying_airy, "", "2"},
                 {"\\Phi(-1000)", normal_cdf, "", "-1000"},
                 {"Ei(-1)", ei, "", "-1"},
                 {"gammaincc(1000, 1100)", gamma_q, "1000", "1100"},
                 {"dilog(1)", dilog, "", "1"},
                 {"laguerre(1/2, 3)", laguerre, "1/2", "3"}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        field *K = NULL;
        scope *names = fresh_scope(&K, SCOPE_CLOSED);
        arb_ptr x = pool_arb(&bench.memory, 2), ours = x + 1;
        number_enclose_real(x, K, parse_constant(names, CASES[i].x), 2 * (slong)PREC);
        number_enclose_real(ours, K, parse_constant(names, CASES[i].written), BITS);
        report(field_ok(K) && agree(ours, reference_at(CASES[i].wanted, CASES[i].arguments, x)),
               CASES[i].written);
    }
}

static void test_exact_values(void) {
    static const char *const ZEROS[] = {"erf(0)",
                                        "bessel_j(0, 0) - 1",
                                        "airy_bi'(0) - 3^(1/6)/gamma(1/3)",
                                        "legendre_p(3, 2) - 17",
                                        "erf(2) + Erf[-4/2]",
                                        "laguerre(1/2, 3) - laguerre(1/2, 0, 3)",
                                        "airy_ai''(3) - 3*airy_ai(3)"};
    field *K = NULL;
    scope *names = fresh_scope(&K, SCOPE_CLOSED);
    for (size_t i = 0; i < sizeof ZEROS / sizeof *ZEROS; i++) {
        report(number_is_plainly_zero(parse_constant(names, ZEROS[i])), ZEROS[i]);
    }
    const expr *e = parse_expression(names, "(J_1(x^2)*erfc(20))'", "x");
    const char *printed = print_expr(K, e, "x", NULL, NOTATION_PLAIN, POSITION_ALONE);
    CHECK_HOLDS(printed, "bessel_j'(1, x^2)");
    CHECK_TEXT(print_expr(K, parse_expression(names, printed, "x"), "x", NULL, NOTATION_PLAIN,
                          POSITION_ALONE),
               printed);
    CHECK(expr_parity(K, e) == PARITY_ODD && field_ok(K));
}

static void test_refusals(void) {
    static const char *const CASES[][2] = {{"bessel_k(0, -1)", "bessel_k(0, -1) has no real value"},
                                           {"elliptic_k(2)", "its domain: x <= 1"},
                                           {"bessel_k(0, 0)", "has no finite value"},
                                           {"erf(I)", "takes only a real number"},
                                           {"bessel_j(0)", "too few arguments"},
                                           {"erf(1, 2)", "write erf(x)"},
                                           {"gamma_p(-1, 2)", "a must be above 0"},
                                           {"besel_j(0, 1)", "did you mean bessel_j?"},
                                           {"EllipticK(1/2)", "write elliptic_k(m)"},
                                           {"besselJ(2.4, 0)", "with x last"},
                                           {"betainc(1/2, 1, 2)", "with x last"}};
    field *K = NULL;
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        parse_constant(fresh_scope(&K, SCOPE_CLOSED), CASES[i][0]);
        CHECK_HOLDS(bench_messages(&bench), CASES[i][1]);
    }
    static const char *const OTHERS[] = {"erfinv", "erfi", "trigamma", "normal_ppf", "bessel_h",
                                         "hyp1f2", "sinc", "log1p",    "normal_icdf"};
    for (size_t i = 0; i < sizeof OTHERS / sizeof *OTHERS; i++) {
        parse_constant(fresh_scope(&K, SCOPE_CLOSED),
                       pool_format(&bench.memory, "%s(2)", OTHERS[i]));
        report(!field_ok(K) && strstr(bench_messages(&bench), "did you mean") == NULL, OTHERS[i]);
    }
}

/* Each spelling that is listed names an entry that exists, and no other. */
static void test_spellings(void) {
    bench_reset(&bench);
    const json *entries = catalog_list(&bench.memory, &bench.log);
    function_library *library = catalog_open(&bench.memory);
    CHECK(entries != NULL && entries->count > 0);
    for (size_t i = 0; entries != NULL && i < entries->count; i++) {
        const json *entry = entries->members[i].value, *others = json_get(entry, "spellings");
        for (size_t k = 0; k < others->count; k++) {
            const char *name = library->look_up(library, others->members[k].value->string).name;
            CHECK_TEXT(name != NULL ? name : "", json_get(entry, "name")->string);
        }
    }
}

/* A declared name, and a parameter before a bracket that was a factor, hide the function. */
static void test_hidden_names(void) {
    static const char *const PRODUCTS[] = {"Phi(1 + a)", "J_0*x", "\\Phi(x + 1)", "erf(a + 1)"};
    field *K = NULL;
    for (size_t i = 0; i < sizeof PRODUCTS / sizeof *PRODUCTS; i++) {
        const expr *e = parse_expression(fresh_scope(&K, SCOPE_OPEN), PRODUCTS[i], "x");
        report(field_ok(K) && e->is_rational && expr_has_parameters(K, e), PRODUCTS[i]);
    }
    scope *names = fresh_scope(&K, SCOPE_CLOSED);
    scope_add_text(names, "erf", "3");
    CHECK(number_equal(K, parse_constant(names, "erf(2)"), number_si(K, 6)) && field_ok(K));
}

/* Adds the model's value at t, with all that its rest may be there, times `scale`. */
static void add_model_at(arb_t sum, model m, const arb_t t, const arb_t scale) {
    acb_ptr value = pool_acb(&bench.memory, 2), at = value + 1;
    acb_set_arb(at, t);
    _acb_poly_evaluate(value, m.c, m.length, at, PREC);
    arb_add_error_mag(acb_realref(value), m.rest);
    arb_addmul(sum, acb_realref(value), scale, PREC);
}

typedef struct {
    const char *start; /* of the call, up to its last argument */
    catalog_reference *wanted;
    const char *arguments;
} outer_function;

static const outer_function OUTERS[] = {
    {"bessel_k(0, ", bessel_k, "0"},     {"bessel_y(2, ", bessel_y, "2"},
    {"bessel_j(1/3, ", bessel_j, "1/3"}, {"-bessel_k'(0, ", bessel_k, "1"},
    {"erfc(", complement, ""},           {"gamma_q(5/2, ", gamma_q, "5/2"}};
enum { OUTER_COUNT = sizeof OUTERS / sizeof *OUTERS };

/* The function's value at an argument that is written in x, for x = centre + t. */
static arb_ptr composed_at(scope *names, field *K, const outer_function *outer, const char *inner,
                           const number *x) {
    arb_ptr u = pool_arb(&bench.memory, 1);
    number_enclose_real(u, K, expr_evaluate(K, parse_expression(names, inner, "x"), x),
                        2 * (slong)PREC);
    return reference_at(outer->wanted, outer->arguments, u);
}

/* With few terms the rest is most of the error, and with many the model is tight. */
static void test_models(void) {
    static const char *const INNERS[] = {"x", "pi*x", "x^2 + 1/3", "exp(x/4)", "20*sqrt(x)"};
    field *K = NULL;
    scope *names = fresh_scope(&K, SCOPE_CLOSED);
    for (ulong seed = 1, i = 0; i < MODEL_TRIALS; i++) {
        seed = seed * UWORD(6364136223846793005) + 1442695040888963407U;
        const outer_function *outer = &OUTERS[i % OUTER_COUNT];
        const char *inner = INNERS[(seed >> 20) % (sizeof INNERS / sizeof *INNERS)];
        const char *written = pool_format(&bench.memory, "%s%s)", outer->start, inner);
        const slong eighths = 4 + (slong)((seed >> 30) % 40), side = (seed >> 50) % 2 == 0 ? 1 : -1;
        const bool is_long = (seed >> 40) % 2 == 0;
        arb_ptr centre = pool_arb(&bench.memory, 4), t = centre + 1, one = t + 1, ours = one + 1;
        mag_ptr radius = pool_mag(&bench.memory, 1);
        mag_set_ui_2exp_si(radius, 1, -6);
        number_enclose_real(centre, K, number_ratio(K, eighths, 8), PREC);
        number_enclose_real(t, K, number_ratio(K, side, 64), PREC);
        arb_one(one);
        model_space space = {.memory = &bench.memory,
                             .radius = radius,
                             .terms = is_long ? 64 : 3 + (slong)(i % 4),
                             .prec = PREC};
        const analytic f = {.tree = expr_lower(K, parse_expression(names, written, "x"))};
        add_model_at(ours, function_model(&space, K, &f, centre), t, one);
        arb_srcptr theirs =
            composed_at(names, K, outer, inner, number_ratio(K, 8 * eighths + side, 64));
        report(space.trouble == MODEL_FINE && field_ok(K) && arb_is_finite(ours) &&
                   arb_overlaps(ours, theirs) && (!is_long || agree(ours, theirs)),
               written);
    }
}

/* Adds a term of a local form at t > 0; false if its model and its exact series differ. */
static bool add_term_at(arb_t sum, field *K, local_term term, const arb_t t, slong terms) {
    arb_ptr scale = pool_arb(&bench.memory, 3), factor = scale + 1, zero = scale + 2;
    acb_ptr exact = pool_acb(&bench.memory, 1);
    mag_ptr radius = pool_mag(&bench.memory, 1);
    arb_get_mag(radius, t);
    number_enclose_real(scale, K, term.exponent, PREC);
    arb_pow(scale, t, scale, PREC);
    arb_log(factor, t, PREC);
    arb_pow_ui(factor, factor, (ulong)term.log_power, PREC);
    arb_mul(scale, scale, factor, PREC);
    model_space space = {.memory = &bench.memory, .radius = radius, .terms = terms, .prec = PREC};
    const model m = function_model(&space, K, &(analytic){.tree = term.factor}, zero);
    add_model_at(sum, m, t, scale);
    const poly start = local_taylor(K, term.factor, 4);
    bool holds = space.trouble == MODEL_FINE;
    for (slong n = 0; n < FLINT_MIN(start.length, m.length); n++) {
        number_enclose(exact, K, start.c[n], PREC);
        holds = holds && acb_is_finite(exact) && acb_overlaps(exact, m.c + n);
    }
    return holds;
}

static void check_local_form(const outer_function *outer, const char *inner) {
    field *K = NULL;
    scope *names = fresh_scope(&K, SCOPE_CLOSED);
    const char *written = pool_format(&bench.memory, "%s%s)", outer->start, inner);
    const number *at = number_ratio(K, 1, 64);
    local_form form = {0};
    bool holds = local_form_of(&form, K, parse_expression(names, written, "x")) == LOCAL_FOUND;
    arb_srcptr theirs = composed_at(names, K, outer, inner, at);
    for (slong terms = 4; terms <= 32; terms *= 8) {
        arb_ptr ours = pool_arb(&bench.memory, 2), t = ours + 1;
        number_enclose_real(t, K, at, PREC);
        for (slong i = 0; i < form.count; i++) {
            holds = add_term_at(ours, K, form.terms[i], t, terms) && holds;
        }
        holds = holds && arb_is_finite(ours) && arb_overlaps(ours, theirs) &&
                (terms == 4 || agree(ours, theirs));
    }
    report(holds && field_ok(K), written);
}

static void test_local_forms(void) {
    static const char *const INNERS[] = {"x", "2*sin(x)", "sqrt(x)", "1 + x"};
    for (size_t i = 0; i < OUTER_COUNT * sizeof INNERS / sizeof *INNERS; i++) {
        check_local_form(&OUTERS[i % OUTER_COUNT], INNERS[i / OUTER_COUNT]);
    }
    check_local_form(&(outer_function){"elliptic_k(", complete_k, ""}, "1 - x");
    check_local_form(&(outer_function){"beta_i(1/2, 3/2, ", beta_i, "1/2 3/2"}, "cos(x)");
    check_local_form(&(outer_function){"tricomi_u(1/2, 1, ", tricomi_u, "1/2 1"}, "x");
    check_local_form(&(outer_function){"ei(", ei, ""}, "-x");
}

#define LINE "domain = { -math.huge, math.huge }"

/* Each solution is another entry, by a formula for that entry's derivative. */
static void test_solutions(void) {
    static const struct {
        const char *fields;
        catalog_reference *wanted;
        const char *arguments;
        slong x[2];
    } CASES[] = {
        {"equation = [[y' = -J_1(x)]], initial = { 1 }, domain = { -9, 30 }",
         bessel_j,
         "0",
         {-9, 30}},
        {"equation = [[y' = -J_1(x)]], initial = { 1 }, " LINE, bessel_j, "0", {-3, 10000}},
        {"equation = [[y' = -J_1(x)]], conditions = { 'y(infinity) = 0' }, " LINE,
         bessel_j,
         "0",
         {-3, 10000}},
        {"equation = [[y' = -K_1(x)]], conditions = { 'y(infinity) = 0' }, domain = { 0, math.huge "
         "}",
         bessel_k,
         "0",
         {1, 100000}},
        {"equation = [[y' = -K_1(x)]], leading = '-log(x/2) - euler', domain = { 0, 9 }",
         bessel_k,
         "0",
         {1, 9}},
        {"equation = [[y' = normal_pdf(x)]], conditions = { 'y(-infinity) = 0' }, " LINE,
         normal_cdf,
         "",
         {-10000, 2}},
        {"equation = [[y'' - y = (x^2 - 2)*npdf(x)]], conditions = { 'y(infinity) = 0', 'bounded "
         "at -infinity' }, " LINE,
         normal_pdf,
         "",
         {-30, 1}},
        {"equation = [[y' = I_1(x)/I_0(x)*y]], point = 2, initial = { 'I_0(2)' }, domain = { -3, 5 "
         "}",
         bessel_i,
         "0",
         {-3, 5}},
        {"equation = [[y'' + 2*x*y' = 0]], conditions = { 'y(0) = 1', 'y(erf(1) + 5) = erfc(5 + "
         "erf(1))' }, domain = { 0, '5 + erf(1)' }",
         complement,
         "",
         {1, 5}},
        {"equation = [[y'' + y'/x + y = 0]], leading = 'bessel_y(0, x)', domain = { 0, 9 }",
         bessel_y,
         "0",
         {1, 9}}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        bool holds = *bench_resolve(&bench, CASES[i].fields) == '\0';
        const request *f = &bench.resolved;
        enclosure *y = holds ? enclosure_open(f->K, f->solution, f->ends) : NULL;
        for (int k = 0; k < 2 && holds; k++) {
            arb_ptr x = pool_arb(&bench.memory, 2), ours = x + 1;
            arb_set_si(x, CASES[i].x[k]);
            holds = enclosure_value(ours, NULL, y, number_si(f->K, CASES[i].x[k]), 0, BITS) ==
                        STATUS_OK &&
                    agree(ours, reference_at(CASES[i].wanted, CASES[i].arguments, x));
        }
        report(holds, CASES[i].fields);
    }
    static const char *const UNMET[] = {"erf(x)", "I_0(x)", "erfcx(x)", "exp(x)*cos(x)*erf(x)"};
    for (size_t i = 0; i < sizeof UNMET / sizeof *UNMET; i++) {
        const char *fields = pool_format(
            &bench.memory,
            "equation = [[y' = %s]], domain = { 0, 1 }, conditions = { 'y(infinity) = 0' }",
            UNMET[i]);
        CHECK_HOLDS(bench_resolve(&bench, fields), "error: solution \"f\", conditions");
    }
}

/* Each is a power series for x > 0 and another for x < 0, since x^2 turns round at a branch point.
 */
static void test_kinks(void) {
    static const char *const RIGHTS[] = {"gamma_p(1/2, x^2)", "gamma_q(1/2, x^2)*y",
                                         "bessel_j(1/2, x^2)", "x*bessel_k(1/2, x^2)"};
    for (size_t i = 0; i < sizeof RIGHTS / sizeof *RIGHTS; i++) {
        const char *fields =
            pool_format(&bench.memory,
                        "equation = [[y' = %s]], initial = { 1 }, domain = { -1, 1 }", RIGHTS[i]);
        const request *f = &bench.resolved;
        domain_end ends[2];
        if (*bench_resolve(&bench, fields) == '\0') {
            enclosure_check_domain(ends, enclosure_open(f->K, f->solution, f->ends), NULL);
        }
        CHECK_HOLDS(bench_messages(&bench), "split the domain at 0");
    }
}

int main(void) {
    bench_init(&bench);
    test_values();
    test_exact_values();
    test_refusals();
    test_spellings();
    test_hidden_names();
    test_models();
    test_local_forms();
    test_solutions();
    test_kinks();
    bench_clear(&bench);
    return check_summary();
}
