#!/usr/bin/env bats
# Short options, and files of options.
load common

@test "-v gives the version, and -q silences" {
    [ "$(cqp -v)" = "$(cqp --version)" ]
    [ "$(cqp batch -v)" = "$(cqp --version)" ]
    [ -z "$(cqp -q "$EXAMPLES/blend.lp")" ]
    [ -z "$(cqp batch -q "$EXAMPLES/blend.lp")" ]
    cqp "$EXAMPLES/blend.lp" --log -v
    [ -s ./-v ]
}

@test "a file sets options, however it was saved" {
    printf '%s\r\n' '# mine' '' ' Method=arc  # why' 'max_iter = 1' '--json' 'ranges = off' 'solution = "a #1.sol" # there' |
        iconv -t UTF-16 >options
    run -5 cqp "$EXAMPLES/portfolio.qps" --options options
    [ "$(jq -r '[.method, .iterations] | join(" ")' <<<"$output")" = "arc 1" ]
    [ -s 'a #1.sol' ]
}

@test "the command line wins over the file, before or after it" {
    printf 'method = arc\nminimize\ncrossover = off\n' >options
    cqp "$EXAMPLES/production.mps" --method long-step --options options --maximize --crossover --solution out.sol
    [ "$(field out.sol method) $(field out.sol objective)" = "long-step 6800" ]
    grep column_basis out.sol
}

@test "a batch records the options of a file as its own" {
    printf 'tol = 1e-6\nresults = run.tsv\ncrossover = off\n' >options
    cqp batch "$EXAMPLES/blend.lp" --options options
    [ "$(column run.tsv options)" = "cqp --tol 1e-06 --no-crossover" ]
}

@test "a mistake in a file of options is reported as FILE:LINE" {
    while IFS='|' read -r line message; do
        printf 'threads = 1\n%s\n' "$line" >options
        run -2 cqp "$EXAMPLES/blend.lp" --options options
        [[ $output == *"options:2: $message"* ]]
    done <<'CASES'
time-limt = 5|unknown option 'time-limt'; did you mean 'time-limit'?
tol = 1,5|tol needs a number
tol 1e-6|expected name = value
tol =|tol needs a value
threads = 2|threads is set twice
quiet = maybe|quiet needs on or off
log = "a|the value must end at a closing quote
options = other|a file of options cannot name another
CASES
    run -2 cqp "$EXAMPLES/blend.lp" --options missing
    [[ $output == *"missing: cannot open the file"* ]]
    echo 'log = options' >options
    run -2 cqp "$EXAMPLES/blend.lp" --options options
    [[ $output == *"would overwrite the options"* ]]
}

@test "of two values the later wins, but no file or gate is dropped" {
    model=$EXAMPLES/portfolio.qps
    [ "$(cqp "$model" --method pc --method arc --json | jq -r .method)" = arc ]
    cqp "$model" --solution same --solution same
    for option in solution log report start read-basis write-basis conflict; do
        run -2 cqp "$model" "--$option" one "--$option" two
        [[ $output == *"--$option is given twice, as 'one' and as 'two'"* && ! -e one && ! -e two ]]
    done
    for twice in 'batch results a b' 'batch junit a b' 'batch out-dir a b' 'batch shard 1/2 2/2' \
        'batch reference-tol 1e-9 1' 'report threshold 1.1 9' 'report by time cpu' 'report merge a b'; do
        read -r command option one two <<<"$twice"
        run -2 cqp "$command" "$model" "--$option" "$one" "--$option" "$two"
        [[ $output == *"--$option is given twice"* ]]
    done
}

@test "files of options add up, and the later wins" {
    printf 'method = pc\nsolution = out.sol\n' >first
    printf 'method = arc\n' >second
    cqp "$EXAMPLES/portfolio.qps" --options first --options second
    [ "$(field out.sol method)" = arc ]
}
