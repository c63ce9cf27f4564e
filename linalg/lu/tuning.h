/* The tuning constants of the LU factorization. */
#ifndef CQP_LINALG_LU_TUNING_H
#define CQP_LINALG_LU_TUNING_H

static const struct {
    double threshold, negligible; /* the first values of Lu.threshold and Lu.negligible */
    /* There is room for  min_updates + m / rows_per_update  updates. */
    int min_updates, rows_per_update;
    /* They may add  min_added + added_fraction * the entries of the factors,  each at several times the
     * bytes. */
    double min_added, added_fraction;
    int candidates;      /* the Markowitz search ends after so many rows and columns that hold a pivot */
    double dense_kernel; /* the fraction of nonzeros at which the dense elimination takes over */
    double dense_solve;  /* a solve stops marking once  entries applied > dense_solve * slots */
} LU = {.threshold = 0.1,
        .negligible = 1e-14,
        .min_updates = 100,
        .rows_per_update = 8,
        .min_added = 5e4,
        .added_fraction = 0.75,
        .candidates = 4,
        .dense_kernel = 0.3,
        .dense_solve = 0.7};

#endif
