"""Times re-solves through Python, beside DAQP, OSQP and Clarabel. Use an idle machine.

usage: sequences.py [SEQUENCE.npz...]

An archive of the Online QP Benchmark Collection has H and perhaps A, and for each step g, lb, ub, lbA, ubA and
obj_opt. Times are means over all steps, the first and its setup included, and the best of three rounds. The frontier
has 500 assets and 50 factors, and goes through CVXPY.
"""

import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import cvxpy as cp
import daqp
import numpy as np
import osqp
from scipy import sparse

import cqp
from cqp.cvxpy import CQP

ROUNDS = 3


class Sequence:
    def __init__(self, path: Path) -> None:
        data = dict(np.load(path))
        self.q, self.costs, self.optima = data["H"], np.ascontiguousarray(data["g"]), data["obj_opt"].ravel()
        steps, self.n = self.costs.shape
        self.a = data.get("A", np.zeros((0, self.n)))
        lo, up = (np.hstack([data[side], data.get(side + "A", np.zeros((steps, 0)))]) for side in ("lb", "ub"))
        lo, up = np.where(lo <= -1e12, -1e30, lo), np.where(up >= 1e12, 1e30, up)
        self.steps = list(zip(self.costs, np.ascontiguousarray(lo), np.ascontiguousarray(up), strict=True))


def by_cqp(sequence: Sequence) -> Iterator[Any]:
    n, solver = sequence.n, cqp.Solver(sequence.costs[0], Q=sequence.q, A=sequence.a)
    for c, lo, up in sequence.steps:
        solver.update(c=c, row_lo=lo[n:], row_up=up[n:], col_lo=lo[:n], col_up=up[:n])
        yield solver.solve()


def by_daqp(sequence: Sequence) -> Iterator[Any]:
    for c, lo, up in sequence.steps:
        yield daqp.solve(sequence.q, c, sequence.a, up, lo, np.zeros(lo.size, np.intc))


def by_osqp(sequence: Sequence) -> Iterator[Any]:
    solver, normals = osqp.OSQP(), sparse.csc_matrix(np.vstack([np.eye(sequence.n), sequence.a]))
    c, lo, up = sequence.steps[0]
    solver.setup(sparse.csc_matrix(sequence.q), c, normals, lo, up, eps_abs=1e-6, eps_rel=1e-6, verbose=False)
    for c, lo, up in sequence.steps:
        solver.update(q=c, l=lo, u=up)
        yield solver.solve(raise_error=False)


def timed(steps: Iterator[Any]) -> tuple[float, list[Any]]:
    began = time.perf_counter()
    results = list(steps)
    return (time.perf_counter() - began) / len(results), results


def compare(path: Path) -> None:
    sequence = Sequence(path)
    solvers: list[Callable[[Sequence], Iterator[Any]]] = [by_cqp, by_daqp, by_osqp]
    rounds = [[timed(solver(sequence)) for solver in solvers] for _ in range(ROUNDS)]
    ours, by_dual, by_splitting = (min(run[k][0] for run in rounds) for k in range(len(solvers)))
    inner = min(np.mean([result.solve_seconds for result in run[0][1]]) for run in rounds)
    results = rounds[0][0][1]
    errors = np.abs([result.objective for result in results] - sequence.optima) / (1 + np.abs(sequence.optima))
    print(
        f"{path.stem:9} {1e6 * ours:7.1f} us a step: {ours / by_dual:.2f} of DAQP, {ours / by_splitting:.2f} of OSQP;",
        f"solve_seconds {inner / by_dual:.2f} of DAQP;",
        f"{sum(result.method != 'lagrangian' and result.iterations > 0 for result in results)} of {len(results)} cold;",
        f"{np.mean([result.iterations for result in results]):.2f} iterations; largest error {errors.max():.0e}",
    )


def frontier(solver: Any) -> Iterator[float]:
    random = np.random.default_rng(1)
    loadings, own_risk = 0.1 * random.normal(size=(500, 50)), 0.1 + 0.2 * random.random(500)
    w, exposure, aversion = cp.Variable(500), cp.Variable(50), cp.Parameter(nonneg=True)
    risk = cp.sum_squares(exposure) + cp.sum_squares(cp.multiply(own_risk, w))
    gain = 0.1 * random.random(500) @ w - aversion * risk
    problem = cp.Problem(cp.Maximize(gain), [cp.sum(w) == 1, w >= 0, exposure == loadings.T @ w])
    for aversion.value in np.logspace(-2, 2, 50):
        yield problem.solve(solver=solver)


def main() -> None:
    for path in sys.argv[1:]:
        compare(Path(path))
    (ours, values), (theirs, expected) = (
        min(timed(frontier(solver)) for _ in range(ROUNDS)) for solver in (CQP(), cp.CLARABEL)
    )
    difference = np.abs(np.subtract(values, expected)).max()
    print(f"frontier  {1e3 * ours:7.1f} ms a point: {ours / theirs:.2f} of Clarabel; values within {difference:.0e}")


if __name__ == "__main__":
    main()
