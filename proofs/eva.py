"""Runs Eva on proofs/unset.c for a few shapes, and fails on any alarm."""

import re
import sys
from concurrent.futures import ThreadPoolExecutor
from itertools import product

import wp

# M, N, NRHS: wide enough for a block, tall beyond one set of lanes, square, without rows, without right-hand sides.
SHAPES = ((4, 10, 5), (11, 5, 5), (3, 3, 1), (0, 2, 1), (3, 2, 0))


def analyse(proof: wp.Proof, m: int, n: int, nrhs: int) -> tuple[bool, str]:
    # What is set depends on the rank, so these functions must keep the paths of different ranks apart.
    apart = ["codls_mb02qd", "least_squares", "decompose", "triangularise"]
    apart += ["qr_factor", "qr_step", "qr_test"] * (proof == wp.PLAIN_SAFETY)
    # Eva warns of each contract clause that it cannot decide; those are WP's to prove.
    output = wp.frama_c(wp.ROOT, [
        "proofs/all.c", "proofs/unset.c", "-eva", "-eva-min-loop-unroll", "100", "-eva-ilevel", "256",
        "-eva-slevel-function", ",".join(f"{name}:200" for name in (*apart, "call")),
        "-eva-split-return-function", ",".join(f"{name}:full" for name in apart),
        "-eva-warn-key", "alarm=feedback", "-then", "-report"],
        (*proof.macros, f"M={m}", f"N={n}", f"NRHS={nrhs}"))
    alarms = re.search(r"(\d+) alarms? generated", output)
    reached = re.search(r"(\d+) functions analyzed", output)
    outputs_set = re.search(r"\[ +Valid +\] Assertion 'outputs_set'", output)
    if not alarms or not reached:
        return False, output
    return alarms[1] == "0" and bool(outputs_set), (
        f"Eva, {proof.name}, {m} x {n} with NRHS = {nrhs}: {alarms[1]} alarms in {reached[1]} functions; "
        f"the outputs are {'' if outputs_set else 'NOT '}set.")


if __name__ == "__main__":
    with ThreadPoolExecutor(wp.WORKERS) as pool:
        results = list(pool.map(lambda job: analyse(job[0], *job[1]), product((wp.PLAIN_SAFETY, wp.TUNED_SAFETY), SHAPES)))
    print("\n".join(text for _, text in results))
    sys.exit(0 if all(clean for clean, _ in results) else 1)
