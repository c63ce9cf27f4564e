"""Tables 1 to 5 of Friedlander and Orban, and the question that their section 8 leaves open."""

import statistics
from dataclasses import dataclass
from pathlib import Path

import page
from page import Beside, Cell
from runner import SOLVED, Row, Runner, count_lines, published, read_table, side_by_side

TITLE = "Friedlander and Orban: a primal-dual regularized interior-point method"
SETS = {"1": "Netlib", "2": "Kennington", "3": "Brunel", "4": "CUTEr", "5": "Maros and Mészáros"}
LP_TABLES = {"1", "2"}

# Objectives differ from this relative distance on.
OBJECTIVES_APART = 1e-3

# The unreduced system is tried on models of up to this many lines.
SMALL_LINES = 6000

# The columns of their tables, in the order in which cqp-study prints them.
FIGURES = ("iterations", "objective", "pfeas", "dfeas", "gap")


@dataclass(frozen=True)
class Result:
    """Of one model. The first three have the keys of FIGURES, and a status."""

    paper: Row
    code: Row
    text: Row
    default: Row


def run_to_their_test(runner: Runner, model: Path, variant: str) -> Row:
    *figures, met = runner.study("stop", model, variant)
    return {**dict(zip(FIGURES, figures, strict=True)), "status": "opt" if met == "1" else "not met"}


def is_solved(row: Row) -> bool:
    return row["status"] == "opt" or row["status"] in SOLVED


def objectives_differ(row: Row, other: Row) -> bool:
    objective = page.number(other["objective"])
    return not abs(page.number(row["objective"]) - objective) <= OBJECTIVES_APART * (1 + abs(objective))


def result_row(result: Result) -> list[Cell]:
    paper, code = result.paper, result.code
    return [
        paper["name"],
        page.counts(paper["iterations"], int(code["iterations"])),
        Beside(paper["objective"], code["objective"], objectives_differ(paper, code)),
        *(Beside(paper[key], code[key]) for key in FIGURES[2:]),
        Beside(paper["status"], code["status"], paper["status"] != code["status"]),
        *(result.text[key] for key in ("iterations", "objective", "gap", "status")),
        result.default["iterations"],
        f"{page.number(result.default['objective']):.8e}",
        result.default["status"],
    ]


def agreement(found: list[Result], rows: list[Row]) -> list[str]:
    """A column of the summary, for one row of each result."""
    pairs = [(row, result.paper) for row, result in zip(rows, found, strict=True)]
    counts = [
        (int(row["iterations"]), int(paper["iterations"])) for row, paper in pairs if is_solved(row) and is_solved(paper)
    ]
    solved = [(row, result.default) for row, result in zip(rows, found, strict=True) if is_solved(row)]
    printed = [all(row.get(key) == paper[key] for key in FIGURES) for row, paper in pairs]
    return [
        f"{len(solved)} of {len(found)}",
        f"{sum(objectives_differ(*pair) for pair in solved)} of {len(solved)}",
        f"{page.geometric_mean(ours / theirs for ours, theirs in counts):.2f}",
        f"{sum(abs(ours - theirs) <= 2 for ours, theirs in counts)} of {len(counts)}",
        f"{sum(ours == theirs for ours, theirs in counts)} of {len(counts)}",
        *(
            f"{sum(same for same, (_, paper) in zip(printed, pairs, strict=True) if paper['table'] in tables)} of "
            f"{sum(paper['table'] in tables for _, paper in pairs)}"
            for tables in (LP_TABLES, SETS.keys() - LP_TABLES)
        ),
    ]


def summary(found: list[Result]) -> str:
    labels = [
        "Meets its test",
        f"With an objective more than {OBJECTIVES_APART} from the optimum",
        "Iterations over the paper's, where both meet it",
        "Within two of the paper's",
        "The same",
        "LPs that agree in every printed digit",
        "QPs that do",
    ]
    paper = agreement(found, [result.paper for result in found])[:2]
    columns = [
        paper + [""] * (len(labels) - len(paper)),
        agreement(found, [result.code for result in found]),
        agreement(found, [result.text for result in found]),
        agreement(found, [result.default for result in found]),
    ]
    titles = ["", "The paper", "As their code", "As their text", "Default pc"]
    return page.table(titles, zip(labels, *columns, strict=True))


def results(runner: Runner) -> str:
    rows = published("friedlander_orban")
    present = [row for row in rows if row["name"] in runner.models]
    models = [runner.models[row["name"]] for row in present]
    code = side_by_side(lambda model: run_to_their_test(runner, model, "code"), models)
    stated = side_by_side(lambda model: run_to_their_test(runner, model, "text"), models)
    solves = read_table(runner.batch("pc", models, "--method", "pc")) if models else []
    default = {row["name"].lower(): row for row in solves}
    found = [Result(*three, default[three[0]["name"]]) for three in zip(present, code, stated, strict=True)]
    text = page.paragraph(
        "Algorithm 6.1, which is pc --regularization published --presolve off, to the test of their section 7 at 1e-6. "
        "Their code, which made the tables, departs from their text in the steps, the start of an LP and the norms of that "
        "test. So cqp runs it both ways: as their code beside the paper's figures, and as their text in the next four "
        "columns. Pfeas and Dfeas are Euclidean norms on the scaled slack form. Gap is the relative duality gap, which the "
        "test does not bound: it takes the mean complementarity. So an objective need not be the optimum. The last three "
        "columns are pc with its defaults, to cqp's own test at 1e-8, and give the optimum. The paper read AMPL "
        "translations after AMPL's presolve, and some lack a constant or a bound. Its Figures 1 and 2 need PCx and OOQP."
    )
    text += summary(found) if found else ""
    titles = ["Name", "It", "Obj", "Pfeas", "Dfeas", "Gap", "Stat", "Text: It", "Obj", "Gap", "Stat"]
    for number, name in SETS.items():
        text += page.heading(f"Table {number}: {name}")
        text += page.table(
            [*titles, "Default: It", "Obj", "Status"],
            (result_row(result) for result in found if result.paper["table"] == number),
        )
        text += page.missing([row["name"] for row in rows if row["table"] == number and row not in present])
    return text


def whole_solves(runner: Runner, models: list[Path]) -> str:
    rows = []
    for method in ("pc", "long-step --regularization fixed"):
        runs = [
            read_table(runner.batch(form, models, "--method", *method.split(), "--kkt", form, "--time-limit", "20"))
            for form in ("auto", "unreduced")
        ]
        both = [pair for pair in zip(*runs, strict=True) if all(row["status"] in SOLVED for row in pair)]
        ratios = [
            page.geometric_mean((float(new[key]) + shift) / (float(old[key]) + shift) for old, new in both)
            for key, shift in (("iterations", 1), ("solve_seconds", 0))
        ]
        solved = [str(sum(row["status"] in SOLVED for row in run)) for run in runs]
        rows.append([method, *solved, *(f"{ratio:.2f}" for ratio in ratios)])
    titles = [
        "Method",
        f"Solved of {len(models)}: reduced",
        "Unreduced",
        "Iterations over reduced",
        "Time over reduced",
    ]
    return page.table(titles, rows)


def systems(runner: Runner) -> str:
    models = [model for _, model in sorted(runner.listed().items()) if count_lines(model) <= SMALL_LINES]
    models = models or [runner.generate("qpband", "qpband --n 100")]
    figures = side_by_side(lambda model: runner.study("systems", model), models)
    measured = [[float(word) for word in words] for words in figures if float(words[2]) > 0]
    medians = [statistics.median(column) for column in zip(*measured, strict=True)]
    return (
        page.heading("Section 8: the unreduced system (4.3) beside the reduced one (4.4)")
        + page.paragraph(
            "The paper has no figures for this. Both systems are factored at each iterate of pc without presolve or "
            "centrality correctors, on the scaled model, down to a tolerance of 1e-8. Each figure is the largest over "
            "the iterates. The error is that of the affine step without refinement, in dt / t and dw / w, beside one "
            "refined in extended precision; it is 0 where that does not settle, or the model has no sides."
        )
        + page.finding(
            f"Over {len(measured)} models, the median condition number is {medians[0]:.0e} reduced and {medians[1]:.0e} "
            f"unreduced. The median error is {medians[2]:.0e} and {medians[3]:.0e}. The unreduced step is ten times as "
            f"accurate on {sum(row[2] > 10 * row[3] for row in measured)}, and the reduced one on "
            f"{sum(row[3] > 10 * row[2] for row in measured)}."
        )
        + page.paragraph("Whole solves, where the last row is Algorithm 5.1 beside Algorithm 5.3:")
        + whole_solves(runner, models)
        + page.table(
            ["Name", "Condition: reduced", "Unreduced", "Error: reduced", "Unreduced"],
            ([model.name.split(".")[0], *words] for model, words in zip(models, figures, strict=True)),
        )
    )


def section(runner: Runner) -> str:
    return results(runner) + systems(runner)
