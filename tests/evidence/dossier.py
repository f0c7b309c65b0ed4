"""Writes build/evidence/ from real runs. The index is written last, and only if all has held."""

import hashlib
import json
import re
import shutil
from datetime import date

import markdown  # type: ignore[import]

import analysis
import traceability
from runs import BUILDS, ROOT, WORK, make, run

OUT = ROOT / "build/evidence"
TOOLS = ["gcc", "clang", "clang-19", "gcc-arm-none-eabi", "gcc-aarch64-linux-gnu", "gcc-riscv64-linux-gnu", "qemu-user",
         "qemu-system-arm", "frama-c-base",
         "why3", "cvc4", "cvc5", "z3", "cppcheck", "lcov", "valgrind", "libmpfr-dev", "libslicot-dev", "libopenblas-dev"]
STYLE = ("body{font:15px/1.45 system-ui,sans-serif;max-width:75em;margin:2em auto;padding:0 1em}"
         "table{border-collapse:collapse;font-size:.9em}td,th{border:1px solid #ccc;padding:.2em .5em;vertical-align:top}")
TABLE = r"(?:^\|.*\n)+"
UNIT_LOGS = {"plain": ["plain/check-plain-accuracy.log", "plain/check-plain.log"], "tuned": ["unit.log"]}


def logged(name: str, *arguments: str) -> str:
    output = make(*arguments)
    (OUT / name).write_text(output)
    return output


def excerpt(pattern: str, log: str) -> str:
    return "\n\n".join(re.findall(pattern, log, re.M))


def accuracy(build: str) -> str:
    log = "".join((ROOT / "build" / name).read_text() for name in UNIT_LOGS[build])
    return f"### The {build} build\n\n" + excerpt(rf"^Of \d+ (?:problems|runs|calls).*|{TABLE}", log)


def identity() -> str:
    files = sorted(path for folder in ("src", "mp-reference", "spec", "proofs", "tests")
                   for path in (ROOT / folder).rglob("*") if path.is_file())
    (OUT / "SHA256SUMS").write_text("".join(
        f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.relative_to(ROOT)}\n"
        for path in [ROOT / "Makefile", *files]))
    commit = "a source archive"
    if (ROOT / ".git").exists():
        commit = f"commit {run('git', 'rev-parse', 'HEAD').strip()}"
        commit += " **with uncommitted changes**" if run("git", "status", "--porcelain") else ""
    return f"Made on {date.today()} from {commit}. [Hashes of the sources](SHA256SUMS)."


def main() -> None:
    for folder in OUT, WORK:
        shutil.rmtree(folder, ignore_errors=True)
        folder.mkdir(parents=True)
    shutil.rmtree(ROOT / "build/proof", ignore_errors=True)  # no goal is taken from a cache
    source = identity()
    misra = analysis.misra()
    mcdc = "\n\n".join(f"[{analysis.mcdc(build, OUT / f'mcdc-{build}')}](mcdc-{build}/index.html)" for build in BUILDS)
    tests = logged("tests.log", "check", "check-more", "check-targets")
    proof = logged("proof.log", "prove")
    coverage = logged("coverage.log", "coverage")
    shutil.copytree(ROOT / "build/coverage", OUT / "coverage")
    shutil.copy(ROOT / "docs/soundness.md", OUT)
    for name in "theorem", "rounding", "bound":
        shutil.copy(ROOT / f"spec/{name}.mlw", OUT / f"{name}.txt")
    goals = {f"{goal['function']}/{goal['proof']}/{goal['name']}": bool(goal["prover"])
             for goal in json.loads((ROOT / "build/proof/goals.json").read_text())}
    matrix, faults = traceability.matrix((ROOT / "spec/requirements.md").read_text(), tests, goals)
    if faults:
        raise SystemExit("\n".join(faults))

    sections = {
        "Requirements": "A clause proves what it states, which is often only a part of the requirement; the "
                        f"rest is tested.\n\n{matrix}\n\n[The log of the tests](tests.log).",
        "Proof": "[What is proved, trusted and only tested](soundness.md). [The theorem](theorem.txt). "
                 "[The bound on the rounding error](rounding.txt). [The bound on the error of any X](bound.txt). [The log](proof.log).\n\n"
                 + excerpt(rf"^Eva.*|^\d+ of \d+ goals.*|{TABLE}", proof),
        "Coverage": excerpt(r"^(?:library|other) .*", coverage) + f"\n\n{mcdc}\n\n"
                    "[The report on lines and branches](coverage/index.html).",
        "Accuracy": "\n\n".join(map(accuracy, BUILDS)),
        "MISRA C:2012": "Findings of cppcheck and its MISRA add-on on both builds of the core. The add-on checks only "
                        f"part of the guidelines; this is no claim of compliance.\n\n{misra}",
        "Targets": "The plain core and the bound, run under QEMU.\n\n| processor | what | found | against |\n|---|---|---|---|\n"
                   + "".join(re.findall(r"^\| (?:Cortex-M|AArch64|RISC-V).*\n", tests, re.M)),
        "Tools": run("dpkg-query", "-Wf", "- ${Package} ${Version}\n", *TOOLS),
    }
    text = ("# codls: evidence\n\n**This is evidence for an assessor, not a certificate.** Memory safety, "
            "argument checking and, in exact arithmetic, that X is the least-squares solution are proved for the plain "
            f"and the tuned build. A bound on the rounding error is proved for the plain build, where nothing overflows or underflows; "
            f"in the tuned build rounding errors are tested, not proved. "
            "The checker that bounds the error of any X is proved right in every rounding mode. The proofs of the plain build and "
            f"of the checker also hold for 32-bit machines.\n\n{source}\n\n"
            + "".join(f"## {title}\n\n{body}\n\n" for title, body in sections.items()))
    (OUT / "index.html").write_text(
        f'<!DOCTYPE html>\n<html lang="en">\n<meta charset="utf-8">\n<title>codls: evidence</title>\n'
        f"<style>{STYLE}</style>\n{markdown.markdown(text, extensions=['tables'])}\n</html>\n")
    print("Wrote build/evidence/index.html")


if __name__ == "__main__":
    main()
