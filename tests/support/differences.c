#include "differences.h"

#include <math.h>
#include <stdio.h>

/* The example's matrix S and first right-hand side e1, each times a factor. */
static struct call scaled_example(const char *modes, double a_factor, double b_factor)
{
    double a[12];
    for (int i = 0; i < 12; i++) {
        a[i] = a_factor * example_a[i];
    }
    return call_new(modes, 4, 3, 1, a, VALUES(b_factor, 0, 0, 0), 0);
}

static struct call with_limits(struct call c, double rcond, double svlmax)
{
    c.rcond = rcond;
    c.svlmax = svlmax;
    return c;
}

#define INPUT(name, input)                                                                         \
    static struct call name(void)                                                                  \
    {                                                                                              \
        return input;                                                                              \
    }

INPUT(huge, scaled_example("LN", 1e300, 1))
INPUT(tiny, scaled_example("LN", 1e-300, 1))
INPUT(huge_svlmax, with_limits(scaled_example("LN", 1e300, 1), 1e-6, 1e301))
INPUT(huge_free, scaled_example("FN", 1e300, 1e300))
INPUT(huge_residual, call_new("LN", 2, 1, 1, VALUES(1, 1), VALUES(1e300, -1e300), 0))
INPUT(zero, call_new("FN", 2, 2, 1, VALUES(0, 0, 0, 0), VALUES(1, 2), 0))
INPUT(no_rows, call_new("FN", 0, 2, 1, NULL, NULL, 0))
INPUT(singular_p, with_limits(call_new("LP", 2, 2, 1, VALUES(1, 0, 0, 0), VALUES(1, 1), 0), 0, 0))
INPUT(singular_n, with_limits(call_new("LN", 2, 2, 1, VALUES(1, 0, 0, 0), VALUES(1, 1), 0), 0, 0))
INPUT(low_rank, call_new("LN", 4, 3, 1, VALUES(3, 4, 0, 0, 0, 9e-20, 0, 0, 0, 0, 1e-20, 1e-20),
                         VALUES(3, 4, 0, 7), 0))
INPUT(full_rank, call_new("LN", 2, 2, 1, VALUES(3, 4, 1, 2), VALUES(1, 1), 0))
INPUT(nan_rcond, with_limits(scaled_example("LN", 1, 1), NAN, 0))
INPUT(nan_svlmax, with_limits(scaled_example("LN", 1, 1), 0.1, NAN))
INPUT(infinite_svlmax, with_limits(scaled_example("LN", 1, 1), 0.1, INFINITY))
INPUT(nan_a, call_new("LN", 2, 1, 1, VALUES(1, NAN), VALUES(1, 1), 0))
INPUT(infinite_a, call_new("LN", 2, 1, 1, VALUES(1, INFINITY), VALUES(1, 1), 0))
INPUT(infinite_b, call_new("LN", 2, 1, 1, VALUES(1, 1), VALUES(1, INFINITY), 0))
INPUT(rcond_one, with_limits(scaled_example("LP", 1, 1), 1, 0))
INPUT(rank_zero, with_limits(scaled_example("LN", 1, 1), 0.1, 100))

const struct difference differences[] = {
    {"A = 1e300 S", huge, "1", "SVAL(1) 7.866e+300"},
    {"A = 1e-300 S", tiny, "1", "SVAL(1) 7.866e-300"},
    {"A = 1e300 S, SVLMAX = 1e301, RCOND = 1e-6", huge_svlmax, "r", "rank 2"},
    {"JOB = 'F', Y = 1, A = 1e300 S, B = 1e300 e1", huge_free, "x", "X 0.7037 -0.7105 -0.08163"},
    {"A = (1; 1), B = (1e300; -1e300)", huge_residual, "b", "last row of B -1.414e+300"},
    {"A = 0, JOB = 'F', Y = 1", zero, "spx", "SVAL 0 0 0, JPVT 1 2, X 1 1"},
    {"M = 0, N = 2, JOB = 'F', Y = 1", no_rows, "spx", "SVAL 0 0 0, JPVT 1 2, X 1 1"},
    {"A = diag(1, 0), RCOND = 0, 'P'", singular_p, "rx", "rank 1, X 1 0"},
    {"A = diag(1, 0), RCOND = 0, 'N'", singular_n, "rx", "rank 1, X 1 0"},
    {"'N', rank 1 of 3, NaN in DWORK", low_rank, "qb", "factors of Q 1.6 0 0, last row of B 7"},
    {"RANK = N", full_rank, "z", "factors of Z 0 0"},
    {"RCOND is NaN", nan_rcond, "i", "INFO -6"},
    {"SVLMAX is NaN", nan_svlmax, "i", "INFO -7"},
    {"SVLMAX is infinite", infinite_svlmax, "i", "INFO -7"},
    {"NaN in A", nan_a, "i", "INFO -8"},
    {"infinity in A", infinite_a, "i", "INFO -8"},
    {"infinity in B", infinite_b, "i", "INFO -10"},
    {"A = S, RCOND = 1, 'P'", rcond_one, "r", "rank 0"},
    {"A = S, SVLMAX = 100, RCOND = 0.1", rank_zero, "rs", "rank 0, SVAL 6.245 0 6.245"},
};
const int difference_count = sizeof differences / sizeof *differences;

static void put_values(FILE *out, const char *name, const double *values, int count)
{
    fputs(name, out);
    for (int i = 0; i < count; i++) {
        isnan(values[i]) ? fputs(" NaN", out) : fprintf(out, " %.4g", values[i] + 0.0);
    }
}

static void put_output(FILE *out, const struct call *c, char letter)
{
    const int steps = c->m < c->n ? c->m : c->n;
    switch (letter) {
    case 'i':
        fprintf(out, "INFO %d", c->info);
        break;
    case 'r':
        fprintf(out, "rank %d", c->rank);
        break;
    case 'p':
        fprintf(out, "JPVT %d %d", c->jpvt[0], c->jpvt[1]);
        break;
    case '1':
        put_values(out, "SVAL(1)", c->sval, 1);
        break;
    case 's':
        put_values(out, "SVAL", c->sval, 3);
        break;
    case 'x':
        put_values(out, "X", c->b, c->n);
        break;
    case 'b':
        put_values(out, "last row of B", c->b + c->m - 1, 1);
        break;
    case 'q':
        put_values(out, "factors of Q", c->dwork + 1, steps);
        break;
    default:
        put_values(out, "factors of Z", c->dwork + 1 + steps, c->rank);
    }
}

void difference_observe(const struct difference *d, mb02qd_function *routine,
                        char text[OBSERVATION])
{
    struct call c = d->make();
    call_run(&c, routine);
    FILE *out = fmemopen(text, OBSERVATION, "w");
    if (c.info != 0 && d->shown[0] != 'i') {
        fprintf(out, "INFO %d, ", c.info);
    }
    for (const char *letter = d->shown; *letter; letter++) {
        put_output(out, &c, *letter);
        fputs(letter[1] ? ", " : "", out);
    }
    fclose(out);
    call_free(&c);
}
