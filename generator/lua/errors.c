/* Turns an error of Lua's into a diagnostic. Lua gives only a line and some words, so the text to
 * mark and the remedy are worked out from those. */
#include <ctype.h>
#include <limits.h>
#include <lualib.h>
#include <stdlib.h>
#include <string.h>

#include "lua/parts.h"

typedef struct {
    const char *words; /* in Lua's message */
    status kind;
    const char *cause; /* NULL keeps Lua's */
    const char *remedy;
} known_error;

#define TOO_NESTED "brackets, blocks or calls through C are nested past Lua's limit of 200 levels"

/* The first that fits is taken. */
static const known_error KNOWN_ERRORS[] = {
    {"C stack overflow", STATUS_CANNOT, TOO_NESTED, "flatten the code, or end the recursion"},
    {"stack overflow", STATUS_CANNOT,
     "the calls go past Lua's limit of 1000000 values on its stack",
     "look for a recursion that does not end"},
    {"(limit is ", STATUS_CANNOT, NULL, "keep the values in a table"},
    {"invalid escape sequence", STATUS_BAD_INPUT, NULL,
     "put text with backslashes, such as LaTeX, between [[ and ]]"},
    {"unfinished string", STATUS_BAD_INPUT, NULL,
     "close it on the same line; text with primes goes in \"double quotes\""},
    {"near '<\\", STATUS_BAD_INPUT, NULL,
     "outside strings and comments, type only plain ASCII, with straight quotes and spaces"},
    {"unexpected symbol near '['", STATUS_BAD_INPUT, NULL, "a list goes in braces: { 0, 1 }"},
    {"unexpected symbol near '/", STATUS_BAD_INPUT, NULL, "a comment starts with --"},
    {"unexpected symbol near '#'", STATUS_BAD_INPUT, NULL, "a comment starts with --"},
    {"unexpected symbol near '*'", STATUS_BAD_INPUT, NULL, "a power is written with ^"},
    {"near '!'", STATUS_BAD_INPUT, NULL, "Lua writes ~= and `not`"},
    {"near ''", STATUS_BAD_INPUT, NULL, "text with primes goes in \"double quotes\""},
    {"near <eof>", STATUS_BAD_INPUT, NULL, "the file ends too soon; close what is still open"},
    {"'}' expected", STATUS_BAD_INPUT, NULL,
     "write each field as name = value, with a comma before the next"},
    {"<name> expected near '{'", STATUS_BAD_INPUT, NULL, "write a field as name = value"},
    {"<name> expected near '\"", STATUS_BAD_INPUT, NULL, "write a field as name = value"},
    {"a 'string' with a '", STATUS_BAD_INPUT, NULL,
     "put the whole formula in quotes, as in \"2*pi\""},
    {"' with a 'string'", STATUS_BAD_INPUT, NULL,
     "put the whole formula in quotes, as in \"2*pi\""},
    {"malformed number", STATUS_BAD_INPUT, NULL, "put a formula in quotes, as in \"2*pi\""},
    {" near '", STATUS_BAD_INPUT, NULL, "this is not Lua; look at what comes just before it too"},
    {"unexpected symbol", STATUS_BAD_INPUT, NULL, "the line holds a NUL; save the file as text"},
};

/* The place that a message starts with, as "NAME:LINE: ", and the rest of the message; or the
 * running line, and all of it. */
static const char *locate(place *out, lua_State *L, const char *message) {
    const sandbox *box = sandbox_of(L);
    for (size_t i = 0; i < box->file_count; i++) {
        const source_file *file = &box->files[i];
        const size_t length = FLINT_MIN(strlen(file->name), (size_t)LUA_IDSIZE - 1);
        if (strncmp(message, file->name, length) == 0 && message[length] == ':') {
            char *rest = NULL;
            const long line = strtol(message + length + 1, &rest, 10);
            if (strncmp(rest, ": ", 2) == 0 && line >= 0 && line <= INT_MAX) {
                *out = source_line(file, (int)line);
                return rest + 2;
            }
        }
    }
    *out = sandbox_place(L);
    return message;
}

/* The token, name or string that the cause is about; "" when it names none. */
static const char *culprit_of(pool *memory, const char *cause) {
    const char *near = strstr(cause, " near '");
    const char *open = near != NULL ? near + strlen(" near ") : strpbrk(cause, "'\"`");
    const char *close = NULL;
    if (open != NULL) {
        close = near != NULL ? strrchr(open + 1, '\'') : strchr(open + 1, *open);
    }
    if (close == NULL) {
        return "";
    }
    /* Lua spells out a byte that is not printable, as in <\226>. */
    return strncmp(open + 1, "<\\", 2) == 0
               ? pool_format(memory, "%c", (int)strtol(open + 3, NULL, 10))
               : pool_string(memory, open + 1, (size_t)(close - open) - 1);
}

static bool is_in_name(char c) {
    return isalnum((unsigned char)c) || c == '_';
}

/* Narrows a line to the culprit, if that stands there exactly once. */
static void narrow(span *line, pool *memory, const char *culprit) {
    enum { LONGEST_SEARCH = 1000 };
    const size_t length = strlen(culprit);
    const char *copy = pool_string(memory, line->source + line->start,
                                   FLINT_MIN(line->length, (size_t)LONGEST_SEARCH));
    const char *found = NULL;
    size_t count = 0;
    for (const char *at = copy; length > 0 && (at = strstr(at, culprit)) != NULL; at++) {
        const bool joins_before = at > copy && is_in_name(at[-1]) && is_in_name(*at);
        if (!joins_before && !(is_in_name(at[length - 1]) && is_in_name(at[length]))) {
            found = found != NULL ? found : at;
            count++;
        }
    }
    /* The first stray character is the one that Lua met. */
    if (count == 1 || (count > 1 && !isprint((unsigned char)*culprit))) {
        line->start += (size_t)(found - copy);
        line->length = length;
        while (((unsigned char)line->source[line->start + line->length] & 0xC0U) == 0x80U) {
            line->length++;
        }
    }
}

typedef struct {
    const char **names;
    size_t count;
} name_list;

static void add_name(name_list *list, lua_State *L, const char *name) {
    pool *memory = sandbox_of(L)->memory;
    *POOL_APPEND(memory, list->names, list->count) = pool_format(memory, "%s", name);
}

/* Adds the string keys of the value at the top, if it is a table, and pops it. */
static void add_keys(name_list *list, lua_State *L) {
    enum { LONGEST_KEY = 64 };
    if (lua_istable(L, -1)) {
        for (lua_pushnil(L); lua_next(L, -2); lua_pop(L, 1)) {
            if (lua_type(L, -2) == LUA_TSTRING && lua_rawlen(L, -2) <= LONGEST_KEY) {
                add_name(list, L, lua_tostring(L, -2));
            }
        }
    }
    lua_pop(L, 1);
}

/* Pushes a table of the variables that the caller of the running C function can see. */
static void push_variables(lua_State *L) {
    lua_newtable(L);
    const int table = lua_gettop(L);
    lua_pushglobaltable(L);
    for (lua_pushnil(L); lua_next(L, -2); lua_rawset(L, table)) {
        lua_pushvalue(L, -2);
        lua_insert(L, -2);
    }
    lua_pop(L, 1);
    lua_Debug frame;
    const char *name = NULL;
    for (int i = 1; lua_getstack(L, 1, &frame) && (name = lua_getlocal(L, &frame, i)) != NULL;
         i++) {
        lua_setfield(L, table, name);
    }
}

static const char *nearest_of(name_list *list, const char *name) {
    text_sort(list->names, list->count);
    const char *nearest = text_nearest(name, list->names, list->count);
    return nearest != NULL && strcmp(nearest, name) != 0 ? nearest : NULL;
}

const char *sandbox_nearest_variable(lua_State *L, const char *name) {
    name_list list = {0};
    push_variables(L);
    add_keys(&list, L);
    return nearest_of(&list, name);
}

/* For the `name` that `marked` covers in OWNER.name or OWNER:name. */
static const char *nearest_member(lua_State *L, span marked, const char *name) {
    const char *joint = marked.source + marked.start - 1;
    const char *owner = joint;
    while (owner > marked.source && is_in_name(owner[-1])) {
        owner--;
    }
    name_list list = {0};
    push_variables(L);
    lua_pushlstring(L, owner, (size_t)(joint - owner));
    if (lua_rawget(L, -2) != LUA_TTABLE && *joint == ':') {
        lua_getfield(L, -2, LUA_STRLIBNAME);
    }
    add_keys(&list, L);
    return nearest_of(&list, name);
}

/* Such a name is no misspelling of a global. */
static bool is_in_math(lua_State *L, const char *name) {
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
    if (lua_getfield(L, -1, LUA_MATHLIBNAME) != LUA_TTABLE) {
        return false;
    }
    lua_pushstring(L, name);
    return lua_rawget(L, -2) != LUA_TNIL;
}

static const char *remedy_for_nil(lua_State *L, span marked, const char *cause, const char *name) {
    const bool is_member = marked.source != NULL && marked.start > 0 &&
                           strchr(".:", marked.source[marked.start - 1]) != NULL;
    const char *nearest = NULL;
    if (strstr(cause, "(global '") != NULL && is_in_math(L, name)) {
        return "put the whole formula in quotes, as in \"sqrt(2)\", which keeps it exact";
    }
    if (strstr(cause, "(global '") != NULL) {
        nearest = sandbox_nearest_variable(L, name);
    } else if (is_member) {
        nearest = nearest_member(L, marked, name);
    }
    return nearest != NULL ? pool_format(sandbox_of(L)->memory, "did you mean %s?", nearest)
                           : "give it a value before this line; a formula goes in quotes";
}

static bool is_raised_by_script(lua_State *L) {
    lua_Debug frame;
    return lua_getstack(L, 1, &frame) && lua_getinfo(L, "n", &frame) && frame.name != NULL &&
           (strcmp(frame.name, "error") == 0 || strcmp(frame.name, "assert") == 0);
}

static known_error explain(lua_State *L, span marked, const char *cause, const char *culprit) {
    if (is_raised_by_script(L)) {
        return (known_error){.kind = STATUS_BAD_INPUT};
    }
    for (size_t i = 0; i < sizeof KNOWN_ERRORS / sizeof *KNOWN_ERRORS; i++) {
        if (strstr(cause, KNOWN_ERRORS[i].words) != NULL) {
            return KNOWN_ERRORS[i];
        }
    }
    const bool is_nil = strstr(cause, "a nil value (") != NULL;
    return (known_error){.kind = STATUS_BAD_INPUT,
                         .remedy = is_nil ? remedy_for_nil(L, marked, cause, culprit) : NULL};
}

void errors_record(lua_State *L) {
    const sandbox *box = sandbox_of(L);
    const char *message = library_push_text(L, 1, NULL);
    if (!lua_isstring(L, 1) && luaL_getmetafield(L, 1, "__tostring") == LUA_TNIL) {
        message = lua_pushfstring(L, "error() was called with a %s value", luaL_typename(L, 1));
    }
    place where;
    message = locate(&where, L, message);
    const char *help = strstr(message, SANDBOX_HELP);
    const char *cause = pool_string(box->memory, message,
                                    help != NULL ? (size_t)(help - message) : strlen(message));
    const char *culprit = culprit_of(box->memory, cause);
    if (where.written.source != NULL) {
        narrow(&where.written, box->memory, culprit);
    }
    const known_error known = explain(L, where.written, cause, culprit);
    const char *remedy = help != NULL ? help + strlen(SANDBOX_HELP) : known.remedy;
    box->log->where = where;
    diag_fail(box->log, known.kind, "%s", known.cause != NULL ? known.cause : cause);
    if (remedy != NULL) {
        diag_remedy(box->log, "%s", remedy);
    }
}
