/* Counts the work of Lua's pattern matching, which runs in C where no hook sees it, and can take
 * exponential time. Each search is rehearsed here, a step at a time, and then left to Lua. The
 * rehearsal backtracks in the order that the manual's section 6.4.1 lays down, and so does the same
 * work; it gives up at a malformed pattern, where Lua will raise the error. */
#include <ctype.h>
#include <string.h>

#include "lua/parts.h"

enum { MOST_CAPTURES = 32, DEEPEST_MATCH = 256, BYTES_A_STEP = 16 };

typedef struct {
    const char *start;
    const char *end; /* NULL while it is open */
    bool is_position;
} capture;

typedef struct {
    lua_State *L;
    const char *subject;
    const char *subject_end;
    const char *pattern_end;
    capture captures[MOST_CAPTURES];
    int capture_count;
    int depth;
    bool malformed;
} rehearsal;

static const char *match(rehearsal *r, const char *s, const char *p);

static const char *malformed(rehearsal *r) {
    r->malformed = true;
    return NULL;
}

/* Whether %letter stands for c. */
static bool in_class(unsigned char c, unsigned char letter) {
    static const char LETTERS[] = "acdglpsuwx";
    static int (*const TESTS[])(int) = {isalpha, iscntrl, isdigit, isgraph, islower,
                                        ispunct, isspace, isupper, isalnum, isxdigit};
    const char *known = memchr(LETTERS, tolower(letter), sizeof LETTERS - 1);
    if (known == NULL && tolower(letter) != 'z') {
        return c == letter;
    }
    const bool belongs = known != NULL ? TESTS[known - LETTERS](c) != 0 : c == '\0';
    return belongs == (islower(letter) != 0);
}

/* The end of the single character, class or set at p. */
static const char *item_end(rehearsal *r, const char *p) {
    if (*p != '[') {
        p += *p == '%' ? 2 : 1;
        return p <= r->pattern_end ? p : malformed(r);
    }
    p += p[1] == '^' ? 2 : 1;
    for (const char *first = p; p < r->pattern_end; p += *p == '%' ? 2 : 1) {
        if (*p == ']' && p != first) {
            return p + 1;
        }
    }
    return malformed(r);
}

static bool in_item(const rehearsal *r, char byte, const char *p, const char *end) {
    const unsigned char c = (unsigned char)byte;
    sandbox_charge(r->L, 1 + (end - p) / BYTES_A_STEP);
    if (*p != '[') {
        return *p == '%' ? in_class(c, (unsigned char)p[1]) : *p == '.' || *p == byte;
    }
    const bool inverted = p[1] == '^';
    bool found = false;
    for (p += inverted ? 2 : 1; p < end - 1 && !found; p++) {
        if (*p == '%') {
            found = in_class(c, (unsigned char)*++p);
        } else if (p[1] == '-' && p + 2 < end - 1) {
            found = (unsigned char)p[0] <= c && c <= (unsigned char)p[2];
            p += 2;
        } else {
            found = *p == byte;
        }
    }
    return found != inverted;
}

static bool accepts(const rehearsal *r, const char *s, const char *p, const char *end) {
    return s < r->subject_end && in_item(r, *s, p, end);
}

/* The item from p to `end`, where its ?, *, + or - stands, and then the rest of the pattern. */
static const char *match_repeated(rehearsal *r, const char *s, const char *p, const char *end) {
    if (*end == '-') {
        const char *found = match(r, s, end + 1);
        while (found == NULL && !r->malformed && accepts(r, s, p, end)) {
            found = match(r, ++s, end + 1);
        }
        return found;
    }
    ptrdiff_t count = 0;
    while ((*end != '?' || count == 0) && accepts(r, s + count, p, end)) {
        count++;
    }
    const char *found = NULL;
    for (; found == NULL && !r->malformed && count >= (*end == '+'); count--) {
        found = match(r, s + count, end + 1);
    }
    return found;
}

static const char *match_opening(rehearsal *r, const char *s, const char *p) {
    if (r->capture_count == MOST_CAPTURES) {
        return malformed(r);
    }
    const bool is_position = p[1] == ')';
    r->captures[r->capture_count++] = (capture){s, is_position ? s : NULL, is_position};
    const char *found = match(r, s, p + (is_position ? 2 : 1));
    r->capture_count--;
    return found;
}

static const char *match_closing(rehearsal *r, const char *s, const char *p) {
    for (int i = r->capture_count - 1; i >= 0; i--) {
        if (r->captures[i].end == NULL) {
            r->captures[i].end = s;
            const char *found = match(r, s, p + 1);
            r->captures[i].end = NULL;
            return found;
        }
    }
    return malformed(r);
}

static const char *skip_balanced(rehearsal *r, const char *s, const char *pair) {
    if (pair + 2 > r->pattern_end) {
        return malformed(r);
    }
    if (s == r->subject_end || *s != pair[0]) {
        return NULL;
    }
    for (ptrdiff_t open = 1; ++s < r->subject_end;) {
        sandbox_charge(r->L, 1);
        open += *s == pair[1] ? -1 : *s == pair[0];
        if (open == 0) {
            return s + 1;
        }
    }
    return NULL;
}

static const char *skip_capture(rehearsal *r, const char *s, int number) {
    if (number < 1 || number > r->capture_count || r->captures[number - 1].end == NULL) {
        return malformed(r);
    }
    const capture *earlier = &r->captures[number - 1];
    const ptrdiff_t length = earlier->end - earlier->start;
    if (earlier->is_position || r->subject_end - s < length) {
        return NULL;
    }
    sandbox_charge(r->L, length / BYTES_A_STEP);
    return memcmp(earlier->start, s, (size_t)length) == 0 ? s + length : NULL;
}

/* Matches the %b, %f or %digit at *p, and moves *p past it. */
static const char *skip_escape(rehearsal *r, const char *s, const char **p) {
    const char kind = (*p)[1];
    const char *rest = *p + 2;
    if (kind != 'f') {
        s = kind == 'b' ? skip_balanced(r, s, rest) : skip_capture(r, s, kind - '0');
        *p = kind == 'b' && s != NULL ? rest + 2 : rest;
        return s;
    }
    const char *end = *rest == '[' ? item_end(r, rest) : malformed(r);
    if (end == NULL) {
        return NULL;
    }
    *p = end;
    const char *before = s > r->subject ? s - 1 : "";
    return !in_item(r, *before, rest, end) && in_item(r, *s, rest, end) ? s : NULL;
}

/* Matches the item at *p, and moves *p past it; or, if the item repeats, past the whole pattern. */
static const char *skip_item(rehearsal *r, const char *s, const char **p) {
    const char *start = *p;
    const char *end = item_end(r, start);
    if (end == NULL) {
        return NULL;
    }
    const bool accepted = accepts(r, s, start, end);
    if (*end == '\0' || strchr("?*+-", *end) == NULL) {
        *p = end;
        return accepted ? s + 1 : NULL;
    }
    if (!accepted && *end != '+') {
        *p = end + 1;
        return s;
    }
    *p = r->pattern_end;
    return match_repeated(r, s, start, end);
}

static const char *match_items(rehearsal *r, const char *s, const char *p) {
    while (s != NULL && p < r->pattern_end) {
        sandbox_charge(r->L, 1);
        if (*p == '(' || *p == ')') {
            return *p == '(' ? match_opening(r, s, p) : match_closing(r, s, p);
        }
        if (*p == '$' && p + 1 == r->pattern_end) {
            return s == r->subject_end ? s : NULL;
        }
        const bool is_escape =
            *p == '%' && (p[1] == 'b' || p[1] == 'f' || isdigit((unsigned char)p[1]));
        s = is_escape ? skip_escape(r, s, &p) : skip_item(r, s, &p);
    }
    return s;
}

/* Where a match of the pattern from p, at s, ends; or NULL. */
static const char *match(rehearsal *r, const char *s, const char *p) {
    sandbox_charge(r->L, 1);
    const char *found = ++r->depth > DEEPEST_MATCH ? malformed(r) : match_items(r, s, p);
    r->depth--;
    return found;
}

/* The offset that the optional position in `argument` stands for; it may be past the end. */
static size_t start_offset(lua_State *L, int argument) {
    size_t length = 0;
    luaL_checklstring(L, 1, &length);
    const lua_Integer position = luaL_optinteger(L, argument, 1);
    const lua_Integer offset = position < 0 ? position + (lua_Integer)length : position - 1;
    return offset < 0 ? 0 : (size_t)offset;
}

/* Searches argument 1 for argument 2, from `offset`, until it has been found `most` times. */
static void rehearse(lua_State *L, size_t offset, lua_Integer most, bool may_anchor) {
    size_t length = 0;
    size_t pattern_length = 0;
    const char *subject = luaL_checklstring(L, 1, &length);
    const char *pattern = luaL_checklstring(L, 2, &pattern_length);
    rehearsal r = {.L = L,
                   .subject = subject,
                   .subject_end = subject + length,
                   .pattern_end = pattern + pattern_length};
    const bool anchored = may_anchor && *pattern == '^';
    const char *previous = NULL;
    while (offset <= length && most > 0 && !r.malformed) {
        const char *found = match(&r, subject + offset, pattern + anchored);
        if (anchored) {
            break;
        }
        if (found != NULL && found != previous) {
            previous = found;
            offset = (size_t)(found - subject);
            most--;
        } else {
            offset++;
        }
    }
}

static void rehearse_plain(lua_State *L, size_t offset) {
    size_t length = 0;
    size_t wanted_length = 0;
    const char *subject = luaL_checklstring(L, 1, &length);
    const char *wanted = luaL_checklstring(L, 2, &wanted_length);
    for (; wanted_length > 0 && offset + wanted_length <= length; offset++) {
        const bool starts = subject[offset] == wanted[0];
        sandbox_charge(L, starts ? 1 + (int64_t)wanted_length / BYTES_A_STEP
                                 : offset % BYTES_A_STEP == 0);
        if (starts && memcmp(subject + offset, wanted, wanted_length) == 0) {
            break;
        }
    }
}

static int guard_find(lua_State *L) {
    const size_t offset = start_offset(L, 3);
    size_t length = 0;
    const char *pattern = luaL_checklstring(L, 2, &length);
    /* Lua takes a pattern as plain text when it has none of these. */
    static const char SPECIALS[] = "^$*+?.([%-";
    size_t plain = 0;
    while (plain < length && memchr(SPECIALS, pattern[plain], sizeof SPECIALS - 1) == NULL) {
        plain++;
    }
    if (lua_toboolean(L, 4) || plain == length) {
        rehearse_plain(L, offset);
    } else {
        rehearse(L, offset, 1, true);
    }
    return sandbox_resume(L);
}

static int guard_match(lua_State *L) {
    rehearse(L, start_offset(L, 3), 1, true);
    return sandbox_resume(L);
}

static int guard_gmatch(lua_State *L) {
    rehearse(L, start_offset(L, 3), LUA_MAXINTEGER, false);
    return sandbox_resume(L);
}

static int guard_gsub(lua_State *L) {
    rehearse(L, 0, luaL_optinteger(L, 4, LUA_MAXINTEGER), true);
    return sandbox_resume(L);
}

void pattern_open(lua_State *L) {
    if (sandbox_of(L)->is_all_built_in) {
        return;
    }
    lua_getglobal(L, "string");
    sandbox_guard(L, "find", guard_find);
    sandbox_guard(L, "match", guard_match);
    sandbox_guard(L, "gmatch", guard_gmatch);
    sandbox_guard(L, "gsub", guard_gsub);
    lua_pop(L, 1);
}
