#include "core/kkt/form.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

static const struct {
    /* A typical solve takes so many factorizations and triangular solves. */
    double factorizations, solves;
    /* Modelled costs, in the unit of LdlSize, where a product costs 1 for each entry: of each column in a
     * pass over A, and of ordering each entry. */
    double column_cost, ordering_cost;
    /* The bytes of a solve beside its factor: for each entry of A and Q, each of the reduced matrix, and each
     * row and column. */
    double entry_bytes, reduced_bytes, line_bytes;
    /* Another form is analysed only if  cost(best) > odds * cost(ordering it);  or with denser_odds, if it
     * has over  denser * the entries of the best. */
    double odds, denser_odds, denser;
    /* The augmented system goes first if  m > tall * n  and  entries(normal) >= entries(augmented).  It may
     * pivot on a tiny regularization, so it must win by augmented_handicap. */
    double tall, augmented_handicap;
    /* It lets rows go before columns, which helps where an entry has a shorter row than column. Below the
     * fraction few_short_rows of those, it is not tried. From many_short_rows on, or if tall, it is the only
     * form once  entries(normal) > far_denser * entries(augmented). */
    double few_short_rows, many_short_rows, far_denser;
    /* A column of length l > never_dense that is kept adds  min(border_fill * l, m)  entries to the factor.
     * Keeping more columns must bring the cost down to  dense_gain * the best so far. */
    double border_fill, dense_gain;
    int never_dense;
    /* A solve that costs more returns freed memory to the system before its first factorization. A shorter
     * one would notice the page faults. */
    double long_solve;
} FORM = {
    /* clang-format off */
    .factorizations = 15.0, .solves = 60.0, .column_cost = 2.0, .ordering_cost = 60.0,
    .entry_bytes = 70.0, .reduced_bytes = 30.0, .line_bytes = 600.0,
    .odds = 20.0, .denser_odds = 50.0, .denser = 1.25,
    .tall = 1.5, .augmented_handicap = 1.2, .border_fill = 20.0, .dense_gain = 0.7, .never_dense = 16,
    .few_short_rows = 0.06, .many_short_rows = 0.15, .far_denser = 2.3, .long_solve = 5e7,
    /* clang-format on */
};

void form_free(Form *form)
{
    ldl_free(form->ldl);
    reduced_free(&form->reduced);
    *form = (Form){0};
}

static void measure(Form *form)
{
    const Reduced *reduced = &form->reduced;
    const Sparse *a = reduced->a;
    double pass = sparse_count(a) + FORM.column_cost * a->cols;
    KktSize *size = &form->size;
    size->ldl = *ldl_size(form->ldl);
    size->condensed = a->cols - reduced->kept;
    size->refine_cost = 2.0 * pass + (reduced->q ? sparse_count(reduced->q) : 0.0);
    size->bytes =
        size->ldl.bytes + FORM.entry_bytes * (sparse_count(a) + (reduced->q ? sparse_count(reduced->q) : 0)) +
        FORM.reduced_bytes * sparse_count(&reduced->upper) + FORM.line_bytes * ((double)a->rows + a->cols);
    if (size->condensed > 0) {
        size->ldl.factor_cost += 3.0 * pass + (reduced->products + sparse_count(&reduced->upper));
        size->ldl.solve_cost += 2.0 * pass;
    }
}

static double total_cost(const Form *form)
{
    double cost = FORM.factorizations * form->size.ldl.factor_cost + FORM.solves * form->size.ldl.solve_cost;
    return form->size.condensed > 0 ? cost : FORM.augmented_handicap * cost;
}

/* Analyses a form whose matrix is built, and keeps it if it is the best. Leaves *form empty. */
static Error weigh_form(Form *best, Form *form, LdlOptions options)
{
    Error error = ldl_analyze(&form->reduced.upper, &options, &form->ldl);
    if (!error) {
        measure(form);
        if (!best->ldl || total_cost(form) < total_cost(best)) {
            Form worse = *best;
            *best = *form;
            *form = worse;
        }
    }
    form_free(form);
    return error == ERROR_TOO_LARGE && best->ldl ? ERROR_NONE : error;
}

/* weigh_form for the augmented system. */
static Error try_augmented(Form *best, const Sparse *a, const Sparse *q, LdlOptions options)
{
    Form form = {0};
    Error error = reduced_init(&form.reduced, a, q, -1, INFINITY, options.resources.deadline);
    if (error)
        return error == ERROR_TOO_LARGE && best->ldl ? ERROR_NONE : error;
    return weigh_form(best, &form, options);
}

/* The lengths of the separable columns. */
typedef struct {
    Index count;
    Index longest_sparse; /* longer ones are dense: cheaper to keep than to condense */
    double short_rows;    /* the fraction of A's entries whose row is shorter than their column */
} Lengths;

/* count[m] is zero before and after. */
static double short_rows_of(const Sparse *a, Index *count)
{
    for (Nonzero k = 0; k < sparse_count(a); k++)
        count[a->index[k]]++;
    Nonzero entries = 0;
    for (Index j = 0; j < a->cols; j++)
        for (Nonzero k = a->start[j], end = a->start[j + 1], length = end - k; k < end && length > 2; k++)
            entries += count[a->index[k]] < length;
    memset(count, 0, a->rows * sizeof *count);
    return entries / (sparse_count(a) + 1.0);
}

/* Condensing a column of length l fills l^2 / 2 entries, which its neighbours may have in common; keeping it
 * adds a row to the factor, of a few times l entries and at most m. The threshold minimises the sum. */
static Error survey_lengths(const Sparse *a, const Sparse *q, Lengths *lengths)
{
    Index m = a->rows;
    Index *count = calloc((size_t)m + 1, sizeof *count);
    if (!count)
        return ERROR_MEMORY;
    *lengths = (Lengths){.short_rows = short_rows_of(a, count)};
    double products = 0.0; /* that condensing takes */
    Index longest = 0;
    for (Index j = 0; j < a->cols; j++)
        if (reduced_is_separable(q, j)) {
            Index length = a->start[j + 1] - a->start[j];
            count[length]++;
            lengths->count++;
            products += 0.5 * length * length;
            longest = length > longest ? length : longest;
        }
    lengths->longest_sparse = longest;
    double border = 0.0, full = (double)m * m;
    double to_beat = FORM.dense_gain * smaller(products, full);
    for (Index length = longest; length > FORM.never_dense; length--) {
        if (count[length] == 0)
            continue;
        products -= 0.5 * length * length * count[length];
        border += count[length] * smaller(FORM.border_fill * length, m);
        double cost = smaller(products, full) + 2.0 * border;
        if (cost < to_beat) {
            to_beat = FORM.dense_gain * cost;
            lengths->longest_sparse = length - 1;
        }
    }
    free(count);
    return ERROR_NONE;
}

/* Whether to analyse another form, which has about this many entries. */
static bool worth_a_try(const Form *best, double entries)
{
    bool is_denser = entries >= FORM.denser * sparse_count(&best->reduced.upper);
    return total_cost(best) > (is_denser ? FORM.denser_odds : FORM.odds) * FORM.ordering_cost * entries;
}

static Error try_forms(Form *best, const Sparse *a, const Sparse *q, KktForm wanted, Resources resources)
{
    LdlOptions options = {resources, wanted == KKT_EXTENDED ? LDL_KERNEL_EXTENDED : LDL_KERNEL_AUTO};
    Lengths lengths;
    Error error = survey_lengths(a, q, &lengths);
    if (error)
        return error;
    if (wanted == KKT_AUGMENTED || wanted == KKT_EXTENDED || lengths.count == 0)
        return try_augmented(best, a, q, options);

    Form normal = {0};
    bool either = wanted != KKT_NORMAL, tall = a->rows > FORM.tall * a->cols;
    double augmented = (double)sparse_count(a) + a->cols + a->rows + (q ? sparse_count(q) / 2.0 : 0.0);
    bool is_capped = either && (tall || lengths.short_rows >= FORM.many_short_rows);
    error = reduced_init(&normal.reduced, a, q, lengths.longest_sparse,
                         is_capped ? FORM.far_denser * augmented : INFINITY, resources.deadline);
    if (error)
        return error == ERROR_TOO_LARGE && either ? try_augmented(best, a, q, options) : error;
    either = either && normal.reduced.kept < a->cols;
    double entries = sparse_count(&normal.reduced.upper);
    if (either && tall && entries >= augmented) {
        error = try_augmented(best, a, q, options);
        if (!error && worth_a_try(best, entries))
            error = weigh_form(best, &normal, options);
        form_free(&normal);
        return error;
    }
    error = weigh_form(best, &normal, options);
    bool may_win = !error && lengths.short_rows >= FORM.few_short_rows && worth_a_try(best, augmented);
    if (either && (error == ERROR_TOO_LARGE || may_win))
        error = try_augmented(best, a, q, options);
    return error;
}

Error form_choose(Form *form, const Sparse *a, const Sparse *q, KktForm wanted, Resources resources)
{
    *form = (Form){0};
    if ((long)a->rows + a->cols >= INT_MAX)
        return ERROR_TOO_LARGE;
    Error error = try_forms(form, a, q, wanted, resources);
    if (error)
        form_free(form);
    return error;
}

Error form_reorder(Form *form)
{
    Error error = ldl_improve_order(form->ldl);
    measure(form);
    return error;
}

Error form_allocate(Form *form, const Products *products, Resources resources)
{
    Error error = ldl_prepare(form->ldl);
    if (!error)
        error = reduced_allocate(&form->reduced, products, resources.team);
    if (error)
        return error;
    measure(form);
    if (total_cost(form) > FORM.long_solve && resources.trim_heap)
        resources.trim_heap();
    return ERROR_NONE;
}
