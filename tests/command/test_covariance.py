"""--covariance, --absolute-weights, and several responses."""

from fractions import Fraction

import nist
import numpy as np
import statsmodels.api as sm

from fractions_reference import shortest
from harness import EXAMPLES, Case

METHODS = [], ["--refine"], ["--exact"], ["--bits", 100], ["--scale-columns"], ["--basic"]


class Covariance(Case):
    def setUp(self):
        super().setUp()
        random = np.random.default_rng(33)
        self.rows = np.c_[random.normal(size=(20, 4)) * [1, 1000, 1, 5], random.uniform(0.1, 9, 20)].round(3)
        self.table = self.file("t.csv", "u,v,y,z,w\n" + "".join(",".join(map(str, row)) + "\n" for row in self.rows))

    def agrees(self, found, expected, tolerance):
        """Each entry is measured against the product of its two standard errors."""
        errors = np.sqrt(np.diag(expected))
        self.assertLess(np.abs((np.array(found) - expected) / np.outer(errors, errors)).max(), tolerance)

    def test_statsmodels(self):
        """[R58] the covariance is that of statsmodels, by every method, for each response, and with either kind of weights"""
        a, weights = sm.add_constant(self.rows[:, :2]), self.rows[:, 4]
        for options, w, fixed in ([], 1, False), (["--weights", "w"], weights, False), (["--weights", "w", "--absolute-weights"], weights, True):
            for method in METHODS:
                answer = self.json("solve", self.table, "--columns", "u,v", "--response", "y,z", "--intercept", "--covariance", *options, *method)
                for side, found in enumerate(answer["covariance"]):
                    fit = sm.WLS(self.rows[:, 2 + side], a, w).fit(method="qr", cov_type="fixed scale" if fixed else "nonrobust")
                    # The scaled columns have a condition below 4, and each solver errs by at most M N roundings.
                    self.agrees(found, fit.cov_params(), 2 * 4**2 * 60 * 2.0**-53)
                    self.close([row[side] for row in answer["standard_errors"]], fit.bse)
                    self.assertEqual(found, np.transpose(found).tolist())
                self.assertEqual(side, 1)

    def test_longley(self):
        """[R58] on Longley the covariance agrees with fractions"""
        table = np.array([list(map(Fraction, line.split())) for line in nist.path("Longley").read_text().splitlines()[60:] if line.strip()])
        a, b = np.c_[[Fraction(1)] * 16, table[:, 1:]], table[:, 0]
        residual = b - a.dot(shortest(a, b)[0])
        right = np.array([shortest(a.T.dot(a), unit)[0] * residual.dot(residual) / 9 for unit in np.eye(7, dtype=int).astype(object)], float)
        # The scaled columns have a condition of 4.3e4, which a stable method pays for once.
        for method, tolerance in ([], 16 * 7 * 4.3e4 * 2.0**-53), (["--exact"], 2.0**-51), (["--bits", "256"], 2.0**-51):
            self.agrees(nist.solve("Longley", "--covariance", *method)["covariance"][0], right, tolerance)

    def test_open_unknowns(self):
        """[R58] an unknown that the answer leaves open has no covariance, and nor has a fit with nothing left over"""
        for method in METHODS[:5]:
            answer = self.json("solve", EXAMPLES / "dependent.csv", "--response", "b", "--covariance", *method)
            (found,), error = answer["covariance"], answer["standard_errors"][3][0]
            self.assertEqual([found[:3], found[3][:3]], [[[None] * 4] * 3, [None] * 3])
            self.close(found[3][3], error**2)
        basic = self.json("solve", EXAMPLES / "dependent.csv", "--response", "b", "--covariance", "--basic")["covariance"][0]
        self.assertEqual(sum(value is not None for row in basic for value in row), 9)
        line = "solve", self.file("line.csv", "x,y,w\n1,2,4\n2,5,4\n"), "--response", "y", "--intercept", "--weights", "w", "--covariance"
        self.assertEqual(self.json(*line)["covariance"], [[[None, None], [None, None]]])
        absolute = self.json(*line, "--absolute-weights", "--exact")
        self.assertEqual((absolute["covariance"], absolute["warnings"]), ([[[1.25, -0.75], [-0.75, 0.5]]], []))
        self.assertRegex(self.codls(*line, "--absolute-weights"), r"covariance +intercept +x\n +intercept +1\.25000 +-0\.750000\n")

    def test_responses(self):
        """[R40] --response takes a list, unless one column has that very name"""
        both = self.json("solve", self.table, "--response", "z,3", "--weights", "w")
        self.assertEqual((both["names"], both["response_names"]), (["u", "v"], ["z", "y"]))
        alone = self.json("solve", self.table, "--response", "y", "--columns", "u,v", "--weights", "w")
        self.close([row[1:] for row in both["x"]], alone["x"])
        odd = self.file("odd.csv", 'a,b,"a,b"\n1,0,2\n0,1,3\n1,1,6\n')
        self.assertEqual(self.json("solve", odd, "--response", "a,b")["response_names"], ["a,b"])
        self.refused("which is the response", "solve", self.table, "--response", "y,z", "--columns", "u,z")
        self.refused("both the response and the weights", "solve", self.table, "--response", "y,w", "--weights", "w")
        self.refused("nothing", "solve", self.table, "--response", "y,nothing")

    def test_refusals(self):
        """[R58] the options of the covariance go with solve, and absolute weights need weights"""
        self.refused("--covariance", "audit", self.table, "--response", "y", "--covariance")
        self.refused("needs --weights", "solve", self.table, "--response", "y", "--absolute-weights")
        wide = self.file("wide.mtx", "%%MatrixMarket matrix coordinate real general\n1 20000 1\n1 1 1\n")
        self.refused("20000", "solve", wide, self.file("b.csv", "1\n"), "--covariance")
