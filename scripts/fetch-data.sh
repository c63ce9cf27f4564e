#!/bin/bash
# Fills a folder with the models that its manifest.tsv lists, as NAME.EXTENSION.gz, and verifies each one.
#
#     scripts/fetch-data.sh FOLDER EXTENSION [FROM]
#
# The models come from anywhere below the folder FROM, or else from the manifest's addresses.
# Exits with 3 at a fault of the network, which the other models would meet too.
set -euo pipefail

if [ $# -lt 2 ] || [ $# -gt 3 ]; then
    echo "usage: $0 FOLDER EXTENSION [FROM]" >&2
    exit 2
fi
folder=$1 extension=$2 from=${3:-}
if [ -n "$from" ] && [ ! -d "$from" ]; then
    echo "$from: no such folder" >&2
    exit 2
fi
work=$(mktemp -d "$folder/.fetch.XXXXXX")
trap 'rm -rf "$work"' EXIT

# unpack FILE: its text, whether it is plain, gzip or bzip2.
unpack() {
    case ${1,,} in
    *.bz2) bzip2 -dc <"$1" ;;
    *) gzip -dcf <"$1" ;;
    esac
}

# blob_id FILE: the name that git has for its text.
blob_id() {
    { printf 'blob %d\0' "$(unpack "$1" | wc -c)" && unpack "$1"; } | sha1sum
}

# matches FILE: whether it has either checksum of the present row.
matches() {
    [ "$(unpack "$1" 2>/dev/null | sha256sum)" = "$sha256  -" ] ||
        { [ "$blob" != none ] && [ "$(blob_id "$1" 2>/dev/null)" = "$blob  -" ]; }
}

# keep FILE NAME: the model appears whole or not at all.
keep() {
    case ${1,,} in
    *.gz) gzip -t <"$1" && cat <"$1" ;;
    *) unpack "$1" | gzip -n ;;
    esac >"$work/model" && mv "$work/model" "$folder/$2.$extension.gz"
}

# copies NAME: the files below FROM that may hold the model, each ended by a NUL.
copies() {
    find -L "$from" -type f -regextype posix-extended \
        -iregex ".*/${1//-/[-.]}(\\.(mps|qps|sif))?(\\.gz|\\.bz2)?" -print0 | sort -z
}

# copy NAME: a model that is known only by its blob id may come in another form.
copy() {
    local file files
    mapfile -d '' files < <(copies "$1")
    for file in "${files[@]}"; do
        if matches "$file"; then
            keep "$file" "$1"
            return
        fi
    done
    if [ ${#files[@]} -eq 0 ]; then
        echo "$1: not found in $from" >&2
    elif [ "$blob" != none ]; then
        echo "$1: warning: taking ${files[0]}, whose checksum differs; see $folder/README.md" >&2
        keep "${files[0]}" "$1"
        return
    else
        echo "$1: ${files[0]} has the wrong checksum" >&2
    fi
    return 1
}

# give_up ADDRESS CAUSE
give_up() {
    echo "cannot download $1: $2. Without a network, use: make data FROM=folder" >&2
    exit 3
}

# download NAME ADDRESS
download() {
    local file=$work/${2##*/} code=0
    curl --fail --silent --show-error --location --connect-timeout 30 --speed-limit 100 --speed-time 30 --retry 1 \
        --output "$file" "$2" || code=$?
    case $code in
    0) ;;
    5 | 6 | 7 | 97) give_up "$2" "there is no connection" ;;
    28) give_up "$2" "the server timed out" ;;
    35 | 51 | 58 | 60 | 77 | 83) give_up "$2" "TLS failed, or its certificate is not trusted (is ca-certificates installed?)" ;;
    127) give_up "$2" "curl is missing" ;;
    *)
        echo "$1: cannot download $2" >&2
        return 1
        ;;
    esac
    if ! matches "$file"; then
        echo "$1: $2 has the wrong checksum" >&2
        return 1
    fi
    keep "$file" "$1" && rm "$file"
}

present=0 failed=0 listed=0
while IFS=$'\t' read -r name sha256 blob source; do
    model=$folder/$name.$extension.gz
    listed=$((listed + 1))
    if [ -f "$model" ] && matches "$model"; then
        present=$((present + 1))
    elif [ -n "$from" ] && copy "$name"; then
        present=$((present + 1))
    elif [ -z "$from" ] && download "$name" "$source"; then
        present=$((present + 1))
    elif [ "$blob" != none ] && [ -f "$model" ]; then
        echo "$name: warning: keeping $model, whose checksum differs" >&2
        present=$((present + 1))
    elif [ "$blob" != none ] && [ -n "$from" ]; then
        echo "$name: warning: left out; 'make data' without FROM downloads it" >&2
    else
        [ ! -f "$model" ] || echo "$name: $model has the wrong checksum" >&2
        failed=$((failed + 1))
    fi
done < <(awk -F '\t' -v OFS='\t' 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
    { print $at["name"], $at["sha256"], (("git_blob" in at) ? $at["git_blob"] : "none"), $at["source"] }' "$folder/manifest.tsv")

echo "$folder: $present of $listed models"
[ "$failed" -eq 0 ] && [ "$present" -gt 0 ]
