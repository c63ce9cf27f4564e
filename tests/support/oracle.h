/* The definitions of a solution and of the two certificates, written out plainly in long double. This shares
 * no code with core/verify, so that a mistake there cannot hide itself. */
#ifndef CQP_TESTS_SUPPORT_ORACLE_H
#define CQP_TESTS_SUPPORT_ORACLE_H

#include "core/model/point.h"

typedef struct {
    double objective;
    double primal, dual, gap; /* absolute */
    double relative;          /* the largest of the three, each over its scale */
    double relative_but_gap;
    double objective_terms; /* |c|'|x| + |x|'|Qx| + |y|'|A||x| */
} OracleMeasures;

OracleMeasures oracle_measure(const Problem *problem, const Point *point);

/* The largest violation of a row or bound, over the sum of its own terms, its side and `unit`. */
double oracle_violation(const Problem *problem, const double *x, double unit);

/* |A'y + z| over the contradiction that the ray shows; INFINITY if it shows none. */
double oracle_farkas_error(const Problem *problem, const double *y, const double *z);

/* How far d leaves the rows and bounds, or curves upwards, over its slope; INFINITY if it does not descend.
 */
double oracle_descent_error(const Problem *problem, const double *d);

#endif
