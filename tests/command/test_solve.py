"""codls solve: its options, results, warnings and output files."""

import os
import re
import resource
import subprocess
from fractions import Fraction

import numpy as np

from harness import CODLS, EXAMPLE, EXAMPLE_X, EXAMPLES, Case

PLANE = EXAMPLES / "plane.csv", "--response", "b"
MARKET = "%%MatrixMarket matrix coordinate real general\n"


class Solve(Case):
    def test_example(self):
        """[R26] the example, as text and as JSON"""
        self.assertRegex(self.codls("solve", EXAMPLE), r"(?s)\A  X .*rank 2, pivots 3 .*largest 7.8659, smallest kept 2.6698, first dropped (0.0000|[\d.]+e-1[6-9])")
        answer = self.json("solve", "-", input=EXAMPLE.read_text())
        self.assertEqual((answer["rank"], sorted(answer["jpvt"]), self.stderr), (2, [1, 2, 3], ""))
        self.close(answer["x"], EXAMPLE_X)
        self.close(np.square(answer["residual_norm"]), [113 / 147, 58 / 147])

    def test_residuals(self):
        """[R26] residual norms of deficient problems"""
        repeated = "".join(f"1 {i} {i} {int(i in (1, 7))}\n" for i in range(1, 11))
        for table, square in (repeated, 82 / 55), ("1 2 3 1\n2 4 6 2\n1 1 1 3\n3 5 7 4\n", 5 / 14):
            self.close(self.json("solve", "-", "--response", 4, input=table)["residual_norm"], [square ** 0.5])

    def test_empty_shapes(self):
        """[R10 R26] every empty shape, in every command"""
        for m, n, nrhs in np.ndindex(2, 2, 2):
            files = self.file("a", f"{MARKET}{m} {2 * n} 0\n"), self.file("b", f"{MARKET}{m} {nrhs} 0\n")
            for command in ["solve"], ["solve", "--bits", 64], ["audit", "--html", "p"], ["explain", "--html", "p"]:
                answer = self.json(*command, *files)
                self.assertEqual((answer["rank"], answer["x"]), (0, [[0] * nrhs] * 2 * n))
                self.assertIn("rank 0", self.codls(*command, *files))

    def test_model(self):
        """[R26] the intercept comes first, and then the powers"""
        rows = [(s, t, 5 + s - t + 2 * s * s + 3 * t * t) for s in range(-1, 2) for t in range(-1, 2)]
        table = self.file("t.csv", "s,Y,t\n" + "".join(f"{s},{y},{t}\n" for s, t, y in rows))
        for options in [], ["--scale-columns"], ["--bits", 100, "--scale-columns"]:
            answer = self.json("solve", table, "--response", "y", "--intercept", "--degree", 2, *options)
            self.assertEqual(answer["names"], ["intercept", "s", "t", "s^2", "t^2"])
            self.close(answer["x"], [[5], [1], [-1], [2], [3]])

    def test_powers_are_rounded_once(self):
        """[R19 R26] a power is the nearest double, whatever libm's pow does"""
        for t in 1.1, -0.7368421052631579, 123.456789:
            x = self.json("solve", "-", "--response", 2, "--degree", 8, "--initial-columns", 8, "--basic", input=f"{t} 1\n")["x"]
            self.assertEqual(x[7], [1 / float(Fraction(t) ** 8)])

    def test_bits(self):
        """[R23 R26] --bits reads the decimal text, not the nearest double"""
        arguments = "solve", self.file("t", "0.3 0.1\n"), "--response", 2, "--bits", 256
        self.assertLess(abs(Fraction(self.json(*arguments)["x_digits"][0][0]) - Fraction(1, 3)), 2 ** -250)
        self.assertIn("0." + "3" * 74, self.codls(*arguments))

    def test_free_and_initial(self):
        """[R2 R3 R26] --free, --initial-columns, --rcond and --svlmax"""
        for bits in [], ["--bits", 200]:
            for content in "3,-4\n", "3\n-4\n", "3,-4\n9,9\n":
                x = self.json("solve", EXAMPLE, "--free", self.file("y", content), *bits)["x"]
                self.close(np.abs(x - EXAMPLE_X), np.array([[3, 4], [3, 4], [0, 0]]) / 2 ** 0.5)
                self.assertEqual("only 2 of these 4" in self.stderr, "9" in content)
            self.refused("y: the free elements are 1 x 1", "solve", EXAMPLE, "--free", self.file("y", "3\n"), *bits)
            self.assertEqual(self.json("solve", *PLANE, "--initial-columns", "r,2", *bits)["jpvt"][:2], [2, 3])
            self.assertEqual(self.json("solve", EXAMPLE, "--rcond", 0.5, *bits)["rank"], 1)
            self.assertEqual(self.json("solve", EXAMPLE, "--rcond", 0.01, "--svlmax", 500, *bits)["rank"], 1)

    def test_warnings(self):
        """[R30] each warning names its remedy"""
        self.assertEqual(self.json("solve", EXAMPLE, "--rcond", 0.1)["rank"], 2)
        self.assertRegex(self.stderr, "rank decision is close.*RCOND")
        self.codls("solve", "-", "--response", 3, "--mb02qd", input="1 0 1\n0 1e-20 1\n")
        self.assertIn("Leaving out --mb02qd gives rank 2", self.stderr)
        self.codls("solve", EXAMPLE, "--initial-columns", "1,2", "--rcond", 1e-12)
        self.assertRegex(self.stderr, "cut the rank short at column 2.*--initial-columns")

    def test_overflow(self):
        """[R15 R26] a solution that overflows is an error"""
        for options in [], ["--scale-columns"]:
            self.assertEqual(self.codls("solve", "-", "--response", 2, *options, input="1e-300 1e300\n", status=1), "")
            self.assertIn("overflows", self.stderr)

    def test_usage(self):
        """[R26 R28] help, and bad usage"""
        self.assertIn("Examples:", self.codls("solve", "--help"))
        for message, *arguments in [
                ("a command and a problem",), ("not 'slove'", "slove", EXAMPLE), ("a third", "solve", 1, 2, 3),
                ("8 to 8192", "solve", EXAMPLE, "--bits", 10 ** 20), ("1 to 100", "solve", *PLANE, "--degree", 10 ** 9),
                ("0 to 1", "solve", EXAMPLE, "--rcond", "nan"), ("not negative", "solve", EXAMPLE, "--svlmax=-1"),
                ("goes with solve", "audit", EXAMPLE, "--bits", 64), ("goes with audit", "solve", EXAMPLE, "--html", "p"),
                ("cannot be 'x'", "solve", *PLANE, "--delimiter", "x"), ("only one file", "solve", "-", "-"),
                ("no column 'z'.*p, q, r", "solve", PLANE[0], "--response", "z"),
                ("no column '9'", "solve", EXAMPLE, "--initial-columns", "1,9"),
                ("give --response", "solve", PLANE[0]), ("nowhere: No such file", "solve", "nowhere"),
                ("Is a directory", "solve", "."), ("B is 3 x 3, but A", "solve", PLANE[0], EXAMPLES / "close.csv")]:
            self.refused(message, *arguments)

    def test_huge_declarations(self):
        """[R28] a small file that declares a huge problem is refused under a memory cap"""
        # AddressSanitizer reserves more address space than any cap allows.
        capped = "sanitized" not in str(CODLS)
        cap = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_AS, (100 << 20,) * 2)} if capped else {}
        array = MARKET.replace("coordinate", "array")
        cases = [("h:2: .*too large", MARKET + "100000 100000 1\n1 1 1\n", "h"),
                 ("h:2: .*too large", MARKET + "1" + "0" * 30 + " 0 0\n", "h"),
                 ("h:2: .*too short", array + "10000 10000\n1\n", "h"),
                 ("h:2: .*too large", "t\n2000000000 2000000000 1 0 0 L N\n"),
                 ("too large at 8192 bits", MARKET + "2000 2000 0\n", "h", "--bits", 8192)]
        cases += capped * [("out of memory", MARKET + "15000 15000 0\n", "h"),
                           ("out of memory", MARKET + "1000 1000 0\n", "h", "--bits", 8192)]
        for message, content, *arguments in cases:
            self.refused(message, "solve", self.file("h", content), *arguments, **cap)
        self.refused("h:2: .*too large", "audit", self.file("h", MARKET + "40000 1000 0\n"), "--response", 1, **cap)

    def test_exact_without_memory(self):
        """[R28] --exact ends with a message when memory runs out, wherever that is"""
        if "sanitized" in str(CODLS):
            self.skipTest("the sanitizers need more address space than any cap allows")
        rows = np.random.default_rng(1).normal(size=(3000, 6)) * 10.0 ** np.random.default_rng(2).integers(-290, 290, (3000, 6))
        np.savetxt(self.dir / "t", rows)
        statuses = []

        def status(megabytes, *words):
            return subprocess.run([CODLS, *words], cwd=self.dir, capture_output=True, check=False,
                                  preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_AS, (megabytes << 20,) * 2)).returncode

        for megabytes in range(20, 200, 2):
            if status(megabytes, "--version") == 0:  # under a lower cap, the loader or a library fails before main
                statuses.append(status(megabytes, "solve", "t", "--response", "1", "--exact"))
            if 0 in statuses:
                break
        self.assertEqual(set(statuses), {0, 2})

    def test_wide_names(self):
        """[R26] names are aligned by the columns that they take"""
        report = self.codls("solve", "-", "--response", "y", input="温度,e\u0301,abc,y\n1,0,0,1\n0,1,0,1\n0,0,1,1\n", env={**os.environ, "LC_ALL": "C"})
        pads = [len(re.search(f"  {name}( +)1", report)[1]) for name in ("温度", "e\u0301", "abc")]
        self.assertEqual(pads, [pads[2] - 1, pads[2] + 2, pads[2]])

    def test_long_page_is_announced(self):
        """[R31] a page that takes long says so at once, also when standard error is no terminal"""
        np.save(self.dir / "t.npy", np.random.default_rng(1).normal(size=(420, 400)))
        with subprocess.Popen([CODLS, "explain", "t.npy", "--response", "1", "--html", "p"], cwd=self.dir, stderr=subprocess.PIPE, text=True) as run:
            first = run.stderr.readline()
            run.kill()
        self.assertIn("expected to take about", first)
