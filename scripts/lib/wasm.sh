# shellcheck shell=bash
# Provides `wasm_cargo` and `exec_trunk`, which can build for WebAssembly. Sourced after tools.sh.

. scripts/lib/prebuilt.sh
. scripts/lib/lean.sh

# A new version needs its hashes in prebuilt.sha256, and its own line numbers in lean-trunk.sh.
TRUNK_VERSION=0.21.14
# The command and the crate must be the same version.
BINDGEN_VERSION=$(awk -F'"' '/^name = "wasm-bindgen"$/ { getline; print $2 }' Cargo.lock)
WASM_TARGET=wasm32-unknown-unknown
WASM_PATH_PREFIX=
# Apart from the native build's, because the two may use different compilers.
WASM_TARGET_DIR=${CARGO_TARGET_DIR:-$ROOT/target}/wasm

wasm_cargo() {
  PATH=$WASM_PATH_PREFIX$PATH CARGO_TARGET_DIR=$WASM_TARGET_DIR cargo "$1" --target "$WASM_TARGET" "${@:2}"
}

# Replaces the shell, so that a signal to the script reaches Trunk. `--dev` asks for the quick build.
# usage: exec_trunk build|serve [--dev] [TRUNK_OPTION...]
exec_trunk() {
  local command=$1 release=true
  shift
  if [ "${1:-}" = --dev ]; then
    release=false
    shift
  fi
  # Trunk refuses the customary NO_COLOR=1.
  if [ -n "${NO_COLOR:-}" ]; then export NO_COLOR=true; else unset NO_COLOR; fi
  PATH=$WASM_PATH_PREFIX$PATH CARGO_TARGET_DIR=$WASM_TARGET_DIR \
    exec trunk --skip-version-check "$command" --locked=true --release="$release" "$@"
}

# Trunk downloads wasm-bindgen and wasm-opt unless they are on PATH, but checks no hash and has no other way to get them.
# usage: need_trunk [--dev]
need_trunk() {
  local mode=release platform missing=()
  need_wasm_target
  hide_build_paths
  if [ "${1:-}" = --dev ]; then mode=dev; else need_wasm_opt; fi

  platform=$(release_platform)
  find_tool trunk "$TRUNK_VERSION" ||
    install_prebuilt trunk "$TRUNK_VERSION" https://github.com/trunk-rs/trunk/releases/download \
      "v$TRUNK_VERSION/trunk-$platform.tar.gz" ||
    missing+=("trunk-$TRUNK_VERSION")
  find_tool wasm-bindgen "$BINDGEN_VERSION" ||
    install_prebuilt wasm-bindgen "$BINDGEN_VERSION" https://github.com/wasm-bindgen/wasm-bindgen/releases/download \
      "$BINDGEN_VERSION/wasm-bindgen-$BINDGEN_VERSION-$platform.tar.gz" ||
    missing+=("wasm-bindgen-$BINDGEN_VERSION")
  [ ${#missing[@]} -eq 0 ] || build_tools "$mode" "${missing[@]}"
  hash -r
}

need_wasm_opt() {
  need_node_packages --omit=dev
  PATH=$ROOT/node_modules/.bin:$PATH
}

# The site's build ends in long steps that use one core each, so the tools are built beside it.
# usage: build_tools dev|release COMMAND-VERSION...
build_tools() {
  local log=$CACHE/lean-build.log
  mkdir -p "$CACHE"
  say "building ${*:2} into $CACHE while the site compiles (a few minutes, once; the log is $log)"
  # Nothing goes through the pipe. Unlike a background job, both of its sides stop at Ctrl-C.
  build_lean "${@:2}" >"$log" 2>&1 | compile_site "$1" && return
  say "that failed, so the tools are built in full"
  need_cargo_tool trunk trunk "$TRUNK_VERSION"
  need_cargo_tool wasm-bindgen wasm-bindgen-cli "$BINDGEN_VERSION"
}

# Runs the Cargo commands that Trunk will run, which then finds them done. It is left to Trunk to report a failure.
# usage: compile_site dev|release
compile_site() {
  site_builds "$1" <index.html | PATH=$WASM_PATH_PREFIX$PATH CARGO_TARGET_DIR=$WASM_TARGET_DIR \
    xargs -L 1 -P 8 cargo build --locked --target "$WASM_TARGET" || true
  say "the site has been through Cargo; waiting for the tools"
}

# Prints Cargo's options for each Rust link of the page on standard input.
# usage: site_builds dev|release
site_builds() {
  awk -v mode="$1" -v RS='<' '
    function option(name, attribute) {
      if (!match($0, attribute "=\"[^\"]*\"")) return ""
      return " --" name substr($0, RSTART + length(attribute), RLENGTH - length(attribute))
    }
    /^link/ && /rel="rust"/ {
      print option("bin", "data-bin") option("profile", "data-cargo-profile-" mode) \
        option("features", "data-cargo-features") (/data-cargo-no-default-features/ ? " --no-default-features" : "")
    }'
}

# A panic's message names its source file, and a dependency's lies in the builder's home folder.
hide_build_paths() {
  local crates=${CARGO_HOME:-$HOME/.cargo}
  # Cargo splits the flags at spaces.
  [[ $crates == *' '* ]] && return
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS+=" --remap-path-prefix=$crates=cargo"
}

need_wasm_target() {
  need_rust
  [ -d "$(rustc --print target-libdir --target "$WASM_TARGET")" ] && return
  if [ ! -d "$CACHE/sysroot" ] && have rustup; then
    say "adding rustup's $WASM_TARGET target"
    rustup target add "$WASM_TARGET" >/dev/null 2>&1 && return
    say "taking it from Debian's compiler and library source instead"
  fi
  use_debian_compiler
}

use_debian_compiler() {
  have apt-get || die "no $WASM_TARGET target: install rustup and run 'rustup target add $WASM_TARGET'"
  local packages=(rustc-web cargo-web rust-web-src rust-web-clippy lld-22)
  dpkg -s "${packages[@]}" >/dev/null 2>&1 || apt_install "${packages[@]}"

  # Links to the Rust tools alone, so that the rest of /usr/bin keeps its place on PATH.
  mkdir -p "$CACHE/debian-bin"
  ln -sf /usr/bin/{cargo,rustc,cargo-clippy,clippy-driver} "$CACHE/debian-bin/"
  WASM_PATH_PREFIX=$CACHE/debian-bin:
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=wasm-ld-22

  local sysroot
  sysroot=$CACHE/sysroot/$(/usr/bin/rustc -V | cut -d' ' -f2)
  [ -d "$sysroot" ] || build_standard_library "$sysroot"
  # Cargo adds this to the flags in .cargo/config.toml.
  export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="--sysroot $sysroot"
}

build_standard_library() {
  say "building Rust's standard library for WebAssembly into $1 (a minute, once)"
  local work
  work=$(mktemp -d)
  local libraries=$work/sysroot/lib/rustlib/$WASM_TARGET/lib
  mkdir -p "$work/src" "$libraries" "$(dirname "$1")"
  printf '[package]\nname = "empty"\nversion = "0.0.0"\nedition = "2021"\n' >"$work/Cargo.toml"
  touch "$work/src/lib.rs"
  PATH=$WASM_PATH_PREFIX$PATH RUSTC_BOOTSTRAP=1 RUSTFLAGS="-Cembed-bitcode=yes -Zforce-unstable-if-unmarked" \
    cargo build --quiet --release --manifest-path "$work/Cargo.toml" --target-dir "$work/target" \
    --target "$WASM_TARGET" -Zbuild-std=std,panic_abort
  cp "$work/target/$WASM_TARGET/release/deps/"*.{rlib,rmeta} "$libraries"
  rm "$libraries"/libempty-*
  # Moved into place last, so that an interrupted build is not taken for a finished one.
  mv "$work/sysroot" "$1"
  rm -rf "$work"
}
