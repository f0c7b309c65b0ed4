"""The README and the docs are true."""

import graphlib
import os
import re
import sys

import nist
from harness import CODLS, ROOT, Case
from pages import PAGES, run_commands


class Docs(Case):
    def test_commands(self):
        """[R34] commands print what the pages show"""
        self.assertGreater(run_commands(self, of_proof=False), 15)

    def test_tables(self):
        """[R34] the tables of differences from SLICOT and of NIST's digits are what the tools print"""
        self.assertIn(self.call(CODLS.parent / "differences").stdout, (ROOT / "docs/from-slicot.md").read_text())

        def ours(text):  # DGELSD's digits vary with the processor
            rows = [row.split(" | ") for row in re.findall(rf"^\| ((?:{'|'.join(nist.MODELS)}) .*) \|$", text, re.M)]
            return [row[:3] + row[4:5] + row[6:] for row in rows[:11]] + rows[11:]

        printed = ours(self.call(sys.executable, ROOT / "tests/command/nist.py", env={**os.environ, "CODLS": str(CODLS)}).stdout)
        self.assertEqual((len(printed), printed), (22, ours((ROOT / "docs/accuracy.md").read_text())))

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
        for option in set(re.findall(r"--[a-z][a-z0-9-]*", self.codls("--help"))) - {"--usage"}:
            self.assertIn(option, manual)

    def test_answers(self):
        """[R34] each exercise of each lesson has its answer under that lesson's heading"""
        answers = dict(re.findall(r"^## Lesson (\d+)\n(.*?)(?=^## )", (ROOT / "docs/lessons/answers.md").read_text(), re.M | re.S))
        lessons = {path.name.split("-")[0]: path.read_text().split("## Exercises")[1] for path in ROOT.glob("docs/lessons/[1-9]*.md")}
        self.assertEqual(answers.keys(), lessons.keys())
        for number, exercises in lessons.items():
            self.assertEqual(*(re.findall(r"^\d+\. ", text, re.M) for text in (exercises, answers[number])), f"lesson {number}")

    def test_no_circle_in_the_audit(self):
        """[R35] no files of the audit call each other in a circle"""
        symbols = {path.stem: [line.split()[-2:] for line in self.call("nm", "-g", CODLS.parent / f"obj/src/command/audit/{path.stem}.o").stdout.splitlines()]
                   for path in ROOT.glob("src/command/audit/*.c")}
        homes = {name: file for file, table in symbols.items() for kind, name in table if kind != "U"}
        calls = {file: {homes[name] for kind, name in table if kind == "U" and name in homes} for file, table in symbols.items()}
        self.assertEqual(list(graphlib.TopologicalSorter(calls).static_order())[-1], "audit")

    def test_layers(self):
        """[R35] each layer of the command includes only those that docs/contributing.md lists before it, and no modules form a circle"""
        text = (ROOT / "docs/contributing.md").read_text()
        layers = re.findall(r"`(\w+)`", "".join(re.findall(r"^\| ([^|]*)", text[text.index("| layer |"):].split("\n\n")[0], re.M)))
        uses = {}
        for path in ROOT.glob("src/command/*/*.[ch]"):
            for name in re.findall(r'#include "(.*)"', path.read_text()):
                other = (path.parent / name).resolve()
                self.assertLessEqual(layers.index(other.parent.name), layers.index(path.parent.name), path)
                uses.setdefault(path.with_suffix(""), set()).update({other.with_suffix("")} - {path.with_suffix("")})
        self.assertGreater(len(list(graphlib.TopologicalSorter(uses).static_order())), 50)
