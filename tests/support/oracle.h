/* The definitions of a solution and of the two certificates, written out plainly in long double. This shares
 * no code with core/verify, so that a mistake there cannot hide itself. */
#ifndef CQP_TESTS_SUPPORT_ORACLE_H
#define CQP_TESTS_SUPPORT_ORACLE_H

#include "core/model/point.h"

typedef struct {
    double objective;
    double primal, dual, gap; /* absolute */
    double relative;          /* the largest of the three, each over its scale */
} OracleMeasures;

OracleMeasures oracle_measure(const Problem *problem, const Point *point);

/* |A'y + z| over the contradiction that the ray shows; INFINITY if it shows none. */
double oracle_farkas_error(const Problem *problem, const double *y, const double *z);

/* How far d leaves the rows and bounds, or curves upwards, over its slope; INFINITY if it does not descend.
 */
double oracle_descent_error(const Problem *problem, const double *d);

#endif
