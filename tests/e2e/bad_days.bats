#!/usr/bin/env bats
# Outputs that fail, and limits on time and memory.
load common

@test "an output that cannot be written is found before solving" {
    mkdir folder
    for path in missing/out.sol folder; do
        for option in --solution --log --conflict; do
            run -1 cqp "$EXAMPLES/portfolio.qps" "$option" "$path"
            [[ $output == *"cannot write $path"* && $output != *Iter\ * ]]
        done
    done
}

@test "a write that fails is an error, and leaves no part of a file" {
    run -1 cqp "$EXAMPLES/portfolio.qps" --log /dev/full
    run -1 bash -c "cqp '$EXAMPLES/portfolio.qps' >/dev/full"
    run -1 bash -c "cqp '$EXAMPLES/portfolio.qps' --json >&-"
    mkdir out
    cqp "$EXAMPLES/portfolio.qps" --quiet --solution out/out.sol
    cqp-generate qpband --n 200 >wide.qps
    run -1 bash -c 'ulimit -f 1 && cqp wide.qps --quiet --solution out/out.sol'
    [ -z "$(ls -A out)" ]
}

@test "a regular file is replaced whole, with its permissions" {
    echo old >out.sol
    chmod 600 out.sol
    ln out.sol kept
    cqp "$EXAMPLES/portfolio.qps" --quiet --solution out.sol
    [[ $(cat kept) == old && $(stat -c %a out.sol) == 600 && $(field out.sol status) == optimal ]]
}

@test "links and pipes are written through" {
    ln -s target link
    cqp "$EXAMPLES/portfolio.qps" --quiet --solution link
    [[ -L link && $(field target status) == optimal ]]
    mkfifo pipe
    cqp "$EXAMPLES/portfolio.qps" --quiet --solution pipe &
    [[ $(field pipe status) == optimal && -p pipe ]]
}

@test "the time limit ends a solve, and a wait for input" {
    slow_model slow.qps
    run -5 cqp slow.qps --method working-set --time-limit 1 --quiet
    mkfifo silent
    run -5 cqp silent --time-limit 0.2 --quiet
}

@test "a closed pipe ends the run quietly, unless there is a file to write" {
    slow_model slow.qps
    run bash -c 'cqp slow.qps --method working-set | head -n 1; exit "${PIPESTATUS[0]}"'
    [[ $status == 141 && ${#lines[@]} == 1 ]]
    cqp slow.qps --solution out.sol | true
    [ "$(field out.sol status)" = optimal ]
}

@test "under a cap on memory the run ends, solved or with an error" {
    skip_if_sanitized
    cqp-generate dense --n 1000 --m 100 >dense.qps
    seen=
    for cap in 50000 120000 200000 2000000; do
        for method in pc lagrangian; do
            run timeout 120 bash -c "ulimit -v $cap && cqp dense.qps --method $method --quiet"
            [[ $status == 0 || ($status == 1 && $output == *memory*) ]]
            seen+=$status
        done
    done
    [[ $seen == 1*00 ]]
}
