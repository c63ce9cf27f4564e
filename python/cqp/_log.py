"""The log file that a modelling tool asks for."""

from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike

from cqp._solver import Solver


@contextmanager
def log_to(path: str | PathLike[str] | None, solver: Solver) -> Iterator[None]:
    """With a path, the solver's log goes there, and nowhere else."""
    if not path:
        yield
        return
    with open(path, "w", encoding="utf-8") as file:
        solver.set_options(log=lambda line: print(line, file=file, flush=True))
        yield
