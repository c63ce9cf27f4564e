#!/bin/bash
# What a second thread gains on each model, and the serial share that this implies: 2 / speed-up - 1.
#
#     scripts/bench/threads.sh CQP MODEL...
#
# TIME_LIMIT sets the seconds for each run (60), and OPTIONS go to cqp, such as --relax-integrality. A model is left out
# if it is not solved on both counts, or on one thread within LEAST_SECONDS (0).
set -euo pipefail
cqp=$1
shift
read -ra options <<<"${OPTIONS:-}"

seconds() {
    { "$cqp" "$@" "${options[@]}" --time-limit "${TIME_LIMIT:-60}" --json 2>/dev/null || true; } |
        jq 'select(.status == "optimal").solve_seconds'
}

for model in "$@"; do
    two=$(seconds "$model" --threads 2)
    [ -z "$two" ] || echo "${model##*/} $two $(seconds "$model" --threads 1)"
done | awk -v least="${LEAST_SECONDS:-0}" 'NF == 3 && $3 > least { printf "%-50s %6.2f s, %.2f\n", $1, $2, $3 / $2; count++; logs += log($3 / $2) }
    END { gain = exp(logs / count); printf "%d models: %.2f times as fast, serial share %.2f\n", count, gain, 2 / gain - 1 }'
