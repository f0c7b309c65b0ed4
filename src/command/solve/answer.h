/* A problem solved: by the library, with or without refinement; by the twin; or exactly. */
#ifndef CODLS_ANSWER_H
#define CODLS_ANSWER_H

#include "request.h"

/* The budgets that docs/command.md states: a part of a second, and about a minute. */
#define QUICK_WORK 3e8
#define PATIENT_WORK 1e11

struct exact_answer {
    int rank;                   /* -1 past the budget */
    int *order;                 /* the columns' numbers from 1, the independent ones first */
    bool *open;                 /* for each unknown, whether the data leaves it open */
    struct strings dependences; /* the first few, if the rank is below min(M, N) */
    double work;                /* what the solution takes; infinite past the limit on entries */
    /* Without values if not wanted, or past the budget. X is in the solver's units. */
    struct grid x;
    struct grid residual_norm;
    struct strings fractions; /* X by columns, in the user's units */
};

/* The work of an exact solution, to be set against a budget. */
double exact_work(const struct problem *problem);

/* With a request, X is of the kind that it asks for, and also in fractions. */
void exact_answer_find(struct exact_answer *answer, const struct problem *problem, double budget,
                       const struct request *request);
/* X for A projected on the span of these columns, which must be independent; or if `basic`, for them alone. */
struct grid exact_on_columns(const struct problem *problem, const int *columns, int count,
                             bool basic);
/* pinv(A'A), in the solver's units; null past PATIENT_WORK. If `basic`, the dependent columns count as 0. */
codls_mp_matrix *exact_unit_covariance(const struct problem *problem, bool basic);

/* With --scale-columns this answers the scaled problem. The grids of
 * the twin and of the exact solution hold precise numbers too. */
struct answer {
    int info; /* the library's */
    int rank;
    int *jpvt; /* a refined answer has none, unless it is basic */
    double rcond;
    const struct exact_answer *exact; /* or null */
    const codls_mp_solution *twin;    /* likewise */
    bool refined;
    bool basic;
    struct grid sval;          /* 3 x 1; an exact or refined answer has none */
    struct grid x;             /* N x NRHS */
    struct grid errors;        /* of its entries, if it is refined */
    struct grid residual_norm; /* 1 x NRHS, from A, B and X as they are held */
    struct grid free_elements; /* (N - RANK) x NRHS, if the problem has any */
    struct grid factors;       /* A as the library leaves it */
    double *dwork;
};

enum outcome { SOLVED, OVERFLOWED, REFUSED };

/* Solves by the request's method. It says why if it refuses. */
enum outcome answer_find(struct answer *answer, const struct problem *problem,
                         const struct request *request);
/* The same by the library, or by the twin if the problem is precise; or with refinement. */
enum outcome answer_compute(struct answer *answer, const struct problem *problem, bool refine);

static inline long answer_bits(const struct answer *answer)
{
    return answer->x.precise ? answer->x.precise->bits : DBL_MANT_DIG;
}

/* The library's answer for JOB = 'L', in silence. Only the problem's A, B, RCOND, SVLMAX and
 * initial columns are used, so a variant can be a copy with one of them changed. */
struct answer answer_try(const struct problem *variant);
/* The same for another B; with refinement; and for the identity that B stands in for. */
struct answer answer_try_sides(const struct problem *p, struct grid b);
struct answer answer_try_refined(const struct problem *p);
struct answer answer_try_inverse(const struct problem *p);
/* Without B, and with the columns brought to one size: the whole answer, or only its rank and JPVT. */
struct answer answer_try_scaled(const struct problem *p);
struct answer scaled_pivots(const struct problem *p);
/* The twin's, for a precise problem. The free elements may be null. */
codls_mp_solution *solve_by_twin(const struct problem *p, const codls_mp_matrix *free_elements);
/* The threshold against which the triangle of the first `count` pivots was tested. */
double threshold_at(const struct answer *answer, const struct problem *problem, int count);
/* The library's rank. */
int rank_of(const struct problem *variant);

/* |B - A X| for every column, as a row. */
struct grid residual_norms(const struct problem *problem, const struct grid *x);

enum outcome answer_make_basic(struct answer *answer, const struct problem *problem);

/* The problem with only the answer's first RANK columns, all of which are then kept. It shares the rest. */
struct problem basic_problem(const struct answer *answer, const struct problem *problem);
/* As the library stores it: its scalar factor, and `count` entries of v that are `stride` apart. */
struct reflector {
    long double tau;
    const double *v;
    size_t count;
    size_t stride;
};

struct reflector reflector_of_q(const struct answer *answer, int k);
struct reflector reflector_of_z(const struct answer *answer, int k);

/* Reflects the vector (*head; tail), whose tail has entries `stride` apart. */
void reflector_apply(struct reflector h, long double *head, long double *tail, size_t stride);

/* The first RANK columns of Q, an orthonormal basis of the range of A. This uses the factors up. */
struct grid range_basis(struct answer factored);

/* In the units of the file. What needs the residual is NaN if no degree of freedom is left. */
struct statistics {
    struct grid errors;      /* N x NRHS */
    struct grid residual_sd; /* 1 x NRHS */
    struct grid covariance;  /* if asked for: N x N for each side, side by side */
};

/* An unknown gets NaN if it is `open`, which may be null, or if a basic answer drops it. */
enum outcome statistics_find(struct statistics *statistics, const struct problem *problem,
                             const struct answer *answer, const bool *open,
                             const struct request *request);

#endif
