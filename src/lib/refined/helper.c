/* The checker's S, from the R that the solve has left: it is inv(R), in the caller's units. */

/* Whether R has served to refine X at full rank, and the data needs no scaling. */
/*@ requires answer: System(s) && Answer(a, s.data);
    assigns \nothing;
    ensures rank: \result != 0 ==> s.rank == s.data.n;
*/
static bool r_serves(struct system s, struct answer a)
{
    const struct data d = s.data;
    bool ordinary = true;
    /*@ COUNTS(j, d.n + d.nrhs, ordinary); */
    for (int j = 0; j < d.n + d.nrhs; j++) {
        ordinary = ordinary && d.exponents[j] >= -ORDINARY && d.exponents[j] <= ORDINARY;
    }
    return s.inverse <= DBL_MAX && s.rank == d.n && ordinary && has_converged(a) /*@ ghost (d) */;
}

/* clang-format off */
#define INVERTS \
    requires system: System(s) && s.rank == s.data.n && Writable(helper, Size(s.rank, 2 * s.rank)); \
    assigns helper[0 .. Size(s.rank, 2 * s.rank) - 1]
/* clang-format on */

/*@ INVERTS; */
static STEP void invert_r(struct system s, double *helper)
{
    /*@ COUNTS(k, s.rank, helper[0 .. Size(s.rank, 2 * s.rank) - 1]); */
    for (int k = 0; k < s.rank; k++) {
        double *column = helper + size_of(s.rank, k);
        invert_column(s.scratch.triangle, s.scratch.rank, k, column) /*@ ghost (s.scratch.rank) */;
        /*@ COUNTS(i, k + 1, helper[0 .. Size(s.rank, 2 * s.rank) - 1]); */
        for (int i = 0; i <= k; i++) {
            column[i] = scaled(column[i], column_scale(s.data, column_in(s.data, i)));
        }
    }
}

/*@ INVERTS; */
FOR_AVX2 static inline void invert_with_avx2(struct system s, double *helper)
{
    invert_r(s, helper);
}

/*@ INVERTS; */
static void give_helper(struct system s, double *helper)
{
    if (HAS_AVX2) {
        invert_with_avx2(s, helper);
    } else {
        invert_r(s, helper);
    }
}
