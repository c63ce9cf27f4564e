/* Feasibility jump (Luteberget and Sartor, 2023): one column at a time jumps to the value that least violates
 * its rows, by their weights. Where no jump helps, the violated rows gain weight. */
#include "core/search/heuristics/heuristics.h"

#include "core/model/discrete.h"
#include "linalg/whole.h"

typedef struct {
    Worker *worker;
    const Problem *problem;
    double *x;
    double *activity, *weight, *scale; /* [m]; the weight is for a violation over the scale */
    Index *violated, *place, violated_count;
    Ranked *breakpoints;
    double *slopes;
} Jumper;

static double violation_at(const Problem *problem, Index i, double activity)
{
    return larger(larger(problem->row_lo[i] - activity, activity - problem->row_up[i]), 0.0);
}

static void set_activity(Jumper *jumper, Index i, double activity)
{
    bool is_violated =
        violation_at(jumper->problem, i, activity) > integer_tolerance(fabs(activity) + jumper->scale[i]);
    jumper->activity[i] = activity;
    if (is_violated && jumper->place[i] < 0) {
        jumper->violated[jumper->place[i] = jumper->violated_count++] = i;
    } else if (!is_violated && jumper->place[i] >= 0) {
        Index last = jumper->violated[--jumper->violated_count];
        jumper->violated[jumper->place[last] = jumper->place[i]] = last;
        jumper->place[i] = -1;
    }
}

/* The weighted violation is convex and piecewise linear in the step, which goes the given way. */
static double jump_value(Jumper *jumper, Index j, double direction)
{
    const Problem *problem = jumper->problem;
    const Domain *domain = &jumper->worker->domain;
    const Sparse *a = &problem->a;
    double room = direction > 0.0 ? domain_up(domain, j) - jumper->x[j] : jumper->x[j] - domain_lo(domain, j),
           slope = 0.0, step = 0.0;
    if (room <= 0.0 || (domain->integer[j] && room <= 1.0))
        return jumper->x[j] + direction * room;
    Index count = 0;
    for (Nonzero at = a->start[j]; at < a->start[j + 1]; at++) {
        Index i = a->index[at];
        double rate = direction * a->value[at], weight = jumper->weight[i] * fabs(rate);
        double ends[] = {
            ((rate > 0.0 ? problem->row_lo[i] : problem->row_up[i]) - jumper->activity[i]) / rate,
            ((rate > 0.0 ? problem->row_up[i] : problem->row_lo[i]) - jumper->activity[i]) / rate};
        slope += ends[0] > 0.0 ? -weight : ends[1] <= 0.0 ? weight : 0.0;
        for (int side = 0; side < 2; side++)
            if (ends[side] > 0.0 && ends[side] < room) {
                jumper->slopes[count] = weight;
                jumper->breakpoints[count] = (Ranked){!domain->integer[j] ? ends[side]
                                                      : side              ? whole_below(ends[side])
                                                                          : -whole_below(-ends[side]),
                                                      count};
                count++;
            }
    }
    ranked_sort(count, jumper->breakpoints);
    for (Index at = 0; at < count && (slope < 0.0 || step == 0.0); at++) {
        step = jumper->breakpoints[at].key;
        slope += jumper->slopes[jumper->breakpoints[at].item];
    }
    jumper->worker->work += 15.0 * (a->start[j + 1] - a->start[j]) + 20.0 * count;
    return jumper->x[j] +
           direction * ((slope < 0.0 || step == 0.0) && room < SEARCH.largest_bound ? room : step);
}

static double gain_of(Jumper *jumper, Index j, double value)
{
    const Sparse *a = &jumper->problem->a;
    double gain = 0.0;
    for (Nonzero at = a->start[j]; at < a->start[j + 1]; at++) {
        Index i = a->index[at];
        gain +=
            jumper->weight[i] *
            (violation_at(jumper->problem, i, jumper->activity[i]) -
             violation_at(jumper->problem, i, jumper->activity[i] + a->value[at] * (value - jumper->x[j])));
    }
    jumper->worker->work += 20.0 + 5.0 * (a->start[j + 1] - a->start[j]);
    return gain;
}

/* The best jump among some columns of violated rows. */
static void step(Jumper *jumper)
{
    Worker *worker = jumper->worker;
    const Sparse *a = &jumper->problem->a;
    Index best = -1;
    double most = HEURISTICS.least_gain, best_value = 0.0;
    for (int sample = 0; sample < HEURISTICS.jump_samples; sample++) {
        Index i = jumper->violated[random_below(&worker->random, jumper->violated_count)];
        Row row = worker->search->rows[i];
        if (row.count == 0)
            continue;
        Index at = random_below(&worker->random, row.count), j = row.index[at];
        double value =
            jump_value(jumper, j, (jumper->activity[i] < row.lo) == (row.value[at] > 0.0) ? 1.0 : -1.0);
        double gain = value == jumper->x[j] ? 0.0 : gain_of(jumper, j, value);
        if (gain > most) {
            most = gain;
            best = j;
            best_value = value;
        }
    }
    worker->work += 20.0 * HEURISTICS.jump_samples;
    if (best < 0) {
        for (Index k = 0; k < jumper->violated_count; k++)
            jumper->weight[jumper->violated[k]] += 1.0 / jumper->scale[jumper->violated[k]];
        worker->work += 3.0 * jumper->violated_count;
        return;
    }
    for (Nonzero at = a->start[best]; at < a->start[best + 1]; at++)
        set_activity(jumper, a->index[at],
                     jumper->activity[a->index[at]] + a->value[at] * (best_value - jumper->x[best]));
    jumper->x[best] = best_value;
}

void feasibility_jump(Worker *worker, double budget)
{
    const Problem *problem = &worker->search->mip.problem;
    const Domain *domain = &worker->domain;
    Index m = problem->m;
    Arena arena = {0};
    Jumper jumper = {worker,
                     problem,
                     arena_doubles(&arena, problem->n),
                     arena_doubles(&arena, m),
                     arena_doubles(&arena, m),
                     arena_doubles(&arena, m),
                     arena_ints(&arena, m),
                     arena_ints(&arena, m),
                     0,
                     arena_unset(&arena, 2UL * m, sizeof(Ranked)),
                     arena_doubles(&arena, 2UL * m)};
    for (Index j = 0; !arena.failed && j < problem->n; j++)
        jumper.x[j] = clamp(0.0, domain_lo(domain, j), domain_up(domain, j));
    for (Index i = 0; !arena.failed && i < m; i++) {
        Row row = worker->search->rows[i];
        jumper.scale[i] = row.count > 0 ? vector_norm_inf(row.count, row.value) : 1.0;
        jumper.weight[i] = 1.0 / jumper.scale[i];
        jumper.place[i] = -1;
        set_activity(&jumper, i, row_activity(row, jumper.x));
    }
    for (double end = worker->work + budget; jumper.violated_count > 0 && worker->work < end;)
        step(&jumper);
    if (!arena.failed && jumper.violated_count == 0)
        worker_offer(worker, jumper.x, "feasibility jump");
    arena_free(&arena);
}
