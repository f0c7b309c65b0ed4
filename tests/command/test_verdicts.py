"""codls audit on answers that are wrong in ways that normwise limits miss."""

import json
import re
import subprocess

import numpy as np

from harness import CODLS, EXAMPLE, EXAMPLE_X, EXAMPLES, ROOT, Case

STATUS = {"pass": 0, "fail": 1, "ambiguous": 3}
STAMPS = [[1, 1457685420], [1, 1457685480], [1, 1457685540]]


def stamps(count, step):
    return [[1, 1700000000 + step * i] for i in range(count)]


class Verdicts(Case):
    def files(self, a, b, x):
        for name, matrix in ("a", a), ("b", b), ("x", x):
            if isinstance(matrix, str):
                self.file(name, matrix)
            elif matrix is not None:
                rows = np.array(matrix, dtype=float).reshape(len(matrix), -1).tolist()
                self.file(name, "".join(" ".join(map(repr, row)) + "\n" for row in rows))
        return ["a", "b"] + ["--solution", "x"] * (x is not None)

    def verdict(self, verdict, a, b, x, *options, reason="."):
        audit = self.json("audit", *self.files(a, b, x), *options, status=STATUS[verdict])
        self.assertEqual(audit["verdict"], verdict)
        self.assertRegex(audit["reason"], reason)
        return audit

    def test_worse_fit(self):
        """[R25] a worse fit fails, with both residuals, however large X or its columns are"""
        self.verdict("fail", stamps(4, 86400), [20, 21, 22, 23], [-1700129600000000, 1000000], reason=r"worse fit.*1\.93e\+11.* is 0\.")
        self.verdict("fail", stamps(24, 14400), [20 + i / 8 for i in range(24)], [1700187.0375, -0.001], reason="worse fit")
        self.verdict("fail", stamps(100, 3600), [20 + i / 100 for i in range(100)], [0, 0], reason="worse fit")
        for size in 1e5, 1e7, 3e7, 1e9:
            self.verdict("fail", [[size, 0], [0, 1 / size], [0, 0]], [1, 1, 0], [-1 / size, size], reason="worse fit")
        for entry in 1e20, 1e6, 1e3:
            self.verdict("fail", np.diag([1, 0.0041] + [0.00024] * 73), [1, 1] + [0] * 73, [0] * 74 + [entry], "--rcond", 1e-3)

    def test_limits_are_fixed(self):
        """[R25] no limit grows with X, or with another right-hand side"""
        hilbert = 1 / (np.arange(10)[:, None] + np.arange(10) + 1)
        x = np.zeros((10, 2))
        x[0, 1] = 5e-324
        alone = self.verdict("fail", hilbert, hilbert.sum(axis=1), x[:, 0])
        beside = self.verdict("fail", hilbert, np.c_[hilbert.sum(axis=1), np.zeros(10)], x)
        huge = self.verdict("fail", hilbert, hilbert.sum(axis=1), x[:, 0] + 1e30)
        for key in "fit", "forward_error", "scaled_error", "backward_error":
            self.assertEqual(len({audit["measures"][key]["limit"] for audit in (alone, beside, huge)}), 1)
        self.assertLessEqual(huge["measures"]["null_space"]["limit"], 0.01)

    def test_digits(self):
        """[R25] a stable X with no correct digit is ambiguous, and passes only if rounding the data could do as much"""
        self.assertEqual(self.verdict("ambiguous", [1, 0], [1e-20, 1], [-1e-17], reason="no correct digit")["correct_digits"], 0)
        self.verdict("ambiguous", [1, 0], [0, 1], [-1e-17])
        self.verdict("pass", [1, 1], [-1, 1], [-1e-17])
        self.verdict("pass", [[1, 0], [1, 0], [0, 1]], "-1\n1.0000000000000002\n1\n", [-1e-17, 1], reason="Exempt, since a few roundings .*: x1\\.")
        self.verdict("fail", [1, 0], [0, 1], [-1e-9])
        self.verdict("fail", [[1e7, 0], [0, 1e-7], [0, 0]], [0.02, 1, 0], [-2e-9, 1e7], reason="worse fit")

    def test_cut_by_scale(self):
        """[R25] a cut that only the sizes of rows or columns cause fails, unless it was asked for"""
        audit = self.verdict("fail", STAMPS, [10, 11, 12], None, reason=r"worse fit\. MB02QD cut the rank to 1, where the data has rank 2\..*least is 0\.")
        self.assertEqual((audit["rank"], audit["exact_rank"], audit["judged_rank"]), (1, 2, 2))
        self.assertEqual(self.json(*audit["advice"][0])["verdict"], "pass")
        self.verdict("fail", [[1, 0], [1, 1], [1, 2], [1e16, 3e16]], [1, 3, 2, 5e16], None, reason="cut the rank to 1")
        self.verdict("pass", STAMPS, [10, 11, 12], None, "--rcond", 1e-9)
        exact = self.verdict("pass", STAMPS, [10, 11, 12], [-24294747, 1 / 60])
        self.assertEqual((exact["judged_rank"], exact["reference"]), (2, "exact"))
        self.verdict("pass", np.diag([1, 1e-20]), [1, 0], None)
        self.verdict("fail", "0.1 0.3\n0.7 2.1\n0.3 0.9\n", [1, 2, 3], None, "--rcond", 0)

    def test_exact_above_the_rank(self):
        """[R25] the exact solution does not fail where rounding could lower its rank"""
        np.savetxt(self.dir / "h", np.c_[1 / (np.arange(16)[:, None] + np.arange(16) + 1), np.arange(16) % 3], "%.17g")
        self.codls("solve", "h", "--response", 17, "--exact", "-o", "x")
        for options in [], ["--digits", 10]:
            audit = self.json("audit", "h", "--response", 17, "--solution", "x", *options, status=3)
            self.assertEqual((audit["reason_code"], audit["judged_rank"]), ("above_threshold", audit["data_rank"]))

    def test_heavy_row_and_dropped_column(self):
        """[R25] a heavy row hides no loss of fit, nor does a column that a solver has dropped"""
        heavy = "audit", EXAMPLES / "heavy.csv", "--response", "b", "--solution", self.file("x", "100\n-96\n")
        for options in [], ["--any-solution"]:
            audit = self.json(*heavy, *options, status=1)
            self.assertEqual(audit["reason_code"], "worse_fit")
            self.assertRegex(audit["reason"], r"residual norm is 139, and the least is 0\.707\.$")
        years = np.arange(1871., 1971)
        y = np.round(900 + 100 * np.sin(years / 9) + np.random.default_rng(39).normal(size=100) * 90)
        cubic = np.linalg.lstsq(np.vander((years - 1920) / 50, 4), y, rcond=None)[0]
        x = [*np.poly1d(cubic)(np.poly1d([1 / 50, -1920 / 50])).coeffs[::-1], 0.0]
        content = "t,y / " + " / ".join(f"{t:.0f},{b:.0f}" for t, b in zip(years, y))
        audit = self.table(content, x, "--intercept", "--degree", 4, verdicts=["fail"])
        self.assertRegex(audit["reason"], r"^X is a worse fit\. X is 0 for t\^4")

    def test_flat_line(self):
        """[R25] a flat line through rising data fails, and the cut of the rank is its cause, also under --digits"""
        a = stamps(3, 60)
        flat = np.linalg.lstsq(np.array(a, float), [10, 11, 12], rcond=None)[0]
        for options, code in ([], "worse_fit"), (["--digits", 3], "below_digits"):
            audit = self.verdict("fail", a, [10, 11, 12], flat, *options, reason=r"worse fit\. Its solver cut the rank to 1, .* the least is 0\.$")
            self.assertEqual((audit["reason_code"], audit["judged_rank"]), (code, 2))

    def test_squares_written_out(self):
        """[R25] the exact solution passes where doubles do not hold the rank, and a lower rank's X fails"""
        content = "t,s,y / " + " / ".join(f"{t},{t * t},{k * k}" for k, t in enumerate(range(1700000000, 1700000160, 32)))
        lower = np.ravel(self.json("solve", *Case.table(self, content, "--intercept", "--refine", "--rcond", 1e-14))["x"]).tolist()
        for options in [], ["--digits", 10]:
            self.table(content, [2822265625000000.0, -3320312.5, 1 / 1024], "--intercept", *options, verdicts=["pass"])
            self.assertIn("worse fit", self.table(content, lower, "--intercept", *options, verdicts=["fail"])["reason"])

    def test_float32_by_its_type(self):
        """[R25] an X that comes as float32 is judged in that precision, and fails if its residual is plainly longer"""
        def audit(a, b, x, status):
            np.save(self.dir / "x.npy", np.float32(x))
            return self.json("audit", *self.files(a, b, None), "--solution", "x.npy", status=status)

        self.assertIn("in float32", audit([[1, 0], [1, 1], [1, 3]], [1, 2, 3], [8 / 7, 9 / 14], 0)["reason"])
        audit([[1, 0], [1, 1], [1, 3]], [1, 2, 3], [8 / 7, 9 / 14 + 0.001], 1)
        a, b = np.array(stamps(20, 60), float), np.arange(20) + np.arange(20) % 2 / 50
        right = np.ravel(self.json("solve", *self.files(a, b, None))["x"])
        self.assertGreater(np.linalg.norm(a @ np.float32(right) - b), 2 * np.linalg.norm(a @ right - b))
        self.assertRegex(audit(a, b, right, 1)["reason"], "worse fit.*float32")

    def test_digits_do_little_work(self):
        """[R25] --digits runs neither the twin nor the SVD where the refined solution decides"""
        rng = np.random.default_rng(25)
        a, b = rng.normal(size=(400, 200)), rng.normal(size=400)
        x = np.linalg.lstsq(a, b, rcond=None)[0]
        for verdict, given in ("pass", x), ("fail", x * (1 + 1e-4)):
            audit = self.verdict(verdict, a, b, given, "--digits", 6, reason="asked for")
            self.assertEqual((audit["reference"], audit["singular_values"], audit["twin_rank"]), ("refined", None, None))
        self.assertIn("worse fit", audit["reason"])
        exact = self.json("solve", *self.files(a[:, :70], b, None), "--exact")["x"]
        self.assertEqual(self.verdict("pass", a[:, :70], b, exact, "--digits", 15.9)["digits_source"], "proved")

    def test_reasons(self):
        """[R25] a failure says how X is wrong"""
        wide = [[1, 2, 0], [0, 4, 3]], [8, 18], [0, 4, 2 / 3]
        self.verdict("fail", *wide, reason="fits as well as any, but is not of least norm")
        self.verdict("pass", *wide, "--any-solution")
        self.verdict("pass", [[1, 2, 0], [0, 4, 2]], [8, 18], [6e4, 4 - 3e4, 6e4 + 1], "--any-solution")
        self.verdict("ambiguous", *wide[:2], [6e4, 4 - 3e4, 4e4 + 2 / 3], "--any-solution", reason="for so long an X")
        self.verdict("fail", *wide[:2], [0, 4, 0.7], "--any-solution", reason="worse fit")
        self.verdict("fail", np.diag([1, 1e-6]), [1, 1], [1, 1e6], "--rcond", 1e-3, reason="kept rank 2, where the given threshold sets 1")
        self.verdict("fail", np.diag([1, 1e-6]), [1, 1], [1, 0], reason="worse fit. X is 0 for x2")
        a, b = np.random.default_rng(1).normal(size=(9, 3)) * [1, 10, 100], np.arange(9)
        x = np.linalg.lstsq(a, b, rcond=None)[0]
        for verdict, form in ("fail", ".6g"), ("fail", ".9e"), ("fail", ".7f"), ("pass", ".12g"):
            for options in [[], ["--scale-columns"]][:2 if verdict == "fail" else 1]:
                self.verdict(verdict, a, b, "".join(f"{value:{form}}\n" for value in x), *options, reason=r"written with only \d+ digits")
        self.verdict("fail", np.eye(2) * 3, [1, 2], "0.333333333333\n0.666666666667\n", reason="only 12 digits")
        self.verdict("fail", a, b, "".join(f"{value * 1.001:.6g}\n" for value in x), reason="worse fit")

    def table(self, content, x, *options, verdicts=("fail", "ambiguous")):
        """Audits X, or our answer, for a table in which / ends a line."""
        words = ["audit", self.file("t", content.replace(" / ", "\n") + "\n"), "--response", "y", *options]
        if x is not None:
            words += ["--solution", self.file("x", x if isinstance(x, str) else "".join(f"{value!r}\n" for value in x))]
        audit = json.loads(subprocess.run([CODLS, *map(str, words), "--json"], cwd=self.dir, capture_output=True, check=False).stdout)
        self.assertIn(audit["verdict"], verdicts, audit["reason"])
        self.text = " ".join(self.codls(*words, status=STATUS[audit["verdict"]]).split())
        return audit

    def test_large_parts_hide_nothing(self):
        """[R25] a wrong entry does not pass beside a large offset, a long null vector or a heavy row"""
        audit = self.table("d,y / 60000,10000000.0000 / 60001,10000000.0005 / 60002,10000000.0011 / 60003,10000000.0015 / 60004,10000000.0020",
                           [10000030.00202, -0.0005], "--intercept")
        self.assertEqual(audit["digits"][1], [0])
        self.assertRegex(self.text, r"^Verdict: \w+\. X has 0\.0 correct digits in its worst entry, d\b.*is 0\.00316, .* is 8\.94e-05")
        self.table("a,b,t,y / 1,0,2,1700000002.0 / 0,1,1,1700000001.1 / 1,0,3,1700000002.9 / 0,1,4,1700000004.0 / 1,0,5,1700000005.1",
                   [-1e14, 100001700000006, 100001700000006, -1], "--intercept", "--any-solution")
        self.assertRegex(self.text, r"worst entry, t\b.*is 6\.33, .* is 0\.157")
        self.table("a,c,y,w / 1,0,100,1e26 / 0,1,0.5,1 / 0,1,0.52,1", [100, -0.4], "--weights", "w")
        self.assertIn("worst entry, c", self.text)

    def test_large_free_element(self):
        """[R25] where a free element spoils the fit, the reason gives both residuals and the cause"""
        self.verdict("ambiguous", [[1, 1], [2, 2], [3, 3]], [1, 2, 4], None, "--free", self.file("y", "1e17\n"),
                     reason=r"free elements this large.*residual norm is [\d.]+, and the least is 0\.598")

    def test_right_answers_pass(self):
        """[R25] the exact solution of a badly scaled problem passes, and so does a good one on columns of unlike size"""
        model = "T,y / 280,1 / 300,3 / 320,2 / 340,5 / 360,4 / 370,7", "--intercept", "--degree", 5
        self.table(model[0], None, *model[1:])
        self.table(model[0], self.codls("solve", "t", "--response", "y", *model[1:], "--exact", "-o", "-"), *model[1:], verdicts=["pass"])
        rng = np.random.default_rng(24)
        for size in 1e11, 1e12, 1e13:
            rows = np.c_[rng.uniform(1, 20, 30) * size, rng.uniform(1, 300, 30) * 1e6, rng.uniform(60, 85, 30)].round(1)
            content = "gdp,population,y / " + " / ".join(",".join(map(repr, row)) for row in rows.tolist())
            if self.table(content, None, "--intercept", verdicts=list(STATUS))["verdict"] != "pass":
                self.assertIn("--refine", self.text)
                self.table(content, None, "--intercept", "--refine", verdicts=["pass"])

    def test_solution_files(self):
        """[R25] a solution is read with labels in any order, with R's NA, and as one row"""
        line = "x,y / 1,3 / 2,5 / 4,9"
        for x in (",coef\nx,2\nintercept,1\n", '"","x"\n"x",2\n"(Intercept)",1\n', "x 2.0\nconst 1.0\n", ",0\nx,2\nconst,1\n",
                  "1,2\n", "x,intercept\n2,1\n", "(Intercept) x\n1 2\n"):
            self.assertEqual(self.table(line, x, "--intercept", verdicts=["pass"])["reason_code"], "right")
        self.table(line, ",coef\nx,1\nintercept,2\n", "--intercept", verdicts=["fail"])
        self.refused("the label 'z'", "audit", "t", "--response", "y", "--intercept", "--solution", self.file("x", "x,2\nz,1\n"))
        self.table("x,z,y / 1,2,3 / 2,4,5 / 4,8,9", '"","x"\n"(Intercept)",1\n"x",2\n"z",NA\n', "--intercept", "--any-solution", verdicts=["pass"])

    def test_single_precision(self):
        """[R25] a sound solution in float32 is told that its precision is the reason"""
        rng = np.random.default_rng(3)
        a, b = rng.normal(size=(20, 4)), rng.normal(size=20)
        x = np.linalg.lstsq(np.float32(a), np.float32(b), rcond=None)[0]
        self.assertEqual(self.verdict("fail", a, b, x, reason="precision of float32")["reason_code"], "single_precision")

    def test_deciding_row(self):
        """[R25 R31] the measure that decides is marked, and every reason code is in the manual"""
        self.codls("audit", EXAMPLES / "timestamps.csv", "--response", 2, "--intercept", "--html", "p", status=1)
        self.assertRegex((self.dir / "p").read_text(), r"loss of fit</t\w><td[^>]*>fail \(decides\)")
        sources = "".join((ROOT / f"src/command/audit/{name}.c").read_text() for name in ("verdict", "cause", "rank"))
        codes = set(re.findall(r'"([a-z]+(?:_[a-z]+)+|right)"', sources)) - {"rank_twin", "rank_svd"}
        self.assertEqual(codes, set(re.findall(r"(?m)^\| (?:pass|fail|ambiguous|either) \| `(\w+)`", (ROOT / "docs/audit.md").read_text())))

    def test_layout(self):
        """[R25 R31] the verdict comes first, then X beside the reference, then the measures"""
        np.savetxt(self.dir / "x", EXAMPLE_X)
        text = self.codls("audit", EXAMPLE, "--solution", "x", "--html", "p")
        self.assertRegex(text, r"(?s)\AVerdict: pass\. X has 1\d\.\d correct digits.*"
                               r"b2 +x3 +-0\.19727891156462\d+ +-0\.19727891156462585.*against the exact solution.*\n  measure ")
        page = (self.dir / "p").read_text()
        self.assertRegex(page[:page.index("<svg")], r'(?s)</h1>\s*<div class="banner pass"><strong>Verdict: pass.*>digits<.*>reference<.*>measure<')
        self.assertNotIn("twin", page)
        self.close(self.json("audit", EXAMPLE)["reference_x"], EXAMPLE_X)
