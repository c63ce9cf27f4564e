#include "tests/support/verifying.h"

#include <check.h>

Verifier verifier_of(const Problem *problem, Arena *arena)
{
    Verifier verifier;
    ck_assert(verifier_init(&verifier, problem, (Tolerances){.relative = 1e-8}, arena));
    return verifier;
}

Point point_of(const Problem *problem, double *all)
{
    return (Point){problem->m, problem->n, all, all + problem->n, all + problem->n + problem->m};
}

bool verdict_fails(const Verdict *verdict, TestKind kind)
{
    for (int k = 0; k < verdict->test_count; k++)
        if (verdict->tests[k].kind == kind)
            return verdict->accuracy == ACCURACY_NONE &&
                   verdict->tests[k].value > verdict->tests[k].reduced_limit;
    return false;
}
