#!/usr/bin/env bats
# .nl files, and AMPL's protocol. The model has its optimum 17.5 at b = 1, a = 2, with the duals 1 and 0.
load common

setup() {
    cd "$BATS_TEST_TMPDIR" || return
    cp "$ROOT/tests/data/mix.nl" .
}

result() {
    sed -n 's/^objno 0 //p' mix.sol
}

@test "every command reads a .nl file, plain or compressed, by its content" {
    xz <mix.nl >packed
    sed 's/$/\r/' mix.nl >dos.nl
    for model in mix.nl packed dos.nl; do
        near "$(cqp "$model" --json --solution out.sol | jq .objective)" 17.5
        near "$(cqp - --json <"$model" | jq .objective)" 17.5
        cqp check "$model" out.sol
    done
    near "$(field out.sol row '_scon[1]' 4)" 1
    cqp convert mix.nl mix.lp
    cqp batch . --results run.tsv
    [ "$(column run.tsv status | xargs)" = "optimal optimal optimal" ]
}

@test "the binary form, which AMPL writes by default, reads the same" {
    python3 - <<'END'
import struct, sys
lines = open("mix.nl").read().splitlines(keepends=True)
out = ("b" + "".join(lines[:10])[1:]).replace(" 0 0 0 1", f" 0 0 {1 + (sys.byteorder == 'big')} 1").encode()
for line in lines[10:]:
    segment = line[0] if line[0].isalpha() else segment
    tag = line[0] if line[0].isalpha() or segment in "rb" else ""
    words = line[len(tag):].split()
    kinds = "d" * len(words) if segment in "nrb" else "id" if segment in "JG" and not tag else "i" * len(words)
    out += tag.encode() + struct.pack("=" + kinds, *(float(w) if k == "d" else int(w) for k, w in zip(kinds, words)))
open("binary.nl", "wb").write(out)
END
    diff <(cqp convert mix.nl - | tail -n +2) <(cqp convert binary.nl - | tail -n +2)
    cqp binary -AMPL
    [ -s binary.sol ]
    head -c -3 binary.nl >cut.nl
    run -2 cqp cut.nl
}

@test "names come from the files beside it, if they fit" {
    printf 'b\na[1, x]\n' >mix.col
    printf 'room\ngap\nprofit\n' >mix.row
    cqp mix.nl --solution out.sol
    near "$(field out.sol column 'a[1, x]')" 2
    near "$(field out.sol row room 4)" 1
    echo c >>mix.col
    run -0 cqp mix.nl --solution out.sol
    [[ $output == *"mix.col is not used"* ]]
    near "$(field out.sol column '_svar[2]')" 2
}

@test "a file that is cut off anywhere is refused" {
    for bytes in $(seq 60 37 380) $(seq 381 $(($(wc -c <mix.nl) - 1))); do
        head -c "$bytes" mix.nl >cut.nl
        run -2 cqp cut.nl
        [[ $output == *"cut.nl:"* ]]
    done
}

@test "damage is named" {
    while IFS='|' read -r edit message; do
        sed "$edit" mix.nl >bad.nl
        run -2 cqp bad.nl
        [[ $output == *"bad.nl:$message"* ]] || { echo "$output" && false; }
    done <<'CASES'
12s/.*/what/|12: the .nl file is damaged
2s/ 2/ 2000000000/|2: too many columns
2s/ 2/ 400000000/|29: the .nl file is damaged
2s/.*/ 2/|2: the .nl file is damaged
39s/1/900000/|
39s/3/inf/|
/^b$/,+2d| the .nl file is damaged: it has no segment of bounds
CASES
}

@test "a false count of defined variables takes no memory" {
    skip_if_sanitized
    sed '10s/ 0/ 400000000/; 11i V300000000 0 0\nn1' mix.nl | sed '14s/n1/v300000000/' >sparse.nl
    ulimit -v 1000000
    near "$(cqp sparse.nl --json | jq .objective)" 17.5
}

@test "a compressed file is read as it unpacks, with no copy" {
    { cat mix.nl && yes '# padding' | head -c 50M; } | zstd >big.nl.zst
    ulimit -f 100
    near "$(TMPDIR=/nowhere cqp big.nl.zst --json | jq .objective)" 17.5
}

@test "no output overwrites the model, or the names beside it" {
    printf 'b\na\n' >mix.col
    printf 'room\ngap\nprofit\n' >mix.row
    ln -s mix.row link
    cp mix.nl unnamed
    sha256sum mix.* unnamed >sums
    run -2 cqp mix.nl --solution mix.col
    [[ $output == *"would overwrite the names"* ]]
    run -2 cqp mix -AMPL log=link
    run -2 cqp convert mix.nl mix.row
    run -2 cqp batch mix.nl --results mix.col
    run -2 cqp "$EXAMPLES/production.mps" --report mix.row
    run -2 cqp mix.nl --solution unnamed
    sha256sum -c sums
    echo old >other.col
    cqp mix.nl --solution other.col
}

@test "the .sol file repeats the options of the header" {
    sed -i '1s/g3 1 1 0/g3 2 3 0 1e-9/' mix.nl
    cqp mix -AMPL
    [ "$(sed -n '3,12p' mix.sol | xargs)" = "Options 5 2 3 0 2 2 2 2 1e-09" ]
}

@test "the .sol file has the duals, the values and the result" {
    for stub in mix mix.nl; do
        rm -f mix.sol
        cqp "$stub" -AMPL
        [[ $(head -n 1 mix.sol) == "cqp "*": optimal; objective 17."* ]]
        [ "$(sed -n '3,11p' mix.sol | xargs)" = "Options 3 1 1 0 2 2 2 2" ]
        [ "$(sed -n '12,15p' mix.sol | xargs printf '%.5f ' | tr -d -)" = "1.00000 0.00000 1.00000 2.00000 " ]
        [ "$(result)" = 0 ]
        near "$(tail -n 1 mix.sol | cut -d ' ' -f 2)" 2
    done
    version='AMPL Version 20240101' cqp mix -AMPL
    [ "$(tail -n 1 mix.sol)" = "objno 0 0" ]
}

@test "it exits with 0 whenever it has written that file" {
    while IFS='|' read -r edit options number; do
        sed "$edit" "$ROOT/tests/data/mix.nl" >mix.nl
        cqp_options=$options cqp mix -AMPL
        [ "$(result)" = "$number" ]
    done <<'CASES'
s/^2 -7/2 70/;s/^3$/2 0/||200
s/^n-0.5/n0/;s/^1 4/3/;s/^2 -7/3/||300
|max_iter=0 presolve=off|400
|time_limit=0|401
|presolve=False scaling=0|0
s/^n2/n3/||510
7s/ 0 0/ 0 1/||0
7s/ 0 0/ 0 1/|method=pc|510
7s/ 0 0/ 0 1/|relax_integrality|0
3s/ 0 1/ 0 1 1 0/||510
6s/ 0 0/ 0 1/||510
s/^n-0.5/n0.5/;s/^3$/0 0 9/|nonconvex=1|1
CASES
}

@test "the later of two settings wins, and the environment comes first" {
    printf 'method = long-step\nlog = file.log\n' >options
    cqp_options='method pc  method = arc solution="a b.sol" wantsol=1 quiet' cqp mix -AMPL options=options quiet=0 >screen
    [ "$(field 'a b.sol' method)" = arc ]
    [ -s screen ]
    [ -s file.log ]
    cqp_options='method=arc' cqp mix -AMPL method=pc 'solution=a b.sol'
    [ "$(field 'a b.sol' method)" = pc ]
}

@test "a bad model leaves no .sol file, not even an old one, and bad options touch none" {
    cqp mix -AMPL
    run -2 cqp mix -AMPL time_limt=5
    [[ $output == *"did you mean 'time-limit'?"* ]]
    [ -s mix.sol ]
    sed -i '$d' mix.nl
    run -2 cqp mix -AMPL
    [ ! -e mix.sol ]
    run -2 cqp absent -AMPL
    cp "$EXAMPLES/production.mps" mix.nl
    run -2 cqp mix -AMPL
    [ ! -e mix.sol ]
}
