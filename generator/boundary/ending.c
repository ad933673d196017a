/* Matches stations exactly. A series that ends is a solution in closed form, and its weights at
 * another station are read as those of `leading` are. */
#include "boundary/system.h"

#include "frobenius/elementary.h"

/* Whether the closed form solves the equation from the first station to the last. One from a finite
 * station does, since the solution is analytic at any but those two. One from infinity may branch
 * or have a pole at 0. */
static bool holds_throughout(const boundary_system *system, const recipe *how, slong length) {
    field *K = system->K;
    const local_operator *op = how->op;
    const location other = system->stations[op->direction > 0 ? 0 : system->station_count - 1].at;
    if (op->point != NULL ||
        (other.point != NULL && number_sign(K, other.point) != -op->direction)) {
        return true;
    }
    slong exponent = 0;
    return op->root == 1 && series_log_count(how) == 1 && number_get_si(&exponent, how->exponent) &&
           exponent + length <= 1;
}

/* The solution with these weights at the station, as a tree in x; NULL if it has no such form. */
static const expr *closed_form(const boundary_system *system, const station *from,
                               const number *const *weights, bool forced) {
    field *K = system->K;
    const recipe *parts = NULL;
    const slong count = formal_recipes(&parts, &from->formal, weights, forced);
    const expr *sum = expr_si(K, 0);
    for (slong i = 0; i < count; i++) {
        const slong length = series_finite_length(&parts[i]);
        if (length == 0 || length > ELEMENTARY_TERM_LIMIT ||
            !holds_throughout(system, &parts[i], length)) {
            return NULL;
        }
        const log_series series = series_terms(&parts[i], length);
        sum = expr_add(K, sum, elementary_form(parts[i].op, &series));
    }
    return sum;
}

/* Entry `order` has the known weights, and 0 for the others. Entry i has 1 for weight i instead,
 * and is NULL if that is known. NULL if some series does not end. */
static const expr **closed_forms(const boundary_system *system, const station *from) {
    field *K = system->K;
    const slong order = system->order;
    const number **fixed = number_vector(K, order);
    for (slong i = 0; i < order; i++) {
        fixed[i] = from->known[i] != NULL ? from->known[i] : fixed[i];
    }
    const expr **forms = POOL_NEW(field_pool(K), const expr *, order + 1);
    forms[order] = closed_form(system, from, fixed, true);
    for (slong i = 0; i < order && forms[order] != NULL; i++) {
        if (from->known[i] == NULL) {
            const number **unit = number_vector(K, order);
            unit[i] = number_si(K, 1);
            const expr *column = closed_form(system, from, unit, false);
            if (column == NULL) {
                return NULL;
            }
            forms[i] = expr_add(K, forms[order], column);
        }
    }
    return forms[order] != NULL ? forms : NULL;
}

/* Fills in the rows that give each weight at `to` by those at `from`. */
static void connect(exact_row *rows, const boundary_system *system, const station *from,
                    const expr *const *forms, const station *to) {
    field *K = system->K;
    const slong order = system->order;
    const leading_context context = {.is_complete = true};
    const number *const *base = leading_weights(&to->formal, forms[order], &context);
    for (slong i = 0; i < order; i++) {
        rows[i] = rows_blank(&system->rows, -1);
        rows[i].c[to->first + i] = number_si(K, -1);
        rows[i].c[system->rows.width] = base[i];
    }
    for (slong j = 0; j < order && field_ok(K); j++) {
        const exact_row fixing = system->rows.solved[from->first + j];
        const number *const *moved =
            forms[j] != NULL ? leading_weights(&to->formal, forms[j], &context) : base;
        for (slong i = 0; i < order; i++) {
            rows[i].c[from->first + j] = number_sub(K, moved[i], base[i]);
            for (slong k = 0; k < system->rows.source_count && forms[j] == NULL; k++) {
                rows[i].sources[k] = rows[i].sources[k] || fixing.sources[k];
            }
        }
    }
}

/* One row for each unknown, but none for those of `from`; or NULL. */
static const exact_row *rows_from(const boundary_system *system, const station *from) {
    field_attempt trial;
    attempt_begin(&trial, system->K);
    const expr **forms = closed_forms(system, from);
    exact_row *rows = POOL_NEW(field_pool(system->K), exact_row, system->rows.width);
    for (slong i = 0; i < system->station_count && forms != NULL && field_ok(system->K); i++) {
        const station *to = &system->stations[i];
        if (to != from) {
            connect(rows + to->first, system, from, forms, to);
        }
    }
    return attempt_end(&trial, system->K) && forms != NULL ? rows : NULL;
}

bool ending_match(boundary_system *system) {
    const exact_row *rows = NULL;
    for (slong i = 0; i < system->station_count; i++) {
        if (system->stations[i].formal.op.root > 1) {
            return false; /* `leading` is not read where a coefficient branches */
        }
    }
    for (slong i = 0; i < system->station_count && rows == NULL; i++) {
        rows = rows_from(system, &system->stations[i]);
    }
    for (slong u = 0; u < system->rows.width && rows != NULL; u++) {
        if (rows[u].c != NULL) {
            system_add_row(system, rows[u]);
        }
    }
    return rows != NULL;
}
