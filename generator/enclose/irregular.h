/* The formal solutions at an irregular point, in balls, and where to cut them off. All blocks share
 * the variable s = t^(1/root); a block's own variable is s^stride. docs/proof/asymptotic.md uses
 * the same letters. */
#ifndef FROBGEN_ENCLOSE_IRREGULAR_H
#define FROBGEN_ENCLOSE_IRREGULAR_H

#include "enclose/factored.h"
#include "enclose/frame.h"

/* theta Re(Q' - Q), a polynomial in 1/s, for a block Q and another Q'. */
typedef struct {
    arb_srcptr c;
    slong degree; /* 0 if the two are level */
    int sign;     /* of its leading coefficient: +1 if Q' is recessive, and -1 if it is dominant */
} level_gap;

typedef struct {
    const local_basis *basis;
    poly Q; /* in 1/s */
    slong stride;
    slong degree;
    slong valuation;       /* of p[order], in its own variable */
    const level_gap *gaps; /* to each block */
} irregular_block;

/* One series, in its block's own variable. */
typedef struct {
    exact_start exact;
    const irregular_block *block;
    slong whole; /* about the real part of its exponent; exact gaps in a class are kept */
    /* From irregular_extend: */
    pool *memory;
    series_ball terms;
    mag_ptr sizes; /* estimates, for choosing a cut; summed over the logs */
    slong prec;
} irregular_series;

typedef struct {
    problem *eq;
    slong root;
    irregular_block *blocks;
    slong block_count;
    /* One for each monomial, and then the parts of the particular or the pinned solution. */
    irregular_series *series;
    slong count;
    slong first_column; /* the series before it serve only the bound */
    slong degree;       /* D, the highest of any block that has monomials */
    slong separation;   /* S, the sum over pairs of monomials of the degree of Q - Q' */
    bool ends;          /* every series from first_column on does */
} irregular_point;

/* `pinned` is NULL unless the solution is pinned at this point. Without `may_end`, no series is
 * taken to end. */
status irregular_open(irregular_point *out, problem *eq, const formal_basis *formal,
                      const local_solution *pinned, bool may_end);

/* Makes sure of this many terms and bits. False, with nothing logged, if there are too many. */
bool irregular_extend(irregular_point *at, irregular_series *f, slong length, slong prec);

/* The first `length` terms, which are there, as a series in s with no tail. */
factored_series irregular_spread(pool *memory, field *K, const irregular_series *f, slong length,
                                 const mag_t radius, slong prec);

/* The series of one block that lie in a range, cut at one place: each keeps cut - whole terms. */
typedef struct {
    const irregular_block *block;
    slong first;
    slong last; /* one past it */
    slong least;
    slong most;
} cut_range;

/* The cuts at which the bound of levinson.h can hold for s up to the radius. There may be none. */
cut_range irregular_cuts(const irregular_point *at, const irregular_block *block,
                         const mag_t radius);

/* How many terms after a cut stand for all the later ones, in a series that may have gaps. They are
 * summed too, since a residual is bounded by the last terms that are. */
slong irregular_window(const irregular_block *block);

/* The first cut at which the next terms are 2^-bits of the first, or else the best. `gain` receives
 * the bits that it gives, and is negative if there is none. */
slong irregular_choose_cut(slong *gain, irregular_point *at, cut_range range, const mag_t radius,
                           slong bits);

/* The equation of a block, as theta^r w + sum of c_k*theta^k w = rho, and what the first terms of a
 * series leave of it. For j up to the depth and s up to the radius R,
 *
 *     |theta^j rho| <= size * rate^j * |s^exponent| * (s/R)^order,
 *     |theta^j c_k| <= ratios[k] * ratio_rate^j * (s/R)^(the valuation of c_k). */
typedef struct {
    mag_ptr size;
    mag_ptr rate;
    mag_ptr ratios;
    slong ratio_rate;
    slong order;
} residual_bound;

typedef struct {
    const irregular_series *f;
    slong length;
    mag_srcptr radius;
    slong depth;
    bool has_logs; /* else only the part without a log counts */
} residual_request;

/* A cheap test, which rules out a radius that takes in a singular point of the right-hand side. */
bool irregular_right_side_reaches(irregular_point *at, const irregular_block *block,
                                  const mag_t radius);

/* False if the disc may hold a singular point. */
bool irregular_residual(residual_bound *out, pool *memory, irregular_point *at,
                        const residual_request *wanted);

#endif
