#!/bin/sh
# Installs what is missing on Debian or Ubuntu: what building needs, and what each word adds to that.
#
#     scripts/install-deps.sh [build] [headers] [data] [papers] [deb] [test] [lint] [fuzz] [bench] [python]
#
# ruff, the modelling tools and the peers of the benchmarks come from conda-forge, through micromamba, into build/tools.
set -eu
cd "$(dirname "$0")/.."

packages="gcc libc6-dev make pkg-config libsuitesparse-dev libmetis-dev libopenblas-serial-dev gfortran
    zlib1g-dev libbz2-dev liblzma-dev libzstd-dev"
tools=
for group in "$@"; do
    case $group in
    build) ;;
    headers) packages="$packages python3-dev" ;;
    data) packages="$packages curl ca-certificates bzip2" ;;
    papers) packages="$packages python3" ;;
    deb) packages="$packages dpkg-dev" ;;
    test)
        packages="$packages check bats jq curl ca-certificates openssl bzip2 xz-utils zstd parallel python3 time procps
            libxml2-utils dpkg-dev git clang coinor-clp coinor-libcoinutils-dev glpk-utils"
        ;;
    lint)
        packages="$packages check clang-format clang-tidy shellcheck mypy python3-dev"
        command -v ruff >/dev/null || [ -x build/tools/bin/ruff ] || tools="$tools ruff"
        ;;
    fuzz) packages="$packages clang libclang-rt-dev" ;;
    bench)
        packages="$packages coinor-clp jq time"
        # Without the floor on sqlite, this would undo the one below.
        [ -x build/tools/bin/highs ] || tools="$tools python numpy scipy clarabel highs highspy cvxpy daqp osqp
            sqlite>=3.40"
        ;;
    python)
        packages="$packages python3-dev bats git"
        # PyPSA draws in sqlite, whose old builds overwrite the libsqlite that Python and mypy need.
        [ -x build/tools/bin/pyomo ] || tools="$tools python pip numpy scipy pytest mypy
            cvxpy clarabel pulp linopy pypsa pyomo highspy sqlite>=3.40"
        ;;
    *)
        echo "usage: $0 [build] [headers] [data] [papers] [deb] [test] [lint] [fuzz] [bench] [python]" >&2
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

# Lines of a name and the file that it stands for.
blas_choices() {
    update-alternatives --get-selections | awk '$1 ~ /^lib(blas|lapack|openblas)\./ { print $1, $3 }'
}

# Debian makes a new OpenBLAS the BLAS of every program, unless one of a higher rank is there. cqp links its own by
# path, so the others get back what they had.
restore_blas() {
    echo "$1" | while read -r name file; do
        [ -n "$name" ] || continue
        blas_choices | grep -qFx "$name $file" && continue
        $sudo update-alternatives --quiet --set "$name" "$file"
        echo "$name stays $file; 'update-alternatives --auto $name' lets Debian choose again."
    done
}

if [ -n "$missing" ]; then
    sudo=
    [ "$(id -u)" -eq 0 ] || sudo=sudo
    echo "Installing:$missing"
    before=$(blas_choices)
    status=0
    $sudo apt-get update -qq
    # shellcheck disable=SC2086 # one word for each package
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing || status=$?
    restore_blas "$before"
    [ $status -eq 0 ] || exit $status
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
