#!/usr/bin/env bash
# Checks the style of all Rust and R code. lintr needs the package to be installed.
set -euo pipefail
cd "$(dirname "$0")/.."
. tools/setup.sh
need_build_tools
need r:lintr

cargo fmt --manifest-path src/rust/Cargo.toml --all --check
cargo clippy --manifest-path src/rust/Cargo.toml --locked --workspace --all-targets -- -D warnings
Rscript tools/lint.R
