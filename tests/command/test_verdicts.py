"""codls audit on answers that are wrong in ways that normwise limits miss."""

import numpy as np

from harness import EXAMPLE, EXAMPLE_X, Case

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
        """[R25] a stable X with no correct digit is ambiguous, and 0 up to rounding passes where X is 0"""
        self.assertEqual(self.verdict("ambiguous", [1, 0], [1e-20, 1], [-1e-17], reason="no correct digit")["correct_digits"], 0)
        self.verdict("pass", [1, 0], [0, 1], [-1e-17])
        self.verdict("fail", [1, 0], [0, 1], [-1e-9])
        self.verdict("ambiguous", [[1e7, 0], [0, 1e-7], [0, 0]], [0.02, 1, 0], [-2e-9, 1e7], reason="too few correct digits")

    def test_cut_by_scale(self):
        """[R25] a cut that only the sizes of rows or columns cause is ambiguous, unless it was asked for"""
        audit = self.verdict("ambiguous", STAMPS, [10, 11, 12], None, reason="rank 2, where the residual is 0 and not 1.41")
        self.assertEqual((audit["rank"], audit["exact_rank"]), (1, 2))
        self.assertIn("digits at rank 1, and 0.0 of the exact solution", self.codls("audit", "a", "b", status=3))
        self.verdict("ambiguous", [[1, 0], [1, 1], [1, 2], [1e16, 3e16]], [1, 3, 2, 5e16], None, reason="differ in size")
        self.verdict("pass", STAMPS, [10, 11, 12], None, "--rcond", 1e-9)
        exact = self.verdict("pass", STAMPS, [10, 11, 12], [-24294747, 1 / 60])
        self.assertEqual((exact["judged_rank"], exact["reference"]), (2, "exact"))
        self.verdict("pass", np.diag([1, 1e-20]), [1, 0], None)
        self.verdict("ambiguous", [[1, 1], [1, 1 + 2 ** -52]], "0\n2e-16\n", [-1, 1], reason="X is right at rank 2")
        self.verdict("ambiguous", "0.1 0.3\n0.7 2.1\n0.3 0.9\n", [1, 2, 3], None, "--rcond", 0)

    def test_reasons(self):
        """[R25] a failure says how X is wrong"""
        wide = [[1, 2, 0], [0, 4, 3]], [8, 18], [0, 4, 2 / 3]
        self.verdict("fail", *wide, reason="fits as well as any, but is not of least norm")
        self.verdict("pass", *wide, "--any-solution")
        self.verdict("pass", *wide[:2], [6e4, 4 - 3e4, 4e4 + 2 / 3], "--any-solution")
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

    def test_layout(self):
        """[R25 R31] the verdict comes first, then X beside the reference, then the measures"""
        np.savetxt(self.dir / "x", EXAMPLE_X)
        text = self.codls("audit", EXAMPLE, "--solution", "x", "--html", "p")
        self.assertRegex(text, r"(?s)\AVerdict: pass\. X has 1\d\.\d correct digits.*reference is exact.*"
                               r"b2 +x3 +-0\.19727891156462\d+ +-0\.19727891156462585.*\n  measure ")
        self.assertRegex((self.dir / "p").read_text(), r'(?s)</h1>\s*<div class="banner pass"><strong>Verdict: pass.*reference.*measure')
        self.close(self.json("audit", EXAMPLE)["reference_x"], EXAMPLE_X)
