/* The readers of files that are no tables, and the writer. A reader either fills what it is given or says what is wrong.
 * `bits` is the precision at which the numbers will be wanted, or 0: too large a size is refused before it is allocated. */
#ifndef CODLS_FORMATS_H
#define CODLS_FORMATS_H

#include "../matrix/grid.h"
#include "../text/text.h"

bool market_recognise(const struct text *text);
bool market_read(struct text *text, long bits, struct grid *grid);

/* NumPy's .npy. The grid may hold NaN and infinity. */
bool npy_recognise(const struct file *file);
bool npy_read(const struct file *file, long bits, struct grid *grid);

/* NIST's files describe their data, and then have it as a table. This moves on to its header, and
 * sets the number of rows that is declared. */
bool nist_recognise(const struct text *text);
bool nist_find_table(struct text *text, long *observations);

/* Refuses a file of Octave's that would be misread as a table. */
bool octave_check(const struct text *text);

/* The arguments of MB02QD, as SLICOT's example format gives them. */
struct slicot_call {
    struct grid a;
    struct grid b;
    struct grid y; /* packed in one column; without values for JOB = 'L' */
    int *flags;    /* null for INIPER = 'N' */
    double rcond;
    double svlmax;
};

bool slicot_read(struct text *text, long bits, struct slicot_call *call);

enum matrix_form { AS_CSV, AS_MARKET, AS_NPY };

/* The form that a file's name asks for. */
enum matrix_form matrix_form_of(const char *name);

/* A .npy file gets the doubles, and the others the precise numbers if there are any. */
void matrix_write(FILE *out, const struct grid *x, enum matrix_form form);

#endif
