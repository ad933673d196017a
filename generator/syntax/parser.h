/* The recursive descent parser: grammar.c has its operators, and grammar_name.c its names
 * and calls. After a failure every rule returns at once, with some valid tree. */
#ifndef FROBGEN_SYNTAX_PARSER_H
#define FROBGEN_SYNTAX_PARSER_H

#include "syntax/token.h"

typedef struct {
    reader *R;
    field *K;
    const token *next;
    slong nesting;
    bool is_mathematica; /* the unknown is applied with square brackets */
    const expr **order;  /* receives the g of O(g); NULL where that cannot stand */
} parser;

/* The rest of the work on an equation, once its roles are known. */
void reader_read_equation(parsed_equation *out, reader *R);
/* "nu" for any spelling of it, in the field's pool. Anything else is returned as it is. */
const char *parse_name(scope *names, const char *spelling);

bool parser_take(parser *P, token_kind kind);
/* From `first` to the last token taken. */
span parser_since(const parser *P, const token *first);
/* The user's text there. */
const char *parser_quote(parser *P, const token *first);
const expr *parser_refuse(parser *P, span where, const char *cause, const char *remedy);
/* Refuses the next token, unless it is of this kind, and takes it. */
void parser_expect(parser *P, token_kind kind);
/* Whether an implied product goes on; and whether its next factor holds the unknown. */
bool parser_at_factor(const parser *P);
bool parser_at_unknown(const parser *P);
/* False, after a failure, when a derivative is by something else than the variable. */
bool parser_check_variable(parser *P, const token *derivative);

const expr *grammar_sum(parser *P);
const expr *grammar_signed(parser *P);
const expr *grammar_power(parser *P);
const expr *grammar_bracket(parser *P);
/* `own` has been taken. */
const expr *grammar_name(parser *P, const token *own);
/* The function's name has been taken. */
const expr *grammar_library_call(parser *P, function_spelling spelt);

#endif
