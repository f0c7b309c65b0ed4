/* Below full rank, the X that fit best are the solutions of RANK equations, M'x = c. This finds the
 * shortest of them, in the caller's units. There are three ways to such equations: two are here, and
 * the third is in tableau.c. */

/* Side j of equation i is sides(i, j) times 2^(shifts[rank + j] - shifts[i]). */
struct equations {
    struct pairs matrix; /* M, a column for each equation */
    struct pairs sides;
    short *shifts;
    short *exponents; /* these three are for M as a system */
    double *scales;
    int *order;
};

/*@ predicate Equations(struct equations e, struct data d, struct scratch w) =
      \let k = \min(d.m, d.n);
      e.matrix.rows == d.n && e.matrix.columns == k && Pairs(e.matrix, d.n, k) &&
      e.sides.rows == k && e.sides.columns == d.nrhs && Pairs(e.sides, k, d.nrhs) &&
      \valid(e.shifts + (0 .. k + d.nrhs - 1)) && \valid(e.exponents + (0 .. k - 1)) && Writable(e.scales, 2 * k) &&
      \valid(e.order + (0 .. d.n - 1)) && \separated(e.order + (0 .. d.n - 1), d.order + (0 .. d.n - 1)) &&
      Holds(w, d.n, k, 1);

    // All that a way to the shortest X needs.
    predicate Deficient(struct system s, struct equations e, struct answer a) =
      System(s) && 0 < s.rank < s.data.n && Equations(e, s.data, s.scratch) && Answer(a, s.data);

    // t is the system of the equations' matrix.
    predicate Inner(struct system t, struct system s) =
      System(t) && t.scratch == s.scratch && t.data.m == s.data.n && t.data.n == t.rank == s.rank;
*/
#define FILLED(e)                                                                                  \
    PAIRS((e).matrix), PAIRS((e).sides), (e).shifts[0..(e).sides.rows + (e).sides.columns - 1]
#define FACTORED(e)                                                                                \
    (e).exponents[0..(e).sides.rows - 1], (e).scales[0..2 * (e).sides.rows - 1],                   \
        (e).order[0..(e).matrix.rows - 1]

/* Puts side j into a lane of the scratch's -c, scaled to a largest entry near 1. Returns the exponent
 * of that scale. */
/*@ requires side: System(s) && Equations(e, s.data, s.scratch) && Inner(t, s) && 0 <= j < s.data.nrhs && 0 <= lane < LANES;
    assigns VECTORS(s.scratch);
    ensures range: -100000 <= \result <= 100000;
*/
static int load_side(struct system t, struct equations e, int j,
                     int lane) /*@ ghost (struct system s) */
{
    int top = -100000; /* below all that follow */
    /*@ loop invariant -100000 <= top <= 100000;
        COUNTS(i, t.rank, top); */
    for (int i = 0; i < t.rank; i++) {
        const double value = pair_at(e.sides, i, j).high;
        if (!is_zero(value)) {
            top = larger(top, exponent_of(value) - e.shifts[i] - t.data.exponents[i]);
        }
    }
    top = top > -100000 ? top : -e.shifts[0] - t.data.exponents[0];
    /*@ COUNTS(k, t.rank, VECTORS(s.scratch)); */
    for (int k = 0; k < t.rank; k++) {
        const int i = column_in(t.data, k);
        const struct pair c =
            pair_shifted(pair_at(e.sides, i, j), -e.shifts[i] - t.data.exponents[i] - top);
        triple_put(t.scratch.c + (long long)ENTRY * k, lane, (struct triple){-c.high, -c.low, 0});
    }
    return top;
}

/* What it does to r if each entry of M, and each side before its shifts, is wrong by `doubt`. The shifts
 * of the equations must be equal. For M + dM and c + dc, r moves by at most |dM| |x| in the null space,
 * and by `inverse` (|dc| + |dM| |r|) across it. The factor 2 covers the higher terms. */
/*@ assigns \nothing; */
static double effect_of(struct system t, double doubt, double side_scale, double x, double r)
{
    const double in_matrix = doubt * sqrt(t.data.m);
    return 2 * (in_matrix * x + t.inverse * (doubt * side_scale + in_matrix * r));
}

/* Refines a block of sides, whose scales are `tops`, and takes r into the answer. */
/*@ requires system: Deficient(s, e, a) && Inner(t, s) && Pass(t, p) && p.keeps_r != 0;
    requires block: 0 <= first && 0 <= sides <= LANES && first + sides <= a.nrhs && \valid_read(tops + (0 .. LANES - 1));
    requires tops: \forall integer l; 0 <= l < sides ==> -100000 <= tops[l] <= 100000;
    assigns VECTORS(s.scratch), ANSWER(a);
*/
static void take_shortest(struct system s, struct system t, struct equations e, struct pass p,
                          int first, int sides, const int *tops, double doubt, struct answer a)
{
    double errors[LANES];
    double x_norms[LANES];
    double r_norms[LANES];
    iterate(t, p, errors);
    find_norms(x_norms, t.scratch.x, t.rank);
    find_norms(r_norms, t.scratch.r, t.data.m);
    /*@ COUNTS(l, sides, ANSWER(a)); */
    for (int l = 0; l < sides; l++) {
        const int j = first + l;
        const int exponent = tops[l] + e.shifts[s.rank + j];
        const double effect = doubt > 0 ? effect_of(t, doubt, ldexp(1, -e.shifts[0] - tops[l]),
                                                    x_norms[l], r_norms[l])
                                        : 0;
        const double error = errors[l] + effect;
        double *x = a.x + size_of(a.n, j);
        /*@ COUNTS(i, a.n, x[0 .. a.n - 1]); */
        for (int i = 0; i < a.n; i++) {
            x[i] = ldexp(settled(t, p, i, l, error).high, exponent);
        }
        a.errors[j] = ldexp(2 * error, exponent); /* an entry set to 0 may double its error */
    }
}

/* Solves equations whose entries, before their shifts, are each within `entry_error`. Returns a lower
 * estimate of the least singular value of M, or 0 if the errors of the answer are infinite. */
/*@ requires deficient: Deficient(s, e, a);
    assigns SCRATCH(s.scratch), FACTORED(e), ANSWER(a);
    ensures system: System(s);
*/
static double solve_equations(struct system s, struct equations e, bool in_pairs,
                              double entry_error, struct answer a)
{
    const struct data m = {.m = s.data.n,
                           .n = s.rank,
                           .a = e.matrix.at,
                           .ld = 2 * s.data.n,
                           .in_pairs = in_pairs,
                           .exponents = e.exponents,
                           .scales = e.scales,
                           .order = e.order};
    const struct system t = system_factor(system_measure(m, s.scratch), UNIT);
    answer_reset(a, INFINITE) /*@ ghost (s.data) */;
    double spread = 0; /* how far the scaling of M's columns raises an error in one of its rows */
    /*@ COUNTS(i, s.rank, spread); */
    for (int i = 0; i < s.rank; i++) {
        spread += scaled(scaled(1, column_scale(m, i)), column_scale(m, i));
    }
    const double doubt = entry_error > 0 ? entry_error * sqrt(spread) : 0;
    if (t.rank < s.rank || !(doubt * sqrt(m.m) * t.inverse < 0.25) || !is_regular(t)) {
        return 0;
    }
    /*@ COUNTS(j, a.nrhs, VECTORS(s.scratch), ANSWER(a)); */
    for (int j = 0; j < a.nrhs; j += LANES) {
        const int sides = smaller(LANES, a.nrhs - j);
        int tops[LANES];
        clear(t.scratch.c, (long long)ENTRY * t.rank);
        /*@ loop invariant \forall integer k; 0 <= k < l ==> -100000 <= tops[k] <= 100000;
            COUNTS(l, sides, tops[0 .. LANES - 1], VECTORS(s.scratch)); */
        for (int l = 0; l < sides; l++) {
            tops[l] = load_side(t, e, j + l, l) /*@ ghost (s) */;
        }
        const struct pass quick = {0, 0, BOTH, true, IN_PAIRS};
        const struct pass thorough = {0, 0, BOTH, true, IN_TRIPLES};
        guess(t, quick);
        take_shortest(s, t, e, quick, j, sides, tops, doubt, a);
        /* Triples cannot mend errors in the equations themselves. */
        if (is_zero(doubt) && !is_within(s, a, j, j + sides, SHARP)) {
            take_shortest(s, t, e, thorough, j, sides, tops, doubt, a);
        }
    }
    return 1 / (sqrt(spread) * t.inverse);
}

/* If the rows of A are independent, A x = b are such equations already. Returns as solve_equations. */
/*@ requires deficient: Deficient(s, e, a) && s.rank == s.data.m;
    assigns SCRATCH(s.scratch), FILLED(e), FACTORED(e), ANSWER(a);
    ensures system: System(s);
*/
static double shortest_from_rows(struct system s, struct equations e, struct answer a)
{
    const struct data d = s.data;
    /*@ COUNTS(j, d.n, PAIRS(e.matrix)); */
    for (int j = 0; j < d.n; j++) {
        const double *column = column_of(d, j);
        /*@ COUNTS(i, d.m, PAIRS(e.matrix)); */
        for (int i = 0; i < d.m; i++) {
            e.matrix.at[size_of(2 * d.n, i) + j] = column[i]; /* without low parts */
        }
    }
    /*@ COUNTS(j, d.nrhs, PAIRS(e.sides)); */
    for (int j = 0; j < d.nrhs; j++) {
        const double *column = column_of(d, d.n + j);
        /*@ COUNTS(i, d.m, PAIRS(e.sides)); */
        for (int i = 0; i < d.m; i++) {
            pair_put(e.sides, i, j, (struct pair){column[i], 0});
        }
    }
    /*@ COUNTS(i, d.m + d.nrhs, e.shifts[0 .. d.m + d.nrhs - 1]); */
    for (int i = 0; i < d.m + d.nrhs; i++) {
        e.shifts[i] = 0;
    }
    return solve_equations(s, e, false, 0, a);
}

/* The greatest exponent of a column of A. */
/*@ requires data: Data(d);
    assigns \nothing;
*/
static short top_exponent(struct data d)
{
    short top = d.exponents[0];
    /*@ COUNTS(j, d.n, top); */
    for (int j = 0; j < d.n; j++) {
        top = (short)larger(top, d.exponents[j]);
    }
    return top;
}

/* Takes the first `count` entries of g into the equations. In this lane, g is -A1'W times the column in
 * that place. A1'W A1 is symmetric, so each of its entries serves twice. */
/*@ requires lane: System(s) && Equations(e, s.data, s.scratch) && 0 <= place < Width(s.data) && 0 <= lane < LANES;
    requires count: 0 <= count <= s.rank && Readable(units, s.data.n);
    assigns FILLED(e);
*/
static void take_products(struct system s, struct equations e, const double *units, int place,
                          int lane, int count)
{
    const int n = s.data.n;
    const int j = column_in(s.data, place);
    /*@ COUNTS(i, count, FILLED(e)); */
    for (int i = 0; i < count; i++) {
        const struct triple g = triple_at(s.scratch.g + (long long)ENTRY * i, lane);
        if (j < n) {
            pair_put(e.matrix, j, i, (struct pair){g.high * units[j], g.middle * units[j]});
        } else {
            pair_put(e.sides, i, j - n, (struct pair){g.high, g.middle});
        }
        if (place < s.rank) {
            const int k = column_in(s.data, i);
            pair_put(e.matrix, k, place, (struct pair){g.high * units[k], g.middle * units[k]});
        }
    }
    if (j >= n) {
        e.shifts[s.rank + (j - n)] = s.data.exponents[j];
    }
}

/* The normal equations of the independent columns A1, that is A1'W A x = A1'W b. They cost one product,
 * however many columns are dropped. They square the condition number, but pairs have digits to spare. */
/*@ requires deficient: Deficient(s, e, a);
    assigns SCRATCH(s.scratch), FILLED(e), FACTORED(e), ANSWER(a);
    ensures system: System(s);
*/
static void shortest_from_products(struct system s, struct equations e, struct answer a)
{
    const struct data d = s.data;
    const short top = top_exponent(d);
    double *units = s.scratch.before; /* of each column, against the largest */
    /*@ COUNTS(j, d.n, VECTORS(s.scratch)); */
    for (int j = 0; j < d.n; j++) {
        units[j] = ldexp(1, d.exponents[j] - top);
    }
    pack(s);
    /*@ COUNTS(first, Width(d), VECTORS(s.scratch), FILLED(e)); */
    for (int first = 0; first < d.n + d.nrhs; first += LANES) {
        const int sides = smaller(LANES, d.n + d.nrhs - first);
        const int count = smaller(first + sides, s.rank);
        find_products(s, count, (struct pass){first, sides, ONLY_G, false, IN_PAIRS}, 0, d.m);
        /*@ COUNTS(l, sides, FILLED(e)); */
        for (int l = 0; l < sides; l++) {
            take_products(s, e, units, first + l, l, count);
        }
    }
    /*@ COUNTS(i, s.rank, FILLED(e)); */
    for (int i = 0; i < s.rank; i++) {
        e.shifts[i] = top;
    }
    (void)solve_equations(s, e, true, product_unit(d.m, IN_PAIRS) * s.largest * sqrt(d.m), a);
}
