"""The one assessment: the rank of the data, the digits, the warnings and the advice."""

import hashlib
import itertools
import json
import random
import subprocess
from fractions import Fraction

import numpy as np

from fractions_reference import shortest, true_digits
from harness import CODLS, EXAMPLES, Case

QUINTIC = EXAMPLES / "quintic.csv", "--response", "y", "--intercept", "--degree", 9
STAMPS = "t,y / 1457685420,10 / 1457685480,11 / 1457685540,12"


def decimal(value, places=3):
    return Fraction(f"{value:.{places}f}")


def problem(kind, rng):
    """The rows of A as meant, the same as written, and b."""
    m = rng.randint(5, 12)
    u, v = ([decimal(rng.uniform(1, 9)) for _ in range(m)] for _ in range(2))
    if kind == "timestamps":
        start, step = rng.choice([76339938, 1457685420, 1700000000000]), rng.choice([1, 60, Fraction(1, 10)])
        a = [[Fraction(1), start + step * 1000 ** (start > 1e12) * i, u[i]] for i in range(m)]
    elif kind == "polynomial":
        start, degree = rng.choice([0, 20, 1990]), rng.randint(2, 4)
        a = [[(start + Fraction(7 * i, 2)) ** power for power in range(degree + 1)] for i in range(m)]
    elif kind == "heavy":
        a = [[value * 10 ** (rng.choice([8, 14, 20]) if i == m - 1 else 0) for value in (u[i], v[i], Fraction(1))] for i in range(m)]
    else:
        unit = Fraction(10) ** rng.choice([-20 * (kind == "exact"), 0, 6])
        a = [[u[i], v[i], u[i] + v[i] if kind == "exact" else (u[i] + v[i]) / 3, decimal(rng.uniform(1, 9)) * unit] for i in range(m)]
    written = [[repr(float(value)) if kind == "rounded" and j == 2 else text_of(value) for j, value in enumerate(row)] for row in a]
    return a, written, [decimal(rng.uniform(-9, 9)) * (row[-1] if kind == "heavy" else 1) for row in a]


def text_of(value):
    return f"{value * 10 ** 30}e-30"


class Assessment(Case):
    def run_json(self, *words):
        run = subprocess.run([CODLS, *map(str, words), "--json"], cwd=self.dir, capture_output=True, text=True, check=False)
        return json.loads(run.stdout) if run.stdout else None

    def audit(self, model, x):
        return self.run_json("audit", *model, "--solution", self.file("x", "".join(f"{value!r}\n" for value in np.ravel(x).tolist())))

    def test_digits_against_fractions(self):
        """[R43] the digits agree with fractions, and solve and audit agree on the same X"""
        for trial, kind in enumerate(["timestamps", "polynomial", "heavy", "exact", "rounded"] * 12):
            rng = random.Random(trial)
            a, written, b = problem(kind, rng)
            model = self.file("t", "".join(",".join([*row, text_of(value)]) + "\n" for row, value in zip(written, b))), "--response", len(a[0]) + 1
            right, rank = shortest(a, b)
            answers = [self.run_json("solve", *model, *options) for options in ([], ["--mb02qd"])]
            wrong = [float(value) * (1 + rng.choice([-1, 1]) * 10 ** -rng.uniform(0, 12)) for value in right]
            for answer, x in [*((answer, np.ravel(answer["x"])) for answer in answers), (None, wrong), (None, [float(value) for value in right])]:
                with self.subTest(trial=trial, kind=kind, x=x):
                    audit = self.audit(model, x)
                    self.assertEqual((audit["data_rank"], audit["digits_rank"]), (rank, rank))
                    if answer:
                        self.assertEqual(answer["data_rank"], rank)
                        # A proved bound may be 1% above the error, and so fall in the next tenth.
                        self.assertTrue(np.isin(np.rint(10 * np.subtract(audit["digits"], answer["digits"])), [0, 1]).all())
                    # Rounding a dependent column moves the solution itself by some roundings times the condition number.
                    most = 11 if kind == "rounded" else 16
                    for (shown,), value, truth in zip(audit["digits"], x, right):
                        self.assertLessEqual(abs(min(most, shown) - min(most, true_digits(value, truth))), 0.1)

    def test_past_the_exact_reference(self):
        """[R43] on large problems the digits allow for the conversion to doubles, and count at the rank of the data"""
        for rows, repeats, options, slope, least in [([f"1000000.{k + 1},{10 + k}" for k in range(7)], 100000, [], 10, 5),
                                                     ([f"1457685420.{k + 1},{10 + k}" for k in range(3)], 100000, ["--mb02qd"], 10, 0),
                                                     ([f"1000.{k + 1},{10 + k}" for k in range(7)], 100000, ["--basic", "--degree", 1], 10, 5)]:
            answer = self.json("solve", *self.table(" / ".join(["t,y", *rows * repeats]), "--intercept", *options))
            self.assertEqual(answer["data_rank"], 2)
            self.assertTrue(least <= answer["digits"][1][0] <= true_digits(answer["x"][1][0], slope) + 0.05, answer["digits"])

    def test_rank_of_the_data(self):
        """[R25 R43] digits are counted at the rank of the data, whatever rank suits X"""
        flat = self.audit(self.table(STAMPS, "--intercept"), [5.176843434726075e-18, 7.546209507033536e-09])
        self.assertEqual((flat["digits"], flat["correct_digits"], flat["verdict"]), ([[0], [0]], 0, "fail"))
        self.assertIn("cut the rank to 1", flat["reason"])
        sound = self.audit(self.table("t,y / 76339938,14 / 76339939,19 / 76339940,13", "--intercept"), [38169984.8, -0.5])
        self.assertEqual((sound["digits"][0], sound["verdict"]), ([9.0], "fail"))
        self.assertLess(np.max(self.audit((EXAMPLES / "heavy.csv", "--response", "b"), [2, 2])["digits"]), 1)
        cubic = self.table("a,y / 1457685420,10 / 1457685480,11 / 1457685540,13", "--intercept", "--degree", 3)
        self.assertNotEqual(self.audit((*cubic, "--any-solution"), self.json("solve", *cubic, "--exact", "--basic")["x"])["verdict"], "fail")
        np.savetxt(self.dir / "h", np.c_[1 / (np.arange(30)[:, None] + np.arange(30) + 1), np.ones(30)], "%.17g")
        ranks = {self.run_json(command, "h", "--response", 31)["data_rank"] for command in ("solve", "audit", "explain")}
        self.assertTrue(len(ranks) == 1 and 12 <= min(ranks) <= 16, ranks)

    def test_units(self):
        """[R43] the rank of the data does not depend on the units of rows or columns"""
        rng = np.random.default_rng(43)
        for trial in range(60):
            m, n = rng.integers(2, 7, 2)
            a = rng.integers(1, 99, (m, n)) * (rng.random((m, n)) < 0.7)
            a[:, 0] = a[:, -1] * 3 if trial % 3 == 0 else a[:, 0]
            np.save(self.dir / "t.npy", np.c_[a * 10.0 ** rng.integers(-40, 40, (m, 1)) * 10.0 ** rng.integers(-40, 40, n), np.ones(m)])
            self.assertEqual(self.json("solve", "t.npy", "--response", n + 1)["data_rank"], np.linalg.matrix_rank(a), trial)

    def test_given_threshold(self):
        """[R25 R43] a given RCOND sets the rank for solve and audit alike, and the report says so"""
        model = *QUINTIC, "--rcond", 1e-4
        answer = self.json("solve", *model)
        self.assertEqual(answer["digits"], self.audit(model, answer["x"])["digits"])
        self.assertIn(f"at rank {answer['rank']}, which the given RCOND sets", " ".join(self.codls("solve", *model).split()))
        refined, audit = self.json("solve", *model, "--refine"), self.json("audit", *model, "--refine")
        self.assertEqual([audit[key] for key in ("x", "digits", "judged_rank")], [refined[key] for key in ("x", "digits", "rank")])
        self.assertGreater(np.min(audit["digits"]), 9)

    def test_words_and_figures(self):
        """[R25 R43] an entry that should be 0 is called so, and a basic answer is counted against the data as written"""
        model = self.table("x,y / -2,0 / -1,0 / 0,1 / 1,0 / 2,0", "--intercept", "--degree", 2)
        audit = self.audit(model, [0.48571428571428571, 1.2e-14, -0.14285714285714285])
        self.assertRegex(audit["reason"], "^x should be 0")
        self.assertIn("should be 0 is measured", " ".join(self.codls("audit", *model, "--solution", "x", status=3).split()))
        basic = self.json("solve", *self.table("a,b,y / 10000000.1,20000000.2,1 / 10000000.2,20000000.4,3 / 10000000.4,20000000.8,2", "--intercept", "--mb02qd", "--scale-columns", "--basic"))
        self.assertTrue(5 < min(basic["digits"][1:])[0] < 9, basic["digits"])

    def test_not_finite(self):
        """[R25] an X with NaN or infinity fails"""
        model = self.table("inf,y / 1,3 / 2,5 / 4,9", "--intercept")
        np.save(self.dir / "x.npy", [1, np.nan])
        for k, content in enumerate(["nan\n2\n", "NaN\nNaN\n", "1,-inf\n", "const,1\ninf,Infinity\n", None]):
            audit = self.json("audit", *model, "--solution", self.file("x", content) if content else "x.npy", status=1)
            self.assertEqual((audit["reason_code"], np.min(audit["digits"])), ("not_finite", 0), k)
        self.assertEqual(self.json("audit", *model, "--solution", self.file("x", "inf,2\nconst,1\n"))["verdict"], "pass")

    def test_digits_option(self):
        """[R25] --digits N gives pass or fail, by the digits before they are rounded for show"""
        model = *self.table("x,y / 1,3 / 2,5 / 4,9", "--intercept"), "--solution"
        for error, wanted, status in (1e-7, 6, 0), (1e-5, 6, 1), (1.05e-6, 6, 1), (0, 16, 0), (0.5, 0, 0):
            audit = self.json("audit", *model, self.file("x", f"{1 + error!r}\n2\n"), "--digits", wanted, status=status)
            self.assertEqual(audit["reason_code"], ["right", "below_digits"][status])
        self.assertIn("Verdict: fail", self.codls("audit", *self.table(STAMPS, "--intercept"), "--digits", 3, "--html", "p", status=1))
        self.refused("--digits goes with audit", "solve", *model[:-1], "--digits", 3)

    def test_advice_runs_and_helps(self):
        """[R30] over the combinations of options, each piece of advice runs, and it helps"""
        tables = [(self.file("stamps", STAMPS.replace(" / ", "\n")), "--response", "y", "--intercept"), QUINTIC,
                  (EXAMPLES / "heavy.csv", "--response", "b"),
                  (self.file("thirds", "a,b,c,y\n1.0000,0.33333,0.14286,2\n2.0000,0.66667,0.28571,3\n4.0000,1.3333,0.57143,9\n5.0000,1.6667,0.71429,10\n"), "--response", "y")]
        tables.append((EXAMPLES / "example.dat",))
        methods = [["solve"], ["solve", "--mb02qd"], ["solve", "--refine"], ["solve", "--bits", 40], ["solve", "--basic"], ["audit"], ["explain"]]
        ranks = [], ["--rcond", 1e-4], ["--rcond", 0.5], ["--svlmax", 1e18], ["--initial-columns", 2]
        followed = set()
        for table, method, rank, more in itertools.product(tables, methods, ranks, [[], ["--scale-columns"]]):
            before = self.run_json(*method, *table, *rank, *more)
            for words in before["advice"] if before else ():
                with self.subTest(words=words):
                    after, said = self.run_json(*words), " ".join(before["warnings"])
                    added, gone = ({word.split("=")[0] for word in one if word not in other}
                                   for one, other in ((words, before["options"]), (before["options"], words)))
                    followed |= added or {"fewer"}
                    self.assertTrue(all(name in said for name in added | gone), said)
                    if "dependent within" in said:
                        self.assertNotIn("dependent within", " ".join(after["warnings"]))
                    else:
                        self.assertEqual(after["rank"], after["data_rank"])
                        self.assertGreaterEqual(np.min(after["digits"]), 15)
        self.assertEqual(followed, {"fewer", "--refine", "--exact", "--columns"})
        self.assertIn("--columns a gives", self.json("solve", *tables[-2])["warnings"][0])

    def test_statistics(self):
        """[R45] an unknown that the answer leaves open has no standard error, and none is printed as NaN"""
        tiny = self.json("solve", *self.table("x,z,y / 2,1e-16,4.1 / 3,-2e-16,5.8 / 5,1e-16,10.3 / 7,3e-16,13.9"), "--standard-errors", "--mb02qd")
        self.assertEqual([value is None for (value,) in tiny["standard_errors"]], [False, True])
        text = self.codls("solve", *self.table("x,y / 1,2 / 2,5", "--intercept"), "--standard-errors")
        self.assertNotIn("nan", text)
        self.assertRegex(text, r"\n  x .* -\n")

    def test_slips(self):
        """[R30] a model without columns draws a warning"""
        self.assertIn("no columns", self.json("solve", *self.table("y / 1 / 2 / 4"))["warnings"][0])

    def test_can_be_repeated(self):
        """[R26] JSON names the version, the options and the hash of each input, and the options give the same again"""
        audit = self.audit(self.table(STAMPS, "--intercept"), [1, 2])
        self.assertEqual(audit["inputs"], [{"file": name, "sha256": hashlib.sha256((self.dir / name).read_bytes()).hexdigest()} for name in "tx"])
        self.assertEqual(f"codls {audit['version']}\n", self.codls("--version"))
        self.assertEqual(self.run_json(*audit["options"]), audit)

    def test_tall_pseudo_inverse(self):
        """[R45] the pseudo-inverse of a tall matrix needs no identity, at any rank and with weights"""
        rng = np.random.default_rng(45)
        a, weights = rng.integers(-9, 9, (20000, 4)).astype(float), rng.uniform(1, 9, 20000)
        a[:, 3], a[7] = a[:, 0] + a[:, 1], [1e4, 0, 0, 1e4]
        np.save(self.dir / "t.npy", np.c_[a, weights])
        for options, root in (["--columns", "1,2,3,4"], np.ones(20000)), (["--weights", 5], np.sqrt(weights)):
            answer = self.json("solve", "t.npy", "--pseudo-inverse", *options)
            inverse = np.linalg.pinv(a * root[:, None], 1e-10) * root
            self.close(answer["x"], inverse)
            for i in 0, 7:
                self.close(answer["residual_norm"][i], np.linalg.norm(root * (a @ inverse[:, i] - (np.arange(20000) == i))))
