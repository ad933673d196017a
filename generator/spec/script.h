/* The global `frobgen` of a spec: the commands as functions, and the catalog. */
#ifndef FROBGEN_SPEC_SCRIPT_H
#define FROBGEN_SPEC_SCRIPT_H

#include "lua/sandbox.h"
#include "spec/spec.h"

/* Owns what the latest call computed, so that a Lua error may unwind that call. */
typedef struct {
    pool memory;
    diag log;
    const char *raised;   /* the Lua error that the failure in `log` became, or NULL */
    const spec *declared; /* the solutions so far, or NULL; the caller sets it */
} script_state;

void script_init(script_state *state);
void script_open(lua_State *L, script_state *state);

/* Frees the state, after the sandbox has closed. If that ended on the error of a call that the spec
 * did not catch, its failure gets back the status, caret and remedy that a Lua error cannot hold.
 */
void script_finish(script_state *state, diag *log);

/* The rest serve the functions of `frobgen`, whose first upvalue is the state. */

/* Charges the steps, and gives the state with nothing left of the call before. */
script_state *script_start_call(lua_State *L, int64_t steps);
/* A number or a string, as text; `what` names it in an error. */
const char *script_read_number(lua_State *L, int index, const char *what);
/* Raises the failure in the state's log as a Lua error. */
int script_raise(lua_State *L, script_state *state);

/* script_eval.c: frobgen.eval. */
int script_eval(lua_State *L);

#endif
