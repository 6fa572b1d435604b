#!/bin/sh
# Run in the copy of the package that `R CMD build` makes. Writes tools/rust.tar.xz, with the Rust sources and every
# crate that they need, and inst/AUTHORS, which credits those crates.
set -eu
PATH="$PATH:${HOME:-}/.cargo/bin"
package=$PWD
stage=$(mktemp -d)
trap 'rm -rf "$stage"' EXIT
cp -R tools/workspace "$stage"
cd "$stage"

# Cargo wants all that a workspace's members name, for their tests and benchmarks too. Of a mere dependency it wants
# only what is built. So the C interface is the dependency of an empty package, at the versions in the checkout's lock.
mkdir build
mv workspace/Cargo.lock build
touch build/empty.rs
cat >build/Cargo.toml <<'TOML'
[package]
name = "compactvec"
edition = "2024"

[lib]
path = "empty.rs"

[dependencies]
compact-vec-c = { path = "../workspace/bindings/c" }

[workspace]
TOML
vendor() { cargo vendor --quiet --respect-source-config --manifest-path build/Cargo.toml "$@" vendor >/dev/null; }
vendor --offline || vendor

mkdir -p "$package/inst"
"${R_HOME:+$R_HOME/bin/}Rscript" --vanilla "$package/tools/authors.R" vendor >"$package/inst/AUTHORS"
tar -cJf "$package/tools/rust.tar.xz" build vendor workspace
