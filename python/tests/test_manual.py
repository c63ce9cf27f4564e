import re
from pathlib import Path

import pytest

PAGE = (Path(__file__).resolve().parents[2] / "docs/recipes.md").read_text()


@pytest.mark.filterwarnings("ignore::FutureWarning")
@pytest.mark.parametrize("recipe", re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL), ids=lambda text: text.split()[1])
def test_each_recipe_runs_as_written(recipe, capsys):
    exec(recipe, {})  # noqa: S102
    printed = capsys.readouterr().out.lower()
    assert "optimal" in printed and "none" not in printed and "nan" not in printed
