/* Agreement with Debian's SLICOT, and with LAPACK's reading of the stored factors. */
#include "suites.h"

static double norm_of(const double *x, int rows, int columns, int ld)
{
    double norm = 0;
    for (int k = 0; k < rows * columns; k++) {
        norm = hypot(norm, x[k / rows * ld + k % rows]);
    }
    return norm;
}

/* Q [T11 0; 0 0] Z by DORMRZ and DORMQR. R22 is rounding noise in these problems. */
static void check_rebuilt(struct call *c, const double *a)
{
    const int steps = c->m < c->n ? c->m : c->n;
    const int width = c->n - c->rank;
    const int room = 64 * (c->m + c->n) + 5000;
    double *product = calloc((size_t)c->m * c->n, sizeof *product);
    double *work = calloc(room, sizeof *work);
    for (int j = 0; j < c->rank; j++) {
        memcpy(product + (size_t)j * c->m, &A(*c, 0, j), (j + 1) * sizeof *product);
    }
    int info[2];
    dormrz_("R", "N", &c->m, &c->n, &c->rank, &width, c->a, &c->lda, c->dwork + 1 + steps, product,
            &c->m, work, &room, &info[0], 1, 1);
    dormqr_("L", "N", &c->m, &c->n, &steps, c->a, &c->lda, c->dwork + 1, product, &c->m, work,
            &room, &info[1], 1, 1);
    for (int k = 0; k < c->m * c->n; k++) {
        product[k] -= a[(c->jpvt[k / c->m] - 1) * c->m + k % c->m];
    }
    /* Forced columns may be ill-conditioned, which raises the noise in R22 in proportion. */
    const double noise = c->rank < steps && c->iniper == 'P' ? c->sval[0] / c->sval[1] : 1;
    CU_ASSERT(info[0] == 0 && info[1] == 0);
    CU_ASSERT(norm_of(product, c->m, c->n, c->m) <=
              2 * noise * stable_bound(c->m, c->n) * norm_of(a, c->m, c->n, c->m));
    free(product);
    free(work);
}

/* Each solver's factors are those of a matrix within stable_bound of A, and move by the condition
 * number times that. X moves by its square, as the residuals are large. */
static void compare(const struct call *ours, const struct call *theirs, double norm)
{
    const int rank = ours->rank;
    const int steps = ours->m < ours->n ? ours->m : ours->n;
    const double condition = norm / ours->sval[1];
    const double moved = 2 * stable_bound(ours->m, ours->n) * condition;
    CU_ASSERT(same_bits(ours->jpvt, theirs->jpvt, rank * sizeof rank));
    for (int i = 0; i < 3; i++) {
        CU_ASSERT_DOUBLE_EQUAL(ours->sval[i], theirs->sval[i], moved * norm);
    }
    for (int k = 0; k < rank; k++) {
        CU_ASSERT_DOUBLE_EQUAL(ours->dwork[1 + k], theirs->dwork[1 + k], moved);
        CU_ASSERT(rank == ours->n ||
                  fabs(ours->dwork[1 + steps + k] - theirs->dwork[1 + steps + k]) <= moved);
    }
    /* Past the rank, pivots are chosen by rounding noise; so columns are matched by number. */
    for (int j = 0; j < ours->n; j++) {
        int place = 0;
        while (place + 1 < ours->n && theirs->jpvt[place] != ours->jpvt[j]) {
            place++;
        }
        for (int i = 0; i < (j < rank ? ours->m : rank); i++) {
            CU_ASSERT_DOUBLE_EQUAL(A(*ours, i, j), A(*theirs, i, place),
                                   moved * (i <= j && j < rank ? norm : 1));
        }
    }
    for (int j = 0; j < ours->nrhs; j++) {
        const double size = norm_of(&X(*ours, 0, j), ours->n, 1, 0) + sqrt(ours->m) / ours->sval[1];
        for (int i = 0; i < (rank == ours->n ? ours->m : ours->n); i++) {
            CU_ASSERT_DOUBLE_EQUAL(X(*ours, i, j), X(*theirs, i, j),
                                   moved * (i < ours->n ? size : sqrt(ours->m)));
        }
    }
}

static void one_shape(const char *modes, int m, int n, int nrhs, int rank)
{
    double *a = random_matrix(m, n, rank);
    double *b = random_matrix(m, nrhs, m);
    struct call calls[2];
    for (int k = 0; k < 2; k++) {
        calls[k] = call_new(modes, m, n, nrhs, a, b, 2);
        calls[k].rcond = 1e-10;
    }
    const int initial = modes[1] == 'P' ? random_int(0, rank) : 0;
    for (int k = 0; k < initial; k++) {
        const int j = random_int(0, n - 1);
        calls[0].jpvt[j] = calls[1].jpvt[j] = -3;
    }
    /* The elements of a column are equal, so that they do not depend on the order of the noise. */
    const bool noise = rank < m && rank < n;
    for (int k = 0; calls[0].y && k < (n - rank) * nrhs; k++) {
        const int column = k / (n - rank);
        calls[0].y[k] = calls[1].y[k] = noise ? column + 1 : random_gaussian();
    }
    memset(calls[1].dwork, 0, calls[1].ldwork * sizeof(double));
    CU_ASSERT(call_run(&calls[0], codls_mb02qd));
    call_run(&calls[1], slicot_mb02qd);
    CU_ASSERT(calls[0].info == 0 && calls[1].info == 0 && calls[0].rank == rank &&
              calls[1].rank == rank);
    CU_ASSERT(noise || same_bits(calls[0].jpvt, calls[1].jpvt, n * sizeof n));
    compare(&calls[0], &calls[1], norm_of(a, m, n, m));
    check_rebuilt(&calls[0], a);
    call_free(&calls[0]);
    call_free(&calls[1]);
    free(a);
    free(b);
}

static void many_shapes(void)
{
    random_seed(2);
    for (int trial = 0; trial < 4000; trial++) {
        const int most = trial % 41 == 0 ? 170 : 24;
        const int m = random_int(1, most);
        const int n = random_int(1, most);
        const int full = m < n ? m : n;
        const int nrhs = random_int(0, trial % 31 == 0 ? 140 : 9);
        one_shape(mode_pairs[trial % 4], m, n, nrhs, trial % 3 ? random_int(1, full) : full);
    }
}

/* Only in a matrix this large do columns wait for more than one block: for the longest time if their
 * lengths are far apart, and for the shortest if they are close. */
static void beyond_the_caches(void)
{
    enum { M = 40, N = 48001 };
    random_seed(3);
    for (int close = 0; close < 2; close++) {
        double *a = random_matrix(M, N, M);
        double *b = random_matrix(M, 1, M);
        for (double *column = a; close && column < a + (size_t)M * N; column += M) {
            const double length = norm_of(column, M, 1, M) * (1 + 1e-3 * random_uniform());
            for (int i = 0; i < M; i++) {
                column[i] /= length;
            }
        }
        struct call ours = call_new("LN", M, N, 1, a, b, 0);
        struct call theirs = call_new("LN", M, N, 1, a, b, 0);
        CU_ASSERT(call_run(&ours, codls_mb02qd));
        call_run(&theirs, slicot_mb02qd);
        CU_ASSERT(ours.info == 0 && theirs.info == 0 && ours.rank == M && theirs.rank == M);
        CU_ASSERT(same_bits(ours.jpvt, theirs.jpvt, M * sizeof *ours.jpvt));
        /* So wide a random matrix has a condition number below 2, and the system is consistent. */
        const double limit = 2 * 4 * stable_bound(M, N) * norm_of(theirs.b, N, 1, N);
        for (int i = 0; i < N; i++) {
            theirs.b[i] -= ours.b[i];
        }
        CU_ASSERT(norm_of(theirs.b, N, 1, N) <= limit);
        call_free(&ours);
        call_free(&theirs);
        free(a);
        free(b);
    }
}

CU_TestInfo peer_tests[] = {
    {"[R1 R2 R3 R4 R6 R7 R8 R9] 4000 shapes agree with SLICOT, and LAPACK rebuilds A P",
     many_shapes},
    {"[R1 R4] so do matrices that are too large for the caches", beyond_the_caches},
    CU_TEST_INFO_NULL};
