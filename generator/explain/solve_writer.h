/* What the two halves of `frobgen solve`'s page share: the answer, and the steps. */
#ifndef FROBGEN_EXPLAIN_SOLVE_WRITER_H
#define FROBGEN_EXPLAIN_SOLVE_WRITER_H

#include "explain/document.h"
#include "explain/solved.h"

typedef struct {
    document page;
    const solved *answer;
    const closed_forms *found;
    bool latex;
    const char *x, *y, *z, *r; /* names, ready to print */
} solve_writer;

static inline const char *math(const solve_writer *to, const char *formula) {
    return wording_inline(to->page.K, formula, to->page.style);
}

static inline const char *solution_name(const solve_writer *to, slong index) {
    return solved_numbered(to->answer, to->y, index + 1);
}

static inline const char *particular_name(const solve_writer *to) {
    return pool_format(field_pool(to->page.K), to->latex ? "{%s}_p" : "%s_p", to->y);
}

/* A product, and exp of an integral, in either notation. */
static inline const char *product_of(const solve_writer *to, const char *a, const char *b) {
    return pool_format(field_pool(to->page.K), to->latex ? "%s\\,%s" : "%s*%s", a, b);
}

static inline const char *exp_integral(const solve_writer *to, const char *f) {
    pool *memory = field_pool(to->page.K);
    return to->latex ? pool_format(memory, "\\exp\\int %s\\,d%s", f, to->x)
                     : pool_format(memory, "exp(integral(%s))", f);
}

/* Turns the writer to an answer: the one that was asked for, or that in a new variable. */
static inline void turn_to(solve_writer *to, const solved *answer) {
    to->answer = answer;
    to->found = &answer->found;
    to->x = print_name(answer->K, answer->found.ode->written.variable, answer->style);
}

void solve_write_steps(solve_writer *to);

#endif
