/* Whether an expansion is as narrow as was asked. */
#ifndef FROBGEN_ENCLOSE_ACCURACY_H
#define FROBGEN_ENCLOSE_ACCURACY_H

#include "enclose/expansion.h"

typedef enum {
    ACCURACY_MET,
    ACCURACY_UNDECIDED, /* but for parts that cannot be told from 0 */
    ACCURACY_SHORT
} accuracy;

/* Whether each part's tail and radii are at most 2^-bits of its norm, of its modulus if it has
 * one, or of `least_norm` unless that is NULL. */
accuracy expansion_accuracy(const expansion *e, slong bits, mag_srcptr least_norm);

#endif
