/* Results as documents and as JSON. */
#ifndef CODLS_REPORT_H
#define CODLS_REPORT_H

#include "../audit/audit.h"
#include "../explain/trace.h"
#include "document.h"

#include <jansson.h>

/* What the stages have made. */
struct result {
    struct request request;
    struct problem problem;
    struct answer answer;
    struct answer plain; /* the same; but MB02QD's for a page, which draws its steps */
    struct assessment assessment;
    bool warned_apart;    /* its warnings have gone to the terminal, so the text leaves them out */
    struct bounds bounds; /* of the X that is shown */
    struct grid x;        /* the answer's, in the units of the file */
    struct statistics statistics; /* its standard errors, if they were asked for */
    bool rank_checked;            /* against the singular values, for an explanation */
    const char *rank_doubt;       /* what that found, or null */
    struct audit audit;
    struct trace trace;
};

/* X with its digits; how far to trust it; and the problem and the method. */
void report_answer(struct document *d, const struct result *r);
void report_covariance(struct document *d, const struct result *r);
void report_trust(struct document *d, const struct result *r);
void report_problem(struct document *d, const struct result *r);
void report_rank(struct document *d, const struct result *r);
/* What the proved bounds mean, if there are any; and one of them. */
void report_bounds(struct document *d, const struct result *r);
const char *bound_text(const struct result *r, int i, int j);
void report_predictions(struct document *d, const struct result *r);
/* What the digits are counted against. */
void report_reference(struct document *d, const struct result *r, enum source source,
                      const struct grid *right);
/* The warnings from reading, for a page. In text they have gone to standard error. */
void report_warnings(struct document *d);

/* What comes first: the verdict of an audit, and on a page the outcome of an explanation. */
void report_verdict(struct document *d, const struct result *r);
void report_outcome(struct document *d, const struct result *r);
/* The rest. */
void report_audit(struct document *d, const struct result *r);
void report_explanation(struct document *d, const struct result *r);
/* HTML only: the picture of the rank decision, and the others. singular_values may be empty. */
void report_spectrum(struct document *d, const struct result *r,
                     const struct grid *singular_values);
void report_pictures(struct document *d, const struct result *r);

json_t *json_of_result(const struct result *r);

extern const char *const verdict_names[];
extern const char *const finding_names[];
/* The ruling's reason, and both residuals. */
char *verdict_reason(const struct result *r);

#endif
