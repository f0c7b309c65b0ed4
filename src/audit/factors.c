/* The stored factors, rebuilt in long double. Its 11 or more extra bits keep the error of the
 * check three digits below the limits. Neither Q nor Z is ever formed. */
#include "ours.h"

#include <math.h>
#include <stdlib.h>

/* A reflector as stored: its scalar factor, and `count` entries of v that are `stride` apart. */
struct stored {
    long double tau;
    const double *v;
    size_t count;
    size_t stride;
};

static struct stored of_q(const struct answer *ours, int k)
{
    const struct grid *f = &ours->factors;
    return (struct stored){ours->dwork[1 + k], grid_at(f, k + 1, k), (size_t)(f->rows - k - 1), 1};
}

static struct stored of_z(const struct answer *ours, int k)
{
    const struct grid *f = &ours->factors;
    const int count = f->columns - ours->rank;
    return (struct stored){ours->dwork[1 + min_int(f->rows, f->columns) + k],
                           grid_at(f, k, count ? ours->rank : k), (size_t)count, (size_t)f->rows};
}

/* Reflects the vector (*head; tail), whose tail has entries `stride` apart. */
static void reflect(struct stored h, long double *head, long double *tail, size_t stride)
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

/* |Q ([T11 0; 0 0] Z + [0 0; 0 R22]) - A P|_F. */
static long double factor_residual(const struct problem *p, const struct answer *ours)
{
    const int m = p->a.rows;
    const int n = p->a.columns;
    const int rank = ours->rank;
    const size_t ld = (size_t)m;
    long double *product = allocate(grid_size(&p->a), sizeof *product);
    for (int j = 0; j < n; j++) {
        const int end = j < rank || p->initial ? min_int(j + 1, m) : m;
        for (int i = j < rank ? 0 : rank; i < end; i++) {
            product[(size_t)j * ld + (size_t)i] = *grid_at(&ours->factors, i, j);
        }
    }
    for (int i = 0; i < rank && rank < n; i++) {
        for (int k = 0; k < rank; k++) {
            reflect(of_z(ours, k), product + (size_t)k * ld + i, product + (size_t)rank * ld + i,
                    ld);
        }
    }
    long double square = 0;
    for (int j = 0; j < n; j++) {
        long double *column = product + (size_t)j * ld;
        for (int k = min_int(m, n) - 1; k >= 0; k--) {
            reflect(of_q(ours, k), column + k, column + k + 1, 1);
        }
        for (int i = 0; i < m; i++) {
            column[i] -= *grid_at(&p->a, i, ours->jpvt[j] - 1);
            square += column[i] * column[i];
        }
    }
    free(product);
    return sqrtl(square);
}

/* With t = tau (1 + v'v), |H'H - I| = |t (t - 2)| exactly. The defects of a product add up. */
static long double orthogonality(struct stored (*reflector)(const struct answer *, int),
                                 const struct answer *ours, int count)
{
    long double bound = 0;
    for (int k = 0; k < count; k++) {
        const struct stored h = reflector(ours, k);
        long double square = 1;
        for (size_t i = 0; i < h.count; i++) {
            square += (long double)h.v[i * h.stride] * h.v[i * h.stride];
        }
        bound += (1 + bound) * fabsl(h.tau * square * (h.tau * square - 2));
    }
    return bound;
}

void judge_factors(struct measures *measures, const struct trial *t)
{
    const struct problem *p = t->problem;
    const int steps = min_int(p->a.rows, p->a.columns);
    const int rank = t->ours->rank;
    record(measures, "factor_residual", "residual of the factors",
           strictly(share(factor_residual(p, t->ours), t->norm),
                    t->norm > 0 ? t->rounding / t->norm : 0),
           "How far the stored factors, with R22, are from giving back A P, relative to |A|.");
    /* The sum of squares of a vector of length L errs by at most L roundings, and tau and v by a
     * few more; the defect is four times the relative error in t. */
    record(measures, "q_orthogonality", "orthogonality of Q",
           strictly(orthogonality(of_q, t->ours, steps), 4 * (p->a.rows + 12) * 0x1p-53L * steps),
           "A bound on |Q'Q - I|, from the defect of each reflector.");
    record(measures, "z_orthogonality", "orthogonality of Z",
           strictly(orthogonality(of_z, t->ours, rank),
                    4 * (p->a.columns - rank + 13) * 0x1p-53L * rank),
           "The same for Z.");
}
