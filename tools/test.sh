#!/usr/bin/env bash
# Runs the Rust tests and the R tests. The package goes into the library given as an argument, or
# into a temporary one. With CTXTREE_THOROUGH=true, the tests also try large sizes and five times
# the seeds, and the package is optimised as it is for users.
set -euo pipefail
cd "$(dirname "$0")/.."
. tools/setup.sh

scratch=$(mktemp -d)
trap 'wait; rm -rf "$scratch"' EXIT
library=${1:-$scratch}
mkdir -p "$library"

if [ "${CTXTREE_THOROUGH:-}" != true ]; then
  export CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_OPT_LEVEL=1
  export CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16
  export CARGO_PROFILE_TEST_OPT_LEVEL=0 CARGO_PROFILE_TEST_DEBUG=false
fi

export CARGO_INCREMENTAL=0

need_build_tools
# The compilers work while apt installs. The package's build removes its own target folder.
cargo test --locked --manifest-path src/rust/Cargo.toml --package ctxtree-core --lib --tests \
  --target-dir "$scratch/target" > "$scratch/rust.log" 2>&1 &
rust_tests=$!
R CMD INSTALL --clean --library="$library" . > "$scratch/install.log" 2>&1 &
installation=$!
need r:testthat r:withr r:callr r:data.table r:generics r:ggplot2 r:igraph r:knitr r:seqinr r:tibble \
  r:ape r:Biostrings r:bit64 r:dplyr r:future r:haven r:nnet r:utf8 r:vctrs r:zoo

# Usage: finish PROCESS LOG
finish() {
  local status=0
  wait "$1" || status=$?
  cat "$2"
  return $status
}

finish $installation "$scratch/install.log"
(cd tests && R_LIBS="$library${R_LIBS:+:$R_LIBS}" NOT_CRAN=true Rscript testthat.R)
finish $rust_tests "$scratch/rust.log"
