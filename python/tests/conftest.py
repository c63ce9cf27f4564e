import json
import subprocess
from pathlib import Path

import pytest


@pytest.fixture
def root():
    return Path(__file__).resolve().parents[2]


@pytest.fixture
def program():
    """Runs the cqp program, and gives its JSON."""

    def run(*arguments):
        done = subprocess.run(["cqp", *map(str, arguments), "--json-values"], capture_output=True, check=False)
        return json.loads(done.stdout)

    return run
