import importlib
import sys

import pytest


@pytest.mark.parametrize("tool, version, oldest", [("cvxpy", "1.2.5", "1.3"), ("pulp", "2.1", "2.3"), ("linopy", "0.7.0", "0.8")])
def test_an_old_tool_is_named(tool, version, oldest, monkeypatch):
    monkeypatch.setattr(f"{tool}.__version__", version)
    monkeypatch.delitem(sys.modules, f"cqp.{tool}", raising=False)
    with pytest.raises(ImportError, match=f"cqp needs {tool} {oldest} or later, but {version} is installed"):
        importlib.import_module(f"cqp.{tool}")
