/* The two parts of a file's path. */
#ifndef FROBGEN_BASE_FILENAME_H
#define FROBGEN_BASE_FILENAME_H

#include "base/pool.h"

/* What follows the last slash. */
const char *filename_base(const char *path);

/* The rest, with that slash; "" when there is none. */
const char *filename_folder(pool *memory, const char *path);

#endif
