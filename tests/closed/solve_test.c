/* Each method on textbook equations: the answers solve them, are tidy, and refusals name their
 * cause.
 */
#include "closed/solving.h"

#if __FLINT_RELEASE >= 30000
#include <flint/acb_hypgeom.h>
#else
#include <acb_hypgeom.h>
#endif

typedef struct {
    const char *equation;
    const char *known;
    const char
        *written; /* the solutions and the particular one, or NULL to ask only for no integral */
} example;

static const example EXAMPLES[] = {
    {"x^2*y'' + x*y' + (x^2 - 1/4)*y = 0", NULL, "cos(x)/sqrt(x); sin(x)/sqrt(x)"},
    {"(x^2 + 1)^2*y'' + 3*y = 0", NULL, "x/sqrt(x^2 + 1); (x^2 - 1)/sqrt(x^2 + 1)"},
    {"(x^2 + 1)*y'' - x*y' + y = 0", NULL, "x; sqrt(x^2 + 1) - x*asinh(x)"},
    {"y'' + x*y' + y = 0", NULL, "exp(-x^2/2); exp(-x^2/2)*integral(exp(x^2/2))"},
    {"y'' - x*y' + 2*y = 0", NULL, "x^2 - 1; x*exp(x^2/2) - (x^2 - 1)*integral(exp(x^2/2))"},
    {"x*y'' - (x + 1)*y' + y = x^2*exp(2*x)", NULL, "exp(x); x + 1; (x - 1)*exp(2*x)/2"},
    {"x^2*y'' = (x - 3/16)*y", NULL, "x^(1/4)*exp(2*sqrt(x)); x^(1/4)*exp(-2*sqrt(x))"},
    {"(1 - x^2)*y'' - x*y' + n^2*y = 0", NULL, "cos(n*asin(x)); sin(n*asin(x))"},
    {"(1 - x^2)*y'' - 2*x*y' + 12*y = 0", NULL, NULL},
    {"18*x*(1 - x)*y'' + (36*x - 9)*y' - 40*y = 0", NULL, NULL},
    {"(x^2 + sqrt(3))^2*y'' + y = 0", NULL, NULL},
    {"(x^2 - 2)^4*y'' + 4*x*(x^2 - 2)^3*y' + y = 0", NULL, NULL},
    {"y'' + 2*x*y' + (x^2 + 1)*y = 0", NULL, "exp(-x^2/2); x*exp(-x^2/2)"},

    {"y'' + w^2*y = cos(w*x)", NULL, "cos(w*x); sin(w*x); x*sin(w*x)/(2*w)"},
    {"m*y'' + c*y' + k*y = F*cos(w*x)", NULL, NULL},
    {"y'' + y = sec(x)", NULL, "cos(x); sin(x); cos(x)*log(cos(x)) + x*sin(x)"},
    {"y'' + y = sec(x)^3", NULL, "cos(x); sin(x); 1/(2*cos(x))"},
    {"y'' + y = 1/x", NULL,
     "cos(x); sin(x); sin(x)*integral(cos(x)/x) - cos(x)*integral(sin(x)/x)"},
    {"y'' + 3*y' + 2*y = 1/(1 + exp(x))", NULL, NULL},
    {"y'' - 2*y' + y = exp(x)*log(x)", NULL, NULL},
    {"y''' + y' = tan(x)", NULL, NULL},
    {"y''' + y' + y = x", NULL, NULL},
    {"y'''' + 2*y'' + y = x*sin(x)", NULL, NULL},
    {"y'''' + y'' + 2*y = 0", NULL, NULL},
    {"y'''' + y' + 2*y = 0", NULL, NULL},
    {"y^(5) = y", NULL, NULL},
    {"y'''' = a^4*y", NULL, "exp(a*x); exp(-a*x); cos(a*x); sin(a*x)"},
    {"x^3*y''' + x*y' - y = x*log(x)", NULL, "x; x*log(x); x*log(x)^2; x*log(x)^4/24"},
    {"(2*x + 1)^2*y'' + (2*x + 1)*y' + 9*y = log(2*x + 1)", NULL, NULL},
    {"x^2*y'' + x*y' - n^2*y = 0", NULL, "x^n; x^(-n)"},

    {"y' + tan(x)*y = sec(x)", NULL, "cos(x); sin(x)"},
    {"y' + cos(x)*y = sin(2*x)", NULL, "exp(-sin(x)); 2*sin(x) - 2"},
    {"(x^4 + 1)*y' = x*y", NULL, "exp(atan(x^2)/2)"},
    {"y' = (x^3 + 1)^(1/3)/x + 1/(x*sqrt(x^4 + 1))", NULL, NULL},
    {"(x^3 + x + 1)*y' = y", NULL, NULL},
    {"(x^5 + x + 3)*y' = y", NULL, "exp(integral(1/(x^5 + x + 3)))"},
    {"y' = sqrt(1 - x^2)/(x^2 + 1) + x^(1/3)/(1 + x) + sqrt(x^2 + 2)/(x + 1)", NULL, NULL},
    {"y' = 1/((x + 1)*sqrt(x^2 + 3))", NULL, NULL},
    {"y' = 1/(x*sqrt(x^2 + x + 1))", NULL, NULL},
    {"y' = x^2/sqrt(x^2 + 3) + (1 - x^2)^(5/2)", NULL, NULL},
    {"y' = (x^2 + 1)^(3/2)/(x + 1)", NULL, NULL},
    {"x*(1 + x^2)*y'' + (1 + 2*x^2)*y' = 0", NULL,
     "1; log(sqrt(x^2 + 1) - 1) - log(sqrt(x^2 + 1) + 1)"},
    {"y' = sqrt(1/(1 - x))", NULL, "1; -2*sqrt(1 - x)"},
    {"y' = (1/(x - 1))^(1/3)*y", NULL, NULL},

    {"y'' = 2*sec(x)^2*y", "tan(x)", "tan(x); 1 + x*sin(x)/cos(x)"},
    {"y'' + tan(x)*y' + cos(x)^2*y = 0", "cos(sin(x))", "cos(sin(x)); sin(sin(x))"},
    {"(1 - x*cot(x))*y'' - x*y' + y = 0", "x", "x; sin(x)"},
    {"x^2*(log(x) - 1)*y'' - x*y' + y = 0", "x", "x; log(x)"},
    {"y'' - 2*tan(x)*y' + 3*y = 2*sec(x)", "sin(x)", NULL},
    {"y'' + 49*pi^2*y = 0", "sin(7*pi*x)", "sin(7*pi*x); cos(7*pi*x)"},
    {"y'' + 2*y/cosh(x)^2 = 0", "tanh(x)", NULL},
};

static const char *all_written(const solved *answer) {
    text out = text_new(field_pool(answer->K));
    for (slong i = 0; i < solved_count(answer); i++) {
        text_format(&out, "%s%s", i > 0 ? "; " : "", solved_solution(answer, i, NULL));
    }
    if (answer->found.particular != NULL) {
        text_format(&out, "; %s", solved_particular(answer, "y_1"));
    }
    return out.data;
}

static void test_examples(void) {
    for (size_t i = 0; i < sizeof EXAMPLES / sizeof *EXAMPLES; i++) {
        const example *row = &EXAMPLES[i];
        trial t;
        trial_begin(&t, row->equation, row->known);
        bool passed = CHECK(t.answer != NULL && trees_solve(&t.answer->found));
        if (passed && t.answer != NULL) {
            const char *written = all_written(t.answer);
            passed = row->written != NULL ? CHECK_TEXT(written, row->written)
                                          : CHECK(strstr(written, "integral") == NULL);
        }
        report_on(passed, &t, row->equation);
        trial_end(&t);
    }
}

static acb_ptr named_value(const solved *answer, slong index, const acb_t x) {
    static void (*const BESSEL[])(acb_ptr, acb_srcptr, acb_srcptr, slong) = {
        acb_hypgeom_bessel_j, acb_hypgeom_bessel_y, acb_hypgeom_bessel_i, acb_hypgeom_bessel_k};
    field *K = answer->K;
    const named_solution *y = &answer->found.named.solutions[index];
    acb_srcptr t = tree_value(K, form_write(K, y->argument), x);
    acb_ptr out = pool_acb(field_pool(K), 4), a = out + 1;
    for (slong i = 0; i < y->index_count; i++) {
        acb_set(a + i, number_value(K, y->indices[i]));
    }
    if (y->index_count == 0) {
        acb_hypgeom_airy(y->function == SPECIAL_AIRY_AI ? out : NULL, NULL,
                         y->function == SPECIAL_AIRY_BI ? out : NULL, NULL, t, BITS);
    } else if (y->index_count == 1) {
        BESSEL[y->function](out, a, t, BITS);
    } else if (y->function == SPECIAL_KUMMER_M) {
        acb_hypgeom_m(out, a, a + 1, t, 0, BITS);
    } else if (y->function == SPECIAL_KUMMER_U) {
        acb_hypgeom_u(out, a, a + 1, t, BITS);
    } else {
        acb_hypgeom_2f1(out, a, a + 1, a + 2, t, 0, BITS);
    }
    acb_mul(out, out, tree_value(K, form_write(K, y->factor), x), BITS);
    return out;
}

static void test_named(void) {
    static const struct {
        const char *equation;
        truth liouvillian;
        const char *part;
    } LIST[] = {
        {"x^2*y'' + x*y' + (k^2*x^2 - nu^2)*y = 0", TRUTH_UNKNOWN, "BesselJ(nu, k*x); BesselY"},
        {"x*y'' + y' - y = 0", TRUTH_NO, "BesselI(0, 2*sqrt(x)); BesselK"},
        {"x^4*y'' = (x^2 + 1)*y", TRUTH_NO, "sqrt(x)*BesselI(sqrt(5)/2, 1/x)"},
        {"y'' + (x + 1)^4*y = 0", TRUTH_NO, "BesselJ(1/6, (x + 1)^3/3)"},
        {"(x - 1)*y'' + y = 0", TRUTH_NO, "sqrt(1 - x)*BesselI(1, 2*sqrt(1 - x))"},
        {"(x - 1)^3*y'' + y = 0", TRUTH_NO, "sqrt(1 - x)*BesselI(1, 2/sqrt(1 - x))"},
        {"y'' = x*y", TRUTH_NO, "AiryAi(x); AiryBi(x)"},
        {"y'' + 2*y' + (8*x + 3)*y = 0", TRUTH_NO, "exp(-x)*AiryAi(-2*x - 1/2)"},
        {"(x + 1)^5*y'' = y", TRUTH_NO, "AiryAi(1/(x + 1))"},
        {"x*y'' + (b - x)*y' - a*y = 0", TRUTH_UNKNOWN, "KummerM(a, b, x); KummerU(a, b, x)"},
        {"x^2*(x + 1)^4*y'' = (x^2 + 2*x + 5)*y", TRUTH_NO, "KummerM("},
        {"x*(1 - x)*y'' + (c - (a + b + 1)*x)*y' - a*b*y = 0", TRUTH_UNKNOWN,
         "Hypergeometric2F1(a, b, c, x); x^(1 - c)*"},
        {"(1 - x^2)*y'' - 2*x*y' + 3/4*y = 0", TRUTH_NO, "Hypergeometric2F1(3/2, -1/2, 1, "},
        {"(x^2 + 1)*y'' + (c*x + d)*y' + k*y = 0", TRUTH_UNKNOWN, "Hypergeometric2F1("},
        {"32*(x^3 - 2)^2*y'' + 135*x*y = 0", TRUTH_NO, "Hypergeometric2F1(5/8, 3/8, 3/4, "},
        {"144*(x^2 + 1)^2*y'' + (32*x^2 - 103)*y = 0", TRUTH_NO, "Hypergeometric2F1("},
    };
    for (size_t i = 0; i < sizeof LIST / sizeof *LIST; i++) {
        trial t;
        trial_begin(&t, LIST[i].equation, NULL);
        const bool passed =
            CHECK(t.answer != NULL && t.answer->found.liouvillian == LIST[i].liouvillian) &&
            t.answer != NULL && CHECK_HOLDS(all_written(t.answer), LIST[i].part) &&
            CHECK(differences_solve(t.answer, named_value));
        report_on(passed, &t, LIST[i].equation);
        trial_end(&t);
    }
}

static void test_refusals(void) {
    static const struct {
        const char *equation;
        const char *known;
        status kind;
        const char *cause;
    } LIST[] = {
        {"y'' + (a - x^2)*y = 0", NULL, STATUS_CANNOT, "may depend on the value of a"},
        {"y'' + (a*x^3 + x^2 - 1)*y = 0", NULL, STATUS_CANNOT, "may depend on the value of a"},
        {"y'' + sin(x)*y = 0", NULL, STATUS_CANNOT, "not rational"},
        {"y''' + x*y = 0", NULL, STATUS_CANNOT, "order 3"},
        {"y'' - 2*x*y' + 2000*y = 0", NULL, STATUS_CANNOT, "over the limit of 500"},
        {"y^(5) + a*y' + y = 0", NULL, STATUS_CANNOT, "roots"},
        {"y'' = y", "x", STATUS_BAD_INPUT, "does not solve"},
        {"y'' = y + 1", "-1", STATUS_BAD_INPUT, "homogeneous"},
        {"y'' = y", "sin(x)^2 + cos(x)^2 - 1", STATUS_BAD_INPUT, "is zero"},
        {"y'' = 0", "log(2*x) - log(x) - log(2)", STATUS_CANNOT, "told from zero"},
        {"y'' = 0", "asin(x) + acos(x) - pi/2", STATUS_CANNOT, "told from zero"},
        {"y''' = y", "exp(x)", STATUS_CANNOT, "order 2"},
    };
    for (size_t i = 0; i < sizeof LIST / sizeof *LIST; i++) {
        trial t;
        trial_begin(&t, LIST[i].equation, LIST[i].known);
        report_on(CHECK(t.answer == NULL && t.log.status == LIST[i].kind) &&
                      CHECK_HOLDS(t.log.failure.cause, LIST[i].cause),
                  &t, LIST[i].equation);
        trial_end(&t);
    }
}

static void test_pages(void) {
    static const char *const LIST[][2] = {
        {"y'' + (a + x^3)*y = 0", "but r has order -3 at infinity"},
        {"y'' + (x^3 + 1)*y = 0", "`frobgen series`"},
        {"x^3*y'' = (x^4 + 1)*y", "a pole of order 3 at x = 0"},
        {"x^2*(x - 1)^2*y'' = (x^2 + x + 1)*y", "differ by sqrt("},
        {"(x^40 + x + 1)*y'' + y' + y = 0", "has no Liouvillian solution"},
        {"(x^3 + pi*x + 1)*y'' + x^2*y' + y = 0", "at the roots of x^3 + pi*x + 1"},
        {"y'' = (x^2 + 2)*y", "none of the 2 families"},
        {"x^2*y'' + x*y' + (x^2 - 1/4)*y = 0", "y = z/sqrt(x)"},
        {"36*x*(1 - x)*y'' + (12 - 36*x)*y' + y = 0", "is tetrahedral"},
        {"y'' = x*y + 1", "y_p = y_1*integral("},
        {"y'' + 2*y' + y = 0", "-1 (2 times)"},
    };
    for (size_t i = 0; i < sizeof LIST / sizeof *LIST; i++) {
        trial t;
        trial_begin(&t, LIST[i][0], NULL);
        text page = text_new(&t.memory);
        explain_solve_text(&page, &t.log, &(question){.equation = LIST[i][0]}, NOTATION_PLAIN);
        for (char *c = strchr(page.data, '\n'); c != NULL; c = strchr(c, '\n')) {
            *c = ' ';
        }
        CHECK_HOLDS(page.data, LIST[i][1]);
        trial_end(&t);
    }
}

static void test_json(void) {
    static const char *const LIST[][3] = {
        {"y'' = y", "\"liouvillian\": true,\n  \"r\": \"1\"", "\"riccati\": \"w - 1\""},
        {"y'' = w^2*y", "\"riccati\": \"v - w\"", "\"riccati_variable\": \"v\""},
        {"y'' = x*y", "\"liouvillian\": false", "\"group\": \"SL2\",\n  \"reasons\": ["},
        {"y'' = a*x*y", "\"method\": \"Kovacic\",\n  \"r\"", "\"family\": \"Airy\""},
        {"y' = y + 1", "\"solutions\": [\"exp(x)\"]", "\"particular\": \"-1\""},
    };
    for (size_t i = 0; i < sizeof LIST / sizeof *LIST; i++) {
        trial t;
        trial_begin(&t, LIST[i][0], NULL);
        text out = text_new(&t.memory);
        const json *answer =
            explain_solve_json(&t.memory, &t.log, &(question){.equation = LIST[i][0]});
        if (answer != NULL) {
            json_write(&out, answer);
        }
        CHECK_HOLDS(out.data, LIST[i][1]);
        CHECK_HOLDS(out.data, LIST[i][2]);
        trial_end(&t);
    }
}

int main(void) {
    test_examples();
    test_named();
    test_refusals();
    test_pages();
    test_json();
    return check_summary();
}
