/* The files of catalog/, runtime/ and templates/, which the build compiles into the program. */
#ifndef FROBGEN_BASE_EMBEDDED_H
#define FROBGEN_BASE_EMBEDDED_H

#include <stddef.h>

typedef struct {
    const char *path; /* from the project's root, such as "templates/source.lua" */
    const char *data; /* followed by a NUL, which `size` leaves out */
    size_t size;
} embedded_file;

/* Sorted by path, and ended by an entry whose path is NULL. */
extern const embedded_file embedded_files[];

/* The file with this path, or NULL when there is none. */
const embedded_file *embedded_find(const char *path);

#endif
