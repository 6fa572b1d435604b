#!/bin/sh
# Run in src/. Builds the C interface and puts its library and header in src/rust/. The sources are those that a
# tarball carries, or else those of the checkout that the package lies in.
set -eu
PATH="$PATH:${HOME:-}/.cargo/bin"
mkdir -p rust
out="$PWD/rust"

if [ -f ../tools/rust.tar.xz ]; then
    unpacked=$(mktemp -d)
    trap 'rm -rf "$unpacked"' EXIT
    tar -xf ../tools/rust.tar.xz -C "$unpacked"
    workspace="$unpacked/workspace"
    target="${CARGO_TARGET_DIR:-$unpacked/target}"
    # CRAN's policy: no download, at most two jobs, and nothing written to the user's home.
    export CARGO_HOME="$unpacked/home"
    set -- --manifest-path "$unpacked/build/Cargo.toml" --offline --jobs 2 \
        --config 'source.crates-io.replace-with="bundled"' --config "source.bundled.directory='$unpacked/vendor'"
else
    workspace=../../..
    target="${CARGO_TARGET_DIR:-$workspace/target}"
    set -- --manifest-path "$workspace/Cargo.toml"
fi

cargo build --release --locked --package compact-vec-c --target-dir "$target" "$@"
cp "$target/release/libcompact_vec_c.a" "$workspace/bindings/c/include/compact_vec.h" "$out"
