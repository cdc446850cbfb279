# shellcheck shell=bash
# Part of setup.sh, for a Debian 12 machine that cannot reach rustup. Debian's rustc-web ships the standard
# library's source but no wasm build of it, so this builds one into that compiler's sysroot.

build_wasm_standard_library() {
  local libraries=$1 work
  say "building Rust's standard library for $WASM_TARGET, which takes a minute or two"
  work=$(mktemp -d)
  mkdir "$work/src" "$work/lib"
  touch "$work/src/lib.rs"
  printf '[package]\nname = "seed"\nedition = "2021"\n[profile.release]\npanic = "abort"\n' >"$work/Cargo.toml"
  (cd "$work" && RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 CARGO_TARGET_DIR=$work/target \
    RUSTFLAGS="-Cembed-bitcode=yes -Zforce-unstable-if-unmarked" \
    /usr/bin/cargo build --quiet --release --target "$WASM_TARGET" -Zbuild-std=std,panic_abort,proc_macro,test)
  cp "$work/target/$WASM_TARGET/release/deps/"*.{rlib,rmeta} "$work/lib"
  rm "$work"/lib/libseed-*
  /usr/bin/rustc --version >"$work/lib/built-by"
  as_root rm -rf "$libraries"
  as_root mkdir -p "$(dirname "$libraries")"
  as_root cp -r "$work/lib" "$libraries"
  rm -rf "$work"
}

install_debian_rust() {
  local libraries tool
  need_debian_packages rustc-web cargo-web rust-web-src rust-web-clippy rustfmt-web rust-web-llvm
  # rust-lld is a link to this release's lld-N, on which none of those depends.
  [ -e /usr/bin/rust-lld ] || need_debian_packages "$(basename "$(readlink /usr/bin/rust-lld)")"

  libraries=$(/usr/bin/rustc --print sysroot)/lib/rustlib/$WASM_TARGET/lib
  [ "$(cat "$libraries/built-by" 2>/dev/null)" = "$(/usr/bin/rustc --version)" ] ||
    build_wasm_standard_library "$libraries"

  # A folder of links, so that Debian's tools come before rustup's and nothing else on PATH moves.
  mkdir -p "$TOOLS/rust"
  for tool in cargo rustc rustdoc cargo-clippy clippy-driver cargo-fmt rustfmt; do
    ln -sf "/usr/bin/$tool" "$TOOLS/rust/$tool"
  done
  hash -r
}
