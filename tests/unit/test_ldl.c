/* Both kernels, against CHOLMOD's own LDL' and against each other. */
#include "core/kkt/kkt.h"
#include "linalg/ldl/siblings.h"
#include "linalg/ldl/tiles/tiles.h"
#include "linalg/random.h"
#include "linalg/system/arena.h"
#include "linalg/system/blas.h"
#include "linalg/system/isolate.h"
#include "linalg/system/team.h"
#include "tests/support/problems.h"
#include "tests/unit/suites.h"

#include <cblas.h>
#include <cholmod.h>
#include <math.h>
#include <unistd.h>

typedef struct {
    Sparse upper;
    int positive; /* the leading rows */
    LdlPivoting pivoting;
    double *b;
    Arena arena;
} System;

/* Quasi-definite by dominance, with about `links` entries above the diagonal in each column from `first` on,
 * or only in the rows before that one if it is above 1. With a `width`, the two links are those of a grid. */
static System draw_bordered(uint64_t seed, int n, int links, int first, int width)
{
    Random random = {seed};
    System system = {.positive = n / 2};
    int count = 0, *row = arena_ints(&system.arena, n * (links + 1)),
        *col = arena_ints(&system.arena, n * (links + 1));
    double *value = arena_doubles(&system.arena, n * (links + 1));
    signed char *sign = arena_array(&system.arena, n, 1);
    system.b = arena_doubles(&system.arena, n);
    system.pivoting = (LdlPivoting){sign, arena_doubles(&system.arena, n), NULL};
    for (int j = 0; j < n; j++) {
        sign[j] = j < system.positive ? 1 : -1;
        system.b[j] = random_normal(&random);
        for (int k = 0; k <= (j >= first ? links : 0); k++, count++) {
            row[count] = k == 0  ? j
                         : width ? j - (k == 1 ? 1 : width)
                                 : random_below(&random, first > 1 ? first : j);
            col[count] = j;
            value[count] = k == 0 ? sign[j] * (10.0 * links + 10.0) : random_between(&random, -1.0, 1.0);
        }
    }
    ck_assert(!sparse_from_entries(&system.upper, n, n, count, row, col, value));
    return system;
}

static System draw_system(uint64_t seed, int n, int links)
{
    return draw_bordered(seed, n, links, 1, 0);
}

static void free_system(System *system)
{
    sparse_free(&system->upper);
    arena_free(&system->arena);
}

static Ldl *prepare(const System *system, LdlOptions options)
{
    Ldl *ldl;
    ck_assert(!ldl_analyze(&system->upper, &options, &ldl) && !ldl_improve_order(ldl) && !ldl_prepare(ldl));
    return ldl;
}

static double *solve_with(System *system, LdlOptions options, LdlSize *size)
{
    int n = system->upper.cols;
    Ldl *ldl = prepare(system, options);
    LdlInertia inertia;
    for (int repeat = 0; repeat < 2; repeat++)
        ck_assert(!ldl_factor(ldl, system->upper.value, &system->pivoting, &inertia));
    ck_assert(inertia.positive == system->positive && inertia.negative == n - system->positive);
    double *x = arena_doubles(&system->arena, n);
    vector_copy(n, x, system->b);
    ldl_solve(ldl, x);
    *size = *ldl_size(ldl);
    ldl_free(ldl);
    return x;
}

static void expect_as_cholmod(const System *system, const double *x)
{
    const Sparse *upper = &system->upper;
    size_t n = upper->cols;
    cholmod_common common;
    cholmod_start(&common);
    common.supernodal = CHOLMOD_SIMPLICIAL;
    cholmod_sparse k = {.nrow = n,
                        .ncol = n,
                        .nzmax = sparse_count(upper),
                        .p = upper->start,
                        .i = upper->index,
                        .x = upper->value,
                        .stype = 1,
                        .xtype = CHOLMOD_REAL,
                        .sorted = 1,
                        .packed = 1};
    cholmod_dense b = {.nrow = n, .ncol = 1, .nzmax = n, .d = n, .x = system->b, .xtype = CHOLMOD_REAL};
    cholmod_factor *factor = cholmod_analyze(&k, &common);
    ck_assert(cholmod_factorize(&k, factor, &common) && !factor->is_ll);
    cholmod_dense *expected = cholmod_solve(CHOLMOD_A, factor, &b, &common);
    vector_add_scaled((int)n, expected->x, -1.0, x);
    ck_assert(vector_is_finite((int)n, x) &&
              vector_norm_inf((int)n, expected->x) <= 1e-12 * vector_norm_inf((int)n, x));
    cholmod_free_dense(&expected, &common);
    cholmod_free_factor(&factor, &common);
    cholmod_finish(&common);
}

START_TEST(both_kernels_agree_with_cholmod)
{
    System system = draw_system(_i, 1 + _i * _i, 1 + _i % 5);
    LdlSize size;
    expect_as_cholmod(&system, solve_with(&system, (LdlOptions){.kernel = LDL_KERNEL_SCALAR}, &size));
    ck_assert(!size.supernodal);
    expect_as_cholmod(&system, solve_with(&system, (LdlOptions){.kernel = LDL_KERNEL_SUPERNODAL}, &size));
    ck_assert(size.supernodal);
    free_system(&system);
}
END_TEST

START_TEST(each_width_of_vector_updates_as_defined)
{
    Random random = {_i};
    Arena arena = {0};
    int columns = 1 + random_below(&random, 40), rows = columns + random_below(&random, 60);
    int depth = 1 + random_below(&random, 30), height = 2 * rows, *place = arena_ints(&arena, rows);
    double *l = arena_doubles(&arena, rows * depth + BLOCK_PADDING), *d = arena_doubles(&arena, depth);
    double *work = arena_doubles(&arena, BLOCK_WORK_SIZE);
    for (int i = 1; i < rows; i++)
        place[i] = place[i - 1] + 1 + (random_below(&random, 8) == 0);
    for (int k = 0; k < rows * depth; k++)
        l[k] = d[k % depth] = random_normal(&random);
    void (*kernels[])(const BlockUpdate *, double *) = {tiles_update_2, tiles_update_4, tiles_update_8};
    for (int kind = 0; kind < 3 && 2 << kind <= tiles_lanes(); kind++) {
        double *target = arena_doubles(&arena, height * height);
        kernels[kind](&(BlockUpdate){rows, columns, depth, l, d, rows, target, height, place}, work);
        for (int j = 0; j < columns; j++)
            for (int i = j; i < rows; i++) {
                double left = target[place[i] + place[j] * height];
                for (int k = 0; k < depth; k++)
                    left += l[i + k * rows] * d[k] * l[j + k * rows];
                ck_assert_double_eq_tol(left, 0.0, 1e-12);
            }
    }
    arena_free(&arena);
}
END_TEST

/* Two threads that share a buffer of OpenBLAS get parts of each other's products. */
static void multiply_often(void *context, int member)
{
    enum {
        N = 8
    };
    int *wrong = context;
    double a[N * N], product[N * N];
    vector_fill(N * N, a, member + 1.0);
    for (int k = 0; k < 200000; k++) {
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, N, N, N, 1.0, a, N, a, N, 0.0, product, N);
        wrong[member] += product[0] != N * a[0] * a[0] || product[N * N - 1] != product[0];
    }
}

START_TEST(threads_call_blas_side_by_side)
{
    Team *team;
    int wrong[2] = {0};
    ck_assert(!blas_reserve(2) && !team_new(2, &team) && team_start(team, 2) == 2);
    team_run(team, 2, multiply_often, wrong);
    team_free(team);
    ck_assert_int_eq(wrong[0] + wrong[1], 0);
}
END_TEST

START_TEST(columns_that_share_their_rows_are_merged)
{
    enum {
        N = 440,
        LEAVES = 400
    };
    System system = draw_bordered(_i, N, 100 + 500 * _i, LEAVES, 0);
    int order[N];
    for (int k = 0; k < N; k++)
        order[k] = k;
    Supernodes supernodes;
    ck_assert(!supernodes_find(&system.upper, order, NULL, &supernodes));
    int before = supernodes.count;
    ck_assert(!siblings_merge(&supernodes, N));
    ck_assert_int_lt(supernodes.count, before / (_i > 0 ? 4 : 1));
    supernodes_free(&supernodes);
    LdlSize size;
    expect_as_cholmod(&system, solve_with(&system, (LdlOptions){.kernel = LDL_KERNEL_SUPERNODAL}, &size));
    free_system(&system);
}
END_TEST

static bool count_call(void *context)
{
    int *calls = context;
    calls[0]++;
    calls[1]++;
    return true;
}

static bool never_end(void *context)
{
    while (pause() < 0)
        continue;
    return context != NULL;
}

static bool never(void *context)
{
    (void)context;
    return false;
}

START_TEST(work_that_could_overrun_its_deadline_gets_a_process)
{
    int calls[2] = {0};
    Isolated job = {count_call, calls, {{calls, sizeof *calls}}, NULL};
    Deadline deadline = {.end = deadline_clock() + 1e4};
    ck_assert(!isolate_if_late(&job, 1.0, &deadline) && calls[0] == 1 && calls[1] == 1);
    ck_assert(!isolate_if_late(&job, 1e5, &deadline) && calls[0] == 2 && calls[1] == 1);
    Deadline interruptible = {.end = INFINITY, .cancelled = never};
    ck_assert(!isolate_if_late(&job, 0.1, &interruptible) && calls[0] == 3 && calls[1] == 2);
    ck_assert(!isolate_if_late(&job, 1.0, &interruptible) && calls[0] == 4 && calls[1] == 2);
    job.work = never_end;
    deadline.end = 0.0;
    ck_assert_int_eq(isolate_if_late(&job, 1.0, &deadline), ERROR_STOPPED);
}
END_TEST

/* It lasts until the test ends. */
static Team *team_of(int members)
{
    Team *team;
    ck_assert(!team_new(members, &team));
    return team;
}

START_TEST(a_large_factor_is_the_same_on_any_number_of_threads)
{
    /* A dense block for BLAS, and a grid whose solves two threads share. */
    System system = _i ? draw_bordered(1, 14400, 2, 120, 120) : draw_system(1, 2600, 8);
    LdlSize size;
    double *one = solve_with(&system, (LdlOptions){.resources.team = team_of(1)}, &size);
    ck_assert(size.supernodal);
    expect_as_cholmod(&system, one);
    ck_assert_mem_eq(one, solve_with(&system, (LdlOptions){.resources.team = team_of(3)}, &size),
                     system.upper.cols * sizeof *one);
    /* More threads than OpenBLAS has buffers. */
    ck_assert(!blas_reserve(64));
    ck_assert_mem_eq(one, solve_with(&system, (LdlOptions){.resources.team = team_of(64)}, &size),
                     system.upper.cols * sizeof *one);
    free_system(&system);
}
END_TEST

START_TEST(a_bad_pivot_is_an_error_or_is_replaced)
{
    System system = draw_system(2, 50, 3);
    Ldl *ldl = prepare(&system, (LdlOptions){.kernel = _i ? LDL_KERNEL_SUPERNODAL : LDL_KERNEL_SCALAR});
    LdlInertia inertia;
    double instead[50];
    system.upper.value[0] = -5.0;
    ck_assert_int_eq(ldl_factor(ldl, system.upper.value, &system.pivoting, &inertia), ERROR_PIVOT);
    vector_fill(50, instead, 64.0);
    system.pivoting.instead = instead;
    ck_assert(!ldl_factor(ldl, system.upper.value, &system.pivoting, &inertia));
    ck_assert(inertia.replaced == 1 && inertia.positive == 25);
    ldl_free(ldl);
    free_system(&system);
}
END_TEST

START_TEST(a_factorization_heeds_its_deadline)
{
    System system = draw_system(3, 1500, 2);
    Deadline deadline = {.end = INFINITY};
    Ldl *ldl = prepare(&system,
                       (LdlOptions){{team_of(2), &deadline}, _i ? LDL_KERNEL_SUPERNODAL : LDL_KERNEL_SCALAR});
    LdlInertia inertia;
    deadline.end = 0.0;
    ck_assert_int_eq(ldl_factor(ldl, system.upper.value, &system.pivoting, &inertia), ERROR_STOPPED);
    ldl_free(ldl);
    free_system(&system);
}
END_TEST

START_TEST(a_factor_beyond_the_indices_is_a_clear_error)
{
    /* A random graph this large leaves a dense block of more than 2^31 entries. */
    System system = draw_system(4, 140000, 5);
    Ldl *ldl;
    ck_assert(!ldl_analyze(&system.upper, &(LdlOptions){0}, &ldl));
    ck_assert_int_eq(ldl_prepare(ldl), ERROR_TOO_LARGE);
    ldl_free(ldl);
    free_system(&system);
}
END_TEST

START_TEST(every_form_solves_the_same_system)
{
    enum {
        M = 25,
        N = 40
    };
    Problem problem;
    plant_optimal(_i, &(Shape){.m = M, .n = N, .column_entries = 3, .q_rank = _i % 4 * 3}, &problem, NULL);
    Random random = {_i};
    double diagonal[N + M], rhs[N + M], s[N + M], product[N + M];
    for (int k = 0; k < N + M; k++) {
        diagonal[k] = k % 9 == 0 ? KKT_DROPPED : random_between(&random, 0.01, 10.0);
        rhs[k] = k % 9 == 0 ? 0.0 : random_normal(&random);
    }
    Settings settings = settings_default();
    settings.kkt = _i % 3 == 0 ? KKT_AUGMENTED : KKT_NORMAL;
    Kkt *kkt;
    ck_assert(!(_i % 3 == 2 ? kkt_new_dense(&problem.a, &problem.q, (Resources){0}, &kkt)
                            : kkt_new(&problem.a, &problem.q, settings.kkt, (Resources){0}, &kkt)));
    ck_assert(!kkt_factor(kkt, diagonal, diagonal + N));
    vector_copy(N + M, s, rhs);
    kkt_solve(kkt, s);
    kkt_multiply(kkt, diagonal, diagonal + N, s, product);
    for (int k = 0; k < N + M; k++)
        ck_assert_double_eq_tol(product[k], rhs[k], 1e-10);
    diagonal[1] *= 2.0; /* refinement makes up for factors of another matrix */
    ck_assert_double_le(
        kkt_solve_refined(kkt, &(KktTarget){diagonal, diagonal + N, 1e-11, 1e-11, 8}, rhs, s).excess, 1.0);
    kkt_free(kkt);
    problem_free(&problem);
}
END_TEST

DEFINE_SUITE(ldl)
{
    tcase_add_loop_test(tests, both_kernels_agree_with_cholmod, 0, 25);
    tcase_add_loop_test(tests, each_width_of_vector_updates_as_defined, 0, 20);
    tcase_add_test(tests, threads_call_blas_side_by_side);
    tcase_add_loop_test(tests, columns_that_share_their_rows_are_merged, 0, 3);
    tcase_add_test(tests, work_that_could_overrun_its_deadline_gets_a_process);
    tcase_add_loop_test(tests, a_large_factor_is_the_same_on_any_number_of_threads, 0, 2);
    tcase_add_loop_test(tests, a_bad_pivot_is_an_error_or_is_replaced, 0, 2);
    tcase_add_loop_test(tests, a_factorization_heeds_its_deadline, 0, 2);
    tcase_add_test(tests, a_factor_beyond_the_indices_is_a_clear_error);
    tcase_add_loop_test(tests, every_form_solves_the_same_system, 0, 12);
}
