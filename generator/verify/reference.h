/* The exact solution, from its equation alone. A reference resolves the spec afresh, in a field of
 * its own, so it shares nothing with the plan or with another thread. */
#ifndef FROBGEN_VERIFY_REFERENCE_H
#define FROBGEN_VERIFY_REFERENCE_H

#include "enclose/enclosure.h"
#include "verify/subject.h"

typedef struct tail_cache tail_cache;

typedef struct {
    const subject *about;
    double parameters[SPEC_PARAMETER_LIMIT];
    request wanted; /* with the parameters as constants */
    enclosure *y;
    const number *written[2]; /* the ends of the domain, as the spec has them; NULL if infinite */
    domain_end ends[2];
    tail_cache *tails;
    tail_cache *imaginary_tails; /* NULL for a real solution */
} reference;

/* `parameters` are values of the type, in range. Where constants with those values would not pin
 * down the family's own member, they are moved a little: out->parameters has the ones in use. */
status reference_open(reference *out, pool *memory, diag *log, const subject *about,
                      const double *parameters);

/* What a derivative must be at any input, as docs/emitted-c.md has it: NaN outside the domain, or
 * for fixed point the value at the nearer end; the limit at a singular or infinite end. A finite
 * ball has at least 32 bits more than the type, or else holds 0 and is far narrower than the type's
 * least step. */
status reference_value(arb_t out, const reference *exact, double x, slong derivative);

/* The same to this many bits, and never clamped. */
status reference_value_to(arb_t out, const reference *exact, double x, slong derivative,
                          slong bits);

/* The calls that take a reference serve the real part of a complex solution. With this one they
 * serve its imaginary part. The accuracy of each is relative to the modulus. */
reference reference_imaginary_part(const reference *exact);

/* Both parts of reference_value; the second is 0 for a real solution. */
status reference_complex_value(acb_t out, const reference *exact, double x, slong derivative);

#endif
