/* Judges an answer against the twin and the SVD. docs/audit.md derives every limit. */
#ifndef CODLS_AUDIT_H
#define CODLS_AUDIT_H

#include "../solve/answer.h"

enum finding { WITHIN, BEYOND, DOUBTFUL, NOT_JUDGED };

struct measure {
    const char *key;
    const char *title;
    double value;
    double limit; /* infinite if the conditioning allows anything */
    enum finding finding;
    char sentence[400];
};

enum { MOST_MEASURES = 16 };

struct audit {
    enum exit_status verdict; /* EXIT_PASS, EXIT_FAIL or EXIT_AMBIGUOUS */
    char reason[400];
    bool foreign; /* X came from elsewhere */
    long bits;
    int rank; /* at which X is judged */
    int twin_rank;
    int svd_rank;
    double threshold;
    double correct_digits;
    struct grid singular_values;
    struct measure measures[MOST_MEASURES];
    int count;
};

/* Judges our answer, or `foreign` if that is not null. Both are in the solver's units. */
void audit_run(struct audit *audit, const struct problem *problem, const struct answer *ours,
               const struct grid *foreign);
void audit_free(struct audit *audit);

/* The least precision at which an audit would run. */
#define AUDIT_BITS 127

/* The singular values as doubles. Those that the precision cannot tell from 0 are 0. */
struct grid singular_values_of(const codls_mp_svd *svd);

/* Karlson and Walden's estimate of the backward error of each column of x, over |A|_F; the
 * largest of them. `svd` is that of a. */
long double backward_error(const codls_mp_matrix *a, const codls_mp_svd *svd,
                           const codls_mp_matrix *b, const codls_mp_matrix *x);

#endif
