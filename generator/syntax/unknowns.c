/* Finds the unknowns and the variable of a system, which its equations share. */
#include <string.h>

#include "base/text.h"
#include "syntax/names.h"
#include "syntax/token.h"

typedef struct {
    reader *readers;
    slong reader_count;
    const char *variable; /* or NULL */
    const char **names;   /* in the field's pool */
    slong count;
} name_search;

/* Says whether the name at `own` is of some kind. */
typedef bool name_test(const name_search *search, const reader *R, const token *own);

static bool stands_alone(const name_search *search, const char *name) {
    for (const reader *R = search->readers; R < search->readers + search->reader_count; R++) {
        if (tokens_hold_name(R->tokens.items, R->tokens.items + R->tokens.count, name)) {
            return true;
        }
    }
    return false;
}

static void add_name(name_search *search, const char *name) {
    if (roles_unknown((roles){.unknowns = search->names, .unknown_count = search->count}, name) ==
        NULL) {
        pool *memory = field_pool(search->readers->K);
        *POOL_APPEND(memory, search->names, search->count) =
            pool_string(memory, name, strlen(name));
    }
}

/* But xa' is x*a', where a is a name too. */
static bool is_primed(const name_search *search, const reader *R, const token *own) {
    const char first[] = {own->name[0], '\0'};
    const bool is_product = own->style == STYLE_PLAIN && !name_is_greek(own->name) &&
                            (name_is_among(first, "x t z") || scope_declares(R->names, first)) &&
                            name_is_valid(own->name + 1) && stands_alone(search, own->name + 1);
    const token *after = own + (token_encloses(own + 1, TOKEN_NAME) ? 4 : 1);
    const bool is_call =
        after > own + 1 &&
        (name_get_function(NULL, own->name) || scope_declares(R->names, own->name) ||
         (search->variable != NULL && !name_is(own[2].name, search->variable)));
    return after->kind == TOKEN_PRIME && !is_product && !is_call &&
           !name_is(own->name, search->variable);
}

static bool is_free(const name_search *search, const reader *R, const token *own) {
    const roles known = {search->variable, NULL, search->names, search->count};
    const bool is_usual = search->variable == NULL && name_is_among(own->name, "x t z");
    const bool is_call = own[1].kind == TOKEN_OPEN && !token_encloses(own + 1, TOKEN_NAME);
    return !is_usual && !is_call &&
           (!naming_is_known(R, known, own->name) ||
            (name_is_greek(own->name) && name_get_constant(own->name) == NULL &&
             !name_is(own->name, search->variable) && !scope_declares(R->names, own->name)));
}

/* The v of v = r*i. */
static bool is_defined(const name_search *search, const reader *R, const token *own) {
    return own == R->tokens.items && own[1].kind == TOKEN_EQUALS &&
           !name_is(own->name, search->variable) && !scope_declares(R->names, own->name);
}

/* The u of (x*u)', d/dx u or u^(4). */
static bool is_differentiated(const name_search *search, const reader *R, const token *own) {
    bool is = own[1].kind == TOKEN_POWER && own[2].style == STYLE_PLAIN &&
              token_encloses(own + 2, TOKEN_NUMBER);
    for (const token *start = R->tokens.items; start <= own; start++) {
        const bool follows_operator = start > R->tokens.items && start[-1].kind == TOKEN_OPERATOR;
        is = is || (token_skip(start) > own &&
                    (follows_operator || token_skip(start)->kind == TOKEN_PRIME));
    }
    return is && is_free(search, R, own);
}

static void add_names(name_search *search, name_test *test) {
    for (const reader *R = search->readers; R < search->readers + search->reader_count; R++) {
        for (const token *own = R->tokens.items; own->kind != TOKEN_END; own++) {
            if (own->kind == TOKEN_NAME && test(search, R, own)) {
                add_name(search, own->name);
            }
        }
    }
}

/* Names with no prime may be constants, so those of a kind are taken only if there is room for all.
 */
static void add_if_room(name_search *search, name_test *test) {
    name_search more = *search;
    more.names = NULL;
    more.count = 0;
    for (slong i = 0; i < search->count; i++) {
        add_name(&more, search->names[i]);
    }
    add_names(&more, test);
    *search = more.count <= search->reader_count ? more : *search;
}

roles roles_find_unknowns(reader *readers, slong count, const char *variable) {
    name_search search = {.readers = readers, .reader_count = count, .variable = variable};
    for (slong i = 0; i < count && search.variable == NULL; i++) {
        search.variable = roles_named_variable(&readers[i]);
    }
    add_names(&search, is_primed);
    for (slong i = 0; i < count && search.variable == NULL; i++) {
        readers[i].roles = (roles){.unknowns = search.names, .unknown_count = search.count};
        search.variable = roles_applied_variable(&readers[i]);
    }
    add_if_room(&search, is_defined);
    add_if_room(&search, is_differentiated);
    add_if_room(&search, is_free);
    return (roles){search.variable, NULL, search.names, search.count};
}
