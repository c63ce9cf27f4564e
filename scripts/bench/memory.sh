#!/bin/bash
# Peak memory over the size of the factor, at 12 bytes for each nonzero, plus that of the model's plain file.
#
#     scripts/bench/memory.sh CQP MODEL...
set -euo pipefail
cqp=$1
shift
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for model in "$@"; do
    nonzeros=$(/usr/bin/time -o "$work/memory" -f %M "$cqp" "$model" | sed -n 's/^Factor .* \([0-9]*\) nonzeros.*/\1/p')
    echo "${model##*/} $(cat "$work/memory") $(gzip -dcf "$model" | wc -c) $nonzeros" | awk 'NR == 1 {
        printf "%-18s peak %3d MB, factor %3d MB, model %2d MB: %.1f\n", $1, $2 / 1024, 12 * $4 / 2^20, $3 / 2^20,
            1024 * $2 / (12 * $4 + $3) }'
done
