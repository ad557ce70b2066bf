#!/usr/bin/env bash
# Builds the release tarball, runs R CMD check on it with cargo offline, and runs the README's
# example on that installation and on one by remotes. Arguments go to R CMD check.
set -euo pipefail
cd "$(dirname "$0")/.."
. tools/setup.sh
need checkbashisms qpdf r:remotes

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
tools/release.sh "$scratch"

# rextendr is only a maintainers' tool.
export _R_CHECK_FORCE_SUGGESTS_=false
CARGO_NET_OFFLINE=true R CMD check --no-manual --output="$scratch" "$@" "$scratch"/ctxtree_*.tar.gz
if grep -E 'WARNING$|(R code for possible problems|dependencies in R code) .*NOTE$' \
  "$scratch/ctxtree.Rcheck/00check.log"; then
  exit 1
fi
R_LIBS="$scratch/ctxtree.Rcheck" tools/readme-example.sh

mkdir "$scratch/library"
git clone --quiet . "$scratch/ctxtree.git"
export R_LIBS="$scratch/library"
Rscript -e "remotes::install_git('file://$scratch/ctxtree.git', git = 'external', dependencies = FALSE)"
# A failed installation is only a warning in R.
test -d "$scratch/library/ctxtree"
tools/readme-example.sh
