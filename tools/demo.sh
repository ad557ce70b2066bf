#!/usr/bin/env bash
# Installs ctxtree, then fits and draws a model of a bacterial genome.
set -euo pipefail
cd "$(dirname "$0")/.."
. tools/setup.sh

need_build_tools
need r:seqinr
# Without the right to write to R's first library, use the personal one.
Rscript -e 'if (file.access(.libPaths()[1], 2) != 0) dir.create(Sys.getenv("R_LIBS_USER"), FALSE, TRUE)'
R CMD INSTALL --clean .
tools/readme-example.sh
