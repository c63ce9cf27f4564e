/* Permutations are guessed by colour refinement, on the columns and then the rows, as in saucy (Darga,
 * Sakallah and Markov, 2008) but without backtracking. Each is verified before it counts. */
#include "core/search/symmetry.h"

#include "core/search/tuning.h"
#include "linalg/system/arena.h"

#include <string.h>

typedef uint64_t Colour;

/* The vertices of one colour. */
typedef struct {
    Colour colour;
    Index size, member;
} Cell;

typedef struct {
    const Mip *mip;
    Index n, total;
    Colour *base, *left, *right, *sums; /* [total] */
    Cell *cells;                        /* a hash table */
    size_t mask;
    Index *image, *orbit;     /* [total] a permutation; [n] a forest */
    double *dense;            /* [m] zero between uses */
    Index *pairs, pair_count; /* leader and follower */
    double work, budget;
} Finder;

static Colour mix(Colour a, Colour b)
{
    Colour z = (a ^ (b + 0x9e3779b97f4a7c15U + (a << 6))) * 0xbf58476d1ce4e5b9U;
    z = (z ^ z >> 29) * 0x94d049bb133111ebU;
    return z ^ z >> 32;
}

static Colour bits_of(double value)
{
    Colour bits;
    value += 0.0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static Cell *cell_of(const Finder *finder, Colour colour)
{
    size_t at = colour & finder->mask;
    while (finder->cells[at].size > 0 && finder->cells[at].colour != colour)
        at = (at + 1) & finder->mask;
    return &finder->cells[at];
}

/* Fills the table, with the first member of each cell, and returns the count of cells. */
static Index count_cells(Finder *finder, const Colour *colours)
{
    Index count = 0;
    memset(finder->cells, 0, (finder->mask + 1) * sizeof(Cell));
    for (Index v = finder->total - 1; v >= 0; v--) {
        Cell *cell = cell_of(finder, colours[v]);
        count += cell->size == 0;
        *cell = (Cell){colours[v], cell->size + 1, v};
    }
    finder->work += 15.0 * finder->total;
    return count;
}

static void refine_once(Finder *finder, Colour *colours)
{
    const Sparse *a = &finder->mip->problem.a;
    Colour *rows = colours + finder->n, *sums = finder->sums;
    memset(sums, 0, a->rows * sizeof *sums);
    for (Index j = 0; j < a->cols; j++)
        for (Nonzero at = a->start[j]; at < a->start[j + 1]; at++)
            sums[a->index[at]] += mix(colours[j], bits_of(a->value[at]));
    for (Index i = 0; i < a->rows; i++)
        rows[i] = mix(rows[i], sums[i]);
    for (Index j = 0; j < a->cols; j++) {
        Colour sum = 0;
        for (Nonzero at = a->start[j]; at < a->start[j + 1]; at++)
            sum += mix(rows[a->index[at]], bits_of(a->value[at]));
        colours[j] = mix(colours[j], sum);
    }
    finder->work += 5.0 * sparse_count(a) + 5.0 * finder->total;
}

/* Until the first colouring is stable; the second, which may be NULL, keeps step. The table is then the
 * first's. */
static void refine(Finder *finder, Colour *first, Colour *second)
{
    for (Index before = -1, count;
         (count = count_cells(finder, first)) > before && finder->work < finder->budget; before = count) {
        refine_once(finder, first);
        if (second)
            refine_once(finder, second);
    }
}

static bool is_symmetry(Finder *finder)
{
    const Problem *problem = &finder->mip->problem;
    const Sparse *a = &problem->a;
    const Index *image = finder->image, n = finder->n;
    bool holds = true;
    for (Index k = 0; k < finder->total; k++)
        holds = holds && (k < n) == (image[k] < n) &&
                problem_lower(problem, k) == problem_lower(problem, image[k]) &&
                problem_upper(problem, k) == problem_upper(problem, image[k]);
    for (Index j = 0; holds && j < n; j++) {
        Index to = image[j];
        holds = problem->c[j] == problem->c[to] && finder->mip->integer[j] == finder->mip->integer[to] &&
                a->start[j + 1] - a->start[j] == a->start[to + 1] - a->start[to];
        sparse_add_column(a, to, 1.0, finder->dense);
        for (Nonzero at = a->start[j]; at < a->start[j + 1]; at++)
            holds &= finder->dense[image[n + a->index[at]] - n] == a->value[at];
        sparse_add_column(a, to, -1.0, finder->dense);
    }
    finder->work += 5.0 * (sparse_count(a) + finder->total);
    return holds;
}

/* Fills in the images that the two colourings leave no choice for; a vertex of the same colour in both stays.
 * Returns a vertex whose image is still a choice, with one for it in *to; or -1, with *to = -1 if they
 * differ. */
static Index match(Finder *finder, Index *to)
{
    Index *image = finder->image, open = -1;
    for (Index v = 0; v < finder->total; v++)
        image[v] = finder->left[v] == finder->right[v] ? v : -1;
    finder->work += 8.0 * finder->total;
    for (Index w = 0; w < finder->total; w++) {
        const Cell *cell = finder->left[w] == finder->right[w] ? NULL : cell_of(finder, finder->right[w]);
        if (cell && (cell->size == 0 || (cell->size == 1 && image[cell->member] >= 0)))
            return *to = -1;
        if (cell && cell->size == 1)
            image[cell->member] = w;
        else if (cell && open < 0)
            open = *to = w;
    }
    for (Index v = 0; v < finder->total; v++)
        if (image[v] < 0 && (open < 0 || finder->left[v] == finder->right[open]))
            return open < 0 ? *to = -1 : v;
    *to = open < 0 ? 0 : -1;
    return -1;
}

/* Whether it has found a symmetry that takes one column to the other, and leaves the leaders in place. */
static bool find_symmetry(Finder *finder, Index from, Index to)
{
    memcpy(finder->left, finder->base, finder->total * sizeof(Colour));
    memcpy(finder->right, finder->base, finder->total * sizeof(Colour));
    while (from >= 0 && finder->work < finder->budget) {
        finder->left[from] = finder->right[to] = mix(finder->left[from], 1);
        refine(finder, finder->left, finder->right);
        from = match(finder, &to);
    }
    for (Index k = 0; from < 0 && to >= 0 && k < finder->pair_count; k++)
        if (finder->image[finder->pairs[2 * k]] != finder->pairs[2 * k])
            return false;
    return from < 0 && to >= 0 && is_symmetry(finder);
}

static Index root_of(Index *orbit, Index j)
{
    while (orbit[j] != j)
        j = orbit[j] = orbit[orbit[j]];
    return j;
}

/* The first integer column of the largest cell, or -1. Of equal cells, that whose columns are longest. */
static Index choose_leader(const Finder *finder)
{
    const Sparse *a = &finder->mip->problem.a;
    Index best = -1;
    double most = 0.0;
    for (Index j = 0; j < finder->n; j++) {
        Index size = cell_of(finder, finder->base[j])->size;
        double score = size - 1.0 / (2.0 + a->start[j + 1] - a->start[j]);
        if (finder->mip->integer[j] && size > 1 && score > most) {
            most = score;
            best = j;
        }
    }
    return best;
}

static void follow_leader(Finder *finder, Index leader)
{
    Index *orbit = finder->orbit, misses = 0;
    for (Index j = 0; j < finder->n; j++)
        orbit[j] = j;
    for (Index k = 0; k < finder->n && misses < SEARCH.symmetry_misses; k++) {
        if (finder->base[k] != finder->base[leader] || root_of(orbit, k) == root_of(orbit, leader))
            continue;
        bool found = find_symmetry(finder, leader, k);
        misses += !found;
        for (Index j = 0; found && j < finder->n; j++)
            orbit[root_of(orbit, j)] = root_of(orbit, finder->image[j]);
    }
    for (Index k = 0; k < finder->n && finder->pair_count < finder->total; k++)
        if (k != leader && root_of(orbit, k) == root_of(orbit, leader)) {
            finder->pairs[2 * finder->pair_count] = leader;
            finder->pairs[2 * finder->pair_count++ + 1] = k;
        }
}

static Error append_rows(Mip *mip, const Finder *finder, Arena *arena)
{
    static const double values[] = {-1.0, 1.0};
    Index m = mip->problem.m;
    Row *rows = arena_unset(arena, (size_t)m + finder->pair_count, sizeof *rows);
    Sparse transpose;
    Problem problem;
    Error error = rows ? sparse_transpose(&transpose, &mip->problem.a) : ERROR_MEMORY;
    if (error)
        return error;
    for (Index i = 0; i < m + finder->pair_count; i++)
        rows[i] = i < m ? row_of(&mip->problem, &transpose, i)
                        : (Row){2, finder->pairs + 2L * (i - m), values, -INFINITY, 0.0};
    error = problem_with_rows(&problem, &mip->problem, m + finder->pair_count, rows);
    sparse_free(&transpose);
    if (!error) {
        problem_free(&mip->problem);
        mip->problem = problem;
    }
    return error;
}

Error symmetry_break(Mip *mip, double *work)
{
    const Problem *problem = &mip->problem;
    Index n = problem->n, total = n + problem->m;
    size_t slots = 4;
    while (slots < 2 * (size_t)total)
        slots *= 2;
    Arena arena = {0};
    Colour *colours = arena_unset(&arena, 4 * (size_t)total, sizeof *colours);
    Finder finder = {mip,
                     n,
                     total,
                     colours,
                     .cells = arena_unset(&arena, slots, sizeof(Cell)),
                     .mask = slots - 1,
                     .image = arena_ints(&arena, total),
                     .orbit = arena_ints(&arena, n),
                     .dense = arena_doubles(&arena, problem->m),
                     .pairs = arena_ints(&arena, 2 * (size_t)total),
                     .budget =
                         SEARCH.least_symmetry_work + SEARCH.symmetry_per_entry * sparse_count(&problem->a)};
    if (arena.failed) {
        arena_free(&arena);
        return ERROR_MEMORY;
    }
    finder.left = colours + total;
    finder.right = finder.left + total;
    finder.sums = finder.right + total;
    for (Index k = 0; k < total; k++)
        colours[k] = mix(mix(bits_of(problem_lower(problem, k)), bits_of(problem_upper(problem, k))),
                         k < n ? mix(bits_of(problem->c[k]), mip->integer[k]) : 0);
    refine(&finder, colours, NULL);
    for (Index leader; finder.work < finder.budget && (leader = choose_leader(&finder)) >= 0;) {
        follow_leader(&finder, leader);
        colours[leader] = mix(colours[leader], 1);
        refine(&finder, colours, NULL);
    }
    *work += finder.work;
    Error error = finder.pair_count > 0 ? append_rows(mip, &finder, &arena) : ERROR_NONE;
    arena_free(&arena);
    return error;
}
