# Writes inst/AUTHORS for the crates that a release bundles, and points DESCRIPTION to it.

arguments <- c("metadata", "--locked", "--format-version=1", "--manifest-path=src/rust/Cargo.toml")
crates <- jsonlite::fromJSON(system2("cargo", arguments, stdout = TRUE))$packages
crates <- crates[!is.na(crates$source), ]

authors <- vapply(crates$authors, function(names) toString(sub(" *<.*>", "", names)), "")
authors <- ifelse(nzchar(authors), authors, paste("The", crates$name, "contributors"))
dir.create("inst", showWarnings = FALSE)
writeLines(
  c(
    "src/rust/vendor.tar.xz bundles these Rust crates, under their own licences.",
    sprintf(
      "\n%s %s (%s)\n  %s\n  %s",
      crates$name,
      crates$version,
      crates$license,
      authors,
      crates$repository
    )
  ),
  "inst/AUTHORS"
)
cat(
  "Copyright: See inst/AUTHORS for the bundled Rust crates.\n",
  file = "DESCRIPTION",
  append = TRUE
)
