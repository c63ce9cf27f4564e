#include "core/driver/cache.h"

Error cache_prepare(Cache *cache, const Problem *problem, Preparation how, Resources resources,
                    const Observer *observer, Prepared **prepared)
{
    if (how.presolve && !cache->reductions_vary) {
        bool analysed = cache->presolved.is_allocated && cache->presolved.how.kkt == how.kkt;
        *prepared = &cache->presolved;
        Error error = prepared_build(*prepared, problem, how, resources, observer);
        if (error || !analysed || cache->presolved.is_allocated)
            return error;
        observer_note(observer, NOTE_INFO, "What presolve removes has changed; going on without it");
        prepared_free(&cache->presolved);
        cache->reductions_vary = true;
    }
    how.presolve = false;
    *prepared = &cache->whole;
    return prepared_build(*prepared, problem, how, resources, observer);
}

void cache_forget_a(Cache *cache)
{
    scaling_free(&cache->equilibration);
    cache->warm.has_matrices = false;
}

void cache_forget_q(Cache *cache)
{
    cache_forget_a(cache);
    cache->knows_convexity = false;
}

void warm_free(Warm *warm)
{
    kkt_free(warm->carried.kkt);
    prepared_free(&warm->prepared);
    *warm = (Warm){0};
}

void cache_free(Cache *cache)
{
    warm_free(&cache->warm);
    scaling_free(&cache->equilibration);
    prepared_free(&cache->presolved);
    prepared_free(&cache->whole);
    arena_store_free(&cache->workspaces);
    *cache = (Cache){0};
}
