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
        self.verdict("ambiguous", [[1e7, 0], [0, 1e-7], [0, 0]], [0.02, 1, 0], [-2e-9, 1e7], reason="x1 has no correct digit")

    def test_cut_by_scale(self):
        """[R25] a cut that only the sizes of rows or columns cause is ambiguous, unless it was asked for"""
        audit = self.verdict("ambiguous", STAMPS, [10, 11, 12], None, reason="The data has rank 2. The default RCOND cuts that to 1")
        self.assertEqual((audit["rank"], audit["exact_rank"]), (1, 2))
        self.assertRegex(" ".join(self.codls("audit", "a", "b", status=3).split()),
                         r"0\.0 correct digits in its worst entry, x\d\. X is the answer at rank 1.*residual norm is 0, against 1\.41.*--refine gives rank 2")
        self.verdict("ambiguous", [[1, 0], [1, 1], [1, 2], [1e16, 3e16]], [1, 3, 2, 5e16], None, reason="differ in size")
        self.verdict("pass", STAMPS, [10, 11, 12], None, "--rcond", 1e-9)
        exact = self.verdict("pass", STAMPS, [10, 11, 12], [-24294747, 1 / 60])
        self.assertEqual((exact["judged_rank"], exact["reference"]), (2, "exact"))
        self.verdict("pass", np.diag([1, 1e-20]), [1, 0], None)
        self.verdict("ambiguous", [[1, 1], [1, 1 + 2 ** -52]], "0\n2e-16\n", [-1, 1], reason="X is the answer at rank 2")
        self.verdict("ambiguous", "0.1 0.3\n0.7 2.1\n0.3 0.9\n", [1, 2, 3], None, "--rcond", 0)

    def test_reasons(self):
        """[R25] a failure says how X is wrong"""
        wide = [[1, 2, 0], [0, 4, 3]], [8, 18], [0, 4, 2 / 3]
        self.verdict("fail", *wide, reason="fits as well as any, but is not of least norm")
        self.verdict("pass", *wide, "--any-solution")
        self.verdict("pass", [[1, 2, 0], [0, 4, 2]], [8, 18], [6e4, 4 - 3e4, 6e4 + 1], "--any-solution")
        self.verdict("ambiguous", *wide[:2], [6e4, 4 - 3e4, 4e4 + 2 / 3], "--any-solution", reason="for so long an X")
        self.verdict("fail", *wide[:2], [0, 4, 0.7], "--any-solution", reason="worse fit")
        self.verdict("fail", np.diag([1, 1e-6]), [1, 1], [1, 1e6], "--rcond", 1e-3, reason="another rank: 2, where RCOND gives 1")
        self.verdict("fail", np.diag([1, 1e-6]), [1, 1], [1, 0], reason="another rank: 1")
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
                     reason=r"free elements this large.*residual norm is [\d.]+, and the least at rank 1 is 0\.598")

    def test_right_answers_pass(self):
        """[R25] the exact solution of a badly scaled problem passes, and so does a good one on columns of unlike size"""
        model = "T,y / 280,1 / 300,3 / 320,2 / 340,5 / 360,4 / 370,7", "--intercept", "--degree", 5
        self.table(model[0], None, *model[1:])
        self.table(model[0], self.codls("solve", "t", "--response", "y", *model[1:], "--exact", "-o", "-"), *model[1:], verdicts=["pass"])
        rng = np.random.default_rng(24)
        for size in 1e11, 1e12, 1e13:
            rows = np.c_[rng.uniform(1, 20, 30) * size, rng.uniform(1, 300, 30) * 1e6, rng.uniform(60, 85, 30)].round(1)
            content = "gdp,population,y / " + " / ".join(",".join(map(repr, row)) for row in rows.tolist())
            if self.table(content, None, "--intercept", verdicts=["pass", "ambiguous"])["verdict"] != "pass":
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
        self.codls("audit", EXAMPLES / "timestamps.csv", "--response", 2, "--intercept", "--html", "p", status=3)
        self.assertRegex((self.dir / "p").read_text(), r"doubt about the rank</t\w><td[^>]*>ambiguous \(decides\)")
        codes = set(re.findall(r'"([a-z]+(?:_[a-z]+)+|right)"', (ROOT / "src/command/audit/verdict.c").read_text()))
        self.assertEqual(codes, set(re.findall(r"(?m)^\| (?:pass|fail|ambiguous|either) \| `(\w+)`", (ROOT / "docs/audit.md").read_text())))

    def test_layout(self):
        """[R25 R31] the verdict comes first, then X beside the reference, then the measures"""
        np.savetxt(self.dir / "x", EXAMPLE_X)
        text = self.codls("audit", EXAMPLE, "--solution", "x", "--html", "p")
        self.assertRegex(text, r"(?s)\AVerdict: pass\. X has 1\d\.\d correct digits.*"
                               r"b2 +x3 +-0\.19727891156462\d+ +-0\.19727891156462585.*against the exact solution.*\n  measure ")
        self.assertRegex((self.dir / "p").read_text(), r'(?s)</h1>\s*<div class="banner pass"><strong>Verdict: pass.*reference.*measure')
        self.close(self.json("audit", EXAMPLE)["reference_x"], EXAMPLE_X)
