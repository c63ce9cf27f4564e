/* supernodes_find merges a supernode only into its parent. Where many narrow ones share a parent and most of
 * their rows, as the columns of a dense A do, each would update it on its own, at a fraction of the speed of
 * one wide block. */
#ifndef CQP_LINALG_LDL_SIBLINGS_H
#define CQP_LINALG_LDL_SIBLINGS_H

#include "linalg/ldl/supernodes.h"

/* Merges neighbours with one parent, where a model of cost favours that. n is the order of the matrix. */
Error siblings_merge(Supernodes *supernodes, Index n);

#endif
