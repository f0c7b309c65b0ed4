/* Judges an X: its measures, and the verdict. docs/audit.md says what each verdict promises, and derives every limit. */
#ifndef CODLS_AUDIT_H
#define CODLS_AUDIT_H

#include "tolerances.h"

/* The measures of the rank at which X is judged. Ours is among them unless X is foreign. */
void judge_rank(struct measures *measures, const struct tolerances *tol, int rank, bool foreign);

/* The X that is judged, and what can be said of it at no rank in particular. */
struct candidate {
    const struct tolerances *tol;
    bool foreign;      /* it is not our plain answer */
    bool any_solution; /* it need not be the shortest */
    codls_mp_matrix *x;
    long double *residuals;
    long double *backward_errors;
};

struct candidate candidate_of(const struct tolerances *tol, const struct grid *x);

enum aspect { ENTRIES, FIT, FORWARD, SCALED, NULL_PART, BACKWARD, ASPECTS };

struct comparison {
    long double error;        /* the largest of all columns, for FORWARD */
    long double scaled_error; /* and for SCALED */
    long double promised;     /* the largest error that the conditioning allows */
    struct grid errors;       /* of each entry, over its entry_unit */
    struct expected expected;
    struct reading readings[ASPECTS]; /* each of the column that is worst in it */
    int worst_fit;                    /* that column, for FIT */
    enum finding finding;             /* the gravest */
    bool any_solution;
};

struct comparison compare(const struct candidate *candidate, int rank, bool any_solution);

/* X less the part of its error that lies in the null space at that rank. */
struct grid without_null_part(const struct candidate *candidate, const struct grid *right,
                              int rank);

void judge_solution(struct measures *measures, const struct tolerances *tol,
                    const struct comparison *c);

/* The best comparison among the ranks that could be meant. Our own X has our rank, or that of the data. */
struct comparison search_ranks(const struct candidate *candidate);

enum flaw { NO_KNOWN_FLAW, SHORT_DIGITS, SINGLE_PRECISION, OTHER_RANK, NOT_SHORTEST };

struct diagnosis {
    enum flaw flaw;
    int number; /* of digits, or the other rank */
};

/* Explains the error of X. `written` is X as its file has it, in the user's units. */
struct diagnosis diagnose(const struct candidate *candidate, const struct comparison *comparison,
                          const struct grid *written);

/* The pivots and SVAL. */
void judge_estimates(struct measures *measures, const struct tolerances *tol);
/* X against the twin, which drops the same R22, so that only rounding is left. */
void judge_rounding(struct measures *measures, const struct tolerances *tol);
/* The stored Q, T11, Z and R22. */
void judge_factors(struct measures *measures, const struct tolerances *tol);

enum verdict { PASS, FAIL, AMBIGUOUS };

struct ruling {
    enum verdict verdict;
    const char *code; /* as docs/audit.md lists them */
    const char *reason;
    const char *key; /* of the measure that decides; null for a pass */
};

struct ruling ruling_of(const struct measures *measures, const struct tolerances *tol,
                        const struct comparison *comparison, struct diagnosis diagnosis,
                        const struct accuracy *accuracy);
/* The rulings that need no model of a solver. */
struct ruling ruling_by_digits(const struct problem *problem, const struct accuracy *accuracy,
                               double wanted);
struct ruling ruling_not_finite(const struct problem *problem, size_t place);

struct audit {
    struct ruling ruling;
    struct measures measures; /* none, if the ruling needs no model of a solver */
    struct accuracy accuracy;
    enum source source; /* of the reference */
    struct grid x;      /* as judged, and its reference, both in the user's units */
    struct grid reference;
    int rank;                 /* at which the measures are taken */
    int worst_fit;            /* the side whose residuals follow */
    long double residuals[2]; /* of X, and of the solution at that rank */
    long bits;
    int twin_rank;
    int svd_rank;
    double threshold;
    struct grid singular_values;
};

/* Judges the given X, which is in the solver's units, or our plain answer if that is null. The assessment must be an audit's. */
struct audit audit_run(const struct assessment *assessment, const struct answer *ours,
                       const struct grid *given);

/* The sentence in which an audit would doubt our rank, or null. */
const char *audit_rank_doubt(const struct assessment *assessment);

#endif
