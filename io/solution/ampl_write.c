#include "io/solution/ampl_write.h"

#include "io/model/nl/child.h"
#include "io/stream/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Last: see there. */
#include "io/model/nl/asl.h"

/* AMPL's solve_result_num. Its 100 to 199, "solved?", would pass for optimal in Pyomo. */
static const int RESULT_NUMBER[STATUS_COUNT] = {
    [STATUS_OPTIMAL] = 0,       [STATUS_LOCAL_OPTIMAL] = 1,     [STATUS_INFEASIBLE] = 200,
    [STATUS_UNBOUNDED] = 300,   [STATUS_ITERATION_LIMIT] = 400, [STATUS_TIME_LIMIT] = 401,
    [STATUS_INTERRUPTED] = 402, [STATUS_ERROR] = 500,           [STATUS_INPUT_ERROR] = 500,
    [STATUS_UNSUPPORTED] = 510, [STATUS_INACCURATE] = 520,
};

typedef struct {
    const Model *model;
    const Point *point;
    const Outcome *outcome;
} Answer;

static double *with_sense(ASL *asl, int count, const double *values, double sense)
{
    double *copy = M1alloc((count + 1UL) * sizeof *copy);
    for (int k = 0; k < count; k++)
        copy[k] = sense * values[k] + 0.0;
    return copy;
}

/* AMPL works out its own .rc, and names itself in the environment of a solver. */
static bool wants_reduced_costs(void)
{
    const char *caller = getenv("version");
    return !caller || !strstr(caller, "AMPL");
}

static void write_answer(ASL *asl, FILE *nl, FILE *out, const void *context)
{
    (void)nl;
    const Answer *answer = context;
    const Outcome *outcome = answer->outcome;
    const Point *point = answer->point;
    bool has_x = point->x && outcome->status != STATUS_INFEASIBLE,
         has_y = has_x && outcome->status != STATUS_UNBOUNDED;
    if (has_x && (point->n != n_var || point->m != n_con))
        nl_refuse("it has changed since it was read");
    char objective[NUMBER_SIZE] = "", message[OUTCOME_MESSAGE_SIZE + 256], target[32];
    if (!isnan(outcome->objective))
        number_format(outcome->objective, objective);
    snprintf(message, sizeof message, "cqp %s: %s%s%s%s%s", CQP_VERSION, status_name(outcome->status),
             objective[0] ? "; objective " : "", objective, outcome->message[0] ? "; " : "",
             outcome->message);
    SufDecl reduced_costs = {"rc", NULL, ASL_Sufkind_var | ASL_Sufkind_real | ASL_Sufkind_outonly, 0};
    suf_declare(&reduced_costs, 1);
    if (has_y && wants_reduced_costs())
        suf_rput("rc", ASL_Sufkind_var, with_sense(asl, n_var, point->z, answer->model->sense));
    amplflag = 1;
    asl->i.flags |= 1; /* or it leaves out the result */
    solve_result_num = RESULT_NUMBER[outcome->status];
    snprintf(target, sizeof target, "/proc/self/fd/%d", fileno(out));
    if (write_solf_ASL(asl, message, has_x ? point->x : NULL,
                       has_y ? with_sense(asl, n_con, point->y, answer->model->sense) : NULL, NULL,
                       target) != 0)
        nl_refuse("%s", "");
}

Error ampl_write(FILE *stream, const char *path, const Model *model, const Solution *solution,
                 const Outcome *outcome, const Diagnostics *diagnostics)
{
    Source *source;
    Remarks remarks = {0};
    NlReply reply = {0};
    Error error = source_open(path, diagnostics, NULL, &source);
    if (!error)
        error =
            nl_run(source, write_answer, &(Answer){model, &solution->point, outcome}, NULL, &remarks, &reply);
    if (!error)
        fwrite(reply.bytes, 1, reply.size, stream);
    remarks_report(&remarks, diagnostics);
    remarks_free(&remarks);
    free(reply.bytes);
    source_close(source);
    return error;
}
