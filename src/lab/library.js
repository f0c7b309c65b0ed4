// The calls of libcodls, compiled to WebAssembly. codls.h says what each argument means.
/* exported Library */

/** @typedef {{x: number[], rank: number, columns: number[], sval: number[], diagonal: number[]}} Factored */
/** @typedef {{x: number[], rank: number, columns: number[], basic: boolean}} Fit */

// More than any struct of codls.h takes. The fields that we leave at 0 have their defaults.
const STRUCT_WORDS = 64;

class Library {
    /** @param {WebAssembly.Instance} instance */
    constructor(instance) {
        this.c = /** @type {Record<string, (...values: number[]) => number>} */ (instance.exports);
        this.memory = /** @type {WebAssembly.Memory} */ (instance.exports.memory);
        /** @type {number[]} */
        this.held = [];
    }

    /**
     * An array of zeros in the library's memory, which starts with the given values.
     * @param {Float64ArrayConstructor | Int32ArrayConstructor} type
     * @param {number} length
     * @param {number[]} values
     * @returns {{at: number, read: () => number[]}}
     */
    array(type, length, values = []) {
        const at = this.c.calloc(length, type.BYTES_PER_ELEMENT);
        this.held.push(at);
        new type(this.memory.buffer, at, length).set(values);
        return {at, read: () => Array.from(new type(this.memory.buffer, at, length))};
    }

    /**
     * @param {number[]} values
     * @returns {number} The address of a copy.
     */
    doubles(values) {
        return this.array(Float64Array, values.length, values).at;
    }

    /**
     * Frees the arrays of a call. The arguments have been checked, so only an overflow can fail.
     * @template T
     * @param {number} info
     * @param {T} result
     * @returns {T}
     */
    finish(info, result) {
        this.held.splice(0).forEach(at => this.c.free(at));
        if (info !== 0) {
            throw new Error("The solution is too large for a double: rescale the data, or raise RCOND.");
        }
        return result;
    }

    /**
     * MB02QD. With "P" and an RCOND of 1 it completes the QR factorization at rank 0, and so leaves R as it is.
     * @param {Problem} problem
     * @param {number} rcond
     * @param {"N" | "P"} iniper
     * @returns {Factored}
     */
    mb02qd({m, n, a, b}, rcond, iniper) {
        const [ldb, ldwork] = [Math.max(m, n), this.c.codls_workspace_size(m, n, 1)];
        const [factors, x] = [this.array(Float64Array, m * n, a), this.array(Float64Array, ldb, b)];
        const [jpvt, rank, sval] = [this.array(Int32Array, n), this.array(Int32Array, 1), this.array(Float64Array, 3)];
        const info = this.c.codls_mb02qd("L".charCodeAt(0), iniper.charCodeAt(0), m, n, 1, rcond, 0, factors.at, m,
            x.at, ldb, 0, jpvt.at, rank.at, sval.at, this.array(Float64Array, ldwork).at, ldwork);
        const diagonal = factors.read().filter((_, place) => place % m === Math.floor(place / m));
        return this.finish(info,
            {x: x.read().slice(0, n), rank: rank.read()[0], columns: jpvt.read(), sval: sval.read(), diagonal});
    }

    /**
     * The right answer. On this 32-bit machine, each int and each pointer in the two structs is one word.
     * @param {Problem} problem
     * @returns {Fit}
     */
    fit({m, n, a, b}) {
        const [x, columns] = [this.array(Float64Array, n), this.array(Int32Array, n)];
        const problem = this.array(Int32Array, STRUCT_WORDS, [m, n, 1, this.doubles(a), this.doubles(b)]);
        const solution = this.array(Int32Array, STRUCT_WORDS, [x.at, 0, columns.at]);
        const info = this.c.codls_fit(problem.at, solution.at);
        const [rank, basic] = solution.read().slice(3);
        return this.finish(info, {x: x.read(), rank, columns: columns.read(), basic: basic !== 0});
    }

    /**
     * The proved bound on the error of each entry of x, for the columns that the fit keeps.
     * @param {Problem} problem
     * @param {Fit} fit
     * @param {number[]} x
     * @returns {number[]}
     */
    bound({m, n, a, b}, {rank, columns}, x) {
        const error = this.array(Float64Array, n);
        const info = this.c.codls_bound(m, n, 1, this.doubles(a), this.doubles(b), this.doubles(x), 0, rank,
            this.array(Int32Array, n, columns).at, error.at, 0);
        return this.finish(info, error.read());
    }
}
