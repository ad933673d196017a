/* The sandbox: what it hides, what it orders, what it limits, and what it loads. */
#include <sys/stat.h>

#include "lua/sandbox.h"
#include "support/check.h"
#include "support/scratch.h"

static pool memory;
static diag log_;
static sandbox box;
static const char *folder;
static const char *returned;

static int run_main(lua_State *L) {
    sandbox_load(L, sandbox_of(L)->context);
    lua_call(L, 0, 1);
    returned = pool_format(&memory, "%s", luaL_tolstring(L, -1, NULL));
    return 0;
}

static const char *run_file(const char *name) {
    diag_forgive(&log_);
    box = (sandbox){.memory = &memory,
                    .log = &log_,
                    .subject = "the spec",
                    .folder = folder,
                    .megabyte_limit = 8,
                    .step_limit = 3000000,
                    .weighs_long_strings = true,
                    .context = pool_format(&memory, "%s/%s", folder, name)};
    if (sandbox_run(&box, run_main) == STATUS_OK) {
        return returned;
    }
    const place where = log_.failure.where;
    return pool_format(&memory, "%d %s:%d: %s", log_.status,
                       where.file != NULL ? where.file + strlen(folder) + 1 : "", where.line,
                       log_.failure.cause);
}

/* What the script returns, or "STATUS FILE:LINE: CAUSE". */
static const char *run(const char *script) {
    scratch_write(folder, "main.lua", script);
    return run_file("main.lua");
}

static void test_absent_names(void) {
    CHECK_HOLDS(run("\nos.exit(0)"), "2 main.lua:2: `os` is not available");
    CHECK_HOLDS(run("io.write('x')"), "`io` is not available");
    CHECK_HOLDS(run("return debug.traceback()"), "`debug` is not available");
    CHECK_HOLDS(run("return collectgarbage('count')"), "`collectgarbage` is not available");
    CHECK_HOLDS(run("dofile('main.lua')"), "`dofile` is not available");
    CHECK_TEXT(log_.failure.remedy, "use `require`");
    CHECK_TEXT(run("return string.dump == nil and undefined == nil"), "true");
    CHECK_HOLDS(run("return select(2, load('\\27Lua', 'x', 'b'))"), "attempt to load a binary");
    CHECK_HOLDS(run("\033Lua"), "is compiled Lua");
    CHECK_HOLDS(run("\033[0m return 1"), "2 main.lua:1: unexpected symbol");
    CHECK_TEXT(run("return load('return a + 1', 'x', 't', { a = 2 })() + load('return 4')()"), "7");
    CHECK_TEXT(run("return utf8.char(957) .. math.floor(2.5)"), "ν2");
}

static void test_nothing_varies(void) {
    CHECK_TEXT(run("return tostring({}) .. tostring(print) .. tostring(0/0)"), "tablefunctionnan");
    CHECK_TEXT(run("return ('%%%d %-6s|%s'):format(1, {}, print)"), "%1 table |function");
    CHECK_TEXT(run("return tostring(setmetatable({}, { __name = 'N' }))"), "table");
    CHECK_TEXT(run("return tostring(setmetatable({}, { __tostring = function() return 'T' end }))"),
               "T");
    CHECK_HOLDS(run("return ('%20p'):format({})"), "%p is not available");
    CHECK_HOLDS(run("return ('%'):format(1)"), "invalid conversion");
    CHECK_TEXT(run("error({})"), "2 main.lua:1: error() was called with a table value");
    CHECK_HOLDS(run("setmetatable({}, { __gc = print })"), "__gc is not available");
    CHECK_HOLDS(run("setmetatable({}, { __mode = 'k' })"), "__mode is not available");
    CHECK_TEXT(run("local t = setmetatable({ {} }, {}) getmetatable(t).__mode = 'v' "
                   "getmetatable(_G).__mode = 'v' kept = {} for i = 1, 1e5 do local _ = {} end "
                   "return #t .. type(kept) .. getmetatable(t).__mode"),
               "1tablev");
    const char *first = run("return math.random(1 << 60)");
    CHECK_TEXT(run("math.random() math.randomseed() return math.random(1 << 60)"), first);
    CHECK(strcmp(run("math.randomseed(5) return math.random(1 << 60)"), first) != 0);
}

/* When a table is resized, and so which border Lua finds, depends on how its other keys collide.
 * Those differ from one turn to the next here, and the integer keys do not. */
static void test_length_ignores_hashes(void) {
    static const char *const LENGTHS[] = {
        "#t",
        "rawlen(t)",
        "load('return #...')(t)",
        "select('#', table.unpack(t))",
        "pcall(table.concat, t) and 1 or 0",
        ("(function() table.insert(t, 'end') for k, v in pairs(t) "
         "do if v == 'end' then return k end "
         "end end)()"),
        "table.remove(t)",
        "pcall(table.sort, t) and 1 or 0"};
    for (size_t i = 0; i < sizeof LENGTHS / sizeof *LENGTHS; i++) {
        CHECK_TEXT(
            run(pool_format(&memory,
                            "local first for turn = 1, 200 do\n"
                            "  local t = { 1, 2, 3, 4, 5, 6, 7, 8, a = 1, b = 1, c = 1, d = 1 }\n"
                            "  for k = 2, 7 do t[k] = nil end\n"
                            "  t.a, t.b = nil, nil t['k' .. turn] = 1\n"
                            "  local length = %s first = first or length\n"
                            "  if length ~= first then return 'varies' end\n"
                            "end return 'same'",
                            LENGTHS[i])),
            "same");
    }
    CHECK_TEXT(run("for turn = 1, 50 do assert(next { [{}] = 1, [{}] = 1, ['k' .. turn] = 1 }) end "
                   "return pcall(next, { [{}] = 1, [{}] = 1, [print] = 1 })"),
               "false");
}

static void test_length(void) {
    CHECK_TEXT(run("return #{ 1, nil, 3 } .. #{ nil, nil, 3 } .. #{ [9] = 1 } .. #{ [10] = 1 }"),
               "3390");
    CHECK_TEXT(
        run("for n = 0, 70 do local t = {} for i = 1, n do t[i] = false end assert(#t == n)\n"
            "  for i = 1, n do t[math.random(99)] = math.random(2) == 1 or nil end\n"
            "  assert((#t == 0 or t[#t] ~= nil) and t[#t + 1] == nil) end\n"
            "local t = {} for k = 1, 63 do t[(1 << k) - 1] = 1 end return #t"),
        "9223372036854775807");
    CHECK_TEXT(
        run("local t = { 1, 2, 3 } return-#t..2^#t..#t*2 ..#'#'..#[=[]]#]=]..#\"\\\"#\"--#'\n"
            "..#--[[ # ]]t.. # t..#t+1"),
        "-38.06132334");
    CHECK_TEXT(
        run("local m = { __pow = function() return 'ab' end, __len = function() return 'L' end }"
            " local t = setmetatable({}, m) return #t .. #t^2 .. rawlen(t) .. '2'^2"),
        "L204.0");
    CHECK_TEXT(
        run("local t = { 1, 2 } table.insert(t, 1, 0) table.insert(t, 4, 3) table.insert(t, 4)"
            " return table.remove(t, 2) .. table.remove(t) .. tostring(table.remove(t, 4)) .. "
            "tostring(table.remove {}) .. table.concat(t)"),
        "14nilnil023");
    CHECK_HOLDS(run("table.insert({}, 2, 0)"), "to 'insert' (position out of bounds)");
    CHECK_HOLDS(run("table.remove({}, 2)"), "to 'remove' (position out of bounds)");
    CHECK_HOLDS(run("table.insert({})"), "wrong number of arguments");
    CHECK_TEXT(run("orders = {}\nreturn #order"),
               "2 main.lua:2: attempt to get length of a nil value (global 'order')");
    CHECK_TEXT(log_.failure.remedy, "did you mean orders?");
    CHECK_HOLDS(run("local n = 1 return #n..''"), "of a number value (local 'n')");
    CHECK_HOLDS(run("local n; (function() return #n end)()"), "(upvalue 'n')");
    CHECK_HOLDS(run("return #math.x"), "(field 'x')");
    CHECK_HOLDS(run("print #'a'"), "near '#'");
    CHECK_HOLDS(run("load('return #a', nil, 't', {})()"), "[string \"return #a\"]:1: attempt");
}

static void test_order(void) {
    static const char *const LOOPS[] = {"pairs(t)", "next, t"};
    for (size_t i = 0; i < 2; i++) {
        const char *list =
            pool_format(&memory,
                        "local function list(t, visit) local s = '' for k in %s do "
                        "s = s .. tostring(k) .. ' ' if visit then visit(k) end end return s end\n",
                        LOOPS[i]);
#define RUN(script) run(pool_format(&memory, "%s%s", list, script))
        CHECK_TEXT(RUN("return list { b = 1, a = 1, B = 1, [10] = 1, [2] = 1, [2.5] = 1, "
                       "[true] = 1, [false] = 1, [{}] = 1 }"),
                   "false true 2 2.5 10 B a b table ");
        CHECK_TEXT(RUN("local t = { a = 1, b = 1, c = 1, d = 1 } "
                       "return list(t, function(k) t[k] = nil t.c = nil end)"),
                   "a b d ");
        CHECK_TEXT(RUN("local t = { a = 1, c = 1 } return list(t, function() list(t) end)"),
                   "a c ");
        CHECK_TEXT(RUN("local t = { a = 1, d = 1 } list(t) t.b = 1 return list(t)"), "a b d ");
        CHECK_HOLDS(RUN("return list { [{}] = 1, [{}] = 2 }"), "have no order");
        /* A quadratic loop would pass the limit on steps. */
        CHECK_TEXT(run(pool_format(&memory,
                                   "local t, n = {}, 0 for i = 1, 10000 do t['k' .. i] = i end "
                                   "for _, v in %s do n = n + v end return n",
                                   LOOPS[i])),
                   "50005000");
    }
    CHECK_TEXT(run("return next({}) == nil and next({ a = 1, c = 2 }, 'a')"), "c");
    CHECK_TEXT(run("for k in pairs(setmetatable({}, { __pairs = function() return ipairs { 7 } end "
                   "})) do return k end"),
               "1");
    CHECK_TEXT(run("for n = 0, 500, 25 do local t = {}\n"
                   "  for i = 1, n do t[i] = { key = math.random(9), place = i } end\n"
                   "  table.sort(t, function(a, b) return a.key > b.key end)\n"
                   "  for i = 2, n do local a, b = t[i - 1], t[i]\n"
                   "    assert(a.key > b.key or a.key == b.key and a.place < b.place) end\n"
                   "end local t = { 3, 1, 2 } table.sort(t) return table.concat(t)"),
               "123");
}

static void test_limits(void) {
    static const char *const ENDLESS[] = {
        "while true do end",
        "while true do pcall(function() while true do end end) end",
        "xpcall(function() while true do end end, function() while true do end end)",
        ("local x <close> = setmetatable({}, { __close = function() repeat until false end }) "
         "repeat until false"),
        "pcall(string.rep, '', 1 << 62)",
        "pcall(string.find, ('a'):rep(40), ('a?'):rep(40) .. ('a'):rep(40) .. 'b')",
        "pcall(string.match, ('a'):rep(500), '.-.-.-.-.-.-b')",
        "pcall(string.gsub, ('a'):rep(500), '(.*)(.*)(.*)%1%2b', '')",
        "for _ in ('('):rep(100000):gmatch('%b()') do end",
        "pcall(string.find, ('a'):rep(200000), ('a'):rep(100000) .. 'b', 1, true)",
        "pcall(table.move, {}, 1, 1 << 62, 2)",
        "table.insert(setmetatable({}, { __len = function() return 1 << 62 end }), 1, 0)",
        "local t = {} for i = 1, 1e5 do table.insert(t, 1, i) end",
        "local a, b = ('x'):rep(1e6), ('x'):rep(1e6) while a == b do end",
        "local t, s = {}, ('x'):rep(1e6) for i = 1, 200 do t[i] = s end table.sort(t)",
        "local s = ('x'):rep(999) for i = 1, 1e5 do utf8.len(s) end",
        "local s = ('x'):rep(999) for i = 1, 1e4 do s:byte(1, -1) end",
        "for i = 1, 2e4 do string.format('%.99f', 1e308) end",
        "local function f(...) return f(1, ...) end f()",
    };
    for (size_t i = 0; i < sizeof ENDLESS / sizeof *ENDLESS; i++) {
        CHECK_TEXT(run(ENDLESS[i]),
                   "3 main.lua:1: the spec runs for more than the limit of 3000000 steps");
    }
    static const char *const GREEDY[] = {
        "local t = {} pcall(function() for i = 1, 1e9 do t[i] = { i } end end)",
        "local t, s = {}, ('x'):rep(900) for i = 1, 1e9 do t[i] = s .. #(s .. i) end",
        "pcall(string.rep, 'x', 1 << 40)",
        "local s = 'x' pcall(function() while true do s = s .. s end end)",
        "pcall(string.gsub, ('x'):rep(1e4), '.', ('y'):rep(1e4))",
    };
    for (size_t i = 0; i < sizeof GREEDY / sizeof *GREEDY; i++) {
        CHECK_TEXT(run(GREEDY[i]),
                   "3 main.lua:1: the spec needs more than the limit of 8 MB of memory");
    }
    CHECK_TEXT(run("for i = 1, 30000 do local s = ('x'):rep(9):rep(60) end return 'garbage'"),
               "garbage");
    CHECK_HOLDS(run("local function f() return 1 + f() end f()"), " main.lua:1: ");
    CHECK_TEXT(run("return select(2, pcall(error, 'a')) .. select(2, pcall(math.abs, -1)) .. "
                   "select(2, xpcall(error, string.upper, 'b'))"),
               "a1B");
}

/* A trap follows the pattern only on the path that matches: it is sprung in the rehearsal exactly
 * when Lua says that the pattern matches. */
static void test_rehearsal_follows_lua(void) {
    static const char *const ITEMS[] = {"a",   "b",     ".",     "%a",     "%D",    "[ab]", "[^a]",
                                        "[]]", "[a-c]", "[%d(]", "(a?)",   "(.)%1", "%b()", "%(",
                                        "()",  "%f[a]", "[a-]",  "%f[%W]", "%Z"};
    uint64_t seed = 1;
    int matches = 0;
    for (int round = 0; round < 150; round++) {
        text pattern = text_new(&memory);
        text subject = text_new(&memory);
        for (slong i = check_random(&seed, 3); i >= 0; i--) {
            const char *item = ITEMS[check_random(&seed, sizeof ITEMS / sizeof *ITEMS)];
            const bool repeats = item[0] != '(' && !strstr(item, "%b") && !strstr(item, "%f");
            text_format(&pattern, "%s%.*s", item, repeats, &"*+-?"[check_random(&seed, 5)]);
            text_format(&subject, "%.1s", &"aab1()]-"[check_random(&seed, 9)]);
        }
        const char *start =
            pool_format(&memory, "local s, p = '%s=', '^%s=' ", subject.data, pattern.data);
        const char *direct = run(pool_format(&memory, "%s return s:find(p) ~= nil", start));
        const char *trapped = run(pool_format(
            &memory, "%s return (s .. ('#'):rep(99)):find(p .. ('#*'):rep(9) .. '!')", start));
        matches += strcmp(direct, "true") == 0;
        CHECK_HOLDS(trapped, strcmp(direct, "true") == 0 ? "limit" : "nil");
    }
    CHECK(matches > 15);
    CHECK_HOLDS(run("return ('a'):find('[a')"), "2 main.lua:1: malformed pattern");
    CHECK_HOLDS(run("return ('a'):match('%')"), "malformed pattern");
    CHECK_HOLDS(run("return ('a'):gsub('%1', '')"), "invalid capture");
    CHECK_TEXT(run("return (('  a b '):match('^%s*(.-)%s*$'):gsub('', '-'))"), "-a- -b-");
}

static void test_modules(void) {
    mkdir(pool_format(&memory, "%s/lib", folder), S_IRWXU);
    scratch_write(folder, "lib/count.lua", "count = (count or 0) + 1 return { name = ... }");
    scratch_write(folder, "lib/bad.lua", "local x\nreturn x.y");
    scratch_write(folder, "broken.lua", "\n\nlocal = 1");
    scratch_write(folder, "loop.lua", "require 'loop'");
    CHECK_TEXT(run("require 'lib.count' return require('lib.count').name .. count"), "lib.count1");
    CHECK(box.file_count == 2);
    CHECK_TEXT(box.files[1].path, pool_format(&memory, "%s/lib/count.lua", folder));
    CHECK_HOLDS(run("require 'lib.bad'"), "2 lib/bad.lua:2: attempt to index");
    CHECK_HOLDS(run("return select(2, pcall(require, 'lib.bad'))"), "lib/bad.lua:2:");
    CHECK(strstr(returned, folder) == NULL);
    CHECK_HOLDS(run("require 'broken'"), "2 broken.lua:3: ");
    CHECK_HOLDS(run("require 'loop'"), "requires itself");
    CHECK_HOLDS(run("\nrequire 'absent'"), "2 main.lua:2: cannot require \"absent\": there is no");
    CHECK_HOLDS(run("require 'loop.lua'"), "there is no file");
    CHECK_TEXT(log_.failure.remedy, "leave out \".lua\"");
    CHECK(mkfifo(pool_format(&memory, "%s/pipe.lua", folder), S_IRWXU) == 0);
    CHECK_HOLDS(run("require 'pipe'"), "there is no file");
    CHECK_HOLDS(run("require '../main'"), "at or below");
    CHECK_HOLDS(run("require '/main'"), "at or below");

    const char *outer = folder;
    folder = pool_format(&memory, "%s/lib", outer);
    CHECK(symlink("../loop.lua", pool_format(&memory, "%s/link.lua", folder)) == 0);
    CHECK_HOLDS(run("require 'link'"), "a link that leaves");
    CHECK(symlink("..", pool_format(&memory, "%s/up", folder)) == 0);
    CHECK_HOLDS(run("require 'up.loop'"), "a link that leaves");
    scratch_write(outer, "library.lua", "");
    CHECK_HOLDS(run("require 'up.library'"), "a link that leaves");
    CHECK_TEXT(run("return require('up.lib.count').name"), "up.lib.count");
    folder = outer;
    CHECK_HOLDS(run_file("absent.lua"), "absent.lua: No such file");
    CHECK_HOLDS(run_file("lib"), "Is a directory");
    CHECK_HOLDS(run(pool_format(&memory, "%*s", 5 << 20, "")), "over the limit of 4 MB");
}

static void test_encodings(void) {
    CHECK_TEXT(run("\xEF\xBB\xBF-- \xE9\r\nreturn [[a\r\nb]]\r\n"), "a\nb");
    CHECK_TEXT(run("#!/usr/bin/env frobgen\nerror('here')"), "2 main.lua:2: here");
    static const char LITTLE[] = "\xFF\xFEr\0e\0t\0u\0r\0n\0'\0\xBD\x03\x35\xD8\x65\xDC'\0";
    static const char BIG[] = "\0r\0e\0t\0u\0r\0n\0'\x03\xBD\0'";
    scratch_write_bytes(folder, "main.lua", LITTLE, sizeof LITTLE - 1);
    CHECK_TEXT(run_file("main.lua"), "ν𝑥");
    scratch_write_bytes(folder, "main.lua", BIG, sizeof BIG - 1);
    CHECK_TEXT(run_file("main.lua"), "ν");
    static const char WIDE[] = "\xFF\xFE\0\0?\0\0\0";
    scratch_write_bytes(folder, "main.lua", WIDE, sizeof WIDE - 1);
    CHECK_HOLDS(run_file("main.lua"), "near '?'");
    CHECK_TEXT(run("return 1\r\n\x1A"), "1");
}

static int check_json(lua_State *L) {
    json *list = json_array(&memory);
    json_push(list, json_decimal(&memory, "0.5"));
    json_push(list, json_integer(&memory, 3));
    json *tree = json_object(&memory);
    json_set(tree, "list", list);
    json_set_string(tree, "name", "f");
    json_set_boolean(tree, "flag", false);
    luaL_loadstring(L, "local t = ... return t.name .. t.list[1] .. t.list[2] .. tostring(t.flag)");
    sandbox_push_json(L, tree);
    lua_call(L, 1, 1);
    CHECK_TEXT(lua_tostring(L, -1), "f0.53false");
    return 0;
}

int main(void) {
    pool_init(&memory);
    diag_init(&log_);
    folder = scratch_folder(&memory);
    test_absent_names();
    test_nothing_varies();
    test_length_ignores_hashes();
    test_length();
    test_order();
    test_limits();
    test_rehearsal_follows_lua();
    test_modules();
    test_encodings();
    CHECK(sandbox_run(&box, check_json) == STATUS_OK);
    diag_clear(&log_);
    pool_clear(&memory);
    return check_summary();
}
