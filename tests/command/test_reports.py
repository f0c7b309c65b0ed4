"""codls audit and codls explain, and their pages."""

import os
import pty
import re
import subprocess
import sys
from html.parser import HTMLParser

import numpy as np

from harness import CODLS, EXAMPLE, EXAMPLE_X, EXAMPLES, Case


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.text = [], [], []
        self.feed(path.read_text())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.text.append(data)


def decades(svg, pixels):
    """What the labels of the axis say of these heights."""
    heights, exponents = np.array(re.findall(r'y="([\d.]+)" text-anchor="end">1e(-?\d+)<', svg), dtype=float).T
    return np.polyval(np.polyfit(heights - 4, exponents, 1), pixels)


class Reports(Case):
    def kahan(self):
        return self.file("k.csv", self.call(sys.executable, EXAMPLES / "kahan.py").stdout), "--response", 41, "--rcond", 1e-5

    def test_verdicts(self):
        """[R25 R26] each verdict has its exit status"""
        audit = self.json("audit", EXAMPLE)
        self.assertEqual((audit["verdict"], audit["svd_rank"], len(audit["measures"])), ("pass", 2, 18))
        self.close(audit["singular_values"], np.sqrt([(99 + 6273 ** 0.5) / 2, (99 - 6273 ** 0.5) / 2, 0]))
        np.savetxt(self.dir / "x", EXAMPLE_X)
        self.assertIn("Verdict: pass", self.codls("audit", EXAMPLE, "--solution", "x"))
        np.savetxt(self.dir / "x", EXAMPLE_X.astype(np.float32))
        self.assertEqual(self.json("audit", EXAMPLE, "--solution", "x", status=1)["verdict"], "fail")
        self.assertIn("cut the rank to 29, where the given threshold sets 39", self.json("audit", *self.kahan(), status=1)["reason"])
        np.savetxt(self.dir / "x", self.json("audit", *self.kahan(), status=1)["reference_x"])
        self.assertIn("hides the rank", self.json("audit", *self.kahan(), "--solution", "x", status=3)["reason"])
        self.assertIn("factor of 4", self.json("audit", EXAMPLE, "--rcond", 0.2, status=3)["reason"])
        self.refused("x: X is 1 x 1", "audit", EXAMPLE, "--solution", self.file("x", "1\n"))

    def test_scaled_solution(self):
        """[R25] a solution in the file's units is judged against the scaled problem"""
        model = EXAMPLES / "quintic.csv", "--response", "y", "--intercept", "--degree", 5, "--scale-columns"
        self.codls("solve", *model, "-o", "x.csv")
        self.assertEqual(self.json("audit", *model, "--solution", "x.csv")["verdict"], "pass")

    def test_noise_is_no_pass(self):
        """[R25] a rank that only rounding errors give does not pass"""
        table = self.file("t", "1 2 3 1\n4 5 6 0\n7 8 9 0\n1 1 1 1\n")
        audit = self.json("audit", table, "--response", 4, "--rcond", 1e-30, status=1)
        self.assertIn("threshold is below the rounding errors", audit["measures"]["rank_twin"]["sentence"])
        self.assertIn("takes rounding errors for data", self.stderr)

    def test_progress(self):
        """[R25] a long audit shows its progress on a terminal, and nowhere else"""
        np.savetxt(self.dir / "t", np.random.default_rng(1).normal(size=(200, 101)))
        ours, theirs = pty.openpty()
        subprocess.run([CODLS, "audit", "t", "--response", "1"], cwd=self.dir, stdout=subprocess.DEVNULL, stderr=theirs, check=True)
        os.close(theirs)
        self.assertRegex(os.read(ours, 4096).decode(), r": \d+ of 100")
        os.close(ours)
        self.codls("audit", "t", "--response", 1)
        self.assertEqual(self.stderr, "")

    def test_expected_time(self):
        """[R25] a long audit says at its start how long it expects to take"""
        np.savetxt(self.dir / "t", np.random.default_rng(1).normal(size=(400, 401)))
        with subprocess.Popen([CODLS, "audit", "t", "--response", "1"], cwd=self.dir, stderr=subprocess.PIPE, text=True) as audit:
            first = audit.stderr.readline()
            audit.kill()
        self.assertRegex(first, r"expected to take about \d+ (seconds|minutes)")

    def test_explain(self):
        """[R31] the steps are the solver's, and the basis spans the null space"""
        answer = self.json("explain", EXAMPLE)
        self.assertEqual([step["accepted"] for step in answer["steps"]], [True, True, False])
        self.assertEqual([answer["steps"][1]["smax"], answer["steps"][1]["smin"], answer["steps"][2]["smin"]], answer["sval"])
        self.close(np.abs(answer["null_basis"]), np.array([[1], [1], [0]]) / 2 ** 0.5)
        self.assertRegex(self.codls("explain", EXAMPLE), r"1.81e-15 < 2.67 +accepted")
        self.assertIn("SVLMAX * RCOND = 5 > 2.67", self.codls("explain", EXAMPLE, "--rcond", 0.01, "--svlmax", 500))
        large = self.codls("explain", *self.kahan())
        self.assertIn("R is 40 x 40. It begins", large)
        self.assertLess(large.count("\n"), 150)

    def test_reflectors(self):
        """[R31] each reflector shown is orthogonal, and takes the matrix before it to the one after it"""
        random = np.random.default_rng(15)
        for m, n, rank, options in (6, 4, 4, []), (7, 6, 3, []), (3, 8, 3, []), (6, 5, 3, ["--initial-columns", "2,4"]):
            a = random.normal(size=(m, rank)) @ random.normal(size=(rank, n))
            np.savetxt(self.dir / "t", np.c_[a, np.ones(m)])
            problem = "t", "--response", n + 1, "--rcond", 1e-10, *options
            answer, solved = self.json("explain", *problem), self.json("solve", *problem)
            self.assertEqual((answer["rank"], answer["jpvt"], answer["rank_doubt"]), (rank, solved["jpvt"], None))
            self.assertEqual([len(answer[key]) for key in ("q_reflectors", "z_reflectors")], [min(m, n) if options else rank, rank * (rank < n)])
            rounding = (m * n + 40) * 2.0 ** -52
            order = list(range(1, n + 1))
            for h in *answer["q_reflectors"], *answer["z_reflectors"]:
                k, mirror = h["k"] - 1, np.eye(len(h["v"])) - h["tau"] * np.outer(h["v"], h["v"])
                np.testing.assert_allclose(mirror @ mirror, np.eye(len(mirror)), atol=rounding)
                if h in answer["q_reflectors"]:
                    j = order.index(answer["jpvt"][k])
                    order[j], order[k] = order[k], order[j]
                    a[:, [j, k]] = a[:, [k, j]]
                    a = mirror @ a
                else:
                    a, order = a[:rank, [order.index(column) for column in answer["jpvt"]]] @ mirror, answer["jpvt"]
                np.testing.assert_allclose(h["after"], a, atol=rounding * np.linalg.norm(a))
        self.assertRegex(self.codls("explain", self.file("t", "3 1 1\n4 2 1\n"), "--response", 3),
                         r"tau = 1.6 and v = \(1, 0.5\).\s+after H1 +x1 +x2\s+1 +-5 +-2.2\s+2 +0 +0.4")

    def test_doubt_and_threshold(self):
        """[R31] explain doubts Kahan's rank; a page draws the threshold that it states, in colours that span the data"""
        self.assertIn("The rank is doubtful", self.codls("explain", *self.kahan()))
        self.assertNotIn("doubtful", self.codls("explain", EXAMPLE))
        threshold = self.json("audit", *self.kahan(), "--html", "p", status=1)["threshold"]
        page = (self.dir / "p").read_text()
        self.assertIn(f"the same rule's threshold, {threshold:.3g},", page)
        spectrum = re.search(r"<svg.*?</svg>", page, re.S)[0]
        own, _, level, _ = re.findall(r'<path d="M[\d.]+ ([\d.]+)L[^>]*"7 4"', spectrum)
        self.assertAlmostEqual(float(decades(spectrum, float(level))), np.log10(threshold), delta=0.02)
        answer = self.json("solve", *self.kahan())
        self.assertAlmostEqual(float(decades(spectrum, float(own))), np.log10(answer["rcond"] * answer["sval"][0]), delta=0.02)
        self.assertRegex(page, r'(?s)</h1>\s*<div class="banner fail">.*<table.*<figure>.*gives rank 29\..*give rank 39\.')
        self.assertNotIn("`", page)
        self.codls("explain", EXAMPLE, "--html", "p")
        self.assertRegex((self.dir / "p").read_text(), r'(?s)</h1>\s*<div class="banner pass"><strong>The solver keeps 2 of the 3.*hsl\(\d+,0%')
        self.codls("explain", self.file("t", "30 0 1\n0 0.2 1\n"), "--response", 3, "--html", "p")
        heat = re.findall(r"<svg.*?</svg>", (self.dir / "p").read_text(), re.S)[1]
        self.assertEqual(re.findall(r">([\d.]+)<", heat), ["30", "8.6", "2.4", "0.7", "0.2"])

    def test_plotted_values(self):
        """[R31] the curves, read back through the axes, are the singular values and the norms"""
        a = np.random.default_rng(2).normal(size=(7, 5)) * 10.0 ** -np.arange(0, 10, 2)
        b = np.arange(7.0)
        np.savetxt(self.dir / "t", np.c_[a, b])
        answer = self.json("explain", "t", "--response", 6, "--html", "p")
        spectrum, _, trade_off = re.findall(r"<svg.*?</svg>", (self.dir / "p").read_text(), re.S)
        steps = answer["steps"]
        q, r = np.linalg.qr(a[:, np.array(answer["jpvt"]) - 1])
        cuts = [np.linalg.pinv(r[:k], rcond=0) @ (q.T @ b)[:k] for k in range(1, 6)]
        for svg, curves in [
                (spectrum, [np.linalg.svd(a)[1], np.abs(np.diag(r)), [s["smin"] for s in steps], [s["smax"] for s in steps]]),
                (trade_off, [np.linalg.norm(cuts, axis=1), [np.linalg.norm(q @ r @ x - b) for x in cuts]])]:
            drawn = [[float(point.split(",")[1]) for point in points.split()][-5:] for points in re.findall(r'points="([^"]*)"', svg)]
            np.testing.assert_allclose(decades(svg, drawn), np.log10(curves), atol=0.02)

    def test_pages(self):
        """[R29 R31] a page stands alone, has its three plots, and keeps names as text"""
        name = "<b>&\x1b</script>"
        table = self.file("<i>.csv", f"{name},z,y\n1,0,2\n3,0,4\n"), "--response", "y"
        zero = self.file("zero", "0 0 1\n0 0 1\n"), "--response", 3
        extreme = self.file("extreme", "1e300 0 1\n0 1e-300 1\n"), "--response", 3
        for command, problem, status in [("audit", [EXAMPLE], 0), ("audit", self.kahan(), 1), ("explain", zero, 0),
                                         ("explain", extreme, 0), ("explain", table, 0)]:
            text = self.codls(command, *problem, "--html", "page.html", status=status)
            page = Page(self.dir / "page.html")
            self.assertEqual(page.tags.count("svg"), 3)
            self.assertFalse({"script", "link", "img", "i"} & set(page.tags))
            for key, value in page.attributes:
                self.assertNotIn(key, ("src", "href"))
                self.assertNotRegex(value, r"\b(nan|inf)\b|url\(")
        self.assertIn(name.replace("\x1b", ""), page.text)  # the parser drops the reference &#x1b;
        self.assertNotIn("b", page.tags)
        self.assertIn("<b>&?</script>", text)
        self.assertEqual(self.json("solve", *table)["names"], [name, "z"])
