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

# serve: the folder site, at $address.
serve() {
    mkdir site
    python3 -u -m http.server --bind 127.0.0.1 --directory site 0 >server.log 2>&1 3>&- &
    server=$!
    await grep -q port server.log
    address=http://127.0.0.1:$(sed -n 's/.* port \([0-9]*\).*/\1/p' server.log)
}

export no_proxy=127.0.0.1

@test "models are downloaded and verified" {
    serve
    manifest "$address"
    echo '* changed' >>site/TWO.MPS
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

@test "a model is verified by its git blob id, and a folder may lack it" {
    serve
    manifest "$address"
    sed 's/$/\r/' "$EXAMPLES/saddle.qps" >THREE.QPS
    sed -i '1s/$/\tgit_blob/; 2,$s/$/\tnone/' set/manifest.tsv
    printf 'three\tnone\t%s\t%s\n' "$address/THREE.QPS" "$(git hash-object --no-filters THREE.QPS)" >>set/manifest.tsv
    run -0 "$ROOT/scripts/fetch-data.sh" set mps site
    [[ $output == *"three: warning: left out"*"2 of 3 models" ]]
    cp "$EXAMPLES/saddle.qps" site/THREE.QPS
    run -1 "$ROOT/scripts/fetch-data.sh" set mps
    cp THREE.QPS site
    run -0 "$ROOT/scripts/fetch-data.sh" set mps
    gzip -dc set/three.mps.gz | cmp - THREE.QPS
}

@test "an untrusted certificate stops the downloads" {
    openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=127.0.0.1 -keyout key.pem -out certificate.pem
    openssl s_server -accept 127.0.0.1:0 -www -key key.pem -cert certificate.pem >server.log 2>&1 3>&- &
    server=$!
    await grep -q ACCEPT server.log
    manifest "https://$(sed -n 's/^ACCEPT //p' server.log)"
    run -3 "$ROOT/scripts/fetch-data.sh" set mps
    [[ $output == *"one.mps.bz2"*ca-certificates* && $output != *TWO.MPS* ]]
}

@test "make data stops at the first timeout" {
    mkdir -p bin data/netlib data/maros
    printf '#!/bin/sh\necho "$*" >>calls\nexit 28\n' >bin/curl
    chmod +x bin/curl
    manifest http://127.0.0.1:9
    cp set/manifest.tsv data/netlib
    cp set/manifest.tsv data/maros
    ln -s "$ROOT/scripts" scripts
    PATH=$PWD/bin:$PATH run -2 make -f scripts/make/data.mk data
    [[ $output == *"timed out"* && $(wc -l <calls) == 1 && $(cat calls) == *--speed-time* ]]
}

@test "the manifests give every model an address at a fixed commit" {
    for set in netlib:98 maros:138; do
        [ "$(column "$ROOT/data/${set%:*}/manifest.tsv" source | grep -cE '^https://[^/]+/[^/]+/[^/]+/[0-9a-f]{7,}/')" -eq "${set#*:}" ]
    done
}
