#!/usr/bin/env bash
# Checks the style of all Rust and R code. lintr needs the package to be installed.
set -euo pipefail
cd "$(dirname "$0")/.."
. tools/setup.sh
need r:lintr

cargo fmt --manifest-path src/rust/Cargo.toml --all --check
cargo clippy --manifest-path src/rust/Cargo.toml --locked --workspace --all-targets -- -D warnings
Rscript -e 'lints <- lintr::lint_dir(); print(lints); quit(status = length(lints) > 0)'
