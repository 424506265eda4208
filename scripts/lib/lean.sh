# shellcheck shell=bash
# Builds Trunk and wasm-bindgen from source, with no more in them than this site needs. Sourced by wasm.sh.

. scripts/lib/lean-trunk.sh

# usage: copy_crate CRATE VERSION FOLDER
copy_crate() {
  # This has Cargo fetch the crate, check it against the registry's hash and unpack it.
  cargo info --registry crates-io "$1@$2" >/dev/null || return
  local copies=("${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/"$1-$2")
  cp -R "${copies[0]}" "$3"
}

# usage: lean_trunk VERSION FOLDER
lean_trunk() {
  copy_crate trunk "$1" "$2" && slim_trunk "$2"
}

# The command is one file of its crate. The rest is a test runner, with a web server and a client.
# usage: lean_wasm_bindgen VERSION FOLDER
lean_wasm_bindgen() {
  copy_crate wasm-bindgen-cli "$1" "$2" || return
  cat >"$2/Cargo.toml" <<EOF
[package]
name = "wasm-bindgen"
version = "$1"
edition = "2021"
autolib = false
autobins = false

[[bin]]
name = "wasm-bindgen"
path = "src/wasm_bindgen.rs"

[dependencies]
anyhow = "1"
clap = { version = "4", features = ["derive"] }
wasm-bindgen-cli-support = "=$1"
EOF
  echo 'fn main() -> anyhow::Result<()> { run_cli_with_args(std::env::args_os()) }' >>"$2/src/wasm_bindgen.rs"
}

# One workspace holds the tools, so that what they share is compiled once.
# usage: build_lean COMMAND-VERSION...
build_lean() (
  local work tool
  work=$(mktemp -d) || exit
  trap 'rm -rf "$work"' EXIT
  mkdir "$work/tools"
  cat >"$work/Cargo.toml" <<EOF
[workspace]
members = ["tools/*"]
resolver = "3"

[profile.dev]
debug = false
debug-assertions = false
incremental = false
panic = "abort"
EOF
  for tool; do
    case $tool in
      trunk-*) lean_trunk "${tool##*-}" "$work/tools/$tool" && mv "$work/tools/$tool/Cargo.lock" "$work" ;;
      *) lean_wasm_bindgen "${tool##*-}" "$work/tools/$tool" ;;
    esac || exit
  done
  # The site has the longer chain of steps, so it gets the cores first.
  nice cargo build --manifest-path "$work/Cargo.toml" --target-dir "$work/target" || exit
  for tool; do
    mkdir -p "$CACHE/$tool/bin" && mv "$work/target/debug/${tool%-*}" "$CACHE/$tool/bin/" || exit
  done
)
