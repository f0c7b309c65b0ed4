/* Runs the twin and the SVD at a precision that a bound shows to suffice, or else at rising
 * precision until two runs agree. */
#include "precise_runs.h"

#include <math.h>
#include <time.h>

#define MOST_BITS 4096
#define AGREEMENT 0x1p-64L
/* The SVD errs by a modest multiple of the rounding of the largest value: less than 2^this. */
#define NOISE_BITS 24
/* Past so many multiplications, some seconds, the wait is announced. */
#define LONG_WORK 1e8

static long double resolved_sigma(const codls_mp_svd *svd, int k)
{
    const long double sigma = value_at(svd->sigma, k, 0);
    return sigma > ldexpl(value_at(svd->sigma, 0, 0), NOISE_BITS - (int)svd->sigma->bits) ? sigma
                                                                                          : 0;
}

struct grid singular_values_of(const codls_mp_svd *svd)
{
    struct grid values = grid_new(svd->sigma->rows, 1, 0);
    for (int k = 0; k < values.rows; k++) {
        values.values[k] = (double)resolved_sigma(svd, k);
    }
    return values;
}

long double runs_sigma(const struct precise_runs *r, int k)
{
    return k >= 0 && k < r->svd->sigma->rows ? resolved_sigma(r->svd, k) : 0;
}

int runs_count_above(const struct precise_runs *r, long double level)
{
    int count = 0;
    while (runs_sigma(r, count) > level) {
        count++;
    }
    return count;
}

codls_mp_matrix *runs_solve(const struct precise_runs *r, int rank)
{
    return twin_svd_solve(r->svd, min_int(rank, runs_count_above(r, 0)));
}

codls_mp_matrix *runs_null_part(const struct precise_runs *r, const codls_mp_matrix *x, int rank)
{
    if (rank == x->rows) {
        return twin_new(x->rows, x->columns, x->bits);
    }
    const codls_mp_matrix *basis = twin_copy(r->svd->v, x->rows, rank, r->a->bits);
    return twin_residual(basis, x, transposed_product(basis, x));
}

static struct precise_runs run(const struct problem *p, const struct answer *ours, long bits)
{
    struct precise_runs r = {.a = written_columns(p, 0, p->a.columns, bits),
                             .b = written_columns(p, p->a.columns, p->b.columns, bits)};
    codls_mp_matrix *y = ours->free_elements.values ? grid_widen(&ours->free_elements, bits) : NULL;
    MPFR_DECL_INIT(rcond, DBL_MANT_DIG);
    mpfr_set_d(rcond, problem_rcond(p), MPFR_RNDN);
    r.twin = twin_solve(r.a, r.b,
                        (codls_mp_options){rcond, p->svlmax, p->initial, y, ours->jpvt, ours->rank,
                                           .follow_error = stable_error(p)});
    r.svd = twin_svd(r.a, r.b);
    const long double relative = problem_rcond(p) * runs_sigma(&r, 0);
    const long double absolute = (long double)problem_rcond(p) * p->svlmax;
    while (runs_sigma(&r, r.svd_rank) > relative && runs_sigma(&r, r.svd_rank) >= absolute) {
        r.svd_rank++;
    }
    r.threshold = fmaxl(relative, absolute);
    return r;
}

/* `sides` is B for two solutions, where it stands in for one that is 0; else null. */
static bool columns_agree(const struct precise_runs *r, const codls_mp_matrix *x,
                          const codls_mp_matrix *other, const codls_mp_matrix *sides)
{
    codls_mp_matrix *difference = difference_of(x, other);
    bool agree = true;
    for (int j = 0; j < x->columns && runs_sigma(r, 0) > 0; j++) {
        const long double least = sides ? column_norm(sides, j) / runs_sigma(r, 0) : 0;
        agree = agree && column_norm(difference, j) <= AGREEMENT * (column_norm(x, j) + least);
    }
    return agree;
}

static bool agree(const struct precise_runs *r, const struct precise_runs *s, int rank)
{
    const codls_mp_solution *twin = r->twin;
    if (twin->own_rank != s->twin->own_rank || r->svd_rank != s->svd_rank ||
        runs_count_above(s, 0) < rank || !columns_agree(r, r->svd->sigma, s->svd->sigma, NULL)) {
        return false;
    }
    /* If the twin refuses a column that we took, its X at our rank may not exist. */
    return columns_agree(r, runs_solve(r, rank), runs_solve(s, rank), r->b) &&
           (twin->own_rank < twin->rank || columns_agree(r, twin->x, s->twin->x, r->b));
}

/* With nothing dropped, the error of a solution is at most the noise times the square of the
 * condition number. */
static bool bound_suffices(const struct precise_runs *r)
{
    const int order = r->svd->sigma->rows;
    const long double condition = runs_sigma(r, 0) / runs_sigma(r, order - 1);
    return r->twin->rank == order &&
           ldexpl(condition * condition, NOISE_BITS - (int)r->a->bits) <= AGREEMENT;
}

static long first_precision(const struct answer *ours)
{
    const double *sval = ours->sval.values;
    const long lost = sval[1] > 0 ? ilogb(sval[0]) - ilogb(sval[1]) : 0;
    const long wanted = 2 * lost + NOISE_BITS + 4;
    return AUDIT_BITS + 64 * ((wanted < MOST_BITS / 2 ? wanted : lost + 32) / 64);
}

struct precise_runs runs_compute(const struct problem *p, const struct answer *ours, int rank)
{
    long bits = first_precision(ours);
    struct precise_runs r = run(p, ours, bits);
    r.settled = bound_suffices(&r);
    for (bits += 64; !r.settled && bits <= MOST_BITS; bits = 2 * bits + 1) {
        const struct precise_runs coarser = r;
        r = run(p, ours, bits);
        r.settled = agree(&r, &coarser, rank);
        release(coarser.a);
        release(coarser.twin);
        release(coarser.svd);
    }
    return r;
}

void runs_announce(const struct problem *p, const struct answer *ours, bool whole)
{
    /* Multiplications: QR with its norms and the bidiagonal form; then V and the estimator's trials. */
    const double order = min_int(p->a.rows, p->a.columns);
    const double runs = !whole ? 0.8 : ours->rank < order ? 3 : 1;
    const double work =
        runs * order * (2.5 * p->a.rows * (p->a.columns + p->b.columns) + 8 * order * p->a.columns);
    if (work < LONG_WORK) {
        return;
    }
    enum { SAMPLE = 400 };
    SCRATCH;
    codls_mp_matrix *x = twin_new(SAMPLE, SAMPLE, first_precision(ours));
    for (int k = 0; k < SAMPLE * SAMPLE; k++) {
        mpfr_set_d(x->entries + k, 3 + k, MPFR_RNDN);
        mpfr_ui_div(x->entries + k, 1, x->entries + k, MPFR_RNDN);
    }
    mpfr_ptr norm = twin_new(1, 1, x->bits)->entries;
    const clock_t start = clock();
    codls_mp_norm(norm, x->entries, (size_t)SAMPLE * SAMPLE);
    const double each = (double)(clock() - start) / CLOCKS_PER_SEC / (SAMPLE * SAMPLE);
    const double seconds = work * each;
    complain(NULL, 0, "%s expected to take about %.0f %s",
             whole ? "this audit is" : "the singular values for the page are",
             seconds < 100 ? 5 * ceil(seconds / 5) : seconds / 60,
             seconds < 100 ? "seconds" : "minutes");
}

struct grid singular_values_for_page(const struct problem *p, const struct answer *ours)
{
    if (problem_svd_work(p) > 5e8) { /* about a minute */
        return (struct grid){0};
    }
    runs_announce(p, ours, false);
    const codls_mp_svd *svd = twin_svd(grid_widen(&p->a, AUDIT_BITS), NULL);
    show_progress(NULL, 0, 0);
    return singular_values_of(svd);
}
