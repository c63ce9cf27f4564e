#!/bin/sh
# Copies the copyright notices and licences of the libraries that cqp is linked with, as Debian's packages hold
# them: scripts/collect-notices.sh FOLDER LINK-FLAGS...
set -eu
folder=$1
shift
mkdir -p "$folder"

search=
for flag in "$@"; do
    case $flag in
    -L*)
        search="$search -B${flag#-L}"
        continue
        ;;
    *.a) file=$flag ;;
    -static-libgcc) file=$(${CC:-cc} -print-libgcc-file-name) ;;
    -lm) continue ;;
    -l:*) file=$(${CC:-cc} -print-file-name="${flag#-l:}") ;;
    -l*)
        # shellcheck disable=SC2086 # one word for each folder
        file=$(${CC:-cc} $search -print-file-name="lib${flag#-l}.so")
        ;;
    *) continue ;;
    esac
    file=$(realpath "$file")
    package=$(dpkg-query --search "$file" "${file#/usr}" 2>/dev/null | head -n 1 | cut -d : -f 1)
    if [ -z "$package" ] || [ ! -f "/usr/share/doc/$package/copyright" ]; then
        echo "No Debian package has the notice of $file: pass on the one that came with it." >&2
        continue
    fi
    install -m 644 "/usr/share/doc/$package/copyright" "$folder/$(dpkg-query -W -f '${source:Package}' "$package").txt"
done

# The notices refer to the long licences by their place on a Debian system.
for licence in /usr/share/common-licenses/*; do
    if grep -qsF "$licence" "$folder"/*.txt; then
        install -m 644 "$licence" "$folder/"
    fi
done
