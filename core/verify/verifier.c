#include "core/verify/verifier.h"

bool verifier_init(Verifier *verifier, const Problem *problem, Tolerances tolerances, Arena *arena)
{
    *verifier = (Verifier){.problem = problem,
                           .tolerances = tolerances,
                           .rows = arena_unset(arena, problem->m, sizeof(Dot)),
                           .y = arena_unset(arena, problem->m, sizeof(double)),
                           .per_row = arena_unset(arena, 2 * (size_t)problem->m, sizeof(double)),
                           .per_column = arena_unset(arena, 2 * (size_t)problem->n, sizeof(double))};
    return floors_init(&verifier->floors, problem, arena);
}

void verdict_add(Verdict *verdict, Test test)
{
    Accuracy accuracy = test.value <= test.limit           ? ACCURACY_FULL
                        : test.value <= test.reduced_limit ? ACCURACY_REDUCED
                                                           : ACCURACY_NONE;
    if (verdict->test_count == 0 || accuracy < verdict->accuracy)
        verdict->accuracy = accuracy;
    verdict->tests[verdict->test_count++] = test;
    verdict->excess = larger(test.value / test.limit, verdict->excess);
}
