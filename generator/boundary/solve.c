/* Shows that the conditions fix one solution, chooses the station at which to pin it down, and
 * makes computed constants of the weights there that are not known. All of that is done in a field
 * of its own, which the constants go on using. */
#include "boundary/system.h"

#include "enclose/ball.h"
#include "ode/wording.h"

enum {
    FIRST_BITS = 192,
    SINGULAR_BITS = 512, /* spent on a determinant, beyond what the solutions' growth may cancel */
    GUARD_BITS = 32,
    LEVEL_BITS = 64 /* stations whose Wronskians differ by fewer are equally good to start from */
};

typedef struct {
    boundary_system *system;
    carried_weights carried; /* if it has a view, that is `system` */
    acb_ptr own_weights;     /* then, those from which `weights` are carried */
    acb_ptr weights;         /* all of them, from the latest solution in balls */
    slong bits;              /* that it was asked for */
    parity symmetry;
} solver;

/* The real or imaginary part of one weight, times a whole number. */
typedef struct {
    computed_constant constant;
    solver *from;
    slong index;
    slong factorial; /* whose factorial is that number */
    bool is_imaginary;
} weight_part;

/* The bits after which a weight is taken for 0: more than the growth or decay of the solutions
 * could cancel. */
static slong bits_for_zero(const boundary_system *system) {
    const slong rise = system->stations[system->station_count - 1].level;
    return SINGULAR_BITS + system->order * system->growth + FLINT_ABS(rise);
}

static void solve_again(solver *own) {
    if (own->carried.view == NULL) {
        match_solve(own->weights, own->system, own->bits);
        return;
    }
    match_solve(own->own_weights, own->carried.from, own->bits);
    carry_enclose(own->weights, own->carried, own->own_weights, own->bits + GUARD_BITS);
}

/* Raises the precision by what the weight lacks. One that is 0 never gains any, so that stops. */
static void refine(solver *own, slong index, slong prec) {
    acb_srcptr weight = own->weights + index;
    const slong most = prec + bits_for_zero(own->system);
    for (slong had = acb_rel_accuracy_bits(weight);
         had < prec && own->bits < (had > 0 ? 4 * most : most) && field_ok(own->system->K);
         had = acb_rel_accuracy_bits(weight)) {
        const slong lack = had > 0 ? prec - had + GUARD_BITS : most - own->bits;
        own->bits += FLINT_MAX(lack, own->bits / 2);
        solve_again(own);
    }
}

/* The remedies of enclose/ move the solution's point or its domain, which would not help here. */
static status explain_failure(diag *log, bool is_refining) {
    if (log->status == STATUS_CANNOT) {
        const char *cause = log->failure.cause;
        diag_forgive(log);
        diag_fail(log, STATUS_CANNOT,
                  "the solutions cannot be followed from one condition to the next: %s", cause);
        if (is_refining) {
            return diag_remedy(log, "ask for fewer digits, or put the conditions at finite points "
                                    "that are near together");
        }
        diag_remedy(log, "move the conditions nearer together; for one that stands for a limit, "
                         "write infinity");
    }
    return log->status;
}

static void enclose_part(arb_t out, void *context, diag *log, slong prec) {
    const weight_part *own = context;
    field *K = own->from->system->K;
    const slong bits = own->from->bits;
    field_log(K)->where = log->where;
    refine(own->from, own->index, prec);
    acb_srcptr weight = own->from->weights + own->index;
    arb_fac_ui(out, (ulong)own->factorial, prec + GUARD_BITS);
    arb_mul(out, out, own->is_imaginary ? acb_imagref(weight) : acb_realref(weight),
            prec + GUARD_BITS);
    if (explain_failure(field_log(K), true) != STATUS_OK) {
        diag_take(log, field_log(K));
        diag_forgive(field_log(K));
        own->from->bits = bits;
        arb_indeterminate(out);
    }
}

static status check_counts(const boundary_system *system) {
    diag *log = field_log(system->K);
    const slong excess = system_free_count(system) - system->match_count * system->order;
    if (excess > 0) {
        diag_fail(log, STATUS_BAD_INPUT,
                  "the conditions are too few to fix one solution: %ld constant%s free",
                  (long)excess, excess == 1 ? " is" : "s are");
        diag_remedy(log, "add %ld more; a limit or a bound that every solution has does not count",
                    (long)excess);
    } else if (excess < 0 && !system->problem->is_consistent) {
        diag_fail(
            log, STATUS_BAD_INPUT,
            "%s ask for %ld more than it takes to fix a solution, and it cannot be shown that "
            "one meets them all",
            system_list(system, NULL), (long)-excess);
        diag_remedy(log, EIGENVALUE_REMEDY);
    }
    return log->status;
}

static status check_not_zero(const boundary_system *system) {
    bool is_zero = equation_is_homogeneous(system->problem->ode);
    for (slong u = 0; u < system->rows.width && is_zero; u++) {
        const exact_row row = system->rows.solved[u];
        is_zero =
            row.c == NULL || number_test_zero(system->K, row.c[system->rows.width]) == TRUTH_YES;
    }
    if (is_zero) {
        diag *log = field_log(system->K);
        diag_fail(log, STATUS_BAD_INPUT,
                  "the solution that is 0 everywhere meets these conditions");
        diag_remedy(log, "give a value that is not 0; if they only hold at special values of a "
                         "constant, add such a value as a further condition, and name the constant "
                         "in `eigenvalue`");
    }
    return field_status(system->K);
}

static status check_real(const boundary_problem *problem) {
    field *K = problem->ode->K;
    for (slong i = 0; i < problem->count && !problem->is_complex; i++) {
        const condition *own = &problem->conditions[i];
        bool is_real = own->value == NULL || number_is_real(K, own->value);
        for (slong j = 0; j < own->count; j++) {
            is_real = is_real && number_is_real(K, own->terms[j].factor);
        }
        if (!is_real) {
            diag_fail(field_log(K), STATUS_BAD_INPUT, "the condition \"%s\" is not real",
                      own->text);
            diag_remedy(field_log(K), "for a complex solution, add type = \"complex double\"");
        }
    }
    return field_status(K);
}

const boundary_system *system_open_checked(const boundary_problem *problem) {
    const boundary_system *system =
        check_real(problem) == STATUS_OK ? system_open_rows(problem, false) : NULL;
    return system != NULL && check_counts(system) == STATUS_OK &&
                   check_not_zero(system) == STATUS_OK
               ? system
               : NULL;
}

/* The first solution in balls, which shows that there is only one. */
static status solve_once(solver *own) {
    boundary_system *system = own->system;
    own->weights = pool_acb(field_pool(system->K), system->rows.width);
    own->bits = FIRST_BITS;
    while (system_free_count(system) > 0 && !match_solve(own->weights, system, own->bits) &&
           field_ok(system->K)) {
        if (own->bits >= SINGULAR_BITS + system->order * system->growth) {
            diag *log = field_log(system->K);
            diag_fail(log, STATUS_CANNOT,
                      "%s may have no solution, or many: their determinant cannot be told from 0",
                      system_list(system, NULL));
            return diag_remedy(log, EIGENVALUE_REMEDY);
        }
        own->bits *= 2;
    }
    return explain_failure(field_log(system->K), false);
}

/* The weights at 0 that the symmetry excludes. */
static void apply_symmetry(solver *own) {
    const boundary_system *system = own->system;
    field *K = system->K;
    own->symmetry = mirror_parity(system);
    const station *centre = stations_find(system, (location){number_si(K, 0), 0});
    for (slong i = 0; i < system->order && own->symmetry != PARITY_NONE; i++) {
        slong power = 0;
        if (number_get_si(&power, formal_monomial(&centre->formal, i)->exponent) &&
            (power % 2 == 0) == (own->symmetry == PARITY_ODD)) {
            centre->known[i] = number_si(K, 0);
        }
    }
}

/* What speaks for pinning the solution down at a station, the weightiest first. */
enum {
    MERIT_FITS,
    MERIT_CLEAR,
    MERIT_EXACT,
    MERIT_CENTRE,
    MERIT_LEVEL,
    MERIT_INSIDE,
    MERIT_SINGULAR,
    MERIT_KNOWN,
    MERIT_COUNT
};

/* A computed weight that may be 0 is slow to work with, and cannot start a series. */
enum { UNCLEAR, CLEAR_AT_START, CLEAR };

static slong clarity_of(const solver *own, const station *at) {
    bool has_start = false;
    for (slong i = 0; i < own->system->order; i++) {
        if (at->known[i] == NULL && acb_contains_zero(own->weights + at->first + i)) {
            return has_start && at->is_smooth ? CLEAR_AT_START : UNCLEAR;
        }
        has_start = has_start || at->known[i] == NULL || !number_is_plainly_zero(at->known[i]);
    }
    return CLEAR;
}

static void weigh(slong merits[MERIT_COUNT], const solver *own, const station *at) {
    const boundary_system *system = own->system;
    field *K = system->K;
    const number *x = at->at.point, *const *ends = system->problem->ends;
    bool is_real = true;
    slong known = 0, top = 0;
    for (slong i = 0; i < system->order; i++) {
        known += at->known[i] != NULL;
        is_real =
            is_real && number_test_real(K, formal_monomial(&at->formal, i)->exponent) == TRUTH_YES;
    }
    for (slong i = 0; i < system->station_count; i++) {
        top = FLINT_MAX(top, system->stations[i].level);
    }
    merits[MERIT_EXACT] = known == system->order;
    merits[MERIT_FITS] =
        !formal_is_asymptotic(&at->formal) && at->formal.op.root == 1 &&
        (merits[MERIT_EXACT] || (x != NULL && (is_real || system->problem->is_complex)));
    merits[MERIT_CLEAR] = clarity_of(own, at);
    merits[MERIT_CENTRE] = own->symmetry != PARITY_NONE && x != NULL && number_is_zero(K, x);
    merits[MERIT_LEVEL] = (at->level - top) / LEVEL_BITS;
    merits[MERIT_INSIDE] = x != NULL && (ends[0] == NULL || number_order(K, x, ends[0]) >= 0) &&
                           (ends[1] == NULL || number_order(K, x, ends[1]) <= 0);
    merits[MERIT_SINGULAR] = x != NULL && !at->is_smooth;
    merits[MERIT_KNOWN] = known;
}

static const station *choose_station(bool *is_clear, const solver *own) {
    const station *chosen = NULL;
    slong best[MERIT_COUNT] = {0};
    for (slong i = 0; i < own->system->station_count; i++) {
        slong merits[MERIT_COUNT];
        weigh(merits, own, &own->system->stations[i]);
        int k = 0;
        while (k + 1 < MERIT_COUNT && merits[k] == best[k]) {
            k++;
        }
        if (chosen == NULL || merits[k] > best[k]) {
            chosen = &own->system->stations[i];
            for (k = 0; k < MERIT_COUNT; k++) {
                best[k] = merits[k];
            }
        }
    }
    *is_clear = best[MERIT_CLEAR] == CLEAR;
    return chosen;
}

/* From here on the solver is that of the other equation. */
static void carry_over(solver *own) {
    const carried_weights carried = carry_open(own->system);
    boundary_system *view = own->system = carried.view;
    own->carried = carried;
    own->own_weights = own->weights;
    own->weights = pool_acb(field_pool(view->K), view->station_count * view->order);
    carry_enclose(own->weights, own->carried, own->own_weights, own->bits + GUARD_BITS);
}

/* Only weights that are known can pin a solution down by an asymptotic expansion. */
static status check_carried(const boundary_problem *problem, const station *chosen) {
    bool fits = chosen != NULL;
    for (slong i = 0; fits && i < problem->other->order; i++) {
        fits = chosen->known[i] != NULL || !formal_is_asymptotic(&chosen->formal);
    }
    if (!fits) {
        diag_fail(field_log(problem->ode->K), STATUS_CANNOT,
                  "%s cannot be expanded at any point that the conditions name",
                  problem->other->written.unknown);
    }
    return field_status(problem->ode->K);
}

/* NULL after a failure. */
static const station *solve(solver *own, const boundary_problem *problem) {
    const station *chosen = NULL;
    bool is_clear = false;
    for (int has_spare = 0; has_spare < 2 && !is_clear; has_spare++) {
        *own = (solver){.system = system_open(problem, has_spare)};
        if (own->system == NULL || check_counts(own->system) != STATUS_OK ||
            check_not_zero(own->system) != STATUS_OK || solve_once(own) != STATUS_OK) {
            return NULL;
        }
        apply_symmetry(own);
        if (problem->other != NULL) {
            carry_over(own);
        }
        chosen = choose_station(&is_clear, own);
    }
    if (problem->other != NULL) {
        check_carried(problem, chosen);
    }
    return field_ok(problem->ode->K) ? chosen : NULL;
}

/* At a smooth station it is a derivative, and is printed as one. */
static const number *computed_part(field *K, solver *own, const station *at, slong i,
                                   bool is_imaginary) {
    const equation *ode = own->system->problem->ode;
    pool *memory = field_pool(ode->K);
    const char *name = at->is_smooth
                           ? pool_format(memory, "%s(%s)",
                                         wording_expr(ode, expr_unknown(ode->K, i), NOTATION_PLAIN),
                                         wording_point(&at->formal.op, NOTATION_PLAIN))
                           : pool_format(memory, "weight%ld", (long)i + 1);
    if (own->system->problem->is_complex) {
        name = pool_format(memory, "%s(%s)", is_imaginary ? "im" : "re", name);
    }
    weight_part *part = POOL_NEW(memory, weight_part, 1);
    *part = (weight_part){
        {name, enclose_part, part}, own, at->first + i, at->is_smooth ? i : 0, is_imaginary};
    const number *value = number_computed(K, &part->constant);
    for (slong k = 2; k <= part->factorial; k++) {
        value = number_div_si(K, value, k);
    }
    return value;
}

static const number *computed_weight(field *K, solver *own, const station *at, slong i) {
    const number *real = computed_part(K, own, at, i, false);
    arb_srcptr imaginary = acb_imagref(own->weights + at->first + i);
    if (!own->system->problem->is_complex || arb_is_zero(imaginary)) {
        return real;
    }
    return number_add(K, real, number_mul(K, number_i(K), computed_part(K, own, at, i, true)));
}

/* The station's known weights, in K; NULL if there are none. */
static const number **import_weights(field *K, const boundary_system *system, const station *at) {
    const number **weights = number_vector(K, system->order);
    bool has_any = false;
    for (slong i = 0; i < system->order; i++) {
        weights[i] = at->known[i] != NULL ? number_import(K, system->K, at->known[i]) : NULL;
        has_any = has_any || weights[i] != NULL;
    }
    return has_any ? weights : NULL;
}

static void fill_pin(conditions *pin, field *K, solver *own, const station *chosen) {
    const boundary_system *system = own->system;
    known_weights *places = POOL_NEW(field_pool(K), known_weights, system->station_count);
    pin->known = (known_list){places, 0};
    for (const station *at = system->stations; at < system->stations + system->station_count;
         at++) {
        const number *point =
            at->at.point != NULL ? number_import(K, system->K, at->at.point) : NULL;
        const number **weights = import_weights(K, system, at);
        if (at == chosen) {
            weights =
                weights != NULL ? weights : POOL_NEW(field_pool(K), const number *, system->order);
            for (slong i = 0; i < system->order; i++) {
                weights[i] = weights[i] != NULL ? weights[i] : computed_weight(K, own, at, i);
            }
            pin->point = point;
            pin->direction = at->formal.op.direction;
            pin->weights = weights;
        } else if (weights != NULL) {
            places[pin->known.count++] = (known_weights){point, at->formal.op.direction, weights};
        }
    }
}

status boundary_solve(conditions *pin, const boundary_problem *problem) {
    field *K = problem->ode->K;
    if (check_real(problem) != STATUS_OK) {
        return field_status(K);
    }
    pool *memory = pool_child(field_pool(K));
    diag *log = diag_new(memory);
    log->where = field_log(K)->where;
    solver *own = POOL_NEW(memory, solver, 1);
    const station *chosen =
        solve(own, boundary_import(field_new(memory, log, &PLAIN_PRINTER), problem));
    if (chosen != NULL) {
        fill_pin(pin, K, own, chosen);
    }
    diag_take(field_log(K), log);
    return field_status(K);
}
