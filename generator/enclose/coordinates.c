/* Coordinates have a last entry of 1, so that a step is one matrix, right-hand side included.
 *
 * Node n is reached from node n - 2^j, where 2^j divides n exactly, by the *block* of those 2^j
 * steps. So no result is more than 2*log2(n) products deep, and a node needs only the precision
 * that the next 2^j steps lose. A block is one long step where that is cheaper, and else the
 * product of its halves. Blocks and coordinates are made when they are asked for, and kept. */
#include "enclose/coordinates.h"

#include "enclose/ball_matrix.h"

enum {
    SPARE_BITS = 32,     /* of precision, beyond the accuracy of the series */
    FREE_GROWTH = 256,   /* a term costs about the same with this many more bits */
    DIRECT_STEPS = 4,    /* a shorter block is too cheap to look for another way */
    CHAIN_BITS = 44,     /* about what a chain of blocks loses when nothing decays */
    FIRST_LOSS_BITS = 4, /* what a block is taken to lose, until it has been seen to lose more */
    STEP_LOSS_BITS = 64  /* one step loses less, unless the solution vanishes at its end */
};

typedef struct {
    acb_mat_struct *matrix;
    slong bits;   /* 0 until it is made */
    slong growth; /* of one long step, as frame_growth gives it; 0 until it is asked for */
} step_block;

struct node_state {
    acb_mat_struct *coordinates;
    slong bits; /* of accuracy */
    slong loss; /* of accuracy, in the longest block */
    slong depth;
    step_block *blocks; /* of the last 2^j steps, for j <= depth */
    step_block direct;  /* one step from `point` */
};

/* The matrix that takes coordinates in `from` to the first Taylor coefficients at x. */
static expand_outcome taylor_matrix(acb_mat_t out, problem *eq, const frame *from, spot x,
                                    slong bits) {
    const slong order = eq->order;
    const slong prec = bits + SPARE_BITS;
    pool scratch;
    pool_init(&scratch);
    arb_ptr t = pool_arb(&scratch, 1);
    mag_ptr radius = pool_mag(&scratch, 1);
    germ *columns = POOL_NEW(&scratch, germ, from->count + 1);
    frame_locate(t, eq->K, from, x, prec);
    arb_get_mag(radius, t);
    series_ball_margin(radius, radius, order);
    const expand_outcome outcome =
        frame_columns(columns, &scratch, eq, from, radius,
                      bits + SERIES_BALL_DERIVATIVE_BITS * (order - 1), order);
    for (slong j = 0; j <= from->count && outcome == EXPAND_DONE; j++) {
        for (slong i = 0; i < order; i++) {
            if (i > 0) {
                columns[j] = germ_derivative(&scratch, eq->K, columns[j], prec);
            }
            germ_value(acb_mat_entry(out, i, j), columns[j], t, prec);
            ball_divide_by_factorial(acb_mat_entry(out, i, j), i, prec);
        }
    }
    acb_one(acb_mat_entry(out, order, from->count));
    pool_clear(&scratch);
    return outcome;
}

/* Takes the coordinates in a frame's entry to its own. From the other side, it is analytic. */
static void leave_entry(acb_mat_t matrix, field *K, const frame *to) {
    const slong length = acb_mat_ncols(matrix);
    for (slong i = 0; i < to->count; i++) {
        acb_ptr row = acb_mat_entry(matrix, i, 0);
        slong power = 0;
        if (to->known[i] != NULL) {
            _acb_vec_zero(row, length);
        } else if (to->entry->variable.direction != to->variable.direction &&
                   germ_gap(&power, K, to->monomials[i].exponent) && power % 2 != 0) {
            _acb_vec_neg(row, row, length);
        }
    }
}

/* The matrix that takes coordinates in one node to those in the next. */
static expand_outcome step_matrix(acb_mat_t out, problem *eq, const frame *from, const frame *to,
                                  slong bits) {
    if (to->op == NULL) {
        return taylor_matrix(out, eq, from, to->centre, bits);
    }
    const slong order = eq->order;
    pool scratch;
    pool_init(&scratch);
    acb_mat_struct *back = ball_matrix(&scratch, order + 1, order + 1);
    const expand_outcome outcome =
        taylor_matrix(back, eq, to->entry != NULL ? to->entry : to, from->centre, bits);
    const bool inverted = outcome == EXPAND_DONE && acb_mat_inv(out, back, bits + SPARE_BITS);
    for (slong j = 0; j <= order; j++) {
        for (slong i = 0; i < order && !inverted; i++) {
            acb_indeterminate(acb_mat_entry(out, i, j));
        }
        acb_set_si(acb_mat_entry(out, order, j), j == order);
    }
    if (to->entry != NULL) {
        leave_entry(out, eq->K, to);
    }
    pool_clear(&scratch);
    return outcome;
}

static node_state *state_at(const path *route, slong n) {
    path_node *at = route->nodes[n];
    if (at->state == NULL) {
        pool *memory = field_pool(route->eq->K);
        const slong rows = route->eq->order + 1;
        slong depth = 0;
        while (n > 0 && n % (WORD(2) << depth) == 0) {
            depth++;
        }
        at->state = POOL_NEW(memory, node_state, 1);
        *at->state =
            (node_state){.coordinates = ball_matrix(memory, at->at.count + 1, 1),
                         .bits = n == 0 && at->source.supply == NULL ? BALL_EXACT_BITS : 0,
                         .loss = FIRST_LOSS_BITS,
                         .depth = depth,
                         .blocks = POOL_NEW(memory, step_block, depth + 1),
                         .direct.matrix = ball_matrix(memory, rows, route->nodes[0]->at.count + 1)};
        for (slong j = 0; j <= depth && n > 0; j++) {
            const frame *from = &route->nodes[n - (WORD(1) << j)]->at;
            at->state->blocks[j].matrix = ball_matrix(memory, rows, from->count + 1);
        }
        acb_one(acb_mat_entry(at->state->coordinates, at->at.count, 0));
    }
    return at->state;
}

/* The growth over twice the step, which also shows that the step meets no singular point. Without
 * polynomial coefficients, the cost of a series is the square of its length. The disc about
 * infinity also holds points past x = 0, but its series reaches them through infinity, and so on
 * another branch than the path does. */
static slong long_step_growth(problem *eq, const frame *from, const frame *to) {
    if (to->op != NULL || eq->ode->polynomials == NULL) {
        return FRAME_UNBOUNDED;
    }
    arb_t t;
    mag_t radius;
    arb_init(t);
    mag_init(radius);
    frame_locate(t, eq->K, from, to->centre, 32);
    arb_get_mag(radius, t);
    mag_mul_2exp_si(radius, radius, 1);
    const bool is_on_path = from->analytic || arb_is_positive(t);
    const slong growth = is_on_path ? frame_growth(eq, from, radius, STEP_TERMS) : FRAME_UNBOUNDED;
    mag_clear(radius);
    arb_clear(t);
    return growth;
}

/* One long step is cheaper than many if it cancels fewer bits than are wanted. From a singular
 * point it may also save growth, since the powers of t are not summed. */
static bool is_one_step(step_block *whole, problem *eq, const frame *from, const frame *to,
                        slong steps, slong bits) {
    if (steps == 1) {
        return true;
    }
    if (whole->growth == 0) {
        whole->growth = long_step_growth(eq, from, to);
    }
    const slong most =
        FLINT_MAX(bits + FREE_GROWTH, from->op != NULL ? steps * STEP_GROWTH / 2 : 0);
    return whole->growth <= most &&
           whole->growth <= ENCLOSE_SERIES_WORK_LIMIT / (bits + whole->growth);
}

/* Adds spare bits, and raises an earlier precision by half or more, so that a block is seldom made
 * again. */
static slong round_precision(slong bits, slong before) {
    return (FLINT_MAX(bits + FLINT_MAX(bits / 16, CHAIN_BITS), before + before / 2) + 31) / 32 * 32;
}

/* Makes the block as one step, unless it has the bits already. False if it is better taken in
 * parts. */
static bool try_one_step(step_block *whole, problem *eq, const frame *from, const frame *to,
                         slong steps, slong bits) {
    if (whole->bits >= bits || field_status(eq->K) != STATUS_OK) {
        return true;
    }
    if (!is_one_step(whole, eq, from, to, steps, bits)) {
        return false;
    }
    bits = round_precision(bits, whole->bits);
    const expand_outcome outcome =
        step_matrix(whole->matrix, eq, from, to, bits + whole->growth * 3 / 4);
    whole->bits = outcome == EXPAND_DONE ? bits : 0;
    if (outcome == EXPAND_TOO_LONG && steps > 1) {
        diag_forgive(field_log(eq->K));
        whole->growth = FRAME_UNBOUNDED;
        return false;
    }
    return true;
}

/* The 2^j steps that end at node n. After a failure they mean nothing. */
static const step_block *block_at(const path *route, slong n, slong j, slong bits) {
    problem *eq = route->eq;
    const slong steps = WORD(1) << j;
    step_block *whole = &state_at(route, n)->blocks[j];
    if (!try_one_step(whole, eq, &route->nodes[n - steps]->at, &route->nodes[n]->at, steps, bits) &&
        j > 0) {
        const step_block *earlier = block_at(route, n - steps / 2, j - 1, bits);
        const step_block *later = block_at(route, n, j - 1, bits);
        whole->bits = FLINT_MIN(earlier->bits, later->bits);
        acb_mat_mul(whole->matrix, later->matrix, earlier->matrix, whole->bits + SPARE_BITS);
        problem_charge(eq, (eq->order + 1) * (eq->order + 1) * (eq->order + 1), whole->bits);
    }
    return whole;
}

/* By how many bits the radii are below the size, when each is weighted by the norm of its column.
 */
static slong accuracy_of(const path_node *at, mag_srcptr norms) {
    const acb_mat_struct *coordinates = at->state->coordinates;
    mag_t size, error, part;
    mag_init(size);
    mag_init(error);
    mag_init(part);
    for (slong i = 0; i < acb_mat_nrows(coordinates); i++) {
        acb_srcptr z = acb_mat_entry(coordinates, i, 0);
        acb_get_mag_lower(part, z);
        mag_addmul(size, part, norms + i);
        ball_spread(part, z);
        mag_addmul(error, part, norms + i);
    }
    if (at->owner->eq->least_norm != NULL) {
        mag_max(size, size, at->owner->eq->least_norm);
    }
    const slong bits = ball_bits_below(error, size);
    mag_clear(part);
    mag_clear(error);
    mag_clear(size);
    return bits;
}

/* The same at an ordinary node, with step^i for the norm of column i. */
static slong estimate_accuracy(const path_node *at) {
    mag_ptr norms = _mag_vec_init(at->at.count + 1);
    for (slong i = 0; i < at->at.count; i++) {
        mag_pow_ui(norms + i, at->step, (ulong)i);
    }
    const slong bits = accuracy_of(at, norms);
    _mag_vec_clear(norms, at->at.count + 1);
    return bits;
}

static const node_state *coordinates_of(const path *route, slong n, slong bits);

/* Makes the coordinates at node n from data with at least `bits`, and returns how many that had. It
 * prefers one step from `point` where that is as cheap as the block, since it avoids the loss in
 * all earlier blocks. */
static slong take_steps(const path *route, slong n, slong bits) {
    problem *eq = route->eq;
    node_state *here = state_at(route, n);
    const slong steps = WORD(1) << here->depth;
    const bool is_direct =
        steps >= DIRECT_STEPS && steps < n &&
        try_one_step(&here->direct, eq, &route->nodes[0]->at, &route->nodes[n]->at, steps, bits);
    const node_state *earlier = coordinates_of(route, is_direct ? 0 : n - steps, bits);
    const step_block *between = is_direct ? &here->direct : block_at(route, n, here->depth, bits);
    if (problem_charge(eq, (eq->order + 1) * (eq->order + 1), between->bits) == STATUS_OK) {
        acb_mat_mul(here->coordinates, between->matrix, earlier->coordinates,
                    between->bits + SPARE_BITS);
    }
    return FLINT_MIN(earlier->bits, between->bits);
}

/* Asks the first node's source for its coordinates. */
static void take_from_source(const path_node *at, slong bits) {
    node_state *here = at->state;
    acb_ptr found = _acb_vec_init(at->at.count);
    bits = round_precision(bits, here->bits);
    if (at->source.supply(found, at->source.context, at->at.centre, bits) == STATUS_OK) {
        here->bits = bits;
        for (slong i = 0; i < at->at.count; i++) {
            acb_swap(acb_mat_entry(here->coordinates, i, 0), found + i);
        }
    }
    _acb_vec_clear(found, at->at.count);
}

/* The coordinates at node n, with an estimated accuracy of `bits`. coordinates_at checks it. */
static const node_state *coordinates_of(const path *route, slong n, slong bits) {
    const path_node *at = route->nodes[n];
    node_state *here = state_at(route, n);
    if (n == 0 && here->bits < bits) {
        take_from_source(at, bits);
    }
    while (n > 0 && here->bits < bits) {
        const slong given = take_steps(route, n, bits + here->loss);
        if (field_status(route->eq->K) != STATUS_OK) {
            break;
        }
        here->bits = at->at.op == NULL ? estimate_accuracy(at) : bits;
        if (here->loss > STEP_LOSS_BITS * ((WORD(1) << here->depth) + 4)) {
            here->bits = FLINT_MAX(here->bits, bits);
        } else if (here->bits < bits) {
            here->loss = (here->bits > 0 ? given - here->bits : 2 * given - bits) + FIRST_LOSS_BITS;
        }
    }
    return here;
}

status coordinates_at(acb_ptr out, path_node *at, mag_srcptr norms, slong bits) {
    path *route = at->owner;
    problem *eq = route->eq;
    if (at->index < 0) {
        path_walk(route, at->at.centre, false);
    }
    for (slong asked = bits; field_status(eq->K) == STATUS_OK;) {
        if (asked > ENCLOSE_PRECISION_LIMIT) {
            diag_fail(field_log(eq->K), STATUS_CANNOT,
                      "following the solution to %s takes over %d bits",
                      problem_place_text(eq, at->at.centre), ENCLOSE_PRECISION_LIMIT);
            return problem_suggest_less(eq);
        }
        const acb_mat_struct *found = coordinates_of(route, at->index, asked)->coordinates;
        const slong accuracy = accuracy_of(at, norms);
        if (accuracy >= bits) {
            for (slong i = 0; i <= at->at.count; i++) {
                acb_set(out + i, acb_mat_entry(found, i, 0));
            }
            break;
        }
        asked = FLINT_MAX(asked, FLINT_MIN(at->state->bits, 4 * asked));
        asked += accuracy > 0 ? bits - accuracy + asked / 8 : asked;
    }
    return field_status(eq->K);
}

status coordinates_transfer(acb_mat_t out, path_node *near, spot x, slong bits) {
    const path *route = near->owner;
    problem *eq = route->eq;
    const slong size = eq->order + 1;
    pool scratch;
    pool_init(&scratch);
    acb_mat_struct *product = ball_matrix(&scratch, size, size);
    arb_ptr t = pool_arb(&scratch, 1);
    frame_locate(t, eq->K, &near->at, x, bits);
    if (arb_is_zero(t)) {
        acb_mat_one(product);
    } else {
        taylor_matrix(product, eq, &near->at, x, bits + CHAIN_BITS);
    }
    for (slong n = near->index; n > 0 && field_ok(eq->K);) {
        const slong depth = state_at(route, n)->depth;
        acb_mat_mul(product, product, block_at(route, n, depth, bits)->matrix,
                    bits + CHAIN_BITS + SPARE_BITS);
        n -= WORD(1) << depth;
    }
    for (slong i = 0; i < eq->order; i++) {
        _acb_vec_set(acb_mat_entry(out, i, 0), acb_mat_entry(product, i, 0), size);
    }
    pool_clear(&scratch);
    return field_status(eq->K);
}
