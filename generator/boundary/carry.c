/* Carries the weights of a system's solution over to the equation of another of its unknowns. That
 * unknown's coefficient on a distinguished monomial is linear in them. "Other unknowns" in
 * docs/proof/systems.md has the argument. */
#include "boundary/system.h"

#include "enclose/ball.h"

/* Whether a solution that is exponentially larger than those of this block may be present. */
static bool has_larger_part(const station *at, const formal_block *block) {
    field *K = at->formal.op.ode->K;
    const exponential_part own = operator_exponential(&block->basis.op);
    bool has = false;
    for (slong b = 0; b < at->formal.block_count; b++) {
        const formal_block *other = &at->formal.blocks[b];
        if (exponential_compare(K, operator_exponential(&other->basis.op), own) > 0) {
            has = has || other->basis.op.right_count > 0;
            for (slong i = other->first; i < other->first + other->basis.count; i++) {
                has = has || at->known[i] == NULL || !number_is_plainly_zero(at->known[i]);
            }
        }
    }
    return has;
}

/* Writes the row in the free weights alone, and returns its value if it holds none. */
static const number *settle(const boundary_system *from, const station *at, exact_row row) {
    field *K = from->K;
    const slong width = from->rows.width;
    for (slong i = 0; i < from->order; i++) {
        if (at->known[i] != NULL) {
            const number *part = number_mul(K, row.c[at->first + i], at->known[i]);
            row.c[width] = number_add(K, row.c[width], part);
            row.c[at->first + i] = number_si(K, 0);
        }
    }
    rows_reduce(&from->rows, row);
    bool is_fixed = true;
    for (slong u = 0; u < width && is_fixed; u++) {
        is_fixed = number_test_zero(K, row.c[u]) == TRUTH_YES;
    }
    return is_fixed ? row.c[width] : NULL;
}

/* False, with nothing logged, if the weights there cannot be had. */
static bool carry_station(station *out, exact_row *forms, boundary_system *from,
                          const station *at) {
    field *K = from->K;
    const equation *ode = from->problem->other;
    field_attempt trial;
    attempt_begin(&trial, K);
    bool is_carried = stations_open_basis(out, ode, at->formal.op.direction) == STATUS_OK;
    out->known = number_vector(K, ode->order);
    for (slong i = 0; i < ode->order && is_carried; i++) {
        const local_operator *op = &formal_block_holding(&out->formal, i)->basis.op;
        const formal_block *block = formal_block_of(&at->formal, operator_exponential(op));
        is_carried =
            block != NULL && block->basis.op.root == op->root && !has_larger_part(at, block);
        if (is_carried) {
            forms[i] = limits_coefficient(from, at, from->problem->other_written_as, block,
                                          formal_monomial(&out->formal, i));
            out->known[i] = settle(from, at, forms[i]);
        }
    }
    out->is_smooth = is_carried && out->at.point != NULL && operator_is_smooth(&out->formal.op);
    return attempt_end(&trial, K) && is_carried;
}

carried_weights carry_open(boundary_system *from) {
    field *K = from->K;
    pool *memory = field_pool(K);
    boundary_problem *problem = POOL_NEW(memory, boundary_problem, 1);
    *problem = *from->problem;
    problem->ode = problem->other;
    const slong order = problem->ode->order;
    boundary_system *view = POOL_NEW(memory, boundary_system, 1);
    *view = (boundary_system){.problem = problem,
                              .K = K,
                              .order = order,
                              .stations = POOL_NEW(memory, station, from->station_count),
                              .growth = from->growth};
    exact_row *forms = POOL_NEW(memory, exact_row, from->station_count * order);
    for (const station *at = from->stations; at < from->stations + from->station_count; at++) {
        station *next = &view->stations[view->station_count];
        *next = (station){.at = at->at, .first = view->station_count * order, .level = at->level};
        view->station_count += carry_station(next, forms + next->first, from, at);
    }
    return (carried_weights){view, from, forms};
}

void carry_enclose(acb_ptr out, carried_weights carried, acb_srcptr weights, slong prec) {
    const slong width = carried.from->rows.width;
    acb_t factor;
    acb_init(factor);
    for (slong i = 0; i < carried.view->station_count * carried.view->order; i++) {
        ball_of_number(out + i, carried.from->K, carried.forms[i].c[width], prec);
        for (slong u = 0; u < width; u++) {
            if (!number_is_plainly_zero(carried.forms[i].c[u])) {
                ball_of_number(factor, carried.from->K, carried.forms[i].c[u], prec);
                acb_addmul(out + i, factor, weights + u, prec);
            }
        }
    }
    acb_clear(factor);
}
