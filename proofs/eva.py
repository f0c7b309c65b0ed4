"""Runs Eva on proofs/unset.c for a few shapes, and fails on any alarm."""

import re
import sys
from concurrent.futures import ThreadPoolExecutor

import wp

# M, N, NRHS: wide, tall beyond one set of lanes, square, without rows, without right-hand sides.
SHAPES = ((4, 6, 5), (11, 5, 5), (3, 3, 1), (0, 2, 1), (3, 2, 0))


def analyse(shape: tuple[int, int, int]) -> tuple[bool, str]:
    m, n, nrhs = shape
    # Eva warns of each contract clause that it cannot decide; those are WP's to prove.
    output = wp.frama_c(wp.ROOT, [
        f"-cpp-extra-args=-include spec/predicates.h -DM={m} -DN={n} -DNRHS={nrhs}",
        "src/core/core.c", "proofs/unset.c", "-eva", "-eva-min-loop-unroll", "100", "-eva-ilevel", "256",
        "-eva-slevel-function", "codls_mb02qd:50,call:50", "-eva-split-return-function",
        "codls_mb02qd:full", "-eva-warn-key", "alarm=feedback", "-then", "-report"])
    alarms = re.search(r"(\d+) alarms? generated", output)
    reached = re.search(r"(\d+) functions analyzed", output)
    outputs_set = re.search(r"\[ +Valid +\] Assertion 'outputs_set'", output)
    if not alarms or not reached:
        return False, output
    return alarms[1] == "0" and bool(outputs_set), (
        f"Eva, {m} x {n} with NRHS = {nrhs}: {alarms[1]} alarms in {reached[1]} functions; "
        f"the outputs are {'' if outputs_set else 'NOT '}set.")


if __name__ == "__main__":
    with ThreadPoolExecutor(wp.WORKERS) as pool:
        results = list(pool.map(analyse, SHAPES))
    print("\n".join(text for _, text in results))
    sys.exit(0 if all(clean for clean, _ in results) else 1)
