/* A name and the text of its value, as one -D NAME=VALUE gives them. */
#ifndef FROBGEN_BASE_DEFINITION_H
#define FROBGEN_BASE_DEFINITION_H

typedef struct {
    const char *name;
    const char *value;
} definition;

#endif
