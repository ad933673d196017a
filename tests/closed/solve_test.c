/* Each method on textbook equations: the answers solve them, are tidy, and refusals name their
 * cause.
 */
#include "closed/solving.h"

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
    {"y'' + x*y' + y = 0", NULL, "exp(-x^2/2); x*exp(-x^2/2)*KummerM(1/2, 3/2, x^2/2)"},
    {"y'' - x*y' + 2*y = 0", NULL, "x^2 - 1; x*exp(x^2/2) - x*(x^2 - 1)*KummerM(1/2, 3/2, x^2/2)"},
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

    {"y'' + 2*x*y' = exp(-2*x^2)", NULL, "1; erf(x); pi*erf(x)^2/8"},
    {"y'' + 2*a*x*y' = 0", NULL, "1; x*KummerM(1/2, 3/2, -a*x^2)"},
    {"y'' + (x - m)/s^2*y' = 0", NULL, NULL},
    {"y'' - y = exp(-x^2)", NULL, NULL},
    {"y''' = exp(x^2) + exp(-(x - 1)^2)", NULL, NULL},
    {"y' = exp(-x)/sqrt(x)", NULL, "1; sqrt(pi)*erf(sqrt(x))"},
    {"y' = sqrt(x)*exp(2*x) + x*exp(-x^4) + exp(-1/x^2) + cos(x)*exp(-sin(x)^2)", NULL, NULL},
    {"y' = exp(-x^2)*cos(x)", NULL, "1; integral(exp(-x^2)*cos(x))"},

    {"y'' + 2*y/cosh(x)^2 = tanh(x)/cosh(x)^2", NULL,
     "tanh(x); 1 - x*tanh(x); tanh(x)*log(cosh(x))/3"},
    {"y'' + (2/cosh(x)^2 - 1)*y = 0", NULL, "1/cosh(x); sinh(x) + x/cosh(x)"},
    {"y'' + (6/cosh(x - 1)^2 + k^2)*y = 0", NULL, NULL},
    {"y'' + (420/cosh(x)^2 + 2)*y = 0", NULL, NULL},
    {"y'' = 2*sec(x)^2*y", NULL, "tan(x); 1 + x*tan(x)"},
    {"y'' + tan(x)*y' + cos(x)^2*y = 0", NULL, "cos(sin(x)); sin(sin(x))"},
    {"y'' + cot(x)*y' + (12 - 4/sin(x)^2)*y = 0", NULL, NULL},
    {"y'' + w*cot(w*x + p)*y' + 2*w^2*y = cos(w*x + p)", NULL, NULL},
    {"y'' + sin(x)*y' + cos(x)*y = 0", NULL, "exp(cos(x)); exp(cos(x))*integral(exp(-cos(x)))"},
    {"y'' + y' + exp(-2*x)*y = exp(-3*x)", NULL, "cos(exp(-x)); sin(exp(-x)); exp(-x)"},
    {"y'' - y' - exp(2*x)*y = exp(5*x/2)", NULL, NULL},
    {"y'' + (2*exp(2*x) - 1)*y' = 0", NULL, "1; erf(exp(x))"},
    {"y''' - 3*y'' + 2*y' - exp(3*x)*y = exp(4*x)", NULL, NULL},
    {"x^2*y'' + (1 - n)*x*y' + x^(2*n)*y = 0", NULL, "cos(x^n/n); sin(x^n/n)"},

    {"y'' = 2*sec(x)^2*y", "tan(x)", "tan(x); 1 + x*sin(x)/cos(x)"},
    {"y'' + tan(x)*y' + cos(x)^2*y = 0", "cos(sin(x))", "cos(sin(x)); sin(sin(x))"},
    {"(1 - x*cot(x))*y'' - x*y' + y = 0", "x", "x; sin(x)"},
    {"x^2*(log(x) - 1)*y'' - x*y' + y = 0", "x", "x; log(x)"},
    {"y'' - 2*tan(x)*y' + 3*y = 2*sec(x)", "sin(x)", NULL},
    {"y'' + 49*pi^2*y = 0", "sin(7*pi*x)", "sin(7*pi*x); cos(7*pi*x)"},
    {"y'' + 2*y/cosh(x)^2 = 0", "tanh(x)", NULL},
};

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
        {"y'' = (x^2 + 2)*y", TRUTH_NO,
         "exp(-x^2/2)*KummerM(3/4, 1/2, x^2); x*exp(-x^2/2)*KummerM(5/4, 3/2, x^2)"},
        {"y'' - 2*x*y' + 2*n*y = 0", TRUTH_UNKNOWN, "KummerM(-n/2, 1/2, x^2); x*KummerM("},
        {"y'' + (a*x^2 + b*x + c)*y = 0", TRUTH_UNKNOWN, "KummerM("},
        {"y'' = ((x - a)^4 + b*(x - a))*y", TRUTH_UNKNOWN, "2/3, 2*(x - a)^3/3)"},
        {"x*y'' + y' = x*(x^2 + 1)*y", TRUTH_NO, "KummerU(3/4, 1, x^2)"},
        {"x^6*y'' = (1 + 2*x^2)*y", TRUTH_NO, "KummerM(5/4, 3/2, 1/x^2)"},
        {"y'' = (x + 1/sqrt(x))*y", TRUTH_NO, "KummerM(1/2, 1/3, 4*x^(3/2)/3)"},
        {"y'' + x^n*y = 0", TRUTH_UNKNOWN, "sqrt(x)*BesselJ(1/(n + 2), "},
        {"y'' + exp(x)*y = 0", TRUTH_NO, "BesselJ(0, 2*exp(x/2)); BesselY(0, 2*exp(x/2))"},
        {"y'' + a^2*exp(a*x)*y = 0", TRUTH_UNKNOWN, "BesselJ(0, 2*exp(a*x/2))"},
        {"y'' + exp(I*x)*y = 0", TRUTH_NO, "BesselI(0, 2*exp(I*x/2))"},
        {"y'' + (k - D*(1 - exp(-a*(x - c)))^2)*y = 0", TRUTH_UNKNOWN, "KummerU("},
        {"y'' + (a/(exp(x) - 1) - k^2)*y = 0", TRUTH_UNKNOWN, "2*k + 1, exp(-x))"},
        {"y'' + (l*(l + 1)/cosh(x)^2 - m^2)*y = 0", TRUTH_UNKNOWN, "1/2 - tanh(x)/2)"},
        {"y'' = (1/sinh(x)^2 - 2/cosh(x)^2 + 3)*y", TRUTH_NO, "-sinh(x)^2)"},
        {"y'' = (a*(a - 1)/sin(x)^2 + b*(b - 1)/cos(x)^2 - k^2)*y", TRUTH_UNKNOWN,
         "sin(x)^a*cos(x)^b*Hypergeometric2F1("},
        {"y'' + cot(x)*y' + l*(l + 1)*y = 0", TRUTH_UNKNOWN,
         "Hypergeometric2F1(l + 1, -l, 1, 1/2 - cos(x)/2)"},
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
        {"y'' + (a - cos(2*x))*y = 0", NULL, STATUS_CANNOT, "may depend on the value of a"},
        {"y'' + a^2*sin(a*x)*y = 0", NULL, STATUS_CANNOT, "may depend on the value of a"},
        {"y'' + (a*x^3 + x^2 - 1)*y = 0", NULL, STATUS_CANNOT, "may depend on the value of a"},
        {"y'' + (x + sin(x))*y = 0", NULL, STATUS_CANNOT, "not rational"},
        {"y'' + (exp(x) + exp(sqrt(2)*x))*y = 0", NULL, STATUS_CANNOT, "not rational"},
        {"y'' + (exp(x) + exp(1000*x))*y = 0", NULL, STATUS_CANNOT, "not rational"},
        {"y''' + exp(x)*y = 0", NULL, STATUS_CANNOT, "order 3"},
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
        {"y'' + (a + x^3)*y = 0", "but it behaves like x^3"},
        {"y'' + (x^3 + 1)*y = 0", "`frobgen series`"},
        {"x^3*y'' = (x^4 + 1)*y", "a pole of order 3 at x = 0"},
        {"x^2*(x - 1)^2*y'' = (x^2 + x + 1)*y", "differ by sqrt("},
        {"(x^40 + x + 1)*y'' + y' + y = 0", "has no closed form"},
        {"(x^3 + pi*x + 1)*y'' + x^2*y' + y = 0", "at the roots of x^3 + pi*x + 1"},
        {"y'' = (x^2 + 2)*y",
         "*y  The general solution is y = C_1*y_1 + C_2*y_2, with      y_1 = exp("},
        {"y'' = (x^2 + 2)*y", "every choice would give P a degree that is not"},
        {"y'' + cot(x)*y' + 2*y = 0", "This holds for 0 < x < pi."},
        {"y'' + exp(t)*y = 0", "Change the variable to s = exp(t)."},
        {"y'' + sin(x)*y = 0", "would be one in the new variable too"},
        {"36*(1 - exp(x))*y'' = 24*y' - exp(x)*y", "algebraic in t"},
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
        {"y'' + sin(x)*y = 0", "\"liouvillian\": false,\n  \"substitution\": {",
         "\n    \"group\": \"SL2\""},
        {"y'' + sqrt(x + 1)*y = 0", "\"value\": \"(x + 1)^(5/2)\"", "\"interval\": \"x + 1 > 0\""},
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
