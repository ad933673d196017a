/* The matching equations, and their solution in balls. */
#include "boundary/system.h"

#include "enclose/ball.h"
#include "enclose/ball_matrix.h"

enum { SPARE_BITS = 32 };

/* The matrix that takes (free weights, 1) to (the station's weights, 1). */
static acb_mat_struct *weights_by_free(pool *memory, const boundary_system *system,
                                       const station *own, slong prec) {
    const row_set *rows = &system->rows;
    const slong count = system_free_count(system);
    acb_mat_struct *out = ball_matrix(memory, system->order + 1, count + 1);
    for (slong i = 0; i < system->order; i++) {
        const exact_row row = rows->solved[own->first + i];
        for (slong u = 0, j = 0; u <= rows->width; u++) {
            if (u < rows->width && rows->solved[u].c != NULL) {
                continue;
            }
            acb_ptr entry = acb_mat_entry(out, i, j++);
            if (row.c == NULL) {
                acb_set_si(entry, u == own->first + i);
            } else {
                ball_of_number(entry, system->K, row.c[u], prec);
                acb_neg(entry, entry);
            }
        }
    }
    acb_one(acb_mat_entry(out, system->order, count));
    return out;
}

/* log2 of the largest entry in a column, or 0 if that is 0 or not finite. */
static slong column_exponent(const acb_mat_t A, slong j) {
    mag_t size, most;
    mag_init(size);
    mag_init(most);
    for (slong i = 0; i < acb_mat_nrows(A); i++) {
        acb_get_mag(size, acb_mat_entry(A, i, j));
        mag_max(most, most, size);
    }
    const bool fits = !mag_is_special(most) && fmpz_bits(MAG_EXPREF(most)) < FLINT_BITS / 2;
    const slong exponent = fits ? fmpz_get_si(MAG_EXPREF(most)) : 0;
    mag_clear(most);
    mag_clear(size);
    return exponent;
}

/* Fills in the rows of one match, and returns the precision that it took. */
static slong add_match(acb_mat_t out, boundary_system *system, slong index, slong bits) {
    const match *own = &system->matches[index];
    const slong order = system->order, columns = acb_mat_ncols(out);
    pool scratch;
    pool_init(&scratch);
    acb_mat_struct *near = ball_matrix(&scratch, order, order + 1);
    acb_mat_struct *far = ball_matrix(&scratch, order, order + 1);
    acb_mat_struct *left = ball_matrix(&scratch, order, columns);
    acb_mat_struct *right = ball_matrix(&scratch, order, columns);
    const slong prec = transfer_matrices(near, far, own->way, bits) + SPARE_BITS;
    if (field_ok(system->K)) {
        acb_mat_mul_classical(left, near, weights_by_free(&scratch, system, own->source, prec),
                              prec);
        acb_mat_mul_classical(right, far, weights_by_free(&scratch, system, own->target, prec),
                              prec);
    }
    for (slong k = 0; k < order; k++) {
        _acb_vec_sub(acb_mat_entry(out, index * order + k, 0), acb_mat_entry(left, k, 0),
                     acb_mat_entry(right, k, 0), columns, prec);
    }
    for (slong j = 0; j < order && own->target->is_smooth; j++) {
        system->growth = FLINT_MAX(system->growth, FLINT_ABS(column_exponent(near, j)));
    }
    pool_clear(&scratch);
    return prec;
}

static slong fill_matrix(acb_mat_t out, boundary_system *system, slong bits) {
    slong prec = bits + SPARE_BITS;
    for (slong i = 0; i < system->match_count && field_ok(system->K); i++) {
        const slong own = add_match(out, system, i, bits);
        prec = FLINT_MAX(prec, own);
    }
    return prec;
}

/* Keeps the narrower of two balls that hold the same number. */
static void keep_narrower(acb_t kept, const acb_t other) {
    mag_t old, spread;
    mag_init(old);
    mag_init(spread);
    ball_spread(old, kept);
    ball_spread(spread, other);
    if (acb_is_finite(other) && (!acb_is_finite(kept) || mag_cmp(spread, old) < 0)) {
        acb_set(kept, other);
    }
    mag_clear(spread);
    mag_clear(old);
}

/* Moves to the top as many rows as there are free weights: the pivots of an elimination on the
 * midpoints. The other rows hold too, so any choice is sound. */
static void choose_rows(acb_mat_t matrix, slong prec) {
    const slong rows = acb_mat_nrows(matrix), columns = acb_mat_ncols(matrix);
    pool scratch;
    pool_init(&scratch);
    acb_mat_struct *work = ball_matrix(&scratch, rows, columns);
    acb_ptr ratio = pool_acb(&scratch, 1);
    acb_mat_get_mid(work, matrix);
    for (slong j = 0; j + 1 < columns; j++) {
        const slong pivot = acb_mat_find_pivot_partial(work, j, rows, j);
        if (pivot < 0) {
            break;
        }
        acb_mat_swap_rows(work, NULL, j, pivot);
        acb_mat_swap_rows(matrix, NULL, j, pivot);
        for (slong i = j + 1; i < rows; i++) {
            acb_div(ratio, acb_mat_entry(work, i, j), acb_mat_entry(work, j, j), prec);
            _acb_vec_scalar_submul(acb_mat_entry(work, i, 0), acb_mat_entry(work, j, 0), columns,
                                   ratio, prec);
        }
        acb_mat_get_mid(work, work);
    }
    pool_clear(&scratch);
}

/* Narrows the free weights by the top rows. Elimination keeps the
 * accuracy of small weights, and preconditioning that of large ones when the columns are nearly
 * dependent; it needs them scaled alike. */
static bool solve_top(acb_mat_t free_weights, const acb_mat_t matrix, slong prec) {
    const slong count = acb_mat_ncols(matrix) - 1;
    pool scratch;
    pool_init(&scratch);
    acb_mat_struct *A = ball_matrix(&scratch, count, count);
    acb_mat_struct *b = ball_matrix(&scratch, count, 1);
    acb_mat_struct *x = ball_matrix(&scratch, count, 1);
    for (slong i = 0; i < count; i++) {
        acb_srcptr row = acb_mat_entry(matrix, i, 0);
        for (slong j = 0; j < count; j++) {
            acb_mul_2exp_si(acb_mat_entry(A, i, j), row + j, -column_exponent(matrix, j));
        }
        acb_neg(acb_mat_entry(b, i, 0), row + count);
    }
    bool is_solved = false;
    for (int method = 0; method < 2; method++) {
        const bool works = (method == 0 ? acb_mat_solve_lu : acb_mat_solve_precond)(x, A, b, prec);
        for (slong j = 0; j < count && works; j++) {
            acb_ptr found = acb_mat_entry(x, j, 0);
            acb_mul_2exp_si(found, found, -column_exponent(matrix, j));
            keep_narrower(acb_mat_entry(free_weights, j, 0), found);
        }
        is_solved = is_solved || works;
    }
    pool_clear(&scratch);
    return is_solved;
}

bool match_solve(acb_ptr weights, boundary_system *system, slong bits) {
    const slong count = system_free_count(system), rows = system->match_count * system->order;
    pool scratch;
    pool_init(&scratch);
    acb_mat_struct *matrix = ball_matrix(&scratch, rows, count + 1);
    acb_mat_struct *free_weights = ball_matrix(&scratch, count + 1, 1);
    acb_mat_struct *found = ball_matrix(&scratch, system->order + 1, 1);
    for (slong j = 0; j < count; j++) {
        acb_indeterminate(acb_mat_entry(free_weights, j, 0));
    }
    acb_one(acb_mat_entry(free_weights, count, 0));
    const slong prec = fill_matrix(matrix, system, bits);
    if (rows > count) {
        choose_rows(matrix, prec);
    }
    bool is_solved = field_ok(system->K) && solve_top(free_weights, matrix, prec);
    for (slong j = 0; j < count; j++) {
        is_solved = is_solved && acb_is_finite(acb_mat_entry(free_weights, j, 0));
    }
    for (slong s = 0; s < system->station_count && is_solved; s++) {
        const station *own = &system->stations[s];
        acb_mat_mul_classical(found, weights_by_free(&scratch, system, own, prec), free_weights,
                              prec);
        for (slong i = 0; i < system->order; i++) {
            acb_swap(weights + own->first + i, acb_mat_entry(found, i, 0));
        }
    }
    pool_clear(&scratch);
    return is_solved && field_ok(system->K);
}
