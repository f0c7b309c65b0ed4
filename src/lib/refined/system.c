/* A problem with its columns brought to one size, and the arrays in which it is refined. */

/* A is m x n and B is m x nrhs. Their columns are numbered as those of [A B], from 0. */
struct data {
    int m;
    int n;
    int nrhs;
    const double *a;
    int ld;
    bool in_pairs; /* each column of A is followed by its low parts */
    const double *b;
    const double *weights; /* of the rows, from 1/4 to 1; or null */
    short *exponents;      /* column j is divided by 2^exponents[j], for a norm from 1/2 to 1 */
    double *scales;        /* the two factors that do so */
    int *order;            /* A's columns from 1, the independent ones first */
};

/* The exponent of a column of zeros. */
enum { ALL_ZERO = -BEYOND_RANGE - 1 };

/* What one system at a time works in. Each vector has room for a tile past its end. */
struct scratch {
    int rank;       /* the most that it can take */
    int columns;    /* of the caller's A */
    int panels;     /* the most that the matrix can have */
    long long size; /* of the matrix */
    double *matrix; /* the scaled A: first to be factored, and then in panels of TILE rows */
    double *x;      /* the start of one array, which holds the rest too */
    double *c;
    double *g;
    double *r;
    double *before;   /* x or r, as it was a step ago */
    double *triangle; /* R, in a square of order `rank` */
};

struct system {
    struct data data;
    struct scratch scratch;
    int rank;
    double largest; /* entry of the scaled A */
    double inverse; /* an estimate, from above, of the norm of inv(R); infinite if there is no R */
    double rate;    /* the part of the error that a step may leave, by the errors in R */
    bool basic;     /* its X is that of the independent columns alone */
};

/*@ logic integer Width(struct data d) = d.n + d.nrhs;

    predicate Data(struct data d) =
      0 < d.m && 0 < d.n && 0 <= d.nrhs && (d.in_pairs != 0 ? 2 * d.m : d.m) <= d.ld && Width(d) <= INT_MAX - TILE &&
      Readable(d.a, Size(d.ld, d.n)) && (d.nrhs > 0 ==> Readable(d.b, Size(d.m, d.nrhs))) &&
      (d.weights == \null || Readable(d.weights, d.m)) &&
      \valid(d.exponents + (0 .. Width(d) - 1)) && Writable(d.scales, 2 * Width(d)) && \valid(d.order + (0 .. d.n - 1));

    predicate Numbers(int *order, integer n) = \forall integer i; 0 <= i < n ==> 1 <= order[i] <= n;

    logic integer Short(struct scratch w) = w.rank + TILE;
    logic integer Long(struct scratch w) = w.columns + TILE;
    logic integer VectorsSize(struct scratch w) = 3 * ENTRY * Short(w) + 2 * ENTRY * Long(w);

    predicate Scratch(struct scratch w) =
      0 < w.rank <= w.columns && w.rank + 3 * w.columns < INT_MAX && 0 <= w.panels && TILE * (Size(w.rank, w.panels) + TILE) <= w.size &&
      Writable(w.matrix, w.size) && Writable(w.x, VectorsSize(w)) && Writable(w.triangle, Size(w.rank, w.rank)) &&
      \separated(w.matrix + (0 .. w.size - 1), w.x + (0 .. VectorsSize(w) - 1)) &&
      w.c == w.x + ENTRY * Short(w) && w.g == w.c + ENTRY * Short(w) &&
      w.r == w.g + ENTRY * Short(w) && w.before == w.r + ENTRY * Long(w);

    // A panel of pairs is followed by one with its low parts.
    predicate Holds(struct scratch w, integer m, integer n, integer in_pairs) =
      n <= w.columns && \min(m, n) <= w.rank && Size(m, n) <= w.size &&
      (in_pairs != 0 ? 2 * m + 2 * TILE : m) <= TILE * w.panels;

    predicate Fits(struct data d, struct scratch w) = Data(d) && Scratch(w) && Holds(w, d.m, d.n, d.in_pairs);

    predicate Alike(struct system s, struct system t) = s.data == t.data && s.scratch == t.scratch;

    predicate System(struct system s) =
      Fits(s.data, s.scratch) && Numbers(s.data.order, s.data.n) && 0 <= s.rank <= \min(s.data.m, s.data.n);
*/
#define VECTORS(w) (w).x[0..VectorsSize(w)-1]
#define MATRIX(w) (w).matrix[0..(w).size - 1]
#define TRIANGLE(w) (w).triangle[0..Size((w).rank, (w).rank) - 1]
#define SCRATCH(w) VECTORS(w), MATRIX(w), TRIANGLE(w)
#define SCALES(d) (d).exponents[0..Width(d)-1], (d).scales[0..2 * Width(d) - 1]
#define NUMBERS(d) (d).order[0..(d).n - 1]

/*@ requires column: Data(d) && 0 <= j < Width(d);
    assigns \result \from d, j;
    ensures readable: Readable(\result, j < d.n ? d.ld : d.m);
*/
static STEP const double *column_of(struct data d, int j)
{
    return j < d.n ? d.a + size_of(d.ld, j) : d.b + size_of(d.m, j - d.n);
}

/*@ requires column: Data(d) && 0 <= j < Width(d);
    assigns \nothing;
*/
static STEP struct scale column_scale(struct data d, int j)
{
    return (struct scale){d.scales[2LL * j], d.scales[2LL * j + 1]};
}

/* The column in a place of [A P, B]. */
/*@ requires place: Data(d) && Numbers(d.order, d.n) && 0 <= place < Width(d);
    assigns \nothing;
    ensures column: place < d.n ? 0 <= \result < d.n : \result == place;
*/
static STEP int column_in(struct data d, int place)
{
    return place < d.n ? d.order[place] - 1 : place;
}

/*@ requires arrays: Writable(to, count) && Readable(from, count);
    assigns to[0 .. count - 1];
*/
static STEP void copy_scaled(double *to, const double *from, int count, struct scale scale)
{
    /*@ COUNTS(i, count, to[0 .. count - 1]); */
    for (int i = 0; i < count; i++) {
        to[i] = scaled(from[i], scale);
    }
}

struct sizes {
    double largest;
    double square; /* of the norm */
};

/*@ requires column: Readable(x, count) && 0 <= count;
    assigns \nothing;
*/
static struct sizes sizes_of(const double *x, int count, struct scale scale)
{
    double largest[LANES];
    double square[LANES];
    clear(largest, LANES);
    clear(square, LANES);
    int done = 0;
    /*@ loop invariant done <= count;
        COUNTS(done, count, largest[0 .. LANES - 1], square[0 .. LANES - 1]); */
    for (; count - done >= LANES; done += LANES) {
        /*@ COUNTS(l, LANES, largest[0 .. LANES - 1], square[0 .. LANES - 1]); */
        KEEP_LOOP
        for (int l = 0; l < LANES; l++) {
            const double size = fabs(scaled(x[(long long)done + l], scale));
            largest[l] = greater(size, largest[l]);
            square[l] += size * size;
        }
    }
    struct sizes total = {0, 0};
    /*@ COUNTS(l, LANES, total); */
    for (int l = 0; l < LANES; l++) {
        const double size = l < count - done ? fabs(scaled(x[done + l], scale)) : 0;
        total.largest = greater(greater(size, largest[l]), total.largest);
        total.square += square[l] + size * size;
    }
    return total;
}

/* Sets the exponent and the scale of column j. Returns its largest entry in that scale, which is
 * infinite or NaN if an entry is. */
/*@ requires column: Data(d) && 0 <= j < Width(d);
    assigns SCALES(d);
*/
static double measure_column(struct data d, int j)
{
    const double *column = column_of(d, j);
    struct sizes sizes = sizes_of(column, d.m, (struct scale){1, 1});
    int rough = 0;
    if (!(sizes.largest > 0x1p-400 && sizes.largest < 0x1p400)) { /* the squares left the range */
        rough = exponent_of(sizes.largest);
        sizes = sizes_of(column, d.m, scale_of(-rough));
    }
    const int fine = exponent_of(sqrt(sizes.square));
    const int exponent = is_zero(sizes.square) ? ALL_ZERO : rough + fine;
    const struct scale scale = scale_of(-exponent);
    d.exponents[j] = (short)exponent;
    d.scales[2LL * j] = scale.first;
    d.scales[2LL * j + 1] = scale.second;
    return ldexp(sizes.largest, -fine) + 0 * sizes.square;
}

/*@ requires array: 0 <= n && \valid(order + (0 .. n - 1));
    assigns order[0 .. n - 1];
    ensures numbers: Numbers(order, n);
*/
static void number_in_order(int *order, int n)
{
    /*@ loop invariant \forall integer i; 0 <= i < j ==> order[i] == i + 1;
        COUNTS(j, n, order[0 .. n - 1]); */
    for (int j = 0; j < n; j++) {
        order[j] = j + 1;
    }
}

/* A system without factors. Its `largest` is not finite if an entry of A or B is not. */
/*@ requires fits: Fits(d, w);
    assigns SCALES(d), NUMBERS(d);
    ensures system: \result.data == d && \result.scratch == w && System(\result);
*/
static struct system system_measure(struct data d, struct scratch w)
{
    double largest = 0;
    double zero = 0;
    /*@ COUNTS(j, Width(d), largest, zero, SCALES(d)); */
    for (int j = 0; j < d.n + d.nrhs; j++) {
        const double size = measure_column(d, j);
        largest = j < d.n ? greater(size, largest) : largest;
        zero += 0 * size;
    }
    number_in_order(d.order, d.n);
    return (struct system){
        .data = d, .scratch = w, .largest = largest + zero, .inverse = INFINITE, .rate = INFINITE};
}
