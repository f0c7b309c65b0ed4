"""How far solve's answer can be trusted: digits, --refine, uniqueness, standard errors and the pseudo-inverse."""

from fractions import Fraction

import numpy as np

import nist
from fractions_reference import true_digits
from harness import EXAMPLE, EXAMPLES, Case

TOTALS = "a,b,total,y / 120000000,310000000,430000000,51 / 250000000,140000000,390000000,48 / 330000000,270000000,600000000,55 / 180000000,220000000,400000000,50"
HEAVY = "x,y,w / 0.3,1.0,1e16 / 0.3,1.2,1e16 / 1,2.1,1 / 2,2.9,1 / 3,4.2,1"
TRAP = "x,d1,d2,w,y / 1,1,0,1,2 / 2,0,1,2,3 / 4,1,0,0.5,5 / 7,0,1,3,6 / 8,1,0,1,7.5 / 9,0,1,1,7"
METHODS = [], ["--mb02qd"], ["--bits", 100], ["--exact"]


class Refine(Case):
    def table(self, content, *options):
        return "solve", self.file("t", content.replace(" / ", "\n") + "\n"), "--response", "y", *options

    def test_few_digits(self):
        """[R30 R42 R43] MB02QD's few digits are shown and warned of, and the default has them all"""
        for model, right in [((TOTALS, "--intercept"), [37.057093425605537, 4.2675893886966551e-9, 1.6032295271049596e-8, 2.0299884659746253e-8]),
                             ((HEAVY, "--intercept", "--weights", "w"), [0.75895032802249296, 1.1368322399250235])]:
            table = self.table(*model)
            answer = self.json(*table, "--mb02qd")
            self.assertLess(np.min(answer["digits"]), 4)
            self.assertRegex("".join(answer["warnings"]), r"correct digits?\. Leaving out --mb02qd gives the right answer\.$")
            refined = self.json(*table)
            np.testing.assert_allclose(np.ravel(refined["x"]), right, rtol=1e-14)
            self.assertEqual(refined["warnings"], [])
            self.assertRegex(self.codls(*table), r"y +digits\n +intercept +[\d.]+ +1[4-6]\.\d\n")

    def test_exact_weights(self):
        """[R42] refinement takes the weights as they are, and not their rounded roots"""
        line = self.json(*self.table("t,y,w / 1000000,1,2 / 1000001,3,3 / 1000002,2,5", "--intercept", "--weights", "w", "--refine"))
        self.assertEqual(line["x"], [[-16999894 / 61], [17 / 61]])
        rng = np.random.default_rng(42)
        for trial in range(24):
            m, dropped = (3, 9, 40)[trial % 3], (0, 1, 10, 0)[trial % 4]
            a = rng.integers(-9, 9, (m, 4)) + 10 ** 5
            a = np.c_[a, a @ rng.integers(-2, 3, (4, dropped))]
            np.save(self.dir / "t.npy", np.c_[rng.normal(size=m), rng.uniform(1, 9, m) * 10.0 ** rng.integers(-3, 4, m), a])
            model = "solve", "t.npy", "--response", 1, "--weights", 2, *["--scale-columns"] * (trial % 5 == 0)
            self.assertGreaterEqual(np.min(self.json(*model, "--refine")["digits"]), 15, trial)
        basic = self.table("t,u,y,w / 1000000,1,1,2 / 1000001,1,3,3 / 1000002,1,2,5", "--intercept", "--weights", "w", "--refine", "--basic")
        self.assertEqual(self.json(*basic)["x"], [[-16999894 / 61], [17 / 61], [0]])

    def test_digits_are_honest(self):
        """[R43] the digits shown are the true ones, rounded down, for small tables and large"""
        rng = np.random.default_rng(43)
        for trial in range(40):
            m, n = (20000, 9) if trial % 8 == 0 else (12, int(rng.integers(2, 7)))
            a = rng.normal(size=(m, n)) @ np.diag(np.logspace(0, -rng.integers(0, 11), n)) @ rng.normal(size=(n, n))
            np.save(self.dir / "t.npy", np.c_[a * 10.0 ** rng.integers(0, 3, n), a.sum(axis=1) + rng.normal(size=m) * (trial % 3)])
            exact = self.json("solve", "t.npy", "--response", n + 1, "--exact")["x_fractions"]
            is_in_reach = np.linalg.cond(a) <= 1e10  # of all 16 digits, for the checker
            for options in [], ["--mb02qd"]:
                answer = self.json("solve", "t.npy", "--response", n + 1, *options)
                for (x,), (digits,), (right,) in zip(answer["x"], answer["digits"], exact):
                    missed = true_digits(x, Fraction(right)) - digits
                    self.assertTrue(-0.05 <= missed < (0.15 if is_in_reach else 1), trial)  # 15.95 is shown as 16
                self.assertTrue(answer["digits_source"] == "proved" or answer["rank"] < n or not is_in_reach, trial)

    def test_digits_are_skipped(self):
        """[R43] digits that would cost much more than the solve are skipped, with a word"""
        np.save(self.dir / "a.npy", np.random.default_rng(1).normal(size=(400, 300)))
        self.assertIsNone(self.json("solve", "a.npy", "--pseudo-inverse", "--mb02qd")["digits"])
        self.assertIn("not measured: that would take much longer", self.codls("solve", "a.npy", "--pseudo-inverse", "--mb02qd")[-3000:])

    def test_no_convergence(self):
        """[R42 R59] where a threshold keeps columns that are dependent, --refine gives the exact solution"""
        for options in [], ["--weights", "w"]:
            table = self.table("a,b,c,y,w / 1,2,3,1,2 / 4,5,9,2,3 / 7,8,15,4,5 / 2,5,7,1,7", "--columns", "a,b,c", *options)
            self.close(self.json(*table, "--refine", "--rcond", 0)["x"], self.json(*table, "--exact")["x"])

    def test_not_unique(self):
        """[R44] the report says when X is not unique, and which unknowns are open"""
        for options in METHODS:
            wide = self.json(*self.table("A,B,C,D,y / -1,1,0,0,1.234 / 0,0,-1,1,-0.512", *options))
            self.assertIn("X is not unique: the data does not determine A, B, C and D.", wide["not_unique"])
            for content, names in ("a,b,c,y / 1,1,0,1 / 1,1,1,3", "a and b. It does determine c."), ("a,b,c,y / 1,2,0,1 / 2,4,1,3 / 3,6,5,1", "a and b. It does determine c."):
                self.assertIn(names, " ".join(self.codls(*self.table(content, *options)).split()))
        a = np.random.default_rng(1).normal(size=(6000, 9))
        np.save(self.dir / "t.npy", np.c_[a[:, :3].sum(axis=1), a])
        self.assertIn("determine x1, x2, x3 and x4. It does determine x5", self.json("solve", "t.npy", "--response", 10)["not_unique"])
        self.assertNotIn("not_unique", self.json(*self.table("a,y / 1,2")))

    def test_float32(self):
        """[R30] columns that are dependent within the precision of a float32 file draw a warning, and --columns that work"""
        a, c = np.float32([.1, .7, .3, .9, .6]), np.float32([.8, .2, .4, .3, .7])
        np.save(self.dir / "t.npy", np.c_[a, c, a + c, np.float32([1, 2, 3, 4, 5])])
        warning, = self.json("solve", "t.npy", "--response", 4)["warnings"]
        self.assertRegex(warning, "dependent within the precision of the file, which is that of float32: x3 = x1 \\+ x2")
        answer = self.json("solve", "t.npy", "--response", 4, "--columns", warning.split("--columns ")[1].split()[0])
        self.assertAlmostEqual(answer["residual_norm"][0] ** 2, np.linalg.lstsq(np.c_[a, c], np.arange(1, 6), rcond=None)[1][0], 5)
        self.assertEqual(answer["warnings"], [])

    def test_basic(self):
        """[R38] the basic solution keeps the intercept, and with --exact the first independent columns"""
        prime = 576460752303423619
        for content in f"a,b,y / {prime},1,1", f"a,b,y / {prime},1,1 / {2 * prime},2,2":
            self.assertEqual(self.json(*self.table(content, "--exact", "--basic"))["x_fractions"], [[f"1/{prime}"], ["0"]])
        for options in METHODS:
            answer = self.json(*self.table("d1,d2,y / 5,0,1 / 5,0,2 / 0,5,3 / 0,5,5", "--intercept", "--basic", *options))
            self.assertEqual((answer["x"][0] != [0], answer["x"].count([0])), (True, 1))
            self.close(answer["residual_norm"], [2.5 ** 0.5])

    def test_zero_has_no_sign(self):
        """[R26] a zero entry is printed as 0"""
        for options in METHODS:
            self.assertNotIn("-0", self.codls(*self.table("a,b,y / -1,0,0 / 0,-2,0", *options, "-o", "-")))

    def test_standard_errors(self):
        """[R45] standard errors and the pseudo-inverse are NumPy's, at any rank, with weights and in every precision"""
        table = np.array([row.split(",") for row in TRAP.split(" / ")[1:]], dtype=float)
        for columns, weighted in ("x,d1", False), ("x,d1,d2", True):
            root = np.sqrt(table[:, 3:4]) if weighted else np.ones((6, 1))
            a, b = np.c_[np.ones(6), table[:, :columns.count(",") + 1]] * root, table[:, 4:] * root
            inverse = np.linalg.pinv(a, 1e-10)
            sd = np.linalg.norm(b - a @ inverse @ b) / 3 ** 0.5
            model = "--intercept", "--columns", columns, *["--weights", "w"] * weighted
            for options in *METHODS, *[["--scale-columns"], ["--scale-columns", "--exact"]] * (not weighted):
                answer = self.json(*self.table(TRAP, *model, *options), "--standard-errors")
                self.close(answer["residual_sd"], [sd])
                determined = np.isclose(np.diag(inverse @ a), 1)
                self.assertEqual([value is not None for (value,) in answer["standard_errors"]], list(determined))
                self.close(np.array(answer["standard_errors"], float)[determined], sd * np.linalg.norm(inverse, axis=1, keepdims=True)[determined])
                self.close(self.json("solve", "t", "--pseudo-inverse", *model, *options)["x"], inverse * root.T)
        for options in METHODS:
            answer = self.json(*self.table(TRAP, *model, *options), "--standard-errors", "--basic")
            kept = np.ravel(answer["x"]) != 0
            self.assertEqual([value is not None for (value,) in answer["standard_errors"]], list(kept))
            self.close(np.array(answer["standard_errors"], float)[kept], sd * np.linalg.norm(np.linalg.pinv(a[:, kept]), axis=1, keepdims=True))
            self.assertEqual(self.json(*self.table("a,y / 2,1", *options), "--standard-errors")["standard_errors"], [[None]])
            self.assertIn("there are no standard errors", self.stderr)
        self.assertRegex(self.codls("solve", EXAMPLE, "--standard-errors"), r"(?s)digits +standard error.*residual SD")
        self.refused("takes A alone", "solve", EXAMPLES / "plane.csv", "--pseudo-inverse", "--response", 1)
        self.refused("give one", "solve", EXAMPLE, "--refine", "--exact")

    def test_certified_errors(self):
        """[R32 R45] exact standard errors and residual standard deviations are NIST's certified ones"""
        for name in nist.MODELS:
            self.assertGreaterEqual(min(nist.spread(name, "--exact")), 14, name)
