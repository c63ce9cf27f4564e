#!/bin/sh
# Fails if a file includes a header of a layer above its own. The layers are listed from the top.
set -eu
cd "$(dirname "$0")/.."

status=0
above=
for layer in cli api io/table io/solution io/model io/stream core/driver core/search core/methods/nonconvex \
    core/methods/active_set core/methods/eqp core/methods/ipm core/methods/pdhg \
    core/run core/curvature core/methods/simplex core/kkt core/prepare core/verify core/model linalg/lu linalg/ldl linalg/order linalg/dense linalg/system; do
    if [ -n "$above" ] && [ -d "$layer" ] && grep -rnE "#include \"($above)" "$layer"; then
        echo "$layer may not include from: $above" >&2
        status=1
    fi
    above="${above:+$above|}$layer/"
    # io/*.h tell one kind of file from another, so they stand above the readers of models.
    [ "$layer" != io/solution ] || above="$above|io/[a-z_]*\\.h"
done
if grep -nE '#include "(cli|api|io|core)/' linalg/*.[ch] || grep -nE '#include "(cli|api)/' io/*.[ch]; then
    status=1
fi
exit "$status"
