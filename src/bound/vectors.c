/* The vectors in the workspace, and the one function that writes to them. Their entries are in the order of the pivots. */

enum vector_name {
    SPREADS,   /* n: bounds on the norm of the uncertainty of each column of A */
    ROW_NORMS, /* rank: bounds on |S_i| */
    X_HIGH,    /* n: the pair x0 */
    X_LOW,
    Z_HIGH, /* rank, or none at full rank: the pair z, for which A'A1 z is near x0 */
    Z_LOW,
    PRODUCTS,   /* n: a product with A' */
    IMAGE_HIGH, /* m: a product with A, as a pair */
    IMAGE_LOW,
    VECTORS,
    /* Once the product with A' is known, that with A gives way to these. */
    COORDINATES = IMAGE_HIGH, /* rank: S' times PRODUCTS */
    SPARE = IMAGE_LOW
};

/* clang-format off */
/*@ logic integer Length(struct problem p, integer name) =
      name < 0 || VECTORS <= name ? 0 : IMAGE_HIGH <= name ? p.m : name == ROW_NORMS ? p.rank :
      name != Z_HIGH && name != Z_LOW ? p.n : p.rank < p.n ? p.rank : 0;

    logic integer Start(struct problem p, integer name) = \let z = p.rank < p.n ? p.rank : 0;
      name <= SPREADS ? 0 : name == ROW_NORMS ? p.n : name == X_HIGH ? p.n + p.rank : name == X_LOW ? 2 * p.n + p.rank :
      3 * p.n + p.rank + (name == Z_HIGH ? 0 : name == Z_LOW ? z : name == PRODUCTS ? 2 * z :
                          2 * z + p.n + (name == IMAGE_HIGH ? 0 : name == IMAGE_LOW ? p.m : 2 * p.m));
*/

#ifdef PROVE_BOUND
/*@ logic vec Named{L}(struct problem p, integer name) = Vec(p.work + Start(p, name), Length(p, name)); */
#endif

#define PAIR(p, high) Total(Named(p, high), Named(p, (high) + 1))
#define IS_MEASURED(p) IsMeasured(Posed(p), Named(p, SPREADS), Named(p, ROW_NORMS))
/* The inputs are as they were, and so are all vectors but those from `first` to `last`. */
#define KEPT(p, first, last) (POSED_KEPT(p) && \
    \forall integer other; other < (first) || (last) < other ==> Equal(Named(p, other), Named{Pre}(p, other)))
/* clang-format on */

/*@ requires name: 0 <= name < VECTORS;
    assigns \nothing;
    ensures length: \result == Length(p, name);
*/
STEP static int length_of(struct problem p, int name)
{
    int length = p.n;
    if (name >= IMAGE_HIGH) {
        length = p.m;
    } else if ((name == Z_HIGH) || (name == Z_LOW)) {
        length = (p.rank < p.n) ? p.rank : 0;
    } else if (name == ROW_NORMS) {
        length = p.rank;
    } else {
        /* The others have an entry for each column. */
    }
    return length;
}

struct vector {
    double *at;
    int length;
};

/*@ requires name: Problem(p) && 0 <= name < VECTORS;
    assigns \result \from p, name;
    ensures inside: \result.at == p.work + Start(p, name) && 0 <= \result.length == Length(p, name) && 0 <= Start(p, name) <= Room(p) - Length(p, name);
    ensures value: VALUE(VEC(\result) == Named(p, name));
*/
STEP static struct vector named(struct problem p, int name)
{
    int start = 0;
    /*@ loop invariant 0 <= other <= name && start == Start(p, other);
        loop assigns other, start;
        loop variant name - other;
    */
    for (int other = 0; other < name; other++) {
        start += length_of(p, other);
    }
    return (struct vector){&p.work[start], length_of(p, name)};
}

/*@ requires entry: Problem(p) && 0 <= name < VECTORS && 0 <= i < Length(p, name);
    assigns \nothing;
    ensures value: VALUE(\result == Entry(Named(p, name), i));
*/
STEP static double get(struct problem p, int name, int i)
{
    return named(p, name).at[i];
}

/* Every write to memory goes through this. */
/*@ requires place: Problem(p) && Output(p, place, 1);
    assigns *place;
    ensures posed: VALUE(POSED_KEPT(p));
    ensures value: VALUE(*place == value);
*/
STEP static void store(double *place, double value) /*@ ghost (struct problem p) */
{
    *place = value;
    /*@ assert a: VALUE(MAT_KEPT(p.a.high)); */
    /*@ assert a_low: VALUE(MAT_KEPT(p.a.low)); */
    /*@ assert a_tolerance: VALUE(MAT_KEPT(p.a.tolerance)); */
    /*@ assert b: VALUE(MAT_KEPT(p.b.high)); */
    /*@ assert b_low: VALUE(MAT_KEPT(p.b.low)); */
    /*@ assert b_tolerance: VALUE(MAT_KEPT(p.b.tolerance)); */
    /*@ assert helper: VALUE(MAT_KEPT(p.helper)); */
    /*@ assert points: VALUE(MAT_KEPT(p.points)); */
}

/*@ requires entry: Problem(p) && 0 <= name < VECTORS && 0 <= i < Length(p, name);
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, name, name));
    ensures value: VALUE(Equal(Named(p, name), WithEntry(\old(Named(p, name)), i, value)));
*/
STEP static void set(struct problem p, int name, int i, double value)
{
    store(&named(p, name).at[i], value) /*@ ghost (p) */;
}

/* Entry i of a pair of vectors, of which `name` is the first. */
/*@ requires entry: Problem(p) && (name == X_HIGH || name == Z_HIGH || name == IMAGE_HIGH) && 0 <= i < Length(p, name);
    assigns WORK(p);
    ensures kept: VALUE(KEPT(p, name, name + 1));
    ensures value: VALUE(Equal(Named(p, name), WithEntry(\old(Named(p, name)), i, high)) &&
                         Equal(Named(p, name + 1), WithEntry(\old(Named(p, name + 1)), i, low)));
*/
STEP static void set_pair(struct problem p, int name, int i, double high, double low)
{
    set(p, name, i, high);
    set(p, name + 1, i, low);
}
