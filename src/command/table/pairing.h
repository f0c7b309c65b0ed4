/* A's and B's files have their rows in step. An empty row in one of them is a mere spacer if the
 * two agree without it, and a row of missing values if they agree only with it. */
#ifndef CODLS_PAIRING_H
#define CODLS_PAIRING_H

#include "table.h"

/* Makes the rows correspond, or refuses. */
bool table_pair(struct table *a, struct table *b);

#endif
