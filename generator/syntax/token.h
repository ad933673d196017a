/* The stages that turn text into the tokens of the clean syntax; parse.c runs them in this order.
 *
 *     glyph.c      Unicode to ASCII, in LaTeX's spelling
 *     lexer.c      ASCII to tokens
 *     wrapping.c   drops what surrounds a formula: labels, quotes, closing punctuation
 *     markup.c     LaTeX's fractions, roots, accents and subscripts
 *     systems.c    the calls of computer algebra systems, such as diff(y, x, 2)
 *     leibniz.c    dy/dx, d/dx and D
 *     roles.c      finds the unknown and the variable
 *     unknowns.c   the same for a system
 *     naming.c     takes apart names that were run together
 *
 * Every token keeps its place in the user's text, and every list has balanced brackets. */
#ifndef FROBGEN_SYNTAX_TOKEN_H
#define FROBGEN_SYNTAX_TOKEN_H

#include "syntax/library.h"
#include "syntax/scope.h"

#define LONG_STRING_REMEDY "in Lua, put LaTeX between [[ and ]], where a backslash is kept"

enum { NESTING_LIMIT = 200, PRIME_LIMIT = 1000 };

typedef enum {
    TOKEN_END,
    TOKEN_NUMBER,
    TOKEN_NAME,
    TOKEN_PRIME,    /* differentiates what stands before it */
    TOKEN_OPERATOR, /* differentiates what follows it */
    TOKEN_PLUS,
    TOKEN_MINUS,
    TOKEN_TIMES,
    TOKEN_OVER,
    TOKEN_POWER,
    TOKEN_FACTORIAL,
    TOKEN_OPEN,
    TOKEN_CLOSE,
    TOKEN_COMMA,
    TOKEN_EQUALS,

    /* The grammar has no place for these: a stage uses them up, or they are refused. */
    TOKEN_DOT,
    TOKEN_COLON,
    TOKEN_SEMICOLON,
    TOKEN_DOLLAR,
    TOKEN_REPEAT, /* Maple's @@ */
    TOKEN_SUBSCRIPT,
    TOKEN_FRACTION,
    TOKEN_FRACTION_BAR, /* \over */
    TOKEN_ROOT,
    TOKEN_ACCENT,     /* \dot */
    TOKEN_DERIVATIVE, /* \dv */
    TOKEN_SPACE
} token_kind;

typedef enum {
    STYLE_PLAIN,    /* and a round bracket */
    STYLE_SYMBOL,   /* a name that is one symbol, such as \nu or a_{1} */
    STYLE_BUILTIN,  /* a name that no declaration hides, such as %e */
    STYLE_SQUARE,   /* a bracket */
    STYLE_CURLY,    /* a bracket: \{ */
    STYLE_UNSEEN,   /* a bracket that only groups, so nothing is applied to it */
    STYLE_DOTTED,   /* a prime that was a dot, which suggests time */
    STYLE_SPELT_OUT /* a prime that was a call or a quotient; also "==" */
} token_style;

typedef struct {
    token_kind kind;
    token_style style;
    span where;
    const char *name;    /* of a name only */
    const number *value; /* of a number */
    const char *digits;  /* of a number, as they were written */
    const char *by;      /* of a derivative: the variable, if it names one */
    slong order;         /* of a derivative */
    size_t extent;       /* of an opening bracket: how far on its partner is */
} token;

typedef struct {
    token *items;
    size_t count;
} token_list;

/* The names that play a part in one text; either may be NULL. */
typedef struct {
    const char *variable;
    const char *unknown;
    const char *const *unknowns; /* all those of a system, in the field's pool; else none */
    slong unknown_count;
} roles;

/* One text, on its way through the stages. */
typedef struct {
    field *K;
    scope *names;
    pool memory;        /* for all but `source` and the numbers, which are the field's */
    const char *source; /* what the spans point into */
    roles roles;
    bool is_equation;
    bool is_formula;          /* `formula` or `value`, where abs may take the variable */
    bool is_variable_assumed; /* nothing in the text names it */
    bool is_latex;            /* so letters side by side are a product */
    bool lone_letters[128];   /* those that are names of their own somewhere in the text */
    token_list tokens;        /* the last one is TOKEN_END */
} reader;

/* parse.c. Leaves the tokens of the clean syntax, with names that may still be run together. The
 * caller clears the reader's memory. */
bool reader_open(reader *R, scope *names, const char *source, roles given, bool is_equation);

/* token.c */

span span_join(span a, span b);
/* The user's text, cut short if it is long. */
const char *reader_quote(reader *R, span where);
void reader_refuse(reader *R, span where, const char *cause, const char *remedy);
void reader_refuse_readings(reader *R, span where, const char *one, const char *other);
/* False, after a failure, when `depth` is over NESTING_LIMIT. */
bool reader_allows_depth(reader *R, slong depth, span where);
/* Whether `own` is a whole number or a constant declared as one. Past PRIME_LIMIT it fails. */
bool reader_get_order(slong *order, reader *R, const token *own);

/* The token after `own`, or after its partner if it opens a bracket. */
const token *token_skip(const token *own);
/* The first token of this kind from `from` up to `to`, outside brackets; otherwise `to`. */
const token *token_find(const token *from, const token *to, token_kind kind);
/* Whether `own` is a + or - between two terms. It is not the first of its list. */
bool token_joins_terms(const token *own);
bool token_holds_sum(const token *open);
/* Whether `open` is a visible bracket around one token of this kind. */
bool token_encloses(const token *open, token_kind kind);
bool tokens_hold_name(const token *from, const token *to, const char *name);
token token_name(const char *name, span where);
token token_number(field *K, slong value, span where);

/* A stage writes a new list with these. A bracket is closed by the index that opened it. */
void tokens_add(reader *R, token_list *out, token own);
size_t tokens_open(reader *R, token_list *out, token_style style, span where);
void tokens_close(reader *R, token_list *out, size_t open, span where);
/* Writes the tokens from `from` up to `to` in another form. */
typedef void rewriter(reader *R, token_list *out, const token *from, const token *to);
/* Rewrites them inside an unseen bracket. */
void tokens_add_group(reader *R, token_list *out, rewriter *rewrite, const token *from,
                      const token *to);
/* Copies one token, or one bracket with its inside rewritten; returns the token after it. */
const token *tokens_copy(reader *R, token_list *out, rewriter *rewrite, const token *own);
/* Replaces all the reader's tokens, unless something has failed. */
void reader_rewrite(reader *R, rewriter *rewrite);

/* The stages. */

typedef struct {
    const char *ascii;
    const size_t
        *origins; /* for each byte, and the end: where its character starts in the source */
} folded_text;

folded_text glyph_fold(reader *R);
void lexer_read(reader *R);
void wrapping_remove(reader *R);
rewriter markup_rewrite, systems_rewrite, leibniz_rewrite;
/* For a text with no other derivative: D2y, Dy and D^2. */
rewriter leibniz_rewrite_capitals;
/* (d/dx + x) y */
rewriter leibniz_distribute;
/* Fills in the roles of an equation that were not given. */
void roles_find(reader *R);
/* The same for a formula, which has only a variable. */
void roles_find_variable(reader *R);
/* The variable that a derivative names, and the one that an unknown is applied to; or NULL. */
const char *roles_named_variable(const reader *R);
const char *roles_applied_variable(const reader *R);
/* The unknowns of a system's equations, and its variable if that is given or named. */
roles roles_find_unknowns(reader *readers, slong count, const char *variable);
/* Gives each equation those roles, with a usual variable if they have none. */
void roles_share(reader *readers, slong count, roles found);
/* The unknown of this name, as `given` holds it; or NULL. */
const char *roles_unknown(roles given, const char *name);
/* Whether any of the tokens is an unknown. */
bool roles_hold_unknown(roles given, const token *from, const token *to);
void naming_note_letters(reader *R);
void naming_split(reader *R);

/* naming.c */

bool naming_is_known(const reader *R, roles given, const char *name);
/* Whether `name` is longer than `ending`, which may be NULL, and ends in it. */
bool naming_ends_in(const char *name, const char *ending);
/* a_1, or a1 if only that is declared. */
const char *naming_subscripted(reader *R, const char *name, const char *subscript);
/* 2 for u_xx and the variable x; 0 for a name of any other form. */
slong naming_subscript_order(const char *name, const char *variable);
/* Whether `word` is followed by an exponent that may hold the variable. */
bool naming_has_varying_exponent(roles given, const token *word);
/* Whether the variable of `given` is `word`, or one of the names that it comes apart into. */
bool naming_holds_variable(const reader *R, roles given, const token *word);
/* Whether `word` is one of name_get_special's functions, applied to the bracket after it. */
bool naming_get_special(function *out, const reader *R, roles given, const token *word);
/* Warns of a parameter that may have been meant as something else. */
void naming_warn(reader *R, const token *word);

/* grammar_library.c */

/* What the library says of `word`, if that is an undeclared name before such a bracket. */
function_spelling library_spelling(const reader *R, const token *word);
/* Whether a prime or a comma shows that such a word is no factor. */
bool library_call_is_plain(const token *word);

/* spelling.c: reads one sign or LaTeX command, and returns its length. */
size_t spelling_read(token *out, reader *R, const char *at);

#endif
