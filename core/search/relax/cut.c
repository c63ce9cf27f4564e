#include "core/search/relax/cut.h"

#include "linalg/system/growth.h"

void cuts_add(Cuts *cuts, Cut *cut)
{
    /* NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers */
    if (cut && GROW(cuts->cut, cuts->room, cuts->count + 1UL)) {
        cuts->cut[cuts->count++] = cut;
        return;
    }
    free(cut);
    cuts->failed = true;
}

void cuts_free(Cuts *cuts)
{
    for (Index k = 0; k < cuts->count; k++)
        free(cuts->cut[k]);
    free(cuts->cut);
    *cuts = (Cuts){0};
}
