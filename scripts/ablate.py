#!/usr/bin/env python3
"""Builds a program without one heuristic at a time. Each row of tests/ablations.tsv says how to take one out.

    scripts/ablate.py check                 each row still fits its file
    scripts/ablate.py test [NAME...]        its suite fails without each; `make ablate` runs this
    scripts/ablate.py build NAME PROGRAM    cqp without that one; `make without NAME=...` runs this

The last two take their commands from the variables COMPILE and LINK, in which OBJECT stands for the changed file.
"""

import csv
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
Row = dict[str, str]


def read_rows() -> dict[str, Row]:
    with open(ROOT / "tests/ablations.tsv") as table:
        return {row["name"]: row for row in csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE)}


def ablated(row: Row) -> str:
    """The file without the heuristic. Line breaks in it count as blanks."""
    pattern = r"\s+".join(re.escape(word) for word in row["with"].split())
    text, count = re.subn(pattern, lambda _: row["without"], (ROOT / row["file"]).read_text())
    if count != 1:
        raise SystemExit(f"{row['name']}: {row['file']} has '{row['with']}' {count} times, not once")
    return text


def build(row: Row, program: Path) -> None:
    with tempfile.TemporaryDirectory() as folder:
        source, compiled = Path(folder, "ablated.c"), Path(folder, "ablated.o")
        source.write_text(ablated(row))
        subprocess.run([*shlex.split(os.environ["COMPILE"]), "-w", "-c", source, "-o", compiled], check=True)
        link = [str(compiled) if word == "OBJECT" else word for word in shlex.split(os.environ["LINK"])]
        subprocess.run([*link, "-o", program], check=True)


def failing_tests(row: Row) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "unit-tests")
        build(row, program)
        environment = {**os.environ, "CK_RUN_SUITE": row["suite"], "CK_TIMEOUT_MULTIPLIER": "0.1"}
        output = subprocess.run([program], env=environment, capture_output=True, text=True, check=False).stdout
    return sorted(set(re.findall(r":[FE]:\w+:(\w+):", output)))


def main(words: list[str]) -> int:
    rows = read_rows()
    if words == ["check"]:
        for row in rows.values():
            ablated(row)
        return 0
    if words[:1] == ["build"] and len(words) == 3 and words[1] in rows:
        build(rows[words[1]], Path(words[2]))
        return 0
    if words[:1] != ["test"] or not set(words[1:]) <= set(rows):
        print(__doc__, file=sys.stderr)
        return 2
    names, unnoticed = words[1:] or list(rows), 0
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for name, failures in zip(names, pool.map(failing_tests, (rows[name] for name in names))):
            print(f"{name:28} {', '.join(failures) or 'NO TEST FAILS'}", flush=True)
            unnoticed += not failures
    return 1 if unnoticed else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
