/* The shorthand that the tuned stages add to values.h. None of it is in a stage's contract or in the theorem. */
#ifndef CODLS_SPEC_TUNED_H
#define CODLS_SPEC_TUNED_H

/* clang-format off */
/* Within a kernel: the first `hi` entries of an array, now and at the start. */
#define NOW(x) Vec(x, hi)
#define WAS(x) \at(Vec(x, hi), Pre)
/* Entry i of the array is as it was. */
#define HOLDS(x, i) (x[i] == Entry(WAS(x), i))
/* The first i entries of the array are those of `value`, and the others are as they were. */
#define UP_TO(i, x, value) (\forall integer p; 0 <= p < hi ==> x[p] == Entry(p < (i) ? (value) : WAS(x), p))
/* The partial sums, added up. */
#define TOTAL(lane) (lane[0] + lane[1] + lane[2] + lane[3] + lane[4] + lane[5] + lane[6] + lane[7])
/* x as it was, less multiples of one, two or four vectors from entry lo on. */
#define LESS1(x, w, u, lo) Minus(WAS(x), w, WAS(u), lo, hi)
#define LESS2(x, w0, w1) Minus(LESS1(x, w0, u0, lo), w1, WAS(u1), lo, hi)
#define LESS4(x, w) Minus(Minus(LESS2(x, (w).a, (w).b), (w).c, WAS(u2), lo, hi), (w).d, WAS(u3), lo, hi)

/* Lists of four numbers, and that two such lists are the same. */
#define FIELDS(q) (q).a, (q).b, (q).c, (q).d
#define ARE_EACH(p, q, r, s, p2, q2, r2, s2) ((p) == (p2) && (q) == (q2) && (r) == (r2) && (s) == (s2))
#define ARE(these, those) ARE_EACH(these, those)
#define PLUS_EACH(q, p0, p1, p2, p3) (q).a + (p0), (q).b + (p1), (q).c + (p2), (q).d + (p3)
#define PLUS(q, these) PLUS_EACH(q, these)
#define ARE_ENTRIES(q, x, j) ARE_EACH((q).a, (q).b, (q).c, (q).d, Entry(x, j), Entry(x, (j) + 1), Entry(x, (j) + 2), Entry(x, (j) + 3))

/* Within quad.c, where sum s has four lanes. */
#define SUM(lane, s) (lane[4 * (s)] + lane[4 * (s) + 1] + lane[4 * (s) + 2] + lane[4 * (s) + 3])
#define GAINED(s, term) (SUM(lane, s) == \old(SUM(lane, s)) + (term))
#define TOTALS(q, lane) (q).a + SUM(lane, 0), (q).b + SUM(lane, 1), (q).c + SUM(lane, 2), (q).d + SUM(lane, 3)
#define FOUR_DOTS(x, i) Dot(WAS(v0), WAS(x), lo, i), Dot(WAS(v1), WAS(x), lo, i), Dot(WAS(v2), WAS(x), lo, i), Dot(WAS(v3), WAS(x), lo, i)
#define ALL_HOLD(i) (HOLDS(v0, i) && HOLDS(v1, i) && HOLDS(v2, i) && HOLDS(v3, i) && HOLDS(x, i) && HOLDS(y, i))

/* Within a run of the reflectors in q and tau. x has had those before i, but for what it owes. */
#define RUN(x, from, to) \at(Run(MAT(q), VEC(tau), 0, from, to, q.rows, VEC(x)), Pre)
#define REFLECTOR(k) Column(\at(MAT(q), Pre), k)
#define IS_REFLECTOR(v, k) Equal(Vec(v, q.rows), REFLECTOR(k))
#define IS_FACTOR(k) (tau.at[k] == Entry(\at(VEC(tau), Pre), k))
#define IS_LEAD(v, k, i) (v[i] == Entry(REFLECTOR(k), i))
#define OWES(x, w, i) Owing(\at(MAT(q), Pre), \at(VEC(tau), Pre), from, i, q.rows, \at(VEC(x), Pre), VEC(x), w)

/* The structures of pair.c and block.c as values, and the vectors of the block that starts at k. */
#define AS_QUAD(q) Quad(FIELDS(q))
#define AS_PAIR(h) Pair((h).first_tau, (h).second_tau, (h).lead, (h).cross)
#define AS_BLOCK(h) Block(AS_PAIR((h).first), AS_PAIR((h).second), AS_QUAD((h).lead), AS_QUAD((h).cross))
#define ARE_REFLECTORS(k) (IS_REFLECTOR(v0, k) && IS_REFLECTOR(v1, (k) + 1) && IS_REFLECTOR(v2, (k) + 2) && IS_REFLECTOR(v3, (k) + 3))

/* Columns lo to hi - 1 of b have had those reflectors since the function began. */
#define HAVE_HAD(b, lo, hi, vs, tau, base, from, to, length) (\forall integer done; (lo) <= done < (hi) ==> \
    Equal(COLUMN(b, done), Run(\at(vs, Pre), \at(VEC(tau), Pre), base, from, to, length, Column(\at(MAT(b), Pre), done))))

/* Within pivoted QR. */
#define TABLE(f) Table(MAT((f).a), VEC((f).tau), VEC((f).x_max), VEC((f).x_min), VEC((f).spare), (f).a.rows, (f).a.columns)
#define SQUARE(f, j) Entry(VEC((f).x_max), j)
#define COUNT(f, j) Entry(VEC((f).spare), j)
#define VECTORS_AS_AT(f, label) (Equal(VEC((f).tau), \at(VEC((f).tau), label)) && Equal(VEC((f).x_max), \at(VEC((f).x_max), label)) && \
    Equal(VEC((f).x_min), \at(VEC((f).x_min), label)) && Equal(VEC((f).spare), \at(VEC((f).spare), label)))
#define VECTORS_KEPT(f) VECTORS_AS_AT(f, Pre)
/* No entry of the vector but entry j has changed. */
#define ONLY_ENTRY(x, j) Equal(VEC(x), WithEntry(\at(VEC(x), Pre), j, Entry(VEC(x), j)))
/* Of the three numbers of each column only those of column j have changed, and it counts k reflectors. */
#define NOTED(f, j, k) (VEC_KEPT((f).tau) && ONLY_ENTRY((f).x_max, j) && ONLY_ENTRY((f).x_min, j) && \
    Equal(VEC((f).spare), WithEntry(\at(VEC((f).spare), Pre), j, k)))
#define IS_BLOCK(h, f, from) (AS_BLOCK(h) == BlockOf(MAT((f).a), VEC((f).tau), from, (f).a.rows))
#define ADVANCED(f, unit, k) Advanced(\at(TABLE(f), Pre), TABLE(f), unit, k)
#define SAME_IF_CAUGHT_UP(f, k) (IfCaughtUp(TABLE(f), k) == IfCaughtUp(\at(TABLE(f), Pre), k))
/* The counts are true, and so are the squares from column `first` on. */
#define SEARCHING(f, s, k, first) ((s).unit > 0 && Counted(TABLE(f), (s).settled, k) && Measured(TABLE(f), (s).unit, first))
/* No column from lo to hi - 1 holds a larger square than column j. */
#define LEADS(f, j, lo, hi) (\forall integer rival; (lo) <= rival < (hi) ==> SQUARE(f, rival) <= SQUARE(f, j))

/* Within apply_q.c and apply_z.c. */
#define REFLECTED(lo, hi, from, to) HAVE_HAD(b, lo, hi, MAT(a), tau, 0, from, to, a.rows)
#define TURNED(lo, hi, from, to) HAVE_HAD(b, lo, hi, Transposed(MAT(a)), tau, tau.length, from, to, a.columns)
#define Z_DOT(j, v) Dot(Part(COLUMN(b, j), 0, v0.length), VEC(v), rank, v0.length)
#define TWO_Z_DOTS(j) Z_DOT(j, v0), Z_DOT(j, v1), Z_DOT((j) + 1, v0), Z_DOT((j) + 1, v1)
#define TWICE_TURNED(lo, hi) (\forall integer l; (lo) <= l < (hi) ==> Equal(COLUMN(b, l), \
    \at(Reflect(VEC(v1), h.second_tau, k + 1, rank, v0.length, Reflect(VEC(v0), h.first_tau, k, rank, v0.length, COLUMN(b, l))), Pre)))
#define ACTS(v, factor, k) Acts(VEC(v), factor, \at(Transposed(MAT(a)), Pre), \at(VEC(tau), Pre), k, tau.length, a.columns)

/* Within substitute.c. GOES_ON says that if the unknowns from `end` on were found, so are those from k on. */
#define GOES_ON(x, end, k) (\forall vec side, integer rank; end <= rank && \at(Regular(MAT(t), rank), Pre) && \
    \at(Substituted(MAT(t), end, rank, side, VEC(x)), Pre) ==> Substituted(\at(MAT(t), Pre), k, rank, side, VEC(x)))
#define ALL_GO_ON(lo, hi, end, k) (\forall integer done, vec side; (lo) <= done < (hi) && \
    \at(Substituted(MAT(a), end, rank, side, COLUMN(b, done)), Pre) ==> Substituted(\at(MAT(a), Pre), k, rank, side, COLUMN(b, done)))
#define SUBSTITUTED(lo, hi, k) (\forall integer done; (lo) <= done < (hi) ==> \
    Substituted(\at(MAT(a), Pre), k, rank, \at(COLUMN(b, done), Pre), COLUMN(b, done)))
#define NONZERO(x) ((x) < 0 || 0 < (x))
#define DIVIDES(end) (\forall integer row; 0 <= row < (end) ==> Entry(COLUMN(t, row), row) != 0)
#define IS_HEAD(u, j, n) Equal(Vec(u, n), Part(Column(\at(MAT(t), Pre), j), 0, n))
#define HEADS_OF_COLUMNS(n) (IS_HEAD(u0, k, n) && IS_HEAD(u1, k + 1, n) && IS_HEAD(u2, k + 2, n) && IS_HEAD(u3, k + 3, n))
#define ONLY_CHANGED_TWO(a, j) (\forall integer other; other < (j) || (j) + 1 < other ==> \
    Equal(COLUMN(a, other), Column(\at(MAT(a), LoopCurrent), other)))

/* Within strip.c and rz.c. */
#define IS_PART(c, j) Equal(Vec((c) + row, w.rows), Part(COLUMN(a, j), row, w.rows))
#define LOST_PRODUCTS(lo, hi, from, to) (\forall integer done; (lo) <= done < (hi) ==> Equal(COLUMN(w, done), \
    Less(\at(COLUMN(w, done), Pre), \at(MAT(a), Pre), row, \at(ROW(a, top + done), Pre), from, to, w.rows)))
#define RELIEVED(lo, hi) (\forall integer done; (lo) <= done < (hi) ==> \
    Equal(COLUMN(a, done), \at(Relieved(COLUMN(a, done), MAT(w), top, BAND, row, w.rows), Pre)))
#define CLEARING(f, row, k, end) Clearing(f, MAT(a), VEC(tau), row, top, k, end, tau.length, a.columns)
#define STRIP_OF(a, rank, top, row, w) Strip(\at(MAT(a), Pre), rank, (a).columns, top, BAND, row, (w).rows)
/* clang-format on */

#endif
