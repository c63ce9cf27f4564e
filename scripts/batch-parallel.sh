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

# Each shard sees only its own models, so --junit is left to a replay of the merged results.
arguments=() junit=()
while [ $# -gt 0 ]; do
    case $1 in
    --junit) junit=("${@:1:2}") && shift "$(($# > 1))" ;;
    --junit=*) junit=("$1") ;;
    *) arguments+=("$1") ;;
    esac
    shift
done

files=() status=0
for k in $(seq "$shards"); do
    files+=("$folder/shard-$k-of-$shards.tsv")
done
for k in $(seq "$shards"); do
    printf '%q ' "$cqp" batch --threads 1 --quiet --resume --shard "$k/$shards" --results "${files[k - 1]}" \
        "${arguments[@]}"
    echo
done | PARALLEL_SHELL=$BASH parallel || status=1

written=()
for file in "${files[@]}"; do
    [ ! -s "$file" ] || written+=("$file")
done
"$cqp" report "${written[@]}" --merge "$folder/results.tsv" || status=$?
if [ ${#junit[@]} -gt 0 ]; then
    "$cqp" batch --threads 1 --quiet --replay --results "$folder/results.tsv" "${junit[@]}" "${arguments[@]}" || status=$?
fi
exit "$status"
