/* cqp-witness MODEL SOLUTION [SECONDS]: searches with a known optimum in hand, and names the first step of
 * presolve, cut or pruning that loses the last one. Exits with 1 if there is such a step. */
#include "cli/inspect.h"
#include "cli/message.h"
#include "core/driver/integer.h"
#include "io/solution/solution_read.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int search_with(const char *path, const Model *model, const double *x, double seconds)
{
    Settings settings = settings_default();
    Deadline deadline = {.end = deadline_clock() + seconds};
    Witness witness = {x, problem_objective(&model->problem, x), NULL, false};
    Solution solution;
    solve_discrete(&(SolveRequest){&model->problem, &settings, .resources.deadline = &deadline},
                   &model->discrete, &witness, &solution);
    printf("%-28s %-11s %9ld nodes  %s%s\n", basename(path), status_name(solution.status), solution.nodes,
           witness.fault     ? "LOST by "
           : witness.is_lost ? "unchecked after presolve chose another optimum"
                             : "kept",
           witness.fault ? witness.fault : "");
    solution_free(&solution);
    return witness.fault != NULL;
}

int main(int argc, char **argv)
{
    if (argc < 3 || argc > 4) {
        fputs("usage: cqp-witness MODEL SOLUTION [SECONDS]\n", stderr);
        return 2;
    }
    Model model;
    SolutionFile file = {0};
    Diagnostics diagnostics = message_diagnostics(argv[2]);
    int code = inspect_read(argv[1], (ReadOptions){0}, false, &model);
    if (code == 0 && (solution_read(argv[2], &model, &diagnostics, NULL, &file) ||
                      !vector_is_finite(model.problem.n, file.point.x))) {
        fprintf(stderr, "%s holds no whole solution\n", argv[2]);
        code = 2;
    }
    if (code == 0)
        code = search_with(argv[1], &model, file.point.x, argc > 3 ? strtod(argv[3], NULL) : INFINITY);
    solution_file_free(&file);
    model_free(&model);
    return code;
}
