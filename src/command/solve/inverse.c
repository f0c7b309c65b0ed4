/* The pseudo-inverse of a tall A, without the M x M identity that B would be. The problem's B has two
 * columns instead: the number of each row, and 1. They show where the rows went, and their weights. */
#include "answer.h"

#include <math.h>

/* pinv(A) = (pinv(A) Q1) Q1', by the solver's own factors. */
static struct answer invert_by_factors(const struct problem *p)
{
    struct grid q = range_basis(answer_try_sides(p, (struct grid){0}));
    struct answer answer = answer_try_sides(p, q);
    const struct grid root = answer.x;
    answer.x = grid_new(p->a.columns, p->a.rows, 0);
    for (int i = 0; i < q.rows; i++) {
        for (int k = 0; k < answer.rank; k++) {
            for (int j = 0; j < root.rows; j++) {
                *grid_at(&answer.x, j, i) += *grid_at(&root, j, k) * *grid_at(&q, i, k);
            }
        }
    }
    grid_release(&q);
    return answer;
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

struct answer answer_try_inverse(const struct problem *p)
{
    struct answer answer = invert_by_factors(p);
    struct grid sorted = answer.x;
    answer.x = grid_new(sorted.rows, sorted.columns, 0);
    answer.residual_norm = grid_new(1, sorted.columns, 0);
    for (int i = 0; i < sorted.columns; i++) {
        const double root = *grid_at(&p->b, i, 1);
        const int place = (int)lround(*grid_at(&p->b, i, 0) / root);
        answer.residual_norm.values[place] = root * residual_of_column(&p->a, &sorted, i);
        for (int j = 0; j < sorted.rows; j++) {
            *grid_at(&answer.x, j, place) = root * *grid_at(&sorted, j, i);
        }
    }
    grid_release(&sorted);
    return answer;
}
