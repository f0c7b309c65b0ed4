"""Real tables: no row is lost, and only the columns in use need to be numbers."""

import gzip
import io
import os

import numpy as np

from harness import DATA, EXAMPLE, Case, needs_data

GAPS = "g,x,w,note,y\na,1,2,,2.5\nb,,1,ok,3\nc,3,0,7,6\nd,4,0.5,x,7\ne,6,3,,NA\nf,7,1,,15\n"


def fit(a, b, intercept=True):
    a = np.array(a, dtype=float).reshape(len(b), -1)
    return np.linalg.lstsq(np.c_[np.ones(len(b)), a] if intercept else a, np.array(b, dtype=float).reshape(-1, 1), rcond=None)[0]


class Tables(Case):
    def solve(self, content, *options, response="y"):
        return self.json("solve", self.file("t", content.replace(" / ", "\n") + "\n"), "--response", response, *options)

    def refuses(self, content, message, *options):
        file, *response = self.table(content)
        self.refused(message, "solve", file, *response * ("--response" not in options), *options)

    def pair(self, a, b):
        return "solve", *(self.file(name, text.replace(" / ", "\n") + "\n") for name, text in (("a", a), ("b", b)))

    def test_no_row_is_lost(self):
        """[R27 R39] stray quotes and labels that start with # cost no row"""
        for content, x, y in [
                ('name,x,y / Al,1,2 / "Big" Joe,2,50 / Bo,3,60 / "Li",4,8 / Cy,5,10', [1, 2, 3, 4, 5], [2, 50, 60, 8, 10]),
                ('name,x,y / 5" pipe,1,2 / "open,2,50 / "a ""b"", c",3,60 / 7" pipe,4,8', [1, 2, 3, 4], [2, 50, 60, 8]),
                ("sample,x,y / ref,1,2 / #1,2,9 / #2,3,1 / blank,4,8", [1, 2, 3, 4], [2, 9, 1, 8]),
                ("sample,x,y / #1,2,9 / #2,3,1 / #a,5,8", [2, 3, 5], [9, 1, 8]),
                ("x,y / 1,2 / #2,9 / # 3,1 / ######## / #END / 4,8", [1, 4], [2, 8])]:
            self.close(self.solve(content, "--intercept")["x"], fit(x, y))
        self.assertEqual(self.solve("name,x,y / Al,1,2 / #Bo,2,9 / Cy,5,8")["m"], 2)
        self.assertIn("t:3: warning: passed over as a comment", self.stderr)
        self.assertEqual(self.solve('note,x,y / "two / lines",1,2 / b,5,8')["m"], 2)
        self.assertIn("t:2: warning: a quoted cell runs on", self.stderr)
        self.refuses('name,x,y / "Big,2,50 / Bo,3,60 / Li",4,8', "t:2: a quote opens here and closes on line 4")

    def test_error_values(self):
        """[R28 R39] a spreadsheet's error values are missing values, in any language"""
        for mark in "#NV", "#WERT!", "#SPILL!", "########", "#BRAK", "#ЗНАЧ!":
            for content, line in (f"x;y / 1;2 / {mark};5 / 3;6", 3), (f"x;y / {mark};5 / 1;2 / 3;6", 2):
                self.refuses(content, f"t:{line}: column 1: '{mark}' is a missing value; --skip-missing")
                self.close(self.solve(content, "--skip-missing")["x"], [[2]])
        self.refuses("x,y / 1,2 / inf,3", "t:3: column 1: 'inf' is not finite", "--skip-missing")

    def test_two_files_stay_in_step(self):
        """[R28 R39] A's and B's files lose the same rows"""
        for gap in "", '""', "#NV", "NA":
            files = self.pair(f"1 / {gap} / 3 / 4 / 5", f"2 / 4 / 6 / {gap} / 10")
            self.refused("a:2: column 1: .*missing.*--skip-missing", *files)
            answer = self.json(*files, "--skip-missing")
            self.assertEqual((answer["m"], answer["rows_read"], answer["rows_missing"]), (3, 5, 2))
            self.close(answer["x"], [[2]])
        for a, b in (" / 2 / 3", "2 / 4 / "), ("1,0 / , / 3,0", "2 / 4 / 6"), ("1 /  / 3", "2 / 4 / 6"):
            self.refused("a:[12]: .*missing", *self.pair(a, b))
            self.close(self.json(*self.pair(a, b), "--skip-missing")["x"][0], [2])
        for a, b in ("1 /  / 3", "2 /  / 6"), ("1 /  / 3 / ", "2 / 6"), ("1,0 /  / 3,0", "2 / 6"):
            self.assertEqual(self.json(*self.pair(a, b))["m"], 2)
        self.refused("b:2: .*out of step", *self.pair("1 /  /  / 3 / 4", "2 / 6 /  / 8"))

    def test_grouping(self):
        """[R27 R28] a blank inside a number groups thousands only where nothing else can be meant"""
        for blank in " ", "\u00a0", "\u202f":
            self.close(self.json(*self.pair("1,5;0 / 0;2,5", f"1{blank}234,5 / 2{blank}345,5"))["x"], [[823], [938.2]])
        self.assertEqual(self.json(*self.pair("1,5 0 / 0 2,5", "1 234,5 / 2 345,5"), "--decimal", ",")["nrhs"], 2)
        for content in "1,5 200,5 / 2,5 300,1 / 3,5 410,7", "1 100\t2.5 / 2 250\t3.5":
            self.refuses(content, "t:1: does the blank in .* group thousands.*--delimiter blank", "--response", 2)
        self.assertEqual(self.solve("1 100\t2.5 / 2 250\t3.5", "--delimiter", "blank", response=3)["n"], 2)
        for content in "1\u00a0100\t2200 / 2\u00a0250\t4500", "1 100\t2200 / 250\t500", "x\ty / 1 100\t2200":
            self.close(self.solve(content, response=2)["x"], [[2]])
        self.refuses("1 234,5 / 345,5", "t:1: is this one column")

    def test_counters(self):
        """[R39] a column that counts the rows draws a warning only if its name says so"""
        self.solve("id,x,y / 1,5,2 / 2,7,3 / 3,2,4")
        self.assertRegex(self.stderr, "column 1, 'id', just counts the rows.*--columns")
        self.assertEqual(self.solve("x,y / 1,3 / 2,5 / 3,8 / 4,9")["warnings"], [])
        self.assertEqual(self.solve("id,x,y / 1,5,2 / 2,7,3 / 3,2,4", "--columns", "x")["warnings"], [])
        answer = self.solve("rownames,x,y / 1,5,10 / 2,7,14", response=3)
        self.assertEqual((answer["names"], answer["response_names"], len(answer["warnings"])), (["x"], ["y"], 1))

    def test_text_columns(self):
        """[R27 R39] columns of text are left out and not counted, whatever their form"""
        for content in ["month,x,y / 2020-01,1,2 / 2020-02,4,8", "id,x,y / 1a,1,2 / 2a,4,8", "1,2,setosa / 4,8,virginica",
                        "x y / a b\t1\t2 / c\t4\t8", 'x y\tname / 1  2\t"a b" / 4  8\t"c"', "t,y / s,m / 1,2 / 4,8",
                        "x,y,note / 1,2,ok / 4,8, / 5,10,", "x,y / -,- / 1,2 / 4,8",
                        "when,x,y / 11 Mar 2016,1,2 / 03/2016,4,8"]:
            for response in {2, "y" if "y" in content else 2}:
                self.close(self.solve(content, response=response)["x"], [[2]])
        self.assertEqual(self.solve("t,y / s,m / 1,2 / 4,8", response="m")["names"], ["s"])
        self.refuses("time,y / 2016-03-11 08:37:00,10 / 2016-03-11 08:38:00,11", "no predictor is left.* R ", "--intercept")
        self.refuses("x,z,y / 5kg,1,1 / 6kg,3,2", "t:2: column 1: '5kg' is not a number; --columns 2 leaves")
        self.refuses(GAPS, "t:1: 'g' holds text", "--columns", "g")

    def test_names_lead_to_the_file(self):
        """[R26] columns without names are called by their numbers in the file"""
        self.assertEqual(self.solve("1 2 10 / 2 4 7 / 5 1 1", response=1)["names"], ["x2", "x3"])
        self.assertEqual(self.solve("1 2 10 / 2 4 7", "--columns", 3, "--degree", 2, response=1)["names"], ["x3", "x3^2"])
        self.assertNotIn("names", self.solve("1 2 10 / 2 4 7", response=3))

    def test_columns_gaps_and_weights(self):
        """[R39 R40] --columns, --skip-missing and --weights, in every command and precision"""
        model = self.file("t", GAPS), "--response", "y", "--columns", "x", "--weights", "w", "--intercept"
        self.refused(r"t:3: column 1 \('x'\): a value is missing; --skip-missing", "solve", *model)
        root = np.sqrt([2, 0.5, 1])
        expected = fit(np.c_[root, root * [1, 4, 7]], root * [2.5, 7, 15], intercept=False)
        residual = np.linalg.norm(root * (expected[0] + expected[1] * [1, 4, 7] - [2.5, 7, 15]))
        for command, *options in ["solve"], ["solve", "--exact"], ["solve", "--bits", 99], ["audit"], ["explain"]:
            answer = self.json(command, *model, "--skip-missing", *options)
            self.close(answer["x"], expected)
            self.close(answer["residual_norm"], [residual])
            self.assertIn("Rows used: 3 of 6; 2 lack a value; 1 of weight 0. Columns used: x.", self.codls(command, *model, "--skip-missing", *options))
        self.assertEqual(self.solve('"a,b",c,y / 1,2,3', "--columns", "a,b")["names"], ["a,b"])
        self.assertEqual(self.solve("a,b,c,y / 1,2,3,4", "--columns", "c, 1")["names"], ["c", "a"])
        self.close(self.json(*self.pair("x,w / 1,3 / 1,1", "0 / 4"), "--weights", "w")["x"], [[1]])
        for message, content, *options in [
                ("t:3: the weight .* is negative", "x,w,y / 1,1,1 / 2,-1,2", "--weights", "w"),
                ("both the response and the weights", "x,y / 1,1", "--weights", "y"),
                ("column 2, which is the response", "x,y / 1,1", "--columns", "x,y"),
                ("no row is left", "x,z,y / 1,,1 / ,2,1", "--skip-missing"),
                ("t:2: x overflows", "x,w,y / 1e300,1e300,1", "--weights", "w"),
                ("t:3: column 3: a value is missing", "x y z / 1 2 3 / 4 6", "--columns", "x"),
                ("t:3: column 1 .*: a value is missing; --skip-missing", "g,x,y / a,1,2 / b,, / c,3,6")]:
            self.refuses(content, message, *options)
        self.refused("go with a table", "solve", EXAMPLE, "--skip-missing")

    def test_npy(self):
        """[R27 R28] NumPy's .npy, of every real and integer type, order and byte order"""
        np.save(self.dir / "i.npy", np.eye(3))
        for kind in "f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u8", "b1":
            for order, byte_order, version in ("C", "<", (1, 0)), ("F", ">", (2, 0)):
                matrix = np.array([[1.5, 0], [-128 if kind[0] != "u" else 200, 3e-7], [7, 100]]).astype(byte_order + kind, order=order)
                with open(self.dir / "b.npy", "wb") as file:
                    np.lib.format.write_array(file, matrix, version)
                self.assertEqual(self.json("solve", "i.npy", "b.npy")["x"], matrix.astype(float).tolist())
        np.save(self.dir / "b.npy", np.array([2 ** 63 - 1, -2 ** 63, 1]))
        self.assertEqual(self.json("solve", "i.npy", "b.npy", "--exact")["x_fractions"], [[str(2 ** 63 - 1)], [str(-2 ** 63)], ["1"]])
        np.save(self.dir / "b.npy", np.array([[0.1, 0.2], [np.nan, 1], [0.3, 0.6]]))
        self.refused("b.npy: row 2, column 1 is NaN; --skip-missing", "solve", "b.npy", "--response", 2)
        self.assertEqual(self.json("solve", "b.npy", "--response", 2, "--skip-missing", "--exact")["x_fractions"], [["2"]])
        whole = (self.dir / "b.npy").read_bytes()
        for message, content in [("real problems only", np.ones(3, complex)), ("3 dimensions", np.ones((3, 1, 1))),
                                 ("astype", np.array(["a", "b", "c"])), ("is infinite", np.full(3, np.inf)), ("but 47 follow", whole[:-1]),
                                 ("cut short", whole[:20]), ("no shape", whole.replace(b"shape", b"shope"))]:
            buffer = io.BytesIO(content if isinstance(content, bytes) else b"")
            if not isinstance(content, bytes):
                np.save(buffer, content)
            self.refused(message, "solve", "i.npy", self.file("b.npy", buffer.getvalue()))

    def test_other_formats(self):
        """[R28] a format that is not read is named, with the way to convert it"""
        boeing = "title    KEY\n    5   1   1   3   0\nRRA       3     2      6     0\n(16I5) (16I5) (5E16.8)\n"
        for message, name, content in [
                ("MATLAB .mat file.*writematrix", "a", b"MATLAB 5.0 MAT-file\0\0"), ("MATLAB .mat", "a.mat", b"\0\0\0\0\2\0\0\0"),
                ("xlsx.*CSV", "a", b"PK\3\4\0"), ("gzip.*gunzip", "a", gzip.compress(b"1 2\n")), ("Harwell-Boeing.*Matrix Market", "a", boeing)]:
            self.refused(message, "solve", self.file(name, content))
        os.truncate(self.dir / "a", 5 << 30)
        self.refused("a: the file is too large", "solve", "a")

    def test_options_win(self):
        """[R27 R28] an option overrides the file, and a wrong option is blamed itself"""
        self.assertEqual(self.solve("sep=; / x,y / 1,2", "--delimiter", ",")["x"], [[2]])
        self.refuses("x,y / 1,2", "^codls: --encoding takes", "--encoding", "none")
        self.assertIsNone(self.solve("x,y / 1,2", "--bits", 2000)["rcond"])
        for rcond, rank in ("1e-400", 1), ("1e-700", 2):
            answer = self.solve("a,b,y / 1e300,0,1 / 0,1e-300,1", "--bits", 8192, "--rcond", rcond)
            self.assertEqual(answer["rank"], rank)
            self.assertRegex(answer["rcond_digits"], r"e-(40|70)[01]$")
        self.refuses("x,y / 1,2", "--rcond is too small for a double", "--rcond", "1e-400")

    def test_names_stay_text(self):
        """[R29] every name is there, as text, whatever its bytes"""
        table = self.file("t", b"a\xf4\x90\x80\x80,b\x1b[2J,y\n1,2,3\n"), "--response", "y"
        self.assertEqual([name[0] for name in self.json("solve", *table)["names"]], ["a", "b"])
        self.assertNotIn("\x1b", self.codls("explain", *table, "--html", "-"))
        strange = self.file(os.fsdecode(b"\xff"), "g,x,y\na,1,2\n")
        self.assertRegex(self.json("solve", strange, "--response", "y")["warnings"][0], "^\ufffd:1: column 'g'")
        self.assertRegex(self.codls("audit", strange, "--response", "y", "--html", "-"), r"Warning</b>\s*<span>.*holds text")

    @needs_data
    def test_public_tables(self):
        """[R27 R39 R40] public tables give NumPy's coefficients for their usual models"""
        def agrees(name, response, columns, frame, *options):
            answer = self.json("solve", DATA / "tables" / name, "--response", response, "--intercept", *options)
            table = np.array([frame[key] for key in (response, *columns)], dtype=float).T
            table = table[~np.isnan(table).any(axis=1)]
            self.assertEqual((answer["names"], answer["m"]), (["intercept", *columns], len(table)))
            np.testing.assert_allclose(answer["x"], fit(table[:, 1:], table[:, 0]), rtol=1e-9)

        def read(name, **options):
            return np.genfromtxt(DATA / "tables" / name, **{"names": True, "deletechars": '"', **options})

        agrees("mtcars.csv", "mpg", ["wt", "hp"], read("mtcars.csv", delimiter=","), "--columns", "wt,hp")
        weather = ["Solar.R", "Wind", "Temp"]
        agrees("airquality.tab", "Ozone", weather, read("airquality.tab"), "--columns", ",".join(weather), "--skip-missing")
        agrees("stackloss.csv", "stack.loss", ["Air.Flow", "Water.Temp", "Acid.Conc."], read("stackloss.csv", delimiter=","))
        agrees("auto-mpg.data", "mpg", ["horsepower", "weight"], read("auto-mpg.data", usecols=range(8)), "--columns", "horsepower,weight", "--skip-missing")
        names = ["Fertility", "Agriculture", "Examination", "Education", "Catholic", "Infant.Mortality"]
        agrees("swiss.tab", names[0], names[1:], read("swiss.tab", delimiter="\t", skip_header=1, usecols=range(1, 7), names=names))
        self.refused("penguins.csv:5: column 1 ..bill_length_mm..: a value is missing; --skip-missing", "solve", DATA / "tables/penguins.csv", "--response", "body_mass_g")
        agrees("penguins.csv", "body_mass_g", ["bill_length_mm", "bill_depth_mm", "flipper_length_mm"], read("penguins.csv", delimiter=","), "--skip-missing")
