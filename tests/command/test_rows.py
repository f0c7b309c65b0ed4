"""What stands above, among and below the data of a table."""

import random

import numpy as np

from harness import Case


class Rows(Case):
    def table(self, content):
        return "solve", self.file("t", "\n".join(line.strip("~") for line in content.split(" / ")) + "\n")

    def solve(self, content, *options, response="y"):
        return self.json(*self.table(content), "--response", response, *options)

    def test_summaries(self):
        """[R39] rows that hold a statistic of the others are named, whatever their labels"""
        self.solve("a,y / 1,3 / 2,5 / 4,9 / 5,12 / 12,29 / 3,7.25")
        self.assertRegex(self.stderr, "t:6: warning: this row is the sum.*: line 6; line 7\n")
        data = "name,a,y / p,1,3 / q,2,5 / r,4,9 / s,5,12"
        for rows in ["SD,1.83,4.03"], ["Min,1,3"], ["Min,1,3", "Max,5,12", "Median,3,7"], ["n,4,4", "Var,3.33,16.25"]:
            self.solve(" / ".join([data, *rows]))
            self.assertIn("; ".join(f"line {6 + k}, {row.split(',')[0]}" for k, row in enumerate(rows)), self.stderr)
        self.solve("a,y / 10.4,312.7 / 21.3,505.2 / 44.1,918.4 / 52.6,1203.9 / 128,2940")
        self.assertIn("t:6: warning: this row is the sum", self.stderr)

    def test_no_false_alarms(self):
        """[R39] ordinary data is seldom taken for a summary or a header"""
        rng = random.Random(39)
        alarms = 0
        for _ in range(300):
            places, mean, width = rng.choice([0, 1, 2]), rng.choice([0, 20, 500]), rng.randint(2, 4)
            rows = (" ".join(f"{rng.gauss(mean, 8):.{places}f}" for _ in range(width)) for _ in range(rng.randint(5, 30)))
            self.solve(" / ".join(rows), response=1)
            alarms += "statistic" in self.stderr or "unlike" in self.stderr
        # Each of ten statistics is allowed a chance of 1e-3, so 3 are expected at most; 10 are beyond 1 in 1000.
        self.assertLess(alarms, 10)

    def test_numeric_header(self):
        """[R39] a first row that is unlike the rest draws a warning"""
        rest = " / 0.11,0.73,0.35 / 0.91,0.18,0.41 / 0.35,0.52,0.88"
        for first in "400,500,600", "400.5,500.5,600.5", "10,2,5":
            self.solve(first + rest, response=3)
            self.assertRegex(self.stderr, "t:1: warning: the first row .* unlike the rest.*--header")
            self.assertEqual(self.solve(first + rest, "--header", response=3)["warnings"], [])

    def test_marked_names(self):
        """[R27] a name that starts with # or % is kept as written, but NumPy's comment sign is not"""
        for first, name in ("%fat", "%fat"), ("# of rooms", "# of rooms"), ("% change", "% change"), ("#rooms", "#rooms"), ("# a", "a"), ("# fat", "# fat"):
            self.assertEqual(self.solve(f"{first},fat,y / 1.5,2,3 / 2.5,1,5 / 4,5,9")["names"], [name, "fat"])
        self.assertEqual(self.solve("#x y / 1 2")["names"], ["x"])
        for first, asked in ("#x", "x"), ("# x", "# x"), ("# of x", "of x"):
            self.assertEqual(self.solve(f'{first},"y" / 1,2', "--columns", asked)["names"], [asked])

    def test_column_numbers(self):
        """[R28] a message numbers a column as options do"""
        table = self.table("name,a,b,y / r1,1.5,2,7 / r2,2.5,x,8 / r3,4,1,9")
        self.refused(r"t:3: column 2 \('b'\): 'x' is not a number; --columns 1 leaves", *table, "--response", 3)
        self.refused("t:2: column 2: 'x'", *self.table("r1,1.5,2,7 / r2,2.5,x,8 / r3,4,1,9 / r4,4,1,9"), "--response", 3)

    def test_printed_frames(self):
        """[R27] a frame as pandas and R print it has row labels"""
        for labels in (0, 1), (1, 2), (3, 17):
            for indent, response in ("   ", 3), ("", "y"):
                answer = self.solve("{}a b y / {} 1.5 2 7.1 / {} 2.5 1 7.9".format(indent, *labels), response=response)
                self.assertEqual(answer["names"], ["a", "b"])
                self.close(answer["x"], np.linalg.solve([[1.5, 2], [2.5, 1]], [[7.1], [7.9]]))

    def test_headings(self):
        """[R27 R39] a rule of dashes ends the heading, and --skip passes over any other"""
        data = " / 1.1 10 / 2.1 20 / 2.9 30"
        for heading in "Load cell / SKIP 25 / Y X / ------", "Made 1, 2, 1984 / 12 3 /  / 1. Y = load, 2. X / ==== / Y X / --- ---":
            answer = self.solve(heading + data, response=1)
            self.assertEqual((answer["m"], answer["names"], answer["response_names"]), (3, ["X"], ["Y"]))
            self.assertIn("taken as a heading", self.stderr)
        self.assertEqual(self.solve("x y" + data + " / ------ / 4 40")["m"], 4)
        self.assertEqual(self.solve("| x | y | / |---|--:| / | 1 | 2 |")["x"], [[2]])
        table = *self.table("Load cell / SKIP 25 / 7 8 / Notes follow / Y X" + data), "--response", "Y"
        self.refused("--skip 4 passes over it", *table)
        self.assertEqual(self.json(*table, "--skip", 4)["m"], 3)
        self.refused("no numbers", *table, "--skip", 99)

    def test_notes_and_repeats(self):
        """[R27 R39] notes at the foot and a repeated header are passed over, with a warning"""
        for content in ["a,y / 1.5,3 / 2.5,5 / 4,8 / ~ / Source: lab book, page 4", "a y / 1.5 3 / 2.5 5 / 4 8 / ~ / Source: lab book, page 4 / and more",
                        "g,a,y / p,1.5,3 / q,2.5,5 / r,4,8 / ,, / Source: lab book,,", "g,a,y / p,1.5,3 / q,2.5,5 / r,4,8 / ~ / End"]:
            self.close(self.solve(content)["x"], [[2]])
            self.assertIn("t:6: warning: taken as a note", self.stderr)
        self.close(self.solve("a,y / 1.5,3 / a,y / 2.5,5 / a,y / 4,8")["x"], [[2]])
        self.assertIn("t:3: warning: the header is repeated", self.stderr)
        for last in "r,,", "r,4x,8y", "r,n.a.,n.a.", "r,four,8":
            self.refused("t:4: column", *self.table("g,a,y / p,1.5,3 / q,2.5,5 / " + last), "--response", "y")

    def test_missing_marks(self):
        """[R28 R39] dashes, dots and NA in any spelling are missing values, and an empty column is left out"""
        for mark in "n.a.", "--", "\u2013", "\u2014", "..", "\u2026", "\\N", "N/A", "n.d.":
            self.close(self.solve(f"a,y / {mark},7 / 1,2 / 3,6 / 5,{mark}", "--skip-missing")["x"], [[2]])
        answer = self.solve("a,,b,y / 1,,0,2 / 0,,1,3", response=4)
        self.assertEqual((answer["names"], answer["x"]), (["a", "b"], [[2], [3]]))
        self.assertIn("column 2 is empty", self.stderr)
        self.assertEqual(self.solve("a,note,y / 1,--,2 / 2,--,4", response=2)["names"], ["a"])

    def test_causes(self):
        """[R28] a message names the cause, and no option that would not help"""
        for content, message in [("Time (s)  y / 1.5  3", "t:1: the header has 3 names but the rows have 2 values: a name with a blank"),
                                 ("a,y", "t:1: there is a header, but no row of numbers"),
                                 ("a,y / 1,2 / 2,3%", "t:3: column 2: '3%' is not a number: delete the '%'"),
                                 ("a,y / 1,3% / 2,4%", "t:2: column 2: '3%' is not a number: delete the '%'")]:
            self.refused(message, *self.table(content), "--response", "y")
            self.assertNotIn("--", self.stderr)
