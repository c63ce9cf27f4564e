#!/bin/sh
# Installs what is missing on Debian or Ubuntu. Without arguments: all that building and testing need.
#
#     scripts/install-deps.sh [lint] [fuzz] [bench] [python]
#
# ruff, the modelling tools and the peers of the benchmarks come from conda-forge, through micromamba, into build/tools.
set -eu
cd "$(dirname "$0")/.."

packages="gcc libc6-dev make pkg-config libsuitesparse-dev libmetis-dev libopenblas-serial-dev gfortran
    zlib1g-dev libbz2-dev liblzma-dev libzstd-dev libamplsolver-dev
    check bats jq curl ca-certificates openssl bzip2 xz-utils zstd parallel python3 time procps libxml2-utils
    dpkg-dev git clang coinor-clp coinor-libcoinutils-dev glpk-utils"
tools=
for group in "$@"; do
    case $group in
    lint)
        packages="$packages clang-format clang-tidy shellcheck mypy python3-dev"
        command -v ruff >/dev/null || [ -x build/tools/bin/ruff ] || tools="$tools ruff"
        ;;
    fuzz) packages="$packages libclang-rt-dev" ;;
    bench) [ -x build/tools/bin/highs ] || tools="$tools python numpy scipy clarabel highs highspy cvxpy daqp osqp" ;;
    python)
        packages="$packages python3-dev"
        # PyPSA draws in sqlite, whose old builds overwrite the libsqlite that Python and mypy need.
        [ -x build/tools/bin/pyomo ] || tools="$tools python pip numpy scipy pytest mypy
            cvxpy clarabel pulp linopy pypsa pyomo highspy sqlite>=3.40"
        ;;
    *)
        echo "usage: $0 [lint] [fuzz] [bench] [python]" >&2
        exit 2
        ;;
    esac
done

if ! command -v dpkg-query >/dev/null; then
    echo "This is no Debian system; docs/install.md lists what to install." >&2
    exit 1
fi
missing=
for package in $packages; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' || missing="$missing $package"
done
if [ -n "$missing" ]; then
    sudo=
    [ "$(id -u)" -eq 0 ] || sudo=sudo
    $sudo apt-get update -qq
    # shellcheck disable=SC2086 # one word for each package
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing
fi

if [ -n "$tools" ]; then
    if ! command -v micromamba >/dev/null; then
        echo "Install micromamba, or put these on the PATH yourself:$tools" >&2
        exit 1
    fi
    verb=create
    [ ! -d build/tools/conda-meta ] || verb=install
    # shellcheck disable=SC2086 # one word for each package
    micromamba "$verb" --quiet --yes --prefix "$PWD/build/tools" --channel conda-forge $tools
fi
