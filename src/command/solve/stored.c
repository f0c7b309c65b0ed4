/* The reflectors that the library leaves in A and DWORK, applied in long double. */
#include "answer.h"

#include <stdlib.h>

struct stored stored_of_q(const struct answer *answer, int k)
{
    const struct grid *f = &answer->factors;
    return (struct stored){answer->dwork[1 + k], grid_at(f, k + 1, k), (size_t)(f->rows - k - 1),
                           1};
}

struct stored stored_of_z(const struct answer *answer, int k)
{
    const struct grid *f = &answer->factors;
    const int count = f->columns - answer->rank;
    return (struct stored){answer->dwork[1 + min_int(f->rows, f->columns) + k],
                           grid_at(f, k, count ? answer->rank : k), (size_t)count, (size_t)f->rows};
}

void stored_reflect(struct stored h, long double *head, long double *tail, size_t stride)
{
    long double w = *head;
    for (size_t i = 0; i < h.count; i++) {
        w += h.v[i * h.stride] * tail[i * stride];
    }
    w *= h.tau;
    *head -= w;
    for (size_t i = 0; i < h.count; i++) {
        tail[i * stride] -= w * h.v[i * h.stride];
    }
}

struct grid stored_range_basis(const struct answer *factored)
{
    const int rank = factored->rank;
    struct grid q = grid_new(factored->factors.rows, rank, 0);
    for (int j = 0; j < rank; j++) {
        long double *x = allocate((size_t)q.rows, sizeof *x);
        x[j] = 1;
        for (int k = j; k >= 0; k--) {
            stored_reflect(stored_of_q(factored, k), x + k, x + k + 1, 1);
        }
        for (int i = 0; i < q.rows; i++) {
            *grid_at(&q, i, j) = (double)x[i];
        }
        free(x);
    }
    return q;
}
