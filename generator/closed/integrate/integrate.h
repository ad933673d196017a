/* Antiderivatives of forms. docs/solve.md lists what is done in closed form. The rest is left as an
 * integral, though it may have a closed form. */
#ifndef FROBGEN_CLOSED_INTEGRATE_INTEGRATE_H
#define FROBGEN_CLOSED_INTEGRATE_INTEGRATE_H

#include "closed/form/form.h"

form integrate(field *K, form f);
/* exp of an antiderivative, times whichever constant makes it simplest. */
form integrate_exp(field *K, form f);

/* Leaves the integral as it is, but for constant factors. */
form integrate_unevaluated(field *K, form f);

#endif
