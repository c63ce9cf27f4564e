#include "linalg/whole.h"

/* With a larger product of numerator and denominator, too many numbers are such a fraction by chance. */
static const double MAX_DENOMINATOR = 1e6, MAX_PRODUCT = 1e12;

static int64_t gcd(int64_t a, int64_t b)
{
    while (b != 0) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

/* The first denominator of v's continued fraction that makes it whole, or 0. */
static double denominator_of(double v, double most)
{
    double before = 0.0, denominator = 1.0;
    for (double rest = v; !is_whole(v * denominator);) {
        rest = 1.0 / (rest - floor(rest));
        double next = floor(rest) * denominator + before;
        if (!(next <= most))
            return 0.0;
        before = denominator;
        denominator = next;
    }
    return denominator;
}

bool lattice_add(Lattice *lattice, double v)
{
    double common = lattice->denominator ? (double)lattice->denominator : 1.0;
    double more = denominator_of(fabs(v) * common, MAX_DENOMINATOR / common),
           numerator = fabs(v) * common * more;
    if (more == 0.0 || !(numerator * common * more <= MAX_PRODUCT))
        return false;
    int64_t before = lattice->numerator * (int64_t)more;
    *lattice =
        (Lattice){before == 1 ? 1 : gcd(before, (int64_t)nearest_whole(numerator)), (int64_t)(common * more)};
    return true;
}
