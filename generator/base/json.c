/* Builds trees of plain data, and writes them as JSON. */
#include "base/json.h"

#include <string.h>

#include "base/utf8.h"

static json *new_value(pool *memory, json_kind kind, slong integer, const char *string) {
    json *value = POOL_NEW(memory, json, 1);
    *value = (json){.kind = kind, .memory = memory, .integer = integer, .string = string};
    return value;
}

json *json_boolean(pool *memory, bool value) {
    return new_value(memory, JSON_BOOLEAN, value, NULL);
}

json *json_integer(pool *memory, slong value) {
    return new_value(memory, JSON_INTEGER, value, NULL);
}

json *json_decimal(pool *memory, const char *digits) {
    return new_value(memory, JSON_DECIMAL, 0, digits);
}

json *json_string(pool *memory, const char *value) {
    return new_value(memory, JSON_STRING, 0, value);
}

json *json_array(pool *memory) {
    return new_value(memory, JSON_ARRAY, 0, NULL);
}

json *json_object(pool *memory) {
    return new_value(memory, JSON_OBJECT, 0, NULL);
}

void json_set(json *object, const char *key, const json *value) {
    *POOL_APPEND(object->memory, object->members, object->count) = (json_member){key, value};
}

void json_push(json *array, const json *value) {
    json_set(array, NULL, value);
}

void json_set_boolean(json *object, const char *key, bool value) {
    json_set(object, key, json_boolean(object->memory, value));
}

void json_set_integer(json *object, const char *key, slong value) {
    json_set(object, key, json_integer(object->memory, value));
}

void json_set_string(json *object, const char *key, const char *value) {
    json_set(object, key, json_string(object->memory, value));
}

const json *json_get(const json *object, const char *key) {
    for (size_t i = 0; object->kind == JSON_OBJECT && i < object->count; i++) {
        if (strcmp(object->members[i].key, key) == 0) {
            return object->members[i].value;
        }
    }
    return NULL;
}

static void write_string(text *out, const char *string) {
    text_add(out, "\"");
    while (*string != '\0') {
        const uint32_t code = utf8_next(&string);
        if (code == UTF8_STRAY || utf8_is_control(code)) {
            text_format(out, "\\u%04x", code == UTF8_STRAY ? 0xFFFDU : (unsigned)code);
        } else {
            text_add(out, code == '"' || code == '\\' ? "\\" : "");
            utf8_add(out, code);
        }
    }
    text_add(out, "\"");
}

static bool is_flat(const json *container) {
    for (size_t i = 0; i < container->count; i++) {
        const json_kind kind = container->members[i].value->kind;
        if (kind == JSON_ARRAY || kind == JSON_OBJECT) {
            return false;
        }
    }
    return true;
}

static void write_value(text *out, const json *value, int indent);

/* A container of scalars takes one line; any other takes a line a member. */
static void write_members(text *out, const json *container, int indent) {
    const bool flat = is_flat(container);
    for (size_t i = 0; i < container->count; i++) {
        if (flat) {
            text_add(out, i > 0 ? ", " : "");
        } else {
            text_format(out, "%s\n%*s", i > 0 ? "," : "", indent + 2, "");
        }
        if (container->kind == JSON_OBJECT) {
            write_string(out, container->members[i].key);
            text_add(out, ": ");
        }
        write_value(out, container->members[i].value, indent + 2);
    }
    if (!flat) {
        text_format(out, "\n%*s", indent, "");
    }
}

static void write_value(text *out, const json *value, int indent) {
    switch (value->kind) {
    case JSON_BOOLEAN:
        text_add(out, value->integer != 0 ? "true" : "false");
        break;
    case JSON_INTEGER:
        text_format(out, "%ld", value->integer);
        break;
    case JSON_DECIMAL:
        text_add(out, value->string);
        break;
    case JSON_STRING:
        write_string(out, value->string);
        break;
    case JSON_ARRAY:
    case JSON_OBJECT:
        text_add(out, value->kind == JSON_ARRAY ? "[" : "{");
        write_members(out, value, indent);
        text_add(out, value->kind == JSON_ARRAY ? "]" : "}");
        break;
    }
}

void json_write(text *out, const json *value) {
    write_value(out, value, 0);
}
