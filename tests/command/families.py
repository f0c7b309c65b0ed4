"""Seeded regressions of the kinds on which solvers fail, in fractions and as a table."""

import random
from dataclasses import dataclass
from fractions import Fraction

KINDS = "timestamps", "years", "tiny units", "polynomial", "heavy rows", "dummies", "totals"


@dataclass
class Regression:
    columns: list
    y: list
    degree: int = 1
    weights: list = None

    @property
    def a(self):
        return [
            [Fraction(1), *(value**power for power in range(1, self.degree + 1) for value in row)]
            for row in zip(*self.columns)
        ]

    @property
    def options(self):
        return [
            "--response",
            "y",
            "--intercept",
            "--degree",
            str(self.degree),
            *["--weights", "w"] * bool(self.weights),
        ]

    @property
    def text(self):
        names = [*(f"c{j}" for j in range(len(self.columns))), "y", *["w"] * bool(self.weights)]
        rows = zip(*self.columns, self.y, *[self.weights] * bool(self.weights))
        return "\n".join([",".join(names), *(",".join(map(written, row)) for row in rows)]) + "\n"


def written(value):
    """A decimal fraction, exactly."""
    places = next(k for k in range(400) if (value * 10**k).denominator == 1)
    return f"{value * 10 ** places}e-{places}" if places else str(value)


def regression(kind, seed):
    rng = random.Random(f"{kind} {seed}")
    m = rng.choice([6, 9, 14, 40])

    def numbers(size=1, places=3):
        return [Fraction(rng.randint(10**places, 9 * 10**places), 10**places) * size for _ in range(m)]

    y = numbers(Fraction(10) ** rng.randint(-2, 4))
    if kind == "timestamps":
        start, step = rng.choice(
            [
                (200000000, 1),
                (1457685420, 60),
                (1700000000, Fraction(1, 10)),
                (1700000000000, 250),
                (17 * 10**17, 1000),
            ]
        )
        return Regression([[Fraction(start + step * i) for i in range(m)]], y, rng.randint(1, 3))
    if kind == "years":
        return Regression([[Fraction(rng.choice([1871, 1990]) + i) for i in range(m)]], y, rng.randint(2, 5))
    if kind == "tiny units":
        return Regression(
            [numbers(Fraction(10) ** rng.choice([-16, -30, -100])), numbers(10 ** rng.choice([0, 12]))], y
        )
    if kind == "polynomial":
        step = rng.choice([2000, Fraction(1, 100), Fraction(7, 10)])
        return Regression([[Fraction(step * i) for i in range(m)]], y, rng.randint(3, min(m - 1, 12)))
    if kind == "heavy rows":
        weights = numbers()
        for _ in range(rng.randint(1, 3)):
            weights[rng.randrange(m)] = Fraction(10) ** rng.choice([16, 24, 32, 60])
        return Regression([numbers(), numbers()], y, weights=weights)
    if kind == "dummies":
        beside = (
            [Fraction(rng.choice([1990, 1700000000]) + i * i) for i in range(m)]
            if rng.random() < 0.5
            else numbers(10 ** rng.randint(0, 9))
        )
        return Regression([*([Fraction(i % 3 == level) for i in range(m)] for level in range(3)), beside], y)
    u, v = (numbers(10 ** rng.choice([0, 9, 12])) for _ in range(2))
    u, v = ([Fraction(round(value)) for value in part] for part in (u, v)) if max(u + v) > 10 else (u, v)
    return Regression([u, v, [p + q for p, q in zip(u, v)], numbers(Fraction(1, 100))], y)
