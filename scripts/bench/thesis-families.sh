#!/bin/bash
# Hungerländer's families of section 5.6: `lagrangian` beside `pc`, to an absolute tolerance of 1e-9.
#
#     scripts/bench/thesis-families.sh CQP CQP-GENERATE
set -euo pipefail
cqp=$1 generate=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

solve() {
    "$cqp" "$work/model.qps" --abs-tol 1e-9 --json "$@" | jq -r '"\(.status) \(.iterations) \(.solve_seconds)"'
}

for family in dense sparse; do
    for size in 1000/100 1000/500 3000/300 3000/1500; do
        "$generate" "$family" --n "${size%/*}" --m "${size#*/}" >"$work/model.qps"
        updates=$("$cqp" "$work/model.qps" --abs-tol 1e-9 --method lagrangian | grep ^Updates)
        echo "$(solve --method lagrangian) $(solve --method pc) $updates" |
            awk -v name="$family $size" '{
                printf "%-17s %s, %d updates, %2d subproblems; time over pc (%s) %.2f\n", name, $1, $8, $2, $4, $3 / $6 }'
    done
done
