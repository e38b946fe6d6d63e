#!/bin/sh
# Simulates the comparisons of docs/constructions.md into results/constructions/.
# Arguments go to `ldpc-splice run`, as in `scripts/constructions.sh --threads 1`.
# LDPC_SPLICE names a binary to use instead of `cargo run --release`, and OUT another folder.
set -eu

root=$(cd "$(dirname "$0")/.." && pwd)

for stem in lengthen coupling special-case large-girth; do
    config=$root/configs/$stem.toml
    out=${OUT:-$root/results/constructions}
    if [ -n "${LDPC_SPLICE:-}" ]; then
        "$LDPC_SPLICE" run "$config" --out "$out" "$@"
    else
        "${CARGO:-cargo}" run --release --quiet --manifest-path "$root/Cargo.toml" -- \
            run "$config" --out "$out" "$@"
    fi
done
