/* What an X is held to. None of it depends on the X that is judged. docs/audit.md derives the limits. */
#ifndef CODLS_TOLERANCES_H
#define CODLS_TOLERANCES_H

#include "../assess/assessment.h"
#include "measure.h"

/* A singular value within this factor of the threshold leaves the rank open. */
#define MARGIN 4

struct precise_runs {
    /* The doubles that the solver was given, and their answers at high precision. */
    codls_mp_matrix *a;
    codls_mp_matrix *b;
    codls_mp_solution *twin; /* following our pivots and rank */
    codls_mp_svd *svd;
    int svd_rank;
    long double threshold;
    bool settled; /* the precision is known to suffice */
};

struct precise_runs runs_compute(const struct problem *problem, const struct answer *ours);

/* True singular value k, from 0. It is 0 beyond the last, and if the precision cannot tell it from 0. */
long double runs_sigma(const struct precise_runs *r, int k);
/* How many of them exceed `level`. */
int runs_count_above(const struct precise_runs *r, long double level);
/* All of them, by the same rule; and those of a problem, or no values if they would take too long. */
struct grid singular_values_of(const codls_mp_svd *svd);
struct grid singular_values_for_page(const struct problem *problem, const struct answer *ours);

/* Says about how long the reference of such a problem takes on this machine, unless only moments.
 * `whole` is false if only the SVD will be run, and only once. */
void runs_announce(const struct problem *problem, const struct answer *ours, bool whole);

/* The normwise backward error allowed to a stable solver in double precision. */
static inline double stable_error(const struct problem *p)
{
    return 4 * ((double)p->a.rows + p->a.columns + 32) * 0x1p-53;
}

/* Why no one rank is the right one. */
enum doubt {
    NO_DOUBT,
    CUT_BY_SCALE,   /* the default RCOND drops a rank that the data firmly has */
    NEAR_THRESHOLD, /* a singular value is within MARGIN of the threshold */
    HIDDEN_RANK,    /* the twin's rank is not the SVD's */
    LARGE_R22,      /* they are equal, but QR drops far more than the SVD does */
    NOISE_KEPT,     /* the doubles have a higher rank than the data as written */
    UNSETTLED       /* the reference changes with its precision */
};

struct ranks {
    int low; /* each from low to high could be meant */
    int high;
    bool higher; /* and so could any higher rank that the data has: no RCOND was given */
    enum doubt doubt;
    const char *sentence;
};

/* What is audited, and the sizes of the errors that a stable solver may make on it. */
struct tolerances {
    const struct problem *problem;
    const struct answer *ours;
    const struct facts *facts;
    const struct reference *reference;
    const struct precise_runs *runs;
    long double *column_norms;
    long double norm;       /* |A|_F */
    long double underflow;  /* the part of the next that is for subnormal factors */
    long double rounding;   /* the perturbation of A that rounding explains */
    long double growth;     /* |inv(R11) R12|_F, or 0 if nothing is dropped */
    long double dropped;    /* the perturbation of the truncated A that rounding explains */
    long double truncation; /* the norm of what a solver may drop from A at our rank */
    long double subnormal;  /* what rounding X to doubles costs when its entries are subnormal */
    struct ranks ranks;
};

struct tolerances tolerances_of(const struct assessment *assessment, const struct answer *ours);
struct ranks ranks_find(const struct tolerances *tol);
bool rank_is_settled(const struct tolerances *tol, int rank);

/* 1 / (sigma - 2 size): what a perturbation of that size is multiplied by. */
long double amplification(long double sigma, long double size);

/* Wedin's bound on the error of a solution of norm x_norm, with a residual of norm r_norm, for
 * right-hand side j, when A moves by `size`. `gain` is its amplification. */
long double allowed_error(const struct tolerances *tol, int j, long double size, long double gain,
                          long double x_norm, long double r_norm);

/* The backward error that rounding explains in that solution, over |A|_F. */
long double allowed_backward_error(const struct tolerances *tol, int j, long double x_norm);

/* What is known of one column of the expected X. */
struct expected_side {
    long double norm;
    long double noise;    /* of a reference that is not exact */
    long double residual; /* the least; at a cut, the larger of QR's and the SVD's */
    long double terms;    /* |b| + sum of |a_j| |x_j|, for the shortest x */
};

/* The right X at one rank. */
struct expected {
    int rank;
    enum source source;
    codls_mp_matrix *x;
    codls_mp_matrix *shortest; /* x, unless there are free elements */
    codls_mp_matrix *residual; /* of that */
    struct expected_side *sides;
    long double sigma;      /* the last singular value kept */
    long double truncation; /* what a solver may have dropped */
};

/* The reference at its rank, or the exact solution at the exact rank, or else the SVD's. With free elements, whose meaning
 * rests on the pivots, it is the twin's, unless any solution will do. */
struct expected expected_at(const struct tolerances *tol, int rank, bool any_solution);

/* A pass needs two correct digits. */
#define MOST_ERROR 0.01L
/* 16 roundings of each number of the data. The fit has 128, since an SVD stops at about 100. */
#define DATA_ERROR 0x1p-49L
#define FIT_ERROR 0x1p-46L

/* The error of entry (i, j) over the most that passes: 1% of the right value, or if that is more, what
 * moving each number of the data by DATA_ERROR could do to it. */
long double entry_excess(const struct tolerances *tol, const struct expected *expected, int i,
                         int j, long double error);

#endif
