# Sourced by the other scripts. `need` installs Debian packages where it can, and elsewhere names
# what is missing.

apt_install() {
  local as_root=()
  [ "$(id -u)" -eq 0 ] || as_root=(sudo)
  if [ -z "${apt_is_updated:-}" ]; then
    "${as_root[@]}" apt-get update -qq
    apt_is_updated=yes
  fi
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends --no-remove "$@" || {
    echo "apt could not install $*, or would have had to remove other packages." >&2
    echo "See what it needs with: sudo apt-get install $*" >&2
    exit 1
  }
}

# Is the R package, or else the command, of this name there?
is_present() {
  case "$1" in
    r:*) Rscript -e "quit(status = !nzchar(system.file(package = '${1#r:}')))" >/dev/null 2>&1 ;;
    *) command -v "$1" >/dev/null ;;
  esac
}

debian_package() {
  case "$1" in
    r:Biostrings) echo r-bioc-biostrings ;;
    r:*) echo "r-cran-${1#r:}" | tr '[:upper:]' '[:lower:]' ;;
    R | cc | make) echo r-base-dev ;;
    checkbashisms) echo devscripts ;;
    xz) echo xz-utils ;;
    *) echo "$1" ;;
  esac
}

# Usage: need pandoc r:testthat ...
need() {
  local missing=() packages=() name
  for name in "$@"; do
    is_present "$name" || { missing+=("$name"); packages+=("$(debian_package "$name")"); }
  done
  [ ${#missing[@]} -eq 0 ] && return
  if ! is_present apt-get; then
    echo "Install these, then run this script again (r: marks an R package): ${missing[*]}" >&2
    exit 1
  fi
  apt_install "${packages[@]}"
}

need_recent_r() {
  need R
  Rscript -e 'needed <- sub(".*R \\(>= ([0-9.]+).*", "\\1", read.dcf("DESCRIPTION", "Depends"))' \
    -e 'if (getRversion() >= needed) quit()' \
    -e 'message("ctxtree needs R ", needed, " or later, but this is R ", getRversion(), ".")' \
    -e 'message("The R Project has newer builds for Debian and Ubuntu: see www.r-project.org.")' \
    -e 'quit(status = 1)' || exit 1
}

find_rust() {
  Rscript -e 'source("tools/msrv.R"); cat(find_rust())'
}

need_build_tools() {
  need_recent_r
  need cc make r:cli r:rlang
  if ! find_rust >/dev/null 2>&1 && is_present apt-get; then
    # Debian 12's cargo is too old, and it ships a recent one under another name.
    if grep -qs bookworm /etc/os-release; then apt_install cargo-web; else apt_install cargo; fi
  fi
  local rust_bin
  rust_bin=$(find_rust) || exit 1
  PATH="$rust_bin:$PATH"
}
