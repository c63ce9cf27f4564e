/* Matches the rows of a reference to the models of a batch, and judges each outcome. */
#include "io/table/expectations.h"

#include "io/file_kind.h"
#include "io/stream/names.h"
#include "io/stream/text.h"

#include <math.h>
#include <string.h>

/* Values of row_of for a model without a row. */
enum {
    UNLISTED = -1,
    IN_DOUBT = -2, /* its name has rows that no model has taken, and none is clearly its own */
};

/* The names of the models, and of their files; each with the name of a model that it stands for. */
typedef struct {
    Names *words;
    const char **name;
} Spellings;

static Error add_spelling(Spellings *spellings, const char *word, const char *name)
{
    spellings->name[names_count(spellings->words)] =
        name; /* the next word overwrites it if this one is known */
    return names_include(&spellings->words, word, strlen(word));
}

/* The model's name for a row's label, which may be a file's name. Only a known extension is cut: "pilot.ja"
 * is not "pilot". */
static const char *model_name(Arena *arena, const Spellings *spellings, const char *word)
{
    int k = names_find(spellings->words, word, strlen(word));
    if (k >= 0)
        return spellings->name[k];
    size_t length = file_stem_length(word);
    char *stem = arena_array(arena, length + 1, 1);
    return stem ? memcpy(stem, word, length) : word;
}

static Error list_rows(Expectations *reference, const Identity *models, int count, Identity *listed)
{
    Spellings spellings = {NULL, arena_array(&reference->arena, 2UL * count, sizeof *spellings.name)};
    Error error = spellings.name ? ERROR_NONE : ERROR_MEMORY;
    for (int k = 0; !error && k < count; k++)
        error = add_spelling(&spellings, models[k].name, models[k].name);
    for (int k = 0; !error && k < count; k++)
        error = add_spelling(&spellings, identity_leaf(models[k].file), models[k].name);
    for (size_t k = 0; !error && k < reference->count; k++) {
        listed[k] = reference->rows[k].model;
        listed[k].name = model_name(&reference->arena, &spellings, listed[k].name);
    }
    names_free(spellings.words);
    return reference->arena.failed ? ERROR_MEMORY : error;
}

/* A model takes its partner, unless that is named with another folder. A model without a partner takes a row
 * that fits it and has no real path. */
static int choose_row(Expectations *reference, Match match)
{
    bool paired = match.partner != IDENTITY_NONE, fits = match.fit != IDENTITY_NONE;
    int row = paired ? match.partner : match.fit;
    if (paired ? !fits && reference->rows[row].folder_binds : !fits || reference->rows[row].model.path[0])
        return paired || match.name_is_spare ? IN_DOUBT : UNLISTED;
    reference->rows[row].given = true;
    return row;
}

static bool is_utf8(const char *text)
{
    uint32_t code;
    for (int length; *text && (length = text_decode(text, &code)) > 0;)
        text += length;
    return !*text;
}

/* A name in a Windows code page matches no file whose name is UTF-8, which would leave that unchecked. */
static Error check_encoding(const Expectations *reference, const Diagnostics *diagnostics)
{
    for (const Expectation *row = reference->rows; row < reference->rows + reference->count; row++)
        if (!row->given && !is_utf8(row->model.name))
            return diagnostics_refuse(diagnostics, row->line,
                                      "'%.200s' matches no model, and is not UTF-8: save the file as UTF-8",
                                      row->model.file);
    return ERROR_NONE;
}

Error expectations_assign(Expectations *reference, const Identity *models, int count,
                          const Diagnostics *diagnostics)
{
    Arena *arena = &reference->arena;
    Identity *listed = arena_array(arena, reference->count, sizeof *listed);
    Match *matches = arena_array(arena, count, sizeof *matches);
    reference->row_of = arena_ints(arena, count);
    Error error = arena->failed ? ERROR_MEMORY : list_rows(reference, models, count, listed);
    if (!error)
        error = identity_match(listed, (int)reference->count, models, count, matches);
    bool some_unlisted = false;
    for (int k = 0; !error && k < count; k++) {
        reference->row_of[k] = choose_row(reference, matches[k]);
        some_unlisted |= reference->row_of[k] < 0;
    }
    return !error && some_unlisted && reference->count > 0 ? check_encoding(reference, diagnostics) : error;
}

bool expectations_list(const Expectations *reference, int model)
{
    return reference->row_of[model] != UNLISTED;
}

const Expectation *expectations_row(const Expectations *reference, int model)
{
    return reference->row_of[model] >= 0 ? &reference->rows[reference->row_of[model]] : NULL;
}

static bool is_solved(Status status)
{
    return status == STATUS_OPTIMAL || status == STATUS_LOCAL_OPTIMAL;
}

static bool accepts(int wanted, Status status)
{
    return wanted == EXPECT_LOCAL ? is_solved(status)
           : wanted == EXPECT_OPEN
               ? status == STATUS_OPTIMAL || status == STATUS_TIME_LIMIT || status == STATUS_ITERATION_LIMIT
           : wanted == EXPECT_BORDERLINE ? status_is_proven(status)
                                         : wanted == (int)status;
}

static bool binds_objective(const Expectation *row)
{
    return row->status < STATUS_COUNT && is_solved(row->status) && !isnan(row->objective);
}

static bool is_near(double objective, const Expectation *row, double tolerance)
{
    return fabs(objective - row->objective) <= tolerance * (1.0 + fabs(row->objective));
}

bool expectations_agree(const Expectation *a, const Expectation *b, double tolerance)
{
    if (binds_objective(a) && binds_objective(b) && !is_near(b->objective, a, tolerance))
        return false;
    for (Status status = 0; status < STATUS_COUNT; status++)
        if (accepts(a->status, status) && accepts(b->status, status))
            return true;
    return false;
}

/* Whether an outcome meets a row. Without a row, any solution does. */
static bool meets(const Expectation *row, const Outcome *outcome, double tolerance, char why[VERDICT_SIZE])
{
    int wanted = row ? row->status : EXPECT_LOCAL;
    if (!accepts(wanted, outcome->status)) {
        snprintf(why, VERDICT_SIZE, "%s, expected %s", status_name(outcome->status),
                 wanted < STATUS_COUNT   ? status_name(wanted)
                 : wanted == EXPECT_OPEN ? "optimal or a limit"
                 : row                   ? "a solution or a certificate"
                                         : "optimal");
        return false;
    }
    bool is_bracketed =
        row && wanted == EXPECT_OPEN && !isnan(row->objective + outcome->objective + outcome->bound);
    if (!row || !(binds_objective(row) || is_bracketed) ||
        distance_from_optimum(row->objective, outcome->objective, outcome->bound) <=
            tolerance * (1.0 + fabs(row->objective)))
        return true;
    snprintf(why, VERDICT_SIZE, "objective %.12g, expected %.12g", outcome->objective, row->objective);
    return false;
}

bool expectations_met(const Expectations *references, int count, int model, const Outcome *outcome,
                      double tolerance, char why[VERDICT_SIZE])
{
    bool listed = false, in_doubt = false;
    for (int k = 0; k < count; k++) {
        const Expectation *row = expectations_row(&references[k], model);
        if (row && !meets(row, outcome, tolerance, why))
            return false;
        listed |= row != NULL;
        in_doubt |= references[k].row_of[model] == IN_DOUBT;
    }
    if (listed || !in_doubt)
        return listed || meets(NULL, outcome, tolerance, why);
    snprintf(why, VERDICT_SIZE, "the reference lists this name, but no row is clearly for this path");
    return false;
}
