"""Random tables in random dialects are read as they were meant, or refused."""

import json
import os
import random
import subprocess
from fractions import Fraction

from harness import CODLS, Case

TABLES = int(os.environ.get("TABLES", 400))
LABELS = ["Al", "Le Locle", '"Big" Joe', '5" pipe', "a,b", "c;d", "#1", "#27", "2020-01", "1a", "O'Neil", "Größe", "x|y", "11.03.2016"]
GAPS = ["", "NA", "NaN", "#N/A", "#NV", "?", "#WERT!", "########"]
COMMENTS = ["# a remark", "% 5\" pipe, 3", "# 1,2,3", "#", "", "# it's \"open"]


def number(rng, comma, group):
    whole, places = rng.randrange(10 ** rng.choice([1, 2, 3, 5])), rng.choice([0, 1, 2, 3, 4])
    fraction, sign = "".join(rng.choices("0123456789", k=places)), rng.choice(["", "", "-"])
    text = sign + f"{whole:,}".replace(",", group) + (",."[not comma] + fraction) * (places > 0)
    return text, Fraction(f"{sign}{whole}.{fraction}0")


def write(rng):
    """Returns the text, and its complete rows."""
    delimiter = rng.choice(",,;;\t\t| ")
    comma = delimiter != "," and rng.random() < (0.7 if delimiter == ";" else 0.2)
    group = rng.choice(["", "", "", "", "\u00a0" * (delimiter != " "), ",."[comma]])
    width, header, careful, gappy = rng.randint(2, 4), rng.random() < 0.7, rng.random() < 0.6, rng.random() < 0.4
    label_at = rng.choice([None, 0, 0, width])
    always = rng.random() < 0.15

    def line(cells):
        def cell(text):
            needed = delimiter in text or (careful and '"' in text) or (delimiter == " " and not text)
            return '"' + text.replace('"', '""') + '"' if needed or always else text
        return rng.choice([delimiter, delimiter + " " * (delimiter != "\t")]).join(map(cell, cells))

    def with_label(cells, label):
        return cells if label_at is None else [*cells[:label_at], label, *cells[label_at:]]

    lines = [line(with_label([f"c{j}" for j in range(width)], "name"))] * header
    rows = []
    for _ in range(rng.randint(3, 9)):
        cells, values = map(list, zip(*(number(rng, comma, group) for _ in range(width))))
        if gappy and rng.random() < 0.25:
            cells[rng.randrange(width)] = rng.choice(GAPS)
        else:
            rows.append(values)
        lines += rng.choices(COMMENTS, k=rng.random() < 0.1) + [line(with_label(cells, rng.choice(LABELS)))]
    return rng.choice(["\n", "\r\n"]).join(lines) + "\n", rows


class Dialects(Case):
    def test_same_or_refused(self):
        """[R27 R28 R39] quotes, labels, comments, gaps and decimal marks never change the numbers"""
        refused = 0
        for seed in range(TABLES):
            text, rows = write(random.Random(seed))
            run = subprocess.run([CODLS, "solve", "-", "--response", "1", "--skip-missing", "--exact", "--json"],
                                 input=text.encode(), capture_output=True, check=False)
            with self.subTest(f"seed {seed}\n{text}{run.stderr.decode()}"):
                if run.returncode == 2:
                    self.assertRegex(run.stderr.decode().splitlines()[-1], r"^codls: standard input:(\d+:| no row is left)")
                    refused += 1
                    continue
                # The exact X meets the normal equations of the numbers that were meant.
                answer = json.loads(run.stdout)
                self.assertEqual((answer["m"], answer["n"]), (len(rows), len(rows[0]) - 1))
                x = [Fraction(entry) for entry, in answer["x_fractions"]]
                residuals = [row[0] - sum(a * b for a, b in zip(row[1:], x)) for row in rows]
                self.assertEqual([sum(r * row[j + 1] for r, row in zip(residuals, rows)) for j in range(len(x))], [0] * len(x))
        self.assertLess(refused, TABLES / 10)
