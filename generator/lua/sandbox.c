/* The Lua state, and its limits.
 *
 * The allocator cannot raise an error or look at the stack. When a limit is passed it therefore
 * brings the hook forward to the next instruction, where the failure gets its line. It refuses a
 * block only far past the limit, which one library call can reach with no instruction between. */
#include "lua/sandbox.h"

#include <stdlib.h>
#include <string.h>

#include "lua/parts.h"

enum {
    HOOK_PERIOD = 1000,
    BYTES_A_STEP = 64,        /* of memory that is allocated or collected */
    LONG_STRING_BYTES = 1024, /* each of these in the longest string adds one to a step's weight */
    MANY_ARGUMENTS = 64,      /* and so does each of these in a `...` */
    REFUSAL_FACTOR = 3,
    DEEPEST_SEARCH = 200, /* frames that are searched for the user's code */
    MEGABYTE = 1 << 20
};

typedef struct {
    sandbox *box;
    lua_CFunction body;
    lua_State *L; /* NULL while it is being made or closed */
    size_t bytes;
    size_t byte_limit;
    size_t bytes_kept; /* by the latest collection */
    size_t longest_string;
    size_t largest_block; /* of anything else, so of any table */
    int64_t steps;
    bool stopped;
} machine;

static machine *machine_of(lua_State *L) {
    void *owner = NULL;
    lua_getallocf(L, &owner);
    return owner;
}

sandbox *sandbox_of(lua_State *L) {
    return machine_of(L)->box;
}

place sandbox_place(lua_State *L) {
    const sandbox *box = sandbox_of(L);
    lua_Debug frame;
    for (int level = 0; level < DEEPEST_SEARCH && lua_getstack(L, level, &frame); level++) {
        lua_getinfo(L, "Sl", &frame);
        for (size_t i = 0; frame.source[0] == '=' && i < box->file_count; i++) {
            if (strcmp(frame.source + 1, box->files[i].name) == 0) {
                return source_line(&box->files[i], frame.currentline);
            }
        }
    }
    return (place){.file = box->file_count > 0 ? box->files[0].path : NULL};
}

_Noreturn void sandbox_stop(lua_State *L) {
    machine_of(L)->stopped = true;
    lua_pushboolean(L, false);
    lua_error(L);
    abort();
}

static void fail_on_memory(lua_State *L) {
    const sandbox *box = sandbox_of(L);
    box->log->where = sandbox_place(L);
    diag_fail(box->log, STATUS_CANNOT, "%s needs more than the limit of %zu MB of memory",
              box->subject, box->megabyte_limit);
    diag_remedy(box->log, "look for a table, a string or a recursion that grows without end");
}

void sandbox_reserve(lua_State *L, lua_Number bytes) {
    if (bytes > (lua_Number)machine_of(L)->byte_limit) {
        fail_on_memory(L);
        sandbox_stop(L);
    }
}

void sandbox_charge(lua_State *L, int64_t steps) {
    machine *m = machine_of(L);
    const sandbox *box = m->box;
    if (steps > box->step_limit - m->steps) {
        box->log->where = sandbox_place(L);
        diag_fail(box->log, STATUS_CANNOT, "%s runs for more than the limit of %lld steps",
                  box->subject, (long long)box->step_limit);
        diag_remedy(box->log, "look for a loop that does not end, a pattern that backtracks, or a "
                              "very long string");
        sandbox_stop(L);
    }
    m->steps += steps;
}

void sandbox_charge_traversal(lua_State *L) {
    const machine *m = machine_of(L);
    if (m->box->weighs_long_strings) {
        sandbox_charge(L, (int64_t)(m->largest_block / LONG_STRING_BYTES));
    }
}

void sandbox_check_caught(lua_State *L, int result) {
    if (result == LUA_ERRMEM) {
        fail_on_memory(L);
    }
    if (result == LUA_ERRMEM || machine_of(L)->stopped) {
        sandbox_stop(L);
    }
}

/* Garbage counts until it is collected. The margin keeps a script that is near the limit from
 * collecting at every step. */
static bool is_past_margin(const machine *m) {
    return m->bytes > m->byte_limit + m->byte_limit / 4;
}

static bool is_due_to_collect(const machine *m) {
    return is_past_margin(m) || m->bytes > 2 * m->bytes_kept + MEGABYTE;
}

/* One instruction can compare or scan the longest string. */
static int64_t weight_of_strings(const machine *m) {
    return (int64_t)(m->box->weighs_long_strings ? m->longest_string / LONG_STRING_BYTES : 0);
}

/* One instruction can copy all of `...`. Lua does not tell its length, so it is probed. */
static int64_t weight_of_arguments(lua_State *L, const lua_Debug *frame) {
    int count = MANY_ARGUMENTS;
    while (lua_getlocal(L, frame, -2 * count) != NULL) {
        lua_pop(L, 1);
        count *= 2;
    }
    return count / MANY_ARGUMENTS - 1;
}

static void on_count(lua_State *L, lua_Debug *frame);

/* Setting the hook visits every frame, so it is not done for nothing. */
static void set_period(lua_State *L, int instructions) {
    if (lua_gethookcount(L) != instructions) {
        lua_sethook(L, on_count, LUA_MASKCOUNT, instructions);
    }
}

static void on_count(lua_State *L, lua_Debug *frame) {
    machine *m = machine_of(L);
    sandbox_check_caught(L, LUA_OK);
    int64_t steps =
        lua_gethookcount(L) * (1 + weight_of_strings(m) + weight_of_arguments(L, frame));
    const bool is_full = is_past_margin(m);
    steps += is_full ? (int64_t)(m->bytes / BYTES_A_STEP) : 0;
    if (is_due_to_collect(m)) {
        collector_run(L);
        m->bytes_kept = m->bytes;
    }
    if (is_full) {
        sandbox_reserve(L, (lua_Number)m->bytes);
    }
    sandbox_charge(L, steps);
    set_period(L, HOOK_PERIOD);
}

static void *allocate(void *owner, void *block, size_t old_size, size_t size) {
    machine *m = owner;
    /* For a new block, Lua passes the type of the object in place of the old size. */
    const bool is_string = block == NULL && old_size == LUA_TSTRING;
    const size_t others = m->bytes - (block != NULL ? old_size : 0);
    if (size == 0) {
        free(block);
        m->bytes = others;
        return NULL;
    }
    void *moved = size <= REFUSAL_FACTOR * m->byte_limit - others ? realloc(block, size) : NULL;
    if (moved == NULL) {
        return NULL;
    }
    m->bytes = others + size;
    m->steps += (int64_t)(size / BYTES_A_STEP);
    if (is_string && size > m->longest_string) {
        m->longest_string = size;
    }
    if (!is_string && size > m->largest_block) {
        m->largest_block = size;
    }
    if (m->L != NULL && (is_due_to_collect(m) || m->steps > m->box->step_limit)) {
        set_period(m->L, 1);
    }
    return moved;
}

/* The message handler: it runs while the frames of the error are still there. */
static int record_error(lua_State *L) {
    if (!machine_of(L)->stopped) {
        errors_record(L);
    }
    return 1;
}

static int start(lua_State *L) {
    collector_open(L);
    library_open(L);
    lua_settop(L, 0);
    set_period(L, HOOK_PERIOD);
    machine_of(L)->body(L);
    return 0;
}

status sandbox_run(sandbox *box, lua_CFunction body) {
    machine m = {.box = box, .body = body, .byte_limit = box->megabyte_limit * MEGABYTE};
    const place before = box->log->where;
    lua_State *L = lua_newstate(allocate, &m);
    if (L == NULL) {
        return diag_fail(box->log, STATUS_CANNOT, "out of memory");
    }
    m.L = L;
    lua_pushcfunction(L, record_error);
    lua_pushcfunction(L, start);
    const int result = lua_pcall(L, 0, 0, 1);
    if (result == LUA_ERRMEM) {
        fail_on_memory(L);
    } else if (result != LUA_OK) {
        box->log->where = sandbox_place(L);
        diag_fail(box->log, STATUS_BAD_INPUT, "%s failed while an error was handled", box->subject);
    }
    m.L = NULL;
    lua_close(L);
    box->log->where = before;
    return box->log->status;
}
