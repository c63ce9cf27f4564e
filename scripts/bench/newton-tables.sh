#!/bin/bash
# Tables 1 and 2 of Absil and Tits: mean iterations and eigenvalue computations until the objective gains less
# than 1e-8 of itself. The paper has ten problems for each cell; forty leave less to chance.
#
#     scripts/bench/newton-tables.sh CQP CQP-GENERATE
set -euo pipefail
cqp=$1 generate=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
seq -f 'X%g 1' 100 >"$work/start"

for method in newton-affine newton-barrier; do
    echo "$method: iterations / eigenvalues, for negeig 0, 10, 50, 90 and 100"
    for ncond in 0 3 6 9 12; do
        printf 'ncond %2d' "$ncond"
        for negeig in 0 10 50 90 100; do
            for seed in $(seq 40); do
                "$generate" indefinite --ncond "$ncond" --negeig "$negeig" --seed "$seed" |
                    { "$cqp" - --nonconvex --method "$method" --start "$work/start" --presolve off --scaling off \
                        --verbose || true; } |
                    awk '$1 ~ /^[0-9]+$/ && !done { row = $1 " " $10; done = $1 > 0 && $8 < 1e-8 } END { print row }'
            done | awk '{ a += $1; b += $2 } END { printf "  %5.1f / %4.1f", a / NR, b / NR }'
        done
        echo
    done
done
