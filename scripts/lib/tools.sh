# shellcheck shell=bash
# Finds or installs the tools that build and test the page. Sourced by the other scripts.

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
# Outside the checkout, so that a fresh clone does not build the tools again.
CACHE=${SLOTWISE_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/slotwise}
# The latest release. It kept all of the API of those before it.
RELEASED=ba9c37d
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

need_release() {
  git cat-file -e "$RELEASED^{commit}" 2>/dev/null ||
    die "the released commit $RELEASED is not here; in a shallow clone, run 'git fetch --unshallow'"
}

need_node() {
  need_command npm node nodejs npm
  PATH=$CACHE/node/node_modules/.bin:$PATH
  [ "$(node -p 'parseInt(process.versions.node)')" -ge 20 ] && return
  say "installing Node.js 22 into $CACHE/node, because $(node -v) is too old"
  npm install --prefix "$CACHE/node" --no-audit --no-fund --loglevel=error node@22
  hash -r
}

# `--omit=dev` asks only for what builds the site.
# usage: need_node_packages [--omit=dev]
# shellcheck disable=SC2120
need_node_packages() {
  need_node
  local record=node_modules/.installed-lock
  cmp -s package-lock.json "$record" && return
  record+=${1:-}
  cmp -s package-lock.json "$record" && return
  say "installing the npm packages of package.json into node_modules/"
  npm ci --no-audit --no-fund --loglevel=error "$@"
  cp package-lock.json "$record"
}

# usage: is_version PROGRAM COMMAND VERSION
is_version() { [ "$("$1" --version 2>/dev/null)" = "$2 $3" ]; }

# The user's own copy comes first. Failing that, the tool's folder in the cache goes on PATH, even if it is still empty.
# usage: find_tool COMMAND VERSION
find_tool() {
  is_version "$1" "$1" "$2" && return
  PATH=$CACHE/$1-$2/bin:$PATH
  is_version "$1" "$1" "$2"
}

# usage: need_cargo_tool COMMAND CRATE VERSION
need_cargo_tool() {
  find_tool "$1" "$3" && return
  local home=$CACHE/$1-$3
  need_rust
  say "installing $1 $3 into $home (several minutes, once; the log is $home.log)"
  mkdir -p "$CACHE"
  local install=(env CARGO_PROFILE_DEV_DEBUG=0 cargo install "$2" --version "$3" --bin "$1" --debug --root "$home")
  # A tool's lock file can name a dependency that has since been withdrawn. That is no error if the second try works.
  if ! { "${install[@]}" --locked || "${install[@]}"; } >"$home.log" 2>&1; then
    tail -n 30 "$home.log" >&2
    die "could not install $1 $3"
  fi
  hash -r
}

need_browser() {
  need_node
  [ -n "${CHROMIUM:-}" ] && return
  if ! have chromium && grep -qs '^ID=debian' /etc/os-release; then
    apt_install chromium fonts-dejavu-core
  fi
  have chromium && return
  say "installing Playwright's Chromium"
  npx playwright install --with-deps chromium
}
