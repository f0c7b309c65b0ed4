/* Balls: a midpoint as rounding leaves it, and a radius within which the exact value lies. */

struct ball {
    double mid;
    double rad;
};

/* It encloses every number. */
#define UNKNOWN ((struct ball){0.0, INFINITE})

/* The formatter would split the arrow of ACSL. */
/* clang-format off */
#define ENCLOSES(x, t) Encloses((x).mid, (x).rad, t)
#define SMALL(x, limit) Small((x).mid, (x).rad, limit)
#define SIZE(x) (\abs((x).mid) + (x).rad)
/* Whatever `before` encloses, `after` encloses that plus t. */
#define ADDS(before, after, t) Encloses((after).mid - (before).mid, (after).rad - (before).rad, t)
/* clang-format on */

/* The term's radius may itself be a few roundings too small. */
/*@ requires sum: VALUE(SMALL(sum, 0x1p480));
    requires term: VALUE(-0x1p-507 <= term.rad && SIZE(term) <= 0x1p480);
    assigns \nothing;
    ensures range: VALUE(SMALL(\result, (1 + 0x1p-40) * (SIZE(sum) + SIZE(term)) + 1));
    ensures adds: VALUE(\abs(\result.mid - sum.mid - term.mid) + term.rad + 0x1p-49 * \abs(term.rad) + 0x1p-506 <= \result.rad - sum.rad);
*/
STEP static struct ball ball_add(struct ball sum, struct ball term)
{
    const double mid = sum.mid + term.mid;
    return (struct ball){mid, above(sum.rad + (term.rad + (ULP * fabs(mid))))};
}

/* The product, for ball_add. Only inputs are multiplied, so that no factor magnifies an underflow. */
/*@ requires factors: VALUE(SMALL(x, 2 * TAME) && SMALL(y, 2 * TAME));
    assigns \nothing;
    ensures range: VALUE(-0x1p-507 <= \result.rad && SIZE(\result) <= TERM / 4);
    ensures nearly: VALUE(\abs(\result.mid - Product(x.mid, y.mid)) + Spread(x.mid, x.rad, y.mid, y.rad) <=
      \result.rad + 0x1p-49 * \abs(\result.rad) + 0x1p-506);
*/
STEP static struct ball ball_product(struct ball x, struct ball y)
{
    const double mid = product(x.mid, y.mid);
    const double first = product(fabs(x.mid), y.rad) + product(x.rad, fabs(y.mid));
    const double second = product(x.rad, y.rad) + (ULP * fabs(mid));
    /*@ assert first: VALUE(-0x1p-508 <= first &&
          Product(\abs(x.mid), y.rad) + Product(x.rad, \abs(y.mid)) <= 0x1.0000000000003p0 * first + 0x1p-508); */
    /*@ assert second: VALUE(-0x1p-508 <= second &&
          Product(x.rad, y.rad) + \abs(mid - Product(x.mid, y.mid)) <= 0x1.0000000000004p0 * second + 0x1.2p-508); */
    return (struct ball){mid, first + second};
}

/* sum + x y. */
/*@ requires operands: VALUE(SMALL(sum, 0x1p34 * TERM) && SMALL(x, 2 * TAME) && SMALL(y, 2 * TAME));
    assigns \nothing;
    ensures range: VALUE(SMALL(\result, SIZE(sum) + TERM / 2));
    ensures adds: VALUE(\forall real s, t; ENCLOSES(x, s) && ENCLOSES(y, t) ==> ADDS(sum, \result, Product(s, t)));
*/
STEP static struct ball ball_add_product(struct ball sum, struct ball x, struct ball y)
{
    return ball_add(sum, ball_product(x, y));
}

/*@ assigns \nothing;
    ensures covers: VALUE(Covers(\result, \abs(x.mid) + \abs(x.rad)));
    ensures proper: VALUE(IsProper(\result));
*/
static double ball_size(struct ball x)
{
    return plus(x.mid, x.rad);
}
