#include "core/methods/simplex/primal_ratio.h"

static inline double room_of(const Basic *basic, double fall)
{
    return fall > 0.0 ? basic->value - basic->lo : basic->up - basic->value;
}

PrimalChoice primal_ratio_test(Tableau *t, Index k, double direction, double least_pivot)
{
    const Indexed *column = &t->column;
    double range = direction > 0.0 ? t->up[k] - t->value[k] : t->value[k] - t->lo[k], bound = range;
    Index count = 0;
    for (Index at = 0; at < column->count; at++) {
        Index i = column->index[at];
        double fall = direction * column->value[i], size = fabs(fall);
        double room = larger(room_of(&t->basic[i], fall), 0.0);
        if (size > least_pivot && room <= bound * size && room < INFINITY) {
            t->members[count++] = i;
            bound = smaller(bound, larger(room_of(&t->basic[i], fall) + t->primal_tol, 0.0) / size);
        }
    }
    t->work += 3.0 * column->count;
    PrimalChoice choice = {-1, range, direction > 0.0 ? BASIS_UPPER : BASIS_LOWER};
    double largest = 0.0;
    for (Index at = 0; at < count && bound < range; at++) {
        Index i = t->members[at];
        double fall = direction * column->value[i], size = fabs(fall);
        double step = larger(room_of(&t->basic[i], fall), 0.0) / size;
        if (step <= bound && size > largest) {
            largest = size;
            choice = (PrimalChoice){i, step, fall > 0.0 ? BASIS_LOWER : BASIS_UPPER};
        }
    }
    return choice;
}

Index primal_step(Tableau *t, Index k, double direction, PrimalChoice choice)
{
    double step = direction * choice.step;
    for (Index at = 0; at < t->column.count && step != 0.0; at++)
        t->basic[t->column.index[at]].value -= step * t->column.value[t->column.index[at]];
    t->work += t->column.count;
    t->step = choice.step;
    if (choice.position < 0) {
        tableau_place(t, k, choice.side);
        return -1;
    }
    Basic basic = t->basic[choice.position];
    Index leaving = tableau_exchange(t, choice.position, k, t->value[k] + step);
    t->basic[choice.position].weight = 1.0;
    if (choice.step == 0.0 && basic_violation(&basic) > 0.0) {
        bool fixed = basic.lo == basic.up;
        tableau_set_bounds(t, leaving, fixed ? basic.value : smaller(basic.lo, basic.value),
                           fixed ? basic.value : larger(basic.up, basic.value));
    }
    tableau_place(t, leaving, choice.side);
    return leaving;
}
