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
    make -C "$ROOT" dist BUILD="$PWD"
    pip wheel --no-build-isolation cqp-*.tar.gz
    pip install --target site cqp-*-abi3-*.whl
    solves
    [ "$(cqp --version)" = "cqp $(PYTHONPATH=site "$PYTHON" -c 'import cqp; print(cqp.__version__)')" ]
    ls -d "site/$(cqp --version | tr ' ' -).dist-info"
}

@test "from a git URL" {
    [ -d "$ROOT/.git" ] || skip "this is no git checkout"
    pip install --no-build-isolation --target site "git+file://$ROOT"
    solves
}
