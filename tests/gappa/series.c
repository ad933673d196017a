/* Arb's power series for Lua. A bound is from Taylor's theorem, with Lagrange's remainder. */
#include "series.h"

#include <stdbool.h>

#include <lauxlib.h>

#include "base/flint.h"
#include "base/flint_poly.h"

enum { TERMS = 64, PARTS = 256, PRECISION = 256 };

static const char series_type[] = "series";

static arb_poly_struct *push_series(lua_State *lua) {
    arb_poly_struct *series = lua_newuserdatauv(lua, sizeof *series, 0);
    arb_poly_init(series);
    luaL_setmetatable(lua, series_type);
    return series;
}

static arb_poly_struct *push_constant(lua_State *lua, double value) {
    arb_poly_struct *series = push_series(lua);
    arb_poly_one(series);
    arb_set_d(series->coeffs, value);
    _arb_poly_normalise(series);
    return series;
}

static arb_poly_struct *operand(lua_State *lua, int index) {
    if (lua_type(lua, index) == LUA_TNUMBER) {
        push_constant(lua, lua_tonumber(lua, index));
        lua_replace(lua, index);
    }
    return luaL_checkudata(lua, index, series_type);
}

static int clear(lua_State *lua) {
    arb_poly_clear(operand(lua, 1));
    return 0;
}

static int exact(lua_State *lua) {
    push_constant(lua, luaL_checknumber(lua, 1));
    return 1;
}

#define UNARY(name)                                                                                \
    static int series_##name(lua_State *lua) {                                                     \
        const arb_poly_struct *a = operand(lua, 1);                                                \
        arb_poly_##name##_series(push_series(lua), a, TERMS + 1, PRECISION);                       \
        return 1;                                                                                  \
    }
UNARY(log)
UNARY(exp)
UNARY(sin)
UNARY(cos)
UNARY(sqrt)

#define BINARY(name, function)                                                                     \
    static int series_##name(lua_State *lua) {                                                     \
        const arb_poly_struct *a = operand(lua, 1), *b = operand(lua, 2);                          \
        function(push_series(lua), a, b, TERMS + 1, PRECISION);                                    \
        return 1;                                                                                  \
    }
BINARY(add, arb_poly_add_series)
BINARY(sub, arb_poly_sub_series)
BINARY(mul, arb_poly_mullow)
BINARY(div, arb_poly_div_series)

/* The series of the first argument, a function, about every point within `radius` of 0. */
static const arb_poly_struct *expand(lua_State *lua, double radius) {
    lua_pushvalue(lua, 1);
    arb_poly_struct *x = push_series(lua);
    arb_poly_set_coeff_si(x, 1, 1);
    mag_set_d(arb_radref(x->coeffs), radius);
    lua_call(lua, 1, 1);
    return operand(lua, lua_gettop(lua));
}

/* Bounds |polynomial| on [-radius, radius]. Its terms may cancel, so each part of that interval
 * has an expansion of its own. */
static void bound_polynomial(mag_t most, const arb_poly_t polynomial, double radius) {
    arb_poly_t shifted;
    arb_t half, x;
    mag_t size;
    arb_poly_init(shifted);
    arb_init(half);
    arb_init(x);
    mag_init(size);
    arb_set_d(half, radius / PARTS);
    for (slong i = 0; i < PARTS; i++) {
        arb_mul_si(x, half, 2 * i + 1 - PARTS, PRECISION);
        arb_poly_taylor_shift(shifted, polynomial, x, PRECISION);
        arb_zero(x);
        arb_add_error(x, half);
        arb_poly_evaluate(x, shifted, x, PRECISION);
        arb_get_mag(size, x);
        mag_max(most, most, size);
    }
    arb_poly_clear(shifted);
    arb_clear(half);
    arb_clear(x);
    mag_clear(size);
}

static int bound(lua_State *lua) {
    const double radius = luaL_optnumber(lua, 2, 0);
    const slong order = (slong)luaL_optinteger(lua, 3, 0);
    const bool is_function = lua_isfunction(lua, 1);
    const arb_poly_struct *at_zero = is_function ? expand(lua, 0) : operand(lua, 1);
    const arb_poly_struct *around = is_function ? expand(lua, radius) : at_zero;
    luaL_argcheck(lua, order <= 0 || arb_poly_valuation(at_zero) >= order, 3,
                  "the function does not vanish to this order");

    arb_poly_struct *taylor = push_series(lua);
    arb_poly_set(taylor, at_zero);
    arb_poly_truncate(taylor, TERMS);
    if (arb_poly_length(around) > TERMS) {
        arb_poly_set_coeff_arb(taylor, TERMS, around->coeffs + TERMS);
    }
    arb_poly_shift_right(taylor, taylor, order);

    mag_t most;
    mag_init(most);
    bound_polynomial(most, taylor, radius);
    const bool is_finite = mag_cmp_2exp_si(most, 1000) < 0;
    lua_pushnumber(lua, mag_get_d(most));
    mag_clear(most);
    return is_finite ? 1 : luaL_error(lua, "Arb found no bound");
}

int series_open(lua_State *lua) {
    static const luaL_Reg operators[] = {{"__add", series_add}, {"__sub", series_sub},
                                         {"__mul", series_mul}, {"__div", series_div},
                                         {"__gc", clear},       {NULL, NULL}};
    static const luaL_Reg functions[] = {
        {"exact", exact},    {"log", series_log},   {"exp", series_exp}, {"sin", series_sin},
        {"cos", series_cos}, {"sqrt", series_sqrt}, {"bound", bound},    {NULL, NULL}};
    luaL_newmetatable(lua, series_type);
    luaL_setfuncs(lua, operators, 0);
    lua_newtable(lua);
    luaL_setfuncs(lua, functions, 0);
    arb_const_pi(push_constant(lua, 1)->coeffs, PRECISION);
    lua_setfield(lua, -2, "pi");
    return 1;
}
