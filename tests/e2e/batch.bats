#!/usr/bin/env bats
# cqp batch and cqp report.
load common

@test "files, folders and lists make one table, and a bad file costs one row" {
    copies 2
    echo junk >bad.mps
    printf '# a list\r\n%s\r\n\r\nmodels/m1.qps\r\n' "$EXAMPLES/production.mps" >list
    run -1 --separate-stderr cqp batch models bad.mps @list --results out.tsv --jobs 2
    [[ ${lines[0]} =~ ^Name\ +It\ +Obj\ +Pfeas\ +Dfeas\ +Gap\ +Setup\ +Solve\ +Stat$ ]]
    [[ $output == *"3 of 4 models as expected"* && $output == *"shifted geometric mean"* ]]
    [ "$(paste <(column out.tsv name) <(column out.tsv status) | sort | xargs)" = "bad input_error m1 optimal m2 optimal production optimal" ]
    run -2 cqp batch
    run -2 cqp batch @missing
}

@test "a crash, a hang and a limit on memory each cost one row" {
    slow_model slow.qps
    for signal in KILL:error STOP:time_limit; do
        cqp batch slow.qps "$EXAMPLES/production.mps" --method working-set --time-limit 3 --results out.tsv &
        await pgrep -P $!
        pkill "-${signal%:*}" -P $!
        wait $! || true
        [ "$(column out.tsv status | xargs)" = "${signal#*:} optimal" ]
    done
    skip_if_sanitized
    run -1 cqp batch slow.qps "$EXAMPLES/production.mps" --memory-limit 50M --results out.tsv
    [ "$(column out.tsv status | xargs)" = "error optimal" ]
}

@test "a batch that is killed, or torn, resumes with no row lost or doubled" {
    copies 40
    for signal in KILL INT; do
        rm -f out.tsv models/m3.qps
        mkfifo models/m3.qps
        cqp batch models --results out.tsv --quiet --resume &
        await has_rows out.tsv 22
        kill "-$signal" $!
        wait $! || true
        rm models/m3.qps
        cp models/m1.qps models/m3.qps
        truncate -s -9 out.tsv
        head -n -1 out.tsv >before
        run -0 cqp batch models --results out.tsv --resume --jobs 2
        [[ $output == *"40 of 40 models as expected"*"21 from the earlier run"* ]]
        [ "$(column out.tsv name | sort)" = "$(seq -f m%g 40 | sort)" ]
        cmp before <(head -n 22 out.tsv)
    done
}

@test "resuming runs a model again if its file or the options changed" {
    copies 3
    cqp batch models --results out.tsv
    cp "$EXAMPLES/production.mps" models/m2.qps
    run -0 cqp batch "$PWD/models" --results out.tsv --resume
    [[ $output == *"2 from the earlier run"* && $(column out.tsv objective | tail -n 1) == 6[78]* ]]
    run -0 cqp batch models/m1.qps models/m2.qps --results out.tsv --resume --method arc
    [[ $output != *"earlier run"* && $(column out.tsv name | xargs) == "m3 m1 m2" ]]
    echo precious >other.txt
    run -2 cqp batch models --results other.txt --resume
    [ "$(cat other.txt)" = precious ]
}

@test "two models with one name keep their own solutions and logs" {
    namesakes
    cqp batch a b --out-dir out/deep --results out.tsv
    [ "$(cat out/deep/model-*.sol | grep -c '^objective')" -eq 2 ]
    [ "$(cat out/deep/model-*.log | grep -c '^Status')" -eq 2 ]
    cqp batch a b --reference out.tsv
}

@test "a reference from a spreadsheet sets the exit code and the JUnit file" {
    printf '\xef\xbb\xbfsep=;\r\n;;\r\n"Objective";NAME ;Status;Note\r\n"68,05502";Portfolio;OPTIMAL;"a;\r\nb"\r\n;;\r\n6800;production;;\r\n;overbooked;Infeasible;\r\n;saddle;unsupported\r\n;blend;optimal\r\n1210;depots\r\n' >expected.csv
    run -0 cqp batch "$EXAMPLES" --reference expected.csv --junit junit.xml
    [ "$(xmllint --xpath 'concat(//testsuite/@tests, //testsuite/@failures)' junit.xml)" = 60 ]
    sed -i s/6800/6801/ expected.csv
    run -1 cqp batch "$EXAMPLES" --reference expected.csv --junit junit.xml
    [[ $(xmllint --xpath 'string(//testcase[@name="production"]/failure/@message)' junit.xml) == *"expected 6801" ]]
    sed -i s/OPTIMAL/best/ expected.csv
    run -2 cqp batch "$EXAMPLES" --reference expected.csv
    [[ $output == "expected.csv:4: unknown status: best" ]]
}

@test "shards split the work whatever the order of the paths, and report merges them" {
    copies 7
    cqp batch models --shard 1/3 --results 1.tsv
    cqp batch models/m{7,6,5,4,3,2,1}.qps --shard 2/3 --results 2.tsv
    cqp batch models --shard 3/3 --results 3.tsv
    cqp report 1.tsv 2.tsv 3.tsv --merge all.tsv
    [ "$(column all.tsv name | sort | xargs)" = "m1 m2 m3 m4 m5 m6 m7" ]
    run -2 cqp batch models --shard 0/3
}

@test "the script for GNU Parallel runs all shards" {
    copies 5
    mv models 'my {} models'
    HOME=$PWD "$ROOT/scripts/batch-parallel.sh" 3 run 'my {} models' --method arc
    [ "$(column run/results.tsv method | xargs)" = "arc arc arc arc arc" ]
}

@test "report lists what changed, and its threshold fails a job" {
    copies 3
    cqp batch models --results old.tsv
    cqp report old.tsv old.tsv --threshold 1.1
    awk -F '\t' -v OFS='\t' '$1 == "m1" { $10 += 5 } 1' old.tsv >slow.tsv
    run -0 cqp report old.tsv slow.tsv
    [[ $output == *"m1"*"slower"* ]]
    run -1 cqp report old.tsv slow.tsv --threshold 2
    run -1 cqp batch models --results lost.tsv --max-iter 1
    run -1 cqp report old.tsv lost.tsv --threshold 1000
    [[ $output == *"optimal -> iteration_limit"* ]]
}

@test "names stay text in HTML, XML and spreadsheets" {
    name=$'=1+1<script>"&\t\033'
    cp "$EXAMPLES/portfolio.qps" "$name.qps"
    run -0 cqp batch "$name.qps" --results out.tsv --junit junit.xml
    [[ $output != *$'\033'* && $(column out.tsv name) == "'=1+1<script>\"&\\x09\\x1b" ]]
    run -0 cqp batch "$name.qps" --results out.tsv --resume
    [[ $output == *"1 from the earlier run"* ]]
    cqp report out.tsv out.tsv --html page.html --svg profiles.svg
    xmllint --noout junit.xml profiles.svg
    [[ $(grep -c '<script>' page.html) == 1 && $(grep -c '<svg' page.html) == 1 ]]
    run ! grep -E 'src=|href=' page.html
}

@test "10,000 models run in flat memory" {
    skip_if_sanitized
    copies 10000
    /usr/bin/time -o few -f %M cqp batch models/m1?.qps --quiet --jobs 2 --junit junit.xml
    /usr/bin/time -o many -f %M cqp batch models --quiet --jobs 2 --junit junit.xml --results - >out.tsv
    [ "$(wc -l <out.tsv)" -eq 10001 ]
    [ $(($(cat many) - $(cat few))) -lt 5000 ] # kilobytes: the list of paths
}
