import threading

import numpy as np
import pytest
from pytest import approx
from scipy import sparse

import cqp

# Maximise 3a + 2b with a + b <= 4 and a + 3b <= 6: a = 4.
SMALL = {"c": [3, 2], "A": [[1, 1], [1, 3]], "row_up": [4, 6], "col_lo": 0, "maximize": True}


def afresh(solver):
    held = solver.problem()
    arrays = held.c, held.Q, held.A, held.row_lo, held.row_up, held.col_lo, held.col_up
    return cqp.Solver(*arrays, constant=held.constant, maximize=held.maximize).solve()


@pytest.mark.parametrize("form", [np.array, sparse.csr_array, sparse.csc_matrix, sparse.coo_array, lambda a: np.ravel(a).tolist()])
def test_a_cut_and_a_column_of_a_maximum(form):
    solver = cqp.Solver(**SMALL)
    solver.solve()
    solver.add_rows(form([[1, 0]]), row_up=3)
    result = solver.solve()
    assert (result.objective, result.method, result.iterations) == (approx(11), "simplex", 1)
    solver.add_columns([4], form([[1], [0], [0]]), col_lo=0, col_up=2)
    result = solver.solve()
    assert solver.shape == (3, 3) and result.x == approx([2, 0, 2]) and result.y == approx([3, 0, 0])
    solver.delete_columns([0])
    solver.delete_rows(np.array([False, True, False]))
    assert solver.shape == (2, 2) and solver.solve().objective == approx(12)


@pytest.mark.parametrize("quadratic", [False, True])
def test_a_problem_grows_from_nothing_and_shrinks_to_nothing(quadratic):
    random = np.random.default_rng(1)
    solver = cqp.Solver([1.0], Q=[[1.0]] if quadratic else None, col_lo=-1, col_up=1)
    for step in range(60):
        m, n = solver.shape
        if step < 30:
            solver.add_columns(random.normal(size=2), random.normal(size=(m, 2)), -1, 1)
            solver.add_rows(random.normal(size=(1, n + 2)), -random.random(), random.random())
        else:
            solver.delete_rows(random.integers(m))
            solver.delete_columns(set(random.permutation(n)[: 3 if n == 3 else 2].tolist()))
        result = solver.solve()
        assert (result.status, result.objective) == ("optimal", approx(afresh(solver).objective, abs=1e-7))
    assert solver.shape == (0, 0)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda s: s.add_rows([[1, 2, 3]], 0, 1), r"shape \(1, 3\), and needs \(1, 2\)"),
        (lambda s: s.add_rows([[1, np.nan]], 0, 1), "column 1 and row 0, is NaN"),
        (lambda s: s.add_rows([[1, 2]], [0, 1]), "row_lo has 2 entries, and needs 1"),
        (lambda s: s.add_columns([1, 2], [[1], [1]]), "c has 2 entries, and needs 1"),
        (lambda s: s.add_columns([np.inf], [[1], [1]]), r"c\[0\] is infinite"),
        (lambda s: s.delete_rows([2]), "the index 2 is not one of the 2 rows"),
        (lambda s: s.delete_columns([-1, 0]), "the index -1 is not one of the 2 columns"),
        (lambda s: s.delete_rows([0.5]), "whole numbers"),
        (lambda s: s.delete_rows([True]), "a mask with 2 entries"),
        (lambda s: s.set_basis([0, 0]), "basis has 2 entries, and needs 4"),
        (lambda s: s.set_basis([0, 0, 256, 0]), "only -1, 0, 1 and 2"),
        (lambda s: s.write(None), "must be a string"),
    ],
)
def test_bad_arguments_change_nothing(call, words):
    solver = cqp.Solver(**SMALL)
    with pytest.raises(ValueError, match=words):
        call(solver)
    assert solver.shape == (2, 2) and solver.solve().objective == approx(12)


def test_a_basis_passes_to_another_solver():
    other = cqp.Solver(**SMALL)
    other.set_basis(cqp.Solver(**SMALL).solve().basis)
    result = other.solve()
    assert (result.objective, result.method, result.iterations) == (approx(12), "simplex", 0)


@pytest.mark.parametrize("name", ["model.lp", "model.mps", "model.lp.gz", "model.qps.xz"])
def test_what_is_written_reads_back_with_its_names(tmp_path, name):
    solver = cqp.Solver(**SMALL, Q=[[-1, 0.1], [0.1, -2]], constant=0.1)
    solver.write(tmp_path / name)
    again = cqp.Solver.read(tmp_path / name)
    assert again.solve().objective == solver.solve().objective
    again.delete_rows([0])
    again.add_rows([[1, 1], [2, 1]], row_up=[4, 5])
    again.add_columns([1], col_lo=0, col_up=1)
    again.write(tmp_path / name)
    held, read = again.problem(), cqp.Solver.read(tmp_path / name).problem()
    assert (held.row_names, held.column_names) == (["R1", "R2", "R3"], ["C0", "C1", "C2"])
    assert (read.row_names, read.column_names, read.maximize) == (held.row_names, held.column_names, True)
    assert (read.A != held.A).nnz == 0 and (read.Q != held.Q).nnz == 0 and list(read.c) == [3, 2, 1]


def test_a_write_that_fails_says_why(tmp_path):
    with pytest.raises(cqp.FileError, match="cannot write .*No such file"):
        cqp.Solver(**SMALL).write(tmp_path / "missing" / "model.lp")
    (tmp_path / "cone.lp").write_text("min\n x\nst\n x + [ x ^ 2 ] <= 2\nend\n")
    with pytest.raises(ValueError, match="quadratic"):
        cqp.Solver.read(tmp_path / "cone.lp").write(tmp_path / "copy.lp")
    assert [path.name for path in tmp_path.iterdir()] == ["cone.lp"]


def test_threads_write_at_once(tmp_path):
    def write(k):
        solver = cqp.Solver(**SMALL, constant=k)
        for _ in range(50):
            solver.write(tmp_path / f"{k}.mps")

    threads = [threading.Thread(target=write, args=(k,)) for k in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert [cqp.Solver.read(path).solve().objective for path in sorted(tmp_path.iterdir())] == [12, 13, 14, 15]
