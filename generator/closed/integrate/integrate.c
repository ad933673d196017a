/* Chooses a method for each term: reduction, a substitution, lowering powers of sine and cosine,
 * complex exponentials, or parts. */
#include "closed/integrate/integrate.h"

#include "closed/form/simplify.h"
#include "closed/integrate/gaussian.h"
#include "closed/integrate/hermite.h"
#include "closed/integrate/radical.h"

/* Past these, what is left stays an integral. */
enum { INTEGRATION_STEP_LIMIT = 400, SUBSTITUTION_DEPTH_LIMIT = 2, CANDIDATE_LIMIT = 8 };
enum { WEIGHED_POWER_LIMIT = 32 };

typedef struct {
    field *K;
    slong steps;
    slong depth; /* of substitutions */
} integrator;

static antiderivative integrate_sum(integrator *job, form f);

static antiderivative sum_of(field *K, antiderivative a, antiderivative b) {
    return (antiderivative){form_add(K, a.done, b.done), form_add(K, a.rest, b.rest)};
}

/* How far a single term is from being reduced: the sizes of its powers, added up. */
static slong weight_of(field *K, form f) {
    if (f.count == 0) {
        return 0;
    }
    form_term term = f.terms[0];
    for (slong j = 0; j < term.atom_count; j++) {
        const number *power = term.atoms[j].power;
        slong top = 0, bottom = 1;
        ratfun base;
        if (term.atoms[j].kind == ATOM_BASE && form_get_ratfun(&base, K, term.atoms[j].inner) &&
            number_get_si(&top, number_numerator(K, power)) &&
            number_get_si(&bottom, number_denominator(K, power)) &&
            FLINT_ABS(top / bottom) <= WEIGHED_POWER_LIMIT) {
            const slong ceiling = top > 0 ? (top + bottom - 1) / bottom : top / bottom;
            term.factor = ratfun_mul(K, term.factor, ratfun_pow(K, base, ceiling));
        }
    }
    return term.factor.top.length + term.factor.bottom.length;
}

/* A multiple of p^(k + 1/2), for a quadratic p, or a linear one beside an exponential, as a
 * multiple of sqrt(p). Only from that power does reduction leave simple fractions over sqrt(p).
 * False if the term is no such thing, or is so already. */
static bool over_square_root(form_term *out, field *K, const form_term *term) {
    const number *half = number_ratio(K, 1, 2);
    ratfun p;
    slong k = 0;
    if (term->atom_count != 1 || term->atoms[0].kind != ATOM_BASE ||
        !form_get_ratfun(&p, K, term->atoms[0].inner) ||
        poly_degree(p.top) != (term->exponent.count > 0 ? 1 : 2) ||
        !number_get_si(&k, number_sub(K, term->atoms[0].power, half)) || k == 0 ||
        FLINT_ABS(k) > WEIGHED_POWER_LIMIT) {
        return false;
    }
    form_atom *root = POOL_NEW(field_pool(K), form_atom, 1);
    *root = term->atoms[0];
    root->power = half;
    *out = *term;
    out->factor = ratfun_mul(K, term->factor, ratfun_pow(K, p, k));
    out->atoms = root;
    return true;
}

static antiderivative reduce_and_finish(field *K, const form_term *term, ratfun log_derivative) {
    if (form_get_ratfun(NULL, K, (form){term, 1})) {
        return integrate_rational(K, term->factor);
    }
    const antiderivative reduced = integrate_reduce(K, term, log_derivative);
    form rest = {0};
    const bool was_ok = field_ok(K);
    const bool finished =
        reduced.rest.count > 0 && (integrate_radical(&rest, K, reduced.rest.terms) ||
                                   integrate_gaussian(&rest, K, reduced.rest.terms));
    if (field_recover(K, was_ok) && finished) {
        return (antiderivative){.done = form_add(K, reduced.done, rest)};
    }
    form_term lifted;
    if (reduced.rest.count > 0 && over_square_root(&lifted, K, term) &&
        form_get_ratfun(&log_derivative, K, form_log_derivative(K, &lifted))) {
        const antiderivative again = reduce_and_finish(K, &lifted, log_derivative);
        if (again.rest.count == 0) {
            return again;
        }
    }
    const form whole = {term, 1};
    return weight_of(K, reduced.rest) < weight_of(K, whole) ? reduced
                                                            : (antiderivative){.rest = whole};
}

/* Integrates f, a function of u, and puts the tree u back; false unless that is done in full. */
static bool finish_in(form *out, integrator *job, const expr *f, const expr *u) {
    field *K = job->K;
    job->depth++;
    const antiderivative found = integrate_sum(job, form_read(K, f));
    job->depth--;
    const expr *done = found.rest.count == 0 ? form_write(K, found.done) : NULL;
    if (done != NULL) {
        *out = form_read(K, expr_substitute(K, done, u));
    }
    return done != NULL;
}

/* `e` as a tree in u, or NULL. When u is a sine or a cosine, even powers of the other one count. */
static const expr *in_terms_of(field *K, const expr *e, const expr *u) {
    if (!e->has_variable || expr_same(K, e, u)) {
        return e->has_variable ? expr_variable(K) : e;
    }
    if (e->kind == EXPR_VARIABLE || e->kind == EXPR_INTEGRAL) {
        return NULL;
    }
    slong n = 0;
    if (e->kind == EXPR_POW && e->right->kind == EXPR_NUMBER &&
        number_get_si(&n, e->right->value) && n % 2 == 0 && u->kind == EXPR_CALL &&
        (u->function == FUNCTION_SIN || u->function == FUNCTION_COS)) {
        const function other = u->function == FUNCTION_SIN ? FUNCTION_COS : FUNCTION_SIN;
        if (expr_same(K, e->left, expr_call(K, other, u->left))) {
            const expr *square = expr_sub(K, expr_si(K, 1), expr_pow_si(K, expr_variable(K), 2));
            return expr_pow_si(K, square, n / 2);
        }
    }
    const expr *left = in_terms_of(K, e->left, u);
    const expr *right = e->right != NULL ? in_terms_of(K, e->right, u) : NULL;
    return left == NULL || (e->right != NULL && right == NULL) ? NULL
                                                               : expr_rebuild(K, e, left, right);
}

/* The functions and sums inside a form, with a cosine for each sine and a sine for each cosine. */
typedef struct {
    form_atom items[CANDIDATE_LIMIT];
    slong count;
} substitution_list;

static void add_candidate(substitution_list *found, field *K, form_atom atom) {
    for (slong i = 0; i < found->count; i++) {
        if (form_same_atom(K, &found->items[i], &atom)) {
            return;
        }
    }
    if (found->count < CANDIDATE_LIMIT) {
        atom.power = number_si(K, 1);
        found->items[found->count++] = atom;
    }
}

static void collect(substitution_list *found, field *K, form f) {
    for (slong i = 0; i < f.count; i++) {
        collect(found, K, f.terms[i].exponent);
        for (slong j = 0; j < f.terms[i].atom_count; j++) {
            form_atom atom = f.terms[i].atoms[j];
            if (atom.kind == ATOM_CALL || (atom.kind == ATOM_BASE && atom.inner.count > 1)) {
                add_candidate(found, K, atom);
            }
            if (form_is_sinusoid(&atom)) {
                atom.function = atom.function == FUNCTION_SIN ? FUNCTION_COS : FUNCTION_SIN;
                add_candidate(found, K, atom);
            }
            collect(found, K, atom.inner);
        }
    }
}

/* Looks for f = g(u)*u', and keeps the shortest result. */
static bool by_substitution(form *out, integrator *job, form f, atom_kind kind) {
    field *K = job->K;
    substitution_list found = {.count = 0};
    if (job->depth < SUBSTITUTION_DEPTH_LIMIT) {
        collect(&found, K, f);
    }
    slong shortest = WORD_MAX;
    for (slong i = 0; i < found.count; i++) {
        const form_atom *atom = &found.items[i];
        const form u = kind == ATOM_BASE ? atom->inner : form_of_atom(K, *atom);
        const form slope = atom->kind == kind ? form_derivative(K, u) : (form){0};
        if (slope.count == 0 || slope.count != f.count) {
            continue;
        }
        const expr *tree = form_write(K, u);
        const expr *g = in_terms_of(K, form_write(K, form_div(K, f, slope)), tree);
        form done;
        if (g != NULL && finish_in(&done, job, g, tree) && form_write(K, done)->size < shortest) {
            shortest = form_write(K, done)->size;
            *out = done;
        }
    }
    return shortest < WORD_MAX;
}

static bool by_real_exponential(form *out, integrator *job, form term) {
    field *K = job->K;
    const number *rate =
        job->depth < SUBSTITUTION_DEPTH_LIMIT ? simplify_inner_rate(K, term) : NULL;
    if (rate == NULL) {
        return false;
    }
    const expr *f = simplify_in_exponential(K, form_write(K, term), rate);
    return finish_in(out, job, expr_div(K, f, expr_mul(K, expr_number(K, rate), expr_variable(K))),
                     simplify_exponential(K, rate));
}

/* Expands multiple angles first, as sin(2*x)*exp(sin(x)) needs. */
static bool by_one_angle(antiderivative *out, integrator *job, form term) {
    substitution_list found = {.count = 0};
    collect(&found, job->K, term);
    for (slong i = 0; i < found.count; i++) {
        const form plain = form_is_sinusoid(&found.items[i])
                               ? simplify_multiple_angles(job->K, term, found.items[i].inner)
                               : term;
        if (!form_same(job->K, plain, term)) {
            *out = integrate_sum(job, plain);
            return out->rest.count == 0;
        }
    }
    return false;
}

/* For c*angle'*u^m*v^n, where u and v are the angle's sine and cosine in either order, m is below
 * -1 and n is not odd (then u is the better variable):
 *
 *     (u^(m+1)*v^(n+1))' = sign*angle'*((m + 1)*u^m*v^n - (m + n + 2)*u^(m+2)*v^n). */
static bool by_raising_power(antiderivative *out, integrator *job, const form_term *term) {
    field *K = job->K;
    const form_atom *low = NULL;
    const number *total = number_si(K, 2);
    slong m = 0;
    for (slong j = 0; j < term->atom_count; j++) {
        const form_atom *atom = &term->atoms[j];
        if (!form_is_sinusoid(atom) || !form_same(K, atom->inner, term->atoms[0].inner)) {
            return false;
        }
        total = number_add(K, total, atom->power);
        low = number_get_si(&m, atom->power) && m < -1 ? atom : low;
    }
    if (low == NULL || term->exponent.count > 0 ||
        (number_get_si(&m, number_sub(K, total, low->power)) && m % 2 != 0)) {
        return false;
    }
    const form rate = form_derivative(K, low->inner), whole = {term, 1};
    if (form_constant(K, form_div(K, form_ratfun(K, term->factor), rate)) == NULL) {
        return false;
    }
    const bool sine = low->function == FUNCTION_SIN;
    const form u = form_call(K, low->function, low->inner);
    const form v = form_call(K, sine ? FUNCTION_COS : FUNCTION_SIN, low->inner);
    const form raised =
        form_scale(K, form_mul(K, whole, u), number_inv(K, number_add_si(K, low->power, 1)));
    const form done =
        form_scale(K, form_div(K, form_mul(K, raised, v), rate), number_si(K, sine ? 1 : -1));
    *out = integrate_sum(job, form_scale(K, form_mul(K, raised, u), total));
    out->done = form_add(K, done, out->done);
    return true;
}

/* The term is easy*hard, where hard has the natural powers of logs, inverse functions and
 * integrals, those of Gaussians too. */
static bool by_parts(antiderivative *out, integrator *job, const form_term *term) {
    field *K = job->K;
    form_term easy = *term;
    form hard = form_number(K, number_si(K, 1)), moved = hard;
    for (slong j = term->atom_count - 1; j >= 0; j--) {
        const form_atom *atom = &term->atoms[j];
        slong n = 0;
        if (atom->kind != ATOM_BASE && !form_is_sinusoid(atom) && number_get_si(&n, atom->power) &&
            n > 0) {
            hard = form_mul(K, hard, form_of_atom(K, *atom));
            easy = form_term_without(K, easy, j);
            moved = form_mul(K, moved, form_pow(K, gaussian_cofactor(K, atom), atom->power));
        }
    }
    if (easy.atom_count == term->atom_count || moved.count != 1) {
        return false;
    }
    hard = form_mul(K, hard, moved);
    easy = form_div(K, (form){&easy, 1}, moved).terms[0];
    ratfun log_derivative;
    if (!form_get_ratfun(&log_derivative, K, form_log_derivative(K, &easy))) {
        return false;
    }
    const antiderivative first = integrate_reduce(K, &easy, log_derivative);
    if (first.done.count == 0) {
        return false;
    }
    const form next = form_sub(K, form_mul(K, first.rest, hard),
                               form_mul(K, first.done, form_derivative(K, hard)));
    *out = integrate_sum(job, next);
    out->done = form_add(K, form_mul(K, first.done, hard), out->done);
    return true;
}

/* How the term's sines and cosines occur. */
typedef enum { SINUSOIDS_NONE, SINUSOIDS_NATURAL, SINUSOIDS_OTHER } sinusoid_use;

static sinusoid_use sinusoids_in(const form_term *term) {
    sinusoid_use use = SINUSOIDS_NONE;
    for (slong j = 0; j < term->atom_count; j++) {
        slong n = 0;
        if (form_is_sinusoid(&term->atoms[j])) {
            if (!number_get_si(&n, term->atoms[j].power) || n < 0) {
                return SINUSOIDS_OTHER;
            }
            use = SINUSOIDS_NATURAL;
        }
    }
    return use;
}

static bool by_exponentials(antiderivative *out, integrator *job, form term) {
    field *K = job->K;
    const antiderivative found = integrate_sum(job, form_exponential(K, term));
    *out = (antiderivative){form_real(K, found.done), form_real(K, found.rest)};
    return found.done.count > 0;
}

static antiderivative integrate_term(integrator *job, const form_term *term) {
    field *K = job->K;
    const form whole = {term, 1};
    antiderivative found = {.rest = {0}};
    ratfun log_derivative;
    if (++job->steps > INTEGRATION_STEP_LIMIT) {
        return (antiderivative){.rest = whole};
    }
    if (form_get_ratfun(&log_derivative, K, form_log_derivative(K, term))) {
        return reduce_and_finish(K, term, log_derivative);
    }
    const sinusoid_use sinusoids = sinusoids_in(term);
    if (sinusoids == SINUSOIDS_OTHER && by_raising_power(&found, job, term)) {
        return found;
    }
    if (by_substitution(&found.done, job, whole, ATOM_CALL) ||
        by_real_exponential(&found.done, job, whole) ||
        by_substitution(&found.done, job, whole, ATOM_BASE)) {
        return found;
    }
    const bool progressed = sinusoids == SINUSOIDS_NATURAL ? by_exponentials(&found, job, whole)
                                                           : by_parts(&found, job, term);
    return progressed || by_one_angle(&found, job, whole) ? found : (antiderivative){.rest = whole};
}

static antiderivative integrate_sum(integrator *job, form f) {
    antiderivative sum = {.rest = {0}};
    if (f.count > 1 && by_substitution(&sum.done, job, f, ATOM_BASE)) {
        return sum;
    }
    for (slong i = 0; i < f.count && field_ok(job->K); i++) {
        sum = sum_of(job->K, sum, integrate_term(job, &f.terms[i]));
    }
    return sum;
}

static form with_unit_outside(field *K, form f) {
    const number *unit = form_unit(K, f);
    return form_scale(K, form_integral(K, form_scale(K, f, number_inv(K, unit))), unit);
}

form integrate_unevaluated(field *K, form f) {
    ratfun whole, re, im;
    if (!form_get_ratfun(&whole, K, f) || !scalar_parts_of_ratfun(&re, &im, K, whole)) {
        return with_unit_outside(K, f);
    }
    return form_add(K, with_unit_outside(K, form_ratfun(K, re)),
                    form_scale(K, with_unit_outside(K, form_ratfun(K, im)), number_i(K)));
}

/* Whether f(1/1024) is negative. One point proves nothing, so use this only to choose between two
 * correct forms. */
static bool starts_negative(field *K, form f) {
    const bool was_ok = field_ok(K);
    const size_t mark = field_mark(K);
    const number *value = expr_evaluate(K, form_write(K, f), number_ratio(K, 1, 1024));
    const bool negative = scalar_is_negative(K, value);
    field_release(K, mark, NULL, 0);
    return field_recover(K, was_ok) && negative;
}

/* A substitution can leave a term c*log(u) with a negative u. c*log(-u) differs by a constant. */
static form with_real_logs(field *K, form f) {
    form sum = {0};
    for (slong i = 0; i < f.count; i++) {
        const form_term *term = &f.terms[i];
        const number *c = form_log_coefficient(K, term);
        form part = {term, 1};
        if (c != NULL && !form_get_ratfun(NULL, K, term->atoms[0].inner) &&
            starts_negative(K, term->atoms[0].inner)) {
            const form negated = form_sub(K, (form){0}, term->atoms[0].inner);
            part = form_scale(K, form_call(K, FUNCTION_LOG, negated), c);
        }
        sum = form_add(K, sum, part);
    }
    return sum;
}

form integrate(field *K, form f) {
    const bool was_ok = field_ok(K);
    antiderivative found = integrate_sum(&(integrator){.K = K}, f);
    found.done = with_real_logs(K, found.done);
    const form back = form_add(K, form_derivative(K, found.done), found.rest);
    const bool holds = form_is_zero(K, form_sub(K, back, f));
    if (!field_recover(K, was_ok) || !holds) {
        found = (antiderivative){.rest = f};
    }
    return form_add(K, found.done, integrate_unevaluated(K, found.rest));
}
