/* Guesses the singular point before which the steps of a path dwindle; `last` is its last node. */
#ifndef FROBGEN_ENCLOSE_HIDDEN_H
#define FROBGEN_ENCLOSE_HIDDEN_H

#include "enclose/path.h"

/* The end, a rational or a rational multiple of pi, just ahead, where the equation is not plain; or
 * NULL. */
const number *hidden_point(const path_node *last, const number *end);

/* Whether x is so near that dwindling steps may yet get there. */
bool hidden_is_in_sight(const path_node *last, const number *x);

#endif
