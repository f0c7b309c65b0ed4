"""Solves the problem in close.csv from A'A x = A'b, in double precision, and prints x."""

import csv
from pathlib import Path

with Path(__file__).with_name("close.csv").open() as file:
    rows = [[float(field) for field in row] for row in list(csv.reader(file))[1:]]


def dot(j: int, k: int) -> float:
    total = 0.0
    for row in rows:
        total += row[j] * row[k]
    return total


multiplier = dot(1, 0) / dot(0, 0)
x2 = (dot(1, 2) - multiplier * dot(0, 2)) / (dot(1, 1) - multiplier * dot(0, 1))
print((dot(0, 2) - dot(0, 1) * x2) / dot(0, 0))
print(x2)
