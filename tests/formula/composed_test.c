/* The enclosure of a formula from its parts holds Arb's value of the formula: at points, on discs,
 * beside singular ends and far out. Expansions are also asked for with few bits, so that their
 * remainders are what is tested. The argument is how many random formulas to try. */
#include "formula/formula.h"
#include "formula/reference.h"
#include "plan/plan.h"

enum { RANDOM_FORMULAS = 40, MOST_PRECISION = 1 << 14, PREC = 400, STEP_BITS = 160 };
enum { FEW_BITS = 10, MANY_BITS = 70, REFERENCE_BITS = 100, CENTRES = 3 };

#define LINE "'-infinity', 'infinity'"
#define HALF_LINE "0, 'infinity'"

static spec_bench bench;
static uint64_t seed = 17;
static slong compared; /* with a reference that is accurate */

typedef struct {
    const char *formula;
    const char *domain;
    const char *limits[2]; /* at the ends, where they are to be checked */
} example;

static const example EXAMPLES[] = {
    {"tanh(x)", LINE, {"-1", "1"}},
    {"0.3 - 0.3*tanh(x - 1/3)", LINE, {"0.6", "0"}},
    {"x*(1 + tanh(sqrt(2/pi)*(x + 0.044715*x^3)))/2", LINE, {"0", "inf"}},
    {"log(1 + exp(x))", LINE, {"0", "inf"}},
    {"x*tanh(log(1 + exp(x)))", LINE, {"0", "inf"}},
    {"exp(-exp(-x))", LINE, {"0", "1"}},
    {"coth(x) - 1/x", LINE, {"-1", "1"}},
    {"atan(sinh(x))", LINE, {"-pi/2", "pi/2"}},
    {"sin(x)/(1 + exp(x))", LINE, {"nan", "0"}},
    {"cos(tanh(x))*x/sqrt(1 + x^2)", LINE, {"-cos(1)", "cos(1)"}},
    {"x^3/(exp(x) - 1)", HALF_LINE, {"0", "0"}},
    {"sqrt(tanh(x))", HALF_LINE, {"0", "1"}},
    {"log(x)/(x^pi - 1)", HALF_LINE, {"inf", "0"}},
    {"1/(exp(1/x) - 1)", HALF_LINE, {"0", "inf"}},
    {"x^2*log(x)/(1 + exp(x^(1/3)))", "0, 9", {"0", NULL}},
    {"x^x", "0, 10", {"1", NULL}},
    {"x/tan(x)", "-3, 'pi'", {NULL, "-inf"}},
    {"tan(x)", "'-pi/2', 'pi/2'", {"-inf", "inf"}},
    {"sin(pi*x)/(x*log(2 - x))", "-3, 1.5", {"0", NULL}},
    {"sqrt(-2*log(x))", "0, 1", {"inf", "0"}},
    {"asin(x)/acos(x)", "-1, 1", {"-1/2", "inf"}},
    {"abs(log(x))/(1 + exp(x))", "0, 1", {"inf", "0"}},
    {"(x^4*(1 + exp(x)))^(1/2)", "-1, 1", {NULL, NULL}},
    {"log(normal_cdf(x))", LINE, {"-inf", "0"}},
    {"bessel_i(1, x)/bessel_i(0, x)", HALF_LINE, {"0", "1"}},
    {"log(bessel_i(0, x))", "-1e6, 1e3", {NULL, NULL}},
    {"1/bessel_k(1, x)", "0, 300", {"0", NULL}},
    {"erf(exp(x))", "'-infinity', 2", {"0", NULL}},
    {"bessel_j(0, x)*tanh(x)", HALF_LINE, {"0", "0"}},
    {"normal_cdf(log(x))", HALF_LINE, {"0", "1"}},
    {"exp(-log(x)^2/2)/x", HALF_LINE, {"0", "0"}},
    {"1/log(x)", "0, 0.5", {"0", NULL}},
    {"bessel_k(1, x)/bessel_k(0, x)", "0.01, 'infinity'", {NULL, "1"}},
    {"log(airy_ai(x))", "-2, 'infinity'", {NULL, "-inf"}}};

static const struct {
    const char *formula;
    const char *domain;
    const char *says;
} REFUSALS[] = {{"1/(x - 1)", "0, 2", "has a pole at x = 1,"},
                {"tan(x)", "0, 1e6", "has a pole at x = pi/2,"},
                {"x/(exp(x) - 3)", LINE, "has a pole at x = log(3),"},
                {"1/(cos(x) - x)", "0, 2", "seems to have a pole at about x = 0.73908513,"},
                {"1/(exp(x) - 1 - x)", "-1, 1", "has a pole at x = 0,"},
                {"1/((x - 1/3)^2 - 10^(-40))", "0, 1", "has a pole at about x = 0.33333333,"},
                {"1/(1 + cos(x))", "0, 4", "has a pole at x = pi,"},
                {"1/bessel_j(0, x)", "0, 3", "at about x = 2.4048256,"},
                {"abs(x - 1/3)", "0, 1", "has a kink at x = 1/3,"},
                {"abs(cos(x) - x)", "0, 1", "abs(cos(x) - x) has a kink at about x = 0.73908513,"},
                {"sqrt(1 - cos(x))", "-1, 1", "has a kink at x = 0,"},
                {"(x^2)^(1/3)", "-1, 1", "has a branch point at x = 0,"},
                {"x^4*log(x^2)", "-1, 1", "has a branch point at x = 0,"},
                {"x*atan(1/x)", "-1, 1", "has a jump or a kink at x = 0,"},
                {"exp(-1/x^2)", "-1, 1", "is singular at x = 0,"},
                {"1/ei(x - 1)", "0.9, 1.1", "x = 1"},
                {"tanh(sqrt(x))", "-1, 1", "sqrt(x) is not real below x = 0"},
                {"asin(x)^3/(2 + sin(x))", "0, 2", "asin(x) is not real above x = 1"},
                {"log(cos(x) - x)", "0, 2", "is not real above about x = 0.73908513"},
                {"log(bessel_k(0, x))", "-1, 1", "bessel_k(0, x) is not real below x = 0"},
                {"log(-1 - exp(x))", "0, 1", "is not real anywhere"},
                {"tanh(sin(x))", "'-infinity', 0", "no expansion of the formula toward -infinity"},
                {"exp(exp(x))", HALF_LINE, "no expansion of the formula toward infinity"}};

typedef struct {
    const char *text;
    const expr *tree; /* as it was written */
    field *K;
    enclosure *y;
    domain_end ends[2];
    pool *memory;
} subject;

/* A first derivative is a difference quotient, whose own error is far below the 2^-REFERENCE_BITS
 * that is added. False if Arb does not give that many bits. */
static bool reference_at(arb_t out, const subject *s, const arb_t x, slong derivative) {
    arb_ptr v = pool_arb(s->memory, 3);
    const slong step = FLINT_MIN(arf_abs_bound_lt_2exp_si(arb_midref(x)), 0) - STEP_BITS;
    for (slong prec = PREC; prec <= MOST_PRECISION && !arb_is_zero(x); prec *= 4) {
        for (int side = 0; side <= derivative; side++) {
            arb_set_si(v + 2, derivative * (2 * (slong)side - 1));
            arb_mul_2exp_si(v + 2, v + 2, step);
            arb_add(v + 2, v + 2, x, MOST_PRECISION);
            formula_by_arb(v + side, &bench, s->tree, v + 2, prec);
        }
        derivative == 0 ? arb_set(out, v) : arb_sub(out, v + 1, v, prec);
        arb_mul_2exp_si(out, out, derivative == 0 ? 0 : -step - 1);
        if (arb_is_finite(out) && arb_rel_accuracy_bits(out) >= REFERENCE_BITS) {
            arb_mul_2exp_si(v, out, -REFERENCE_BITS);
            arb_add_error(out, v);
            return true;
        }
    }
    return false;
}

static void compare(const subject *s, const char *what, const arb_t got, const arb_t x,
                    slong derivative) {
    arb_ptr wanted = pool_arb(s->memory, 1);
    if (!reference_at(wanted, s, x, derivative)) {
        return;
    }
    compared++;
    if (!CHECK(arb_is_finite(got) && arb_overlaps(got, wanted))) {
        fprintf(stderr, "    %s: %s of derivative %ld at ", s->text, what, derivative);
        arb_srcptr balls[] = {x, got, wanted};
        for (size_t i = 0; i < 3; i++) {
            arb_fprintn(stderr, balls[i], 30, 0);
            fputs(i < 2 ? ", " : "\n", stderr);
        }
    }
}

static bool succeeds(const subject *s, bool is_done, const char *what) {
    if (!CHECK(is_done)) {
        fprintf(stderr, "    %s: %s: %s\n", s->text, what, bench_messages(&bench));
        diag_forgive(&bench.log);
    }
    return is_done;
}

static void times_powers(acb_t z, const subject *s, const arb_t t, const number *exponent,
                         const number *frequency, slong log_power) {
    acb_ptr w = pool_acb(s->memory, 2);
    number_enclose_real(acb_realref(w), s->K, exponent, PREC);
    if (frequency != NULL) {
        number_enclose_real(acb_imagref(w), s->K, frequency, PREC);
    }
    acb_set_arb(w + 1, t);
    acb_pow(w, w + 1, w, PREC);
    acb_mul(z, z, w, PREC);
    acb_log(w, w + 1, PREC);
    acb_pow_si(w, w, log_power, PREC);
    acb_mul(z, z, w, PREC);
}

/* At t = radius*2^-halvings, on the side given. */
static void check_series(const subject *s, const expansion *e, int side, slong halvings,
                         slong derivative) {
    arb_ptr t = pool_arb(s->memory, 3), x = t + 1, sum = t + 2;
    acb_ptr term = pool_acb(s->memory, 1);
    mag_ptr tail = pool_mag(s->memory, 1);
    arb_set_arf(t, e->radius);
    arb_mul_si(t, t, side, PREC);
    arb_mul_2exp_si(t, t, -halvings);
    for (slong i = 0; i < e->part_count; i++) {
        const series_part *part = &e->parts[i];
        acb_zero(term);
        _arb_poly_evaluate(acb_realref(term), part->coefficients, part->length, t, PREC);
        mag_mul_2exp_si(tail, part->tail, -halvings * part->length);
        arb_add_error_mag(acb_realref(term), tail);
        times_powers(term, s, t, part->exponent, NULL, part->log_power);
        arb_add(sum, sum, acb_realref(term), PREC);
    }
    number_enclose_real(x, s->K, e->centre, MOST_PRECISION);
    arb_addmul_si(x, t, e->direction, MOST_PRECISION);
    compare(s, "a series", sum, x, derivative);
}

static void check_site(const subject *s, site where, int side, slong derivative) {
    arf_ptr radius = pool_arf(s->memory, 1);
    if (!succeeds(s, enclosure_reach(radius, s->y, where) == STATUS_OK && !arf_is_zero(radius),
                  "reach")) {
        return;
    }
    const slong bits = check_random(&seed, 2) == 0 ? FEW_BITS : MANY_BITS;
    if (arf_cmp_si(radius, 1000) > 0) {
        arf_set_si(radius, 1000);
    }
    arf_mul_2exp_si(radius, radius, -2 - check_random(&seed, 3));
    expansion e;
    expand_outcome outcome = EXPAND_TOO_LONG;
    for (slong turn = 0; turn < 12 && outcome == EXPAND_TOO_LONG; turn++) {
        diag_forgive(&bench.log);
        arf_mul_2exp_si(radius, radius, -turn);
        outcome = enclosure_expand_short(
            &e, s->memory, s->y, &(expansion_request){where, radius, derivative, bits}, NULL);
    }
    if (succeeds(s, outcome == EXPAND_DONE, "series")) {
        check_series(s, &e, e.analytic ? side : 1, 0, derivative);
        check_series(s, &e, e.analytic ? side : 1, 1 + check_random(&seed, 20), derivative);
    }
}

static void check_far_at(const subject *s, const asymptotic_expansion *e, slong halvings,
                         slong derivative) {
    arb_ptr t = pool_arb(s->memory, 4), root = t + 1, x = t + 2, sum = t + 3;
    acb_ptr z = pool_acb(s->memory, 3), growth = z + 1, c = z + 2;
    arb_set_arf(t, e->radius);
    arb_mul_2exp_si(t, t, -halvings);
    arb_root_ui(root, t, (ulong)e->ramification, PREC);
    for (slong i = 0; i < e->term_count; i++) {
        const asymptotic_term *term = &e->terms[i];
        acb_zero(z);
        mag_set(arb_radref(acb_realref(z)), term->remainder);
        mag_set(arb_radref(acb_imagref(z)), term->remainder);
        for (slong n = term->length - 1; n >= 0; n--) {
            acb_mul_arb(z, z, root, PREC);
            acb_add(z, z, term->coefficients + n, PREC);
        }
        acb_zero(growth);
        for (slong k = e->degree - 1; k >= 0; k--) {
            number_enclose(c, s->K, term->growth[k], PREC);
            if (term->phase != NULL) {
                number_enclose_real(acb_imagref(c), s->K, term->phase[k], PREC);
            }
            acb_add(growth, growth, c, PREC);
            acb_div_arb(growth, growth, root, PREC);
        }
        acb_exp(growth, growth, PREC);
        acb_mul(z, z, growth, PREC);
        times_powers(z, s, t, term->exponent, term->frequency, term->log_power);
        arb_add(sum, sum, acb_realref(z), PREC);
    }
    if (e->centre != NULL) {
        number_enclose_real(x, s->K, e->centre, MOST_PRECISION);
    } else {
        arb_inv(t, t, MOST_PRECISION);
    }
    arb_addmul_si(x, t, e->direction, MOST_PRECISION);
    compare(s, "an asymptotic expansion", sum, x, derivative);
}

/* A finite end need not have one. */
static void check_far(const subject *s, int end, slong derivative) {
    const slong bits = derivative == 0 ? FEW_BITS : MANY_BITS / 2;
    arf_ptr radius = pool_arf(s->memory, 1);
    enclosure_asymptotic_reach(radius, s->y, end, bits);
    const asymptotic_request wanted = {end, radius, derivative, bits, .weight_bits = 2 * bits};
    asymptotic_expansion e;
    if (!arf_is_zero(radius) &&
        succeeds(s, enclosure_asymptotic(&e, s->memory, s->y, &wanted) == EXPAND_DONE, "far")) {
        check_far_at(s, &e, 0, derivative);
        check_far_at(s, &e, 1, derivative);
    }
}

/* Inside the domain, at any scale from its middle or from 0. */
static arf_ptr random_input(const subject *s) {
    const request *wanted = &bench.resolved;
    const double low =
        wanted->ends[0] != NULL ? arf_get_d(wanted->rounded_ends[0], ARF_RND_UP) : -500;
    const double high =
        wanted->ends[1] != NULL ? arf_get_d(wanted->rounded_ends[1], ARF_RND_UP) : 500;
    arf_ptr x = pool_arf(s->memory, 1);
    arf_set_d(x, low + (high - low) * (double)(2 * check_random(&seed, 500) + 11) / 1024);
    const slong shrinking = check_random(&seed, 12);
    arf_mul_2exp_si(x, x, low <= 0 && high >= 0 ? -shrinking * shrinking / 4 : 0);
    return x;
}

static void check_inside(const subject *s, slong derivative) {
    arb_ptr x = pool_arb(s->memory, 2), value = x + 1;
    arf_srcptr input = random_input(s);
    arb_set_arf(x, input);
    const status found =
        enclosure_value(value, NULL, s->y, number_arf(s->K, input), derivative, MANY_BITS);
    if (succeeds(s, found == STATUS_OK, "value")) {
        CHECK(arb_contains_zero(value) || arb_rel_accuracy_bits(value) >= MANY_BITS);
        compare(s, "a value", value, x, derivative);
    }
    if (!arb_contains_zero(value)) {
        check_site(s, (site){SITE_CENTRE, input}, arf_sgn(input) < 0 ? 1 : -1, derivative);
    }
}

static void check_limit(const subject *s, int end, const char *written) {
    arb_ptr got = pool_arb(s->memory, 2), wanted = got + 1;
    const number *x = s->ends[end].position;
    succeeds(s,
             (x != NULL ? enclosure_value_within(got, s->y, x, 0, MANY_BITS, -200)
                        : enclosure_limit(got, s->y, end, 0, MANY_BITS, -200)) == STATUS_OK,
             "limit");
    bool holds = arf_is_nan(arb_midref(got)) && strcmp(written, "nan") == 0;
    if (strstr(written, "inf") != NULL) {
        holds = (written[0] == '-' ? arf_is_neg_inf : arf_is_pos_inf)(arb_midref(got)) != 0;
    } else if (strcmp(written, "nan") != 0) {
        number_enclose_real(wanted, s->K, parse_constant(bench.names, written), PREC);
        holds = arb_overlaps(got, wanted) && arf_is_finite(arb_midref(got)) &&
                mag_cmp_2exp_si(arb_radref(got), 4 - MANY_BITS) < 0;
    }
    succeeds(s, holds, written);
}

static void check_enclosure(subject *s, const char *const limits[2]) {
    if (!succeeds(s, enclosure_check_domain(s->ends, s->y, NULL) == STATUS_OK, "domain")) {
        return;
    }
    for (slong i = 0; i < CENTRES; i++) {
        check_inside(s, i % 2);
    }
    for (int end = 0; end < 2; end++) {
        const domain_end *at = &s->ends[end];
        for (slong derivative = 0; derivative < 2; derivative++) {
            if (at->singular || at->analytic) {
                check_site(s, (site){end == 0 ? SITE_LOW_END : SITE_HIGH_END, NULL}, 1 - 2 * end,
                           derivative);
            } else if (at->irregular || at->position == NULL) {
                check_far(s, end, derivative);
            }
        }
        if (limits != NULL && limits[end] != NULL) {
            check_limit(s, end, limits[end]);
        }
    }
}

/* Whether the spec is accepted, and the formula has an expansion at any infinite end. */
static bool open_subject(subject *s, const char *formula, const char *domain) {
    pool_clear(&bench.memory);
    bench_resolve(&bench,
                  pool_format(&bench.memory, "formula = '%s', domain = { %s }", formula, domain));
    const request *wanted = &bench.resolved;
    if (bench.log.status != STATUS_OK) {
        return false;
    }
    *s = (subject){.text = formula, .K = wanted->K, .memory = &bench.memory};
    s->tree = parse_formula(&(const char *){"x"}, bench.names, formula);
    s->y = formula_open(s->K, wanted->formula, "x", wanted->ends);
    return enclosure_check_domain(s->ends, s->y, NULL) == STATUS_OK;
}

static const char *random_formula(pool *memory, slong depth) {
    static const char *const LEAVES[] = {"x",     "x",       "(x/3)",  "(2*x - 1)",
                                         "(x^2)", "(1 - x)", "(x + 3)"};
    static const char *const FUNCTIONS[][2] = {
        {"exp(", ")"},  {"exp(-", ")"},        {"sin(", ")"},         {"cos(", ")"},
        {"tanh(", ")"}, {"atan(", ")"},        {"asinh(", ")"},       {"log(1 + ", "^2)"},
        {"log(", ")"},  {"sqrt(", ")"},        {"(2 + ", ")^(-2/3)"}, {"(1/(1 + exp(", ")))"},
        {"erfc(", ")"}, {"bessel_i(0, ", ")"}, {"(", " - 1)"},        {"(0.7*", ")"}};
    if (depth == 0) {
        return LEAVES[check_random(&seed, sizeof LEAVES / sizeof *LEAVES)];
    }
    const char *operand = random_formula(memory, depth - 1);
    if (check_random(&seed, 5) < 2) {
        const char operation = "+-*/"[check_random(&seed, 4)];
        const char *other = random_formula(memory, check_random(&seed, depth));
        return pool_format(memory, "(%s %c %s)", operand, operation, other);
    }
    const char *const *f = FUNCTIONS[check_random(&seed, sizeof FUNCTIONS / sizeof *FUNCTIONS)];
    return pool_format(memory, "(%s%s%s)", f[0], operand, f[1]);
}

/* A formula with a derived equation is held against Arb by both routes. */
static void test_random_formulas(slong count) {
    static const char *const DOMAINS[] = {"0, 2", "-1, 1", "0.5, 3", HALF_LINE, "'-infinity', -2"};
    slong accepted = 0, derived = 0;
    for (slong i = 0; i < count; i++) {
        pool memory;
        pool_init(&memory);
        const char *formula = random_formula(&memory, 2 + check_random(&seed, 2));
        const char *domain = DOMAINS[check_random(&seed, sizeof DOMAINS / sizeof *DOMAINS)];
        subject s;
        if (open_subject(&s, formula, domain)) {
            s.text = pool_format(&memory, "%s on { %s }", formula, domain);
            accepted++;
            check_enclosure(&s, NULL);
            s.y = request_open(&bench.resolved, bench.resolved.ends);
            for (slong k = 0; k < 2 && bench.resolved.derived_text != NULL; k++) {
                check_inside(&s, k);
                derived += k;
            }
        }
        pool_clear(&memory);
    }
    printf("%ld of %ld formulas accepted, %ld with an equation\n", accepted, count, derived);
    CHECK(2 * accepted >= count && derived > 0 && derived < accepted);
}

/* Constants serve the tails, series the zeros that pieces cannot follow, and one power the waves
 * that cancel. */
static void test_tables_are_small(void) {
    static const char *const FIELDS[] = {
        "formula = 'tanh(x)', domain = { " LINE " }",
        "formula = 'sqrt(bessel_j(0, x)^2 + bessel_y(0, x)^2)', domain = { 20, 'infinity' }, "
        "optimize = 'size'",
        "formula = 'log(x)^6/(1 + exp(x))', domain = { 0.9, 1.1 }, optimize = 'size'"};
    for (size_t i = 0; i < sizeof FIELDS / sizeof *FIELDS; i++) {
        plan made;
        CHECK_TEXT(
            bench_resolve(&bench, pool_format(&bench.memory, "%s, type = 'float'", FIELDS[i])), "");
        CHECK(plan_solution(&made, &bench.resolved, NULL) == STATUS_OK &&
              made.table_bytes <= 8 << 10);
    }
}

int main(int count, char **arguments) {
    pool folder;
    bench_init(&bench);
    folder = bench.memory;
    pool_init(&bench.memory);
    subject s;
    for (size_t i = 0; i < sizeof EXAMPLES / sizeof *EXAMPLES; i++) {
        const slong before = compared;
        s.text = EXAMPLES[i].formula;
        if (succeeds(&s, open_subject(&s, EXAMPLES[i].formula, EXAMPLES[i].domain), "open")) {
            check_enclosure(&s, EXAMPLES[i].limits);
            succeeds(&s, compared > before + CENTRES, "few references");
        }
    }
    for (size_t i = 0; i < sizeof REFUSALS / sizeof *REFUSALS; i++) {
        CHECK(!open_subject(&s, REFUSALS[i].formula, REFUSALS[i].domain));
        CHECK_HOLDS(bench_messages(&bench), REFUSALS[i].says);
    }
    test_tables_are_small();
    test_random_formulas(count > 1 ? strtol(arguments[1], NULL, 10) : RANDOM_FORMULAS);
    printf("%ld comparisons\n", compared);
    bench_clear(&bench);
    pool_clear(&folder);
    return check_summary();
}
