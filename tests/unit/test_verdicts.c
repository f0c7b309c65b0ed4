/* The promises of the verdict, on seeded problems of every family. */
#include "../support/families.h"
#include "../support/solvers.h"
#include "suites.h"

enum { PROBLEMS = 40 * FAMILIES };
enum damage { SIGN, ONE_ENTRY, NULL_VECTOR, HUGE_MULTIPLE, ONE_COLUMN, DAMAGES };
/* Ways in which one large part of b or X could hide an error in the rest. */
enum disguise { NONE, OFFSET, HEAVY_ROW, SMALL_ENTRIES, DISGUISES };

struct setting {
    struct problem p;
    struct answer ours;
    struct exact_answer exact;
};

static void disguise(struct problem *p, enum disguise kind)
{
    const int power = random_int(15, 40);
    for (int j = 0; j < p->a.columns && kind == HEAVY_ROW; j++) {
        grid_scale_entry(&p->a, 0, j, power);
    }
    for (int j = 0; j < p->b.columns; j++) {
        grid_scale_entry(&p->b, 0, j, kind == HEAVY_ROW ? power : 0);
        for (int i = 0; i < p->a.rows && (kind == OFFSET || kind == SMALL_ENTRIES); i++) {
            *grid_at(&p->a, i, 0) = kind == OFFSET ? 1 : *grid_at(&p->a, i, 0);
            *grid_at(&p->b, i, j) += ldexp(*grid_at(&p->a, i, 0), power);
        }
    }
}

static void setting_open(struct setting *s, int trial, enum disguise kind)
{
    random_seed(1100 + trial);
    const int most = trial % 17 ? 10 : 30;
    const int m = random_int(1, most);
    const int n = random_int(1, most);
    s->p = family_problem(trial % FAMILIES, m, n, random_int(1, 4));
    if (kind != NONE) {
        disguise(&s->p, kind);
    }
    CU_ASSERT_EQUAL(answer_compute(&s->ours, &s->p), SOLVED);
    exact_answer_find(&s->exact, &s->p, (struct budget){PATIENT_WORK, PATIENT_WORK}, NULL);
    CU_ASSERT_PTR_NOT_NULL_FATAL(s->exact.x.values);
}

/* Adds the direction in which A is weakest, so that the fit hardly shows it. */
static void add_weakest(struct grid *x, int j, const struct problem *p, double factor)
{
    struct grid square = grid_copy(&p->a, max_int(p->a.rows, p->a.columns), p->a.columns);
    codls_mp_matrix *a = grid_widen(&square, AUDIT_BITS);
    codls_mp_matrix *none = twin_new(a->rows, 0, AUDIT_BITS);
    codls_mp_svd *svd = twin_svd(a, none);
    const double length = factor * (double)grid_column_norm(x, j);
    for (int i = 0; i < x->rows; i++) {
        *grid_at(x, i, j) += length * (double)value_at(svd->v, i, x->rows - 1);
    }
}

static struct grid damaged(const struct grid *right, const struct problem *p, enum damage damage)
{
    struct grid x = grid_copy(right, right->rows, right->columns);
    const int j = random_int(0, x.columns - 1);
    double *entry = grid_at(&x, random_int(0, x.rows - 1), j);
    const double factor = pow(10, damage == HUGE_MULTIPLE ? random_int(2, 30) : random_int(-3, 3));
    if (damage == SIGN || damage == ONE_ENTRY) {
        *entry *= damage == SIGN ? -1 : 1 + factor;
    } else if (damage == NULL_VECTOR || (damage == HUGE_MULTIPLE && random_int(0, 1))) {
        add_weakest(&x, j, p, factor);
    } else {
        for (int i = 0; i < x.rows; i++) {
            *grid_at(&x, i, j) *= damage == ONE_COLUMN ? 0 : factor;
        }
    }
    return x;
}

/* Whether x lacks two digits of `right`, plainly or with the columns of one size, or fits worse by
 * more than any rounding could. This shares no code with the audit. */
static bool matters(const struct grid *x, const struct grid *right, const struct problem *p)
{
    bool wrong = false;
    for (int j = 0; j < x->columns; j++) {
        long double error[2] = {0}, size[2] = {0}, terms = 0;
        for (int i = 0; i < x->rows; i++) {
            const long double weights[2] = {1, grid_column_norm(&p->a, i)};
            for (int k = 0; k < 2; k++) {
                error[k] = hypotl(error[k], weights[k] * (*grid_at(x, i, j) -
                                                          (long double)*grid_at(right, i, j)));
                size[k] = hypotl(size[k], weights[k] * *grid_at(right, i, j));
            }
            terms += weights[1] * fabs(*grid_at(right, i, j));
        }
        const long double rounding = 2 * stable_bound(p->a.rows, p->a.columns) * terms;
        wrong = wrong ||
                (size[0] > 0 && (error[0] > 0.011L * size[0] || error[1] > 0.011L * size[1])) ||
                residual_norms(p, x).values[j] > residual_norms(p, right).values[j] + rounding +
                                                     1e-4L * grid_column_norm(&p->b, j);
    }
    return wrong;
}

/* The solution at that rank, at 255 bits, with each number of the data moved by up to `error`. */
static struct grid perturbed_solution(const struct problem *p, int rank, double error)
{
    codls_mp_matrix *data[] = {grid_widen(&p->a, 255), grid_widen(&p->b, 255)};
    for (int which = 0; which < 2; which++) {
        for (int k = 0; k < data[which]->rows * data[which]->columns; k++) {
            mpfr_ptr entry = data[which]->entries + k;
            mpfr_mul_d(entry, entry, 1 + error * random_int(-8, 8) / 8, MPFR_RNDN);
        }
    }
    codls_mp_svd *svd = twin_svd(data[0], data[1]);
    codls_mp_matrix *x = twin_svd_solve(svd, rank);
    return grid_of_precise(x);
}

/* Whether some entry of x lacks two digits at that rank, by more than trials with perturbed data move it. The
 * audit allows 2^-49 in the worst direction, which for 1,000 numbers is some 50 times a random one. */
static bool entry_matters(const struct grid *x, const struct problem *p, int rank)
{
    struct grid right = perturbed_solution(p, rank, 0);
    struct grid moved = grid_new(x->rows, x->columns, 0);
    for (int trial = 0; trial < 3; trial++) {
        struct grid other = perturbed_solution(p, rank, 0x1p-40);
        for (size_t k = 0; k < grid_size(x); k++) {
            moved.values[k] = fmax(moved.values[k], fabs(other.values[k] - right.values[k]));
        }
    }
    bool wrong = false;
    for (size_t k = 0; k < grid_size(x); k++) {
        const double noise = 0x1p-60 * (double)grid_column_norm(&right, (int)k / x->rows);
        wrong = wrong || fabs(x->values[k] - right.values[k]) >
                             0.011 * fabs(right.values[k]) + moved.values[k] + noise;
    }
    return wrong;
}

/* Damage counts unless the audit passes it and the checks above find it harmless. */
static void count_damage(int *verdicts, const struct setting *s, struct grid x, int trial)
{
    struct audit audit = audit_of(&s->p, &s->ours, &x, false);
    const enum verdict verdict = audit.ruling.verdict;
    const bool counts = verdict != PASS || entry_matters(&x, &s->p, audit.rank) ||
                        (audit.rank == s->exact.rank && matters(&x, &s->exact.x, &s->p));
    verdicts[verdict] += counts;
    if (counts && verdict == PASS) {
        printf("problem %d (%s) passes with damage\n", trial, family_names[trial % FAMILIES]);
    }
}

static void damage_never_passes(void)
{
    int verdicts[DISGUISES][3] = {{0}};
    for (int trial = 0; trial < PROBLEMS + PROBLEMS / 2; trial++) {
        SCRATCH;
        const enum disguise kind = trial < PROBLEMS ? NONE : 1 + trial % (DISGUISES - 1);
        struct setting s;
        setting_open(&s, trial, kind);
        /* Where RCOND cuts the rank, the SVD's solution at that rank is right too. */
        struct grid cut = solve_by(DGELSD, &s.p, problem_rcond(&s.p));
        const struct grid *right = s.exact.rank == s.ours.rank ? &s.exact.x : &cut;
        for (enum damage damage = 0; damage < DAMAGES; damage++) {
            count_damage(verdicts[kind != NONE], &s, damaged(right, &s.p, damage), trial);
        }
    }
    for (int k = 0; k < 2; k++) {
        const int *v = verdicts[k];
        const int total = v[PASS] + v[FAIL] + v[AMBIGUOUS];
        printf("Of %d damaged answers%s, %d pass, %d are ambiguous and %d fail.\n", total,
               k ? " beside a large part of b or X" : "", v[PASS], v[AMBIGUOUS], v[FAIL]);
        CU_ASSERT(total > (k ? 2 : 3) * PROBLEMS && v[PASS] == 0);
        CU_ASSERT(k || v[AMBIGUOUS] <= total / 25);
    }
}

/* Two equal columns make a null vector, which may be added without rounding. The last entry is the damaged one. */
static void long_null_vectors(void)
{
    for (int trial = 0; trial < 200; trial++) {
        SCRATCH;
        random_seed(2400 + trial);
        const int n = random_int(3, 6);
        struct problem p = {.a = gaussian_grid(n + random_int(0, 6), n), .rcond = -1};
        memcpy(grid_at(&p.a, 0, 1), p.a.values, (size_t)p.a.rows * sizeof(double));
        p.b = right_sides(&p.a, 1, trial % 2);
        disguise(&p, trial % 3 ? NONE : SMALL_ENTRIES);
        struct answer ours;
        answer_compute(&ours, &p);
        struct grid x = grid_copy(&ours.x, n, 1);
        const double length = ldexp(1, random_int(0, 50));
        x.values[0] += length;
        x.values[1] -= length;
        x.values[n - 1] *= trial % 4 ? 1.5 : -1;
        struct audit audit = audit_of(&p, &ours, &x, true);
        CU_ASSERT(audit.ruling.verdict != PASS);
    }
}

/* Whether the audit says so, and the residual in long double bears it out. */
static bool fits_worse(const struct audit *audit, const struct problem *p)
{
    return strcmp(audit->ruling.code, "worse_fit") == 0 &&
           residual_norms(p, &audit->x).values[audit->fit.side] > audit->fit.least;
}

static void good_answers(void)
{
    static const char *const solvers[] = {"DGELSD", "DGELSY", "ours", "exact"};
    int verdicts[3] = {0};
    int unjudged = 0;
    for (int trial = 0; trial < PROBLEMS; trial++) {
        SCRATCH;
        struct setting s;
        setting_open(&s, trial, NONE);
        for (int solver = 0; solver < LENGTH(solvers); solver++) {
            if (solver == 3 &&
                s.exact.rank != s.ours.rank) { /* a given RCOND means the lower rank */
                s.p.rcond = -1;
                answer_compute(&s.ours, &s.p);
            }
            struct grid x = solver <= DGELSY ? solve_by(solver, &s.p, problem_rcond(&s.p))
                                             : grid_copy(&s.exact.x, s.p.a.columns, s.p.b.columns);
            struct audit audit = audit_of(&s.p, &s.ours, solver == 2 ? NULL : &x, false);
            verdicts[audit.ruling.verdict]++;
            unjudged += audit.ruling.verdict == PASS && first_with(&audit.measures, 0, NOT_JUDGED);
            if (audit.ruling.verdict == FAIL && (solver == 3 || !fits_worse(&audit, &s.p))) {
                printf("problem %d (%s), %s: %s\n", trial, family_names[trial % FAMILIES],
                       solvers[solver], audit.ruling.reason);
                CU_FAIL("it fails, and is no worse fit");
            }
            if (audit.ruling.verdict == PASS && audit.rank == s.exact.rank) {
                CU_ASSERT(!matters(&audit.x, &s.exact.x, &s.p));
            }
        }
    }
    const int total = LENGTH(solvers) * PROBLEMS;
    printf("Of %d good answers, %d pass, %d are ambiguous and %d fail. In %d that pass, a measure "
           "is not judged.\n",
           total, verdicts[PASS], verdicts[AMBIGUOUS], verdicts[FAIL], unjudged);
    CU_ASSERT(verdicts[AMBIGUOUS] + verdicts[FAIL] <= total / 8 && unjudged <= total / 50);
}

/* The two share no code, and 255 bits leave 50 digits at the worst condition number here. */
static void exact_agrees_with_twin(void)
{
    for (int trial = 0; trial < 300; trial++) {
        SCRATCH;
        random_seed(36000 + trial);
        const enum family families[] = {LOW_RANK, SPARSE, SCALED_COLUMNS};
        const int m = random_int(1, 12);
        const int n = random_int(1, 12);
        struct problem p = family_problem(families[trial % 3], m, n, random_int(1, 3));
        for (int k = 0; k < m * n && trial % 2; k++) { /* units that change which X is shortest */
            grid_scale_entry(&p.a, k % m, k / m, 3 * (k / m % 4));
        }
        struct exact_answer exact;
        exact_answer_find(&exact, &p, (struct budget){PATIENT_WORK, PATIENT_WORK}, NULL);
        codls_mp_matrix *a = grid_widen(&p.a, 511), *b = grid_widen(&p.b, 511);
        MPFR_DECL_INIT(rcond, 53);
        mpfr_set_d(rcond, 0x1p-300, MPFR_RNDN);
        codls_mp_solution *twin = twin_solve(a, b, (codls_mp_options){rcond});
        codls_mp_matrix *residual = twin_residual(a, b, twin->x);
        codls_mp_matrix *error = difference_of(twin->x, exact.x.precise);
        CU_ASSERT_EQUAL(exact.rank, twin->rank);
        for (int j = 0; j < b->columns; j++) {
            const long double side = column_norm(b, j);
            CU_ASSERT(column_norm(error, j) <= 1e-50L * (column_norm(twin->x, j) + side));
            CU_ASSERT(fabsl(column_norm(residual, j) -
                            value_at(exact.residual_norm.precise, 0, j)) <= LDBL_EPSILON * side);
        }
    }
}

CU_TestInfo verdicts_tests[] = {
    {"[R25] no damage that matters passes", damage_never_passes},
    {"[R25] with any solution allowed, a long null vector hides no damage", long_null_vectors},
    {"[R25] the exact solution never fails, and ours, DGELSD and DGELSY only by a worse fit",
     good_answers},
    {"[R23 R36] the exact solution and the twin agree at any shape and rank",
     exact_agrees_with_twin},
    CU_TEST_INFO_NULL};
