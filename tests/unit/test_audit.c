/* The audit passes what is right and rejects what is wrong. */
#include "../support/families.h"
#include "../support/solvers.h"
#include "suites.h"

#include <command/explain/trace.h>

/* Audits, and checks the verdict and that the measure `key`, if any, is beyond its limit. */
static void expect(const struct problem *p, const struct answer *ours, const struct grid *x,
                   enum verdict verdict, const char *key)
{
    struct audit audit = audit_of(p, ours, x, false);
    CU_assertImplementation(audit.ruling.verdict == verdict, __LINE__, audit.ruling.reason,
                            __FILE__, "", CU_FALSE);
    bool beyond = !key;
    for (int i = 0; i < audit.measures.count && key; i++) {
        beyond = beyond || (strcmp(audit.measures.items[i].key, key) == 0 &&
                            audit.measures.items[i].value > audit.measures.items[i].limit);
    }
    CU_assertImplementation(beyond, __LINE__, key, __FILE__, "", CU_FALSE);
}

/* An x without values stands for our own answer. */
static void judge(const struct problem *p, struct grid x, enum verdict verdict, const char *key)
{
    struct answer ours;
    CU_ASSERT_EQUAL(answer_compute(&ours, p), SOLVED);
    expect(p, &ours, x.values ? &x : NULL, verdict, key);
}

static struct problem spectral(int m, int n, const double *sigma, double rcond, double noise)
{
    struct problem p = {.a = with_spectrum(m, n, sigma), .rcond = rcond};
    p.b = right_sides(&p.a, 2, noise);
    return p;
}

static void stable_solvers(void)
{
    random_seed(25);
    const enum family families[] = {GAP, LOW_RANK, LAUCHLI, LARGE_RESIDUAL};
    for (int trial = 0; trial < 240; trial++) {
        SCRATCH;
        const int m = random_int(1, trial % 11 ? 10 : 40);
        struct problem p =
            family_problem(families[trial % 4], m, random_int(1, trial % 11 ? 10 : 40), 2);
        p.rcond = trial % 4 == 2 ? 1e-14 : p.rcond;
        for (enum method method = DGELSD; method <= DGELSY; method++) {
            judge(&p, solve_by(method, &p, problem_rcond(&p)), PASS, NULL);
        }
    }
}

static void wrong_answers(void)
{
    random_seed(26);
    struct problem p = spectral(30, 4, VALUES(1, 1e-2, 1e-4, 1e-6), -1, 0);
    judge(&p, solve_by(NORMAL_EQUATIONS, &p, 0), FAIL, "forward_error");
    judge(&p, solve_by(DGELSD, &p, 1e-5), FAIL, "backward_error"); /* the rank too low */

    p = spectral(30, 4, VALUES(4, 3, 2, 1), -1, 1);
    judge(&p, solve_by(SINGLE, &p, 0), FAIL, "backward_error");

    p = spectral(9, 4, VALUES(2, 1, 1e-12, 0), 1e-8, 1);
    judge(&p, solve_by(DGELSD, &p, 1e-14), FAIL, "null_space"); /* the rank too high */
    /* A basic solution: least squares on two columns, and zeros for the others. */
    struct problem part = {.a = grid_copy(&p.a, 9, 2), .b = grid_copy(&p.b, 9, 2)};
    struct grid basic = solve_by(DGELSD, &part, 0);
    judge(&p, grid_copy(&basic, 4, 2), FAIL, "null_space");
}

static void damaged_outputs(void)
{
    random_seed(27);
    struct problem p = spectral(6, 4, VALUES(4, 2, 1, 1e-6), 1e-3, 1);
    const char *const keys[] = {"sval_twin",       "sval_true",       "rounding_error",
                                "factor_residual", "q_orthogonality", "z_orthogonality",
                                "pivots",          "rank_twin"};
    for (int i = 0; i < LENGTH(keys); i++) {
        struct answer a;
        answer_compute(&a, &p);
        double *const places[] = {a.sval.values + 1, a.sval.values, a.x.values,
                                  a.factors.values,  a.dwork + 1,   a.dwork + 5};
        if (i < LENGTH(places)) {
            *places[i] *= i == 1 ? 10 : 1 + 1e-9;
        } else if (i == LENGTH(places)) {
            const int first = a.jpvt[0];
            a.jpvt[0] = a.jpvt[1];
            a.jpvt[1] = first;
        } else {
            a.rank--;
        }
        expect(&p, &a, NULL, FAIL, keys[i]);
    }
}

static void ambiguous_ranks(void)
{
    random_seed(28);
    const double thresholds[] = {4.1e-6, 3.9e-6, 1e-6 / 3.9, 1e-6 / 4.1};
    for (int i = 0; i < LENGTH(thresholds); i++) {
        struct problem p = spectral(5, 2, VALUES(1, 1e-6), thresholds[i], 1);
        const bool close = i == 1 || i == 2;
        judge(&p, (struct grid){0}, close ? AMBIGUOUS : PASS, close ? "gap" : NULL);
        judge(&p, solve_by(DGELSD, &p, 1e-6 / 2), i == 0 ? FAIL : close ? AMBIGUOUS : PASS, NULL);
    }
    struct problem p = {.a = kahan_matrix(40, 0.4), .rcond = 1e-5};
    p.b = right_sides(&p.a, 1, 0);
    judge(&p, (struct grid){0}, FAIL, "rank_svd"); /* its cut fits worse */
}

/* Forced, nearly dependent columns span an uncertain space, and smax depends on that space. */
static void forced_columns(void)
{
    for (int trial = 0; trial < 40; trial++) {
        SCRATCH;
        random_seed(trial);
        struct problem p = family_problem(VANDERMONDE, 41, 36, 1);
        p.initial = allocate(36, sizeof *p.initial);
        for (int j = 0; j < 36; j++) {
            p.initial[j] = random_int(0, 3) == 0;
        }
        struct answer ours;
        answer_compute(&ours, &p);
        struct audit audit = audit_of(&p, &ours, NULL, false);
        CU_assertImplementation(audit.ruling.verdict != FAIL, __LINE__, audit.ruling.reason,
                                __FILE__, "", CU_FALSE);
    }
}

/* Walden, Karlson and Sun: eta = min(w, sigma_min [A, w (I - r r' / r'r)]), over |A|_F. */
static double exact_backward_error(const struct problem *p, const struct grid *x)
{
    const int m = p->a.rows, n = p->a.columns;
    struct grid r = grid_copy(&p->b, m, 1);
    dgemm_("N", "N", &m, &r.columns, &n, &(double){-1}, p->a.values, &m, x->values, &n,
           &(double){1}, r.values, &m, 1, 1);
    const long double norm = grid_column_norm(&(struct grid){m * n, 1, p->a.values}, 0);
    const long double length = grid_column_norm(&r, 0);
    const long double w =
        length / hypotl(grid_column_norm(&p->b, 0) / norm, grid_column_norm(x, 0));
    struct grid joined = grid_copy(&p->a, m, n + m);
    for (int k = 0; k < m * m; k++) {
        *grid_at(&joined, k % m, n + k / m) =
            (double)(w *
                     ((k % m == k / m) - r.values[k % m] * r.values[k / m] / (length * length)));
    }
    codls_mp_matrix *wide = grid_widen(&joined, AUDIT_BITS);
    codls_mp_svd *svd = twin_svd(wide, NULL);
    const long double eta = fminl(w, mpfr_get_ld(codls_mp_at(svd->sigma, m - 1, 0), MPFR_RNDN));
    return (double)(eta / norm);
}

static void estimate_brackets_exact(void)
{
    random_seed(29);
    for (int trial = 0; trial < 200; trial++) {
        SCRATCH;
        const int m = random_int(1, 8);
        struct problem p = {.a = gaussian_grid(m, random_int(1, 8))};
        p.b = gaussian_grid(m, 1);
        struct grid x = solve_by(DGELSD, &p, 0);
        x.values[0] += pow(10, -random_int(0, 5));
        codls_mp_matrix *wide[] = {grid_widen(&p.a, AUDIT_BITS), grid_widen(&p.b, AUDIT_BITS),
                                   grid_widen(&x, AUDIT_BITS)};
        codls_mp_svd *svd = twin_svd(wide[0], wide[1]);
        long double *estimates = backward_errors(wide[0], svd, wide[1], wide[2]);
        const double nu = (double)estimates[0];
        const double eta =
            exact_backward_error(&p, &x); /* formed in doubles, so good to a backward error */
        CU_ASSERT(nu <= eta + stable_bound(8, 8) && eta <= sqrt(2) * nu + stable_bound(8, 8));
    }
}

static void trace_is_the_solver(void)
{
    random_seed(31);
    for (int trial = 0; trial < 110; trial++) {
        SCRATCH;
        const int m = random_int(1, 70);
        struct problem p = family_problem(trial % FAMILIES, m, random_int(1, 70), 1);
        p.initial = trial % 2 ? allocate(p.a.columns, sizeof *p.initial) : NULL;
        struct answer a;
        struct trace t;
        answer_compute(&a, &p);
        trace_run(&t, &p, &a);
        for (int k = 0; k < t.count; k++) {
            CU_ASSERT(t.steps[k].column == a.jpvt[k] && t.steps[k].accepted == (k < a.rank));
            CU_ASSERT(k != a.rank - 1 ||
                      (t.steps[k].smax == a.sval.values[0] && t.steps[k].smin == a.sval.values[1]));
            CU_ASSERT(k != a.rank || t.steps[k].smin == a.sval.values[2]);
        }
    }
}

CU_TestInfo audit_tests[] = {
    {"[R25] DGELSD and DGELSY pass", stable_solvers},
    {"[R25] normal equations, single precision, a basic solution and wrong ranks fail",
     wrong_answers},
    {"[R25] damage to each of our outputs is found", damaged_outputs},
    {"[R25] a close threshold is ambiguous, and the cut on Kahan's matrix fails", ambiguous_ranks},
    {"[R25] ill-conditioned initial columns raise no false alarm", forced_columns},
    {"[R25] the estimate of the backward error brackets the exact one", estimate_brackets_exact},
    {"[R31] the trace has the solver's pivots, decisions and SVAL", trace_is_the_solver},
    CU_TEST_INFO_NULL};
