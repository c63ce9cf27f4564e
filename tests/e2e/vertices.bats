#!/usr/bin/env bats
# Vertices, bases, ranges and reports of LPs, beside Clp and GLPK.
load common

# products SEED: 12 products and 8 resources, with no ties. Some products have a limit.
products() {
    awk -v seed="$1" 'function draw() { seed = (seed * 16807 + 11) % 2147483647; return 1 + seed % 9973 / 1000 }
        BEGIN {
            print "NAME PRODUCTS\nROWS\n N COST"
            for (i = 0; i < 8; i++) print " L R" i
            print "COLUMNS"
            for (j = 0; j < 12; j++) {
                print " X" j " COST " (-draw())
                for (i = 0; i < 8; i++) if ((i + j) % 3) print " X" j " R" i " " draw()
            }
            print "RHS"
            for (i = 0; i < 8; i++) print " RHS R" i " " 50 + 10 * draw()
            print "BOUNDS"
            for (j = 0; j < 12; j += 2) print " UP BND X" j " " draw() / 3
            print "ENDATA" }' | cqp convert - -
}

@test "a small LP ends at its exact vertex by default, and its basis has lines of its own" {
    cqp "$EXAMPLES/production.mps" --quiet --solution out.sol
    [ "$(field out.sol column CHAIRS) $(field out.sol row TIMBER 4)" = "60 3" ]
    [ "$(field out.sol column_basis CHAIRS) $(field out.sol row_basis SAW)" = "basic upper" ]
    [ "$(awk -F '\t' '$1 == "column" || $1 == "row" { print NF }' out.sol | sort -u)" = 4 ]
    cqp check "$EXAMPLES/production.mps" out.sol
    run -0 cqp "$EXAMPLES/production.mps" --no-crossover --solution out.sol
    [[ $output == *"not a vertex; --crossover"* ]]
    run -1 grep basis out.sol
    run -2 cqp "$EXAMPLES/production.mps" --no-crossover --ranges
    [[ $output == *"--no-crossover contradicts --ranges"* ]]
}

@test "the simplex method prints the table, and refuses a QP" {
    run -0 cqp "$EXAMPLES/production.mps" --method simplex
    [[ $output == *"Iter   p-feas   d-feas  com-slk      obj     step   target"* && $output == *"(simplex)"* ]]
    run -3 cqp "$EXAMPLES/overbooked.mps" --method simplex --solution out.sol
    cqp check "$EXAMPLES/overbooked.mps" out.sol
    run -7 cqp "$EXAMPLES/portfolio.qps" --method simplex
}

@test "Clp takes cqp's basis with no pivot, and cqp takes Clp's" {
    for seed in 1 2 3 4; do
        products "$seed" >model.mps
        cqp model.mps --quiet --write-basis own.bas
        clp model.mps -presolve off -basisIn own.bas -primalSimplex | grep "Optimal objective .* - 0 iterations"
        clp model.mps -solve -basisOut clp.bas >/dev/null
        [ "$(cqp model.mps --read-basis clp.bas --json | jq -j '.status, .iterations')" = optimal0 ]
    done
}

@test "a start from a vertex takes a few pivots, also with a new column" {
    products 5 >model.mps
    cqp model.mps --quiet --solution last.sol
    awk '$1 == "RHS" && NF == 1 { print " NEW COST -30\n NEW R1 2\n NEW R2 3" } { print }' model.mps >next.mps
    cqp next.mps --start last.sol --json >warm.json
    jq -e '.method == "simplex" and .iterations > 0 and .iterations < 12' warm.json
    near "$(jq .objective warm.json)" "$(cqp next.mps --json | jq .objective)" 1e-12
}

@test "a faulty basis is refused at its line, and one that does not fit is mended or left aside" {
    model=$EXAMPLES/production.mps
    for fault in " ZZ CHAIRS SAW:is not one of" " XU CHAIRS:needs a column and a row" " XL TABLES SAW:listed twice"; do
        printf 'NAME\n XU SHELVES SAW\n%s\nENDATA\n' "${fault%:*}" >bad.bas
        run -2 cqp "$model" --read-basis bad.bas
        [[ $output == *"bad.bas:3: "*"${fault#*:}"* ]]
    done
    printf 'NAME\n XU SHELVES SAW\n' >cut.bas
    run -2 cqp "$model" --read-basis cut.bas
    [[ $output == *"ends before ENDATA"* ]]
    printf 'NAME\r\n XU SHELVES SAW\r\n XU STOOLS TIMBER\r\nENDATA\r\n' >old.bas
    run -0 cqp "$model" --read-basis old.bas --write-basis old.bas
    [[ $output == *"old.bas:3: warning: 'STOOLS' is not in the model"* ]]
    [ "$(grep -c XU old.bas)" -eq 3 ]
    run -0 cqp "$model" --read-basis old.bas --method pc
    [[ $output == *"the basis is not used"* ]]
}

@test "a run without a basis or a point removes the old one, but not the basis that it read" {
    cqp "$EXAMPLES/production.mps" --quiet --write-basis a.bas -o report.txt
    cp a.bas b.bas
    run -0 cqp "$EXAMPLES/portfolio.qps" --write-basis a.bas
    [[ $output == *"only an LP has a basis"* && ! -e a.bas ]]
    run -2 cqp missing.mps --read-basis b.bas --write-basis b.bas -o report.txt
    [[ -e b.bas && ! -e report.txt ]]
    run -2 cqp "$EXAMPLES/production.mps" --read-basis b.bas --report b.bas
}

@test "ranges agree with GLPK's" {
    for seed in 1 2 3 4 5 6; do
        products "$seed" >model.mps
        glpsol --freemps model.mps --ranges glpk.txt >/dev/null
        cqp model.mps --ranges --quiet --solution out.sol
        # GLPK gives each entry two lines. For a basic row, it ranges something else.
        awk 'function same(a, b) {
                if (a ~ /Inf/ || b ~ /inf/) return (a ~ /Inf/) == (b ~ /inf/)
                return (a - b) ^ 2 < 1e-9 * (1 + b * b) }
            NR == FNR { if ($1 ~ /_range/) { from[$2] = $3; to[$2] = $4 }; next }
            $2 ~ /^X/ || ($2 ~ /^R[0-9]/ && $3 != "BS") {
                name = $2; at = name ~ /^X/; least = $(7 + at); getline; count++
                if (!same(least, from[name]) || !same($(3 + at), to[name])) { print name; wrong++ } }
            END { exit wrong || count < 13 }' out.sol glpk.txt
    done
}

@test "ranges of a maximum are in its own sense, in JSON and in the log" {
    cqp "$EXAMPLES/production.mps" --ranges --json-values >out.json
    jq -e '.columns.CHAIRS.cost_range == [40, 60] and .rows.SAW.side_range == [156, 188]' out.json
    jq -e '.rows.LARGE.side_range == [55, null]' out.json
    cqp "$EXAMPLES/production.mps" --ranges | grep -E "^CHAIRS .* 40 +60$"
}

@test "the report has aligned columns, for a QP and for a certificate too" {
    cqp "$EXAMPLES/production.mps" -o - >report.txt
    grep -x "Objective  PROFIT = 6800" report.txt
    grep -xE "LARGE +basic +55 +20 +60 +5 +0" report.txt
    grep -xE "TABLES +basic +35 +0 +40 +120 +0" report.txt
    cqp "$EXAMPLES/portfolio.qps" --quiet --report qp.txt
    grep -E "^Row +Status +Activity +Lower +Upper +Slack +Dual$" qp.txt
    for report in report.txt qp.txt; do
        [ "$(sed -n '/^Column/,$p' "$report" | awk '{ print length }' | sort -u | wc -l)" -eq 1 ]
    done
    run -3 cqp "$EXAMPLES/overbooked.mps" -o -
    [[ $output == *Multiplier* && $output != *Activity* ]]
}

@test "only on a terminal does the summary show the solution" {
    python3 -c 'import pty, sys; pty.spawn(sys.argv[1:])' cqp "$EXAMPLES/production.mps" </dev/null >screen.txt
    grep -E "^CHAIRS +60\s*$" screen.txt
    run -0 cqp "$EXAMPLES/production.mps"
    [[ $output != *CHAIRS* ]]
}
