#!/usr/bin/env bash
# Runs the README's first R block against the installed package, outside the checkout.
set -euo pipefail
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

awk '/^```r$/ { inside = 1; next } inside && /^```$/ { exit } inside' \
  "$(dirname "$0")/../README.md" > "$scratch/example.R"
cd "$scratch"
Rscript -e 'source("example.R", echo = TRUE, spaced = FALSE, max.deparse.length = Inf)'
