"""Verdicts and advice on seeded regressions of the kinds that people really fit."""

import ctypes
import json
import subprocess
from fractions import Fraction

import numpy as np

from fractions_reference import residual
from harness import CODLS, Case

KINDS = "dates", "money", "map", "dummies", "totals", "polynomial"
COUNT = 120


def regression(kind, rng):
    """Returns the columns, the degree and the decimals of each column."""
    m = int(rng.integers(8, 40))
    other = rng.uniform(0, 30, m)
    if kind == "dates":
        start, step = [(1.7e9, 3600), (1.7e12, 6e4), (45000, 1), (20240101, 1), (2460000, 0.25)][rng.integers(5)]
        return [start + step * np.arange(m), other], 1, [2, 1]
    if kind == "money":
        return [rng.lognormal(rng.uniform(12, 28), 1, m), rng.lognormal(16, 1, m), rng.uniform(0, 0.1, m)], 1, [2, 0, 4]
    if kind == "map":
        east, north, span, decimals = [(5e5, 5.4e6, 300, 2), (13.4, 52.5, 0.01, 6)][rng.integers(2)]
        return [east + rng.uniform(0, span, m), north + rng.uniform(0, span, m), other], 1, [decimals, decimals, 1]
    if kind == "dummies":
        return [*np.eye(3)[np.arange(m) % 3].T[:rng.integers(2, 4)], other * 10.0 ** rng.integers(0, 7)], 1, [1] * 4
    if kind == "totals":
        parts = (rng.uniform(1, 9, (2, m)) * 10.0 ** rng.integers(1, 10)).round()
        return [*parts, parts.sum(axis=0), other], 1, [0, 0, 0, 1]
    return [[1990, 273, 0][rng.integers(3)] + np.arange(m)], int(rng.integers(2, 6)), [0]


def dgelsy(a, b):
    m, n = a.shape
    a, x, pivots, work = np.asfortranarray(a).copy("F"), b.copy(), np.zeros(n, np.int32), np.zeros(10000)
    arguments = [m, n, 1, a, m, x, m, pivots, np.array([max(m, n) * 2.0 ** -52]), 0, work, len(work), 0]
    arrays = [np.array([value], np.int32) if isinstance(value, int) else value for value in arguments]
    ctypes.CDLL("liblapack.so.3").dgelsy_(*[ctypes.c_void_p(array.ctypes.data) for array in arrays])
    return x[:n]


def digits(x, fractions):
    """The fewest correct digits of an entry that is not 0."""
    errors = [abs(Fraction(value) / Fraction(right) - 1) for (value,), (right,) in zip(x, fractions) if Fraction(right)]
    return max(0, -np.log10(float(max(errors)) + 1e-16))


class Regressions(Case):
    def problems(self):
        for trial in range(COUNT):
            rng = np.random.default_rng(2400 + trial)
            columns, degree, decimals = regression(KINDS[trial % len(KINDS)], rng)
            y = sum((column - column.mean()) / column.std() * rng.normal() for column in columns) + rng.normal(size=len(columns[0]))
            y = y * 10.0 ** rng.integers(0, 4) + [0, 100, 1e6][rng.integers(3)]
            rows = [",".join(f"{value:.{count}f}" for value, count in zip(row, decimals[:len(columns)] + [3])) for row in zip(*columns, y)]
            self.file("t", "\n".join([",".join("abcd"[:len(columns)]) + ",y", *rows]) + "\n")
            table = np.array([row.split(",") for row in rows], dtype=float)
            a = np.column_stack([np.ones(len(y)), *[column ** power for column in table.T[:-1] for power in range(1, degree + 1)]])
            yield trial, ["t", "--response", "y", "--intercept", *["--degree", str(degree)] * (degree > 1)], a, table[:, -1]

    def written(self, model):
        """A and b of the table, in fractions."""
        table = np.array([list(map(Fraction, line.split(","))) for line in (self.dir / "t").read_text().split()[1:]])
        powers = range(1, int(model[-1]) + 1 if "--degree" in model else 2)
        return np.column_stack([table[:, 0] ** 0, *[column ** power for power in powers for column in table.T[:-1]]]), table[:, -1]

    def audit(self, model, x=None):
        if x is not None:
            model = *model, "--solution", self.file("x", "".join(f"{value!r}\n" for value in np.ravel(x).tolist()))
        return json.loads(subprocess.run([CODLS, "audit", *model, "--json"], cwd=self.dir, capture_output=True, check=False).stdout)

    def test_verdicts(self):
        """[R25] on realistic regressions a stable solver fails only if it fits worse, and the exact and the refined answers pass"""
        passes = {"--exact": 0, "--refine": 0}
        for trial, model, a, b in self.problems():
            answers = {option: self.json("solve", *model, option)["x"] for option in passes}
            right = [Fraction(text) for (text,) in self.json("solve", *model, "--exact")["x_fractions"]]
            answers.update(ours=None, dgelsd=np.linalg.lstsq(a, b, rcond=None)[0], dgelsy=dgelsy(a, b))
            for name, x in answers.items():
                audit = self.audit(model, x)
                with self.subTest(trial=trial, solver=name):
                    if audit["verdict"] == "fail":
                        self.assertTrue(name not in passes and audit["reason_code"] == "worse_fit", audit["reason"])
                        found, least = (residual(*self.written(model), np.ravel(each)) for each in (x if x is not None else audit["x"], right))
                        self.assertGreater(found, least)
                if name in passes:
                    passes[name] += audit["verdict"] == "pass"
        self.assertGreaterEqual(min(passes.values()), 0.98 * COUNT, passes)

    def test_advice(self):
        """[R25 R30] following advice never loses digits, and ends in a pass or in the word that the data does not determine X"""
        followed = 0
        for trial, model, _, _ in self.problems():
            right = self.json("solve", *model, "--exact")["x_fractions"]
            answer = self.json("solve", *model, "--mb02qd")
            for words in answer["advice"][:1]:
                before, answer = digits(answer["x"], right), self.json(*words)
                self.assertGreaterEqual(digits(answer["x"], right), before, (trial, words))
                followed += 1
            said = json.dumps(answer["warnings"])
            audit = self.audit(model, answer["x"])
            with self.subTest(trial=trial):
                self.assertTrue(audit["verdict"] == "pass" or "does not determine X" in said, audit["reason"] + said)
        self.assertGreater(followed, COUNT / 4)
