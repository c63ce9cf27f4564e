#!/bin/bash
# Fills a folder with the models that its manifest.tsv lists, as NAME.EXTENSION.gz, and verifies each one.
#
#     scripts/fetch-data.sh FOLDER EXTENSION [FROM]
#
# The models come from anywhere below the folder FROM, or else from the manifest's addresses.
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

# matches FILE SHA256
matches() {
    [ "$(unpack "$1" 2>/dev/null | sha256sum)" = "$2  -" ]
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

# copy NAME SHA256 SOURCE
copy() {
    local file files
    mapfile -d '' files < <(copies "$1")
    for file in "${files[@]}"; do
        if matches "$file" "$2"; then
            keep "$file" "$1"
            return
        fi
    done
    if [ ${#files[@]} -eq 0 ]; then
        echo "$1: not found in $from" >&2
    elif [ "$3" = none ]; then
        echo "$1: warning: taking ${files[0]}, whose checksum differs; see $folder/README.md" >&2
        keep "${files[0]}" "$1"
        return
    else
        echo "$1: ${files[0]} has the wrong checksum" >&2
    fi
    return 1
}

# download NAME SHA256 SOURCE
download() {
    local file=$work/${3##*/} code=0
    curl --fail --silent --show-error --location --connect-timeout 30 --retry 2 --output "$file" "$3" || code=$?
    case $code in
    0) ;;
    5 | 6 | 7 | 127) # no proxy, no host, no connection or no curl: the other models would fail alike
        echo "$1: cannot download $3; without a network, use: make data FROM=folder" >&2
        exit 1
        ;;
    *)
        echo "$1: cannot download $3" >&2
        return 1
        ;;
    esac
    if ! matches "$file" "$2"; then
        echo "$1: $3 has the wrong checksum" >&2
        return 1
    fi
    keep "$file" "$1" && rm "$file"
}

present=0 failed=0 unavailable=()
while IFS=$'\t' read -r name sha256 source; do
    model=$folder/$name.$extension.gz
    if [ -f "$model" ] && matches "$model" "$sha256"; then
        present=$((present + 1))
    elif [ -n "$from" ] && copy "$name" "$sha256" "$source"; then
        present=$((present + 1))
    elif [ "$source" = none ] && [ -f "$model" ]; then
        echo "$name: warning: keeping $model, whose checksum differs" >&2
        present=$((present + 1))
    elif [ "$source" = none ]; then
        unavailable+=("$name")
    elif [ -z "$from" ] && download "$name" "$sha256" "$source"; then
        present=$((present + 1))
    else
        [ ! -f "$model" ] || echo "$name: $model has the wrong checksum" >&2
        failed=$((failed + 1))
    fi
done < <(awk -F '\t' -v OFS='\t' 'NR == 1 { for (i = 1; i <= NF; i++) at[$i] = i; next }
    { print $at["name"], $at["sha256"], $at["source"] }' "$folder/manifest.tsv")

echo "$folder: $present of $((present + failed + ${#unavailable[@]})) models"
if [ ${#unavailable[@]} -gt 0 ]; then
    echo "$folder: warning: no public source for ${unavailable[*]}; see $folder/README.md" >&2
fi
[ "$failed" -eq 0 ] && [ "$present" -gt 0 ]
