"""Digits on files of 630,000 rows. These take too long to repeat in every build, so only `make check` runs them."""

import itertools
from fractions import Fraction

import numpy as np

import test_assessment
from harness import Case


class Large(Case):
    table = test_assessment.Assessment.table

    def test_digits_are_not_too_high(self):
        """[R43] past the size of the exact reference the digits are never too high, with weights, a dependence or --basic"""
        rng = np.random.default_rng(30)
        for dependent, weighted, basic in itertools.product((False, True), repeat=3):
            a = rng.integers(10 ** 6, 10 ** 6 + 999, (9, 4))
            a[:, 3] = a[:, 0] + a[:, 1] if dependent else a[:, 3]
            rows = [",".join(f"{value}e-3" for value in row) for row in np.c_[a, rng.integers(1, 999, (9, 2))].tolist()]
            options = "--intercept", "--columns", "a,b,c,d", *["--weights", "w"] * weighted, *["--basic"] * basic
            large = self.json("solve", *self.table(" / ".join(["a,b,c,d,w,y", *rows * 70000]), *options, "--refine"))
            kept = ",".join(name for name, (value,) in zip("abcd", large["x"][1:]) if value)
            right = self.json("solve", *self.table(" / ".join(["a,b,c,d,w,y", *rows]), *options, "--columns", kept, "--exact"))["x_fractions"]
            found = [(value, digits) for (value,), (digits,) in zip(large["x"], large["digits"]) if value]
            for (value, digits), (truth,) in zip(found, right, strict=True):
                self.assertTrue(3 < digits <= test_assessment.true_digits(value, Fraction(truth)) + 0.05, (options, large["digits"]))
