/* Runs a sum as emitted code would, in exact arithmetic: the host's floats play no part. */
#ifndef FROBGEN_PLAN_FAMILY_MACHINE_H
#define FROBGEN_PLAN_FAMILY_MACHINE_H

#include "plan/family/family.h"

/* On floats each operation is IEEE 754's. A call into runtime/ or libm is rounded correctly from
 * its exact value, and one on pairs to as many bits as the runtime's bounds promise. */
typedef enum {
    RUN_UNFUSED,
    RUN_FUSED, /* and libm is off by an eighth of what is assumed of it, up and down in turn */
    RUN_BALLS, /* unfused, with radii about as large as those of runtime/scalar/ */
    RUN_EXACT  /* with no limit on the exponent, and far more bits */
} arithmetic;

typedef enum { WANT_DERIVATIVES, WANT_STATE, WANT_NESTED, WANT_COUNT } wish;

typedef struct {
    const series_sum *sum;
    const format *type;
    arithmetic kind;
    slong precision;
    arf_ptr values; /* by node; the caller sets the inputs, which are exact */
    bound *radii;
    arf_ptr scratch;
    slong index;     /* of the loop's turn, or of a term in it */
    node_list fixed; /* the nodes that do not vary with x */
    stages varying[WANT_COUNT];
    node_list results[WANT_COUNT];
} machine;

machine machine_new(pool *memory, const family *f, const series_sum *sum, arithmetic kind);

/* Computes the coefficients from the inputs. */
void machine_expand(machine *m);
/* Computes m->results[what] from the coefficients. */
void machine_sum(machine *m, const arf_t x, wish what);

/* On balls, the radius of a node whose value has just been computed. */
bound machine_radius(const machine *m, node_id id);

#endif
