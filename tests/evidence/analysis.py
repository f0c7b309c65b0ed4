"""MC/DC coverage and MISRA findings on the core."""

import json
import re
from collections import defaultdict
from pathlib import Path

from runs import BUILDS, CORE, ROOT, WORK, make, run


def mcdc(core: str, report: Path) -> str:
    build = WORK / "mcdc"
    profile = build / "unit.profraw"
    make("-j2", f"BUILD={build.relative_to(ROOT)}", "CC=clang-19", f"CORE={core}",
         f"CFLAGS=-O0 -fprofile-instr-generate={profile} -fcoverage-mapping -fcoverage-mcdc",
         f"{build.relative_to(ROOT)}/unit")
    run(build / "unit", "cases", "range", "arguments", "memory", "peer")
    run("llvm-profdata-19", "merge", profile, "-o", build / "unit.profdata")
    subject: list[str | Path] = [build / "obj/src/core/core.o", f"-instr-profile={build}/unit.profdata"]
    run("llvm-cov-19", "show", *subject, "-show-mcdc", "-show-branches=count", "-format=html", f"-output-dir={report}")
    totals = json.loads(run("llvm-cov-19", "export", *subject, "-summary-only"))["data"][0]["totals"]["mcdc"]
    text = f"conditions of the {core} build shown to act independently (MC/DC): {totals['covered']} of {totals['count']}"
    if not 0 < totals["covered"] == totals["count"]:
        raise SystemExit(text)
    return text


def misra() -> str:
    """Each finding must have its reason in spec/misra.md, and each reason its finding."""
    output = ""
    for build, flags in BUILDS.items():
        (WORK / build).mkdir(exist_ok=True)
        output += run("cppcheck", "--quiet", "--addon=misra", "--enable=style", "--platform=unix64", "--std=c11", *flags,
                      "-DCODLS_NO_CLONES", f"--cppcheck-build-dir={WORK / build}", "--template={id} {file}:{line}",
                      CORE, errors_too=True)
    findings: dict[tuple[str, str], list[str]] = defaultdict(list)
    for rule, path, line in dict.fromkeys(re.findall(r"^(\S+) (\S+):(\d+)$", output, re.M)):
        findings[rule.removeprefix("misra-c2012-"), "tuned/" * ("/tuned/" in path) + Path(path).name].append(line)
    rows = re.findall(r"^\| (\S+) \| ([\w./, ]+\.[ch]) \| (.*) \|$", (ROOT / "spec/misra.md").read_text(), re.M)
    reasons = {(rule, file): reason for rule, files, reason in rows for file in files.split(", ")}
    if set(findings) != set(reasons):
        raise SystemExit(f"findings without a reason: {set(findings) - set(reasons)}\n"
                         f"reasons without a finding: {set(reasons) - set(findings)}")
    table = ["| rule | where | why it stands |", "|---|---|---|"]
    for rule, files, reason in rows:
        places = "<br>".join(f"{file}: {', '.join(findings[rule, file])}" for file in files.split(", "))
        table.append(f"| {rule} | {places} | {reason} |")
    return "\n".join(table)
