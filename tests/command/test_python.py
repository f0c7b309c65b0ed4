"""The Python module, as `make course` builds it."""

import ctypes
import itertools
import os
import re
import sys
from decimal import Decimal
from fractions import Fraction
from unittest import mock

import mpmath
import numpy as np
import pandas as pd

from fractions_reference import shortest
from harness import CODLS, MODULE, ROOT, Case

sys.path.insert(0, str(MODULE))
os.environ["PATH"] = f"{CODLS.parent}:{os.environ['PATH']}"
import codls

A = [[2, 2, -3], [3, 3, -1], [4, 4, -5], [-1, -1, -2]]
B = [1, 0, 0, 0]
X = [Fraction(-1, 294), Fraction(-1, 294), Fraction(-24, 294)]


class Module(Case):
    def holds(self, x, bounds, right):
        for value, bound, truth in zip(x, bounds, right, strict=True):
            self.assertLessEqual(abs(Fraction(value) - truth), bound)

    def test_bound_of_lstsq(self):
        """[R57 R62] lstsq proves the digits of its x, for its own columns, with weights and for decimals"""
        rows = [[1, Decimal(t), Decimal(t) ** 2] for t in ("100.1", "100.7", "101.9", "103.3", "104.2")]
        b, weights = [Decimal(y) for y in ("0.3", "0.1", "0.4", "0.1", "0.5")], [Fraction(1, k) for k in (1, 3, 7, 9, 11)]
        exact = [[Fraction(value) for value in row] for row in rows], [Fraction(y) for y in b]
        for found, right in [(codls.lstsq(A, B), X), (codls.lstsq(rows, b), shortest(*exact)[0]),
                             (codls.lstsq(rows, b, weights=weights), shortest(*exact, weights)[0])]:
            self.holds(found.x, found.bound, right)
            self.assertTrue((found.bound < 1e-15 * abs(found.x)).all(), found)
        self.assertIsNone(codls.lstsq(A, B, bound=False).bound)
        self.assertEqual(codls.lstsq(A, np.eye(4)).bound.shape, (3, 4))

    def test_tolerances_and_points(self):
        """[R57 R62] tolerances broadcast, and the bounds of x and of at @ x are near the worst corner"""
        a, b, at = np.array([[1, 3], [1, 2049], [1, 4085]]), np.array([0, 100, 200]), np.array([[1, 1000], [1, 4000]])
        x = np.linalg.lstsq(a, b, rcond=None)[0]
        options = {"a_tolerance": [0, 0.5], "b_tolerance": Fraction(1, 50)}
        bounds = np.r_[codls.bound(a, b, x, **options), codls.bound(a, b, x, at=at, **options)]
        worst = 0
        for signs in itertools.product((-1, 1), repeat=6):
            z = shortest([[1, int(c) + Fraction(sign, 2)] for c, sign in zip(a[:, 1], signs)], [int(p) + Fraction(sign, 50) for p, sign in zip(b, signs[3:])])[0]
            worst = np.maximum(worst, abs(np.r_[z, at.astype(object).dot(z)] - [Fraction(value) for value in np.r_[x, at @ x]]))
        self.assertTrue((worst <= bounds).all() and (bounds <= 1.5 * worst).all(), (bounds, worst))
        self.assertEqual(codls.bound(a, b, x, at=at[0], **options), bounds[2])
        self.assertEqual(list(codls.bound(a, b, x, a_tolerance=[[0, 0.5]] * 3, b_tolerance=[Fraction(1, 50)] * 3)), list(bounds[:2]))
        for bad, cause in [({"a_tolerance": [1, 2, 3]}, "does not broadcast"), ({"b_tolerance": -1}, "negative"), ({"at": [1, 2, 3]}, "2 entries in a row")]:
            self.assertRaisesRegex(ValueError, cause, codls.bound, a, b, x, **bad)

    def test_same_bits(self):
        """[R57] lstsq and bound give the library's bits"""
        library, random = ctypes.CDLL(str(CODLS.parent / "libcodls.so")), np.random.default_rng(57)
        for m, n, rank in (60, 25, 25), (9, 30, 9), (40, 20, 7):
            a = np.asfortranarray(random.integers(-9, 9, (m, rank)) @ random.integers(-9, 9, (rank, n)) / 8)
            b, x, error, bounds = np.asfortranarray(random.normal(size=(m, 2))), *(np.zeros((n, 2), order="F") for _ in range(3))
            library.codls_solve_refined(m, n, 2, a.ctypes, b.ctypes, ctypes.c_double(-1), x.ctypes, None, error.ctypes)
            library.codls_bound(m, n, 2, a.ctypes, b.ctypes, x.ctypes, ctypes.c_double(0), rank, None, bounds.ctypes, None)
            found = codls.lstsq(a, b)
            self.assertEqual((found.rank, found.x.tolist(), found.error.tolist()), (rank, x.tolist(), error.tolist()))
            self.assertEqual(codls.bound(a, b, x, rank).tolist(), bounds.tolist())
            self.assertLess(bounds.max(), 1e-8)

    def test_rank_of_the_data(self):
        """[R57 R60] lstsq finds the rank whatever the weights and the repeats, and names the columns that it keeps"""
        a, b, root = np.c_[np.ones(4), np.arange(1, 5)], np.array([3, 5, 8, 9.]), np.array([1, 1, 1, 1e16])
        for found in codls.lstsq(a, b, weights=root ** 2), codls.lstsq(a * root[:, None], b * root):
            self.assertEqual((found.rank, found.columns, found.basic), (2, (0, 1), False))
            self.close(found.x, [9 / 7, 27 / 14])
        rng = np.random.default_rng(60)
        a, b = np.vander(np.arange(1990., 2025), 5), rng.normal(size=35)
        once, often = codls.lstsq(a, b), codls.lstsq(np.tile(a, (10000, 1)), np.tile(b, 10000))
        self.assertEqual((once.rank, often.rank), (5, 5))
        self.assertTrue((abs(once.x - often.x) <= once.error + often.error).all() and (often.error < 1e-15 * abs(often.x)).all())
        for size in 1e12, 1e15:
            u, v, rate = *rng.uniform(1, 2, (2, 1000)) * size, rng.uniform(0.005, 0.015, 1000)
            a, b = np.c_[u.round(), v.round(), (u + v).round(), rate], 300 * rate + rng.normal(size=1000) / 10
            found, without = codls.lstsq(a, b), codls.lstsq(a[:, [0, 1, 3]], b)
            self.assertEqual(found.basic, size > 1e12)
            self.assertLess(np.linalg.norm(a @ found.x - b), 1.001 * np.linalg.norm(a[:, [0, 1, 3]] @ without.x - b))
        self.assertEqual([codls.lstsq([[1, 1], [1, 1 + 2 ** -49]], [0, 1], rcond).rank for rcond in (None, 0)], [1, 2])
        for weights, cause in ([1, 2], "one entry for each of the 4 rows"), ([1, -1, 1, 1], r"weights\[1\] is negative"), ([1, 1, np.nan, 1], "NaN"):
            self.assertRaisesRegex(ValueError, cause, codls.lstsq, A, B, weights=weights)

    def test_any_layout(self):
        """[R57] lists and arrays of any real type, order and stride give one result, and stay intact"""
        expected = codls.lstsq(A, B).x.tolist()
        self.assertEqual(expected, [float(value) for value in X])
        wide = np.repeat(np.repeat(np.array(A, float), 2, 0), 3, 1)
        unaligned = np.frombuffer(b"x" + np.array(A, float).tobytes("F"), offset=1).reshape((4, 3), order="F")
        forms = [*(np.array(A, kind, order=order) for kind in ("i1", ">i8", "f2", "f4", ">f8", "f8", np.longdouble, object) for order in "CF"),
                 wide[::2, ::3], np.array(A[::-1], float)[::-1], unaligned, np.matrix(A), [list(map(Fraction, row)) for row in A], tuple(np.array(A))]
        for a in forms:
            b, before = np.array(B, bool), np.array(a).tolist()
            self.assertEqual(codls.lstsq(a, b).x.tolist(), expected)
            self.assertEqual(codls.exact(a, b).x.tolist(), X)
            self.assertLess(codls.bound(a, b, expected, 2).max(), 1e-14)
            self.assertEqual((np.array(a).tolist(), b.tolist()), (before, B))
        self.assertEqual(codls.lstsq(A, np.c_[B]).x.shape, (3, 1))
        self.assertEqual(codls.lstsq(np.zeros((0, 2)), []).x.tolist(), [0, 0])
        self.assertEqual(codls.bound(np.zeros((2, 0)), [1, 2], []).shape, (0,))
        self.assertEqual(codls.lstsq(A, B, rcond=0.9).rank, 1)

    def test_numbers_that_are_not_doubles(self):
        """[R57] exact and bound allow for fractions, decimals and long integers"""
        a, b = [[Fraction(1, 3), 2**60 + 1], [Decimal("0.1"), 0.5], [7, 2**61]], [Fraction(2, 7), 1, Decimal("1e-3")]
        right, rank = shortest([list(map(Fraction, row)) for row in a], list(map(Fraction, b)))
        found = codls.exact(a, b)
        self.assertEqual((found.x.tolist(), found.rank), (list(right), rank))
        for x in codls.lstsq(a, b).x, found.x:
            for value, bound, truth in zip(x, codls.bound(a, b, x), right):
                self.assertTrue(abs(Fraction(value) - truth) <= bound < 1e-10 * abs(truth))
        self.assertEqual(codls.exact(np.array([[2**63 - 1]]), [1]).x[0], Fraction(1, 2**63 - 1))
        self.assertEqual(codls.bound([[1], [Fraction(1, 10**400)]], [1, 1], [1]).tolist(), [np.inf])
        random = np.random.default_rng(3)
        self.assertGreater(codls.exact(random.normal(size=(160, 150)), random.normal(size=160)).x[0].denominator, 10**4300)

    def test_long_fractions(self):
        """[R57] exact takes fractions whose common denominator or size is beyond the doubles, up to limits that it names"""
        for a, b in [([[Fraction(1, 10**6 + k), 1] for k in range(80)], range(80)),
                     ([[Fraction(1, 7**300 + k), Fraction(k, 7**300)] for k in range(6)], range(6)),
                     ([[Fraction(1, 10**400)], [Fraction(3, 10**400)]], [Fraction(1, 3), 10**300 + 1])]:
            self.assertEqual(codls.exact(a, b).x.tolist(), list(shortest(a, list(map(Fraction, b)))[0]))
        self.assertRaisesRegex(ValueError, "in a span more than", codls.exact, [[Fraction(1, 10**700)], [1]], [1, 1])
        self.assertRaisesRegex(ValueError, "in b have more than 2500 digits", codls.exact, [[1]], [Fraction(7**3000 + 1, 7**3000)])

    def test_other_libraries(self):
        """[R57] the long integers of a data frame and the floats of mpmath are taken exactly"""
        with mpmath.workprec(100):
            third = -mpmath.mpf(1) / 3
        exact_third = -Fraction(int(third.man), 2 ** -int(third.exp))
        for a, rows in [(pd.DataFrame({"t": [2**60 + 1, 2**60 + 3], "u": [0.5, 0.25]}), [[2**60 + 1, 0.5], [2**60 + 3, 0.25]]),
                        ([[third, 1], [mpmath.mpf(0), 2]], [[exact_third, 1], [0, 2]])]:
            right = shortest([list(map(Fraction, row)) for row in rows], [Fraction(1), Fraction(3)])[0]
            self.assertEqual(codls.exact(a, [1, 3]).x.tolist(), list(right))
            x = codls.lstsq(a, [1, 3]).x
            self.assertEqual(codls.bound(a, [1, 3], x).tolist(), codls.bound(rows, [1, 3], x).tolist())

    def test_results_compare(self):
        """[R57] results are equal if all their entries are"""
        for call in codls.lstsq, codls.exact, lambda a, b: codls.audit(a, b, X):
            self.assertTrue(call(A, B) == call(A, B) != call(A, [0, 1, 0, 0]) != 1)

    def test_default_rank_of_the_bound(self):
        """[R57] without a rank, the bound is for the full one, or infinite"""
        for start in 9e7, 9e5, 9:
            a, b = np.vander(start + np.arange(11), 3), (np.arange(11) - 5.0) ** 2
            x = np.linalg.lstsq(a, b, rcond=None)[0]
            for value, bound, truth in zip(x, codls.bound(a, b, x), codls.exact(a, b).x):
                self.assertLessEqual(abs(Fraction(value) - truth), bound)
        self.assertEqual(codls.bound(A, B, X).tolist(), [np.inf] * 3)

    def test_audit(self):
        """[R57] audit gives the verdict, the digits and the reason"""
        x = np.array(X, float)
        good, rough, broken = (codls.audit(A, B, each) for each in (x, x.astype("f4").astype("f8"), [np.nan, 0, 0]))
        self.assertEqual([result.verdict for result in (good, rough, broken)], ["pass", "fail", "fail"])
        self.assertTrue(codls.audit(A, B, x.astype("f4")) and codls.audit(A, B, list(x.astype("f4"))))
        self.assertTrue(good and not rough and good.digits == 16 and 7 < rough.digits < 9 and broken.digits == 0 and rough.reason)
        self.assertEqual([codls.audit(A, B, x.astype("f4"), digits).verdict for digits in (7, 9)], ["pass", "fail"])
        self.assertEqual(codls.audit(A, np.c_[B, B], np.c_[x, x]).entry_digits.shape, (3, 2))
        self.assertEqual(codls.bound(A, B, [np.nan, 0, 0], 2).tolist(), [np.inf] * 3)

    def test_audit_options(self):
        """[R57] audit takes any_solution, weights and rcond, and its advice is in Python's terms"""
        dummies, y = [[1, 1, 0], [1, 1, 0], [1, 0, 1], [1, 0, 1]], [3, 5, 9, 11]
        self.assertIn("With any_solution=True it is right", codls.audit(dummies, y, [10, -6, 0]).reason)
        self.assertTrue(codls.audit(dummies, y, [10, -6, 0], any_solution=True))
        weights = [1, 3, 0, 2]
        x = codls.lstsq(dummies, y, weights=weights).x
        self.assertTrue(codls.audit(dummies, y, x, weights=weights) and not codls.audit(dummies, y, x))
        a, b = np.diag([1, 1e-6]), [1, 1]
        self.assertTrue(codls.audit(a, b, [1, 0], rcond=1e-3) and not codls.audit(a, b, [1, 0]))
        self.assertRaisesRegex(ValueError, "rcond", codls.audit, a, b, [1, 0], rcond=2)

    def test_errors(self):
        """[R57] bad data raises ValueError with the cause, and a missing command says how to get it"""
        calls = codls.lstsq, codls.exact, lambda a, b: codls.bound(a, b, [0, 0, 0]), lambda a, b: codls.audit(a, b, [0, 0, 0])
        for a, b, cause in [(A, [1, 2], "a has 4 rows, but b has 2"), (B, B, r"a must be a matrix, but has the shape \(4,\)"),
                            (A, [[B]], "b must be a vector or a matrix"), ([[1, 2], [3]], [1, 2], "rows differ in length"),
                            (A, [1, np.nan, 0, 0], r"b\[1\] is NaN"), (np.where(np.eye(4, 3), np.inf, 1), B, r"a\[0, 0\] is infinite"),
                            (np.array(A, complex), B, "complex"), (A, [1j, 0, 0, 0], "complex"), (A, ["1", "0", "0", "0"], "real numbers, not str"),
                            (A, [None] * 4, "real numbers"), (A, [10**400] * 4, "too large"), (A, np.ma.masked_equal(B, 1), "masked"),
                            (list(np.ma.masked_equal(A, 4)), B, "masked"), ([[1, np.ma.masked, 3]], [1], "masked")]:
            for call in calls:
                self.assertRaisesRegex(ValueError, cause, call, a, b)
        self.assertRaisesRegex(ValueError, "rcond", codls.lstsq, A, B, np.nan)
        self.assertRaisesRegex(ValueError, r"x must have the shape \(3,\), but has \(4,\)", codls.bound, A, B, B)
        self.assertRaisesRegex(ValueError, "rank must be from 0 to 3", codls.bound, A, B, X, 4)
        self.assertRaisesRegex(ValueError, "uncertainty", codls.bound, A, B, X, 2, -1)
        self.assertRaisesRegex(ValueError, "digits", codls.audit, A, B, X, 17)
        self.assertRaises(OverflowError, codls.lstsq, [[1e-300]], [1e300])
        with mock.patch.dict(os.environ, PATH=str(self.dir)):
            self.assertRaisesRegex(FileNotFoundError, "make install", codls.exact, A, B)
            self.assertEqual(codls.lstsq(A, B).rank, 2)

    def test_readme(self):
        """[R34 R57] the test in the README passes"""
        names = {}
        exec(re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text(), re.S)[1], names)
        names["test_my_solver"]()
