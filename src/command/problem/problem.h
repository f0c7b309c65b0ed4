/* A least-squares problem, and how the command line describes one. */
#ifndef CODLS_PROBLEM_H
#define CODLS_PROBLEM_H

#include "../matrix/grid.h"
#include "../text/text.h"

/* The numbers as the files have them, and the model that makes A of them. */
struct data {
    struct grid predictors;
    struct grid response;
    struct grid weights; /* one positive column, or no values */
    uint32_t *lines;     /* of the rows in their file, or null */
    bool from_table;     /* rather than from SLICOT's format */
    size_t rows_read;    /* of which some may have had weight 0 */
    size_t rows_missing; /* left out by --skip-missing */
    bool inverse;        /* the response stands in for a large identity; see solve/inverse.c */
    bool intercept;
    int degree; /* 0 if not given */
    /* Of the response's columns, if they are in the file of the predictors; or null. */
    int *response_numbers;
    double *tolerances; /* of the predictors and then of the responses, or null */
};

/* A and B are formed from the data: weighted, scaled, and with the heavy rows first. A problem
 * that has no data stands for its doubles. */
struct problem {
    struct data data;
    struct grid a;
    struct grid b;
    /* JOB = 'F' if it has values: NRHS columns, or one that is packed as MB02QD's Y. */
    struct grid free_elements;
    const char *free_file;  /* the file given with --free, or null */
    struct grid solution;   /* an X from elsewhere, if it has values */
    int *initial;           /* INIPER = 'P' if not null: N flags */
    int *exponents;         /* if not null, column j of A has been multiplied by 2^exponents[j] */
    const int *kept;        /* if not null, A has only these of the model's columns, from 1 */
    double rcond;           /* negative for the default */
    const char *rcond_text; /* as given, for the twin, whose range is wider; or null */
    double svlmax;
    int *row_places;       /* where each row of the data is in A and B; null if they are in order */
    struct grid points;    /* the predictors at which to predict, if it has values */
    struct strings hashes; /* if asked for: each file's name, and then its SHA-256 */
};

struct problem_options {
    const char *files[2];
    struct read_options read;
    long bits; /* the twin's precision, or 0 for doubles */
    const char *response;
    const char *columns;
    const char *weights;
    bool pseudo_inverse; /* B is the identity */
    bool plain_method;   /* in doubles and without free elements, so B need not be formed */
    bool hashes;
    bool skip_missing;
    bool intercept;
    int degree; /* 0 if not given */
    const char *rcond_text;
    double rcond;  /* negative if not given */
    double svlmax; /* negative if not given */
    const char *free_file;
    const char *solution_file;
    const char *points_file;
    const char *tolerances;
    const char *initial_columns;
    bool scale_columns;
};

/* Flags for `initial` that take the first `count` of n columns as they stand. */
int *leading_flags(int count, int n);

/* Copies of an X in the units of the file, and in those of the scaled problem. */
struct grid in_user_units(const struct grid *x, const struct problem *problem);
struct grid in_solver_units(const struct grid *x, const struct problem *problem);

static inline int problem_order(const struct problem *p)
{
    return min_int(p->a.rows, p->a.columns);
}

/* The work of an SVD of A at high precision. 1e7 is a few seconds. */
static inline double problem_svd_work(const struct problem *p)
{
    return (double)grid_size(&p->a) * (problem_order(p) + 20);
}

/* RCOND as given, or max(M, N) * 2^-52. */
double problem_rcond(const struct problem *problem);
/* The same for the twin, whose default is max(M, N) * 2^(1 - bits). */
void problem_precise_rcond(mpfr_ptr rcond, const struct problem *problem);

/* Column k of A is column `predictor` of the data to that power. The intercept has power 0. */
struct term {
    int predictor;
    int power;
};

struct term model_term(const struct data *data, int k);
/* Row i of that term, from the text, at the precision of x. */
void model_get_precise(mpfr_ptr x, const struct grid *predictors, int i, struct term term);

/* Forms A and B from the problem's data: in doubles, and at that many bits too unless 0. */
bool model_form(struct problem *problem, long bits, const char *file);

/* The problem's A in doubles, without its weights, and with its rows in the order of the data. */
struct grid model_unweighted(const struct problem *problem);

/* The problem's data; or if it has none, its doubles as data. */
struct data problem_data(const struct problem *problem);
/* Entry (i, k) of [A B] as written, at the precision of x. The rows are in the order of the data, and not weighted. */
void written_entry(mpfr_ptr x, const struct problem *problem, int i, int k);
/* So many columns of that matrix from `first` on, with each row times the root of its weight. */
codls_mp_matrix *written_columns(const struct problem *problem, int first, int count, long bits);
/* Column j of B - A X for that matrix, weighted likewise. X is in the solver's units. */
long double *written_residual(const struct problem *problem, const struct grid *x, int j);
/* The norms of all its columns, as a row. */
struct grid written_residual_norms(const struct problem *problem, const struct grid *x);

/* Multiplies each column by the power of two that puts its norm in [1/2, 1). Returns the exponents. */
int *model_scale_columns(struct grid *a);

/* Puts the heavier rows of A and B first, if some row is much heavier than one above it. */
void model_sort_rows(struct problem *problem);

#endif
