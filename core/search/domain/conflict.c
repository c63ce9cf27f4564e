#include "core/search/domain/conflict.h"

#include "core/model/discrete.h"
#include "core/search/domain/clauses.h"
#include "core/search/tuning.h"

/* The marked changes of the trail cannot all hold. */
typedef struct {
    Domain *domain;
    Index first_of_level; /* of the last */
    Index marked, marked_in_level;
    Index candidates; /* in domain->ranked: the place of a change, by what it adds to a sum */
} Analysis;

static void mark(Analysis *analysis, Index place)
{
    Domain *domain = analysis->domain;
    if (place < 0 || domain->trail[place].marked)
        return;
    domain->trail[place].marked = true;
    analysis->marked++;
    analysis->marked_in_level += place >= analysis->first_of_level;
    domain->activity[domain->trail[place].s] += domain->bump;
    domain->activity_sum += domain->bump;
}

static Index change_before(const Domain *domain, Index s, Index end)
{
    Index place = domain->last[s];
    while (place >= end)
        place = domain->trail[place].previous;
    return place;
}

static void consider(Analysis *analysis, Index place, double weight)
{
    Domain *domain = analysis->domain;
    const Change *change = &domain->trail[place];
    if (!change->marked)
        domain->ranked[analysis->candidates++] =
            (Ranked){weight * (change->value - domain->global[change->s]), -place};
}

/* Marks the candidates, but for those that the excess can do without: the smallest, and of equals the last.
 */
static void mark_needed(Analysis *analysis, double excess)
{
    Ranked *ranked = analysis->domain->ranked;
    Index count = 0;
    for (Index at = 0; at < analysis->candidates; at++)
        if (ranked[at].key < excess)
            ranked[count++] = ranked[at];
        else
            mark(analysis, -ranked[at].item);
    ranked_sort(count, ranked);
    for (Index at = 0; at < count; at++)
        if ((excess -= ranked[at].key) <= 0.0)
            mark(analysis, -ranked[at].item);
    analysis->domain->work += 8.0 * analysis->candidates + 40.0 * count;
    analysis->candidates = 0;
}

/* Marks why inequality c rules out `denied`, by the changes before `end`. Its s may be -1 for no bound. */
static void explain_inequality(Analysis *analysis, Index c, Bound denied, Index end)
{
    Domain *domain = analysis->domain;
    double excess = -domain->side[c], size = fabs(excess) + domain->scale[c];
    for (Nonzero at = domain->start[c]; at < domain->start[c + 1]; at++) {
        Addend addend = domain->addends[at];
        Index place = addend.s == denied.s ? -1 : change_before(domain, addend.s, end);
        double value = addend.s == denied.s ? denied.value
                       : place < 0          ? domain->global[addend.s]
                                            : domain->trail[place].value;
        excess += addend.weight * value;
        size += addend.weight *
                (fabs(value) +
                 (place >= 0 && domain->global[addend.s] > -INFINITY ? fabs(domain->global[addend.s]) : 0.0));
        if (place >= 0)
            consider(analysis, place, addend.weight);
    }
    domain->work += 5.0 * (domain->start[c + 1] - domain->start[c]);
    mark_needed(analysis, excess - 2.0 * integer_tolerance(size));
}

/* Marks the first change that made each bound fail, but for that of signed column `spared`. */
static void explain_clause(Analysis *analysis, Index number, Index spared, Index end)
{
    Domain *domain = analysis->domain;
    Clause *clause = &domain->clauses.clause[number];
    clause->used = domain->clauses.conflicts;
    for (Index at = 0; at < clause->count; at++) {
        Bound bound = domain->clauses.bounds[clause->first + at];
        Index place = bound.s == spared ? -1 : change_before(domain, bound.s ^ 1, end);
        while (place >= 0 && -domain->trail[place].before < bound.value)
            place = domain->trail[place].previous;
        mark(analysis, place);
    }
    domain->work += 8.0 * clause->count;
}

static void explain(Analysis *analysis, Index place)
{
    const Domain *domain = analysis->domain;
    Change change = domain->trail[place];
    Bound made = {change.s, change.value};
    if (change.reason <= REASON_CLAUSE)
        explain_clause(analysis, REASON_CLAUSE - change.reason, change.s, place);
    else
        explain_inequality(
            analysis, change.reason,
            domain->integer[change.s >> 1] ? bound_negated(made) : (Bound){made.s ^ 1, -made.value}, place);
}

static void age_activities(Domain *domain)
{
    const double largest = 1e100;
    domain->bump *= SEARCH.activity_growth;
    if (domain->bump < largest)
        return;
    vector_scale(2 * domain->n, domain->activity, 1.0 / largest);
    domain->activity_sum /= largest;
    domain->bump /= largest;
}

static bool has_later_change(const Domain *domain, Index count, Index place)
{
    Index s = domain->trail[place].s;
    for (Index at = 0; domain->last[s] != place && at < count; at++)
        if (domain->learnt[at].s == (s ^ 1))
            return true;
    return false;
}

/* Replaces changes by their reasons, from the last on: all continuous ones, and those of the last level until
 * one is left, the first unique implication point. */
static Index resolve(Analysis *analysis)
{
    Domain *domain = analysis->domain;
    Index count = 0, place = domain->changes - 1;
    double longest = SEARCH.clause_length + SEARCH.clause_fraction * domain->n;
    bool gives_up = false;
    for (; analysis->marked > 0; place--) {
        Change *change = &domain->trail[place];
        if (!change->marked)
            continue;
        bool in_level = place >= analysis->first_of_level, integer = domain->integer[change->s >> 1];
        gives_up |= count + analysis->marked > 2.0 * longest || (!integer && change->reason == REASON_NONE);
        if (!gives_up && change->reason != REASON_NONE &&
            (!integer || (in_level && analysis->marked_in_level > 1)))
            explain(analysis, place);
        else if (!gives_up && !has_later_change(domain, count, place))
            domain->learnt[count++] = bound_negated((Bound){change->s, change->value});
        change->marked = false;
        analysis->marked--;
        analysis->marked_in_level -= in_level;
    }
    domain->work += 50.0 + 2.0 * (domain->changes - place);
    age_activities(domain);
    if (gives_up || count == 0 || count > longest ||
        domain->clauses.count > domain->clauses.lasting + 2 * domain->clauses.capacity)
        return 0;
    domain->clauses.conflicts++;
    clauses_add(domain, count, domain->learnt);
    return count;
}

static Analysis analysis_of(Domain *domain)
{
    return (Analysis){domain, .first_of_level = domain->levels[domain->depth - 1].first};
}

Index conflict_learn(Domain *domain)
{
    if (domain->depth == 0 || domain->failure == REASON_NONE)
        return 0;
    Analysis analysis = analysis_of(domain);
    if (domain->failure <= REASON_CLAUSE)
        explain_clause(&analysis, REASON_CLAUSE - domain->failure, -1, domain->changes);
    else
        explain_inequality(&analysis, domain->failure, (Bound){-1, 0.0}, domain->changes);
    return resolve(&analysis);
}

Index conflict_learn_from(Domain *domain, const double *slope, double excess)
{
    if (domain->depth == 0)
        return 0;
    Analysis analysis = analysis_of(domain);
    for (Index place = 0; place < domain->changes; place++) {
        Index s = domain->trail[place].s;
        if (domain->last[s] == place && signed_value(slope, s) > 0.0)
            consider(&analysis, place, signed_value(slope, s));
    }
    domain->work += 4.0 * domain->changes;
    mark_needed(&analysis, (1.0 - 1e-6) * excess);
    return resolve(&analysis);
}
