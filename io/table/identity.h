/* Which entries of two lists stand for the same model. A model is its path. But lists are made in different
 * working folders, and trees get moved, so two paths are also compared from their ends. */
#ifndef CQP_IO_TABLE_IDENTITY_H
#define CQP_IO_TABLE_IDENTITY_H

#include "linalg/error.h"
#include "linalg/system/arena.h"

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    const char *name; /* without folder and extensions */
    const char *file; /* the path as it was given; may be empty, and may have backslashes */
    const char *path; /* the real one; may be empty */
} Identity;

Identity identity_copy(Arena *arena, const Identity *identity);

/* How close two entries of one name are. Each field outweighs all those after it. */
typedef struct {
    bool same_path, same_file;
    bool fits;   /* the folders that the first was given with, if any, end those of the second */
    int folders; /* that both end in */
    bool same_leaf, same_case;
} Likeness;

Likeness identity_likeness(const Identity *first, const Identity *second);

/* What follows the last slash or backslash. */
const char *identity_leaf(const char *path);

enum {
    IDENTITY_NONE = -1
};

/* Places in the first list, for an entry of the second. */
typedef struct {
    int closest;        /* its partner, or else the entry of its name that is closer than all others */
    int partner;        /* the entry that is the same model */
    bool name_is_spare; /* some entry of its name has no partner */
} Match;

/* Partners are each other's closest. Those with no folder in common are partners only if the whole tree seems
 * to have moved. Fills matches[second_count]. */
Error identity_match(const Identity *first, int first_count, const Identity *second, int second_count,
                     Match *matches);

#endif
