"""Solve models with a peer, and write a results file for `cqp report`.

usage: peers.py PEER CQP RESULTS.tsv MODEL...

PEER is highs-simplex, highs-ipm, highs-hipdlp, clarabel or clp, each at its default tolerances. Seconds leave out
reading, as cqp's do. An answer counts as optimal only if `cqp check --tol 1e-6` accepts it. highs-hipdlp
is taken at its word, since its test, in 2-norms, would mostly fail that one.
"""

import contextlib
import multiprocessing
import os
import re
import signal
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

import clarabel
import highspy
import numpy as np
from scipy import sparse

TIME_LIMIT = float(os.environ.get("TIME_LIMIT", "60"))


@dataclass
class Effort:
    iterations: int
    seconds: float


def load(model: Path) -> Any:
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(str(model))
    return highs


def write_solution(path: Path, lp: Any, x: Any, y: Any, z: Any) -> None:
    lines = ["cqp-solution\t1", "status\toptimal"]
    lines += [f"column\t{name}\t{float(a)!r}\t{float(b)!r}" for name, a, b in zip(lp.col_names_, x, z)]
    lines += [f"row\t{name}\t0\t{float(b)!r}" for name, b in zip(lp.row_names_, y)]
    path.write_text("\n".join(lines) + "\n")


def run_highs(model: Path, solution: Path, interior: bool) -> Effort:
    highs = load(model)
    if interior:
        highs.setOptionValue("solver", "ipm")
        highs.setOptionValue("run_crossover", "off")
    began = time.perf_counter()
    highs.run()
    seconds = time.perf_counter() - began
    found, info = highs.getSolution(), highs.getInfo()
    write_solution(solution, highs.getLp(), found.col_value, found.row_dual, found.col_dual)
    return Effort(max(info.ipm_iteration_count, info.simplex_iteration_count, info.qp_iteration_count), seconds)


def run_clarabel(model: Path, solution: Path) -> Effort:
    whole = load(model).getModel()
    lp, hessian = whole.lp_, whole.hessian_
    m, n, sense = lp.num_row_, lp.num_col_, int(lp.sense_)
    a = sparse.csc_matrix((lp.a_matrix_.value_, lp.a_matrix_.index_, lp.a_matrix_.start_), shape=(m, n))
    lower = (hessian.value_, hessian.index_, hessian.start_) if hessian.dim_ else (n, n)
    q = sense * sparse.csc_matrix(lower, shape=(n, n)).T.tocsc()
    normals = sparse.vstack([a, sparse.identity(n)], format="csr")
    lo = np.concatenate([lp.row_lower_, lp.col_lower_])
    up = np.concatenate([lp.row_upper_, lp.col_upper_])

    # Clarabel takes G x + s = h, with s zero for the equalities and nonnegative for the rest.
    groups = [(lo == up, 1.0, up), ((lo < up) & (up < np.inf), 1.0, up), ((lo < up) & (lo > -np.inf), -1.0, lo)]
    entry = np.concatenate([np.flatnonzero(chosen) for chosen, _, _ in groups])
    sign = np.concatenate([np.full(chosen.sum(), s) for chosen, s, _ in groups])
    h = sign * np.concatenate([side[chosen] for chosen, _, side in groups])
    g = (sparse.diags(sign) @ normals[entry]).tocsc()
    equalities = int((lo == up).sum())
    cones = [clarabel.ZeroConeT(equalities), clarabel.NonnegativeConeT(len(h) - equalities)]
    costs = sense * np.array(lp.col_cost_)
    settings = clarabel.DefaultSettings()
    settings.verbose = False

    began = time.perf_counter()
    found = clarabel.DefaultSolver(q, costs, g, h, cones, settings).solve()
    seconds = time.perf_counter() - began
    duals = np.bincount(entry, -sense * sign * np.array(found.z), m + n)
    write_solution(solution, lp, found.x, duals[:m], duals[m:])
    return Effort(found.iterations, seconds)


def timed(*command: str | Path) -> tuple[float, str]:
    began = time.perf_counter()
    done = subprocess.run(command, capture_output=True, text=True, timeout=TIME_LIMIT, check=False)
    return time.perf_counter() - began, done.stdout


def run_program(reading: list[str | Path], solving: list[str | Path], iterations: str) -> Effort:
    """For a peer that has only a command line here. The time of a run that merely reads is taken off."""
    idle = min(timed(*reading)[0] for _ in range(3))
    whole, log = timed(*solving)
    counts = re.findall(iterations, log)
    return Effort(int(counts[-1]) if counts else 0, max(whole - idle, 1e-4))


def run_clp(model: Path, solution: Path) -> Effort:
    solving: list[str | Path] = ["clp", model, "-solve", "-printingOptions", "all", "-solution", solution]
    return run_program(["clp", model, "-quit"], solving, r"(\d+) iterations time")


def run_hipdlp(model: Path, solution: Path) -> Effort:
    """The `highs` program is newer than highspy."""
    options = model.with_suffix(".options")
    options.write_text(f"log_file = {os.devnull}\n")
    program: list[str | Path] = [Path(sys.executable).with_name("highs"), model, "--options_file", options]
    program += ["--solution_file", solution]
    return run_program([*program, "--time_limit", "0"], [*program, "--solver", "hipdlp"], r"iterations: (\d+)")


def run_peer(peer: str, model: Path, solution: Path, pipe: Connection) -> None:
    os.setpgrp()
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # HiGHS's QP solver prints even when silenced
    if peer == "clarabel":
        pipe.send(run_clarabel(model, solution))
    elif peer == "clp":
        pipe.send(run_clp(model, solution))
    elif peer == "highs-hipdlp":
        pipe.send(run_hipdlp(model, solution))
    else:
        pipe.send(run_highs(model, solution, peer == "highs-ipm"))


def plain_copy(cqp: str, source: Path, model: Path) -> None:
    """In the dialect of `cqp convert`. Not every peer reads names with blanks, so those get underscores."""
    subprocess.run([cqp, "convert", source, model, "--relax-integrality"], check=True, stderr=subprocess.DEVNULL)
    lines = model.read_text().splitlines()
    if any(len(line.split()) > 2 for line in lines[lines.index("ROWS") : lines.index("COLUMNS")]):
        for k, line in enumerate(lines):
            if line.startswith(" "):
                names = [line[at : at + 8].strip().replace(" ", "_") for at in (4, 14)]
                lines[k] = f"{line[:4]}{names[0]:10}{names[1]:10}{line[24:]}"
        model.write_text("\n".join(lines) + "\n")


def stop(leader: int | None) -> None:
    """Ends a peer's whole process group: a Clp that ran on would slow every later measurement."""
    if leader is not None:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(leader, signal.SIGKILL)


def measure(peer: str, cqp: str, source: Path, folder: Path) -> tuple[str, Effort]:
    """Each model has a process of its own."""
    model, solution = folder / "model.mps", folder / "model.sol"
    plain_copy(cqp, source, model)
    solution.unlink(missing_ok=True)
    reading, writing = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=run_peer, args=(peer, model, solution, writing))
    process.start()
    writing.close()
    try:
        if not reading.poll(TIME_LIMIT):
            return "time_limit", Effort(0, TIME_LIMIT)
        effort = reading.recv()
    except EOFError:
        return "error", Effort(0, 0.0)
    finally:
        stop(process.pid)
        process.join()
    if peer == "highs-hipdlp":
        claimed = solution.exists() and solution.read_text().startswith("Model status\nOptimal")
        return "optimal" if claimed else "inaccurate", effort
    check = subprocess.run([cqp, "check", model, solution, "--tol", "1e-6"], capture_output=True, check=False)
    return "optimal" if check.returncode == 0 else "inaccurate", effort


def main() -> None:
    if len(sys.argv) < 5 or sys.argv[1] not in ("highs-simplex", "highs-ipm", "highs-hipdlp", "clarabel", "clp"):
        sys.exit(__doc__)
    peer, cqp, results, *models = sys.argv[1:]
    with open(results, "w") as table, tempfile.TemporaryDirectory() as folder:
        print("name", "file", "status", "iterations", "solve_seconds", "options", sep="\t", file=table)
        for model in map(Path, models):
            status, effort = measure(peer, cqp, model, Path(folder))
            name = Path(model.name.removesuffix(".gz")).stem
            row = (name, model, status, effort.iterations, f"{effort.seconds:.6f}", peer)
            print(*row, sep="\t", file=table, flush=True)


if __name__ == "__main__":
    main()
