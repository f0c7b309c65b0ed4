"""Runs the command on a small problem, for the scripts of the lessons."""

import json
import subprocess
from typing import Any, Sequence

Rows = Sequence[Sequence[float]]


def run(command: str, rows: Rows, *options: str) -> Any:
    """The JSON of `codls COMMAND`. The last entry of each row is b."""
    table = "".join(",".join(map(repr, row)) + "\n" for row in rows)
    done = subprocess.run(["codls", command, "-", "--response", str(len(rows[0])), "--json", *options],
                          input=table, capture_output=True, text=True, check=False)
    if not done.stdout:
        raise SystemExit(done.stderr)
    return json.loads(done.stdout)


def column(matrix: Rows) -> list[float]:
    return [row[0] for row in matrix]
