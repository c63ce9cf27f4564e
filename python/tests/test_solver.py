import gc
import os
import re
import signal
import threading
import weakref

import numpy as np
import pytest
from pytest import approx
from scipy import sparse

import cqp

# Maximise 3a + 2b with a + b <= 4 and a + 3b <= 6: a = 4.
SMALL = {"c": [3, 2], "A": [[1, 1], [1, 3]], "row_up": [4, 6], "col_lo": 0, "maximize": True}


def random_qp(seed, m=15, n=25):
    random = np.random.default_rng(seed)
    factor = random.normal(size=(n, n))
    return {
        "c": 5 * random.normal(size=n),
        "Q": factor @ factor.T / n + 0.1 * np.eye(n),
        "A": random.normal(size=(m, n)) * (random.random((m, n)) < 0.4),
        "row_lo": -random.random(m),
        "row_up": random.random(m),
        "col_lo": -np.ones(n),
        "col_up": np.ones(n),
    }


def endless():
    """pdhg never meets this tolerance."""
    return cqp.Solver(**random_qp(0, 200, 300), method="pdhg", tol=1e-15, abs_tol=1e-300, max_iter=10**9)


def test_values_and_duals_of_a_maximum():
    result = cqp.Solver(**SMALL, constant=5, ranges=True).solve()
    assert (result.status, result.objective) == ("optimal", approx(17))
    assert result.x == approx([4, 0])
    assert result.y == approx([3, 0])
    assert 0 <= result.backward_error < 1e-14
    assert result.z == approx([0, -1])
    assert result.activity == approx([4, 4])
    assert list(result.basis) == [0, -1, 1, 0]
    assert result.cost_range[0] == approx([2, np.inf])
    assert result.side_range[0] == approx([0, 6])


def test_a_q_of_explicit_zeros_is_an_lp():
    curved = sparse.csc_array([[-2.0, -1], [-1, -2]])
    solver = cqp.Solver(**SMALL, Q=0 * curved)
    for _ in range(2):
        solver.set_options(method="simplex", ranges=True)
        result = solver.solve()
        assert (result.status, result.objective, list(result.basis)) == ("optimal", approx(12), [0, -1, 1, 0])
        assert result.cost_range[0] == approx([2, np.inf])
        solver.set_options(method=None, ranges=None)
        solver.update(Q=curved)
        assert solver.solve().x == approx([4 / 3, 1 / 3])
        solver.update(Q=0 * curved)


@pytest.mark.parametrize("form", [np.array, sparse.csc_array, sparse.csr_matrix])
def test_a_q_of_float32_is_symmetric_to_its_own_rounding(form):
    random = np.random.default_rng(0)
    factor, weights = random.normal(size=(200, 30)).astype(np.float32), random.random(200).astype(np.float32)
    q, c = (factor.T * weights) @ factor, random.normal(size=30)
    q[0, 1] = np.nextafter(q[1, 0], np.float32(np.inf))
    assert cqp.Solver(c, Q=form(q)).solve().x == approx(np.linalg.solve((q + q.T.astype(float)) / 2, -c))
    with pytest.raises(ValueError, match="not symmetric"):
        cqp.Solver(c, Q=form(q.astype(float)))
    q[0, 1] += q.max() / 10000
    with pytest.raises(ValueError, match="not symmetric"):
        cqp.Solver(c, Q=form(q))


def test_a_side_that_is_left_out_is_infinite():
    result = cqp.Solver([2.0], Q=[[1.0]]).solve()
    assert (result.x, result.objective, result.y.size) == (approx([-2]), approx(-2), 0)


def test_certificates():
    unbounded = cqp.Solver([1.0, 0.0], col_up=1).solve()
    assert unbounded.status == "unbounded" and unbounded.ray[0] < 0 and np.isnan(unbounded.objective)
    infeasible = cqp.Solver([1.0, 1.0], A=[[1, 1]], row_up=-1, col_lo=0).solve()
    assert infeasible.status == "infeasible" and infeasible.y[0] < 0


def test_a_model_that_is_not_convex_needs_the_option():
    saddle = {"c": [0.1], "Q": [[-1.0]], "col_lo": -1, "col_up": 1}
    refused = cqp.Solver(**saddle).solve()
    assert (refused.status, refused.x.size) == ("unsupported", 0) and "not convex" in refused.message
    assert cqp.Solver(**saddle, nonconvex=True).solve().status == "local_optimal"


def unsorted_with_repeats(dense):
    matrix = sparse.csc_array(dense[::-1] / 2)
    rows = dense.shape[0] - 1 - matrix.indices
    return sparse.csc_array((np.repeat(matrix.data, 2), np.repeat(rows, 2), 2 * matrix.indptr), dense.shape)


def wide_indices(dense):
    matrix = sparse.csc_array(dense)
    matrix.indices, matrix.indptr = matrix.indices.astype(np.int64), matrix.indptr.astype(np.int64)
    return matrix


@pytest.mark.parametrize(
    "form",
    [sparse.csc_matrix, sparse.csr_array, sparse.coo_array, sparse.lil_matrix, np.asfortranarray, np.ndarray.tolist]
    + [unsorted_with_repeats, wide_indices],
)
def test_every_form_of_a_matrix_gives_the_same_bits(form):
    data = random_qp(1)
    given = data | {"Q": form(data["Q"]), "A": form(data["A"])}
    entries = getattr(given["A"], "nnz", 0)
    assert np.array_equal(cqp.Solver(**given).solve().x, cqp.Solver(**data).solve().x)
    assert getattr(given["A"], "nnz", 0) == entries


def read_only(vector):
    vector = vector.copy()
    vector.flags.writeable = False
    return vector


@pytest.mark.parametrize(
    "form", [list, read_only, lambda v: np.repeat(v, 2)[::2], lambda v: v[:, None], lambda v: v.astype(">f8")]
)
def test_every_form_of_a_vector_gives_the_same_bits(form):
    data = random_qp(2)
    given = {name: form(array) if array.ndim == 1 else array for name, array in data.items()}
    assert np.array_equal(cqp.Solver(**given).solve().x, cqp.Solver(**data).solve().x)


BAD = [
    ({"c": [1, np.nan]}, "c[1] is NaN"),
    ({"c": [np.inf, 1]}, "c[0] is infinite"),
    ({"c": [1j, 1]}, "c must hold real numbers"),
    ({"c": ["1", "2"]}, "c must hold real numbers"),
    ({"c": np.ma.array([1, 2], mask=[0, 1])}, "c has masked entries"),
    ({"c": np.eye(2)}, "c must be a vector"),
    ({"row_up": [1, 2, 3]}, "row_up has 3 entries, and needs 2"),
    ({"row_lo": [None, 1]}, "row_lo[0] is NaN"),
    ({"col_up": [1, np.nan]}, "col_up[1] is NaN"),
    ({"A": np.ones((2, 3))}, "A has the shape (2, 3), and needs (2, 2)"),
    ({"A": [1, 1]}, "A must be a matrix"),
    ({"A": [[1, 1], [1]]}, "A is no array of real numbers"),
    ({"A": [[1, 1], [np.nan, 1]]}, "in row 1 and column 0, is NaN"),
    ({"Q": [[-1, 0.5], [0, -1]]}, "not symmetric"),
    ({"Q": sparse.csc_array([[-1, 0.5], [0, -1]])}, "give both triangles"),
    ({"constant": np.nan}, "constant"),
]


@pytest.mark.parametrize("change, message", BAD)
def test_bad_arrays_are_named(change, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        cqp.Solver(**SMALL | change)


@pytest.mark.parametrize("change, message", BAD)
def test_a_bad_update_changes_nothing(change, message):
    solver = cqp.Solver(**SMALL)
    with pytest.raises(ValueError, match=re.escape(message)):
        solver.update(**{"c": [1, 1], "Q": -np.eye(2), "A": np.eye(2), "col_up": 1, "constant": 1} | change)
    assert solver.solve().objective == approx(12)


@pytest.mark.parametrize(
    "options", [{"time_limt": 1}, {"tol": -1}, {"tol": [1]}, {"method": "magic"}, {"threads": 1.5}, {"log": "file"}]
)
def test_bad_options_are_refused(options):
    with pytest.raises(ValueError):
        cqp.Solver(**SMALL, **options)


def test_sides_of_rows_need_a_matrix():
    with pytest.raises(ValueError, match="need A"):
        cqp.Solver([1.0], row_lo=1)


@pytest.mark.parametrize("seed", range(5))
def test_updates_agree_with_fresh_solves(seed):
    data = random_qp(seed)
    solver = cqp.Solver(**data)
    kept = solver.solve()
    first = kept.x.copy()
    for step, name in enumerate([*data, *data]):
        data[name] = random_qp(100 * seed + step + 10)[name]
        solver.update(**{name: data[name]})
        result, fresh = solver.solve(), cqp.Solver(**data).solve()
        assert result.status == "optimal" and result.objective == approx(fresh.objective, rel=1e-7)
        assert data["Q"] @ result.x + data["c"] == approx(data["A"].T @ result.y + result.z, abs=1e-7)
    assert np.array_equal(kept.x, first)


def test_starts():
    solver = cqp.Solver(**random_qp(3))
    first = solver.solve()
    assert solver.solve().iterations == 0
    solver.set_start()
    assert solver.solve().iterations == first.iterations > 0
    other = cqp.Solver(**random_qp(3))
    other.set_start(first.x, first.y, first.z)
    assert other.solve().iterations == 0


def test_a_file_gives_what_the_program_gives(root, program):
    path = root / "data/examples/portfolio.qps"
    solver = cqp.Solver.read(path, threads=1)
    result, problem, expected = solver.solve(), solver.problem(), program(path)
    assert result.objective == approx(expected["objective"], rel=1e-12)
    assert problem.column_names == list(expected["columns"])
    assert problem.Q @ result.x + problem.c == approx(problem.A.T @ result.y + result.z, abs=1e-8)


def test_bad_files(tmp_path):
    with pytest.raises(OSError, match="absent.mps"):
        cqp.Solver.read(tmp_path / "absent.mps")
    (tmp_path / "m.lp").write_text("Minimize\n x\nSubject To\n x >= \nEnd\n")
    with pytest.raises(ValueError, match=r"m.lp:\d"):
        cqp.Solver.read(tmp_path / "m.lp")
    (tmp_path / "m.nl").write_text("g3 1 1 0\n")
    with pytest.raises(cqp.FileError, match="m.nl:1: .*truncated"):
        cqp.Solver.read(tmp_path / "m.nl")


def test_an_integer_file_stays_integer_through_updates(tmp_path):
    (tmp_path / "m.lp").write_text("Minimize\n x + y\nSubject To\n x >= 0.5\nGenerals\n x\nEnd\n")
    solver = cqp.Solver.read(tmp_path / "m.lp")
    solver.update(c=[1, 3], A=[[1, 1]])
    assert solver.solve().objective == 1
    assert cqp.Solver.read(tmp_path / "m.lp", relax_integrality=True).solve().objective == approx(0.5)


def test_warnings_and_the_log(tmp_path, capfd):
    (tmp_path / "m.lp").write_text("Minimize\n x\nSubject To\n x >= -5\nBounds\n x <= -1\nEnd\n")
    with pytest.warns(cqp.SolverWarning, match="m.lp:6") as caught:
        cqp.Solver.read(tmp_path / "m.lp")
    assert caught[0].filename == __file__
    lines = []
    cqp.Solver(**random_qp(0), log=lines.append).solve()
    assert any(line.startswith("Method") for line in lines) and capfd.readouterr() == ("", "")
    cqp.Solver(**random_qp(0), verbose=True).solve()
    assert capfd.readouterr().out.splitlines() == lines


def test_an_exception_in_the_log_stops_the_solve():
    solver = endless()
    solver.set_options(log=lambda line: solver.update(c=0))
    with pytest.raises(RuntimeError, match="at work"):
        solver.solve()


def test_other_threads_run_and_ctrl_c_stops():
    solver = endless()
    solver.set_options(time_limit=60)

    def interrupt_once_at_work():
        while True:
            try:
                solver.set_options(threads=1)
            except RuntimeError:
                return os.kill(os.getpid(), signal.SIGINT)

    thread = threading.Thread(target=interrupt_once_at_work, daemon=True)
    thread.start()
    with pytest.raises(KeyboardInterrupt):
        solver.solve()
    thread.join()
    solver.set_options(method=None, tol=None, abs_tol=None)
    assert solver.solve().status == "optimal"


def test_solvers_in_threads_give_the_bits_that_they_give_alone():
    alone, together = [cqp.Solver(**random_qp(seed, 60, 90)).solve().x for seed in range(4)], [None] * 4

    def work(seed):
        together[seed] = cqp.Solver(**random_qp(seed, 60, 90)).solve().x

    threads = [threading.Thread(target=work, args=(seed,)) for seed in range(4)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert np.array_equal(alone, together)


def test_a_solver_in_a_cycle_is_freed():
    solver = cqp.Solver(**SMALL)
    solver.set_options(log=solver.solve)
    watched = weakref.ref(solver)
    del solver
    gc.collect()
    assert watched() is None


def test_the_versions_agree(root):
    assert f'version = "{cqp.__version__}"' in (root / "pyproject.toml").read_text()
