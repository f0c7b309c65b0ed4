/* Results as documents and as JSON. */
#ifndef CODLS_REPORT_H
#define CODLS_REPORT_H

#include "../audit/audit.h"
#include "../explain/trace.h"
#include "../solve/result.h"
#include "document.h"

#include <jansson.h>

void report_problem(struct document *d, const struct result *r);
/* The rank, SVAL, the pivots and X. */
void report_answer(struct document *d, const struct result *r);
/* What the data as written says of the rank, if anything. */
void report_rank_note(struct document *d, const struct result *r);
/* For a page. In text they have gone to standard error. */
void report_warnings(struct document *d);

/* What comes first: the verdict of an audit, and on a page the outcome of an explanation. */
void report_verdict(struct document *d, const struct problem *p, const struct audit *audit);
void report_outcome(struct document *d, const struct result *r);
/* The rest. */
void report_audit(struct document *d, const struct result *r, const struct audit *audit);
void report_explanation(struct document *d, const struct result *r, const struct trace *trace);
/* HTML only: the picture of the rank decision, and the others. singular_values may be empty. `audit` may be null. */
void report_spectrum(struct document *d, const struct result *r, const struct trace *trace,
                     const struct grid *singular_values, const struct audit *audit);
void report_pictures(struct document *d, const struct result *r, const struct trace *trace);

json_t *json_of_result(const struct result *r);
/* These add their keys to that object. */
void json_add_audit(json_t *object, const struct audit *audit);
void json_add_trace(json_t *object, const struct result *r, const struct trace *trace);

const char *verdict_name(enum verdict verdict);
/* The ruling's reason, and both residuals. The caller frees it. */
char *verdict_reason(const struct audit *audit);
const char *finding_name(enum finding finding);

#endif
