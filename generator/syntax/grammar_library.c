/* Calls of the library's functions, such as bessel_j(0, x), J_0(x) and airy_ai'(x). */
#include "syntax/library.h"
#include "syntax/names.h"
#include "syntax/parser.h"

/* The visible bracket after `word` and its primes, or NULL. */
static const token *library_call_bracket(const token *word) {
    const token *open = word + 1;
    while (open->kind == TOKEN_PRIME && open->by == NULL) {
        open++;
    }
    return open->kind == TOKEN_OPEN && open->style != STYLE_UNSEEN ? open : NULL;
}

function_spelling library_spelling(const reader *R, const token *word) {
    function_library *library = scope_library(R->names);
    if (library == NULL || word->kind != TOKEN_NAME || word->name[1] == '\0' ||
        library_call_bracket(word) == NULL || scope_declares(R->names, word->name)) {
        return (function_spelling){0};
    }
    return library->look_up(library, word->name);
}

bool library_call_is_plain(const token *word) {
    const token *open = library_call_bracket(word), *close = open + open->extent;
    return open != word + 1 || token_find(open + 1, close, TOKEN_COMMA) != close;
}

/* All the arguments, with the one that the spelling holds; returns their count. */
static size_t read_arguments(const expr ***out, parser *P, function_spelling spelt) {
    reader *R = P->R;
    const expr **arguments = NULL;
    size_t count = 0;
    if (spelt.first_argument != NULL) {
        const expr *first = parse_expression(R->names, spelt.first_argument, NULL);
        *POOL_APPEND(&R->memory, arguments, count) = first;
    }
    parser_take(P, TOKEN_OPEN);
    do {
        const expr *next = grammar_sum(P);
        *POOL_APPEND(&R->memory, arguments, count) = next;
    } while (parser_take(P, TOKEN_COMMA));
    parser_expect(P, TOKEN_CLOSE);
    *out = arguments;
    return count;
}

const expr *grammar_library_call(parser *P, function_spelling spelt) {
    reader *R = P->R;
    slong order = 0;
    while (parser_take(P, TOKEN_PRIME)) {
        order += P->next[-1].order;
    }
    if (order > PRIME_LIMIT) {
        return expr_number(P->K, field_over_limit(P->K, "the order of a derivative", PRIME_LIMIT));
    }
    const expr **arguments = NULL;
    const size_t count = read_arguments(&arguments, P, spelt) - 1;
    const number **values = POOL_NEW(&R->memory, const number *, count);
    for (size_t i = 0; i < count && field_ok(P->K); i++) {
        if (arguments[i]->kind != EXPR_NUMBER) {
            return parser_refuse(
                P, arguments[i]->where,
                pool_format(&R->memory, "only the last argument of %s may vary", spelt.name),
                "put the variable last; `frobgen catalog` lists each function's arguments");
        }
        values[i] = arguments[i]->value;
    }
    function_library *library = scope_library(R->names);
    const named_function *f =
        field_ok(P->K) ? library->find(library, P->K, spelt.name, values, (slong)count) : NULL;
    return f != NULL ? expr_named(P->K, f, order, arguments[count]) : expr_si(P->K, 1);
}
