/* A problem solved: by the library, with or without refinement; by the twin; or exactly. */
#ifndef CODLS_ANSWER_H
#define CODLS_ANSWER_H

#include "request.h"

/* The budgets that docs/command.md states: a tenth of a second, a part of one, and about a minute. */
#define SLIGHT_WORK 3e7
#define QUICK_WORK 3e8
#define PATIENT_WORK 1e11

struct exact_answer {
    int rank;                   /* -1 past the budget */
    int *order;                 /* the columns' numbers from 1, the independent ones first */
    bool *open;                 /* for each unknown, whether the data leaves it open */
    struct strings dependences; /* the first few, if the rank is below min(M, N) */
    /* Without values if not wanted, or past the budget. X is in the solver's units. */
    struct grid x;
    struct grid residual_norm;
    struct strings fractions; /* X by columns, in the user's units */
};

/* The exact rank of the first `count` columns, or 0 if it is not known. */
int exact_rank_of_first(const struct exact_answer *answer, int count);

/* The work of an exact solution, to be set against a budget. It is infinite past the limit on entries. */
double exact_work(const struct problem *problem);

/* The most work that the rank may take, and the solution. */
struct budget {
    double rank;
    double solution;
};

/* With a request, X is of the kind that it asks for, and also in fractions. */
void exact_answer_find(struct exact_answer *answer, const struct problem *problem,
                       struct budget budget, const struct request *request);
/* X for A projected on the span of these columns, which must be independent; or if `basic`, for them alone.
 * Only X and its residual norms are filled in. */
struct exact_answer exact_on_columns(const struct problem *problem, const int *columns, int count,
                                     bool basic);
/* pinv(A'A) in the solver's units, with the `count` columns in `dropped` taken as 0; null past the budget. */
codls_mp_matrix *exact_unit_covariance(const struct problem *problem, const int *dropped, int count,
                                       double budget);

/* Where X comes from. A rounded answer is the exact solution, in place of a refined one that fell short. */
enum origin { BY_MB02QD, BY_TWIN, BY_REFINEMENT, BY_ROUNDING, BY_FRACTIONS };

/* With --scale-columns this answers the scaled problem. The grids of
 * the twin and of the exact solution hold precise numbers too. */
struct answer {
    enum origin method;
    int info; /* the library's */
    int rank;
    int *jpvt; /* the columns from 1, the kept ones first */
    double rcond;
    const struct exact_answer *exact; /* for BY_FRACTIONS */
    const codls_mp_solution *twin;    /* for BY_TWIN */
    bool basic;
    bool for_the_fit;          /* it is basic only because the shortest solution fits worse */
    bool beyond_doubles;       /* for BY_ROUNDING: refinement lacked the rank, or many digits */
    bool independent;          /* the checker has proved that of the kept columns */
    struct grid sval;          /* 3 x 1; none for BY_FRACTIONS */
    struct grid x;             /* N x NRHS */
    struct grid errors;        /* for BY_REFINEMENT: proved bounds on those of its entries */
    struct grid residual_norm; /* 1 x NRHS */
    struct grid free_elements; /* (N - RANK) x NRHS, if the problem has any */
    struct grid factors; /* A as MB02QD leaves it; for the default, Q and R of the kept columns */
    double *dwork;
};

/* Whether it is what solve gives by default, or with --refine. */
static inline bool is_right_answer(const struct answer *answer)
{
    return answer->method == BY_REFINEMENT || answer->method == BY_ROUNDING;
}

enum outcome { SOLVED, OVERFLOWED, NO_ANSWER, REFUSED };

/* Solves by the request's method. It says why if it refuses. */
enum outcome answer_find(struct answer *answer, const struct problem *problem,
                         const struct request *request);
/* The same by MB02QD, or by the twin if the problem is precise. */
enum outcome answer_compute(struct answer *answer, const struct problem *problem);

static inline long answer_bits(const struct answer *answer)
{
    return answer->x.precise ? answer->x.precise->bits : DBL_MANT_DIG;
}

/* The library's answer for JOB = 'L', in silence. Only the problem's A, B, RCOND, SVLMAX and
 * initial columns are used, so a variant can be a copy with one of them changed. */
struct answer answer_try(const struct problem *variant);
/* The same for another B. */
struct answer answer_try_sides(const struct problem *p, struct grid b);
/* The answer of codls_fit for the data as written, without SVAL and factors. A negative RCOND asks for the rank of the data. */
struct answer answer_try_refined(const struct problem *p);
/* The same for the doubles of A and of another B. Its errors are only estimates. */
struct answer answer_try_refined_sides(const struct problem *p, struct grid b);
/* Gives such an answer the factors of its kept columns, and SVAL in the units of A. */
void answer_factor(struct answer *answer, const struct problem *p);
/* Turns an answer for the B that stands in for the identity into the pseudo-inverse. This uses its factors up. */
void answer_invert(struct answer *answer, const struct problem *p);
/* The twin's, for a precise problem. The free elements may be null. */
codls_mp_solution *solve_by_twin(const struct problem *p, const codls_mp_matrix *free_elements);
/* The threshold against which the triangle of the first `count` pivots was tested. */
double threshold_at(const struct answer *answer, const struct problem *problem, int count);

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
struct grid range_basis(struct answer *factored);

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
