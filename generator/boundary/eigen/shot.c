/* Follows a mesh once, for one ball of eigenvalues. Every value on the way is a linear form in 1
 * and the unknowns: a row of a matrix. */
#include "boundary/eigen/shooting.h"

#include "boundary/eigen/step.h"
#include "enclose/ball_matrix.h"
#include "enclose/transport.h"
#include "number/binding.h"

enum { DISC_PARTS = 3 };

typedef struct {
    shooting *s;
    field *K;
    const acb_struct *value;
    slong bits;
    slong prec;
    size_t mark;
    field_attempt trial;
    pool scratch;
    acb_mat_struct *coordinates; /* at the present node, with a last row for the constant 1 */
    acb_mat_struct *quantities;
} shot;

static void shot_begin(shot *run, shooting *s, const acb_t value, slong bits) {
    field *K = s->eq.K;
    *run = (shot){.s = s,
                  .K = K,
                  .value = value,
                  .bits = bits,
                  .prec = bits + TRANSPORT_SPARE_BITS,
                  .mark = field_mark(K)};
    pool_init(&run->scratch);
    attempt_begin(&run->trial, K);
    field_bind(K, value);
}

static bool shot_end(shot *run) {
    field_bind(run->K, NULL);
    const bool is_fine = attempt_end(&run->trial, run->K);
    pool_clear(&run->scratch);
    field_release(run->K, run->mark, NULL, 0);
    return is_fine;
}

/* The coordinates at x of the solutions that a singular station admits, or NULL. */
static acb_mat_struct *admitted_at(shot *run, const shot_station *at, spot x) {
    problem *eq = &run->s->eq;
    acb_mat_struct *columns = ball_matrix(&run->scratch, eq->order, at->count + 1);
    if (at->kind == STATION_REGULAR) {
        const bool fine =
            station_keeps_margins(at, run->K) && step_matrix(columns, eq, &at->local, x, run->bits);
        return fine ? columns : NULL;
    }
    acb_ptr slope = acb_mat_entry(columns, 1, 0);
    acb_one(acb_mat_entry(columns, 0, 0));
    const bool fine = decay_slope(slope, at, run->K, &x) &&
                      (!acb_is_real(run->value) || decay_narrow(slope, at, eq, x, run->bits));
    return fine ? columns : NULL;
}

/* Subtracts those, each times the unknown from `first` on, from the present coordinates. */
static bool subtract_admitted(shot *run, const mesh_node *node, slong first) {
    const shot_station *at = node->at;
    const acb_mat_struct *columns = admitted_at(run, at, node->x);
    for (slong j = 0; columns != NULL && j < at->count; j++) {
        acb_one(acb_mat_entry(run->quantities, at->first + j, first + j));
        for (slong i = 0; i < run->s->eq.order; i++) {
            acb_neg(acb_mat_entry(run->coordinates, i, first + j), acb_mat_entry(columns, i, j));
        }
    }
    return columns != NULL;
}

static bool start(shot *run, const mesh_node *node) {
    const slong order = run->s->eq.order;
    bool fine = true;
    if (node->at->kind == STATION_ORDINARY) {
        for (slong i = 0; i < order; i++) {
            acb_one(acb_mat_entry(run->coordinates, i, i + 1));
        }
    } else {
        fine = subtract_admitted(run, node, 1);
        acb_mat_neg(run->coordinates, run->coordinates);
    }
    acb_one(acb_mat_entry(run->coordinates, order, 0));
    acb_one(acb_mat_entry(run->quantities, 0, 0));
    return fine;
}

/* The first `count` Taylor coefficients at `to`, or NULL. */
static acb_mat_struct *carry(shot *run, spot from, spot to, slong count) {
    problem *eq = &run->s->eq;
    const frame here = frame_ordinary(eq, from);
    acb_mat_struct *step_map = ball_matrix(&run->scratch, count, eq->order + 1);
    acb_mat_struct *out = ball_matrix(&run->scratch, count, acb_mat_ncols(run->coordinates));
    if (count == eq->order && spot_compare(run->K, from, to) == 0) {
        acb_mat_one(step_map);
    } else if (!step_matrix(step_map, eq, &here, to, run->bits)) {
        return NULL;
    }
    acb_mat_mul(out, step_map, run->coordinates, run->prec);
    return out;
}

static bool move(shot *run, spot from, spot to) {
    acb_mat_struct *moved = carry(run, from, to, run->s->eq.order);
    for (slong i = 0; moved != NULL && i < acb_mat_nrows(moved); i++) {
        for (slong j = 0; j < acb_mat_ncols(moved); j++) {
            acb_swap(acb_mat_entry(run->coordinates, i, j), acb_mat_entry(moved, i, j));
        }
    }
    return moved != NULL;
}

/* A series widens a wide ball by as much as its terms cancel, so a disc takes shorter steps. */
static bool move_in_parts(shot *run, spot from, spot to) {
    arb_ptr offset = pool_arb(&run->scratch, 1);
    mag_ptr length = pool_mag(&run->scratch, 1);
    spot_offset(offset, run->K, to, from, 32);
    arb_get_mag(length, offset);
    mag_div_ui(length, length, DISC_PARTS);
    const bool is_parted = !acb_is_real(run->value) && arb_is_nonzero(offset);
    bool fine = true;
    for (slong i = 1; fine && is_parted && i < DISC_PARTS; i++) {
        const spot next = step_beside(&run->scratch, run->K, from, arb_sgn_nonzero(offset), length);
        fine = move(run, from, next);
        from = next;
    }
    return fine && move(run, from, to);
}

static bool read_quantities(shot *run, const mesh_node *node) {
    const acb_mat_struct *taylor = carry(run, node->x, node->x, node->at->count);
    arb_ptr factorial = pool_arb(&run->scratch, 1);
    for (slong i = 0; taylor != NULL && i < node->at->count; i++) {
        arb_fac_ui(factorial, (ulong)i, run->prec);
        for (slong j = 0; j < acb_mat_ncols(taylor); j++) {
            acb_mul_arb(acb_mat_entry(run->quantities, node->at->first + i, j),
                        acb_mat_entry(taylor, i, j), factorial, run->prec);
        }
    }
    return taylor != NULL;
}

static bool follow(shot *run, const mesh *route) {
    bool fine = start(run, route->nodes);
    for (slong i = 0; fine && i < route->count; i++) {
        const mesh_node *node = &route->nodes[i];
        fine = i == 0 || move_in_parts(run, node[-1].x, node->x);
        if (fine && node->at != NULL && node->at->kind == STATION_ORDINARY) {
            fine = read_quantities(run, node);
        } else if (fine && node->at != NULL && i > 0) {
            fine = subtract_admitted(run, node, run->s->unknown_count + 1 - node->at->count);
        }
    }
    return fine;
}

/* The conditions' rows, and then those that match the last station's solutions. */
static bool assemble(acb_mat_t out, shot *run) {
    const row_list rows = run->s->rows;
    acb_ptr factor = pool_acb(&run->scratch, 1);
    bool fine = true;
    acb_mat_zero(out);
    for (slong i = 0; i < rows.count; i++) {
        for (slong k = 0; k < rows.rows[i].length; k++) {
            ball_of_number(factor, run->K, rows.rows[i].c[k], run->prec);
            for (slong j = 0; j < acb_mat_ncols(out); j++) {
                acb_addmul(acb_mat_entry(out, i, j), factor, acb_mat_entry(run->quantities, k, j),
                           run->prec);
            }
            fine = fine && acb_is_finite(factor);
        }
    }
    for (slong i = rows.count; i < acb_mat_nrows(out); i++) {
        for (slong j = 0; j < acb_mat_ncols(out); j++) {
            acb_set(acb_mat_entry(out, i, j), acb_mat_entry(run->coordinates, i - rows.count, j));
        }
    }
    return fine;
}

bool shooting_matrix(acb_mat_t out, shooting *s, const mesh *route, const acb_t value, slong bits) {
    shot run;
    shot_begin(&run, s, value, bits);
    run.coordinates = ball_matrix(&run.scratch, s->eq.order + 1, s->unknown_count + 1);
    run.quantities = ball_matrix(&run.scratch, s->quantity_count, s->unknown_count + 1);
    const bool fine = follow(&run, route) && assemble(out, &run);
    return shot_end(&run) && fine;
}

/* Adds the integral from 0 to t of (P + E)^2, where |E| is at most the series' tail. */
static void add_square(arb_t sum, pool *scratch, series_ball y, const arb_t t, slong prec) {
    const slong length = 2 * y.length;
    acb_ptr square = pool_acb(scratch, length + 2);
    acb_ptr at = square + length;
    acb_ptr integral = at + 1;
    mag_ptr error = pool_mag(scratch, 1);
    _acb_poly_mul(square, y.c[0], y.length, y.c[0], y.length, prec);
    _acb_poly_integral(square, square, length, prec);
    acb_set_arb(at, t);
    _acb_poly_evaluate(integral, square, length, at, prec);
    arb_add(sum, sum, acb_realref(integral), prec);
    series_ball_norm(error, y);
    mag_mul_2exp_si(error, error, 1);
    mag_add(error, error, y.tail);
    mag_mul(error, error, y.tail);
    mag_mul(error, error, y.radius);
    arb_add_error_mag(sum, error);
}

static bool square_step(arb_t sum, acb_ptr coordinates, shot *run, spot from, spot to) {
    problem *eq = &run->s->eq;
    const frame here = frame_ordinary(eq, from);
    pool scratch;
    pool_init(&scratch);
    arb_ptr t = pool_arb(&scratch, 1);
    const germ *columns = step_columns(t, &scratch, eq, &here, to, eq->order - 1, run->bits);
    if (columns != NULL) {
        const germ y = germ_combine(&scratch, columns, coordinates, eq->order, run->prec);
        add_square(sum, &scratch, germ_as_taylor(&scratch, run->K, y, run->prec).members->balls, t,
                   run->prec);
        /* Values of y's own series would have radii as large as its terms. */
        acb_mat_struct *step_map = ball_matrix(&scratch, eq->order, eq->order + 1);
        acb_ptr moved = pool_acb(&scratch, eq->order);
        step_evaluate(step_map, &scratch, run->K, &here, columns, t, run->prec);
        for (slong i = 0; i < eq->order; i++) {
            for (slong j = 0; j < eq->order; j++) {
                acb_addmul(moved + i, acb_mat_entry(step_map, i, j), coordinates + j, run->prec);
            }
        }
        _acb_vec_set(coordinates, moved, eq->order);
    }
    pool_clear(&scratch);
    return columns != NULL;
}

bool shooting_square(arb_t out, shooting *s, const mesh *route, const acb_t value,
                     acb_srcptr unknowns, slong bits) {
    shot run;
    shot_begin(&run, s, value, bits);
    acb_ptr coordinates = pool_acb(&run.scratch, s->eq.order);
    _acb_vec_set(coordinates, unknowns, s->eq.order);
    arb_zero(out);
    bool fine = true;
    for (slong i = 1; fine && i < route->count; i++) {
        fine = square_step(out, coordinates, &run, route->nodes[i - 1].x, route->nodes[i].x);
    }
    return shot_end(&run) && fine;
}
