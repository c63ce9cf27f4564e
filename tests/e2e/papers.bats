#!/usr/bin/env bats
# The options from the papers, and the page that sets cqp beside them.
load common

# last_cell TITLE: of the iteration table on standard input.
last_cell() {
    awk -v title="$1" '$1 == "Iter" { for (k = 1; k <= NF; k++) if ($k == title) at = k }
        $1 ~ /^[0-9]+$/ { cell = $at } END { print cell }'
}

@test "each option of a paper changes the log, and not the optimum" {
    cqp-generate coupled --n 60 --m 6 >model.qps
    optimum=$(cqp model.qps --json | jq .objective)
    while read -r method option; do
        cqp model.qps --method "$method" --verbose | grep -v ^Seconds >usual.log
        cqp model.qps --method "$method" --verbose "$option" | grep -v ^Seconds >other.log
        run -1 cmp -s usual.log other.log
        near "$(awk '$1 == "Objective" { print $2 }' other.log)" "$optimum"
    done <<'END'
pc --kkt=unreduced
long-step --kkt=unreduced
pc --regularization=published
long-step --regularization=published
pc --step-rule=merit
pc --initial-point=affine
arc --trajectory=pssz-quartic
arc --gamma-upper=3
working-set --preconditioner=band
trust-region --preconditioner=diagonal
trust-region --preconditioner=identity
END
}

@test "an option of one paper is refused with the method of another" {
    for options in "--method simplex --kkt unreduced" "--preconditioner band" "--method working-set --subproblem gltr" \
        "--method arc --step-rule merit" "--method trust-region --eigensolve always" "--gamma-upper 10"; do
        # shellcheck disable=SC2086 # they are several words
        run -2 cqp "$EXAMPLES/portfolio.qps" $options
        [[ $output == *"goes with --method"* ]]
    done
    cqp "$EXAMPLES/saddle.qps" --nonconvex --preconditioner identity --subproblem steihaug-toint | grep -q identity
}

@test "the published regularization falls tenfold from 1 to 1e-8" {
    cqp-generate coupled --n 60 --m 6 >model.qps
    for method in pc long-step; do
        cqp model.qps --method "$method" --regularization published --tol 1e-300 --max-iter 10 --verbose >log || true
        [ "$(awk '$1 ~ /^[0-9]+$/ && $10 == $11 { printf "%g ", $10 }' log)" = \
            "1 0.1 0.01 0.001 0.0001 1e-05 1e-06 1e-07 1e-08 1e-08 1e-08 " ]
    done
}

@test "rows of Friedlander and Orban's Table 4 come out in every printed digit" {
    # Problems 21, 35 and 76 of Hock and Schittkowski.
    cat >hs21.lp <<'END'
Minimize
 [ 0.02 x^2 + 2 y^2 ] / 2 - 100
Subject To
 10 x - y >= 10
Bounds
 2 <= x <= 50
 -50 <= y <= 50
End
END
    cat >hs35.lp <<'END'
Minimize
 - 8 x - 6 y - 4 z + [ 4 x^2 + 4 y^2 + 2 z^2 + 4 x * y + 4 x * z ] / 2 + 9
Subject To
 x + y + 2 z <= 3
End
END
    cat >hs76.lp <<'END'
Minimize
 - w - 3 x + y - z + [ 2 w^2 + x^2 + 2 y^2 + z^2 - 2 w * y + 2 y * z ] / 2
Subject To
 w + 2 x + y + z <= 5
 3 w + x + 2 y - z <= 4
 x + 4 y >= 1.5
End
END
    for name in hs21 hs35 hs76; do
        [ "$(cqp-study stop "$name.lp" code)" = "$(awk -v name="$name" '$2 == name { print $3, $4, $5, $6, $7, 1 }' \
            "$ROOT/scripts/papers/published/friedlander_orban.tsv")" ]
    done
}

@test "the simplified Step 1 finds an eigenvalue at each iteration, and the full one at few" {
    cqp-generate indefinite --n 40 --negeig 20 >model.qps
    cqp model.qps --nonconvex --method newton-affine --verbose --eigensolve always >always.log
    cqp model.qps --nonconvex --method newton-affine --verbose >usual.log
    [ "$(last_cell eigen <always.log)" -eq $(($(last_cell solves <always.log) + 1)) ]
    [ $((2 * $(last_cell eigen <usual.log))) -lt "$(last_cell solves <usual.log)" ]
}

@test "with a cheap preconditioner, nothing factors Q" {
    skip_if_sanitized
    for negeig in 0 100; do
        cqp-generate coupled --n 12000 --m 1200 --negeig "$negeig" >model.qps
        /usr/bin/time -o peak -f %M cqp model.qps --nonconvex --method trust-region --quiet
        [ "$(cat peak)" -lt 70000 ] # the factor alone takes twice that
    done
}

@test "the page has each paper's figures beside cqp's" {
    skip_if_sanitized
    "$ROOT/scripts/papers/reproduce.py" "$CQP_BUILD" out --quick
    [ "$(ls out)" = index.html ]
    xmllint --noout out/index.html
    [ "$(grep -o '<h2' out/index.html | wc -l)" -eq 5 ]
    sed 's/<[^>]*>/ /g' out/index.html | tr -s ' ' >page.txt
    grep -qF '1.8E-06 / 1.8E-06 2.4E-09 / 2.4E-09' page.txt
    grep -qE 'DEGTRID2 T1 34 / 34 .* 6.0e-7 / 6.0e-07 optimal' page.txt
    grep -qF 'The third table disagrees' page.txt
    # Table 1 stops every variant by one test, though a Puiseux arc by default goes on.
    cqp-generate degtrid --n 101 >degtrid.qps
    arc="degtrid.qps --method arc --presolve off --initial-point far --variant P2 --tol 1e-12 --json"
    # shellcheck disable=SC2086 # they are several words
    at_test=$(cqp $arc --extra-steps 0 | jq .iterations) further=$(cqp $arc | jq .iterations)
    [ "$at_test" -lt "$further" ]
    grep -qF "DEGTRID P2 12 / $at_test " page.txt
    grep -qE 'faster on [0-9]+ of 56 problems, and on 1 of 2 that are run here. In cqp it is on [0-2] of 2' page.txt
    grep -qF 'only for a convex Q' page.txt
    grep -qE 'NCVXQP4 1000 250 NC 768 / [0-9]+ 22 / [0-9]+ ' page.txt
    grep -qE '500 / 50 1 of 1 1 / 1.0 ' page.txt
    grep -qE 'A2 simplified 3 183.2 / [0-9]' page.txt
    run -2 "$ROOT/scripts/papers/reproduce.py" "$CQP_BUILD" out
    [[ $output == *"make data"* ]]
}

@test "cqp-study stops by the paper's test, compares the systems, and perturbs all data" {
    read -r iterations objective _ _ _ met < <(cqp-study stop "$EXAMPLES/production.mps" text)
    [ "$met" -eq 1 ]
    [ "$iterations" -lt 20 ]
    near "$objective" 6800 1e-4
    cqp-study systems "$EXAMPLES/portfolio.qps" | awk '{ exit !($1 > $2 && $2 > 1 && $3 > 0 && $3 < 1e-4 && $4 < 1e-4) }'
    cqp-study perturb "$EXAMPLES/portfolio.qps" 1e-4 >near.qps
    objective=$(cqp near.qps --json | jq .objective)
    near "$objective" 68.055025 1e-2
    run -1 near "$objective" 68.055025 1e-6
}
