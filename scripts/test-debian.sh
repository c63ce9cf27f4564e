#!/bin/sh
# Runs the README's two commands on the last commit, in a minimal Debian that debootstrap makes. Needs root.
#
#     scripts/test-debian.sh SUITE        as in: trixie
set -eu
cd "$(dirname "$0")/.."
if [ $# -ne 1 ]; then
    echo "usage: $0 SUITE" >&2
    exit 2
fi
root=$(mktemp -d)
trap 'rm -rf --one-file-system "$root"' EXIT
chmod 755 "$root"
debootstrap --variant=minbase --include=make "$1" "$root"
git archive --prefix=cqp/ HEAD | tar -xC "$root"

# The mounts end with their namespace, and so before the folder is removed.
# shellcheck disable=SC2016 # the inner shell expands these
unshare --mount sh -ec 'mount -t proc proc "$0/proc"
    mount --rbind /dev "$0/dev"
    chroot "$0" env -i PATH=/usr/sbin:/usr/bin sh -ec "cd cqp && make deps demo && make deps test"' "$root"
