"""Measures the command's time and peak memory on large inputs. Usage: command.py CODLS"""

import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Iterator


def rows(count: int, width: int) -> Iterator[str]:
    for _ in range(count):
        yield ",".join(f"{random.gauss(0, 1):.9f}" for _ in range(width))


def write(path: Path, form: str, m: int, n: int) -> list[str]:
    """Writes a problem, a line at a time, and returns the arguments that read it."""
    heads = {"table": "", "Matrix Market": f"%%MatrixMarket matrix array real general\n{m} {n + 1}\n",
             "SLICOT": f"heading\n{m} {n} 1 1e-12 0 L N\n"}
    with path.open("w") as file:
        file.write(heads[form])
        for line in rows(m, n + 1) if form == "table" else rows(m * (n + 1), 1):
            file.write(line + "\n")
    return [str(path)] if form == "SLICOT" else [str(path), "--response", "1"]


def measure(title: str, arguments: list[str]) -> None:
    start = time.monotonic()
    process = subprocess.Popen([sys.argv[1], *arguments], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        raise SystemExit(f"{title} failed")
    print(f"| {title} | {time.monotonic() - start:.2f} | {usage.ru_maxrss / 1024:.0f} |", flush=True)


def main() -> None:
    random.seed(1)
    print("| job | seconds | MiB |\n|---|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "problem"
        for form in "table", "Matrix Market", "SLICOT":
            for m in 100_000, 1_000_000:
                measure(f"solve, {form}, {m:,} x 5", ["solve", *write(path, form, m, 5)])
        for m, n in (200, 100), (100_000, 5):
            measure(f"audit, {m:,} x {n}", ["audit", *write(path, "table", m, n)])
    data = Path(os.environ.get("DATA", "../shared/data")) / "matrix-market"
    if data.is_dir():
        measure("audit, illc1033 (1,033 x 320)", ["audit", f"{data}/illc1033.mtx", f"{data}/illc1033_rhs1.mtx"])


if __name__ == "__main__":
    main()
