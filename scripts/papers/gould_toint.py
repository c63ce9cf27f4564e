"""Tables 5.1 to 5.4 of Gould and Toint, and their case for a cheap preconditioner."""

import statistics
from dataclasses import dataclass
from pathlib import Path

import page
from page import Beside, Cell
from runner import Outcome, Row, Runner, published, read_solution, read_table

TITLE = "Gould and Toint: large-scale non-convex quadratic programming"

SECONDS = 30
COMMON = ("--nonconvex", "--presolve", "off", "--time-limit", str(SECONDS))
ACTIVE_SET = ("--method", "working-set", "--preconditioner", "diagonal", *COMMON)
BARRIER = ("--method", "trust-region", *COMMON)

# Their perturbation, and two that change more of the active set.
PERTURBATIONS = ("1e-8", "1e-4", "1e-2")

# A constraint counts as active if its multiplier is above this share of 1 + the largest.
ACTIVE = 1e-7


def model_of(runner: Runner, row: Row) -> Path | None:
    if " --" not in row["source"]:
        return runner.models.get(row["source"])
    if runner.quick and (int(row["n"]) > 1000 or row["name"] not in ("NCVXQP4", "QPNBAND")):
        return None
    return runner.generate(f"{row['name']}-{row['n']}", row["source"])


def rows_of(table: str) -> list[Row]:
    return [row for row in published("gould_toint") if row["table"] == table]


def problems(runner: Runner, table: str) -> tuple[list[tuple[Row, Path]], str]:
    """Those that can be had, and a word on the others."""
    rows = [(row, model_of(runner, row)) for row in rows_of(table)]
    absent = [f"{row['name']} (n = {row['n']})" for row, model in rows if not model]
    return [(row, model) for row, model in rows if model], page.missing(absent)


def method_cells(row: Row, prefix: str, outcome: Outcome) -> list[Cell]:
    iterations, seconds = row[f"{prefix}_iterations"], row[f"{prefix}_seconds"]
    if not outcome.solved:
        return [Beside(iterations, outcome.status, iterations != "-"), Beside(seconds, "-")]
    return [page.counts(iterations, outcome.iterations), Beside(seconds, f"{outcome.seconds:.2f}")]


def faster_in_paper(rows: list[Row]) -> str:
    count = sum(float(row["set_seconds"].strip(">")) < float(row["barrier_seconds"].strip(">")) for row in rows)
    return f"{count} of {len(rows)}"


def ahead(table: str, pairs: list[tuple[Row, Outcome, Outcome]]) -> str:
    ours = sum(
        active.solved and (not barrier.solved or active.seconds < barrier.seconds) for _, active, barrier in pairs
    )
    return page.finding(
        f"In the paper, the active-set method is the faster on {faster_in_paper(rows_of(table))} problems, and on "
        f"{faster_in_paper([row for row, _, _ in pairs])} that are run here. In cqp it is on {ours} of {len(pairs)}. "
        f"working-set solves {sum(active.solved for _, active, _ in pairs)} of {len(pairs)}, and trust-region "
        f"{sum(barrier.solved for _, _, barrier in pairs)} of {len(pairs)}."
    )


def cold_starts(runner: Runner, table: str) -> str:
    present, absent = problems(runner, table)
    pairs = [(row, runner.solve(model, *ACTIVE_SET), runner.solve(model, *BARRIER)) for row, model in present]
    rows: list[list[Cell]] = []
    for row, active, barrier in pairs:
        iterations, seconds = method_cells(row, "set", active)
        factorizations = page.counts(row["set_factorizations"], int((active.words("Work") or ["0"])[0]))
        rows.append([row["name"], row["n"], row["m"], row["type"], iterations, factorizations, seconds])
        rows[-1] += method_cells(row, "barrier", barrier)
    titles = ["Problem", "n", "m", "Type", "Active set: its", "facts", "time", "Barrier: its", "time"]
    return (ahead(table, pairs) if pairs else "") + page.table(titles, rows) + absent


def large(runner: Runner) -> str:
    present, absent = problems(runner, "5.3")
    rows = [
        [row["name"], row["n"], row["m"], *method_cells(row, "barrier", runner.solve(model, *BARRIER))]
        for row, model in present
    ]
    return page.table(["Problem", "n", "m", "Barrier: its", "time"], rows) + absent


@dataclass(frozen=True)
class Restart:
    """A perturbed problem, solved from the barrier method's solution of the original."""

    active: Outcome
    barrier: Outcome  # from no start
    automatic: Outcome
    misclassified: int


def active_set(solution: Path) -> list[bool]:
    multipliers = [abs(multiplier) for _, multiplier in read_solution(solution, ("column", "row"))]
    least = ACTIVE * (1 + max(multipliers))
    return [multiplier > least for multiplier in multipliers]


def restarts(runner: Runner, model: Path, sizes: tuple[str, ...]) -> list[Restart]:
    old, new, near = (runner.work / name for name in ("old.sol", "new.sol", "near.qps"))
    runner.solve(model, *BARRIER, "--solution", old)
    found = []
    for size in sizes:
        runner.study("perturb", model, size, into=near)
        active = runner.solve(near, *ACTIVE_SET, "--start", old, "--solution", new)
        changed = sum(a != b for a, b in zip(active_set(old), active_set(new), strict=True))
        found.append(
            Restart(active, runner.solve(near, *BARRIER), runner.solve(near, *COMMON, "--start", old), changed)
        )
    return found


def warm_starts(runner: Runner) -> str:
    present, absent = problems(runner, "5.4")
    found = [(row, restarts(runner, model, PERTURBATIONS[:1])[0]) for row, model in present]
    rows: list[list[Cell]] = [
        [
            row["name"],
            row["n"],
            row["m"],
            Beside(row["misclassified"], str(restart.misclassified) if restart.active.solved else "-"),
            *method_cells(row, "set", restart.active),
            *method_cells(row, "barrier", restart.barrier),
        ]
        for row, restart in found
    ]
    text = ahead("5.4", [(row, restart.active, restart.barrier) for row, restart in found]) if found else ""
    return (
        text
        + page.table(["Problem", "n", "m", "misc", "Active set: its", "time", "Barrier: its", "time"], rows)
        + absent
    )


def how_far(runner: Runner) -> str:
    tried = [
        (row["type"] == "C", restart)
        for row, model in problems(runner, "5.1")[0]
        for restart in restarts(runner, model, PERTURBATIONS)
    ]
    found = [(kind, restart) for kind, restart in tried if restart.barrier.solved and restart.automatic.solved]
    rows = []
    for convex in (True, False):
        for label, least, most in (("0", 0, 0), ("1 to 10", 1, 10), ("11 to 100", 11, 100), ("more", 101, 10**9)):
            group = [restart for kind, restart in found if kind == convex and least <= restart.misclassified <= most]
            solved = [restart for restart in group if restart.active.solved]
            if solved:
                rows.append(
                    [
                        "convex" if convex else "not convex",
                        label,
                        f"{len(solved)} of {len(group)}",
                        f"{statistics.median(restart.active.iterations for restart in solved):.0f}",
                        f"{page.geometric_mean(restart.active.seconds / restart.barrier.seconds for restart in solved):.2f}",
                        f"{page.geometric_mean(restart.active.seconds / restart.automatic.seconds for restart in solved):.2f}",
                    ]
                )
    titles = [
        "Original",
        "misc",
        "Solved",
        "Median iterations",
        "Time over the cold barrier",
        "Over auto from that start",
    ]
    return page.paragraph(
        f"The same on the problems of Table 5.1, perturbed by up to {', '.join(PERTURBATIONS)}. The table has the "
        f"{len(found)} of {len(tried)} perturbed problems that both the cold barrier method and auto solve."
    ) + page.table(titles, rows)


def preconditioners(runner: Runner) -> str:
    n = 300 if runner.quick else 6000
    model = runner.generate("coupled", f"coupled --n {n} --m {n // 10}")
    choices = [(kind, "gltr") for kind in ("full", "band", "diagonal", "identity", "auto")] + [
        ("diagonal", "steihaug-toint")
    ]
    runs = [
        read_table(
            runner.batch(kind, [model], "--method", "trust-region", "--preconditioner", kind, "--subproblem", step)
        )[0]
        for kind, step in choices
    ]
    rows = [
        [
            *choice,
            run["status"],
            run["iterations"],
            *(
                f"{float(run[key]):.2f} ({float(run[key]) / float(runs[0][key]):.3f})"
                for key in ("solve_seconds", "peak_mb")
            ),
        ]
        for choice, run in zip(choices, runs, strict=True)
    ]
    return page.paragraph(
        f"The paper has no figures for this. The barrier method, on a convex QP with {n} columns whose sparse Q has a dense "
        "factor. In brackets is the share of the first row."
    ) + page.table(["Preconditioner", "Step", "Status", "Iterations", "Seconds", "Peak MB"], rows)


def section(runner: Runner) -> str:
    return (
        page.paragraph(
            "working-set has cqp's diagonal preconditioner. That is the paper's, the diagonal of Q, only for a convex Q: "
            "for any other it has the largest absolute value in each column. trust-region has its default. Neither has "
            f"presolve, and each has {SECONDS} seconds. The barrier method's iterations include those for its start."
        )
        + page.heading("Table 5.1: small problems")
        + cold_starts(runner, "5.1")
        + page.heading("Table 5.2: medium problems")
        + cold_starts(runner, "5.2")
        + page.heading("Table 5.3: large problems")
        + large(runner)
        + page.heading("Table 5.4: the active-set method warm, the barrier method cold")
        + page.paragraph(
            "Each cost, side and nonzero of A and Q grows by up to 1e-8. working-set starts from the barrier method's "
            "solution of the original. misc counts the constraints that have a multiplier in only one of the two solutions."
        )
        + warm_starts(runner)
        + page.heading("Section 5.2, taken further: how far off a start may be")
        + how_far(runner)
        + page.heading("Section 2: the preconditioners")
        + preconditioners(runner)
    )
