/* What an image holds in place of a function, to measure all the rest: one instruction. */
TYPE empty(TYPE x);

TYPE empty(TYPE x) {
    return x;
}
