#!/bin/bash
# Compares methods on the models that every one of them solves. Each further argument is one set of options.
#
#     scripts/bench/methods.sh CQP FOLDER|@LIST '--method pc' '--method arc --variant T2' ...
set -euo pipefail
cqp=$1 models=$2
shift 2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

runs=()
for options in "$@"; do
    read -ra words <<<"$options"
    runs+=("$work/${#runs[@]}-${words[-1]}.tsv")
    "$cqp" batch "$models" "${words[@]}" --time-limit "${TIME_LIMIT:-60}" --quiet --results "${runs[-1]}" 2>/dev/null ||
        [ $? -eq 1 ]
done
"$cqp" report "${runs[@]}" --shift 0.001 | sed '/^$/,$d'
