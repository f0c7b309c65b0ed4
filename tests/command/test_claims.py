"""Each sentence of a verdict, set against fractions."""

import collections
import json
import random
import re
import subprocess
from fractions import Fraction

import numpy as np

import families
from fractions_reference import reduced, residual, shortest
from harness import CODLS, Case

# What "as well as" may leave: six digits of the least, or where that is 0, 16 roundings of b.
SAME, ROUNDINGS = 1e-6, 2.0**-49


def basic(case):
    """The solution that is 0 for each column that depends on those before it."""
    n = len(case.a[0])
    kept = [next(j for j, value in enumerate(row) if value) for row in reduced(case.a, n)]
    x = np.zeros(n)
    x[kept] = shortest([[row[j] for j in kept] for row in case.a], case.y, case.weights or 1)[0]
    return x


def answers(case, right, rng):
    root = np.sqrt(np.array(case.weights or [1], float))[:, None]
    a, b, x = np.array(case.a, float) * root, np.array(case.y, float) * root[:, 0], np.array(right, float)
    damaged = x.copy()
    damaged[np.argmax(abs(x) * np.linalg.norm(a, axis=0))] *= rng.choice([-1, 0.9, 1.02, 1e3])
    found = {
        "right": x,
        "cut": np.linalg.lstsq(a, b, rcond=1e-7)[0],
        "numpy": np.linalg.lstsq(a, b, rcond=None)[0],
        "basic": basic(case),
        "damaged": damaged,
    }
    if all(1e-37 < abs(value) < 1e37 for value in x if value):
        found["float32"] = np.float32(x)
    return found


class Claims(Case):
    def audit(self, *words):
        return json.loads(
            subprocess.run([CODLS, *map(str, words), "--json"], cwd=self.dir, capture_output=True, check=False).stdout
        )

    def check_residuals(self, reason, found, least, b_norm):
        if "fits as well" in reason:
            self.assertLessEqual(found, least * (1 + SAME) if least else ROUNDINGS * b_norm)
        if "worse fit" in reason:
            self.assertGreater(found, least)
        said = re.search(r"The residual norm is (\S+), and the least is (\S+)\.$", reason)
        if said:
            self.assertLessEqual(float(said[2]), float(said[1]))
            np.testing.assert_allclose(
                [float(said[1]), float(said[2])], [found, least], rtol=0.006, atol=1e-60 * b_norm
            )
        self.assertEqual(bool(said), "residual norm" in reason)

    def test_sentences(self):
        """[R25] every claim about right, cut, basic, float32 and damaged answers is true, and advice ends in a pass"""
        seen = collections.Counter()
        for kind, seed in ((kind, seed) for kind in families.KINDS for seed in range(6)):
            case, rng = families.regression(kind, seed), random.Random(seed)
            weights = case.weights or 1
            right, rank = shortest(case.a, case.y, weights)
            least, b_norm = (residual(case.a, case.y, x, weights) for x in (right, right * 0))
            model = "audit", self.file("t", case.text), *case.options
            for name, x in answers(case, right, rng).items():
                np.save(self.dir / "x.npy", x)
                for options in [], ["--digits", 5]:
                    audit = self.audit(*model, "--solution", "x.npy", *options)
                    verdict, reason = audit["verdict"], audit["reason"]
                    seen[name, verdict] += 1
                    with self.subTest(kind=kind, seed=seed, answer=name, options=options, reason=reason):
                        self.assertEqual(audit["judged_rank"], rank)
                        self.check_residuals(reason, residual(case.a, case.y, x.tolist(), weights), least, b_norm)
                        self.assertIn(
                            verdict, {"right": ["pass"], "damaged": ["fail", "ambiguous"]}.get(name, [verdict])
                        )
                        if "not of least norm" in reason:
                            self.assertGreater(sum(Fraction(value) ** 2 for value in x.tolist()), right.dot(right))
                        for option in re.findall(r"--[a-z-]+", reason):
                            seen[option] += 1
                            self.assertEqual(
                                self.audit(*model, "--solution", "x.npy", *options, option)["verdict"], "pass"
                            )
            for words in self.audit(*model)["advice"]:
                seen["advice"] += 1
                self.assertEqual(self.audit(*words)["verdict"], "pass", (kind, seed, words))
        for wanted in (
            ("cut", "fail"),
            ("basic", "fail"),
            ("float32", "pass"),
            ("float32", "fail"),
            "--any-solution",
            "advice",
        ):
            self.assertGreater(seen[wanted], 3, wanted)
