#!/bin/bash
# Changes a hundredth of an LP's costs, or of its sides, by up to 1%, and solves that without a start and from
# the old vertex. Times are the best of REPEATS (5).
#
#     scripts/bench/re-solve.sh CQP costs|sides MODEL...
set -euo pipefail
cqp=$1 part=$2
shift 2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

outcome() {
    { "$cqp" "$work/near.mps" --json "$@" 2>/dev/null || true; } | jq -j '"\(.solve_seconds) \(.status) "'
}

for model in "$@"; do
    "$cqp" convert "$model" "$work/old.mps" --relax-integrality 2>/dev/null
    "$cqp" "$work/old.mps" --crossover --quiet --solution "$work/old.sol"
    # The output of convert has one number on a line, at its end. The first that qualifies always changes.
    awk -v part="$part" '
        /^[A-Z]/ { section = $1; print; next }
        section == "ROWS" && $1 == "N" { objective = $2 }
        part == "costs" ? section == "COLUMNS" && $(NF - 1) == objective : section == "RHS" && $(NF - 1) != objective {
            if (seen++ % 100 == 0) {
                seed = (seed * 16807 + 123456789) % 2147483647
                sub(/[^ ]+$/, sprintf("%.9g", $NF * (0.99 + 0.02 * seed / 2147483647)))
            }
        }
        { print }' "$work/old.mps" >"$work/near.mps"
    for _ in $(seq "${REPEATS:-5}"); do
        echo "$(outcome)$(outcome --start "$work/old.sol")"
    done | awk -v name="${model##*/}" 'NR == 1 || $1 < cold { cold = $1 } NR == 1 || $3 < warm { warm = $3 }
        END { printf "%-52s %.3f %s%s\n", name, warm / cold, $4, $2 == $4 ? "" : ", but cold " $2 }'
done | awk '{ print; logs += log($2) } END { printf "warm over cold, geometric mean: %.3f\n", exp(logs / NR) }'
