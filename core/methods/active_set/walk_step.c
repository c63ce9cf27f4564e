/* The exact line search on the piecewise quadratic penalty function. */
#include "core/methods/active_set/walk.h"

#include <math.h>

/* A side that the direction approaches more slowly than this, per unit of both, is parallel to it. */
static const double PARALLEL = 1e-10;

static int list_breakpoints(Walk *walk, double limit)
{
    double least_rate = PARALLEL * vector_norm_inf(walk->n, walk->rate);
    int count = 0;
    for (int k = 0; k < walk->total; k++) {
        double rate = walk->rate[k];
        if (fabs(rate) <= least_rate * walk->norm[k] || walk_holds(walk, k))
            continue;
        int ahead = rate > 0.0 ? 1 : -1;
        double near = ahead > 0 ? walk->lo[k] : walk->up[k], far = ahead > 0 ? walk->up[k] : walk->lo[k];
        double jump = walk->penalty * fabs(rate), to_near = larger((near - walk->v[k]) / rate, 0.0),
               to_far = larger((far - walk->v[k]) / rate, 0.0);
        if (walk->place[k] == 2 * ahead)
            continue;
        if (walk->place[k] == -2 * ahead && to_near <= limit)
            walk->breakpoints[count++] = (Breakpoint){to_near, jump, k, (signed char)-ahead};
        bool soft = k >= walk->n && walk->soft_rows;
        if (to_far <= limit && to_far < INFINITY) {
            walk->breakpoints[count++] = (Breakpoint){to_far, soft ? jump : INFINITY, k, (signed char)ahead};
            limit = soft ? limit : to_far;
        }
    }
    return count;
}

/* By step; then the side that ends a violation; then the better pivot. */
static bool comes_first(const Walk *walk, const Breakpoint *a, const Breakpoint *b)
{
    if (a->step != b->step)
        return a->step < b->step;
    if (a->k == b->k)
        return a->side * walk->rate[a->k] < 0.0;
    return fabs(walk->rate[a->k]) * walk->norm[b->k] > fabs(walk->rate[b->k]) * walk->norm[a->k];
}

static void sift_down(const Walk *walk, Breakpoint *heap, int count, int at)
{
    Breakpoint sinking = heap[at];
    for (int child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && comes_first(walk, &heap[child + 1], &heap[child]);
        if (!comes_first(walk, &heap[child], &sinking))
            break;
        heap[at] = heap[child];
    }
    heap[at] = sinking;
}

double walk_step(Walk *walk, double slope, double curvature, Breakpoint *stop)
{
    Breakpoint *heap = walk->breakpoints;
    int listed = list_breakpoints(walk, curvature > 0.0 ? -slope / curvature : INFINITY), count = listed;
    for (int at = count / 2 - 1; at >= 0; at--)
        sift_down(walk, heap, count, at);
    *stop = (Breakpoint){.k = -1};
    while (count > 0 && stop->k < 0 && !(slope + curvature * heap[0].step > 0.0)) {
        Breakpoint next = heap[0];
        heap[0] = heap[--count];
        sift_down(walk, heap, count, 0);
        heap[count] = next;
        slope += next.jump;
        /* A slope that rounding alone leaves negative must not lead on. */
        if (slope + curvature * next.step >= -1e-9 * next.jump)
            *stop = next;
    }
    double step = stop->k >= 0 ? stop->step : curvature > 0.0 ? -slope / curvature : INFINITY;
    if (step == INFINITY)
        return step;
    vector_add_scaled(walk->total, walk->v, step, walk->rate);
    for (int at = listed - 1; at >= count; at--)
        walk->place[heap[at].k] =
            (signed char)(heap[at].side * walk->rate[heap[at].k] > 0.0 ? 2 * heap[at].side : PLACE_BETWEEN);
    return step;
}
