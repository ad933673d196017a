/* Sorts the exact rows into those at the pin, those at a second singular station, and the rest. */
#include "boundary/open.h"

#include "boundary/system.h"

static bool touches(const boundary_system *system, exact_row row, const station *at) {
    bool found = false;
    for (slong i = 0; i < system->order; i++) {
        found = found || !number_is_zero(system->K, row.c[at->first + i]);
    }
    return found;
}

static bool has_rows(const boundary_system *system, const station *at) {
    bool has = false;
    for (slong u = 0; u < system->rows.width; u++) {
        has = has ||
              (system->rows.solved[u].c != NULL && touches(system, system->rows.solved[u], at));
    }
    return has;
}

/* A pivot that is 0 for some parameters would otherwise leave a pole that the problem lacks. */
static void clear_denominators(field *K, const number **c, slong count) {
    for (slong i = 0; i < count; i++) {
        const number *below = number_denominator(K, c[i]);
        for (slong k = 0; k < count && number_has_parameters(K, below); k++) {
            c[k] = number_mul(K, c[k], below);
        }
    }
}

/* The system's rows, recombined so that as many as can be name only one station. */
typedef struct {
    exact_row *rows; /* the others come first */
    slong other_count;
    row_set local; /* in that station's weights alone */
} sorted_rows;

static void take_out(const boundary_system *system, sorted_rows *sorted, slong count, slong u) {
    field *K = system->K;
    slong pivot = sorted->other_count;
    while (pivot < count && number_is_zero(K, sorted->rows[pivot].c[u])) {
        pivot++;
    }
    if (pivot == count) {
        return;
    }
    const exact_row own = sorted->rows[pivot];
    sorted->rows[pivot] = sorted->rows[sorted->other_count];
    sorted->rows[sorted->other_count++] = own;
    for (slong i = sorted->other_count; i < count; i++) {
        const number *factor = number_div(K, sorted->rows[i].c[u], own.c[u]);
        for (slong k = 0; k <= system->rows.width; k++) {
            sorted->rows[i].c[k] =
                number_sub(K, sorted->rows[i].c[k], number_mul(K, factor, own.c[k]));
        }
    }
}

static sorted_rows sort_rows(const boundary_system *system, const station *at) {
    const slong width = system->rows.width;
    sorted_rows sorted = {POOL_NEW(field_pool(system->K), exact_row, width), 0,
                          rows_new(system->K, system->order, 0)};
    slong count = 0;
    for (slong u = 0; u < width; u++) {
        if (system->rows.solved[u].c != NULL) {
            sorted.rows[count] = rows_blank(&system->rows, -1);
            for (slong k = 0; k <= width; k++) {
                sorted.rows[count].c[k] = system->rows.solved[u].c[k];
            }
            count++;
        }
    }
    for (slong u = 0; u < width; u++) {
        if (u < at->first || u >= at->first + system->order) {
            take_out(system, &sorted, count, u);
        }
    }
    for (slong i = sorted.other_count; i < count; i++) {
        const exact_row own = rows_blank(&sorted.local, -1);
        for (slong k = 0; k <= system->order; k++) {
            own.c[k] = sorted.rows[i].c[k < system->order ? at->first + k : width];
        }
        rows_add(&sorted.local, own);
    }
    return sorted;
}

/* The solution of the rows in which this free weight is 1 and the others 0, without their constant
 * terms; or for the index past the weights, with those. */
static const number **column_of(const row_set *rows, slong free) {
    const number **c = number_vector(rows->K, rows->width);
    for (slong u = 0; u < rows->width; u++) {
        c[u] = rows->solved[u].c != NULL ? number_neg(rows->K, rows->solved[u].c[free])
                                         : number_si(rows->K, u == free);
    }
    if (free < rows->width) {
        clear_denominators(rows->K, c, rows->width);
    }
    return c;
}

/* Those of two conjugate weights are replaced by their real and imaginary parts. */
static const number **real_column(const row_set *rows, const formal_basis *formal, slong free) {
    field *K = rows->K;
    const number **c = column_of(rows, free);
    const slong twin = formal_conjugate(formal, free);
    if (twin >= 0 && twin != free && rows->solved[twin].c == NULL) {
        const number **other = column_of(rows, twin);
        for (slong u = 0; u < rows->width; u++) {
            c[u] = twin > free ? number_add(K, c[u], other[u])
                               : number_mul(K, number_i(K), number_sub(K, c[u], other[u]));
        }
    }
    return c;
}

static solution_space space_of(const station *at, const row_set *rows) {
    solution_space space = {
        &at->formal, POOL_NEW(field_pool(rows->K), const number *const *, rows->width + 1), 1};
    space.columns[0] = column_of(rows, rows->width);
    for (slong u = 0; u < rows->width; u++) {
        if (rows->solved[u].c == NULL) {
            space.columns[space.count++] = real_column(rows, &at->formal, u);
        }
    }
    return space;
}

/* The parts of `count` columns from `first` on; `columns` gets the column of each. */
static local_solution *joined(slong **columns, const solution_space *space, slong first,
                              slong count) {
    const formal_basis *formal = space->formal;
    pool *memory = field_pool(formal->op.ode->K);
    local_solution *y = POOL_NEW(memory, local_solution, 1);
    y->formal = formal_is_asymptotic(formal) ? formal : NULL;
    y->basis = y->formal != NULL ? (local_basis){.op = formal->op} : formal->blocks->basis;
    y->weights = space->columns[first];
    recipe *parts = NULL;
    slong *lengths = NULL, length_count = 0, column_count = 0;
    for (slong column = first; column < first + count; column++) {
        const recipe *own = NULL;
        const slong own_count = formal_recipes(&own, formal, space->columns[column], column == 0);
        for (slong i = 0; i < own_count; i++) {
            *POOL_APPEND(memory, parts, y->part_count) = own[i];
            *POOL_APPEND(memory, lengths, length_count) = series_finite_length(&own[i]);
            *POOL_APPEND(memory, *columns, column_count) = column;
        }
    }
    y->parts = parts;
    y->finite_lengths = lengths;
    y->analytic = y->formal == NULL && series_are_analytic(parts, y->part_count) &&
                  operator_is_single_valued(&formal->op);
    return y;
}

const local_solution *space_solution(const solution_space *space, slong column) {
    slong *columns = NULL;
    return joined(&columns, space, column, 1);
}

/* The higher, the better a place to pin the solution down. It starts where the conditions leave
 * least open, and best where they have no constant term: from there it can only grow. */
static slong merit_of(const boundary_system *system, const station *at) {
    const sorted_rows sorted = sort_rows(system, at);
    const solution_space space = space_of(at, &sorted.local);
    bool is_homogeneous = true;
    for (slong i = 0; i < system->order; i++) {
        is_homogeneous = is_homogeneous && number_is_plainly_zero(space.columns[0][i]);
    }
    const slong kind = at->at.point == NULL ? 2 : !at->is_smooth;
    const slong known = system->order + 1 - space.count;
    return has_rows(system, at) ? (kind * (system->order + 1) + known) * 2 + is_homogeneous : -1;
}

static const station *choose_pin(const boundary_system *system) {
    const station *chosen = NULL;
    slong best = 0;
    for (const station *at = system->stations; at < system->stations + system->station_count;
         at++) {
        const slong merit = merit_of(system, at);
        if (chosen == NULL || merit > best) {
            chosen = at;
            best = merit;
        }
    }
    return chosen;
}

static void refuse_layout(const boundary_system *system, const char *cause) {
    diag_fail(field_log(system->K), STATUS_CANNOT, "with run-time parameters, %s", cause);
    diag_remedy(field_log(system->K), "give each parameter a value in `constants`");
}

/* A family's series at a finite point have no exponential, and are in whole powers of t. */
static void check_kind(const boundary_system *system, const station *at) {
    if (at != NULL && at->at.point != NULL &&
        (at->formal.op.root > 1 || formal_is_asymptotic(&at->formal))) {
        refuse_layout(system, "a finite point of a condition must be ordinary or regular singular");
    }
}

/* The other singular station that the conditions say something of, or NULL. */
static const station *find_other(const boundary_system *system, const station *pin) {
    const station *other = NULL, *last = &system->stations[system->station_count - 1];
    for (const station *at = system->stations; at <= last; at++) {
        if (!at->is_smooth && at != system->stations && at != last) {
            refuse_layout(system, "no singular point may lie between the conditions");
        }
        other = !at->is_smooth && at != pin && has_rows(system, at) ? at : other;
    }
    check_kind(system, other);
    return other;
}

static open_row open_row_of(const boundary_system *system, const station *pin,
                            const solution_space *space, exact_row row) {
    field *K = system->K;
    clear_denominators(K, row.c, system->rows.width + 1);
    const number **exact = number_vector(K, space->count);
    exact[0] = row.c[system->rows.width];
    open_term *terms = NULL;
    slong count = 0;
    for (const station *at = system->stations; at < system->stations + system->station_count;
         at++) {
        const number *factorial = number_si(K, 1);
        for (slong k = 0; k < system->order; factorial = number_mul_si(K, factorial, ++k)) {
            const number *c = row.c[at->first + k];
            for (slong j = 0; at == pin && j < space->count; j++) {
                exact[j] = number_add(K, exact[j], number_mul(K, c, space->columns[j][k]));
            }
            if (at != pin && !number_is_zero(K, c)) {
                *POOL_APPEND(field_pool(K), terms, count) =
                    (open_term){at->at.point, k, number_div(K, c, factorial)};
            }
        }
    }
    return (open_row){terms, count, exact};
}

static void add_rows(open_conditions *open, const boundary_system *system, const station *pin,
                     sorted_rows sorted) {
    const station *other = find_other(system, pin);
    open_row *rows = POOL_NEW(field_pool(system->K), open_row, sorted.other_count);
    open->rows = rows;
    for (slong i = 0; i < sorted.other_count; i++) {
        if (other == NULL || !touches(system, sorted.rows[i], other)) {
            rows[open->row_count++] = open_row_of(system, pin, &open->pin, sorted.rows[i]);
        }
    }
    slong equations = open->row_count, multiples = open->pin.count - 1;
    if (other != NULL) {
        const sorted_rows there = sort_rows(system, other);
        open->other = space_of(other, &there.local);
        equations += system->order;
        multiples += open->other.count - 1;
    }
    if (equations != multiples) {
        refuse_layout(system, "a condition cannot mix a limit at a second singular point with "
                              "values elsewhere");
    } else if (multiples > OPEN_MULTIPLE_LIMIT) {
        field_over_limit(system->K, "the number of constants that are found at run time",
                         OPEN_MULTIPLE_LIMIT);
    }
}

static const open_conditions *open_of(const boundary_system *system, const station *pin,
                                      sorted_rows sorted, solution_space space) {
    open_conditions *open = POOL_NEW(field_pool(system->K), open_conditions, 1);
    *open = (open_conditions){
        .pin = space, .text = system_list(system, NULL), .where = field_log(system->K)->where};
    add_rows(open, system, pin, sorted);
    slong *columns = NULL;
    open->parts = joined(&columns, &open->pin, 0, space.count);
    open->part_columns = columns;
    return open;
}

status boundary_solve_open(conditions *pin, const open_conditions **open,
                           const boundary_problem *problem) {
    field *K = problem->ode->K;
    for (const condition *own = problem->conditions; own < problem->conditions + problem->count;
         own++) {
        for (slong i = 0; i < own->count; i++) {
            if (own->terms[i].at.point != NULL &&
                number_has_parameters(K, own->terms[i].at.point)) {
                diag_fail(field_log(K), STATUS_CANNOT,
                          "the point in \"%s\" depends on a run-time parameter", own->text);
                return diag_remedy(field_log(K), "scale the variable so that the point is fixed");
            }
        }
    }
    const boundary_system *system = system_open_checked(problem);
    if (system == NULL) {
        return field_status(K);
    }
    if (problem->other != NULL) {
        refuse_layout(system, "the unknown to emit must determine those that the conditions name");
    }
    const station *chosen = choose_pin(system);
    check_kind(system, chosen);
    const sorted_rows sorted = sort_rows(system, chosen);
    const solution_space space = space_of(chosen, &sorted.local);
    const number **weights = number_vector(K, system->order);
    for (slong i = 0; i < space.count * system->order; i++) {
        const slong k = i % system->order;
        weights[k] = number_add(K, weights[k], space.columns[i / system->order][k]);
    }
    pin->point = chosen->at.point;
    pin->direction = chosen->formal.op.direction;
    pin->weights = weights;
    *open = space.count > 1 && field_ok(K) ? open_of(system, chosen, sorted, space) : NULL;
    return field_status(K);
}
