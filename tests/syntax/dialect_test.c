/* Each way to write an equation reads as its clean form, or is refused at the right place. */
#include "number/fixture.h"
#include "ode/equation.h"

typedef struct {
    const char *clean;
    const char *typed[48];
} spellings;

/* clang-format off */
static const spellings EQUATIONS[] = {
    {"x^2*y'' + x*y' + (x^2 - nu^2)*y = 0", {
        "x²y″ + xy′ + (x² − ν²)y = 0",
        "x²·y’’ + x×y’ + (x² – ν²)\u00a0y = 0.",
        "“x^2 y'' + x y' + (x^2 — nu^2) y = 0”",
        "x^2 y\" + x y` + [x^2 - nu^2] y = 0;",
        "\ufeff𝑥²𝑦′′ + 𝑥\u2062𝑦′ + (𝑥² − 𝜈²)𝑦 ＝ 0   (10.2.1)",
        "x^2 d^2y/dx^2 + x dy/dx + (x^2 - nu^2) y = 0",
        "x²d²y/dx² + xdy/dx + (x² − ν²)y = 0",
        "x^2 d2y/dx2 + x(dy/dx) + (x^2 - nu^2) y = 0",
        "x^2 (d^2 y(x))/(dx^2) + x (dy(x))/(dx) + (x^2 - nu^2) y(x) = 0",
        "x^2 (d/dx)^2 y + x d/dx(y) + (x^2 - nu^2) y = 0",
        "x² ∂²y/∂x² + x ∂y/∂x + (x² − ν²)y = 0",
        "x^2 D2y + x*Dy + (x^2 - nu^2)*y = 0",
        "(x^2 D^2 + xD + (x^2 - nu^2))y = 0",
        "x^2 y_xx + x y_x + (x^2 - nu^2) y = 0",
        "x**2*y(x).diff(x, 2) + x*y(x).diff(x) + (x**2 - nu**2)*y(x)",
        "ode = x**2*y.diff(x).diff(x) + x*y.derivative(x) + (x**2 - nu**2)*y",
        "eq = sp.Eq(x**2*sp.diff(y(x), x, x) + x*sp.diff(y(x)) + (x**2 - nu**2)*y(x), 0)",
        "Eq(x**2*Derivative(y(x), (x, 2)) + x*Derivative(y(x), x) + (x**2 - nu**2)*y(x), 0)",
        "ode := x^2*diff(y(x), x$2) + x*Diff(y(x), x) + (x^2 - nu^2)*y(x) = 0:",
        "x^2*diff(diff(y(x), x), x) + x*diff(y(x), [x$1]) + (x^2 - nu^2)*y(x)",
        "x^2*(D@@2)(y)(x) + x*D(y)(x) + (x^2 - nu^2)*y(x) = 0;",
        "x^2*D(D(y))(x) + x*D[1](y)(x) + (x^2 - nu^2)*y(x) = 0;",
        "x^2*D[0, 0](y)(x) + x*D[0](y)(x) + (x^2 - nu^2)*y(x) == 0",
        "e1: x^2*'diff(y, x, 2) + x*'diff(y, x) + (x^2 - nu^2)*y = 0$",
        "b = x.^2.*diff(y, 2) + x.*diff(y) + (x.^2 - nu^2).*y == 0;",
        "x^2 y''[x] + x y'[x] + (x^2 - \\[Nu]^2) y[x] == 0",
        "{x^2 D[y[x], {x, 2}] + x D[y[x], x] + (x^2 - ν^2) y[x] == 0}",
        "x^2*Derivative[2][y][x] + x*Derivative[1][y][x] + (x^2 - nu^2)*y[x] == 0",
        "x^2 (y^\\[Prime]\\[Prime])[x] + x y^′[x] + (x^2 - \\[Nu]^2) y[x] \\[Equal] 0",
        "$x^2 y^{\\prime\\prime} + x y^\\prime + (x^2 - \\nu^2) y = 0$",
        "$$x^{2}y''_{xx} + xy'_x + \\big\\{x^2 - \\nu^2\\big\\}\\,y = 0,$$",
        "{\\displaystyle x^{2}{\\frac {d^{2}y}{dx^{2}}}+x{\\frac {dy}{dx}}+\\left(x^{2}-\\nu ^{2}\\right)y=0.}",
        "x^2{d^2y \\over dx^2} + x{d \\over dx}y + (x^2 - \\nu^2)y = 0 \\qquad (1)",
        "\\[x^{2}\\frac{{\\mathrm{d}}^{2}y}{{\\mathrm{d}x}^{2}}+x\\frac{\\mathrm{d}y}{%\n\\mathrm{d}x}+(x^{2}-\\nu^{2})y=0.\\]",
        "x^{2} \\frac{d^{2}}{d x^{2}} y{\\left(x \\right)} + x \\frac{d}{d x} y{\\left(x \\right)} + \\left(x^{2} - \\nu^{2}\\right) y{\\left(x \\right)} = 0",
        "\\begin{align*}x^2\\dv[2]{y}{x} + x\\dv{x}y + (x^2 - \\nu^2)y &= 0 \\label{eq:b}\\\\ \\end{align*}",
        "\\left[x^2\\frac{{\\rm d}^2}{{\\rm d}x^2} + x\\partial_x + (x^2 - \\nu^2)\\right]y(x) = 0",
        "x^2y'' + x\\\\frac{dy}{dx}(x) + (x^2 - \\\\nu^2)y = 0"}},
    {"((1 - x^2)*y')' + ell*(ell + 1)*y = 0", {
        "[(1 − x²)y′]′ + ℓ(ℓ + 1)y = 0",
        "d/dx((1 - x^2) dy/dx) + ell(ell + 1) y = 0",
        "d((1 - x^2) y')/dx + ell(ell + 1) y = 0",
        "diff((1 - x^2)*diff(y(x), x), x) + ell*(ell + 1)*y(x)",
        "((1 - x**2)*y(x).diff(x)).diff(x) + ell*(ell + 1)*y(x)",
        "'diff((1 - x^2)*'diff(y, x), x) + ell*(ell + 1)*y",
        "D[(1 - x^2) y'[x], x] + \\[ScriptL] (\\[ScriptL] + 1) y[x] == 0",
        "{d \\over dx}\\left[(1-x^{2}){d \\over dx}y(x)\\right]+\\ell(\\ell+1)y(x)=0"}},
    {"(t*u)' = a*u", {"d/dt(t u) = a u", "diff(t*u(t), t) = a*u(t)", "\\frac{d(tu)}{dt} = au"}},
    {"(r^2*R'(r))'/r^2 = R", {"(r^2 R')'/r^2 = R(r)", "d/dr(r^2 dR/dr)/r^2 = R"}},
    {"z*(1 - z)*w'' + (c - (a + b + 1)*z)*w' - a*b*w = 0", {
        "z(1-z)w'' + [c - (a+b+1)z]w' - abw = 0",
        "z(1-z)\\frac{d^2w}{dz^2}+\\left(c-(a+b+1)z\\right)\\frac{dw}{dz}-ab\\,w=0"}},
    {"x''(t) + 2*gamma*x' + omega_0^2*x = F_0*cos(omega*t)", {
        "ẍ + 2γẋ + ω₀²x = F₀ cos ωt",
        "x\u0308 + 2γx\u0307 + ω_0^2 x = F_0 cos(ω t)",
        "\\ddot{x} + 2\\gamma\\dot x + \\omega^2_0x = F_{0}\\cos\\omega t",
        "x''[t] + 2 \\[Gamma] x'[t] + Subscript[\\[Omega], 0]^2 x[t] == F[0] Cos[\\[Omega] t]"}},
    {"theta''(t) + theta = 0", {"\\ddot\\theta + \\theta = 0", "d²θ/dt² + θ = 0", "d^2theta/dt^2 + theta"}},
    {"m*u'' + c*u' + k*u = 0", {"mu'' + cu' + ku = 0", "$mu'' + cu' + ku = 0$"}},
    {"m*y'' + k*y = 0", {"my'' + ky = 0"}},
    {"L*I'(t) + R*I = E", {"L dI/dt + R*I = E", "L\\frac{dI}{dt} + RI = E"}},
    {"y_1' = a_1*x*y_1", {"y₁′ = a₁xy₁", "y'_1 = a_1xy_1\\,", "\\frac{dy_1}{dx} = a_{1}x y_{1}"}},
    {"u'''' + u = 0", {"u^(4) + u", "u**(4) + u", "u⁽⁴⁾ + u", "u^{(4)} + u", "u⁗ + u", "(D^4 + 1)u"}},
    {"y' = x*exp(-x^2)*y", {
        "y' = xe^(-x^2) y", "y' = xe^{-x^2}y", "y' = x E^(-x^2) y", "y' = x*%e^-x^2*y",
        "y'[x] == x Exp[-x^2] y[x]", "y' = x\\mathrm{e}^{-x^{2}}y", "y' = x\\exp\\left\\{-x^2\\right\\}y"}},
    {"y' = sin(x)^2*y + cos(x/2)", {
        "y' = sin²x y + cos(x/2)", "y' = sin^2(x) y + cos(x/2)", "y' = \\sin^2x\\,y + \\cos\\frac{x}{2}",
        "y' = \\sin^{2}{\\left(x \\right)} y + \\cos\\tfrac12x"}},
    {"y' = k_x*v_max*y", {"y' = k_{x}v_{max}y", "y′ = kₓ·vₘₐₓ·y"}},
    {"y' = (1 - d^2)*y/d^3", {"y' = (1 - d^2)/d^3*y", "y' = \\frac{1 - d^2}{d^3}y"}},
    {"y' = gamma*(x - 1)*y", {"y' = γ(x − 1)y"}},
    {"y' = a*(x/2)*y", {"y' = a\\frac{x}{2}y"}},
    {"y' = (1/2)*x*y", {"y' = ½xy", "y'[x] == 1/2 x y[x]", "y' = S(1)/2*x*y", "y' = Rational(1, 2)*x*y"}}};

static const spellings CONSTANTS[] = {
    {"pi/4", {"π/4", ".25 Pi", "%pi/4;", "\\frac\\pi4", "ArcTan[1]", "$\\arctan 1$", "\\[Pi]/4", "np.pi/4"}},
    {"sqrt(3)/2", {"√3/2", "\\frac{\\sqrt3}{2}", "Sqrt[3]/2", "3¹ᐟ²/2", "pow(3, 1/2)/2"}},
    {"2^(1/3)/gamma(1/3)", {"\\sqrt[3]{2}/\\Gamma(1/3)", "2^{1/3}/Γ(⅓)", "2^(1/3)/GAMMA(1/3)", "2^(1/3)/Gamma[1/3]"}},
    {"euler + I", {"EulerGamma + I", "%gamma + %i", "\\gamma_{\\mathrm{E}} + \\mathrm{i}", "euler_gamma + ⅈ"}},
    {"0.0015", {"1.5×10⁻³", "1.5*^-3", "1.5\\cdot10^{-3}"}},
    {"1/24", {"1/4!", "1/factorial(4)"}},
    {"log(3)/log(10) + 1/cosh(1)", {"log10(3) + sech(1)", "\\log_{10}3 + \\operatorname{sech}(1)"}}};

/* The text; then the cause, [the marked text] and the remedy, or a part of them. */
static const char *const REFUSALS[][2] = {
    {"y″ + 1/2x y = 0", "[1/2x] write 1/(2*x) or (1/2)*x"},
    {"y′ = √2x y", "[√2x] write sqrt(2*x) or sqrt(2)*x"},
    {"y′ = 1½y", "[1½] write (1 + 1/2) or 1*1/2"},
    {"y' = \\sin^{-1}x", "[\\sin^{-1}] write asin(...) or 1/sin(...)"},
    {"d/dx (1 - x²) y′ = y", "write d/dx((1 - x²)*y′) or (d/dx (1 - x²))*y′"},
    {"d/dx x*y = y", "write d/dx(x*y) or (d/dx x)*y"},
    {"x²y″ + ν·q(x)y", "unknown function q [q]"},
    {"y''[x] + q[x + 1] y[x] == 0", "unknown function q [q]"},
    {"y' = \\operatorname{erf}(x+1)", "unknown function erf [\\operatorname{erf}]"},
    {"y' = Sni[x] y", "did you mean sin?"},
    {"y' = \\frca{1}{x}y", "[\\frca] did you mean \\frac?"},
    {"y' = \\lamda y", "did you mean \\lambda?"},
    {"y' = \frac{1}{x}y", "between [[ and ]]"},
    {"y' = \\frac{1}", "is missing [\\frac]"},
    {"y' = \\sqrt12", "how many of these digits"},
    {"y′ = х y", "U+0445 is not part of the equation syntax [х]"},
    {"y' = x\xb2", "not in UTF-8"},
    {"y' = (\\phi + \\varphi)y", "two forms of the letter phi [\\varphi]"},
    {"y' = [1 + x)y", "never closed [[]"},
    {"y' = a_{n+1}y", "subscript cannot be read [_{n+1}]"},
    {"y' = k_{flux}y", "one name, or a product that ends in x [k_{flux}]"},
    {"y' = a[n] y", "an argument, an index or a factor [[n]]"},
    {"y' = x \\qquad (2)", "the equation's number [(2)]"},
    {"y' + a != 0", "not part of the equation syntax [!]"},
    {"d²y/dx = y", "orders above and below the line differ [d²y/dx]"},
    {"\\frac{x\\,dy}{dx} = y'", "looks like a derivative"},
    {"\\frac{dy}{x\\,dx} = y'", "looks like a derivative"},
    {"dy/dx + dy/dt = 0", "by t, but the variable is x"},
    {"dy/dx + dz/dx = 0", "derivative of a constant [dz/dx]"},
    {"diff(y, x, t) = y", "one variable, and a whole order [t]"},
    {"y' + d/dx = 0", "applied to nothing [d/dx]"},
    {"(a*u)' = b", "which name is the unknown"},
    {"DSolve[y'[x] == y[x], y[x], x]", "the equation alone"},
    {"y' = y^{2}", "not linear"},
    {"y′ = y²", "not linear: it has the term y^2 [y²]"}};
/* clang-format on */

static const char *as_read(fixture *own, const char *source) {
    parsed_equation read;
    parse_equation(&read, own->names, source, NULL, NULL);
    const char *sides[2];
    for (size_t i = 0; i < 2; i++) {
        sides[i] = print_expr(own->K, i == 0 ? read.left : read.right, read.variable, read.unknown,
                              NOTATION_PLAIN, POSITION_ALONE);
    }
    return pool_format(&own->memory, "%s(%s): %s = %s", read.unknown, read.variable, sides[0],
                       sides[1]);
}

static const char *as_constant(fixture *own, const char *source) {
    return number_text(own->K, parse_constant(own->names, source));
}

static void test_spellings(const spellings *table, size_t count,
                           const char *(*read)(fixture *, const char *)) {
    for (size_t i = 0; i < count; i++) {
        for (const char *const *typed = table[i].typed; *typed != NULL; typed++) {
            fixture own;
            fixture_open(&own);
            const char *clean = read(&own, table[i].clean);
            CHECK_CASE(&own, CHECK_TEXT(read(&own, *typed), clean), *typed);
            CHECK_CASE(&own, own.log.warning_count == 0, *typed);
            fixture_close(&own);
        }
    }
}

static void test_refusals(void) {
    for (size_t i = 0; i < COUNT(REFUSALS); i++) {
        fixture own;
        equation ode;
        field *K = fixture_open(&own);
        equation_read(&ode, K, own.names, REFUSALS[i][0], NULL, NULL);
        CHECK(own.log.status == STATUS_BAD_INPUT);
        CHECK_HOLDS(fixture_failure(&own), REFUSALS[i][1]);
        fixture_close(&own);
    }
}

static void test_warnings(void) {
    static const char *const cases[][2] = {{"y' = (a + b)*x - ab*y", "did you mean a*b?"},
                                           {"y' = (x2 - 1)*y", "did you mean x^2?"},
                                           {"y′ = ν2 y", "did you mean nu^2?"},
                                           {"y' = csc^2/x", "did you mean csc(...)?"},
                                           {"r^2*R'' + r*R' = R", "the variable, as in R'(r)"},
                                           {"y' = ln^exp(1)", "did you mean ln(...)?"},
                                           {"y' = i*y", "did you mean I"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        fixture own;
        fixture_open(&own);
        as_read(&own, cases[i][0]);
        CHECK_HOLDS(own.log.warning_count == 1 ? own.log.warnings->remedy : "", cases[i][1]);
        fixture_close(&own);
    }
}

static void test_declared_names(void) {
    static const char *const declared[][2] = {{"ν", "½"},  {"\\mu", "3"}, {"a1", "5"},
                                              {"n", "3"},  {"dx", "7"},   {"D", "11"},
                                              {"e", "13"}, {"Pi", "17"}};
    fixture own;
    own.names = scope_new(fixture_open(&own), SCOPE_CLOSED);
    for (size_t i = 0; i < COUNT(declared); i++) {
        scope_add_text(own.names, declared[i][0], declared[i][1]);
    }
    CHECK_TEXT(as_constant(&own, "nu + μ + a₁"), "17/2");
    CHECK(scope_was_used(own.names, "ν") && scope_was_used(own.names, "mu"));
    CHECK_TEXT(as_read(&own, "diff(y, x, n) = D(n)/dx + Pi + e*%e*y^(n)"),
               "y(x): y''' = 152/7 + 13*exp(1)*y'''");
    CHECK_TEXT(as_read(&own, "vx' = nx"), "vx(x): vx' = 3*x");
    CHECK_TEXT(as_read(&own, "nx' = ex"), "x(t): 3*x' = 13*x");
    CHECK(own.log.status == STATUS_OK);
    as_read(&own, "y' = \theta*y");
    CHECK_HOLDS(fixture_failure(&own), "between [[ and ]]");
    fixture_close(&own);
}

/* An unknown that is named D is not taken for the operator. */
static void test_given_unknown(void) {
    fixture own;
    fixture_open(&own);
    parsed_equation read;
    CHECK(parse_equation(&read, own.names, "D^(8) = D", "D", NULL) == STATUS_OK);
    CHECK(read.left->kind == EXPR_UNKNOWN && read.left->order == 8);
    fixture_close(&own);
}

int main(void) {
    test_given_unknown();
    test_spellings(EQUATIONS, COUNT(EQUATIONS), as_read);
    test_spellings(CONSTANTS, COUNT(CONSTANTS), as_constant);
    test_refusals();
    test_warnings();
    test_declared_names();
    return check_summary();
}
