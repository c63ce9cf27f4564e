#include "core/methods/simplex/dual_ratio.h"

/* The step is cut back to a group whose pivot is 1, or this share of the largest on the way. */
static const double PIVOT_SHARE = 0.1;

static inline double range_of(const Tableau *t, Index k)
{
    return t->move[k] == MOVE_BOTH ? INFINITY : t->up[k] - t->lo[k];
}

/* A breakpoint that uses up the whole slope cannot be passed, so those beyond it are left out. */
static Index collect(const Tableau *t, double excess, double least_pivot, Breakpoint *points)
{
    const Index *index = t->row.index;
    const double *value = t->row.value, *d = t->d;
    const signed char *moves = t->move;
    double sign = copysign(1.0, excess), slope = fabs(excess), stop = 1e300;
    Index count = 0;
    for (Index at = 0, end = t->row.count; at < end; at++) {
        Index k = index[at];
        double entry = sign * value[at], move = moves[k];
        if (__builtin_expect(moves[k] == MOVE_BOTH, 0))
            move = copysign(1.0, entry);
        double pivot = entry * move, slack = d[k] * move;
        if (!((pivot > least_pivot) & (slack <= stop * pivot)))
            continue;
        points[count++] = (Breakpoint){slack / pivot, pivot, at, false};
        if (pivot * range_of(t, k) >= slope)
            stop = smaller(stop, larger(slack + t->dual_tol, 0.0) / pivot);
    }
    Index kept = 0;
    for (Index at = 0; at < count; at++) {
        points[kept] = points[at];
        kept += points[at].ratio <= stop;
    }
    return kept;
}

static void sift_down(Breakpoint *heap, Index count, Index at, Breakpoint point)
{
    for (Index child; (child = 2 * at + 1) < count; at = child) {
        child += child + 1 < count && heap[child + 1].ratio < heap[child].ratio;
        if (point.ratio <= heap[child].ratio)
            break;
        heap[at] = heap[child];
    }
    heap[at] = point;
}

/* Moves the breakpoints from the heap to the end of the array, the nearest last, until they have used up the
 * slope. Those that Harris's tolerance cannot tell apart form a group. Returns how many are left. */
static Index pass_groups(const Tableau *t, Breakpoint *heap, Index count, double *slope)
{
    for (Index at = count / 2 - 1; at >= 0; at--)
        sift_down(heap, count, at, heap[at]);
    while (count > 0 && *slope > 0.0)
        for (double bound = INFINITY; count > 0 && heap[0].ratio <= bound;) {
            Breakpoint point = heap[0];
            count--;
            sift_down(heap, count, 0, heap[count]);
            point.opens_group = isinf(bound);
            heap[count] = point;
            bound = smaller(bound, larger(point.ratio + t->dual_tol / point.pivot, 0.0));
            *slope -= point.pivot * range_of(t, t->row.index[point.at]);
        }
    return count;
}

DualChoice dual_ratio_test(Tableau *t, double excess, double least_pivot, Breakpoint *room)
{
    double slope = fabs(excess), largest = 0.0;
    Index count = collect(t, excess, least_pivot, room), first = pass_groups(t, room, count, &slope);
    t->work += 2.0 * t->row.count + 10.0 * count + 30.0 * (count - first);
    for (Index at = first; at < count; at++)
        largest = larger(largest, room[at].pivot);
    DualChoice choice = {.at = -1, .endless = slope > t->primal_tol};
    double best = 0.0;
    for (Index at = first; at < count; at++) {
        if (room[at].pivot > best) {
            best = room[at].pivot;
            choice.at = room[at].at;
        }
        if (room[at].opens_group && best >= smaller(PIVOT_SHARE * largest, 1.0)) {
            choice.flips = room + at + 1;
            choice.flip_count = count - at - 1;
            break;
        }
    }
    return choice;
}
