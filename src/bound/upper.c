/* Upper bounds on the sizes of real numbers. Each operation is followed by a step up that outweighs its
 * rounding error, in any rounding mode. An operand that is too large, or not finite, gives infinity. */

/* The largest factor, and the largest term. A sum of 2^31 products is then still a term. */
#define MOST_FACTOR 0x1p200
#define MOST_TERM 0x1p490

/* One operation errs by at most ULP times its result, plus 2^-510. A step makes up for a dozen. */
#define ULP 0x1p-52
#define UP 0x1.000000000002p0
#define DOWN 0x1.ffffffffffcp-1
#define FLOOR 0x1p-504

/*@ assigns \nothing;
    ensures tame: VALUE(\result != 0 ==> IsTame(x));
*/
STEP static bool is_tame(double x)
{
    return fabs(x) <= MOST_FACTOR;
}

/*@ requires range: VALUE(-0x1p-506 <= x <= 0x1p495);
    assigns \nothing;
    ensures above: VALUE(x + 0x1p-48 * \abs(x) + 0x1p-505 <= \result);
    ensures range: VALUE(\result <= x + 0x1p-46 * \abs(x) + 0x1p-503);
*/
STEP static double above(double x)
{
    return (x + FLOOR) * UP;
}

/*@ requires range: VALUE(0x1p-400 <= x <= 0x1p495);
    assigns \nothing;
    ensures below: VALUE(0.5 * x <= \result <= x - 0x1p-48 * x);
*/
static double below(double x)
{
    return x * DOWN;
}

/* The only product of two variables. */
/*@ requires range: VALUE(\abs(x) <= 0x1p205 && \abs(y) <= 0x1p255);
    assigns \nothing;
    ensures range: VALUE(\abs(Product(x, y)) <= (\abs(y) <= 0x1p205 ? 0x1p410 : 0x1p460));
    ensures sign: VALUE(0 <= x && 0 <= y ==> 0 <= Product(x, y));
    ensures error: VALUE(\abs(\result - Product(x, y)) <= ULP * \abs(Product(x, y)) + 0x1p-510);
*/
STEP static double product(double x, double y)
{
    return x * y;
}

/* The only quotient. */
/*@ requires range: VALUE(0x1p-300 <= x <= 0x1p300);
    assigns \nothing;
    ensures range: VALUE(0x1p-300 <= Reciprocal(x) <= 0x1p300);
    ensures error: VALUE(\abs(\result - Reciprocal(x)) <= 0x1p-51 * Reciprocal(x));
*/
static double inverse(double x)
{
    return 1.0 / x;
}

/*@ assigns \nothing;
    ensures covers: VALUE(IsNumber(\result) ==> IsNumber(x) && IsNumber(y) && \abs(x) + \abs(y) <= \result);
    ensures proper: VALUE(IsProper(\result));
*/
STEP static double plus(double x, double y)
{
    return ((fabs(x) <= MOST_TERM) && (fabs(y) <= MOST_TERM)) ? above(fabs(x) + fabs(y)) : INFINITE;
}

/*@ requires range: VALUE(\abs(x) <= 0x1p490 && \abs(y) <= 0x1p490);
    assigns \nothing;
    ensures covers: VALUE(\abs(x - y) <= \result <= 0x1p492);
*/
STEP static double distance(double x, double y)
{
    return above(fabs(x - y));
}

/*@ assigns \nothing;
    ensures covers: VALUE(\forall real s, t; Covers(x, s) && Covers(y, t) ==> Covers(\result, Product(s, t)));
    ensures numbers: VALUE(IsNumber(\result) ==> IsNumber(x) && IsNumber(y));
*/
STEP static double times(double x, double y)
{
    return (is_tame(x) && is_tame(y)) ? above(product(fabs(x), fabs(y))) : INFINITE;
}

/*@ assigns \nothing;
    ensures covers: VALUE(\forall real t; Covers(x, t) ==> Covers(\result, SquareRoot(t)));
    ensures proper: VALUE(IsProper(\result));
*/
static double root(double x)
{
    return (fabs(x) <= MOST_TERM) ? above(sqrt(fabs(x))) : INFINITE;
}

/* Covers 1 / (1 - t), if alpha covers t. It is infinite unless alpha is clearly below 1. */
/*@ assigns \nothing;
    ensures below_one: VALUE(IsNumber(\result) ==> \abs(alpha) < 1);
    ensures covers: VALUE(\forall real t; Covers(alpha, t) ==> Covers(\result, Amplified(t)));
*/
static double amplified(double alpha)
{
    return (fabs(alpha) <= 0x1.fffp-1) ? above(inverse(below(1.0 - fabs(alpha)))) : INFINITE;
}

/* A lower bound on 1 / |x|, or 0. A tiny x counts as a little larger, so that the quotient is in range. */
/*@ assigns \nothing;
    ensures below: VALUE(0 <= \result <= 0x1p301 && (0 < \result ==> IsNumber(x) && \result <= Reciprocal(\abs(x) + 0x1p-300)));
*/
static double inverse_below(double x)
{
    return (fabs(x) <= 0x1p299) ? below(inverse(above(fabs(x) + 0x1p-299))) : 0.0;
}
