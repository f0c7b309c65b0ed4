/* Audits the solver on seeded problems of every family, and prints the worst ratio of each measure
 * to its limit. */
#include "../support/families.h"
#include "../support/solvers.h"
#include "suites.h"

enum { PROBLEMS = 5280 };

struct worst {
    const char *title;
    double ratio;
    enum family family;
    int judged;
};

/* From subnormal to near overflow. B follows A closely enough that X stays finite. */
static void rescale(struct problem *p)
{
    static const int tops[] = {-1045, -1010, -600, -430, 430, 600, 975, 1010};
    const int top = tops[random_int(0, LENGTH(tops) - 1)];
    struct grid *const grids[] = {&p->a, &p->b};
    for (int k = 0; k < 2; k++) {
        const struct grid all = {(int)grid_size(grids[k]), 1, grids[k]->values};
        const long double norm = grid_column_norm(&all, 0);
        const int wanted =
            k == 0 ? top : min_int(1010, max_int(-1045, top + random_int(-500, 500)));
        for (int i = 0; i < all.rows && norm > 0; i++) {
            all.values[i] = ldexp(all.values[i], wanted - ilogbl(norm));
        }
    }
}

static struct problem make(int trial)
{
    /* The large sizes reach the strips of Z and the blocks of Q; the many sides, the batches. */
    const bool large = trial % 47 == 0;
    const int m = large ? random_int(34, 80) : random_int(1, 14);
    const int n = large ? random_int(34, 80) : random_int(1, 14);
    struct problem p =
        family_problem(trial % FAMILIES, m, n, random_int(1, trial % 53 == 0 ? 70 : 6));
    if (trial % 5 == 0) {
        rescale(&p);
    }
    if (trial % 7 == 0) {
        p.svlmax = (double)(random_int(1, 50) * grid_column_norm(&p.a, 0));
    }
    const char *modes = mode_pairs[trial % 4];
    if (modes[0] == 'F') {
        p.free_elements = gaussian_grid(n * p.b.columns, 1);
    }
    p.initial = modes[1] == 'P' ? allocate(n, sizeof *p.initial) : NULL;
    for (int j = 0; j < n && p.initial && trial % 3 == 0; j++) {
        p.initial[j] = random_int(0, 3) == 0;
    }
    return p;
}

/* The measures before it set X against the reference, which may have another rank than MB02QD. */
static int first_against_twin(const struct audit *audit)
{
    int first = 0;
    while (strcmp(audit->measures.items[first].key, "backward_error") != 0) {
        first++;
    }
    return first;
}

static void note_ratios(struct worst *worst, const struct audit *audit, enum family family)
{
    const struct measure *end = audit->measures.items + audit->measures.count;
    for (const struct measure *m = audit->measures.items + first_against_twin(audit); m < end;
         m++, worst++) {
        worst->title = m->title;
        worst->judged += m->finding == WITHIN || m->finding == BEYOND;
        if (m->value > worst->ratio * m->limit) {
            worst->ratio = m->value / m->limit;
            worst->family = family;
        }
    }
}

static void against_the_twin(void)
{
    struct worst worst[MOST_MEASURES] = {0};
    int verdicts[AMBIGUOUS + 1] = {0};
    int other_rank = 0;
    for (int trial = 0; trial < PROBLEMS; trial++) {
        SCRATCH;
        random_seed(trial);
        struct problem p = make(trial);
        struct answer ours;
        CU_ASSERT_EQUAL_FATAL(answer_compute(&ours, &p), SOLVED);
        struct audit audit = audit_of(&p, &ours, NULL, false);
        /* MB02QD may fail only by a worse fit at another rank than the reference. Against the twin it never may. */
        bool is_sound = audit.ruling.verdict != FAIL ||
                        (strcmp(audit.ruling.code, "worse_fit") == 0 && ours.rank != audit.rank);
        for (int i = first_against_twin(&audit); i < audit.measures.count; i++) {
            is_sound = is_sound && audit.measures.items[i].finding != BEYOND;
        }
        if (!is_sound) {
            printf("problem %d (%s, %d x %d): %s\n", trial, family_names[trial % FAMILIES],
                   p.a.rows, p.a.columns, audit.ruling.reason);
            CU_FAIL("a measure is beyond its limit");
        }
        /* The ranks may differ only if the disputed estimate is within rounding of the threshold. */
        const double *sval = ours.sval.values;
        const double disputed = sval[ours.rank > audit.runs->twin->own_rank ? 1 : 2];
        CU_ASSERT(ours.rank == audit.runs->twin->own_rank ||
                  disputed <=
                      audit.runs->threshold + stable_bound(p.a.rows, p.a.columns) * sval[0]);
        other_rank += ours.rank != audit.runs->twin->own_rank;
        verdicts[audit.ruling.verdict]++;
        note_ratios(worst, &audit, trial % FAMILIES);
    }
    printf("Of %d problems, %d have the twin's rank. The audit passes %d, calls %d ambiguous, "
           "and fails %d.\n\n",
           PROBLEMS, PROBLEMS - other_rank, verdicts[PASS], verdicts[AMBIGUOUS], verdicts[FAIL]);
    puts("| measure | problems judged | worst value / limit | in family |\n|---|--:|--:|---|");
    for (int i = 0; worst[i].title; i++) {
        printf("| %s | %d | %.2g | %s |\n", worst[i].title, worst[i].judged, worst[i].ratio,
               family_names[worst[i].family]);
    }
}

CU_TestInfo accuracy_tests[] = {
    {"[R1 R2 R3 R4 R6 R7 R8 R14 R20] rank, SVAL, X and backward error against the twin",
     against_the_twin},
    CU_TEST_INFO_NULL};
