#!/bin/bash
# Times whole processes, reading and writing included: cqp over the `highs` command, by geometric mean.
# `highs` is stopped after ten seconds, and counts with those.
#
#     scripts/bench/process-time.sh CQP FOLDER
set -euo pipefail
cqp=$(realpath "$1") folder=$(realpath "$2")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

microseconds() {
    local began=${EPOCHREALTIME/[.,]/}
    "$@" >/dev/null 2>&1 || true
    echo $((${EPOCHREALTIME/[.,]/} - began))
}

for model in "$folder"/*.gz; do
    gzip -dc "$model" >model.mps
    echo "$(microseconds "$cqp" model.mps --solution cqp.sol) $(microseconds highs model.mps --time_limit 10 --solution_file highs.sol)"
done | awk '{ logs += log($1 / $2) } END { printf "%d models: %.2f\n", NR, exp(logs / NR) }'
