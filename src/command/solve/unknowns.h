/* Which unknowns the data leaves open, where X is not unique. */
#ifndef CODLS_UNKNOWNS_H
#define CODLS_UNKNOWNS_H

#include "result.h"

/* A sentence or two, which the caller frees. The rank must be below N. */
char *unknowns_describe(const struct result *r);

#endif
