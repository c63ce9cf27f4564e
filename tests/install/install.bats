#!/usr/bin/env bats
# Each way to install gives a cqp that solves a model outside the checkout.
load ../e2e/common

# solves PREFIX
solves() {
    cp "$1/share/doc/cqp/data/examples/production.mps" model.mps
    near "$("$1/bin/cqp" model.mps --json | jq .objective)" 6800
    [ -f "$1/share/bash-completion/completions/cqp" ]
    ls "$1"/share/man/man1/cqp.1*
}

@test "from the source archive" {
    make -C "$ROOT" dist BUILD="$PWD"
    tar xf cqp-*.tar.gz
    make -C cqp-*/ -j"$(nproc)" install CFLAGS=-O1 DESTDIR="$PWD/stage" PREFIX=/opt/cqp
    rm -r cqp-*/
    solves stage/opt/cqp
}

@test "from the Debian package" {
    make -C "$ROOT" deb PACKAGE_ROOT="$PWD/tree"
    [[ $(dpkg-deb --field "$CQP_BUILD"/cqp_*.deb Depends) == *libmetis* ]]
    dpkg-deb --extract "$CQP_BUILD"/cqp_*.deb stage
    solves stage/usr
    ls stage/usr/include/cqp.h stage/usr/lib/*/libcqp.so.1 stage/usr/share/doc/cqp/notices/openblas.txt
}

@test "from a clone, with clang, its vector kernels and shared libraries" {
    [ -d "$ROOT/.git" ] || skip "this is no git checkout"
    git clone --quiet "file://$ROOT" clone
    make -C clone -j"$(nproc)" install CC=clang WERROR=-Werror CFLAGS=-O2 STATIC=no PREFIX="$PWD/prefix"
    solves prefix
    [[ $(ldd prefix/bin/cqp) == *libopenblas* ]]
    if [ "$(uname -m)" = x86_64 ]; then
        for kernel in vector ldl/blocks ldl/tiles/avx2; do
            [[ $(objdump -d "clone/build/obj/linalg/$kernel.o") == *ymm* ]]
        done
        [[ $(objdump -d clone/build/obj/linalg/ldl/tiles/avx512.o) == *vfmadd*zmm* ]]
    fi
    make -C clone uninstall PREFIX="$PWD/prefix"
    [ -z "$(find prefix ! -type d)" ]
}

@test "objects are rebuilt when the flags change, and only then" {
    object=$PWD/build/obj/linalg/error.o
    compiles() { [[ $(make -C "$ROOT" BUILD="$PWD/build" "$@" "$object") == *"CC linalg/error.c"* ]]; }
    compiles CFLAGS=-O0
    run -1 compiles CFLAGS=-O0
    compiles CFLAGS=-O1
    compiles CFLAGS=-O1 CC=clang
}

@test "the program links where SuiteSparse needs OpenMP, as on Debian 13" {
    echo 'double omp_get_wtime(void); double now(void) { return omp_get_wtime(); }' | cc -c -o needy.o -x c -
    make -C "$ROOT" PROGRAM="$PWD/cqp" LDFLAGS="$PWD/needy.o" "$PWD/cqp"
    near "$(./cqp "$EXAMPLES/production.mps" --json | jq .objective)" 6800
}

# bare_system: no package is installed, and installing one only says so.
bare_system() {
    mkdir bin
    printf '#!/bin/sh\nexit 1\n' >bin/dpkg-query
    printf '#!/bin/sh\necho "$* "\n' >bin/apt-get
    printf '#!/bin/sh\nexec "$@"\n' >bin/sudo
    chmod +x bin/*
    PATH=$PWD/bin:$PATH
}

# installed GOAL...
installed() {
    (cd "$ROOT" && sh -c "$(make -n deps "$@" | grep install-deps.sh)")
}

@test "make deps installs what its other goals need, and no more" {
    bare_system
    run -0 installed demo
    [[ $output == *" libmetis-dev "* && ! $output =~ \ (clang|parallel|python3|bats|curl)\  ]]
    [ "$(installed DEPS=build)" = "$output" ]
    [[ $(installed data) == *" ca-certificates "* ]]
    [[ $(installed test) == *" bats "* && $(installed) == *" bats "* ]]
}

@test "make deps leaves other programs their BLAS" {
    bare_system
    mkdir links state
    touch reference serial
    printf '#!/bin/sh\nexec %s --altdir %s/links --admindir %s/state --log /dev/null "$@"\n' \
        "$(command -v update-alternatives)" "$PWD" "$PWD" >alternatives
    install alternatives bin/update-alternatives
    hash -r
    update-alternatives --install "$PWD/libblas.so.3" libblas.so.3-any "$PWD/reference" 10
    echo "update-alternatives --install $PWD/libblas.so.3 libblas.so.3-any $PWD/serial 90" >>bin/apt-get
    installed demo
    [[ $(update-alternatives --list libblas.so.3-any) == *serial* ]]
    [ "$(realpath libblas.so.3)" = "$PWD/reference" ]
}
