"""The answer that solve gives with no option but the model."""

import os
import pty
import subprocess
from fractions import Fraction

import numpy as np

import families
import nist
from fractions_reference import residual, shortest, true_digits
from harness import CODLS, EXAMPLE, EXAMPLES, Case

SQUARES = [(1700000000 + 32 * k, k * k) for k in range(5)]
PARABOLA = [2822265625000000, Fraction(-6640625, 2), Fraction(1, 1024)]
FLAT = "t,y / 200000000,7 / 200000001,9 / 200000002,11"


class Default(Case):
    def right(self, answer, expected, least=15):
        """Each entry has so many digits, and no more are claimed than it has."""
        for (value,), (shown,), truth in zip(answer["x"], answer["digits"], expected, strict=True):
            found = true_digits(value, Fraction(truth)) if truth else 16 * (value == 0)
            self.assertGreaterEqual(found, least, answer["x"])
            self.assertLessEqual(shown, found + 0.1)

    def test_reported_cases(self):
        """[R59] timestamps, tiny units, high powers and a heavy row are right with no option"""
        written_out = "t,s,y / " + " / ".join(f"{t},{t * t},{y}" for t, y in SQUARES)
        for content, options, expected in [
            (FLAT, [], [-399999993, 2]),
            ("x,y / 1e-16,3 / 2e-16,5 / 4e-16,9", [], [1, 2 * 10**16]),
            ("t,y / " + " / ".join(f"{t},{y}" for t, y in SQUARES), ["--degree", 2], PARABOLA),
            (written_out, [], PARABOLA),
            (written_out, ["--refine"], PARABOLA),
            ("x,y,w / 1,3,1 / 2,5,1 / 3,8,1 / 4,9,1e32", ["--weights", "w"], [Fraction(9, 7), Fraction(27, 14)]),
        ]:
            with self.subTest(content):
                answer = self.json("solve", *self.table(content, "--intercept", *options))
                self.right(answer, expected)
                self.assertEqual(
                    (answer["rank"], answer["data_rank"], answer["advice"]), (len(expected), len(expected), [])
                )
        quartic = self.json(
            "solve",
            *self.table("x,y / 0,90 / 2000,92 / 4000,85 / 6000,88 / 8000,95 / 10000,91", "--intercept", "--degree", 4),
        )
        self.assertEqual(quartic["x"][0], [5674 / 63])

    def test_nist(self):
        """[R32 R59] every certified coefficient of NIST's eleven sets has 14 digits"""
        for name in nist.MODELS:
            self.assertGreaterEqual(nist.ours(name), 14, name)

    def test_families(self):
        """[R59] seeded regressions of every hard kind have 14 digits against fractions, at their exact rank"""
        for kind in families.KINDS:
            for seed in range(12):
                with self.subTest(kind=kind, seed=seed):
                    case = families.regression(kind, seed)
                    expected, rank = shortest(case.a, case.y, case.weights or 1)
                    answer = self.json("solve", self.file("t", case.text), *case.options)
                    self.right(answer, expected, 14)
                    self.assertEqual(answer["rank"], rank)
                    self.assertIn(answer["method"], ("refined", "exact"))
                    self.assertEqual(
                        (len(answer["sval"]), sorted(answer["jpvt"])), (3, list(range(1, len(expected) + 1)))
                    )

    def test_standard_errors(self):
        """[R45 R59] the residual and the standard errors are those of the exact solution, even beside a heavy row"""
        for kind in "heavy rows", "years":
            for seed in range(110, 122):
                case = families.regression(kind, seed)
                model = "solve", self.file("t", case.text), *case.options, "--standard-errors"
                found, exact = self.json(*model), self.json(*model, "--exact")
                for key in "residual_norm", "standard_errors":
                    np.testing.assert_allclose(
                        np.array(found[key], float), np.array(exact[key], float), rtol=1e-10, err_msg=f"{kind} {seed}"
                    )

    def test_methods(self):
        """[R26 R59] a parameter of MB02QD gives MB02QD, and the report names the method"""
        line = self.table(FLAT, "--intercept")
        for options, method, words in [
            ([], "refined", "Solved in doubles, and refined."),
            (["--refine", "--rcond", 1e-12], "refined", "RCOND 1e-12 applies"),
            (["--exact"], "exact", "Solved exactly"),
            (["--bits", 100], "twin", "Solved by the twin"),
            *(
                (options, "mb02qd", "Solved by MB02QD")
                for options in (
                    ["--mb02qd"],
                    ["--rcond", 0],
                    ["--svlmax", 0],
                    ["--scale-columns"],
                    ["--initial-columns", 1],
                    ["--free", self.file("y", "0\n")],
                )
            ),
        ]:
            self.assertEqual(self.json("solve", *line, *options)["method"], method, options)
            self.assertIn(words, " ".join(self.codls("solve", *line, *options).split()))
        self.assertEqual(
            self.json("solve", *line, "--mb02qd")["x"], self.json("solve", *line, "--rcond", 3 * 2.0**-52)["x"]
        )
        self.assertEqual(
            [self.json(*words)["method"] for words in (["solve", EXAMPLE], ["explain", *line], ["audit", EXAMPLE])],
            ["mb02qd"] * 3,
        )
        squares = self.table("t,y / " + " / ".join(f"{t},{y}" for t, y in SQUARES), "--intercept", "--degree", 2)
        self.assertIn("and then rounded", self.codls("solve", *squares))
        text = self.codls("--help")
        self.assertTrue(
            text.index("--intercept") < text.index("--json") < text.index("--mb02qd") < text.index("--rcond=R")
        )

    def test_no_option_is_ignored(self):
        """[R28] an option with two values, or one that the method would ignore, is refused"""
        line = "solve", *self.table(FLAT)
        self.refused("--response is given twice.*with commas", *line, "--resp", "t")
        self.refused("--degree is given twice", *line, "--degree", 1, "--degree", 2)
        self.assertEqual(self.json(*line, "--response", "y", "--intercept", "--intercept")["warnings"], [])
        for option in ["--free", "y"], ["--svlmax", 1], ["--initial-columns", 1], ["--mb02qd"]:
            self.refused("--refine", *line, "--refine", *option)
            self.refused("--exact", *line, "--exact", *option)

    def test_fit_comes_first(self):
        """[R60] where the shortest X would use the rounding of the data, the answer is the basic one, and says why"""
        a = np.array([[1e17, 1e17, 0], [1e17, 1e17 + 16, 1], [1e17, 1e17 + 64, 0], [1e17, 1e17, 0]])
        np.save(self.dir / "t.npy", np.c_[a, [0, 1, 0, 0]])
        answer = self.json("solve", "t.npy", "--response", 4, "--bounds")
        self.assertEqual(
            (answer["x"], answer["rank"], answer["basic"], answer["digits"]), ([[0], [0], [1]], 2, True, [[16]] * 3)
        )
        self.assertIn("fit worse. So this is the basic solution, which leaves out x2", answer["not_unique"])
        self.assertLess(np.max(answer["bounds"]), 1e-14)
        rng = np.random.default_rng(60)
        for m, size in (30, 1e9), (30, 1e15), (12000, 1e13):
            u, v, rate = *rng.uniform(1, 2, (2, m)) * size, rng.uniform(0.005, 0.015, m)
            y = 300 * rate + rng.normal(size=m) / 10
            np.savetxt(self.dir / "t", np.c_[u, v, u + v, rate, y], "%.17g")
            answer, without = (
                self.json("solve", "t", "--response", 5, *options) for options in ([], ["--columns", "1,2,4"])
            )
            self.assertEqual(answer["rank"], 3)
            self.assertLess(
                np.linalg.norm(np.c_[u, v, u + v, rate] @ np.ravel(answer["x"]) - y),
                1.001 * without["residual_norm"][0],
            )

    def test_exact_beside_rounded(self):
        """[R43 R59] exact columns keep their rank beside rounded ones, which lose theirs"""
        rng = np.random.default_rng(61)
        t, z, y = [1700000000 + 32 * k for k in range(9)], rng.normal(size=9), rng.integers(-99, 99, 9).tolist()
        rows = [[1, s, s * s, Fraction(repr(value))] for s, value in zip(t, z.tolist())]
        content = "t,s,z,third,y / " + " / ".join(
            f"{s},{s * s},{value!r},{value / 3!r},{b}" for s, value, b in zip(t, z.tolist(), y)
        )
        expected = shortest(rows, y)[0]
        self.right(self.json("solve", *self.table(content, "--intercept", "--columns", "t,s,z")), expected)
        both = self.json("solve", *self.table(content, "--intercept", "--standard-errors"))
        self.assertEqual((both["rank"], both["data_rank"], both["exact_rank"], both["method"]), (4, 4, 5, "exact"))
        terms = np.linalg.norm(np.array(rows, float), axis=0) @ np.abs(np.array(expected, float))
        self.assertLess(abs(both["residual_norm"][0] - residual(rows, y, expected)), 2**-48 * terms)

    def test_fifteen_digits(self):
        """[R43] a total that was written with 15 digits is a dependence, and one with 14 is data"""
        u, v, y = np.random.default_rng(15).uniform(1, 2, (3, 200))
        for digits, rank in (17, 2), (15, 2), (14, 3):
            np.savetxt(self.dir / "t", np.c_[u, v, u + v, y], f"%.{digits}g")
            self.assertEqual(self.json("solve", "t", "--response", 4)["rank"], rank, digits)

    def test_rounding_x(self):
        """[R59] if the doubles of the exact X fit much worse than it does, the report says so"""
        answer = self.json(
            "solve",
            *self.table(
                "t,y / 1700000000,1 / 1700000007,5 / 1700000011,2 / 1700000020,8 / 1700000023,3",
                "--intercept",
                "--degree",
                3,
            ),
        )
        self.assertRegex(answer["warnings"][0], "rounding X to doubles raises the residual norm")

    def test_no_answer(self):
        """[R59] an answer without two digits is not given, and MB02QD's shows none"""
        tiny = "solve", *self.table("a,y / 3e200,1e-200")
        self.assertEqual(self.codls(*tiny, "-o", "x.csv", status=1), "")
        self.assertIn("no answer with two correct digits", self.stderr)
        self.assertFalse((self.dir / "x.csv").exists())
        self.assertEqual(self.json(*tiny, "--scale-columns")["digits"], [[0]])

    def test_each_warning_once(self):
        """[R30] a terminal shows a warning once, also through a pipe and with --json"""
        command = f"{CODLS} solve {EXAMPLES / 'timestamps.csv'} --response 2 --intercept --mb02qd"
        for rest in "", "| cat", "--json":
            ours, theirs = pty.openpty()
            subprocess.run(f"{command} {rest}", shell=True, stdout=theirs, stderr=theirs, check=True)
            os.close(theirs)
            shown = b""
            with open(ours, "rb", buffering=0) as terminal, self.assertRaises(OSError):  # which is its end
                while True:
                    shown += terminal.read(4096)
            self.assertEqual(shown.count(b"as written has rank 2"), 1, rest)
