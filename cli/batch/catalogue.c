#include "cli/batch/catalogue.h"

#include "cli/message.h"
#include "io/growth.h"
#include "io/mps/fields.h"
#include "io/text.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

char *catalogue_name_of(const char *path)
{
    const char *slash = strrchr(path, '/');
    char *name = strdup(slash ? slash + 1 : path);
    for (int cuts = text_has_suffix(path, ".gz") ? 2 : 1; name && cuts > 0; cuts--) {
        char *dot = strrchr(name, '.');
        if (dot && dot != name)
            *dot = '\0';
    }
    return name;
}

/* The real path of the folder, then the name: a link under another name counts as another model. */
static const char *identity_of(const char *path, char identity[2 * PATH_MAX])
{
    char folder[PATH_MAX];
    const char *slash = strrchr(path, '/'), *name = slash ? slash + 1 : path;
    if (strlen(path) >= PATH_MAX - 1)
        return path;
    snprintf(folder, sizeof folder, "%.*s.", (int)(name - path), path);
    if (!realpath(folder, identity))
        return path;
    snprintf(identity + strlen(identity), PATH_MAX, "/%s", name);
    return identity;
}

Item *catalogue_find(const Catalogue *catalogue, const char *path)
{
    char room[2 * PATH_MAX];
    const char *identity = identity_of(path, room);
    int k = catalogue->identities ? names_find(catalogue->identities, identity, strlen(identity)) : -1;
    return k >= 0 ? &catalogue->items[k] : NULL;
}

static Error add_file(Catalogue *catalogue, const char *path)
{
    if (catalogue_find(catalogue, path))
        return ERROR_NONE;
    if (!catalogue->identities)
        catalogue->identities = names_new();
    Item *items = growth_reserve(catalogue->items, &catalogue->room, catalogue->count + 1, sizeof *items);
    if (items)
        catalogue->items = items;
    if (!items || !catalogue->identities)
        return ERROR_MEMORY;
    Item *item = &items[catalogue->count++];
    *item = (Item){.path = strdup(path), .name = catalogue_name_of(path)};
    char room[2 * PATH_MAX];
    const char *identity = identity_of(path, room);
    return item->path && item->name ? names_add(catalogue->identities, identity, strlen(identity))
                                    : ERROR_MEMORY;
}

static bool is_model(const char *name)
{
    return text_has_suffix(name, ".mps") || text_has_suffix(name, ".qps") ||
           text_has_suffix(name, ".mps.gz") || text_has_suffix(name, ".qps.gz");
}

static int by_bytes(const struct dirent **a, const struct dirent **b)
{
    return strcmp((*a)->d_name, (*b)->d_name);
}

/* Goes into folders below, but not through links to them. Counts the models that it sees. */
static Error add_folder(Catalogue *catalogue, const char *folder, long *seen)
{
    struct dirent **entries;
    int count = scandir(folder, &entries, NULL, by_bytes);
    if (count < 0) {
        message_print("%s: cannot read the folder: %s", folder, strerror(errno));
        return ERROR_INPUT;
    }
    Error error = ERROR_NONE;
    for (int k = 0; k < count; k++) {
        const char *name = entries[k]->d_name;
        char *path = NULL;
        struct stat status;
        if (!error && name[0] != '.' &&
            asprintf(&path, "%s%s%s", folder, text_has_suffix(folder, "/") ? "" : "/", name) < 0) {
            path = NULL;
            error = ERROR_MEMORY;
        }
        if (path && lstat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
            error = add_folder(catalogue, path, seen);
        } else if (path && is_model(name)) {
            error = add_file(catalogue, path);
            ++*seen;
        }
        free(path);
        free(entries[k]);
    }
    free(entries);
    return error;
}

static Error add_path(Catalogue *catalogue, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0 || !S_ISDIR(status.st_mode))
        return add_file(catalogue, path);
    long seen = 0;
    Error error = add_folder(catalogue, path, &seen);
    if (error || seen > 0)
        return error;
    message_print("%s: the folder holds no .mps or .qps file", path);
    return ERROR_INPUT;
}

/* A relative path is taken from the working folder if it is there, and else from that of the list. */
static Error add_listed(Catalogue *catalogue, const char *list, Field entry)
{
    const char *slash = strrchr(list, '/');
    int folder = slash && entry.text[0] != '/' ? (int)(slash + 1 - list) : 0;
    char *beside;
    if (asprintf(&beside, "%.*s%.*s", folder, list, entry.length, entry.text) < 0)
        return ERROR_MEMORY;
    Error error =
        add_path(catalogue,
                 access(beside + folder, F_OK) != 0 && access(beside, F_OK) == 0 ? beside : beside + folder);
    free(beside);
    return error;
}

Error catalogue_add(Catalogue *catalogue, const char *word)
{
    if (word[0] != '@')
        return add_path(catalogue, word);
    Diagnostics diagnostics = message_diagnostics(word + 1);
    Lines *lines;
    Line line;
    Error error = lines_open(word + 1, &diagnostics, NULL, &lines);
    while (!error && !(error = lines_next(lines, &line)) && line.text) {
        Field entry = field_trimmed(line.text, line.length);
        if (entry.length > 0 && entry.text[0] != '#')
            error = add_listed(catalogue, word + 1, entry);
    }
    lines_close(lines);
    return error;
}

static int by_name(const void *first, const void *second, void *items)
{
    const Item *a = (Item *)items + *(const size_t *)first, *b = (Item *)items + *(const size_t *)second;
    int order = strcmp(a->name, b->name);
    return order ? order : strcmp(a->path, b->path);
}

Error catalogue_choose(Catalogue *catalogue, int k, int n)
{
    size_t *sorted = calloc(catalogue->count + 1, sizeof *sorted);
    if (!sorted)
        return ERROR_MEMORY;
    for (size_t i = 0; i < catalogue->count; i++)
        sorted[i] = i;
    qsort_r(sorted, catalogue->count, sizeof *sorted, by_name, catalogue->items);
    for (size_t i = 0; i < catalogue->count; i++) {
        Item *item = &catalogue->items[sorted[i]], *before = &catalogue->items[sorted[i - (i > 0)]];
        item->chosen = (int)(i % n) == k - 1;
        if (i > 0 && strcmp(item->name, before->name) == 0)
            item->shares_name = before->shares_name = true;
    }
    free(sorted);
    return ERROR_NONE;
}

void catalogue_free(Catalogue *catalogue)
{
    for (size_t k = 0; k < catalogue->count; k++) {
        free(catalogue->items[k].path);
        free(catalogue->items[k].name);
    }
    free(catalogue->items);
    names_free(catalogue->identities);
}
