/* The readers of files that are no tables. Each either fills what it is given or says what is
 * wrong. `bits` is the precision at which the numbers will be
 * wanted, or 0: a size that is too large for it is refused before anything is allocated. */
#ifndef CODLS_READERS_H
#define CODLS_READERS_H

#include "../matrix/sizes.h"
#include "../matrix/written.h"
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

#endif
