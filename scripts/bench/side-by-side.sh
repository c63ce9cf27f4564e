#!/bin/bash
# Runs cqp and its peers on a folder of gzip models, one after another. Use an idle machine.
#
#     scripts/bench/side-by-side.sh CQP FOLDER OUTPUT-FOLDER
#
# PYTHON must have numpy, scipy, clarabel and highspy. PEERS chooses among the peers of peers.py,
# TIME_LIMIT sets the seconds for each model, and METHOD and TOL are cqp's.
set -euo pipefail
cqp=$1 folder=$2 out=$3
mkdir -p "$out"

"$cqp" batch "$folder" --method "${METHOD:-auto}" --tol "${TOL:-1e-8}" --time-limit "${TIME_LIMIT:-60}" \
    --relax-integrality --quiet --results "$out/cqp.tsv" || [ $? -eq 1 ]
files=()
for peer in ${PEERS:-highs-simplex highs-ipm clarabel clp}; do
    "${PYTHON:-python3}" "$(dirname "$0")/peers.py" "$peer" "$cqp" "$out/$peer.tsv" "$folder"/*.gz
    files+=("$out/$peer.tsv")
done
"$cqp" report "$out/cqp.tsv" "${files[@]}" --html "$out/report.html" --svg "$out/profiles.svg" >"$out/report.txt"

echo "$folder: cqp's time over the peer's, on the models that both solve"
awk -F '\t' '
    function add(peer, name, seconds) {
        solved[peer]++
        if (!(name in own))
            return
        both[peer]++; logs[peer] += log(own[name] / seconds); ours[peer] += own[name]; theirs[peer] += seconds
    }
    FNR == 1 {
        for (k = 1; k <= NF; k++) at[$k] = k
        peer = FILENAME; sub(/.*\//, "", peer); sub(/\.tsv$/, "", peer)
        if (NR > 1) order[++peers] = peer
        next
    }
    NR == FNR { models++ }
    $at["status"] != "optimal" { next }
    NR == FNR { own[$1] = $at["solve_seconds"]; count++; next }
    {
        add(peer, $1, $at["solve_seconds"])
        if (!($1 in best) || $at["solve_seconds"] < best[$1]) best[$1] = $at["solve_seconds"]
    }
    END {
        order[++peers] = "fastest"
        for (name in best) {
            add("fastest", name, best[name])
            if (own[name] > best[name]) behind = behind sprintf(" %s %.1f", name, own[name] / best[name])
        }
        printf "  %-14s solves %d of %d\n", "cqp", count, models
        for (k = 1; k <= peers; k++)
            if (both[peer = order[k]])
                printf "  %-14s solves %d, geometric mean %.2f, total %.2f\n", peer, solved[peer],
                    exp(logs[peer] / both[peer]), ours[peer] / theirs[peer]
        print "  behind on:" behind
    }' "$out/cqp.tsv" "${files[@]}"
