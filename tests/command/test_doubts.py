"""Tables whose numbers could be fitted in two ways: each is refused, or read in the one right way."""

import random
import re
import subprocess

from harness import CODLS, Case

ROWS = "a,1,3 / b,2,5 / c,4,6"
LINE = [[2.5], [13 / 14]]  # the fit of those rows


class Doubts(Case):
    def fit(self, content, *options, response="y"):
        return self.json("solve", self.table(content)[0], "--response", response, "--intercept", *options)

    def refuses(self, message, content, *options, response="y"):
        self.refused(message, "solve", self.table(content)[0], "--response", response, "--intercept", *options)

    def test_labelled_summaries(self):
        """[R39] a row that is labelled as a summary is refused, with the --lines that leaves it out"""
        for label in "Total", "std dev", "MAX", "....Total", "Grand total", "mean:", "Summe", "S.D.", "Means", "Σ":
            for content, line, lines in (f"id,x,y / {ROWS} / {label},7,11", 5, "1-4"), (
                f"id,x,y / {label},7,11 / {ROWS}",
                2,
                "1,3-",
            ):
                with self.subTest(content):
                    self.refuses(
                        f"t:{line}: the row is labelled '{re.escape(label)}'.*--lines {lines} leaves it out", content
                    )
                    self.close(self.fit(content, "--lines", lines)["x"], LINE)
                    self.assertEqual(self.fit(content, "--lines", "1-")["m"], 4)
        content = "id,x,y / a,1,3 / b,2,5 / Subtotal,3,8 / c,4,6 / Total,7,14 / Mean,2.3,4.7"
        self.refuses("t:4: .*--lines 1-3,5 leaves out all such rows", content)
        self.close(self.fit(content, "--lines", "1-3,5")["x"], LINE)

    def test_labels_of_data(self):
        """[R39] a person called Max, a state called SD and a category called mean are data"""
        for labels in ("Al", "Max", "Bo"), ("NY", "SD", "TX"), ("mean", "max", "mean"), ("Totalo", "Summer", "Meaney"):
            self.close(self.fit("id,x,y / {},1,3 / {},2,5 / {},4,6".format(*labels))["x"], LINE)

    def test_unlabelled_summaries(self):
        """[R39] a first or last row that is the sum of the others is refused, and so is a lone row below a rule"""
        for content, line in [
            ("x,y / 1,3 / 2,5 / 4,9 / 5,12 / 12,29", 6),
            ("x,y / 12,29 / 1,3 / 2,5 / 4,9 / 5,12", 2),
            ("x,y / 10.4,312.7 / 21.3,505.2 / 44.1,918.4 / 52.6,1203.9 / 128,2940", 6),
            (f"id,x,y / {ROWS} / Yhteensä,7,14", 5),
        ]:
            self.refuses(f"t:{line}: this row is the sum of the rest.*--lines", content)
        self.refuses(
            "t:6: the last row stands alone below a rule.*--lines 1-5 leaves", "x y / 1 3 / 2 5 / 4 6 / ----- / 2.3 4.7"
        )
        for label in "Keskiarvo", "":
            self.refuses("t:5: this row is the mean of the rest", f"id,x,y / {ROWS} / {label},2.33,4.67")
        for rows in "id,x,y / a,101,7 / b,102,8 / c,100,7 / d,101,7", "x,y / 0,1 / -1,-1 / 1,3 / -2,-3 / 2,5":
            self.assertEqual(self.fit(rows)["rank"], 2)
        self.assertEqual(self.fit("x,y / 10,6 / 10,6 / 10,6 / 20,21 / 20,21 / 20,21")["warnings"], [])

    def test_numeric_header(self):
        """[R39] a first row of numbers that may be names is refused, with --header and --lines"""
        rest = " / 0.2,0.7,0.3 / 0.9,0.1,0.4 / 0.3,0.5,0.8"
        for first in "450,550,650", "400.5,500.5,600.5", "10,2,5", "0,1,2", "2019,2020,2021":
            with self.subTest(first):
                self.refuses("t:1: the first row .*--header.*--lines 1-", first + rest, response=3)
                named = self.fit(first + rest, "--header", response=3)
                self.assertEqual((named["m"], named["warnings"]), (3, []))
                self.assertEqual(self.fit(first + rest, "--lines", "1-", response=3)["m"], 4)
        self.refuses("t:1: .*counts up.*--header", "land,2019,2020 / a,5,6 / b,7,9", response=2)

    def test_no_false_alarms(self):
        """[R39] under 1% of ordinary tables are taken for having a summary or a header of numbers"""
        rng = random.Random(39)
        alarms = 0
        for _ in range(300):
            places, mean, width = rng.choice([0, 1, 2]), rng.choice([0, 20, 500]), rng.randint(2, 4)
            rows = (
                " ".join(f"{rng.gauss(mean, 8):.{places}f}" for _ in range(width)) for _ in range(rng.randint(5, 30))
            )
            run = subprocess.run(
                [CODLS, "solve", "-", "--response", "1"],
                input="\n".join(rows),
                capture_output=True,
                text=True,
                check=False,
            )
            alarms += run.returncode != 0 or run.stderr != ""
        self.assertLess(alarms, 3)

    def test_second_line_of_heading(self):
        """[R39] units below the names shift no column"""
        data = " / 1 4 2.5 / 2 7 3.5 / 3 5 2.0 / 4 9 5.0"
        for heading in "      found (m) / ------", "      found m / ------", "      found (m)":
            with self.subTest(heading):
                self.close(
                    self.fit(f"Batch Faults Size / {heading}{data}", "--columns", 1, response=2)["x"], [[3], [1.3]]
                )
        self.refuses(
            "t:2: does this line name all columns but the first.*--lines 2-.*--lines 1,3-",
            "Batch Faults Size /       found m" + data,
            "--columns",
            1,
            response=2,
        )
        marked = "#day wind gust vis / #d m/s m/s km / 1 4.0 5.5 MM / 2 6.5 8.0 MM / 4 3.0 4.5 MM"
        self.close(self.fit(marked, "--columns", "gust", response="wind")["x"], [[-1.5], [1]])

    def test_prose(self):
        """[R39] prose is not taken for names, nor a row above a rule for a heading"""
        data = " / 1 2 3 4 / 2 3 5 1 / 3 7 1 2 / 4 1 1 9 / 5 2 8 3"
        for gap in " /  /  / -------", " / ":
            self.refuses("t:2: .*may be prose", "Columns are t a b c / then plot a c" + gap + data, response="a")
        content = "x y / 1 3 / ----- / 2 5 / 4 6"
        self.refuses("t:2: this looks like a row of data, but it stands above a rule.*--lines 1-", content, response=2)
        self.close(self.fit(content, "--lines", "1-")["x"], LINE)

    def test_truths(self):
        """[R27 R39] True and False are 1 and 0, in any case and for --exact too"""
        rows = "x,d,y / 1,{0},3 / 2,{1},5 / 4,{0},6 / 5,{1},12"
        expected = self.fit(rows.format(1, 0), "--exact")["x_fractions"]
        for words in ("True", "False"), ("TRUE", "FALSE"), ("true", "false"), ('"TRUE"', '"FALSE"'):
            self.assertEqual(self.fit(rows.format(*words), "--exact")["x_fractions"], expected)
        self.refuses("t:3: column 2.*missing", rows.format("TRUE", "NA"))
        self.assertEqual(self.fit("True,False,y / 1,0,3 / 2,1,5 / 4,0,6")["names"], ["intercept", "True", "False"])

    def test_remarks(self):
        """[R27 R39] words after the last column are passed over, but a value there is refused"""
        for content in (
            "x y / 1 3 / 2 5 / 4 6 Provisional",
            "x,y / 1,3,(est.) / 2,5 / 4,6",
            "x y / 1 3 / 2 5 not final / 4 6",
        ):
            self.close(self.fit(content)["x"], LINE)
            self.assertIn("the words after the last column are passed over", self.stderr)
        for content in "x y / 1 3 / 2 5 / 4 6 / 2.3 4.7 mean", "x,y / 1,3 / 2,5 / 4,6 / 4,6,(max)":
            self.refuses("t:5: the row has 3 fields.*--lines 1-4 leaves", content)
            self.assertEqual(self.fit(content, "--lines", "1-")["m"], 4)
        self.refuses("t:3: the row has 3 fields.*--lines 1-2,4- leaves", "x,y / 1,3 / 2,5,7 / 4,6")

    def test_names_do_not_move(self):
        """[R28 R39] a name that would be split is refused, and a column without a name gets one"""
        data = " / 1,3,4 / 2,5,1 / 4,6,6 / 7,1,2"
        self.refuses("t:1: a pair of quotes holds the delimiter", 'f,"P,2"(re),"P,2"(im)' + data, response=3)
        self.refuses("t:1: the header has 4 names but no row has more than 3", "f,size, cm,y" + data, response=3)
        self.assertEqual(self.fit("a,,y" + data)["names"], ["intercept", "a", "x2"])

    def test_lines(self):
        """[R28 R39] --lines counts the lines of the file, and a bad list is refused"""
        content = "junk 1 2 3 / x,y / 1,3 / 9,99 / 2,5 / 4,6 / 5,x"
        self.close(self.fit(content, "--lines", "2-3,5,6")["x"], LINE)
        self.refuses("t:7: column 2", content, "--lines", "2-3,5-")
        self.refuses("no numbers in the lines that --lines names", content, "--lines", "99-")
        for bad in "", "0", "3-2", "-3", "1,1", "4,2", "1-,5", "1,", "a", "1-2-3":
            self.refuses("--lines takes", content, "--lines", bad)
