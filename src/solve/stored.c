#include "stored.h"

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

long double *stored_r(const struct answer *answer, bool complete)
{
    const int m = answer->factors.rows;
    const int n = answer->factors.columns;
    const int rank = answer->rank;
    const size_t ld = (size_t)m;
    long double *r = allocate(grid_size(&answer->factors), sizeof *r);
    for (int j = 0; j < n; j++) {
        const int end = j < rank || complete ? min_int(j + 1, m) : m;
        for (int i = j < rank ? 0 : rank; i < end; i++) {
            r[(size_t)j * ld + (size_t)i] = *grid_at(&answer->factors, i, j);
        }
    }
    /* Row i is zero before column i, so the reflectors before the i-th leave it alone. */
    for (int i = 0; i < rank && rank < n; i++) {
        for (int k = i; k < rank; k++) {
            stored_reflect(stored_of_z(answer, k), r + (size_t)k * ld + i,
                           r + (size_t)rank * ld + i, ld);
        }
    }
    return r;
}
