#!/bin/bash
# Reruns the comparison of T1, T2, P2 and P4 in Gould, Orban and Robinson, and draws its profiles.
#
#     scripts/bench/arc-variants.sh CQP FOLDER OUTPUT-FOLDER
set -euo pipefail
cqp=$1 folder=$2 out=$3
mkdir -p "$out"

for variant in T1 T2 P2 P4; do
    "$cqp" batch "$folder" --method arc --variant "$variant" --time-limit 60 --quiet \
        --results "$out/$variant.tsv" || [ $? -eq 1 ]
done
"$cqp" report "$out"/{T1,T2,P2,P4}.tsv --svg "$out/profiles.svg" --html "$out/report.html" | sed '/^$/,$d'
