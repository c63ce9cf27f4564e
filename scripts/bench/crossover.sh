#!/bin/bash
# How often --crossover reaches a vertex on a folder of gzip LPs, and what it adds to the solve.
#
#     scripts/bench/crossover.sh CQP FOLDER
#
# TIME_LIMIT sets the seconds for each run (120), and the times are the best of REPEATS (1).
set -euo pipefail
cqp=$1 folder=$2
solution=$(mktemp)
trap 'rm -f "$solution"' EXIT

seconds() {
    for _ in $(seq "${REPEATS:-1}"); do
        { "$cqp" "$@" --method pc --relax-integrality --time-limit "${TIME_LIMIT:-120}" --json 2>/dev/null || true; } |
            jq .solve_seconds
    done | sort -g | sed -n 1p
}

for model in "$folder"/*.gz; do
    with=$(seconds "$model" --crossover --solution "$solution")
    if grep -q ^column_basis "$solution"; then
        echo "${model##*/} $with $(seconds "$model")"
    else
        echo "${model##*/}"
    fi
done | awk 'NF == 1 { left = left " " $1 } NF > 1 { done++; logs += log($2 / $3) }
    END { printf "%d of %d finish, and add %.2f by geometric mean; unfinished:%s\n", done, NR, exp(logs / done) - 1, left }'
