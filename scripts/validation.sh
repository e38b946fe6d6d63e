#!/bin/sh
# Simulates the curves of docs/validation.md into results/validation/, or into OUT.
# MATRICES names the folder with the published matrices, by default ../shared/matrices.
# Arguments go to `ldpc-splice run`, as in `scripts/validation.sh --threads 1`.
set -eu
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"
out=${OUT:-$root/results/validation}
matrices=$(cd "${MATRICES:-$root/../shared/matrices}" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# The paper's figures as the independent simulator ran them: a clip of 20, and errors on all bits.
for figure in fig1 fig2; do
    awk '{ print } /^\[channel\]/ { print "errors_on = \"codeword\"" } /^\[decoder\]/ { print "clip = 20" }' \
        "$root/configs/$figure.toml" >"$work/$figure-clip-20.toml"
done
ldpc_splice run "$work/fig1-clip-20.toml" --out "$out" --ebn0 1,1.5,1.75,2,2.25,2.5,2.75,3 \
    --frame-errors 200 --max-frames 4e5 "$@"
ldpc_splice run "$work/fig2-clip-20.toml" --out "$out" --ebn0 1.8:2.6:0.2 \
    --frame-errors 200 --max-frames 2e5 "$@"

cp "$root/configs/validation/published.toml" "$work"
ln -s "$matrices" "$work/matrices"
ldpc_splice run "$work/published.toml" --out "$out" "$@"
