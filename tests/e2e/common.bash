# Loaded by every .bats file: each test runs in an empty folder of its own, with cqp on its PATH.
# CQP_BUILD is the build folder; CQP_SANITIZED is not empty when that build has the sanitizers.
bats_require_minimum_version 1.5.0

ROOT=$(cd "$BATS_TEST_DIRNAME/../.." && pwd)
export ROOT
export EXAMPLES=$ROOT/data/examples
export CQP_BUILD=${CQP_BUILD:-$ROOT/build}
export PATH=$CQP_BUILD:$PATH

setup() {
    cd "$BATS_TEST_TMPDIR" || return
}

# near A B [TOLERANCE]: succeeds if A is a number and |A - B| <= TOLERANCE (1 + |B|).
near() {
    awk -v a="$1" -v b="$2" -v t="${3:-1e-6}" 'BEGIN {
        d = a - b; if (d < 0) d = -d; s = b < 0 ? -b : b
        if (a ~ /^[-+]?[0-9.]/ && d <= t * (1 + s)) exit 0
        print "\"" a "\" is not near " b; exit 1 }'
}

# field FILE TAG [NAME] [COLUMN]: a field of a solution file.
field() {
    awk -F '\t' -v tag="$2" -v name="${3-}" -v at="${4:-3}" '$1 == tag && (name == "" || $2 == name) {
        print name == "" ? $2 : $at }' "$1"
}

# await COMMAND...: waits for it to succeed. The bound is only there to end a hang.
await() {
    for _ in $(seq 1200); do
        "$@" && return
        sleep 0.1
    done
    return 1
}

# ASan reserves more address space than any cap allows, and keeps freed memory.
skip_if_sanitized() {
    [ -z "${CQP_SANITIZED-}" ] || skip "not under the sanitizers"
}

# slow_model FILE: one that `--method working-set` takes minutes over.
slow_model() {
    cqp-generate qpband --n 100000 >"$1"
}

# copies N: models/m1.qps and so on.
copies() {
    mkdir -p models
    awk -v n="$1" '{ text = text $0 "\n" } END { for (k = 1; k <= n; k++) {
        file = "models/m" k ".qps"; printf "%s", text >file; close(file) } }' "$EXAMPLES/portfolio.qps"
}

# column FILE TITLE: its cells in a results file.
column() {
    awk -F '\t' -v title="$2" 'NR == 1 { for (k = 1; k <= NF; k++) if ($k == title) at = k; next } at { print $at }' "$1"
}

# has_rows FILE COUNT
has_rows() {
    [ -f "$1" ] && [ "$(wc -l <"$1")" -gt "$2" ]
}

# namesakes: a/model.mps has the optimum 68.055, and b/model.mps 6800.
namesakes() {
    mkdir a b
    cp "$EXAMPLES/portfolio.qps" a/model.mps
    cp "$EXAMPLES/production.mps" b/model.mps
}

# unprivileged COMMAND...: permissions bind it, even when root runs the tests.
unprivileged() {
    if [ "$(id -u)" -eq 0 ]; then
        setpriv --bounding-set -dac_override,-dac_read_search --inh-caps -all "$@"
    else
        "$@"
    fi
}
