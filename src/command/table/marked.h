/* Lines that start with # or %. Most are comments; some are rows. */
#ifndef CODLS_MARKED_H
#define CODLS_MARKED_H

#include "cells.h"

/* Gives its mark back to the first cell of each such line that is a row of data, and clears the
 * row's mark. Warns of comments that could be rows. */
void marked_settle(struct cells *cells, const char *file);

#endif
