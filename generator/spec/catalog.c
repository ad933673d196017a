/* Asks catalog/init.lua what names mean, and keeps the answers. */
#include "spec/catalog.h"

#include <string.h>

#include "number/named.h"
#include "spec/entry.h"
#include "spec/fields.h"
#include "spec/script.h"
#include "syntax/library.h"

typedef struct {
    const char *spelling;
    function_spelling meaning;
} known_spelling;

typedef struct {
    function_library base;
    pool *memory;
    known_spelling *spellings;
    size_t spelling_count;
    const named_function **functions;
    size_t function_count;
} catalog_library;

/* One call of a function in the catalog's metatable. */
typedef struct {
    const char *method;
    const char *const *arguments;
    size_t argument_count;
    void (*read)(void *out, lua_State *L); /* takes the result from the top of the stack */
    void *out;
    script_state script;
} query;

static int run_query(lua_State *L) {
    query *asked = sandbox_of(L)->context;
    script_open(L, &asked->script);
    lua_getglobal(L, "frobgen");
    lua_getfield(L, -1, "catalog");
    luaL_getmetafield(L, -1, asked->method);
    luaL_checkstack(L, (int)asked->argument_count, "too many arguments");
    for (size_t i = 0; i < asked->argument_count; i++) {
        lua_pushstring(L, asked->arguments[i]);
    }
    lua_call(L, (int)asked->argument_count, 1);
    asked->read(asked->out, L);
    return 0;
}

/* A failure is recorded at the log's own place, and not in the catalog's files. */
static status ask(pool *memory, diag *log, query asked) {
    diag own;
    diag_init(&own);
    sandbox box = {.memory = memory,
                   .log = &own,
                   .subject = "the catalog",
                   .megabyte_limit = SPEC_MEGABYTE_LIMIT,
                   .step_limit = SPEC_STEP_LIMIT,
                   .is_all_built_in = true,
                   .context = &asked};
    script_init(&asked.script);
    sandbox_run(&box, run_query);
    script_finish(&asked.script, &own);
    if (own.status != STATUS_OK) {
        diag_fail(log, own.status, "%s", own.failure.cause);
        if (own.failure.remedy != NULL) {
            diag_remedy(log, "%s", own.failure.remedy);
        }
    }
    diag_clear(&own);
    return log->status;
}

/* Of the table at the top of the stack; NULL if it has none. */
static const char *string_field(lua_State *L, const char *key) {
    size_t length = 0;
    const char *value =
        lua_getfield(L, -1, key) == LUA_TSTRING ? lua_tolstring(L, -1, &length) : NULL;
    value = value != NULL ? pool_string(sandbox_of(L)->memory, value, length) : NULL;
    lua_pop(L, 1);
    return value;
}

static void read_spelling(void *out, lua_State *L) {
    function_spelling *meaning = out;
    meaning->name = string_field(L, "name");
    meaning->first_argument = string_field(L, "first_argument");
    meaning->advice = string_field(L, "advice");
}

static function_spelling look_up(function_library *self, const char *spelling) {
    catalog_library *own = (catalog_library *)self;
    for (size_t i = 0; i < own->spelling_count; i++) {
        if (strcmp(own->spellings[i].spelling, spelling) == 0) {
            return own->spellings[i].meaning;
        }
    }
    known_spelling added = {.spelling = pool_string(own->memory, spelling, strlen(spelling))};
    ask(own->memory, diag_new(own->memory),
        (query){.method = "look_up",
                .arguments = &spelling,
                .argument_count = 1,
                .read = read_spelling,
                .out = &added.meaning});
    *POOL_APPEND(own->memory, own->spellings, own->spelling_count) = added;
    return added.meaning;
}

static void read_entry(void *out, lua_State *L) {
    catalog_entry *entry = out;
    entry->name = string_field(L, "name");
    entry->arguments = string_field(L, "arguments");
    entry->domain = string_field(L, "domain");
    lua_getfield(L, -1, "limits");
    const lua_Integer count = luaL_len(L, -1);
    entry_limit *limits = POOL_NEW(sandbox_of(L)->memory, entry_limit, count);
    for (lua_Integer i = 0; i < count; i++) {
        lua_rawgeti(L, -1, i + 1);
        limits[i].point = string_field(L, "point");
        limits[i].value = string_field(L, "value");
        lua_pop(L, 1);
    }
    entry->limits = limits;
    entry->limit_count = (size_t)count;
    lua_getfield(L, -2, "fields");
    entry->fields.name = entry->name;
    fields_read(&entry->fields, L, -1);
}

/* Lua gets an argument as text, which has to read back as the same number. */
static const char *argument_text(field *K, scope *names, const char *name, const number *a) {
    const char *written = number_text(K, a);
    field_attempt trial;
    attempt_begin(&trial, K);
    const bool is_same = number_equal(K, a, parse_constant(names, written));
    if (!attempt_end(&trial, K) || !is_same) {
        diag_fail(field_log(K), STATUS_CANNOT, "%s cannot take %s before its last argument", name,
                  written);
        diag_remedy(field_log(K), "give a fixed number there, with no catalog function in it");
    }
    return written;
}

const catalog_entry *catalog_instance(field *K, scope *names, const char *name,
                                      const number *const *arguments, slong count) {
    const char **texts = POOL_NEW(field_pool(K), const char *, count + 1);
    texts[0] = name;
    for (slong i = 0; i < count; i++) {
        texts[i + 1] = argument_text(K, names, name, arguments[i]);
    }
    catalog_entry *entry = POOL_NEW(field_pool(K), catalog_entry, 1);
    const query asked = {.method = "instance",
                         .arguments = texts,
                         .argument_count = (size_t)count + 1,
                         .read = read_entry,
                         .out = entry};
    return field_ok(K) && ask(field_pool(K), field_log(K), asked) == STATUS_OK ? entry : NULL;
}

static bool is_call(const named_function *f, const char *name, const char *arguments) {
    return strcmp(f->name, name) == 0 && strcmp(f->arguments != NULL ? f->arguments : "",
                                                arguments != NULL ? arguments : "") == 0;
}

static const named_function *known_function(const catalog_library *own, const char *name,
                                            const char *arguments) {
    for (size_t i = 0; i < own->function_count; i++) {
        if (is_call(own->functions[i], name, arguments)) {
            return own->functions[i];
        }
    }
    return NULL;
}

static const named_function *find(function_library *self, field *K, const char *name,
                                  const number *const *arguments, slong count) {
    catalog_library *own = (catalog_library *)self;
    scope *names = scope_new(K, SCOPE_CLOSED);
    text list = text_new(own->memory);
    for (slong i = 0; i < count; i++) {
        text_format(&list, "%s%s", i > 0 ? ", " : "", argument_text(K, names, name, arguments[i]));
    }
    const named_function *f = known_function(own, name, list.data);
    if (f != NULL || !field_ok(K)) {
        return field_ok(K) ? f : NULL;
    }
    const catalog_entry *entry = catalog_instance(K, names, name, arguments, count);
    if (entry == NULL) {
        return NULL;
    }
    f = known_function(own, name, entry->arguments); /* now with the default arguments too */
    if (f == NULL && (f = entry_function(K, entry)) != NULL) {
        *POOL_APPEND(own->memory, own->functions, own->function_count) = f;
    }
    return f;
}

function_library *catalog_open(pool *memory) {
    catalog_library *own = POOL_NEW(memory, catalog_library, 1);
    *own = (catalog_library){.base = {look_up, find}, .memory = memory};
    return &own->base;
}

static json *string_list(lua_State *L, const char *key) {
    pool *memory = sandbox_of(L)->memory;
    json *list = json_array(memory);
    lua_getfield(L, -1, key);
    for (lua_Integer i = 1; lua_rawgeti(L, -1, i) == LUA_TSTRING; i++) {
        const char *item = lua_tostring(L, -1);
        json_push(list, json_string(memory, pool_string(memory, item, strlen(item))));
        lua_pop(L, 1);
    }
    lua_pop(L, 2);
    return list;
}

static void read_list(void *out, lua_State *L) {
    for (lua_Integer i = 1; lua_rawgeti(L, -1, i) == LUA_TTABLE; i++) {
        json *entry = json_object(sandbox_of(L)->memory);
        json_set_string(entry, "name", string_field(L, "name"));
        json_set(entry, "arguments", string_list(L, "arguments"));
        json_set_string(entry, "description", string_field(L, "description"));
        json_set_string(entry, "domain", string_field(L, "domain"));
        json_set(entry, "spellings", string_list(L, "spellings"));
        json_push(out, entry);
        lua_pop(L, 1);
    }
}

const json *catalog_list(pool *memory, diag *log) {
    json *list = json_array(memory);
    const query asked = {.method = "list", .read = read_list, .out = list};
    return ask(memory, log, asked) == STATUS_OK ? list : NULL;
}
