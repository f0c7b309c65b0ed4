// Shows what the library finds, whenever a field changes.
/* global Library, numberOf, problemOf, vectorOf */

/** @typedef {{title: string, table: string, rcond: string}} Example */

// The bars span so many powers of ten below the largest.
const DECADES = 22;

/**
 * @param {string} id
 * @returns {HTMLInputElement} Or any other element, of which we then use only what all have.
 */
function part(id) {
    return /** @type {HTMLInputElement} */ (document.getElementById(id));
}

/**
 * @param {string} tag
 * @param {(string | Node)[]} children Strings stay text.
 * @param {string} className
 * @returns {HTMLElement}
 */
function element(tag, children, className = "") {
    const made = Object.assign(document.createElement(tag), {className});
    made.append(...children);
    return made;
}

/**
 * @template T
 * @param {string} field Its fault is shown below it.
 * @param {(text: string) => T} read
 * @returns {T | undefined}
 */
function attempt(field, read) {
    try {
        return read(part(field).value);
    } catch (fault) {
        part(`${field}-fault`).textContent = /** @type {Error} */ (fault).message;
        return undefined;
    }
}

/**
 * @param {string} text
 * @param {Problem} problem
 * @returns {number}
 */
function rcondOf(text, {m, n}) {
    const rcond = text.trim() ? numberOf(text.trim(), "RCOND") : Math.max(m, n) * Number.EPSILON;
    if (rcond < 0 || rcond > 1) {
        throw new Error("RCOND must be from 0 to 1.");
    }
    return rcond;
}

/**
 * The true entry is no smaller than |x| less the bound. The digits are rounded down.
 * @param {number} x
 * @param {number} bound
 * @returns {string}
 */
function provedDigits(x, bound) {
    const digits = Math.min(16, Math.log10(Math.abs(x) / bound - 1) - 1e-9);
    return digits > 0 ? (Math.floor(10 * digits) / 10).toFixed(1) : "none";
}

/**
 * @param {Problem} problem
 * @param {number} rcond
 * @param {Factored} solved
 * @param {Factored} whole
 */
function showDecision({m, n, names}, rcond, {rank, sval}, whole) {
    const threshold = rcond * sval[0];
    /** @type {(size: number) => string} */
    const width = size => `${100 * Math.max(0, 1 + Math.log10(size / sval[0]) / DECADES) || 0}%`;
    part("decision").textContent = `MB02QD finds rank ${rank}. A column is kept if the smallest singular value, ` +
        `which it estimates, stays above RCOND times the largest: ${threshold.toExponential(2)}.` +
        (rank > 0 ? ` With the kept columns it is ${sval[1].toExponential(2)}.` : "") +
        (rank < Math.min(m, n) ? ` With the next it would be ${sval[2].toExponential(2)}.` : "");
    part("steps").style.setProperty("--threshold", width(threshold));
    part("steps").replaceChildren(...whole.diagonal.map(Math.abs).map((size, k) => {
        const name = names[whole.columns[k] - 1];
        const cells = [`${k + 1}`, name, size.toExponential(2)].map(text => element("td", [text]));
        const [bar, fate] = [element("div", [], "bar"), k < rank ? "kept" : "dropped"];
        bar.style.setProperty("--bar", width(size));
        return element("tr", [...cells, element("td", [bar], "scale"), element("td", [fate])], fate);
    }));
}

/**
 * @param {string} title
 * @param {string[]} names
 * @param {number[]} x
 * @param {number[]} bounds
 * @returns {HTMLElement}
 */
function answerTable(title, names, x, bounds) {
    const rows = names.map((name, j) => {
        const row = element("tr", [name, `${x[j]}`, provedDigits(x[j], bounds[j])].map(text => element("td", [text])));
        row.title = `The error is at most ${bounds[j]}`;
        return row;
    });
    const head = element("tr", ["unknown", "x", "proved digits"].map(text => element("th", [text])));
    return element("table", [element("caption", [title]), element("thead", [head]), element("tbody", rows)]);
}

/**
 * @param {Library} library
 * @param {Problem} problem
 * @param {Fit} fit
 * @param {Factored} solved
 */
function showAnswers(library, problem, fit, solved) {
    /** @type {(title: string, x: number[]) => HTMLElement} */
    const table = (title, x) => answerTable(title, problem.names, x, library.bound(problem, fit, x));
    const own = attempt("own", text => text.trim() ? [table("Your x", vectorOf(text, problem.n))] : []);
    part("answers").replaceChildren(table(`MB02QD, at rank ${solved.rank}`, solved.x),
        table(`The right answer, at rank ${fit.rank}`, fit.x), ...own || []);
    part("meaning").textContent = `The digits are proved against the shortest best fit at rank ${fit.rank}, ` +
        "the rank of the data, with each number rounded to a double. An entry may have more correct digits than can " +
        "be proved, and an entry whose true value is 0 has none." +
        (fit.basic ? " Here the right answer is the basic solution, since the shortest would fit worse." : "");
}

/** @param {Library} library */
function update(library) {
    document.querySelectorAll(".fault").forEach(fault => fault.replaceChildren());
    const found = attempt("table", table => {
        const problem = problemOf(table);
        return {problem, fit: library.fit(problem), whole: library.mb02qd(problem, 1, "P")};
    });
    const isShown = found && attempt("rcond", text => {
        const rcond = rcondOf(text, found.problem);
        const solved = library.mb02qd(found.problem, rcond, "N");
        part("exponent").value = `${Math.max(-20, Math.log10(rcond))}`;
        part("rcond").placeholder = rcondOf("", found.problem).toExponential(2);
        showDecision(found.problem, rcond, solved, found.whole);
        showAnswers(library, found.problem, found.fit, solved);
        return true;
    });
    document.querySelectorAll(".result").forEach(result => result.toggleAttribute("hidden", !isShown));
}

async function start() {
    /** @type {{library: string, examples: Example[]}} */
    const contents = JSON.parse(part("contents").textContent || "");
    const bytes = Uint8Array.from(atob(contents.library), letter => letter.charCodeAt(0));
    const library = new Library((await WebAssembly.instantiate(bytes)).instance);
    part("example").append(...contents.examples.map(({title}, k) => new Option(title, `${k}`)));
    const pick = () => {
        const {table, rcond} = contents.examples[Number(part("example").value)];
        [part("table").value, part("rcond").value, part("own").value] = [table, rcond, ""];
        update(library);
    };
    part("example").addEventListener("change", pick);
    part("table").addEventListener("input", () => {
        part("example").value = "";
    });
    part("exponent").addEventListener("input", () => {
        part("rcond").value = (10 ** Number(part("exponent").value)).toExponential(1);
    });
    for (const id of ["table", "own", "rcond", "exponent"]) {
        part(id).addEventListener("input", () => update(library));
    }
    pick();
}

start().catch(fault => {
    part("table-fault").textContent = `This browser cannot run the lab, which needs WebAssembly: ${fault}`;
});
