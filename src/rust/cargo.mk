# The cargo rules that Makevars and Makevars.win share. They run in src/.

CARGO = PATH="$(RUST_BIN):$$PATH" cargo
# CRAN allows two jobs.
CARGO_JOBS = 2
CARGO_FLAGS = -j $(CARGO_JOBS) --release --locked $(CARGO_TARGET) \
	--manifest-path rust/Cargo.toml --target-dir rust/target
# The `document` program needs an rlib, and beside one the static library would get no LTO.
BUILD = rustc --lib --crate-type staticlib

.PHONY: all rust_registry rust_vendored wrappers rust_clean

rust_registry:
	$(CARGO) $(BUILD) $(CARGO_FLAGS)

# A CARGO_HOME of its own keeps the build out of the user's home directory.
rust_vendored:
	tar -xf rust/vendor.tar.xz
	mkdir -p .cargo
	cp rust/vendor-config.toml .cargo/config.toml
	CARGO_HOME="`pwd`/.cargo" $(CARGO) $(BUILD) --offline $(CARGO_FLAGS)

wrappers: $(SHLIB)
	$(CARGO) run --bin document $(CARGO_FLAGS)

rust_clean: $(SHLIB)
	rm -rf .cargo vendor rust/target
