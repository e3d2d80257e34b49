# shellcheck shell=bash
# What the scripts share. Nothing here writes to standard output, reads standard input or changes
# the working directory: those belong to the program that the script runs.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
cache=${XDG_CACHE_HOME:-${HOME:-${TMPDIR:-/tmp}}/.cache}/mullion
cores=$(nproc 2>/dev/null || getconf _NPROCESSORS_ONLN)

say() {
  printf 'mullion: %s\n' "$*" >&2
}

die() {
  say "$@"
  exit 1
}

has() {
  command -v "$1" >/dev/null
}

# shellcheck source=scripts/lib/packages.sh
source "$root/scripts/lib/packages.sh"
# shellcheck source=scripts/lib/office_photo.sh
source "$root/scripts/lib/office_photo.sh"

# set_up GROUP...: the packages of these groups, and the data.
set_up() {
  install_packages "$@"
  unpack_office_photo "$cache/opencv-doc"
  if [[ -z ${MULLION_DATA+set} && -d $root/../shared/data ]]; then
    MULLION_DATA=$(cd "$root/../shared/data" && pwd -P)
    export MULLION_DATA
  fi
}

# fetch_models: with the built program. A failure is a warning. It is tried once a day.
fetch_models() {
  local stamp=$root/build/.models-tried
  if [[ -z $(find "$stamp" -mtime -1 2>/dev/null) ]]; then
    touch "$stamp"
    "$root/build/mullion" models --download </dev/null >/dev/null ||
      say "warning: the built-in model will label photos; 'scripts/run models --download' tries again"
  fi
}

configure() {
  cmake -S "$root" --preset release --log-level=WARNING </dev/null >/dev/null ||
    die "the build could not be configured; scripts/packages.txt lists what it needs"
}

# build TARGET: silent when it is up to date.
build() {
  mkdir -p "$root/build"
  (
    # Two scripts may start at once, as in a pipeline.
    if has flock; then
      flock 9
    fi
    [[ -f $root/build/build.ninja ]] || configure
    cmake --build "$root/build" --parallel "${CMAKE_BUILD_PARALLEL_LEVEL:-$cores}" --target "$1" |
      { grep --line-buffered -v -e 'Re-checking globbed directories' -e 'no work to do' || true; }
  ) 9>"$root/build/.lock" </dev/null >&2 || die "the build failed"
}
