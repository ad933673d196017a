/* A tree of plain data. Commands print one as JSON; spec/ and emit/ turn one into Lua tables. */
#ifndef FROBGEN_BASE_JSON_H
#define FROBGEN_BASE_JSON_H

#include <stdbool.h>

#include "base/text.h"

typedef enum {
    JSON_BOOLEAN,
    JSON_INTEGER,
    JSON_DECIMAL,
    JSON_STRING,
    JSON_ARRAY,
    JSON_OBJECT
} json_kind;

typedef struct json json;

typedef struct {
    const char *key; /* NULL in an array */
    const json *value;
} json_member;

struct json {
    json_kind kind;
    pool *memory;
    slong integer;        /* also a boolean's 0 or 1 */
    const char *string;   /* also a decimal's digits */
    json_member *members; /* in the order they were added */
    size_t count;
};

/* Strings and keys are not copied: they must last as long as the tree. */
json *json_boolean(pool *memory, bool value);
json *json_integer(pool *memory, slong value);
json *json_decimal(pool *memory, const char *digits);
json *json_string(pool *memory, const char *value);
json *json_array(pool *memory);
json *json_object(pool *memory);

void json_push(json *array, const json *value);
void json_set(json *object, const char *key, const json *value);
void json_set_boolean(json *object, const char *key, bool value);
void json_set_integer(json *object, const char *key, slong value);
void json_set_string(json *object, const char *key, const char *value);

/* NULL when the key is absent. */
const json *json_get(const json *object, const char *key);

/* Indented, with no final newline. A byte that is not part of valid UTF-8 becomes U+FFFD. */
void json_write(text *out, const json *value);

#endif
