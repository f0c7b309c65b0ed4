/* Rows among or below the data that are plainly no data. */
#ifndef CODLS_ASIDES_H
#define CODLS_ASIDES_H

#include "cells.h"

/* Sets aside rules of dashes; and with a warning, a header that is repeated and notes at the foot. */
void asides_remove(struct cells *cells, const char *file, bool has_header);

/* For a refusal: proposes to skip what stands above the first rows that are like most, if the line that is at fault is there. 0 stands for any line. */
void propose_skip(const struct cells *cells, long line);

#endif
