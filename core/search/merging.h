/* Clique merging (Achterberg et al., 2020): a row that says "at most one" takes in more literals, and the
 * rows that it then holds whole go. */
#ifndef CQP_CORE_SEARCH_MERGING_H
#define CQP_CORE_SEARCH_MERGING_H

#include "core/search/domain/implications.h"

/* A row that goes becomes free, and a longer one lies in the arena. Returns how many have changed. */
Index merge_cliques(Index m, Row *rows, const Implications *implications, Domain *domain, Arena *arena);

#endif
