# Writes src/Makevars, or src/Makevars.win, from its template.

source("tools/msrv.R")
rust_bin <- find_rust()

# pkgbuild sets DEBUG for devtools and rextendr.
developing <- nzchar(Sys.getenv("DEBUG"))
vendored <- file.exists("src/rust/vendor.tar.xz")

settings <- c(
  # make's shell splits the PATH at colons, so a drive letter must become a folder.
  "@RUST_BIN@" = sub("^([A-Za-z]):", "/\\1", rust_bin),
  "@CRATE_SOURCE@" = if (vendored) "vendored" else "registry",
  "@AFTER_LINKING@" = if (developing) "wrappers" else "rust_clean"
)

makevars <- if (.Platform$OS.type == "windows") "src/Makevars.win" else "src/Makevars"
lines <- readLines(paste0(makevars, ".in"))
for (placeholder in names(settings)) {
  lines <- gsub(placeholder, settings[[placeholder]], lines, fixed = TRUE)
}

# A binary connection keeps the line ends that make expects on Windows.
connection <- file(makevars, "wb")
writeLines(lines, connection)
close(connection)
