#!/usr/bin/env bash
# Runs the Rust tests and the R tests. The package goes into the library given as an argument, or
# into a temporary one.
set -euo pipefail
cd "$(dirname "$0")/.."
. tools/setup.sh

need_build_tools
need r:testthat r:withr r:callr r:data.table r:generics r:ggplot2 r:igraph r:knitr r:seqinr r:tibble
need r:ape r:Biostrings r:bit64 r:dplyr r:future r:haven r:utf8 r:zoo

library=${1:-}
if [ -z "$library" ]; then
  library=$(mktemp -d)
  trap 'rm -rf "$library"' EXIT
fi

cargo test --locked --manifest-path src/rust/Cargo.toml --package ctxtree-core
R CMD INSTALL --clean --library="$library" .
cd tests
R_LIBS="$library${R_LIBS:+:$R_LIBS}" NOT_CRAN=true Rscript testthat.R
