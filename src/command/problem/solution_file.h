/* An X as other tools write it: with labels and in any order, as one row, or with R's NA for a dropped column. */
#ifndef CODLS_SOLUTION_FILE_H
#define CODLS_SOLUTION_FILE_H

#include "../table/table.h"
#include "problem.h"

/* The caller frees x, even after a refusal. */
bool solution_take(struct grid *x, struct table *table, const struct problem *problem);

#endif
