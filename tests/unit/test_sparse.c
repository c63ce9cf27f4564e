#include "linalg/lines.h"
#include "linalg/random.h"
#include "linalg/vector.h"
#include "tests/unit/suites.h"

/* [1 0 2; 0 3 4], with the 4 given as 1 + 3. */
static Sparse example(void)
{
    Sparse a;
    ck_assert(!sparse_from_entries(&a, 2, 3, 5, (int[]){1, 0, 1, 1, 0}, (int[]){2, 2, 1, 2, 0},
                                   (double[]){1, 2, 3, 3, 1}));
    return a;
}

START_TEST(entries_are_sorted_and_repeats_added)
{
    Sparse a = example();
    ck_assert_mem_eq(a.start, ((int[]){0, 1, 2, 4}), 4 * sizeof(int));
    ck_assert_mem_eq(a.index, ((int[]){0, 1, 0, 1}), 4 * sizeof(int));
    ck_assert_double_eq(a.value[3], 4.0);
    sparse_free(&a);
}
END_TEST

START_TEST(transpose_agrees_with_the_transposed_product)
{
    Sparse a = example(), transpose;
    ck_assert(!sparse_transpose(&transpose, &a));
    double y[] = {1, 10}, expected[] = {1, 30, 42}, first[3], second[3];
    sparse_multiply(&transpose, y, first);
    sparse_multiply_transposed(&a, y, second);
    for (int j = 0; j < 3; j++)
        ck_assert(first[j] == expected[j] && second[j] == expected[j]);
    sparse_free(&a);
    sparse_free(&transpose);
}
END_TEST

START_TEST(select_renumbers_what_it_keeps)
{
    Sparse a = example(), part;
    ck_assert(!sparse_select(&part, &a, (int[]){-1, 0}, (int[]){0, -1, 1}));
    ck_assert(part.rows == 1 && part.cols == 2 && sparse_count(&part) == 1);
    ck_assert(part.start[1] == 0 && part.index[0] == 0 && part.value[0] == 4.0);
    sparse_free(&a);
    sparse_free(&part);
}
END_TEST

START_TEST(too_many_entries_is_an_error)
{
    Sparse a;
    ck_assert_int_eq(sparse_init(&a, 1, 1, 3000000000L), ERROR_TOO_LARGE);
}
END_TEST

START_TEST(compensated_sum_keeps_small_terms)
{
    Sum sum = {0};
    sum_add(&sum, 1e16);
    sum_add(&sum, 1.0);
    sum_add(&sum, -1e16);
    ck_assert_double_eq(sum_value(sum), 1.0);
}
END_TEST

/* Columns of every length up to `longest`; each third has no gaps. Whole entries keep all sums exact. */
static Sparse ragged(Random *random, Index rows, Index cols, Index longest)
{
    Sparse a;
    ck_assert(!sparse_init(&a, rows, cols, (long)cols * longest));
    for (Index j = 0; j < cols; j++) {
        a.start[j + 1] = a.start[j];
        for (Index i = random_below(random, rows), left = random_below(random, longest + 1);
             i < rows && left > 0; left--) {
            sparse_append_entry(&a, j, i, random_below(random, 19) - 9);
            i += j % 3 ? 1 + random_below(random, 4) : 1;
        }
    }
    return a;
}

START_TEST(lines_give_the_products_of_their_matrix_also_after_a_refresh)
{
    Random random = {_i};
    Index m = 1 + random_below(&random, 3000), n = 1 + random_below(&random, 3000);
    Sparse a = ragged(&random, m, n, 1 + _i * _i);
    Arena arena = {0};
    Lines cols = lines_of_columns(&a, NULL, &arena), rows = lines_of_rows(&a, NULL, &arena);
    double *v = arena_doubles(&arena, m + n), *wanted = arena_doubles(&arena, m + n),
           *found = arena_doubles(&arena, m + n);
    for (Index k = 0; k < m + n; k++)
        v[k] = random_below(&random, 100);
    for (int round = 0; round < 2; round++) {
        sparse_multiply(&a, v, wanted);
        sparse_multiply_transposed(&a, v, wanted + m);
        lines_product(&rows, v, found);
        lines_product(&cols, v, found + m);
        vector_add_scaled(m + n, found, -1.0, wanted);
        ck_assert_double_eq(vector_norm_inf(m + n, found), 0.0);
        for (Nonzero k = 0; k < sparse_count(&a); k++)
            a.value[k] += k % 5;
        lines_refresh_columns(&cols, &a);
        lines_refresh_rows(&rows, &a);
    }
    arena_free(&arena);
    sparse_free(&a);
}
END_TEST

DEFINE_SUITE(sparse)
{
    tcase_add_loop_test(tests, lines_give_the_products_of_their_matrix_also_after_a_refresh, 0, 12);
    tcase_add_test(tests, entries_are_sorted_and_repeats_added);
    tcase_add_test(tests, transpose_agrees_with_the_transposed_product);
    tcase_add_test(tests, select_renumbers_what_it_keeps);
    tcase_add_test(tests, too_many_entries_is_an_error);
    tcase_add_test(tests, compensated_sum_keeps_small_terms);
}
