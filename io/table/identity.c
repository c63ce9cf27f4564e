#include "io/table/identity.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Bounds the recursion, whatever paths a file holds. */
enum {
    DEEPEST_FOLDER = 64
};

Identity identity_copy(Arena *arena, const Identity *identity)
{
    return (Identity){arena_text(arena, identity->name), arena_text(arena, identity->file),
                      arena_text(arena, identity->path)};
}

static bool is_slash(char c)
{
    return c == '/' || c == '\\';
}

const char *identity_leaf(const char *path)
{
    const char *leaf = path + strlen(path);
    while (leaf > path && !is_slash(leaf[-1]))
        leaf--;
    return leaf;
}

/* Moves *end back to the start of the folder before it, and returns the length of that. It is 0 at the start
 * of the path, and at "..", before which nothing is known. */
static size_t previous_folder(const char *path, const char **end)
{
    for (;;) {
        while (*end > path && is_slash((*end)[-1]))
            --*end;
        const char *last = *end;
        while (*end > path && !is_slash((*end)[-1]))
            --*end;
        size_t length = last - *end;
        if (length != 1 || **end != '.')
            return length == 2 && strncmp(*end, "..", 2) == 0 ? 0 : length;
    }
}

/* How many folders both paths end in. Sets *whole if the first has no others. */
static int common_folders(const char *first, const char *second, bool *whole)
{
    const char *a = identity_leaf(first), *b = identity_leaf(second);
    for (int count = 0;; count++) {
        size_t length = previous_folder(first, &a);
        *whole |= length == 0;
        if (length == 0 || previous_folder(second, &b) != length || memcmp(a, b, length) != 0)
            return count;
    }
}

static const char *fullest(const Identity *identity)
{
    return identity->path[0] ? identity->path : identity->file;
}

Likeness identity_likeness(const Identity *first, const Identity *second)
{
    Likeness likeness = {.same_path = first->path[0] && strcmp(first->path, second->path) == 0,
                         .same_file = first->file[0] && strcmp(first->file, second->file) == 0,
                         .same_leaf = strcmp(identity_leaf(first->file), identity_leaf(second->file)) == 0,
                         .same_case = strcmp(first->name, second->name) == 0};
    bool ignored = false;
    const int counts[] = {common_folders(first->file, second->file, &likeness.fits),
                          common_folders(first->file, fullest(second), &likeness.fits),
                          common_folders(fullest(first), fullest(second), &ignored)};
    for (size_t k = 0; k < sizeof counts / sizeof *counts; k++)
        likeness.folders = counts[k] > likeness.folders ? counts[k] : likeness.folders;
    likeness.fits |= likeness.same_path;
    return likeness;
}

static long long rank_of(Likeness likeness)
{
    long long place = 4 * likeness.same_path + 2 * likeness.same_file + likeness.fits;
    return (place << 40) + 4LL * likeness.folders + 2 * likeness.same_leaf + likeness.same_case;
}

typedef struct Entry {
    const Identity *identity;
    int side, place; /* the list, from 0, and where in it */
    struct Entry *closest, *partner;
} Entry;

/* Paths that end alike become neighbours. */
static int by_name_then_folders(const void *first, const void *second)
{
    const Identity *a = ((const Entry *)first)->identity, *b = ((const Entry *)second)->identity;
    const char *a_at = identity_leaf(fullest(a)), *b_at = identity_leaf(fullest(b));
    int order = strcasecmp(a->name, b->name);
    for (size_t length = 1; order == 0 && length > 0;) {
        length = previous_folder(fullest(a), &a_at);
        size_t other = previous_folder(fullest(b), &b_at);
        order = length == other ? memcmp(a_at, b_at, length) : length < other ? -1 : 1;
    }
    return order;
}

static Likeness likeness_of(const Entry *a, const Entry *b)
{
    return a->side == 0 ? identity_likeness(a->identity, b->identity)
                        : identity_likeness(b->identity, a->identity);
}

/* Among the other list's entries in [first, end); NULL if there is none, or a tie. */
static Entry *find_closest(const Entry *entry, Entry *first, const Entry *end, bool only_free)
{
    Entry *closest = NULL;
    long long best = -1;
    for (Entry *other = first; other < end; other++) {
        if (other->side == entry->side || (only_free && other->partner))
            continue;
        long long rank = rank_of(likeness_of(entry, other));
        closest = rank > best ? other : rank == best ? NULL : closest;
        best = rank > best ? rank : best;
    }
    return closest;
}

/* For namesakes that end in the same `depth` folders. Those that share one more are paired first. If some of
 * them fit, the others must too: a/x/m.mps and b/x/m.mps are not one model beside an unmoved c/x/m.mps. */
static void pair_namesakes(Entry *first, Entry *end, int depth)
{
    bool ignored = false, must_fit = false;
    for (Entry *part = first, *next = first; depth < DEEPEST_FOLDER && part < end; part = next) {
        for (next++; next < end &&
                     common_folders(fullest(part->identity), fullest(next->identity), &ignored) > depth;)
            next++;
        if (next - part > 1)
            pair_namesakes(part, next, depth + 1);
    }
    for (Entry *entry = first; entry < end; entry++) {
        must_fit |= entry->partner && likeness_of(entry, entry->partner).fits;
        entry->closest = entry->partner ? NULL : find_closest(entry, first, end, true);
    }
    for (Entry *entry = first; entry < end; entry++)
        if (entry->closest && entry->closest->closest == entry &&
            (!must_fit || likeness_of(entry, entry->closest).fits))
            entry->partner = entry->closest;
}

/* Where any model has stayed in place, a/m.mps is not b/m.mps. */
static void part_strangers(Entry *first, const Entry *end)
{
    bool same_tree = false;
    for (int pass = 0; pass < 2; pass++)
        for (Entry *entry = first; entry < end; entry++) {
            if (!entry->partner)
                continue;
            Likeness likeness = likeness_of(entry, entry->partner);
            same_tree |= likeness.same_file || (likeness.fits && likeness.folders > 0);
            if (same_tree && !likeness.fits && likeness.folders == 0)
                entry->partner = NULL;
        }
}

static Entry *end_of_namesakes(Entry *first, const Entry *end)
{
    Entry *next = first;
    while (next < end && strcasecmp(next->identity->name, first->identity->name) == 0)
        next++;
    return next;
}

static void list_matches(Entry *first, const Entry *end, Match *matches)
{
    bool name_is_known = false, name_is_spare = false;
    for (const Entry *entry = first; entry < end; entry++) {
        name_is_known |= entry->side == 0;
        name_is_spare |= entry->side == 0 && !entry->partner;
    }
    for (const Entry *entry = first; entry < end; entry++) {
        if (entry->side == 0)
            continue;
        const Entry *closest =
            entry->partner || !name_is_known ? entry->partner : find_closest(entry, first, end, false);
        matches[entry->place] =
            (Match){closest ? closest->place : IDENTITY_NONE,
                    entry->partner ? entry->partner->place : IDENTITY_NONE, name_is_spare};
    }
}

Error identity_match(const Identity *first, int first_count, const Identity *second, int second_count,
                     Match *matches)
{
    size_t count = (size_t)first_count + second_count;
    Entry *entries = calloc(count + 1, sizeof *entries), *end = entries;
    if (!entries)
        return ERROR_MEMORY;
    for (int k = 0; k < first_count; k++)
        *end++ = (Entry){.identity = &first[k], .side = 0, .place = k};
    for (int k = 0; k < second_count; k++)
        *end++ = (Entry){.identity = &second[k], .side = 1, .place = k};
    qsort(entries, count, sizeof *entries, by_name_then_folders);
    for (Entry *group = entries; group < end; group = end_of_namesakes(group, end))
        pair_namesakes(group, end_of_namesakes(group, end), 0);
    part_strangers(entries, end);
    for (Entry *group = entries; group < end; group = end_of_namesakes(group, end))
        list_matches(group, end_of_namesakes(group, end), matches);
    free(entries);
    return ERROR_NONE;
}
