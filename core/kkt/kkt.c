#include "core/kkt/kkt.h"

#include "core/kkt/condensed.h"
#include "core/kkt/form.h"
#include "linalg/system/pages.h"

#include <math.h>
#include <stdlib.h>

/* A pivot below this share of its diagonal entry is nothing but rounding. */
static const double LOST_SHARE = 1e-16;

/* It is replaced by this share, and no less than the floor: enough to keep its noise from spreading, and
 * little enough for refinement to make up for. */
static const double REPLACEMENT_SHARE = 1e-8, REPLACEMENT_FLOOR = 1e-7;

/* Smaller pivots count as zero; their inverses would overflow a product. */
static const double LEAST_PIVOT = 1e-60;

/* Refinement keeps this many directions before it starts afresh, and ends when that many together fail
 * to halve the residual. */
enum {
    KRYLOV_DIRECTIONS = 8,
    KRYLOV_PATIENCE = 2
};

struct Kkt {
    Index n, m;
    const Sparse *a, *q;
    const Deadline *deadline;
    Form form;
    Condensed dense; /* in place of the form, if it has a matrix */
    double work;
    LdlInertia inertia;
    signed char *sign;       /* these three by the rows of the reduced matrix */
    double *least, *instead; /* see LdlPivoting */
    double *reduced_vector;
    int *dropped, dropped_count; /* entries of K that the last factorization left out */
    double *residual;
    double *direction[KRYLOV_DIRECTIONS], *image[KRYLOV_DIRECTIONS]; /* image = K direction, orthonormal */
    Arena arena;
};

static Error create(const Sparse *a, const Sparse *q, KktForm wanted, Resources resources, bool dense,
                    Kkt **out)
{
    *out = NULL;
    Kkt *kkt = calloc(1, sizeof *kkt);
    if (!kkt)
        return ERROR_MEMORY;
    *kkt = (Kkt){.n = a->cols,
                 .m = a->rows,
                 .a = a,
                 .q = q && sparse_count(q) > 0 ? q : NULL,
                 .deadline = resources.deadline};
    if (dense)
        kkt->dense = condensed_new(a, kkt->q, &kkt->arena);
    Error error = dense ? ERROR_NONE : form_choose(&kkt->form, a, kkt->q, wanted, resources);
    if (!error) {
        size_t size = kkt->form.reduced.upper.cols, length = (size_t)kkt->n + kkt->m;
        kkt->sign = arena_array(&kkt->arena, size, sizeof *kkt->sign);
        kkt->least = arena_doubles(&kkt->arena, size);
        kkt->instead = arena_doubles(&kkt->arena, size);
        kkt->reduced_vector = arena_doubles(&kkt->arena, size);
        kkt->dropped = arena_ints(&kkt->arena, length);
        kkt->residual = arena_doubles(&kkt->arena, length);
        /* One block, whose pages cost nothing until refinement gets that far. */
        double *block = arena_unset(&kkt->arena, length * 2 * KRYLOV_DIRECTIONS, sizeof *block);
        pages_release(block, length * 2 * KRYLOV_DIRECTIONS * sizeof *block);
        for (size_t k = 0; block && k < KRYLOV_DIRECTIONS; k++) {
            kkt->direction[k] = block + 2 * k * length;
            kkt->image[k] = kkt->direction[k] + length;
        }
        error = kkt->arena.failed ? ERROR_MEMORY : ERROR_NONE;
    }
    if (error)
        kkt_free(kkt);
    else
        *out = kkt;
    return error;
}

Error kkt_new(const Sparse *a, const Sparse *q, KktForm wanted, Resources resources, Kkt **kkt)
{
    return create(a, q, wanted, resources, false, kkt);
}

Error kkt_new_dense(const Sparse *a, const Sparse *q, Resources resources, Kkt **kkt)
{
    return create(a, q, KKT_AUTO, resources, true, kkt);
}

void kkt_free(Kkt *kkt)
{
    if (!kkt)
        return;
    form_free(&kkt->form);
    arena_free(&kkt->arena);
    free(kkt);
}

const KktSize *kkt_size(const Kkt *kkt)
{
    return &kkt->form.size;
}

double kkt_work(const Kkt *kkt)
{
    return kkt->work;
}

int kkt_replaced(const Kkt *kkt)
{
    return kkt->inertia.replaced;
}

static Error assemble(Kkt *kkt, const double *p, const double *d, double least)
{
    kkt->dropped_count = 0;
    for (Index j = 0; j < kkt->n; j++)
        if (p[j] >= KKT_DROPPED)
            kkt->dropped[kkt->dropped_count++] = j;
    for (Index i = 0; i < kkt->m; i++)
        if (d[i] >= KKT_DROPPED)
            kkt->dropped[kkt->dropped_count++] = kkt->n + i;
    kkt->work += kkt->form.size.ldl.factor_cost;
    return kkt->dense.a ? ERROR_NONE : reduced_assemble(&kkt->form.reduced, p, d, least);
}

static double diagonal_size(const Sparse *upper, int k)
{
    return fabs(upper->value[upper->start[k + 1] - 1]);
}

Error kkt_factor(Kkt *kkt, const double *p, const double *d)
{
    const Reduced *reduced = &kkt->form.reduced;
    if (assemble(kkt, p, d, LEAST_PIVOT))
        return ERROR_STOPPED;
    if (kkt->dense.a)
        return condensed_factor(&kkt->dense, p, d, kkt->deadline);
    for (Index k = 0; k < reduced->upper.cols; k++) {
        double size = diagonal_size(&reduced->upper, k);
        kkt->sign[k] = (signed char)(k < reduced->kept ? 1 : -1);
        kkt->least[k] = LOST_SHARE * size + LEAST_PIVOT;
        kkt->instead[k] = REPLACEMENT_SHARE * size + REPLACEMENT_FLOOR;
    }
    LdlPivoting pivoting = {kkt->sign, kkt->least, kkt->instead};
    return ldl_factor(kkt->form.ldl, reduced->upper.value, &pivoting, &kkt->inertia);
}

Error kkt_factor_indefinite(Kkt *kkt, const double *p, const double *d, LdlInertia *inertia)
{
    const Reduced *reduced = &kkt->form.reduced;
    int negative = 0;
    for (Index j = 0; j < kkt->n; j++) {
        double pivot = reduced->q_diagonal[j] + p[j];
        if (reduced->place[j] < 0 && !(fabs(pivot) > LEAST_PIVOT))
            return ERROR_PIVOT;
        negative += reduced->place[j] < 0 && pivot < 0.0;
    }
    if (assemble(kkt, p, d, 0.0))
        return ERROR_STOPPED;
    for (Index k = 0; k < reduced->upper.cols; k++) {
        kkt->sign[k] = 0;
        kkt->least[k] = LOST_SHARE * diagonal_size(&reduced->upper, k) + LEAST_PIVOT;
    }
    LdlPivoting pivoting = {kkt->sign, kkt->least, NULL};
    Error error = ldl_factor(kkt->form.ldl, reduced->upper.value, &pivoting, &kkt->inertia);
    kkt->inertia.negative += negative;
    kkt->inertia.positive += kkt->form.size.condensed - negative;
    *inertia = kkt->inertia;
    return error;
}

static void clear_dropped(const Kkt *kkt, double *v)
{
    for (int k = 0; k < kkt->dropped_count; k++)
        v[kkt->dropped[k]] = 0.0;
}

void kkt_solve(Kkt *kkt, double *v)
{
    clear_dropped(kkt, v);
    if (kkt->dense.a) {
        condensed_solve(&kkt->dense, v);
    } else if (kkt->form.size.condensed == 0) {
        ldl_solve(kkt->form.ldl, v);
    } else {
        reduced_restrict(&kkt->form.reduced, v, kkt->reduced_vector);
        ldl_solve(kkt->form.ldl, kkt->reduced_vector);
        reduced_expand(&kkt->form.reduced, kkt->reduced_vector, v);
    }
    clear_dropped(kkt, v);
    kkt->work += kkt->form.size.ldl.solve_cost;
}

void kkt_multiply(Kkt *kkt, const double *p, const double *d, const double *v, double *product)
{
    const Sparse *a = kkt->a, *q = kkt->q;
    const double *v_rows = v + kkt->n;
    double *rows = product + kkt->n;
    for (Index i = 0; i < kkt->m; i++)
        rows[i] = -d[i] * v_rows[i];
    for (Index j = 0; j < kkt->n; j++) {
        double x = v[j], total = p[j] * x;
        for (Nonzero k = a->start[j]; k < a->start[j + 1]; k++) {
            total += a->value[k] * v_rows[a->index[k]];
            rows[a->index[k]] += a->value[k] * x;
        }
        product[j] = p[j] >= KKT_DROPPED ? 0.0 : q ? total + sparse_column_dot(q, j, v) : total;
    }
    for (Index i = 0; i < kkt->m; i++)
        if (d[i] >= KKT_DROPPED)
            rows[i] = 0.0;
    kkt->work += kkt->form.size.refine_cost;
}

/* The inner product in which both tolerances have size 1. */
static double weighted_dot(const Kkt *kkt, const KktTarget *target, const double *u, const double *v)
{
    return vector_dot(kkt->n, u, v) / target->column_tolerance / target->column_tolerance +
           vector_dot(kkt->m, u + kkt->n, v + kkt->n) / target->row_tolerance / target->row_tolerance;
}

static double residual_excess(const Kkt *kkt, const KktTarget *target)
{
    return larger(vector_norm_inf(kkt->n, kkt->residual) / target->column_tolerance,
                  vector_norm_inf(kkt->m, kkt->residual + kkt->n) / target->row_tolerance);
}

/* One step of the generalised conjugate residual method, preconditioned by the factorization: a step of
 * iterative refinement, made orthogonal to the k before it, and of the best length. */
static bool krylov_step(Kkt *kkt, const KktTarget *target, int k, double *s)
{
    int length = kkt->n + kkt->m;
    double *direction = kkt->direction[k], *image = kkt->image[k];
    vector_copy(length, direction, kkt->residual);
    kkt_solve(kkt, direction);
    kkt_multiply(kkt, target->p, target->d, direction, image);
    for (int before = 0; before < k; before++) {
        double overlap = weighted_dot(kkt, target, image, kkt->image[before]);
        vector_add_scaled(length, image, -overlap, kkt->image[before]);
        vector_add_scaled(length, direction, -overlap, kkt->direction[before]);
    }
    double norm = sqrt(weighted_dot(kkt, target, image, image));
    if (!(norm > 0.0 && norm < INFINITY))
        return false;
    vector_scale(length, image, 1.0 / norm);
    vector_scale(length, direction, 1.0 / norm);
    double step = weighted_dot(kkt, target, kkt->residual, image);
    vector_add_scaled(length, s, step, direction);
    vector_add_scaled(length, kkt->residual, -step, image);
    return true;
}

KktRefined kkt_refine(Kkt *kkt, const KktTarget *target, const double *rhs, double *s)
{
    int length = kkt->n + kkt->m;
    kkt_multiply(kkt, target->p, target->d, s, kkt->residual);
    for (int k = 0; k < length; k++)
        kkt->residual[k] = rhs[k] - kkt->residual[k];
    clear_dropped(kkt, kkt->residual);

    double squares = weighted_dot(kkt, target, kkt->residual, kkt->residual);
    if (!(squares < INFINITY))
        return (KktRefined){INFINITY, 0};
    double excess = residual_excess(kkt, target);
    int step = 0;
    for (int slow = 0; step < target->max_steps && excess > 1.0 && slow < KRYLOV_PATIENCE; step++) {
        if (!krylov_step(kkt, target, step % KRYLOV_DIRECTIONS, s))
            break;
        excess = residual_excess(kkt, target);
        double now = weighted_dot(kkt, target, kkt->residual, kkt->residual);
        slow = now > 0.25 * squares ? slow + 1 : 0;
        squares = slow ? squares : now;
    }
    return (KktRefined){excess, step};
}

KktRefined kkt_solve_refined(Kkt *kkt, const KktTarget *target, const double *rhs, double *s)
{
    vector_copy(kkt->n + kkt->m, s, rhs);
    kkt_solve(kkt, s);
    return kkt_refine(kkt, target, rhs, s);
}
