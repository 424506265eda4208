# shellcheck shell=bash
# Finds or installs the tools that build and test the page. Sourced by the other scripts.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
# Outside the checkout, so that a fresh clone does not build the tools again.
CACHE=${SLOTWISE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/slotwise}
PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin
cd "$ROOT" || exit

say() { printf 'slotwise: %s\n' "$*" >&2; }
die() { say "$*"; exit 1; }
have() { command -v "$1" >/dev/null 2>&1; }

as_root() {
  if [ "$(id -u)" -eq 0 ]; then "$@"; else sudo "$@"; fi
}

apt_install() {
  say "installing with apt: $*"
  as_root apt-get update -qq
  as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null
}

# usage: need_command COMMAND BREW_FORMULA APT_PACKAGE...
need_command() {
  have "$1" && return
  if have apt-get; then
    apt_install "${@:3}"
  elif have brew; then
    say "installing with Homebrew: $2"
    brew install "$2"
  else
    die "$1 is missing, and neither apt nor Homebrew is here to install it"
  fi
}

need_rust() {
  need_command cc gcc build-essential
  have cargo && return
  need_command curl curl curl ca-certificates
  say "installing Rust with rustup"
  curl --proto '=https' -sSf https://sh.rustup.rs | sh -s -- -y --no-modify-path
  have cargo || die "could not install Rust; see https://rustup.rs"
}

need_node() {
  need_command npm node nodejs npm
  PATH=$CACHE/node/node_modules/.bin:$PATH
  [ "$(node -p 'parseInt(process.versions.node)')" -ge 20 ] && return
  say "installing Node.js 22 into $CACHE/node, because $(node -v) is too old"
  npm install --prefix "$CACHE/node" --no-audit --no-fund --loglevel=error node@22
  hash -r
}

need_node_packages() {
  need_node
  cmp -s package-lock.json node_modules/.installed-lock && return
  say "installing the npm packages of package.json into node_modules/"
  npm ci --no-audit --no-fund --loglevel=error
  cp package-lock.json node_modules/.installed-lock
}

# The command and the crate must be the same version.
need_wasm_bindgen() {
  local version
  version=$(awk -F'"' '/^name = "wasm-bindgen"$/ { getline; print $2 }' Cargo.lock)
  local home=$CACHE/wasm-bindgen-$version
  PATH=$home/bin:$PATH
  [ "$(wasm-bindgen --version 2>/dev/null)" = "wasm-bindgen $version" ] && return
  say "installing wasm-bindgen $version into $home (a few minutes, once)"
  local install=(cargo install wasm-bindgen-cli --version "$version" --bin wasm-bindgen --debug --root "$home")
  # Its lock file can name a dependency that has since been withdrawn.
  CARGO_PROFILE_DEV_DEBUG=0 "${install[@]}" --locked || CARGO_PROFILE_DEV_DEBUG=0 "${install[@]}"
}

need_browser() {
  need_node
  [ -n "${CHROMIUM:-}" ] && return
  if ! have chromium && grep -qs '^ID=debian' /etc/os-release; then
    apt_install chromium fonts-dejavu-core
  fi
  if have chromium; then
    CHROMIUM=$(command -v chromium)
    export CHROMIUM
  else
    say "installing Playwright's Chromium"
    npx playwright install --with-deps chromium
  fi
}
