/* An X set against the right X at one rank. docs/audit.md derives the limits. */
#ifndef CODLS_AUDIT_SOLUTION_H
#define CODLS_AUDIT_SOLUTION_H

#include "entries.h"

/* The X that is judged, and what can be said of it at no rank in particular. */
struct subject {
    codls_mp_matrix *x;
    long double *residuals;
    long double *backward_errors;
};

struct subject subject_open(const struct scales *t, const struct grid *x);
void subject_close(struct subject *subject);

enum aspect { ENTRIES, FIT, FORWARD, SCALED, NULL_PART, BACKWARD, ASPECTS };

struct comparison {
    long double error;        /* the largest of all columns, for FORWARD */
    long double scaled_error; /* and for SCALED */
    long double promised;     /* the largest error that the conditioning allows */
    struct grid errors;       /* of each entry, over its entry_unit */
    struct target target;
    struct reading readings[ASPECTS]; /* each of the column that is worst in it */
    int worst_fit;                    /* that column, for FIT */
    enum finding finding;             /* the gravest */
    bool any_solution;
};

struct comparison compare(const struct scales *t, const struct subject *subject, int rank,
                          bool any_solution);

/* X less the part of its error that lies in the null space at that rank. */
struct grid without_null_part(const struct scales *t, const struct subject *subject,
                              const struct grid *right, int rank);

void comparison_free(struct comparison *comparison);

void judge_solution(struct measures *measures, const struct scales *t, const struct comparison *c);

#endif
