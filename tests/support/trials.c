#include "tests/support/trials.h"

#include "tests/support/solving.h"

#include <check.h>
#include <string.h>

static Settings settings_of(const Trial *trial)
{
    Settings settings = settings_for(trial->method);
    settings.nonconvex = true;
    settings.presolve = trial->options != NO_PRESOLVE;
    settings.abs_tol = trial->options == ABSOLUTE ? 1e-11 : 0.0;
    settings.crossover = trial->options == CROSSOVER;
    settings.no_crossover = !settings.crossover;
    return settings;
}

void trial_run(const Trial *trial)
{
    Settings settings = settings_of(trial);
    long iterations = 0;
    bool noted = !trial->note;
    for (int seed = trial->first_seed; seed < trial->first_seed + trial->seeds; seed++) {
        Problem problem;
        Point start;
        Notes notes;
        double objective = family_draw(&trial->family, seed, &problem);
        ck_assert(!point_init(&start, problem.m, problem.n));
        for (int j = 0; j < problem.n; j++)
            start.x[j] = clamp(0.0, problem.col_lo[j], problem.col_up[j]);
        Solution solution =
            solve_noted(&problem, &settings, trial->options == STARTED ? &start : NULL, &notes);
        ck_assert_msg(solution_is_right(&problem, &settings, &solution, trial->family.status, objective) &&
                          (solution.side || !settings.crossover),
                      "%s: seed %d ends %s at %.10g", trial->name, seed, status_name(solution.status),
                      solution.measures.objective);
        iterations += solution.iterations;
        noted = noted || notes_hold(&notes, trial->note) || strstr(solution.message, trial->note);
        solution_free(&solution);
        point_free(&start);
        problem_free(&problem);
    }
    ck_assert_msg(iterations <= trial->max_iterations, "%s: %ld iterations", trial->name, iterations);
    ck_assert_msg(noted, "%s: no log says '%s'", trial->name, trial->note);
}
