# shellcheck shell=bash
# Sourced by the other scripts. Moves to the checkout's root and defines the `need_*` functions, each of which
# installs what the machine lacks, says so, and does nothing the next time.

cd "$(dirname "${BASH_SOURCE[0]}")/.." || exit

TRUNK_VERSION=0.21.14
RUFF_VERSION=0.14.0
WASM_TARGET=wasm32-unknown-unknown
TOOLS=${XDG_CACHE_HOME:-$HOME/.cache}/cellwire
export PATH=$TOOLS/rust:$TOOLS/bin:$PWD/node_modules/.bin:$PATH

say() { echo "cellwire: $*" >&2; }

fail() {
  say "$*"
  exit 1
}

have() { command -v "$1" >/dev/null; }

as_root() {
  if [ "$(id -u)" = 0 ]; then
    "$@"
  elif have sudo; then
    sudo "$@"
  else
    fail "this needs root, and there is no sudo: $*"
  fi
}

need_debian_packages() {
  have apt-get || fail "this system has no apt. Install its equivalents of these Debian packages, then run again: $*"
  local package missing=()
  for package; do
    [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing+=("$package")
  done
  [ ${#missing[@]} -gt 0 ] || return 0
  say "installing ${missing[*]} with apt"
  as_root apt-get update -qq >&2
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

have_wasm_rust() {
  local libraries oldest
  libraries=$(rustc --print target-libdir --target $WASM_TARGET 2>/dev/null) || return
  oldest=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
  [ -d "$libraries" ] || return
  # An upgrade of Debian's compiler leaves behind a library that the new one cannot read.
  [ ! -f "$libraries/built-by" ] || [ "$(cat "$libraries/built-by")" = "$(rustc --version)" ] || return
  printf '%s\n' "$oldest" "$(rustc --version | cut -d ' ' -f 2)" | sort --version-sort --check=quiet
}

need_rust() {
  have_wasm_rust && return
  if have rustup; then
    say "installing the $WASM_TARGET target with rustup"
    rustup target add $WASM_TARGET >&2 && have_wasm_rust && return
  fi
  have apt-get || fail "install a current Rust with the $WASM_TARGET target (see rustup.rs), then run again."
  say "rustup cannot supply a recent Rust for $WASM_TARGET here, so Debian's is used"
  # shellcheck source=scripts/debian-rust.sh
  source scripts/debian-rust.sh
  install_debian_rust
  have_wasm_rust || fail "Debian's Rust is too old for this project. Install a current one (see rustup.rs)."
}

need_node_packages() {
  have npm || fail "install Node.js 20.19 or later with npm (see nodejs.org), then run again."
  local stamp
  stamp=node_modules/.installed-$(cksum <package-lock.json | cut -d ' ' -f 1)
  [ -f "$stamp" ] && return
  say "installing the npm packages, wasm-opt and Playwright among them"
  npm ci --no-audit --no-fund >&2
  touch "$stamp"
}

# need_cargo_tool COMMAND CRATE VERSION [cargo install's options]
need_cargo_tool() {
  [ "$("$1" --version 2>/dev/null)" = "$1 $3" ] && return
  say "installing $1 $3 into $TOOLS, which takes a few minutes"
  have cc || need_debian_packages build-essential
  # Unoptimised, they build in a third of the time and are still quick enough. From /, .cargo/ does not apply.
  (cd / && CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16 CARGO_PROFILE_RELEASE_OPT_LEVEL=0 \
    cargo install --quiet --force --root "$TOOLS" "$2@$3" --bin "$1" "${@:4}")
}

need_build_tools() {
  need_rust
  need_node_packages
  need_cargo_tool trunk trunk $TRUNK_VERSION --locked
  need_cargo_tool wasm-bindgen wasm-bindgen-cli "$(sed -n '/^name = "wasm-bindgen"$/{n;s/[^0-9.]//gp;}' Cargo.lock)"
}

need_browser_tools() {
  [ "$(uname)" = Linux ] || fail "the browser tests need Linux, for their virtual serial adapter."
  need_node_packages
  have "${CHROMIUM:-chromium}" || need_debian_packages chromium
  { have umockdev-run && /usr/bin/python3 -c 'import gi; gi.require_version("UMockdev", "1.0")' 2>/dev/null; } ||
    need_debian_packages umockdev gir1.2-umockdev-1.0 python3-gi
  [ -n "$(fc-list :lang=zh-cn 2>/dev/null)" ] || need_debian_packages fontconfig fonts-wqy-microhei
}

need_linters() {
  need_rust
  need_node_packages
  if ! { cargo clippy --version && cargo fmt --version; } >/dev/null 2>&1; then
    say "installing clippy and rustfmt with rustup"
    rustup component add clippy rustfmt >&2
  fi
  have shellcheck || need_debian_packages shellcheck
  have python3 || need_debian_packages python3
  [ "$(ruff --version 2>/dev/null)" = "ruff $RUFF_VERSION" ] && return
  say "installing ruff $RUFF_VERSION into $TOOLS"
  python3 -c 'import ensurepip' 2>/dev/null || need_debian_packages python3-venv
  python3 -m venv "$TOOLS/python"
  "$TOOLS/python/bin/pip" install --quiet --disable-pip-version-check "ruff==$RUFF_VERSION"
  mkdir -p "$TOOLS/bin"
  ln -sf "$TOOLS/python/bin/ruff" "$TOOLS/bin/ruff"
}
