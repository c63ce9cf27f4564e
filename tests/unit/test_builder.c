/* The model builder, fed as no MPS file can feed it. */
#include "io/model/builder.h"
#include "tests/unit/suites.h"

#include <math.h>
#include <string.h>

START_TEST(entries_may_come_in_any_order_and_add_up)
{
    Builder builder;
    Model model;
    ck_assert(!builder_init(&builder) && !builder_add_column(&builder, "x", 1) &&
              !builder_add_column(&builder, "y", 1));
    ck_assert(!builder_add_row(&builder, "gone", 4) && !builder_add_row(&builder, "r", 1) &&
              !builder_add_row(&builder, "s", 1));
    ck_assert(!builder_add_entry(&builder, 2, 1, 5.0) && !builder_add_entry(&builder, 0, 0, 9.0) &&
              !builder_add_entry(&builder, 1, 1, 1.0) && !builder_add_entry(&builder, 1, 0, 0.0) &&
              !builder_add_entry(&builder, 1, 1, 2.0));
    ck_assert(!builder_add_quadratic(&builder, 1, 0, 1.0) && !builder_add_quadratic(&builder, 1, 1, -4.0) &&
              !builder_add_quadratic(&builder, 0, 1, 0.5));
    builder.rows[0].conditional = true;
    ck_assert(!discrete_add_indicator(&builder.model.discrete, (Indicator){0, 0, true}));
    builder.rows[2].up = 7.0;
    builder.columns[0].cost = 3.0;
    builder.constant = 2.0;
    ck_assert(!builder_relax(&builder) && !builder_finish(&builder, -1.0, &model));
    builder_free(&builder);

    const Problem *problem = &model.problem;
    ck_assert(problem->m == 2 && problem->constant == -2.0 && problem->c[0] == -3.0 && model.sense == -1.0);
    ck_assert(problem->row_lo[1] == -INFINITY && problem->row_up[1] == 7.0 && problem->col_lo[1] == 0.0);
    ck_assert_str_eq(names_get(model.rows, 1), "s");
    ck_assert(memcmp(problem->a.start, (int[]){0, 0, 2}, 3 * sizeof(int)) == 0);
    ck_assert(memcmp(problem->a.index, (int[]){0, 1}, 2 * sizeof(int)) == 0);
    ck_assert(problem->a.value[0] == 3.0 && problem->a.value[1] == 5.0);
    ck_assert(memcmp(problem->q.index, (int[]){1, 0, 1}, 3 * sizeof(int)) == 0);
    ck_assert(problem->q.value[0] == -1.5 && problem->q.value[1] == -1.5 && problem->q.value[2] == 4.0);
    model_free(&model);
}
END_TEST

DEFINE_SUITE(builder)
{
    tcase_add_test(tests, entries_may_come_in_any_order_and_add_up);
}
