# Finds a cargo and a rustc that are as recent as DESCRIPTION asks and can build for this R, and
# logs their versions.

#' The target that Rust must build for, where R's may not be Rust's own: Rust on Windows prefers
#' Microsoft's linker, and a Mac runs programs for two processors.
#' @param platform A string, as `R.version$platform`.
#' @return A string, empty for Rust's own.
rust_target <- function(platform) {
  processor <- sub("-.*", "", platform)
  if (grepl("mingw", platform, fixed = TRUE)) {
    paste0(processor, "-pc-windows-", if (processor == "aarch64") "gnullvm" else "gnu")
  } else if (grepl("darwin", platform, fixed = TRUE)) {
    paste0(sub("arm64", "aarch64", processor), "-apple-darwin")
  } else {
    ""
  }
}

#' @param target A string from `rust_target()`.
#' @return A string: the first folder that has both, from the PATH or `~/.cargo/bin`.
find_rust <- function(target = rust_target(R.version$platform)) {
  needed <- sub(".*rustc >= ([0-9.]+).*", "\\1", read.dcf("DESCRIPTION", "SystemRequirements"))
  cargo_home <- Sys.getenv("CARGO_HOME", file.path(Sys.getenv("HOME"), ".cargo"))
  on_path <- strsplit(Sys.getenv("PATH"), .Platform$path.sep, fixed = TRUE)[[1]]
  too_old <- without_target <- character()
  for (folder in unique(c(on_path, file.path(cargo_home, "bin")))) {
    replies <- vapply(c("cargo", "rustc"), ask, "", folder, "--version")
    versions <- regmatches(replies, regexpr("[0-9]+\\.[0-9]+\\.[0-9]+", replies))
    if (length(versions) < 2 || any(numeric_version(versions) < needed)) {
      too_old <- c(too_old, replies[nzchar(replies)])
    } else if (!has_target(folder, target)) {
      without_target <- c(without_target, folder)
    } else {
      message("Using ", paste(replies, collapse = " and "))
      return(normalizePath(folder, winslash = "/"))
    }
  }
  if (length(without_target) > 0) {
    ask_for_target(target, without_target[1])
  }
  give_up(needed, unique(too_old))
}

has_target <- function(folder, target) {
  # With this variable, cargo builds the standard library from its source.
  if (!nzchar(target) || nzchar(Sys.getenv("CARGO_UNSTABLE_BUILD_STD"))) {
    return(TRUE)
  }
  libraries <- ask("rustc", folder, c("--print", "target-libdir", "--target", target))
  length(list.files(libraries, "^libstd-.*rlib$")) > 0
}

#' @return A string, empty if the tool is not in the folder or fails.
ask <- function(tool, folder, arguments) {
  path <- Sys.which(file.path(folder, tool))
  reply <- if (nzchar(path)) suppressWarnings(system2(path, arguments, stdout = TRUE))
  c(reply, "")[1]
}

ask_for_target <- function(target, folder) {
  message(
    sprintf("This R needs Rust's target %s, which the Rust in %s lacks.\n", target, folder),
    "Add it with this command, then install ctxtree again:\n",
    sprintf("  rustup target add %s\n", target),
    "If there is no rustup, first install it from https://rustup.rs."
  )
  quit(status = 1)
}

give_up <- function(needed, too_old) {
  found <- if (length(too_old) > 0) paste("only", toString(too_old)) else "no cargo and rustc"
  message(
    sprintf("ctxtree is compiled with Rust %s or later.\n", needed),
    sprintf("The PATH and ~/.cargo/bin have %s.\n", found),
    "Install Rust in one of these ways, then install ctxtree again:\n",
    "  any system         https://rustup.rs (to upgrade: rustup update)\n",
    "  Windows            the same, with the host triple x86_64-pc-windows-gnu\n",
    "  Ubuntu, Debian 13  sudo apt-get install cargo\n",
    "  Debian 12          sudo apt-get install cargo-web\n",
    "  Fedora             sudo dnf install cargo\n",
    "  macOS              brew install rust"
  )
  quit(status = 1)
}
