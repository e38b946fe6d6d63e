# shellcheck shell=sh
# What the scripts that write results share: the checkout's folder, and the program.
# LDPC_SPLICE names a binary to use instead of `cargo run --release`.

root=$(cd "$(dirname "$0")/.." && pwd)

ldpc_splice() {
    if [ -n "${LDPC_SPLICE:-}" ]; then
        "$LDPC_SPLICE" "$@"
    else
        "${CARGO:-cargo}" run --release --quiet --manifest-path "$root/Cargo.toml" -- "$@"
    fi
}
