/* Coordinates have a last entry of 1, so that a step is one matrix, right-hand side included. A
 * *pass* follows the path at one precision; passes are kept, and run only as far as needed.
 *
 * Multiplying a vector of balls by one matrix after another would widen it by a factor at each
 * step. So the steps are multiplied in blocks of 2^j, like the carries of a binary counter, and no
 * result is more than 2*log2(steps) products deep. */
#include "enclose/transport.h"

enum {
    PASS_COUNT = 17,
    FIRST_PASS_BITS = 256, /* each later pass has half as many again */
    BLOCK_DEPTH = 16       /* above log2(PATH_NODE_LIMIT) */
};

struct path_pass {
    acb_mat_struct **coordinates; /* a column for each node so far */
    slong count;
    acb_mat_struct *blocks[BLOCK_DEPTH]; /* the latest product of 2^j steps */
};

static void clear_matrix(void *element) {
    acb_mat_clear(element);
}

static acb_mat_struct *pool_matrix(pool *memory, slong rows, slong columns) {
    acb_mat_struct *matrix = pool_own(memory, 1, sizeof *matrix, clear_matrix);
    acb_mat_init(matrix, rows, columns);
    return matrix;
}

static slong pass_bits(slong level) {
    slong bits = FIRST_PASS_BITS;
    for (slong i = 0; i < level; i++) {
        bits += bits / 2;
    }
    return bits;
}

static void divide_by_factorial(acb_t z, slong n, slong prec) {
    for (slong i = 2; i <= n; i++) {
        acb_div_si(z, z, i, prec);
    }
}

/* The matrix that takes coordinates in `from` to the first Taylor coefficients at x. */
static expand_outcome taylor_matrix(acb_mat_t out, problem *eq, const frame *from, spot x,
                                    slong bits) {
    const slong order = eq->order;
    const slong prec = bits + TRANSPORT_SPARE_BITS;
    pool scratch;
    pool_init(&scratch);
    arb_ptr t = pool_arb(&scratch, 1);
    mag_ptr radius = pool_mag(&scratch, 1);
    bundle *columns = POOL_NEW(&scratch, bundle, from->count + 1);
    frame_locate(t, eq->K, from, x, prec);
    arb_get_mag(radius, t);
    strand_margin(radius, radius, order);
    const expand_outcome outcome = frame_columns(
        columns, &scratch, eq, from, radius, bits + STRAND_DERIVATIVE_BITS * (order - 1), order);
    for (slong j = 0; j <= from->count && outcome == EXPAND_DONE; j++) {
        for (slong i = 0; i < order; i++) {
            if (i > 0) {
                columns[j] = bundle_derivative(&scratch, eq->K, columns[j], prec);
            }
            bundle_value(acb_mat_entry(out, i, j), columns[j], t, prec);
            divide_by_factorial(acb_mat_entry(out, i, j), i, prec);
        }
    }
    acb_one(acb_mat_entry(out, order, from->count));
    pool_clear(&scratch);
    return outcome;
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
    acb_mat_struct *back = pool_matrix(&scratch, order + 1, order + 1);
    const expand_outcome outcome = taylor_matrix(back, eq, to, from->centre, bits);
    const bool inverted =
        outcome == EXPAND_DONE && acb_mat_inv(out, back, bits + TRANSPORT_SPARE_BITS);
    for (slong j = 0; j <= order; j++) {
        for (slong i = 0; i < order && !inverted; i++) {
            acb_indeterminate(acb_mat_entry(out, i, j));
        }
        acb_set_si(acb_mat_entry(out, order, j), j == order);
    }
    pool_clear(&scratch);
    return outcome;
}

static void replace_by_product(acb_mat_t block, const acb_mat_t earlier, slong prec) {
    acb_mat_t product;
    acb_mat_init(product, acb_mat_nrows(block), acb_mat_ncols(earlier));
    acb_mat_mul(product, block, earlier, prec);
    acb_mat_swap(product, block);
    acb_mat_clear(product);
}

/* Node n is reached by the block of its last 2^j steps, where 2^j divides n exactly. */
static expand_outcome advance(path *route, path_pass *pass, slong bits) {
    problem *eq = route->eq;
    pool *memory = field_pool(eq->K);
    const slong n = pass->count;
    const frame *from = &route->nodes[n - 1]->at;
    acb_mat_t block;
    acb_mat_init(block, eq->order + 1, from->count + 1);
    const expand_outcome outcome = step_matrix(block, eq, from, &route->nodes[n]->at, bits);
    if (outcome == EXPAND_DONE) {
        slong j = 0;
        slong size = 1;
        for (; n % (2 * size) == 0; j++, size *= 2) {
            replace_by_product(block, pass->blocks[j], bits + TRANSPORT_SPARE_BITS);
        }
        acb_mat_struct *reached = pool_matrix(memory, eq->order + 1, 1);
        acb_mat_mul(reached, block, pass->coordinates[n - size], bits + TRANSPORT_SPARE_BITS);
        *POOL_APPEND(memory, pass->coordinates, pass->count) = reached;
        if (pass->blocks[j] == NULL) {
            pass->blocks[j] = pool_matrix(memory, 1, 1);
        }
        acb_mat_swap(pass->blocks[j], block);
    }
    acb_mat_clear(block);
    return outcome;
}

static status find_coordinates(acb_ptr out, node *at, slong level) {
    path *route = at->owner;
    field *K = route->eq->K;
    if (route->passes == NULL) {
        route->passes = POOL_NEW(field_pool(K), path_pass, PASS_COUNT);
    }
    path_pass *pass = &route->passes[level];
    if (pass->count == 0) {
        acb_mat_struct *start = pool_matrix(field_pool(K), 1, 1);
        acb_mat_one(start);
        *POOL_APPEND(field_pool(K), pass->coordinates, pass->count) = start;
    }
    if (at->index < 0) {
        path_walk(route, at->at.centre, false);
    }
    while (pass->count <= at->index && field_status(K) == STATUS_OK) {
        advance(route, pass, pass_bits(level));
    }
    for (slong i = 0; i <= at->at.count && field_status(K) == STATUS_OK; i++) {
        acb_set(out + i, acb_mat_entry(pass->coordinates[at->index], i, 0));
    }
    return field_status(K);
}

/* Whether the coordinates' radii are below 2^-bits, each weighted by the norm of its column. */
static bool is_accurate(acb_srcptr coordinates, mag_srcptr norms, slong count, slong bits) {
    mag_t size, error, part;
    mag_init(size);
    mag_init(error);
    mag_init(part);
    for (slong i = 0; i < count; i++) {
        acb_srcptr z = coordinates + i;
        acb_get_mag_lower(part, z);
        mag_addmul(size, part, norms + i);
        ball_spread(part, z);
        mag_addmul(error, part, norms + i);
    }
    mag_mul_2exp_si(error, error, bits);
    const bool accurate = mag_is_finite(error) && mag_cmp(error, size) <= 0;
    mag_clear(part);
    mag_clear(error);
    mag_clear(size);
    return accurate;
}

static status accurate_coordinates(acb_ptr out, pool *scratch, node *at, const bundle *columns,
                                   slong bits) {
    problem *eq = at->owner->eq;
    const slong count = at->at.count + 1;
    mag_ptr norms = pool_mag(scratch, count);
    for (slong i = 0; i < count; i++) {
        bundle_norm(norms + i, columns[i]);
    }
    if (at->index == 0) {
        acb_one(out);
        return STATUS_OK;
    }
    for (slong level = 0; level < PASS_COUNT; level++) {
        if (pass_bits(level) >= bits && (find_coordinates(out, at, level) != STATUS_OK ||
                                         is_accurate(out, norms, count, bits))) {
            return field_status(eq->K);
        }
    }
    diag_fail(field_log(eq->K), STATUS_CANNOT, "following the solution to %s takes over %ld bits",
              problem_place_text(eq, at->at.centre), (long)pass_bits(PASS_COUNT - 1));
    return diag_remedy(field_log(eq->K), "use a smaller domain, or a `point` nearer to it");
}

static bundle combine(pool *memory, pool *scratch, field *K, const frame *at, const bundle *columns,
                      acb_srcptr coordinates, slong prec) {
    const bundle sum =
        bundle_combine(at->analytic ? scratch : memory, columns, coordinates, at->count + 1, prec);
    return at->analytic ? bundle_as_taylor(memory, K, sum, prec) : sum;
}

expand_outcome transport_expand(bundle *out, pool *memory, node *at, const mag_t radius,
                                slong depth, slong bits) {
    problem *eq = at->owner->eq;
    pool scratch;
    pool_init(&scratch);
    bundle *columns = POOL_NEW(&scratch, bundle, at->at.count + 1);
    acb_ptr coordinates = pool_acb(&scratch, at->at.count + 1);
    expand_outcome outcome =
        frame_columns_with_margin(columns, &scratch, eq, &at->at, radius, bits, depth);
    if (outcome == EXPAND_DONE) {
        if (accurate_coordinates(coordinates, &scratch, at, columns, bits) == STATUS_OK) {
            *out = combine(memory, &scratch, eq->K, &at->at, columns, coordinates,
                           bits + TRANSPORT_SPARE_BITS);
        }
        outcome = problem_outcome(eq);
    }
    pool_clear(&scratch);
    return outcome;
}

bundle transport_differentiate(pool *memory, field *K, bundle b, bool is_analytic, slong count,
                               slong prec) {
    for (slong i = 0; i < count; i++) {
        b = bundle_derivative(memory, K, b, prec);
        if (is_analytic) {
            b = bundle_of_taylor(memory, K, strand_rebase(memory, b.members->balls, 1, prec));
        }
    }
    return b;
}

expand_outcome transport_disc(bundle *out, node *at, slong derivative, slong bits) {
    problem *eq = at->owner->eq;
    disc *cache = &at->cache;
    if (cache->made == 0 || cache->bits < bits || cache->depth < derivative) {
        const slong depth = FLINT_MAX(FLINT_MAX(cache->depth, derivative), eq->order - 1);
        pool_clear(&cache->memory);
        *cache = (disc){.memory = cache->memory, .depth = depth, .bits = (bits + 31) / 32 * 32};
        cache->derivatives = POOL_NEW(&cache->memory, bundle, depth + 1);
        mag_ptr radius = pool_mag(&cache->memory, 1);
        strand_margin(radius, at->step, 1);
        const expand_outcome outcome =
            transport_expand(cache->derivatives, &cache->memory, at, radius, depth, cache->bits);
        if (outcome != EXPAND_DONE) {
            return outcome;
        }
        cache->made = 1;
    }
    for (; cache->made <= derivative; cache->made++) {
        cache->derivatives[cache->made] =
            transport_differentiate(&cache->memory, eq->K, cache->derivatives[cache->made - 1],
                                    at->at.analytic, 1, cache->bits + TRANSPORT_SPARE_BITS);
    }
    *out = cache->derivatives[derivative];
    return EXPAND_DONE;
}

expand_outcome transport_expand_beside(bundle *out, pool *memory, node *near, const frame *at,
                                       const mag_t radius, slong depth, slong bits) {
    problem *eq = near->owner->eq;
    const slong prec = bits + TRANSPORT_SPARE_BITS;
    pool scratch;
    pool_init(&scratch);
    bundle *columns = POOL_NEW(&scratch, bundle, at->count + 1);
    acb_ptr coordinates = pool_acb(&scratch, eq->order + 1);
    arb_ptr t = pool_arb(&scratch, 1);
    frame_locate(t, eq->K, &near->at, at->centre, prec);
    expand_outcome outcome =
        frame_columns_with_margin(columns, &scratch, eq, at, radius, bits, depth);
    for (slong i = 0; i < eq->order && outcome == EXPAND_DONE; i++) {
        bundle derivative;
        if (transport_disc(&derivative, near, i, bits) != EXPAND_DONE) {
            outcome = EXPAND_FAILED;
        } else {
            bundle_value(coordinates + i, derivative, t, prec);
            divide_by_factorial(coordinates + i, i, prec);
        }
    }
    if (outcome == EXPAND_DONE) {
        acb_one(coordinates + eq->order);
        *out = combine(memory, &scratch, eq->K, at, columns, coordinates, prec);
    }
    pool_clear(&scratch);
    return outcome;
}
