/* The charts of a subject that has been measured. */
#ifndef FROBGEN_VERIFY_FIGURES_H
#define FROBGEN_VERIFY_FIGURES_H

#include "plot/chart.h"
#include "verify/subject.h"

typedef struct {
    chart chart;
    const char *caption; /* NULL if the chart would say nothing */
} figure;

/* What cannot be computed is left out, so none of these fails. */
figure figure_of_function(pool *memory, const subject *s);
figure figure_of_errors(pool *memory, const subject *s);
figure figure_of_pieces(pool *memory, const subject *s);
figure figure_of_plane(pool *memory, const subject *s);

#endif
