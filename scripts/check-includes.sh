#!/bin/sh
# Fails if a file includes a header of a layer above its own.
set -eu
cd "$(dirname "$0")/.."

status=0
above=
for layer in cli io core/auto core/local core/active core/eqp core/ipm core/run core/kkt core/prepare \
    core/model linalg; do
    if [ -n "$above" ] && [ -d "$layer" ] && grep -rnE "#include \"($above)" "$layer"; then
        echo "$layer may not include from: $above" >&2
        status=1
    fi
    above="${above:+$above|}$layer/"
    [ "$layer" != io ] || above="$above|core/[a-z_]*\\.h"
done
exit "$status"
