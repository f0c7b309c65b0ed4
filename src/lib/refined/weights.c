/* Weights of any size. The root of a weight would be rounded, so the refinement takes the weights themselves, from
 * 1/4 to 1. A power of four moves from each weight to its row, in a copy of A and B. */

/* The p for which weight / 4^p is from 1/4 to 1. */
/*@ assigns \nothing;
    ensures range: -BEYOND_RANGE <= \result <= BEYOND_RANGE;
*/
static int power_of_four(double weight)
{
    return (exponent_of(weight) + 1 + BEYOND_RANGE) / 2 - BEYOND_RANGE / 2;
}

/* Entries whose exponents are within this of 0 are normal numbers, and so is the sum of a few. */
enum { ROOM = 1000 };

/* Copies so many columns, each entry times the scale and the factor of its row. */
/*@ requires arrays: 0 <= m && 0 <= count && Writable(to, Size(m, count)) && Readable(from, Size(m, count)) && Readable(factors, m);
    assigns to[0 .. Size(m, count) - 1];
*/
static void copy_weighted(double *to, const double *from, int m, int count, struct scale scale,
                          const double *factors)
{
    /*@ COUNTS(j, count, to[0 .. Size(m, count) - 1]); */
    for (int j = 0; j < count; j++) {
        const long long start = size_of(m, j);
        /*@ COUNTS(i, m, to[0 .. Size(m, count) - 1]); */
        for (int i = 0; i < m; i++) {
            to[start + i] = scaled(from[start + i], scale) * factors[i];
        }
    }
}

/*@ logic integer WeightedSize(struct task t) = t.weights == \null ? 0 : t.m + Size(t.m, t.n) + Size(t.m, t.nrhs); */

/* Puts the new weights, A and B into `room`, in that order. A factor that all rows share does not change X, so one is
 * chosen that centres them in the range of a double. Returns false if the least may have underflowed even so. */
/*@ requires task: Legal(t) && Inputs(t) && t.weights != \null && Writable(room, WeightedSize(t));
    assigns room[0 .. WeightedSize(t) - 1];
*/
static bool move_weights(struct task t, double *room)
{
    const long long a_size = size_of(t.m, t.n);
    const struct range data =
        range_with_all(range_with_all(EMPTY_RANGE, t.a, a_size), t.b, size_of(t.m, t.nrhs));
    const struct range weights = range_with_all(EMPTY_RANGE, t.weights, t.m);
    const int heaviest = power_of_four(weights.most);
    const int middle = (heaviest + power_of_four(weights.least)) / 2;
    const int top = exponent_of(data.most) + heaviest - middle;
    const int reach = top - (exponent_of(data.most) + exponent_of(data.least)) / 2;
    const struct scale scale = scale_of(smaller(reach, ROOM) - top);
    /*@ COUNTS(i, t.m, room[0 .. t.m - 1]); */
    for (int i = 0; i < t.m; i++) {
        room[i] = ldexp(t.weights[i] > 0 ? 1 : 0, power_of_four(t.weights[i]) - middle);
    }
    copy_weighted(room + t.m, t.a, t.m, t.n, scale, room);
    copy_weighted(room + t.m + a_size, t.b, t.m, t.nrhs, scale, room);
    /*@ COUNTS(i, t.m, room[0 .. t.m - 1]); */
    for (int i = 0; i < t.m; i++) {
        room[i] = greater(0.25, ldexp(t.weights[i], -2 * power_of_four(t.weights[i])));
    }
    return reach <= ROOM;
}
