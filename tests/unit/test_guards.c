/* The checker's steps on their own. The proof lets each assume little of the workspace, so they have guards that no
 * call of the whole checker is known to reach. Here they meet the values that they guard against. */
#define CODLS_PLAIN
#define codls_check_work own_check_work
#define codls_bound_work own_bound_work
#define codls_bound_workspace_size own_workspace_size
#include <bound/bound.c> /* its functions are static */

#include <CUnit/CUnit.h>
#include <fenv.h>

#define HUGE_ENTRY 0x1p1023

static double work[64];
static const struct basis sound = {.alpha = 0, .gain = 1, .rho = 0};
static const struct enclosure tight = {.loose = 0, .size = 0, .whole = 0};

/* The one equation x1 + x2 = 1, or x1 = 1, with x0 = 0 and d = 0. */
static struct problem posed(int n)
{
    static const double ones[] = {1, 1, 1, 1};
    static const int jpvt[] = {1, 2};
    fill(work, sizeof work / sizeof *work, 0);
    feclearexcept(FE_OVERFLOW);
    return (struct problem){.m = 1,
                            .n = n,
                            .rank = 1,
                            .a = {.high = {ones, 1, n, 1}},
                            .b = {.high = {ones, 1, 1, 1}},
                            .helper = {ones, 1, 2 * n, 1},
                            .points = {ones, 1, n, 1},
                            .jpvt = jpvt,
                            .work = work};
}

/* With one value out of range, the bound is infinite. */
static void check_gives_up(struct problem p, double given)
{
    CU_ASSERT(entry_error(p, sound, tight, (struct side){.x = &given}, 0) == INFINITY);
    CU_ASSERT_FALSE(fetestexcept(FE_OVERFLOW));
}

static void errors_out_of_range(void)
{
    const int names[] = {X_HIGH, X_LOW, COORDINATES};
    for (size_t k = 0; k < sizeof names / sizeof *names; k++) {
        const struct problem p = posed(1);
        set(p, names[k], 0, HUGE_ENTRY);
        check_gives_up(p, -1);
    }
    check_gives_up(posed(1), HUGE_ENTRY);

    struct problem p = posed(1); /* S d is the product of two entries that are in range */
    p.helper.at = (const double[]){MOST_FACTOR, 0};
    set(p, COORDINATES, 0, MOST_FACTOR);
    check_gives_up(p, 1);

    double x = 5;
    set(p, COORDINATES, 0, HUGE_ENTRY);
    move_x(p, sound, tight, (struct side){.x = &x, .improved = &x});
    CU_ASSERT_EQUAL(x, 5);
}

static void predictions_out_of_range(void)
{
    const double given[] = {HUGE_ENTRY, MOST_FACTOR};
    for (size_t k = 0; k < sizeof given / sizeof *given; k++) {
        const struct problem p = posed(1);
        set(p, X_HIGH, 0, -MOST_FACTOR);
        CU_ASSERT(distance_along(p, (struct side){.x = &given[k]}, 0) == INFINITY);
        CU_ASSERT_FALSE(fetestexcept(FE_OVERFLOW));
    }
}

static void corrections_out_of_range(void)
{
    CU_ASSERT(guess_sum(HUGE_ENTRY, 1) == INFINITY && guess_sum(1, HUGE_ENTRY) == INFINITY);
    for (int part = X_HIGH; part <= X_LOW; part++) {
        const struct problem p = posed(1);
        set(p, part, 0, HUGE_ENTRY);
        move(p, X_HIGH, 0, -1);
        CU_ASSERT(get(p, part, 0) == HUGE_ENTRY && get(p, X_HIGH + X_LOW - part, 0) == 0);
    }
}

static void measures_out_of_range(void)
{
    CU_ASSERT_EQUAL(inverse_below(HUGE_ENTRY), 0);

    struct problem p = posed(2);
    set(p, Z_HIGH, 0, HUGE_ENTRY);
    CU_ASSERT(find_offset(p, sound) == INFINITY);

    p = posed(1); /* a low part is no uncertainty, but the plain sums leave it out */
    p.a.low = (struct matrix){(const double[]){MOST_FACTOR}, 1, 1, 1};
    CU_ASSERT_FALSE(measure(p));
    CU_ASSERT_FALSE(fetestexcept(FE_OVERFLOW));
}

CU_TestInfo guards_tests[] = {
    {"[R48] the bound of an entry gives up on values out of range", errors_out_of_range},
    {"[R62] so does that of a prediction", predictions_out_of_range},
    {"[R48] a correction that is out of range is not made", corrections_out_of_range},
    {"[R48 R49] measures that are out of range prove nothing", measures_out_of_range},
    CU_TEST_INFO_NULL};
