/* The loops on vectors of balls. The midpoints are in one array, and the radii in another. */
#include "ball.c"

/* A dot product is dealt into so many sums. That shortens each, and so the radius, and lets a compiler use vector
 * registers without changing a bit. */
#define LANES 8

struct balls {
    double *mid;
    double *rad;
};

/*@ predicate Balls(struct balls x, integer n) = 0 <= n && Writable(x.mid, n) && Writable(x.rad, n) &&
      \separated(x.mid + (0 .. n - 1), x.rad + (0 .. n - 1));
*/

/* clang-format off */
/* The sum of the lanes from l on. */
#define FROM(lane, l, k) ((l) <= (k) ? (real)(lane)[k] : 0.0)
#define TAIL(lane, l) (FROM(lane, l, 0) + FROM(lane, l, 1) + FROM(lane, l, 2) + FROM(lane, l, 3) + \
                       FROM(lane, l, 4) + FROM(lane, l, 5) + FROM(lane, l, 6) + FROM(lane, l, 7))
#define TOTAL(lane) TAIL(lane, 0)
/* The ball encloses the sum of the first `count` products, for all vectors that x and y enclose. */
#define SUMS(centre, radius, count) (\forall vec s, t; \
    AllEnclose(Vec(x.mid, n), Vec(x.rad, n), s, used) && AllEnclose(Vec(y.mid, n), Vec(y.rad, n), t, used) ==> \
    Encloses(centre, radius, DOT(s, t, 0, count)))
#define FACTORS_TAME (AllSmall(Vec(x.mid, n), Vec(x.rad, n), 2 * TAME, used) && AllSmall(Vec(y.mid, n), Vec(y.rad, n), 2 * TAME, used))
/* clang-format on */

/* Whether the first `used` entries are tame. */
/*@ requires vector: 0 <= used <= n && Readable(x, n);
    assigns \nothing;
    ensures tame: VALUE(\result != 0 ==> AllTame(Vec(x, n), used));
*/
static bool all_tame(const double *x, int used) /*@ ghost (int n) */
{
    int i = 0;
    /*@ loop invariant 0 <= i <= used;
        loop invariant tame: VALUE(AllTame(Vec(x, n), i));
        loop assigns i;
        loop variant used - i;
    */
    while ((i < used) && is_tame(x[i])) {
        i++;
    }
    return i == used;
}

/* y += c a, for a column a of the data that has `used` entries. */
/*@ requires vectors: Balls(y, n) && 0 <= used <= n && Readable(a, used) && \separated(a + (0 .. used - 1), y.mid + (0 .. n - 1)) &&
      \separated(a + (0 .. used - 1), y.rad + (0 .. n - 1));
    requires operands: VALUE(AllSmall(Vec(y.mid, n), Vec(y.rad, n), terms * TERM, used) && AllTame(Vec(a, used), used) &&
      \abs(c) <= TAME && \abs(uncertainty) <= 2);
    assigns y.mid[0 .. n - 1], y.rad[0 .. n - 1];
    ensures range: VALUE(AllSmall(Vec(y.mid, n), Vec(y.rad, n), (terms + 1) * TERM, used));
    ensures adds: VALUE(\forall vec sum, v; \old(AllEnclose(Vec(y.mid, n), Vec(y.rad, n), sum, used) && IsWithin(v, Vec(a, used), uncertainty, used)) ==>
      AllEnclose(Vec(y.mid, n), Vec(y.rad, n), Added(sum, v, c), used));
*/
VECTORISED KERNEL static void add_multiple(struct balls y, const double *restrict a, int used,
                                           double c,
                                           double uncertainty) /*@ ghost (int terms, int n) */
{
    const double doubt = doubt_of(c, uncertainty);
    double *restrict mid = y.mid;
    double *restrict rad = y.rad;
    /*@ loop invariant 0 <= i <= used;
        loop invariant rest: VALUE(\forall integer l; i <= l < n ==>
          y.mid[l] == Entry(\at(Vec(y.mid, n), Pre), l) && y.rad[l] == Entry(\at(Vec(y.rad, n), Pre), l));
        loop invariant range: VALUE(\forall integer l; 0 <= l < i ==> Small(y.mid[l], y.rad[l], (terms + 1) * TERM));
        loop invariant adds: VALUE(\forall integer l, real s; 0 <= l < i && IsClose(s, Entry(\at(Vec(a, used), Pre), l), uncertainty) ==>
          Encloses(y.mid[l] - Entry(\at(Vec(y.mid, n), Pre), l), y.rad[l] - Entry(\at(Vec(y.rad, n), Pre), l), Product(s, c)));
        loop assigns i, y.mid[0 .. n - 1], y.rad[0 .. n - 1];
        loop variant used - i;
    */
    for (int i = 0; i < used; i++) {
        /*@ assert datum: VALUE(a[i] == Entry(\at(Vec(a, used), Pre), i)); */
        const struct ball sum = ball_add_datum((struct ball){mid[i], rad[i]}, a[i], c, doubt);
        mid[i] = sum.mid;
        rad[i] = sum.rad;
    }
}

/* sum + x(i) y(i). */
/*@ requires vectors: Balls(x, n) && Balls(y, n) && 0 <= i < used <= n;
    requires operands: VALUE(SMALL(sum, 0x1p34 * TERM) && FACTORS_TAME);
    assigns \nothing;
    ensures range: VALUE(SMALL(\result, SIZE(sum) + TERM / 2));
    ensures adds: VALUE(\forall vec s, t;
      AllEnclose(Vec(x.mid, n), Vec(x.rad, n), s, used) && AllEnclose(Vec(y.mid, n), Vec(y.rad, n), t, used) ==>
      ADDS(sum, \result, DOT(s, t, 0, i + 1) - DOT(s, t, 0, i)));
*/
STEP static struct ball dot_step(struct ball sum, struct balls x, struct balls y,
                                 int i) /*@ ghost (int used, int n) */
{
    /*@ assert entries: VALUE(x.mid[i] == Entry(Vec(x.mid, n), i) && x.rad[i] == Entry(Vec(x.rad, n), i) &&
                              y.mid[i] == Entry(Vec(y.mid, n), i) && y.rad[i] == Entry(Vec(y.rad, n), i)); */
    return ball_add_product(sum, (struct ball){x.mid[i], x.rad[i]},
                            (struct ball){y.mid[i], y.rad[i]});
}

/* The sum of the first `count` products, which fill the lanes evenly. */
/*@ requires vectors: Balls(x, n) && Balls(y, n) && 0 <= count <= used <= n && count % LANES == 0;
    requires operands: VALUE(FACTORS_TAME);
    assigns \nothing;
    ensures range: VALUE(SMALL(\result, 0x1p33 * TERM));
    ensures encloses: VALUE(SUMS(\result.mid, \result.rad, count));
*/
VECTORISED KERNEL static struct ball dot_in_lanes(struct balls x, struct balls y,
                                                  int count) /*@ ghost (int used, int n) */
{
    double mid[LANES];
    double rad[LANES];
    /*@ loop invariant 0 <= l <= LANES;
        loop invariant clear: VALUE(\forall integer k; 0 <= k < l ==> Small(mid[k], rad[k], 0));
        loop assigns l, mid[0 .. LANES - 1], rad[0 .. LANES - 1];
        loop variant LANES - l;
    */
    for (int l = 0; l < LANES; l++) {
        mid[l] = 0.0;
        rad[l] = 0.0;
    }
    /*@ loop invariant 0 <= i <= count && i % LANES == 0;
        loop invariant range: VALUE(\forall integer k; 0 <= k < LANES ==> Small(mid[k], rad[k], i * (TERM / 16)));
        loop invariant encloses: VALUE(SUMS(TOTAL(mid), TOTAL(rad), i));
        loop assigns i, mid[0 .. LANES - 1], rad[0 .. LANES - 1];
        loop variant count - i;
    */
    for (int i = 0; i < count; i += LANES) {
        KEEP_LOOP
        /*@ loop invariant 0 <= l <= LANES;
            loop invariant range: VALUE(\forall integer k; 0 <= k < LANES ==>
              Small(mid[k], rad[k], (k < l ? i + LANES : i) * (TERM / 16)));
            loop invariant encloses: VALUE(SUMS(TOTAL(mid), TOTAL(rad), i + l));
            loop assigns l, mid[0 .. LANES - 1], rad[0 .. LANES - 1];
            loop variant LANES - l;
        */
        for (int l = 0; l < LANES; l++) {
            const struct ball lane =
                dot_step((struct ball){mid[l], rad[l]}, x, y, i + l) /*@ ghost (used, n) */;
            mid[l] = lane.mid;
            rad[l] = lane.rad;
        }
    }
    struct ball sum = {0.0, 0.0};
    /*@ loop invariant 0 <= l <= LANES;
        loop invariant range: VALUE(SMALL(sum, l * (0x1p30 * TERM)));
        loop invariant encloses: VALUE(SUMS(sum.mid + TAIL(mid, l), sum.rad + TAIL(rad, l), count));
        loop assigns l, sum;
        loop variant LANES - l;
    */
    for (int l = 0; l < LANES; l++) {
        sum = ball_add(sum, (struct ball){mid[l], rad[l]});
    }
    return sum;
}

/* The dot product of the first `used` entries. */
/*@ requires vectors: Balls(x, n) && Balls(y, n) && 0 <= used <= n;
    requires operands: VALUE(FACTORS_TAME);
    assigns \nothing;
    ensures range: VALUE(SMALL(\result, 0x1p34 * TERM));
    ensures encloses: VALUE(SUMS(\result.mid, \result.rad, used));
*/
static struct ball dot(struct balls x, struct balls y, int used) /*@ ghost (int n) */
{
    /* A short sum gains nothing from lanes. */
    const int even = (used < (2 * LANES)) ? 0 : (used - (used % LANES));
    struct ball sum = {0.0, 0.0};
    if (even > 0) {
        sum = dot_in_lanes(x, y, even) /*@ ghost (used, n) */;
    }
    /*@ loop invariant even <= i <= used;
        loop invariant range: VALUE(SMALL(sum, (0x1p33 + i) * TERM));
        loop invariant encloses: VALUE(SUMS(sum.mid, sum.rad, i));
        loop assigns i, sum;
        loop variant used - i;
    */
    for (int i = even; i < used; i++) {
        sum = dot_step(sum, x, y, i) /*@ ghost (used, n) */;
    }
    return sum;
}
