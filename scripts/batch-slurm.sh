#!/bin/bash
# Runs a batch as a Slurm job array, waits, and merges the results into FOLDER/results.tsv.
#
#     scripts/batch-slurm.sh SHARDS FOLDER PATH... [options of cqp batch]
#
# The nodes must see cqp, the models and FOLDER under the same paths. Run it again to resume. Give sbatch
# its options through the environment, as in SBATCH_PARTITION=short.
set -euo pipefail
if [[ $# -lt 3 || ! $1 =~ ^[1-9][0-9]*$ ]]; then
    echo "usage: $0 SHARDS FOLDER PATH... [options of cqp batch]" >&2
    exit 2
fi
shards=$1 folder=$2 cqp=$(command -v "${CQP:-cqp}")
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
sbatch --wait --job-name cqp --array "1-$shards" --output "$folder/shard-%a-of-$shards.out" <<END || status=1
#!/bin/bash
exec $(printf '%q ' "$cqp" batch "${arguments[@]}") --resume --shard "\$SLURM_ARRAY_TASK_ID/$shards" \\
    --results $(printf %q "$folder")/"shard-\$SLURM_ARRAY_TASK_ID-of-$shards.tsv"
END

written=()
for file in "${files[@]}"; do
    [ ! -s "$file" ] || written+=("$file")
done
"$cqp" report "${written[@]}" --merge "$folder/results.tsv" || status=$?
if [ ${#junit[@]} -gt 0 ]; then
    "$cqp" batch --quiet --replay --results "$folder/results.tsv" "${junit[@]}" "${arguments[@]}" || status=$?
fi
exit "$status"
