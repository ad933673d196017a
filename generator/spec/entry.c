/* Pins an entry down for a range of its argument, with all that the catalog knows of it. */
#include "spec/entry.h"

#include "enclose/named.h"
#include "spec/resolve.h"

typedef struct {
    const catalog_entry *entry;
    /* Each is kept once it has been made. */
    const local_solution *near; /* only if it serves both sides of its point */
    const local_solution *far;
} entry_pins;

static const local_solution *pin_near(field *K, entry_pins *own, const number *const ends[2]) {
    const local_solution *y =
        own->near != NULL ? own->near : spec_pin(K, &own->entry->fields, ends);
    own->near = y != NULL && y->analytic ? y : NULL;
    return y;
}

static const local_solution *pin_far(field *K, entry_pins *own, const number *beyond) {
    if (own->far == NULL) {
        const spec_solution *fields = spec_pinned_far(field_pool(K), &own->entry->fields);
        own->far = spec_pin(K, fields, (const number *[]){beyond, beyond});
    }
    return own->far;
}

static const local_solution *knowing_pin(const local_solution *y, const local_solution *other) {
    if (y == NULL || other == NULL) {
        return NULL;
    }
    const local_operator *op = &other->basis.op;
    return solution_knowing(y, (known_weights){op->point, op->direction, other->weights});
}

/* Where there is a limit, it is the weight of 1, and all else that does not tend to 0 is absent. */
static const local_solution *knowing_limit(const local_solution *y, entry_limit limit) {
    const equation *ode = y->basis.op.ode;
    field *K = ode->K;
    scope *names = scope_new(K, SCOPE_CLOSED);
    const int sign = spec_infinity_sign(limit.point);
    known_weights known = {sign == 0 ? parse_constant(names, limit.point) : NULL,
                           sign == 0 ? -1 : sign, NULL};
    formal_basis *formal = POOL_NEW(field_pool(K), formal_basis, 1);
    if (formal_at(formal, ode, known.point, known.direction) != STATUS_OK) {
        return NULL;
    }
    const number **weights = number_vector(K, ode->order);
    for (slong i = 0; i < ode->order; i++) {
        const monomial *m = formal_monomial(formal, i);
        const exponential_part part =
            operator_exponential(&formal_block_holding(formal, i)->basis.op);
        const int growth = exponential_compare(K, part, exponential_zero());
        if (growth < 0 || (growth == 0 && number_sign(K, m->exponent) > 0)) {
            weights[i] = NULL;
        } else if (part.Q.length == 0 && m->log_power == 0 && number_is_zero(K, m->exponent)) {
            weights[i] = parse_constant(names, limit.value);
        }
    }
    known.weights = weights;
    return solution_knowing(y, known);
}

/* Whichever of its two pins serves the range, it knows the weights at the other. A far pin at a
 * finite point says nothing that way, since the way there may cross a singular point. */
static const local_solution *pin_either(field *K, entry_pins *own, const number *const ends[2]) {
    const spec_solution *fields = &own->entry->fields;
    const local_solution *near = pin_near(K, own, ends);
    if (near == NULL || fields->far_pin == NULL) {
        return near;
    }
    const number *beyond = spec_constant_of(K, fields, fields->far_pin->beyond);
    const int side = number_sign(K, beyond);
    const bool is_far = ends[side > 0] == NULL || number_compare(K, ends[side > 0], beyond) == side;
    if (spec_infinity_sign(fields->far_pin->point) == 0) {
        return is_far ? pin_far(K, own, beyond) : near;
    }
    if (!near->analytic && near->basis.op.direction != side) {
        return near;
    }
    const local_solution *far = pin_far(K, own, beyond);
    return is_far ? knowing_pin(far, near) : knowing_pin(near, far);
}

static bool knows_of(const local_solution *y, const char *point) {
    const local_operator *op = &y->basis.op;
    const int sign = spec_infinity_sign(point);
    return sign != 0 && ((op->point == NULL && op->direction == sign) ||
                         known_find(op->ode->K, y->known, NULL, sign) != NULL);
}

static const local_solution *pin(field *K, void *context, const number *const ends[2]) {
    entry_pins *own = context;
    const local_solution *y = pin_either(K, own, ends);
    for (size_t i = 0; i < own->entry->limit_count && y != NULL; i++) {
        const entry_limit limit = own->entry->limits[i];
        y = knows_of(y, limit.point) ? y : knowing_limit(y, limit);
    }
    return field_ok(K) ? y : NULL;
}

const named_function *entry_function(field *K, const catalog_entry *entry) {
    if (entry->fields.is_complex) {
        diag_fail(field_log(K), STATUS_CANNOT, "%s is complex, and cannot stand in an expression",
                  entry->name);
        diag_remedy(field_log(K), "give it a solution of its own, with from = frobgen.catalog.%s",
                    entry->name);
        return NULL;
    }
    entry_pins *own = POOL_NEW(field_pool(K), entry_pins, 1);
    own->entry = entry;
    return named_new(K, &(named_source){entry->name, entry->arguments, entry->domain, pin, own});
}
