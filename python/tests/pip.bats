#!/usr/bin/env bats
# Each way through pip gives a package that solves a model outside the checkout. Nothing is downloaded.
load ../../tests/e2e/common

pip() {
    "$PYTHON" -m pip "$@" --quiet --no-index --no-deps --no-cache-dir
}

solves() {
    cp "$EXAMPLES/production.mps" model.mps
    PYTHONPATH=site run -0 "$PYTHON" -c 'import cqp; print(cqp.Solver.read("model.mps").solve().objective)'
    near "$output" 6800
    ls site/cqp/py.typed
}

@test "from a wheel that is built from the source archive" {
    (cd "$ROOT" && PYTHONPATH=python "$PYTHON" -B -c "import building; building.build_sdist('$BATS_TEST_TMPDIR')")
    tar tf cqp-*.tar.gz | grep PKG-INFO
    pip wheel cqp-*.tar.gz
    pip install --target site cqp-*-abi3-*.whl
    solves
    [ "$(cqp --version)" = "cqp $(PYTHONPATH=site "$PYTHON" -c 'import cqp; print(cqp.__version__)')" ]
    ls -d "site/$(cqp --version | tr ' ' -).dist-info"
}

@test "in place, so that a change of the source shows" {
    make -C "$ROOT" dist BUILD="$PWD"
    tar xf cqp-*.tar.gz
    "$PYTHON" -m venv --system-site-packages --without-pip env
    PYTHON=$PWD/env/bin/python
    pip install -e ./cqp-*/
    echo 'EDITED = True' | tee -a cqp-*/python/cqp/__init__.py
    run -0 "$PYTHON" -c "import cqp; assert cqp.EDITED; print(cqp.Solver.read('$EXAMPLES/production.mps').solve().objective)"
    near "$output" 6800
    run -1 "$PYTHON" -c 'import building'
}

@test "from a git URL" {
    [ -d "$ROOT/.git" ] || skip "this is no git checkout"
    pip install --target site "git+file://$ROOT"
    solves
}
