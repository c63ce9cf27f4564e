#!/bin/sh
# Turns an installed tree into a Debian package: scripts/make-deb.sh TREE VERSION OUTPUT-FOLDER
set -eu
tree=$(realpath "$1") version=$2 output=$3

# dpkg-shlibdeps insists on the layout of a source package.
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/debian"
touch "$work/debian/control"
depends=$(cd "$work" && dpkg-shlibdeps -O "$tree/usr/bin/cqp" "$tree"/usr/lib/*/libcqp.so.*.* | sed 's/^shlibs:Depends=//')

gzip -9n "$tree/usr/share/man/man1/cqp.1"
mkdir "$tree/DEBIAN"
cat >"$tree/DEBIAN/control" <<END
Package: cqp
Version: $version
Architecture: $(dpkg --print-architecture)
Maintainer: ${DEBFULLNAME:-cqp maintainers} <${DEBEMAIL:-root@localhost}>
Installed-Size: $(du -sk "$tree/usr" | cut -f 1)
Depends: $depends
Section: math
Priority: optional
Description: solver for linear and quadratic programs in MPS, QPS and LP files
 cqp solves one model or a batch from the shell, and verifies every claim of
 optimality, infeasibility or unboundedness on the model as its file states it.
 The package also holds the C library and its header.
END
echo "activate-noawait ldconfig" >"$tree/DEBIAN/triggers"
chmod -R u=rwX,go=rX "$tree"
dpkg-deb --root-owner-group --build "$tree" "$output"
