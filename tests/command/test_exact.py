"""The data as written: solve --exact, and what solve says of its rank."""

import itertools
import subprocess
from fractions import Fraction

import numpy as np

from harness import CODLS, EXAMPLE, EXAMPLES, Case

LINE = "t,y\n1457685420,10\n1457685480,11\n1457685540,12\n"
PARABOLA = "t,y\n1700000000,0\n1700000060,1\n1700000120,0\n"
MARKET = "%%MatrixMarket matrix coordinate real general\n"


def heavy(weight):
    return ["1,0,1", "1,1,3", "1,2,2", f"1{weight},3{weight},5{weight}"]


class Exact(Case):
    def table(self, content, *options):
        return "solve", self.file("t.csv", content), "--response", "y", *options

    def exact(self, *arguments):
        answer = self.json(*arguments, "--exact")
        x = [[Fraction(entry) for entry in row] for row in answer["x_fractions"]]
        self.assertEqual(answer["x"], [[float(entry) for entry in row] for row in x])
        self.assertEqual(answer["rank"], answer["exact_rank"])
        return [row[0] for row in x]

    def test_fractions(self):
        """[R36] --exact gives the minimum-norm solution at any shape and rank, as fractions"""
        self.assertRegex(self.codls("solve", EXAMPLE, "--exact"), r"  x3 +-4/49 +-29/147\n(.*\n)+rank 2\n")
        self.assertEqual(self.exact(*self.table("a,b,c,d,y\n0.1,0.2,0.3,4e-1,0.1\n")), [Fraction(k, 30) for k in (1, 2, 3, 4)])
        dependent = self.table("a,b,c,y\n1,2,3,1\n2,4,6,2\n1,1,1,3\n3,5,7,4\n")
        self.assertEqual(self.exact(*dependent), [Fraction(65, 21), Fraction(37, 42), Fraction(-4, 3)])
        self.close(np.square(self.json(*dependent, "--exact")["residual_norm"]), [5 / 14])
        self.close(self.json(*dependent, "--exact", "--scale-columns")["x"], self.json(*dependent, "--scale-columns")["x"])
        self.assertEqual(self.exact(*self.table("a,y\n0,1\n0e99999,2\n")), [0])
        self.assertRegex(self.codls(*self.table("a,y\n3.0000000000000000000000000000000001,1\n", "--exact")), r"a +0\.3{25}\n")
        self.codls("solve", EXAMPLE, "--exact", "-o", "x.csv")
        self.assertEqual(np.loadtxt(self.dir / "x.csv", delimiter=",")[2].tolist(), [-4 / 49, -29 / 147])
        self.assertLess(abs(Fraction(self.codls(*self.table("a,y\n1e-300,1e300\n", "--exact", "-o", "-"))) - 10 ** 600), 10 ** 530)

    def test_unlucky_prime(self):
        """[R36] a rank that is lower only modulo the first prime is not believed"""
        prime = 2 ** 59 + 131
        self.assertEqual(self.exact(*self.table(f"a,b,y\n1,1,1\n1,{prime + 1},1\n")), [1, 0])
        self.assertEqual(self.exact(*self.table(f"a,y\n{prime},1\n")), [Fraction(1, prime)])
        long = self.json(*self.table(f"a,b,y\n1,{3 ** 70},1\n2,{2 * 3 ** 70},1\n", "--exact"))
        self.assertEqual(long["dependences"], ["b = 2.5031555e+33 a (coefficients rounded)"])

    def test_timestamps(self):
        """[R30 R36] a cut of the data's rank is in the report, with its cost and an option that works"""
        line = self.table(LINE, "--intercept", "--mb02qd")
        self.assertRegex(" ".join(self.codls(*line).split()), "as written has rank 2.*residual norm is 0, against 1.41421.*Leaving out --mb02qd gives rank 2")
        answer = self.json(*line)
        self.assertEqual((answer["rank"], answer["exact_rank"]), (1, 2))
        self.assertIn("as written has rank 2", answer["warnings"][-1])
        self.assertIn("as written has rank 2", self.stderr)
        joined = subprocess.run([CODLS, *line], cwd=self.dir, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        self.assertEqual(joined.stdout.count("as written has rank 2"), 1)
        self.assertIn("as written has rank 2", self.codls("explain", *line[1:], "--html", "-"))
        np.testing.assert_allclose(self.json(*line[:-1])["x"], [[-24294747], [1 / 60]], rtol=1e-15)
        self.assertEqual(self.exact(*line[:-1]), [-24294747, Fraction(1, 60)])

        parabola = self.table(PARABOLA, "--intercept", "--degree", 2)
        for options in ["--mb02qd"], ["--scale-columns"]:
            self.assertEqual(self.json(*parabola, *options)["exact_rank"], 3)
            self.assertIn("as written has rank 3", self.stderr)
            self.assertRegex(self.stderr, f"here. Leaving out {options[0]} gives rank 3")
        self.assertEqual(self.exact(*parabola)[2], Fraction(-1, 3600))

    def test_kahan(self):
        """[R30] the advice on Kahan's matrix gives its whole rank"""
        kahan = "solve", self.file("k", self.call("python3", EXAMPLES / "kahan.py").stdout), "--response", 41
        self.assertEqual(self.json(*self.json(*kahan, "--rcond", 1e-5)["advice"][-1])["rank"], 40)

    def test_heavy_row(self):
        """[R30 R36 R37] a heavy row costs no digits in any order, and a cut that it causes is reported"""
        lost = self.table("\n".join(["c,x,y", *heavy("e16")]))
        self.assertEqual(self.json(*lost, "--mb02qd")["exact_rank"], 2)
        self.assertIn("as written has rank 2", self.stderr)
        self.close([float(entry) for entry in self.exact(*lost)], [13 / 14, 19 / 14])
        for weight in "e1", "e3", "e8", "e13":
            exact = np.array([float(entry) for entry in self.exact(*self.table("\n".join(["c,x,y", *heavy(weight)])))])
            for rows in itertools.islice(itertools.permutations(heavy(weight)), 0, None, 1 if weight == "e8" else 5):
                x = np.ravel(self.json(*self.table("\n".join(["c,x,y", *rows]), "--mb02qd"))["x"])
                self.assertLess(np.abs(x / exact - 1).max(), 1e-14)
        self.close(np.ravel(self.json(*self.table("\n".join(["c,x,y", *heavy("e13")]), "--bits", 53))["x"]), exact)

    def test_dependences(self):
        """[R30] an exact dependence is named, and is no warning"""
        trap = self.table("x,d1,d2,y\n1,1,0,2\n2,0,1,3\n4,1,0,5\n7,0,1,6\n8,1,0,7\n", "--intercept")
        self.assertIn("The dependence is exact: d1 + d2 = intercept.", self.codls(*trap))
        answer = self.json(*self.table("a,b,total,z,h,y\n0.1,0.2,0.3,0,0.05,1\n0.7,0.1,0.8,0,0.35,2\n1,1,2,0,0.5,3\n", "--rcond", 1e-9))
        self.assertEqual((answer["dependences"], answer["warnings"]), (["total = a + b", "z = 0", "h = 1/2 a"], []))
        self.codls(*self.table("a,b,y\n1,1,1\n2,2,2\n", "-o", "-"))
        self.assertIn("b = a", self.stderr)
        self.assertNotIn("exact_rank", self.json(*self.table("a,y\n1,1\n")))
        self.codls(*self.table("a,b,c,y\n0.1,0.3,0,1\n0.7,2.1,0,2\n0.3,0.9,0,3\n", "--rcond", 0))
        self.assertIn("takes rounding errors for data", self.stderr)
        left, right = (np.random.default_rng(k).integers(-9, 9, size) for k, size in enumerate([(90, 65), (65, 80)]))
        np.savetxt(self.dir / "a", left @ right, "%d")
        self.assertRegex(" ".join(self.codls("solve", "a", "a").split()), "x66 is a combination of 65 other columns.*; and 3 more")

    def test_within_digits(self):
        """[R30] columns that are dependent within the digits written draw a warning, and --columns that work"""
        rounded = self.table("c,d,y\n0.333333,2.33333,1\n0.666667,2.66667,3\n0.5,2.5,1\n0.142857,2.14286,2\n", "--intercept")
        for options in [], ["--scale-columns"]:
            warning, = self.json(*rounded, *options)["warnings"]
            self.assertIn("dependent within the digits written", warning)
            answer = self.json(*rounded, *options, "--columns", warning.split("--columns ")[1].split()[0])
            self.assertEqual(answer["rank"], 2)
            self.assertLess(np.abs(answer["x"]).max(), 10)
            self.assertNotIn("within the digits", self.stderr)
        for arguments in (EXAMPLES / "close.csv", "--response", "b"), (EXAMPLES / "quintic.csv", "--response", "y", "--degree", 5):
            self.json("solve", *arguments)
            self.assertNotIn("dependent", self.stderr)

    def test_three_causes(self):
        """[R30] advice tells rounding in the file, and mere units, from a dependence that matters"""
        noise = self.table("a,b,s,y\n0.1,0.2,0.30000000000000004,1\n0.5,0.25,0.75,2\n0.4,0.1,0.5,4\n0.3,0.5,0.8,3\n")
        report = " ".join(self.codls(*noise).split())
        self.assertEqual(("s = a + b within rounding" in report, "--" in report, self.stderr), (True, False, ""))
        self.assertIn("its last rank is noise", self.json(*noise, "--exact")["warnings"][0])
        self.assertEqual(self.json(*self.table("a,b,y\n1.25e-05,0.0793,1\n0.0793,1394.5,0\n"))["warnings"], [])
        rows = "x,y\n2000000,1.4521\n4000000,2.8783\n6000000,4.2792\n8000000,5.6549\n10000000,7.0051\n"
        self.codls(*self.table(rows, "--intercept", "--degree", 2, "--mb02qd"))
        self.assertEqual(self.stderr, "")
        self.codls("explain", self.file("t", "3 1 1\n4 2 1\n"), "--response", 3, "--rcond", 0.07)
        self.assertIn("first refused estimate is 0.366 and the threshold 0.383", self.stderr)

    def test_basic(self):
        """[R38] --basic has zeros past the rank, fits best, and passes with --any-solution"""
        plane = EXAMPLES / "plane.csv", "--response", "b"
        for options in ["--mb02qd"], ["--bits", 100]:
            self.assertEqual(self.json("solve", *plane, "--basic", *options)["x"], [[0], [0], [0], [0.25]])
        self.assertEqual(self.json("solve", *plane, "--basic")["x"], [[1], [0], [0], [0]])
        self.assertEqual(self.exact("solve", *plane, "--basic"), [1, 0, 0, 0])
        answer = self.json("solve", EXAMPLE, "--basic", "-o", "x.csv")
        self.assertEqual(answer["x"][answer["jpvt"][2] - 1], [0, 0])
        self.close(answer["residual_norm"], self.json("solve", EXAMPLE)["residual_norm"])
        self.codls("audit", EXAMPLE, "--solution", "x.csv", "--any-solution")
        self.codls("audit", EXAMPLE, "--solution", "x.csv", status=1)

    def test_sizes(self):
        """[R28 R36] past their sizes, --exact refuses and the check of the rank is skipped with a word"""
        files = self.file("a", f"{MARKET}5000 5000 1\n1 1 1\n"), self.file("b", f"{MARKET}5000 1 0\n")
        self.refused("too large for --exact.*--bits", "solve", *files, "--exact")
        self.refused("too large for --exact", *self.table("t,y\n" + "".join(f"1.{k}{'7' * 900},1\n" for k in range(120)), "--degree", 100, "--exact"))
        self.assertIsNone(self.json("solve", self.file("a", f"{MARKET}800 800 1\n1 1 1\n"), self.file("b", f"{MARKET}800 1 0\n"), "--mb02qd")["exact_rank"])
        self.assertIn("was not checked", self.stderr)
        self.refused("does not go with --bits", "solve", EXAMPLE, "--exact", "--rcond", 0.1)
