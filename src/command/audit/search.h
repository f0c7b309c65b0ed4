/* The rank at which a given X is most nearly right, and what is wrong with it there. */
#ifndef CODLS_AUDIT_SEARCH_H
#define CODLS_AUDIT_SEARCH_H

#include "rank.h"
#include "solution.h"

/* The best comparison among the ranks that could be meant. Our own X has our rank, or that of the data. */
struct comparison search_ranks(const struct scales *t, const struct subject *subject,
                               const struct ranks *ranks, bool foreign, bool any_solution);

enum flaw { NO_KNOWN_FLAW, FEW_DIGITS, SINGLE_PRECISION, OTHER_RANK, NOT_SHORTEST };

struct diagnosis {
    enum flaw flaw;
    int number; /* of digits, or the other rank */
};

/* Explains the error of X. `written` is X as its file has it, in the user's units. */
struct diagnosis diagnose(const struct scales *t, const struct subject *subject,
                          const struct comparison *comparison, const struct grid *written);

#endif
