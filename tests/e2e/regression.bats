#!/usr/bin/env bats
# The regression gate, on the sample models that Debian ships with COIN-OR and GLPK. tests/data/samples.tsv has the
# answer of each relaxation, minimised, as HiGHS finds it or GLPK's files state it; and the iterations that cqp takes.
load common

# gate PACKAGE FOLDER: every answer is right and checks, with no fallback. No model may take two iterations more
# than it does in the table, nor all together 5% more.
gate() {
    local total=0 recorded=0
    while read -r package file answer iterations; do
        [ "$package" = "$1" ] || continue
        echo "$file"
        model=$2/$file
        if [[ $file == *.mod ]]; then
            glpsol --math "$model" --check --wfreemps model.mps >/dev/null
            model=model.mps
        fi
        cqp "$model" --relax-integrality --json --log log --solution out.sol >out.json || true
        if [[ $answer == [a-z]* ]]; then
            [ "$(jq -r .status out.json)" = "$answer" ]
        else
            [ "$(jq -r .status out.json)" = optimal ]
            near "$(jq .objective out.json)" "$answer" 1e-7
        fi
        cqp check "$model" out.sol --relax-integrality --quiet
        run -1 grep -E 'Polishing|Trying again|last resort' log
        taken=$(jq .iterations out.json)
        [ "$taken" -le $((iterations + 1)) ]
        total=$((total + taken)) recorded=$((recorded + iterations))
    done <"$ROOT/tests/data/samples.tsv"
    [ "$recorded" -gt 0 ] && [ $((100 * total)) -le $((105 * recorded)) ]
}

@test "COIN-OR's samples take no more iterations than they did" {
    [ -d /usr/share/coin/Data/Sample ] || skip "Debian 13 does not ship them"
    gate coin /usr/share/coin/Data/Sample
}

@test "GLPK's samples take no more iterations than they did" {
    [ -f /usr/share/doc/glpk-utils/examples/alloy.mps ] || skip "this system installs no documentation"
    gate glpk /usr/share/doc/glpk-utils/examples
}
