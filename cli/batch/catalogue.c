#include "cli/batch/catalogue.h"

#include "cli/message.h"
#include "io/file_kind.h"
#include "io/stream/codec.h"
#include "io/stream/text.h"
#include "io/table/path_list.h"
#include "linalg/system/growth.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum {
    SKIPS_NAMED = 5
};

const char *catalogue_name_of(Arena *arena, const char *path)
{
    char *name = (char *)arena_text(arena, basename(path));
    for (int cuts = codec_of_path(path) ? 2 : 1; cuts > 0; cuts--) {
        char *dot = strrchr(name, '.');
        if (dot && dot != name)
            *dot = '\0';
    }
    return name;
}

/* The real path of the folder, then the name: a link under another name counts as another model. */
static const char *real_path_of(const char *path, char real[2 * PATH_MAX])
{
    char folder[PATH_MAX];
    const char *name = basename(path);
    if (strlen(path) >= PATH_MAX - 1)
        return path;
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    if (!realpath(folder, real))
        return path;
    snprintf(real + strlen(real), PATH_MAX, "%s%s", real[1] ? "/" : "", name);
    return real;
}

Item *catalogue_find(const Catalogue *catalogue, const char *path)
{
    char room[2 * PATH_MAX];
    const char *real = real_path_of(path, room);
    int k = names_find(catalogue->real_paths, real, strlen(real));
    return k >= 0 ? &catalogue->items[k] : NULL;
}

static Error add_file(Catalogue *catalogue, const char *path)
{
    if (catalogue_find(catalogue, path))
        return ERROR_NONE;
    if (!GROW(catalogue->items, catalogue->room, catalogue->count + 1))
        return ERROR_MEMORY;
    Arena *arena = &catalogue->arena;
    catalogue->items[catalogue->count++] =
        (Item){.path = arena_text(arena, path), .name = catalogue_name_of(arena, path)};
    char room[2 * PATH_MAX];
    const char *real = real_path_of(path, room);
    return arena->failed ? ERROR_MEMORY : names_include(&catalogue->real_paths, real, strlen(real));
}

static bool is_model(const char *name)
{
    return codec_has_suffix(name, ".mps") || codec_has_suffix(name, ".qps") ||
           codec_has_suffix(name, ".lp") || codec_has_suffix(name, ".nl");
}

static int by_bytes(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

static void note_if_model(Catalogue *catalogue, const char *path)
{
    struct stat status;
    bool link_to_folder = stat(path, &status) == 0 && S_ISDIR(status.st_mode);
    FileKind kind = file_kind(path);
    if (!link_to_folder && kind != FILE_MODEL && !file_is_named_as_model(path) &&
        !(kind == FILE_UNREADABLE && file_stem_length(path) < strlen(path)))
        return;
    if (catalogue->skipped++ < SKIPS_NAMED)
        message_print("%s is skipped: %s; name it to have it run", path,
                      link_to_folder
                          ? "links to folders are not followed"
                          : "a folder gives only its .mps, .qps, .lp and .nl files, plain or compressed");
    else if (catalogue->skipped == SKIPS_NAMED + 1)
        message_print("more files are skipped");
}

static Error add_folder(Catalogue *catalogue, const char *folder, long *seen);

static Error add_entry(Catalogue *catalogue, const char *path, const struct dirent *entry, long *seen)
{
    struct stat status;
    if (lstat(path, &status) == 0 ? S_ISDIR(status.st_mode) : entry->d_type == DT_DIR)
        return add_folder(catalogue, path, seen);
    if (!is_model(entry->d_name)) {
        note_if_model(catalogue, path);
        return ERROR_NONE;
    }
    ++*seen;
    return add_file(catalogue, path);
}

/* Goes into folders below, but not through links to them. Counts the models that it sees or may miss. */
static Error add_folder(Catalogue *catalogue, const char *folder, long *seen)
{
    struct dirent **entries;
    int count = scandir(folder, &entries, NULL, by_bytes);
    if (count < 0) {
        ++*seen;
        message_print("%s: cannot read the folder: %s", folder, strerror(errno));
        return names_include(&catalogue->unreadable, folder, strlen(folder));
    }
    Error error = ERROR_NONE;
    for (int k = 0; k < count; k++) {
        const char *name = entries[k]->d_name;
        char *path = NULL;
        if (!error && name[0] != '.' &&
            asprintf(&path, "%s%s%s", folder, text_has_suffix(folder, "/") ? "" : "/", name) < 0) {
            path = NULL;
            error = ERROR_MEMORY;
        }
        if (path)
            error = add_entry(catalogue, path, entries[k], seen);
        free(path);
        free(entries[k]);
    }
    free(entries);
    return error;
}

static Error add_path(void *catalogue, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode))
        return add_file(catalogue, path);
    long seen = 0;
    Error error = add_folder(catalogue, path, &seen);
    if (error || seen > 0)
        return error;
    message_print("%s: the folder holds no .mps, .qps, .lp or .nl file", path);
    return ERROR_INPUT;
}

Error catalogue_add(Catalogue *catalogue, const char *word)
{
    if (word[0] != '@')
        return add_path(catalogue, word);
    Diagnostics diagnostics = message_diagnostics(word + 1);
    return path_list_read(word + 1, &diagnostics, add_path, catalogue);
}

const char *catalogue_why_no_model(const Item *item)
{
    struct stat status;
    if (strcmp(item->path, "-") != 0 && stat(item->path, &status) != 0)
        return strerror(errno);
    FileKind kind = file_kind(item->path);
    return kind > FILE_MODEL && kind != FILE_CONFLICT && kind != FILE_BASIS ? "it is an output of cqp" : NULL;
}

const char *catalogue_label(const Item *item)
{
    return item->shares_name ? item->path : item->name;
}

static int by_name(const void *first, const void *second, void *items)
{
    const Item *a = (Item *)items + *(const size_t *)first, *b = (Item *)items + *(const size_t *)second;
    int order = strcmp(a->name, b->name);
    return order ? order : strcmp(a->path, b->path);
}

Error catalogue_choose(Catalogue *catalogue, int k, int n)
{
    size_t *sorted = arena_array(&catalogue->arena, catalogue->count, sizeof *sorted);
    catalogue->models = arena_array(&catalogue->arena, catalogue->count, sizeof(Identity));
    if (catalogue->arena.failed)
        return ERROR_MEMORY;
    for (size_t i = 0; i < catalogue->count; i++) {
        const Item *item = &catalogue->items[i];
        catalogue->models[i] = (Identity){item->name, item->path, names_get(catalogue->real_paths, (int)i)};
        sorted[i] = i;
    }
    qsort_r(sorted, catalogue->count, sizeof *sorted, by_name, catalogue->items);
    for (size_t i = 0; i < catalogue->count; i++) {
        Item *item = &catalogue->items[sorted[i]], *before = &catalogue->items[sorted[i - (i > 0)]];
        item->chosen = (int)(i % n) == k - 1;
        if (i > 0 && strcmp(item->name, before->name) == 0)
            item->shares_name = before->shares_name = true;
    }
    return ERROR_NONE;
}

void catalogue_free(Catalogue *catalogue)
{
    arena_free(&catalogue->arena);
    free(catalogue->items);
    names_free(catalogue->real_paths);
    names_free(catalogue->unreadable);
}
