"""Runs the `console` blocks of the README and the docs. A line `...` stands for any lines.
Every part of a command must succeed, unless the line ends in `# exit status N`."""

import os
import re
import sys

from harness import CODLS, ROOT, Case

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")), ROOT / "spec/requirements.md"]


class Docs(Case):
    def test_commands(self):
        """[R34] commands print what the pages show"""
        for name in "Makefile", "docs", "mp-reference", "proofs", "spec", "src", "tests":
            (self.dir / name).symlink_to(ROOT / name)
        (self.dir / "build").symlink_to(CODLS.parent)
        env = {**os.environ, "PATH": f"{CODLS.parent}:{os.environ['PATH']}"}
        count = 0
        for page in PAGES:
            for block in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.S | re.M):
                for command, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
                    status = re.search(r"# exit status (\d)$", command)
                    printed = self.call("bash", "-eo", "pipefail", "-c", f"exec 2>&1; {command}", env=env,
                                        status=int(status[1]) if status else 0).stdout
                    pattern = "(?:.*\n)*".join(re.escape(part) for part in re.split(r"^\.\.\.\n", shown, flags=re.M))
                    with self.subTest(f"{page.name}: {command}"):
                        self.assertTrue(re.fullmatch(pattern, printed), printed)
                    count += 1
        self.assertGreater(count, 15)

    def test_tables(self):
        """[R34] the tables of differences from SLICOT and of NIST's digits are what the tools print"""
        self.assertIn(self.call(CODLS.parent / "differences").stdout, (ROOT / "docs/from-slicot.md").read_text())

        def ours(text):  # DGELSD's digits vary with the processor
            return re.findall(r"^\| ([A-Z]\w+) \| ([\d.]+) \| [\d.]+ \| ([\d.]+) \| [\d.]+ \| ([\d.]+) \|$", text, re.M)

        printed = ours(self.call(sys.executable, ROOT / "tests/command/nist.py", env={**os.environ, "CODLS": str(CODLS)}).stdout)
        self.assertEqual((len(printed), printed), (11, ours((ROOT / "docs/accuracy.md").read_text())))

    def test_misspelt_suite(self):
        """[R35] a suite that does not exist is an error, even beside one that does"""
        self.assertIn("no suite 'casse'", self.call(CODLS.parent / "unit", "arguments", "casse", status=1).stderr)
        self.call(sys.executable, ROOT / "tests/command/run.py", "casse", status=1)

    def test_links(self):
        """[R34] links lead to files, and the manual page has every option"""
        for page in PAGES:
            for target in re.findall(r"\]\(([^)#:]+)[^):]*\)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
        manual = (ROOT / "docs/codls.1").read_text().replace("\\-", "-")
        for option in set(re.findall(r"--[a-z-]+", self.codls("--help"))) - {"--usage"}:
            self.assertIn(option, manual)
