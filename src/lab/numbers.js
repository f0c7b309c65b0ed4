// Plain numbers, from what a student types or pastes.
/* exported numberOf, problemOf, vectorOf */

/** @typedef {{m: number, n: number, a: number[], b: number[], names: string[]}} Problem A is stored by columns. */

const MOST_ROWS = 500;
const MOST_COLUMNS = 60;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/**
 * @param {string} text
 * @param {string} place What an error says first.
 * @returns {number}
 */
function numberOf(text, place) {
    if (!NUMBER.test(text)) {
        throw new Error(text ? `${place}: "${text.slice(0, 40)}" is not a plain number, such as -1.5 or 2e-3.`
            : `${place}: a number is missing.`);
    }
    const value = Number(text);
    if (!Number.isFinite(value) || (value === 0 && /^[^e]*[1-9]/i.test(text))) {
        throw new Error(`${place}: ${text.slice(0, 40)} is outside the range of a double.`);
    }
    return value;
}

/**
 * One delimiter serves the whole table, so that a decimal comma cannot pass for one.
 * @param {string} text
 * @returns {{line: number, cells: string[]}[]}
 */
function rowsOf(text) {
    const delimiter = /\S *\t/.test(text) && !/,\t/.test(text) ? "\t" : text.includes(",") ? "," : / +/;
    return text.split("\n").map((line, i) => {
        const cells = (typeof delimiter === "string" ? line : line.trim()).split(delimiter);
        return {line: i + 1, cells: cells.map(cell => cell.trim())};
    }).filter(row => row.cells.some(cell => cell));
}

/**
 * @param {string} text
 * @returns {Problem}
 */
function problemOf(text) {
    const rows = rowsOf(text);
    if (rows.length === 0) {
        throw new Error("Paste a table, or pick an example.");
    }
    const [first] = rows;
    const width = first.cells.length;
    const isNamed = first.cells.every(cell => /^[^\d.+-]/.test(cell) && !/^(nan?|inf)$/i.test(cell));
    const data = rows.slice(isNamed ? 1 : 0).map(({line, cells}) => {
        const values = cells.map((cell, j) => numberOf(cell, `Line ${line}, column ${j + 1}`));
        if (cells.length !== width) {
            throw new Error(`Line ${line} has ${cells.length} cells, but line ${first.line} has ${width}.`);
        }
        return values;
    });
    const [m, n] = [data.length, width - 1];
    if (m === 0 || n === 0) {
        throw new Error("The table needs a row of numbers, and two columns parted by commas, tabs or blanks.");
    }
    if (m > MOST_ROWS || n > MOST_COLUMNS) {
        throw new Error(`A is ${m} x ${n}, and the lab takes up to ${MOST_ROWS} x ${MOST_COLUMNS}.`);
    }
    const names = first.cells.slice(0, n).map((cell, j) => isNamed ? cell : `x${j + 1}`);
    return {m, n, names, a: names.flatMap((_, j) => data.map(row => row[j])), b: data.map(row => row[n])};
}

/**
 * @param {string} text
 * @param {number} count
 * @returns {number[]}
 */
function vectorOf(text, count) {
    const x = text.trim().split(/\s*,\s*|\s+/).map((cell, j) => numberOf(cell, `Entry ${j + 1}`));
    if (x.length !== count) {
        throw new Error(`Your x has ${x.length} numbers, but A has ${count} columns.`);
    }
    return x;
}
