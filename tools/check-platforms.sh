#!/usr/bin/env bash
# Checks from Debian 12 on x86-64 what can be checked of Windows and arm64 without those machines:
#
#   arm64    the core's tests and results on aarch64 Linux, under QEMU
#   windows  the same under Wine
#   dll      the package's DLL, linked by mingw through src/Makevars.win.in
#   macos    a type check of the core and the bindings for Apple silicon
#
# Name some of these, or none for all. Each compiles Rust's standard library, which takes minutes;
# set CTXTREE_BUILDS to a folder to keep those builds for the next run.
set -euo pipefail
cd "$(dirname "$0")/.."
. tools/setup.sh

arm=aarch64-unknown-linux-gnu
windows=x86_64-pc-windows-gnu
mingw=x86_64-w64-mingw32

need_packages() {
  local package missing=()
  for package in "$@"; do
    dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' ||
      missing+=("$package")
  done
  [ ${#missing[@]} -eq 0 ] || apt_install "${missing[@]}"
}

# Installed, Debian's Rust would compete with yours, and QEMU would register with the kernel to run
# every foreign program. So they are only unpacked, with the libraries that the system lacks.
unpack_packages() {
  local archives="$builds/archives/$1" archive
  [ ! -e "$archives/unpacked" ] || return 0
  mkdir -p "$archives/partial"
  apt_install --download-only --reinstall -o Dir::Cache::archives="$archives" "$@"
  for archive in "$archives"/*.deb; do
    dpkg-deb --extract "$archive" "$builds/root"
  done
  touch "$archives/unpacked"
}

# Debian's Rust comes with the source of its standard library, from which any target can be built.
use_debian_rust() {
  unpack_packages rustc-web cargo-web rust-web-src libstd-rust-web-dev
  export PATH="$builds/root/usr/bin:$PATH"
  export LD_LIBRARY_PATH="$builds/root/usr/lib/x86_64-linux-gnu:$builds/root/usr/lib"
  export RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR="$builds/target"
  export CARGO_PROFILE_DEV_DEBUG=false CARGO_PROFILE_TEST_DEBUG=false CTXTREE_THOROUGH=true
  rustc --version
}

# Usage: core VERB [ARGUMENT ...]
core() {
  cargo "$1" --quiet --locked --manifest-path src/rust/Cargo.toml --package ctxtree-core "${@:2}"
}

# Usage: test_and_compare TARGET
test_and_compare() {
  local cross=(-Zbuild-std --target "$1" --profile test)
  core test "${cross[@]}" --lib --tests
  core run --profile test --example agree > "$builds/native.txt"
  core run "${cross[@]}" --example agree > "$builds/$1.txt"
  Rscript tools/platforms/compare.R "$builds/native.txt" "$builds/$1.txt"
}

check_arm64() {
  need_packages gcc-aarch64-linux-gnu libc6-dev-arm64-cross
  unpack_packages qemu-user-static
  export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc
  export CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64-static -L /usr/aarch64-linux-gnu"
  test_and_compare $arm
}

check_windows() {
  need_packages gcc-mingw-w64-x86-64-win32 wine wine64
  local extras="$builds/wine-extras" object
  mkdir -p "$extras"
  $mingw-gcc -shared -o "$extras/bcryptprimitives.dll" tools/platforms/prng.c -ladvapi32
  # rustc links these into every program, and -Zbuild-std does not make them.
  for object in rsbegin rsend; do
    rustc --target $windows --emit obj -o "$extras/$object.o" \
      "$(rustc --print sysroot)/lib/rustlib/src/rust/library/rtstartup/$object.rs"
  done
  export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUSTFLAGS="-L $extras"
  export CARGO_TARGET_X86_64_PC_WINDOWS_GNU_RUNNER=wine
  # Without the overrides, a new prefix would offer to download .NET and a browser.
  export WINEPREFIX="$builds/wine" WINEPATH="$extras" WINEDEBUG=-all
  export WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe="
  test_and_compare $windows
  wineserver --wait
}

# An import library for R.dll, from the symbols of this system's R.
make_r_import() {
  {
    printf 'LIBRARY R.dll\nEXPORTS\n'
    nm --dynamic --defined-only "$(R RHOME)/lib/libR.so" |
      awk '{ print $3, ($2 ~ /[TWi]/ ? "" : "DATA") }'
  } > "$builds/R.def"
  $mingw-dlltool --input-def "$builds/R.def" --output-lib "$builds/libR.dll.a"
}

check_dll() {
  need_packages gcc-mingw-w64-x86-64-win32
  make_r_import
  export CARGO_UNSTABLE_BUILD_STD=std,panic_unwind CARGO_TERM_QUIET=true
  Rscript tools/config.R $mingw
  # The rules remove their target folder after linking, which here removes only the link.
  mkdir -p "$builds/dll-target"
  ln -sfn "$builds/dll-target" src/rust/target
  local sources=(src/*.c)
  sources=("${sources[@]#src/}")
  local rules
  rules=$(Rscript -e 'cat(R.home("share"))')/make/winshlib.mk
  R CMD make -C src -f Makevars.win -f ../tools/platforms/Makeconf.win -f "$rules" \
    SHLIB=ctxtree.dll OBJECTS="${sources[*]/%.c/.o}" R_IMPORT="$builds" \
    CARGO_JOBS="${CARGO_BUILD_JOBS:-2}"
  $mingw-objdump -p src/ctxtree.dll > "$builds/dll.txt"
  grep -q R_init_ctxtree "$builds/dll.txt"
  echo "ctxtree.dll exports R_init_ctxtree and imports:" $(sed -n 's/.*DLL Name://p' "$builds/dll.txt")
  # A library of the compiler's would be missing on a user's machine.
  if grep -i 'DLL Name: lib' "$builds/dll.txt"; then exit 1; fi
}

check_macos() {
  cargo check --quiet --locked --manifest-path src/rust/Cargo.toml --workspace \
    -Zbuild-std --target aarch64-apple-darwin
}

checks=("$@")
[ $# -gt 0 ] || checks=(arm64 windows dll macos)
for check in "${checks[@]}"; do
  declare -F "check_$check" > /dev/null ||
    { echo "There is no check \"$check\". Name arm64, windows, dll or macos." >&2; exit 1; }
done
grep -qs bookworm /etc/os-release || { echo "This script needs Debian 12." >&2; exit 1; }
need_recent_r
need cc make git

builds=${CTXTREE_BUILDS:-$(mktemp -d)}
[ -n "${CTXTREE_BUILDS:-}" ] || trap 'rm -rf "$builds"' EXIT
mkdir -p "$builds"
builds=$(cd "$builds" && pwd)
use_debian_rust

# A copy keeps Windows objects out of the checkout.
rm -rf "$builds/source"
mkdir "$builds/source"
git ls-files -z --cached --others --exclude-standard |
  tar --create --null --files-from - --ignore-failed-read | tar --extract -C "$builds/source"
cd "$builds/source"

for check in "${checks[@]}"; do
  echo "== $check"
  (check_"$check")
done
echo "Passed: ${checks[*]}"
