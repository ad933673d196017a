/* Sends fronts out from where the search starts, until the zero that was asked for is certain. */
#include "boundary/eigen/search.h"

#include "enclose/ball_matrix.h"
#include "enclose/transport.h"

enum {
    START_BITS = 640,
    TIE_BITS = 256, /* of narrowing, after which two distances count as equal */
    RANK_BITS = 1024,
    NARROWING_BITS = 32,
    UNIT_STRIDE = 16, /* bits between the sizes that are tried for a start at 0 */
    UNIT_BITS = 512,
    UNIT_WORK = 1 << 18 /* that a disc's mesh may take, beyond twice that of its centre */
};

typedef struct {
    eigenvalue *out;
    field *K;
    diag *log;
    const char *name;
    arb_ptr start;
    front fronts[2]; /* downward and upward */
    bracket_list found;
    pool scratch;
} search;

/* The row, from `first` on, whose entry in this column is best known not to be 0; or -1. */
static slong choose_pivot(const acb_mat_t M, slong first, slong column) {
    slong best = -1;
    for (slong i = first; i < acb_mat_nrows(M); i++) {
        acb_srcptr entry = acb_mat_entry(M, i, column);
        if (acb_is_finite(entry) && !acb_contains_zero(entry) &&
            (best < 0 || acb_rel_accuracy_bits(entry) >
                             acb_rel_accuracy_bits(acb_mat_entry(M, best, column)))) {
            best = i;
        }
    }
    return best;
}

/* Makes the column 1 in this row, and 0 in the others. */
static void eliminate(acb_mat_t M, slong row, slong column, slong prec) {
    acb_t factor;
    acb_init(factor);
    acb_inv(factor, acb_mat_entry(M, row, column), prec);
    for (slong j = 0; j < acb_mat_ncols(M); j++) {
        acb_mul(acb_mat_entry(M, row, j), acb_mat_entry(M, row, j), factor, prec);
    }
    for (slong i = 0; i < acb_mat_nrows(M); i++) {
        acb_set(factor, acb_mat_entry(M, i, column));
        for (slong j = 0; i != row && j < acb_mat_ncols(M); j++) {
            acb_submul(acb_mat_entry(M, i, j), factor, acb_mat_entry(M, row, j), prec);
        }
    }
    acb_clear(factor);
}

bool search_solve(acb_ptr unknowns, const eigenvalue *found, slong bits) {
    shooting *s = found->whole;
    pool scratch;
    pool_init(&scratch);
    acb_ptr value = pool_acb(&scratch, 1);
    acb_mat_struct *M = ball_matrix(&scratch, s->equation_count, s->unknown_count + 1);
    bracket_ball(acb_realref(value), &found->zero);
    s->eq.work = 0;
    bool is_full = shooting_matrix(M, s, found->route, value, bits);
    for (slong k = 0; k < s->unknown_count && is_full; k++) {
        const slong pivot = choose_pivot(M, k, k + 1);
        is_full = pivot >= 0;
        if (is_full) {
            acb_mat_swap_rows(M, NULL, k, pivot);
            eliminate(M, k, k + 1, bits + TRANSPORT_SPARE_BITS);
        }
    }
    for (slong k = 0; k < s->unknown_count && is_full; k++) {
        acb_neg(unknowns + k, acb_mat_entry(M, k, 0));
    }
    pool_clear(&scratch);
    return is_full;
}

static const char *place_text(search *run, const arf_t x) {
    return spot_text(run->K, (spot){NULL, x});
}

static const char *zero_text(search *run, bracket *zero) {
    bracket_narrow_by(zero, NARROWING_BITS);
    return arf_sgn(zero->ends) != arf_sgn(zero->ends + 1) ? "0" : place_text(run, zero->ends);
}

/* Shows that the zero is an eigenvalue, with one solution. */
static status confirm(search *run, bracket *zero) {
    eigenvalue *out = run->out;
    acb_ptr unknowns = pool_acb(&run->scratch, out->whole->unknown_count + 1);
    acb_ptr range = unknowns + out->whole->unknown_count;
    bool fine = true;
    for (slong bits = NARROWING_BITS; fine && bits <= RANK_BITS; bits *= 2) {
        bracket_ball(acb_realref(range), zero);
        out->zero = *zero;
        out->whole->eq.work = 0;
        out->route = zero->D->s == out->whole
                         ? zero->D->route
                         : shooting_mesh(out->whole, range, ENCLOSE_WORK_LIMIT);
        if (out->route != NULL && search_solve(unknowns, out, 2 * bits + zero->D->loss)) {
            return STATUS_OK;
        }
        fine = 4 * bits <= RANK_BITS && bracket_narrow_by(zero, 2 * bits);
    }
    diag_fail(run->log, STATUS_CANNOT,
              "at %s = %s the conditions are not shown to fix one solution: one that is not 0 may "
              "meet them with 0 for all their values",
              run->name, zero_text(run, zero));
    return diag_remedy(run->log, "fix the scale by another value or derivative; or, if two "
                                 "solutions share that eigenvalue, add a condition that picks one");
}

static status refuse_front(search *run, const front *f, const char *lead) {
    return diag_fail(run->log, STATUS_CANNOT, "%s: at %s = %s, %s", lead, run->name,
                     place_text(run, f->position), f->obstacle);
}

static status advise_on_multiple(search *run) {
    return diag_remedy(run->log, "pose conditions that only one of the two solutions meets, such "
                                 "as y' = 0 or y = 0 at both ends of half a period");
}

static status advise_on_none(search *run, const front *f, const char *key) {
    if (f->D != NULL && determinant_is_complex(f->D, f->position)) {
        return diag_remedy(run->log, "give the constants real values: an eigenvalue is sought only "
                                     "where the equation and the conditions are real");
    }
    return diag_remedy(run->log,
                       "check the conditions and the sign of %s in the equation, or give `%s` "
                       "about the size of the eigenvalue",
                       run->name, key);
}

/* The distance from the start to the bracket's zero. */
static void distance_of(arb_t out, const search *run, const bracket *zero) {
    bracket_ball(out, zero);
    arb_sub(out, out, run->start, START_BITS);
    arb_abs(out, out);
}

/* The zero whose distance has the least upper bound, which is stored; or NULL and infinity. */
static bracket *find_nearest(arf_t reach, search *run) {
    arb_ptr distance = pool_arb(&run->scratch, 1);
    arf_ptr most = pool_arf(&run->scratch, 1);
    bracket *nearest = NULL;
    arf_pos_inf(reach);
    for (slong i = 0; i < run->found.count; i++) {
        distance_of(distance, run, &run->found.brackets[i]);
        arb_get_ubound_arf(most, distance, START_BITS);
        if (arf_cmp(most, reach) < 0) {
            arf_swap(reach, most);
            nearest = &run->found.brackets[i];
        }
    }
    return nearest;
}

/* A lower bound on how far past the start the front is. */
static void covered_by(arf_t out, search *run, const front *f) {
    arb_ptr way = pool_arb(&run->scratch, 1);
    arb_sub_arf(way, run->start, f->position, START_BITS);
    arb_mul_si(way, way, -f->direction, START_BITS);
    arb_get_lbound_arf(out, way, START_BITS);
}

/* Of the fronts that are short of `reach` and can go on, the one that is behind; or NULL. */
static front *next_front(mag_t most, search *run, const arf_t reach) {
    arf_ptr covered = pool_arf(&run->scratch, 2);
    front *next = NULL;
    for (int i = 1; i >= 0; i--) {
        covered_by(covered + i, run, &run->fronts[i]);
        if (run->fronts[i].obstacle == NULL && arf_cmp(covered + i, reach) < 0 &&
            (next == NULL || arf_cmp(covered, covered + 1) < 0)) {
            next = &run->fronts[i];
        }
    }
    if (next != NULL) {
        /* A segment is twice this long, so it passes `reach` by a quarter. */
        arf_sub(covered, reach, covered + (next - run->fronts), 32, ARF_RND_UP);
        arf_get_mag(most, covered);
        mag_mul_ui(most, most, 5);
        mag_mul_2exp_si(most, most, -3);
    }
    return next;
}

static status refuse_none(search *run) {
    const front *fronts = run->fronts;
    const front *blamed = &fronts[!fronts[0].is_at_multiple];
    arf_ptr covered = pool_arf(&run->scratch, 2);
    for (int i = 0; i < 2; i++) {
        covered_by(covered + i, run, &fronts[i]);
    }
    if (fronts[0].is_at_multiple == fronts[1].is_at_multiple) {
        blamed = &fronts[arf_cmp(covered + 1, covered) <= 0];
    }
    refuse_front(run, blamed,
                 arf_equal(fronts[0].position, fronts[1].position)
                     ? "the search for an eigenvalue cannot start"
                     : pool_format(&run->scratch, "no simple eigenvalue lies between %s and %s",
                                   place_text(run, fronts[0].position),
                                   place_text(run, fronts[1].position)));
    return blamed->is_at_multiple ? advise_on_multiple(run) : advise_on_none(run, blamed, "near");
}

/* Another zero that may be as near as `reach`, or NULL. */
static bracket *find_rival(search *run, const bracket *nearest, const arf_t reach) {
    arb_ptr distance = pool_arb(&run->scratch, 1);
    for (slong i = 0; i < run->found.count; i++) {
        distance_of(distance, run, &run->found.brackets[i]);
        arb_sub_arf(distance, distance, reach, START_BITS);
        if (&run->found.brackets[i] != nearest && !arb_is_positive(distance)) {
            return &run->found.brackets[i];
        }
    }
    return NULL;
}

/* The fronts have stopped. Returns NULL after a failure. */
static bracket *settle_closest(search *run, arf_t reach) {
    bracket *nearest = find_nearest(reach, run);
    bracket *rival = find_rival(run, nearest, reach);
    for (slong bits = NARROWING_BITS; rival != NULL; bits *= 2) {
        if (bits > TIE_BITS / 2 || !bracket_narrow_by(nearest, bits) ||
            !bracket_narrow_by(rival, bits)) {
            const bool is_lower = arf_cmp(nearest->ends, rival->ends) < 0;
            diag_fail(run->log, STATUS_CANNOT, "`near` is midway between the eigenvalues %s and %s",
                      zero_text(run, is_lower ? nearest : rival),
                      zero_text(run, is_lower ? rival : nearest));
            diag_remedy(run->log, "give the one that you want as `near`");
            return NULL;
        }
        nearest = find_nearest(reach, run);
        rival = find_rival(run, nearest, reach);
    }
    arf_ptr covered = pool_arf(&run->scratch, 1);
    for (const front *f = run->fronts; f < run->fronts + 2; f++) {
        covered_by(covered, run, f);
        if (arf_cmp(covered, reach) < 0) {
            const char *value = zero_text(run, nearest);
            refuse_front(run, f,
                         pool_format(&run->scratch,
                                     "the eigenvalue %s is not shown to be the closest", value));
            f->is_at_multiple ? advise_on_multiple(run)
                              : diag_remedy(run->log, "if it is the one, write near = %s", value);
            return NULL;
        }
    }
    return nearest;
}

static status find_closest(search *run) {
    arf_ptr reach = pool_arf(&run->scratch, 1);
    mag_ptr most = pool_mag(&run->scratch, 1);
    arf_pos_inf(reach);
    for (front *f = NULL; (f = next_front(most, run, reach)) != NULL;) {
        front_advance(f, &run->found, most);
        find_nearest(reach, run);
    }
    if (run->found.count == 0) {
        return refuse_none(run);
    }
    bracket *nearest = settle_closest(run, reach);
    return nearest != NULL ? confirm(run, nearest) : run->log->status;
}

/* 1 if the zero is above the start, and 0 if it is below or after a failure. */
static slong count_if_above(search *run, bracket *zero) {
    arb_ptr ball = pool_arb(&run->scratch, 1);
    bracket_ball(ball, zero);
    if (arb_overlaps(ball, run->start)) {
        bracket_narrow_by(zero, TIE_BITS);
        bracket_ball(ball, zero);
    }
    if (arb_overlaps(ball, run->start)) {
        diag_fail(run->log, STATUS_CANNOT, "`above` cannot be told from an eigenvalue");
        diag_remedy(run->log, "lower it a little");
    }
    if (!arb_gt(ball, run->start)) {
        return 0;
    }
    if (run->out->route != NULL) {
        eigenvalue *below = POOL_NEW(field_pool(run->K), eigenvalue, 1);
        *below = *run->out;
        below->value.context = below;
        run->out->below = below;
    }
    return confirm(run, zero) == STATUS_OK;
}

static status find_by_index(search *run, slong index) {
    front *f = &run->fronts[1];
    f->work_left *= 8; /* it is the only one, and may have far to go */
    slong above = 0;
    for (slong seen = 0; above <= index && run->log->status == STATUS_OK;) {
        if (seen < run->found.count) {
            above += count_if_above(run, &run->found.brackets[seen++]);
        } else if (f->obstacle == NULL) {
            front_advance(f, &run->found, NULL);
        } else {
            refuse_front(run, f,
                         pool_format(&run->scratch, "the search has found %ld of %ld eigenvalues",
                                     above, index + 1));
            return f->is_at_multiple ? advise_on_multiple(run)
                   : above == 0      ? advise_on_none(run, f, "above")
                                     : diag_remedy(run->log, "ask for a lower one");
        }
    }
    return run->log->status;
}

/* A start at 0 tells nothing of the eigenvalue's size. Returns log2 of a size, at most 1, within
 * which the solutions are about as easy to follow as at 0. */
static slong size_about_zero(search *run, shooting *s) {
    acb_ptr range = pool_acb(&run->scratch, 1);
    s->eq.work = 0;
    const bool is_laid = shooting_mesh(s, range, MESH_WORK_LIMIT) != NULL;
    const slong work_limit = 2 * s->eq.work + UNIT_WORK;
    for (slong size = 0; is_laid && size >= -UNIT_BITS; size -= UNIT_STRIDE) {
        mag_set_ui_2exp_si(arb_radref(acb_realref(range)), 1, size - 3);
        mag_set_ui_2exp_si(arb_radref(acb_imagref(range)), 1, size - 3);
        s->eq.work = 0;
        if (shooting_mesh(s, range, work_limit) != NULL) {
            return size;
        }
    }
    return 0;
}

/* The fronts leave from just below the start, which may well be a zero itself. */
static void open_fronts(search *run, shooting *s) {
    mag_ptr scale = pool_mag(&run->scratch, 1);
    arf_ptr origin = pool_arf(&run->scratch, 2);
    arf_ptr offset = origin + 1;
    arf_set_round(origin, arb_midref(run->start), 48, ARF_RND_FLOOR);
    const slong size =
        arf_is_zero(origin) ? size_about_zero(run, s) : arf_abs_bound_lt_2exp_si(origin);
    arf_set_si_2exp_si(offset, 48433, size - 32);
    arf_sub(origin, origin, offset, ARF_PREC_EXACT, ARF_RND_DOWN);
    mag_set_ui_2exp_si(scale, 1, size - 6);
    for (int i = 0; i < 2; i++) {
        run->fronts[i] = front_new(s, origin, 2 * i - 1, scale);
    }
}

status search_eigenvalue(eigenvalue *out, shooting *s, const eigenvalue_choice *choice) {
    search run = {.out = out, .K = out->K, .log = field_log(out->K), .name = choice->name};
    pool_init(&run.scratch);
    run.start = pool_arb(&run.scratch, 1);
    number_enclose_real(run.start, run.K, choice->start, START_BITS);
    open_fronts(&run, s);
    choice->index == EIGENVALUE_CLOSEST ? find_closest(&run) : find_by_index(&run, choice->index);
    pool_clear(&run.scratch);
    return run.log->status;
}
