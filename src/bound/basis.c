/* What the checker proves of A alone. Q = A1 S is nearly orthonormal, and A1 W is nearly A2. */
#include "problem.c"

struct basis {
    bool
        proved; /* that S is regular and alpha < 1, where alpha >= |I - Q'Q|; if not, nothing is known */
    double slack; /* >= alpha / (1 - alpha) */
    double leak;  /* >= min(rho, |Q' (A2 - A1 W)|) / (1 - alpha) */
    double size;  /* >= |S| */
    double least; /* <= sigma(rank) */
    double rho;   /* >= |A2 - A1 W| >= sigma(rank + 1) */
};

/* clang-format off */
/* Every entry of A and of the helper may be a factor, and S has no 0 on its diagonal. */
#define USABLE_UP_TO(p, count) (\forall integer c; 0 <= c < (count) ==> AllTame(COLUMN((p).a, c), (p).m) && \
    AllTame(COLUMN((p).helper, c), \min(c + 1, (p).rank)) && (c < (p).rank ==> 0 < \abs(Entry(COLUMN((p).helper, c), c))))
#define USABLE(p) (\abs((p).uncertainty) <= 2 && USABLE_UP_TO(p, (p).n))
#define HAS_Q_UP_TO(p, count) (\forall integer c; 0 <= c < (count) ==> HOLDS(p, c, Combined(t, c), (p).m))
#define HAS_Q(p) HAS_Q_UP_TO(p, (p).rank)
#define FOR_RESIDUAL(p, ...) FOR_TRUE(p, \forall vec r; \at(AllEnclose(BALLS(p, (p).rank), r, (p).m), Pre) ==> (__VA_ARGS__))
#define HAS_D_UP_TO(p, count) FOR_RESIDUAL(p, AllEnclose(BALLS(p, (p).rank + 1), InQ(t, r), count))
#define COVERS_BASIS(q) (Covers((q).slack, Excess(t)) && Covers((q).leak, Leak(t)) && Covers((q).size, NormOfS(t)) && Covers((q).rho, Rho(t)))
#define IS_PROVED(p, q) (USABLE(p) && HAS_Q(p) && FOR_TRUE(p, IsSound(t) && COVERS_BASIS(q)))
/* clang-format on */

/*@ requires problem: Problem(p);
    assigns \nothing;
    ensures usable: VALUE(\result != 0 ==> USABLE(p));
*/
static bool is_usable(struct problem p)
{
    int j = 0;
    /*@ loop invariant 0 <= j <= p.n;
        loop invariant usable: VALUE(USABLE_UP_TO(p, j));
        loop assigns j;
        loop variant p.n - j;
    */
    while ((j < p.n) && column_is_tame(p.a, j, p.m) &&
           column_is_tame(p.helper, j, smaller(j + 1, p.rank)) &&
           ((j >= p.rank) || (FLOOR <= fabs(entry(p.helper, j, j))))) {
        j++;
    }
    return (j == p.n) && (fabs(p.uncertainty) <= 1.0);
}

/* The norm of entries lo to hi - 1 of row i of the helper. */
/*@ requires row: Problem(p) && 0 <= i < p.rank && 0 <= lo <= hi <= p.n;
    assigns \nothing;
    ensures covers: VALUE(Covers(\result, SquareRoot(SQUARE(ROW(p.helper, i), lo, hi))));
*/
static double row_norm(struct problem p, int i, int lo, int hi)
{
    double sum = 0.0;
    /*@ loop invariant lo <= k <= hi;
        loop invariant covers: VALUE(Covers(sum, SQUARE(ROW(p.helper, i), lo, k)));
        loop assigns k, sum;
        loop variant hi - k;
    */
    for (int k = lo; k < hi; k++) {
        const double size = fabs(entry(p.helper, i, k));
        sum = plus(sum, times(size, size));
    }
    return root(sum);
}

/* The norm of the first `used` entries of column j of the workspace. */
/*@ requires column: Problem(p) && 0 <= j < p.rank + 2 && 0 <= used <= p.m;
    requires operands: VALUE(AllSmall(BALLS(p, j), 2 * TAME, used));
    assigns \nothing;
    ensures covers: VALUE(\forall vec v; AllEnclose(BALLS(p, j), v, used) ==> Covers(\result, SquareRoot(SQUARE(v, 0, used))));
*/
static double work_norm(struct problem p, int j, int used)
{
    return root(ball_size(work_dot(p, j, j, used)));
}

/* Column j of the workspace becomes A1 times column k of the helper. */
/*@ requires columns: Problem(p) && 0 <= j < p.rank + 2 && 0 <= k < p.n;
    requires usable: VALUE(USABLE(p));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, j, j + 1));
    ensures range: VALUE(AllSmall(BALLS(p, j), \min(k + 1, p.rank) * TERM, p.m));
    ensures encloses: VALUE(FOR_TRUE(p, AllEnclose(BALLS(p, j), Combined(t, k), p.m)));
*/
static void combine(struct problem p, int j, int k)
{
    const int height = smaller(k + 1, p.rank);
    work_clear(p, j);
    /*@ loop invariant 0 <= l <= height;
        loop invariant kept: VALUE(KEPT(p, j, j + 1));
        loop invariant range: VALUE(AllSmall(BALLS(p, j), l * TERM, p.m));
        loop invariant encloses: VALUE(FOR_TRUE(p, AllEnclose(BALLS(p, j), Image(TrueA(t), COLUMN(p.helper, k), 0, l), p.m)));
        loop assigns l, WORK(p);
        loop variant height - l;
    */
    for (int l = 0; l < height; l++) {
        const double factor = entry(p.helper, l, k);
        work_add(p, j, p.a, pivot(p, l), factor) /*@ ghost (l) */;
    }
}

/* Puts Q into the workspace. It fails if an entry is too large. */
/*@ requires problem: Problem(p);
    requires usable: VALUE(USABLE(p));
    assigns WORK(p);
    ensures kept: VALUE(INPUTS_KEPT(p));
    ensures q: VALUE(\result != 0 ==> HAS_Q(p));
*/
static bool make_q(struct problem p)
{
    bool tame = true;
    /*@ loop invariant 0 <= j <= p.rank;
        loop invariant kept: VALUE(INPUTS_KEPT(p));
        loop invariant q: VALUE(tame != 0 ==> HAS_Q_UP_TO(p, j));
        loop assigns j, tame, WORK(p);
        loop variant p.rank - j;
    */
    for (int j = 0; tame && (j < p.rank); j++) {
        combine(p, j, j);
        tame = work_is_tame(p, j, p.m);
    }
    return tame;
}

/* The norm of column j of Q'Q - I, down to the diagonal. */
/*@ requires column: Problem(p) && 0 <= j < p.rank;
    requires q: VALUE(HAS_Q(p));
    assigns \nothing;
    ensures covers: VALUE(FOR_TRUE(p, Covers(\result, Entry(DefectNorms(t), j))));
*/
static double defect_norm(struct problem p, int j)
{
    double sum = 0.0;
    /*@ loop invariant 0 <= k <= j + 1;
        loop invariant covers: VALUE(FOR_TRUE(p, Covers(sum, SQUARE(Defects(t, j), 0, k))));
        loop assigns k, sum;
        loop variant j + 1 - k;
    */
    for (int k = 0; k <= j; k++) {
        const struct ball gram = work_dot(p, j, k, p.m);
        const double size = ball_size((k == j) ? ball_add(gram, (struct ball){-1.0, 0.0}) : gram);
        /*@ assert entry: VALUE(FOR_TRUE(p, Covers(size, Entry(Defects(t, j), k)))); */
        sum = plus(sum, times(size, size));
    }
    return root(sum);
}

/* Q'Q is symmetric, so its upper triangle counts twice. */
/*@ requires problem: Problem(p);
    requires q: VALUE(HAS_Q(p));
    assigns \nothing;
    ensures covers: VALUE(FOR_TRUE(p, Covers(\result, Alpha(t))));
*/
static double find_alpha(struct problem p)
{
    double sum = 0.0;
    /*@ loop invariant 0 <= j <= p.rank;
        loop invariant covers: VALUE(FOR_TRUE(p, Covers(sum, SQUARE(DefectNorms(t), 0, j))));
        loop assigns j, sum;
        loop variant p.rank - j;
    */
    for (int j = 0; j < p.rank; j++) {
        const double size = defect_norm(p, j);
        sum = plus(sum, times(size, size));
    }
    return root(plus(sum, sum));
}

/* Puts column k of A1 W - A2 where a residual goes. It fails if an entry is too large. */
/*@ requires column: Problem(p) && p.rank <= k < p.n;
    requires usable: VALUE(USABLE(p));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank, p.rank + 1));
    ensures rest: VALUE(\result != 0 ==> HOLDS(p, p.rank, Rest(t, k), p.m));
*/
static bool make_rest(struct problem p, int k)
{
    combine(p, p.rank, k);
    work_add(p, p.rank, p.a, pivot(p, k), -1.0) /*@ ghost (p.rank) */;
    return work_is_tame(p, p.rank, p.m);
}

/*@ requires problem: Problem(p);
    requires usable: VALUE(USABLE(p));
    assigns WORK(p);
    ensures kept: VALUE(INPUTS_KEPT(p));
    ensures covers: VALUE(FOR_TRUE(p, Covers(\result, Rho(t))));
*/
static double find_rho(struct problem p)
{
    double sum = 0.0;
    /*@ loop invariant p.rank <= k <= p.n;
        loop invariant kept: VALUE(INPUTS_KEPT(p));
        loop invariant covers: VALUE(FOR_TRUE(p, Covers(sum, SQUARE(RestNorms(t), p.rank, k))));
        loop assigns k, sum, WORK(p);
        loop variant p.n - k;
    */
    for (int k = p.rank; k < p.n; k++) {
        const double size = make_rest(p, k) ? work_norm(p, p.rank, p.m) : INFINITE;
        /*@ assert column: VALUE(FOR_TRUE(p, Covers(size, Entry(RestNorms(t), k)))); */
        sum = plus(sum, times(size, size));
    }
    return root(sum);
}

/* Puts d = Q' r into the workspace. It fails if an entry is too large. */
/*@ requires problem: Problem(p);
    requires factors: VALUE(HAS_Q(p) && AllSmall(BALLS(p, p.rank), 2 * TAME, p.m));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank + 1, p.rank + 2));
    ensures tame: VALUE(\result != 0 ==> AllSmall(BALLS(p, p.rank + 1), 2 * TAME, p.rank));
    ensures d: VALUE(HAS_D_UP_TO(p, p.rank));
*/
static bool make_d(struct problem p)
{
    /*@ loop invariant 0 <= k <= p.rank;
        loop invariant kept: VALUE(KEPT(p, p.rank + 1, p.rank + 2));
        loop invariant range: VALUE(AllSmall(BALLS(p, p.rank + 1), 0x1p34 * TERM, k));
        loop invariant d: VALUE(HAS_D_UP_TO(p, k));
        loop assigns k, WORK(p);
        loop variant p.rank - k;
    */
    for (int k = 0; k < p.rank; k++) {
        const struct ball d = work_dot(p, k, p.rank, p.m);
        /*@ assert entry: VALUE(FOR_RESIDUAL(p, ENCLOSES(d, Entry(InQ(t, r), k)))); */
        work_set(p, k, p.rank + 1, d);
    }
    return work_is_tame(p, p.rank + 1, p.rank);
}

/* The norm of Q' (A1 W - A2). It is far below rho if the dropped columns hold more than rounding noise. */
/*@ requires problem: Problem(p);
    requires usable: VALUE(USABLE(p) && HAS_Q(p));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, p.rank, p.rank + 2));
    ensures covers: VALUE(FOR_TRUE(p, Covers(\result, Seen(t))));
*/
static double find_seen(struct problem p)
{
    double sum = 0.0;
    /*@ loop invariant p.rank <= k <= p.n;
        loop invariant kept: VALUE(KEPT(p, p.rank, p.rank + 2));
        loop invariant covers: VALUE(FOR_TRUE(p, Covers(sum, SQUARE(SeenNorms(t), p.rank, k))));
        loop assigns k, sum, WORK(p);
        loop variant p.n - k;
    */
    for (int k = p.rank; k < p.n; k++) {
        const double size =
            (make_rest(p, k) && make_d(p)) ? work_norm(p, p.rank + 1, p.rank) : INFINITE;
        /*@ assert column: VALUE(FOR_TRUE(p, Covers(size, Entry(SeenNorms(t), k)))); */
        sum = plus(sum, times(size, size));
    }
    return root(sum);
}

/*@ requires problem: Problem(p);
    assigns \nothing;
    ensures covers: VALUE(FOR_TRUE(p, Covers(\result, NormOfS(t))));
*/
static double norm_of_s(struct problem p)
{
    double sum = 0.0;
    /*@ loop invariant 0 <= i <= p.rank;
        loop invariant covers: VALUE(FOR_TRUE(p, Covers(sum, SQUARE(RowNorms(t), 0, i))));
        loop assigns i, sum;
        loop variant p.rank - i;
    */
    for (int i = 0; i < p.rank; i++) {
        const double size = row_norm(p, i, i, p.rank);
        sum = plus(sum, times(size, size));
    }
    return root(sum);
}

/*@ requires problem: Problem(p);
    assigns WORK(p);
    ensures kept: VALUE(INPUTS_KEPT(p));
    ensures proved: VALUE(\result.proved != 0 ==> IS_PROVED(p, \result));
    ensures least: VALUE(FOR_TRUE(p, IsLeast(t, \result.least)));
    ensures rho: VALUE(FOR_TRUE(p, Covers(\result.rho, Rho(t))));
*/
static struct basis check_basis(struct problem p)
{
    const bool usable = is_usable(p);
    const double rho = usable ? find_rho(p) : INFINITE;
    const double alpha = (usable && make_q(p)) ? find_alpha(p) : INFINITE;
    const double gain = amplified(alpha);
    const bool proved = is_tame(gain);
    /*@ assert gain: VALUE(proved != 0 ==> FOR_TRUE(p, IsSound(t) && Covers(gain, Gain(t)))); */
    const double size = norm_of_s(p);
    const double least = (proved && (p.rank > 0)) ? inverse_below(times(gain, size)) : 0.0;
    /* Rounding alone leaves rho |S| near alpha, and then nothing is gained. */
    const double seen =
        (proved && (times(alpha, 16.0) <= times(rho, size))) ? find_seen(p) : INFINITE;
    const double misfit = (seen <= rho) ? seen : rho;
    /*@ assert misfit: VALUE(FOR_TRUE(p, Covers(misfit, MisfitOfW(t)))); */
    return (struct basis){proved, times(alpha, gain), times(misfit, gain), size, least, rho};
}
