#!/usr/bin/env bats
# Integer models from the shell: their outputs, their limits, and cqp check.
load common

# market_split ROWS COLUMNS: with 5 and 45, a search of hours.
market_split() {
    awk -v m="$1" -v n="$2" 'BEGIN {
        state = 1; print "Minimize"
        for (i = 1; i <= m; i++) print " + over" i " + under" i
        print "Subject To"
        for (i = 1; i <= m; i++) {
            sum = 0; print " r" i ": under" i " - over" i
            for (j = 1; j <= n; j++) { state = state * 16807 % 2147483647; sum += state % 100; print " + " state % 100 " x" j }
            print " = " int(sum / 2)
        }
        print "Binary"; for (j = 1; j <= n; j++) print " x" j
        print "End" }'
}

@test "every output has the solution, the bound and the nodes" {
    cqp "$EXAMPLES/depots.lp" --solution out.sol --report out.txt --log out.log --json >out.json
    near "$(field out.sol objective)" 1210
    near "$(field out.sol bound)" 1210
    [[ $(field out.sol column open_north) == 1 && $(field out.sol column open_port) == 0 ]]
    near "$(field out.sol row town_a 4)" 4
    jq -e '.bound <= .objective and .nodes >= 0 and .method == "branch-and-cut"' out.json
    grep -q '^Bound' out.txt
    grep -q 'Nodes  *Open  *Bound  *Best  *Gap  *Seconds  *Found by' out.log
    cqp info "$EXAMPLES/depots.lp" | grep -q 'Discrete   3 integer columns'
    cqp convert "$EXAMPLES/depots.lp" depots.mps
    near "$(cqp depots.mps --json | jq .objective)" 1210
    cqp depots.mps --ranges --json-values | jq -e '.columns.north_a.cost_range'
}

@test "when maximising, the bound lies above" {
    sed 's/Minimize/Maximize/; s/+ over\(.\) + under/- over\1 - under/' <(market_split 5 45) >hard.lp
    run -5 cqp hard.lp --node-limit 50 --json
    jq -e '.status == "iteration_limit" and .nodes == 50 and .bound > .objective' <<<"$output"
}

@test "cqp check verifies the point, and says what rests on the search" {
    cqp "$EXAMPLES/depots.lp" --solution out.sol --quiet
    run -0 cqp check "$EXAMPLES/depots.lp" out.sol
    [[ $output == *"rest on the search"* ]]
    cqp "$EXAMPLES/depots.lp" --relax-integrality --solution relaxed.sol --quiet
    run -1 cqp check "$EXAMPLES/depots.lp" relaxed.sol
    [[ $output == *Integrality*ABOVE* ]]
    printf 'Minimize\n flow + 1000 open\nSubject To\n flow - 1e9 open <= 0\n flow >= 100\nBinary\n open\nEnd\n' >leak.lp
    printf 'flow 100\nopen 1e-7\n' >leak.txt
    run -1 cqp check leak.lp leak.txt
    printf 'Maximize\n a + b\nSubject To\n a + b <= 4\nSOS\n S1:: a:1 b:2\nEnd\n' >set.lp
    printf 'a 1\nb 3\n' >set.txt
    run -1 cqp check set.lp set.txt
}

@test "an infeasible model says whether its integers are the cause" {
    printf 'Minimize\n a\nSubject To\n 2 a + 4 b = 7\nGeneral\n a b\nEnd\n' >odd.lp
    run -3 cqp odd.lp --conflict part.lp --solution out.sol
    [[ $output == *"infeasible only for its integer"* && ! -e part.lp && $(field out.sol status) == infeasible ]]
    run -1 cqp check odd.lp out.sol
    [[ $output == *"rests on the search"* ]]
    sed 's/= 7/= -7/' odd.lp >negative.lp
    run -3 cqp negative.lp --conflict part.lp --solution out.sol
    cqp check negative.lp out.sol
    run -3 cqp part.lp
}

@test "an unbounded model has a whole point and a ray" {
    printf 'Maximize\n a + b\nSubject To\n 2 a - 3 b = 1\nGeneral\n a b\nEnd\n' >ray.lp
    run -4 cqp ray.lp --solution out.sol
    cqp check ray.lp out.sol
}

@test "a limit or a signal leaves the best solution and the bound" {
    market_split 5 45 >hard.lp
    run -5 cqp hard.lp --time-limit 1 --solution timed.sol
    cqp check hard.lp timed.sol
    [[ $(field timed.sol status) == time_limit && $(field timed.sol bound) == 0 ]]
    cqp hard.lp --log out.log --solution out.sol --quiet 3>&- &
    await grep -q 'branching\|diving\|RINS' out.log
    kill -TERM $!
    wait $! || [ $? -eq 143 ]
    [[ $(field out.sol status) == interrupted && -n $(field out.sol objective) && -n $(field out.sol bound) ]]
}

@test "without a solution there is no objective" {
    sed 's/: under. - over./:/' <(market_split 5 45) >exact.lp
    run -5 cqp exact.lp --node-limit 3 --solution out.sol --report out.txt --json-values
    jq -e '.objective == null and .bound == 0 and .columns == {}' <<<"$output"
    [[ -z $(field out.sol objective) && $(field out.sol nodes) == 3 ]]
}

@test "a start in part is completed" {
    printf 'open_port 1\nopen_south 1\n' >start.txt
    cqp "$EXAMPLES/depots.lp" --start start.txt | grep -q ' 1380 .* start$'
}

@test "a search repeats to the bit on two threads" {
    market_split 4 32 >hard.lp
    for run in a b; do
        cqp hard.lp --threads 2 --node-limit 8000 --solution - | grep -v seconds >$run.sol
    done
    [ "$(field a.sol nodes)" -eq 8000 ]
    cmp a.sol b.sol
}

@test "open nodes stay within the memory limit" {
    skip_if_sanitized
    market_split 5 45 >hard.lp
    run -5 cqp hard.lp --threads 1 --memory-limit 100M --node-limit 400000 --json
    jq -e '.nodes == 400000' <<<"$output"
}

@test "batches and reports take bounds and gaps" {
    mkdir models
    market_split 5 45 >models/hard.lp
    cp "$EXAMPLES/depots.lp" "$EXAMPLES/blend.lp" models
    printf 'name\tstatus\tobjective\nhard\topen\t0\ndepots\toptimal\t1210\nblend\toptimal\t\n' >reference.tsv
    cqp batch models --node-limit 20 --reference reference.tsv --results a.tsv
    [[ $(column a.tsv bound | xargs) == "1210 0" && $(column a.tsv nodes | tail -1) == 20 ]]
    cqp batch models/depots.lp --gap 0.9 --reference reference.tsv --results loose.tsv
    cqp report a.tsv loose.tsv --json | jq -e '[.changes[] | select(.kind == "objective")] == []'
    sed -i 's/open\t0/open\t-5/' reference.tsv
    run -1 cqp batch models --node-limit 20 --reference reference.tsv
    awk -F '\t' -v OFS='\t' 'NR == 1 { for (k = 1; k <= NF; k++) at[$k] = k }
        $1 == "hard" { $at["bound"] = 0.9 * $at["objective"] } 1' a.tsv >b.tsv
    run -1 cqp report b.tsv a.tsv --threshold 1.5 --html report.html
    [[ $output == *"gap 10% -> 100%"* ]]
    grep -q 'gap 100%' report.html
}
