# shellcheck shell=bash
# clang-tidy in parallel, on the build's own unity batches. A batch that passes leaves a file in the
# user's cache, named by the hash of all that the result depends on. The checkout's path is no part
# of that, so clones share it.

plugin_source=${root:?}/scripts/lib/own_code_scope.cpp

# build_plugin: sets `plugin`, which makes clang-tidy three times as fast, and checks its source.
build_plugin() {
  local flags=(-std=c++20 -isystem "$(llvm-config-19 --includedir)") key
  key=$(clang-tidy-19 --version | grep version | cat - "$plugin_source" "$root/.clang-tidy" | sha256sum)
  plugin=${cache:?}/lint/${key%% *}.so
  if [[ ! -e $plugin ]]; then
    c++ "${flags[@]}" -Wall -Werror -shared -fPIC "$plugin_source" -o "$plugin.$$" &&
      clang-tidy-19 --load "$plugin.$$" --quiet "$plugin_source" -- "${flags[@]}" &&
      mv "$plugin.$$" "$plugin"
  fi
}

# tidy_key UNIT_JSON
tidy_key() {
  local source text
  source=$(jq --raw-output .source <<<"$1")
  text=$(
    set -o pipefail
    basename "$plugin" &&
      clang-tidy-19 --dump-config "$source" -- | grep -v '^User:' | sha256sum &&
      jq --raw-output .command <<<"$1" &&
      jq --join-output '.inputs[] | select(endswith(".cxx") | not) + "\u0000"' <<<"$1" | xargs -0 sha256sum
  ) || return
  LC_ALL=C sort <<<"${text//"${root:?}"/}" | sha256sum | cut -d ' ' -f 1
}

# tidy_unit UNIT_FILE
tidy_unit() {
  local unit source key output started=$SECONDS
  unit=$(<"$1")
  source=$(jq --raw-output .source <<<"$unit")
  key=$(tidy_key "$unit") || return 1
  if [[ -e ${cache:?}/lint/$key ]]; then
    touch "$cache/lint/$key"
    return
  fi
  # The filter leaves out the batch's own file, which includes sources.
  if ! output=$(clang-tidy-19 --load "$plugin" -p "$root/build/lint" --quiet "$source" \
    --line-filter='[{"name": ".cpp"}, {"name": ".h"}]' 2>&1); then
    printf '%s\n' "$output" "clang-tidy: ${source#"$root"/} FAILED" | grep -v 'warnings generated'
    return 1
  fi
  echo "clang-tidy: ${source#"$root"/} ($((SECONDS - started)) s)"
  # A file edited meanwhile has not been checked.
  if [[ $(tidy_key "$unit") == "$key" ]]; then
    touch "$cache/lint/$key"
  fi
}

# write_commands: the build's, less GCC's tuning. Those for clang-tidy use Clang's precompiled
# headers in place of GCC's; those for scanning use none.
write_commands() {
  local folder=$root/build/lint commands header name
  mkdir -p "$folder"
  commands=$(jq 'map(.command |= gsub(" (-fpch-preprocess|--param=[^ ]*|-Wno-subobject-linkage)"; ""))' \
    "$root/build/compile_commands.json") || return
  while IFS= read -r header; do
    name=$(basename "$(dirname "$header")" .dir)
    jq --raw-output --arg header "$header" '.[] | select(.file == $header + ".cxx").command
      | sub("^[^ ]*"; "clang++-19") | sub(" -x c[+][+]-header .*"; "")' <<<"$commands" |
      xargs sh -c '"$@" -w -fpch-instantiate-templates -x c++-header '"'$header' -o '$folder/$name.pch'" sh &
  done < <(jq --raw-output '.[].file | select(endswith("cmake_pch.hxx.cxx")) | rtrimstr(".cxx")' <<<"$commands")
  wait
  jq --arg folder "$folder" 'map(select(.file | test("(cmake_pch.hxx|_headers)[.]cxx$") | not)
    | .command |= sub("-include [^ ]*/(?<name>[a-z_]*)[.]dir/cmake_pch.hxx"; "-include-pch \($folder)/\(.name).pch"))' \
    <<<"$commands" >"$folder/compile_commands.json"
  jq 'map(.command |= sub(" -include-pch [^ ]*"; ""))' "$folder/compile_commands.json" >"$folder/scan.json"
}

# list_units FILE...: a line of JSON for each unit that is or includes one of the files.
list_units() {
  local commands=$root/build/lint/scan.json
  clang-scan-deps-19 --compilation-database="$commands" --format=experimental-full -j "${cores:?}" |
    jq --compact-output --slurpfile commands "$commands" '
      ."translation-units"[].commands[0]
      | ."input-file" as $source
      | {$source,
         command: [$commands[0][] | select(.file == $source).command] | join("\n"),
         inputs: ."file-deps" | unique}
      | select($ARGS.positional - .inputs != $ARGS.positional)' --args "$@"
}

# tidy FILE...: with absolute paths.
tidy() (
  units=$(mktemp -d)
  trap 'rm -rf "$units"' EXIT
  mkdir -p "$cache/lint"
  find "$cache/lint" -type f -mtime +60 -delete
  build_plugin || exit
  write_commands || exit
  list_units "$@" >"$units/all" || exit
  status=0
  for file in "$@"; do
    if [[ $file == *.cpp && $file != "$plugin_source" ]] &&
      ! grep -qF "\"$file\"" "$units/all"; then
      say "${file#"$root"/} is in no CMake target, so it cannot be checked"
      status=1
    elif [[ $file == *.cpp ]] && grep -q '^ *# *if' "$file"; then
      # This check sees only a unit's main file.
      clang-tidy-19 -p "$root/build/lint" --quiet "$file" 2>/dev/null \
        --config="{Checks: '-*,readability-redundant-preprocessor', WarningsAsErrors: '*'}" \
        --extra-arg=-Wno-error || status=1
    fi
  done
  split --lines=1 --suffix-length=3 "$units/all" "$units/unit-"
  export root cache plugin
  export -f tidy_key tidy_unit
  # shellcheck disable=SC2016 # The inner shell expands it.
  find "$units" -name 'unit-*' -print0 |
    xargs -0 --no-run-if-empty -n 1 -P "$cores" bash -c 'tidy_unit "$1"' tidy || status=1
  exit "$status"
)
