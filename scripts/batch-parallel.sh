#!/bin/bash
# Runs a batch in shards under GNU Parallel, and merges their results into FOLDER/results.tsv.
#
#     scripts/batch-parallel.sh SHARDS FOLDER PATH... [options of cqp batch]
#
# Run it again to resume. For machines that share a file system, give Parallel its options as usual:
#     PARALLEL='--sshlogin node1,node2 --workdir .'
set -euo pipefail
if [[ $# -lt 3 || ! $1 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: $0 SHARDS FOLDER PATH... [options of cqp batch]" >&2
    exit 2
fi
shards=$1 folder=$2 cqp=${CQP:-cqp}
shift 2
mkdir -p "$folder"

files=() status=0
for k in $(seq "$shards"); do
    files+=("$folder/shard-$k-of-$shards.tsv")
done
for k in $(seq "$shards"); do
    printf '%q ' "$cqp" batch --threads 1 --quiet --resume --shard "$k/$shards" --results "${files[k - 1]}" "$@"
    echo
done | PARALLEL_SHELL=$BASH parallel || status=1
"$cqp" report "${files[@]}" --merge "$folder/results.tsv"
exit "$status"
