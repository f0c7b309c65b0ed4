/* codls_check, codls_check_work and the bound of codls_fit, against fractions: pairs, tolerances, weights and predictions. */
#include "../support/arithmetic.h"
#include "../support/truth.h"
#include "judged.h"

#include <fenv.h>
#include <flint/fmpq.h>

enum { MOST_ROWS = 80, MOST_UNKNOWNS = 14, MOST_POINTS = 3 };

/* A problem with room for its results. */
struct trial {
    struct codls_problem p;
    struct codls_solution s;
    double x[MOST_UNKNOWNS * MOST_SIDES], bound[MOST_UNKNOWNS * MOST_SIDES];
    double error[MOST_UNKNOWNS * MOST_SIDES], predicted[MOST_POINTS * MOST_SIDES];
    int columns[MOST_UNKNOWNS];
};

static void pose(struct trial *t, struct codls_problem p)
{
    *t = (struct trial){.p = p};
    t->s = (struct codls_solution){
        .x = t->x, .columns = t->columns, .bound = t->bound, .prediction_bound = t->predicted};
}

/* Random numbers of up to that part of the entries of g. */
static double *parts_of(const double *values, int count, double part)
{
    double *parts = grid_new(count, 1, 0).values;
    for (int k = 0; k < count; k++) {
        parts[k] = values[k] * part * random_uniform();
    }
    return parts;
}

/* The roots of these weights are fractions, so that the truth is one too. Some are 0. */
static void give_weights(struct codls_problem *p, struct grid *roots, int exponent)
{
    double *weights = grid_new(p->m, 1, 0).values, *lows = grid_new(p->m, 1, 0).values;
    for (int i = 0; i < p->m; i++) {
        const double root = roots->values[i] =
            i % 7 == 6 ? 0 : ldexp(1 + fabs(random_uniform()), random_int(-3, 3));
        weights[i] = ldexp(root * root, 2 * exponent);
        lows[i] = ldexp(fma(root, root, -root * root), 2 * exponent);
    }
    p->weights = weights;
    p->weights_low = lows;
}

static void add_double(fmpq_t sum, double x, double factor)
{
    fmpq_t term, other;
    fmpq_init(term);
    fmpq_init(other);
    truth_set(term, x);
    truth_set(other, factor);
    fmpq_addmul(sum, term, other);
    fmpq_clear(term);
    fmpq_clear(other);
}

/* A or B at a random corner of what the problem allows, with its rows times the roots. */
static void init_corner(fmpq_mat_t corner, const struct codls_problem *p, bool of_a,
                        const struct grid *roots)
{
    const double *high = of_a ? p->a : p->b, *low = of_a ? p->a_low : p->b_low;
    const double *tolerance = of_a ? p->a_tolerance : p->b_tolerance;
    fmpq_t root;
    fmpq_init(root);
    fmpq_mat_init(corner, p->m, of_a ? p->n : p->nrhs);
    for (int k = 0; k < p->m * corner->c; k++) {
        fmpq *entry = fmpq_mat_entry(corner, k % p->m, k / p->m);
        const double sign = copysign(1, random_uniform());
        add_double(entry, high[k], 1);
        add_double(entry, low ? low[k] : 0, 1);
        add_double(entry, fabs(high[k]), sign * p->uncertainty);
        add_double(entry, tolerance ? fabs(tolerance[p->per_entry ? k : k / p->m]) : 0, sign);
        truth_set(root, p->weights ? roots->values[k % p->m] : 1);
        fmpq_mul(entry, entry, root);
    }
    fmpq_clear(root);
}

/* The largest errors over the corners so far, of the entries and then of the predictions of the first side. */
struct worst {
    double at[MOST_UNKNOWNS + MOST_POINTS];
};

static void check_predictions(const struct trial *t, const fmpq_mat_t truth, struct worst *worst)
{
    const struct codls_problem *p = &t->p;
    fmpq_t error, factor;
    fmpq_init(error);
    fmpq_init(factor);
    for (int k = 0; k < p->points * p->nrhs; k++) {
        const int i = k % p->points, j = k / p->points;
        fmpq_zero(error);
        for (int l = 0; l < p->n; l++) {
            truth_set(factor, p->at[l * p->points + i]);
            fmpq_submul(error, factor, fmpq_mat_entry(truth, l, j));
            add_double(error, p->at[l * p->points + i], t->x[j * p->n + l]);
        }
        CU_ASSERT(truth_is_within(error, 0, t->predicted[k]));
        worst->at[p->n + i] = fmax(worst->at[p->n + i], j == 0 ? fabs(fmpq_get_d(error)) : 0);
    }
    fmpq_clear(error);
    fmpq_clear(factor);
}

/* Checks every bound at one corner. */
static void check_corner(const struct trial *t, const struct grid *roots, struct worst *worst)
{
    fmpq_mat_t a, b, truth;
    init_corner(a, &t->p, true, roots);
    init_corner(b, &t->p, false, roots);
    for (int k = t->s.rank * t->p.m; t->s.basic && k < t->p.n * t->p.m; k++) {
        fmpq_zero(fmpq_mat_entry(a, k % t->p.m, t->columns[k / t->p.m] - 1));
    }
    const bool regular = truth_solve(truth, a, b, t->s.rank, t->columns);
    for (int k = 0; k < t->p.n * t->p.nrhs; k++) {
        const fmpq *entry = fmpq_mat_entry(truth, k % t->p.n, k / t->p.n);
        CU_ASSERT(regular ? truth_is_within(entry, t->x[k], t->bound[k])
                          : t->bound[k] == INFINITY || t->s.basic);
        if (regular && k < t->p.n) {
            worst->at[k] = fmax(worst->at[k], fabs(fmpq_get_d(entry) - t->x[k]));
        }
    }
    if (regular) {
        check_predictions(t, truth, worst);
    }
    fmpq_mat_clear(a);
    fmpq_mat_clear(b);
    fmpq_mat_clear(truth);
}

static double *scaled_copy(const double *values, int count, int exponent)
{
    double *copy = grid_new(count, 1, 0).values;
    for (int k = 0; k < count; k++) {
        copy[k] = ldexp(values[k], exponent);
    }
    return copy;
}

/* Each optional part is there in some trials. */
static struct codls_problem with_everything(const struct problem *family, struct grid *roots)
{
    const int m = family->a.rows, n = family->a.columns, nrhs = family->b.columns;
    const int of_a = random_int(0, 4) ? 0 : random_int(-400, 400),
              of_b = random_int(0, 4) ? 0 : random_int(-400, 400);
    struct codls_problem p = {.m = m,
                              .n = n,
                              .nrhs = nrhs,
                              .a = scaled_copy(family->a.values, m * n, of_a),
                              .b = scaled_copy(family->b.values, m * nrhs, of_b),
                              .per_entry = random_int(0, 1),
                              .points = random_int(0, MOST_POINTS)};
    const double overlap = random_int(0, 5) ? 0x1p-53 : 0x1p-30,
                 part = ldexp(1, -random_int(8, 60));
    p.a_low = random_int(0, 1) ? parts_of(p.a, m * n, overlap) : NULL;
    p.b_low = random_int(0, 1) ? parts_of(p.b, m * nrhs, overlap) : NULL;
    p.uncertainty = random_int(0, 3) ? 0 : part;
    p.a_tolerance = random_int(0, 2) ? NULL : parts_of(p.a, m * n, part);
    p.b_tolerance = random_int(0, 2) ? NULL : parts_of(p.b, m * nrhs, part);
    p.at = scaled_copy(gaussian_grid(MOST_POINTS, n).values, MOST_POINTS * n, of_a);
    if (random_int(0, 2) == 0) {
        give_weights(&p, roots, random_int(0, 2) ? 0 : random_int(-400, 400));
    }
    return p;
}

static void never_too_low(void)
{
    const int modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    int calls = 0, finite = 0;
    for (int number = 0; number < 40 * FAMILIES; number++) {
        SCRATCH;
        random_seed(34000 + number);
        const int m = random_int(1, number % 10 ? 9 : MOST_ROWS),
                  n = random_int(1, number % 7 ? 5 : MOST_UNKNOWNS);
        const struct problem family =
            family_problem(number % FAMILIES, m, n, random_int(1, MOST_SIDES));
        struct grid roots = grid_new(family.a.rows, 1, 0);
        struct trial t;
        pose(&t, with_everything(&family, &roots));
        CU_ASSERT_EQUAL_FATAL(codls_fit(&t.p, &t.s), 0);
        check_corner(&t, &roots, &(struct worst){0});
        finite += isfinite(t.bound[0]);
        for (int k = 0; k < n * t.p.nrhs && number % 2; k++) {
            t.x[k] += 1e-5 * random_uniform() * t.x[0];
        }
        t.s.improve = random_int(0, 1);
        fesetround(modes[number / 2 % 4]);
        treat_subnormals(random_int(0, 3) ? KEPT : FLUSHED_AND_READ_AS_ZERO);
        const int info = codls_check(&t.p, &t.s);
        treat_subnormals(KEPT);
        fesetround(FE_TONEAREST);
        CU_ASSERT_EQUAL(info, 0);
        check_corner(&t, &roots, &(struct worst){0});
        finite += isfinite(t.bound[0]);
        calls += 2;
    }
    CU_ASSERT(3 * finite > 2 * calls); /* or else little was tested */
}

/* The nearest doubles of 0.1, 0.2, ... are not on a line, but the decimals are. */
static void pairs_carry_decimals(void)
{
    enum { M = 20 };
    double a[2 * M], a_low[2 * M] = {0}, b[M], b_low[M], weights[M], weights_low[M];
    for (int i = 0; i < M; i++) {
        a[i] = 1;
        a[M + i] = (1e10 + i) / 10;
        a_low[M + i] = fma(-10, a[M + i], 1e10 + i) / 10;
        b[i] = 3.0 * i / 10;
        b_low[i] = fma(-10, b[i], 3.0 * i) / 10;
        weights[i] = (i + 1.0) / 10;
        weights_low[i] = fma(-10, weights[i], i + 1.0) / 10;
    }
    for (int weighted = 0; weighted < 2; weighted++) {
        struct trial t;
        pose(&t, (struct codls_problem){.m = M,
                                        .n = 2,
                                        .nrhs = 1,
                                        .a = a,
                                        .b = b,
                                        .weights = weighted ? weights : NULL,
                                        .a_low = a_low,
                                        .b_low = b_low,
                                        .weights_low = weights_low,
                                        .uncertainty = 0x1p-104});
        t.s.error = t.error;
        CU_ASSERT(codls_fit(&t.p, &t.s) == 0 && t.x[0] == -3e9 && t.x[1] == 3);
        CU_ASSERT(t.bound[0] < 3e9 * 1e-16 && t.bound[1] < 3e-16 &&
                  same_bits(t.error, t.bound, sizeof t.bound));
        t.s.bound = NULL;
        t.x[1] = 0;
        CU_ASSERT(codls_fit(&t.p, &t.s) == 0 && t.x[1] == 3);
        t.p.a_low = t.p.b_low = NULL;
        CU_ASSERT(codls_fit(&t.p, &t.s) == 0 && fabs(t.x[1] - 3) > 1e-10);
    }
}

/* A corner at random is seldom the worst. But on these few rows a thousand of them come near it. */
static void check_calibration(struct codls_problem p)
{
    struct trial t;
    struct worst worst = {0};
    pose(&t, p);
    CU_ASSERT_EQUAL(codls_fit(&t.p, &t.s), 0);
    for (int corner = 0; corner < 1000; corner++) {
        check_corner(&t, NULL, &worst);
    }
    for (int k = 0; k < p.n + p.points; k++) {
        CU_ASSERT((k < p.n ? t.bound[k] : t.predicted[k - p.n]) <= 3 * worst.at[k]);
    }
}

static void tolerances_are_sharp(void)
{
    random_seed(35000);
    check_calibration((struct codls_problem){.m = 3,
                                             .n = 2,
                                             .nrhs = 1,
                                             .a = VALUES(1, 1, 1, 3, 2049, 4085),
                                             .b = VALUES(0, 100, 200),
                                             .a_tolerance = VALUES(0, 0.5),
                                             .b_tolerance = VALUES(0.02),
                                             .points = 2,
                                             .at = VALUES(1, 1, 1000, 4000)});
    for (int number = 0; number < 12; number++) {
        SCRATCH;
        const int m = random_int(4, 6), n = 2 + number % 2;
        struct grid a = grid_new(m, n, 0), b = grid_new(m, 1, 0), tolerance = grid_new(m, n, 0);
        for (int k = 0; k < m * n; k++) {
            const int power_of_v = k / m;
            const double v = 0.5 + k % m;
            a.values[k] = pow(v, power_of_v);
            tolerance.values[k] = power_of_v * pow(v, power_of_v - 1) * 1e-3;
            b.values[k % m] = 50 * v + 0.2 * v * v + 0.01 * random_uniform();
        }
        check_calibration(
            (struct codls_problem){.m = m,
                                   .n = n,
                                   .nrhs = 1,
                                   .a = a.values,
                                   .b = b.values,
                                   .a_tolerance = tolerance.values,
                                   .b_tolerance = VALUES(0.05, 0.05, 0.05, 0.05, 0.05, 0.05),
                                   .per_entry = 1,
                                   .points = 2,
                                   .at = VALUES(1, 1, 2, 4, 4, 16)});
    }
}

/* The call that needs no heap gives the bits of the one that copies, and improves a poor x. */
static void without_heap(void)
{
    enum { M = 4, N = 3 };
    for (int rank = 2; rank <= N; rank++) {
        struct trial t, easy;
        pose(&t,
             (struct codls_problem){.m = M,
                                    .n = N,
                                    .nrhs = 1,
                                    .a = VALUES(1, 1, 1, 1, 0, 1, 2, 3, 1, 2, 3, rank == N ? 7 : 4),
                                    .b = VALUES(1, 3, 2, 5),
                                    .b_tolerance = VALUES(1e-20),
                                    .points = 1,
                                    .at = VALUES(1, 5, 6)});
        pose(&easy, t.p);
        double helper[2 * N * N], dwork[CODLS_BOUND_WORKSPACE_SIZE(M, N)];
        int iwork[N];
        t.s.rank = easy.s.rank = rank;
        t.s.improve = easy.s.improve = 1;
        CU_ASSERT(codls_check(&easy.p, &easy.s) == 0 && easy.columns[0] == 3 - 2 * (rank == N));
        memcpy(t.columns, easy.columns, sizeof t.columns);
        CU_ASSERT_EQUAL(codls_bound_helper(M, N, t.p.a, M, rank, t.columns, helper, dwork,
                                           LENGTH(dwork), iwork),
                        0);
        CU_ASSERT_EQUAL(codls_check_work(&t.p, &t.s, helper, dwork, LENGTH(dwork), iwork), 0);
        CU_ASSERT(same_bits(t.x, easy.x, sizeof t.x) &&
                  same_bits(t.bound, easy.bound, sizeof t.bound) &&
                  t.predicted[0] == easy.predicted[0]);
        CU_ASSERT(t.bound[0] < 1e-15 && t.predicted[0] < 1e-14 &&
                  same_bits(t.s.sigma, easy.s.sigma, sizeof t.s.sigma));
        check_corner(&t, NULL, &(struct worst){0});
    }
}

/* Where a step around the checker is not exact, the bounds are infinite and x stays. */
static void gives_up(void)
{
    const struct codls_problem one = {
        .m = 1, .n = 1, .nrhs = 1, .a = VALUES(3), .b = VALUES(1), .points = 1, .at = VALUES(1)};
    struct codls_problem cases[] = {one, one, one, one, one, one, one};
    cases[0].a = VALUES(0x3p1000), cases[0].b = VALUES(0x1p-60); /* x is subnormal */
    cases[1].weights = VALUES(1), cases[1].a = VALUES(0), cases[1].a_low = VALUES(3);
    cases[2].weights = VALUES(1), cases[2].weights_low = VALUES(NAN);
    cases[3].a_tolerance = VALUES(NAN);
    cases[4].a_low = VALUES(INFINITY);
    cases[5].b_low = VALUES(1e300);
    cases[6].a = VALUES(0x1p900), cases[6].a_low = VALUES(0x1p-900),
    cases[6].a_tolerance = VALUES(0x1p-900), cases[6].at = VALUES(0x1p-900);
    for (int k = 0; k < LENGTH(cases); k++) {
        struct trial t;
        pose(&t, cases[k]);
        t.s.rank = t.s.improve = 1;
        CU_ASSERT(codls_check(&t.p, &t.s) == 0 && t.x[0] == 0 && t.bound[0] == INFINITY &&
                  t.predicted[0] == INFINITY);
    }
    struct trial t;
    pose(&t, (struct codls_problem){
                 .m = 2, .n = 2, .nrhs = 1, .a = VALUES(1, 0, 0, 1), .b = VALUES(1, 1)});
    t.s.rank = 2, t.s.improve = 1, t.x[0] = INFINITY;
    CU_ASSERT(codls_check(&t.p, &t.s) == 0 && t.x[1] == 0 && t.bound[1] == INFINITY);
    pose(&t, (struct codls_problem){.m = 2,
                                    .n = 1,
                                    .nrhs = 1,
                                    .a = VALUES(0x1p900, 0x1p-900),
                                    .a_low = VALUES(0, 0),
                                    .b = VALUES(1, 1)});
    t.s.rank = 1;
    CU_ASSERT(codls_check(&t.p, &t.s) == 0 && t.bound[0] >= 0x1p-900);
    pose(&t, one);
    t.p.at = VALUES(1e300);
    CU_ASSERT(codls_fit(&t.p, &t.s) == 0 && t.bound[0] < 1e-16 && t.predicted[0] == INFINITY);
    t.p.weights = VALUES(2);
    unfused_calls = 0;
    CU_ASSERT(codls_check(&t.p, &t.s) == 0 && t.bound[0] == INFINITY);
    unfused_calls = -1;
}

/* The solve's R then comes from A'W A. Without low parts, the estimate is the solve's own. */
static void tall_and_weighted(void)
{
    enum { N = 9 };
    random_seed(36000);
    struct grid roots = grid_new(MOST_ROWS, 1, 0);
    struct trial t, unproved;
    pose(&t, (struct codls_problem){.m = MOST_ROWS,
                                    .n = N,
                                    .nrhs = 1,
                                    .a = gaussian_grid(MOST_ROWS, N).values,
                                    .b = gaussian_grid(MOST_ROWS, 1).values});
    give_weights(&t.p, &roots, 0);
    CU_ASSERT(codls_fit(&t.p, &t.s) == 0 && t.bound[0] < 1e-15 * fabs(t.x[0]));
    check_corner(&t, &roots, &(struct worst){0});
    t.p.weights_low = NULL;
    pose(&unproved, t.p);
    t.s.error = t.error, unproved.s.error = unproved.error, unproved.s.bound = NULL;
    CU_ASSERT(codls_fit(&t.p, &t.s) == 0 && codls_fit(&unproved.p, &unproved.s) == 0);
    CU_ASSERT(same_bits(t.x, unproved.x, sizeof t.x) &&
              same_bits(t.error, unproved.error, sizeof t.error));
}

static void basic_solution(void)
{
    struct trial t;
    pose(&t, (struct codls_problem){.m = 2,
                                    .n = 3,
                                    .nrhs = 1,
                                    .a = VALUES(1, 1, 2, 2, 5, 5),
                                    .b = VALUES(1, 3),
                                    .points = 1,
                                    .at = VALUES(1, 1, 1)});
    t.s.rank = t.s.basic = 1;
    t.columns[0] = 2;
    t.x[1] = 1;
    CU_ASSERT(codls_check(&t.p, &t.s) == 0 && t.bound[0] == 0 && t.bound[1] < 1e-20 &&
              t.predicted[0] < 1e-20 && t.s.sigma[1] == INFINITY);
    t.x[0] = -0.5;
    t.x[2] = NAN;
    CU_ASSERT(codls_check(&t.p, &t.s) == 0 && t.bound[0] == 0.5 && t.bound[2] == INFINITY &&
              t.predicted[0] == INFINITY);
    t.s.columns = NULL;
    t.x[2] = 0;
    CU_ASSERT(codls_check(&t.p, &t.s) == 0 && fabs(t.bound[2] - 1.0 / 3) < 1e-3);
    t.s.columns = t.columns;
    t.s.improve = 1;
    t.x[1] = t.x[2] = 0.75;
    CU_ASSERT(codls_check(&t.p, &t.s) == 0 && t.x[0] == 0 && t.x[1] == 1 && t.x[2] == 0);
    /* With as many columns kept as there are rows, there is no next singular value. */
    t.p.a = VALUES(1, 0, 0, 2, 5, 5);
    t.s.rank = t.columns[0] = 2;
    t.columns[1] = 1;
    CU_ASSERT(codls_check(&t.p, &t.s) == 0 && t.x[0] == 1 && t.x[1] == 1.5 && t.s.sigma[1] < 1e-70);
}

static void illegal_arguments(void)
{
    const struct codls_problem good = {
        .m = 2, .n = 2, .nrhs = 1, .a = VALUES(1, 0, 0, 1), .b = VALUES(1, 2)};
    struct {
        struct codls_problem p;
        int info, rank, second_column;
    } cases[] = {{good, -3, 2, 2},
                 {good, -4, 2, 2},
                 {good, -5, 2, 2},
                 {good, CODLS_ILLEGAL_UNCERTAINTY, 2, 2},
                 {good, CODLS_ILLEGAL_POINTS, 2, 2},
                 {good, CODLS_ILLEGAL_WEIGHT, 2, 2},
                 {good, CODLS_ILLEGAL_RANK, -1, 2},
                 {good, CODLS_ILLEGAL_RANK, 3, 2},
                 {good, CODLS_ILLEGAL_RANK, 2, 1}};
    cases[0].p.m = cases[1].p.n = cases[2].p.nrhs = cases[4].p.points = -1;
    cases[3].p.uncertainty = NAN;
    cases[5].p.weights = VALUES(1, -1);
    struct trial t;
    double dwork[20];
    for (int k = 0; k < LENGTH(cases); k++) {
        pose(&t, cases[k].p);
        t.s.rank = cases[k].rank;
        t.columns[0] = 1;
        t.columns[1] = cases[k].second_column;
        CU_ASSERT_EQUAL(codls_check(&t.p, &t.s), cases[k].info);
        CU_ASSERT_EQUAL(codls_check_work(&t.p, &t.s, good.a, dwork, LENGTH(dwork), (int[2]){0}),
                        cases[k].info);
        CU_ASSERT(cases[k].info == CODLS_ILLEGAL_RANK || codls_fit(&t.p, &t.s) == cases[k].info);
        CU_ASSERT(t.bound[0] == 0 && t.x[0] == 0 &&
                  !strstr(codls_info_text(cases[k].info), "not a value"));
    }
    pose(&t, good);
    CU_ASSERT_EQUAL(codls_check_work(&t.p, &t.s, good.a, dwork, 11, (int[2]){0}), -17);
    t.p.weights = good.b;
    for (int succeeding = 0; succeeding < 3; succeeding++) {
        allocations_left = succeeding;
        CU_ASSERT(codls_fit(&t.p, &t.s) == CODLS_NO_MEMORY && t.x[0] == 0);
    }
    const int huge[][4] = {
        {0, INT_MAX / 2, 1, 0}, {1 << 28, 1 << 28, 0, 0}, {0, 1, INT_MAX, INT_MAX}};
    for (int k = 0; k < LENGTH(huge); k++) {
        pose(&t, (struct codls_problem){
                     .m = huge[k][0], .n = huge[k][1], .nrhs = huge[k][2], .points = huge[k][3]});
        CU_ASSERT(codls_fit(&t.p, &t.s) == CODLS_NO_MEMORY &&
                  codls_check(&t.p, &t.s) == CODLS_NO_MEMORY);
    }
}

static void empty_shapes(void)
{
    const int shapes[][3] = {{0, 2, 1}, {2, 0, 1}, {0, 0, 1}, {2, 1, 0}};
    for (int k = 0; k < LENGTH(shapes); k++) {
        struct trial t;
        const double *two = VALUES(3, 4);
        pose(&t, (struct codls_problem){.m = shapes[k][0],
                                        .n = shapes[k][1],
                                        .nrhs = shapes[k][2],
                                        .a = two,
                                        .b = two,
                                        .points = 1,
                                        .at = two});
        CU_ASSERT(codls_fit(&t.p, &t.s) == 0 && t.x[0] == 0 && t.bound[0] < 1e-70 &&
                  t.predicted[0] < 1e-70);
    }
}

CU_TestInfo check_tests[] = {
    {"[R48 R50 R62] no bound is too low with pairs, tolerances, weights and points", never_too_low},
    {"[R62] low parts carry the decimals to X", pairs_carry_decimals},
    {"[R51 R62] with tolerances, the bounds are within three times the worst corner",
     tolerances_are_sharp},
    {"[R48 R62] the call without a heap gives the same bits", without_heap},
    {"[R50] where scaling or weighting fails, the bounds are infinite", gives_up},
    {"[R62] a bound changes neither X nor its estimate, on a tall matrix with weights",
     tall_and_weighted},
    {"[R62] the bound of a basic solution", basic_solution},
    {"[R52] illegal arguments of the checks", illegal_arguments},
    {"[R62] the bound of codls_fit on empty shapes", empty_shapes},
    CU_TEST_INFO_NULL};
