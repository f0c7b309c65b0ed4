/* A least-squares problem, and how the command line describes one. */
#ifndef CODLS_PROBLEM_H
#define CODLS_PROBLEM_H

#include "../util/grid.h"
#include "text.h"

struct problem {
    struct grid a;
    struct grid b;
    /* JOB = 'F' if it has values: NRHS columns, or one that is packed as MB02QD's Y. */
    struct grid free_elements;
    const char *free_file; /* the file given with --free, or null */
    int *initial;          /* INIPER = 'P' if not null: N flags */
    int *exponents;        /* if not null, column j of A has been multiplied by 2^exponents[j] */
    double rcond;          /* negative for the default */
    double svlmax;
};

struct problem_options {
    const char *files[2];
    struct read_options read;
    const char *response;
    bool intercept;
    int degree;    /* 0 if not given */
    double rcond;  /* negative if not given */
    double svlmax; /* negative if not given */
    const char *free_file;
    const char *initial_columns;
    bool scale_columns;
};

/* The caller frees the problem, even after a refusal. */
bool problem_load(struct problem *problem, const struct problem_options *options);
void problem_free(struct problem *problem);

/* RCOND as given, or max(M, N) * 2^-52. */
double problem_rcond(const struct problem *problem);

/* Reads one matrix, as Matrix Market or as a table. */
bool matrix_load(const char *path, struct read_options *options, struct grid *grid);

/* Multiplies each column by the power of two that puts its norm in [1/2, 1). Returns the exponents. */
int *scale_columns(struct grid *a);

/* SLICOT's example format. */
bool slicot_read(struct text *text, long bits, struct problem *problem);

/* Finds a column by its name or by its number from 1. */
bool design_find_column(const struct grid *table, const char *key, const char *file, int *column);
/* Moves the response out of `table` into b. */
bool design_take_response(struct grid *table, const char *key, const char *file, struct grid *b);
/* Replaces a by a column of ones if `intercept`, then a, its squares, and so on up to `degree`. */
bool design_expand(struct grid *a, bool intercept, int degree, const char *file);

#endif
