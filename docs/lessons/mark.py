"""Marks a solver for one of the first four assignments. It needs nothing but Python.

Your command gets a CSV file as its last argument, and prints the entries of x. The exit status is 0 for full marks."""

import argparse
import math
import random
import subprocess
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from problems import DRAW, csv_of

Vector = list[Fraction]

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
INDEPENDENT = ["easy", "axis", "close", "parallel"]
MARKED = {1: INDEPENDENT[:2], 2: INDEPENDENT, 3: INDEPENDENT, 4: [*INDEPENDENT, "dependent", "copies", "twice", "wide"]}

# The backward error that a stable solver is allowed: a few roundings for each entry of these small matrices.
BACKWARD_ERROR = 100 * 2.0**-53


def dot(x: Vector, y: Vector) -> Fraction:
    return sum((p * q for p, q in zip(x, y)), Fraction(0))


def minus(x: Vector, w: Fraction, y: Vector) -> Vector:
    return [p - w * q for p, q in zip(x, y)]


def length(x: Vector) -> float:
    return math.hypot(*x)


def solved(a: list[Vector], b: Vector) -> tuple[Vector, float]:
    """The shortest best fit, exactly, and the condition number in the Frobenius norm.

    That x is a combination of the rows of A. Gram-Schmidt finds combinations v whose images u = A v are orthogonal."""
    pairs: list[tuple[Vector, Vector]] = []
    x = [Fraction(0)] * len(a[0])
    for v in a:
        u = [dot(row, v) for row in a]
        for earlier_u, earlier_v in pairs:
            part = dot(earlier_u, u) / dot(earlier_u, earlier_u)
            u, v = minus(u, part, earlier_u), minus(v, part, earlier_v)
        if any(u):
            pairs.append((u, v))
            x = minus(x, -dot(u, b) / dot(u, u), v)
    return x, math.sqrt(sum(dot(row, row) for row in a) * sum(dot(v, v) / dot(u, u) for u, v in pairs))


def answer_of(command: list[str], path: Path, count: int) -> list[float]:
    try:
        done = subprocess.run([*command, str(path)], capture_output=True, text=True, errors="replace", timeout=60,
                              stdin=subprocess.DEVNULL, check=False)
    except subprocess.TimeoutExpired:
        raise ValueError("the solver did not end within a minute") from None
    if done.returncode != 0:
        raise ValueError((done.stderr.strip().splitlines() or [f"the solver ended with status {done.returncode}"])[-1])
    x = [float(word) for word in done.stdout.split()]
    if len(x) != count or not all(map(math.isfinite, x)):
        raise ValueError(f"the solver did not print {count} finite numbers")
    return x


def digits(error: float) -> str:
    return f"{max(0, -math.log10(max(error, 1e-16))):.1f}"


def judge(assignment: int, command: list[str], path: Path) -> tuple[bool, str]:
    """Holds the error of x to the formula of lesson 5. The normal equations always suffer its squared term."""
    table = [list(map(Fraction, line.split(","))) for line in path.read_text().split()[1:]]
    a, b = [row[:-1] for row in table], [row[-1] for row in table]
    right, condition = solved(a, b)
    try:
        x = answer_of(command, path, len(right))
    except ValueError as fault:
        return False, str(fault)
    misfit = length([entry - dot(row, right) for row, entry in zip(a, b)])
    share = misfit / (math.hypot(*map(length, a)) * length(right)) + (assignment == 1)
    allowed = BACKWARD_ERROR * (condition + condition**2 * share)
    error = math.dist(x, right) / length(right)
    needed = f", where {digits(allowed)} are needed" if path.stem in MARKED[assignment] else ""
    return error <= allowed, f"{digits(error)} correct digits{needed}"


def mark(assignment: int, command: list[str], folder: Path) -> bool:
    marked, points = MARKED[assignment], 0
    for name in DRAW:
        passed, remark = judge(assignment, command, folder / f"{name}.csv")
        points += passed and name in marked
        print(f"{name + '.csv':15}{'not marked' if name not in marked else 'pass' if passed else 'FAIL':12}{remark}")
    print(f"Mark: {points} of {len(marked)}")
    return points == len(marked)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, help="draw new problems of the same kinds")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave the drawn problems there")
    parser.add_argument("assignment", type=int, choices=MARKED)
    parser.add_argument("command", nargs=argparse.REMAINDER, help="such as: python3 my_solver.py")
    options = parser.parse_args()
    if not options.command or (options.keep and options.seed is None):
        parser.error("--keep needs --seed" if options.command else "name the command that runs your solver")
    try:
        with tempfile.TemporaryDirectory() as temporary:
            folder = EXAMPLES if options.seed is None else options.keep or Path(temporary)
            if options.seed is not None:
                folder.mkdir(parents=True, exist_ok=True)
                for name, draw in DRAW.items():
                    (folder / f"{name}.csv").write_text(csv_of(draw(random.Random(f"{name} {options.seed}"))))
            return 0 if mark(options.assignment, options.command, folder) else 1
    except OSError as fault:
        parser.error(f"{fault.filename or options.command[0]}: {fault.strerror}")


if __name__ == "__main__":
    sys.exit(main())
