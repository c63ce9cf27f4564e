#!/usr/bin/env bats
# cqp check, and the files of earlier releases.
load common

DATA=$ROOT/tests/data

@test "solution files of format 1 still hold, and serve as starts" {
    for pair in portfolio.qps:optimal production.mps:crossover overbooked.mps:infeasible saddle.qps:local; do
        cqp check "$EXAMPLES/${pair%:*}" "$DATA/v1/${pair#*:}.sol"
    done
    cqp check "$DATA/unbounded.mps" "$DATA/v1/unbounded.sol"
    [ "$(cqp "$EXAMPLES/portfolio.qps" --start "$DATA/v1/optimal.sol" --json | jq .iterations)" -eq 0 ]
}

@test "results of format 1 are read whole" {
    cqp report "$DATA/v1/results.tsv" --merge again.tsv
    [ "$(cut -f 1-17 again.tsv)" = "$(cut -f 1-17 "$DATA/v1/results.tsv")" ]
}

@test "the keys of the JSON object stay" {
    cqp "$EXAMPLES/portfolio.qps" --json-values | jq -e '["name", "status", "objective", "method", "iterations",
        "primal_residual", "dual_residual", "gap", "read_seconds", "solve_seconds", "message", "warnings",
        "columns", "rows"] - keys == [] and (.rows.BUDGET | keys) == ["dual", "value"]'
}

@test "a wrong value, dual, objective or ray is named" {
    change() {
        awk -F '\t' -v OFS='\t' "$3 1" "$DATA/v1/$2.sol" >changed.sol
        run -1 cqp check "$1" changed.sol
        [[ ${lines[-1]} == *"does not hold; worst: $4"* ]]
    }
    # shellcheck disable=SC2016 # these are awk's fields
    {
        change "$EXAMPLES/portfolio.qps" optimal '$2 == "GOLD" { $4 += 1 }' ""
        change "$EXAMPLES/production.mps" crossover '$2 == "TABLES" { $3 = 400 } $1 == "objective" { next }' "Gap"
        change "$EXAMPLES/production.mps" crossover '$1 == "objective" { $2 = 6801 }' "Stated objective"
        change "$EXAMPLES/overbooked.mps" infeasible '$2 == "SOUTH" { $4 = -1e-3 }' "Farkas ray at column S_PLAINS"
        change "$DATA/unbounded.mps" unbounded '$1 == "ray" && $2 == "BUY" { $3 = 0 }' "Ray of descent at row STOCK"
        change "$EXAMPLES/saddle.qps" local '$1 == "status" { $2 = "optimal" }' "the objective is not convex"
        change "$EXAMPLES/saddle.qps" local '$1 == "column" { $3 = $4 = 0 } $1 == "objective" { $2 = 0 }' "the point is a saddle"
    }
}

@test "a file that is cut off, from a later format or for another model is unreadable" {
    head -n -1 "$DATA/v1/optimal.sol" >short.sol
    run -2 cqp check "$EXAMPLES/portfolio.qps" short.sol
    [[ $output == *"row 'EQUITY' is missing"* ]]
    sed '1s/1/2/' "$DATA/v1/optimal.sol" >later.sol
    run -2 cqp check "$EXAMPLES/portfolio.qps" later.sol
    run -2 cqp check "$EXAMPLES/production.mps" "$DATA/v1/optimal.sol"
    [[ $output == *"optimal.sol:8: the model has no 'US_STOCK'"* ]]
}

@test "files of HiGHS and Clp are checked with their duals" {
    for pair in portfolio.qps:portfolio-highs production.mps:production-highs production.mps:production-clp; do
        run -0 cqp check "$EXAMPLES/${pair%:*}" "$DATA/foreign/${pair#*:}.sol"
        [[ $output == *"Dual residual"* ]]
    done
}

@test "without duals, feasibility and the objective are checked, and the report says so" {
    clp /usr/share/coin/Data/Sample/afiro.mps -solve -solu clp.sol
    run -0 cqp check /usr/share/coin/Data/Sample/afiro.mps clp.sol
    [[ $output == *"but not optimality"* ]]
    printf '# a plan\nCHAIRS 10\nTABLES 20\n' >plan
    run -0 cqp check "$EXAMPLES/production.mps" plan
    [[ $output == *1.350000000000e+03* && $output == *"1 columns are not listed"* ]]
    printf 'CHAIRS 10\nTABLES 2\nSHELVES 3\n' >plan
    run -1 cqp check "$EXAMPLES/production.mps" plan
    [[ ${lines[-1]} == *"Primal residual at row LARGE" ]]
}
