#include "core/search/restart.h"

#include "core/model/basis.h"
#include "core/search/merging.h"

bool search_may_restart(const Search *search)
{
    return search->request->settings->presolve && search->mip.gate_count == 0 &&
           search->restarts - search->probings <
               (search->depth > 0 ? SEARCH.inner_restarts : SEARCH.max_restarts);
}

double search_fixed_fraction(const Search *search, const double *bounds)
{
    double integers = 0.0, fixed = 0.0;
    for (Index j = 0; j < search->mip.problem.n; j++) {
        integers += search->mip.integer[j];
        fixed += search->mip.integer[j] && bounds[2 * j] >= -bounds[2 * j + 1];
    }
    return integers > 0.0 ? fixed / integers : 0.0;
}

/* A history counts as no more than a few observations, since the problem changes. */
static History faded(History history)
{
    double factor = smaller(SEARCH.legacy_weight / history.tries, 1.0);
    return (History){factor * history.gain, factor * history.gains, factor * history.tries,
                     factor * history.cutoffs, factor * history.inferences};
}

void legacy_take_history(Legacy *legacy, const Worker *worker)
{
    for (Index s = 0; s < 2 * worker->domain.n; s++)
        legacy->history[s] = faded(worker->history[s]);
}

static Error take_knowledge(Legacy *legacy, const Worker *worker)
{
    const Search *search = worker->search;
    legacy_take_history(legacy, worker);
    if (!problem_is_linear(&search->mip.problem))
        return ERROR_NONE;
    const Lp *lp = (const Lp *)worker->relaxation;
    legacy->basis = malloc(lp->base.start_size + 1);
    if (legacy->basis)
        simplex_get_basis(lp->simplex, legacy->basis);
    for (Index k = 0; k < lp->cuts.count; k++)
        cuts_add(&legacy->cuts, cut_new(cut_row(lp->cuts.cut[k])));
    return legacy->basis && !legacy->cuts.failed ? ERROR_NONE : ERROR_MEMORY;
}

/* The bounds of a continuous column are implied. They count only where they are whole, and so exact. */
static void take_bounds(Search *search, const Domain *domain)
{
    Problem *problem = &search->mip.problem;
    for (Index s = 0; s < 2 * problem->n; s++) {
        double *own = s & 1 ? &problem->col_up[s >> 1] : &problem->col_lo[s >> 1];
        double bound = larger(domain->global[s], search->global[s]);
        if (domain->integer[s >> 1] || bound == rint(bound))
            *own = (s & 1 ? -bound : bound) + 0.0;
    }
}

void restart_from(Search *search, Worker *worker)
{
    take_bounds(search, &worker->domain);
    worker->error = take_knowledge(&search->legacy, worker);
    search->wants_restart = true;
}

/* The entries of a lifted row, but for those that have become zero. */
static Row packed(Row row, Index **index, double **value)
{
    Row result = {0, *index, *value, row.lo, row.up};
    for (Index at = 0; at < row.count; at++)
        if (row.value[at] != 0.0) {
            (*index)[result.count] = row.index[at];
            (*value)[result.count++] = row.value[at];
        }
    *index += result.count;
    *value += result.count;
    return result;
}

/* New rows are basic. */
static void widen_basis(Legacy *legacy, Index total, Index added)
{
    signed char *basis = legacy->basis ? calloc((size_t)total + added + legacy->cuts.count + 1, 1) : NULL;
    if (basis) {
        memcpy(basis, legacy->basis, total);
        memcpy(basis + total + added, legacy->basis + total, legacy->cuts.count);
    }
    free(legacy->basis);
    legacy->basis = basis;
}

bool restart_after_probing(Search *search, Worker *worker, const Problem *lifted, const Sparse *transpose,
                           const Probed *probed)
{
    Index m = lifted->m, added = probed->equivalence_count;
    size_t entries = sparse_count(transpose) + 2UL * added;
    Arena arena = {0};
    Row *rows = arena_unset(&arena, (size_t)m + added, sizeof *rows);
    Index *index = arena_unset(&arena, entries, sizeof *index);
    double *value = arena_unset(&arena, entries, sizeof *value);
    for (Index i = 0; !arena.failed && i < m; i++)
        rows[i] = packed(row_of(lifted, transpose, i), &index, &value);
    for (Index k = 0; !arena.failed && k < added; k++) {
        Equivalence same = probed->equivalences[k];
        rows[m + k] = packed((Row){2, (Index[]){same.column, same.binary}, (double[]){1.0, -same.slope},
                                   same.constant, same.constant},
                             &index, &value);
    }
    Index merged = arena.failed ? 0 : merge_cliques(m, rows, &search->implications, &worker->domain, &arena);
    double changes = (double)(added + probed->lifted + merged) / (m + 1.0) +
                     search_fixed_fraction(search, worker->domain.global);
    changes += search->restarts == 0 ? (double)worker->domain.global_changes / (lifted->n + 1.0) : 0.0;
    bool restarts = !arena.failed && changes > SEARCH.probing_restart_fraction;
    Problem problem;
    if (restarts && !(worker->error = problem_with_rows(&problem, lifted, m + added, rows))) {
        widen_basis(&search->legacy, lifted->n + m, added);
        problem_free(&search->mip.problem);
        search->mip.problem = problem;
        take_bounds(search, &worker->domain);
    }
    arena_free(&arena);
    return restarts;
}
