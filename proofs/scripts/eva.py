"""Runs Eva on ../programs/unset.c for a few shapes, and fails on any alarm. Usage: eva.py OUTPUT_DIR"""

import re
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import product
from pathlib import Path

import wp
from workbench import ROOT, WORKERS, Bench, bench

# M, N, NRHS: wide enough for a block, tall beyond one set of lanes, square, without rows, without right-hand sides.
SHAPES = ((4, 10, 5), (11, 5, 5), (3, 3, 1), (0, 2, 1), (3, 2, 0))

# Without Inout, Eva would analyse each call anew, and take many times as long.
PLUG_INS = "frama-c-inout,frama-c-scope,frama-c-report"


def analyse(on: Bench, build: str, m: int, n: int, nrhs: int) -> tuple[bool, str]:
    # What is set depends on the rank, so these functions must keep the paths of different ranks apart.
    apart = ["codls_mb02qd", "least_squares", "decompose", "triangularise"]
    apart += ["qr_factor", "qr_step", "qr_test"] * (build == "plain")
    # Eva warns of each contract clause that it cannot decide; those are WP's to prove.
    output = wp.frama_c(on, [
        "-load-module", PLUG_INS, "-codls-bare", wp.SOURCES[build][0], "proofs/programs/unset.c",
        "-eva", "-eva-min-loop-unroll", "100", "-eva-ilevel", "256",
        "-eva-slevel-function", ",".join(f"{name}:200" for name in (*apart, "call")),
        "-eva-split-return-function", ",".join(f"{name}:full" for name in apart),
        "-eva-warn-key", "alarm=feedback", "-then", "-report"],
        [*wp.Proof(build, of_values=False).macros(), f"-DROWS={m}", f"-DCOLUMNS={n}", f"-DSIDES={nrhs}"])
    alarms = re.search(r"(\d+) alarms? generated", output)
    reached = re.search(r"(\d+) functions analyzed", output)
    outputs_set = re.search(r"\[ +Valid +\] Assertion 'outputs_set'", output)
    if not alarms or not reached:
        return False, output
    return alarms[1] == "0" and bool(outputs_set), (
        f"Eva, {build}, {m} x {n} with NRHS = {nrhs}: {alarms[1]} alarms in {reached[1]} functions; "
        f"the outputs are {'' if outputs_set else 'NOT '}set.")


if __name__ == "__main__":
    with bench(ROOT, Path(sys.argv[1]).resolve()) as ready, ThreadPoolExecutor(WORKERS) as pool:
        results = list(pool.map(lambda job: analyse(ready, job[0], *job[1]), product(wp.BUILDS, SHAPES)))
    print("\n".join(text for _, text in results))
    sys.exit(0 if all(clean for clean, _ in results) else 1)
