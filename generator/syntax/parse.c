/* Runs the stages that token.h lists, and then the grammar. */
#include <string.h>

#include "syntax/names.h"
#include "syntax/parser.h"

static const char *keep(field *K, const char *string) {
    return pool_string(field_pool(K), string, strlen(string));
}

bool reader_open(reader *R, scope *names, const char *source, roles given, bool is_equation) {
    field *K = scope_field(names);
    *R = (reader){.K = K,
                  .names = names,
                  .source = keep(K, source),
                  .roles = given,
                  .is_equation = is_equation};
    pool_init(&R->memory);
    if (field_ok(K)) {
        lexer_read(R);
    }
    wrapping_remove(R);
    reader_rewrite(R, markup_rewrite);
    reader_rewrite(R, systems_rewrite);
    reader_rewrite(R, leibniz_rewrite);
    reader_rewrite(R, leibniz_distribute);
    naming_note_letters(R);
    return field_ok(K);
}

static bool is_mathematica(const reader *R) {
    for (const token *own = R->tokens.items; own->kind != TOKEN_END; own++) {
        if ((own->kind == TOKEN_PRIME || roles_unknown(R->roles, own->name) != NULL) &&
            own[1].style == STYLE_SQUARE && token_encloses(own + 1, TOKEN_NAME)) {
            return true;
        }
    }
    return false;
}

static bool start(parser *P, reader *R) {
    naming_split(R);
    *P = (parser){.R = R, .K = R->K, .next = R->tokens.items};
    P->is_mathematica = field_ok(R->K) && is_mathematica(R);
    return field_ok(R->K);
}

const char *parse_name(scope *names, const char *spelling) {
    field *K = scope_field(names);
    if (spelling == NULL || name_is_valid(spelling)) {
        return spelling;
    }
    field_attempt trial;
    attempt_begin(&trial, K);
    reader R;
    if (reader_open(&R, scope_new(K, SCOPE_OPEN), spelling, (roles){0}, false) &&
        R.tokens.count == 2 && R.tokens.items->kind == TOKEN_NAME) {
        spelling = keep(K, R.tokens.items->name);
    }
    pool_clear(&R.memory);
    attempt_end(&trial, K);
    return spelling;
}

const expr *parse_expansion(const expr **order, scope *names, const char *source,
                            const char *variable) {
    reader R;
    parser P;
    const expr *e = NULL;
    if (reader_open(&R, names, source, (roles){.variable = variable}, false) && start(&P, &R)) {
        P.order = order;
        e = grammar_sum(&P);
        parser_expect(&P, TOKEN_END);
    }
    pool_clear(&R.memory);
    return e != NULL && field_ok(R.K) ? e : expr_si(R.K, 1);
}

/* Reads what is left of a formula, once its roles are known, and closes the reader. */
static const expr *finish_formula(reader *R) {
    parser P;
    const expr *e = NULL;
    if (start(&P, R)) {
        const token *end = R->tokens.items + R->tokens.count;
        const token *equals = token_find(R->tokens.items, end, TOKEN_EQUALS);
        if (equals != end) {
            reader_refuse(R, equals->where, "this must be an expression, with no \"=\"",
                          "give the expression alone");
        }
        e = grammar_sum(&P);
        parser_expect(&P, TOKEN_END);
    }
    pool_clear(&R->memory);
    return e != NULL && field_ok(R->K) ? e : expr_si(R->K, 1);
}

const expr *parse_formula(const char **variable, scope *names, const char *source) {
    reader R;
    const bool is_read =
        reader_open(&R, names, source, (roles){.variable = parse_name(names, *variable)}, false);
    R.is_formula = true;
    if (is_read) {
        roles_find_variable(&R);
    }
    *variable = field_ok(R.K) ? keep(R.K, R.roles.variable) : "x";
    *scope_equation_names(names) =
        (equation_names){.variable = *variable, .is_variable_assumed = R.is_variable_assumed};
    return finish_formula(&R);
}

const expr *parse_value(scope *names, const char *source) {
    const equation_names *known = scope_equation_names(names);
    reader R;
    reader_open(&R, names, source,
                (roles){known->variable, known->unknown, known->unknowns, known->unknown_count},
                false);
    R.is_formula = true;
    return finish_formula(&R);
}

const expr *parse_expression(scope *names, const char *source, const char *variable) {
    return parse_expansion(NULL, names, source, variable);
}

const number *parse_constant(scope *names, const char *source) {
    return parse_expression(names, source, NULL)->value;
}

status scope_add_parameter(scope *names, const char *name) {
    return scope_declare(names, parse_name(names, name), name, (constant_text){0});
}

status scope_add_text(scope *names, const char *name, const char *source) {
    return scope_declare(names, parse_name(names, name), name,
                         (constant_text){source, parse_constant});
}

void reader_read_equation(parsed_equation *out, reader *R) {
    field *K = R->K;
    *out = (parsed_equation){expr_si(K, 0), expr_si(K, 0), "y", "x"};
    parser P;
    if (start(&P, R)) {
        out->unknown = keep(K, R->roles.unknown);
        out->variable = keep(K, R->roles.variable);
        *scope_equation_names(R->names) =
            (equation_names){out->unknown, out->variable, R->roles.unknowns, R->roles.unknown_count,
                             R->is_variable_assumed};
        out->left = grammar_sum(&P);
        out->right =
            parser_take(&P, TOKEN_EQUALS) ? grammar_sum(&P) : expr_at(K, out->right, P.next->where);
        parser_expect(&P, TOKEN_END);
    }
}

status parse_equation(parsed_equation *out, scope *names, const char *source, const char *unknown,
                      const char *variable) {
    const roles given = {.variable = parse_name(names, variable),
                         .unknown = parse_name(names, unknown)};
    reader R;
    if (reader_open(&R, names, source, given, true)) {
        roles_find(&R);
    }
    reader_read_equation(out, &R);
    pool_clear(&R.memory);
    return field_status(R.K);
}
