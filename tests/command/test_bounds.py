"""--bounds and --uncertainty, against fractions that are worked out here."""

import json
import random
from fractions import Fraction

import nist
import numpy as np

from fractions_reference import shortest
from harness import EXAMPLES, NIST, Case

DEPENDENT = EXAMPLES / "dependent.csv", "--response", "b"


def written(value):
    return f"{value:.{random.choice([2, 6, 19])}g}"


class Bounds(Case):
    def as_written(self, *arguments, **options):
        return json.loads(self.codls(*arguments, "--json", **options), parse_float=Fraction)

    def holds(self, x, bounds, right):
        for value, bound, truth in zip(x, bounds, right, strict=True):
            self.assertLessEqual(abs(Fraction(value) - truth), bound[0])

    def table(self, rows):
        return self.file("t.csv", "t,y,w\n" + "".join(",".join(row) + "\n" for row in rows))

    def test_decimals_powers_and_weights(self):
        """[R53] the bounds hold for the decimals as written, with powers and weights, and at the corners of the uncertainty"""
        random.seed(53)
        for trial in range(60):
            degree, start, e = random.randint(1, 3), random.choice([0, 20, 1990]), random.choice([0, 0, Fraction(1, 10**13)])
            rows = [(f"{start + i + random.random() / 2:.3f}", written(random.gauss(0, 9)), written(10 ** random.uniform(-3, 3))) for i in range(7)]
            method = random.choice([["--mb02qd"], [], ["--scale-columns"], ["--exact"], ["--bits", 30]])
            answer = self.as_written("solve", self.table(rows), "--response", "y", "--weights", "w", "--intercept",
                                     "--degree", degree, *method, *(["--uncertainty", float(e)] if e else ["--bounds"]))
            if answer["bounds_rank"] <= degree or answer["bounds"][0][0] is None:
                self.assertTrue(start == 1990 and degree > 1 and e, trial)  # a condition of 1e7 or more, squared
                continue
            for _ in range(4 if e else 1):
                t, y, w = np.array([[Fraction(cell) * (1 + random.choice([-e, e])) for cell in row] for row in rows]).T
                a = np.array([t ** power for power in range(degree + 1)])
                right = shortest((a * w).dot(a.T).tolist(), (a * w).dot(y))[0]
                self.holds([row[0] for row in answer.get("x_digits", answer["x"])], answer["bounds"], right)

    def test_uncertainty_is_sharp(self):
        """[R53] a relative E in each number gives about 2 E for a ratio, and more with a power"""
        table = self.file("t.csv", "t,y\n2,6\n")
        bound = self.json("solve", table, "--response", "y", "--uncertainty", 0.001)["bounds"][0][0]
        self.assertTrue(3 * (1.001 / 0.999 - 1) <= bound <= 0.0061, bound)
        self.assertIsNone(self.json("solve", table, "--response", "y", "--uncertainty", 1)["bounds"][0][0])
        self.assertIn("Nothing can be proved", self.codls("solve", table, "--response", "y", "--uncertainty", 1))

    def test_dependent_columns(self):
        """[R53] below full rank the bound is for the shortest solution, or for the basic one, and it certifies the rank"""
        table = np.array([[Fraction(cell) for cell in line.split(",")] for line in DEPENDENT[0].read_text().split()[1:]])
        answer = self.as_written("solve", *DEPENDENT, "--bounds")
        self.holds([row[0] for row in answer["x"]], answer["bounds"], shortest(table[:, :-1], table[:, -1])[0])
        sigma = np.linalg.svd(table[:, :-1].astype(float), compute_uv=False)
        least, most = answer["sigma_bounds"]
        self.assertTrue(max(answer["bounds"])[0] < 1e-11 and sigma[2] / 4 < least <= sigma[2] and 0 < most < 1e-12)
        self.assertRegex(" ".join(self.codls("solve", *DEPENDENT, "--bounds").split()), r"error bound.* at rank 3, with (p|q|sum) projected")
        basic = self.as_written("solve", *DEPENDENT, "--bounds", "--basic")
        kept = [column - 1 for column in basic["bounds_columns"]]
        self.holds([basic["x"][k][0] for k in kept], [basic["bounds"][k] for k in kept], shortest(table[:, kept], table[:, -1])[0])
        self.assertEqual(sorted(basic["bounds"])[0], [0])
        self.assertIn("kept columns alone", " ".join(self.codls("solve", *DEPENDENT, "--bounds", "--basic").split()))

    def test_rank_of_the_data(self):
        """[R53] an answer of too low a rank gets the bound of its distance to the right one"""
        table = self.file("t.csv", "t,y\n1457685420,10\n1457685480,11\n1457685540,12\n")
        answer = self.as_written("solve", table, "--response", "y", "--intercept", "--bounds", "--mb02qd")
        self.assertEqual((answer["rank"], answer["bounds_rank"]), (1, 2))
        self.holds([row[0] for row in answer["x"]], answer["bounds"], [-24294747, Fraction(1, 60)])

    def test_audit(self):
        """[R53] audit bounds the X that it is given, and has no bound for NaN"""
        table = self.file("t.csv", "u,v,y\n1,0,0.1\n0,1,0.7\n1,1,0.8\n")
        arguments = "audit", table, "--response", "y", "--bounds", "--solution"
        bounds = self.as_written(*arguments, self.file("x.csv", "0.1001\n0.7\n"), status=1)["bounds"]
        self.assertTrue(Fraction(1, 10000) <= bounds[0][0] < 1.0001e-4 and bounds[1][0] < 1e-13, bounds)
        self.assertRegex(self.codls(*arguments, "x.csv", status=1), r"u +0\.1001 .* 0\.00011\n")
        self.assertEqual(self.json(*arguments, self.file("nan.csv", "nan\n0.7\n"), status=1)["bounds"], [[None], [None]])
        self.assertIn("not finite", self.codls(*arguments, "nan.csv", status=1))

    def test_underflow(self):
        """[R53] a number that a double holds poorly, or not at all, widens the bound or voids it"""
        answer = self.as_written("solve", self.file("t.csv", "t,y\n3e-322,7e-322\n"), "--response", "y", "--bounds")
        self.holds([answer["x"][0][0]], answer["bounds"], [Fraction(7, 3)])
        table = self.file("u.csv", "t,y\n1e-200,1\n2e-200,3\n3e-200,4\n")
        self.assertEqual(self.json("solve", table, "--response", "y", "--degree", 2, "--bounds", "--mb02qd")["bounds"], [[None], [None]])

    def test_nist(self):
        """[R51 R53] the bounds are finite on all of NIST's sets, and hold"""
        if not NIST.is_dir():
            self.skipTest("gretl-data is not installed")
        for name in nist.MODELS:
            right = [Fraction(row[0]) for row in nist.solve(name, "--exact")["x_fractions"]]
            for method in [], ["--refine"]:
                answer = nist.solve(name, "--bounds", *method)
                self.holds([row[0] for row in answer["x"]], answer["bounds"], right)

    def test_refusals(self):
        """[R53] options that give the bound no meaning are refused"""
        for options in ["explain", "--bounds"], ["audit", "--bounds", "--any-solution"], ["solve", "--uncertainty", "-1"]:
            self.refused("--bounds|--uncertainty", *options, *DEPENDENT)
        self.refused("--bounds", "solve", DEPENDENT[0], "--pseudo-inverse", "--bounds")
