#!/bin/sh
# Simulates the comparison of docs/decoders.md into results/decoders/, or into OUT.
# Arguments go to `ldpc-splice run`, as in `scripts/decoders.sh --threads 1`.
set -eu
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"
config=$root/configs/decoders.toml out=${OUT:-$root/results/decoders}

ldpc_splice run "$config" --out "$out" "$@"

# The 8-bit decoder goes deeper, to show whether it has a floor of its own.
mkdir -p "$out/counts"
grep -v '^min_fer' "$config" >"$out/counts/i8-floor.toml"
ldpc_splice run "$out/counts/i8-floor.toml" --code 'Layered i8, scale 0.75' --out "$out" \
    --ebn0 2.25,2.5,2.625,2.75,3,4 --frame-errors 50 --max-frames 3e6 "$@"
