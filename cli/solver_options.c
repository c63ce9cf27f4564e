#include "cli/solver_options.h"

#include "core/driver/solve.h"
#include "io/stream/number.h"

#include <limits.h>
#include <math.h>
#include <string.h>

static bool parse_method(CommandLine *line, const char *text, void *field)
{
    char names[USAGE_ERROR_SIZE] = "";
    const Method *method = method_named(text);
    if (method) {
        *(const char **)field = method->name;
        return true;
    }
    for (int k = 0; method_at(k); k++)
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s", k > 0 ? ", " : "",
                 method_at(k)->name);
    return options_refuse(line, "unknown method '%.40s'; the methods are %s", text, names);
}

static bool parse_variant(CommandLine *line, const char *text, void *field)
{
    (void)line;
    return settings_use_variant(field, text);
}

static bool set_sense(CommandLine *line, int *field, int sense)
{
    if (*field == -sense)
        return options_refuse(line, "--maximize and --minimize contradict each other");
    *field = sense;
    return true;
}

static bool parse_maximize(CommandLine *line, const char *text, void *field)
{
    (void)text;
    return set_sense(line, field, -1);
}

static bool parse_minimize(CommandLine *line, const char *text, void *field)
{
    (void)text;
    return set_sense(line, field, 1);
}

#define READING(field) .offset = offsetof(MpsOptions, field)
#define SETTING(field) .offset = offsetof(SolverOptions, settings.field)

static const Option READING_OPTIONS[] = {
    {"format", "auto|free|fixed", "how the fields of the file are laid out", OPTION_CHOICE, READING(format)},
    {"maximize", NULL, "maximise, whatever the file says", OPTION_CUSTOM, READING(sense),
     .parse = parse_maximize},
    {"minimize", NULL, "minimise, whatever the file says", OPTION_CUSTOM, READING(sense),
     .parse = parse_minimize},
    {"relax-integrality", NULL, "take the continuous relaxation", OPTION_FLAG, READING(relax_integrality)},
    {0},
};

static const Option SOLVING_OPTIONS[] = {
    {"method", "NAME", "auto, or one that 'cqp methods' lists", OPTION_CUSTOM, SETTING(method),
     .parse = parse_method},
    {"tol", "E", "relative tolerance (1e-8)", OPTION_POSITIVE, SETTING(tol)},
    {"abs-tol", "E", "absolute tolerance (none)", OPTION_POSITIVE, SETTING(abs_tol)},
    {"max-iter", "N", "limit on iterations", OPTION_LONG, SETTING(max_iterations), .max = 1e15},
    {"time-limit", "SECONDS", "limit on wall time, reading included", OPTION_REAL,
     .offset = offsetof(SolverOptions, time_limit), .max = INFINITY},
    {"threads", "N", "threads (the cores available)", OPTION_INT, .offset = offsetof(SolverOptions, threads),
     .min = 1, .max = 1024},
    {"crossover", NULL, "finish at an exactly complementary solution", OPTION_FLAG, SETTING(crossover)},
    {"nonconvex", NULL, "accept a local solution if not convex", OPTION_FLAG, SETTING(nonconvex)},
    {0},
};

static const Option METHOD_OPTIONS[] = {
    {"presolve", "on|off", "simplify the model first (on)", OPTION_SWITCH, SETTING(presolve)},
    {"scaling", "on|off", "equilibrate rows and columns (on)", OPTION_SWITCH, SETTING(scaling)},
    {"kkt", "auto|augmented|normal", "the form of the linear system (auto)", OPTION_CHOICE, SETTING(kkt)},
    {"starts", "N", "with --nonconvex: keep the best of N starts (1)", OPTION_INT, SETTING(starts), .min = 1,
     .max = INT_MAX},
    {"seed", "S", "of the starts after the first (0)", OPTION_LONG, SETTING(seed), .max = 1e15},
    {"correctors", "N", "pc: Gondzio correctors (by cost)", OPTION_INT, SETTING(correctors), .max = 100,
     .methods = "pc"},
    {"regularization", "decreasing|fixed", "pc, long-step: rho and delta (decreasing)", OPTION_CHOICE,
     SETTING(regularization), .methods = "pc|long-step"},
    {"equal-steps", NULL, "long-step: one length for primal and dual", OPTION_FLAG, SETTING(equal_steps),
     .methods = "long-step"},
    {"variant", "T1|T2|P2|P4", "arc: a variant from the paper (P4)", OPTION_CUSTOM,
     .offset = offsetof(SolverOptions, settings), .parse = parse_variant, .methods = "arc"},
    {"trajectory", "linear|quadratic|mixed|pssz-linear|pssz-quadratic|pssz-switch",
     "arc: the residual trajectory (quadratic)", OPTION_CHOICE, SETTING(trajectory), .methods = "arc"},
    {"order", "L", "arc: the order of the series (4)", OPTION_INT, SETTING(order), .min = 1,
     .max = MAX_ARC_ORDER, .methods = "arc"},
    {"search", "every|top", "arc: which orders to search (every)", OPTION_SWITCH, SETTING(search_every_order),
     .methods = "arc"},
    {"initial-point", "mehrotra|far", "arc: the starting point (mehrotra)", OPTION_CHOICE,
     SETTING(start_rule), .methods = "arc"},
    {0},
};

SolverOptions solver_options_default(void)
{
    SolverOptions options = {.settings = settings_default(), .time_limit = INFINITY};
    options.threads = SETTING_AUTOMATIC;
    return options;
}

OptionGroup reading_options(MpsOptions *reading, bool in_full)
{
    return (OptionGroup){"Reading", READING_OPTIONS, reading, !in_full, 0};
}

OptionGroup solving_options(SolverOptions *options, bool in_full)
{
    return (OptionGroup){"Solving", SOLVING_OPTIONS, options, !in_full, 0};
}

OptionGroup method_options(SolverOptions *options, bool in_full)
{
    return (OptionGroup){in_full ? "Tuning" : "Tuning (see 'cqp methods')", METHOD_OPTIONS, options, !in_full,
                         0};
}

bool solver_options_check(const SolverOptions *options, CommandLine *line)
{
    const char *method = options->settings.method;
    for (const Option *option = METHOD_OPTIONS; option->name; option++)
        if (option->methods && options_given(line, option->name) &&
            options_word_index(option->methods, method) < 0 &&
            !(strcmp(method, "auto") == 0 && options_word_index(option->methods, "pc") >= 0))
            return options_refuse(line, "--%s goes with --method %s, not %s", option->name, option->methods,
                                  method);
    if (options_given(line, "variant") && (options_given(line, "trajectory") || options_given(line, "order")))
        return options_refuse(line, "--variant sets --trajectory and --order; give it or them");
    if (options->settings.starts > 1 && !options->settings.nonconvex)
        return options_refuse(line, "--starts goes with --nonconvex");
    return true;
}

static double number_in(const Option *option, const void *values)
{
    const void *field = (const char *)values + option->offset;
    switch (option->kind) {
    case OPTION_FLAG:
        return *(const bool *)field;
    case OPTION_SWITCH:
        return !*(const bool *)field;
    case OPTION_INT:
    case OPTION_CHOICE:
        return *(const int *)field;
    case OPTION_LONG:
        return (double)*(const long *)field;
    case OPTION_REAL:
    case OPTION_POSITIVE:
        return *(const double *)field;
    default:
        return 0.0;
    }
}

static void write_group(FILE *stream, const Option *option, const void *values, const void *defaults)
{
    for (; option->name; option++) {
        double value = number_in(option, values);
        if (value == number_in(option, defaults))
            continue;
        char number[NUMBER_SIZE];
        const char *text = option->value;
        if (option->kind == OPTION_SWITCH || option->kind == OPTION_CHOICE) {
            for (int k = 0; k < (int)value; k++)
                text = strchr(text, '|') + 1;
        } else if (text) {
            number_format(value, number);
            text = number;
        }
        fprintf(stream, " --%s%s%.*s", option->name, text ? " " : "", text ? (int)strcspn(text, "|") : 0,
                text ? text : "");
    }
}

void solver_options_write(FILE *stream, const SolverOptions *options)
{
    SolverOptions defaults = solver_options_default();
    if (strcmp(options->settings.method, defaults.settings.method) != 0)
        fprintf(stream, " --method %s", options->settings.method);
    if (options->reading.sense)
        fputs(options->reading.sense > 0 ? " --minimize" : " --maximize", stream);
    write_group(stream, READING_OPTIONS, &options->reading, &defaults.reading);
    write_group(stream, SOLVING_OPTIONS, options, &defaults);
    write_group(stream, METHOD_OPTIONS, options, &defaults);
}
