"""The lab, in headless Chromium."""

import ctypes
import re

import numpy as np
from selenium import webdriver
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.ui import Select, WebDriverWait

from harness import CODLS, Case

PAGE = CODLS.parent / "lab.html"
READ_ANSWERS = """return [...document.querySelectorAll("#answers tbody")].map(body => [...body.rows].map(
    row => [...[...row.cells].map(cell => cell.textContent), row.title.split(" ").pop()]))"""


def native(a, b, rcond):
    """MB02QD's x, the right answer, and the bounds on both, from the plain build."""
    library, (m, n), real = ctypes.CDLL(str(CODLS.parent / "plain/libcodls.so")), a.shape, ctypes.c_double
    a, b, columns = np.asfortranarray(a), np.ascontiguousarray(b), np.zeros(n, np.intc)
    cut, right, cut_error, right_error = np.zeros((4, n))
    library.codls_solve(m, n, 1, a.ctypes, b.ctypes, real(rcond), cut.ctypes, None)
    problem = np.array([m + (n << 32), 1, a.ctypes.data, b.ctypes.data] + [0] * 20, np.uint64)
    solution = np.array([right.ctypes.data, 0, columns.ctypes.data] + [0] * 20, np.uint64)
    library.codls_fit(problem.ctypes, solution.ctypes)
    for x, error in (cut, cut_error), (right, right_error):
        library.codls_bound(m, n, 1, a.ctypes, b.ctypes, x.ctypes, real(0), int(solution[3]) % 2**32, columns.ctypes,
                            error.ctypes, None)
    return [np.c_[cut, cut_error].tolist(), np.c_[right, right_error].tolist()]


class Lab(Case):
    @classmethod
    def setUpClass(cls):
        options = webdriver.ChromeOptions()
        for flag in "--headless", "--no-sandbox", "--disable-dev-shm-usage", "--host-resolver-rules=MAP * ~NOTFOUND":
            options.add_argument(flag)
        cls.browser = webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)
        cls.addClassCleanup(cls.browser.quit)

    def setUp(self):
        self.browser.get(PAGE.as_uri())
        WebDriverWait(self.browser, 120).until(lambda _: self.answers())

    def tearDown(self):
        self.assertEqual(self.browser.get_log("browser"), [])

    def part(self, name):
        return self.browser.find_element("id", name)

    def paste(self, name, text):
        script = "arguments[0].value = arguments[1]; arguments[0].dispatchEvent(new Event('input'))"
        self.browser.execute_script(script, self.part(name), text)

    def answers(self):
        """For each table and unknown: the name, x, the digits and the bound."""
        return self.browser.execute_script(READ_ANSWERS)

    def test_same_bits(self):
        """[R61] the lab gives the bits of the native plain build, in every shape and at every RCOND"""
        rng = np.random.default_rng(61)
        for trial in range(40):
            m, n, rank = rng.integers(1, 40 if trial % 4 else 8, 3)
            a = rng.normal(size=(m, rank)) @ rng.normal(size=(rank, n)) * 10.0 ** rng.integers(-3, 4, n)
            b, rcond = rng.normal(size=m), [None, 0, 1e-3, 1][trial % 5 % 4]
            self.paste("rcond", "" if rcond is None else repr(rcond))
            self.paste("table", "\n".join(",\t "[trial % 3].join(map(repr, row)) for row in np.c_[a, b].tolist()))
            shown = [[[float(x), float(bound)] for _, x, _, bound in table] for table in self.answers()]
            self.assertEqual(shown, native(a, b, max(m, n) * 2.0**-52 if rcond is None else rcond), trial)

    def test_keyboard(self):
        """[R61] with the keyboard alone, one picks an example, checks an x and moves RCOND"""
        def press(*keys):
            webdriver.ActionChains(self.browser).send_keys(*keys).perform()

        press(Keys.TAB, Keys.DOWN, Keys.DOWN, Keys.TAB, Keys.TAB, "0.50001 -0.4")
        self.assertEqual([row[:3] for row in self.answers()[2]], [["x1", "0.50001", "4.6"], ["x2", "-0.4", "0.4"]])
        self.assertIn("finds rank 2", self.part("decision").text)
        press(Keys.TAB, Keys.TAB, Keys.END, *[Keys.LEFT] * 4)
        self.assertRegex(self.part("decision").text, r"finds rank 1\..* 5\.00e-1\..* 5\.00e\+0\..* 3\.66e-1\.")
        self.assertEqual(self.part("steps").text.split(), "1 x1 5.00e+0 kept 2 x2 4.00e-1 dropped".split())

    def test_examples(self):
        """[R61] each example is solved, and fits a narrow screen"""
        metrics = {"width": 390, "height": 800, "deviceScaleFactor": 1, "mobile": False}
        self.browser.execute_cdp_cmd("Emulation.setDeviceMetricsOverride", metrics)
        examples = Select(self.part("example"))
        for k, option in enumerate(examples.options):
            examples.select_by_index(k)
            self.assertTrue(self.part("answers").is_displayed(), option.text)
            self.assertLessEqual(self.browser.execute_script("return document.documentElement.scrollWidth"), 390)
        self.assertNotRegex(PAGE.read_text(), r"https?:|\b(src|href)=|url\(")

    def test_clean_and_pasted(self):
        """[R29 R61] a table as people paste it gives the answer of a clean one, and names stay text"""
        self.paste("table", "<b>,y\n1,2\n2,5")
        clean = self.answers()
        self.assertEqual(clean[1][0][:2], ["<b>", "2.4"])
        for table in "\ufeff<b>\ty\r\n1\t2\r\n\t\r\n2\t5\r\n", "\n <b>   y\n 1 2.\n+2 .5E1 ", "<b>, y\n1,\t2\n2 , 5":
            self.paste("table", table)
            self.assertEqual(self.answers(), clean, table)

    def test_faults(self):
        """[R28 R61] anything but plain numbers gets a message with its place, and no stale answer is shown"""
        for field, text, message in [
                ("table", "", "Paste a table"), ("table", "a,b", "needs a row of numbers"),
                ("table", "1,5 2,5\n3,5 4,5", 'Line 1, column 2: "5 2" is not'), ("table", "1;2", '"1;2" is not'),
                ("table", "1,5\t2", '"1,5" is not'), ("table", "1\t\t2", "column 2: a number is missing"),
                ("table", "1 2\n\n3 4 5", "Line 3 has 3 cells, but line 1 has 2"), ("table", "NA NA\n1 2", '"NA"'),
                ("table", "1 1e999", "outside the range"), ("table", "1e-999 1", "outside the range"),
                ("table", "1 0x10", '"0x10" is not'), ("table", "1 2\n" * 501, "up to 500 x 60"),
                ("table", "1e-300 1e300", "too large for a double"), ("rcond", "2", "from 0 to 1"),
                ("rcond", "0,1", '"0,1" is not'), ("own", "0,5", "has 2 numbers, but A has 1"),
                ("own", "[1]", "Entry 1")]:
            with self.subTest(text[:20]):
                for name, good in ("table", "1 2"), ("rcond", ""), ("own", ""), (field, text):
                    self.paste(name, good)
                self.assertRegex(self.part(f"{field}-fault").text, re.escape(message))
                self.assertEqual(self.part("answers").is_displayed(), field == "own")
