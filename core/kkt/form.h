/* The choice between normal equations and the augmented system, by symbolic cost. */
#ifndef CQP_CORE_KKT_FORM_H
#define CQP_CORE_KKT_FORM_H

#include "core/kkt/kkt.h"
#include "core/kkt/reduced.h"

/* A reduced matrix with its analysis. {0} may be freed. */
typedef struct {
    Reduced reduced;
    Ldl *ldl;
    KktSize size;
} Form;

/* Leaves the cheapest form that is wanted, with a first order; {0} on failure. */
Error form_choose(Form *form, const Sparse *a, const Sparse *q, KktForm wanted, Resources resources);
Error form_reorder(Form *form);

/* Makes it ready to be factored. The products must be there by then. */
Error form_allocate(Form *form, const Products *products, Resources resources);
void form_free(Form *form);

#endif
