# shellcheck shell=bash
# Takes the office sample's photo out of Debian's opencv-doc, without installing that. Part of
# common.sh.

office_photo_sha256=742a1baad62ac82e91e718e77eedf7e85c2eddc4badfb8c87c6cbc86c45a8b07

# download_office_photo EMPTY_FOLDER: leaves building.jpg there.
download_office_photo() (
  cd "$1" || exit
  apt=(apt-get -qq -o Acquire::Retries=0 -o Acquire::http::Timeout=15)
  if ! "${apt[@]}" download opencv-doc; then
    # The system's package lists may be absent or stale. Private ones need no root.
    mkdir -p lists/partial
    apt+=(-o "Dir::State::Lists=$PWD/lists" -o "Dir::Cache=$PWD")
    "${apt[@]}" update && "${apt[@]}" download opencv-doc || exit
  fi
  dpkg-deb --fsys-tarfile opencv-doc_*.deb |
    tar --extract --to-stdout --wildcards '*/examples/data/building.jpg' >building.jpg &&
    sha256sum --check --status <<<"$office_photo_sha256  building.jpg"
)

# unpack_office_photo FOLDER: a failure is a warning, and is not repeated for a day.
unpack_office_photo() {
  local photo=$1/building.jpg failure=$1/failed.log scratch
  if [[ -s $photo || -n $(find "$failure" -mtime -1 2>/dev/null) ]]; then
    return
  fi
  if ! mkdir -p "$1" 2>/dev/null || ! scratch=$(mktemp -d "$1/download.XXXXXX" 2>/dev/null); then
    say "warning: $1 cannot be written, so the office sample has no photo"
    return
  fi
  say "unpacking the office sample's photo from Debian's opencv-doc (96 MB, once)"
  if download_office_photo "$scratch" </dev/null >"$scratch/log" 2>&1; then
    mv "$scratch/building.jpg" "$photo"
    rm -f "$failure"
  else
    cp "$scratch/log" "$failure"
    say "warning: that failed; only the office sample needs it. Copy OpenCV's" \
      "samples/data/building.jpg to $photo, or delete $failure to try again today."
  fi
  rm -rf "$scratch"
}
