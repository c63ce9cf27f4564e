#!/bin/bash
# How time per iteration and peak memory grow with ten times the variables, on a generated family. Each
# figure is from the fastest of three runs.
#
#     scripts/bench/growth.sh CQP CQP-GENERATE qpband|qpnband N
set -euo pipefail
cqp=$1 generate=$2 family=$3 n=$4
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for size in "$n" "${n}0"; do
    "$generate" "$family" --n "$size" >"$work/model.qps"
    for _ in 1 2 3; do
        /usr/bin/time -o "$work/memory" -f %M "$cqp" "$work/model.qps" --nonconvex --json >"$work/outcome"
        echo "$size $(jq -r '"\(.status) \(.iterations) \(.solve_seconds)"' "$work/outcome") $(cat "$work/memory")"
    done | sort -g -k 4 | sed -n 1p
done | awk '{ printf "%d variables: %s, %d iterations, %.2f s, %d MB\n", $1, $2, $3, $4, $5 / 1024 }
    NR == 2 { printf "growth: time per iteration %.1f, memory %.1f\n", $4 / $3 / time, $5 / memory }
    { time = $4 / $3; memory = $5 }'
