#include "../audit/measure.h"
#include "cli.h"

#include <argp.h>
#include <codls.h>
#include <limits.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LEAST_BITS = 8, MOST_BITS = 8192, MOST_DEGREE = 100 };
/* The keys of the options whose values are checked. The key of any other says which field of the request it sets. */
enum {
    DEGREE = 256,
    RCOND,
    SVLMAX,
    LIST,
    SKIP,
    DELIMITER,
    DECIMAL,
    ENCODING,
    BITS,
    UNCERTAINTY,
    WANTED
};
enum { FIRST_FLAG = 0x1000, FIRST_TEXT = 0x2000 };
#define FLAG(field) (FIRST_FLAG + (int)offsetof(struct request, field))
#define TEXT(field) (FIRST_TEXT + (int)offsetof(struct request, field))

const char *argp_program_version = "codls " CODLS_VERSION;

static const char usage[] = "solve PROBLEM\naudit PROBLEM\nexplain PROBLEM";

static const char description[] =
    "Minimise |A X - B| for an A of any rank: solve it, audit an answer against a high-precision "
    "reference, or explain the method.\n\n"
    "PROBLEM is one of\n"
    "  FILE.dat              SLICOT's MB02QD example format, or a NIST StRD file\n"
    "  A B                   two matrices: CSV, blank-separated, Matrix Market, .npy\n"
    "  TABLE --response COL  one table, of which COL is B and the rest is A\n"
    "A file named - is standard input."
    "\vExamples:\n"
    "  codls solve example.dat\n"
    "  codls solve A.mtx b.mtx -o x.csv\n"
    "  codls solve data.csv --response y --intercept --standard-errors\n"
    "  codls audit A.csv b.csv --solution x.csv\n"
    "  codls explain example.dat --html steps.html\n\n"
    "Exit status: 0 done or pass, 1 fail, 2 bad usage or input, 3 ambiguous.";

static const struct argp_option table[] = {
    {.doc = "The model:"},
    {"response", TEXT(problem.response), "COL",
     .doc = "The table's column that is B, by name or by number from 1; or several, with commas"},
    {"columns", TEXT(problem.columns), "A,B",
     .doc =
         "The table's columns that form A, in this order (default: all others that hold numbers)"},
    {"weights", TEXT(problem.weights), "COL",
     .doc = "Minimise the sum of w r^2, with each w >= 0 from this column"},
    {"skip-missing", FLAG(problem.skip_missing),
     .doc = "Leave out, and count, the rows that lack a value in a column that is used"},
    {"intercept", FLAG(problem.intercept), .doc = "Put a column of ones first"},
    {"degree", DEGREE, "D", .doc = "Use powers 1 to D of each column (D up to 100)"},
    {.doc = "Results:"},
    {"json", FLAG(json), .doc = "Print one JSON object"},
    {"output", 'o', "FILE", .doc = "solve: write X as CSV, or as .mtx or .npy if FILE ends so"},
    {"bounds", FLAG(bounds),
     .doc = "solve, audit: also give a proved bound on the error of each entry"},
    {"uncertainty", UNCERTAINTY, "E",
     .doc = "The same, if each number of the data may be off by a relative E"},
    {"tolerance", TEXT(problem.tolerances), "A=T,B=T",
     .doc = "The same, if each number of these columns may be off by so much"},
    {"predict", TEXT(problem.points_file), "FILE",
     .doc = "solve: also give the fitted model at the rows of this table, with proved bounds"},
    {"standard-errors", FLAG(standard_errors),
     .doc = "solve: also give the standard errors, and the residual standard deviation"},
    {"covariance", FLAG(covariance), .doc = "solve: also give those and the covariance of X"},
    {"absolute-weights", FLAG(absolute_weights),
     .doc = "solve: the weights are 1 / variance, so do not rescale the errors by the residual"},
    {"pseudo-inverse", FLAG(problem.pseudo_inverse),
     .doc = "solve: the problem is A alone, and X is its pseudo-inverse"},
    {"exact", FLAG(exact), .doc = "solve: the exact rank and solution of the data as written"},
    {"basic", FLAG(basic),
     .doc = "solve: the basic solution, with 0 for every column past the rank"},
    {.doc = "The audit:"},
    {"solution", TEXT(problem.solution_file), "FILE", .doc = "Judge this X instead of MB02QD's"},
    {"digits", WANTED, "N", .doc = "Pass if every entry has N correct digits, and fail if not"},
    {"any-solution", FLAG(any_solution), .doc = "Accept any X that fits best, whatever its norm"},
    {"html", TEXT(html), "FILE", .doc = "audit, explain: also write a page with pictures"},
    {.doc = "Reading tables (where the file leaves it open):"},
    {"lines", LIST, "1-21,25-",
     .doc = "Read only these lines, and take each row of numbers among them as data"},
    {"skip", SKIP, "N", .doc = "Pass over the first N lines"},
    {"header", FLAG(problem.read.header),
     .doc = "The first row holds names, even if they are numbers"},
    {"delimiter", DELIMITER, "C", .doc = "One of , ; | tab blank"},
    {"decimal", DECIMAL, "C", .doc = "The decimal mark: . or ,"},
    {"encoding", ENCODING, "NAME", .doc = "A name known to iconv, such as CP1252 (default: UTF-8)"},
    {.doc = "SLICOT's MB02QD (any of these runs it, in place of the refined answer):"},
    {"mb02qd", FLAG(mb02qd), .doc = "Run it with its default RCOND, max(M,N) * 2^-52"},
    {"rcond", RCOND, "R", .doc = "Keep the estimated condition number below 1/R"},
    {"svlmax", SVLMAX, "S", .doc = "Also refuse singular values below S * R"},
    {"free", TEXT(problem.free_file), "FILE",
     .doc = "Free elements, N - RANK rows for each column of B"},
    {"initial-columns", TEXT(problem.initial_columns), "1,3",
     .doc = "Take these columns of A first, without pivoting"},
    {"scale-columns", FLAG(problem.scale_columns),
     .doc =
         "Scale the columns to about unit norm first; this changes which norm of X is minimised"},
    {"bits", BITS, "N",
     .doc = "solve: carry it out with N bits, from 8 to 8192; RCOND's default becomes "
            "max(M,N) * 2^(1-N)"},
    {.doc = "Overruling that:"},
    {"refine", FLAG(refine),
     .doc = "The refined answer, also for --rcond, --scale-columns, a SLICOT file or an audit"},
    {0}};

static long integer(const struct argp_state *state, const char *option, const char *text, long low,
                    long high)
{
    long value = 0;
    if (!integer_read(text, &value) || value < low || value > high) {
        argp_error(state, "%s takes a whole number from %ld to %ld, not '%s'", option, low, high,
                   text);
    }
    return value;
}

static double real(const struct argp_state *state, const char *expected, const char *text,
                   double high)
{
    struct decimal number;
    const double value = number_parse(text, PLAIN, &number) ? strtod(number.text, NULL) : -1;
    if (value < 0 || value > high || (*text == '-' && underflows(text))) {
        argp_error(state, "%s, not '%s'", expected, text);
    }
    return value;
}

static char mark(const struct argp_state *state, const char *option, const char *text,
                 const char *allowed)
{
    const char *given = strcmp(text, "tab") == 0 || strcmp(text, "\\t") == 0 ? "\t"
                        : strcmp(text, "blank") == 0                         ? " "
                                                                             : text;
    if (strlen(given) != 1 || !strchr(allowed, *given)) {
        argp_error(state, "%s cannot be '%s'", option, text);
    }
    return *given;
}

static void take_word(const struct argp_state *state, struct request *o, const char *word)
{
    if (state->arg_num == 0) {
        o->command = strcmp(word, "solve") == 0   ? SOLVE
                     : strcmp(word, "audit") == 0 ? AUDIT
                                                  : EXPLAIN;
        if (o->command == EXPLAIN && strcmp(word, "explain") != 0) {
            argp_error(state, "the command is solve, audit or explain, not '%s'", word);
        }
    } else if (state->arg_num <= 2) {
        o->problem.files[state->arg_num - 1] = word;
    } else {
        argp_error(state, "a problem is one file or two; '%s' is a third", word);
    }
}

static bool same_file(const char *path, const char *other)
{
    struct stat a, b;
    return path && other && stat(path, &a) == 0 && stat(other, &b) == 0 && S_ISREG(a.st_mode) &&
           same_inode(&a, &b);
}

/* Whether the output file is the standard output, which must be written to and not replaced. */
static bool is_standard_output(const char *path)
{
    struct stat file, out;
    return path &&
           (strcmp(path, "-") == 0 || (stat(path, &file) == 0 && fstat(STDOUT_FILENO, &out) == 0 &&
                                       same_inode(&file, &out) && strcmp(path, "/dev/null") != 0));
}

static void check_whole(const struct argp_state *state, const struct request *o)
{
    const struct problem_options *p = &o->problem;
    const char *fault = request_clash(o);
    const char *const inputs[] = {p->files[0], p->files[1], p->free_file, p->solution_file,
                                  p->points_file};
    int from_stdin = 0;
    for (size_t i = 0; i < sizeof inputs / sizeof *inputs; i++) {
        const bool pipe = inputs[i] && strcmp(inputs[i], "-") == 0;
        if (same_file(pipe ? "/dev/stdin" : inputs[i], o->output ? o->output : o->html)) {
            fault = "the output would overwrite an input file";
        }
        from_stdin += pipe;
    }
    if (fault || from_stdin > 1) {
        argp_error(state, "%s", fault ? fault : "only one file can be standard input");
    }
}

/* Adds an option to the words, unless it is there already. With another value, it is refused. */
static void record_option(const struct argp_state *state, struct request *o, int key,
                          const char *value)
{
    const struct argp_option *option = table;
    while (option->key != key) {
        option++;
    }
    char *word = formatted("--%s%s%s", option->name, value ? "=" : "", value ? value : "");
    for (size_t k = 0; k < o->words.count; k++) {
        const char *earlier = o->words.items[k];
        if (strcmp(earlier, word) == 0) {
            return;
        }
        if (strncmp(earlier, word, strlen(option->name) + 3) == 0) {
            const bool is_list = key == TEXT(problem.response) || key == TEXT(problem.columns) ||
                                 key == TEXT(problem.initial_columns) ||
                                 key == TEXT(problem.tolerances);
            argp_error(state, "--%s is given twice: give it once%s", option->name,
                       is_list ? ", with commas between the columns" : "");
        }
    }
    strings_add(&o->words, word);
}

/* Takes an option that is a flag, or whose value is just its text. */
static bool take_as_given(struct request *o, int key, const char *text)
{
    const size_t offset = (size_t)key % FIRST_FLAG;
    if (key - (int)offset == FIRST_FLAG) {
        memcpy((char *)o + offset, &(bool){true}, sizeof(bool));
    } else if (key - (int)offset == FIRST_TEXT) {
        memcpy((char *)o + offset, &text, sizeof text);
    }
    return key >= FIRST_FLAG && key < FIRST_TEXT + FIRST_FLAG;
}

static void conclude(const struct argp_state *state, struct request *o)
{
    struct problem_options *p = &o->problem;
    o->piped = is_standard_output(o->output ? o->output : o->html);
    o->standard_errors = o->standard_errors || o->covariance || o->absolute_weights;
    o->bounds = o->bounds || p->tolerances || p->points_file;
    p->hashes = o->json;
    p->plain_method = !o->exact && !p->bits && !p->free_file;
    p->read.bits = p->columns || p->skip_missing || p->weights ? p->bits
                   : o->command == AUDIT                       ? AUDIT_ROOM_BITS
                   : o->exact                                  ? EXACTLY
                                                               : p->bits;
    check_whole(state, o);
}

static error_t take(int key, char *text, struct argp_state *state)
{
    struct request *o = state->input;
    struct problem_options *p = &o->problem;
    switch (key) {
    case DEGREE:
        p->degree = (int)integer(state, "--degree", text, 1, MOST_DEGREE);
        break;
    case RCOND:
        p->rcond_text = text;
        p->rcond = real(state, "--rcond takes a number from 0 to 1", text, 1);
        break;
    case SVLMAX:
        p->svlmax =
            real(state, "--svlmax takes a finite number that is not negative", text, DBL_MAX);
        if (underflows(text)) {
            argp_error(state, "--svlmax %s is too small for a double: give 0", text);
        }
        break;
    case LIST:
        p->read.all_is_data = true;
        if (!lines_parse(text, &p->read.lines)) {
            argp_error(
                state,
                "--lines takes numbers and ranges in rising order, such as 1-21,25-, not '%s'",
                text);
        }
        break;
    case SKIP:
        p->read.skip = integer(state, "--skip", text, 0, INT_MAX);
        break;
    case DELIMITER:
        p->read.delimiter = mark(state, "--delimiter", text, ",;|\t ");
        break;
    case DECIMAL:
        p->read.decimal = mark(state, "--decimal", text, ".,");
        break;
    case ENCODING:
        p->read.encoding = text;
        if (!text_knows_encoding(text)) {
            argp_error(state, "--encoding takes a name from the list of `iconv -l`, not '%s'",
                       text);
        }
        break;
    case BITS:
        p->bits = integer(state, "--bits", text, LEAST_BITS, MOST_BITS);
        break;
    case UNCERTAINTY:
        o->bounds = true;
        o->uncertainty = real(state, "--uncertainty takes a number from 0 to 1", text, 1);
        if (o->uncertainty > 0 || underflows(text)) { /* the decimal may lie above its double */
            o->uncertainty = nextafter(o->uncertainty, 2);
        }
        break;
    case WANTED:
        o->digits = real(state, "--digits takes a number from 0 to 16", text, 16);
        break;
    case 'o':
        o->output = text;
        break;
    case ARGP_KEY_ARG:
        take_word(state, o, text);
        strings_add(&o->words, formatted("%s%s", *text == '-' && text[1] ? "./" : "", text));
        return 0;
    case ARGP_KEY_END:
        conclude(state, o);
        return 0;
    default:
        if (!take_as_given(o, key, text)) {
            return ARGP_ERR_UNKNOWN;
        }
    }
    record_option(state, o, key, text);
    return 0;
}

struct request options_parse(int argc, char **argv)
{
    const struct argp parser = {table, take, usage, .doc = description};
    struct request options = {.problem = {.rcond = -1, .svlmax = -1}, .digits = -1};
    argp_err_exit_status = EXIT_BAD_INPUT;
    argp_parse(&parser, argc, argv, 0, NULL, &options);
    return options;
}
