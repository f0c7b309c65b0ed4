"""Runs the `console` blocks of the README and the docs. A line `...` stands for any lines. The lessons get the plain build.
Every part of a command must succeed, unless the line ends in `# exit status N`."""

import os
import re
import sys
from pathlib import Path

from harness import CODLS, MODULE, ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")), ROOT / "spec/requirements.md", ROOT / "proofs/README.md"]
# As docs/lessons/README.md sets it up, with the Python that has NumPy.
COURSE = {**os.environ, "PATH": f"{CODLS.parent / 'plain'}:{Path(sys.executable).parent}:{os.environ['PATH']}", "PYTHONPATH": str(MODULE)}


def run_commands(case, of_proof):
    """Runs those that call the provers, or the others. Returns their number."""
    for name in "Makefile", "docs", "mp-reference", "proofs", "spec", "src", "tests":
        (case.dir / name).symlink_to(ROOT / name)
    (case.dir / "build").symlink_to(CODLS.parent)
    count = 0
    for page in PAGES:
        env = COURSE if page.parent.name == "lessons" else {**os.environ, "PATH": f"{CODLS.parent}:{os.environ['PATH']}"}
        for block in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.S | re.M):
            for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                if ("make -s prove" in command) != of_proof:
                    continue
                status = re.search(r"# exit status (\d)$", command)
                printed = case.call("bash", "-eo", "pipefail", "-c", f"exec 2>&1; {command}", env=env,
                                    status=int(status[1]) if status else 0).stdout
                pattern = "(?:.*\n)*".join(re.escape(part) for part in re.split(r"^\.\.\.\n", shown, flags=re.M))
                with case.subTest(f"{page.name}: {command}"):
                    case.assertTrue(re.fullmatch(pattern, printed), printed)
                count += 1
    return count
