# The cargo rules that Makevars and Makevars.win share. They run in src/.

CARGO = PATH="$$PATH:$$HOME/.cargo/bin" cargo
CARGO_FLAGS = -j 2 --release --locked $(CARGO_TARGET) \
	--manifest-path rust/Cargo.toml --target-dir rust/target

.PHONY: all rust_registry rust_vendored wrappers rust_clean

rust_registry:
	$(CARGO) build --lib $(CARGO_FLAGS)

# A CARGO_HOME of its own keeps the build out of the user's home directory.
rust_vendored:
	tar -xf rust/vendor.tar.xz
	mkdir -p .cargo
	cp rust/vendor-config.toml .cargo/config.toml
	CARGO_HOME="`pwd`/.cargo" $(CARGO) build --lib --offline $(CARGO_FLAGS)

wrappers: $(SHLIB)
	$(CARGO) run --bin document $(CARGO_FLAGS)

rust_clean: $(SHLIB)
	rm -rf .cargo vendor rust/target
