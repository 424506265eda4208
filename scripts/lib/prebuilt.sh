# shellcheck shell=bash
# Installs a tool from its project's release, if the archive has the pinned hash. Sourced after tools.sh.

PINNED_HASHES=$ROOT/scripts/lib/prebuilt.sha256
# How many seconds a host may take to answer, or may stall for.
PATIENCE=5

# Linux takes the static builds, which do not depend on the system's C library.
release_platform() {
  local processor
  processor=$(uname -m)
  case $(uname -s) in
    Linux) echo "$processor-unknown-linux-musl" ;;
    Darwin) echo "${processor/arm64/aarch64}-apple-darwin" ;;
  esac
}

sha256() {
  if have sha256sum; then sha256sum; else shasum -a 256; fi | cut -d' ' -f1
}

# Fails, having said why, if the tool must be built instead.
# usage: install_prebuilt COMMAND VERSION RELEASES_URL ARCHIVE
install_prebuilt() (
  local tool="$1 $2" url=$3/$4 home=$CACHE/$1-$2 pinned work problem program
  refuse() {
    say "no prebuilt $tool: $*"
    exit 1
  }
  pinned=$(awk -v archive="$4" '$2 == archive { print $1 }' "$PINNED_HASHES")
  [ -n "$pinned" ] || refuse "${PINNED_HASHES#"$ROOT/"} has no hash for $4"
  have curl || refuse "curl is missing"
  # It lies in the cache so that the last step is a rename, which cannot be left half done.
  mkdir -p "$CACHE" && work=$(mktemp -d "$CACHE/download.XXXXXX") || exit
  trap 'rm -rf "$work"' EXIT

  say "downloading $url"
  problem=$(curl --fail --silent --show-error --location --output "$work/archive" \
    --connect-timeout "$PATIENCE" --speed-time "$PATIENCE" --speed-limit 10000 "$url" 2>&1) || refuse "$problem"
  [ "$(sha256 <"$work/archive")" = "$pinned" ] || refuse "the download does not have the pinned SHA-256, and was deleted"
  tar -xzf "$work/archive" -C "$work" || refuse "the archive could not be unpacked"
  program=$(find "$work" -type f -name "$1")
  is_version "$program" "$1" "$2" || refuse "it does not run on this machine"
  mkdir -p "$home/bin" && mv "$program" "$home/bin/"
)
