/* Builds trees, folding constants as it goes. */
#include "number/tree.h"

#include "number/field.h"
#include "number/named.h"

enum { TREE_DEPTH_LIMIT = 1000, TREE_SIZE_LIMIT = 200000 };

static const expr *new_node(field *K, expr node) {
    node.depth = 1;
    node.size = 1;
    node.has_variable = node.kind == EXPR_VARIABLE || node.kind == EXPR_INTEGRAL;
    node.has_unknown = node.kind == EXPR_UNKNOWN;
    node.has_named = node.kind == EXPR_NAMED;
    node.is_rational = node.kind != EXPR_UNKNOWN && node.kind != EXPR_CALL && !node.has_named &&
                       node.kind != EXPR_INTEGRAL && node.kind != EXPR_SECTION &&
                       (node.kind != EXPR_POW || (node.right->kind == EXPR_NUMBER &&
                                                  number_is_plainly_integer(node.right->value)));
    const expr *const operands[] = {node.left, node.right};
    for (slong i = 0; i < 2 && operands[i] != NULL; i++) {
        node.depth = FLINT_MAX(node.depth, operands[i]->depth + 1);
        node.size += operands[i]->size;
        node.has_variable = node.has_variable || operands[i]->has_variable;
        node.has_unknown = node.has_unknown || operands[i]->has_unknown;
        node.has_named = node.has_named || operands[i]->has_named;
        node.is_rational = node.is_rational && operands[i]->is_rational;
    }
    if (node.depth > TREE_DEPTH_LIMIT) {
        return expr_number(K,
                           field_over_limit(K, "the nesting of an expression", TREE_DEPTH_LIMIT));
    }
    if (node.size > TREE_SIZE_LIMIT) {
        return expr_number(K, field_over_limit(K, "the size of an expression", TREE_SIZE_LIMIT));
    }
    expr *e = POOL_NEW(K->memory, expr, 1);
    *e = node;
    return e;
}

static const expr *operation(field *K, expr_kind kind, const expr *a, const expr *b) {
    return new_node(K, (expr){.kind = kind, .left = a, .right = b});
}

const expr *expr_call_node(field *K, function f, const expr *a) {
    return new_node(K, (expr){.kind = EXPR_CALL, .function = f, .left = a});
}

const expr *expr_named(field *K, const named_function *f, slong order, const expr *a) {
    if (a->kind == EXPR_NUMBER) {
        return field_ok(K) ? expr_number(K, f->methods->value(K, f, order, a->value)) : a;
    }
    return new_node(K, (expr){.kind = EXPR_NAMED, .named = f, .order = order, .left = a});
}

static bool both_numbers(const expr *a, const expr *b) {
    return a->kind == EXPR_NUMBER && b->kind == EXPR_NUMBER;
}

static bool is_one(const field *K, const expr *e) {
    return e->kind == EXPR_NUMBER && e->value == K->one;
}

bool expr_is_plainly_zero(const expr *e) {
    return e->kind == EXPR_NUMBER && number_is_plainly_zero(e->value);
}

const expr *expr_number(field *K, const number *value) {
    return new_node(K, (expr){.kind = EXPR_NUMBER, .value = value});
}

const expr *expr_si(field *K, slong value) {
    return expr_number(K, number_si(K, value));
}

const expr *expr_variable(field *K) {
    return new_node(K, (expr){.kind = EXPR_VARIABLE});
}

const expr *expr_unknown(field *K, slong order) {
    return expr_unknown_called(K, NULL, order);
}

const expr *expr_unknown_called(field *K, const char *name, slong order) {
    return new_node(K, (expr){.kind = EXPR_UNKNOWN, .unknown = name, .order = order});
}

const expr *expr_neg(field *K, const expr *a) {
    if (a->kind == EXPR_NUMBER) {
        return expr_number(K, number_neg(K, a->value));
    }
    return a->kind == EXPR_NEG ? a->left : operation(K, EXPR_NEG, a, NULL);
}

const expr *expr_add(field *K, const expr *a, const expr *b) {
    if (expr_is_plainly_zero(a) || expr_is_plainly_zero(b)) {
        return expr_is_plainly_zero(a) ? b : a;
    }
    return both_numbers(a, b) ? expr_number(K, number_add(K, a->value, b->value))
                              : operation(K, EXPR_ADD, a, b);
}

const expr *expr_add_si(field *K, const expr *a, slong n) {
    return expr_add(K, a, expr_si(K, n));
}

const expr *expr_sub(field *K, const expr *a, const expr *b) {
    if (expr_is_plainly_zero(a) || expr_is_plainly_zero(b)) {
        return expr_is_plainly_zero(b) ? a : expr_neg(K, b);
    }
    return both_numbers(a, b) ? expr_number(K, number_sub(K, a->value, b->value))
                              : operation(K, EXPR_SUB, a, b);
}

const expr *expr_mul(field *K, const expr *a, const expr *b) {
    if (expr_is_plainly_zero(a) || is_one(K, b)) {
        return a;
    }
    if (expr_is_plainly_zero(b) || is_one(K, a)) {
        return b;
    }
    return both_numbers(a, b) ? expr_number(K, number_mul(K, a->value, b->value))
                              : operation(K, EXPR_MUL, a, b);
}

const expr *expr_div(field *K, const expr *a, const expr *b) {
    if (both_numbers(a, b)) {
        return expr_number(K, number_div(K, a->value, b->value));
    }
    if (b->kind == EXPR_NUMBER && number_is_zero(K, b->value)) {
        return expr_number(K, number_inv(K, b->value));
    }
    return expr_is_plainly_zero(a) || is_one(K, b) ? a : operation(K, EXPR_DIV, a, b);
}

const expr *expr_pow(field *K, const expr *a, const expr *b) {
    if (both_numbers(a, b)) {
        return expr_number(K, number_pow(K, a->value, b->value));
    }
    if (expr_is_plainly_zero(b)) {
        return expr_si(K, 1);
    }
    const generator *base = a->kind == EXPR_NUMBER ? number_get_generator(K, a->value) : NULL;
    if (base != NULL && base->kind == GENERATOR_EXP && base->argument == K->one &&
        base->index == 1) {
        return expr_call_node(K, FUNCTION_EXP, b);
    }
    return is_one(K, a) || is_one(K, b) ? a : operation(K, EXPR_POW, a, b);
}

const expr *expr_pow_si(field *K, const expr *a, slong n) {
    return expr_pow(K, a, expr_si(K, n));
}

const expr *expr_shift(field *K, const expr *a, slong order) {
    if (order == 0 || expr_is_plainly_zero(a)) {
        return a;
    }
    if (a->kind == EXPR_SHIFT) {
        return expr_shift(K, a->left, a->order + order);
    }
    return new_node(K, (expr){.kind = EXPR_SHIFT, .left = a, .order = order});
}

const expr *expr_section(field *K, const expr *a, slong order, slong stride) {
    if (a->kind == EXPR_NUMBER) {
        return a;
    }
    return new_node(
        K, (expr){.kind = EXPR_SECTION, .left = a, .right = expr_si(K, stride), .order = order});
}

slong expr_section_stride(const expr *section) {
    slong stride = 1;
    number_get_si(&stride, section->right->value);
    return stride;
}

const expr *expr_integral(field *K, const expr *a) {
    return operation(K, EXPR_INTEGRAL, a, NULL);
}

/* The terms from z^low to z^(high - 1), split in halves so that the tree is shallow. */
static const expr *sum_of_terms(field *K, poly p, slong low, slong high) {
    if (high - low == 1) {
        return number_is_plainly_zero(p.c[low])
                   ? expr_number(K, K->zero)
                   : expr_mul(K, expr_number(K, p.c[low]), expr_pow_si(K, expr_variable(K), low));
    }
    const slong middle = (low + high) / 2;
    const expr *upper = sum_of_terms(K, p, middle, high);
    return expr_add(K, upper, sum_of_terms(K, p, low, middle));
}

const expr *expr_from_poly(field *K, poly p) {
    return p.length == 0 ? expr_si(K, 0) : sum_of_terms(K, p, 0, p.length);
}

const expr *expr_at(field *K, const expr *e, span where) {
    expr *copy = POOL_NEW(K->memory, expr, 1);
    *copy = *e;
    copy->where = where;
    return copy;
}

const expr *expr_import(field *K, const field *from, const expr *e) {
    if (e == NULL) {
        return NULL;
    }
    expr *copy = POOL_NEW(K->memory, expr, 1);
    *copy = *e;
    copy->value = e->value != NULL ? number_import(K, from, e->value) : NULL;
    copy->left = expr_import(K, from, e->left);
    copy->right = expr_import(K, from, e->right);
    return copy;
}

bool expr_same(const field *K, const expr *a, const expr *b) {
    if (a == b || a->kind != b->kind || a->size != b->size) {
        return a == b;
    }
    if (a->kind == EXPR_NUMBER) {
        return number_same(K, a->value, b->value);
    }
    return a->function == b->function && a->named == b->named && a->unknown == b->unknown &&
           a->order == b->order && (a->left == NULL || expr_same(K, a->left, b->left)) &&
           (a->right == NULL || expr_same(K, a->right, b->right));
}

bool expr_has_parameters(const field *K, const expr *e) {
    if (e->kind == EXPR_NUMBER) {
        return number_has_parameters(K, e->value);
    }
    return (e->left != NULL && expr_has_parameters(K, e->left)) ||
           (e->right != NULL && expr_has_parameters(K, e->right));
}
