/* The LU factors of a basis: their solves by the definition, and their updates against new factors. */
#include "linalg/lu/lu.h"
#include "linalg/random.h"
#include "tests/support/problems.h"
#include "tests/unit/suites.h"

#include <string.h>

typedef struct {
    Problem problem;
    Index m, total;
    Random random;
    Lu lu;
    Indexed rho, column;
    Index *columns;
    double *rhs, *product, *by_variable;
    Arena arena;
} Bench;

/* From a hyper-sparse matrix to one whose factors end densely. */
static void open_bench(Bench *b, int seed)
{
    static const Shape shapes[] = {
        {700, 1500, 2, 0, 0.0}, {120, 300, 4, 0, 0.0}, {40, 90, 15, 0, 0.0}, {3, 5, 2, 0, 0.0}};
    *b = (Bench){.random = {seed}};
    plant_optimal(seed, &shapes[seed % 4], &b->problem, NULL);
    b->m = b->problem.m;
    b->total = b->m + b->problem.n;
    b->rho = indexed_new(&b->arena, b->m);
    b->column = indexed_new(&b->arena, b->m);
    b->columns = arena_ints(&b->arena, b->total);
    b->rhs = arena_doubles(&b->arena, b->m + 1);
    b->product = arena_doubles(&b->arena, b->m + 1);
    b->by_variable = arena_doubles(&b->arena, b->total);
    ck_assert(!b->arena.failed && !lu_init(&b->lu, &b->problem.a, NULL));
    random_permutation(&b->random, b->total, b->columns);
}

static void close_bench(Bench *b)
{
    lu_free(&b->lu);
    arena_free(&b->arena);
    problem_free(&b->problem);
}

static void add_column(const Bench *b, Index k, double factor, double *to)
{
    if (k < b->problem.n)
        sparse_add_column(&b->problem.a, k, factor, to);
    else
        to[k - b->problem.n] -= factor;
}

static double column_dot(const Bench *b, Index k, const double *y)
{
    return k < b->problem.n ? sparse_column_dot(&b->problem.a, k, y) : -y[k - b->problem.n];
}

static void expect_listed(const Bench *b, const Indexed *v)
{
    Index nonzeros = 0;
    for (Index i = 0; i < b->m; i++)
        nonzeros += v->value[i] != 0.0;
    ck_assert_int_eq(v->count, nonzeros);
    for (Index at = 0; at < v->count; at++)
        nonzeros -= v->value[v->index[at]] != 0.0;
    ck_assert_int_eq(nonzeros, 0);
}

/* B x = column k,  and  B'y = e. */
static void expect_solves(Bench *b, Index k, Index position)
{
    lu_solve_row(&b->lu, position, &b->rho);
    lu_solve_column(&b->lu, k, &b->column);
    expect_listed(b, &b->rho);
    expect_listed(b, &b->column);
    vector_fill(b->m, b->product, 0.0);
    add_column(b, k, -1.0, b->product);
    double worst = 0.0;
    for (Index i = 0; i < b->m; i++) {
        add_column(b, b->lu.column[i], b->column.value[i], b->product);
        worst = larger(worst, fabs(column_dot(b, b->lu.column[i], b->rho.value) - (i == position)));
    }
    ck_assert_double_le(worst, 1e-9 * (1.0 + vector_norm_inf(b->m, b->rho.value)));
    ck_assert_double_le(vector_norm_inf(b->m, b->product),
                        1e-9 * (1.0 + vector_norm_inf(b->m, b->column.value)));
}

static void expect_as_fresh(Bench *b, Lu *fresh)
{
    ck_assert(!lu_factor(fresh, b->m, b->lu.column, 1e-11));
    ck_assert_int_eq(fresh->filled_up, 0);
    for (Index i = 0; i < b->m; i++)
        b->rhs[i] = b->product[i] = random_normal(&b->random);
    lu_solve_dense(&b->lu, b->rhs);
    lu_solve_dense(fresh, b->product);
    double worst = 0.0, size = vector_norm_inf(b->m, b->rhs);
    for (Index i = 0; i < b->m; i++)
        b->by_variable[b->lu.column[i]] = b->rhs[i];
    for (Index i = 0; i < b->m; i++) {
        worst = larger(worst, fabs(b->product[i] - b->by_variable[fresh->column[i]]) / size);
        b->product[i] = b->by_variable[fresh->column[i]];
    }
    lu_solve_transposed_dense(&b->lu, b->rhs);
    lu_solve_transposed_dense(fresh, b->product);
    size = vector_norm_inf(b->m, b->rhs);
    for (Index i = 0; i < b->m; i++)
        worst = larger(worst, fabs(b->rhs[i] - b->product[i]) / size);
    ck_assert_double_le(worst, 1e-7);
}

static Index largest_position(const Bench *b)
{
    Index best = 0;
    for (Index i = 0; i < b->m; i++)
        best = fabs(b->column.value[i]) > fabs(b->column.value[best]) ? i : best;
    return best;
}

/* Half of the updates follow a solve for their row, as in the dual method, and half do not. */
START_TEST(each_update_agrees_with_new_factors)
{
    Bench b;
    Lu fresh;
    open_bench(&b, _i);
    ck_assert(!lu_init(&fresh, &b.problem.a, NULL) && !lu_factor(&b.lu, b.total, b.columns, 1e-2));
    while (!lu_is_full(&b.lu)) {
        Index k = random_below(&b.random, b.total);
        expect_solves(&b, k, random_below(&b.random, b.m));
        Index position = largest_position(&b);
        if (fabs(b.column.value[position]) < 0.1)
            continue;
        if (b.lu.updates % 2)
            expect_solves(&b, k, position);
        if (b.lu.updates % 4 == 1) {
            lu_solve_row(&b.lu, position, &b.rho);
            ck_assert_double_eq_tol(lu_pivot_of_column(&b.lu, k) / b.column.value[position], 1.0, 1e-9);
        }
        ck_assert(!lu_update(&b.lu, position, b.column.value[position]));
        ck_assert_int_eq(b.lu.column[position], k);
        expect_as_fresh(&b, &fresh);
    }
    ck_assert_int_ge(b.lu.updates, 100);
    lu_free(&fresh);
    close_bench(&b);
}
END_TEST

START_TEST(a_singular_basis_is_filled_up)
{
    Bench b;
    open_bench(&b, _i);
    ck_assert(!lu_factor(&b.lu, b.total, b.columns, 1e-2));
    memcpy(b.columns, b.lu.column, b.m * sizeof *b.columns);
    Index repeated = 1 + b.m / 10;
    for (Index i = 0; i < repeated; i++)
        b.columns[i] = b.columns[b.m - 1 - i];
    ck_assert(!lu_factor(&b.lu, b.m, b.columns, 1e-9));
    ck_assert_int_eq(b.lu.filled_up, repeated);
    for (int trial = 0; trial < 10; trial++)
        expect_solves(&b, random_below(&b.random, b.total), random_below(&b.random, b.m));
    close_bench(&b);
}
END_TEST

/* In a basis of unit columns, a solve has one nonzero. */
START_TEST(a_sparse_solve_costs_less_than_a_pass)
{
    Bench b;
    open_bench(&b, 0);
    ck_assert(!lu_factor(&b.lu, 0, b.columns, 1e-9));
    double before = b.lu.work;
    expect_solves(&b, b.total - 1, 0);
    ck_assert_double_lt(b.lu.work - before, 0.25 * b.m);
    close_bench(&b);
}
END_TEST

START_TEST(factors_that_cost_too_much_are_given_up)
{
    Bench b;
    open_bench(&b, 2);
    ck_assert(!lu_factor(&b.lu, b.m, b.columns, 1e-9));
    b.lu.most_work = 0.01 * b.lu.work;
    ck_assert_int_eq(lu_factor(&b.lu, b.m, b.columns, 1e-9), ERROR_STOPPED);
    close_bench(&b);
}
END_TEST

DEFINE_SUITE(lu)
{
    tcase_add_loop_test(tests, each_update_agrees_with_new_factors, 0, 8);
    tcase_add_loop_test(tests, a_singular_basis_is_filled_up, 0, 12);
    tcase_add_test(tests, a_sparse_solve_costs_less_than_a_pass);
    tcase_add_test(tests, factors_that_cost_too_much_are_given_up);
}
