#!/usr/bin/env bats
# Signals end every command, save what there is to save, and leave nothing else behind.
load common

teardown() {
    [ -z "$(jobs -p)" ] || jobs -p | xargs kill -KILL 2>/dev/null || true
}

has_ended() {
    ! kill -0 "$1" 2>/dev/null
}

# stops SIGNAL CODE: the last job ends at one such signal, with that code.
stops() {
    local code=0
    kill "-$1" $!
    await has_ended $!
    wait $! || code=$?
    [ "$code" -eq "$2" ]
}

# is_asleep PROCESS: it is cqp, and waits for something.
is_asleep() {
    [[ $(ps -o state=,comm= -p "$1") == S*cqp ]]
}

# build_stall: stall.so keeps a process from ever moving its temporary file into place.
build_stall() {
    printf '#include <unistd.h>\nint rename(const char *a, const char *b) { for (;;) pause(); }\n' |
        cc -shared -fPIC -o stall.so -x c -
    export ASAN_OPTIONS=verify_asan_link_order=0
}

has_temporary() {
    [ -n "$(find out -name '.cqp-*' -size +0)" ]
}

has_no_temporary() {
    [ -z "$(find out -name '.cqp-*')" ]
}

@test "SIGINT, SIGTERM and SIGHUP save the best point" {
    slow_model slow.qps
    for signal in INT:130 TERM:143 HUP:129; do
        rm -f screen out.sol
        env --default-signal=HUP cqp slow.qps --method working-set --solution out.sol >screen &
        await grep -qs '^   1 ' screen
        stops "${signal%:*}" "${signal#*:}"
        [[ $(field out.sol status) == interrupted && $(grep -c '^column' out.sol) == 100000 ]]
    done
}

@test "nohup keeps a run alive" {
    mkfifo model
    nohup cqp model --solution out.sol >screen &
    await grep -qs cqp screen
    kill -HUP $!
    cat "$EXAMPLES/production.mps" >model
    wait $!
    [ "$(field out.sol status)" = optimal ]
}

@test "the log grows as the run goes, and a killed run leaves it" {
    slow_model slow.qps
    for log in run.log run.log.gz; do
        cqp slow.qps --method working-set --quiet --log $log &
        await bash -c "gzip -dcf $log 2>/dev/null | grep -q '^   1 '"
        stops KILL 137
        gzip -dcf $log 2>/dev/null | grep -q '^Size'
    done
}

@test "no signal leaves a temporary file" {
    build_stall
    mkdir out
    ulimit -c 0
    for signal in INT:130 HUP:129 QUIT:131 USR2:140 ALRM:142 XCPU:152; do
        env --default-signal LD_PRELOAD=./stall.so cqp convert "$EXAMPLES/portfolio.qps" out/copy.qps &
        await has_temporary
        stops "${signal%:*}" "${signal#*:}"
        has_no_temporary
    done
}

@test "nor does a batch that is stopped or killed while a model writes" {
    build_stall
    mkdir out
    for signal in INT:130 USR2:140 KILL:137; do
        LD_PRELOAD=./stall.so cqp batch "$EXAMPLES/portfolio.qps" --out-dir out --quiet &
        await has_temporary
        stops "${signal%:*}" "${signal#*:}"
        await has_no_temporary
    done
}

@test "Ctrl-C ends every wait for input" {
    mkfifo silent
    exec 5<>silent
    for words in 'report -' 'report silent' 'batch @-' "batch $EXAMPLES --reference silent" 'info silent' \
        "check $EXAMPLES/production.mps silent" 'silent --quiet'; do
        # shellcheck disable=SC2086 # several words
        cqp $words <&5 &
        await is_asleep $!
        stops INT 130
    done
}

@test "Ctrl-C ends every wait for a reader" {
    cqp-generate qpband --n 10000 >large.qps
    mkfifo unopened unread
    exec 5<>unread
    for words in '--log unopened' '--solution unopened' '--solution -' --json-values; do
        # shellcheck disable=SC2086 # several words
        cqp large.qps --max-iter 0 --threads 1 --quiet $words >&5 &
        await is_asleep $!
        stops INT 130
    done
}
