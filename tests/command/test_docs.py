"""Runs the `console` blocks of the README and the docs. A line `...` stands for any lines."""

import os
import re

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
                    printed = self.call("bash", "-c", f"exec 2>&1; {command}; true", env=env).stdout
                    pattern = "(?:.*\n)*".join(re.escape(part) for part in re.split(r"^\.\.\.\n", shown, flags=re.M))
                    with self.subTest(f"{page.name}: {command}"):
                        self.assertTrue(re.fullmatch(pattern, printed), printed)
                    count += 1
        self.assertGreater(count, 15)

    def test_links(self):
        """[R34] links lead to files, and the manual page has every option"""
        for page in PAGES:
            for target in re.findall(r"\]\(([^)#:]+)[^):]*\)", page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
        manual = (ROOT / "docs/codls.1").read_text().replace("\\-", "-")
        for option in set(re.findall(r"--[a-z-]+", self.codls("--help"))) - {"--usage"}:
            self.assertIn(option, manual)
