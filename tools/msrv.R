# Checks that cargo and rustc are there and as recent as DESCRIPTION asks, and logs their versions.

local({
  requirements <- read.dcf("DESCRIPTION", "SystemRequirements")
  needed <- sub(".*rustc >= ([0-9.]+).*", "\\1", requirements)
  rustup_bin <- file.path(Sys.getenv("HOME"), ".cargo", "bin")
  Sys.setenv(PATH = paste(Sys.getenv("PATH"), rustup_bin, sep = .Platform$path.sep))

  give_up <- function(problem) {
    message(
      "ctxtree is compiled with Rust ",
      needed,
      " or later, but ",
      problem,
      ".\n",
      "Install Rust in one of these ways, then install ctxtree again:\n",
      "  any system         https://rustup.rs (to upgrade: rustup update)\n",
      "  Ubuntu, Debian 13  sudo apt-get install cargo\n",
      "  Debian 12          sudo apt-get install cargo-web\n",
      "  Fedora             sudo dnf install cargo\n",
      "  macOS              brew install rust"
    )
    quit(status = 1)
  }

  for (tool in c("cargo", "rustc")) {
    if (!nzchar(Sys.which(tool))) {
      give_up(paste(tool, "is neither on the PATH nor in ~/.cargo/bin"))
    }
    reply <- suppressWarnings(system2(tool, "--version", stdout = TRUE))[1]
    found <- regmatches(reply, regexpr("[0-9]+\\.[0-9]+\\.[0-9]+", reply))
    if (length(found) == 0) {
      give_up(paste0("`", tool, " --version` failed"))
    }
    if (utils::compareVersion(found, needed) < 0) {
      give_up(paste("this", tool, "is version", found))
    }
    message("Using ", reply)
  }
})
