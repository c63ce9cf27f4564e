#include "cli/batch/resume.h"

#include "cli/message.h"
#include "linalg/system/growth.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char OUT_DIR[] = " --out-dir ";

typedef struct {
    const Resumption *resumption;
    Identity *rows;
    size_t count, room;
    Item **partner; /* of each row, by the ends of their paths */
    size_t next;
    RowTaker *take;
    void *context;
    Arena arena;
} Sieve;

static Error list_row(void *context, const Result *row)
{
    Sieve *sieve = context;
    if (!GROW(sieve->rows, sieve->room, sieve->count + 1))
        return ERROR_MEMORY;
    sieve->rows[sieve->count++] = identity_copy(&sieve->arena, &row->model);
    return sieve->arena.failed ? ERROR_MEMORY : ERROR_NONE;
}

static Error find_partners(Sieve *sieve)
{
    const Catalogue *catalogue = sieve->resumption->catalogue;
    Match *matches = arena_array(&sieve->arena, catalogue->count, sizeof *matches);
    sieve->partner = arena_array(&sieve->arena, sieve->count, sizeof(void *));
    if (sieve->arena.failed)
        return ERROR_MEMORY;
    Error error =
        identity_match(sieve->rows, (int)sieve->count, catalogue->models, (int)catalogue->count, matches);
    for (size_t k = 0; !error && k < catalogue->count; k++)
        if (matches[k].partner != IDENTITY_NONE)
            sieve->partner[matches[k].partner] = &catalogue->items[k];
    return error;
}

/* Whether a row belongs to its partner, and not to a namesake that another batch ran. A mistake would lose
 * the row, so two of three must hold: the same bytes, the same path as given, and no file at the old path. */
static bool has_moved_to(const Result *row, const char *path, const Item *partner, bool same_content)
{
    return same_content + (strcmp(row->model.file, partner->path) == 0) + (access(path, F_OK) != 0) >= 2;
}

/* Whether a row's options are this batch's. The path of --out-dir depends on the working folder, so it is
 * enough that the folder has the same name and holds the model's log. */
static bool options_hold(const Resumption *resumption, const Item *item, const char *old)
{
    const char *now = resumption->options, *old_folder = strstr(old, OUT_DIR), *folder = strstr(now, OUT_DIR);
    if (strcmp(old, now) == 0)
        return true;
    return old_folder && folder && old_folder - old == folder - now && strncmp(old, now, folder - now) == 0 &&
           strcmp(basename(old_folder + strlen(OUT_DIR)), basename(folder + strlen(OUT_DIR))) == 0 &&
           job_has_log(item, resumption->plan);
}

static Error sift(void *context, const Result *row)
{
    Sieve *sieve = context;
    const Resumption *resumption = sieve->resumption;
    const char *path = row->model.path[0] ? row->model.path : row->model.file;
    Item *partner = sieve->next < sieve->count ? sieve->partner[sieve->next++] : NULL;
    Item *found = catalogue_find(resumption->catalogue, path), *item = found ? found : partner;
    if (!item || !item->chosen)
        return sieve->take(sieve->context, row, NULL, ROW_FOREIGN);
    char checksum[CHECKSUM_SIZE];
    job_checksum(item->path, checksum);
    bool same_content = strcmp(checksum, row->checksum) == 0;
    if (!found && !has_moved_to(row, path, item, same_content))
        return sieve->take(sieve->context, row, NULL, ROW_FOREIGN);
    Status status = row->outcome.status;
    if (item->done || !same_content || status == STATUS_INTERRUPTED ||
        !options_hold(resumption, item, row->options))
        return sieve->take(sieve->context, row, item, ROW_STALE);
    return sieve->take(sieve->context, row, item, status == STATUS_ERROR ? ROW_FAILED : ROW_HOLDS);
}

Error resume_read(const char *path, const Resumption *resumption, ResultsLayout *layout, FILE *copy,
                  RowTaker *take, void *context)
{
    Sieve sieve = {.resumption = resumption, .take = take, .context = context};
    Diagnostics diagnostics = message_diagnostics(path);
    Error error = results_read(path, &diagnostics, layout, list_row, &sieve);
    if (!error)
        error = find_partners(&sieve);
    if (!error && copy)
        results_write_header(copy, layout);
    if (!error)
        error = results_read(path, NULL, layout, sift, &sieve);
    free(sieve.rows);
    arena_free(&sieve.arena);
    return error;
}
