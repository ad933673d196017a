/* Loads files and modules. A chunk is named by its path from the sandbox's folder, so that nothing
 * a script can see depends on where that folder is. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/embedded.h"
#include "base/filename.h"
#include "lua/parts.h"

/* Stands for a module in the table of loaded ones until it returns. */
static const char *const LOADING = "a module that is being loaded";

static void compile_text(lua_State *L, const char *name, const char *source, size_t length) {
    const int result = luaL_loadbufferx(L, source, length, lua_pushfstring(L, "=%s", name), "t");
    sandbox_check_caught(L, result);
    if (result != LUA_OK) {
        lua_error(L);
    }
    lua_remove(L, -2);
}

/* The text is first compiled as it is, so that a syntax error quotes what the user wrote. */
static void compile(lua_State *L, const char *name, const char *source, size_t length) {
    sandbox_charge(L, (int64_t)length);
    compile_text(L, name, source, length);
    if (memchr(source, '#', length) != NULL) {
        lua_pop(L, 1);
        source = length_push_chunk(L, source, &length);
        compile_text(L, name, source, length);
        lua_remove(L, -2);
    }
}

static void load_file(lua_State *L, const char *path, const char *name) {
    sandbox *box = sandbox_of(L);
    const source_file *file = NULL;
    for (size_t i = 0; i < box->file_count; i++) {
        file = strcmp(box->files[i].path, path) == 0 ? &box->files[i] : file;
    }
    if (file == NULL) {
        source_file read = {.path = pool_format(box->memory, "%s", path),
                            .name = pool_format(box->memory, "%s", name)};
        box->log->where = sandbox_place(L);
        if (source_read(&read, box->memory, box->log) != STATUS_OK) {
            sandbox_stop(L);
        }
        *POOL_APPEND(box->memory, box->files, box->file_count) = read;
        file = &box->files[box->file_count - 1];
    }
    compile(L, name, file->text, file->length);
}

void sandbox_load(lua_State *L, const char *path) {
    load_file(L, path, filename_base(path));
}

bool sandbox_load_embedded(lua_State *L, const char *path) {
    const embedded_file *file = embedded_find(path);
    if (file != NULL) {
        compile(L, file->path, file->data, file->size);
    }
    return file != NULL;
}

typedef enum { FILE_ABSENT, FILE_INSIDE, FILE_OUTSIDE } whereabouts;

/* Where `path` leads, once links are followed. A pipe or device is no file: it may never end. */
static whereabouts follow(const char *path, const char *folder) {
    char *file = realpath(path, NULL);
    char *root = realpath(*folder != '\0' ? folder : ".", NULL);
    whereabouts found = FILE_ABSENT;
    struct stat facts;
    if (file != NULL && root != NULL && stat(file, &facts) == 0 && S_ISREG(facts.st_mode)) {
        const size_t length = strcmp(root, "/") == 0 ? 0 : strlen(root);
        found =
            strncmp(file, root, length) == 0 && file[length] == '/' ? FILE_INSIDE : FILE_OUTSIDE;
    }
    free(file);
    free(root);
    return found;
}

/* Pushes "a/b.lua" for the module a.b. With every dot gone, no part of it can be "..". */
static const char *push_file_name(lua_State *L, const char *module) {
    const char *stem = luaL_gsub(L, module, ".", "/");
    const size_t length = strlen(stem);
    if (length == 0 || stem[0] == '/' || stem[length - 1] == '/' || strstr(stem, "//") != NULL ||
        strchr(stem, '\\') != NULL) {
        luaL_error(L,
                   "cannot require \"%s\": a module lies at or below the folder of %s" SANDBOX_HELP
                   "name it as in \"name\" or \"folder.name\"",
                   module, sandbox_of(L)->subject);
    }
    lua_pushliteral(L, ".lua");
    lua_concat(L, 2);
    return lua_tostring(L, -1);
}

/* Pushes the module's chunk, above some strings. */
static void find_module(lua_State *L, const char *module) {
    enum { STEPS_A_SEARCH = 1000 };
    const sandbox *box = sandbox_of(L);
    const char *name = push_file_name(L, module);
    sandbox_charge(L, STEPS_A_SEARCH + (int64_t)box->file_count);
    if (box->folder != NULL) {
        const size_t length = strlen(box->folder);
        const bool is_closed = length == 0 || box->folder[length - 1] == '/';
        const char *path = lua_pushfstring(L, "%s%s%s", box->folder, is_closed ? "" : "/", name);
        const whereabouts found = follow(path, box->folder);
        if (found == FILE_OUTSIDE) {
            luaL_error(
                L,
                "cannot require \"%s\": %s is a link that leaves the folder of %s" SANDBOX_HELP
                "put a copy of the file there",
                module, name, box->subject);
        }
        if (found == FILE_INSIDE) {
            load_file(L, path, name);
            return;
        }
    }
    if (box->built_in != NULL &&
        sandbox_load_embedded(L, lua_pushfstring(L, "%s/%s", box->built_in, name))) {
        return;
    }
    luaL_error(L, "cannot require \"%s\": there is no file %s beside %s" SANDBOX_HELP "%s", module,
               name, box->subject,
               strstr(name, "/lua.lua") != NULL ? "leave out \".lua\""
                                                : "modules are sought in its folder alone");
}

void sandbox_require(lua_State *L, const char *name) {
    luaL_checkstack(L, LUA_MINSTACK, NULL);
    luaL_getsubtable(L, LUA_REGISTRYINDEX, LUA_LOADED_TABLE);
    const int loaded = lua_gettop(L);
    if (lua_getfield(L, loaded, name) == LUA_TSTRING && strcmp(lua_tostring(L, -1), LOADING) == 0) {
        luaL_error(L, "cannot require \"%s\": it requires itself, or failed before", name);
    }
    if (lua_isnil(L, -1)) {
        find_module(L, name);
        lua_pushstring(L, LOADING);
        lua_setfield(L, loaded, name);
        lua_pushstring(L, name);
        lua_call(L, 1, 1);
        if (lua_isnil(L, -1)) {
            lua_pushboolean(L, true);
        }
        lua_pushvalue(L, -1);
        lua_setfield(L, loaded, name);
    }
    lua_replace(L, loaded);
    lua_settop(L, loaded);
}

static int require(lua_State *L) {
    sandbox_require(L, luaL_checkstring(L, 1));
    return 1;
}

void modules_open(lua_State *L) {
    lua_register(L, "require", require);
}
