#!/usr/bin/env bats
# cqp check, and the files of earlier releases.
load common

DATA=$ROOT/tests/data

# shared_names FILE: rows and columns are both called 1, 2 and 3, and other names have blanks.
shared_names() {
    {
        printf '%s\n' 'NAME          SHARED' ROWS ' N  COST' ' G  1' ' G  2' ' G  3' ' G  R 4' COLUMNS
        printf '    %-8s  %-8s  %12s   %-8s  %12s\n' 1 COST 1 1 1 2 COST 2 2 1 3 COST 3 3 1 \
            'A B' COST 1 'R 4' 1 'C D' COST 5 'R 4' 1
        echo RHS
        printf '    RHS       %-8s  %12s\n' 1 10 2 20 3 30 'R 4' 40
        echo ENDATA
    } >"$1"
}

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
    shared_names model.mps
    clp model.mps -solve -solu clp.sol
    run -0 cqp check model.mps clp.sol
    [[ $output == *"but not optimality"* ]]
    printf '# a plan\nCHAIRS 10\nTABLES 20\n' >plan
    run -0 cqp check "$EXAMPLES/production.mps" plan
    [[ $output == *1.350000000000e+03* && $output == *"1 columns are not listed"* ]]
    printf 'CHAIRS 10\nTABLES 2\nSHELVES 3\n' >plan
    run -1 cqp check "$EXAMPLES/production.mps" plan
    [[ ${lines[-1]} == *"Violation at row LARGE" ]]
}

@test "Clp's files are read where rows and columns share names, and names have blanks" {
    shared_names model.mps
    clp model.mps -solve -solu normal.sol -printingOptions rows -solu rows.sol -printingOptions all -solu all.sol
    for file in normal rows all; do
        run -0 cqp check model.mps $file.sol
        [[ $output == *1.800000000000e+02* ]]
        run -0 cqp model.mps --start $file.sol
        [[ $output == *"5 of 5 columns"*"; 0 names not in the model"* ]]
    done
    printf 'ROWS\n N C\n G R\nCOLUMNS\n X C 3 R 1\n Y C 2 R 1\nRHS\n B R 4\nENDATA\n' >late.mps
    printf 'Optimal - objective value 8\n 0 R 4 2\n 1 Y 4 0\n' >late.sol
    cqp check late.mps late.sol
}

@test "HiGHS's underscores are read as blanks, and its place tells two such names apart" {
    shared_names model.mps
    sed -i 's/C D /A_B /' model.mps
    printf '%s\n' 'Model status' Optimal '' '# Primal solution values' Feasible 'Objective 180' '# Columns 5' \
        '1 10' '2 20' '3 30' 'A_B 40' 'A_B 0' '# Rows 4' '1 10' '2 20' '3 30' 'R_4 40' '' '# Dual solution values' \
        Feasible '# Columns 5' '1 0' '2 0' '3 0' 'A_B 0' 'A_B 4' '# Rows 4' '1 1' '2 2' '3 3' 'R_4 1' >highs.sol
    run -0 cqp check model.mps highs.sol
    [[ $output == *"Dual residual"* ]]
}

@test "the styles of HiGHS that cqp does not read are named" {
    for style in '3 4 : Number of columns and rows for primal or dual solution or basis=old raw' Columns=pretty \
        'c Problem:    production=glpsol raw' 'Problem:    production=glpsol pretty'; do
        echo "${style%=*}" >other.sol
        run -2 cqp check "$EXAMPLES/production.mps" other.sol
        [[ $output == *"HiGHS's ${style#*=} style"*write_solution_style* ]]
    done
}

@test "a start from a spreadsheet is read, or refused with the cause" {
    for text in 'name,value\r\n"CHAIRS",10\r\nTABLES, 20,,\r\n,,\r\n' 'CHAIRS;"10"\nTABLES\xc2\xa0\t20\t\n' \
        'sep=,\nname ,value\n CHAIRS ,10\nTABLES , 20 \n' 'CHAIRS ;10\nTABLES\t20;\n'; do
        printf '%b' "$text" >plan
        run -0 cqp check "$EXAMPLES/production.mps" plan
        [[ $output == *1.350000000000e+03* ]]
    done
    for text in 'CHAIRS 1 000' 'CHAIRS;10,5' 'CHAIRS,1,000' "$(tr '\t' , <"$DATA/v1/crossover.sol")"; do
        echo "$text" >plan
        run -2 cqp "$EXAMPLES/production.mps" --start plan --quiet
        [[ $output == plan:1:*" not a "*number* || $output == plan:1:*"need tabs" ]]
    done
    echo 'CHAIRS,10.5,note' >plan
    run -2 cqp "$EXAMPLES/production.mps" --start plan --quiet
    [[ $output != *"decimal mark"* ]]
}

@test "cqp check refuses a point whose gap is small only because its terms cancel" {
    printf '%s\n' NAME ROWS ' N cost' COLUMNS ' a cost 1000' ' b cost 1000' ' big cost 0' BOUNDS ' FX bound big 1e9' \
        ENDATA >model.mps
    cqp model.mps --quiet --solution true.sol
    cqp check model.mps true.sol
    awk -F '\t' -v OFS='\t' '$1 == "column" && $2 != "big" { $3 = $2 == "a" ? 5e-6 : -5e-6 } 1' true.sol >false.sol
    run -1 cqp check model.mps false.sol
    [[ $output == *"worst: Objective error"* ]]
}

@test "an answer from before a small change of a price does not hold, unless --tol allows that much" {
    model() {
        printf 'Min\n 500 buy - %s sell + 1e8 short\nst\n a: buy - sell >= 0\n b: short >= 0\nEnd\n' "$1" >model.lp
    }
    model 500
    cqp model.lp --quiet --solution old.sol
    model 500.001
    run -1 cqp check model.lp old.sol
    [[ $output == *"Backward error"*e-0[67]* && ${lines[-1]} == *"at column"* ]]
    run -0 cqp check model.lp old.sol --tol 1e-3
}

@test "the verdict says if an answer holds only to reduced accuracy, and a smaller --tol refuses it" {
    printf 'Min\n x\nst\n need: x >= 100\nEnd\n' >model.lp
    printf 'x 99.9999998\n' >plan
    run -0 cqp check model.lp plan
    [[ ${lines[-1]} == *holds ]]
    run -0 cqp check model.lp plan --tol 1e-8
    [[ ${lines[-1]} == *"holds to reduced accuracy" ]]
    run -1 cqp check model.lp plan --tol 1e-10
}

@test "the backward error of a vertex and of a ray is at rounding level" {
    for model in "$EXAMPLES/production.mps" "$EXAMPLES/overbooked.mps" "$DATA/unbounded.mps"; do
        { cqp "$model" --json || true; } | jq -e '.backward_error | . >= 0 and . <= 2e-14'
    done
    { cqp "$EXAMPLES/saddle.qps" --json || true; } | jq -e 'has("backward_error") and .backward_error == null'
}
