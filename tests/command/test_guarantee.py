"""The proved digits of solve, --tolerance and --predict, against fractions that are worked out here."""

import itertools
import json
import random
from fractions import Fraction

import numpy as np

import nist
from fractions_reference import shortest, true_digits
from harness import EXAMPLES, NIST, Case

CONVERTER = "c,y / 3,0 / 2049,100 / 4085,200"
# Each draws the text of a number.
STYLES = {
    "short": lambda rng: f"{rng.gauss(0, 9):.3f}",
    "17 digits": lambda rng: f"{rng.gauss(0, 1e-9):.17g}",
    "19 digits": lambda rng: f"{rng.randrange(10**18, 10**19)}e-{rng.randint(17, 19)}",
    "long": lambda rng: f"{rng.randrange(10**40)}e-40",
    "offset": lambda rng: f"{1000 + rng.random():.9f}",
    "huge": lambda rng: f"{rng.gauss(0, 1):.12f}e40",
    "integers": lambda rng: str(rng.randrange(10**17)),
}


def terms(rows, degree):
    """The rows of A, with an intercept."""
    return [[Fraction(1), *(value**power for power in range(1, degree + 1) for value in row)] for row in rows]


class Guarantee(Case):
    def as_written(self, *arguments, **options):
        return json.loads(self.codls(*arguments, "--json", **options), parse_float=Fraction)

    def never_too_high(self, answer, right):
        for (value,), (shown,), truth in zip(answer["x"], answer["digits"], right, strict=True):
            self.assertLessEqual(shown, true_digits(value, truth) + (0.05 if shown == 16 else 1e-9))

    def test_nist(self):
        """[R63] with no option but the model, each of NIST's sets has 15 proved digits"""
        if not NIST.is_dir():
            self.skipTest("gretl-data is not installed")
        for name in nist.MODELS:
            with self.subTest(name):
                answer = nist.solve(name)
                self.assertEqual((answer["method"], answer["digits_source"]), ("refined", "proved"))
                self.assertGreaterEqual(np.min(answer["digits"]), 15)
                self.never_too_high(answer, [Fraction(row[0]) for row in nist.solve(name, "--exact")["x_fractions"]])

    def test_digits_against_fractions(self):
        """[R63] the digits are proved and never too high, for decimals, powers and weights, in few rows and many"""
        for trial, (style, weighted, repeats) in enumerate(itertools.product(STYLES, (False, True), (1, 1, 1, 3000))):
            rng = random.Random(trial)
            degree = 1 if style == "huge" else rng.randint(1, 2)
            rows = [[STYLES[style](rng) for _ in range(3)] + [f"{10 ** rng.uniform(-4, 4):.5g}"] for _ in range(9)]
            lines = [",".join(row) + "\n" for row in rows]
            table = self.file("t", "u,v,y,w\n" + "".join(lines[:-1]) * repeats + lines[-1])
            data = [[Fraction(cell) for cell in row] for row in rows]
            weights = [(row[3] if weighted else 1) * count for row, count in zip(data, [repeats] * 8 + [1])]
            right = shortest(terms([row[:2] for row in data], degree), [row[2] for row in data], weights)[0]
            model = (
                "solve",
                table,
                "--response",
                "y",
                "--columns",
                "u,v",
                "--intercept",
                "--degree",
                degree,
                *["--weights", "w"] * weighted,
            )
            with self.subTest(trial=trial, style=style):
                answer = self.json(*model)
                self.assertEqual(answer["digits_source"], "proved")
                self.assertGreaterEqual(np.min(answer["digits"]), 15)
                self.never_too_high(answer, right)
                self.never_too_high(self.json(*model, rng.choice(["--mb02qd", "--scale-columns"])), right)

    def test_sources(self):
        """[R63] the exact solution gives the digits only where the checker falls short"""
        squares = "t,y / " + " / ".join(f"{1700000000 + 32 * k},{k * k}" for k in range(5))
        dependent = EXAMPLES / "dependent.csv", "--response", "b"
        self.assertEqual(self.json("solve", *dependent)["digits_source"], "proved")
        self.assertEqual(self.json("solve", *dependent, "--bits", 100)["digits_source"], "exact")
        self.assertEqual(self.json("audit", *dependent, "--digits", 10)["digits_source"], "proved")
        self.assertEqual(
            self.json("solve", *self.table(squares, "--intercept", "--degree", 2))["digits_source"], "exact"
        )
        self.assertIn("That is proved", self.codls("solve", *dependent))
        # Doubles make the intercept 0, and no bound can tell it from the truth.
        nearly = self.json("solve", *self.table("t,y / 1,2 / 2,4 / 3,6." + "0" * 45 + "3", "--intercept"))
        self.assertEqual((nearly["x"][0], nearly["digits_source"]), ([-2e-46], "exact"))

    def test_tiny_weights(self):
        """[R63] weights that fade into the subnormal numbers, as on a bell curve, cost no digit"""
        rows = [(f"{k / 7:.4f}", f"{np.sin(k):.5f}", f"3.7e-{k * k}") for k in range(18)] + [("2", "1", "1.3e-322")]
        t, y, w = zip(*([Fraction(cell) for cell in row] for row in rows))
        table = "t,y,w / " + " / ".join(map(",".join, rows))
        answer = self.json("solve", *self.table(table, "--intercept", "--weights", "w", "--bounds"))
        a = [[1, value] for value in t]
        self.never_too_high(answer, shortest(a, y, w)[0])
        self.assertEqual((answer["digits_source"], answer["method"]), ("proved", "refined"))
        least = np.linalg.norm(np.sqrt(np.array(w, float))[:, None] * np.array(a, float), -2)
        self.assertTrue(least / 2 < answer["sigma_bounds"][0] <= least)

    def worst_corner(self, rows, tolerances, degree, points, x, predictions):
        """The largest errors of x and of the predictions, at the corners that the slopes point to."""

        def fitted(signs):
            moved = [
                [value + sign * tolerance for value, sign, tolerance in zip(row, row_signs, tolerances)]
                for row, row_signs in zip(rows, signs)
            ]
            z = shortest(terms([row[:-1] for row in moved], degree), [row[-1] for row in moved])[0]
            return np.r_[z, np.array(terms(points, degree), object).dot(z)]

        shape = len(rows), len(tolerances)
        centre = fitted(np.zeros(shape, object))
        slopes = np.array(
            [fitted(unit.reshape(shape).astype(object)) - centre for unit in np.eye(np.prod(shape), dtype=int)], float
        )
        corners = [side * np.where(column < 0, -1, 1).reshape(shape) for column in slopes.T for side in (-1, 1)]
        return np.max([abs(fitted(corner.astype(object)) - np.r_[x, predictions]) for corner in corners], axis=0)

    def test_corners(self):
        """[R64] the bounds of a calibration are from 1 to 3 times the error at the worst corner"""
        for trial in range(12):
            rng = random.Random(trial)
            degree, count = 1 + trial % 2, rng.randint(5, 9)
            volts = [f"{4 * k / (count - 1) + rng.gauss(0, 0.01) + trial % 3 / 2:.3f}" for k in range(count)]
            rows = [
                (v, f"{50 * float(v) + 0.3 * float(v) ** 2 * (degree - 1) + rng.gauss(0, 0.02):.2f}") for v in volts
            ]
            points = ["1", "2.1", "4.0"]
            model = self.table(
                "v,y / " + " / ".join(map(",".join, rows)),
                "--intercept",
                "--degree",
                degree,
                *["--refine", "--scale-columns"] * (trial % 5 == 4),
            )
            answer = self.as_written(
                "solve",
                *model,
                "--tolerance",
                "v=0.001,y=0.05",
                "--predict",
                self.file("at", "\n".join(["v", *points])),
            )
            worst = self.worst_corner(
                [[Fraction(cell) for cell in row] for row in rows],
                [Fraction(1, 1000), Fraction(1, 20)],
                degree,
                [[Fraction(point)] for point in points],
                np.ravel(answer["x"]),
                np.ravel(answer["predictions"]),
            )
            for bound, error in zip(np.ravel(answer["bounds"] + answer["prediction_bounds"]), worst, strict=True):
                self.assertTrue(error <= bound <= 3 * error, (trial, float(bound), float(error)))

    def test_converter(self):
        """[R64] a tolerance also moves a 0, and goes by name, by number or with an uncertainty"""

        def bounds(*options):
            return self.json("solve", *self.table(CONVERTER, "--intercept", *options))["bounds"]

        named = bounds("--tolerance", "c=0.5,y=0.02")
        self.assertTrue(0.059 < named[0][0] < 0.075, named)
        self.assertEqual(bounds("--tolerance", "2 = 2e-2, C=.5"), named)
        self.assertGreater(bounds("--tolerance", "c=0.5,y=0.02", "--uncertainty", 1e-4), named)
        self.assertEqual(bounds("--tolerance", "c=0"), bounds("--bounds"))
        files = self.file("a", "3\n2049\n4085\n"), self.file("b", "0\n100\n200\n"), "--intercept"
        self.assertEqual(self.json("solve", *files, "--tolerance", "1=0.5,b1=0.02")["bounds"], named)
        self.assertIn(
            "any within the tolerances", " ".join(self.codls("solve", *files, "--tolerance", "x1=0.5").split())
        )

    def test_tolerances_with_weights_and_heavy_rows(self):
        """[R64] each tolerance stays with its row, if the rows are weighted or sorted"""
        rng = random.Random(64)
        rows = [[Fraction(cell) for cell in row] for row in ((1, 2, 9), (900, 5, 1), (2, 3, 4), (30, 1, 25), (3, 7, 1))]
        text = "t,y,w / " + " / ".join(",".join(map(str, row)) for row in rows)
        for options in ["--columns", "t"], ["--weights", "w"]:
            answer = self.as_written(
                "solve", *self.table(text, "--intercept", "--degree", 2, "--tolerance", "t=1e-6,y=1e-3", *options)
            )
            for _ in range(30):
                moved = [
                    (t + rng.choice([-1, 1]) * Fraction(1, 10**6), y + rng.choice([-1, 1]) * Fraction(1, 1000), w)
                    for t, y, w in rows
                ]
                right = shortest(
                    terms([row[:1] for row in moved], 2),
                    [row[1] for row in moved],
                    [row[2] ** ("w" in options) for row in moved],
                )[0]
                for (x,), (bound,), truth in zip(answer["x"], answer["bounds"], right):
                    self.assertLessEqual(abs(x - truth), bound)

    def test_predictions(self):
        """[R64] predictions hold for the points as written, at any rank, and where the terms cancel"""
        years = [(1990 + k, f"{np.sin(k):.3f}") for k in range(12)]
        model = self.table("t,y / " + " / ".join(f"{t},{y}" for t, y in years), "--intercept", "--degree", 4)
        right = shortest(terms([[t] for t, _ in years], 4), [Fraction(y) for _, y in years])[0]
        for options in [], ["--exact"], ["--mb02qd"]:
            answer = self.as_written("solve", *model, "--predict", self.file("at", "1995.1\n2003.7\n"), *options)
            truths = np.array(terms([[Fraction("1995.1")], [Fraction("2003.7")]], 4), object).dot(right)
            for (value,), (bound,), truth in zip(
                answer["predictions"], answer["prediction_bounds"], truths, strict=True
            ):
                self.assertLessEqual(abs(value - truth), bound)
                self.assertTrue("--mb02qd" in options or true_digits(value, truth) >= 15, options)
        both = (
            "solve",
            self.file("t", "a,b,y,z\n1,2,1,2\n2,4,2,4\n"),
            "--response",
            "y,z",
            "--predict",
            self.file("at", "note;B;a\nfirst;6,0;3\n"),
        )
        answer = self.json(*both)
        np.testing.assert_allclose(answer["predictions"], [[3, 6]], rtol=1e-15)
        self.assertLess(np.max(answer["prediction_bounds"]), 1e-14)
        self.assertRegex(self.codls(*both), r"prediction +a +b +y +error bound +z +error bound\n +1 +3 +6 +3")
        self.assertEqual([entry["file"] for entry in answer["inputs"]], ["t", "at"])

    def test_points_as_people_save_them(self):
        """[R29 R64] a table of points has a dialect of its own, and the data's decimal commas where it shows none"""
        model = "solve", self.file("t", "v;y\n0,5;1\n1,5;3\n"), "--response", "y", "--predict"
        for points in "\ufeffv\r\n2,5\r\n", "2,5", "V,note\n2.5,a\n", ",v\n0,2.5\n", "v,y\n2.5,\n", "y;v\nNA;2,5\n":
            self.assertEqual(self.json(*model, self.file("at", points))["predictions"], [[5]], points)

    def test_refusals(self):
        """[R64] a tolerance or a table of points that cannot be meant is refused, with its cause"""
        model = "solve", *self.table("c,y,w / 3,0,1 / 2049,100,2 / 4085,200,4", "--intercept", "--weights", "w")
        for item, cause in [
            ("0.5", "is not a column, '='"),
            ("c=0,5", "'5' is not a column"),
            ("c=-1", "not negative"),
            ("c=1e999", "not negative"),
            ("c=1,1=2", "given twice"),
            ("w=1", "'w' is not a predictor or a response of this fit: c, y"),
        ]:
            self.refused(cause, *model, "--tolerance", item)
        for points, cause in [
            ("d\n1\n", "at: .*column named 'c'"),
            ("1,2\n3,5\n", "at: there are 2 columns of numbers, and the model has 1"),
            ("c,d\n1,2\n,3\n4,5\n", "at:3: "),
        ]:
            self.refused(cause, *model, "--predict", self.file("at", points))
        self.refused("overwrite an input", *model, "--predict", "at", "-o", "at")
        self.refused("--predict goes with solve", "audit", *model[1:], "--predict", "at")
        self.refused("--tolerance go with solve and audit", "explain", *model[1:], "--tolerance", "c=1")
