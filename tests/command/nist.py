"""Correct digits on NIST's linear regression sets. Run as a script, prints them as a table."""

import json
import re
import subprocess
from decimal import Decimal

import numpy as np

from harness import CODLS, NIST

# Each set's degree, and whether its model has an intercept.
MODELS = {"Norris": (1, True), "Pontius": (2, True), "NoInt1": (1, False), "NoInt2": (1, False), "Longley": (1, True),
          **{f"Wampler{k}": (5, True) for k in range(1, 6)}, "Filip": (10, True)}


def path(name):
    return NIST / f"{name}.dat"


def certified(name):
    return [Decimal(word) for word in re.findall(r"^\s+B\d+\s+(\S+)", path(name).read_text(), re.M)]


def agreement(values, rights):
    """The fewest correct digits; 15 are certified. Against a certified 0, the error is absolute."""
    error = max(abs(Decimal(value) - right) / (abs(right) or 1) for value, right in zip(values, rights, strict=True))
    return max(0, -float(max(error, Decimal("1e-15")).log10()))


def digits(name, values):
    return agreement(values, certified(name))


def solve(name, *options):
    degree, intercept = MODELS[name]
    run = subprocess.run([CODLS, "solve", path(name), "--json", "--degree", str(degree),
                          *["--intercept"] * intercept, *options], capture_output=True, check=True)
    return json.loads(run.stdout)


def ours(name, *options):
    answer = solve(name, *options)
    return digits(name, [row[0] for row in answer.get("x_digits", answer["x"])])


def dgelsd(name, scaled):
    degree, intercept = MODELS[name]
    table = np.loadtxt(path(name), skiprows=60)
    a = np.hstack([np.ones((len(table), int(intercept))), *(table[:, 1:] ** k for k in range(1, degree + 1))])
    scale = np.ldexp(1.0, -np.frexp(np.linalg.norm(a, axis=0))[1]) if scaled else 1
    return digits(name, np.linalg.lstsq(a * scale, table[:, 0], rcond=None)[0] * scale)


def spread(name, *options):
    """The digits of the standard errors, and of the residual standard deviation."""
    text, answer = path(name).read_text(), solve(name, "--standard-errors", *options)
    return (agreement([row[0] or 0 for row in answer["standard_errors"]], map(Decimal, re.findall(r"^\s+B\d+\s+\S+\s+(\S+)", text, re.M))),
            agreement(answer["residual_sd"], map(Decimal, re.findall(r"^\s*Standard Deviation +(\d\S+)", text, re.M))))


if __name__ == "__main__":
    print("| set | default | MB02QD | DGELSD | MB02QD, scaled | DGELSD, scaled | 256 bits |\n|---|--:|--:|--:|--:|--:|--:|")
    for name in MODELS:
        row = ours(name), ours(name, "--mb02qd"), dgelsd(name, False), ours(name, "--scale-columns"), dgelsd(name, True), ours(name, "--bits", "256")
        print(f"| {name} |" + "".join(f" {value:.1f} |" for value in row))
    print("\n| set | errors | SD | errors, MB02QD | SD, MB02QD | errors, exact | SD, exact |\n|---|--:|--:|--:|--:|--:|--:|")
    for name in MODELS:
        print(f"| {name} |" + "".join(f" {value:.1f} |" for options in ([], ["--mb02qd"], ["--exact"]) for value in spread(name, *options)))
