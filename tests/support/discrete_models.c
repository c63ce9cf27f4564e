/* The seeded models of enumeration.h. */
#include "io/model/builder.h"
#include "linalg/random.h"
#include "tests/support/enumeration.h"

#include <check.h>
#include <stdio.h>

typedef struct {
    Builder builder;
    Random random;
    int m, n;
    double planted[256]; /* a point that most rows let pass */
} Maker;

static int between(Maker *maker, int least, int most)
{
    return least + random_below(&maker->random, most - least + 1);
}

static bool one_in(Maker *maker, int odds)
{
    return random_below(&maker->random, odds) == 0;
}

static int add_column(Maker *maker, double cost, double lo, double up, unsigned type)
{
    char name[16];
    ck_assert(!builder_add_column(&maker->builder, name, snprintf(name, sizeof name, "x%d", maker->n)));
    maker->builder.columns[maker->n] = (BuilderColumn){cost, lo, up, (unsigned char)type};
    maker->planted[maker->n] = clamp(between(maker, -1, 3), ceil(lo), floor(up));
    return maker->n++;
}

static int add_row(Maker *maker, double lo, double up)
{
    char name[16];
    ck_assert(!builder_add_row(&maker->builder, name, snprintf(name, sizeof name, "r%d", maker->m)));
    maker->builder.rows[maker->m] = (BuilderRow){lo, up, false};
    return maker->m++;
}

static void put(Maker *maker, int i, int j, double value)
{
    ck_assert(!builder_add_entry(&maker->builder, i, j, value));
}

static Model finish(Maker *maker)
{
    Model model;
    ck_assert(!builder_finish(&maker->builder, 1.0, &model));
    builder_free(&maker->builder);
    return model;
}

/* Whole, or in tenths. */
static double number(Maker *maker, int size, bool is_whole)
{
    return is_whole ? between(maker, -size, size) : between(maker, -10 * size, 10 * size) / 10.0;
}

static int add_random_row(Maker *maker, bool is_whole)
{
    int i = add_row(maker, -INFINITY, INFINITY), size = one_in(maker, 2) ? 1 : 9,
        sparsity = between(maker, 1, 3);
    double activity = 0.0;
    for (int j = 0; j < maker->n; j++) {
        double a = one_in(maker, sparsity) ? number(maker, size, is_whole) : 0.0;
        put(maker, i, j, a);
        activity += a * maker->planted[j];
    }
    activity = rint(10.0 * activity) / 10.0 + (one_in(maker, 8) ? number(maker, 2, is_whole) : 0.0);
    int shape = between(maker, 0, 5);
    BuilderRow *row = &maker->builder.rows[i];
    row->lo = shape < 2 ? -INFINITY : shape == 5 ? activity : activity - between(maker, 0, size);
    row->up = shape == 2 || shape == 3 ? INFINITY
              : shape == 5             ? activity
                                       : activity + between(maker, 0, size);
    return i;
}

static int add_continuous(Maker *maker, unsigned type)
{
    int shape = between(maker, 0, 9);
    double lo = type         ? between(maker, 1, 3)
                : shape == 0 ? -INFINITY
                : shape < 3  ? -between(maker, 1, 4)
                             : 0.0;
    double up = shape >= 8 ? INFINITY : shape == 7 ? 1e9 : larger(lo, 0.0) + between(maker, 0, 8);
    bool mirrors = type && one_in(maker, 5);
    double cost = number(maker, 6, false);
    return add_column(maker, up > 100.0 && !one_in(maker, 4) ? fabs(cost) * (mirrors ? -1 : 1) : cost,
                      mirrors ? -up : lo, mirrors ? -lo : up, type);
}

/* Each flow is limited by a big-M, and some must flow. */
static void add_big_ms(Maker *maker)
{
    int need = add_row(maker, between(maker, 1, 200) / (one_in(maker, 3) ? 1e3 : 1.0), INFINITY);
    put(maker, need, add_column(maker, between(maker, 10, 60), 0.0, INFINITY, 0), 1.0);
    for (int k = 0; k < 4; k++) {
        double big = pow(10.0, between(maker, 3, 9));
        bool is_reversed = one_in(maker, 3);
        int open =
            add_column(maker, (is_reversed ? -1 : 1) * between(maker, 1, 2000), 0.0, 1.0, COLUMN_INTEGER);
        int flow = add_column(maker, between(maker, 1, 9), 0.0, INFINITY, 0),
            link = add_row(maker, -INFINITY, is_reversed ? big : 0.0);
        put(maker, link, flow, 1.0);
        put(maker, link, open, is_reversed ? big : -big);
        put(maker, need, flow, between(maker, 1, 3));
    }
}

static void add_set(Maker *maker)
{
    Discrete *discrete = &maker->builder.model.discrete;
    ck_assert(!discrete_add_set(discrete, between(maker, 1, 2)));
    for (int j = 0, count = 0; j < maker->n && count < 5; j++)
        if (!one_in(maker, 3)) {
            ck_assert(!discrete_add_member(discrete, j, between(maker, 1, 50)));
            maker->planted[j] = count++ > 0 ? 0.0 : maker->planted[j];
        }
}

static void add_squares(Maker *maker)
{
    for (int k = 0; k < maker->n; k++) {
        int i = between(maker, 0, maker->n - 1), j = between(maker, 0, maker->n - 1);
        double a = between(maker, 1, 3), b = i == j ? 0.0 : between(maker, 0, 2) * ((i + j) % 2 ? 1 : -1);
        ck_assert(!builder_add_quadratic(&maker->builder, i, i, a * a) &&
                  !builder_add_quadratic(&maker->builder, j, j, b * b) &&
                  !builder_add_quadratic(&maker->builder, i, j, a * b));
    }
}

Model small_discrete_model(uint64_t seed, DiscreteKind kind)
{
    /* Binary, general integer, continuous, semicontinuous and semi-integer columns; sets; and indicators. */
    static const int counts[DISCRETE_KINDS][7] = {[KIND_BINARY] = {9},
                                                  [KIND_GENERAL] = {0, 5},
                                                  [KIND_MIXED] = {4, 1, 4},
                                                  [KIND_BIG_M] = {1, 0, 1},
                                                  [KIND_SEMI] = {1, 0, 2, 3, 1},
                                                  [KIND_SETS] = {1, 0, 6, 0, 0, 2},
                                                  [KIND_INDICATORS] = {4, 1, 3, 0, 0, 0, 4},
                                                  [KIND_ALL] = {2, 1, 2, 1, 1, 1, 2},
                                                  [KIND_QUADRATIC] = {2, 2, 2, 1}};
    const int *count = counts[kind];
    Maker maker = {.random = {seed * DISCRETE_KINDS + kind}};
    ck_assert(!builder_init(&maker.builder));
    bool is_whole = one_in(&maker, 2);
    for (int k = 0; k < count[0]; k++)
        add_column(&maker, number(&maker, 9, is_whole), 0.0, 1.0, COLUMN_INTEGER);
    for (int k = 0; k < count[1] + count[4]; k++) {
        double lo = k < count[1] ? number(&maker, 2, is_whole) : between(&maker, 1, 3);
        add_column(&maker, number(&maker, 9, is_whole), lo, lo + between(&maker, 1, 3),
                   COLUMN_INTEGER | (k < count[1] ? 0 : COLUMN_SEMI));
    }
    for (int k = 0; k < count[2] + count[3]; k++)
        add_continuous(&maker, k < count[2] ? 0 : COLUMN_SEMI);
    if (kind == KIND_BIG_M)
        add_big_ms(&maker);
    for (int k = 0; k < count[5]; k++)
        add_set(&maker);
    for (int k = between(&maker, 1, 5); k > 0; k--)
        add_random_row(&maker, is_whole);
    for (int k = 0; k < count[6]; k++) {
        Indicator indicator = {add_random_row(&maker, is_whole), between(&maker, 0, count[0] - 1),
                               one_in(&maker, 2)};
        ck_assert(!discrete_add_indicator(&maker.builder.model.discrete, indicator));
    }
    if (kind == KIND_QUADRATIC)
        add_squares(&maker);
    maker.builder.constant = one_in(&maker, 4) ? 1000.5 : 0.0;
    return finish(&maker);
}

/* A ring keeps it feasible. */
static void add_network(Maker *maker)
{
    int nodes = between(maker, 8, 14);
    double total = 0.0;
    for (int v = 0; v < nodes; v++) {
        double demand = v == nodes - 1 ? -total : between(maker, 0, 40) / 2.0;
        add_row(maker, demand, demand);
        total += v == nodes - 1 ? 0.0 : demand;
    }
    for (int k = 0; k < 4 * nodes; k++) {
        int from = k < nodes ? k : between(maker, 0, nodes - 1),
            to = (from + (k < nodes ? 1 : between(maker, 1, nodes - 1))) % nodes;
        int flow = add_column(maker, between(maker, 1, 30) / 10.0, 0.0, INFINITY, 0),
            link = add_row(maker, -INFINITY, 0.0);
        put(maker, from, flow, -1.0);
        put(maker, to, flow, 1.0);
        put(maker, link, flow, 1.0);
        put(maker, link,
            add_column(maker, between(maker, 20, 90), 0.0, one_in(maker, 4) ? 3.0 : 1.0, COLUMN_INTEGER),
            k < nodes ? -total - 1.0 : -between(maker, 5, 40));
    }
}

static void add_knapsacks(Maker *maker)
{
    int rows = between(maker, 2, 6);
    for (int i = 0; i < rows; i++)
        add_row(maker, -INFINITY, between(maker, 200, 400) + (i % 2) * 0.3);
    for (int k = between(maker, 20, 35); k > 0; k--) {
        int j =
            add_column(maker, 0.0, 0.0, one_in(maker, 4) ? 4.0 : 1.0, one_in(maker, 10) ? 0 : COLUMN_INTEGER);
        for (int i = 0; i < rows; i++) {
            double weight = between(maker, -10, 70);
            put(maker, i, j, weight);
            maker->builder.columns[j].cost -= weight + between(maker, 0, 20);
        }
    }
}

/* The first columns cover a row each, at a high cost. */
static void add_covers(Maker *maker)
{
    int rows = between(maker, 15, 30), columns = 3 * rows;
    for (int i = 0; i < rows; i++)
        put(maker, add_row(maker, 1.0, one_in(maker, 2) ? 1.0 : INFINITY),
            add_column(maker, 40.0, 0.0, 1.0, COLUMN_INTEGER), 1.0);
    for (int k = 0; k < columns; k++) {
        int j = add_column(maker, between(maker, 10, 20), 0.0, 1.0, COLUMN_INTEGER);
        for (int i = 0; i < rows; i++)
            put(maker, i, j, one_in(maker, 6));
    }
    for (int k = 0; k < columns; k++) {
        int i = add_row(maker, -INFINITY, 1.0), first = between(maker, 0, columns - 1);
        put(maker, i, rows + first, 1.0);
        put(maker, i, rows + (first + between(maker, 1, 4)) % columns, 1.0);
    }
}

Model larger_discrete_model(uint64_t seed)
{
    Maker maker = {.random = {seed}};
    ck_assert(!builder_init(&maker.builder));
    (seed % 3 == 0 ? add_network : seed % 3 == 1 ? add_knapsacks : add_covers)(&maker);
    return finish(&maker);
}

Model market_split_model(int rows, int columns)
{
    Maker maker = {.random = {1}};
    ck_assert(!builder_init(&maker.builder));
    for (int j = 0; j < columns; j++)
        add_column(&maker, 0.0, 0.0, 1.0, COLUMN_INTEGER);
    for (int i = 0; i < rows; i++) {
        add_row(&maker, 25.0 * columns, 25.0 * columns);
        for (int j = 0; j < columns; j++)
            put(&maker, i, j, between(&maker, 1, 99));
        put(&maker, i, add_column(&maker, 1.0, 0.0, INFINITY, 0), 1.0);
    }
    return finish(&maker);
}
