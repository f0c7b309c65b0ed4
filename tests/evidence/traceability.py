"""The matrix from each requirement to its contract clauses, their proofs and its tests."""

import re
from collections import defaultdict


def clause_goals(cell: str, goals: dict[str, bool]) -> dict[str, list[bool]]:
    """The status of the goals of each clause that a requirement names."""
    if cell == "*":
        return {"the whole proof": list(goals.values())}
    found = {}
    for part in filter(None, cell.split(";")):
        function, labels = (text.strip() for text in part.split(":"))
        for label in labels.split(", "):
            name = re.compile(rf"([\w/-]+[/-])?{function.rstrip('_')}_(\w+_)?ensures_{label}(_part\d+)?")
            found[f"`{function}`: {label}"] = [valid for goal, valid in goals.items() if name.fullmatch(goal)]
    return found


def matrix(requirements: str, test_log: str, goals: dict[str, bool]) -> tuple[str, list[str]]:
    """A Markdown table, and the faults in it."""
    rows = re.findall(r"^\| (R\d+) \| (.*?) \|(.*)\|$", requirements, re.M)
    tests: dict[str, dict[str, str]] = defaultdict(dict)
    faults = []
    for status, suite, title in re.findall(r"^(PASS|FAIL|SKIP) (\w+): (.*)$", test_log, re.M):
        named = re.fullmatch(r"\[(.+?)\] (.*)", title)
        if not named:
            faults.append(f"the test '{title}' names no requirement")
            continue
        for key in named[1].split():
            tests[key][f"{suite}: {named[2]}"] = status
    faults += [f"a test names the unknown requirement {key}"
               for key in sorted(set(tests) - {row[0] for row in rows})]

    table = ["| id | requirement | contract clauses | tests |", "|---|---|---|---|"]
    for key, text, cell in rows:
        clauses = clause_goals(cell.strip(), goals)
        faults += [f"{key}: {clause} is not proved" for clause, valid in clauses.items()
                   if not (valid and all(valid))]
        if "FAIL" in tests[key].values():
            faults.append(f"{key} has a failing test")
        if not clauses and "PASS" not in tests[key].values():
            faults.append(f"{key} has no evidence")
        proved = "<br>".join(f"{clause} ({sum(valid)} of {len(valid)} goals proved)" for clause, valid in clauses.items())
        tested = "<br>".join(f"{status} {title}" for title, status in tests[key].items())
        table.append(f"| {key} | {text} | {proved or 'tested only'} | {tested} |")
    return "\n".join(table), faults
