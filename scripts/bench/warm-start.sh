#!/bin/bash
# Gould and Toint's warm-start experiment: solves each model, adds up to 1e-6 to every cost, and solves that
# without a start and from the old solution. Times are the best of twenty.
#
#     scripts/bench/warm-start.sh CQP MODEL...
set -euo pipefail
cqp=$1
shift
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

seconds() {
    "$cqp" "$work/near.mps" --json "$@" | jq .solve_seconds
}

for model in "$@"; do
    "$cqp" "$model" --quiet --solution "$work/old.sol"
    # In the output of convert, the first line of a column holds its cost, if it has one.
    "$cqp" convert "$model" - | awk '
        /^[A-Z]/ { section = $1; print; next }
        section == "ROWS" && $1 == "N" { objective = $2 }
        section == "COLUMNS" && $1 != column {
            column = $1
            seed = (seed * 16807 + 12345) % 2147483647
            printf " %s %s %.17g\n", $1, objective, ($2 == objective ? $3 : 0) + 1e-6 * seed / 2147483647
            if ($2 == objective) next
        }
        { print }' >"$work/near.mps"
    for _ in $(seq 20); do
        echo "$(seconds) $(seconds --start "$work/old.sol")"
    done | awk -v name="${model##*/}" 'NR == 1 || $1 < cold { cold = $1 } NR == 1 || $2 < warm { warm = $2 }
        END { printf "%-18s warm over cold %.2f\n", name, warm / cold }'
done
