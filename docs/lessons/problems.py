"""Draws problems like the files of the assignments. Each is a list of the columns of A, and then b."""

from decimal import Decimal
from random import Random
from typing import Callable

Column = list[Decimal]


def numbers(rng: Random, count: int, size: str = "1") -> Column:
    """From 1 to 9.99 times the size, with either sign."""
    return [rng.choice([-1, 1]) * Decimal(rng.randint(100, 999)) / 100 * Decimal(size) for _ in range(count)]


def added(x: Column, y: Column) -> Column:
    return [p + q for p, q in zip(x, y)]


def independent(rng: Random, rows: int, count: int, size: str = "1") -> list[Column]:
    """A large entry on the diagonal keeps the columns far from dependent."""
    columns = [numbers(rng, rows, size) for _ in range(count)]
    for j, column in enumerate(columns):
        column[j] += (10 * count * Decimal(size)).copy_sign(column[j])
    return columns


def with_perfect_fit(rng: Random, a: list[Column]) -> list[Column]:
    x = numbers(rng, len(a))
    return [*a, [sum((entry * factor for entry, factor in zip(row, x)), Decimal(0)) for row in zip(*a)]]


def easy(rng: Random) -> list[Column]:
    return [*independent(rng, 6, 3), numbers(rng, 6)]


def axis(rng: Random) -> list[Column]:
    """One column lies nearly along an axis, and one nearly against the next."""
    a = [numbers(rng, 4, "1e-8") for _ in range(2)]
    a[0][0], a[1][1] = 2 + abs(numbers(rng, 1)[0]), -2 - abs(numbers(rng, 1, "0.1")[0])
    return [*a, numbers(rng, 4)]


def nearly_parallel(rng: Random, rows: int, count: int) -> list[Column]:
    common = numbers(rng, rows)
    return with_perfect_fit(rng, [added(common, column) for column in independent(rng, rows, count, "1e-8")])


def heavy(rng: Random) -> list[Column]:
    light = independent(rng, 2, 2)
    return [[*column, entry] for column, entry in zip([*light, numbers(rng, 2)], numbers(rng, 3, "1e20"))]


def dependent(rng: Random) -> list[Column]:
    p, q, w = independent(rng, 8, 3)
    return [p, q, added(p, q), w, numbers(rng, 8)]


def copies(rng: Random) -> list[Column]:
    long, other = independent(rng, 8, 2)
    return [long, long, [entry / 10 for entry in other], numbers(rng, 8)]


def twice(rng: Random) -> list[Column]:
    p, q, r = independent(rng, 8, 3)
    return [p, q, added(p, q), r, added(r, r), numbers(rng, 8)]


def wide(rng: Random) -> list[Column]:
    a = [*independent(rng, 3, 3), numbers(rng, 3), numbers(rng, 3)]
    return [a[3], a[0], a[4], a[1], a[2], numbers(rng, 3)]


DRAW: dict[str, Callable[[Random], list[Column]]] = {
    "easy": easy, "axis": axis, "close": lambda rng: nearly_parallel(rng, 3, 2),
    "parallel": lambda rng: nearly_parallel(rng, 6, 4), "heavy": heavy, "dependent": dependent, "copies": copies,
    "twice": twice, "wide": wide}


def csv_of(columns: list[Column]) -> str:
    names = [f"a{j}" for j in range(1, len(columns))] + ["b"]
    rows = [names, *([f"{entry.normalize():f}" for entry in row] for row in zip(*columns))]
    return "".join(",".join(row) + "\n" for row in rows)
