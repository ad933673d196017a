/* A verification that has run, as files for people to look at. Each needs nothing but itself. */
#ifndef FROBGEN_VERIFY_PAGE_H
#define FROBGEN_VERIFY_PAGE_H

#include "verify/verify.h"

/* The whole report. */
const char *page_html(const verification *v);

/* Each solution beside its errors. */
const char *page_svg(const verification *v);

#endif
