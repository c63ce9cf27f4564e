/* cqp-generate: writes a member of a family as QPS, to standard output. */
#include "cli/message.h"
#include "cli/options.h"
#include "io/model/mps_write.h"
#include "scripts/generate/families.h"

#include <stdlib.h>
#include <string.h>

#define FAMILY_NAMES                                                                                         \
    "dense|sparse|qpband|qpnband|ncvxqp|coupled|degdiag|degtrid|degtrid2|degtridl|indefinite|random"
static FamilyBuild *const FAMILIES[] = {family_dense,    family_sparse,   family_qpband,     family_qpnband,
                                        family_ncvxqp,   family_coupled,  family_degdiag,    family_degtrid,
                                        family_degtrid2, family_degtridl, family_indefinite, family_random};

#define MEMBER(field) .offset = offsetof(Member, field)

static const Option OPTIONS[] = {
    {"n", "N", "columns (100)", OPTION_INT, MEMBER(n), .min = 2, .max = 1e8},
    {"m", "M", "rows, where the family leaves them open (10)", OPTION_INT, MEMBER(m), .max = 1e8},
    {"seed", "S", "of a random family (0)", OPTION_LONG, MEMBER(seed), .max = 1e15},
    {"ncond", "C", "indefinite: the condition of Q is 10^C (0)", OPTION_REAL, MEMBER(ncond), .max = 100},
    {"negeig", "K", "indefinite, ncvxqp, coupled: negative terms of Q (0)", OPTION_INT, MEMBER(negeig),
     .max = 1e8},
    {0},
};

static Error number_names(char letter, int count, Names **names)
{
    *names = names_new();
    Error error = *names ? ERROR_NONE : ERROR_MEMORY;
    for (int k = 1; !error && k <= count; k++) {
        char name[16];
        error = names_add(*names, name, snprintf(name, sizeof name, "%c%d", letter, k));
    }
    return error;
}

int main(int argc, char **argv)
{
    Member member = {.n = 100, .m = 10};
    OptionGroup groups[] = {{"Options", OPTIONS, &member, false, {0}}, {0}};
    CommandLine line = {.command = "generate",
                        .groups = groups,
                        .synopsis = "Usage: cqp-generate " FAMILY_NAMES " [options]\n",
                        .examples = "  cqp-generate dense --n 1000 --m 100 | cqp - --method lagrangian\n"};
    if (!options_parse(&line, argc, argv) || !options_expect_operands(&line, 1, "one of " FAMILY_NAMES))
        return options_conclude(&line);
    int family = option_word_index(FAMILY_NAMES, line.operands[0]);
    if (family < 0) {
        message_print("the families are " FAMILY_NAMES);
        return EXIT_USAGE;
    }
    Model model = {.sense = 1.0, .name = strdup(line.operands[0]), .objective_name = strdup("COST")};
    Error error =
        model.name && model.objective_name ? FAMILIES[family](&member, &model.problem) : ERROR_MEMORY;
    if (!error)
        error = number_names('R', model.problem.m, &model.rows);
    if (!error)
        error = number_names('X', model.problem.n, &model.columns);
    if (!error)
        error = mps_write(stdout, &model, NULL);
    model_free(&model);
    return error ? message_output_failed("standard output", error) : message_finish_stdout(0);
}
