/* The global `frobgen` of a spec: the commands as functions, and the catalog. */
#ifndef FROBGEN_SPEC_SCRIPT_H
#define FROBGEN_SPEC_SCRIPT_H

#include "lua/sandbox.h"

/* Owns what the latest call computed, so that a Lua error may unwind that call. */
typedef struct {
    pool memory;
    diag log;
    const char *raised; /* the Lua error that the failure in `log` became, or NULL */
} script_state;

void script_init(script_state *state);
void script_open(lua_State *L, script_state *state);

/* Frees the state, after the sandbox has closed. If that ended on the error of a call that the spec
 * did not catch, its failure gets back the status, caret and remedy that a Lua error cannot hold.
 */
void script_finish(script_state *state, diag *log);

#endif
