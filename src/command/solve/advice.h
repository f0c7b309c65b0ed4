/* All that the command advises about an answer. An option is named only after a trial of it. */
#ifndef CODLS_ADVICE_H
#define CODLS_ADVICE_H

#include "result.h"

/* For a result that has been measured: gives the warnings, and sets its note and its uniqueness. */
void advise(struct result *r);

#endif
