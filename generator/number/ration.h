/* Work that may be given up for another method, and so must not use up the field's own limit. */
#ifndef FROBGEN_NUMBER_RATION_H
#define FROBGEN_NUMBER_RATION_H

#include "number/number.h"

/* An attempt, as in number.h, that fails after so many steps of work.h. None of them count toward
 * the field's limit afterwards. */
typedef struct {
    field_attempt trial;
    slong work_before;
    bool was_serving;
} field_ration;

void ration_begin(field_ration *ration, field *K, slong steps);
/* Whether nothing failed. */
bool ration_end(field_ration *ration, field *K);

#endif
