#include "linalg/ldl/ldl.h"

#include "linalg/ldl/precise.h"
#include "linalg/ldl/scalar.h"
#include "linalg/ldl/siblings.h"
#include "linalg/ldl/supernodal.h"

#include <limits.h>
#include <stdlib.h>

/* Nanoseconds of a nominal core for each flop, entry of L and row. Fitted on the public test sets. */
typedef struct {
    double flop, entry, row;
} Rates;

static const Rates SCALAR_FACTOR = {0.3, 3.0, 6.0};
static const Rates SCALAR_SOLVE = {0.0, 1.4, 1.0};
static const Rates SUPERNODAL_FACTOR = {0.028, 3.5, 40.0};
static const Rates SUPERNODAL_SOLVE = {0.0, 0.5, 14.0};
static const Rates EXTENDED_FACTOR = {1.0, 6.0, 12.0};
static const Rates EXTENDED_SOLVE = {0.0, 10.0, 6.0};

/* Extended precision is a hundred times as slow as supernodes, so it is given only up to this cost. */
static const double MAX_EXTENDED_COST = 3e8;

/* The same for ordering, by entry and row of K. */
static const Rates AMD_RATES = {0.0, 25.0, 150.0};
static const Rates METIS_RATES = {0.0, 350.0, 4000.0};

/* Supernodes are wide enough to pay if  flops > FLOPS_PER_ENTRY * entries + FLOPS_PER_ROW * n. */
static const double FLOPS_PER_ENTRY = 12.0;
static const double FLOPS_PER_ROW = 70.0;

/* METIS is tried if it costs less than the flops of this many factorizations. */
static const double METIS_FACTORIZATIONS = 14.0;

/* A thread needs this much work to be worth waking. */
static const double THREAD_COST = 2.5e5;

struct Ldl {
    Sparse upper; /* borrowed until ldl_prepare returns */
    Index n;
    LdlOptions options;
    LdlSize size;
    Index *order;
    Supernodes supernodes;
    Supernodal *supernodal;
    Scalar scalar;
    Precise precise;
};

static double cost(Rates rates, Fill fill, Index n)
{
    return rates.flop * fill.flops + rates.entry * fill.entries + rates.row * n;
}

/* The scalar kernel counts its entries in 32 bits. */
static bool wants_supernodes(const Ldl *ldl, Fill fill)
{
    if (ldl->options.kernel == LDL_KERNEL_SCALAR || ldl->options.kernel == LDL_KERNEL_SUPERNODAL)
        return ldl->options.kernel == LDL_KERNEL_SUPERNODAL;
    return fill.entries > INT32_MAX || fill.flops > FLOPS_PER_ENTRY * fill.entries + FLOPS_PER_ROW * ldl->n;
}

static void set_size(Ldl *ldl, Fill fill, const char *ordering)
{
    bool extended = ldl->options.kernel == LDL_KERNEL_EXTENDED &&
                    cost(EXTENDED_FACTOR, fill, ldl->n) <= MAX_EXTENDED_COST;
    bool supernodal = !extended && ldl->n > 0 && wants_supernodes(ldl, fill);
    ldl->size = (LdlSize){
        .entries = fill.entries,
        .flops = fill.flops,
        .factor_cost = cost(extended     ? EXTENDED_FACTOR
                            : supernodal ? SUPERNODAL_FACTOR
                                         : SCALAR_FACTOR,
                            fill, ldl->n),
        .solve_cost = cost(extended     ? EXTENDED_SOLVE
                           : supernodal ? SUPERNODAL_SOLVE
                                        : SCALAR_SOLVE,
                           fill, ldl->n),
        .ordering_cost = cost(AMD_RATES, (Fill){sparse_count(&ldl->upper), 0.0}, ldl->n),
        .ordering = ordering,
        .supernodal = supernodal,
        .extended = extended,
    };
}

Error ldl_analyze(const Sparse *upper, const LdlOptions *options, Ldl **result)
{
    *result = NULL;
    Ldl *ldl = calloc(1, sizeof *ldl);
    if (!ldl)
        return ERROR_MEMORY;
    *ldl = (Ldl){.upper = *upper,
                 .n = upper->cols,
                 .options = *options,
                 .order = calloc(upper->cols + 1UL, sizeof(int))};
    Fill fill;
    Error error =
        ldl->order ? ordering_amd(upper, options->resources.deadline, ldl->order, &fill) : ERROR_MEMORY;
    if (error) {
        ldl_free(ldl);
        return error;
    }
    set_size(ldl, fill, "AMD");
    *result = ldl;
    return ERROR_NONE;
}

Error ldl_improve_order(Ldl *ldl)
{
    double metis_cost = cost(METIS_RATES, (Fill){sparse_count(&ldl->upper), 0.0}, ldl->n);
    if (!ldl->size.supernodal || metis_cost > METIS_FACTORIZATIONS * SUPERNODAL_FACTOR.flop * ldl->size.flops)
        return ERROR_NONE;
    Index *order = calloc(ldl->n, sizeof *order);
    if (!order)
        return ERROR_MEMORY;
    Supernodes supernodes = {0};
    Error error = ordering_metis(&ldl->upper, ldl->options.resources.deadline, order);
    if (!error)
        error = supernodes_find(&ldl->upper, order, ldl->options.resources.deadline, &supernodes);
    free(order);
    if (error || cost(SUPERNODAL_FACTOR, supernodes.fill, ldl->n) >= ldl->size.factor_cost) {
        supernodes_free(&supernodes);
        return error == ERROR_STOPPED ? error : ERROR_NONE; /* the order of AMD still serves */
    }
    ldl->supernodes = supernodes;
    ldl->options.kernel = LDL_KERNEL_SUPERNODAL;
    set_size(ldl, supernodes.fill, "METIS");
    return ERROR_NONE;
}

const LdlSize *ldl_size(const Ldl *ldl)
{
    return &ldl->size;
}

Error ldl_prepare(Ldl *ldl)
{
    if (deadline_reached(ldl->options.resources.deadline))
        return ERROR_STOPPED;
    if (!ldl->size.supernodal) {
        Error error = scalar_init(&ldl->scalar, &ldl->upper, ldl->order);
        if (!error)
            ldl->size.entries = ldl->scalar.count;
        if (!error && ldl->size.extended)
            ldl->precise = precise_new(&ldl->scalar);
        return ldl->scalar.arena.failed ? ERROR_MEMORY : error;
    }
    Error error = ldl->supernodes.order ? ERROR_NONE
                                        : supernodes_find(&ldl->upper, ldl->order,
                                                          ldl->options.resources.deadline, &ldl->supernodes);
    if (!error)
        error = siblings_merge(&ldl->supernodes, ldl->n);
    if (error)
        return error;
    ldl->options.kernel = LDL_KERNEL_SUPERNODAL;
    set_size(ldl, ldl->supernodes.fill, ldl->size.ordering);

    int threads = (int)smaller(ldl->size.factor_cost / THREAD_COST, INT_MAX);
    return supernodal_new(&ldl->supernodes, &ldl->upper, threads, ldl->options.resources, &ldl->supernodal);
}

Error ldl_factor(Ldl *ldl, const double *values, const LdlPivoting *pivoting, LdlInertia *inertia)
{
    *inertia = (LdlInertia){0};
    if (ldl->supernodal)
        return supernodal_factor(ldl->supernodal, values, pivoting, ldl->options.resources.deadline, inertia);
    if (ldl->size.extended)
        return precise_factor(&ldl->precise, values, pivoting, ldl->options.resources.deadline, inertia);
    return scalar_factor(&ldl->scalar, values, pivoting, ldl->options.resources.deadline, inertia);
}

void ldl_solve(Ldl *ldl, double *b)
{
    if (ldl->supernodal)
        supernodal_solve(ldl->supernodal, b);
    else if (ldl->size.extended)
        precise_solve(&ldl->precise, b);
    else
        scalar_solve(&ldl->scalar, b);
}

void ldl_free(Ldl *ldl)
{
    if (!ldl)
        return;
    supernodal_free(ldl->supernodal);
    supernodes_free(&ldl->supernodes);
    arena_free(&ldl->scalar.arena);
    free(ldl->order);
    free(ldl);
}
