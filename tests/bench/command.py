"""Measures the command's time and peak memory on large inputs, and NumPy's on tables. Usage: command.py CODLS"""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

ROUNDS = 5
# Files are written by another process, since a child's peak memory starts at that of its parent.
WRITE = """import sys, numpy
path, head, rows, width, digits = sys.argv[1:]
numbers = numpy.random.default_rng(1).normal(size=(int(rows), int(width)))
numpy.savetxt(path, numbers, f"%.{digits}g", ",", header=head, comments="")"""
NUMPY = """import sys, numpy
table = numpy.loadtxt(sys.argv[1], delimiter=",")
print(numpy.linalg.lstsq(table[:, 1:], table[:, 0], rcond=None)[0])"""


def write(path: Path, form: str, m: int, n: int, digits: int) -> list[str]:
    """Writes a problem, and returns the arguments that read it."""
    heads = {"table": "", "Matrix Market": f"%%MatrixMarket matrix array real general\n{m} {n + 1}", "SLICOT": f"heading\n{m} {n} 1 1e-12 0 L N"}
    shape = (m, n + 1) if form == "table" else (m * (n + 1), 1)
    subprocess.run([sys.executable, "-c", WRITE, path, heads[form], *map(str, shape), str(digits)], check=True)
    return [str(path)] if form == "SLICOT" else [str(path), "--response", "1"]


def measure(*command: str) -> tuple[float, float]:
    """Seconds and MiB."""
    start = time.monotonic()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{command} failed")
    return time.monotonic() - start, usage.ru_maxrss / 1024


def beside_numpy(codls: str, path: Path) -> None:
    print("| table | digits | codls, seconds | NumPy, seconds | codls, MiB | NumPy, MiB | audit --digits, seconds |\n|---|--:|--:|--:|--:|--:|--:|")
    for m in 20_000, 200_000:
        for digits in 8, 17:
            problem = write(path, "table", m, 20, digits)
            x = str(path.with_name("x.csv"))
            measure(codls, "solve", *problem, "--mb02qd", "-o", x)
            commands = [codls, "solve", *problem], [sys.executable, "-c", NUMPY, str(path)], [codls, "audit", *problem, "--solution", x, "--digits", "8"]
            rounds = [[measure(*command) for command in commands] for _ in range(ROUNDS)]
            ours, theirs, our_size, their_size = (median(each[who][what] for each in rounds) for what in (0, 1) for who in (0, 1))
            audit = median(each[2][0] for each in rounds)
            print(f"| {m:,} x 20 | {digits} | {ours:.3f} | {theirs:.3f} | {our_size:.0f} | {their_size:.0f} | {audit:.3f} |", flush=True)


def others(codls: str, path: Path) -> None:
    def show(title: str, *arguments: str) -> None:
        print("| {} | {:.2f} | {:.0f} |".format(title, *measure(codls, *arguments)), flush=True)

    print("\n| job | seconds | MiB |\n|---|--:|--:|")
    for form in "table", "Matrix Market", "SLICOT":
        show(f"solve, {form}, 500,000 x 5", "solve", *write(path, form, 500_000, 5, 9))
    for m, n in (200, 100), (100_000, 5):
        show(f"audit, {m:,} x {n}", "audit", *write(path, "table", m, n, 9))
    data = Path(os.environ.get("DATA", "../shared/data")) / "matrix-market"
    if data.is_dir():
        show("audit, illc1033 (1,033 x 320)", "audit", f"{data}/illc1033.mtx", f"{data}/illc1033_rhs1.mtx")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        beside_numpy(sys.argv[1], Path(folder) / "problem")
        others(sys.argv[1], Path(folder) / "problem")
