/* The best point of a run, on the original model, and the claim that goes with it. Every claim of the solver
 * is made here, and only on the verifier's word. */
#ifndef CQP_CORE_RUN_INCUMBENT_H
#define CQP_CORE_RUN_INCUMBENT_H

#include "core/curvature/optimum.h"
#include "core/model/solution.h"
#include "core/verify/verifier.h"

/* {0} may be freed. */
typedef struct {
    Verifier verifier;
    CurvatureTest curvature;
    Solution solution; /* STATUS_INACCURATE until there is a claim */
    bool has_point;
    double excess;             /* of that point: see Verdict */
    bool has_reduced_accuracy; /* it is a KKT point to that accuracy */
    bool x_is_uncertain;       /* it is a solution, but x may have fewer digits than the measures suggest */
    bool has_descent;
    double *descent;     /* [n] a verified ray, which lacks a feasible point */
    double *direction;   /* [n] see Finding */
    Point illegible_ray; /* the first Farkas ray that held but was not legible (ray_refiner.h), or {0} */
    const char *illegible_ray_method;
} Incumbent;

/* What came of a point that was tried. */
typedef struct {
    bool holds;
    bool kept;      /* it is now the incumbent's */
    bool is_saddle; /* only the second-order test failed; if Incumbent.direction is not zero, along that */
    Measures measures;
    Error error; /* that kept a test from running; the claim then does not hold */
} Finding;

/* The verifier's arrays are the arena's. Call incumbent_free also after an error. */
Error incumbent_init(Incumbent *incumbent, const CurvatureTest *model, double abs_tol, Arena *arena);
void incumbent_free(Incumbent *incumbent);

/* In all that follow, `method` is the one that found the point, whose values are first moved within their
 * bounds. */

/* The first-order test. The next two take the point that it saw last, with its verdict. */
Verdict incumbent_verify(const Incumbent *incumbent, Point *point);

/* Keeps the point if nothing is claimed and it is the best so far. Claims nothing; it holds if it meets the
 * KKT conditions. */
Finding incumbent_consider(Incumbent *incumbent, const Point *point, const Verdict *verdict,
                           const char *method);

/* Claims the point as a solution if it holds to full accuracy, in place of any earlier one. Otherwise, as
 * above. */
Finding incumbent_try_solution(Incumbent *incumbent, const Point *point, const Verdict *verdict,
                               const char *method);

/* Claims the best point if it holds to reduced accuracy. */
Finding incumbent_settle(Incumbent *incumbent);

/* Claims `infeasible` if the ray holds and is legible. One that is not is kept for the next. */
bool incumbent_try_infeasible(Incumbent *incumbent, Point *ray, const char *method, Error *error);
bool incumbent_settle_infeasible(Incumbent *incumbent);

/* Keeps d[n] if it is a ray of descent. */
bool incumbent_try_descent(Incumbent *incumbent, const double *d);

/* Claims `unbounded` if the point, whose multipliers are zero, is feasible, and d[n] a ray of descent from
 * it. Far out along a ray, rounding hides any violation. So the point must be near the sides, or the one of
 * `least` norm, for which reduced accuracy will do. */
bool incumbent_try_unbounded(Incumbent *incumbent, Point *point, const double *d, bool least,
                             const char *method);

/* Records a Side for each column, then each row, of the solution. Its basis will do for them. */
Error incumbent_set_sides(Incumbent *incumbent, const signed char *side);

/* Records the basis of which the solution is the vertex. */
Error incumbent_set_basis(Incumbent *incumbent, const signed char *basis);

#endif
