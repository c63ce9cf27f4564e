#include "api/options.h"

#include "core/driver/methods.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

static bool parse_method(Complaint *complaint, const char *text, void *field)
{
    char names[COMPLAINT_SIZE] = "";
    const Method *method = method_named(text);
    if (method) {
        *(const char **)field = method->name;
        return true;
    }
    for (int k = 0; method_at(k); k++)
        snprintf(names + strlen(names), sizeof names - strlen(names), "%s%s", k > 0 ? ", " : "",
                 method_at(k)->name);
    return complain(complaint, "unknown method '%.40s'; the methods are %s", text, names);
}

static bool parse_variant(Complaint *complaint, const char *text, void *field)
{
    (void)complaint;
    return settings_use_variant(field, text);
}

static bool set_sense(Complaint *complaint, int *field, int sense)
{
    if (*field == -sense)
        return complain(complaint, "--maximize and --minimize contradict each other");
    *field = sense;
    return true;
}

static bool parse_maximize(Complaint *complaint, const char *text, void *field)
{
    (void)text;
    return set_sense(complaint, field, -1);
}

static bool parse_minimize(Complaint *complaint, const char *text, void *field)
{
    (void)text;
    return set_sense(complaint, field, 1);
}

#define READING(field) .offset = offsetof(ReadOptions, field)
#define SETTING(field) .offset = offsetof(SolverOptions, settings.field)

const Option READING_OPTIONS[] = {
    {"format", "auto|free|fixed", "how the fields of the file are laid out", OPTION_CHOICE, READING(format)},
    {"maximize", NULL, "maximise, whatever the file says", OPTION_CUSTOM, READING(sense),
     .parse = parse_maximize},
    {"minimize", NULL, "minimise, whatever the file says", OPTION_CUSTOM, READING(sense),
     .parse = parse_minimize},
    {"relax-integrality", NULL, "take the continuous relaxation", OPTION_FLAG, READING(relax_integrality)},
    {0},
};

const Option SOLVING_OPTIONS[] = {
    {"method", "NAME", "auto, or one that 'cqp methods' lists", OPTION_CUSTOM, SETTING(method),
     .parse = parse_method},
    {"tol", "E", "relative tolerance (1e-8)", OPTION_POSITIVE, SETTING(tol)},
    {"abs-tol", "E", "absolute tolerance (none)", OPTION_POSITIVE, SETTING(abs_tol)},
    {"max-iter", "N", "limit on iterations", OPTION_LONG, SETTING(max_iterations), .max = 1e15},
    {"time-limit", "SECONDS", "limit on wall time, reading included", OPTION_REAL,
     .offset = offsetof(SolverOptions, time_limit), .max = INFINITY},
    {"memory-limit", "SIZE", "as 500M or 2G; auto takes a method that fits", OPTION_SIZE,
     .offset = offsetof(SolverOptions, memory_limit)},
    {"threads", "N", "threads (the cores available)", OPTION_INT, .offset = offsetof(SolverOptions, threads),
     .min = 1, .max = 1024},
    {"gap", "E", "integer models: stop at this relative gap (1e-6)", OPTION_REAL, SETTING(gap),
     .max = INFINITY},
    {"node-limit", "N", "integer models: limit on nodes", OPTION_LONG, SETTING(node_limit), .max = 1e15},
    {"crossover", NULL, "finish at a vertex; a QP, exactly complementary", OPTION_FLAG, SETTING(crossover)},
    {"no-crossover", NULL, "skip that, even where it is cheap", OPTION_FLAG, SETTING(no_crossover)},
    {"ranges", NULL, "find the ranges of an LP's costs and sides", OPTION_FLAG, SETTING(ranges)},
    {"nonconvex", NULL, "accept a local solution if not convex", OPTION_FLAG, SETTING(nonconvex)},
    {0},
};

const Option METHOD_OPTIONS[] = {
    {"presolve", "on|off", "simplify the model first (on)", OPTION_SWITCH, SETTING(presolve)},
    {"scaling", "on|off", "equilibrate rows and columns (on)", OPTION_SWITCH, SETTING(scaling)},
    {"kkt", "auto|augmented|normal|unreduced", "the form of the linear system (auto)", OPTION_CHOICE,
     SETTING(kkt)},
    {"starts", "N", "with --nonconvex: keep the best of N starts (1)", OPTION_INT, SETTING(starts), .min = 1,
     .max = INT_MAX},
    {"seed", "S", "of the starts after the first (0)", OPTION_LONG, SETTING(seed), .max = 1e15},
    {"correctors", "N", "pc: Gondzio correctors (by cost)", OPTION_INT, SETTING(correctors), .max = 100,
     .methods = "pc"},
    {"step-rule", "mehrotra|merit", "pc: the lengths of the steps (mehrotra)", OPTION_CHOICE,
     SETTING(step_rule), .methods = "pc"},
    {"regularization", "decreasing|fixed|published", "pc, long-step: rho and delta (decreasing)",
     OPTION_CHOICE, SETTING(regularization), .methods = "pc|long-step"},
    {"equal-steps", NULL, "long-step: one length for primal and dual", OPTION_FLAG, SETTING(equal_steps),
     .methods = "long-step"},
    {"variant", "T1|T2|P2|P4", "arc: a variant from the paper (P4)", OPTION_CUSTOM,
     .offset = offsetof(SolverOptions, settings), .parse = parse_variant, .methods = "arc"},
    {"trajectory", "linear|quadratic|mixed|pssz-linear|pssz-quadratic|pssz-switch|pssz-quartic",
     "arc: the residual trajectory (quadratic)", OPTION_CHOICE, SETTING(trajectory), .methods = "arc"},
    {"order", "L", "arc: the order of the series (4)", OPTION_INT, SETTING(order), .min = 1,
     .max = MAX_ARC_ORDER, .methods = "arc"},
    {"search", "every|top", "arc: which orders to search (every)", OPTION_SWITCH, SETTING(search_every_order),
     .methods = "arc"},
    {"gamma-upper", "G", "arc: keep each product below G mu (no limit)", OPTION_REAL, SETTING(gamma_upper),
     .min = 2, .max = INFINITY, .methods = "arc"},
    {"extra-steps", "N", "arc: Puiseux steps past the stopping test (6)", OPTION_INT, SETTING(extra_steps),
     .max = 1000, .methods = "arc"},
    {"initial-point", "mehrotra|far|affine", "pc, arc: the starting point (mehrotra)", OPTION_CHOICE,
     SETTING(start_rule), .methods = "pc|arc"},
    {"preconditioner", "auto|full|band|diagonal|identity",
     "working-set, trust-region: what is factored (auto)", OPTION_CHOICE, SETTING(preconditioner),
     .methods = "working-set|trust-region"},
    {"subproblem", "gltr|steihaug-toint", "trust-region: the step (gltr)", OPTION_CHOICE, SETTING(subproblem),
     .methods = "trust-region"},
    {"eigensolve", "on-demand|always", "newton-affine, newton-barrier: Step 1 (on-demand)", OPTION_SWITCH,
     SETTING(eigensolve_on_demand), .methods = "newton-affine|newton-barrier"},
    {0},
};

SolverOptions solver_options_default(void)
{
    SolverOptions options = {.settings = settings_default(), .time_limit = INFINITY};
    options.threads = SETTING_AUTOMATIC;
    return options;
}

/* `auto` takes the options of `pc`, and with --nonconvex those of `trust-region`. */
static bool method_is_among(const Settings *settings, const char *methods)
{
    if (strcmp(settings->method, "auto") != 0)
        return option_word_index(methods, settings->method) >= 0;
    return option_word_index(methods, "pc") >= 0 ||
           (settings->nonconvex && option_word_index(methods, "trust-region") >= 0);
}

bool solver_options_check(const SolverOptions *options, OptionIsGiven *is_given, const void *context,
                          Complaint *complaint)
{
    const char *method = options->settings.method, *dashes = complaint_dashes(complaint);
    for (const Option *option = METHOD_OPTIONS; option->name; option++)
        if (option->methods && is_given(context, option->name) &&
            !method_is_among(&options->settings, option->methods))
            return complain(complaint, "%s%s goes with %smethod %s, not %s", dashes, option->name, dashes,
                            option->methods, method);
    if (options->settings.kkt == KKT_UNREDUCED && !method_is_among(&options->settings, "pc|long-step|arc"))
        return complain(complaint, "%skkt unreduced goes with %smethod pc|long-step|arc, not %s", dashes,
                        dashes, method);
    if (is_given(context, "variant") && (is_given(context, "trajectory") || is_given(context, "order")))
        return complain(complaint, "%svariant sets %strajectory and %sorder; give it or them", dashes, dashes,
                        dashes);
    if (options->settings.no_crossover && settings_need_vertex(&options->settings))
        return complain(complaint, "%sno-crossover contradicts %s%s, which needs a vertex", dashes, dashes,
                        options->settings.crossover ? "crossover"
                        : options->settings.ranges  ? "ranges"
                                                    : "write-basis");
    if (options->settings.starts > 1 && !options->settings.nonconvex)
        return complain(complaint, "%sstarts goes with %snonconvex", dashes, dashes);
    return true;
}

/* A copy of the option with that name, whose offset is within a SolverOptions; {0} if there is none. */
static Option find_option(const char *name)
{
    const Option *tables[] = {READING_OPTIONS, SOLVING_OPTIONS, METHOD_OPTIONS, NULL};
    for (size_t k = 0; tables[k]; k++)
        for (const Option *option = tables[k]; option->name; option++)
            if (strcmp(option->name, name) == 0) {
                Option found = *option;
                found.offset += tables[k] == READING_OPTIONS ? offsetof(SolverOptions, reading) : 0;
                return found;
            }
    return (Option){0};
}

bool solver_option_differs(const void *context, const char *name)
{
    SolverOptions defaults = solver_options_default();
    Option option = find_option(name);
    return option.name && option_number(&option, context) != option_number(&option, &defaults);
}

static size_t field_size(const Option *option)
{
    switch (option->kind) {
    case OPTION_FLAG:
    case OPTION_SWITCH:
        return sizeof(bool);
    case OPTION_LONG:
    case OPTION_SIZE:
        return sizeof(long);
    case OPTION_REAL:
    case OPTION_POSITIVE:
        return sizeof(double);
    default:
        return sizeof(int);
    }
}

static void restore_default(SolverOptions *options, const Option *option)
{
    SolverOptions defaults = solver_options_default();
    if (option->parse == parse_method) {
        options->settings.method = defaults.settings.method;
    } else if (option->parse == parse_variant) {
        options->settings.trajectory = defaults.settings.trajectory;
        options->settings.order = defaults.settings.order;
    } else {
        memcpy((char *)options + option->offset, (char *)&defaults + option->offset, field_size(option));
    }
}

bool solver_options_set(SolverOptions *options, const char *name, const char *text, Complaint *complaint)
{
    Option option = find_option(name);
    if (!option.name)
        return complain(complaint, "unknown option '%.60s'", name);
    if (option.value && text)
        return option_store(&option, text, options, complaint);
    int truth = text ? option_truth(text) : 0;
    if (truth < 0)
        return complain(complaint, "%s needs on or off, not '%.60s'", name, text);
    restore_default(options, &option);
    if (strcmp(name, "crossover") == 0)
        options->settings.no_crossover = text && !truth;
    return !truth || option_store(&option, "", options, complaint);
}
