"""The course does what its pages say. test_docs.py runs their commands."""

import re
import sys

from formulas import errors_of_tex, formulas_and_faults
from harness import ROOT, Case
from pages import COURSE, PAGES

LESSONS = ROOT / "docs/lessons"


def tokens(code):
    return "".join(re.sub(r"/\*.*?\*/", "", code, flags=re.S).split())


class Course(Case):
    def marks(self, *solver):
        printed = self.call(sys.executable, LESSONS / "mark.py", sys.executable, *solver, env=COURSE).stdout
        return dict(re.findall(r"^(\S+) +(pass|no pass)", printed, re.M))

    def test_assignments(self):
        """[R34] the solution of each assignment gets the marks that its page promises"""
        rows = re.findall(r"^\| \[(.*?)\].*? \| (.*) \|$", (LESSONS / "assignments.md").read_text(), re.M)
        for k, method in enumerate(["normal", "gram-schmidt", "reflectors", "pivoting"]):
            self.assertEqual(self.marks(LESSONS / "solutions.py", method), {name: marks.split(" | ")[k] for name, marks in rows})

    def test_wrong_solvers(self):
        """[R34] the marking catches the usual mistakes in the fourth assignment"""
        source = (LESSONS / "solutions.py").read_text()
        for right, wrong, caught_by in [
                ("max((math.sqrt(dot(a[j][rank:], a[j][rank:])), j) for j in range(rank, len(a)))",  # the first norms choose the pivots
                 "(lambda j: (math.sqrt(dot(a[j][rank:], a[j][rank:])), j))(max(range(rank, len(a)), key=lambda j: dot(a[j], a[j])))", "copies.csv"),
                ("rank < min(len(a), len(b))", "rank < len(a) <= len(b)", "wide.csv"),
                ("if length <= least:", "if length <= least and rank == len(a) - 1:", "twice.csv"),
                ("x[order.index(j)]", "x[order[j]]", "wide.csv"),
                ("if length <= least:", "if length == 0:", "dependent.csv"),
                ("2.0 ** -52", "1e-6", "close.csv")]:
            self.assertIn(right, source)
            self.assertEqual(self.marks(self.file("wrong.py", source.replace(right, wrong)), "pivoting")[caught_by], "no pass", wrong)

    def test_figures(self):
        """[R34] the script draws every figure that the lessons show"""
        self.call(sys.executable, LESSONS / "figures.py", "figures", env=COURSE)
        shown = re.findall(r"\]\(figures/(.*?)\)", "".join(page.read_text() for page in LESSONS.glob("*.md")))
        self.assertEqual(sorted(path.name for path in (self.dir / "figures").iterdir()), sorted(shown))

    def test_formulas(self):
        """[R34] every formula keeps GitHub's rules, and a renderer accepts it"""
        formulas = []
        for page in PAGES:
            found, faults = formulas_and_faults(page.read_text())
            formulas += found
            self.assertEqual(faults, [], page.name)
        self.assertGreater(len(formulas), 500)
        self.assertEqual(errors_of_tex(formulas), [])
        for broken in r"$\|x\|$", r"$\operatorname{sign}$", r"$a \\ b$", r"$a\,b$", "$a*b$ or $c*d$", "$$x$$", "$x$th", "$x":
            self.assertNotEqual(formulas_and_faults(f"So {broken} is.\n")[1], [], broken)
        self.assertEqual(len(errors_of_tex([(r"\frac{1", False)])), 1)

    def test_bodies(self):
        """[R34] body.py prints every function of the plain core as it is compiled, under its comment"""
        source = "".join(path.read_text() for path in ROOT.glob("src/core/*.c"))
        names = re.findall(r"^\w[^\n(]*?(\w+)\(", source, re.M)
        printed = self.call(sys.executable, LESSONS / "body.py", *names).stdout
        self.assertEqual(tokens(printed), tokens(re.sub(r"^#.*", "", source, flags=re.M)))
        self.assertNotIn("@", printed)
        self.assertIn("/* x -= w u. */\nstatic void vector_subtract(", printed)

    def test_edits_count(self):
        """[R34] an edit of a file that the lessons show rebuilds the command that they run"""
        plan = self.call("make", "-n", "-W", "src/core/substitute.c", "course", cwd=ROOT).stdout
        self.assertRegex(plan, r"(?s)-DCODLS_PLAIN -c src/core/core\.c.*-o build/plain/codls")
