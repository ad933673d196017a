/* Gives the parser a stand-in for each function, and finds those in the tree afterwards. */
#include "spec/calls.h"

#include <string.h>

#include "number/named.h"
#include "number/shape.h"
#include "plan/family/analytic/direct.h"
#include "spec/catalog.h"
#include "syntax/library.h"

typedef struct {
    named_function base;
    call_library *library;
    const catalog_entry *entry;
    const number **arguments;
    slong argument_count;
} stand_in;

/* A call at a constant that has parameters, and the symbol that the parser got for it. */
typedef struct {
    const stand_in *function;
    slong order;
    const number *at;
    const char *symbol;
} constant_call;

struct call_library {
    function_library base;
    function_library *catalog;
    field *K;
    scope *names;
    stand_in **functions;
    slong function_count;
    constant_call *constants;
    slong constant_count;
    const named_function *called; /* what calls_find has met so far */
};

static const number *value_of(field *K, const named_function *f, slong order, const number *x) {
    const stand_in *own = f->state;
    call_library *library = own->library;
    bool is_fixed = !number_has_parameters(K, x);
    for (slong i = 0; i < own->argument_count; i++) {
        is_fixed = is_fixed && !number_has_parameters(K, own->arguments[i]);
    }
    if (is_fixed) {
        const named_function *real = library->catalog->find(library->catalog, K, f->name,
                                                            own->arguments, own->argument_count);
        return real != NULL ? real->methods->value(K, real, order, x) : x;
    }
    const char *symbol = pool_format(field_pool(K), "#call%ld", (long)library->constant_count);
    *POOL_APPEND(field_pool(K), library->constants, library->constant_count) =
        (constant_call){own, order, x, symbol};
    return number_parameter(K, symbol);
}

static function_spelling look_up(function_library *self, const char *spelling) {
    function_library *catalog = ((call_library *)self)->catalog;
    return catalog->look_up(catalog, spelling);
}

static bool is_same_entry(const catalog_entry *a, const catalog_entry *b) {
    return strcmp(a->name, b->name) == 0 &&
           (a->arguments == NULL || strcmp(a->arguments, b->arguments) == 0);
}

static const named_function *find(function_library *self, field *K, const char *name,
                                  const number *const *arguments, slong count) {
    static const named_methods METHODS = {.value = value_of};
    call_library *library = (call_library *)self;
    const catalog_entry *entry = catalog_instance(K, library->names, name, arguments, count);
    if (entry == NULL) {
        return NULL;
    }
    for (slong i = 0; i < library->function_count; i++) {
        if (is_same_entry(library->functions[i]->entry, entry)) {
            return &library->functions[i]->base;
        }
    }
    stand_in *own = POOL_NEW(field_pool(K), stand_in, 1);
    *own = (stand_in){
        {.methods = &METHODS, .state = own, .name = entry->name, .arguments = entry->arguments},
        library,
        entry,
        number_vector(K, count),
        count};
    for (slong i = 0; i < count; i++) {
        own->arguments[i] = arguments[i];
    }
    *POOL_APPEND(field_pool(K), library->functions, library->function_count) = own;
    return &own->base;
}

call_library *calls_open(field *K, scope *names) {
    call_library *library = POOL_NEW(field_pool(K), call_library, 1);
    *library = (call_library){
        .base = {look_up, find}, .catalog = catalog_open(field_pool(K)), .K = K, .names = names};
    scope_set_library(names, &library->base);
    return library;
}

static void refuse_calls(const call_library *library, span where) {
    diag *log = field_log(library->K);
    diag_fail(log, STATUS_CANNOT,
              "with run-time parameters, a formula may hold only one function that is not "
              "elementary, and not within itself");
    diag_remedy(log, "give each such function a solution of its own, or fix the parameters with "
                     "`constants`");
    field_point_at(library->K, where);
}

static void meet(call_library *library, const named_function *f, span where) {
    if (library->called != NULL && library->called != f) {
        refuse_calls(library, where);
    }
    library->called = f;
}

static const expr *with_calls(call_library *library, const expr *e);

/* A polynomial in a call's symbol, with the node for that. */
static const expr *polynomial_in(call_library *library, const number *value,
                                 const constant_call *call, span where) {
    field *K = library->K;
    const poly p = shape_collect(K, value, number_parameter(K, call->symbol));
    const expr *still = direct_constant_argument(K, call->at);
    const expr *node = expr_named(K, &call->function->base, call->order, still);
    const expr *sum = expr_si(K, 0);
    for (slong k = poly_degree(p); k >= 0 && field_ok(K); k--) {
        if (number_has_parameter(K, p.c[k], call->symbol)) {
            diag_fail(field_log(K), STATUS_CANNOT,
                      "%s of a run-time parameter cannot stand in a root or a function",
                      call->function->base.name);
            diag_remedy(field_log(K), "give it a solution of its own, or fix the parameters with "
                                      "`constants`");
            field_point_at(K, where);
        }
        sum = expr_add(K, expr_mul(K, sum, node), with_calls(library, expr_number(K, p.c[k])));
    }
    return sum;
}

static const expr *with_calls(call_library *library, const expr *e) {
    field *K = library->K;
    if (e == NULL || !field_ok(K)) {
        return e;
    }
    for (slong i = 0; e->kind == EXPR_NUMBER && i < library->constant_count; i++) {
        const constant_call *call = &library->constants[i];
        if (number_has_parameter(K, e->value, call->symbol)) {
            meet(library, &call->function->base, e->where);
            const expr *above =
                polynomial_in(library, number_numerator(K, e->value), call, e->where);
            return expr_div(
                K, above, polynomial_in(library, number_denominator(K, e->value), call, e->where));
        }
    }
    const expr *left = with_calls(library, e->left);
    const expr *right = with_calls(library, e->right);
    if (e->kind == EXPR_NAMED) {
        meet(library, e->named, e->where);
        if (left->has_named || left->has_unknown) {
            refuse_calls(library, e->where);
        }
    }
    return left == e->left && right == e->right ? e : expr_rebuild(K, e, left, right);
}

const catalog_entry *calls_find(const expr **tree, call_library *library) {
    field *K = library->K;
    *tree = with_calls(library, *tree);
    for (slong i = 0; i < library->constant_count; i++) {
        for (slong k = 0; k < library->constant_count; k++) {
            if (number_has_parameter(K, library->constants[i].at, library->constants[k].symbol)) {
                refuse_calls(library, (*tree)->where);
            }
        }
    }
    if (library->called != NULL && (*tree)->has_unknown) {
        refuse_calls(library, (*tree)->where);
    }
    if (library->called == NULL || !field_ok(K)) {
        return NULL;
    }
    return ((const stand_in *)library->called->state)->entry;
}
