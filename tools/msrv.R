# Finds a cargo and a rustc as recent as DESCRIPTION asks, and logs their versions.

#' @return A string: the first folder that has both, from the PATH or `~/.cargo/bin`.
find_rust <- function() {
  needed <- sub(".*rustc >= ([0-9.]+).*", "\\1", read.dcf("DESCRIPTION", "SystemRequirements"))
  cargo_home <- Sys.getenv("CARGO_HOME", file.path(Sys.getenv("HOME"), ".cargo"))
  on_path <- strsplit(Sys.getenv("PATH"), .Platform$path.sep, fixed = TRUE)[[1]]
  too_old <- character()
  for (folder in unique(c(on_path, file.path(cargo_home, "bin")))) {
    replies <- vapply(c("cargo", "rustc"), ask_version, "", folder)
    versions <- regmatches(replies, regexpr("[0-9]+\\.[0-9]+\\.[0-9]+", replies))
    if (length(versions) == 2 && all(numeric_version(versions) >= needed)) {
      message("Using ", paste(replies, collapse = " and "))
      return(normalizePath(folder, winslash = "/"))
    }
    too_old <- c(too_old, replies[nzchar(replies)])
  }
  give_up(needed, unique(too_old))
}

#' @return A string, empty if the tool is not in the folder or fails.
ask_version <- function(tool, folder) {
  path <- Sys.which(file.path(folder, tool))
  reply <- if (nzchar(path)) suppressWarnings(system2(path, "--version", stdout = TRUE))
  c(reply, "")[1]
}

give_up <- function(needed, too_old) {
  found <- if (length(too_old) > 0) paste("only", toString(too_old)) else "no cargo and rustc"
  message(
    sprintf("ctxtree is compiled with Rust %s or later.\n", needed),
    sprintf("The PATH and ~/.cargo/bin have %s.\n", found),
    "Install Rust in one of these ways, then install ctxtree again:\n",
    "  any system         https://rustup.rs (to upgrade: rustup update)\n",
    "  Ubuntu, Debian 13  sudo apt-get install cargo\n",
    "  Debian 12          sudo apt-get install cargo-web\n",
    "  Fedora             sudo dnf install cargo\n",
    "  macOS              brew install rust"
  )
  quit(status = 1)
}
