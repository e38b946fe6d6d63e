#!/bin/sh
# Simulates the comparisons of docs/constructions.md into results/constructions/, or into OUT.
# Arguments go to `ldpc-splice run`, as in `scripts/constructions.sh --threads 1`.
set -eu
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"

for stem in lengthen coupling special-case large-girth; do
    ldpc_splice run "$root/configs/$stem.toml" --out "${OUT:-$root/results/constructions}" "$@"
done
