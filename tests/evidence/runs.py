"""Runs commands for the dossier. Any failure ends it."""

import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
WORK = ROOT / "build/evidence-work"
CORE = ROOT / "src/core/core.c"
BUILDS: dict[str, list[str]] = {"plain": ["-DCODLS_PLAIN"], "tuned": []}


def run(*command: str | Path, errors_too: bool = False) -> str:
    print(*command, file=sys.stderr, flush=True)
    done = subprocess.run(command, cwd=ROOT, text=True, capture_output=True, check=False)
    if done.returncode != 0:
        raise SystemExit(done.stdout + done.stderr)
    return done.stdout + done.stderr * errors_too


def make(*arguments: str) -> str:
    return run("make", "-s", "--no-print-directory", *arguments)
