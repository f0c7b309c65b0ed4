"""Digits on files of 630,000 rows. These take too long to repeat in every build, so only `make check` runs them."""

import itertools
from fractions import Fraction

import numpy as np

from fractions_reference import shortest, true_digits
from harness import Case


class Large(Case):
    def test_digits_are_not_too_high(self):
        """[R43] past the size of the exact reference the digits are never too high, with weights, a dependence or --basic"""
        rng = np.random.default_rng(30)
        for dependent, weighted, basic in itertools.product((False, True), repeat=3):
            a = rng.integers(10 ** 6, 10 ** 6 + 999, (9, 4))
            a[:, 3] = a[:, 0] + a[:, 1] if dependent else a[:, 3]
            rows = [",".join(f"{value}e-3" for value in row) for row in np.c_[a, rng.integers(1, 999, (9, 2))].tolist()]
            options = "--intercept", *["--weights", "w"] * weighted, *["--basic"] * basic
            large = self.json("solve", *self.table(" / ".join(["a,b,c,d,w,y", *rows * 70000]), *options, "--columns", "a,b,c,d"))
            kept = ",".join(name for name, (value,) in zip("abcd", large["x"][1:]) if value)
            right = self.json("solve", *self.table(" / ".join(["a,b,c,d,w,y", *rows]), *options, "--columns", kept, "--exact"))["x_fractions"]
            found = [(value, digits) for (value,), (digits,) in zip(large["x"], large["digits"]) if value]
            for (value, digits), (truth,) in zip(found, right, strict=True):
                self.assertTrue(3 < digits <= true_digits(value, Fraction(truth)) + 0.05, (options, large["digits"]))

    def never_too_high(self, rows, right, *options):
        """The rows are repeated until the exact solution is out of reach."""
        lines = [",".join(map(str, row)) for row in rows]
        repeats = 2 ** 22 // (len(rows) * len(rows[0])) + 1
        answer = self.json("solve", *self.table(" / ".join(["a,b,y,w"[:2 * len(rows[0]) - 1], *lines * repeats]), *options))
        self.assertEqual(answer["method"], "refined")
        for (value,), (digits,), truth in zip(answer["x"], answer["digits"], right, strict=True):
            self.assertTrue(1 < digits <= true_digits(value, truth) + 0.05, answer["digits"])

    def test_subnormal_numbers(self):
        """[R43] responses and weights that are subnormal as doubles cost digits, and the count shows it"""
        a, y = [[1, 2], [3, 1], [4, 7], [2, 2]], ["1.2345678e-317", "7.654321e-318", "3.3333333e-317", "2.7e-318"]
        tiny = [[Fraction(value, 10 ** 300) for value in row] for row in a]
        self.never_too_high([[f"{p}e-300", f"{q}e-300", b] for (p, q), b in zip(a, y)], shortest(tiny, list(map(Fraction, y)))[0])
        self.never_too_high([[*row, b, w] for row, b, w in zip(a, [5, 1, 2, 9], y)], shortest(a, [5, 1, 2, 9], list(map(Fraction, y)))[0], "--weights", "w")

    def test_one_decimal_among_integers(self):
        """[R43] a single number that its double does not hold counts, in whichever row it stands"""
        rng = np.random.default_rng(1002)
        a = rng.integers(-99, 99, (3000, 60))
        y = [str(10 ** 15 + value) for value in rng.integers(0, 999, 3000).tolist()]
        y[1001] += ".05"
        self.file("t", "".join(",".join([b, *map(str, row)]) + "\n" for b, row in zip(y, a.tolist())))
        model = "solve", "t", "--response", 1, "--intercept"
        right = self.json(*model, "--exact")["x_fractions"]
        for options in [], ["--mb02qd"]:
            answer = self.json(*model, *options)
            for (value,), (digits,), (truth,) in zip(answer["x"], answer["digits"], right):
                self.assertTrue(14 * (not options) <= digits <= true_digits(value, Fraction(truth)) + 0.05, (options, digits))

    def test_rank_beyond_doubles(self):
        """[R59] past the size of the exact solution, a rank that doubles cannot hold gives no answer"""
        rows = [f"{1700000000 + 32 * k},{k * k}" for k in range(5)]
        self.codls("solve", *self.table(" / ".join(["t,y", *rows * 210000]), "--intercept", "--degree", 2), status=1)
        self.assertIn("the data has rank 3, of which doubles hold only 2", self.stderr)
