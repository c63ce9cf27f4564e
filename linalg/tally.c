#include "linalg/tally.h"

enum {
    FEW_BLOCKS = 2, /* up to so many blocks are one group */
    MAX_GROUPS = 64
};

typedef struct {
    Index blocks, groups;
    BlockWork *work;
    void *context;
    Tally *tallies;
} Pass;

static void tally_group(void *context, int group)
{
    const Pass *pass = context;
    Tally tally = {0};
    Index end = (Index)((long)pass->blocks * (group + 1) / pass->groups);
    for (Index block = (Index)((long)pass->blocks * group / pass->groups); block < end; block++)
        pass->work(pass->context, block, &tally);
    pass->tallies[group] = tally;
}

/* Not inlined, so that a short pass leaves this much of the stack untouched. */
__attribute__((noinline)) static Tally tally_groups(Team *team, Index blocks, BlockWork *work, void *context)
{
    Tally total = {0}, tallies[MAX_GROUPS];
    Pass pass = {blocks, blocks < MAX_GROUPS ? blocks : MAX_GROUPS, work, context, tallies};
    team_share(team, pass.groups, tally_group, &pass);
    for (Index group = 0; group < pass.groups; group++)
        tally_add(&total, &tallies[group]);
    return total;
}

Tally tally_blocks(Team *team, Index blocks, BlockWork *work, void *context)
{
    if (blocks > FEW_BLOCKS)
        return tally_groups(team, blocks, work, context);
    Tally total = {0};
    for (Index block = 0; block < blocks; block++)
        work(context, block, &total);
    return total;
}
