/* Prints tables as Markdown. */
#include "table.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

void table_start(const char *heading, const char *columns) {
    printf("\n### %s\n\n| %s |\n| --- ", heading, columns);
    for (const char *bar = strstr(columns, " | "); bar != NULL; bar = strstr(bar + 1, " | ")) {
        fputs("| --- ", stdout);
    }
    row_end();
}

void cell_text(const char *text) {
    printf("| %s ", text);
}

static void print_number(double value) {
    if (value >= 1e5 || (value > 0 && value < 1e-3)) {
        printf("%.0e ", value);
    } else {
        printf(value >= 100 ? "%.0f " : "%.3g ", value);
    }
}

void cell_number(double value) {
    fputs("| ", stdout);
    if (!isnan(value)) {
        print_number(value);
    }
}

static void cell_against(double value, double target, bool is_met) {
    cell_number(value);
    if (!isnan(target)) {
        printf("(%.3g) %s", target, is_met ? "" : "MISSED ");
    }
}

void cell_at_least(double value, double target) {
    cell_against(value, target, value >= target);
}

void cell_at_most(double value, double target) {
    cell_against(value, target, value <= target);
}

void row_end(void) {
    puts("|");
}
