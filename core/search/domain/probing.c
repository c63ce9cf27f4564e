#include "core/search/domain/probing.h"

#include "core/search/tuning.h"
#include "linalg/system/growth.h"

typedef struct {
    Domain *domain;
    Problem *problem;
    Sparse *rows;
    Implications *implications;
    Probed *probed;
    bool *is_clique; /* by inequality */
    Index *holder;   /* by inequality: the last literal that was probed, among those that it holds, plus 1 */
    double *first;   /* [2n] the bounds after the first of two probes, for those in `changed`; else -inf */
    Index *changed, changed_count;
    bool *is_settled; /* [n] it has been probed, or is equivalent to one that has */
    Bound *common;    /* that both probes imply */
    Index common_count;
    Nonzero most_members;
} Prober;

static void record_implications(Prober *prober, Index literal)
{
    const Domain *domain = prober->domain;
    Implications *all = prober->implications;
    for (Nonzero at = domain->watcher_start[literal]; at < domain->watcher_start[literal + 1]; at++)
        prober->holder[domain->watchers[at].s] = literal + 1;
    for (Index place = 1; place < domain->changes; place++) {
        Change change = domain->trail[place];
        bool is_direct = change.reason >= 0 && prober->holder[change.reason] == literal + 1;
        double global = domain->global[change.s], rise = change.value - global;
        if (domain->last[change.s] != place ||
            all->member_count + 2 * all->bound_count > prober->most_members)
            continue;
        if (domain_is_binary(domain, change.s >> 1)) {
            if (!is_direct || !prober->is_clique[change.reason])
                implications_add_clique(all, 2, (Index[]){literal, change.s ^ 1});
        } else if (rise < SEARCH.largest_bound &&
                   !(is_direct && domain->start[change.reason + 1] - domain->start[change.reason] == 2)) {
            implications_add_bound(all, (VariableBound){change.s, literal >> 1,
                                                        literal & 1 ? change.value : global,
                                                        literal & 1 ? -rise : rise});
        }
    }
}

/* If the literal leaves  a'x <= b  slack by e, then  a'x + e literal <= b  holds too. */
static void lift_row(Prober *prober, Index i, Index literal)
{
    Problem *problem = prober->problem;
    Sparse *rows = prober->rows;
    double sign = problem->row_lo[i] == -INFINITY ? 1.0 : -1.0,
           *side = sign > 0.0 ? &problem->row_up[i] : &problem->row_lo[i];
    double slack = sign * *side, size = fabs(slack), *own = NULL;
    for (Nonzero at = rows->start[i]; at < rows->start[i + 1]; at++) {
        double term = fabs(rows->value[at]) *
                      prober->domain->bound[signed_column(rows->index[at], sign * rows->value[at]) ^ 1];
        slack += rows->value[at] != 0.0 ? term : 0.0;
        size += rows->value[at] != 0.0 ? fabs(term) : 0.0;
        own = rows->index[at] == literal >> 1 ? &rows->value[at] : own;
    }
    prober->domain->work += 4.0 * (rows->start[i + 1] - rows->start[i]);
    double change = literal & 1 ? -sign * slack : sign * slack;
    if (!own || !(slack > SEARCH.least_lifting * size) || fabs(*own + change) < SEARCH.least_lifted * size)
        return;
    *own += change;
    *side += literal & 1 ? change : 0.0;
    prober->probed->lifted++;
}

static void lift_rows(Prober *prober, Index literal)
{
    const Problem *problem = prober->problem;
    const Sparse *a = &problem->a, *rows = prober->rows;
    for (Nonzero at = a->start[literal >> 1]; at < a->start[(literal >> 1) + 1]; at++) {
        Index i = a->index[at];
        bool loosens =
            signed_column(literal >> 1, problem->row_lo[i] == -INFINITY ? a->value[at] : -a->value[at]) !=
            literal;
        if (loosens && isinf(problem->row_lo[i]) != isinf(problem->row_up[i]) &&
            rows->start[i + 1] - rows->start[i] <= SEARCH.longest_lifted)
            lift_row(prober, i, literal);
    }
}

/* Leaves the domain at the literal; or if that fails, at depth 0 with its negation. */
static bool try_literal(Prober *prober, Index literal)
{
    Domain *domain = prober->domain;
    domain_decide(domain, literal_true(literal));
    if (domain_propagate(domain)) {
        record_implications(prober, literal);
        if (domain->changes > 1)
            lift_rows(prober, literal);
        return true;
    }
    domain_backtrack(domain, 0);
    domain_tighten(domain, literal_true(literal ^ 1), REASON_NONE);
    return false;
}

static void add_equivalence(Prober *prober, Equivalence equivalence)
{
    Probed *probed = prober->probed;
    prober->is_settled[equivalence.column] = true;
    if (GROW(probed->equivalences, probed->room, probed->equivalence_count + 1UL))
        probed->equivalences[probed->equivalence_count++] = equivalence;
    else
        prober->domain->failed = true;
}

/* The first probe was with x[j] = 1, and the present one is with 0. */
static void compare_probes(Prober *prober, Index j)
{
    const Domain *domain = prober->domain;
    for (Index at = 0; at < prober->changed_count; at++) {
        Index s = prober->changed[at], k = s >> 1;
        double first = prober->first[s], second = domain->bound[s];
        if (second > domain->global[s])
            prober->common[prober->common_count++] = (Bound){s, smaller(first, second)};
        bool was_fixed = first == -larger(prober->first[s ^ 1], domain->global[s ^ 1]);
        if (was_fixed && first > second && k != j && domain_is_fixed(domain, k) && !prober->is_settled[k])
            add_equivalence(
                prober, (Equivalence){k, j, domain_lo(domain, k), s & 1 ? second - first : first - second});
    }
}

static void probe(Prober *prober, Index j)
{
    Domain *domain = prober->domain;
    prober->is_settled[j] = true;
    prober->probed->turns[j]++;
    prober->changed_count = prober->common_count = 0;
    if (try_literal(prober, 2 * j)) {
        for (Index place = 0; place < domain->changes; place++) {
            Index s = domain->trail[place].s;
            prober->first[s] = domain->bound[s];
            if (domain->last[s] == place)
                prober->changed[prober->changed_count++] = s;
        }
        domain_backtrack(domain, 0);
        if (try_literal(prober, 2 * j + 1))
            compare_probes(prober, j);
        domain_backtrack(domain, 0);
    }
    for (Index at = 0; at < prober->changed_count; at++)
        prober->first[prober->changed[at]] = -INFINITY;
    for (Index at = 0; at < prober->common_count; at++)
        domain_tighten(domain, prober->common[at], REASON_NONE);
    domain->work += 10.0 * prober->changed_count;
    domain_propagate(domain);
}

/* Those that have had the fewest turns come first, and of those, those in many rows. Each finding extends the
 * budget. */
static void probe_all(Prober *prober, Ranked *order, double budget, const Deadline *deadline)
{
    Domain *domain = prober->domain;
    Index count = 0;
    for (Index j = 0; j < domain->n; j++)
        if (domain_is_binary(domain, j))
            order[count++] =
                (Ranked){prober->probed->turns[j] +
                             1.0 / (2.0 + domain->watcher_start[2 * j + 2] - domain->watcher_start[2 * j]),
                         j};
    ranked_sort(count, order);
    double began = domain->work, fruitful = began;
    for (Index at = 0; at < count && !domain->infeasible && !domain->failed; at++) {
        Index j = order[at].item;
        long found = domain->global_changes + prober->probed->equivalence_count;
        if (domain->work > smaller(fruitful + budget, began + SEARCH.probing_extension * budget) ||
            (at % 16 == 0 && deadline_reached(deadline)))
            break;
        if (domain_is_binary(domain, j) && !prober->is_settled[j])
            probe(prober, j);
        fruitful =
            domain->global_changes + prober->probed->equivalence_count > found ? domain->work : fruitful;
    }
}

Error probe_binaries(Domain *domain, Problem *problem, Sparse *rows, double budget, const Deadline *deadline,
                     Implications *implications, Probed *probed)
{
    Arena arena = {0};
    size_t ends = 2 * (size_t)domain->n;
    Prober prober = {domain,
                     problem,
                     rows,
                     implications,
                     probed,
                     .is_clique = arena_array(&arena, domain->inequalities, sizeof(bool)),
                     .holder = arena_ints(&arena, domain->inequalities),
                     .first = arena_unset(&arena, ends, sizeof(double)),
                     .changed = arena_unset(&arena, ends, sizeof(Index)),
                     .is_settled = arena_array(&arena, domain->n, sizeof(bool)),
                     .common = arena_unset(&arena, ends, sizeof(Bound))};
    Ranked *order = arena_unset(&arena, domain->n, sizeof *order);
    if (!arena.failed) {
        vector_fill(2 * domain->n, prober.first, -INFINITY);
        implications_from_rows(implications, domain, prober.is_clique);
        prober.most_members = (Nonzero)smaller(implications->member_count + SEARCH.max_implications, 1e9);
        probe_all(&prober, order, budget, deadline);
    }
    bool failed = arena.failed || domain->failed;
    arena_free(&arena);
    return failed ? ERROR_MEMORY : implications_index(implications, domain->n);
}
