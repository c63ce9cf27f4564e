/* Rows that depend on others, by the hundred: the relaxation of a quadratic assignment problem. */
#include "linalg/random.h"
#include "linalg/system/arena.h"
#include "tests/support/problems.h"
#include "tests/support/solving.h"
#include "tests/unit/suites.h"

enum {
    ITEMS = 6,
    PLACINGS = ITEMS * ITEMS,
    ROWS = 2 * ITEMS + 2 * PLACINGS * ITEMS,
    COLUMNS = PLACINGS + PLACINGS * (ITEMS - 1) * (ITEMS - 1) / 2
};

/* Given placing p, one row sums the pairs over the places of each other item, and one over the items at each
 * other place. */
static double *entry(double *a, int p, bool by_place, int other, int column)
{
    return a + (2 * ITEMS + (2 * p + by_place) * ITEMS + other) * (size_t)COLUMNS + column;
}

/* A column for each item at each place, and for each pair of those. Only one assignment costs nothing. */
static Problem assignment_problem(Random *random)
{
    Arena arena = {0};
    double *a = arena_doubles(&arena, (size_t)ROWS * COLUMNS), *c = arena_doubles(&arena, COLUMNS);
    double *sides = arena_doubles(&arena, ROWS);
    vector_fill(2 * ITEMS, sides, 1.0);
    for (int p = 0, column = PLACINGS; p < PLACINGS; p++) {
        int item = p / ITEMS, place = p % ITEMS;
        a[item * COLUMNS + p] = a[(ITEMS + place) * COLUMNS + p] = 1.0;
        for (int other = 0; other < ITEMS; other++) {
            *entry(a, p, false, other, p) = other == item ? 0.0 : -1.0;
            *entry(a, p, true, other, p) = other == place ? 0.0 : -1.0;
        }
        for (int q = (item + 1) * ITEMS; q < PLACINGS; q++) {
            if (q % ITEMS == place)
                continue;
            *entry(a, p, false, q / ITEMS, column) = *entry(a, p, true, q % ITEMS, column) = 1.0;
            *entry(a, q, false, item, column) = *entry(a, q, true, place, column) = 1.0;
            c[column++] = item == place && q / ITEMS == q % ITEMS ? 0.0 : random_below(random, 10);
        }
    }
    Problem problem =
        problem_from_dense(&(DenseProblem){ROWS, COLUMNS, .c = c, .a = a, .row_lo = sides, .row_up = sides,
                                           .col_lo = arena_doubles(&arena, COLUMNS)});
    arena_free(&arena);
    return problem;
}

START_TEST(the_multipliers_of_dependent_rows_stay_near)
{
    Problem plain = assignment_problem(&(Random){_i / 2}), problem = problem_disguised(_i, &plain);
    Settings settings = settings_for("pc");
    settings.kkt = _i % 2 ? KKT_AUGMENTED : KKT_NORMAL;
    Solution solution = expect_objective(&problem, &settings, NULL, 0.0);
    ck_assert_int_le(solution.iterations, 12);
    ck_assert_double_le(vector_norm_inf(ROWS, solution.point.y), 1e3 * vector_norm_inf(COLUMNS, problem.c));
    solution_free(&solution);
    problem_free(&problem);
    problem_free(&plain);
}
END_TEST

DEFINE_SUITE(dependent)
{
    tcase_add_loop_test(tests, the_multipliers_of_dependent_rows_stay_near, 0, 12);
}
