/* The pseudo-inverse of a tall A, without the M x M identity that B would be. The problem's B has two
 * columns instead: the number of each row, and 1. They show where the rows went, and their weights. */
#include "answer.h"

#include <math.h>

/* pinv(A) = (pinv(A) Q1) Q1', by the answer's own factors and method. */
static struct grid invert_by_factors(struct answer *answer, const struct problem *p)
{
    struct grid q = range_basis(answer);
    const struct answer of_q =
        answer->method == BY_REFINEMENT ? answer_try_refined_sides(p, q) : answer_try_sides(p, q);
    const struct grid root = of_q.x;
    const struct grid x = grid_new(p->a.columns, p->a.rows, 0);
    answer->info = of_q.info;
    answer->basic = answer->for_the_fit = of_q.for_the_fit;
    for (int i = 0; i < q.rows; i++) {
        for (int k = 0; k < q.columns; k++) {
            for (int j = 0; j < root.rows; j++) {
                *grid_at(&x, j, i) += *grid_at(&root, j, k) * *grid_at(&q, i, k);
            }
        }
    }
    grid_release(&q);
    return x;
}

/* Entry (row, i) of I - A X. */
static long double residual_entry(const struct grid *a, const struct grid *x, int row, int i)
{
    long double entry = row == i;
    for (int j = 0; j < a->columns; j++) {
        entry -= (long double)*grid_at(a, row, j) * *grid_at(x, j, i);
    }
    return entry;
}

/* The norm of its column i. Since A X is a projector, the square is the diagonal entry, unless that cancels. */
static double residual_of_column(const struct grid *a, const struct grid *x, int i)
{
    const long double diagonal = residual_entry(a, x, i, i);
    if (diagonal >= 0.5L) {
        return (double)sqrtl(diagonal);
    }
    long double square = 0;
    for (int row = 0; row < a->rows; row++) {
        const long double entry = residual_entry(a, x, row, i);
        square += entry * entry;
    }
    return (double)sqrtl(square);
}

void answer_invert(struct answer *answer, const struct problem *p)
{
    struct grid sorted = invert_by_factors(answer, p);
    answer->x = grid_new(sorted.rows, sorted.columns, 0);
    answer->errors = (struct grid){0};
    answer->residual_norm = grid_new(1, sorted.columns, 0);
    for (int i = 0; i < sorted.columns; i++) {
        const double root = *grid_at(&p->b, i, 1);
        const int place = (int)lround(*grid_at(&p->b, i, 0) / root);
        answer->residual_norm.values[place] = root * residual_of_column(&p->a, &sorted, i);
        for (int j = 0; j < sorted.rows; j++) {
            *grid_at(&answer->x, j, place) = root * *grid_at(&sorted, j, i);
        }
    }
    grid_release(&sorted);
}
