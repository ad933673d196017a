/* A cell is an interval whose half-width is a power of two, and its disc is a quarter wider, so
 * that it holds the discs of both halves. A root is centred at 0, where the polynomial is exact. */
#include "enclose/cells.h"

enum { FIRST_LOSS_BITS = 16, LONG_LENGTH = 512 };

typedef struct cell cell;
struct cell {
    cell *parent; /* NULL in a root */
    cell *halves[2];
    slong level; /* the half-width is 2^level */
    arb_ptr centre;
    mag_ptr radius;
    pool *memory; /* of the series */
    series_ball series;
    mag_ptr norm;  /* a lower bound */
    mag_ptr error; /* the tail and the radii; infinite until the series is made */
    slong loss;    /* of accuracy, from the parent's */
};

struct cell_tree {
    problem *eq;
    const number *const *c;
    slong length;
    cell **roots;
    slong root_count;
};

cell_tree *cell_tree_new(problem *eq, const number *const *c, slong length) {
    cell_tree *tree = POOL_NEW(field_pool(eq->K), cell_tree, 1);
    *tree = (cell_tree){.eq = eq, .c = c, .length = length};
    return tree;
}

static cell *cell_new(const cell_tree *tree, cell *parent, slong level) {
    pool *memory = field_pool(tree->eq->K);
    mag_ptr bounds = pool_mag(memory, 3);
    cell *made = POOL_NEW(memory, cell, 1);
    *made = (cell){.parent = parent,
                   .level = level,
                   .centre = pool_arb(memory, 1),
                   .radius = bounds,
                   .memory = pool_child(memory),
                   .norm = bounds + 1,
                   .error = bounds + 2,
                   .loss = FIRST_LOSS_BITS};
    mag_set_ui_2exp_si(made->radius, 5, level - 2);
    mag_inf(made->error);
    return made;
}

/* The least level at which a root's interval holds the centre, to within 2^-10, and its disc holds
 * the one that is asked for. */
static slong root_level(const arb_t centre, const mag_t radius) {
    mag_t distance, extent;
    mag_init(distance);
    mag_init(extent);
    arb_get_mag(distance, centre);
    mag_add(extent, distance, radius);
    mag_mul_ui(extent, extent, 13);
    mag_mul_2exp_si(extent, extent, -4);
    mag_mul_ui(distance, distance, 1023);
    mag_mul_2exp_si(distance, distance, -10);
    mag_max(extent, extent, distance);
    const slong level = fmpz_get_si(MAG_EXPREF(extent));
    mag_clear(extent);
    mag_clear(distance);
    return level;
}

static cell *root_at(cell_tree *tree, slong level) {
    for (slong i = 0; i < tree->root_count; i++) {
        if (tree->roots[i]->level == level) {
            return tree->roots[i];
        }
    }
    cell *root = cell_new(tree, NULL, level);
    *POOL_APPEND(field_pool(tree->eq->K), tree->roots, tree->root_count) = root;
    return root;
}

/* The half that holds the centre, if its disc holds the one that is asked for; else NULL. */
static cell *half_for(const cell_tree *tree, cell *whole, const arb_t centre, const mag_t radius) {
    const int side = arf_cmp(arb_midref(centre), arb_midref(whole->centre)) > 0;
    if (whole->halves[side] == NULL) {
        cell *half = whole->halves[side] = cell_new(tree, whole, whole->level - 1);
        arb_set_si(half->centre, 2 * side - 1);
        arb_mul_2exp_si(half->centre, half->centre, half->level);
        arb_add(half->centre, half->centre, whole->centre, ARF_PREC_EXACT);
    }
    arb_t offset;
    mag_t extent;
    arb_init(offset);
    mag_init(extent);
    arb_sub(offset, centre, whole->halves[side]->centre, 64);
    arb_get_mag(extent, offset);
    mag_add(extent, extent, radius);
    series_ball_margin(extent, extent, 1);
    const bool fits = mag_cmp(extent, whole->halves[side]->radius) <= 0;
    mag_clear(extent);
    arb_clear(offset);
    return fits ? whole->halves[side] : NULL;
}

static slong accuracy_of(const cell *at, mag_srcptr least_norm) {
    const bool is_small = least_norm != NULL && mag_cmp(at->norm, least_norm) < 0;
    return ball_bits_below(at->error, is_small ? least_norm : at->norm);
}

static series_ball exact_series(const cell_tree *tree, const cell *root, slong prec) {
    series_ball s =
        series_ball_new(root->memory, pool_acb(root->memory, 1), 1, tree->length, root->radius);
    for (slong n = 0; n < tree->length; n++) {
        ball_of_number(s.c[0] + n, tree->eq->K, tree->c[n], prec);
    }
    s.real = _acb_vec_is_real(s.c[0], s.length);
    return s;
}

/* Makes the cell's series, with at most `bits` of accuracy, from a source that has `given`. */
static void fill(const cell_tree *tree, cell *at, slong bits, slong given) {
    pool_clear(at->memory);
    const series_ball from =
        at->parent != NULL ? at->parent->series : exact_series(tree, at, given);
    arb_ptr offset = pool_arb(at->memory, 1);
    if (at->parent != NULL) {
        arb_sub(offset, at->centre, at->parent->centre, ARF_PREC_EXACT);
    }
    at->series = series_ball_recentre(at->memory, from, offset, at->radius, bits, given);
    series_ball_measure(at->norm, at->error, at->series);
    problem_add_work(tree->eq, series_ball_recentre_work(from, at->series, given));
}

/* A long series gets bits to spare, since its halves may be much smaller than it. */
static void refine(const cell_tree *tree, cell *at, slong bits, mag_srcptr least_norm) {
    problem *eq = tree->eq;
    while (accuracy_of(at, least_norm) < bits && field_status(eq->K) == STATUS_OK) {
        const slong length = at->parent != NULL ? at->parent->series.length : tree->length;
        const slong spare = 2 * (slong)FIRST_LOSS_BITS + length * length / (length + LONG_LENGTH);
        const slong kept = FLINT_MAX(bits + spare, accuracy_of(at, least_norm) * 3 / 2);
        slong given = kept + at->loss;
        if (given > ENCLOSE_PRECISION_LIMIT) {
            problem_refuse_length(eq, (spot){NULL, arb_midref(at->centre)});
            return;
        }
        if (at->parent != NULL) {
            refine(tree, at->parent, bits + at->loss, least_norm);
            given = FLINT_MIN(accuracy_of(at->parent, least_norm), given + kept + length);
        }
        if (field_status(eq->K) != STATUS_OK) {
            return;
        }
        fill(tree, at, kept, given + FIRST_LOSS_BITS);
        const slong found = accuracy_of(at, least_norm);
        if (found < bits) {
            const slong loss = found > 0 ? given - found : 2 * given - bits;
            at->loss = FLINT_MAX(at->loss, loss) + FIRST_LOSS_BITS;
        }
    }
}

series_ball cell_tree_expand(pool *memory, cell_tree *tree, const arb_t centre, int direction,
                             const mag_t radius, slong prec, mag_srcptr least_norm) {
    cell *at = root_at(tree, root_level(centre, radius));
    for (cell *next = at; next != NULL;) {
        at = next;
        refine(tree, at, prec, least_norm);
        if (field_status(tree->eq->K) != STATUS_OK) {
            return series_ball_new(memory, pool_acb(memory, 1), 1, 1, radius);
        }
        const bool is_short = at->series.length <= FLINT_MAX(prec / 4, 64);
        next = is_short ? NULL : half_for(tree, at, centre, radius);
    }
    arb_ptr offset = pool_arb(memory, 1);
    arb_sub(offset, centre, at->centre, prec + 32);
    const series_ball near = series_ball_recentre(memory, at->series, offset, radius, prec, prec);
    problem_add_work(tree->eq, series_ball_recentre_work(at->series, near, prec));
    for (slong n = 1; n < near.length && direction < 0; n += 2) {
        acb_neg(near.c[0] + n, near.c[0] + n);
    }
    return near;
}
