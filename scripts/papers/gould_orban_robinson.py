"""The examples, the profiles and Table 1 of Gould, Orban and Robinson."""

from pathlib import Path

import page
from page import Beside, Cell
from runner import (
    SOLVED,
    Runner,
    is_quadratic,
    published,
    read_solution,
    read_table,
    side_by_side,
)

TITLE = "Gould, Orban and Robinson: trajectory-following methods for degenerate QPs"
VARIANTS = ("T1", "T2", "P2", "P4")

# As in their section 6, where every variant stops by one test.
SETTINGS = ("--method", "arc", "--presolve", "off", "--initial-point", "far", "--extra-steps", "0")

# Section 1.2: the variant, the bound on x, the first x, and com-slk at each iteration that the paper prints.
EXAMPLES = {
    "Example 1": ("T1", 2, 3, "2.0E+00 1.3E-02 1.8E-04 1.8E-06 2.4E-09 1.2E-13"),
    "Example 2": ("T1", 0, 1, "2.0E+00 4.5E-01 1.2E-01 2.9E-02 7.5E-03 1.9E-03 4.9E-04"),
    "Example 2 again": ("P2", 0, 1, "2.0E+00 5.6E-01 5.6E-05 3.1E-09 9.6E-18"),
}

# Figures 2 and 4: how many problems there are, and how many each variant fails on.
FAILURES = {"all": (178, (5, 4, 3, 3)), "degenerate": (51, (4, 4, 2, 3))}

# Errors are marked from this factor on.
ERRORS_APART = 100.0


def examples(runner: Runner) -> str:
    model, start = runner.work / "example.qps", runner.work / "example.sol"
    rows: list[list[Cell]] = []
    for name, (variant, bound, first, theirs) in EXAMPLES.items():
        model.write_text(f"NAME\nROWS\n N F\nCOLUMNS\n X F 0\nBOUNDS\n LO B X {bound}\nQUADOBJ\n X X 1\nENDATA\n")
        start.write_text(f"cqp-solution\t1\ncolumn\tX\t{first}\t2\n")
        options = f"--method arc --variant {variant} --presolve off --scaling off --tol 1e-12".split()
        ours = [row["com-slk"] for row in runner.solve(model, *options, "--start", start).table()]
        rows.append([f"{name}, {variant}", *(Beside(a, b, a != b) for a, b in zip(theirs.split(), ours, strict=False))])
    return (
        page.heading("Section 1.2: two examples")
        + page.paragraph(
            "The complementarity at each iteration. The third table disagrees from the first step on. The paper does not "
            "name its variant. Its last three steps each lead to sigma^2 mu, where its own target column, and the "
            "trajectory (4.3) of P2, have sigma mu."
        )
        + page.table(["Iteration", *map(str, range(7))], rows)
    )


def profiles(runner: Runner, results: list[Path], which: str) -> str:
    runs = [read_table(path) for path in results]
    common = [k for k in range(len(runs[0])) if all(run[k]["status"] in SOLVED for run in runs)]
    total, failures = FAILURES[which]

    def mean(variant: int, key: str) -> float:
        return page.geometric_mean(float(runs[variant][k][key]) for k in common)

    rows: list[list[Cell]] = [
        [
            name,
            Beside(
                f"{failures[k]} of {total}", f"{sum(row['status'] not in SOLVED for row in runs[k])} of {len(runs[k])}"
            ),
            f"{mean(k, 'iterations'):.1f}",
            f"{mean(k, 'solve_seconds') / mean(0, 'solve_seconds'):.2f}",
        ]
        for k, name in enumerate(VARIANTS)
    ]
    return page.table(["Variant", "Failures", "Iterations", "Time over T1"], rows) + runner.profiles(results)


def keep_models(results: Path, models: list[Path], folder: Path) -> Path:
    """A copy of the results, with only these models."""
    names = {model.name.split(".")[0] for model in models} | {"name"}
    lines = results.read_text(encoding="utf-8").splitlines(keepends=True)
    folder.mkdir(exist_ok=True)
    copy = folder / results.name
    copy.write_text("".join(line for line in lines if line.split("\t")[0] in names), encoding="utf-8")
    return copy


def figures(runner: Runner, contrived: list[Path]) -> str:
    models = [model for model in runner.listed().values() if is_quadratic(model)] + contrived
    logs = side_by_side(lambda model: runner.solve(model, "--presolve", "off", "--threads", "1").log, models)
    degenerate = [model for model, log in zip(models, logs, strict=True) if "The solution is degenerate" in log]
    results = [
        runner.batch(name, models, *SETTINGS, "--variant", name, "--tol", "1e-5", "--time-limit", "60")
        for name in VARIANTS
    ]
    return (
        page.heading("Figures 2 and 3: all problems")
        + page.paragraph(
            "Maros-Meszaros and the four problems of Table 1, to 1e-5 in cqp's measures, from the paper's far point and "
            "without presolve or extra steps. The means are geometric, over the problems that all four variants solve. "
            "The paper finds fewer iterations for higher orders, P2 a little ahead of T2, and P4's gain outweighed by "
            "its cost."
        )
        + profiles(runner, results, "all")
        + page.heading("Figures 4 and 5: degenerate problems")
        + page.paragraph(
            "The paper's list is in an appendix of its own. These are the problems on which cqp's default method finds a "
            "slack and its multiplier both tending to zero. The paper finds the quadratic trajectory further ahead here, "
            "and P2 the fastest."
        )
        + profiles(
            runner, [keep_models(path, degenerate, runner.work / "degenerate") for path in results], "degenerate"
        )
        + page.paragraph(", ".join(model.name.split(".")[0] for model in degenerate))
    )


def largest_error(name: str, x: list[float]) -> float:
    return max(abs(value - (j / len(x) if name == "DEGDIAG" else min(j, 1))) for j, value in enumerate(x))


def accuracy(runner: Runner, models: dict[str, Path]) -> str:
    rows: list[list[Cell]] = []
    errors: dict[str, list[float]] = {"T": [], "P": []}
    solution = runner.work / "accurate.sol"
    for row in published("gould_orban_robinson"):
        outcome = runner.solve(
            models[row["name"]], *SETTINGS, "--variant", row["variant"], "--tol", "1e-12", "--solution", solution
        )
        error, theirs = largest_error(row["name"], [value for value, _ in read_solution(solution)]), float(row["error"])
        errors[row["variant"][0]].append(error)
        rows.append(
            [
                row["name"],
                row["variant"],
                page.counts(row["iterations"], outcome.iterations),
                Beside(row["seconds"], f"{outcome.seconds:.3f}"),
                Beside(row["error"], f"{error:.1e}", error > ERRORS_APART * theirs or theirs > ERRORS_APART * error),
                outcome.status,
            ]
        )
    return (
        page.heading("Table 1: high accuracy")
        + page.paragraph(
            "Each variant stops as soon as cqp's measures are within 1e-12. There are "
            f"{'101' if runner.quick else '10,001'} variables; the paper's size is in its appendix. The error is the largest "
            f"in x, and is marked where the two are a factor of {ERRORS_APART:.0f} apart."
        )
        + page.finding(
            f"T1 and T2 leave errors from {min(errors['T']):.0e} to {max(errors['T']):.0e}, and P2 and P4 from "
            f"{min(errors['P']):.0e} to {max(errors['P']):.0e}."
        )
        + page.table(["Name", "Variant", "Iterations", "Seconds", "Error", "Status"], rows)
    )


def section(runner: Runner) -> str:
    names = dict.fromkeys(row["name"] for row in published("gould_orban_robinson"))
    models = {
        name: runner.generate(name.lower(), f"{name.lower()} --n {101 if runner.quick else 10001}") for name in names
    }
    return examples(runner) + figures(runner, list(models.values())) + accuracy(runner, models)
