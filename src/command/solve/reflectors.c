/* The reflectors that the library leaves in A and DWORK, applied in long double. */
#include "answer.h"

struct reflector reflector_of_q(const struct answer *answer, int k)
{
    const struct grid *f = &answer->factors;
    return (struct reflector){answer->dwork[1 + k], grid_at(f, k + 1, k), (size_t)(f->rows - k - 1),
                              1};
}

struct reflector reflector_of_z(const struct answer *answer, int k)
{
    const struct grid *f = &answer->factors;
    const int count = f->columns - answer->rank;
    return (struct reflector){answer->dwork[1 + min_int(f->rows, f->columns) + k],
                              grid_at(f, k, count ? answer->rank : k), (size_t)count,
                              (size_t)f->rows};
}

void reflector_apply(struct reflector h, long double *head, long double *tail, size_t stride)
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

struct grid range_basis(struct answer *factored)
{
    const struct grid q = grid_new(factored->factors.rows, factored->rank, 0);
    for (int j = 0; j < q.columns; j++) {
        SCRATCH;
        long double *x = allocate((size_t)q.rows, sizeof *x);
        x[j] = 1;
        for (int k = j; k >= 0; k--) {
            reflector_apply(reflector_of_q(factored, k), x + k, x + k + 1, 1);
        }
        for (int i = 0; i < q.rows; i++) {
            *grid_at(&q, i, j) = (double)x[i];
        }
    }
    grid_release(&factored->factors);
    return q;
}
