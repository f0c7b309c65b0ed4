/* The true singular values, as far as an explanation can afford them. */
#ifndef CODLS_SPECTRUM_H
#define CODLS_SPECTRUM_H

#include "../solve/result.h"

/* Sets the result's rank_checked and rank_doubt. */
void spectrum_check_rank(struct result *r);
/* For a page; without values if they would take too long. */
struct grid spectrum_of(const struct result *r);

#endif
