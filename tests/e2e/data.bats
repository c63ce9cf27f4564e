#!/usr/bin/env bats
# The script behind `make data`, against a server on loopback.
load common

teardown() {
    [ -z "${server-}" ] || kill "$server"
}

# manifest ADDRESS
manifest() {
    mkdir -p set site
    bzip2 <"$EXAMPLES/production.mps" >site/one.mps.bz2
    cp "$EXAMPLES/overbooked.mps" site/TWO.MPS
    printf 'name\tsha256\tsource\n' >set/manifest.tsv
    printf '%s\t%s\t%s\n' one "$(sha256sum <"$EXAMPLES/production.mps" | cut -c -64)" "$1/one.mps.bz2" \
        two "$(sha256sum <site/TWO.MPS | cut -c -64)" "$1/TWO.MPS" >>set/manifest.tsv
}

@test "models are downloaded and verified" {
    mkdir site
    python3 -u -m http.server --bind 127.0.0.1 --directory site 0 >server.log 2>&1 3>&- &
    server=$!
    await grep -q port server.log
    manifest "http://127.0.0.1:$(sed -n 's/.* port \([0-9]*\).*/\1/p' server.log)"
    echo '* changed' >>site/TWO.MPS
    export no_proxy=127.0.0.1
    run -1 "$ROOT/scripts/fetch-data.sh" set mps
    [[ $output == *"wrong checksum"* && ! -e set/two.mps.gz ]]
    cp "$EXAMPLES/overbooked.mps" site/TWO.MPS
    "$ROOT/scripts/fetch-data.sh" set mps
    gzip -dc set/one.mps.gz | cmp - "$EXAMPLES/production.mps"
}

@test "models are copied from a folder" {
    manifest unused
    run -0 "$ROOT/scripts/fetch-data.sh" set mps site
    [[ $output == "set: 2 of 2 models" ]]
}
