/* The benchmark of the functions in rows.c: emitted code beside its peers and the machine's limits,
 * in throughput, latency and error. */
#include <math.h>
#include <stdio.h>

#include <gsl/gsl_errno.h>

#include "in_turn.h"
#include "machine.h"
#include "samples.h"
#include "subject.h"
#include "table.h"
#include "tight.h"
#include "timing.h"
#include "vector_peers.h"

/* What is called one input at a time: the peers, and then these. */
enum { OWN = PEERS, EMPTY, CALLEES };

/* What is timed: each callee's throughput, each one's latency, and then these. */
enum {
    LATENCY = CALLEES,
    OWN_BATCH = LATENCY + CALLEES,
    COPY,
    VECTOR_PEER,
    CONTESTANTS = VECTOR_PEER + VECTOR_PEERS
};

static const double usual_tolerance = 4, usual_targets[] = {2.5, 7};

/* Over libmvec: for each row that must lead it, and for their geometric mean. */
static const double vector_target = 1, mean_vector_target = 1.15;

/* A function in one type, and what was measured. NaN stands for a peer that does not exist. */
typedef struct {
    const row *function;
    value_type type;
    const char *name, *title;
    bool is_measured;
    emitted code;
    double times[CONTESTANTS];                    /* in ns a value */
    double at_random[CALLEES], at_zeros[CALLEES]; /* the worst errors, in ulp */
    double of_vector_peers[VECTOR_PEERS];         /* the same, at the random inputs */
} result;

typedef struct {
    const samples *at;
    evaluator evaluators[CONTESTANTS];
} contest;

static contest contest_of(const result *self, const samples *at, const tools *with) {
    const bool is_float = self->type == TYPE_FLOAT;
    any_function callees[CALLEES] = {
        [OWN] = self->code.f,
        [EMPTY] = is_float ? (any_function)empty_callf : (any_function)empty_call,
    };
    for (size_t i = 0; i < PEERS; i++) {
        const peer *each = &self->function->peers[i];
        callees[i] = is_float ? (any_function)each->on_float : (any_function)each->on_double;
    }
    contest made = {at, {[OWN_BATCH] = {.f = self->code.f_batch, .how = BATCH}}};
    made.evaluators[COPY] = (evaluator){
        .f = is_float ? (any_function)empty_batchf : (any_function)empty_batch, .how = BATCH};
    for (size_t i = 0; i < CALLEES; i++) {
        made.evaluators[i] = (evaluator){.f = callees[i], .how = EACH};
        made.evaluators[LATENCY + i] = (evaluator){.f = callees[i], .how = CHAINED};
    }
    for (vector_library i = 0; i < VECTOR_PEERS; i++) {
        made.evaluators[VECTOR_PEER + i] = vector_peer(i, with, self->function, self->type);
    }
    return made;
}

static void run_pass(const void *context, size_t contestant) {
    const contest *self = context;
    samples_evaluate(self->at, self->evaluators[contestant]);
}

/* Times the contestants that exist. */
static void time_contest(double *times, const contest *all) {
    contest present = {.at = all->at};
    size_t count = 0;
    for (size_t i = 0; i < CONTESTANTS; i++) {
        if (all->evaluators[i].f != NULL) {
            present.evaluators[count++] = all->evaluators[i];
        }
    }
    double found[CONTESTANTS];
    time_in_turns(found, count, run_pass, &present, all->at->count);
    for (size_t i = 0, next = 0; i < CONTESTANTS; i++) {
        times[i] = all->evaluators[i].f != NULL ? found[next++] : NAN;
    }
}

/* frobgen's error is the worse of its scalar and batch functions'. */
static void find_errors(double *errors, const contest *all, const samples *at) {
    for (size_t i = 0; i <= OWN; i++) {
        errors[i] =
            all->evaluators[i].f != NULL ? samples_worst_error(at, all->evaluators[i]) : NAN;
    }
    errors[OWN] = fmax(errors[OWN], samples_worst_error(at, all->evaluators[OWN_BATCH]));
}

/* False, after a message, when the code cannot be made or is outside its tolerance. */
static bool measure(pool *memory, result *self, const tools *with) {
    if (!subject_open(&self->code, with, self->name, self->function, self->type, 0)) {
        return false;
    }
    const samples random = samples_at_random(memory, self->function, self->type);
    const samples zeros = samples_at_zeros(memory, self->function, self->type);
    const contest all = contest_of(self, &random, with);
    time_contest(self->times, &all);
    find_errors(self->at_random, &all, &random);
    find_errors(self->at_zeros, &all, &zeros);
    for (size_t i = 0; i < VECTOR_PEERS; i++) {
        const evaluator each = all.evaluators[VECTOR_PEER + i];
        self->of_vector_peers[i] = each.f != NULL ? samples_worst_error(&random, each) : NAN;
    }
    emitted_close(&self->code);
    self->is_measured = true;

    const double relative = self->function->series_tolerance;
    const double tolerance = relative > 0 ? relative * 0x1p53 : usual_tolerance;
    return subject_is_accurate(self->name, fmax(self->at_random[OWN], self->at_zeros[OWN]),
                               tolerance);
}

/* The least of the peers' figures. */
static double best_peer(const double *figures) {
    return fmin(figures[LIBM], fmin(figures[GSL], figures[BOOST]));
}

static void print_throughput(const result *self, double multiply_add) {
    const double *times = self->times, fastest = best_peer(times);
    const double *targets =
        self->function->targets[0] <= 0 ? usual_targets : self->function->targets;
    for (size_t i = 0; i <= OWN; i++) {
        cell_number(times[i]);
    }
    cell_at_least(fastest / times[OWN], targets[0]);
    cell_number(times[OWN] / times[EMPTY]);
    cell_number(times[OWN_BATCH]);
    cell_at_least(fastest / times[OWN_BATCH], targets[1]);
    cell_number(times[OWN_BATCH] / multiply_add);
}

static void print_latency(const result *self) {
    const double *times = self->times + LATENCY;
    const double theirs = best_peer(times), own = times[OWN];
    cell_number(theirs);
    cell_number(own);
    cell_number(theirs / own);
    cell_number(own / times[EMPTY]);
    cell_number(self->code.pieces);
    cell_number(self->code.degree);
    cell_number(self->code.table_bytes / 1024);
}

static void print_errors(const result *self) {
    for (size_t i = 0; i <= OWN; i++) {
        cell_number(self->at_random[i]);
    }
    cell_number(best_peer(self->at_zeros));
    cell_number(self->at_zeros[OWN]);
}

static bool start_row(const result *self, value_type type) {
    if (self->is_measured && self->type == type) {
        cell_text(self->title);
        return true;
    }
    return false;
}

static void print_tables(pool *memory, const result *first, const result *end, value_type type) {
    const char *name = format_of(type)->name;
    const double multiply_add = multiply_add_nanoseconds() / (type == TYPE_FLOAT ? 2 : 1);
    double empty = INFINITY, chained = INFINITY, copy = INFINITY;
    for (const result *each = first; each < end; each++) {
        if (each->is_measured && each->type == type) {
            empty = fmin(empty, each->times[EMPTY]);
            chained = fmin(chained, each->times[LATENCY + EMPTY]);
            copy = fmin(copy, each->times[COPY]);
        }
    }
    if (isinf(empty)) {
        return;
    }
    table_start(pool_format(memory, "Throughput in %s", name),
                "function | libm | GSL | Boost | scalar | speed-up | in empty calls | batch | "
                "speed-up | in multiply-adds");
    for (const result *each = first; each < end; each++) {
        if (start_row(each, type)) {
            print_throughput(each, multiply_add);
            row_end();
        }
    }
    printf(
        "\nAn empty call takes %.3g ns, a multiply-add with %s %.3g ns a value, and copying the\n"
        "inputs %.3g ns a value.\n",
        empty, widest_vectors(), multiply_add, copy);

    table_start(pool_format(memory, "Latency in %s", name),
                "function | fastest peer | scalar | speed-up | in empty calls | pieces | degree | "
                "table, KB");
    for (const result *each = first; each < end; each++) {
        if (start_row(each, type)) {
            print_latency(each);
            row_end();
        }
    }
    printf("\nAn empty call in the chain takes %.3g ns.\n", chained);

    table_start(pool_format(memory, "Worst error in %s", name),
                "function | libm | GSL | Boost | frobgen | best peer at zeros | frobgen at zeros");
    for (const result *each = first; each < end; each++) {
        if (start_row(each, type)) {
            print_errors(each);
            row_end();
        }
    }
}

static void print_vector_row(pool *memory, const result *self) {
    const double *theirs = self->times + VECTOR_PEER, own = self->times[OWN_BATCH];
    cell_text(pool_format(memory, "%s, %s", self->title, format_of(self->type)->name));
    cell_number(theirs[LIBMVEC]);
    cell_number(theirs[SLEEF]);
    cell_number(own);
    cell_at_least(theirs[LIBMVEC] / own, self->function->must_lead_libmvec ? vector_target : NAN);
    cell_number(theirs[SLEEF] / own);
    cell_number(self->of_vector_peers[LIBMVEC]);
    cell_number(self->of_vector_peers[SLEEF]);
    cell_number(self->at_random[OWN]);
    row_end();
}

static void print_vectors(pool *memory, const result *first, const result *end, const tools *with) {
    double product = 1;
    int printed = 0, counted = 0;
    for (const result *each = first; each < end; each++) {
        if (!each->is_measured || each->function->vector_name == NULL) {
            continue;
        }
        if (printed++ == 0) {
            table_start(
                pool_format(memory, "Vector against vector, with %s", vector_peers_width(with)),
                "function | libmvec | SLEEF | batch | over libmvec | over SLEEF | "
                "libmvec's error | SLEEF's | frobgen's");
        }
        print_vector_row(memory, each);
        if (each->function->must_lead_libmvec) {
            product *= each->times[VECTOR_PEER + LIBMVEC] / each->times[OWN_BATCH];
            counted++;
        }
    }
    if (counted > 0) {
        cell_text("geometric mean of those with a target | | |");
        cell_at_least(pow(product, 1.0 / counted), mean_vector_target);
        cell_text("| | |");
        row_end();
    }
}

/* One for each row in each of its types. */
static result *list_results(pool *memory, size_t *count) {
    result *results = NULL;
    for (const row *function = rows; function->name != NULL; function++) {
        const char *title =
            pool_format(memory, "%s on [%g, %g]", function->title, function->low, function->high);
        *POOL_APPEND(memory, results, *count) =
            (result){function, TYPE_DOUBLE, function->name, .title = title};
        if (function->series_tolerance == 0) {
            const char *name = pool_format(memory, "%s_float", function->name);
            *POOL_APPEND(memory, results, *count) =
                (result){function, TYPE_FLOAT, name, .title = title};
        }
    }
    return results;
}

static int run(pool *memory, int count, char **arguments) {
    size_t total = 0;
    result *results = list_results(memory, &total);
    const char **names = NULL;
    size_t name_count = 0;
    for (size_t i = 0; i < total; i++) {
        *POOL_APPEND(memory, names, name_count) = results[i].name;
    }
    for (size_t i = 0; tight_name(i) != NULL; i++) {
        *POOL_APPEND(memory, names, name_count) = tight_name(i);
    }
    *POOL_APPEND(memory, names, name_count) = IN_TURN_NAME;
    tools with;
    if (!tools_read(&with, count, arguments, names, name_count)) {
        return 2;
    }
    bool passed = true;
    for (size_t i = 0; i < total; i++) {
        pool *own = pool_child(memory);
        passed &= !tools_wants(&with, names[i]) || measure(own, &results[i], &with);
        pool_clear(own);
    }
    print_tables(memory, results, results + total, TYPE_DOUBLE);
    print_tables(memory, results, results + total, TYPE_FLOAT);
    print_vectors(memory, results, results + total, &with);
    passed &= tight_run(memory, &with);
    passed &= in_turn_run(memory, &with);
    return !passed;
}

int main(int count, char **arguments) {
    gsl_set_error_handler_off();
    pool memory;
    pool_init(&memory);
    const int status = run(&memory, count, arguments);
    pool_clear(&memory);
    flint_cleanup_master();
    return status;
}
