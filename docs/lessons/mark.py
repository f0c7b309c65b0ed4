"""Marks a solver on the files of the assignments. Usage: mark.py COMMAND...

The command gets a CSV file as its last argument, and prints the entries of x."""

import subprocess
import sys
from pathlib import Path

import numpy as np

import codls

EXAMPLES = Path(__file__).resolve().parents[1] / "examples"
PROBLEMS = "easy", "close", "heavy", "dependent", "copies", "twice", "wide"


def mark(solver: list[str], path: Path) -> str:
    table = np.loadtxt(path, delimiter=",", skiprows=1)
    try:
        done = subprocess.run([*solver, path], capture_output=True, text=True, timeout=60, check=False)
        if done.returncode != 0:
            return "no pass: " + (done.stderr.strip().splitlines() or ["the solver stopped"])[-1]
        audit = codls.audit(table[:, :-1], table[:, -1], [float(word) for word in done.stdout.split()])
    except (ValueError, subprocess.TimeoutExpired) as error:
        return f"no pass: {error}"
    return "pass" if audit else f"no pass: {audit.digits:.1f} correct digits. {audit.reason.split('. ')[0].rstrip('.')}."


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    for name in PROBLEMS:
        print(f"{name + '.csv':15}{mark(sys.argv[1:], EXAMPLES / f'{name}.csv')}")
