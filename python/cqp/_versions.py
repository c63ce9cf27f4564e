"""Refuses a modelling tool that is too old for its adapter."""

import re
from types import ModuleType


def require(tool: ModuleType, *oldest: int) -> None:
    if tuple(map(int, re.findall(r"\d+", tool.__version__))) < oldest:
        needed = ".".join(map(str, oldest))
        raise ImportError(f"cqp needs {tool.__name__} {needed} or later, but {tool.__version__} is installed")
