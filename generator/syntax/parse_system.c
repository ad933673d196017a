/* Cuts the text of a system into its equations, and reads them with the roles that they share. */
#include <ctype.h>
#include <string.h>

#include "base/text.h"
#include "syntax/names.h"
#include "syntax/parser.h"
#include "syntax/print.h"

enum { SYSTEM_EQUATION_LIMIT = 64 };

typedef struct {
    const char **items;
    slong count;
} piece_list;

static void trim(const char **from, const char **to) {
    while (*from < *to && isspace((unsigned char)**from)) {
        ++*from;
    }
    while (*from < *to && isspace((unsigned char)(*to)[-1])) {
        --*to;
    }
}

static int nesting_of(char c) {
    return (c == '(' || c == '[' || c == '{') - (c == ')' || c == ']' || c == '}');
}

/* Whether one pair of braces or square brackets holds all of it, as in a list. */
static bool is_bracketed(const char *from, const char *to) {
    slong depth = 0;
    const char *at = from;
    while (at < to && (depth += nesting_of(*at)) > 0) {
        at++;
    }
    return at == to - 1 && at > from && *from != '(';
}

/* At each semicolon, and each comma outside brackets; but \; and \, are spaces in LaTeX. */
static piece_list cut(pool *memory, const char *source) {
    piece_list pieces = {0};
    const char *from = source, *end = source + strlen(source);
    trim(&from, &end);
    if (is_bracketed(from, end)) {
        from++;
        end--;
    }
    slong depth = 0;
    for (const char *at = from; at <= end; at++) {
        const bool is_sign = *at == ';' || (*at == ',' && depth == 0);
        depth += nesting_of(*at);
        if (at == end || (is_sign && (at == source || at[-1] != '\\'))) {
            const char *to = at;
            trim(&from, &to);
            if (from < to) {
                *POOL_APPEND(memory, pieces.items, pieces.count) =
                    pool_string(memory, from, (size_t)(to - from));
            }
            from = at + 1;
            depth = 0;
        }
    }
    return pieces;
}

static void clear_reader(void *element) {
    pool_clear(&((reader *)element)->memory);
}

/* NULL after a failure. */
static reader *open_readers(pool *scratch, scope *names, piece_list pieces) {
    field *K = scope_field(names);
    if (pieces.count > SYSTEM_EQUATION_LIMIT) {
        field_over_limit(K, "the number of equations", SYSTEM_EQUATION_LIMIT);
    }
    reader *readers = pool_own(scratch, (size_t)pieces.count, sizeof *readers, clear_reader);
    for (slong i = 0; i < pieces.count && field_ok(K); i++) {
        reader_open(&readers[i], names, pieces.items[i], (roles){0}, true);
    }
    return field_ok(K) && pieces.count > 0 ? readers : NULL;
}

bool parse_is_system(const char *source) {
    pool scratch;
    pool_init(&scratch);
    const piece_list pieces = cut(&scratch, source);
    field *K = field_new(&scratch, diag_new(&scratch), &PLAIN_PRINTER);
    reader *readers =
        pieces.count > 1 ? open_readers(&scratch, scope_new(K, SCOPE_OPEN), pieces) : NULL;
    bool is_system = pieces.count > SYSTEM_EQUATION_LIMIT;
    if (readers != NULL) {
        is_system = roles_find_unknowns(readers, pieces.count, NULL).unknown_count > 1;
    }
    for (slong i = 0; readers != NULL && i < pieces.count; i++) {
        is_system = is_system && readers[i].tokens.count > 2; /* not the y of "y' = k*y, y" */
    }
    pool_clear(&scratch);
    return is_system;
}

static void check_count(field *K, roles found, slong count) {
    if (found.unknown_count == count) {
        return;
    }
    text list = text_new(field_pool(K));
    for (slong i = 0; i < found.unknown_count; i++) {
        text_format(&list, "%s%s", i > 0 ? ", " : ": ", found.unknowns[i]);
    }
    diag_fail(field_log(K), STATUS_BAD_INPUT,
              "the system has too %s equations: %ld, for %ld unknown%s%s",
              count < found.unknown_count ? "few" : "many", (long)count, (long)found.unknown_count,
              found.unknown_count == 1 ? "" : "s", list.data);
    diag_remedy(field_log(K), "give one equation for each unknown%s",
                count < found.unknown_count
                    ? ""
                    : "; an unknown with no derivative is found if it stands alone on a left side");
}

static slong find_chosen(field *K, roles found, const char *unknown) {
    text list = text_new(field_pool(K));
    for (slong i = 0; i < found.unknown_count; i++) {
        if (unknown == NULL || name_is(found.unknowns[i], unknown)) {
            return i;
        }
        text_format(&list, "%s%s", i > 0 ? ", " : "", found.unknowns[i]);
    }
    diag_fail(field_log(K), STATUS_BAD_INPUT, "%s is not an unknown of the system", unknown);
    diag_remedy(field_log(K), "choose one of %s", list.data);
    return 0;
}

status parse_system(parsed_system *out, scope *names, const char *source, const char *unknown,
                    const char *variable) {
    field *K = scope_field(names);
    pool scratch;
    pool_init(&scratch);
    const piece_list pieces = cut(&scratch, source);
    parsed_equation *equations = POOL_NEW(field_pool(K), parsed_equation, pieces.count);
    *out = (parsed_system){.equations = equations};
    reader *readers = open_readers(&scratch, names, pieces);
    roles found = {0};
    if (readers != NULL) {
        found = roles_find_unknowns(readers, pieces.count, parse_name(names, variable));
        check_count(K, found, pieces.count);
    } else {
        diag_fail(field_log(K), STATUS_BAD_INPUT, "the system has no equation");
    }
    out->chosen = find_chosen(K, found, parse_name(names, unknown));
    if (field_ok(K) && found.unknowns != NULL) {
        found.unknown = found.unknowns[out->chosen];
        roles_share(readers, pieces.count, found);
        for (slong i = 0; i < pieces.count && field_ok(K); i++) {
            reader_read_equation(&equations[i], &readers[i]);
        }
        out->unknowns = found.unknowns;
        out->count = pieces.count;
        out->variable = equations->variable;
    }
    pool_clear(&scratch);
    return field_status(K);
}
