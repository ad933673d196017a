/* pairs, next and table.sort, with an order that does not depend on hashes or random pivots.
 * Keys run from booleans to numbers to strings, which compare by their bytes. */
#include "lua/parts.h"

enum { STEPS_A_COMPARISON = 4, BYTES_A_STEP = 256 };

/* A walk is the sorted keys of a table, with the place of the last one given at this index. */
enum { WALK_POSITION = 0 };

/* Whether the value at `a` must come before the value at `b`; both indices are absolute. */
typedef bool ordering(lua_State *L, int a, int b);

static bool has_order(int type) {
    return type == LUA_TBOOLEAN || type == LUA_TNUMBER || type == LUA_TSTRING;
}

/* It names no one type, since which is met first varies. */
static int refuse_keys(lua_State *L) {
    return luaL_error(
        L, "keys that are tables or functions have no order to go through them in" SANDBOX_HELP
           "keep them in a list");
}

static bool key_precedes(lua_State *L, int a, int b) {
    const int type = lua_type(L, a);
    if (type != lua_type(L, b)) {
        return type < lua_type(L, b);
    }
    if (type == LUA_TBOOLEAN) {
        return lua_toboolean(L, a) < lua_toboolean(L, b);
    }
    if (!has_order(type)) {
        refuse_keys(L);
    }
    return lua_compare(L, a, b, LUA_OPLT); /* the program never leaves the "C" locale */
}

/* The order of table.sort, whose second argument is the function or nil. */
static bool value_precedes(lua_State *L, int a, int b) {
    if (lua_type(L, a) == LUA_TSTRING) {
        sandbox_charge(L, (int64_t)(lua_rawlen(L, a) / BYTES_A_STEP));
    }
    if (lua_isnil(L, 2)) {
        return lua_compare(L, a, b, LUA_OPLT);
    }
    lua_pushvalue(L, 2);
    lua_pushvalue(L, a);
    lua_pushvalue(L, b);
    lua_call(L, 2, 1);
    const bool precedes = lua_toboolean(L, -1);
    lua_pop(L, 1);
    return precedes;
}

/* Merges the runs [low, middle) and [middle, high) of the list under the top into the top one. */
static void merge(lua_State *L, ordering *precedes, lua_Integer low, lua_Integer middle,
                  lua_Integer high) {
    const int to = lua_gettop(L);
    lua_Integer left = low;
    lua_Integer right = middle;
    for (lua_Integer i = low; i < high; i++) {
        lua_rawgeti(L, to - 1, left);
        lua_rawgeti(L, to - 1, right);
        if (left == middle || (right < high && precedes(L, to + 2, to + 1))) {
            right++;
        } else {
            lua_pop(L, 1);
            left++;
        }
        lua_rawseti(L, to, i);
        lua_settop(L, to);
    }
}

/* Replaces the list at the top by a sorted one. Ties keep their order. */
static void merge_sort(lua_State *L, lua_Integer count, ordering *precedes) {
    lua_newtable(L);
    for (lua_Integer run = 1; run < count; run *= 2) {
        sandbox_charge(L, STEPS_A_COMPARISON * count);
        for (lua_Integer low = 1; low <= count; low += 2 * run) {
            merge(L, precedes, low, FLINT_MIN(low + run, count + 1),
                  FLINT_MIN(low + 2 * run, count + 1));
        }
        lua_insert(L, -2);
    }
    lua_pop(L, 1);
}

static int stable_sort(lua_State *L) {
    luaL_checktype(L, 1, LUA_TTABLE);
    luaL_argexpected(L, lua_isnoneornil(L, 2) || lua_isfunction(L, 2), 2, "function");
    lua_settop(L, 2);
    const lua_Integer count = length_of_list(L, 1);
    sandbox_charge(L, FLINT_MAX(count, 0));
    lua_newtable(L);
    for (lua_Integer i = 1; i <= count; i++) {
        lua_geti(L, 1, i);
        lua_rawseti(L, 3, i);
    }
    merge_sort(L, count, value_precedes);
    for (lua_Integer i = 1; i <= count; i++) {
        lua_rawgeti(L, 3, i);
        lua_seti(L, 1, i);
    }
    return 0;
}

lua_Integer sandbox_push_keys(lua_State *L, int index) {
    enum { SLOTS = 8 };
    index = lua_absindex(L, index);
    luaL_checkstack(L, SLOTS, NULL);
    sandbox_charge_traversal(L);
    lua_Integer count = 0;
    lua_newtable(L);
    lua_pushnil(L);
    while (lua_next(L, index)) {
        lua_copy(L, -2, -1);
        lua_rawseti(L, -3, ++count);
    }
    merge_sort(L, count, key_precedes);
    return count;
}

/* Gives the key after `position` that is still in the table, with its value, or else nil. */
static int advance(lua_State *L, int table, int walk, lua_Integer position) {
    while (lua_rawgeti(L, walk, ++position) != LUA_TNIL) {
        lua_pushvalue(L, -1);
        if (lua_rawget(L, table) != LUA_TNIL) {
            lua_pushinteger(L, position);
            lua_rawseti(L, walk, WALK_POSITION);
            return 2;
        }
        lua_pop(L, 2);
    }
    return 1;
}

static lua_Integer walk_position(lua_State *L, int walk) {
    lua_rawgeti(L, walk, WALK_POSITION);
    const lua_Integer position = lua_tointeger(L, -1);
    lua_pop(L, 1);
    return position;
}

static int continue_pairs(lua_State *L) {
    const int walk = lua_upvalueindex(2);
    return advance(L, lua_upvalueindex(1), walk, walk_position(L, walk));
}

static int sorted_pairs(lua_State *L) {
    if (lua_istable(L, 1) && luaL_getmetafield(L, 1, "__pairs") != LUA_TNIL) {
        lua_pushvalue(L, 1);
        lua_call(L, 1, 3);
        return 3;
    }
    luaL_checktype(L, 1, LUA_TTABLE);
    lua_pushvalue(L, 1);
    sandbox_push_keys(L, 1);
    lua_pushcclosure(L, continue_pairs, 2);
    lua_pushvalue(L, 1);
    lua_pushnil(L);
    return 3;
}

/* One pass with no sort, since `next(t)` is also how Lua asks whether t is empty. Keys with no
 * order matter only if no other comes before them, which is known only at the end. */
static int first_entry(lua_State *L) {
    enum { TABLE = 1, LEAST, KEY };
    sandbox_charge_traversal(L);
    bool is_tied = false;
    lua_pushnil(L);
    while (lua_next(L, TABLE)) {
        sandbox_charge(L, STEPS_A_COMPARISON);
        lua_pop(L, 1);
        if (lua_type(L, KEY) == lua_type(L, LEAST) && !has_order(lua_type(L, KEY))) {
            is_tied = true;
        } else if (lua_isnil(L, LEAST) || key_precedes(L, KEY, LEAST)) {
            lua_copy(L, KEY, LEAST);
            is_tied = false;
        }
    }
    if (is_tied) {
        return refuse_keys(L);
    }
    if (lua_isnil(L, LEAST)) {
        return 1;
    }
    lua_pushvalue(L, LEAST);
    lua_rawget(L, TABLE);
    return 2;
}

/* Its upvalue maps each table to the walk that is under way. A walk serves for as long as each call
 * brings the key that the one before gave, so a whole loop sorts once. */
static int sorted_next(lua_State *L) {
    enum { TABLE = 1, KEY, WALK, OTHER };
    const int walks = lua_upvalueindex(1);
    luaL_checktype(L, TABLE, LUA_TTABLE);
    lua_settop(L, KEY);
    lua_pushvalue(L, TABLE);
    if (lua_isnil(L, KEY)) {
        lua_pushnil(L);
        lua_rawset(L, walks);
        return first_entry(L);
    }
    if (lua_rawget(L, walks) == LUA_TTABLE) {
        lua_rawgeti(L, WALK, walk_position(L, WALK));
        if (lua_rawequal(L, KEY, OTHER)) {
            return advance(L, TABLE, WALK, walk_position(L, WALK));
        }
    }
    lua_settop(L, KEY);
    sandbox_push_keys(L, TABLE);
    lua_pushvalue(L, TABLE);
    lua_pushvalue(L, WALK);
    lua_rawset(L, walks);
    lua_Integer position = 0;
    while (lua_rawgeti(L, WALK, position + 1) != LUA_TNIL &&
           (lua_rawequal(L, KEY, OTHER) || key_precedes(L, OTHER, KEY))) {
        lua_pop(L, 1);
        position++;
    }
    return advance(L, TABLE, WALK, position);
}

void order_open(lua_State *L) {
    lua_register(L, "pairs", sorted_pairs);

    collector_push_weak_table(L);
    lua_pushcclosure(L, sorted_next, 1);
    lua_setglobal(L, "next");

    lua_getglobal(L, "table");
    lua_pushcfunction(L, stable_sort);
    lua_setfield(L, -2, "sort");
    lua_pop(L, 1);
}
