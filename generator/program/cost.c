/* Sums the weights of a program's steps. */
#include "program/cost.h"

slong program_bytes(const program *code) {
    bool seen[OPCODE_COUNT] = {false};
    slong bytes = 0;
    for (step_id i = 0; i < code->count; i++) {
        const step *next = &code->steps[i];
        bytes += operation_of(next->op)->cost.bytes +
                 (seen[next->op] ? 0 : operation_of(next->op)->cost.shared);
        bytes +=
            next->op == OP_CONSTANT ? code->type->bytes * (next->kind == KIND_PAIR ? 2 : 1) : 0;
        seen[next->op] = true;
    }
    return bytes;
}

slong program_time(const program *code) {
    pool scratch;
    pool_init(&scratch);
    slong *ready = POOL_NEW(&scratch, slong, code->count);
    slong work = 0;
    for (step_id i = 0; i < code->count; i++) {
        const step *next = &code->steps[i];
        for (slong k = 0; k < step_arity(next); k++) {
            ready[i] = FLINT_MAX(ready[i], ready[next->operands[k]]);
        }
        ready[i] += operation_of(next->op)->cost.latency;
        work += operation_of(next->op)->cost.work;
    }
    work += ready[code->count - 1];
    pool_clear(&scratch);
    return work;
}
