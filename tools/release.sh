#!/usr/bin/env bash
# Builds the release tarball of the last commit, with its crates vendored and credited, so that it
# installs offline. It is written to the directory given as an argument, or to the checkout.
set -euo pipefail
destination=$(cd "${1:-$(dirname "$0")/..}" && pwd)
cd "$(dirname "$0")/.."
. tools/setup.sh

need_build_tools
need git xz pandoc r:janeaustenr r:jsonlite r:knitr r:rmarkdown r:seqinr

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
git archive --prefix=ctxtree/ HEAD | tar -x -C "$scratch"
cd "$scratch/ctxtree"

cargo vendor --quiet --locked --manifest-path src/rust/Cargo.toml "$scratch/vendor" > /dev/null
tar -cJf src/rust/vendor.tar.xz -C "$scratch" vendor
Rscript tools/credit-crates.R

cd "$destination"
R CMD build "$scratch/ctxtree"
