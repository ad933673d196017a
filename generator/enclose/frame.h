/* A frame is a point with a basis of local solutions. Its *columns* are `count` solutions of the
 * homogeneous equation and then one of the whole equation; our solution is the last plus a
 * combination of the others, whose weights are its *coordinates*. At an ordinary frame those are
 * its first Taylor coefficients, and at a singular one its weights on the distinguished monomials.
 * The frame of the solution's own point has the solution as its only column. */
#ifndef FROBGEN_ENCLOSE_FRAME_H
#define FROBGEN_ENCLOSE_FRAME_H

#include "enclose/germ.h"
#include "enclose/problem.h"
#include "frobenius/solution.h"

/* The exact start of one series of a column. */
typedef struct {
    const recipe *how;
    series_head start;
    bool ends; /* `start` is all of it */
} exact_start;

/* `finite_length` is 0 unless the series is known to end. */
exact_start frame_start_of(const recipe *how, slong least_terms, slong finite_length);

typedef struct {
    exact_start *starts;
    slong count;
} frame_column;

typedef struct frame frame;
struct frame {
    spot centre;
    local_variable variable;
    bool analytic; /* the centre is finite, and every column is analytic there */
    slong count;
    const local_operator *op; /* NULL in an ordinary frame, like what follows */
    const frame_column *columns;
    const monomial *monomials;
    mag_srcptr reach; /* a hint at how many terms a disc needs; or NULL */
    slong growth;     /* likewise, from frame_growth; or 0 */
    /* NULL, or the coordinates that are known exactly, with NULL for the others. A frame with an
     * operator has those in its last column, and their own columns are 0. */
    const number *const *known;
    const frame *entry; /* with all its columns, on the side from which a path enters; or NULL */
};

frame frame_ordinary(const problem *eq, spot centre);
frame frame_pinned(const local_solution *y);
/* `basis` must outlast the frame. */
frame frame_singular(const local_basis *basis, bool is_analytic);
/* The same, for the solutions with these weights. */
frame frame_knowing(const local_basis *basis, const number *const *known, bool is_analytic);

/* The local variable at a finite x. */
void frame_locate(arb_t t, field *K, const frame *at, spot x, slong prec);

/* The frame's series are in s, where s^root = t. For a disc of `radius` in t, gives the radius of
 * one in s that covers it. */
slong frame_root(const frame *at);
mag_srcptr frame_root_radius(pool *memory, const frame *at, const mag_t radius);

/* Whether `terms` terms show that the disc holds no singular point but the centre. If so, `growth`
 * estimates the log of how much solutions grow over it. */
bool frame_probe(mag_t growth, problem *eq, const frame *at, const mag_t radius, slong terms);

enum {
    STEP_GROWTH = 20,  /* over twice a step of a path: solutions change by about e^10 in one */
    STEP_TERMS = 32,   /* of the models that probe for a step */
    REACH_TERMS = 128, /* and for a reach */
    FRAME_UNBOUNDED = 1 << 30
};

/* That growth as a positive whole number; FRAME_UNBOUNDED if, and only if, the probe fails. */
slong frame_growth(problem *eq, const frame *at, const mag_t radius, slong terms);

/* Whether the equation, as it is written, has finite values and a non-zero a_order at x. */
bool frame_is_plain_at(problem *eq, spot x);

/* The count + 1 columns, each with 2^-bits of its norm as its error, and enough terms for `depth`
 * derivatives. The radius is short of every singular point, or else the series is too long. */
expand_outcome frame_columns(germ *out, pool *memory, problem *eq, const frame *at,
                             const mag_t radius, slong bits, slong depth);

/* The same, so that the radius and the accuracy still hold after `depth` derivatives. */
expand_outcome frame_columns_with_margin(germ *out, pool *memory, problem *eq, const frame *at,
                                         const mag_t radius, slong bits, slong depth);

#endif
