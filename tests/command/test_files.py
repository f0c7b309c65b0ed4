"""The forms of input. A matrix is read back by solving I X = B, which is exact."""

import math
import random
from decimal import Decimal
from fractions import Fraction

import numpy as np

from harness import EXAMPLE_X, Case

TABLE = [[1.5, -2], [1000.25, 4e-3]]
CSV = "a,b\n1.5,-2\n1000.25,4e-3\n"
BANNER = "%%MatrixMarket matrix "
NIST = "NIST/ITL StRD\r\nData: 1 Response Variable\r\n  3 Observations\r\n\r\nData: y x\r\n 2 1\r\n 4 2\r\n 6 3\r\n"


class Files(Case):
    def read(self, content, rows, *options):
        entries = "".join(f"{i} {i}\n" for i in range(1, rows + 1))
        identity = self.file("i", f"{BANNER}coordinate pattern general\n{rows} {rows} {rows}\n{entries}")
        return self.json("solve", identity, self.file("t", content), *options)

    def reads(self, content, values=TABLE, names=None, *options):
        with self.subTest(content):
            answer = self.read(content, len(values), *options)
            self.assertEqual((answer["x"], answer.get("response_names")), (values, names))

    def refuses(self, content, message, *options):
        with self.subTest(content):
            self.refused("codls: t:" + message, "solve", self.file("t", content), "t", *options)

    def test_rounded_once(self):
        """[R27] each number becomes its nearest double, even beside a midpoint, and keeps its digits"""
        rng = random.Random(27)
        texts = ["0", "-0.000", "9007199254740993", "9999999999999999999", "1e-27", "1e23", "4.9e-324", "0." + "0" * 30 + "1234567890123456789"]
        for _ in range(1500):
            x = rng.uniform(1, 10) * 10.0 ** rng.choice([rng.randint(-12, 30), rng.randint(-300, 300)])
            midpoint = (Decimal(x) + Decimal(math.nextafter(x, math.inf))) / 2
            texts += [f"{midpoint:.{rng.randint(16, 20)}e}", f"{-x:.{rng.randint(1, 19)}g}"]
        for some in [text for text in texts if 1e-100 < abs(float(text)) < 1e100], texts:
            answer = self.json("solve", self.file("a", "1\n"), self.file("b", " ".join(some)), *["--exact"] * (some is texts))
            self.assertEqual(answer["x"], [[float(text) for text in some]])
        self.assertEqual([Fraction(text) for text in answer["x_fractions"][0]], [Fraction(text) for text in texts])

    def test_dialects(self):
        """[R27] tables as spreadsheets, NumPy, R, MATLAB and Octave save them"""
        for content in [
                "1.5,-2\n1000.25,4e-3", "1.5\t-2\n1000.25\t4D-3\n", "1,5;-2\n1.000,25;0,004\n",
                "   1.5000000e+00  -2.0000000e+00\n   1.0002500e+03   4.0000000e-03\n",
                "1.5, -2,\n\n,,\n1000.25,\t.004,\n", '"1.5","\u22122"\n"1,000.25"," 0.004"\n',
                "1,5\t-2\n1\u00a0000,25\t4E-3\n", "Run 3 of the test\n\n1.5|-2\n# a remark, 1\n1000.25|4e-3\n",
                "# Created by Octave\n# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 1.5 -2\n 1000.25 0.004\n\n"]:
            self.reads(content)
        for content in [
                CSV, CSV.replace("\n", "\r"), CSV.replace("\n", "\r\n") + "\x1a", "# " + CSV, "sep=,\n" + CSV,
                "Results,\n,\n" + CSV, '% 5" pipe\n' + CSV.replace(",", " \t"), CSV.replace("b\n", "b\n# m, s, note\n"),
                ",,\n,a,b\n,1.5,-2\n,1000.25,4e-3\n", '"","a","b"\n"1",1.5,-2\n"2",1000.25,0.004\n',
                '"a" "b"\n"1" 1.5 -2\n"2" 1000.25 0.004\n', '"";"a";"b"\n"Mazda RX4";1,5;-2\n"Fiat";1000,25;0,004\n',
                'a b\nfirst 1.5 -2\nsecond 1000.25 0.004\n', ",a,b\n0,1.5,-2\n1,1000.25,0.004\n"]:
            self.reads(content, TABLE, ["a", "b"])
        self.reads('"a\n(m)","b, ""c"""\n1.5,-2\n1000.25,4e-3\n', TABLE, ["a\n(m)", 'b, "c"'])
        self.reads('"y"\n"1" 5\n"2" 6\n', [[5], [6]], ["y"])

    def test_nothing_dropped_in_silence(self):
        """[R27 R28] text columns, units, titles and empty edges are left out with a warning"""
        for content, names, warning in [
                ("who\ta\tb\tnote\nLee, A\t1.5\t-2\t\nNg\t1000.25\t4e-3\tchecked\n", ["a", "b"], "column 'note' holds text"),
                ("a;day;b\n1,5;01.02.2024;-2\n1000,25;02.02.2024;4e-3\n", ["a", "b"], "column 'day' holds text"),
                ("Results\n" + CSV, ["a", "b"], "t:1: warning: taken as a title"),
                ("1.5,-2,\n1000.25,4e-3,\n", None, "empty columns at the edge")]:
            self.reads(content, TABLE, names)
            self.assertIn(warning, self.stderr)
        self.reads("a,b,c\n-,kg,m\n1,2,3\n", [[1, 2, 3]], ["a", "b", "c"])
        self.assertIn("t:2: warning: taken as a title or as units", self.stderr)

    def test_options(self):
        """[R27] options settle what a file leaves open"""
        self.reads("0,1\n1.5,-2\n1000.25,4e-3\n", TABLE, ["0", "1"], "--header")
        self.reads("y\n1,5\n2\n", [[1.5], [2]], ["y"], "--decimal", ",")
        self.reads("1,05\n2,10\n", [[1, 5], [2, 10]], None, "--delimiter", ",")
        self.reads("1.234;5\n", [[1.234, 5]], None, "--decimal", ".")
        self.reads("1,234\t5\n", [[1.234, 5]], None, "--decimal", ",", "--delimiter", "tab")
        answer = self.json("solve", self.file("a", "0,5;0\n0;0,5\n"), self.file("b", "1,5\n2,5\n"))
        self.assertEqual(answer["x"], [[3], [5]])

    def test_encodings(self):
        """[R27] byte-order marks, UTF-16 and code pages"""
        text = CSV.replace("a", "Größe €")
        for encoding in "utf-8-sig", "utf-16", "utf-32":
            self.reads(text.encode(encoding), TABLE, ["Größe €", "b"])
            self.assertNotIn("--encoding", self.stderr)
        for encoding in "utf-16le", "utf-16be", "utf-32le", "cp1252":
            answer = self.json("solve", self.file("t", "Größe €,y\n1,2\n".encode(encoding)), "--response", "y", "--encoding", encoding)
            self.assertEqual((answer["names"], answer["x"]), (["Größe €"], [[2]]))
        self.refuses(text.encode("utf-16le"), "1: this is not a text file.*--encoding")
        self.reads(text.encode("cp1252"), TABLE, ["Gr\ufffd\ufffde \ufffd", "b"])
        self.assertRegex(self.stderr, "t:1: warning: .*--encoding")
        self.refuses("x;y\n1\xa0234,5;2\n2\xa0345,5;3\n".encode("cp1252"), "2: column 1: '1\ufffd234,5' is not a number")
        self.reads(CSV.replace("a", "вес").encode("cp1251"), TABLE, ["вес", "b"], "--encoding", "CP1251")
        self.refuses(b"1\n\xff\n", "2: the text cannot be read as ASCII", "--encoding", "ASCII")
        self.refuses(b"1,2,3,4\n5,\x006,7,8\n", "2: this is not a text file")
        self.refuses(b"PK\x03\x04....", " this is a workbook")

    def test_bad_tables(self):
        """[R28] what is missing or ambiguous is refused with its line, column and cause"""
        for content, message in [
                ("", " there are no numbers"), ("a,b\n", "1: there is a header, but no row"),
                ("1,2\n3\n", "2: column 2: a value is missing"), ("1,2\n,4\n", "2: column 1: a value is missing"),
                ("1,2\n3,4,5\n", "2: the row has 3"), ("a,b,c\n1,2\n", "1: the header has 3 names but no row"),
                ("1,2,\n3,4,5\n", "2: the row has 3"), (",2\n3,4\n", "1: column 1: a value is missing"),
                ("1,NA\n3,4\n", "1: column 2: 'NA' is a missing"), ("NaN,NaN\n3,4\n", "1: column 1: 'NaN'"),
                ("1,2\n#N/A,4\n", "2: column 1: '#N/A' is a missing"), ("1,2x\n3,4\n", "1: column 2: '2x'"),
                ("a,b\n1,2x\n3,4\n", "2: column 2: '2x'"), ("a,b\n1.5,x\nc,d\n3,4\n", "2: column 2: 'x'"),
                ("1.2.3\n4\n", "1: column 1: '1.2.3'"), ("1,2\n3,1e999\n", "2: column 2: .* outside the range"),
                ("1,2\n3,0x10\n", "2: column 2: '0x10' is not"), ("1,2\nTotal,2\n", "2: the row is labelled 'Total'"),
                ("x,y\n5%,1\n", "2: column 1: '5%'"), ("a,b\n1,2,3\n", "1: the header has 2 fields"),
                ('1,2\n"3,4\n', "2: a quote is opened"), ("1.234;5\n", "1: column 1: is the mark"),
                ("1,5;2\n1.5;2\n", "2: column 1: '1.5' is not a number .the decimal mark is a comma"),
                ("y\n1,5\n2,25\n", "2: is this one column"), ("1,05\n2,5\n", "1: is this one column"),
                ("# name: A\n1\n# name: B\n2\n", "3: a second Octave variable"),
                ("# name: r\n# type: double_range\n# base, limit, increment\n1 5 1\n", "2: Octave's 'type: double_range' is not a table"),
                ("# name: A\n# type: diagonal matrix\n1\n1\n", "2: Octave's 'type: diagonal")]:
            self.refuses(content, message)
        two = "# Created by Octave\n# name: A\n# type: scalar\n3\n\n# name: b\n# type: matrix\n# rows: 1\n# columns: 2\n 1 2\n"
        for options in [], ["--response", "y"]:
            self.refused("^codls: t:6: a second Octave variable.*\n$", "solve", self.file("t", two), *options)
        self.refused("2 columns are named 'a'", "solve", self.file("t", "a,a\n1,2\n"), "--response", "a")
        self.refused(r"x1\^2 overflows in data row 1", "solve", self.file("t", "1e200,2\n"), "--response", 2, "--degree", 2)

    def test_market(self):
        """[R27] every real kind of Matrix Market file"""
        self.reads(BANNER + "array real general\n% remark\n2 2\n1.5\n1000.25\n-2\n4e-3\n")
        self.reads("  %matrixmarket MATRIX Coordinate Real General\r\n\n 2 2 4\n2 2 .004\n1 1 1.5\n1 2 -2\n2 1 1000.25")
        self.reads(BANNER + "array integer symmetric\n2 2\n1\n2\n3\n", [[1, 2], [2, 3]])
        self.reads(BANNER + "array real skew-symmetric\n3 3\n1\n2\n3\n", [[0, -1, -2], [1, 0, -3], [2, 3, 0]])
        self.reads(BANNER + "coordinate pattern symmetric\n2 2 1\n2 1\n", [[0, 1], [1, 0]])
        self.reads(BANNER + "coordinate real skew-symmetric\n2 2 1\n2 1 5\n", [[0, -5], [5, 0]], None, "--bits", 64)

    def test_bad_market(self):
        """[R28] faults in Matrix Market files"""
        general = "coordinate real general\n"
        for content, message in [
                ("coordinate complex general\n", "1: the matrix is complex"), ("array real\n", "1: expected"),
                ("array pattern general\n", "1: 'pattern'"), (general + "2 2\n", "2: expected the numbers"),
                ("array real symmetric\n2 3\n", "2: .*square"), (general + "2 2 1\n0 1 1\n", "3: .*zero-based"),
                (general + "2 2 1\n1 3 1\n", "3: .*outside"), (general + "2 2 1\n1.5 1 1\n", "3: .*integers"),
                (general + "2 2 2\n1 1 1\n1 1 2\n", "4: .*twice"), (general + "2 2 2\n1 1 1\n", "3: .*ends after 1 of 2"),
                (general + "2 2 1\n1 1 1\n2 2 1\n", "4: more than"), (general + "2 2 1\n1 1\n", "3: expected a row"),
                (general + "2 2 1\n1 1 nan\n", "3: 'nan'"), ("coordinate real symmetric\n2 2 2\n2 1 1\n1 2 1\n", "4: .*twice"),
                ("coordinate real skew-symmetric\n2 2 1\n1 1 1\n", "3: the diagonal")]:
            self.refuses(BANNER + content, message)
        self.refused("this is one matrix", "solve", self.file("t", BANNER + general + "1 1 0\n"))

    def test_slicot(self):
        """[R2 R3 R27] SLICOT's format, read as list-directed input"""
        text = "1 2 3\n4,3,\n 2, 1-12 .0q0 'f' \"pivot\" remark\n2*2 -3 2*3.D0 -1,\n2*4 -.5+1 2*-1 -2 /\n1 6*0.0 1\n"
        answer = self.json("solve", self.file("t", text + "6*0\n1 0 0\n"))
        self.close(answer["x"], EXAMPLE_X)
        self.assertEqual((answer["jpvt"], self.stderr), ([1, 3, 2], ""))
        moved = self.json("solve", self.file("t", text + "2 0 4*9\n0 0 0\n"))["x"]
        self.close(np.linalg.norm(moved - EXAMPLE_X, axis=0), [2, 0])
        self.close(self.json("solve", self.file("t", "\n30 40 1 1d-9 0 l n\n1200*2\n30*8\n"))["x"], [[0.1]] * 40)
        self.assertEqual(self.json("solve", self.file("t", "t\n1 1 1 0 0 L N\n2 7\n6\n8\n"))["x"], [[3]])
        self.assertRegex(self.stderr, "t:3: warning: values after the end of A.*\n.*t:5: warning: .*ignored")

    def test_bad_slicot(self):
        """[R28] faults in SLICOT's format"""
        for content, message in [
                ("1 1 1 0 0 X N\n", "2: .*'X' must be L or F"), ("1.5 1 1 0 0 L N\n", "2: .*not an integer"),
                ("1 1 1 2 0 L N\n", "2: .*at most 1"), ("1 2 1 0 0 L N\n1,,2\n", "3: in A: a value is left out"),
                ("1 2 1 0 0 L N\n1 /\n", "3: in A: a value is left out"), ("1 1 1 0 0 L N\n1\nx\n", "4: in B: 'x'"),
                ("1 1 1 0 0 F N\n1\n1\n", "4: in Y: the file ends"), ("1 1 1 0 0 L P\n1\n1\n", "4: in JPVT")]:
            self.refused("t:" + message, "solve", self.file("t", "heading\n" + content))

    def test_nist(self):
        """[R27 R28] NIST's layout"""
        self.close(self.json("solve", self.file("t", NIST))["x"], [[2]])
        self.close(self.json("solve", "t", "--response", "x")["x"], [[0.5]])
        self.refused("t:7: 3 observations are declared", "solve", self.file("t", NIST[:-6]))
        self.refused("t: a NIST file needs", "solve", self.file("t", NIST[:20]))
