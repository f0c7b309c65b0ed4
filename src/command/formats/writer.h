/* A matrix as a file that reads back exactly. */
#ifndef CODLS_WRITER_H
#define CODLS_WRITER_H

#include "../matrix/grid.h"

enum matrix_form { AS_CSV, AS_MARKET, AS_NPY };

/* The form that a file's name asks for. */
enum matrix_form matrix_form_of(const char *name);

/* A .npy file gets the doubles, and the others the precise numbers if there are any. */
void matrix_write(FILE *out, const struct grid *x, enum matrix_form form);

#endif
