/* Applies the solver's stored reflectors once more, to see what it has overwritten. */
#ifndef CODLS_REFLECTIONS_H
#define CODLS_REFLECTIONS_H

#include "../solve/answer.h"

/* Matrices of up to this many columns, and twice as many rows, are shown whole. */
enum { SHOWN = 8 };

/* I - tau v v', and the matrix after it, whose columns are named. */
struct reflection {
    int k; /* the column that it clears, or for Z the row; from 1 */
    double tau;
    struct grid v; /* a row, with its 1 and its zeros */
    struct grid after;
};

/* In the order in which they were made. There are none for a matrix that is not shown whole. */
struct reflections {
    struct reflection each[SHOWN];
    int count;
};

/* How many reflectors Q has. */
int q_steps(const struct problem *problem, const struct answer *answer);

/* R = Q' A P. */
struct grid form_r(const struct problem *problem, const struct answer *answer);
/* Q' B. */
struct grid form_reflected_sides(const struct problem *problem, const struct answer *answer);
/* Columns `first` on of Z', `count` of them. */
struct grid form_columns_of_z(const struct answer *answer, int first, int count);

struct reflections reflections_of_q(const struct problem *problem, const struct answer *answer,
                                    const struct grid *r);
struct reflections reflections_of_z(const struct problem *problem, const struct answer *answer,
                                    const struct grid *r);
void reflections_free(struct reflections *reflections);

#endif
