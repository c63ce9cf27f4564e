#!/usr/bin/env bats
# Files as people save them, and names that are not plain.
load common

objective() {
    cqp "$1" --json | jq .objective
}

@test "line ends, marks, UTF-16 and trailing blanks change nothing" {
    model=$EXAMPLES/portfolio.qps
    sed 's/$/ \r/' "$model" >crlf
    tr '\n' '\r' <"$model" >cr
    { printf '\xef\xbb\xbf' && cat "$model"; } >mark
    iconv -t UTF-16 "$model" >wide
    iconv -t UTF-16BE "$model" | gzip >wide-big
    { head -n 9 "$model" | gzip && tail -n +10 "$model" | gzip; } >members
    for file in crlf cr mark wide wide-big members; do
        [ "$(LC_ALL=de_DE.UTF-8 objective "$file" 2>/dev/null)" = "$(objective "$model")" ]
    done
}

@test "a fixed-format file with blanks in names is read from a pipe" {
    sed 's/US_STOCK/US STOCK/g' "$EXAMPLES/portfolio.qps" | gzip | cqp - --solution out.sol
    near "$(field out.sol objective)" 68.0550248
    [ -n "$(field out.sol column 'US STOCK')" ]
}

@test "a damaged gzip file is an error, even after ENDATA" {
    gzip <"$EXAMPLES/portfolio.qps" | head -c -4 >short.gz
    run -2 cqp short.gz --quiet
    [[ $output == "short.gz: the gzip data is incomplete"* ]]
    { cat short.gz && printf 'abcd'; } >wrong.gz
    run -2 cqp wrong.gz --quiet
    [[ $output == *damaged* ]]
}

@test "a malformed file is reported as FILE:LINE" {
    sed '12s/8.5/8,5/' "$EXAMPLES/portfolio.qps" >bad.qps
    run -2 cqp bad.qps --quiet
    [[ $output == "bad.qps:12: '8,5' is not a number"* ]]
}

@test "an endless line is refused under a cap on memory" {
    skip_if_sanitized
    head -c 16M /dev/zero | tr '\0' x | gzip >part.gz
    for _ in $(seq 256); do cat part.gz; done >huge.gz
    run -2 bash -c 'ulimit -v 1000000 && cqp huge.gz --quiet'
    [[ $output == *"huge.gz:1: the line is too long"* ]]
}

@test "odd names stay exact in the solution, valid in JSON and harmless on a terminal" {
    printf 'NAME \033[2J\nROWS\n N C\n G "\033]0;x\a\\\nCOLUMNS\n caf\303\251 C 1\n b\377d C 1\nRHS\n "\033]0;x\a\\ 1\nENDATA\n' >odd.mps
    run -3 cqp odd.mps --solution out.sol
    [[ $output != *$'\033'* && $output == *'\x1b]0;x\x07'* ]]
    cqp check odd.mps out.sol
    run -3 cqp odd.mps --json-values
    [ "$(python3 -c 'import json, sys; print(*json.load(sys.stdin)["columns"])' <<<"$output")" = 'café b\xffd' ]
}
