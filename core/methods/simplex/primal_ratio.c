/* The ratio test of the primal simplex method, with Harris's tolerance, and the step that follows it. */
#include "core/methods/simplex/ratio_tests.h"

static inline double room_of(const Basic *basic, double fall)
{
    return fall > 0.0 ? basic->value - basic->lo : basic->up - basic->value;
}

PrimalChoice primal_ratio_test(Simplex *s, Index k, double direction, double least_pivot)
{
    const Indexed *column = &s->column;
    double range = direction > 0.0 ? s->up[k] - s->value[k] : s->value[k] - s->lo[k], bound = range;
    Index count = 0;
    for (Index at = 0; at < column->count; at++) {
        Index i = column->index[at];
        double fall = direction * column->value[i], size = fabs(fall);
        double room = larger(room_of(&s->basic[i], fall), 0.0);
        if (size > least_pivot && room <= bound * size && room < INFINITY) {
            s->members[count++] = i;
            bound = smaller(bound, larger(room_of(&s->basic[i], fall) + s->primal_tol, 0.0) / size);
        }
    }
    s->work += 3.0 * column->count;
    PrimalChoice choice = {-1, range, direction > 0.0 ? BASIS_UPPER : BASIS_LOWER};
    double largest = 0.0;
    for (Index at = 0; at < count && bound < range; at++) {
        Index i = s->members[at];
        double fall = direction * column->value[i], size = fabs(fall);
        double step = larger(room_of(&s->basic[i], fall), 0.0) / size;
        if (step <= bound && size > largest) {
            largest = size;
            choice = (PrimalChoice){i, step, fall > 0.0 ? BASIS_LOWER : BASIS_UPPER};
        }
    }
    return choice;
}

Index primal_step(Simplex *s, Index k, double direction, PrimalChoice choice)
{
    double step = direction * choice.step;
    for (Index at = 0; at < s->column.count && step != 0.0; at++)
        s->basic[s->column.index[at]].value -= step * s->column.value[s->column.index[at]];
    s->work += s->column.count;
    s->step = choice.step;
    if (choice.position < 0) {
        revised_place(s, k, choice.side);
        return -1;
    }
    Basic basic = s->basic[choice.position];
    Index leaving =
        revised_exchange(s, choice.position, k, s->column.value[choice.position], s->value[k] + step);
    s->basic[choice.position].weight = 1.0;
    if (choice.step == 0.0 && basic_violation(&basic) > 0.0) {
        bool fixed = basic.lo == basic.up;
        revised_set_bounds(s, leaving, fixed ? basic.value : smaller(basic.lo, basic.value),
                           fixed ? basic.value : larger(basic.up, basic.value));
    }
    revised_place(s, leaving, choice.side);
    return leaving;
}
