"""Integer problems through cqp.Solver."""

import itertools

import numpy as np
import pytest
from pytest import approx

import cqp


@pytest.mark.parametrize("seed", range(10))
def test_knapsacks_agree_with_enumeration(seed):
    random = np.random.default_rng(seed)
    gain, weights = random.integers(1, 30, 8), random.integers(1, 20, (2, 8))
    room = weights.sum(axis=1) / 2
    result = cqp.Solver(gain, A=weights, row_up=room, col_lo=0, col_up=1, integer=True, maximize=True).solve()
    best = max(gain @ x for x in itertools.product((0, 1), repeat=8) if (weights @ x <= room).all())
    assert (result.status, result.objective, result.bound) == ("optimal", best, best)
    assert set(result.x) <= {0, 1}


def test_each_kind_survives_changes_and_files(tmp_path):
    solver = cqp.Solver([3, 2, 4, 1], A=[[1, 1, 1, 1]], row_up=9.5, col_lo=0, col_up=[6, 10, 4, 1], maximize=True)
    assert np.isnan(solver.solve().bound)
    solver.update(integer=[True, True, False, True])
    assert solver.solve().objective == approx(32)
    solver.add_sos(2, [0, 2, 1], weights=[1, 3, 2])
    assert solver.solve().objective == approx(26)
    solver.update(col_lo=[0, 7, 0, 0], semicontinuous=[0, 1, 0, 0])
    assert solver.solve().objective == approx(24)
    solver.add_indicator(0, 3, False)
    assert solver.solve().objective == approx(39)
    for name in "m.lp", "m.mps":
        solver.write(tmp_path / name)
        again = cqp.Solver.read(tmp_path / name)
        assert again.solve().objective == approx(39)
        assert list(again.problem().integer) == [True, True, False, True]
        assert list(again.problem().semicontinuous) == [False, True, False, False]


def test_without_a_solution_the_arrays_are_empty():
    result = cqp.Solver([1, 1], A=[[2, 4]], row_lo=7, row_up=7, col_lo=0, integer=True).solve()
    assert (result.status, result.x.size, result.bound) == ("infeasible", 0, np.inf)


def test_bad_arguments():
    solver = cqp.Solver([1, 1], A=[[1, 1]], row_lo=0.5, col_lo=0)
    for call in (
        lambda: solver.update(c=[5, 5], integer=[0, 2]),
        lambda: solver.update(integer=[True]),
        lambda: solver.add_sos(3, [0, 1]),
        lambda: solver.add_sos(1, [0, 2]),
        lambda: solver.add_sos(1, [0, 0]),
        lambda: solver.add_sos(1, [0.5]),
        lambda: solver.add_indicator(0, 0),
        lambda: solver.add_indicator([0, 0], 0),
    ):
        with pytest.raises(ValueError):
            call()
    assert solver.solve().objective == approx(0.5)
