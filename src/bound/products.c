/* The products with A and with A', in long sums. */

/* clang-format off */
#define A_IS_TAME(p) (IsTameMatrix(HighA(Posed(p)), (p).m, (p).n) && IsTameMatrix(LowA(Posed(p)), (p).m, (p).n))
/* Entry i is line i of A P times the first `used` entries of v, less entry i of `minus`. */
#define SUMS(p, direction, v, used, minus) \
    LineSums(LINES_OF(HighA(Posed(p)), direction), LINES_OF(LowA(Posed(p)), direction), v, used, minus)
#define LINE_COUNT(p, direction) ((direction) == COLUMNS ? (p).n : (p).m)
#define SIDE(p, j) ((j) == NO_SIDE ? Zeros(0) : Total(Column(HighB(Posed(p)), j), Column(LowB(Posed(p)), j)))
#define SIDE_IS_TAME(p, j) ((j) == NO_SIDE || \
    (AllTame(Column(HighB(Posed(p)), j), (p).m) && AllTame(Column(LowB(Posed(p)), j), (p).b.low.rows)))
#define PAIR_IS_TAME(p, name) (AllTame(Named(p, name), Length(p, name)) && AllTame(Named(p, (name) + 1), Length(p, name)))
/* The lanes of a strip enclose the entries of a vector from `first` on. */
#define HOLDS(sums, exact, first, count) EACH_LANE((first) + lane < (count) ==> \
    WITHIN((sums).high[lane] + (sums).low[lane] - Entry(exact, (first) + lane), (sums).rad[lane]))
/* clang-format on */

#define NO_SIDE (-1)
#define NO_PAIRS ((struct pairs){NULL, NULL, 0, 0})

/*@ requires pairs: Pairs(v);
    assigns \nothing;
    ensures tame: VALUE(\result != 0 ==> ARE_TAME(v));
*/
static bool are_tame(struct pairs v)
{
    return all_tame(v.high, v.highs) /*@ ghost (v.highs) */ &&
           all_tame(v.low, v.lows) /*@ ghost (v.lows) */;
}

/*@ requires vector: Problem(p) && (name == X_HIGH || name == Z_HIGH || name == IMAGE_HIGH);
    assigns \result \from p, name;
    ensures pairs: Pairs(\result) && \result.highs == \result.lows == Length(p, name);
    ensures places: \result.high == p.work + Start(p, name) && \result.low == p.work + Start(p, name + 1);
    ensures value: VALUE(HIGHS(\result) == Named(p, name) && LOWS(\result) == Named(p, name + 1));
*/
STEP static struct pairs named_pairs(struct problem p, int name)
{
    const struct vector high = named(p, name);
    const struct vector low = named(p, name + 1);
    return (struct pairs){high.at, low.at, high.length, low.length};
}

/* Column j of B, or zeros. */
/*@ requires side: Problem(p) && NO_SIDE <= j < p.b.high.columns;
    assigns \result \from p, j;
    ensures pairs: Pairs(\result);
    ensures value: VALUE(Equal(PAIRS(\result), SIDE(p, j)));
    ensures tame: VALUE(SIDE_IS_TAME(p, j) <==> ARE_TAME(\result));
*/
STEP static struct pairs side_pairs(struct problem p, int j)
{
    /*@ UNPACK(p); */
    struct pairs side = NO_PAIRS;
    if (j != NO_SIDE) {
        const double *high = column(p.b.high, j);
        side = (struct pairs){high, column(p.b.low, j), p.b.high.rows, p.b.low.rows};
    }
    return side;
}

/* A strip that holds the negated entries of v from `first` on. */
/*@ requires vector: Pairs(v) && 0 <= first < count;
    requires tame: VALUE(ARE_TAME(v));
    assigns \nothing;
    ensures range: VALUE(STRIP_SMALL(\result, 1));
    ensures value: VALUE(EACH_LANE(first + lane < count ==>
      WITHIN(\result.high[lane] + \result.low[lane] + Entry(PAIRS(v), first + lane), \result.rad[lane])));
*/
STEP static struct strip negated(struct pairs v, int first, int count)
{
    struct strip sums;
    /*@ loop invariant 0 <= l <= STRIP;
        loop invariant range: VALUE(EACH_LANE(lane < l ==> WITHIN(sums.rad[lane], 0) && START(sums, lane) <= GROWTH));
        loop invariant value: VALUE(EACH_LANE(lane < l && first + lane < count ==>
          WITHIN(sums.high[lane] + sums.low[lane] + Entry(PAIRS(v), first + lane), 0)));
        loop assigns l, sums;
        loop variant STRIP - l;
    */
    for (int l = 0; l < STRIP; l++) {
        const int i = first + smaller(l, count - first - 1);
        sums.high[l] = -entry_or_zero(v.high, v.highs, i);
        sums.low[l] = -entry_or_zero(v.low, v.lows, i);
        sums.rad[l] = 0.0;
    }
    return sums;
}

/* The entries of A P v - minus from `first` on; or for the direction COLUMNS, those of (A P)' v - minus. */
/*@ requires strip: Problem(p) && (direction == COLUMNS || direction == ROWS) && 0 <= first < LINE_COUNT(p, direction);
    requires vectors: Pairs(v) && Pairs(minus) && 0 <= used <= (direction == COLUMNS ? p.m : p.n);
    requires tame: VALUE(A_IS_TAME(p) && ARE_TAME(v) && ARE_TAME(minus));
    assigns \nothing;
    ensures encloses: VALUE(HOLDS(\result, SUMS(p, direction, PAIRS(v), used, PAIRS(minus)), first, LINE_COUNT(p, direction)));
*/
static struct strip long_sums(struct problem p, int direction, int first, struct pairs v, int used,
                              struct pairs minus)
{
    /*@ UNPACK(p); */
    const bool is_last = (direction == ROWS) && ((p.m - first) < STRIP);
    const int way = is_last ? LAST_ROWS : direction;
    const struct strip start = negated(minus, first, (direction == COLUMNS) ? p.n : p.m);
    struct strip sums =
        add_lines(start, (struct lines){p.a.high, p.jpvt, way, first}, v, used) /*@ ghost (1) */;
    if (p.a.low.rows > 0) {
        sums = add_lines(sums, (struct lines){p.a.low, p.jpvt, way, first}, v,
                         used) /*@ ghost (1LL + used) */;
    } else {
        /*@ assert zeros: VALUE(\forall integer i; Equal(Column(LINES_OF(LowA(Posed(p)), direction), i), Zeros(0))); */
    }
    return sums;
}

/* clang-format off */
#define IMAGE_OF(p, name, j) SUMS(p, ROWS, PAIR(p, name), Length(p, name), SIDE(p, j))
#define IMAGE_MISSES(p, exact, count) PairMisses(Named(p, IMAGE_HIGH), Named(p, IMAGE_LOW), exact, count)
/* clang-format on */

/*@ requires strip: Problem(p) && (name == X_HIGH || name == Z_HIGH) && NO_SIDE <= j < p.b.high.columns && 0 <= first < p.m;
    requires tame: VALUE(A_IS_TAME(p) && PAIR_IS_TAME(p, name) && SIDE_IS_TAME(p, j));
    assigns \nothing;
    ensures encloses: VALUE(HOLDS(\result, IMAGE_OF(p, name, j), first, p.m));
*/
STEP static struct strip image_strip(struct problem p, int name, int j, int first)
{
    const struct pairs v = named_pairs(p, name);
    return long_sums(p, ROWS, first, v, v.highs, side_pairs(p, j));
}

/* Puts A P times a pair, less column j of B, into IMAGE. Returns the norm of its error, for the data as given. */
/*@ requires vectors: Problem(p) && (name == X_HIGH || name == Z_HIGH) && NO_SIDE <= j < p.b.high.columns;
    requires tame: VALUE(A_IS_TAME(p) && PAIR_IS_TAME(p, name) && SIDE_IS_TAME(p, j));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, IMAGE_HIGH, IMAGE_LOW));
    ensures covers: VALUE(Covers(\result, SquareRoot(IMAGE_MISSES(p, \old(IMAGE_OF(p, name, j)), p.m))));
*/
static double fill_image(struct problem p, int name, int j)
{
    double sum = 0.0;
    int i = 0;
    /*@ loop invariant 0 <= i <= p.m;
        loop invariant kept: VALUE(KEPT(p, IMAGE_HIGH, IMAGE_LOW));
        loop invariant covers: VALUE(Covers(sum, IMAGE_MISSES(p, \at(IMAGE_OF(p, name, j), Pre), i)));
        loop assigns i, sum, WORK(p);
        loop variant p.m - i;
    */
    while (i < p.m) {
        const int first = i;
        const struct strip sums = image_strip(p, name, j, first);
        /*@ assert strip: VALUE(HOLDS(sums, \at(IMAGE_OF(p, name, j), Pre), first, p.m)); */
        /*@ loop invariant first <= i <= first + STRIP && i <= p.m;
            loop invariant kept: VALUE(KEPT(p, IMAGE_HIGH, IMAGE_LOW));
            loop invariant covers: VALUE(Covers(sum, IMAGE_MISSES(p, \at(IMAGE_OF(p, name, j), Pre), i)));
            loop assigns i, sum, WORK(p);
            loop variant p.m - i;
        */
        for (; (i < p.m) && ((i - first) < STRIP); i++) {
            const int l = i - first;
            /*@ assert lane: VALUE(WITHIN(sums.high[l] + sums.low[l] - Entry(\at(IMAGE_OF(p, name, j), Pre), i), sums.rad[l])); */
            set_pair(p, IMAGE_HIGH, i, sums.high[l], sums.low[l]);
            sum = plus(sum, times(sums.rad[l], sums.rad[l]));
        }
    }
    return root(sum);
}

/* The same, with a bound on the error for every true A. */
/*@ requires vectors: Problem(p) && (name == X_HIGH || name == Z_HIGH) && NO_SIDE <= j < p.b.high.columns;
    requires measured: VALUE(A_IS_TAME(p) && IS_MEASURED(p));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, IMAGE_HIGH, IMAGE_LOW));
    ensures image: VALUE(IsNumber(\result) ==> PAIR_IS_TAME(p, name) &&
      IsImage(Posed(p), PAIR(p, name), Length(p, name), SIDE(p, j), PAIR(p, IMAGE_HIGH), \result));
*/
static double multiply(struct problem p, int name, int j)
{
    const int used = length_of(p, name);
    const double of_high = weighted(p, name, SPREADS, used);
    const double uncertain = plus(of_high, weighted(p, name + 1, SPREADS, used));
    const bool tame = are_tame(named_pairs(p, name)) && are_tame(side_pairs(p, j));
    return plus(tame ? fill_image(p, name, j) : INFINITE, uncertain);
}

/* clang-format off */
#define PRODUCTS_OF(p, less_x) SUMS(p, COLUMNS, PAIR(p, IMAGE_HIGH), (p).m, (less_x) != 0 ? PAIR(p, X_HIGH) : Zeros(0))
#define CAN_CROSS(p, less_x) (A_IS_TAME(p) && PAIR_IS_TAME(p, IMAGE_HIGH) && ((less_x) != 0 ==> PAIR_IS_TAME(p, X_HIGH)))
/* The errors of the first `count` PRODUCTS. */
#define COVERS_MISSES(p, e, exact, count) (Covers((e).square, Misses(Named(p, PRODUCTS), exact, count)) && \
    ((count) <= (p).rank ==> Covers((e).weighted, WeightedMisses(Named(p, PRODUCTS), exact, Named(p, ROW_NORMS), count))))
/* clang-format on */

/*@ requires strip: Problem(p) && 0 <= first < p.n;
    requires tame: VALUE(CAN_CROSS(p, less_x));
    assigns \nothing;
    ensures encloses: VALUE(HOLDS(\result, PRODUCTS_OF(p, less_x), first, p.n));
*/
STEP static struct strip product_strip(struct problem p, bool less_x, int first)
{
    const struct pairs minus = less_x ? named_pairs(p, X_HIGH) : NO_PAIRS;
    /*@ assert minus: VALUE(less_x == 0 ==> Equal(PAIRS(minus), Zeros(0))); */
    return long_sums(p, COLUMNS, first, named_pairs(p, IMAGE_HIGH), p.m, minus);
}

/* Two measures of the errors of a vector. */
struct misses {
    double square;   /* of their norm */
    double weighted; /* their sum, each times the norm of its row of S */
};

/* Writes entry k of PRODUCTS, and counts its error. */
/*@ requires entry: Problem(p) && 0 <= k < p.n;
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, PRODUCTS, PRODUCTS));
    ensures covers: VALUE(\forall vec exact; \old(COVERS_MISSES(p, e, exact, k)) && WITHIN(sum.high + sum.low - Entry(exact, k), sum.rad) ==>
      COVERS_MISSES(p, \result, exact, k + 1));
*/
STEP static struct misses set_product(struct problem p, int k, struct long_ball sum,
                                      struct misses e)
{
    const double miss = plus(sum.low, sum.rad);
    const double weight = (k < p.rank) ? fabs(get(p, ROW_NORMS, k)) : 0.0;
    set(p, PRODUCTS, k, sum.high);
    return (struct misses){plus(e.square, times(miss, miss)),
                           plus(e.weighted, times(miss, weight))};
}

/* Puts the first `count` entries of (A P)' IMAGE into PRODUCTS, less x0 if that is asked for. */
/*@ requires count: Problem(p) && 0 <= count <= p.n;
    requires tame: VALUE(CAN_CROSS(p, less_x));
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, PRODUCTS, PRODUCTS));
    ensures covers: VALUE(COVERS_MISSES(p, \result, \old(PRODUCTS_OF(p, less_x)), count));
*/
static struct misses cross(struct problem p, int count, bool less_x)
{
    struct misses e = {0.0, 0.0};
    int k = 0;
    /*@ loop invariant 0 <= k <= count;
        loop invariant kept: VALUE(KEPT(p, PRODUCTS, PRODUCTS));
        loop invariant covers: VALUE(COVERS_MISSES(p, e, \at(PRODUCTS_OF(p, less_x), Pre), k));
        loop assigns k, e, WORK(p);
        loop variant count - k;
    */
    while (k < count) {
        const int first = k;
        const struct strip sums = product_strip(p, less_x, first);
        /*@ assert strip: VALUE(HOLDS(sums, \at(PRODUCTS_OF(p, less_x), Pre), first, p.n)); */
        /*@ loop invariant first <= k <= first + STRIP && k <= count;
            loop invariant kept: VALUE(KEPT(p, PRODUCTS, PRODUCTS));
            loop invariant covers: VALUE(COVERS_MISSES(p, e, \at(PRODUCTS_OF(p, less_x), Pre), k));
            loop assigns k, e, WORK(p);
            loop variant count - k;
        */
        for (; (k < count) && ((k - first) < STRIP); k++) {
            const int l = k - first;
            /*@ assert lane: VALUE(WITHIN(sums.high[l] + sums.low[l] - Entry(\at(PRODUCTS_OF(p, less_x), Pre), k), sums.rad[l])); */
            e = set_product(p, k, (struct long_ball){sums.high[l], sums.low[l], sums.rad[l]}, e);
        }
    }
    return e;
}

/* The norm of IMAGE. It is infinite unless both its parts are tame. */
/*@ requires problem: Problem(p);
    assigns \nothing;
    ensures covers: VALUE(Covers(\result, PairNorm(Named(p, IMAGE_HIGH), Named(p, IMAGE_LOW), p.m)));
    ensures tame: VALUE(IsNumber(\result) ==> PAIR_IS_TAME(p, IMAGE_HIGH));
*/
static double image_norm(struct problem p)
{
    const double of_high = vector_norm(p, IMAGE_HIGH, p.m);
    return plus(of_high, vector_norm(p, IMAGE_LOW, p.m));
}
