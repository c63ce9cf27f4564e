#include "core/kkt/products.h"

Products products_new(const Sparse *a, const Sparse *q, Team *team, Arena *arena)
{
    Products products = {.cols = lines_of_columns(a, team, arena), .rows = lines_of_rows(a, team, arena)};
    if (q && sparse_count(q) > 0)
        products.q = lines_of_columns(q, team, arena);
    products.sections = products.cols.block_count + products.rows.block_count;
    products.team = products.cols.team ? products.cols.team : products.rows.team;
    return products;
}

void products_refresh(Products *products, const Sparse *a, const Sparse *q)
{
    lines_refresh_columns(&products->cols, a);
    lines_refresh_rows(&products->rows, a);
    if (products->q.count > 0)
        lines_refresh_columns(&products->q, q);
}
