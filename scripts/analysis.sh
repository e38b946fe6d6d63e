#!/bin/sh
# Writes the analysis of the paper's ten codes, and the picture of PS-H's matrix, to results/paper/.
set -eu
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"
out=${OUT:-$root/results/paper}

mkdir -p "$out"
for figure in fig1 fig2; do
    # Held back until it is whole, so that a failure leaves the old file.
    json=$(ldpc_splice inspect "$root/configs/$figure.toml" --cycles 12 --distance --threshold --json)
    printf '%s\n' "$json" > "$out/$figure-analysis.json"
done
ldpc_splice inspect "$root/configs/fig1.toml" --code PS-H --picture "$out/ps-h-matrix.png" > /dev/null
