#include "core/kkt/form.h"

#include <limits.h>
#include <stdlib.h>

/* What a typical solve does with its analysis. */
static const double FACTORIZATIONS = 15.0, SOLVES = 60.0;

/* Modelled costs of a pass over A, for each entry and each column, and of ordering, for each entry. */
static const double ENTRY_COST = 1.0, COLUMN_COST = 2.0, ORDERING_COST = 60.0;

/* Another form is analysed only if the one at hand costs this many times that analysis: the first if the
 * other has fewer entries by the first ratio, the last if it has more by that ratio, and else the one
 * between. */
static const double LIKELY = 8.0, POSSIBLE = 20.0, UNLIKELY = 50.0, CLEAR_RATIO = 1.25;

/* The augmented system goes first if the normal equations have this many times its entries, or if they have
 * no fewer and there are that many rows for each column. */
static const double CROWDED = 2.15, TALL = 1.5;

/* The augmented system may pivot on a tiny regularization, so it must win by this factor. */
static const double AUGMENTED_HANDICAP = 1.3;

/* A column that is kept adds a row to the factor, about this many times as long as itself. Keeping the
 * longest ones must cut the cost to the first share, and each further cut to the second. */
static const double BORDER_FILL = 20.0, FIRST_CUT = 0.7, FURTHER_CUT = 0.9;

/* From this cost on, what presolve and the analyses have freed goes back to the system, before the first
 * factorization brings memory to its peak. A shorter solve would notice the page faults. */
static const double LONG_SOLVE = 5e7;

/* A column is never dense with this few entries. */
enum {
    NEVER_DENSE = 16,
    AUGMENTED = -1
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
    double pass = ENTRY_COST * sparse_count(a) + COLUMN_COST * a->cols;
    KktSize *size = &form->size;
    size->ldl = *ldl_size(form->ldl);
    size->condensed = a->cols - reduced->kept;
    size->refine_cost = 2.0 * pass + (reduced->q ? ENTRY_COST * sparse_count(reduced->q) : 0.0);
    if (size->condensed > 0) {
        size->ldl.factor_cost +=
            3.0 * pass + ENTRY_COST * (reduced->products + sparse_count(&reduced->upper));
        size->ldl.solve_cost += 2.0 * pass;
    }
}

static double total_cost(const Form *form)
{
    double cost = FACTORIZATIONS * form->size.ldl.factor_cost + SOLVES * form->size.ldl.solve_cost;
    return form->size.condensed > 0 ? cost : AUGMENTED_HANDICAP * cost;
}

/* Analyses a form whose matrix is built, and keeps it if it is the best. Leaves *form empty. */
static Error weigh_form(Form *best, Form *form, Resources resources)
{
    LdlOptions options = {.resources = resources};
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

/* The same for the form that condenses columns of up to `longest` entries. */
static Error try_form(Form *best, const Sparse *a, const Sparse *q, int longest, Resources resources)
{
    Form form = {0};
    Error error = reduced_init(&form.reduced, a, q, longest, resources.deadline);
    if (error)
        return error == ERROR_TOO_LARGE && best->ldl ? ERROR_NONE : error;
    return weigh_form(best, &form, resources);
}

/* The lengths of the separable columns. */
typedef struct {
    int count;
    int longest;
    int longest_sparse; /* longer ones are dense: cheaper to keep than to condense */
    double products;    /* that condensing all takes */
} Lengths;

/* Condensing a column of length l fills l^2 / 2 entries, which its neighbours may share; keeping it adds
 * a row to the factor, of a few times l entries and at most m. The threshold minimises the sum. */
static Error survey_lengths(const Sparse *a, const Sparse *q, Lengths *lengths)
{
    Index m = a->rows;
    int *count = calloc((size_t)m + 1, sizeof *count);
    if (!count)
        return ERROR_MEMORY;
    *lengths = (Lengths){0};
    for (Index j = 0; j < a->cols; j++)
        if (reduced_is_separable(q, j)) {
            int length = a->start[j + 1] - a->start[j];
            count[length]++;
            lengths->count++;
            lengths->products += 0.5 * length * length;
            lengths->longest = length > lengths->longest ? length : lengths->longest;
        }
    lengths->longest_sparse = lengths->longest;
    double products = lengths->products, border = 0.0, full = (double)m * m;
    double to_beat = FIRST_CUT * smaller(products, full);
    for (int length = lengths->longest; length > NEVER_DENSE; length--) {
        if (count[length] == 0)
            continue;
        products -= 0.5 * length * length * count[length];
        border += count[length] * smaller(BORDER_FILL * length, m);
        double cost = smaller(products, full) + 2.0 * border;
        if (cost < to_beat) {
            to_beat = FURTHER_CUT * cost;
            lengths->longest_sparse = length - 1;
        }
    }
    free(count);
    return ERROR_NONE;
}

/* Whether to analyse another form, which has about this many entries. */
static bool worth_a_try(const Form *best, double entries)
{
    double ratio = sparse_count(&best->reduced.upper) / entries;
    double odds = ratio > CLEAR_RATIO ? LIKELY : ratio > 1.0 / CLEAR_RATIO ? POSSIBLE : UNLIKELY;
    return total_cost(best) > odds * ORDERING_COST * entries;
}

static Error try_forms(Form *best, const Sparse *a, const Sparse *q, KktForm wanted, Resources resources)
{
    Lengths lengths;
    Error error = survey_lengths(a, q, &lengths);
    if (error)
        return error;
    if (wanted == KKT_AUGMENTED || lengths.count == 0)
        return try_form(best, a, q, AUGMENTED, resources);

    Form normal = {0};
    bool either = wanted == KKT_AUTO;
    error = reduced_init(&normal.reduced, a, q, lengths.longest_sparse, resources.deadline);
    if (error)
        return error == ERROR_TOO_LARGE && either ? try_form(best, a, q, AUGMENTED, resources) : error;
    either = either && normal.reduced.kept < a->cols;
    double augmented = (double)sparse_count(a) + a->cols + a->rows + (q ? sparse_count(q) / 2.0 : 0.0);
    double entries = sparse_count(&normal.reduced.upper);
    if (either && entries >= (a->rows > TALL * a->cols ? 1.0 : CROWDED) * augmented) {
        error = try_form(best, a, q, AUGMENTED, resources);
        if (!error && worth_a_try(best, entries))
            error = weigh_form(best, &normal, resources);
        form_free(&normal);
        return error;
    }
    error = weigh_form(best, &normal, resources);
    if (!error && lengths.longest > lengths.longest_sparse &&
        0.5 * lengths.longest * lengths.longest < best->size.ldl.entries &&
        worth_a_try(best, smaller(lengths.products, 0.5 * a->rows * a->rows)))
        error = try_form(best, a, q, lengths.longest, resources);
    if (either && (error == ERROR_TOO_LARGE || (!error && worth_a_try(best, augmented))))
        error = try_form(best, a, q, AUGMENTED, resources);
    return error;
}

Error form_choose(Form *form, const Sparse *a, const Sparse *q, KktForm wanted, Resources resources)
{
    *form = (Form){0};
    if ((long)a->rows + a->cols >= INT_MAX)
        return ERROR_TOO_LARGE;
    Error error = try_forms(form, a, q, wanted, resources);
    if (!error)
        error = ldl_improve_order(form->ldl);
    if (!error)
        error = ldl_prepare(form->ldl);
    if (error) {
        form_free(form);
        return error;
    }
    measure(form);
    if (total_cost(form) > LONG_SOLVE && resources.trim_heap)
        resources.trim_heap();
    return ERROR_NONE;
}
