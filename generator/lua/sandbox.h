/* Runs Lua so that it reads only its own modules, writes nothing, does bounded work, and gives the
 * same result on every run. docs/spec.md lists what a script can use.
 *
 * The functions that take a lua_State may raise a Lua error, which unwinds with longjmp. A frame
 * that calls them, or the Lua API, must own nothing: keep memory and FLINT objects in a pool that
 * outlives sandbox_run. */
#ifndef FROBGEN_LUA_SANDBOX_H
#define FROBGEN_LUA_SANDBOX_H

#include <lauxlib.h>
#include <lua.h>

#include "base/diag.h"
#include "base/json.h"
#include "lua/source.h"

/* In the text of a Lua error, this parts the cause from a remedy. */
#define SANDBOX_HELP "\nhelp: "

typedef struct {
    /* The caller sets these. */
    pool *memory;
    diag *log;
    const char *subject;  /* for messages: "the spec" */
    const char *folder;   /* `require` looks here first; "" is the current one, NULL is none */
    const char *built_in; /* and then in this folder of base/embedded.h; or NULL */
    size_t megabyte_limit;
    int64_t step_limit;       /* a step is one Lua instruction, or as much work in a library */
    bool weighs_long_strings; /* steps cost more once there is a long string to compare */
    bool is_all_built_in;     /* no user's code runs, so pattern matching is not rehearsed */
    void *context;

    /* Filled by sandbox_run, in `memory`, in the order they were read. */
    source_file *files;
    size_t file_count;
} sandbox;

/* Calls `body`, with no arguments, in a fresh Lua state, which is closed afterwards. A Lua error
 * becomes STATUS_BAD_INPUT, at its file and line; a limit becomes STATUS_CANNOT. */
status sandbox_run(sandbox *box, lua_CFunction body);

sandbox *sandbox_of(lua_State *L);

/* Pushes the file at `path`, which lies in the sandbox's folder, as a function. */
void sandbox_load(lua_State *L, const char *path);

/* The same for a file of base/embedded.h. False, with nothing pushed, when there is none. */
bool sandbox_load_embedded(lua_State *L, const char *path);

/* Pushes what `require(name)` gives. */
void sandbox_require(lua_State *L, const char *name);

/* Pushes a copy of the tree as Lua data. A decimal becomes a float. */
void sandbox_push_json(lua_State *L, const json *value);

/* Pushes a list of the keys of the table at `index`, in the order of `pairs`, and counts them. */
lua_Integer sandbox_push_keys(lua_State *L, int index);

/* The innermost running line of a file from disk, with its text. */
place sandbox_place(lua_State *L);

/* Of the variables that the Lua caller can see, the one that `name` is likely a slip for; or NULL.
 */
const char *sandbox_nearest_variable(lua_State *L, const char *name);

/* Puts `guard` in the place of a C function of the table at the top of the stack. */
void sandbox_guard(lua_State *L, const char *name, lua_CFunction guard);
/* From a guard: runs the function that it replaced, on the arguments as they now stand. */
int sandbox_resume(lua_State *L);

/* Counts work done in C against the limit on steps. */
void sandbox_charge(lua_State *L, int64_t steps);

/* The same for one pass over a table's slots. An emptied table keeps them, and Lua does not tell
 * how many, so the largest table so far stands in. */
void sandbox_charge_traversal(lua_State *L);

/* Ends the run with the failure that the log holds. No `pcall` can catch it. */
_Noreturn void sandbox_stop(lua_State *L);

#endif
