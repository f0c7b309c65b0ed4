"""The four assignments, solved. Usage: solutions.py normal|gram-schmidt|reflectors|pivoting FILE.csv"""

import csv
import math
import sys

Vector = list[float]


def dot(x: Vector, y: Vector) -> float:
    return sum(p * q for p, q in zip(x, y))


def minus(x: Vector, w: float, y: Vector) -> Vector:
    return [p - w * q for p, q in zip(x, y)]


def substitute(columns: list[Vector], c: Vector) -> Vector:
    """Solves the upper triangle that stands in those columns."""
    x = c[:len(columns)]
    for k in reversed(range(len(x))):
        x[k] /= columns[k][k]
        x[:k] = minus(x[:k], x[k], columns[k])
    return x


def normal(a: list[Vector], b: Vector) -> Vector:
    rows = [[dot(left, right) for right in [*a, b]] for left in a]
    for k in range(len(a)):
        rows[k + 1:] = [minus(row, row[k] / rows[k][k], rows[k]) for row in rows[k + 1:]]
    *triangle, c = ([row[j] for row in rows] for j in range(len(a) + 1))
    return substitute(triangle, c)


def gram_schmidt(a: list[Vector], b: Vector) -> Vector:
    columns = [*a, b]
    r: list[Vector] = [[] for _ in columns]
    for k in range(len(a)):
        length = math.sqrt(dot(columns[k], columns[k]))
        q = [entry / length for entry in columns[k]]
        r[k].append(length)
        for j in range(k + 1, len(columns)):
            r[j].append(dot(q, columns[j]))
            columns[j] = minus(columns[j], r[j][k], q)
    return substitute(r[:-1], r[-1])


def reflect(columns: list[Vector], k: int) -> None:
    """Clears column k below its diagonal."""
    v = columns[k][k:]
    v[0] += math.copysign(math.sqrt(dot(v, v)), v[0])
    for column in columns[k:]:
        column[k:] = minus(column[k:], 2 * dot(v, column[k:]) / dot(v, v), v)


def reflectors(a: list[Vector], b: Vector) -> Vector:
    for k in range(len(a)):
        reflect([*a, b], k)
    return substitute(a, b)


def pivoting(a: list[Vector], b: Vector) -> Vector:
    order = list(range(len(a)))
    least = max(len(a), len(b)) * 2.0 ** -52 * max(math.sqrt(dot(column, column)) for column in a)
    rank = 0
    while rank < min(len(a), len(b)):
        length, j = max((math.sqrt(dot(a[j][rank:], a[j][rank:])), j) for j in range(rank, len(a)))
        if length <= least:
            break
        a[rank], a[j], order[rank], order[j] = a[j], a[rank], order[j], order[rank]
        reflect([*a, b], rank)
        rank += 1
    rows, x = [[column[i] for column in [*a, b]] for i in range(rank)], [0.0] * len(a)
    for k in range(rank):
        length = math.sqrt(dot(rows[k][:-1], rows[k][:-1]))
        *q, c = equation = [entry / length for entry in rows[k]]
        rows[k + 1:] = [minus(row, dot(q, row), equation) for row in rows[k + 1:]]
        x = minus(x, -c, q)
    return [x[order.index(j)] for j in range(len(a))]


if __name__ == "__main__":
    solver = {"normal": normal, "gram-schmidt": gram_schmidt, "reflectors": reflectors, "pivoting": pivoting}[sys.argv[1]]
    with open(sys.argv[2]) as file:
        *matrix, side = ([float(cell) for cell in column[1:]] for column in zip(*csv.reader(file)))
    try:
        print("\n".join(map(repr, solver(matrix, side))))
    except (ZeroDivisionError, IndexError):
        sys.exit("the method breaks down: it divides by 0, or runs out of rows")
