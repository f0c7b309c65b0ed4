/* Results as documents and as JSON. */
#ifndef CODLS_REPORT_H
#define CODLS_REPORT_H

#include "../audit/audit.h"
#include "../explain/trace.h"
#include "document.h"

#include <jansson.h>

void report_problem(struct document *d, const struct problem *p, const struct answer *answer);
void report_answer(struct document *d, const struct problem *p, const struct answer *answer);
void report_audit(struct document *d, const struct audit *audit);
void report_explanation(struct document *d, const struct problem *p, const struct answer *answer,
                        const struct trace *trace);
/* HTML only. singular_values may be empty. */
void report_pictures(struct document *d, const struct problem *p, const struct answer *answer,
                     const struct trace *trace, const struct grid *singular_values);

json_t *json_of_answer(const struct problem *p, const struct answer *answer);
/* These add their keys to the answer's object. */
void json_add_audit(json_t *object, const struct audit *audit);
void json_add_trace(json_t *object, const struct trace *trace);

/* X as a matrix file that reads back exactly. */
void write_matrix(FILE *out, const struct grid *x, bool matrix_market);

/* Entry (i, j) in digits that read back exactly at its precision. The caller frees it. */
char *entry_text(const struct grid *g, int i, int j);
const char *verdict_name(enum exit_status verdict);
const char *finding_name(enum finding finding);

#endif
