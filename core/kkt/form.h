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

/* Leaves the cheapest form that is wanted, ready to be factored; {0} on failure. */
Error form_choose(Form *form, const Sparse *a, const Sparse *q, KktForm wanted, Resources resources);
void form_free(Form *form);

#endif
