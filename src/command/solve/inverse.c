/* The pseudo-inverse of a tall A, without the M x M identity that B would be. The problem's B has two
 * columns instead: the number of each row, and 1. They show where the rows went, and their weights. */
#include "answer.h"

#include <math.h>
#include <stdlib.h>

/* pinv(A) = (pinv(A) Q1) Q1', by the solver's own factors. */
static int invert_by_factors(struct answer *answer, const struct problem *p)
{
    struct problem through = *p;
    through.b = (struct grid){0};
    answer_try(answer, &through);
    through.b = stored_range_basis(answer);
    answer_free(answer);
    const int info = answer_try(answer, &through);
    struct grid x = grid_new(p->a.columns, p->a.rows, 0);
    for (int i = 0; i < x.columns; i++) {
        for (int k = 0; k < answer->rank; k++) {
            for (int j = 0; j < x.rows; j++) {
                *grid_at(&x, j, i) += *grid_at(&answer->x, j, k) * *grid_at(&through.b, i, k);
            }
        }
    }
    grid_free(&through.b);
    grid_free(&answer->x);
    answer->x = x;
    return info;
}

/* Column i of A X - I. Where A X is a projector its norm follows from the diagonal, unless that cancels. */
static double residual_of_column(const struct grid *a, const struct grid *x, int i)
{
    long double square = 1;
    for (int pass = 0; pass < 2 && (pass == 0 || square < 0.5L); pass++) {
        square = 0;
        for (int row = pass ? 0 : i; row < (pass ? a->rows : i + 1); row++) {
            long double entry = row == i;
            for (int j = 0; j < a->columns; j++) {
                entry -= (long double)*grid_at(a, row, j) * *grid_at(x, j, i);
            }
            square += pass ? entry * entry : entry;
        }
    }
    return (double)sqrtl(square);
}

int answer_try_inverse(struct answer *answer, const struct problem *p)
{
    const int info = invert_by_factors(answer, p);
    const struct grid sorted = answer->x;
    answer->x = grid_new(sorted.rows, sorted.columns, 0);
    grid_free(&answer->residual_norm);
    answer->residual_norm = grid_new(1, sorted.columns, 0);
    for (int i = 0; i < sorted.columns; i++) {
        const double root = *grid_at(&p->b, i, 1);
        const int place = (int)lround(*grid_at(&p->b, i, 0) / root);
        answer->residual_norm.values[place] = root * residual_of_column(&p->a, &sorted, i);
        for (int j = 0; j < sorted.rows; j++) {
            *grid_at(&answer->x, j, place) = root * *grid_at(&sorted, j, i);
        }
    }
    free(sorted.values);
    return info;
}
