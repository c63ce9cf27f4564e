#!/usr/bin/env bats
# One model from the shell.
load common

@test "a gzip model gives the table, a solution file and a log" {
    gzip <"$EXAMPLES/portfolio.qps" >model.qps.gz
    run -0 cqp model.qps.gz --solution out.sol --log out.log
    [[ $output == *"Iter   p-feas   d-feas  com-slk      obj     step   target"* ]]
    [ "$output" = "$(cat out.log)" ]
    [ "$(field out.sol status)" = optimal ]
    near "$(field out.sol objective)" 68.0550248
}

@test "values and duals are in the model's own sense, with its constant" {
    cqp solve --quiet --solution=- - <"$EXAMPLES/production.mps" >out.sol
    near "$(field out.sol objective)" 6800
    near "$(field out.sol column TABLES)" 35
    near "$(field out.sol row TIMBER)" 1300
    near "$(field out.sol row TIMBER 4)" 3
    near "$(cqp "$EXAMPLES/production.mps" --minimize --json | jq .objective)" 350
}

# reach_optima FOLDER NAME:OPTIMUM[:OPTION]...: by every convex method.
reach_optima() {
    for known in "${@:2}"; do
        IFS=: read -r name optimum option <<<"$known"
        for method in auto pc long-step arc working-set null-space; do
            cqp "$1/$name.mps" --quiet --solution out.sol --method "$method" ${option:+"$option"}
            near "$(field out.sol objective)" "$optimum"
        done
    done
}

@test "COIN-OR's sample models reach their published optima" {
    samples=/usr/share/coin/Data/Sample
    [ -d $samples ] || skip "Debian 13 does not ship them"
    reach_optima $samples afiro:-464.75314286 brandy:1518.5098965 e226:-11.638929066 finnis:172791.06560
}

@test "GLPK's sample models reach their published optima" {
    samples=/usr/share/doc/glpk-utils/examples
    [ -f $samples/alloy.mps ] || skip "this system installs no documentation"
    reach_optima $samples alloy:2149.247891 furnace:2141.923551 icecream:962.8214691 murtagh:126.057:--maximize
}

@test "every outcome has its status, its exit code and one JSON object" {
    expect() {
        run --separate-stderr "-$1" cqp --json "${@:3}"
        [ "$(jq -r .status <<<"$output")" = "$2" ]
    }
    expect 0 optimal "$EXAMPLES/portfolio.qps"
    expect 0 local_optimal "$EXAMPLES/saddle.qps" --nonconvex
    expect 1 error "$EXAMPLES/portfolio.qps" --solution /dev/full
    expect 2 input_error missing.mps
    expect 2 input_error "$EXAMPLES/portfolio.qps" --tol zero
    expect 3 infeasible "$EXAMPLES/overbooked.mps"
    expect 4 unbounded "$ROOT/tests/data/unbounded.mps"
    expect 5 iteration_limit "$EXAMPLES/portfolio.qps" --max-iter 1
    expect 5 time_limit "$EXAMPLES/portfolio.qps" --time-limit 0
    cqp-generate sparse --n 200 --m 40 >sparse.qps
    expect 6 inaccurate sparse.qps --tol 1e-30
    expect 7 unsupported "$EXAMPLES/saddle.qps"
    printf 'ROWS\n N C\nCOLUMNS\n X C -1\nBOUNDS\n BV B X\nENDATA\n' >binary.mps
    expect 0 optimal binary.mps
    expect 7 unsupported binary.mps --method pc
    expect 0 optimal binary.mps --relax-integrality
}

@test "the arc paper's first two tables come out digit for digit" {
    example() {
        printf 'ROWS\n N C\nCOLUMNS\n X C 0\nBOUNDS\n LO B X %s\nQUADOBJ\n X X 1\nENDATA\n' "$1" >example.qps
        printf 'cqp-solution\t1\ncolumn\tX\t%s\t2\n' "$2" >example.start
        cqp example.qps --start example.start --method arc --variant "$3" --presolve off --scaling off --tol 1e-12 |
            awk '$1 ~ /^[0-9]+$/ { print $1, $4, $7 }'
    }
    [ "$(example 2 3 T1 | xargs)" = "0 2.0E+00 2.0E-02 1 1.3E-02 1.3E-04 2 1.8E-04 1.8E-06 3 1.8E-06 2.4E-09 4 2.4E-09 1.2E-13 5 1.2E-13 3.9E-20" ]
    [ "$(example 0 1 T1 | sed -n 2,7p | xargs)" = "1 4.5E-01 4.5E-03 2 1.2E-01 1.2E-03 3 2.9E-02 2.9E-04 4 7.5E-03 7.5E-05 5 1.9E-03 1.9E-05 6 4.9E-04 4.9E-06" ]
    [ "$(example 0 1 T1 | tail -n +19 | xargs)" = "18 3.1E-11 1.7E-16 19 7.8E-12 2.2E-17 20 1.9E-12 2.7E-18 21 4.8E-13 3.4E-19" ]
    [ "$(example 0 1 P2 | wc -l)" -le 6 ]
}

@test "auto finishes a degenerate QP with arcs, and gets the digits of x" {
    # The other columns keep it from the dense method.
    printf 'ROWS\n N C\nCOLUMNS\n X C -1\n Y C -2\n%s\nQUADOBJ\n X X 2 Y 1\n Y Y 2\nENDATA\n' \
        "$(seq -f ' Z%g C 1' 200)" >degenerate.qps
    run -0 cqp degenerate.qps --solution out.sol
    [[ $output == *"Puiseux arcs"* ]]
    near "$(field out.sol column X)" 0 1e-6
}

@test "a run repeats to the bit" {
    cqp-generate sparse --n 1500 --m 300 >model.qps
    for threads in 1 2 2; do
        cqp model.qps --threads "$threads" --solution - | grep -v seconds | sha256sum
    done >sums
    [ "$(sort -u sums | wc -l)" -eq 1 ]
}

@test "lagrangian takes one update and few subproblems on the dense family" {
    cqp-generate dense --n 200 --m 100 >dense.qps
    run -0 cqp dense.qps --method lagrangian --abs-tol 1e-9 --solution out.sol
    [[ $output == *"dense Cholesky"* && $output == *"Updates    1 "* ]]
    [ "$(field out.sol iterations)" -le 15 ]
}

@test "a start is matched by name, whatever was added or removed" {
    cqp "$EXAMPLES/portfolio.qps" --quiet --solution old.sol
    sed 's/GOLD    /SILVER  /g' "$EXAMPLES/portfolio.qps" >changed.qps
    run -0 cqp changed.qps --start old.sol --solution old.sol
    [[ $output == *"5 of 6 columns and 3 of 3 rows matched by name; 1 names not in the model"* ]]
    near "$(field old.sol objective)" 68.0550248
}

@test "the crossover says where each row and column lies" {
    cqp "$EXAMPLES/production.mps" --crossover --minimize --quiet --solution out.sol
    [ "$(awk -F '\t' 'NF == 5 { print $5 }' out.sol | xargs)" = "-1 -1 0 0 0 0 -1" ]
    [ "$(field out.sol column CHAIRS)" = 10 ]
}

@test "a dense method refuses a large model, and names another" {
    cqp-generate qpband --n 6000 >large.qps
    for method in null-space newton-affine newton-barrier; do
        run -7 cqp large.qps --method "$method" --quiet
        [[ $output == *"is dense"*"or auto"* ]]
    done
}

@test "the log names a conflict, and --conflict writes it" {
    run -3 cqp "$EXAMPLES/overbooked.mps" --conflict part.mps
    [[ $output == *"row    NORTH <= 80"* ]]
    [ "$(awk '/^ [LG] / { print $2 }' part.mps | xargs)" = "NORTH COAST HILLS" ]
    [[ ${lines[-1]} =~ ^Seconds.*,\ [0-9.]+\ finding\ the\ conflict$ ]]
    run -3 cqp part.mps --conflict again.mps --json
    jq -e '.conflict_seconds >= 0' <<<"$output"
}

@test "convert is exact, and info describes a model" {
    cqp convert "$EXAMPLES/production.mps" copy.mps.gz
    [ "$(cqp convert copy.mps.gz -)" = "$(gzip -dc copy.mps.gz)" ]
    [ "$(cqp copy.mps.gz --solution - | grep -v seconds)" = "$(cqp "$EXAMPLES/production.mps" --solution - | grep -v seconds)" ]
    run -0 cqp info "$EXAMPLES/saddle.qps"
    [[ $output == *"0 rows, 2 columns"* && $output == *"Convex     no"* ]]
}

@test "help fits a screen, and a slip gets a suggestion" {
    for command in solve batch report check convert info methods; do
        run -0 cqp "$command" --help
        [[ $output == *Examples:* && ${#lines[@]} -le 40 ]]
        [ "$(wc -L <<<"$output")" -le 80 ]
    done
    run -2 cqp model.mps --tiem-limit 3
    [[ $output == *"did you mean '--time-limit'"* ]]
    run -2 cqp bacth .
    [[ $output == *"did you mean 'cqp batch'"* ]]
    run -2 cqp model.mps --order 3
    [[ $output == *"goes with --method arc"* ]]
}

@test "completion offers commands, options and values" {
    complete_line() {
        bash -c 'source "$ROOT/scripts/completion.bash"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _cqp; echo "${COMPREPLY[*]}"' - "$@"
    }
    [ "$(complete_line cqp ba)" = batch ]
    [ "$(complete_line cqp batch --res)" = "--results --resume" ]
    [ "$(complete_line cqp --method new)" = "newton-affine newton-barrier" ]
    [ "$(complete_line cqp --variant P)" = "P2 P4" ]
    [ "$(complete_line cqp --trajectory pssz-q)" = "pssz-quadratic pssz-quartic" ]
}

@test "every output says when the answer is a relaxation's, and only then" {
    printf 'Maximize\n x\nSubject To\n 2 x <= 3\nGenerals\n x\nEnd\n' >integer.lp
    cp "$EXAMPLES/blend.lp" continuous.lp
    for model in integer.lp continuous.lp; do
        cqp "$model" --relax-integrality --json --solution out.sol --log out.log --report out.txt >out.json
        cqp batch "$model" --relax-integrality --results out.tsv --junit out.xml >batch.txt
        cqp check "$model" out.sol --relax-integrality >check.txt
        cqp info "$model" --relax-integrality >info.txt
        cqp convert "$model" out.mps --relax-integrality
        said=$(grep -l relaxation out.{json,log,txt,mps} {batch,check,info}.txt | wc -l)
        marks=$(jq -r '.relaxed // empty' out.json)$(field out.sol relaxed)$(column out.tsv relaxed)
        [[ $model$said$marks == integer.lp7truetruetrue || $model$said$marks == continuous.lp0 ]]
    done
}

@test "rounding on the diagonal of Q is no reason to refuse, and counts as zero" {
    model() {
        printf 'Min\n - 0.02 c - 0.1 s + [ 0.16 s^2 %s ] / 2\nst\n c + s = 1\nEnd\n' "$1" >model.lp
    }
    for rounding in '- 1e-19 c^2' '- 1e-19 c^2 + 1e-18 c*s'; do
        model "$rounding"
        cqp model.lp --solution out.sol
        [ "$(field out.sol status)" = optimal ]
        near "$(field out.sol objective)" -0.04
        cqp check model.lp out.sol
    done
    model '- 1e-9 c^2'
    run -7 cqp model.lp
}

@test "a nearly convex objective is optimal only where that is proved, and else local with exit 0" {
    model() {
        printf 'Min\n %s + [ x^2 + 2.00002 x*y + y^2 ] / 2\nst\nBounds\n x free\n -100 <= y <= 100\nEnd\n' "$1" >model.lp
    }
    model '0.1 y'
    cqp model.lp --solution out.sol
    [ "$(field out.sol status)" = optimal ]
    run -0 cqp check model.lp out.sol
    [[ $output == *"the solution is global"* ]]
    printf '%s\t%s\n' cqp-solution 1 status local_optimal >local.sol
    printf 'column\t%s\t%s\t%s\n' x -100.001 0 y 100 -0.00100001 >>local.sol
    model '0.001 y'
    cqp model.lp --start local.sol --json --solution out.sol | jq -e '.status == "local_optimal" and (.message | test("rounding"))'
    cqp check model.lp out.sol
    sed 's/local_optimal/optimal/' out.sol >global.sol
    run -1 cqp check model.lp global.sol
}
