"""The public data sets.

NIST's Statistical Reference Datasets come from Debian's gretl-data, or from the folder in the variable NIST. The others
are not in the repository. They are read from ../shared/data, or from the folder in the variable DATA:

    tables/mtcars.csv, airquality.tab, stackloss.csv, swiss.tab    R's datasets package
    tables/penguins.csv                                            Palmer Station LTER (Gorman)
    tables/auto-mpg.data                                           UCI Machine Learning Repository (Quinlan)
    matrix-market/illc1033.mtx, illc1033_rhs1.mtx                  Harwell-Boeing least-squares set (Saunders)
    matrix-market/Ragusa16.mtx, a04.mtx                            SuiteSparse
    matrix-market/array_symmetric.mtx,
        coordinate_skew_symmetric_row.mtx, nist_ex1_freeformat.mtx The tests of fast_matrix_market
"""

from fractions import Fraction

import numpy as np

import nist
from harness import DATA, Case, needs_data

MARKET = DATA / "matrix-market"


class Data(Case):
    def test_certified(self):
        """[R27 R32] NIST's certified coefficients at 256 bits"""
        for name in nist.MODELS:
            self.assertGreaterEqual(nist.ours(name, "--bits", "256"), 14, name)

    def test_certified_exactly(self):
        """[R32 R36] --exact rounds to every digit of NIST's certified coefficients"""
        for name in nist.MODELS:
            for (fraction,), right in zip(nist.solve(name, "--exact")["x_fractions"], nist.certified(name), strict=True):
                last_place = Fraction(10) ** right.as_tuple().exponent
                self.assertLessEqual(abs(Fraction(fraction) - Fraction(right)), last_place / 2, name)

    def test_filip(self):
        """[R30] bad scaling is not taken for low rank in silence"""
        model = "solve", nist.path("Filip"), "--intercept", "--degree", 10
        self.assertEqual(self.json(*model, "--mb02qd")["rank"], 10)
        self.assertIn("Leaving out --mb02qd gives rank 11", self.stderr)
        self.assertEqual([self.json(*model, option)["rank"] for option in ("--refine", "--scale-columns")], [11, 11])

    @needs_data
    def test_every_matrix_loads(self):
        """[R27] every Matrix Market file loads, with its rank"""
        shapes = {"Ragusa16": (24, 24, 18), "a04": (0, 4, 0), "array_symmetric": (3, 3, 3),
                  "coordinate_skew_symmetric_row": (3, 3, 2), "illc1033": (1033, 320, 320),
                  "illc1033_rhs1": (1033, 1, 1), "nist_ex1_freeformat": (5, 5, 5)}
        for name, shape in shapes.items():
            answer = self.json("solve", MARKET / f"{name}.mtx", MARKET / f"{name}.mtx")
            self.assertEqual((answer["m"], answer["n"], answer["rank"]), shape)

    @needs_data
    def test_illc1033(self):
        """[R1 R26 R36] illc1033 agrees with NumPy and with its exact solution"""
        a = np.zeros((1033, 320))
        for i, j, value in np.loadtxt(MARKET / "illc1033.mtx", skiprows=2):
            a[int(i) - 1, int(j) - 1] = value
        x = np.linalg.lstsq(a, np.loadtxt(MARKET / "illc1033_rhs1.mtx", skiprows=5), rcond=None)[0]
        found = np.ravel(self.json("solve", MARKET / "illc1033.mtx", MARKET / "illc1033_rhs1.mtx")["x"])
        # The residual is small, so each solver errs by the backward error times the condition number.
        self.assertLess(np.linalg.norm(found - x), 2 * 6.2e-13 * np.linalg.cond(a) * np.linalg.norm(x))
        exact = np.ravel(self.json("solve", MARKET / "illc1033.mtx", MARKET / "illc1033_rhs1.mtx", "--exact")["x"])
        self.assertLess(np.linalg.norm(found - exact), 6.2e-13 * np.linalg.cond(a) * np.linalg.norm(x))
