#!/bin/sh
# Builds cqp against conda-forge's libraries, which are shared and threaded, and runs the unit tests there.
# It needs micromamba, and works in build/conda.
set -eu
cd "$(dirname "$0")/.."
libraries=$PWD/build/conda/libraries
[ -d "$libraries/conda-meta" ] ||
    micromamba create --quiet --yes --prefix "$libraries" --channel conda-forge 'suitesparse>=7' metis 'openblas>=0.3.20' \
        zlib bzip2 xz zstd
PKG_CONFIG_PATH=$libraries/lib/pkgconfig make -j"$(nproc)" BUILD=build/conda CFLAGS="${CFLAGS:--O2}" all unit
ldd build/conda/cqp | grep "$libraries/lib/libopenblas"
