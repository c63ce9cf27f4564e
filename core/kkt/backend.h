/* The inside of a system, for core/kkt/ alone. A back end is a table of functions, and a constructor. */
#ifndef CQP_CORE_KKT_BACKEND_H
#define CQP_CORE_KKT_BACKEND_H

#include "core/kkt/kkt.h"
#include "linalg/system/arena.h"

typedef struct {
    Error (*reorder)(Kkt *kkt); /* these two may be NULL, and update `size` */
    Error (*allocate)(Kkt *kkt);
    Error (*factor)(void *state, const double *p, const double *d, const PivotRule *rule,
                    LdlInertia *inertia);
    /* v is zero where the system is dropped; what the solution has there is ignored. */
    void (*solve)(void *state, double *v);
    void (*refresh)(void *state);
    void (*free)(void *state);
} KktBackend;

/* Refinement keeps this many directions before it starts afresh. */
enum {
    KRYLOV_DIRECTIONS = 8
};

typedef struct {
    double *residual;
    double *direction[KRYLOV_DIRECTIONS];
    double *image[KRYLOV_DIRECTIONS]; /* K direction, orthonormal */
} Krylov;

struct Kkt {
    Index n, m;
    const Sparse *a, *q; /* q is NULL if it has no entries */
    Products products;
    Resources resources;
    bool is_ordered, is_allocated;
    const KktBackend *backend;
    void *state; /* the back end's */
    KktSize size;
    double work;
    LdlInertia inertia;
    Index *dropped; /* entries of K that the last factorization left out */
    Index dropped_count;
    Krylov krylov;
    Arena arena;
};

/* Each sets `backend`, `state` and `size`. kkt_free is due also after an error. */
Error sparse_backend_init(Kkt *kkt, KktForm wanted, Resources resources);
Error dense_backend_init(Kkt *kkt, Resources resources);
Error updating_backend_init(Kkt *kkt, KktForm wanted, const KktLender *lender);

/* A section of  product = K v,  where the product of the columns holds Qx already if Q is not zero. */
void kkt_multiply_section(const Kkt *kkt, const double *p, const double *d, const double *v, Index section,
                          double *product);

/* Takes its arrays from the arena, whose `failed` tells whether that worked. */
Krylov krylov_new(size_t length, Arena *arena);

static inline void kkt_clear_dropped(const Kkt *kkt, double *v)
{
    for (Index k = 0; k < kkt->dropped_count; k++)
        v[kkt->dropped[k]] = 0.0;
}

#endif
