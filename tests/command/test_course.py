"""The course does what its pages say. test_docs.py runs their commands."""

import re
import sys

from formulas import errors_of_tex, formulas_and_faults
from harness import ROOT, Case
from pages import COURSE, PAGES

LESSONS = ROOT / "docs/lessons"
METHODS = {1: "normal", 2: "gram-schmidt", 3: "reflectors", 4: "pivoting"}


def tokens(code):
    return "".join(re.sub(r"/\*.*?\*/", "", code, flags=re.S).split())


class Course(Case):
    def marks(self, assignment, *solver, seed=None, status=0):
        """The files that fail. -S leaves Python only its standard library."""
        printed = self.call(sys.executable, "-S", LESSONS / "mark.py", *["--seed", seed] * (seed is not None), assignment,
                            sys.executable, "-S", *solver, status=status, env={"PYTHONDONTWRITEBYTECODE": "1"}).stdout
        self.results = re.findall(r"^(\S+) +(pass|FAIL)", printed, re.M)
        self.assertIn(f"Mark: {printed.count(' pass ')} of {len(self.results)}\n", printed)
        return [name for name, result in self.results if result == "FAIL"]

    def test_assignments(self):
        """[R34] the solution of each assignment gets full marks, on the files that its page names and on drawn ones"""
        rows = re.findall(r"^\| \[(.*?)\].*? \| (.*) \|$", (LESSONS / "assignments.md").read_text(), re.M)
        for k, method in METHODS.items():
            for seed in None, k, 99:
                self.assertEqual(self.marks(k, LESSONS / "solutions.py", method, seed=seed), [], (method, seed))
                self.assertEqual([name for name, _ in self.results], [name for name, marked in rows if str(k) in marked])

    def test_wrong_solvers(self):
        """[R34] the marker catches the usual mistakes"""
        source = (LESSONS / "solutions.py").read_text()
        sign = "math.copysign(math.sqrt(dot(v, v)), v[0])"
        longest = "max((math.sqrt(dot(a[j][rank:], a[j][rank:])), j) for j in range(rank, len(a)))"
        stale = "(lambda j: (math.hypot(*a[j][rank:]), j))(max(range(rank, len(a)), key=lambda j: dot(a[j], a[j])))"
        for mistake, k, right, wrong, caught_by in [
                ("classical Gram-Schmidt", 2, "dot(q, columns[j])", "dot(q, [*a, b][j])", "parallel.csv"),
                ("classical for A alone", 2, "dot(q, columns[j])", "dot(q, [*a, columns[-1]][j])", "parallel.csv"),
                ("always plus", 3, sign, "math.hypot(*v)", "axis.csv"),
                ("always minus", 3, sign, "-math.hypot(*v)", "axis.csv"),
                ("always plus, with pivots", 4, sign, "math.hypot(*v)", "axis.csv"),
                ("stale norms", 4, longest, stale, "copies.csv"),
                ("tall only", 4, "rank < min(len(a), len(b))", "rank < len(a) <= len(b)", "wide.csv"),
                ("one dependence only", 4, "if length <= least:", "if length <= least and rank == len(a) - 1:", "twice.csv"),
                ("the inverse order", 4, "x[order.index(j)]", "x[order[j]]", "wide.csv"),
                ("no threshold", 4, "if length <= least:", "if length == 0:", "dependent.csv"),
                ("a high threshold", 4, "2.0 ** -52", "1e-6", "close.csv")]:
            self.assertIn(right, source)
            for seed in None, 1:
                with self.subTest(mistake, seed=seed):
                    self.assertIn(caught_by, self.marks(k, self.file("wrong.py", source.replace(right, wrong)), METHODS[k], seed=seed, status=1))

    def test_marker_faults(self):
        """[R34] a solver that prints no answer fails, a missing one is named, and a seed decides the problems"""
        for program in "print('nan', 'nan')", "print('x = 1')", "", "raise SystemExit(3)":
            self.assertEqual(self.marks(1, "-c", program, status=1), ["easy.csv", "axis.csv"])
        self.assertIn("absent: No such file", self.call(sys.executable, LESSONS / "mark.py", 1, "absent", status=2).stderr)
        for folder, seed in ("a", 1), ("b", 1), ("c", 2):
            self.call(sys.executable, LESSONS / "mark.py", "--seed", seed, "--keep", folder, 1, "true", status=1)
        first, same, other = ((self.dir / folder / "wide.csv").read_text() for folder in "abc")
        self.assertTrue(first == same != other)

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
