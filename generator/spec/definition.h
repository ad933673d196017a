/* One -D NAME=VALUE of the command line. */
#ifndef FROBGEN_SPEC_DEFINITION_H
#define FROBGEN_SPEC_DEFINITION_H

typedef struct {
    const char *name;
    const char *value;
} definition;

#endif
