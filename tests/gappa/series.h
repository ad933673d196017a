/* Arb's power series for Lua, with which claims bound truncation errors and constants. */
#ifndef FROBGEN_TESTS_GAPPA_SERIES_H
#define FROBGEN_TESTS_GAPPA_SERIES_H

#include <lua.h>

/* Opens the module `arb`. Its series have the operators + - * /, and mix with Lua's numbers.
 *
 *   pi, exact(a), log(a), exp(a), sin(a), cos(a), sqrt(a)    series
 *   bound(a)                 a number that is at least |a|, for a constant a
 *   bound(f, radius, k)      one that is at least |f(x)/x^k| for |x| <= radius */
int series_open(lua_State *lua);

#endif
