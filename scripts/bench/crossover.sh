#!/bin/bash
# How often --crossover finishes on a folder of gzip models, and its median cost over that of the solve.
#
#     scripts/bench/crossover.sh CQP FOLDER
set -euo pipefail
cqp=$1 folder=$2

for model in "$folder"/*.gz; do
    plain=$("$cqp" "$model" --json | jq .solve_seconds)
    "$cqp" "$model" --crossover --time-limit 60 --json-values | jq -r --arg plain "$plain" \
        '"\(.solve_seconds / ($plain | tonumber) - 1) \(.columns | all(has("side"))) \(.name)"'
done | sort -g | awk '{ cost[NR] = $1 } $2 == "true" { done++ } $2 != "true" { left = left " " $3 }
    END { printf "%d of %d finish; median cost %.2f; unfinished:%s\n", done, NR, cost[int((NR + 1) / 2)], left }'
