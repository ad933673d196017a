/* From an equation to its checked solutions. */
#include "closed/solve.h"

#include "base/text.h"
#include "closed/change_solve.h"
#include "closed/form/simplify.h"
#include "closed/integrate/integrate.h"
#include "closed/kovacic/dihedral.h"

typedef struct {
    field *K;
    closed_forms *out;
    form_equation L;
    ratfun p, q; /* y'' + p*y' + q*y, when there is a normal form */
    const form *basis;
} solver;

static form exp_integral(field *K, ratfun f) {
    return integrate_exp(K, form_ratfun(K, f));
}

static form unit_free(field *K, form f) {
    return form_scale(K, f, number_inv(K, form_unit(K, f)));
}

static void find_normal_form(solver *job) {
    field *K = job->K;
    const poly *a = job->out->ode->polynomials;
    job->p = ratfun_new(K, a[1], a[2]);
    job->q = ratfun_new(K, a[0], a[2]);
    const ratfun half = ratfun_times(K, job->p, 1, 2);
    job->out->r =
        ratfun_sub(K, ratfun_add(K, ratfun_mul(K, half, half), ratfun_derivative(K, half)), job->q);
    job->out->gauge = form_write(K, exp_integral(K, ratfun_times(K, half, -1, 1)));
}

/* y'/y = w - p/2 */
static ratfun log_derivative_of_y(const solver *job, ratfun w) {
    return ratfun_sub(job->K, w, ratfun_times(job->K, job->p, 1, 2));
}

static void set_rational_riccati(solver *job, ratfun log_derivative) {
    const ratfun w = ratfun_add(job->K, log_derivative, ratfun_times(job->K, job->p, 1, 2));
    job->out->minimal = kovacic_riccati(job->K, job->out->r, w, 1);
}

static void set_pair(solver *job, form first, form second) {
    form *pair = POOL_NEW(field_pool(job->K), form, 2);
    pair[0] = first;
    pair[1] = unit_free(job->K, second);
    job->basis = pair;
}

/* `slope` is the Wronskian over first^2. A product of powers is rebuilt from its derivative, which
 * joins roots of the same factors. */
static void reduce_order(solver *job, form first, form slope) {
    field *K = job->K;
    form second = simplify(K, form_mul(K, first, integrate(K, slope)));
    ratfun log_derivative;
    if (second.count == 1 && second.terms[0].atom_count > 1 &&
        form_get_ratfun(&log_derivative, K, form_log_derivative(K, second.terms))) {
        form_term rebuilt = exp_integral(K, log_derivative).terms[0];
        rebuilt.factor = ratfun_mul(K, rebuilt.factor, second.terms[0].factor);
        second = form_of_term(K, rebuilt);
    }
    job->out->reduced = true;
    set_pair(job, first, second);
}

static bool is_real(field *K, ratfun a) {
    ratfun re, im;
    return scalar_parts_of_ratfun(&re, &im, K, a) && ratfun_is_zero(im);
}

/* z = P*exp(integral of theta), where P is 1 unless a family gave it. */
static void from_degree_one(solver *job) {
    field *K = job->K;
    const family_search *search = job->out->verdict.cases[0].searches;
    const ratfun w = ratfun_times(K, job->out->minimal.c[0], -1, 1);
    const ratfun theta = search->found ? search->theta : w;
    const ratfun P = search->found ? ratfun_poly(K, search->P) : ratfun_si(K, 1);
    const form first =
        unit_free(K, form_times(K, exp_integral(K, log_derivative_of_y(job, theta)), P));
    form re, im;
    if (is_real(K, job->p) && is_real(K, job->q) && !is_real(K, w) &&
        form_parts(&re, &im, K, first)) {
        set_pair(job, unit_free(K, re), im);
    } else {
        const form slope = exp_integral(K, ratfun_times(K, theta, -2, 1));
        reduce_order(job, first, form_times(K, slope, ratfun_pow(K, P, -2)));
    }
}

static void from_degree_two(solver *job) {
    form pair[2];
    riccati_roots w = kovacic_quadratic_roots(job->K, &job->out->minimal);
    w.mean = log_derivative_of_y(job, w.mean);
    dihedral_solutions(pair, job->K, w);
    set_pair(job, unit_free(job->K, pair[0]), pair[1]);
}

void solve_fail_unconfirmed(field *K) {
    diag_fail(field_log(K), STATUS_CANNOT,
              "a closed form was found, but substitution could not confirm it");
    diag_remedy(field_log(K), "write the equation in a simpler form, or use `frobgen series`");
}

static void require_zero(const solver *job, form residual) {
    if (!form_is_zero(job->K, residual)) {
        solve_fail_unconfirmed(job->K);
    }
}

/* Differentiating F's identity (see kovacic_riccati) in w shows that at a root,
 * F_w'/F_w = -(n - 2)*w - phi. So z = (u*F_w)^(-1/(n - 2)), where u'/u = phi, has z'/z = w. */
static void from_higher_degree(solver *job) {
    field *K = job->K;
    const riccati *F = &job->out->minimal;
    const ratfun log_derivative =
        log_derivative_of_y(job, ratfun_times(K, F->c[F->degree - 1], 1, F->degree - 2));
    job->out->root_factor = form_write(K, exp_integral(K, log_derivative));
    const form factor = form_read(K, job->out->root_factor);
    require_zero(job,
                 form_sub(K, form_derivative(K, factor), form_times(K, factor, log_derivative)));
}

static void ask_for_values(const solver *job) {
    const char *const *names = NULL;
    const slong count = equation_parameters(&names, job->out->ode);
    const closed_forms *changed = job->out->changed;
    const ratfun r = changed != NULL ? changed->r : job->out->r;
    text list = text_new(field_pool(job->K)), options = text_new(field_pool(job->K));
    for (slong i = 0; i < count; i++) {
        bool matters = changed != NULL && changed->liouvillian == TRUTH_NO;
        for (slong k = 0; k < FLINT_MAX(r.top.length, r.bottom.length); k++) {
            matters = matters ||
                      number_has_parameter(job->K, poly_coefficient(job->K, r.top, k), names[i]) ||
                      number_has_parameter(job->K, poly_coefficient(job->K, r.bottom, k), names[i]);
        }
        if (matters) {
            text_format(&list, "%s%s", list.length > 0 ? ", " : "", names[i]);
            text_format(&options, " -D %s=1", names[i]);
        }
    }
    diag_fail(field_log(job->K), STATUS_CANNOT,
              "whether there is a closed form may depend on the value of %s", list.data);
    diag_remedy(field_log(job->K), "give each such parameter a value, as in%s", options.data);
}

static void by_kovacic(solver *job) {
    field *K = job->K;
    closed_forms *out = job->out;
    const bool symbolic = ratfun_has_parameters(K, out->r), was_ok = field_ok(K);
    if (kovacic_decide(&out->verdict, K, out->r, ratfun_times(K, job->p, 1, 2)) != STATUS_OK &&
        symbolic) {
        field_recover(K, was_ok);
        out->verdict = (kovacic_verdict){.case_count = 0};
    }
    if (!field_ok(K)) {
        return;
    }
    out->minimal = out->verdict.minimal;
    if (out->minimal.degree == 1) {
        from_degree_one(job);
    } else if (out->minimal.degree == 2) {
        from_degree_two(job);
    } else if (out->minimal.degree > 2) {
        from_higher_degree(job);
    } else {
        const bool settled = !symbolic || kovacic_holds_for_all(K, &out->verdict);
        out->liouvillian = settled ? TRUTH_NO : TRUTH_UNKNOWN;
        out->named = named_recognise(K, job->p, job->q, out->r);
    }
}

/* Whether `f` is shown not to be zero, by its value at one point. */
static bool shown_nonzero(field *K, form f) {
    const bool was_ok = field_ok(K);
    const number *value = expr_evaluate(K, form_write(K, f), number_ratio(K, 3, 7));
    const bool nonzero = number_test_zero(K, value) == TRUTH_NO;
    return field_recover(K, was_ok) && nonzero;
}

/* Whether `f` seems to be zero by a relation that forms miss, as log(2*x) - log(x) - log(2) is. */
static bool seems_zero(field *K, form f) {
    static const slong POINTS[][2] = {{3, 7}, {17, 11}, {71, 13}};
    const bool was_ok = field_ok(K);
    bool zero = !form_get_ratfun(NULL, K, f);
    for (size_t i = 0; zero && i < sizeof POINTS / sizeof *POINTS; i++) {
        const number *x = number_ratio(K, POINTS[i][0], POINTS[i][1]);
        const number *value = expr_evaluate(K, form_write(K, f), x);
        const truth found = number_test_zero(K, value);
        zero = found == TRUTH_YES || (found == TRUTH_UNKNOWN && !number_has_parameters(K, value));
    }
    return field_recover(K, was_ok) && zero;
}

static void check_known(const solver *job, form known) {
    field *K = job->K;
    diag *log = field_log(K);
    const form residual = forcing_apply(&job->L, known);
    if (job->out->ode->order > 2) {
        diag_fail(log, STATUS_CANNOT, "reduction of order needs an equation of order 2, not %ld",
                  (long)job->out->ode->order);
        diag_remedy(log, "leave out the known solution");
    } else if (form_is_zero(K, known)) {
        diag_fail(log, STATUS_BAD_INPUT, "the known solution is zero");
        diag_remedy(log, "give one that is not");
    } else if (seems_zero(K, known)) {
        diag_fail(log, STATUS_CANNOT, "the known solution cannot be told from zero");
        diag_remedy(log, "give one that is not zero, in its simplest form");
    } else if (form_is_zero(K, residual)) {
        return;
    } else if (shown_nonzero(K, residual)) {
        diag_fail(log, STATUS_BAD_INPUT, "the known solution does not solve the %sequation",
                  job->L.right.count > 0 ? "homogeneous " : "");
        diag_remedy(log, job->L.right.count > 0 ? "give a solution for a right-hand side of 0"
                                                : "check it, or leave it out");
    } else {
        diag_fail(log, STATUS_CANNOT, "substitution could not confirm the known solution");
        diag_remedy(log, "write it with the same functions and roots as the equation");
    }
}

static form wronskian_of(const solver *job) {
    const form *a = job->L.a + job->out->ode->order - 1;
    return integrate_exp(job->K, form_div(job->K, form_sub(job->K, (form){0}, a[0]), a[1]));
}

static void from_known(solver *job, form known) {
    field *K = job->K;
    reduce_order(job, known, form_mul(K, wronskian_of(job), form_pow(K, known, number_si(K, -2))));
    ratfun log_derivative;
    if (job->out->gauge != NULL &&
        form_get_ratfun(&log_derivative, K, form_div(K, form_derivative(K, known), known))) {
        set_rational_riccati(job, log_derivative);
    }
}

static void from_characteristic(solver *job) {
    field *K = job->K;
    const constant_equation *found = &job->out->constant;
    job->basis = constant_basis(K, found);
    if (job->out->gauge != NULL && found->root_count > 0) {
        ratfun log_derivative = ratfun_number(K, constant_root(K, found->roots, 1));
        if (found->centre != NULL) {
            log_derivative =
                ratfun_div(K, log_derivative,
                           ratfun_sub(K, ratfun_variable(K), ratfun_number(K, found->centre)));
        }
        set_rational_riccati(job, log_derivative);
    }
}

static void refuse(const equation *ode) {
    diag *log = field_log(ode->K);
    if (ode->order > 2) {
        diag_fail(log, STATUS_CANNOT,
                  "the equation has order %ld, and above order 2 only constant-coefficient and "
                  "Euler equations can be solved",
                  (long)ode->order);
        diag_remedy(log, "`frobgen series` gives its solutions as series");
    } else {
        diag_fail(log, STATUS_CANNOT,
                  "the coefficients are not rational functions of %s, as Kovacic's algorithm "
                  "needs, and no change of variable was found that makes them so",
                  ode->written.variable);
        diag_remedy(log, "give one solution with --known, or use `frobgen series`");
    }
}

static bool by_rational_methods(solver *job) {
    closed_forms *out = job->out;
    if (constant_recognise(&out->constant, out->ode)) {
        out->method = out->constant.centre == NULL ? SOLVED_CONSTANT : SOLVED_EULER;
        from_characteristic(job);
        return true;
    }
    if (out->gauge != NULL) {
        out->method = SOLVED_KOVACIC;
        by_kovacic(job);
    }
    return out->gauge != NULL;
}

static void solve_homogeneous(solver *job, const expr *known) {
    closed_forms *out = job->out;
    const form given = known != NULL ? form_read(job->K, known) : (form){0};
    if (known != NULL) {
        check_known(job, given);
    }
    if (!field_ok(job->K)) {
        return;
    }
    if (out->ode->order == 1) {
        out->method = SOLVED_FIRST_ORDER;
        set_pair(job, known != NULL ? given : wronskian_of(job), (form){0});
    } else if (known != NULL) {
        out->method = SOLVED_FROM_KNOWN;
        from_known(job, given);
    } else if (out->ode->polynomials != NULL ? !by_rational_methods(job)
                                             : !change_solve(out, &job->L)) {
        refuse(out->ode);
    } else if (out->liouvillian == TRUTH_UNKNOWN && out->named.family == NAMED_NONE) {
        ask_for_values(job);
    }
}

/* Writes y as a tree, and substitutes that tree into the equation, so that the check covers the
 * writing too. */
static const expr *checked(const solver *job, form y, form right) {
    const expr *tree = form_write(job->K, y);
    require_zero(job, form_sub(job->K, forcing_apply(&job->L, form_read(job->K, tree)), right));
    return tree;
}

const form *solve_weights(const closed_forms *found, const form_equation *L, const form *basis) {
    return found->method == SOLVED_CONSTANT || found->method == SOLVED_EULER
               ? constant_weights(L->ode->K, &found->constant)
               : forcing_weights(L, basis);
}

static void solve_forced(solver *job) {
    field *K = job->K;
    closed_forms *out = job->out;
    form rest, y = forcing_match(&rest, &job->L), covered = job->L.right;
    out->matched = y.count > 0;
    out->varied = rest.count > 0;
    if (out->varied && out->change != NULL && out->basis != NULL) {
        y = change_vary(out, &job->L);
    } else if (out->varied && job->basis != NULL) {
        const form *weights = solve_weights(out, &job->L, job->basis);
        y = form_add(K, y, forcing_vary(&job->L, job->basis, weights, rest));
    } else if (out->varied) {
        const form wronskian = wronskian_of(job);
        out->wronskian = form_write(K, wronskian);
        out->source = form_write(K, form_div(K, rest, form_mul(K, wronskian, job->L.a[2])));
        covered = form_sub(K, covered, rest);
    }
    out->particular = checked(job, y, covered);
}

static solver solver_new(closed_forms *out, const equation *ode) {
    *out = (closed_forms){.ode = ode, .liouvillian = TRUTH_YES};
    solver job = {.K = ode->K, .out = out, .L = forcing_read(ode)};
    if (ode->order == 2 && ode->polynomials != NULL) {
        find_normal_form(&job);
    }
    return job;
}

static void write_basis(const solver *job, const expr *known) {
    if (job->basis != NULL && field_ok(job->K)) {
        const expr **basis = POOL_NEW(field_pool(job->K), const expr *, job->out->ode->order);
        for (slong i = 0; i < job->out->ode->order; i++) {
            basis[i] = i == 0 && known != NULL ? known : checked(job, job->basis[i], (form){0});
        }
        job->out->basis = basis;
    }
}

bool solve_rational(closed_forms *out, const equation *ode) {
    solver job = solver_new(out, ode);
    const bool applies = by_rational_methods(&job);
    write_basis(&job, NULL);
    return applies;
}

status solve_equation(closed_forms *out, const equation *ode, const expr *known) {
    solver job = solver_new(out, ode);
    solve_homogeneous(&job, known);
    write_basis(&job, known);
    if (!equation_is_homogeneous(ode) && field_ok(ode->K)) {
        solve_forced(&job);
    }
    return field_status(ode->K);
}
