# Writes src/Makevars, or src/Makevars.win, from its template. An argument names the platform of
# another R to configure for.

source("tools/msrv.R")
platform <- c(commandArgs(trailingOnly = TRUE), R.version$platform)[1]
target <- rust_target(platform)
rust_bin <- find_rust(target)

# pkgbuild sets DEBUG for devtools and rextendr.
developing <- nzchar(Sys.getenv("DEBUG"))
vendored <- file.exists("src/rust/vendor.tar.xz")

settings <- c(
  # make's shell splits the PATH at colons, so a drive letter must become a folder.
  "@RUST_BIN@" = sub("^([A-Za-z]):", "/\\1", rust_bin),
  "@TARGET@" = target,
  "@CARGO_TARGET@" = if (nzchar(target)) paste("--target", target) else "",
  "@CRATE_SOURCE@" = if (vendored) "vendored" else "registry",
  "@AFTER_LINKING@" = if (developing) "wrappers" else "rust_clean"
)

makevars <- if (grepl("windows", target, fixed = TRUE)) "src/Makevars.win" else "src/Makevars"
lines <- readLines(paste0(makevars, ".in"))
for (placeholder in names(settings)) {
  lines <- gsub(placeholder, settings[[placeholder]], lines, fixed = TRUE)
}

# A binary connection keeps the line ends that make expects on Windows.
connection <- file(makevars, "wb")
writeLines(lines, connection)
close(connection)
