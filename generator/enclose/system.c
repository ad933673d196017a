/* Expands the equation about a frame's centre in Taylor models, to sum its series or to probe a
 * disc. */
#include "enclose/system.h"

#include "enclose/apparent.h"
#include "enclose/function.h"
#include "enclose/integer_recurrence.h"
#include "number/binding.h"
#include "number/poly_flint.h"

enum { VAGUE_BITS = 8192 }; /* that may cancel in a coefficient at the centre */

/* t^order times the equation, in which t^i * (d/dt)^i is the falling factorial of theta. */
static void expand_ordinary(local_system *out, model *p, const problem *eq, const frame *at) {
    model_space *space = &out->space;
    arb_ptr centre = pool_arb(space->memory, 1);
    spot_enclose(centre, eq->K, at->centre, space->prec);
    for (slong i = 0; i <= eq->order; i++) {
        p[i] = model_shift(space, function_model(space, eq->K, &eq->a[i], centre), eq->order - i);
    }
    if (eq->forced) {
        const model numerator = function_model(space, eq->K, &eq->right[0], centre);
        const model denominator = function_model(space, eq->K, &eq->right[1], centre);
        const model right = model_mul(space, numerator, model_inverse(space, denominator));
        out->right = POOL_NEW(space->memory, model, 1);
        *out->right = model_shift(space, right, eq->order);
    }
}

static void refuse_complex_argument(const problem *eq, const frame *at) {
    diag *log = field_log(eq->K);
    diag_fail(log, STATUS_CANNOT,
              "near %s the equation takes a root, log or inverse function of a complex value "
              "that may cross its branch cut",
              problem_place_text(eq, at->centre));
    diag_remedy(log, "write inverse functions with logs, and pin the solution down on the domain's "
                     "side of each cut");
}

void system_expand(local_system *out, const problem *eq, const frame *at) {
    model_space *space = &out->space;
    model *p = POOL_NEW(space->memory, model, eq->order + 1);
    out->left = (theta_equation){
        .order = eq->order, .falling = at->op == NULL, .p = p, .radius = space->radius};
    if (at->op == NULL) {
        expand_ordinary(out, p, eq, at);
    } else {
        arb_srcptr zero = pool_arb(space->memory, 1);
        for (slong i = 0; i <= eq->order; i++) {
            p[i] = function_model(space, eq->K, &at->op->p[i], zero);
        }
        out->right = POOL_NEW(space->memory, model, at->op->right_count);
        for (slong i = 0; i < at->op->right_count; i++) {
            out->right[i] = function_model(space, eq->K, &at->op->right[i].factor, zero);
        }
    }
    const bool is_irregular = at->op != NULL && at->op->kind == POINT_IRREGULAR;
    if (!is_irregular && !field_is_bound(eq->K) && acb_rel_accuracy_bits(p[eq->order].c) < 48) {
        model_complain(space, MODEL_VAGUE);
    }
    if (space->trouble == MODEL_NOT_REAL) {
        refuse_complex_argument(eq, at);
    }
}

static void clear_polynomial(void *element) {
    fmpq_poly_clear(element);
}

static void find_rational(local_system *out, const problem *eq, const frame *at) {
    pool *memory = out->space.memory;
    fmpq_poly_struct *p = pool_own(memory, (size_t)eq->order + 2, sizeof *p, clear_polynomial);
    for (slong i = 0; i < eq->order + 2; i++) {
        fmpq_poly_init(p + i);
    }
    fmpq_poly_struct *x = p + eq->order + 1;
    bool is_short = at->op != NULL || at->centre.dyadic != NULL;
    if (at->op == NULL && is_short) {
        fmpq *centre = pool_fmpq(memory, 1);
        arf_get_fmpq(centre, at->centre.dyadic);
        fmpq_poly_set_fmpq(x, centre);
        fmpq_poly_set_coeff_si(x, 1, 1);
    }
    for (slong i = 0; i <= eq->order && is_short; i++) {
        const analytic *f = at->op != NULL ? &at->op->p[i] : &eq->a[i];
        is_short = f->is_polynomial && f->polynomial.length <= INTEGER_RECURRENCE_WIDTH_LIMIT &&
                   poly_get_fmpq_poly(p + i, f->polynomial);
        if (is_short && at->op == NULL) {
            fmpq_poly_compose(p + i, p + i, x);
            fmpq_poly_shift_left(p + i, p + i, eq->order - i);
        }
        const slong bits = _fmpz_vec_max_bits(fmpq_poly_numref(p + i), fmpq_poly_length(p + i));
        is_short = is_short &&
                   FLINT_ABS(bits) + (slong)fmpz_bits(fmpq_poly_denref(p + i)) <= out->space.prec;
    }
    out->left.rational = is_short ? p : NULL;
}

void system_prepare_sum(local_system *out, const problem *eq, const frame *at) {
    acb_ptr roots = pool_acb(out->space.memory, eq->order);
    for (slong j = 0; j < eq->order; j++) {
        if (at->op == NULL) {
            acb_set_si(roots + j, j);
        } else {
            number_enclose(roots + j, eq->K, at->monomials[j].exponent, out->space.prec);
        }
    }
    out->left.roots = roots;
    find_rational(out, eq, at);
}

bool system_start(series_start *out, local_system *system, const exact_start *exact,
                  series_ball terms) {
    model_space *space = &system->space;
    const recipe *how = exact->how;
    fmpq *lambda = pool_fmpq(space->memory, 1);
    *out = (series_start){terms, NULL, 0,
                          number_get_fmpq(lambda, exact->start.exponent) ? lambda : NULL};
    for (slong i = 0; i < how->source_count; i++) {
        if (how->sources[i].offset > ENCLOSE_TERM_LIMIT) {
            return false;
        }
        out->forcing_count = FLINT_MAX(out->forcing_count, how->sources[i].term->log_power + 1);
    }
    model *forcing = POOL_NEW(space->memory, model, out->forcing_count);
    for (slong k = 0; k < out->forcing_count; k++) {
        forcing[k] = model_si(space, 0);
    }
    for (slong i = 0; i < how->source_count; i++) {
        const model factor = system->right[how->sources[i].term - how->op->right];
        model *row = &forcing[how->sources[i].term->log_power];
        *row = model_add(space, *row, model_shift(space, factor, how->sources[i].offset));
    }
    out->forcing = forcing;
    return true;
}

/* The most by which a ratio p[i]/p[order] varies over the disc, to the power 1/(order - i). */
static void estimate_growth(mag_t out, const theta_equation *left, pool *scratch) {
    mag_zero(out);
    for (slong i = 0; i < left->order; i++) {
        mag_ptr suffix = pool_mag(scratch, left->ratios[i].length + 1);
        model_suffix_norms(suffix, left->ratios[i], left->radius);
        mag_root(suffix, suffix + 1, (ulong)(left->order - i));
        mag_max(out, out, suffix);
    }
}

static bool probe_equation(mag_t growth, problem *eq, const frame *at, const mag_t radius,
                           slong terms) {
    model_trouble trouble = MODEL_VAGUE;
    for (slong prec = 64 + 2 * terms; trouble == MODEL_VAGUE && prec <= VAGUE_BITS; prec *= 2) {
        pool scratch;
        pool_init(&scratch);
        mag_srcptr disc = frame_root_radius(&scratch, at, radius);
        local_system system = {.space = {&scratch, disc, terms + eq->order, prec, MODEL_FINE, 0}};
        system_expand(&system, eq, at);
        recurrence_divide(&system.left, &system.space);
        trouble = system.space.trouble;
        if (trouble == MODEL_FINE) {
            estimate_growth(growth, &system.left, &scratch);
        }
        problem_charge(eq, system.space.products + 500, prec);
        pool_clear(&scratch);
    }
    return trouble == MODEL_FINE;
}

bool frame_probe(mag_t growth, problem *eq, const frame *at, const mag_t radius, slong terms) {
    return apparent_probe(growth, eq, at, radius, terms) ||
           probe_equation(growth, eq, at, radius, terms);
}

bool system_is_clear(problem *eq, const frame *at, const mag_t radius) {
    mag_t wider, growth;
    mag_init(wider);
    mag_init(growth);
    mag_mul_ui(wider, radius, 3);
    mag_mul_2exp_si(wider, wider, -1);
    const bool is_clear = eq->ode->polynomials != NULL && !field_is_bound(eq->K) &&
                          probe_equation(growth, eq, at, wider, STEP_TERMS);
    mag_clear(growth);
    mag_clear(wider);
    return is_clear;
}

slong frame_growth(problem *eq, const frame *at, const mag_t radius, slong terms) {
    mag_t growth, most;
    fmpz_t whole;
    mag_init(most);
    mag_init(growth);
    fmpz_init_set_ui(whole, FRAME_UNBOUNDED);
    if (frame_probe(growth, eq, at, radius, terms)) {
        mag_set_ui(most, FRAME_UNBOUNDED / 2);
        mag_min(growth, growth, most);
        /* Rounding from just above gives any correct bound on a whole growth the same result. */
        mag_add_ui_2exp_si(growth, growth, 1, -10);
        mag_get_fmpz(whole, growth);
    }
    const slong result = fmpz_get_si(whole);
    fmpz_clear(whole);
    mag_clear(most);
    mag_clear(growth);
    return result;
}

bool frame_is_plain_at(problem *eq, spot x) {
    mag_t radius, growth;
    mag_init(radius);
    mag_init(growth);
    mag_set_ui_2exp_si(radius, 1, WORD(-4) * VAGUE_BITS);
    const frame at = frame_ordinary(eq, x);
    const bool plain = probe_equation(growth, eq, &at, radius, 4);
    mag_clear(growth);
    mag_clear(radius);
    return plain;
}
