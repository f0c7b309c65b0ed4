"""What stands above, among and below the data of a table."""

import re

import numpy as np

from harness import Case


class Rows(Case):
    def table(self, content):
        return "solve", self.file("t", "\n".join(line.strip("~") for line in content.split(" / ")) + "\n")

    def solve(self, content, *options, response="y"):
        return self.json(*self.table(content), "--response", response, *options)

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
        self.refused(r"t:3: column 2 \('b'\): 'x' is not a number; .*--columns 1 leaves", *table, "--response", 3)
        self.refused("t:2: column 2: 'x'", *self.table("r1,1.5,2,7 / r2,2.5,x,8 / r3,4,1,9 / r4,4,1,9"), "--response", 3)

    def test_printed_frames(self):
        """[R27] a frame as pandas and R print it has row labels"""
        for labels in (0, 1), (1, 2), (3, 17):
            for indent, response in ("   ", 3), ("", "y"):
                answer = self.solve("{}a b y / {} 1.5 2 7.1 / {} 2.5 1 7.9".format(indent, *labels), response=response)
                self.assertEqual(answer["names"], ["a", "b"])
                self.close(answer["x"], np.linalg.solve([[1.5, 2], [2.5, 1]], [[7.1], [7.9]]))

    def test_headings(self):
        """[R27 R39] a rule of dashes ends the heading, and --lines passes over any other"""
        data = " / 1.1 10 / 2.1 20 / 2.9 30"
        for heading in "Load cell / SKIP 25 / Y X / ------", "Made 1, 2, 1984 / 12 3 4 /  / 1. Y = load, 2. X / ==== / Y X / --- ---":
            answer = self.solve(heading + data, response=1)
            self.assertEqual((answer["m"], answer["names"], answer["response_names"]), (3, ["X"], ["Y"]))
            self.assertIn("taken as a heading", self.stderr)
        self.assertEqual(self.solve("x y" + data + " / ------ / 4 40 / 5 52")["m"], 5)
        self.assertEqual(self.solve("| x | y | / |---|--:| / | 1 | 2 |")["x"], [[2]])
        table = *self.table("Load cell / SKIP 25 / 7 8 / Notes follow / Y X" + data), "--response", "Y"
        self.refused("--lines 5- passes over it", *table)
        for option in ("--lines", "5-"), ("--skip", 4):
            self.assertEqual(self.json(*table, *option)["m"], 3)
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
                                 ("a,y / 1,2 / 2,3%", "t:3: column 2: '3%' is not a number(;[^']*)?$"),
                                 ("a,y / 1,3% / 2,4%", "t:2: column 2: '3%' is not a number(;[^']*)?$")]:
            self.refused(message, *self.table(content), "--response", "y")
            self.assertNotIn("--", self.stderr)

    def test_no_edit_is_advised(self):
        """[R28] a cell that is no number is named, with no advice that changes a value or loses good rows"""
        for cell in "3.5-", "(3.5)", "3.5k", "A5":
            for rows in f"1,2 / 2,{cell} / 4,9", f"2,{cell} / 1,2 / 4,9":
                self.refused(f"'{re.escape(cell)}' is not a number", *self.table("a,y / " + rows), "--response", "y")
                self.assertNotRegex(self.stderr, "delete|--skip")
        self.refused("'A5'", *self.table("y,x,code / 1,2,A5 / 2,5,B7 / 3,7,C1 / 4,11,22 / 6,12,23 / 7,15,24 / 9,20,25"), "--response", 1)
        self.assertNotIn("--skip", self.stderr)

    def test_heading_of_any_width(self):
        """[R27 R39] all above a rule is heading, names outlast their units, and other words are a title"""
        data = " / 5 7 / 6 9 / 8 12"
        self.assertEqual(self.solve("lot lot / 1 2 3 / ---------" + data, response=2)["m"], 3)
        self.assertEqual(self.solve("run dose yield / mg kg / 1 10 7 / 2 20 9 / 3 35 12", response=3)["names"], ["run", "dose"])
        for content in "load in kg depth" + data, "load in kg depth / ----" + data, "depth" + data:
            answer = self.solve(content, response=2)
            self.assertEqual((answer["m"], answer.get("names")), (3, None))
            self.assertIn("taken as a title", self.stderr)

    def test_unusual_marks(self):
        """[R39 R40] with --skip-missing a cell without a digit is missing, and its mark is named"""
        content = "a,y / ***,1 / 1,2 / 7,: / 3,6 / .a,4 / 9,***"
        self.refused("--skip-missing", *self.table(content), "--response", "y")
        answer = self.solve(content, "--skip-missing")
        self.assertEqual((answer["m"], answer["rows_missing"]), (2, 4))
        self.assertIn("missing value: '***', ':', '.a'", self.stderr)

    def test_header_of_years(self):
        """[R28] a header of years, under a title or not, is read with the --header that its refusal names"""
        table = '"Country","Code","Unit","1960","1961","1962","1963" / "A","AA","t",1,2,7,1 / "B","BB","t",2,4.5,3,1 / "C","CC","t",3,6,1,2'
        for content in table, '"Source","Indicators", / ~ / "Updated","2024-01-05", / ~ / ' + table:
            self.refused("--header", *self.table(content), "--response", 1961)
            self.assertEqual(self.solve(content, "--header", response=1961)["names"], ["1960", "1962", "1963"])

    def test_bytes(self):
        """[R27 R28 R29] other programs' files are named, a stray byte spoils no other, and names are cut between characters"""
        for content in b"<stata_dta><header>\0\0", b"$FL2@(#) SPSS\0\0", b"\x72\x02\x01\0" + b"abc " * 9:
            self.refused("not (a )?text.*CSV", "solve", self.file("t", content), "--response", 1)
        self.assertEqual(self.json("solve", self.file("t", b"\x80,\x81b,y\n1,0,2\n0,1,3\n"), "--response", 3)["names"], ["\ufffd", "\ufffdb"])
        self.refused("'xx" + "\u6f22" * 38 + "' is not", *self.table("a,y / 1,2 / 2,xx" + "\u6f22" * 44 + " / 3,5"), "--response", "y")
        np.save(self.dir / "b.npy", np.array([255, 1], np.uint8).view(bool))
        self.file("a.mtx", "%%MatrixMarket matrix array unsigned-integer general\n2 1\n1\n1\n")
        self.close(self.json("solve", "a.mtx", "b.npy")["x"], [[1]])
        self.file("a.mtx", "%%MatrixMarket matrix coordinate real general\n6500 6500 1\n1 1 1\n")
        self.refused("a.mtx:2: .*too large for --exact", "solve", "a.mtx", "--response", 1, "--exact")
