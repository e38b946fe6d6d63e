#!/bin/sh
# Simulates the curves of docs/validation.md into results/validation/, or into OUT, and fails unless
# they match the published points. A first argument of `standards`, `paper` or `files` picks one part.
# The part `files` needs AFF3CT's matrix files, in the folder that MATRICES names.
# Other arguments go to `ldpc-splice run`, as in `scripts/validation.sh standards --threads 1`.
set -eu
# shellcheck source=scripts/common.sh
. "$(dirname "$0")/common.sh"
out=${OUT:-$root/results/validation}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

# Draws the results of this name with the published points, and holds them to those.
check() {
    # The picture of the run has every curve in one panel, and none of the published points.
    rm "$out/$1.png"
    IN=$out OUT=$out "$root/scripts/validation-figures.sh"
    "$root/scripts/check-points.sh" "$out/$1.csv"
}

standards() {
    experiment=$root/configs/validation/standards.toml
    ldpc_splice run "$experiment" --out "$out" "$@"
    # Sionna's points have 500 errors or more, so ours go on to 1500, which shows a bias of 2%.
    sed -n 's/^name = "\(5G .*\)"$/\1/p' "$experiment" | while read -r code; do
        ldpc_splice run "$experiment" --out "$out" --code "$code" --add --frame-errors 1500 "$@"
    done
    check standards
}

# The paper's figures as the independent simulator ran them: a clip of 20, and errors on all bits.
paper() {
    for figure in fig1 fig2; do
        awk '{ print } /^\[channel\]/ { print "errors_on = \"codeword\"" } /^\[decoder\]/ { print "clip = 20" }' \
            "$root/configs/$figure.toml" >"$work/$figure-clip-20.toml"
    done
    ldpc_splice run "$work/fig1-clip-20.toml" --out "$out" --ebn0 1,1.5,1.75,2,2.25,2.5,2.75,3 \
        --frame-errors 200 --max-frames 4e5 "$@"
    ldpc_splice run "$work/fig2-clip-20.toml" --out "$out" --ebn0 1.8:2.6:0.2 \
        --frame-errors 200 --max-frames 2e5 "$@"
}

files() {
    matrices=$(cd "${MATRICES:?must name the folder with the matrix files of AFF3CT}" && pwd)
    cp "$root/configs/validation/published.toml" "$work"
    ln -s "$matrices" "$work/matrices"
    ldpc_splice run "$work/published.toml" --out "$out" "$@"
    check published
}

case ${1:-} in
    standards | paper | files) "$@" ;;
    *)
        standards "$@"
        paper "$@"
        if [ -n "${MATRICES:-}" ]; then files "$@"; else echo 'left out: the matrix files (set MATRICES)' >&2; fi
        ;;
esac
