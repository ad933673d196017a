/* The lines about a pinned solution that its banner and its report show. */
#include "frobenius/solution.h"

#include "frobenius/notation.h"

/* The blocks that the solution's weights refer to. */
static formal_basis blocks_of(const local_solution *y) {
    if (y->formal != NULL) {
        return *y->formal;
    }
    formal_block *block = POOL_NEW(field_pool(y->basis.op.ode->K), formal_block, 1);
    block->basis = y->basis;
    return (formal_basis){.op = y->basis.op, .blocks = block, .block_count = 1, .ramification = 1};
}

const char *solution_zero_weights_text(const local_solution *y) {
    const equation *ode = y->basis.op.ode;
    const formal_basis formal = blocks_of(y);
    const exponential_part largest = operator_exponential(y->parts[y->part_count - 1].op);
    bool is_zero[EQUATION_ORDER_LIMIT] = {false};
    slong count = 0;
    for (slong i = 0; i < ode->order; i++) {
        const local_operator *op = &formal_block_holding(&formal, i)->basis.op;
        is_zero[i] = number_test_zero(ode->K, y->weights[i]) == TRUTH_YES &&
                     exponential_compare(ode->K, operator_exponential(op), largest) == 0;
        count += is_zero[i];
    }
    return count == 0 ? NULL
                      : pool_format(field_pool(ode->K), "the coefficient%s of %s %s 0",
                                    count > 1 ? "s" : "", notation_monomial_list(&formal, is_zero),
                                    count > 1 ? "are" : "is");
}

/* exp(Q), for the Q that was taken out of the operator. */
static const char *exponential_text(const local_operator *op) {
    return pool_format(field_pool(op->ode->K), "exp(%s)",
                       wording_expr(op->ode, notation_exponential(op), NOTATION_PLAIN));
}

const char *solution_roots_text(const local_solution *y) {
    if (y->formal == NULL) {
        return notation_exponents(&y->basis, NOTATION_PLAIN);
    }
    field *K = y->basis.op.ode->K;
    text line = text_new(field_pool(K));
    for (slong i = 0; i < y->formal->block_count; i++) {
        const local_basis *basis = &y->formal->blocks[i].basis;
        if (basis->count > 0) {
            text_format(&line, "%s%s", line.length > 0 ? "; " : "",
                        notation_exponents(basis, NOTATION_PLAIN));
        }
        if (basis->count > 0 && basis->op.exponential.length > 0) {
            text_format(&line, " with %s", exponential_text(&basis->op));
        }
    }
    return line.data;
}

/* For `count` parts that share an operator. */
static void add_recurrence(text *line, const recipe *parts, slong count) {
    const local_operator *op = parts->op;
    field *K = op->ode->K;
    const bool has_logs = count == 1 && series_log_count(parts) > 1;
    const written_recurrence written =
        notation_recurrence(op, count == 1 && !has_logs ? parts->exponent : NULL, NOTATION_PLAIN);
    const letters names = notation_letters(op);
    text_format(line, "%s, for %s", written.recurrence, written.ansatz);
    if (names.local != op->ode->written.variable) {
        const expr *own = op->root > 1 ? wording_local_power(op, number_ratio(K, 1, op->root))
                                       : wording_local_variable(op);
        text_format(line, " with %s = %s", names.local, wording_expr(op->ode, own, NOTATION_PLAIN));
    }
    if (has_logs && written.has_exponent) {
        text_format(line, " and its derivatives in %s", names.exponent);
    }
    if (op->exponential.length > 0) {
        text_format(line, ", times %s", exponential_text(op));
    }
    if (written.source != NULL) {
        text_format(line, "; %s", written.source);
    }
}

const char *solution_recurrence_text(const local_solution *y) {
    field *K = y->basis.op.ode->K;
    text line = text_new(field_pool(K));
    for (slong i = 0, count = 0; i < y->part_count; i += count) {
        const recipe *first = &y->parts[i];
        for (count = 1; i + count < y->part_count && first[count].op == first->op;) {
            count++;
        }
        const exponential_part part = operator_exponential(first->op);
        const int side = y->is_complex ? 0 : exponential_order(K, part, exponential_conj(K, part));
        if (side >= 0) {
            text_add(&line, line.length > 0     ? "; and in a further term, "
                            : y->formal != NULL ? "asymptotically, "
                                                : "");
            add_recurrence(&line, first, count);
            text_add(&line, side > 0 ? "; and its complex conjugate" : "");
        }
    }
    return line.data;
}
