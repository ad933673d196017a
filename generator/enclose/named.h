/* Makes a solution of an equation into a named function (number/named.h), and encloses it. */
#ifndef FROBGEN_ENCLOSE_NAMED_H
#define FROBGEN_ENCLOSE_NAMED_H

#include "enclose/enclosure.h"
#include "enclose/model.h"
#include "frobenius/solution.h"
#include "number/named.h"

typedef struct {
    const char *name;
    const char *arguments; /* as named_function has them */
    const char *domain;    /* in words, for messages */
    /* The solution, pinned down so as to serve the arguments from ends[0] to ends[1], where NULL is
     * infinite; NULL after a failure. It is the same function whatever the ends, and K is the same
     * field at every call. */
    const local_solution *(*pin)(field *K, void *context, const number *const ends[2]);
    void *context;
} named_source;

/* The function lives in K's pool, and so must the context. NULL after a failure. */
const named_function *named_new(field *K, const named_source *source);

/* The same for a solution in K that has been pinned down for the domain `ends`, outside which the
 * function is not used. */
const named_function *named_of_solution(field *K, const char *name, const local_solution *y,
                                        const number *const ends[2]);

/* The rest take a function from one of those two, and any field. */

/* Its equation, in a variable of its own. */
const equation *named_equation(field *K, const named_function *f);

/* As named_source's `pin`. It is built anew at each call. */
const local_solution *named_solution(field *K, const named_function *f,
                                     const number *const ends[2]);

/* The model of a derivative of f at a function. */
model named_model(model_space *space, const named_function *f, slong order, model argument);

#endif
