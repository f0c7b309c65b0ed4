"""A blurred and noisy signal, recovered in three ways. Prints the table of lesson 11."""

import math
import random
from typing import NamedTuple

from product import column, run

SIZE = 24
NOISE = 1e-3
SIGNAL = [round(math.exp(-((j - 8) / 3) ** 2) + 0.5 * math.exp(-((j - 17) / 2.5) ** 2), 6) for j in range(SIZE)]
BLUR = [[round(math.exp(-((i - j) / 3) ** 2) / 5.3, 12) for j in range(SIZE)] for i in range(SIZE)]
# Evenly spread, with the standard deviation NOISE.
_random = random.Random(1)
ROWS = [[*row, round(math.fsum(a * x for a, x in zip(row, SIGNAL)) + NOISE * math.sqrt(12) * (_random.random() - 0.5), 9)] for row in BLUR]


class Recovered(NamedTuple):
    rank: int
    residual: float
    by_qr: list[float]
    by_svd: list[float]
    by_ridge: list[float]


def recover(rcond: float) -> Recovered:
    """With a given RCOND, the audit's reference is the truncated SVD. Ridge is least squares with more rows."""
    audit = run("audit", ROWS, "--rcond", repr(rcond))
    penalty = [[rcond * audit["singular_values"][0] * (i == j) for j in range(SIZE + 1)] for i in range(SIZE)]
    return Recovered(audit["rank"], audit["residual_norm"][0], column(audit["x"]), column(audit["reference_x"]),
                     column(run("solve", ROWS + penalty, "--mb02qd")["x"]))


def error(x: list[float]) -> float:
    return math.dist(x, SIGNAL) / math.hypot(*SIGNAL)


if __name__ == "__main__":
    print("RCOND  rank  residual   error: QR      SVD    ridge")
    for rcond in 6e-1, 3e-1, 1e-1, 3e-2, 1e-3, 1e-4, 1e-6:
        found = recover(rcond)
        print(f"{rcond:5.0e}  {found.rank:4}  {found.residual:8.4f}   " + "".join(f"{error(x):9.3f}" for x in found[2:]))
