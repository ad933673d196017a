/* Prints Markdown tables on standard output, a cell at a time. */
#ifndef FROBGEN_TESTS_BENCH_TABLE_H
#define FROBGEN_TESTS_BENCH_TABLE_H

/* `columns` holds their names, with " | " between them. */
void table_start(const char *heading, const char *columns);

void cell_text(const char *text);

/* About three digits; nothing for NaN. */
void cell_number(double value);

/* As "2.71 (2.5)", with MISSED after a value on the wrong side of its target. A target of NaN is
 * none. */
void cell_at_least(double value, double target);
void cell_at_most(double value, double target);

void row_end(void);

#endif
