#include "permutation.h"

static void permutation_swap(struct matrix a, int *jpvt, int j, int k)
{
    const int kept = jpvt[j];
    jpvt[j] = jpvt[k];
    jpvt[k] = kept;
    if ((j < k) && (a.rows > 0)) {
        vector_swap(matrix_column(a, j), matrix_column(a, k));
    }
}

/* Gives column j its number, and exchanges it with column `to`. */
/*@ requires matrix: Matrix(a) && 0 <= to <= j < a.columns;
    requires numbered: Numbers(jpvt, a.columns) && Permutation(jpvt, j);
    CHANGES(a, jpvt[0 .. j]);
    ensures numbered: Permutation(jpvt, j + 1);
    ensures moved: \forall integer l; 0 <= l <= j ==> jpvt[l] == (l == to ? j + 1 : l == j ? \old(jpvt[to]) : \old(jpvt[l]));
    ensures value: VALUE(\forall mat given; \old(Arranged(given, MAT(a), jpvt, j, a.columns)) ==> Arranged(given, MAT(a), jpvt, j + 1, a.columns));
    ensures order: VALUE(Entered(\old(Order(jpvt, j)), Order(jpvt, j + 1), to, j));
*/
static void permutation_enter(struct matrix a, int *jpvt, int to, int j)
{
    jpvt[j] = j + 1;
    permutation_swap(a, jpvt, to, j);
    /*@ assert moved: \forall integer l; 0 <= l <= j ==> jpvt[l] == (l == to ? j + 1 : l == j ? \at(jpvt[to], Pre) : \at(jpvt[l], Pre)); */
}

static int permutation_start(struct matrix a, int *jpvt, bool flagged)
{
    int count = 0;
    /*@ loop invariant 0 <= count <= j <= a.columns && (flagged == 0 ==> count == 0);
        loop invariant Kept{Pre, Here}(a);
        loop invariant numbered: Permutation(jpvt, j);
        loop invariant waiting: \forall integer i; j <= i < a.columns ==> (jpvt[i] != 0 <==> Flagged{Pre}(jpvt, i + 1));
        loop invariant initial: \forall integer i; flagged != 0 && 0 <= i < j ==> (i < count <==> Flagged{Pre}(jpvt, jpvt[i]));
        loop invariant rising: \forall integer i, k; 0 <= i < k < count ==> jpvt[i] < jpvt[k];
        loop invariant value: VALUE(Arranged(\at(MAT(a), Pre), MAT(a), jpvt, j, a.columns) && IsExchanged(Order(jpvt, j), count, j));
        loop assigns j, count, a.at[0 .. Span(a) - 1], jpvt[0 .. a.columns - 1];
        loop variant a.columns - j;
    */
    for (int j = 0; j < a.columns; j++) {
        const bool initial = flagged && (jpvt[j] != 0);
        permutation_enter(a, jpvt, initial ? count : j, j);
        count += initial ? 1 : 0;
    }
    return count;
}

static void permutation_apply(int n, const int *jpvt, struct vector x, struct vector scratch)
{
    /*@ loop invariant 0 <= i <= n;
        loop invariant copied: VALUE(\forall integer l; 0 <= l < i ==> scratch.at[l] == \at(x.at[l], Pre));
        loop assigns i, scratch.at[0 .. n - 1];
        loop variant n - i;
    */
    for (int i = 0; i < n; i++) {
        scratch.at[i] = x.at[i];
    }
    /*@ loop invariant 0 <= i <= n;
        loop invariant placed: VALUE(\forall integer l; 0 <= l < i ==> x.at[jpvt[l] - 1] == \at(x.at[l], Pre));
        loop assigns i, x.at[0 .. n - 1];
        loop variant n - i;
    */
    for (int i = 0; i < n; i++) {
        /*@ assert source: VALUE(scratch.at[i] == Entry(\at(VEC(x), Pre), i)); */
        x.at[jpvt[i] - 1] = scratch.at[i];
    }
}
