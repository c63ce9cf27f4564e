/* Fill-reducing orders. */
#include "linalg/ldl/elimination.h"
#include "linalg/order/greedy.h"
#include "linalg/random.h"
#include "tests/support/library.h"
#include "tests/support/systems.h"
#include "tests/unit/suites.h"

/* Ends the test unless the order is a permutation, whose fill is as it says. */
static void expect_counted(const Sparse *upper, const Index *order, Fill fill)
{
    Arena arena = {0};
    int *seen = arena_ints(&arena, upper->cols), twice = 0;
    for (Index k = 0; k < upper->cols; k++)
        twice += seen[order[k]]++;
    ck_assert_int_eq(twice, 0);
    EliminationTree tree;
    ck_assert(!elimination_tree(upper, order, NULL, &arena, &tree));
    ck_assert_double_eq(fill.entries, tree.fill.entries);
    ck_assert_double_eq_tol(fill.flops / tree.fill.flops, 1.0, 1e-12);
    arena_free(&arena);
}

static System system_of_kind(int seed)
{
    switch (seed % 4) {
    case 0:
        return system_dominant(seed, 1 + 40 * seed, 1 + seed % 3);
    case 1:
        return system_saddle(seed, 20 * seed, 35 * seed);
    case 2:
        return system_bordered(seed, 900, 2, 30, 30);
    default: /* a few rows meet most others */
        return system_bordered(seed, 2000, 3, 2 + seed, 0);
    }
}

START_TEST(a_greedy_order_counts_its_fill_with_any_stages)
{
    System system = system_of_kind(_i);
    Random random = {_i};
    Graph graph;
    ck_assert(!graph_of_matrix(&system.upper, &system.arena, &graph));
    Index *stage = arena_ints(&system.arena, graph.n);
    for (Index v = 0; _i % 3 > 0 && v < graph.n; v++)
        stage[v] = 2 * random_below(&random, 3);
    GreedyOrder found = {.stage = stage, .order = arena_ints(&system.arena, graph.n)};
    greedy_order(&graph, NULL, &found);
    ck_assert(!found.error);
    expect_counted(&system.upper, found.order, found.fill);
    system_free(&system);
}
END_TEST

START_TEST(an_order_is_cut_short_once_its_factor_cannot_fit)
{
    System system = system_dominant(1, 4000, 8);
    Graph graph;
    ck_assert(!graph_of_matrix(&system.upper, &system.arena, &graph));
    GreedyOrder whole = {.order = arena_ints(&system.arena, graph.n)};
    greedy_order(&graph, NULL, &whole);
    GreedyOrder cut = {.order = whole.order, .most_entries = 0.05 * whole.fill.entries};
    greedy_order(&graph, NULL, &cut);
    ck_assert(!cut.error && cut.fill.entries > cut.most_entries && cut.fill.entries < whole.fill.entries);
    ck_assert_double_le(cut.cost, 0.7 * whole.cost);
    system_free(&system);
}
END_TEST

START_TEST(a_tree_has_no_fill)
{
    System system = system_dominant(_i, 3000, 1);
    Ordering ordering;
    ck_assert(!ordering_find(&ordering, &system.upper, (Resources){0}));
    ck_assert_double_eq(ordering.fill.entries, sparse_count(&system.upper) - system.upper.cols);
    ordering_free(&ordering);
    system_free(&system);
}
END_TEST

static Sparse upper_triangle(const Sparse *q, Arena *arena)
{
    Sparse upper = {.rows = q->rows,
                    .cols = q->cols,
                    .start = arena_ints(arena, q->cols + 1),
                    .index = arena_ints(arena, sparse_count(q))};
    for (Index j = 0; j < q->cols; j++) {
        upper.start[j + 1] = upper.start[j];
        for (Nonzero k = q->start[j]; k < q->start[j + 1] && q->index[k] <= j; k++)
            upper.index[upper.start[j + 1]++] = q->index[k];
    }
    return upper;
}

START_TEST(dissection_wins_on_a_cube_and_the_threads_change_nothing)
{
    Problem cube = cube_problem(24);
    Arena arena = {0};
    Sparse upper = upper_triangle(&cube.q, &arena);
    Resources shared = {0};
    Ordering one, three;
    ck_assert(!team_new(3, &shared.team));
    ck_assert(!ordering_find(&one, &upper, (Resources){0}) && !ordering_find(&three, &upper, shared));
    double greedy = one.fill.flops;
    ck_assert(!ordering_improve(&one, (Resources){0}) && !ordering_improve(&three, shared));
    ck_assert_double_lt(one.fill.flops, 0.8 * greedy);
    expect_counted(&upper, one.order, one.fill);
    ck_assert_mem_eq(one.order, three.order, upper.cols * sizeof(Index));
    ordering_free(&one);
    ordering_free(&three);
    team_free(shared.team);
    arena_free(&arena);
    problem_free(&cube);
}
END_TEST

DEFINE_SUITE(order)
{
    tcase_add_loop_test(tests, a_greedy_order_counts_its_fill_with_any_stages, 0, 30);
    tcase_add_loop_test(tests, a_tree_has_no_fill, 0, 3);
    tcase_add_test(tests, dissection_wins_on_a_cube_and_the_threads_change_nothing);
    tcase_add_test(tests, an_order_is_cut_short_once_its_factor_cannot_fit);
}
