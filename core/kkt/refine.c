/* Iterative refinement, accelerated by the generalised conjugate residual method. */
#include "core/kkt/backend.h"

/* Refinement ends when this many steps together fail to halve the residual. */
enum {
    MAX_SLOW_STEPS = 2
};

Krylov krylov_new(size_t length, Arena *arena)
{
    Krylov krylov = {.residual = arena_doubles(arena, length)};
    /* One block, whose pages cost nothing until refinement gets that far. */
    size_t count = length * 2 * KRYLOV_DIRECTIONS;
    double *block = arena_reserve(arena, count, sizeof *block);
    for (size_t k = 0; block && k < KRYLOV_DIRECTIONS; k++) {
        krylov.direction[k] = block + 2 * k * length;
        krylov.image[k] = krylov.direction[k] + length;
    }
    return krylov;
}

typedef struct {
    Kkt *kkt;
    const KktTarget *target;
    const double *rhs;
    double *s;
    int k;          /* the direction under way */
    int before;     /* an earlier one, or k */
    double overlap; /* with the one before that; or, in the end, the length of the step */
    double scale;
} Refinement;

/* The sums of a pass, and its maximum. */
enum {
    INNER,        /* the product of two vectors, in which both tolerances have size 1 */
    WITH_RESIDUAL /* the same, of the direction's image and the residual */
};
enum {
    EXCESS
};

static double tolerance_of(const Refinement *job, Index section)
{
    return section_has_rows(&job->kkt->products, section) ? job->target->row_tolerance
                                                          : job->target->column_tolerance;
}

static double weighted_dot(const Refinement *job, Index section, const double *u, const double *v)
{
    Stretch own = section_entries(&job->kkt->products, section);
    double tolerance = tolerance_of(job, section);
    return vector_dot(own.end - own.begin, u + own.begin, v + own.begin) / tolerance / tolerance;
}

static void measure_residual(const Refinement *job, Index section, Tally *tally)
{
    Stretch own = section_entries(&job->kkt->products, section);
    const double *residual = job->kkt->krylov.residual;
    tally->sum[INNER] += weighted_dot(job, section, residual, residual);
    tally_raise(tally, EXCESS,
                vector_norm_inf(own.end - own.begin, residual + own.begin) / tolerance_of(job, section));
}

static void find_residual(void *context, Index section, Tally *tally)
{
    const Refinement *job = context;
    const Kkt *kkt = job->kkt;
    Stretch own = section_entries(&kkt->products, section);
    double *restrict residual = kkt->krylov.residual;
    bool rows = section_has_rows(&kkt->products, section);
    const double *diagonal = rows ? job->target->d + (own.begin - kkt->n) : job->target->p + own.begin;
    kkt_multiply_section(kkt, job->target->p, job->target->d, job->s, section, residual);
    for (Index k = own.begin; k < own.end; k++) {
        double missing = job->rhs[k] - residual[k];
        residual[k] = diagonal[k - own.begin] == KKT_DROPPED ? 0.0 : missing;
    }
    measure_residual(job, section, tally);
}

/* Takes the overlap with direction before - 1 out, and finds that with the next. */
static void orthogonalize(void *context, Index section, Tally *tally)
{
    const Refinement *job = context;
    const Krylov *krylov = &job->kkt->krylov;
    Stretch own = section_entries(&job->kkt->products, section);
    double *image = krylov->image[job->k];
    if (job->before > 0) {
        vector_add_scaled(own.end - own.begin, image + own.begin, -job->overlap,
                          krylov->image[job->before - 1] + own.begin);
        vector_add_scaled(own.end - own.begin, krylov->direction[job->k] + own.begin, -job->overlap,
                          krylov->direction[job->before - 1] + own.begin);
    }
    tally->sum[INNER] += weighted_dot(job, section, image, krylov->image[job->before]);
    if (job->before == job->k)
        tally->sum[WITH_RESIDUAL] += weighted_dot(job, section, image, krylov->residual);
}

static void advance(void *context, Index section, Tally *tally)
{
    const Refinement *job = context;
    const Krylov *krylov = &job->kkt->krylov;
    Stretch own = section_entries(&job->kkt->products, section);
    Index count = own.end - own.begin;
    double *direction = krylov->direction[job->k] + own.begin, *image = krylov->image[job->k] + own.begin;
    vector_scale(count, image, job->scale);
    vector_scale(count, direction, job->scale);
    vector_add_scaled(count, job->s + own.begin, job->overlap, direction);
    vector_add_scaled(count, krylov->residual + own.begin, -job->overlap, image);
    measure_residual(job, section, tally);
}

/* One step of the generalised conjugate residual method, preconditioned by the factorization: a step of
 * iterative refinement, made orthogonal to the k before it, and of the best length. */
static bool krylov_step(Refinement *job, Tally *residual)
{
    Kkt *kkt = job->kkt;
    double *direction = kkt->krylov.direction[job->k];
    vector_copy(kkt->n + kkt->m, direction, kkt->krylov.residual);
    kkt_solve(kkt, direction);
    kkt_multiply(kkt, job->target->p, job->target->d, direction, kkt->krylov.image[job->k]);
    Tally tally = {0};
    for (job->before = 0; job->before <= job->k; job->before++) {
        tally = products_pass(&kkt->products, orthogonalize, job);
        job->overlap = tally.sum[INNER];
    }
    double norm = sqrt(tally.sum[INNER]);
    if (!(norm > 0.0 && norm < INFINITY))
        return false;
    job->scale = 1.0 / norm;
    job->overlap = tally.sum[WITH_RESIDUAL] / norm;
    *residual = products_pass(&kkt->products, advance, job);
    return true;
}

KktRefined kkt_refine(Kkt *kkt, const KktTarget *target, const double *rhs, double *s)
{
    Refinement job = {.kkt = kkt, .target = target, .rhs = rhs, .s = s};
    lines_product(&kkt->products.q, s, kkt->krylov.residual);
    Tally residual = products_pass(&kkt->products, find_residual, &job);
    kkt->work += kkt->size.refine_cost;
    double squares = residual.sum[INNER];
    if (!(squares < INFINITY))
        return (KktRefined){INFINITY, 0};
    int step = 0;
    for (int slow = 0; step < target->max_steps && residual.most[EXCESS] > 1.0 && slow < MAX_SLOW_STEPS;
         step++) {
        job.k = step % KRYLOV_DIRECTIONS;
        if (!krylov_step(&job, &residual))
            break;
        double now = residual.sum[INNER];
        slow = now > 0.25 * squares ? slow + 1 : 0;
        squares = slow ? squares : now;
    }
    return (KktRefined){residual.most[EXCESS], step};
}

KktRefined kkt_solve_refined(Kkt *kkt, const KktTarget *target, const double *rhs, double *s)
{
    vector_copy(kkt->n + kkt->m, s, rhs);
    kkt_solve(kkt, s);
    return kkt_refine(kkt, target, rhs, s);
}
